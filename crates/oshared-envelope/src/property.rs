use crate::text::CountedAnsi;
use binrw::{BinRead, BinResult, BinWrite, binrw};
use office_codepage::AnsiString;
use oshared_primitives::binary::{bytes, fail, length};
use oshared_primitives::{Error, FileTime, Utf16String};

const PT_NULL: u16 = 0x0001;
const PT_LONG: u16 = 0x0003;
const PT_ERROR: u16 = 0x000A;
const PT_BOOLEAN: u16 = 0x000B;
const PT_STRING8: u16 = 0x001E;
const PT_UNICODE: u16 = 0x001F;
const PT_SYSTIME: u16 = 0x0040;
const PT_BINARY: u16 = 0x0102;
const PT_MV_STRING8: u16 = 0x101E;
const PT_MV_BINARY: u16 = 0x1102;

/// `EnvRecipientProperty` (MS-OSHARED 2.3.8.5).
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct RecipientProperty {
    #[bw(calc = value.property_type())]
    property_type: u16,
    /// The high half of `PropTag`. The low half is the value's type.
    pub id: u16,
    /// `PropData`
    #[br(parse_with = read_value, args(property_type))]
    pub value: PropertyValue,
}

impl RecipientProperty {
    /// `PidTagRecipientType`
    pub const RECIPIENT_TYPE: u16 = 0x0C15;
    /// `PidTagDisplayName`
    pub const DISPLAY_NAME: u16 = 0x3001;
    /// `PidTagAddressType`
    pub const ADDRESS_TYPE: u16 = 0x3002;
    /// `PidTagEmailAddress`
    pub const EMAIL_ADDRESS: u16 = 0x3003;
    /// `PidTagSmtpAddress`
    pub const SMTP_ADDRESS: u16 = 0x39FE;

    /// `PropTag`: the id and the type.
    pub fn tag(&self) -> u32 {
        u32::from(self.id) << 16 | u32::from(self.value.property_type())
    }
}

/// `EnvRecipientPropertyBlob` (MS-OSHARED 2.3.8.6). A string keeps its terminator, if it has one.
#[derive(BinWrite, Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum PropertyValue {
    /// `PT_LONG` (2.3.8.7)
    Long(u32),
    /// `PT_NULL` (2.3.8.8)
    Null(u32),
    /// `PT_BOOLEAN` (2.3.8.9): 0 is false.
    Boolean(u16),
    /// `PT_SYSTIME` (2.3.8.10), which is stored high half first.
    Time(#[bw(map = |time| time.0.rotate_left(32))] FileTime),
    /// `PT_ERROR` (2.3.8.11)
    Error(u32),
    /// `PT_STRING8` (2.3.8.12)
    String8(#[bw(map = CountedAnsi::new)] AnsiString),
    /// `PT_UNICODE` (2.3.8.13)
    Unicode(#[bw(map = |text| SizedUnicode { text: text.clone() })] Utf16String),
    /// `PT_BINARY` (2.3.8.14)
    Binary(Binary),
    /// `PT_MV_STRING8` (2.3.8.15)
    MultiString8(
        #[bw(map = |all| List { items: all.iter().map(CountedAnsi::new).collect() })]
        Vec<AnsiString>,
    ),
    /// `PT_MV_BINARY` (2.3.8.16)
    MultiBinary(#[bw(map = |all| List { items: all.clone() })] Vec<Binary>),
}

impl PropertyValue {
    /// The type's code, which is the low half of `PropTag`.
    pub fn property_type(&self) -> u16 {
        match self {
            Self::Long(_) => PT_LONG,
            Self::Null(_) => PT_NULL,
            Self::Boolean(_) => PT_BOOLEAN,
            Self::Time(_) => PT_SYSTIME,
            Self::Error(_) => PT_ERROR,
            Self::String8(_) => PT_STRING8,
            Self::Unicode(_) => PT_UNICODE,
            Self::Binary(_) => PT_BINARY,
            Self::MultiString8(_) => PT_MV_STRING8,
            Self::MultiBinary(_) => PT_MV_BINARY,
        }
    }
}

/// Dispatches on the type; derived variants would be tried in turn.
#[binrw::parser(reader, endian)]
fn read_value(property_type: u16) -> BinResult<PropertyValue> {
    macro_rules! read {
        ($type:ty) => {
            <$type>::read_options(reader, endian, ())?
        };
    }
    Ok(match property_type {
        PT_LONG => PropertyValue::Long(read!(u32)),
        PT_NULL => PropertyValue::Null(read!(u32)),
        PT_BOOLEAN => PropertyValue::Boolean(read!(u16)),
        PT_SYSTIME => PropertyValue::Time(FileTime(read!(u64).rotate_left(32))),
        PT_ERROR => PropertyValue::Error(read!(u32)),
        PT_STRING8 => PropertyValue::String8(read!(CountedAnsi).into_inner()),
        PT_UNICODE => PropertyValue::Unicode(read!(SizedUnicode).text),
        PT_BINARY => PropertyValue::Binary(read!(Binary)),
        PT_MV_STRING8 => PropertyValue::MultiString8(
            read!(List<CountedAnsi>).items.into_iter().map(CountedAnsi::into_inner).collect(),
        ),
        PT_MV_BINARY => PropertyValue::MultiBinary(read!(List<Binary>).items),
        other => {
            let cause = format!("property type {other:#06x} has no known size");
            let error = Error::unsupported("EnvRecipientProperty", cause);
            return Err(fail(reader.stream_position()?, error));
        }
    })
}

/// `PT_BINARY` (MS-OSHARED 2.3.8.14).
#[binrw]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Binary {
    #[bw(try_calc = length("the size of a PT_BINARY", data.len()))]
    size: u16,
    /// `Data`
    #[br(parse_with = bytes, args(size.into()))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub data: Vec<u8>,
}

/// `PT_UNICODE` (MS-OSHARED 2.3.8.13), whose size is in bytes.
#[binrw]
struct SizedUnicode {
    #[br(assert(size.is_multiple_of(2), "a PT_UNICODE has the odd size {size}"))]
    #[bw(try_calc = length("the size of a PT_UNICODE", 2 * text.len()))]
    size: u16,
    #[br(args((size / 2).into()))]
    text: Utf16String,
}

/// `PT_MV_STRING8` and `PT_MV_BINARY` (MS-OSHARED 2.3.8.15 and 2.3.8.16).
#[binrw]
struct List<T>
where
    T: for<'a> BinRead<Args<'a> = ()> + for<'a> BinWrite<Args<'a> = ()> + 'static,
{
    #[bw(try_calc = length("Count", items.len()))]
    count: u32,
    #[br(count = count)]
    items: Vec<T>,
}
