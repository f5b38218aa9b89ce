use crate::{Finding, Result, StructureError};
use oshared_vbasig::{
    ContentStatus, OutlookSignature, SignatureBlob, SignatureInfo, SignatureKind, WordSignatureBlob,
};
use ovba_project::SignedContent;

pub(super) const UNREADABLE: &str = "vbasig.unreadable";

/// One signature of a file's VBA project.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LocatedSignature {
    /// Its generation, told by where it is kept.
    pub kind: SignatureKind,
    /// The part, property, variable or stream that holds it.
    pub place: String,
    /// The signature, or why it could not be read.
    pub value: Result<SignatureInfo, StructureError>,
    /// Whether the project still has the digest that is stored. It says nothing of who stored it.
    pub content: ContentStatus,
    wrapper: Wrapper,
    stored: Vec<u8>,
}

/// What a host puts around a signature.
#[derive(Clone, Copy, Debug)]
pub(super) enum Wrapper {
    None,
    Property,
    Word,
    Outlook,
}

impl LocatedSignature {
    pub(super) fn read(
        kind: SignatureKind,
        place: String,
        wrapper: Wrapper,
        stored: Vec<u8>,
    ) -> Self {
        let info = match wrapper {
            Wrapper::None => SignatureInfo::from_bytes(&stored),
            Wrapper::Property => SignatureBlob::from_bytes(&stored).map(|blob| blob.info),
            Wrapper::Word => WordSignatureBlob::from_bytes(&stored).map(|blob| blob.info),
            Wrapper::Outlook => OutlookSignature::from_bytes(&stored).map(|stream| stream.info),
        };
        Self { kind, place, value: info, content: ContentStatus::Unknown, wrapper, stored }
    }

    pub(super) fn problems(&self) -> Vec<StructureError> {
        self.value.as_ref().map_or_else(|error| vec![error.clone()], SignatureInfo::problems)
    }

    pub(super) fn compare(&mut self, content: &SignedContent) {
        let data = self.value.as_ref().ok().and_then(|info| info.signed_data().ok());
        if let Some((data, bytes)) = data.zip(super::signed_bytes(content, self.kind)) {
            self.content = data.content_status(self.kind, bytes);
        }
    }

    /// The signature as a bare [`Kind::VBA_SIGNATURE`](crate::Kind::VBA_SIGNATURE). An OOXML part
    /// is given as it is stored.
    ///
    /// # Errors
    /// The wrapper of a binary host could not be read.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        match self.wrapper {
            Wrapper::None => Ok(self.stored.clone()),
            _ => Ok(self.value.as_ref().map_err(Clone::clone)?.to_bytes()?),
        }
    }

    /// Breaches of MS-OSHARED 2.3.2, and a digest that no longer fits.
    pub fn check(&self) -> Vec<Finding> {
        let mut findings = match self.wrapper {
            Wrapper::Property => {
                SignatureBlob::from_bytes(&self.stored).map(|blob| blob.check()).unwrap_or_default()
            }
            _ => self.value.as_ref().map(SignatureInfo::check).unwrap_or_default(),
        };
        if self.content == ContentStatus::Modified {
            let message =
                format!("the project has changed since its {} signature was made", self.kind);
            findings.push(Finding::warning(
                "ovba.changed-after-signing",
                "MS-OVBA 2.4.2",
                "",
                message,
            ));
        }
        findings.into_iter().map(|finding| finding.within(&self.place)).collect()
    }
}
