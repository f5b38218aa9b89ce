//! Name constraints on directory names, mailboxes and hosts (RFC 5280 4.2.1.10).

use super::TrustStatus;
use super::path::{Failure, NAME_CONSTRAINTS, SUBJECT_ALT_NAME, damaged, failure};
use crate::Certificate;
use crate::asn1::{CONSTRUCTED_0, CONSTRUCTED_1, Cursor, SEQUENCE};
use crate::name::{EMAIL_ADDRESS, Name};
use oshared_primitives::Result;
use std::mem::discriminant;

enum GeneralName {
    Mailbox(String),
    Host(String),
    Directory(Name),
    /// A form that is not compared, by its tag.
    Other(u8),
}

impl GeneralName {
    fn read(from: &mut Cursor<'_>) -> Result<Self> {
        let element = from.any()?;
        let text = || String::from_utf8_lossy(element.value).to_ascii_lowercase();
        Ok(match element.tag {
            0x81 => Self::Mailbox(text()),
            0x82 => Self::Host(text()),
            0xA4 => Self::Directory(Name::from_bytes(element.value)?),
            tag => Self::Other(tag),
        })
    }

    fn has_form_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Other(tag), Self::Other(other)) => tag == other,
            _ => discriminant(self) == discriminant(other),
        }
    }

    /// `None` where that cannot be told.
    fn is_within(&self, base: &Self) -> Option<bool> {
        Some(match (self, base) {
            (Self::Directory(name), Self::Directory(base)) => {
                name.folded().starts_with(base.folded())
            }
            (Self::Mailbox(name), Self::Mailbox(base)) => {
                let host = name.rsplit_once('@')?.1;
                name == base || host == base || base.starts_with('.') && host.ends_with(base)
            }
            (Self::Host(name), Self::Host(base)) => name.strip_suffix(base).is_some_and(|labels| {
                labels.is_empty()
                    || labels.ends_with('.')
                    || base.is_empty()
                    || base.starts_with('.')
            }),
            _ => return None,
        })
    }
}

/// Holds the certificates `below` an issuer, leaf first, to its constraints.
pub fn check(issuer: &Certificate, below: &[Certificate]) -> Result<(), Failure> {
    let Some(bytes) = issuer.extension(NAME_CONSTRAINTS) else { return Ok(()) };
    let [permitted, excluded] = subtrees(bytes).map_err(|_| damaged(issuer, NAME_CONSTRAINTS))?;
    let bound =
        below.iter().enumerate().filter(|(index, each)| *index == 0 || !each.is_self_issued());
    for (_, certificate) in bound {
        for name in names(certificate).map_err(|_| damaged(certificate, SUBJECT_ALT_NAME))? {
            let compare = |bases: &[GeneralName]| -> Vec<Option<bool>> {
                let alike = bases.iter().filter(|base| name.has_form_of(base));
                alike.map(|base| name.is_within(base)).collect()
            };
            let (inside, outside) = (compare(&permitted), compare(&excluded));
            let is_permitted = inside.is_empty() || inside.contains(&Some(true));
            if !is_permitted || outside.iter().any(|within| *within != Some(false)) {
                let cause = format!("it has a name that {} may not certify", issuer.subject());
                return Err(failure(TrustStatus::NameConstraint, certificate, cause));
            }
        }
    }
    Ok(())
}

fn subtrees(bytes: &[u8]) -> Result<[Vec<GeneralName>; 2]> {
    let mut fields = Cursor::sequence("NameConstraints", bytes)?;
    let mut bases = |tag| match fields.enter_optional(tag)? {
        Some(list) => list.list(|trees| GeneralName::read(&mut trees.enter(SEQUENCE)?)),
        None => Ok(Vec::new()),
    };
    let both = [bases(CONSTRUCTED_0)?, bases(CONSTRUCTED_1)?];
    fields.finish().map(|()| both)
}

fn names(certificate: &Certificate) -> Result<Vec<GeneralName>> {
    let mut names = match certificate.extension(SUBJECT_ALT_NAME) {
        Some(bytes) => Cursor::sequence("SubjectAltName", bytes)?.list(GeneralName::read)?,
        None => Vec::new(),
    };
    let subject = certificate.subject_name();
    names.extend(
        subject.values(EMAIL_ADDRESS).map(|text| GeneralName::Mailbox(text.to_ascii_lowercase())),
    );
    if !subject.folded().is_empty() {
        names.push(GeneralName::Directory(subject.clone()));
    }
    Ok(names)
}
