//! As much of a form's stream `f` as it takes to find the RefEdit controls.

use crate::block::has;
use crate::site::{SITE, StoredSite};
use crate::{Error, Guid, Picture, RefEdit, Result, Site};
use binrw::{BinRead, binread};
use oshared_primitives::binary::{self, bytes};
use oshared_primitives::limits::REF_EDITS;
use std::io::Cursor;
use std::sync::Arc;

/// The RefEdit controls that a UserForm, frame or page holds directly (MS-OFORMS 2.2.10).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Form {
    /// For each entry of the class table, whether it is the class of a RefEdit.
    classes: Arc<[bool]>,
    ref_edits: Vec<Site>,
    problems: Vec<Error>,
}

impl Form {
    /// Reads the stream `f` of a UserForm. See [`problems`](Self::problems) for damaged sites.
    ///
    /// # Errors
    /// The bytes are not a `FormControl`, or end before its list of sites.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_bytes_with(bytes, &Self::default())
    }

    /// Reads the stream `f` of a frame or page whose storage lies in that of `parent`.
    ///
    /// # Errors
    /// The bytes are not a `FormControl`, or end before its list of sites.
    pub fn from_bytes_with(bytes: &[u8], parent: &Self) -> Result<Self> {
        let mut reader = Cursor::new(bytes);
        let head: Head = binary::read("FormControl", &mut reader, ())?;
        let classes = match head.classes.as_slice() {
            [] => Arc::clone(&parent.classes),
            own => own.iter().map(|entry| entry.class() == Some(RefEdit::CLASS)).collect(),
        };
        let mut form = Self { classes, ..Self::default() };
        if let Err(problem) = form.read_sites(&mut reader, head.site_count) {
            form.problems.push(problem);
        }
        Ok(form)
    }

    /// The RefEdit controls, in stored order.
    pub fn ref_edits(&self) -> &[Site] {
        &self.ref_edits
    }

    /// Why sites could not be read: the first that is damaged inside, and any that ends the list.
    pub fn problems(&self) -> Vec<Error> {
        self.problems.clone()
    }

    fn read_sites(&mut self, reader: &mut Cursor<&[u8]>, count: u32) -> Result<()> {
        skip_depths(reader, count)?;
        let mut offset = Some(0u64);
        for _ in 0..count {
            let start = reader.position();
            let [_version, size]: [u16; 2] = binary::read(SITE, reader, ())?;
            let record = binary::slice(SITE, reader.get_ref(), start, 4 + u64::from(size))?;
            reader.set_position(start + record.len() as u64);
            match binary::from_bytes::<StoredSite>(SITE, record) {
                Ok(site) => {
                    let data_size = site.data_size.unwrap_or(0);
                    if self.is_ref_edit(&site) {
                        REF_EDITS.check("FormControl", self.ref_edits.len() + 1)?;
                        if site.strings.is_none() {
                            self.note(
                                Error::malformed(SITE, "its name or other text is damaged")
                                    .at(start),
                            );
                        }
                        self.ref_edits.push(Site::new(site, offset));
                    }
                    offset = offset.and_then(|offset| offset.checked_add(data_size.into()));
                }
                Err(error) => {
                    self.note(error.at(start));
                    offset = None;
                }
            }
        }
        Ok(())
    }

    fn is_ref_edit(&self, site: &StoredSite) -> bool {
        let entry = site.class_index.and_then(|index| index.checked_sub(0x8000));
        entry.and_then(|entry| self.classes.get(usize::from(entry))) == Some(&true)
    }

    fn note(&mut self, problem: Error) {
        if self.problems.is_empty() {
            self.problems.push(problem);
        }
    }
}

/// Steps over `SiteDepthsAndTypes` and its padding.
fn skip_depths(reader: &mut Cursor<&[u8]>, sites: u32) -> Result<()> {
    let start = reader.position();
    let mut left = sites;
    while left > 0 {
        let run: DepthRun = binary::read("FormObjectDepthTypeCount", reader, ())?;
        left = left.saturating_sub(run.sites.into());
    }
    reader.set_position(start + (reader.position() - start).next_multiple_of(4));
    Ok(())
}

