//! The `outlook` family.

use super::Family;
use crate::commands::check::Findings;
use crate::commands::extract::Extracted;
use crate::output::page::Page;
use office_files::{OfficeFile, Problem};
use schemars::JsonSchema;
use serde::Serialize;

#[derive(Default, Serialize, JsonSchema)]
pub(crate) struct Outlook {}

impl Family for Outlook {
    fn read(_file: &mut OfficeFile, _problems: &mut Vec<Problem>) -> Self {
        Self {}
    }

    fn write_text(&self, _page: &mut Page) {}

    fn check(_file: &mut OfficeFile, _findings: &mut Findings) {}

    fn extract(_file: &mut OfficeFile, _extracted: &mut Extracted) {}
}
