use binrw::binrw;
use oshared_primitives::Utf16String;
use oshared_primitives::binary::{bytes, length};

/// `EnvAttachmentCollection` (MS-OSHARED 2.3.8.17).
#[binrw]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct AttachmentCollection {
    #[bw(try_calc = length("Count", items.len()))]
    count: u32,
    /// `Attachments`
    #[br(count = count)]
    pub items: Vec<Attachment>,
}

impl From<Vec<Attachment>> for AttachmentCollection {
    fn from(items: Vec<Attachment>) -> Self {
        Self { items }
    }
}

/// `EnvAttachment` (MS-OSHARED 2.3.8.18).
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct Attachment {
    /// `AttachmentMethod`: MAPI's `PR_ATTACH_METHOD`, such as [`Self::BY_VALUE`].
    pub method: u32,
    #[bw(try_calc = length("AttachmentNameSize", name.len()))]
    name_size: u8,
    /// `AttachmentName`. It comes from the file, so do not use it as a path.
    #[br(args(name_size.into()))]
    pub name: Utf16String,
    #[bw(calc = data.len() as u64)]
    size: u64,
    /// `Data`
    #[br(parse_with = bytes, args(size))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub data: Vec<u8>,
}

impl Attachment {
    /// The method of an attachment whose data is the file itself.
    pub const BY_VALUE: u32 = 1;

    /// A file attached by value.
    pub fn new(name: &str, data: Vec<u8>) -> Self {
        Self { method: Self::BY_VALUE, name: name.into(), data }
    }
}
