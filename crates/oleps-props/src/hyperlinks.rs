//! The content of the `_PID_HLINKS` blob.

use binrw::binrw;
use oshared_common::{HashVariant, hyperlink_hash, hyperlink_hash_utf16};
use oshared_primitives::binary::{self, length, rest};
use oshared_primitives::{Finding, Result, Utf16String};

/// `VecVtHyperlink` (MS-OSHARED 2.3.3.1.19): a copy of a document's links, usually last to first.
#[binrw]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Hyperlinks {
    #[br(assert(count.is_multiple_of(6), "cElements is {}, which is not a multiple of 6", count))]
    #[bw(try_calc = length("cElements", links.len().saturating_mul(6)))]
    count: u32,
    /// `rgHyperlink`
    #[br(count = count / 6)]
    pub links: Vec<Hyperlink>,
    #[br(parse_with = rest)]
    #[cfg_attr(feature = "serde", serde(default, with = "oshared_primitives::hex"))]
    trailing: Vec<u8>,
}

/// `VtHyperlink` (MS-OSHARED 2.3.3.1.18).
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Hyperlink {
    /// `dwHash`: the hash of the target and the location. PowerPoint stores 7 instead.
    #[brw(magic = 3u32)]
    pub hash: u32,
    /// `dwApp`: the application's own reference, such as a field number or a cell.
    #[brw(magic = 3u32)]
    pub app: i32,
    /// `dwOfficeArt`: the shape that has the link, or 0.
    #[brw(magic = 3u32)]
    pub shape_id: u32,
    /// `dwInfo`. The low half says what has the link: 1 a picture's source, 4 a shape, 5 a Word
    /// field, 6 a cell, 7 a slide. The high half asks Office to update (1) or remove (2) it.
    #[brw(magic = 3u32)]
    pub info: u32,
    target: WideString,
    location: WideString,
}

/// A `VtString` of type `VT_LPWSTR` (MS-OSHARED 2.3.3.1.11, 2.3.3.1.6).
#[binrw]
#[brw(magic = 0x1F_u32)]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
struct WideString {
    #[bw(try_calc = length("cch", value.len()))]
    count: u32,
    /// `value`, with its terminator.
    #[br(args(count.into()))]
    value: Utf16String,
    /// `padding`, which Office seldom clears.
    #[br(if(count % 2 == 1))]
    #[bw(if(value.len() % 2 == 1))]
    padding: u16,
}

impl WideString {
    fn new(text: &str) -> Self {
        Self { value: format!("{text}\0").into(), padding: 0 }
    }
}

impl Hyperlink {
    /// A link to `location` within `target`, either of which may be empty, with its hash.
    /// The other numbers are 0.
    pub fn new(target: &str, location: &str) -> Self {
        let hash = hyperlink_hash(target, location, HashVariant::Windows);
        let (target, location) = (WideString::new(target), WideString::new(location));
        Self { hash, app: 0, shape_id: 0, info: 0, target, location }
    }

    /// `hlink1`: the address, or nothing for a link within the document.
    pub fn target(&self) -> String {
        self.target.value.text()
    }

    /// `hlink2`: the bookmark, cell or fragment, or nothing.
    pub fn location(&self) -> String {
        self.location.value.text()
    }

    /// Whether the stored hash is one that Office gives these strings, or PowerPoint's constant.
    pub fn has_valid_hash(&self) -> bool {
        let (target, location) = (self.target.value.units(), self.location.value.units());
        let fits =
            |&variant: &HashVariant| hyperlink_hash_utf16(target, location, variant) == self.hash;
        self.hash == 7 || HashVariant::ALL.iter().any(fits)
    }
}

impl Hyperlinks {
    /// A list of these links.
    pub fn new(links: Vec<Hyperlink>) -> Self {
        Self { links, trailing: Vec::new() }
    }

    /// Reads the bytes of the blob.
    ///
    /// # Errors
    /// They end early, or an element has the wrong type.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        binary::from_bytes("VecVtHyperlink", bytes)
    }

    /// Writes the bytes of the blob.
    ///
    /// # Errors
    /// A length does not fit its field.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        binary::to_bytes("VecVtHyperlink", self)
    }

    /// Lists the breaches of MS-OSHARED 2.3.3.1.18.
    pub fn check(&self) -> Vec<Finding> {
        let mut stale = self.links.iter().enumerate().filter(|(_, link)| !link.has_valid_hash());
        let finding = stale.next().map(|(index, link)| {
            let message = format!("the hash {:#010x} is not that of the link's strings", link.hash);
            let message = crate::check::with_repeats(message, stale.count());
            let location = format!("link {index}");
            Finding::warning("props.hyperlink-hash", "MS-OSHARED 2.3.3.1.18", location, message)
        });
        Vec::from_iter(finding)
    }
}
