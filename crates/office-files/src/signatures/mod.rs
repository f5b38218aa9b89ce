//! A file's VBA project and its signatures.
//!
//! ```no_run
//! let mut file = office_files::OfficeFile::open("Tools.xlsm")?;
//! match file.macros()? {
//!     None => println!("no macros"),
//!     Some(macros) => {
//!         for signature in &macros.signatures {
//!             println!("{}: {}", signature.kind, signature.content);
//!         }
//!     }
//! }
//! # Ok::<(), office_files::Error>(())
//! ```
//!
//! Only the file's own project is read. [`OfficeFile::other_macros`] and [`has_signs_of_macros`]
//! tell of macros elsewhere.

mod hosts;
mod other;
mod project;
mod signature;

pub use oshared_vbasig;
pub use other::{OtherMacros, has_signs_of_macros};
pub use ovba_project;
pub use signature::LocatedSignature;

use crate::host::vba::{self, Site};
use crate::{Error, Finding, Found, Kind, OfficeFile, Problem, Result};
use oshared_vbasig::{CertStore, SignatureInfo, SignatureKind};
use ovba_project::{Directory, Project, SignedContent};

const UNREADABLE: &str = "ovba.unreadable";
const OLD_FORMAT: &str = "ovba.old-format";
const AMBIGUOUS: &str = "ovba.ambiguous";

impl Kind {
    /// `vba-signature`: a `DigSigInfoSerialized`, as an OOXML part holds it.
    pub const VBA_SIGNATURE: Self = Self("vba-signature");
    /// `cert-store`: a `VBASigSerializedCertStore`.
    pub const CERT_STORE: Self = Self("cert-store");
}

/// A file's VBA project in outline, with its signatures.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LocatedMacros {
    /// The storage, part or stream that holds the project.
    pub place: String,
    /// The project's name, references and modules; `None` if they could not be read.
    pub directory: Option<Directory>,
    /// The signatures, oldest generation first, damaged ones included.
    pub signatures: Vec<LocatedSignature>,
    /// What could not be read. After an error, a signature may have been missed.
    pub problems: Vec<Problem>,
    content: Option<SignedContent>,
}

impl LocatedMacros {
    /// What a signature of this `kind` covers. `None` if the project is unsigned, since it is then
    /// not read in full, or if it or its container could not be read beyond doubt.
    pub fn signed_bytes(&self, kind: SignatureKind) -> Option<&[u8]> {
        signed_bytes(self.content.as_ref()?, kind)
    }
}

/// `None` for a generation that is not known here.
pub(crate) fn signed_bytes(content: &SignedContent, kind: SignatureKind) -> Option<&[u8]> {
    match kind {
        SignatureKind::Legacy => Some(content.legacy()),
        SignatureKind::Agile => Some(content.agile()),
        SignatureKind::V3 => Some(content.v3()),
        _ => None,
    }
}

impl OfficeFile {
    /// The outline of the VBA project and its signatures, or `None` if the file has no macros.
    /// Source code is read only if there is a signature to hold it against.
    ///
    /// # Errors
    /// Damage or encryption hides whether there are macros. A project that is there but cannot be
    /// read is no error: see [`LocatedMacros::problems`].
    pub fn macros(&mut self) -> Result<Option<LocatedMacros>> {
        let Some(site) = vba::find(self)? else { return Ok(None) };
        let (place, mut found) = (site.place.clone(), hosts::signatures(self, &site.place));
        let (directory, content) = self.read_outline(site, &mut found).unwrap_or_default();
        let directory = match self.fallback_code_page {
            Some(page) => directory.map(|directory| directory.with_fallback_code_page(page)),
            None => directory,
        };
        if let Some(content) = &content {
            found.items.iter_mut().for_each(|signature| signature.compare(content));
        }
        Ok(Some(LocatedMacros {
            place,
            directory,
            signatures: found.items,
            problems: found.problems,
            content,
        }))
    }

    fn read_outline(
        &mut self,
        site: Site,
        found: &mut Found<LocatedSignature>,
    ) -> Option<(Option<Directory>, Option<SignedContent>)> {
        let place = site.place.clone();
        let (mut storage, is_sure) = self.open_project(site, found)?;
        let directory = found.attempt(UNREADABLE, &place, project::directory(&mut storage))?;
        let problems = directory.problems();
        let is_wanted = is_sure && problems.is_empty() && !found.items.is_empty();
        problems.into_iter().for_each(|problem| found.fail(UNREADABLE, &place, problem));
        let content =
            is_wanted.then(|| Ok::<_, Error>(project::whole(&mut storage)?.signed_content()?));
        Some((
            Some(directory),
            content.and_then(|content| found.attempt(UNREADABLE, &place, content)),
        ))
    }

