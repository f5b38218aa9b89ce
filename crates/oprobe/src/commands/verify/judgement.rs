//! Whether a file is accepted. Whatever is in doubt rejects it.

use office_files::signatures::{LocatedMacros, LocatedSignature};
use office_files::{OfficeFile, Problem, Severity};
use oshared_vbasig::{
    ContentStatus, SignatureKind, SignatureStatus, TimestampStatus, TrustStatus, Verdict, Verifier,
};
use schemars::JsonSchema;
use serde::Serialize;

const NO_MACROS: &str = "verify.no-macros";
const UNREADABLE: &str = "verify.unreadable";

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

    fn reject(&mut self, code: &'static str, message: impl Into<String>) {
        self.rejections.push(Remark::new(code, message));
    }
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
            Ok(Some(macros)) => self.judge_macros(macros, &mut judgement),
            _ if judgement.rejections.is_empty() => {
                judgement.reject(NO_MACROS, "the file has no macros")
            }
            _ => {}
        }
        judgement
    }

    fn judge_macros(&self, macros: LocatedMacros, judgement: &mut Judgement) {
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
            judgement.reject("verify.unsigned", "the macros are not signed");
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
                let message = "there is no v3 signature, so changes to references, attributes and properties go unseen";
                judgement.warnings.push(Remark::new("verify.missing-v3", message));
            }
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
            (
                self.needs_trust && trust.status != TrustStatus::Trusted,
                "verify.untrusted",
                &trust.reason,
            ),
        ];
        let found = faults.into_iter().filter(|(applies, ..)| *applies);
        found.map(move |(_, code, reason)| Remark::new(code, format!("{kind}: {reason}")))
    }
}