/// `FormObjectDepthTypeCount` (MS-OFORMS 2.2.10.7).
#[binread]
struct DepthRun {
    /// `Depth`
    #[br(temp)]
    _depth: u8,
    /// `TypeOrCount` and `fCount`
    #[br(temp)]
    type_or_count: u8,
    /// `OptionalType`
    #[br(temp, if(has(type_or_count, 7)))]
    run_type: Option<u8>,
    #[br(calc = run_type.map_or(1, |_| type_or_count & 0x7F))]
    sites: u8,
}

/// `FormControl` (MS-OFORMS 2.2.10.1), up to its sites.
#[binread]
#[br(magic = b"\0\x04")] // MinorVersion and MajorVersion
struct Head {
    /// `cbForm`
    #[br(temp)]
    size: u16,
    #[br(temp, pad_size_to = size)]
    properties: Properties,
    /// `MouseIcon`
    #[br(temp, if(has(properties.mask, 15)))]
    _mouse_icon: Option<Picture>,
    /// `Font`
    #[br(temp, if(has(properties.mask, 20)))]
    _font: Option<FormFont>,
    /// `Picture`
    #[br(temp, if(has(properties.mask, 21)))]
    _picture: Option<Picture>,
    /// `CountOfSiteClassInfo`, unless `FORM_FLAG_DONTSAVECLASSTABLE` is set.
    #[br(temp, if(!has(properties.flags, 15)))]
    class_count: u16,
    /// `ClassTable`
    #[br(count = class_count)]
    classes: Vec<ClassEntry>,
    /// `CountOfSites`
    site_count: u32,
    /// `CountOfBytes`
    #[br(temp)]
    _sites_size: u32,
}

/// The start of a `FormDataBlock` (MS-OFORMS 2.2.10.3).
#[derive(BinRead)]
struct Properties {
    /// `PropMask`
    mask: u32,
    /// `BooleanProperties`, after `BackColor`, `ForeColor` and `NextAvailableID`.
    #[br(if(has(mask, 6)), pad_before = 4 * (mask & 0b1110).count_ones())]
    flags: u32,
}

const STANDARD_FONT: Guid = Guid::from_u128(0x0be35203_8f91_11ce_9de3_00aa004bb851);

/// `GuidAndFont` (MS-OFORMS 2.4.7): a `StdFont` or a `TextProps`, which is stepped over.
#[binread]
struct FormFont {
    #[br(temp)]
    class: Guid,
    #[br(temp, if(class == STANDARD_FONT), pad_before = 10)]
    name_size: u8,
    #[br(temp, if(class != STANDARD_FONT), pad_before = 2)]
    block_size: u16,
    #[br(temp, parse_with = bytes, args(u64::from(name_size) + u64::from(block_size)))]
    _rest: Vec<u8>,
}

/// `SiteClassInfo` (MS-OFORMS 2.2.10.10).
#[binread]
struct ClassEntry {
    /// `Version`
    #[br(temp)]
    _version: u16,
    /// `cbClassTable`
    #[br(temp)]
    size: u16,
    #[br(parse_with = bytes, args(size.into()))]
    body: Vec<u8>,
}

impl ClassEntry {
    fn class(&self) -> Option<Guid> {
        let (mask, properties) = self.body.split_first_chunk()?;
        let mask = u32::from_le_bytes(*mask);
        // Before the GUIDs: four bytes for each of bits 4 to 6, two for 7 to 12, four for 13 and 14.
        let slots = (mask & 0x6070).count_ones() + (mask & 0x1F80).count_ones().div_ceil(2);
        let class = properties.get(4 * usize::try_from(slots).ok()?..)?.first_chunk()?;
        has(mask, 0).then(|| Guid::from_bytes(*class))
    }
}
