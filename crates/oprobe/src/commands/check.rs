//! `oprobe check`

use super::reading::{Form, FormArgs, ReadArgs, Reading};
use crate::batch::{self, Input, Inputs, Job, Outcome, Status};
use crate::failure::{Failure, Result};
use crate::families::Families;
use crate::output::json::{self, Level, Subject};
use crate::output::page::{Cell, Page};
use crate::output::{counted, csv};
use office_files::{Finding, Found, Kind, OfficeFile, Problem};
use schemars::JsonSchema;
use serde::Serialize;

const CSV_HEADER: &str = "path,severity,code,section,location,message\n";

/// List breaches of the specifications
///
/// A breach that loses data or makes it ambiguous is an error, and makes the exit status 1.
/// One that Office itself writes is a warning.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  oprobe check fixtures
  oprobe check --json --only properties fixtures")]
pub(crate) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    form: FormArgs,
    #[command(flatten)]
    reading: ReadArgs,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        let job = Check { reading: self.reading.load()?, form: self.form.begin(CSV_HEADER)? };
        let tally = batch::run(&self.inputs, &job)?;
        // Files that were never looked at have not passed.
        if tally.is_cut_short { Err(Failure::Reported) } else { tally.into_result() }
    }
}

/// What the families have found wrong with one file.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    findings: Vec<Finding>,
    problems: Vec<Problem>,
}

impl Findings {
    /// What cannot be read cannot pass, so each problem is listed as a finding too.
    pub(crate) fn add(&mut self, found: Found<Finding>) {
        self.findings.extend(found.items);
        self.problems.extend(found.problems);
    }

    fn into_entries(self) -> Vec<Entry> {
        let problems = super::show::distinct(self.problems).map(
            |Problem { severity, code, message, .. }| Entry {
                severity: severity.into(),
                code,
                section: "",
                location: String::new(),
                message,
            },
        );
        let findings = self.findings.into_iter().map(
            |Finding { severity, code, section, location, message, .. }| Entry {
                severity: severity.into(),
                code,
                section,
                location,
                message,
            },
        );
        problems.chain(findings).collect()
    }
}

/// One line of `oprobe check --json`.
#[derive(Serialize, JsonSchema)]
#[schemars(title = "oprobe check")]
pub(super) struct Report<'a> {
    #[serde(flatten)]
    subject: Subject<'a>,
    findings: Vec<Entry>,
}

/// A breach of a specification. For something that could not be read, `section` and `location` are empty.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Finding")]
struct Entry {
    severity: Level,
    code: &'static str,
    section: &'static str,
    location: String,
    message: String,
}

impl Report<'_> {
    fn errors(&self) -> usize {
        self.findings.iter().filter(|entry| entry.severity == Level::Error).count()
    }

    fn text(&self, input: &Input) -> String {
        let remark = match (self.errors(), self.findings.len() - self.errors()) {
            (0, 0) => Cell::good("ok"),
            (0, warnings) => Cell::warning(counted(warnings, "warning")),
            (errors, 0) => Cell::bad(counted(errors, "error")),
            (errors, warnings) => {
                Cell::bad(format!("{}, {}", counted(errors, "error"), counted(warnings, "warning")))
            }
        };
        let mut page = Page::titled(&input.path, remark);
        for entry in &self.findings {
            page.line([Cell::severity(entry.severity), (&entry.message).into()]);
            page.indented(|page| {
                page.line([entry.code, entry.section, &entry.location].map(Cell::dim))
            });
        }
        page.finish()
    }

    fn render(&self, input: &Input, form: Form) -> Vec<u8> {
        match form {
            Form::Json => json::line(self),
            Form::Text => self.text(input).into(),
            Form::Csv => {
                let mut out = String::new();
                for Entry { severity, code, section, location, message } in &self.findings {
                    let severity = if *severity == Level::Error { "error" } else { "warning" };
                    csv::row(
                        &mut out,
                        &[&self.subject.path, severity, code, section, location, message],
                    );
                }
                out.into()
            }
        }
    }
}

struct Check {
    reading: Reading,
    form: Form,
}

impl Job for Check {
    fn process(&self, input: &Input, mut file: OfficeFile) -> office_files::Result<Outcome> {
        self.reading.prepare(&mut file);
        let mut findings = Findings { findings: Vec::new(), problems: file.problems() };
        Families::check(&mut file, &self.reading.only, &mut findings);
        let report = Report {
            subject: Subject::new(&input.path, Some(file.format())),
            findings: findings.into_entries(),
        };
        let status = if report.errors() > 0 { Status::Failed } else { Status::Done };
        Ok(Outcome::new(status, report.render(input, self.form)))
    }

    fn failure_output(&self, input: &Input, problem: &Problem) -> Vec<u8> {
        if self.form == Form::Text {
            return Vec::new();
        }
        let findings =
            Findings { findings: Vec::new(), problems: vec![problem.clone()] }.into_entries();
        Report { subject: Subject::new(&input.path, None), findings }.render(input, self.form)
    }

    fn kind(&self) -> Option<Kind> {
        self.reading.kind
    }
}
