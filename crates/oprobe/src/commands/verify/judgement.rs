//! Whether a file is accepted. Whatever is in doubt rejects it.

use office_files::signatures::{LocatedMacros, LocatedSignature, OtherMacros};
use office_files::{OfficeFile, Problem, Severity};
use oshared_vbasig::{
    ContentStatus, RevocationStatus, SignatureKind, SignatureStatus, TimestampStatus, TrustStatus,
    Verdict, Verifier,
};
use schemars::JsonSchema;
use serde::Serialize;

const NO_MACROS: &str = "verify.no-macros";
const UNREADABLE: &str = "verify.unreadable";
const UNSIGNED: &str = "verify.unsigned";
const UNTRUSTED: &str = "verify.untrusted";
const UNCOVERED: &str = "verify.uncovered-code";

/// A reason to reject a file, or to be wary of it.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[schemars(rename = "VerifyRemark")]
pub(super) struct Remark {
    /// A stable name, such as `verify.modified`.
    pub(super) code: &'static str,
    pub(super) message: String,
}

impl Remark {
    pub(super) fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }
}

pub(super) struct Policy {
    pub(super) verifier: Verifier,
    pub(super) required: Vec<SignatureKind>,
    pub(super) needs_trust: bool,
    pub(super) has_revocation_lists: bool,
}

#[derive(Default)]
pub(super) struct Judgement {
    pub(super) macros: Option<LocatedMacros>,
    /// For each signature of `macros`, its verdict or why it cannot be read.
    verdicts: Vec<Result<Verdict, String>>,
    pub(super) problems: Vec<Problem>,
    pub(super) rejections: Vec<Remark>,
    pub(super) warnings: Vec<Remark>,
}

impl Judgement {
    pub(super) fn unreadable(problems: Vec<Problem>) -> Self {
        let rejections = vec![Remark::new(UNREADABLE, "the file cannot be read in full")];
        Self { problems, rejections, ..Self::default() }
    }

    pub(super) fn signatures(
        &self,
    ) -> impl Iterator<Item = (&LocatedSignature, &Result<Verdict, String>)> {
        self.macros.iter().flat_map(|macros| &macros.signatures).zip(&self.verdicts)
    }

    pub(super) fn is_accepted(&self) -> bool {
        self.rejections.is_empty() && !self.verdicts.is_empty()
    }

    /// Whether the file is known to have no macros.
    pub(super) fn is_free_of_macros(&self) -> bool {
        matches!(&self.rejections[..], [only] if only.code == NO_MACROS)
    }

    pub(super) fn lacks_trust(&self) -> bool {
        self.rejections.iter().any(|remark| remark.code == UNTRUSTED)
    }

    fn warn(&mut self, code: &'static str, message: impl Into<String>) {
        self.warnings.push(Remark::new(code, message));
    }

    /// For a file with no VBA project of its own.
    fn reject_for(&mut self, others: office_files::Result<Vec<OtherMacros>>) {
        match others {
            Ok(others) if others.is_empty() => self.reject(NO_MACROS, "the file has no macros"),
            Ok(others) => others.iter().for_each(|other| self.reject(UNSIGNED, uncovered(other))),
            Err(error) => {
                self.problems.push((&error).into());
                self.reject(UNREADABLE, "whether the file has macro sheets cannot be told");
            }
        }
    }

    /// Publishers ship macro sheets beside signed projects, so these reject nothing.
    fn warn_of(&mut self, others: office_files::Result<Vec<OtherMacros>>) {
        match others {
            Ok(others) => others.iter().for_each(|other| self.warn(UNCOVERED, uncovered(other))),
            Err(error) => self.warn(UNCOVERED, format!("there may be macro sheets: {error}")),
        }
    }

    fn warn_of_missing_v3(&mut self, file: &mut OfficeFile, has_agile: bool) {
        let forms = if has_agile { "" } else { "forms, " };
        let unseen = format!("changes to {forms}references, attributes and properties go unseen");
        self.warn("verify.missing-v3", format!("there is no v3 signature, so {unseen}"));
        let findings = file.check_signatures().items;
        for line in findings.iter().filter(|finding| finding.code == "ovba.unsigned-line") {
            self.warn(UNCOVERED, format!("{}: {}", line.location, line.message));
        }
    }

