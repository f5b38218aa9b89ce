//! What a VBA signature signs (MS-OSHARED 2.3.2.4.3).

use crate::asn1::{self, Cursor, OCTET_STRING, SEQUENCE};
use crate::{AlgorithmIdentifier, DigestAlgorithm, SignatureKind, oid};
use binrw::binrw;
use oshared_primitives::{Error, Result, binary};

/// `SpcIndirectDataContent` and `SpcIndirectDataContentV2` (MS-OSHARED 2.3.2.4.3.1, 2.3.2.4.3.2).
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct IndirectData {
    /// `data.type`, dotted. It tells the two forms apart.
    pub data_type: String,
    /// `data.value`, as DER. In the V2 form, an OCTET STRING around a [`FormatDescriptor`].
    #[cfg_attr(feature = "serde", serde(default, with = "crate::hex_serde::optional"))]
    pub value: Option<Vec<u8>>,
    /// `messageDigest.digestAlgorithm`
    pub digest_algorithm: AlgorithmIdentifier,
    /// `messageDigest.digest`: the project's MD5 hash or, in the V2 form, a [`SignatureData`].
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub digest: Vec<u8>,
}

impl IndirectData {
    const NAME: &str = "SpcIndirectDataContent";

    /// The content that signs `signed_bytes`, the string that `kind` covers of a project.
    ///
    /// # Errors
    /// If a field cannot hold its value, which no listed algorithm causes.
    pub fn new(
        kind: SignatureKind,
        algorithm: DigestAlgorithm,
        signed_bytes: &[u8],
    ) -> Result<Self> {
        let (data_type, value, digest) = match kind {
            // Section 4.3: MD5, whatever algorithm is named.
            SignatureKind::Legacy => {
                (oid::VBA_DATA, vec![], DigestAlgorithm::Md5.digest(signed_bytes))
            }
            SignatureKind::Agile | SignatureKind::V3 => {
                let data = SignatureData {
                    algorithm: algorithm.oid().into(),
                    compiled_hash: Vec::new(),
                    source_hash: algorithm.digest(signed_bytes),
                };
                (oid::VBA_DATA_V2, FormatDescriptor::default().to_bytes()?, data.to_bytes()?)
            }
        };
        let value = Some(asn1::encode(OCTET_STRING, &[value]));
        Ok(Self { data_type: data_type.into(), value, digest_algorithm: algorithm.into(), digest })
    }

    /// Reads the DER encoding.
    ///
    /// # Errors
    /// If `bytes` is not one such SEQUENCE.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let mut fields = Cursor::sequence(Self::NAME, bytes)?;
        let (mut data, mut digest_info) = (fields.enter(SEQUENCE)?, fields.enter(SEQUENCE)?);
        let content = Self {
            data_type: data.oid()?,
            value: data.optional_last()?,
            digest_algorithm: AlgorithmIdentifier::read(&mut digest_info)?,
            digest: digest_info.value(OCTET_STRING)?.to_vec(),
        };
        digest_info.finish().and(fields.finish()).map(|()| content)
    }

    /// Writes the DER encoding.
    ///
    /// # Errors
    /// If an identifier or `value` is not well formed.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        Ok(asn1::encode(SEQUENCE, &[self.encode_fields()?]))
    }

    /// The encoding without its own tag and length, which is what the message digest covers.
    pub(crate) fn encode_fields(&self) -> Result<Vec<u8>> {
        let value = asn1::optional_element(Self::NAME, "value", self.value.as_deref())?;
        let data = [&asn1::encode_oid(Self::NAME, &self.data_type)?, value];
        let digest = [self.digest_algorithm.encode()?, asn1::encode(OCTET_STRING, &[&self.digest])];
        Ok([asn1::encode(SEQUENCE, &data), asn1::encode(SEQUENCE, &digest)].concat())
    }

    /// Whether this is the form of agile and V3 signatures.
    pub fn is_v2(&self) -> bool {
        self.data_type == oid::VBA_DATA_V2
    }

    /// The descriptor of the V2 form.
    ///
    /// # Errors
    /// If `value` holds none.
    pub fn descriptor(&self) -> Result<FormatDescriptor> {
        let value = self.value.as_deref().unwrap_or_default();
        FormatDescriptor::from_bytes(
            Cursor::new(FormatDescriptor::NAME, value).value(OCTET_STRING)?,
        )
    }

    /// The hash of the project that the signer stored.
    ///
    /// # Errors
    /// If the form is unknown, or its [`SignatureData`] is damaged.
    pub fn stored_digest(&self) -> Result<Vec<u8>> {
        match self.data_type.as_str() {
            oid::VBA_DATA => Ok(self.digest.clone()),
            oid::VBA_DATA_V2 => Ok(SignatureData::from_bytes(&self.digest)?.source_hash),
            other => Err(Error::unsupported(Self::NAME, format!("{other} is not a VBA project"))),
        }
    }

    /// The hash function behind [`stored_digest`](Self::stored_digest) in a signature of `kind`.
    ///
    /// # Errors
    /// If the form is not that of `kind`, or the algorithm or format is unknown or ambiguous.
    pub fn stored_digest_algorithm(&self, kind: SignatureKind) -> Result<DigestAlgorithm> {
        let named = &self.digest_algorithm.oid;
        let unsupported = |cause: String| Error::unsupported(Self::NAME, cause);
        match (kind, self.data_type.as_str()) {
            (SignatureKind::Legacy, oid::VBA_DATA) => Ok(DigestAlgorithm::Md5),
            (SignatureKind::Agile | SignatureKind::V3, oid::VBA_DATA_V2) => {
                let FormatDescriptor { version, format, .. } = self.descriptor()?;
                if (version, format) != (1, 1) {
                    return Err(unsupported(format!("unknown version {version}, format {format}")));
                }
                if SignatureData::from_bytes(&self.digest)?.algorithm != *named {
                    return Err(Error::malformed(Self::NAME, "two digest algorithms are named"));
                }
                DigestAlgorithm::from_oid(named)
                    .ok_or_else(|| unsupported(format!("unknown digest algorithm {named}")))
            }
            (_, other) => {
                let cause = format!("{other} is not the type that {kind} signatures have");
                Err(Error::malformed(Self::NAME, cause))
            }
        }
    }
}

