use crate::escape::escape;
use crate::scope::Scope;
use crate::{Error, ErrorKind, Result, Source};
use oshared_primitives::limits::XML_DEPTH;
use quick_xml::events::{BytesStart, BytesText, Event, attributes::Attribute};
use quick_xml::{Writer, name::QName};

/// An element to be written, as a document of its own or through [`Edits`](crate::Edits).
///
/// A name may come with a prefix, as `dc:title`. That prefix is declared only if the namespace
/// has none where the element lands. Names and text are judged when the element is written.
///
/// ```
/// use office_xml::NewElement;
///
/// let note = NewElement::new("urn:n", "n:note").child(NewElement::new("urn:n", "to").text("<you>"));
/// let source = note.to_source("note", "")?;
/// assert_eq!(source.text(), r#"<n:note xmlns:n="urn:n"><n:to>&lt;you&gt;</n:to></n:note>"#);
/// # Ok::<(), office_xml::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct NewElement {
    namespace: String,
    name: String,
    bindings: Vec<(String, String)>,
    /// Namespace, name and value.
    attributes: Vec<(String, String, String)>,
    content: Vec<Content>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Content {
    Text(String),
    Element(NewElement),
}

impl NewElement {
    /// The prolog that Office gives the parts of a package.
    pub const STANDALONE: &str =
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\r\n";

    /// An empty element. `namespace` is empty for none.
    pub fn new(namespace: impl Into<String>, name: impl Into<String>) -> Self {
        let (bindings, attributes, content) = Default::default();
        Self { namespace: namespace.into(), name: name.into(), bindings, attributes, content }
    }

    /// Makes sure that `prefix` stands for `namespace` here, as a value like `xsd:string` needs.
    pub fn declare(mut self, prefix: impl Into<String>, namespace: impl Into<String>) -> Self {
        self.bindings.push((prefix.into(), namespace.into()));
        self
    }

    /// Adds an attribute with no prefix.
    pub fn attribute(self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.attribute_in("", name, value)
    }

    /// Adds an attribute in a namespace.
    pub fn attribute_in(
        mut self,
        namespace: impl Into<String>,
        name: impl Into<String>,
        value: impl Into<String>,
    ) -> Self {
        self.attributes.push((namespace.into(), name.into(), value.into()));
        self
    }

    /// Adds text after what is there. Even empty text gives the element an end tag.
    pub fn text(mut self, text: impl Into<String>) -> Self {
        self.content.push(Content::Text(text.into()));
        self
    }

    /// Adds a child after what is there.
    pub fn child(self, child: Self) -> Self {
        self.children([child])
    }

    /// Adds children after what is there.
    pub fn children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.content.extend(children.into_iter().map(Content::Element));
        self
    }

    /// A UTF-8 document with this root. `structure` names it in errors. `prolog` is markup to put
    /// before the root, such as [`STANDALONE`](Self::STANDALONE), or nothing.
    ///
    /// # Errors
    /// A name or a text cannot stand in XML, an attribute is repeated, or a limit is passed.
    pub fn to_source(&self, structure: &'static str, prolog: &'static str) -> Result<Source> {
        let markup = self.to_markup(&mut Scope::inside(structure, None))?;
        let source = Source::from_bytes(structure, [prolog, &markup].concat().as_bytes())?;
        source.parse()?;
        Ok(source)
    }

    pub(crate) fn to_markup(&self, scope: &mut Scope) -> Result<String> {
        let mut writer = Writer::new(Vec::new());
        self.write(&mut writer, scope, 1)?;
        Ok(String::from_utf8_lossy(&writer.into_inner()).into_owned())
    }

    fn write(&self, to: &mut Writer<Vec<u8>>, scope: &mut Scope, depth: usize) -> Result<()> {
        let (structure, inherited) = (scope.structure, scope.bindings.len());
        XML_DEPTH.check(structure, depth)?;
        let emit = |to: &mut Writer<Vec<u8>>, event: Event<'_>| {
            to.write_event(event).map_err(|e| Error::new(structure, ErrorKind::Io(e.to_string())))
        };
        let tag = self.start_tag(scope)?;
        if self.content.is_empty() {
            emit(to, Event::Empty(tag))?;
        } else {
            emit(to, Event::Start(tag.borrow()))?;
            for content in &self.content {
                match content {
                    Content::Text(text) => {
                        let text = BytesText::from_escaped(escape(structure, text, None)?);
                        emit(to, Event::Text(text))?;
                    }
                    Content::Element(child) => child.write(to, scope, depth + 1)?,
                }
            }
            emit(to, Event::End(tag.to_end()))?;
        }
        scope.bindings.truncate(inherited);
        Ok(())
    }

    /// Leaves the bindings that the tag declares in `scope`.
    fn start_tag(&self, scope: &mut Scope) -> Result<BytesStart<'static>> {
        let inherited = scope.bindings.len();
        for (prefix, namespace) in &self.bindings {
            scope.bind(prefix, namespace)?;
        }
        let mut tag = BytesStart::new(scope.element_name(&self.namespace, &self.name)?);
        let mut attributes = Vec::new();
        for (namespace, name, value) in &self.attributes {
            attributes.push((scope.attribute_name(namespace, name)?, value.as_str()));
        }
        for (name, value) in scope.declarations(inherited).chain(attributes) {
            let value = escape(scope.structure, value, Some('"'))?.into();
            tag.push_attribute(Attribute { key: QName(&name), value });
        }
        Ok(tag)
    }
}
