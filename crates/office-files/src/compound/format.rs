//! What a compound file holds, told by the entries under its root.

use super::Compound;
use crate::host::{excel, powerpoint, word};
use crate::{Format, Guid};

const INSTALLER_CLSID: Guid = Guid::from_u128(0x000C1084_0000_0000_C000_000000000046);

const MARKERS: [(&str, Format); 12] = [
    // An encrypted package can carry a stand-in document for old programs to show.
    ("/EncryptedPackage", Format::EncryptedPackage),
    (word::MAIN_STREAM, Format::Doc),
    (excel::MAIN_STREAM, Format::Xls),
    (excel::OLD_MAIN_STREAM, Format::Xls),
    (powerpoint::MAIN_STREAM, Format::Ppt),
    ("/VisioDocument", Format::Vsd),
    ("/Quill", Format::Pub),
    ("/Props9", Format::Mpp),
    ("/Props12", Format::Mpp),
    ("/Props14", Format::Mpp),
    ("/__properties_version1.0", Format::Msg),
    ("/OutlookVbaData", Format::Otm),
];

impl Compound {
    fn lists(&self, path: &str) -> bool {
        self.entries.iter().any(|entry| entry.path.eq_ignore_ascii_case(path))
    }

    pub(crate) fn format(&self) -> Format {
        match MARKERS.iter().find(|(path, _)| self.lists(path)) {
            Some(&(_, format)) => format,
            None if self.root_clsid() == INSTALLER_CLSID => Format::Msi,
            None => Format::Compound,
        }
    }

    /// Whether a password or rights management hides the content.
    pub(crate) fn is_encrypted(&mut self, format: Format) -> bool {
        self.lists("/\tDRMContent")
            || match format {
                Format::EncryptedPackage => true,
                Format::Doc => word::is_encrypted(self),
                Format::Xls => excel::is_encrypted(self),
                Format::Ppt => self.lists("/EncryptedSummary") || powerpoint::is_encrypted(self),
                _ => false,
            }
    }

    /// Whether the document as a whole is signed. In an Outlook macro project, only the macros are.
    pub(crate) fn is_signed(&self) -> bool {
        ["/_signatures", "/_xmlsignatures", "/\u{5}DigitalSignature"]
            .iter()
            .any(|path| self.lists(path))
    }
}
