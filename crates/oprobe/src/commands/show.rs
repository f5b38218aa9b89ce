//! `oprobe show`

use super::reading::{Form, FormArgs, ReadArgs, Reading};
use crate::batch::{self, Input, Inputs, Job, Outcome, Status};
use crate::failure::Result;
use crate::families::Families;
use crate::output::csv::Rows;
use crate::output::json::{self, Subject};
use crate::output::page::{Cell, Page};
use office_files::limits::REPORT_SIZE;
use office_files::{Format, Kind, OfficeFile, Problem};
use oshared_primitives::{Error, ErrorKind};
use schemars::JsonSchema;
use serde::Serialize;
use std::collections::HashSet;

/// Report everything found in files
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  oprobe show fixtures
  oprobe show --json --only properties,hyperlinks fixtures
  oprobe show --csv --code-page 1251 fixtures")]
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
        let job = Show { reading: self.reading.load()?, form: self.form.begin(Rows::HEADER)? };
        batch::run(&self.inputs, &job)?.into_result()
    }
}

/// One line of `oprobe show --json`. A family that is empty is left out.
#[derive(Serialize, JsonSchema)]
#[schemars(title = "oprobe show")]
pub(super) struct Report<'a> {
    #[serde(flatten)]
    subject: Subject<'a>,
    problems: &'a [json::Problem],
    #[serde(flatten)]
    families: &'a Families,
}

impl Report<'_> {
    fn write_text(&self, page: &mut Page) {
        self.families.write_text(page);
        if !self.problems.is_empty() {
            let row = |problem: &json::Problem| {
                [Cell::severity(problem.severity), (&problem.message).into()]
            };
            page.section("Problems", "", |page| page.table(self.problems.iter().map(row)));
        }
        if page.is_blank() {
            page.line([Cell::dim("nothing found")]);
        }
    }

    fn csv(&self) -> Option<String> {
        let mut rows = Rows::new(&self.subject.path, REPORT_SIZE.max);
        self.families.write_csv(&mut rows);
        rows.family = "problems";
        self.problems.iter().for_each(|problem| rows.add("", problem.code, &problem.message));
        rows.finish()
    }
}

struct Show {
    reading: Reading,
    form: Form,
}

impl Show {
    /// `None` past [`REPORT_SIZE`]. Escapes and repeated names can make a report far larger than its file.
    fn render(
        &self,
        input: &Input,
        format: Option<Format>,
        problems: &[json::Problem],
        families: &Families,
    ) -> Option<Vec<u8>> {
        let report = Report { subject: Subject::new(&input.path, format), problems, families };
        match (self.form, format) {
            (Form::Json, _) => json::line_within(&report, REPORT_SIZE.max),
            (Form::Csv, _) => report.csv().map(Into::into),
            (Form::Text, None) => Some(Vec::new()),
            (Form::Text, Some(format)) => {
                Page::titled(&input.path, Cell::dim(format.description()))
                    .finish_within(REPORT_SIZE.max, |page| report.write_text(page))
                    .map(Into::into)
            }
        }
    }
}

fn too_large(what: &'static str) -> office_files::Error {
    Error::new(what, ErrorKind::Limit(REPORT_SIZE)).into()
}

impl Job for Show {
    fn process(&self, input: &Input, mut file: OfficeFile) -> office_files::Result<Outcome> {
        self.reading.prepare(&mut file);
        let (format, mut problems) = (Some(file.format()), file.problems());
        let mut families = Families::read(&mut file, &self.reading.only, &mut problems);
        let mut problems: Vec<_> = distinct(problems).map(Into::into).collect();
        let output = self.render(input, format, &problems, &families).or_else(|| {
            families.retain(|name, alone| {
                let fits = self.render(input, format, &[], alone).is_some();
                if !fits {
                    problems.push(Problem::from(&too_large(name)).into());
                }
                fits
            });
            self.render(input, format, &problems, &families)
        });
        Ok(Outcome::new(Status::Done, output.ok_or_else(|| too_large("report"))?))
    }

    fn failure_output(&self, input: &Input, problem: &Problem) -> Vec<u8> {
        self.render(input, None, &[problem.clone().into()], &Families::default())
            .unwrap_or_default()
    }

    fn kind(&self) -> Option<Kind> {
        self.reading.kind
    }

    fn separator(&self) -> &'static [u8] {
        if self.form == Form::Text { b"\n" } else { b"" }
    }
}

/// One damaged stream is met by each family that searches it.
pub(super) fn distinct(problems: Vec<Problem>) -> impl Iterator<Item = Problem> {
    let mut seen = HashSet::new();
    problems.into_iter().filter(move |problem| seen.insert(problem.message.clone()))
}
