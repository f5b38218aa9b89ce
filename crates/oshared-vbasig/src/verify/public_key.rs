//! Checks of signature values.

use crate::asn1::{Cursor, INTEGER, SEQUENCE};
use crate::{AlgorithmIdentifier, Certificate, DigestAlgorithm};
use der::asn1::ObjectIdentifier;
use oshared_primitives::{Error, Result};
use p256::ecdsa::signature::hazmat::PrehashVerifier;
use rsa::traits::PublicKeyParts;
use rsa::{BoxedUint, Pkcs1v15Sign};

const NAME: &str = "public key";
const BIT_STRING: u8 = 0x03;
const RSA: &str = "1.2.840.113549.1.1.1";
const ELLIPTIC_CURVE: &str = "1.2.840.10045.2.1";
const P256: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.10045.3.1.7");
const P384: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.3.132.0.34");
/// Real signatures have keys of 512 bits. They are read, and flagged.
const RSA_BITS: std::ops::RangeInclusive<usize> = 512..=8192;
const STRONG_RSA_BITS: u32 = 2048;

/// A signature algorithm: the kind of key, and the hash if the identifier names one.
#[derive(Clone, Copy, Debug)]
pub struct Scheme {
    rsa: bool,
    pub digest: Option<DigestAlgorithm>,
}

impl Scheme {
    pub fn from_oid(oid: &str) -> Result<Self> {
        use DigestAlgorithm::{Md5, Sha1, Sha256, Sha384, Sha512};
        let (rsa, digest) = match oid {
            RSA => (true, None),
            "1.2.840.113549.1.1.4" | "1.3.14.3.2.3" => (true, Some(Md5)),
            "1.2.840.113549.1.1.5" | "1.3.14.3.2.29" => (true, Some(Sha1)),
            "1.2.840.113549.1.1.11" => (true, Some(Sha256)),
            "1.2.840.113549.1.1.12" => (true, Some(Sha384)),
            "1.2.840.113549.1.1.13" => (true, Some(Sha512)),
            ELLIPTIC_CURVE => (false, None),
            "1.2.840.10045.4.1" => (false, Some(Sha1)),
            "1.2.840.10045.4.3.2" => (false, Some(Sha256)),
            "1.2.840.10045.4.3.3" => (false, Some(Sha384)),
            "1.2.840.10045.4.3.4" => (false, Some(Sha512)),
            _ => return Err(unknown_algorithm("signature", oid)),
        };
        Ok(Self { rsa, digest })
    }
}

pub fn unknown_algorithm(role: &str, oid: &str) -> Error {
    Error::unsupported("AlgorithmIdentifier", format!("unknown {role} algorithm {oid}"))
}

#[derive(PartialEq)]
pub enum PublicKey {
    Rsa(rsa::PublicKey),
    P256(p256::ecdsa::VerifyingKey),
    P384(p384::ecdsa::VerifyingKey),
}

impl PublicKey {
    pub fn of(certificate: &Certificate) -> Result<Self> {
        let info = certificate.fields().subject_public_key_info();
        let bytes = info.subject_public_key.raw_bytes();
        let curve = info.algorithm.parameters.as_ref().and_then(|any| any.decode_as().ok());
        let off_curve = |_| Error::malformed(NAME, "the key is not a point on its curve");
        match (certificate.key_algorithm().as_str(), curve) {
            (RSA, _) => read_rsa(bytes).map(Self::Rsa),
            (ELLIPTIC_CURVE, Some(P256)) => {
                p256::ecdsa::VerifyingKey::from_sec1_bytes(bytes).map(Self::P256).map_err(off_curve)
            }
            (ELLIPTIC_CURVE, Some(P384)) => {
                p384::ecdsa::VerifyingKey::from_sec1_bytes(bytes).map(Self::P384).map_err(off_curve)
            }
            (ELLIPTIC_CURVE, _) => {
                Err(Error::unsupported(NAME, "the curve is neither P-256 nor P-384"))
            }
            (other, _) => Err(unknown_algorithm("key", other)),
        }
    }

    /// The size of the key, if it is too short to rely on.
    pub fn short_bits(&self) -> Option<u32> {
        match self {
            Self::Rsa(key) => Some(key.n().bit_width()).filter(|&bits| bits < STRONG_RSA_BITS),
            Self::P256(_) | Self::P384(_) => None,
        }
    }

