use crate::asn1::{
    self, CONSTRUCTED_0, CONSTRUCTED_1, Cursor, INTEGER, OCTET_STRING, PRIMITIVE_0, SEQUENCE, SET,
};
use crate::{AlgorithmIdentifier, Attribute, Certificate, OpusInfo, StatementType, oid};
use oshared_primitives::{Error, Result};

const NAME: &str = "SignerInfo";

/// How a [`SignerInfo`] names its certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields, rename_all = "snake_case"))]
pub enum SignerId {
    /// `issuerAndSerialNumber`, the only form in PKCS #7.
    IssuerAndSerial {
        /// The issuer's name, as DER.
        #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
        issuer: Vec<u8>,
        /// The serial number's bytes as stored. Some real ones are negative.
        #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
        serial: Vec<u8>,
    },
    /// `subjectKeyIdentifier`, which a timestamp token may use.
    KeyId(#[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))] Vec<u8>),
}

impl SignerId {
    pub(crate) fn names(&self, certificate: &Certificate) -> bool {
        match self {
            Self::IssuerAndSerial { issuer, serial } => {
                certificate.serial() == serial && certificate.issuer_der() == issuer
            }
            Self::KeyId(id) => certificate.key_id() == Some(id),
        }
    }

    fn read(from: &mut Cursor<'_>) -> Result<Self> {
        if from.peek() == Some(PRIMITIVE_0) {
            return Ok(Self::KeyId(from.value(PRIMITIVE_0)?.to_vec()));
        }
        let mut fields = from.enter(SEQUENCE)?;
        let issuer = fields.element(SEQUENCE)?.encoded.to_vec();
        let serial = fields.value(INTEGER)?.to_vec();
        fields.finish().map(|()| Self::IssuerAndSerial { issuer, serial })
    }

    fn encode(&self) -> Result<Vec<u8>> {
        Ok(match self {
            Self::IssuerAndSerial { issuer, serial } => {
                let issuer = asn1::one_element(NAME, "issuer", issuer)?;
                asn1::encode(SEQUENCE, &[issuer, &asn1::encode(INTEGER, &[serial])])
            }
            Self::KeyId(id) => asn1::encode(PRIMITIVE_0, &[id]),
        })
    }
}

impl From<&Certificate> for SignerId {
    fn from(certificate: &Certificate) -> Self {
        let (issuer, serial) = (certificate.issuer_der().to_vec(), certificate.serial().to_vec());
        Self::IssuerAndSerial { issuer, serial }
    }
}

/// `SignerInfo` (MS-OSHARED 2.3.2.4.2; PKCS #7 9.2).
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct SignerInfo {
    /// `version`: 1.
    pub version: u8,
    /// `issuerAndSerialNumber`
    pub id: SignerId,
    /// `digestAlgorithm`
    pub digest_algorithm: AlgorithmIdentifier,
    /// `authenticatedAttributes`, in stored order.
    pub signed_attributes: Option<Vec<Attribute>>,
    /// `digestEncryptionAlgorithm`
    pub signature_algorithm: AlgorithmIdentifier,
    /// `encryptedDigest`
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub signature: Vec<u8>,
    /// `unauthenticatedAttributes`: the timestamp, if any.
    pub unsigned_attributes: Option<Vec<Attribute>>,
}

impl SignerInfo {
    /// The bytes whose hash the key signs: the signed attributes, tagged as a SET.
    ///
    /// # Errors
    /// If there are none, or one is not well formed.
    pub fn signed_bytes(&self) -> Result<Vec<u8>> {
        match &self.signed_attributes {
            Some(_) => encode_attributes(SET, &self.signed_attributes),
            None => Err(Error::malformed(NAME, "there are no signed attributes")),
        }
    }

    /// The signed `SpcSpOpusInfo` attribute.
    ///
    /// # Errors
    /// If it is damaged or repeated.
    pub fn opus_info(&self) -> Result<Option<OpusInfo>> {
        self.signed_value(oid::OPUS_INFO)?.map(OpusInfo::from_bytes).transpose()
    }

    /// The signed `SpcStatementType` attribute.
    ///
    /// # Errors
    /// If it is damaged or repeated.
    pub fn statement_type(&self) -> Result<Option<StatementType>> {
        self.signed_value(oid::STATEMENT_TYPE)?.map(StatementType::from_bytes).transpose()
    }

    /// The one value of a signed attribute. A second would make its meaning ambiguous.
    pub(crate) fn signed_value(&self, oid: &str) -> Result<Option<&[u8]>> {
        let attributes = self.signed_attributes.iter().flatten().filter(|found| found.oid == oid);
        let mut values = attributes.flat_map(|attribute| &attribute.values);
        match (values.next(), values.next()) {
            (only, None) => Ok(only.map(Vec::as_slice)),
            _ => Err(Error::malformed(NAME, format!("the signed attribute {oid} is repeated"))),
        }
    }

    pub(crate) fn required(&self, oid: &str, name: &str) -> Result<Cursor<'_>> {
        let value = self.signed_value(oid)?.map(|value| Cursor::new(NAME, value));
        value.ok_or_else(|| Error::malformed(NAME, format!("the {name} attribute is missing")))
    }

    pub(crate) fn message_digest(&self) -> Result<&[u8]> {
        self.required(oid::MESSAGE_DIGEST, "message-digest")?.value(OCTET_STRING)
    }

    pub(crate) fn content_type(&self) -> Result<String> {
        self.required(oid::CONTENT_TYPE, "content-type")?.oid()
    }

    pub(crate) fn read(from: &mut Cursor<'_>) -> Result<Self> {
        let mut fields = Cursor::new(NAME, from.value(SEQUENCE)?);
        let attributes = |fields: &mut Cursor<'_>, tag| {
            fields.enter_optional(tag)?.map(|set| set.list(Attribute::read)).transpose()
        };
        let signer = Self {
            version: fields.version()?,
            id: SignerId::read(&mut fields)?,
            digest_algorithm: AlgorithmIdentifier::read(&mut fields)?,
            signed_attributes: attributes(&mut fields, CONSTRUCTED_0)?,
            signature_algorithm: AlgorithmIdentifier::read(&mut fields)?,
            signature: fields.value(OCTET_STRING)?.to_vec(),
            unsigned_attributes: attributes(&mut fields, CONSTRUCTED_1)?,
        };
        fields.finish().map(|()| signer)
    }

    pub(crate) fn encode(&self) -> Result<Vec<u8>> {
        let fields = [
            asn1::encode_version(NAME, self.version)?,
            self.id.encode()?,
            self.digest_algorithm.encode()?,
            encode_attributes(CONSTRUCTED_0, &self.signed_attributes)?,
            self.signature_algorithm.encode()?,
            asn1::encode(OCTET_STRING, &[&self.signature]),
            encode_attributes(CONSTRUCTED_1, &self.unsigned_attributes)?,
        ];
        Ok(asn1::encode(SEQUENCE, &fields))
    }
}

fn encode_attributes(tag: u8, attributes: &Option<Vec<Attribute>>) -> Result<Vec<u8>> {
    let Some(attributes) = attributes else { return Ok(Vec::new()) };
    Ok(asn1::encode(tag, &attributes.iter().map(Attribute::encode).collect::<Result<Vec<_>>>()?))
}
