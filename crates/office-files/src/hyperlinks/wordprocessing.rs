//! Links in the text of an OOXML Word document: `w:hyperlink` elements and `HYPERLINK` fields.

use super::field_code::FieldCode;
use super::package::{Targets, attribute};
use super::{Gather, LinkSource, LocatedLink};
use crate::package::Package;
use crate::{Error, Result};
use memchr::memmem;
use oshared_primitives::limits;
use quick_xml::events::{BytesStart, Event};

/// A hyperlink element or a field that has begun.
#[derive(Default)]
struct Open {
    /// The link of a hyperlink element.
    link: Option<LocatedLink>,
    code: String,
    /// `None` until a field's code ends.
    shown: Option<String>,
}

struct Story<'a, 'b> {
    targets: &'a mut Targets<'b>,
    links: &'a mut Gather,
    /// Elements nest, and so do fields; but a field can begin inside an element and end outside.
    elements: Vec<Open>,
    fields: Vec<Open>,
}

pub(super) fn find(
    package: &mut Package,
    part: &str,
    targets: &mut Targets<'_>,
    links: &mut Gather,
) -> Result<()> {
    let xml = package.read(part)?;
    if ["HYPERLINK", "hyperlink"].iter().all(|word| memmem::find(&xml, word.as_bytes()).is_none()) {
        return Ok(());
    }
    let mut reader = quick_xml::Reader::from_reader(xml.as_slice());
    reader.config_mut().check_end_names = false;
    reader.config_mut().expand_empty_elements = true;
    let mut story = Story { targets, links, elements: Vec::new(), fields: Vec::new() };
    let (mut in_text, mut fallbacks, mut depth) = (false, 0usize, 0usize);
    loop {
        let event = reader.read_event().map_err(|error| Error::unreadable(part, error))?;
        match event {
            Event::Start(tag) => {
                depth += 1;
                limits::XML_DEPTH.check("document", depth)?;
                in_text = matches!(
                    tag.local_name().as_ref(),
                    "t" | "instrText" | "delText" | "delInstrText"
                );
                // A fallback repeats the content before it for older readers.
                fallbacks += usize::from(tag.local_name().as_ref() == "Fallback");
                if fallbacks == 0 {
                    story.start(&tag)?;
                }
            }
            Event::End(tag) => {
                (in_text, depth) = (false, depth.saturating_sub(1));
                match tag.local_name().as_ref() {
                    "Fallback" => fallbacks = fallbacks.saturating_sub(1),
                    "hyperlink" | "fldSimple" if fallbacks == 0 => {
                        let element = story.elements.pop();
                        story.close(element)?;
                    }
                    _ => {}
                }
            }
            Event::Text(text) if in_text && fallbacks == 0 => story.text(&text)?,
            Event::CData(text) if in_text && fallbacks == 0 => story.text(&text)?,
            Event::GeneralRef(name) if in_text && fallbacks == 0 => {
                let reference = format!("&{};", &*name);
                story.text(&quick_xml::escape::unescape(&reference).unwrap_or_default())?;
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

impl Story<'_, '_> {
    fn start(&mut self, tag: &BytesStart<'_>) -> Result<()> {
        let shown = Some(String::new());
        match tag.local_name().as_ref() {
            "hyperlink" => {
                let related = attribute(tag, "id").and_then(|id| self.targets.link(&id));
                // With only an anchor, it is how Word saves a field that leads to a bookmark.
                let mut link = related.unwrap_or_else(|| self.field());
                link.location = attribute(tag, "anchor").or(link.location);
                (link.tooltip, link.frame) =
                    (attribute(tag, "tooltip"), attribute(tag, "tgtFrame"));
                self.elements.push(Open { link: Some(link), code: String::new(), shown });
            }
            "fldSimple" => self.elements.push(Open {
                link: None,
                code: attribute(tag, "instr").unwrap_or_default(),
                shown,
            }),
            "fldChar" => match (attribute(tag, "fldCharType").as_deref(), self.fields.last_mut()) {
                (Some("begin"), _) => self.fields.push(Open::default()),
                (Some("separate"), Some(field)) => field.shown = shown,
                (Some("end"), _) => {
                    let field = self.fields.pop();
                    self.close(field)?;
                }
                _ => {}
            },
            // A tab with attributes is a tab stop.
            "tab" | "br" if tag.attributes().next().is_none() => self.text(" ")?,
            _ => {}
        }
        Ok(limits::FIELD_DEPTH.check("fields", self.elements.len().max(self.fields.len()))?)
    }

    fn field(&self) -> LocatedLink {
        LocatedLink::new(LinkSource::Field, self.targets.place.clone())
    }

    /// Text belongs to the innermost code that is open, and shows in the fields inside that.
    fn text(&mut self, text: &str) -> Result<()> {
        self.links.spend(text.len() * (self.fields.len() + self.elements.len()))?;
        for field in self.fields.iter_mut().rev() {
            let Some(shown) = &mut field.shown else {
                field.code += text;
                return Ok(());
            };
            *shown += text;
        }
        self.elements
            .iter_mut()
            .filter_map(|element| element.shown.as_mut())
            .for_each(|shown| *shown += text);
        Ok(())
    }

    fn close(&mut self, open: Option<Open>) -> Result<()> {
        let Some(Open { link, code, shown }) = open else { return Ok(()) };
        let link = link.or_else(|| {
            let parsed = FieldCode::parse(&code)?;
            let mut link = LocatedLink { field_code: Some(code.trim().into()), ..self.field() };
            parsed.complete(&mut link);
            Some(link)
        });
        let display = shown.map(|shown| shown.trim().into());
        link.map_or(Ok(()), |link| self.links.push(LocatedLink { display, ..link }))
    }
}
