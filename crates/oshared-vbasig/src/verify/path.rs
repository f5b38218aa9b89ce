//! The rules for a chain whose signatures hold (RFC 5280 6.1; MS-OSHARED 2.3.2.4.6).

use super::{Answer, TrustStatus, name_constraints};
use crate::Certificate;
use crate::asn1::{Cursor, OID};
use der::Decode;
use der::asn1::ObjectIdentifier;
use oshared_primitives::FileTime;
use std::collections::HashSet;
use std::fmt::Display;
use x509_cert::certificate::Version;
use x509_cert::ext::pkix::{BasicConstraints, KeyUsage};

pub type Failure = Answer<TrustStatus>;

pub const fn oid(dotted: &str) -> ObjectIdentifier {
    ObjectIdentifier::new_unwrap(dotted)
}

pub const KEY_USAGE: ObjectIdentifier = oid("2.5.29.15");
pub const SUBJECT_ALT_NAME: ObjectIdentifier = oid("2.5.29.17");
pub const NAME_CONSTRAINTS: ObjectIdentifier = oid("2.5.29.30");
const BASIC_CONSTRAINTS: ObjectIdentifier = oid("2.5.29.19");
const CERTIFICATE_POLICIES: ObjectIdentifier = oid("2.5.29.32");
const POLICY_CONSTRAINTS: ObjectIdentifier = oid("2.5.29.36");
const EXTENDED_KEY_USAGE: ObjectIdentifier = oid("2.5.29.37");
const INHIBIT_ANY_POLICY: ObjectIdentifier = oid("2.5.29.54");
const ANY_USAGE: ObjectIdentifier = oid("2.5.29.37.0");
const CODE_SIGNING: ObjectIdentifier = oid("1.3.6.1.5.5.7.3.3");
const TIME_STAMPING: ObjectIdentifier = oid("1.3.6.1.5.5.7.3.8");

/// Any policy will do here, so policies matter only under policy constraints, which are refused.
const UNDERSTOOD: [ObjectIdentifier; 7] = [
    KEY_USAGE,
    SUBJECT_ALT_NAME,
    BASIC_CONSTRAINTS,
    NAME_CONSTRAINTS,
    CERTIFICATE_POLICIES,
    INHIBIT_ANY_POLICY,
    EXTENDED_KEY_USAGE,
];

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    CodeSigning,
    TimeStamping,
}

pub fn failure(status: TrustStatus, certificate: &Certificate, cause: impl Display) -> Failure {
    Answer::new(status, format!("certificate {}: {cause}", certificate.subject()))
}

fn require(
    holds: bool,
    status: TrustStatus,
    of: &Certificate,
    cause: impl Display,
) -> Result<(), Failure> {
    if holds { Ok(()) } else { Err(failure(status, of, cause)) }
}

pub fn damaged(certificate: &Certificate, extension: ObjectIdentifier) -> Failure {
    failure(
        TrustStatus::BadCertificate,
        certificate,
        format!("its extension {extension} is damaged"),
    )
}

pub fn extension<'a, T: Decode<'a>>(
    certificate: &'a Certificate,
    oid: ObjectIdentifier,
) -> Result<Option<T>, Failure> {
    certificate.extension(oid).map(T::from_der).transpose().map_err(|_| damaged(certificate, oid))
}

/// `path` runs from the leaf to the anchor, whose own constraints and dates count too.
pub fn validate(path: &[Certificate], purpose: Purpose, times: &[FileTime]) -> Result<(), Failure> {
    for (index, certificate) in path.iter().enumerate() {
        check_extensions(certificate)?;
        check_extended_usage(certificate, purpose, index == 0)?;
        if index == 0 {
            let usage = extension::<KeyUsage>(certificate, KEY_USAGE)?;
            let signs = usage.is_none_or(|usage| {
                usage.digital_signature()
                    || purpose == Purpose::TimeStamping && usage.non_repudiation()
            });
            require(signs, TrustStatus::WrongUsage, certificate, "its key usage forbids signing")?;
        } else {
            check_issuer(certificate, &path[1..index], index == path.len() - 1)?;
        }
    }
    // These can be costly, so they wait until every issuer is known to be an authority.
    (1..path.len()).try_for_each(|index| name_constraints::check(&path[index], &path[..index]))?;
    path.iter().try_for_each(|each| times.iter().try_for_each(|&time| check_dates(each, time)))
}