    fn reject(&mut self, code: &'static str, message: impl Into<String>) {
        self.rejections.push(Remark::new(code, message));
    }
}

fn uncovered(other: &OtherMacros) -> String {
    format!("no signature of this file covers {other}")
}

impl Policy {
    pub(super) fn judge(&self, file: &mut OfficeFile) -> Judgement {
        let found = file.macros();
        let mut problems = file.problems();
        match &found {
            Ok(macros) => problems.extend(macros.iter().flat_map(|macros| macros.problems.clone())),
            Err(error) => problems.push(error.into()),
        }
        // What could not be read may be a signature, or a second project.
        let mut judgement = match problems.iter().any(|problem| problem.severity == Severity::Error)
        {
            true => Judgement::unreadable(problems),
            false => Judgement { problems, ..Judgement::default() },
        };
        match found {
            Ok(Some(macros)) => {
                self.judge_macros(file, macros, &mut judgement);
                judgement.warn_of(file.other_macros());
            }
            _ if judgement.rejections.is_empty() => judgement.reject_for(file.other_macros()),
            _ => {}
        }
        judgement
    }

    fn judge_macros(
        &self,
        file: &mut OfficeFile,
        macros: LocatedMacros,
        judgement: &mut Judgement,
    ) {
        for signature in &macros.signatures {
            let kind = signature.kind;
            let data = signature.value.as_ref().map_err(ToString::to_string);
            let data = data.and_then(|info| info.signed_data().map_err(|error| error.to_string()));
            let verdict =
                data.map(|data| self.verifier.verify(data, kind, macros.signed_bytes(kind)));
            match &verdict {
                Ok(verdict) => judgement.rejections.extend(self.rejections(kind, verdict)),
                Err(cause) => {
                    judgement.reject("verify.invalid-signature", format!("{kind}: {cause}"))
                }
            }
            judgement.verdicts.push(verdict);
        }
        let lacks = |kind| !macros.signatures.iter().any(|signature| signature.kind == kind);
        if macros.signatures.is_empty() {
            judgement.reject(UNSIGNED, "the macros are not signed");
        } else {
            for kind in SignatureKind::ALL
                .iter()
                .filter(|kind| self.required.contains(kind) && lacks(**kind))
            {
                judgement.reject(
                    "verify.missing-generation",
                    format!("the required {kind} signature is missing"),
                );
            }
            if lacks(SignatureKind::V3) {
                judgement.warn_of_missing_v3(file, !lacks(SignatureKind::Agile));
            }
        }
        let unchecked = judgement.verdicts.iter().flatten().find(|verdict| {
            verdict.is_accepted() && verdict.revocation.status == RevocationStatus::NotChecked
        });
        if let Some(verdict) = unchecked.filter(|_| self.has_revocation_lists) {
            let message = format!("revocation was not checked: {}", verdict.revocation.reason);
            judgement.warn("verify.revocation-not-checked", message);
        }
        judgement.macros = Some(macros);
    }

    fn rejections(&self, kind: SignatureKind, verdict: &Verdict) -> impl Iterator<Item = Remark> {
        let Verdict { content, signature, timestamp, trust, .. } = verdict;
        let faults = [
            (content.status == ContentStatus::Modified, "verify.modified", &content.reason),
            (content.status == ContentStatus::Unknown, "verify.unknown-content", &content.reason),
            (
                signature.status != SignatureStatus::Valid,
                "verify.invalid-signature",
                &signature.reason,
            ),
            (
                timestamp.status == TimestampStatus::Invalid,
                "verify.invalid-timestamp",
                &timestamp.reason,
            ),
            (self.needs_trust && trust.status != TrustStatus::Trusted, UNTRUSTED, &trust.reason),
        ];
        let found = faults.into_iter().filter(|(applies, ..)| *applies);
        found.map(move |(_, code, reason)| Remark::new(code, format!("{kind}: {reason}")))
    }
}
