//! `DigSigInfoSerialized` (MS-OSHARED 2.3.2.1).

use crate::{CertStore, SignedData};
use binrw::binrw;
use oshared_primitives::{Error, Result, Utf16String, binary};
use std::io::Cursor;

const NAME: &str = "DigSigInfoSerialized";
const TERMINATOR: [u8; 2] = [0, 0];

/// One of the two buffers of a [`SignatureInfo`]. Damage to one does not hide the other.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields, rename_all = "snake_case"))]
pub enum Buffer<T> {
    /// The structure.
    Parsed(T),
    /// Bytes that could not be read as the structure. They are written back as they are.
    Damaged(#[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))] Vec<u8>),
}

impl<T> Buffer<T> {
    /// The structure, unless it is damaged.
    pub fn parsed(&self) -> Option<&T> {
        match self {
            Self::Parsed(value) => Some(value),
            Self::Damaged(_) => None,
        }
    }

    fn read(bytes: &[u8], parse: fn(&[u8]) -> Result<T>) -> Self {
        parse(bytes).map_or_else(|_| Self::Damaged(bytes.to_vec()), Self::Parsed)
    }

    fn write(&self, write: fn(&T) -> Result<Vec<u8>>) -> Result<Vec<u8>> {
        match self {
            Self::Parsed(value) => write(value),
            Self::Damaged(bytes) => Ok(bytes.clone()),
        }
    }

    fn get(&self, parse: fn(&[u8]) -> Result<T>) -> Result<&T> {
        match self {
            Self::Parsed(value) => Ok(value),
            Self::Damaged(bytes) => {
                parse(bytes).and(Err(Error::malformed(NAME, "a buffer is marked as damaged")))
            }
        }
    }
}

/// `DigSigInfoSerialized` (MS-OSHARED 2.3.2.1): one VBA signature, as an OOXML part holds it.
///
/// Fields are written in the specification's order. An input that stores them in another order,
/// or overlapping, is read, but is not written back byte for byte.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct SignatureInfo {
    /// `pbSignatureBuffer`
    pub signature: Buffer<SignedData>,
    /// `pbSigningCertStoreBuffer`
    pub cert_store: Buffer<CertStore>,
    /// `rgchProjectNameBuffer`, without its terminator: reserved and empty.
    pub project_name: Utf16String,
    /// `fTimestamp`: reserved and 0, also in a signature that has a timestamp.
    pub timestamp_flag: u32,
    /// `rgchTimestampBuffer`, without its terminator: reserved and empty.
    pub timestamp_url: Utf16String,
    /// Unused bytes before each of the four variable fields, in order. Empty if there are none.
    #[cfg_attr(feature = "serde", serde(default))]
    #[cfg_attr(feature = "serde", serde(with = "crate::hex_serde::list"))]
    pub gaps: Vec<Vec<u8>>,
    /// Bytes after the last field. Office leaves up to three in a part.
    #[cfg_attr(feature = "serde", serde(default, with = "oshared_primitives::hex"))]
    pub trailing: Vec<u8>,
}

/// The size of offsets: 4 bytes, or 8 where 64-bit Outlook has stored its pointers.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Width {
    Narrow,
    Wide,
}

impl Width {
    /// The size of the parent's header, which every offset counts even where there is no parent.
    pub fn base(self) -> u8 {
        if self == Self::Wide { 16 } else { 8 }
    }

    fn header_size(self) -> usize {
        if self == Self::Wide { 64 } else { 36 }
    }
}

/// A size and an offset. In the wide form, `aligned` sizes are padded to 8 bytes.
#[binrw]
#[brw(import(width: Width, aligned: bool))]
#[derive(Clone, Copy, Default)]
struct Span {
    size: u32,
    #[brw(if(width == Width::Wide && aligned))]
    alignment: u32,
    offset: u32,
    #[brw(if(width == Width::Wide))]
    offset_high: u32,
}

#[binrw]
#[brw(import(width: Width))]
struct Header {
    #[brw(args(width, true))]
    signature: Span,
    #[brw(args(width, true))]
    cert_store: Span,
    #[brw(args(width, true))]
    project_name: Span,
    timestamp_flag: u32,
    #[brw(args(width, false))]
    timestamp_url: Span,
}

/// Cuts the variable fields out of the input, noting the bytes between them.
struct Fields<'a> {
    bytes: &'a [u8],
    base: u64,
    end: usize,
    gaps: Vec<Vec<u8>>,
}

impl<'a> Fields<'a> {
    fn start(&self, span: Span) -> u64 {
        u64::from(span.offset).checked_sub(self.base).unwrap_or(u64::MAX)
    }

