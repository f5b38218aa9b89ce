use crate::asn1::{self, Cursor, SEQUENCE};
use oshared_primitives::Result;
use sha2::Digest;
use std::fmt;

/// A hash function that this crate computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DigestAlgorithm {
    /// MD5. Weak.
    Md5,
    /// SHA-1. Weak.
    Sha1,
    /// SHA-256.
    Sha256,
    /// SHA-384.
    Sha384,
    /// SHA-512.
    Sha512,
}

impl DigestAlgorithm {
    /// The algorithm that a dotted object identifier names.
    pub fn from_oid(oid: &str) -> Option<Self> {
        let all = [Self::Md5, Self::Sha1, Self::Sha256, Self::Sha384, Self::Sha512];
        all.into_iter().find(|algorithm| algorithm.oid() == oid)
    }

    /// The dotted object identifier.
    pub fn oid(self) -> &'static str {
        match self {
            Self::Md5 => "1.2.840.113549.2.5",
            Self::Sha1 => "1.3.14.3.2.26",
            Self::Sha256 => "2.16.840.1.101.3.4.2.1",
            Self::Sha384 => "2.16.840.1.101.3.4.2.2",
            Self::Sha512 => "2.16.840.1.101.3.4.2.3",
        }
    }

    /// `md5`, `sha1`, `sha256`, `sha384` or `sha512`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Md5 => "md5",
            Self::Sha1 => "sha1",
            Self::Sha256 => "sha256",
            Self::Sha384 => "sha384",
            Self::Sha512 => "sha512",
        }
    }

    /// Whether collisions can be made.
    pub fn is_weak(self) -> bool {
        matches!(self, Self::Md5 | Self::Sha1)
    }

    /// The hash of `bytes`.
    pub fn digest(self, bytes: &[u8]) -> Vec<u8> {
        match self {
            Self::Md5 => md5::Md5::digest(bytes).to_vec(),
            Self::Sha1 => sha1::Sha1::digest(bytes).to_vec(),
            Self::Sha256 => sha2::Sha256::digest(bytes).to_vec(),
            Self::Sha384 => sha2::Sha384::digest(bytes).to_vec(),
            Self::Sha512 => sha2::Sha512::digest(bytes).to_vec(),
        }
    }
}

impl fmt::Display for DigestAlgorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// `AlgorithmIdentifier` (MS-OSHARED 2.3.2.4.3.1).
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct AlgorithmIdentifier {
    /// `algorithm`, dotted.
    pub oid: String,
    /// `parameters`, as DER.
    #[cfg_attr(feature = "serde", serde(default, with = "crate::hex_serde::optional"))]
    pub parameters: Option<Vec<u8>>,
}

impl AlgorithmIdentifier {
    const NAME: &str = "AlgorithmIdentifier";

    /// An identifier with NULL parameters, as Office writes them all.
    pub fn new(oid: &str) -> Self {
        Self { oid: oid.into(), parameters: Some(asn1::NULL.to_vec()) }
    }

    /// The hash function named, if it is a known one.
    pub fn digest_algorithm(&self) -> Option<DigestAlgorithm> {
        DigestAlgorithm::from_oid(&self.oid)
    }

    pub(crate) fn read(from: &mut Cursor<'_>) -> Result<Self> {
        let mut fields = from.enter(SEQUENCE)?;
        Ok(Self { oid: fields.oid()?, parameters: fields.optional_last()? })
    }

    pub(crate) fn encode(&self) -> Result<Vec<u8>> {
        let parameters =
            asn1::optional_element(Self::NAME, "parameters", self.parameters.as_deref())?;
        Ok(asn1::encode(SEQUENCE, &[&asn1::encode_oid(Self::NAME, &self.oid)?, parameters]))
    }
}

impl From<DigestAlgorithm> for AlgorithmIdentifier {
    fn from(algorithm: DigestAlgorithm) -> Self {
        Self::new(algorithm.oid())
    }
}
