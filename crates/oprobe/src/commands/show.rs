//! `oprobe show`

use super::reading::{Form, FormArgs, ReadArgs, Reading};
use crate::batch::{self, Input, Inputs, Job, Outcome, Status};
use crate::failure::Result;
use crate::families::Families;
use crate::output::csv::Rows;
use crate::output::json::{self, Subject};
use crate::output::page::{Cell, Page};
use office_files::{Kind, OfficeFile, Problem};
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
    problems: Vec<json::Problem>,
    #[serde(flatten)]
    families: Families,
}

impl Report<'_> {
    fn text(&self, mut page: Page) -> String {
        self.families.write_text(&mut page);
        if !self.problems.is_empty() {
            let row = |problem: &json::Problem| {
                [Cell::severity(problem.severity), (&problem.message).into()]
            };
            page.section("Problems", "", |page| page.table(self.problems.iter().map(row)));
        }
        if page.is_blank() {
            page.line([Cell::dim("nothing found")]);
        }
        page.finish()
    }

    fn csv(&self) -> String {
        let mut rows = Rows::new(&self.subject.path);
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

impl Job for Show {
    fn process(&self, input: &Input, mut file: OfficeFile) -> office_files::Result<Outcome> {
        self.reading.prepare(&mut file);
        let mut problems = file.problems();
        let families = Families::read(&mut file, &self.reading.only, &mut problems);
        let problems = distinct(problems).map(Into::into).collect();
        let report =
            Report { subject: Subject::new(&input.path, Some(file.format())), problems, families };
        let output = match self.form {
            Form::Json => json::line(&report),
            Form::Csv => report.csv().into(),
            Form::Text => report
                .text(Page::titled(&input.path, Cell::dim(file.format().description())))
                .into(),
        };
        Ok(Outcome::new(Status::Done, output))
    }

    fn failure_output(&self, input: &Input, problem: &Problem) -> Vec<u8> {
        let (subject, problems) = (Subject::new(&input.path, None), vec![problem.clone().into()]);
        let report = Report { subject, problems, families: Families::default() };
        match self.form {
            Form::Json => json::line(&report),
            Form::Csv => report.csv().into(),
            Form::Text => Vec::new(),
        }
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
