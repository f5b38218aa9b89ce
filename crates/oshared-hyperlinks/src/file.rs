use crate::string::ascii;
use binrw::binrw;
use office_codepage::{AnsiString, CodePage};
use oshared_primitives::binary::{bytes, length};
use oshared_primitives::{ErrorKind, Utf16String};

/// `usKeyValue` in front of a UTF-16 path.
const UNICODE_KEY: u16 = 3;
/// `endServer` of a path that names no server.
const NO_SERVER: u16 = 0xFFFF;

/// `FileMoniker` (MS-OSHARED 2.3.7.8).
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct FileMoniker {
    /// `cAnti`: how many `..\` come before the path. They are not part of the stored path.
    pub parent_steps: u16,
    #[bw(try_calc = length("ansiLength", ansi_path.as_bytes().len() + usize::from(!unterminated)))]
    ansi_length: u32,
    #[br(temp, parse_with = bytes, args(ansi_length.into()))]
    #[bw(calc = ansi_path.as_bytes().iter().copied().chain((!unterminated).then_some(0)).collect())]
    ansi: Vec<u8>,
    /// `ansiPath`, without its terminator. Beside a Unicode path it may be an 8.3 name.
    #[br(calc = ansi.strip_suffix(&[0]).unwrap_or(&ansi).to_vec().into())]
    #[bw(ignore)]
    pub ansi_path: AnsiString,
    /// Whether the terminator of `ansiPath` is missing.
    #[br(calc = ansi.last() != Some(&0))]
    #[bw(ignore)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "crate::is_default"))]
    pub unterminated: bool,
    #[bw(calc = end_server.unwrap_or_else(|| server_length(ansi_path, unicode_path.as_ref())))]
    stored_end_server: u16,
    /// `versionNumber`: should be [`Self::VERSION`].
    pub version: u16,
    /// `reserved1` and `reserved2`
    #[cfg_attr(
        feature = "serde",
        serde(
            default,
            with = "oshared_primitives::hex",
            skip_serializing_if = "crate::is_default"
        )
    )]
    pub reserved: [u8; 20],
    #[bw(try_calc = self.extension().and_then(|block| length("cbUnicodePathSize", block.len())))]
    extension_size: u32,
    #[br(temp, parse_with = bytes, args(extension_size.into()))]
    #[bw(try_calc = self.extension())]
    extension: Vec<u8>,
    /// `unicodePath`. It wins over `ansi_path`.
    #[br(calc = unicode_path_in(&extension))]
    #[bw(ignore)]
    pub unicode_path: Option<Utf16String>,
    /// What `cbUnicodePathSize` covers, if that is not a Unicode path. Office for Mac stores the
    /// key 4 and colon-separated paths here.
    #[br(calc = if unicode_path.is_some() { Vec::new() } else { extension })]
    #[bw(ignore)]
    #[cfg_attr(
        feature = "serde",
        serde(default, with = "oshared_primitives::hex", skip_serializing_if = "Vec::is_empty")
    )]
    pub other_extension: Vec<u8>,
    /// `endServer`, only if it disagrees with the path. With `None` it is computed.
    #[br(calc = Some(stored_end_server).filter(|&end| end != server_length(&ansi_path, unicode_path.as_ref())))]
    #[bw(ignore)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub end_server: Option<u16>,
}

impl FileMoniker {
    /// The one valid `versionNumber`.
    pub const VERSION: u16 = 0xDEAD;

    /// A moniker for a Windows path. Leading `..\` steps are counted. A path that is not ASCII is
    /// stored in Unicode too, so that it reads the same in every code page.
    pub fn new(mut path: &str) -> Self {
        let mut parent_steps = 0;
        while let Some(rest) = path.strip_prefix("..\\").filter(|_| parent_steps < u16::MAX) {
            (path, parent_steps) = (rest, parent_steps + 1);
        }
        Self {
            parent_steps,
            ansi_path: ascii(path),
            unterminated: false,
            version: Self::VERSION,
            reserved: [0; 20],
            unicode_path: (!path.is_ascii()).then(|| path.into()),
            other_extension: Vec::new(),
            end_server: None,
        }
    }

    /// The path without its parent steps.
    pub(crate) fn path(&self, code_page: CodePage) -> String {
        match &self.unicode_path {
            Some(path) if !path.is_empty() => path.text(),
            _ => self.ansi_path.text(code_page),
        }
    }

    /// The bytes that `cbUnicodePathSize` covers.
    fn extension(&self) -> Result<Vec<u8>, ErrorKind> {
        let Some(path) = &self.unicode_path else { return Ok(self.other_extension.clone()) };
        if !self.other_extension.is_empty() {
            let cause = "a file moniker holds unicode_path or other_extension, not both";
            return Err(ErrorKind::InvalidValue(cause.into()));
        }
        let size: u32 = length("cbUnicodePathBytes", 2 * path.len())?;
        Ok([&size.to_le_bytes()[..], &UNICODE_KEY.to_le_bytes(), &path.to_le_bytes()].concat())
    }
}

fn unicode_path_in(extension: &[u8]) -> Option<Utf16String> {
    let (size, rest) = extension.split_first_chunk()?;
    let path = rest.strip_prefix(&UNICODE_KEY.to_le_bytes())?;
    let fits = u64::from(u32::from_le_bytes(*size)) == path.len() as u64 && path.len() % 2 == 0;
    fits.then(|| Utf16String::from_le_bytes(path))
}

/// The length of `\\server` at the start of a UNC path.
fn server_length(ansi: &AnsiString, unicode: Option<&Utf16String>) -> u16 {
    fn measure<T: PartialEq + From<u8>>(path: &[T]) -> Option<u16> {
        let rest = path.strip_prefix(&[T::from(b'\\'), T::from(b'\\')])?;
        u16::try_from(2 + rest.iter().take_while(|&unit| *unit != T::from(b'\\')).count()).ok()
    }
    let length = unicode.map_or_else(|| measure(ansi.as_bytes()), |path| measure(path.units()));
    length.unwrap_or(NO_SERVER)
}
