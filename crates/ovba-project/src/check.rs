use crate::budget::Budget;
use crate::lines::{after_prefix, lines};
use crate::storage::SortKey;
use crate::{Directory, Module, Project, RecordId, signed};
use oshared_primitives::{Finding, Result};
use std::collections::HashSet;

const DIR_SECTION: &str = "MS-OVBA 2.3.4.2";

pub(crate) fn directory(directory: &Directory) -> Vec<Finding> {
    let problems = directory.problems().into_iter().map(|problem| problem.kind.to_string());
    let mut findings: Vec<_> = problems
        .map(|cause| Finding::error("ovba.damaged-directory", DIR_SECTION, "dir", cause))
        .collect();
    let ended = directory.records.last().is_some_and(|last| last.id == RecordId::END);
    if ended && directory.trailing.iter().any(|&byte| byte != 0) {
        let message = format!("{} bytes follow the terminator", directory.trailing.len());
        findings.push(Finding::warning("ovba.trailing-data", DIR_SECTION, "dir", message));
    }
    // Office itself writes 0.
    if let Some(page) = directory.code_page().filter(|page| page.0 != 0 && !page.is_known()) {
        let message = format!("code page {page} is unknown");
        findings.push(Finding::warning("ovba.unknown-code-page", DIR_SECTION, "dir", message));
    }
    let (mut names, mut streams) = (HashSet::new(), HashSet::new());
    for module in directory.modules() {
        let new_name = names.insert(SortKey::of(&module.name));
        if !(streams.insert(SortKey::of(&module.stream_name)) && new_name) {
            let message = "an earlier module has the same name or the same stream";
            let place = place(&module);
            findings.push(Finding::error("ovba.duplicate-module", DIR_SECTION, place, message));
        }
    }
    findings
}

pub(crate) fn project(project: &Project) -> Vec<Finding> {
    let mut findings = project.directory().check();
    let mut budget = Budget::default();
    for module in project.directory().modules() {
        match project.source_within(&module, &mut budget) {
            Ok(source) => findings.extend(unsigned_code(&module, &source)),
            Err(error) => findings.push(Finding::error(
                "ovba.unreadable-module",
                "MS-OVBA 2.3.4.3",
                place(&module),
                error.kind.to_string(),
            )),
        }
        if budget.is_exhausted() {
            return findings;
        }
    }
    if let Err(error) = read_forms(project, &mut budget) {
        let message = error.kind.to_string();
        findings.push(Finding::error("ovba.unreadable-forms", "MS-OVBA 2.3.1", "PROJECT", message));
    }
    findings
}

fn read_forms(project: &Project, budget: &mut Budget) -> Result<()> {
    let forms = project.forms()?;
    forms.iter().try_for_each(|form| signed::append_form(form.storage, 1, budget, &mut Vec::new()))
}

/// A statement such as `attributes = 1` in the first column is taken for an `Attribute` line.
fn unsigned_code(module: &Module, source: &[u8]) -> Option<Finding> {
    let is_code = |rest: &[u8]| rest.first().is_some_and(|byte| !byte.is_ascii_whitespace());
    let index =
        lines(source).position(|line| after_prefix(line, "attribute").is_some_and(is_code))?;
    let message = format!(
        "line {} starts with \"attribute\", so legacy and agile signatures do not cover it",
        index + 1
    );
    Some(Finding::warning("ovba.unsigned-line", "MS-OVBA 2.4.2", place(module), message))
}

fn place(module: &Module) -> String {
    format!("module {}", module.name)
}
