use crate::asn1::{self, CONSTRUCTED_0, CONSTRUCTED_1, Cursor, OCTET_STRING, SEQUENCE, SET};
use crate::{
    AlgorithmIdentifier, Attribute, Certificate, ContentStatus, IndirectData, OpusInfo,
    SignatureKind, SignerInfo, StatementType, oid,
};
use oshared_primitives::{Error, Result, limits};

const NAME: &str = "SignedData";

/// The `contentInfo` of a [`SignedData`] (MS-OSHARED 2.3.2.4.3).
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields, rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Content {
    /// What a VBA signature holds.
    IndirectData(IndirectData),
    /// Anything else, such as the content of a timestamp token.
    Other {
        /// `contentType`, dotted.
        content_type: String,
        /// `content`, as DER.
        #[cfg_attr(feature = "serde", serde(default, with = "crate::hex_serde::optional"))]
        content: Option<Vec<u8>>,
    },
}

impl Content {
    /// `contentType`, dotted.
    pub fn content_type(&self) -> &str {
        match self {
            Self::IndirectData(_) => oid::INDIRECT_DATA,
            Self::Other { content_type, .. } => content_type,
        }
    }

    /// What the message-digest attribute covers: the content without its own tag and length.
    pub(crate) fn digested_bytes(&self) -> Result<Vec<u8>> {
        match self {
            Self::IndirectData(data) => data.encode_fields(),
            Self::Other { content, .. } => {
                Ok(Cursor::new(NAME, content.as_deref().unwrap_or_default()).any()?.value.to_vec())
            }
        }
    }

    fn read(from: &mut Cursor<'_>) -> Result<Self> {
        let mut fields = from.enter(SEQUENCE)?;
        let content_type = fields.oid()?;
        let content =
            fields.enter_optional(CONSTRUCTED_0)?.map(Cursor::optional_last).transpose()?;
        fields.finish()?;
        match content.flatten() {
            Some(content) if content_type == oid::INDIRECT_DATA => {
                IndirectData::from_bytes(&content).map(Self::IndirectData)
            }
            content => Ok(Self::Other { content_type, content }),
        }
    }

    fn encode(&self) -> Result<Vec<u8>> {
        let content = match self {
            Self::IndirectData(data) => Some(data.to_bytes()?),
            Self::Other { content, .. } => content.clone(),
        };
        let mut fields = vec![asn1::encode_oid(NAME, self.content_type())?];
        if let Some(content) = content {
            fields.push(asn1::encode_items(NAME, "content", CONSTRUCTED_0, &[content])?);
        }
        Ok(asn1::encode(SEQUENCE, &fields))
    }
}

/// A PKCS #7 `SignedData` in its outer `ContentInfo` (MS-OSHARED 2.3.2.4).
///
/// Sets keep their stored order and their repeats.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct SignedData {
    /// `version`: 1.
    pub version: u8,
    /// `digestAlgorithms`: one.
    pub digest_algorithms: Vec<AlgorithmIdentifier>,
    /// `contentInfo`
    pub content: Content,
    /// `certificates`, each as DER. The signature does not cover them.
    #[cfg_attr(feature = "serde", serde(default, with = "crate::hex_serde::optional_list"))]
    pub certificates: Option<Vec<Vec<u8>>>,
    /// `crls`, each as DER. Verification ignores them.
    #[cfg_attr(feature = "serde", serde(default, with = "crate::hex_serde::optional_list"))]
    pub crls: Option<Vec<Vec<u8>>>,
    /// `signerInfos`: one.
    pub signers: Vec<SignerInfo>,
    /// Bytes after the `ContentInfo`.
    #[cfg_attr(feature = "serde", serde(default, with = "oshared_primitives::hex"))]
    pub trailing: Vec<u8>,
}

impl SignedData {
    /// Lays a signature out as Office does.
    ///
    /// `sign` gets the digest of the signed attributes, by the algorithm that `content` names, and
    /// returns the signature value. Nothing checks that value here; `Signer`, behind the `sign`
    /// feature, does. `others` are further certificates to carry.
    ///
    /// # Errors
    /// If the digest algorithm is unknown, there are too many certificates, or `sign` fails.
    pub fn new(
        content: IndirectData,
        signer: &Certificate,
        others: &[Certificate],
        sign: impl FnOnce(&[u8]) -> Result<Vec<u8>>,
    ) -> Result<Self> {
        let named = content.digest_algorithm.clone();
        let algorithm = named.digest_algorithm().ok_or_else(|| {
            Error::unsupported(NAME, format!("unknown digest algorithm {}", named.oid))
        })?;
        let mut certificates: Vec<_> =
            others.iter().chain([signer]).map(|each| each.as_bytes().to_vec()).collect();
        certificates.sort();
        certificates.dedup();
        limits::CERTIFICATES.check(NAME, certificates.len())?;

        let content = Content::IndirectData(content);
        let digest = algorithm.digest(&content.digested_bytes()?);
        let mut attributes = vec![
            Attribute::new(oid::OPUS_INFO, OpusInfo::default().to_bytes()?),
            Attribute::new(oid::CONTENT_TYPE, asn1::encode_oid(NAME, oid::INDIRECT_DATA)?),
            Attribute::new(oid::STATEMENT_TYPE, StatementType::default().to_bytes()?),
            Attribute::new(oid::MESSAGE_DIGEST, asn1::encode(OCTET_STRING, &[digest])),
        ];
        attributes.sort_by_cached_key(|attribute| attribute.encode().ok());
        let mut info = SignerInfo {
            version: 1,
            id: signer.into(),
            digest_algorithm: named.clone(),
            signed_attributes: Some(attributes),
            // Authenticode names the key's algorithm here, not a pair of key and hash.
            signature_algorithm: AlgorithmIdentifier::new(&signer.key_algorithm()),
            signature: Vec::new(),
            unsigned_attributes: None,
        };
        info.signature = sign(&algorithm.digest(&info.signed_bytes()?))?;
        Ok(Self {
            version: 1,
            digest_algorithms: vec![named],
            content,
            certificates: Some(certificates),
            crls: None,
            signers: vec![info],
            trailing: Vec::new(),
        })
    }