    pub fn fits(&self, scheme: Scheme) -> bool {
        scheme.rsa == matches!(self, Self::Rsa(_))
    }

    pub fn verifies(&self, algorithm: DigestAlgorithm, digest: &[u8], signature: &[u8]) -> bool {
        match self {
            Self::Rsa(key) => key.verify(padding(algorithm), digest, signature).is_ok(),
            Self::P256(key) => p256::ecdsa::Signature::from_der(signature)
                .is_ok_and(|signature| key.verify_prehash(digest, &signature).is_ok()),
            Self::P384(key) => p384::ecdsa::Signature::from_der(signature)
                .is_ok_and(|signature| key.verify_prehash(digest, &signature).is_ok()),
        }
    }

    /// Old time-stampers put the hash into the RSA block with no `DigestInfo` around it.
    pub fn verifies_bare(&self, digest: &[u8], signature: &[u8]) -> bool {
        let bare = Pkcs1v15Sign::new_unprefixed();
        matches!(self, Self::Rsa(key) if key.verify(bare, digest, signature).is_ok())
    }
}

fn read_rsa(bytes: &[u8]) -> Result<rsa::PublicKey> {
    let mut fields = Cursor::sequence("RSAPublicKey", bytes)?;
    let mut number = || -> Result<BoxedUint> {
        let stored = fields.value(INTEGER)?;
        let zeros = stored.iter().take_while(|&&byte| byte == 0).count();
        match &stored[zeros..] {
            [] => Err(Error::malformed(NAME, "the RSA key has a zero in it")),
            digits => Ok(BoxedUint::from_be_slice_vartime(digits)),
        }
    };
    rsa::PublicKey::new_with_size_limits(number()?, number()?, RSA_BITS)
        .map_err(|cause| Error::unsupported(NAME, format!("the RSA key cannot be used: {cause}")))
}

pub fn padding(algorithm: DigestAlgorithm) -> Pkcs1v15Sign {
    match algorithm {
        DigestAlgorithm::Md5 => Pkcs1v15Sign::new::<md5::Md5>(),
        DigestAlgorithm::Sha1 => Pkcs1v15Sign::new::<sha1::Sha1>(),
        DigestAlgorithm::Sha256 => Pkcs1v15Sign::new::<sha2::Sha256>(),
        DigestAlgorithm::Sha384 => Pkcs1v15Sign::new::<sha2::Sha384>(),
        DigestAlgorithm::Sha512 => Pkcs1v15Sign::new::<sha2::Sha512>(),
    }
}

/// An issuer's signature on a certificate or revocation list, with the signed part hashed.
#[derive(Clone, Debug)]
pub struct IssuerSignature {
    scheme: Scheme,
    pub algorithm: DigestAlgorithm,
    digest: Vec<u8>,
    value: Vec<u8>,
}

impl IssuerSignature {
    pub fn read(structure: &'static str, bytes: &[u8]) -> Result<Self> {
        let mut fields = Cursor::sequence(structure, bytes)?;
        let signed = fields.element(SEQUENCE)?;
        let named = AlgorithmIdentifier::read(&mut fields)?;
        // In both structures, the first SEQUENCE of the signed part repeats the algorithm.
        let mut inner = Cursor::new(structure, signed.value);
        while inner.peek() != Some(SEQUENCE) {
            inner.any()?;
        }
        if AlgorithmIdentifier::read(&mut inner)?.oid != named.oid {
            return Err(fields.malformed("it names two signature algorithms"));
        }
        let [0, value @ ..] = fields.value(BIT_STRING)? else {
            return Err(fields.malformed("the signature is not whole bytes"));
        };
        let scheme = Scheme::from_oid(&named.oid)?;
        let algorithm = scheme.digest.ok_or_else(|| unknown_algorithm("signature", &named.oid))?;
        Ok(Self {
            scheme,
            algorithm,
            digest: algorithm.digest(signed.encoded),
            value: value.to_vec(),
        })
    }

    pub fn is_by(&self, issuer: &Certificate) -> Result<bool> {
        let key = PublicKey::of(issuer)?;
        Ok(key.fits(self.scheme) && key.verifies(self.algorithm, &self.digest, &self.value))
    }
}
