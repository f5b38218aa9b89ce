//! The wrappers in which binary hosts keep a signature.

use crate::SignatureInfo;
use crate::info::Width;
use binrw::binrw;
use oshared_primitives::binary::{self, bytes, length, rest};
use oshared_primitives::{Error, Finding, Result};

/// `DigSigBlob` as stored, with `signatureInfo` and `padding` as one run of bytes.
#[binrw]
struct Frame {
    #[bw(try_calc = length("cb", info.len()))]
    size: u32,
    #[br(assert(pointer == 8, "serializedPointer is {}, not 8", pointer))]
    #[bw(calc = 8)]
    pointer: u32,
    #[br(parse_with = bytes, args(size.into()))]
    info: Vec<u8>,
}

/// A [`Frame`] from 64-bit Outlook.
#[binrw]
struct WideFrame {
    #[bw(calc = info.len() as u64)]
    size: u64,
    #[brw(magic = 16u64)]
    #[br(parse_with = bytes, args(size))]
    info: Vec<u8>,
}

#[binrw]
struct WordFrame {
    /// `cch`
    #[br(temp)]
    #[bw(try_calc = length("cch", (8 + frame.info.len()).div_ceil(2)))]
    _half_size: u16,
    frame: Frame,
    #[br(parse_with = rest)]
    padding: Vec<u8>,
}

/// `DigSigBlob` (MS-OSHARED 2.3.2.2): the signature property of .xls and .ppt files.
///
/// `padding` is the [`trailing`](SignatureInfo::trailing) bytes of `info`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct SignatureBlob {
    /// `signatureInfo`
    pub info: SignatureInfo,
}

impl SignatureBlob {
    const NAME: &str = "DigSigBlob";

    /// Wraps `info`, padding it to a multiple of 4 bytes.
    ///
    /// # Errors
    /// If `info` cannot be written.
    pub fn new(mut info: SignatureInfo) -> Result<Self> {
        let size = info.to_bytes()?.len();
        info.trailing.resize(info.trailing.len() + size.next_multiple_of(4) - size, 0);
        Ok(Self { info })
    }

    /// Reads a blob, ignoring what follows the `cb` bytes that it claims.
    ///
    /// # Errors
    /// If it is cut short, or its header or that of `signatureInfo` is wrong.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let frame: Frame = binary::from_bytes(Self::NAME, bytes)?;
        Ok(Self { info: read_info(&frame.info, Width::Narrow, 0)? })
    }

    /// Writes the blob.
    ///
    /// # Errors
    /// If `info` cannot be written.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        binary::to_bytes(Self::NAME, &Frame { info: self.info.to_bytes()? })
    }

    /// Lists breaches of the specification.
    pub fn check(&self) -> Vec<Finding> {
        let mut findings = self.info.check();
        if let Some(size) = self.info.to_bytes().ok().map(|info| info.len()).filter(|n| n % 4 != 0)
        {
            let message = format!("cb is {size}, not a multiple of 4");
            findings.push(Finding::warning(
                "vbasig.blob-padding",
                "MS-OSHARED 2.3.2.2",
                "cb",
                message,
            ));
        }
        findings
    }
}

/// `WordSigBlob` (MS-OSHARED 2.3.2.3): the value of a .doc file's signature variable.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct WordSignatureBlob {
    /// `signatureInfo`
    pub info: SignatureInfo,
    /// `padding`. Written only after a `signatureInfo` of odd size.
    pub padding: u8,
}

impl WordSignatureBlob {
    const NAME: &str = "WordSigBlob";

    /// Wraps `info`.
    pub fn new(info: SignatureInfo) -> Self {
        Self { info, padding: 0 }
    }

    /// Reads a blob from its `cch` on, ignoring what follows it.
    ///
    /// # Errors
    /// If it is cut short, or its header or that of `signatureInfo` is wrong.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let WordFrame { frame, padding } = binary::from_bytes(Self::NAME, bytes)?;
        let padding = padding.first().filter(|_| frame.info.len() % 2 == 1).copied().unwrap_or(0);
        Ok(Self { info: read_info(&frame.info, Width::Narrow, 2)?, padding })
    }

    /// Writes the blob.
    ///
    /// # Errors
    /// If `info` cannot be written, or is too long for `cch`.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let info = self.info.to_bytes()?;
        let padding = vec![self.padding; info.len() % 2];
        binary::to_bytes(Self::NAME, &WordFrame { frame: Frame { info }, padding })
    }

    /// Lists breaches of the specification.
    pub fn check(&self) -> Vec<Finding> {
        self.info.check()
    }
}

/// The `DigitalSignature` stream of Outlook's VbaProject.OTM, which no specification describes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct OutlookSignature {
    /// The first four bytes, of unknown meaning.
    pub prefix: u32,
    /// Whether offsets take 8 bytes, as 64-bit Outlook writes them.
    pub wide: bool,
    /// The signature, of the legacy generation.
    pub info: SignatureInfo,
}

impl OutlookSignature {
    const NAME: &str = "DigitalSignature";

    /// Wraps `info` in the 32-bit form.
    pub fn new(info: SignatureInfo) -> Self {
        Self { prefix: 0, wide: false, info }
    }

    /// Reads the stream in either width, ignoring what follows the signature.
    ///
    /// # Errors
    /// If it is cut short, or a header is wrong.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        // The third number is `serializedPointer`, or the upper half of a wide `cb`.
        let [prefix, _, third]: [u32; 3] = binary::from_bytes(Self::NAME, bytes)?;
        let wide = third == 0;
        let info = if wide {
            let (_, frame): (u32, WideFrame) = binary::from_bytes(Self::NAME, bytes)?;
            read_info(&frame.info, Width::Wide, 4)?
        } else {
            let (_, frame): (u32, Frame) = binary::from_bytes(Self::NAME, bytes)?;
            read_info(&frame.info, Width::Narrow, 4)?
        };
        Ok(Self { prefix, wide, info })
    }

    /// Writes the stream.
    ///
    /// # Errors
    /// If `info` cannot be written.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        if self.wide {
            let info = self.info.write(Width::Wide)?;
            binary::to_bytes(Self::NAME, &(self.prefix, WideFrame { info }))
        } else {
            binary::to_bytes(Self::NAME, &(self.prefix, Frame { info: self.info.to_bytes()? }))
        }
    }

    /// Lists breaches of the specification.
    pub fn check(&self) -> Vec<Finding> {
        self.info.check()
    }
}

/// Reads the content of a frame that starts at `frame_start`, from which an error's offset counts.
fn read_info(bytes: &[u8], width: Width, frame_start: u64) -> Result<SignatureInfo> {
    SignatureInfo::read(bytes, width).map_err(|error: Error| {
        let offset =
            error.offset.unwrap_or(0).saturating_add(frame_start + u64::from(width.base()));
        error.at(offset)
    })
}