    /// Reads a DER `ContentInfo`.
    ///
    /// # Errors
    /// If it is damaged, is not DER, holds no `SignedData`, or has too many certificates.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let mut input = Cursor::new(NAME, bytes);
        let mut outer = input.enter(SEQUENCE)?;
        let content_type = outer.oid()?;
        if content_type != oid::SIGNED_DATA {
            return Err(outer.malformed(format!("the ContentInfo is of type {content_type}")));
        }
        let mut fields = outer.enter(CONSTRUCTED_0)?.enter(SEQUENCE)?;
        let data = Self {
            version: fields.version()?,
            digest_algorithms: fields.enter(SET)?.list(AlgorithmIdentifier::read)?,
            content: Content::read(&mut fields)?,
            certificates: fields
                .enter_optional(CONSTRUCTED_0)?
                .map(read_certificates)
                .transpose()?,
            crls: fields.enter_optional(CONSTRUCTED_1)?.map(Cursor::encodings).transpose()?,
            signers: fields.enter(SET)?.list(SignerInfo::read)?,
            trailing: input.rest().to_vec(),
        };
        // Verification hashes what the fields encode to, so that must be what was stored.
        if data.to_bytes()? != bytes {
            return Err(Error::malformed(NAME, "it has surplus fields or is not DER"));
        }
        Ok(data)
    }

    /// Writes the DER `ContentInfo`.
    ///
    /// # Errors
    /// If an identifier or a DER field is not well formed, or there are too many certificates.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        limits::CERTIFICATES.check(NAME, self.certificates.as_ref().map_or(0, Vec::len))?;
        let algorithms = self.digest_algorithms.iter().map(AlgorithmIdentifier::encode);
        let signers = self.signers.iter().map(SignerInfo::encode);
        let optional = |field, tag, items: &Option<Vec<Vec<u8>>>| match items {
            Some(items) => asn1::encode_items(NAME, field, tag, items),
            None => Ok(Vec::new()),
        };
        let fields = [
            asn1::encode_version(NAME, self.version)?,
            asn1::encode(SET, &algorithms.collect::<Result<Vec<_>>>()?),
            self.content.encode()?,
            optional("a certificate", CONSTRUCTED_0, &self.certificates)?,
            optional("a CRL", CONSTRUCTED_1, &self.crls)?,
            asn1::encode(SET, &signers.collect::<Result<Vec<_>>>()?),
        ];
        let inner = asn1::encode(CONSTRUCTED_0, &[asn1::encode(SEQUENCE, &fields)]);
        let mut out = asn1::encode(SEQUENCE, &[asn1::encode_oid(NAME, oid::SIGNED_DATA)?, inner]);
        out.extend(&self.trailing);
        Ok(out)
    }

    /// The one signer.
    ///
    /// # Errors
    /// If there is none, or more than one.
    pub fn signer(&self) -> Result<&SignerInfo> {
        match &self.signers[..] {
            [signer] => Ok(signer),
            all => Err(Error::malformed(NAME, format!("{} signers instead of one", all.len()))),
        }
    }

    /// The X.509 certificates that can be read. [`check`](Self::check) reports the others.
    pub fn x509_certificates(&self) -> Vec<Certificate> {
        let all = self.certificates.iter().flatten();
        all.filter_map(|bytes| Certificate::from_bytes(bytes).ok()).collect()
    }

    /// The certificate that the signer names. Only verification shows that its key signed.
    pub fn signer_certificate(&self) -> Option<Certificate> {
        let id = &self.signer().ok()?.id;
        self.x509_certificates().into_iter().find(|certificate| id.names(certificate))
    }

    /// The signed content.
    ///
    /// # Errors
    /// If it is of another type.
    pub fn indirect_data(&self) -> Result<&IndirectData> {
        match &self.content {
            Content::IndirectData(data) => Ok(data),
            Content::Other { content_type, .. } => {
                let cause =
                    format!("the content, of type {content_type}, is not a project's digest");
                Err(Error::malformed(NAME, cause))
            }
        }
    }

    /// The hash of the project that the signer stored, if it can be read.
    pub fn stored_digest(&self) -> Option<Vec<u8>> {
        self.indirect_data().and_then(IndirectData::stored_digest).ok()
    }

    /// Compares the stored digest with that of `signed_bytes`, the string that `kind` covers.
    ///
    /// Anyone can store a matching digest; only verification shows who did.
    pub fn content_status(&self, kind: SignatureKind, signed_bytes: &[u8]) -> ContentStatus {
        self.compare(kind, signed_bytes).unwrap_or(ContentStatus::Unknown)
    }

    pub(crate) fn compare(
        &self,
        kind: SignatureKind,
        signed_bytes: &[u8],
    ) -> Result<ContentStatus> {
        let data = self.indirect_data()?;
        let same =
            data.stored_digest_algorithm(kind)?.digest(signed_bytes) == data.stored_digest()?;
        Ok(if same { ContentStatus::Intact } else { ContentStatus::Modified })
    }
}

fn read_certificates(set: Cursor<'_>) -> Result<Vec<Vec<u8>>> {
    let mut count = 0;
    set.list(|items| {
        count += 1;
        limits::CERTIFICATES.check(NAME, count)?;
        Ok(items.any()?.encoded.to_vec())
    })
}