    /// As much of the field as is there.
    fn take(&mut self, span: Span) -> &'a [u8] {
        let start = usize::try_from(self.start(span)).unwrap_or(usize::MAX);
        let tail = self.bytes.get(start..).unwrap_or_default();
        let field = tail.get(..span.size as usize).unwrap_or(tail);
        self.gaps.push(self.bytes.get(self.end..start).unwrap_or_default().to_vec());
        if start <= self.bytes.len() {
            self.end = self.end.max(start + field.len());
        }
        field
    }

    fn take_text(&mut self, span: Span) -> Utf16String {
        let text = Utf16String::from_le_bytes(self.take(span));
        self.end = self.bytes.len().min(self.end + TERMINATOR.len());
        text
    }
}

impl SignatureInfo {
    /// A signature with its store and nothing in the reserved fields.
    pub fn new(signature: SignedData, cert_store: CertStore) -> Self {
        Self {
            signature: Buffer::Parsed(signature),
            cert_store: Buffer::Parsed(cert_store),
            project_name: "".into(),
            timestamp_flag: 0,
            timestamp_url: "".into(),
            gaps: Vec::new(),
            trailing: Vec::new(),
        }
    }

    /// Reads the structure. A damaged buffer is kept, and [`problems`](Self::problems) says why.
    ///
    /// # Errors
    /// If the header is cut short or places the signature outside `bytes`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::read(bytes, Width::Narrow)
    }

    /// Writes the structure, computing its sizes and offsets.
    ///
    /// # Errors
    /// If a buffer cannot be written, or there are more than four gaps.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        self.write(Width::Narrow)
    }

    /// The signature.
    ///
    /// # Errors
    /// Why it could not be read, if it is damaged.
    pub fn signed_data(&self) -> Result<&SignedData> {
        self.signature.get(SignedData::from_bytes)
    }

    /// What could not be read.
    pub fn problems(&self) -> Vec<Error> {
        let store = self.cert_store.get(CertStore::from_bytes);
        [self.signed_data().err(), store.err()].into_iter().flatten().collect()
    }

    pub(crate) fn read(bytes: &[u8], width: Width) -> Result<Self> {
        let header: Header = binary::read(NAME, &mut Cursor::new(bytes), (width,))?;
        let mut fields =
            Fields { bytes, base: width.base().into(), end: width.header_size(), gaps: vec![] };
        if fields.start(header.signature) == u64::MAX {
            return Err(Error::malformed(NAME, "signatureOffset points before the structure").at(4));
        }
        binary::slice(NAME, bytes, fields.start(header.signature), header.signature.size.into())?;
        let signature = Buffer::read(fields.take(header.signature), SignedData::from_bytes);
        let cert_store = Buffer::read(fields.take(header.cert_store), CertStore::from_bytes);
        let project_name = fields.take_text(header.project_name);
        let timestamp_url = fields.take_text(header.timestamp_url);
        let Fields { end, mut gaps, .. } = fields;
        if gaps.iter().all(Vec::is_empty) {
            gaps.clear();
        }
        let trailing = bytes.get(end..).unwrap_or_default().to_vec();
        let timestamp_flag = header.timestamp_flag;
        Ok(Self {
            signature,
            cert_store,
            project_name,
            timestamp_flag,
            timestamp_url,
            gaps,
            trailing,
        })
    }

    pub(crate) fn write(&self, width: Width) -> Result<Vec<u8>> {
        if self.gaps.len() > 4 {
            return Err(Error::invalid_value(NAME, "there are more gaps than the four fields"));
        }
        let narrow =
            |n| binary::length::<u32>("an offset", n).map_err(|kind| Error::new(NAME, kind));
        let start = width.header_size() + usize::from(width.base());
        let (mut body, mut gaps) = (Vec::<u8>::new(), self.gaps.iter());
        let mut place = |field: Vec<u8>, terminator: &[u8]| -> Result<Span> {
            body.extend(gaps.next().into_iter().flatten());
            let (size, offset) = (narrow(field.len())?, narrow(start + body.len())?);
            body.extend(field.iter().chain(terminator));
            Ok(Span { size, offset, ..Span::default() })
        };
        let header = Header {
            signature: place(self.signature.write(SignedData::to_bytes)?, &[])?,
            cert_store: place(self.cert_store.write(CertStore::to_bytes)?, &[])?,
            project_name: place(self.project_name.to_le_bytes(), &TERMINATOR)?,
            timestamp_flag: self.timestamp_flag,
            timestamp_url: place(self.timestamp_url.to_le_bytes(), &TERMINATOR)?,
        };
        let mut out = Cursor::new(Vec::new());
        binrw::BinWrite::write_le_args(&header, &mut out, (width,))
            .map_err(|error| binary::convert(NAME, 0, &error))?;
        Ok([&out.into_inner()[..], &body, &self.trailing].concat())
    }
}
