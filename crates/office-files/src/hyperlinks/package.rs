//! The hyperlink relationships of an OOXML package, each with its place.

use super::{Gather, LinkPlace, LinkSource, LocatedLink, wordprocessing, worksheet};
use crate::Result;
use crate::package::{Package, ROOT, Relationship};
use office_xml::Element;
use quick_xml::events::BytesStart;
use std::collections::{BTreeSet, HashMap, HashSet};

/// The kinds of part, besides the main one, that hold a Word document's text.
const STORIES: [&str; 5] = ["header", "footer", "footnotes", "endnotes", "comments"];

/// The hyperlink relationships of one part, and which of them its content has referred to.
pub(super) struct Targets<'a> {
    pub(super) place: LinkPlace,
    by_id: HashMap<&'a str, &'a Relationship>,
    used: HashSet<&'a str>,
}

impl Targets<'_> {
    /// A link for the hyperlink relationship `id`.
    pub(super) fn link(&mut self, id: &str) -> Option<LocatedLink> {
        let relationship = *self.by_id.get(id)?;
        self.used.insert(&relationship.id);
        Some(self.link_to(relationship))
    }

    fn link_to(&self, Relationship { target, .. }: &Relationship) -> LocatedLink {
        let mut link = LocatedLink::new(LinkSource::Relationship, self.place.clone());
        match target.strip_prefix('#') {
            Some(location) => link.location = Some(location.into()),
            None => link.target = Some(target.clone()),
        }
        link
    }
}

pub(super) fn find(package: &mut Package, links: &mut Gather) {
    let main = package.main_part().ok().flatten().unwrap_or_default();
    let stories = stories(package, &main);
    let parts: BTreeSet<_> = package.sources().into_iter().chain(stories.iter().cloned()).collect();
    let mut places = None;
    for part in &parts {
        let mut all = Default::default();
        let place = if part == ROOT { "_rels/.rels" } else { part };
        links.search(place, |_| package.relationships(part).map(|read| all = read));
        let hyperlinks = || all.iter().filter(|relationship| relationship.is("hyperlink"));
        let by_id: HashMap<_, _> = hyperlinks().map(|found| (found.id.as_str(), found)).collect();
        if by_id.is_empty() && !stories.contains(part) {
            continue;
        }
        let mut targets = Targets { place: LinkPlace::default(), by_id, used: HashSet::new() };
        if stories.contains(part) {
            targets.place.part = Some(part.clone());
            links.search(part, |links| wordprocessing::find(package, part, &mut targets, links));
        } else {
            let places = places.get_or_insert_with(|| Places::read(package, &main, links));
            let (place, is_sheet) = places.of(part);
            targets.place = place;
            if is_sheet {
                links.search(part, |links| worksheet::find(package, part, &mut targets, links));
            }
        }
        let is_used = |found: &Relationship| {
            targets.used.contains(found.id.as_str())
                && targets
                    .by_id
                    .get(found.id.as_str())
                    .is_some_and(|used| std::ptr::eq(*used, found))
        };
        links.search(part, |links| {
            hyperlinks()
                .filter(|found| !is_used(found))
                .try_for_each(|found| links.push(targets.link_to(found)))
        });
    }
    if let Some(places) = places {
        links.found.items.sort_by_cached_key(|link| places.rank(link));
    }
}

/// The parts with a Word document's text; none in a package of another kind.
fn stories(package: &mut Package, main: &str) -> HashSet<String> {
    let content_type =
        package.content_type(main).ok().flatten().unwrap_or_default().to_ascii_lowercase();
    if !content_type.contains("wordprocessingml") && !content_type.contains("ms-word") {
        return HashSet::new();
    }
    let all = package.relationships(main).unwrap_or_default();
    let stories = all.iter().filter(|found| STORIES.iter().any(|kind| found.is(kind)));
    stories
        .filter_map(|found| found.part.clone())
        .chain([main.into()])
        .filter(|part| package.has_part(part))
        .collect()
}

/// A sheet, a sheet's drawing, or a slide.
struct Page {
    number: u32,
    sheet: Option<String>,
    has_cells: bool,
}

/// What the main part says of the others, by their lower-case names.
#[derive(Default)]
struct Places(HashMap<String, Page>);

impl Places {
    fn read(package: &mut Package, main: &str, links: &mut Gather) -> Self {
        let mut places = Self::default();
        links.search(main, |links| places.add_pages(package, main, links));
        places
    }

    fn add_pages(&mut self, package: &mut Package, main: &str, links: &mut Gather) -> Result<()> {
        let all = package.relationships(main)?;
        if !all
            .iter()
            .any(|found| ["worksheet", "chartsheet", "slide"].iter().any(|kind| found.is(kind)))
        {
            return Ok(());
        }
        let parts: HashMap<_, _> =
            all.iter().filter_map(|found| Some((&found.id, found.part.as_ref()?))).collect();
        for (number, (id, sheet)) in (1..).zip(listed_pages(package, main)?) {
            let Some(part) =
                parts.get(&id).filter(|part| !self.0.contains_key(&part.to_lowercase()))
            else {
                continue;
            };
            if let Some(name) = &sheet {
                for drawing in package.related(part, "drawing").unwrap_or_default() {
                    links.spend(name.len())?;
                    self.0.insert(
                        drawing.to_lowercase(),
                        Page { number, sheet: sheet.clone(), has_cells: false },
                    );
                }
            }
            self.0.insert(part.to_lowercase(), Page { number, has_cells: sheet.is_some(), sheet });
        }
        Ok(())
    }

    /// The place of `part`, and whether it has cells.
    fn of(&self, part: &str) -> (LinkPlace, bool) {
        let page = self.0.get(&part.to_lowercase());
        let place = LinkPlace {
            part: Some(part.into()),
            sheet: page.and_then(|page| page.sheet.clone()),
            slide: page.filter(|page| page.sheet.is_none()).map(|page| page.number),
            ..LinkPlace::default()
        };
        (place, page.is_some_and(|page| page.has_cells))
    }

    /// Sheets and slides come in their order, and other parts after them.
    fn rank(&self, link: &LocatedLink) -> u32 {
        let page = link.place.part.as_ref().and_then(|part| self.0.get(&part.to_lowercase()));
        page.map_or(u32::MAX, |page| page.number)
    }
}

/// The relationship id of each sheet or slide in order, with a sheet's name.
fn listed_pages(package: &mut Package, main: &str) -> Result<Vec<(String, Option<String>)>> {
    if worksheet::is_binary(main) {
        return worksheet::binary_sheets(package, main);
    }
    let xml = package.read_xml(main, "main part")?;
    let tree = xml.parse()?;
    let page = |page: Element<'_>| {
        let id = page.attributes().find(|found| found.name == "id" && !found.namespace.is_empty());
        let name =
            page.attribute("name").map(|name| office_xml::unescape_xstring(name).into_owned());
        (id.map(|id| id.value.to_owned()).unwrap_or_default(), name)
    };
    let list = tree.root().child("sheets").or_else(|| tree.root().child("sldIdLst"));
    Ok(list.into_iter().flat_map(Element::children).map(page).collect())
}

/// The value of an attribute, whatever its prefix.
pub(super) fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut all = element.attributes();
    let found = all
        .with_checks(false)
        .map_while(|found| found.ok())
        .find(|found| found.key.local_name().as_ref() == name)?;
    Some(
        quick_xml::escape::unescape(&found.value)
            .map_or_else(|_| found.value.to_string(), Into::into),
    )
}
