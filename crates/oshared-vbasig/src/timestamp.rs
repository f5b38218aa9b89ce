//! Both forms of timestamp (MS-OSHARED 2.3.2.4.5; RFC 3161).

use crate::asn1::{Cursor, INTEGER, OCTET_STRING, OID, SEQUENCE};
use crate::{AlgorithmIdentifier, Certificate, SignedData, SignerInfo, oid};
use oshared_primitives::{Error, FileTime, Result};

/// How a [`Timestamp`] is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TimestampForm {
    /// A PKCS #9 countersignature.
    Countersignature,
    /// An RFC 3161 token.
    Rfc3161,
}

impl TimestampForm {
    /// `countersignature` or `rfc3161`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Countersignature => "countersignature",
            Self::Rfc3161 => "rfc3161",
        }
    }
}

/// What a signature's timestamp claims. Only verification shows whether it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timestamp {
    /// How it is stored.
    pub form: TimestampForm,
    /// The time, cut to the second.
    pub time: FileTime,
    /// The time-stamper's certificate, if the signature carries it.
    pub certificate: Option<Certificate>,
}

/// A timestamp with everything that verification needs.
pub(crate) enum Stamp {
    Countersignature(SignerInfo),
    Token(SignedData, TokenInfo),
}

/// The fields of `TSTInfo` (RFC 3161 2.4.2) that matter here.
#[cfg_attr(not(feature = "sign"), allow(dead_code))] // most are read by verifying and signing
pub(crate) struct TokenInfo {
    pub algorithm: AlgorithmIdentifier,
    pub imprint: Vec<u8>,
    pub time: FileTime,
    pub nonce: Option<Vec<u8>>,
    pub has_critical_extension: bool,
}

impl TokenInfo {
    fn from_bytes(bytes: &[u8]) -> Result<Self> {
        const BOOLEAN: u8 = 0x01;
        let mut fields = Cursor::sequence("TSTInfo", bytes)?;
        let (_version, _policy) = (fields.version()?, fields.value(OID)?);
        let mut imprint = fields.enter(SEQUENCE)?;
        let _serial = fields.value(INTEGER)?;
        let time = fields.time()?;
        let optional = fields.list(Cursor::any)?;
        let tagged = |tag| optional.iter().find(|field| field.tag == tag).map(|field| field.value);
        let extensions =
            Cursor::new("TSTInfo", tagged(crate::asn1::CONSTRUCTED_1).unwrap_or_default());
        let critical = extensions.list(|list| {
            let mut extension = list.enter(SEQUENCE)?;
            extension.value(OID).map(|_| extension.peek() == Some(BOOLEAN))
        })?;
        Ok(Self {
            algorithm: AlgorithmIdentifier::read(&mut imprint)?,
            imprint: imprint.value(OCTET_STRING)?.to_vec(),
            time,
            nonce: tagged(INTEGER).map(<[u8]>::to_vec),
            has_critical_extension: critical.contains(&true),
        })
    }
}

impl Stamp {
    pub fn of(signer: &SignerInfo) -> Result<Option<Self>> {
        let mut stamps = signer
            .unsigned_attributes
            .iter()
            .flatten()
            .filter(|found| matches!(&*found.oid, oid::COUNTERSIGNATURE | oid::TIMESTAMP_TOKEN))
            .flat_map(|found| found.values.iter().map(|value| (found.oid.as_str(), value)));
        match (stamps.next(), stamps.next()) {
            (None, _) => Ok(None),
            (Some((oid::TIMESTAMP_TOKEN, token)), None) => Self::from_token(token).map(Some),
            (Some((_, value)), None) => {
                let signer = SignerInfo::read(&mut Cursor::new("Countersignature", value))?;
                Ok(Some(Self::Countersignature(signer)))
            }
            _ => Err(Error::malformed("SignerInfo", "there is more than one timestamp")),
        }
    }

    pub fn from_token(bytes: &[u8]) -> Result<Self> {
        let token = SignedData::from_bytes(bytes)?;
        if token.content.content_type() != oid::TST_INFO {
            return Err(Error::malformed("TimeStampToken", "its content is not a TSTInfo"));
        }
        let info = TokenInfo::from_bytes(&token.content.digested_bytes()?)?;
        Ok(Self::Token(token, info))
    }

    pub fn signer(&self) -> Result<&SignerInfo> {
        match self {
            Self::Countersignature(signer) => Ok(signer),
            Self::Token(token, _) => token.signer(),
        }
    }

    /// The stamp's own certificates, then those of the signature that it belongs to.
    pub fn certificates(&self, outer: &SignedData) -> Vec<Certificate> {
        match self {
            Self::Countersignature(_) => outer.x509_certificates(),
            Self::Token(token, _) => {
                [token.x509_certificates(), outer.x509_certificates()].concat()
            }
        }
    }

    pub fn claim(&self, certificates: &[Certificate]) -> Result<Timestamp> {
        let signer = self.signer()?;
        let (form, time) = match self {
            Self::Countersignature(_) => {
                let time = signer.required(oid::SIGNING_TIME, "signing-time")?.time()?;
                (TimestampForm::Countersignature, time)
            }
            Self::Token(_, info) => (TimestampForm::Rfc3161, info.time),
        };
        let certificate = certificates.iter().find(|found| signer.id.names(found)).cloned();
        Ok(Timestamp { form, time, certificate })
    }
}

impl SignedData {
    /// The signer's timestamp, unverified.
    ///
    /// # Errors
    /// If it is damaged, or there is more than one signer or timestamp.
    pub fn timestamp(&self) -> Result<Option<Timestamp>> {
        Stamp::of(self.signer()?)?.map(|stamp| stamp.claim(&stamp.certificates(self))).transpose()
    }
}
