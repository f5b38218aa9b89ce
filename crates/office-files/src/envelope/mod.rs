//! The e-mail envelope of binary Word, Excel and PowerPoint files.

pub use oshared_envelope;

use crate::compound::Compound;
use crate::file::Container;
use crate::host::powerpoint;
use crate::host::presentation::Presentation;
use crate::host::word::Fib;
use crate::{CodePage, Finding, Found, Kind, OfficeFile, Result};
use oshared_envelope::Envelope;

const UNREADABLE: &str = "envelope.unreadable";
const DAMAGED: &str = "envelope.damaged";
/// The pair `fcMsoEnvelope` of the FIB.
const WORD_ENVELOPE: usize = 97;
const EXCEL_STREAM: &str = "/MailEnvelope";
/// `EnvelopeData9Atom` (MS-PPT 2.11.4).
const POWERPOINT_ENVELOPE: u16 = 0x1785;

impl Kind {
    /// An `MsoEnvelopeCLSID`.
    pub const ENVELOPE: Self = Self("envelope");
}

/// The envelope of one file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LocatedEnvelope {
    /// The stream that holds it; empty for a bare structure.
    pub place: String,
    /// Every field.
    pub value: Envelope,
    /// The stored bytes.
    pub bytes: Vec<u8>,
    /// The page in which to read its 8-bit text.
    pub code_page: CodePage,
}

impl LocatedEnvelope {
    /// Every breach of the specification.
    pub fn check(&self) -> Vec<Finding> {
        self.value.check().into_iter().map(|finding| finding.within("envelope")).collect()
    }
}

impl OfficeFile {
    /// The envelope, if the document was prepared as an e-mail message.
    pub fn envelope(&mut self) -> Found<LocatedEnvelope> {
        let (mut found, is_encrypted) = (Found::default(), self.is_encrypted());
        let stored = match &mut self.container {
            Container::Compound(_) if is_encrypted => None,
            Container::Compound(file) => {
                found.attempt(UNREADABLE, "envelope", locate(file)).flatten()
            }
            _ => self.bare_bytes(Kind::ENVELOPE).map(|bytes| ("", bytes.to_vec())),
        };
        let Some((stream, bytes)) = stored.filter(|(_, bytes)| !bytes.is_empty()) else {
            return found;
        };
        let Some(value) = found.attempt(UNREADABLE, "envelope", Envelope::from_bytes(&bytes))
        else {
            return found;
        };
        value.problems().into_iter().for_each(|error| found.fail(DAMAGED, "envelope", error));
        let code_page = self.fallback_code_page.unwrap_or(CodePage::WINDOWS_1252);
        found.items.push(LocatedEnvelope { place: stream.into(), value, bytes, code_page });
        found
    }

    /// The breaches of the specification in the envelope.
    pub fn check_envelope(&mut self) -> Found<Finding> {
        self.envelope().without(DAMAGED).checked(LocatedEnvelope::check)
    }
}

fn locate(file: &mut Compound) -> Result<Option<(&'static str, Vec<u8>)>> {
    if file.has_stream(EXCEL_STREAM) {
        return Ok(Some((EXCEL_STREAM, file.read(EXCEL_STREAM)?)));
    }
    if let Some(fib) = Fib::read(file)? {
        return Ok(fib.table(file, WORD_ENVELOPE)?.map(|bytes| (fib.table_stream, bytes)));
    }
    let Some(presentation) = Presentation::read(file)? else { return Ok(None) };
    let record = presentation.extension_records("___PPT9", POWERPOINT_ENVELOPE).next();
    Ok(record.map(|record| (powerpoint::MAIN_STREAM, record.data.to_vec())))
}