    /// The project's storage, and whether it is beyond doubt the one that Office would load.
    fn open_project<T>(
        &mut self,
        mut site: Site,
        found: &mut Found<T>,
    ) -> Option<(vba::ProjectStorage<'_>, bool)> {
        let (place, doubt) = (site.place.clone(), site.doubt.take());
        if place == vba::OLD_EXCEL_ROOT {
            let message = "macros in the format of Excel 5 and 95 are not read";
            found.problems.push(Problem::warning(OLD_FORMAT, message));
            return None;
        }
        let mut storage = found.attempt(UNREADABLE, &place, site.open(self))?;
        let doubt = doubt.or_else(|| vba::damage(storage.file()));
        found.problems.extend(
            doubt.iter().map(|doubt| Problem::error(AMBIGUOUS, format!("{place}: {doubt}"))),
        );
        Some((storage, doubt.is_none()))
    }

    /// The whole VBA project, with its source and forms, or `None` if the file has no macros.
    ///
    /// # Errors
    /// A stream of it cannot be read, or damage, encryption or a second project leaves doubt
    /// about which code Office would load.
    pub fn vba_project(&mut self) -> Result<Option<Project>> {
        let Some(mut site) = vba::find(self)? else { return Ok(None) };
        let doubt = site.doubt.take();
        let mut storage = site.open(self)?;
        match doubt.or_else(|| vba::damage(storage.file())) {
            Some(doubt) => Err(Error::unreadable(storage.place, doubt)),
            None => project::whole(&mut storage).map(Some),
        }
    }

    /// Breaches of the specifications in the VBA project, signed or not, and in its signatures.
    pub fn check_signatures(&mut self) -> Found<Finding> {
        let mut found = self.bare_vba_signature().checked(SignatureInfo::check);
        found.append(self.bare_cert_store().checked(CertStore::check));
        match self.check_macros() {
            Ok(of_macros) => found.append(of_macros),
            // That is among the file's own problems.
            Err(Error::Encrypted) => {}
            Err(error) => found.problems.push(Problem::from(&error)),
        }
        found
    }

    fn check_macros(&mut self) -> Result<Found<Finding>> {
        let Some(site) = vba::find(self)? else { return Ok(Found::default()) };
        let place = site.place.clone();
        let Found { items: mut signatures, problems } = hosts::signatures(self, &place);
        let mut found = Found { items: Vec::new(), problems };
        let project = self
            .open_project(site, &mut found)
            .map(|(mut storage, _)| project::whole(&mut storage));
        if let Some(project) =
            project.and_then(|project| found.attempt(UNREADABLE, &place, project))
        {
            found.items.extend(project.check().into_iter().map(|finding| finding.within(&place)));
            // What keeps a project from having signed content is among the findings above.
            if let Some(Ok(content)) = (!signatures.is_empty()).then(|| project.signed_content()) {
                signatures.iter_mut().for_each(|signature| signature.compare(&content));
            }
        }
        found.items.extend(signatures.iter().flat_map(LocatedSignature::check));
        Ok(found)
    }

    /// The signature, if the file was opened as [`Kind::VBA_SIGNATURE`].
    #[doc(hidden)] // for oprobe; with the bytes in hand, `from_bytes` is the way
    pub fn bare_vba_signature(&self) -> Found<SignatureInfo> {
        let mut found = self.read_bare(Kind::VBA_SIGNATURE, SignatureInfo::from_bytes);
        for problem in found.items.first().map(SignatureInfo::problems).unwrap_or_default() {
            found.fail(signature::UNREADABLE, Kind::VBA_SIGNATURE, problem);
        }
        found
    }

    /// The store, if the file was opened as [`Kind::CERT_STORE`].
    #[doc(hidden)] // for oprobe; with the bytes in hand, `from_bytes` is the way
    pub fn bare_cert_store(&self) -> Found<CertStore> {
        self.read_bare(Kind::CERT_STORE, CertStore::from_bytes)
    }

    fn read_bare<T>(&self, kind: Kind, read: fn(&[u8]) -> oshared_vbasig::Result<T>) -> Found<T> {
        let mut found = Found::default();
        let value = self
            .bare_bytes(kind)
            .and_then(|bytes| found.attempt(signature::UNREADABLE, kind, read(bytes)));
        found.items.extend(value);
        found
    }
}