fn check_dates(certificate: &Certificate, time: FileTime) -> Result<(), Failure> {
    let (start, end) = (certificate.not_before(), certificate.not_after());
    let early = format_args!("valid only from {start}, judged as of {time}");
    require(time >= start, TrustStatus::NotYetValid, certificate, early)?;
    let late = format_args!("expired on {end}, judged as of {time}");
    require(
        time.to_unix_seconds() <= end.to_unix_seconds(),
        TrustStatus::Expired,
        certificate,
        late,
    )
}

fn check_extensions(certificate: &Certificate) -> Result<(), Failure> {
    let mut seen = HashSet::new();
    for extension in certificate.extensions() {
        let id = extension.extn_id;
        let twice = format_args!("its extension {id} is repeated");
        require(seen.insert(id), TrustStatus::BadCertificate, certificate, twice)?;
        let harmless = UNDERSTOOD.contains(&id) || !extension.critical && id != POLICY_CONSTRAINTS;
        let unknown = format_args!("its extension {id} must be obeyed, and is not implemented");
        require(harmless, TrustStatus::UnknownCriticalExtension, certificate, unknown)?;
    }
    Ok(())
}

/// As on Windows, an issuer's extended key usage confines the certificates below it.
fn check_extended_usage(
    certificate: &Certificate,
    purpose: Purpose,
    is_leaf: bool,
) -> Result<(), Failure> {
    let (needed, name) = match purpose {
        Purpose::CodeSigning => (CODE_SIGNING, "code signing"),
        Purpose::TimeStamping => (TIME_STAMPING, "time stamping"),
    };
    let allowed = match certificate.extension(EXTENDED_KEY_USAGE) {
        None => !is_leaf || purpose == Purpose::CodeSigning,
        Some(bytes) => {
            let usages = Cursor::sequence("ExtKeyUsage", bytes)
                .and_then(|list| list.list(|usages| usages.value(OID)))
                .map_err(|_| damaged(certificate, EXTENDED_KEY_USAGE))?;
            usages.contains(&needed.as_bytes())
                || !is_leaf && usages.contains(&ANY_USAGE.as_bytes())
        }
    };
    require(allowed, TrustStatus::WrongUsage, certificate, format_args!("it is not for {name}"))
}

fn check_issuer(
    issuer: &Certificate,
    between: &[Certificate],
    is_anchor: bool,
) -> Result<(), Failure> {
    let constraints = extension::<BasicConstraints>(issuer, BASIC_CONSTRAINTS)?;
    // Roots of version 1 have no extensions with which to say so.
    let old_root = is_anchor && issuer.is_self_issued() && issuer.fields().version() == Version::V1;
    let is_ca = constraints.as_ref().map_or(old_root, |constraints| constraints.ca);
    require(is_ca, TrustStatus::NotCa, issuer, "it issued a certificate, but is not an authority")?;
    let issues =
        extension::<KeyUsage>(issuer, KEY_USAGE)?.is_none_or(|usage| usage.key_cert_sign());
    require(issues, TrustStatus::WrongUsage, issuer, "its key usage forbids issuing certificates")?;
    let Some(most) = constraints.and_then(|found| found.path_len_constraint) else { return Ok(()) };
    let below = between.iter().filter(|each| !each.is_self_issued()).count();
    let cause = format_args!("it allows {most} authorities below it, and has {below}");
    require(below <= most.into(), TrustStatus::PathTooLong, issuer, cause)
}