/// `SigFormatDescriptorV1` (MS-OSHARED 2.3.2.4.3.2). Little-endian in real files, not DER.
#[binrw]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FormatDescriptor {
    #[br(assert(size == Self::SIZE, "size is {}, not 12", size))]
    #[bw(calc = Self::SIZE)]
    size: u32,
    /// `version`: 1.
    pub version: u32,
    /// `format`: 1.
    pub format: u32,
}

impl FormatDescriptor {
    const NAME: &str = "SigFormatDescriptorV1";
    const SIZE: u32 = 12;

    /// Reads a descriptor.
    ///
    /// # Errors
    /// If it is cut short or states another size.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        binary::from_bytes(Self::NAME, bytes)
    }

    /// Writes the descriptor.
    ///
    /// # Errors
    /// None at present.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        binary::to_bytes(Self::NAME, self)
    }
}

impl Default for FormatDescriptor {
    fn default() -> Self {
        Self { version: 1, format: 1 }
    }
}

/// `SigDataV1Serialized` (MS-OSHARED 2.3.2.4.3.2). Little-endian in real files, not DER.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignatureData {
    /// `algorithmId`, dotted.
    pub algorithm: String,
    /// `compiledHash`. How Office computes it is not published, so it is never compared.
    pub compiled_hash: Vec<u8>,
    /// `sourceHash`
    pub source_hash: Vec<u8>,
}

/// Each array is in the order `algorithmId`, `compiledHash`, `sourceHash`.
#[binrw]
struct SignatureDataHeader {
    sizes: [u32; 3],
    offsets: [u32; 3],
}

impl SignatureData {
    const NAME: &str = "SigDataV1Serialized";
    const HEADER_SIZE: usize = 24;

    /// Reads the structure.
    ///
    /// # Errors
    /// If a field lies outside `bytes`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let SignatureDataHeader { sizes, offsets } = binary::from_bytes(Self::NAME, bytes)?;
        let [algorithm, compiled_hash, source_hash] = std::array::from_fn(|field| {
            binary::slice(Self::NAME, bytes, offsets[field].into(), sizes[field].into())
        });
        Ok(Self {
            algorithm: String::from_utf8_lossy(algorithm?).trim_end_matches('\0').into(),
            compiled_hash: compiled_hash?.to_vec(),
            source_hash: source_hash?.to_vec(),
        })
    }

    /// Writes the structure, its fields back to back.
    ///
    /// # Errors
    /// If it would pass 4 GiB.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let algorithm = [self.algorithm.as_bytes(), &[0]].concat();
        let mut header = SignatureDataHeader { sizes: [0; 3], offsets: [0; 3] };
        let narrow = |n| binary::length("a size", n).map_err(|kind| Error::new(Self::NAME, kind));
        let mut body: Vec<u8> = Vec::new();
        for (index, field) in
            [&algorithm, &self.compiled_hash, &self.source_hash].iter().enumerate()
        {
            header.sizes[index] = narrow(field.len())?;
            header.offsets[index] = narrow(Self::HEADER_SIZE + body.len())?;
            body.extend(*field);
        }
        binary::to_bytes(Self::NAME, &(header, body))
    }
}
