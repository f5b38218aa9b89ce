//! A signer's attributes (MS-OSHARED 2.3.2.4.4).

use crate::asn1::{self, CONSTRUCTED_0, CONSTRUCTED_1, Cursor, PRIMITIVE_0, SEQUENCE, SET};
use crate::oid;
use oshared_primitives::{Error, Result};

/// `Attribute` (PKCS #7 6.1).
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Attribute {
    /// `type`, dotted.
    pub oid: String,
    /// `values`, each as DER.
    #[cfg_attr(feature = "serde", serde(with = "crate::hex_serde::list"))]
    pub values: Vec<Vec<u8>>,
}

impl Attribute {
    const NAME: &str = "Attribute";

    /// An attribute with one value, given as DER.
    pub fn new(oid: &str, value: Vec<u8>) -> Self {
        Self { oid: oid.into(), values: vec![value] }
    }

    pub(crate) fn read(from: &mut Cursor<'_>) -> Result<Self> {
        let mut fields = from.enter(SEQUENCE)?;
        let attribute = Self { oid: fields.oid()?, values: fields.enter(SET)?.encodings()? };
        fields.finish().map(|()| attribute)
    }

    pub(crate) fn encode(&self) -> Result<Vec<u8>> {
        let values = asn1::encode_items(Self::NAME, "a value", SET, &self.values)?;
        Ok(asn1::encode(SEQUENCE, &[asn1::encode_oid(Self::NAME, &self.oid)?, values]))
    }
}

/// `SpcStatementType` (MS-OSHARED 2.3.2.4.4.1). It has no effect on verification.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StatementType {
    /// The dotted identifiers: one, for individual (the default) or commercial code signing.
    pub purposes: Vec<String>,
}

impl StatementType {
    const NAME: &str = "SpcStatementType";

    /// Reads the attribute's value.
    ///
    /// # Errors
    /// If it is not a SEQUENCE of identifiers.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Ok(Self { purposes: Cursor::sequence(Self::NAME, bytes)?.list(Cursor::oid)? })
    }

    /// Writes the attribute's value.
    ///
    /// # Errors
    /// If a purpose is not a dotted identifier.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let purposes = self.purposes.iter().map(|purpose| asn1::encode_oid(Self::NAME, purpose));
        Ok(asn1::encode(SEQUENCE, &purposes.collect::<Result<Vec<_>>>()?))
    }
}

impl Default for StatementType {
    fn default() -> Self {
        Self { purposes: vec![oid::INDIVIDUAL.into()] }
    }
}

/// `SpcSpOpusInfo` with its `SpcString` and `SpcLink` (MS-OSHARED 2.3.2.4.4.2 to 2.3.2.4.4.4).
///
/// The default is what Office writes: an empty name and no link.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpusInfo {
    /// `programName.unicode`: a description of the project.
    pub program_name: Option<String>,
    /// `moreInfo.url`
    pub more_info: Option<String>,
}

impl OpusInfo {
    const NAME: &str = "SpcSpOpusInfo";

    /// Reads the attribute's value.
    ///
    /// # Errors
    /// If it is damaged, or uses another choice than `unicode` and `url`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let mut fields = Cursor::sequence(Self::NAME, bytes)?;
        let mut choice = |tag| -> Result<_> {
            fields.enter_optional(tag)?.map(|mut choice| choice.value(PRIMITIVE_0)).transpose()
        };
        let info = Self {
            program_name: choice(CONSTRUCTED_0)?.map(crate::name::bmp_string),
            more_info: choice(CONSTRUCTED_1)?.map(|url| String::from_utf8_lossy(url).into()),
        };
        fields.finish().map(|()| info)
    }

    /// Writes the attribute's value.
    ///
    /// # Errors
    /// If the link is not ASCII.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let choice = |tag, text: &[u8]| asn1::encode(tag, &[asn1::encode(PRIMITIVE_0, &[text])]);
        let mut fields = Vec::new();
        if let Some(name) = &self.program_name {
            let name: Vec<u8> = name.encode_utf16().flat_map(u16::to_be_bytes).collect();
            fields.push(choice(CONSTRUCTED_0, &name));
        }
        if let Some(url) = &self.more_info {
            if !url.is_ascii() {
                return Err(Error::invalid_value("SpcLink", "the URL is not ASCII"));
            }
            fields.push(choice(CONSTRUCTED_1, url.as_bytes()));
        }
        Ok(asn1::encode(SEQUENCE, &fields))
    }
}

impl Default for OpusInfo {
    fn default() -> Self {
        Self { program_name: Some(String::new()), more_info: None }
    }
}
