//! The JSON of `oprobe verify`.

use super::judgement::{Judgement, Remark};
use crate::families::signatures::{CertificateReport, VbaProjectReport, VbaSignatureReport};
use crate::output::json::{Problem, Subject};
use office_files::Format;
use office_files::signatures::LocatedSignature;
use oshared_vbasig::{
    RevocationStatus, SignatureStatus, TimestampStatus, TrustStatus, Verdict, Weakness,
};
use schemars::JsonSchema;
use serde::Serialize;
use std::path::Path;

/// One line of `oprobe verify --json`.
#[derive(Serialize, JsonSchema)]
#[schemars(title = "oprobe verify")]
pub(crate) struct Report<'a> {
    #[serde(flatten)]
    subject: Subject<'a>,
    /// The one answer to rely on.
    accepted: bool,
    /// Why the file is not accepted.
    rejections: &'a [Remark],
    /// What did not count against it, but is worth knowing.
    warnings: &'a [Remark],
    problems: Vec<Problem>,
    /// Present if the file has macros.
    #[serde(skip_serializing_if = "Option::is_none")]
    vba_project: Option<VbaProjectReport>,
    vba_signatures: Vec<Judged<'a>>,
}

/// A signature as `show` gives it, with the answers.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "JudgedVbaSignature")]
struct Judged<'a> {
    #[serde(flatten)]
    stored: VbaSignatureReport,
    /// `valid` or `invalid`.
    signature: &'static str,
    /// `absent`, `valid`, `untrusted` or `invalid`.
    timestamp: &'static str,
    /// `trusted`, or why not, such as `untrusted_root`, `expired` or `revoked`.
    trust: &'static str,
    /// `not_checked`, `partly_checked`, `not_revoked` or `revoked`.
    revocation: &'static str,
    reasons: Reasons<'a>,
    /// The signer's certificate and its issuers, as far as their signatures hold.
    chain: Vec<CertificateReport>,
    /// Weak algorithms and short keys.
    weaknesses: Vec<Remark>,
}

/// The reason for each answer, in words that may change.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "VerifyReasons")]
struct Reasons<'a> {
    content: &'a str,
    signature: &'a str,
    timestamp: &'a str,
    trust: &'a str,
    revocation: &'a str,
}

impl<'a> Report<'a> {
    pub(super) fn new(path: &'a Path, format: Option<Format>, judgement: &'a Judgement) -> Self {
        Self {
            subject: Subject::new(path, format),
            accepted: judgement.is_accepted(),
            rejections: &judgement.rejections,
            warnings: &judgement.warnings,
            problems: judgement.problems.iter().cloned().map(Problem::from).collect(),
            vba_project: judgement.macros.as_ref().map(VbaProjectReport::of),
            vba_signatures: (judgement.signatures())
                .map(|(signature, verdict)| match verdict {
                    Ok(verdict) => Judged::of(signature, verdict),
                    Err(cause) => Judged::unreadable(signature, cause),
                })
                .collect(),
        }
    }
}

impl<'a> Judged<'a> {
    fn of(stored: &LocatedSignature, verdict: &'a Verdict) -> Self {
        let Verdict { content, signature, timestamp, trust, revocation, .. } = verdict;
        Self {
            stored: VbaSignatureReport::of(stored),
            signature: signature.status.as_str(),
            timestamp: timestamp.status.as_str(),
            trust: trust.status.as_str(),
            revocation: revocation.status.as_str(),
            reasons: Reasons {
                content: &content.reason,
                signature: &signature.reason,
                timestamp: &timestamp.reason,
                trust: &trust.reason,
                revocation: &revocation.reason,
            },
            chain: verdict.chain.iter().map(CertificateReport::of).collect(),
            weaknesses: verdict.weaknesses.iter().map(remark).collect(),
        }
    }

    fn unreadable(stored: &LocatedSignature, cause: &'a str) -> Self {
        Self {
            stored: VbaSignatureReport::of(stored),
            signature: SignatureStatus::Invalid.as_str(),
            timestamp: TimestampStatus::Absent.as_str(),
            trust: TrustStatus::NoCertificate.as_str(),
            revocation: RevocationStatus::NotChecked.as_str(),
            reasons: Reasons {
                content: cause,
                signature: cause,
                timestamp: cause,
                trust: cause,
                revocation: cause,
            },
            chain: Vec::new(),
            weaknesses: Vec::new(),
        }
    }
}

fn remark(weakness: &Weakness) -> Remark {
    let is_key = matches!(weakness, Weakness::ShortKey { .. });
    Remark::new(
        if is_key { "verify.short-key" } else { "verify.weak-digest" },
        weakness.to_string(),
    )
}
