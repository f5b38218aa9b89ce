use crate::DigestAlgorithm;
use crate::asn1::{self, CONSTRUCTED_0, Cursor, INTEGER, OCTET_STRING, SEQUENCE};
use crate::name::{self, Name};
use der::Decode;
use der::asn1::ObjectIdentifier;
use oshared_primitives::{Error, FileTime, Result, limits};
use std::fmt;
use std::sync::Arc;
use x509_cert::certificate::{CertificateInner, Raw, TbsCertificateInner};
use x509_cert::ext::Extension;

const NAME: &str = "Certificate";
const SUBJECT_KEY_ID: ObjectIdentifier = ObjectIdentifier::new_unwrap("2.5.29.14");

/// An X.509 certificate. Cloning is cheap.
#[derive(Clone)]
pub struct Certificate(Arc<Parts>);

struct Parts {
    bytes: Vec<u8>,
    decoded: CertificateInner<Raw>,
    serial: Vec<u8>,
    issuer_der: Vec<u8>,
    issuer: Name,
    subject: Name,
}

impl Certificate {
    /// Reads one DER certificate.
    ///
    /// # Errors
    /// If `bytes` is anything else, or is past the limit on size.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        limits::CERTIFICATE_SIZE.check(NAME, bytes.len())?;
        let decoded = CertificateInner::<Raw>::from_der(bytes)
            .map_err(|cause| Error::malformed(NAME, cause.to_string()))?;
        // A signer is named by these fields as stored, which decoding may reorder or pad.
        let mut fields = Cursor::sequence(NAME, bytes)?.enter(SEQUENCE)?;
        fields.enter_optional(CONSTRUCTED_0)?;
        let serial = fields.value(INTEGER)?.to_vec();
        let mut next = || fields.element(SEQUENCE).map(|element| element.encoded);
        let (_algorithm, issuer, _validity, subject) = (next()?, next()?, next()?, next()?);
        Ok(Self(Arc::new(Parts {
            bytes: bytes.to_vec(),
            decoded,
            serial,
            issuer_der: issuer.to_vec(),
            issuer: Name::from_bytes(issuer)?,
            subject: Name::from_bytes(subject)?,
        })))
    }

    /// The DER encoding, as it was read.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0.bytes
    }

    /// The subject's most specific common name.
    pub fn common_name(&self) -> Option<&str> {
        self.0.subject.values(name::COMMON_NAME).last()
    }

    /// The subject for display, most specific part first: `CN=Build, O=Example, C=GB`.
    pub fn subject(&self) -> String {
        self.0.subject.to_string()
    }

    /// The issuer for display, in the form of [`subject`](Self::subject).
    pub fn issuer(&self) -> String {
        self.0.issuer.to_string()
    }

    /// The serial number's bytes as stored, big-endian.
    pub fn serial(&self) -> &[u8] {
        &self.0.serial
    }

    /// The SHA-1 hash of the certificate, by which Windows lists it.
    pub fn sha1_thumbprint(&self) -> Vec<u8> {
        DigestAlgorithm::Sha1.digest(self.as_bytes())
    }

    /// The SHA-256 hash of the certificate.
    pub fn sha256_thumbprint(&self) -> Vec<u8> {
        DigestAlgorithm::Sha256.digest(self.as_bytes())
    }

    /// The first instant of validity.
    pub fn not_before(&self) -> FileTime {
        asn1::file_time(self.fields().validity().not_before.to_date_time())
    }

    /// The last instant of validity.
    pub fn not_after(&self) -> FileTime {
        asn1::file_time(self.fields().validity().not_after.to_date_time())
    }

    pub(crate) fn fields(&self) -> &TbsCertificateInner<Raw> {
        self.0.decoded.tbs_certificate()
    }

    pub(crate) fn issuer_der(&self) -> &[u8] {
        &self.0.issuer_der
    }

    #[cfg(feature = "verify")]
    pub(crate) fn issuer_name(&self) -> &Name {
        &self.0.issuer
    }

    #[cfg(feature = "verify")]
    pub(crate) fn subject_name(&self) -> &Name {
        &self.0.subject
    }

    #[cfg(feature = "verify")]
    pub(crate) fn is_self_issued(&self) -> bool {
        self.0.subject.matches(&self.0.issuer)
    }

    pub(crate) fn key_algorithm(&self) -> String {
        self.fields().subject_public_key_info().algorithm.oid.to_string()
    }

    pub(crate) fn extensions(&self) -> &[Extension] {
        self.fields().extensions().map_or(&[], Vec::as_slice)
    }

    pub(crate) fn extension(&self, oid: ObjectIdentifier) -> Option<&[u8]> {
        let found = self.extensions().iter().find(|extension| extension.extn_id == oid);
        found.map(|extension| extension.extn_value.as_bytes())
    }

    pub(crate) fn key_id(&self) -> Option<&[u8]> {
        Cursor::new(NAME, self.extension(SUBJECT_KEY_ID)?).value(OCTET_STRING).ok()
    }
}

impl PartialEq for Certificate {
    fn eq(&self, other: &Self) -> bool {
        self.as_bytes() == other.as_bytes()
    }
}

impl Eq for Certificate {}

impl fmt::Debug for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple(NAME).field(&self.subject()).finish()
    }
}
