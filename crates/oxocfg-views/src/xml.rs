//! The XML views that Outlook stores in property 0x683C. No specification covers them.

use office_xml::{Element, NewElement, Source};
use oshared_primitives::{Error, Finding, Result};

const NAME: &str = "XML view";
const SECTION: &str = "MS-OXOCFG 2.2.4";

/// A view as Outlook stores it, and as its object model gives it in `View.XML`.
///
/// The name, type, columns, order and filter are read. Styles and all else stay in the document,
/// which is written back as it came.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct XmlView {
    source: Source,
    name: Option<String>,
    view_type: Option<String>,
    columns: Vec<XmlColumn>,
    groups: Vec<XmlOrder>,
    sort: Vec<XmlOrder>,
    filter: Option<String>,
}

/// A `column` of an [`XmlView`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct XmlColumn {
    /// `heading`. The placeholder that opens a view has none.
    pub header: Option<String>,
    /// `prop`: a DASL name such as `urn:schemas:httpmail:subject`; empty if it is missing.
    pub property: String,
    /// `type`, such as `string` or `datetime`.
    pub value_type: Option<String>,
    /// `width`
    pub width: Option<u32>,
}

/// An `order` of an [`XmlView`]: a property that the rows are grouped or sorted by.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct XmlOrder {
    /// The property, described like a column. It need not be one of the view's.
    pub column: XmlColumn,
    /// Whether `sort` is `desc`.
    pub descending: bool,
}

fn child_text(element: Element<'_>, name: &str) -> Option<String> {
    element.child(name).map(|child| child.text().into_owned())
}

fn text_element(name: &str, text: &str) -> NewElement {
    NewElement::new("", name).text(text)
}

impl XmlColumn {
    /// A column for the property with this DASL name.
    pub fn new(header: impl Into<String>, property: impl Into<String>) -> Self {
        let (header, property) = (Some(header.into()), property.into());
        Self { header, property, value_type: None, width: None }
    }

    /// The property's id, if its DASL name spells out a tag.
    pub fn property_id(&self) -> Option<u16> {
        let tag = self.property.strip_prefix("http://schemas.microsoft.com/mapi/proptag/")?;
        let digits = tag.strip_prefix('0').unwrap_or(tag).strip_prefix(['x', 'X'])?;
        u16::try_from(u32::from_str_radix(digits, 16).ok()? >> 16).ok()
    }

    fn read(element: Element<'_>) -> Self {
        Self {
            header: child_text(element, "heading"),
            property: child_text(element, "prop").unwrap_or_default().trim().into(),
            value_type: child_text(element, "type"),
            width: child_text(element, "width").and_then(|width| width.trim().parse().ok()),
        }
    }

    fn to_element(&self, name: &str) -> NewElement {
        NewElement::new("", name)
            .children(self.header.as_deref().map(|header| text_element("heading", header)))
            .child(text_element("prop", &self.property))
            .children(self.value_type.as_deref().map(|name| text_element("type", name)))
            .children(self.width.map(|width| text_element("width", &width.to_string())))
    }
}

impl XmlOrder {
    /// An order by `column`'s property.
    pub fn new(column: XmlColumn, descending: bool) -> Self {
        Self { column, descending }
    }

    fn all_from_bytes(view: Element<'_>, list: &str) -> Vec<Self> {
        let orders = view.children_named(list).flat_map(|list| list.children_named("order"));
        let read = |order| {
            let sort = child_text(order, "sort").unwrap_or_default();
            Self::new(XmlColumn::read(order), sort.trim().eq_ignore_ascii_case("desc"))
        };
        orders.map(read).collect()
    }

    fn to_list(orders: &[Self], list: &str) -> Option<NewElement> {
        let elements = orders.iter().map(|order| {
            let sort = text_element("sort", if order.descending { "desc" } else { "asc" });
            order.column.to_element("order").child(sort)
        });
        (!orders.is_empty()).then(|| NewElement::new("", list).children(elements))
    }
}

impl XmlView {
    /// A table view: the placeholder column and then `columns`. `filter` is DASL text.
    ///
    /// # Errors
    /// A text holds a character that XML cannot.
    pub fn table(
        name: &str,
        columns: &[XmlColumn],
        groups: &[XmlOrder],
        sort: &[XmlOrder],
        filter: Option<&str>,
    ) -> Result<Self> {
        let placeholder = [("name", "HREF"), ("prop", "DAV:href"), ("checkbox", "1")];
        let placeholder = placeholder.map(|(name, text)| text_element(name, text));
        let view = NewElement::new("", "view")
            .attribute("type", "table")
            .child(text_element("viewname", name))
            .children(filter.map(|filter| text_element("filter", filter)))
            .child(NewElement::new("", "column").children(placeholder))
            .children(columns.iter().map(|column| column.to_element("column")))
            .children(XmlOrder::to_list(groups, "groupby"))
            .children(XmlOrder::to_list(sort, "orderby"));
        Self::from_source(view.to_source(NAME, "<?xml version=\"1.0\"?>\r\n")?)
    }

    /// Reads the property's value.
    ///
    /// # Errors
    /// It is not well-formed XML within the limits, or its root is not `view`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_source(Source::from_bytes(NAME, bytes)?)
    }

    fn from_source(source: Source) -> Result<Self> {
        let tree = source.parse()?;
        let view = tree.root();
        if view.name() != "view" {
            return Err(Error::malformed(
                NAME,
                format!("the root is <{}>, not <view>", view.name()),
            ));
        }
        Ok(Self {
            name: child_text(view, "viewname"),
            view_type: view.attribute("type").map(str::to_owned),
            columns: view.children_named("column").map(XmlColumn::read).collect(),
            groups: XmlOrder::all_from_bytes(view, "groupby"),
            sort: XmlOrder::all_from_bytes(view, "orderby"),
            filter: child_text(view, "filter").filter(|filter| !filter.trim().is_empty()),
            source: source.clone(),
        })
    }

    /// Writes the property's value.
    ///
    /// # Errors
    /// None at present.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        Ok(self.source.to_bytes())
    }

    /// What a view needs and this one lacks.
    pub fn check(&self) -> Vec<Finding> {
        let orders = self.groups.iter().chain(&self.sort).map(|order| &order.column);
        match self.columns.iter().chain(orders).filter(|c| c.property.is_empty()).count() {
            0 => Vec::new(),
            count => {
                let message = format!("{count} of its columns and orders name no property");
                vec![Finding::warning("views.column-without-property", SECTION, "", message)]
            }
        }
    }

    /// `viewname`
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The root's `type`, such as `table`, `calendar` or `timeline`. A card view has none.
    pub fn view_type(&self) -> Option<&str> {
        self.view_type.as_deref()
    }

    /// The columns, with the placeholder that comes first. A calendar view has none.
    pub fn columns(&self) -> &[XmlColumn] {
        &self.columns
    }

    /// `groupby`, outermost first.
    pub fn groups(&self) -> &[XmlOrder] {
        &self.groups
    }

    /// `orderby`, most significant first.
    pub fn sort(&self) -> &[XmlOrder] {
        &self.sort
    }

    /// `filter`, a DASL expression.
    pub fn filter(&self) -> Option<&str> {
        self.filter.as_deref()
    }
}
