#![doc = include_str!("../README.md")]

mod algorithm;
mod asn1;
mod attribute;
mod blob;
mod certificate;
mod check;
mod content;
#[cfg(feature = "serde")]
mod hex_serde;
mod info;
mod kind;
mod name;
mod oid;
#[cfg(feature = "sign")]
mod sign;
mod signed_data;
mod signer_info;
mod store;
mod timestamp;
#[cfg(feature = "verify")]
mod verify;

pub use algorithm::{AlgorithmIdentifier, DigestAlgorithm};
pub use attribute::{Attribute, OpusInfo, StatementType};
pub use blob::{OutlookSignature, SignatureBlob, WordSignatureBlob};
pub use certificate::Certificate;
pub use content::{FormatDescriptor, IndirectData, SignatureData};
pub use info::{Buffer, SignatureInfo};
pub use kind::{ContentStatus, SignatureKind};
pub use oshared_primitives::{Error, ErrorKind, FileTime, Finding, Result, Severity, Utf16String};
#[cfg(feature = "sign")]
pub use sign::{PrivateKey, Signer};
pub use signed_data::{Content, SignedData};
pub use signer_info::{SignerId, SignerInfo};
pub use store::{
    CertStore, CertificateEntry, CertificateGroup, DocCertStore, EndMarker, PropertyEntry,
};
pub use timestamp::{Timestamp, TimestampForm};
#[cfg(feature = "verify")]
pub use verify::{
    Answer, RevocationList, RevocationStatus, SignatureStatus, TimestampStatus, TrustStatus,
    Verdict, Verifier, Weakness,
};
