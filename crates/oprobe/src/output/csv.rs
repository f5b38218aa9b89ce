//! CSV output (RFC 4180) that a spreadsheet opens as text.

use serde::Serialize;
use serde_json::Value;
use std::io::IsTerminal;
use std::sync::LazyLock;

static IS_TERMINAL: LazyLock<bool> = LazyLock::new(|| std::io::stdout().is_terminal());

/// Appends one row.
pub(crate) fn row(out: &mut String, cells: &[&str]) {
    for (index, &cell) in cells.iter().enumerate() {
        let cell = if *IS_TERMINAL { super::printable(cell) } else { cell.into() };
        // Some locales split at semicolons or tabs, where a formula could start unseen.
        let quote = if cell.contains([',', ';', '\t', '"', '\r', '\n']) { "\"" } else { "" };
        let comma = if index > 0 { "," } else { "" };
        let guard = if could_be_formula(&cell) { "'" } else { "" };
        out.extend([comma, quote, guard, &cell.replace('"', "\"\""), quote]);
    }
    out.push('\n');
}

fn could_be_formula(cell: &str) -> bool {
    let is_number = || cell.bytes().skip(1).all(|byte| byte.is_ascii_digit() || byte == b'.');
    match cell.trim_start().chars().next() {
        Some('-') => !is_number(),
        first => matches!(first, Some('=' | '+' | '@')) || cell.starts_with(['\t', '\r']),
    }
}

/// The rows of one file in `show --csv`.
#[derive(Debug)]
pub(crate) struct Rows<'a> {
    path: &'a str,
    pub(crate) family: &'static str,
    out: String,
    max: usize,
}

impl<'a> Rows<'a> {
    pub(crate) const HEADER: &'static str = "path,family,location,name,value\n";

    /// Rows that stop growing once they are over `max` bytes.
    pub(crate) fn new(path: &'a str, max: usize) -> Self {
        Self { path, family: "", out: String::new(), max }
    }

    fn has_room(&self) -> bool {
        self.out.len() <= self.max
    }

    pub(crate) fn add(&mut self, location: &str, name: &str, value: &str) {
        if self.has_room() {
            row(&mut self.out, &[self.path, self.family, location, name, value]);
        }
    }

    /// One row for each plain value in the JSON of `value`, whose path is added to `location`.
    pub(crate) fn flatten(&mut self, location: &str, name: &str, value: &impl Serialize) {
        if self.has_room() {
            self.add_json(location, name, &serde_json::to_value(value).unwrap_or_default());
        }
    }

    fn add_json(&mut self, location: &str, name: &str, value: &Value) {
        match value {
            Value::Null => {}
            Value::String(text) => self.add(location, name, text),
            Value::Bool(_) | Value::Number(_) => self.add(location, name, &value.to_string()),
            Value::Array(items) => {
                for (index, item) in items.iter().enumerate() {
                    if !self.has_room() {
                        return;
                    }
                    self.add_json(location, &format!("{name}[{index}]"), item);
                }
            }
            Value::Object(fields) => {
                let dot = if location.is_empty() || name.is_empty() { "" } else { "." };
                let location = [location, dot, name].concat();
                fields.iter().for_each(|(name, field)| self.add_json(&location, name, field));
            }
        }
    }

    /// `None` if the rows did not fit.
    pub(crate) fn finish(self) -> Option<String> {
        self.has_room().then_some(self.out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_cell_starts_a_formula_but_numbers_stay_numbers() {
        let mut out = String::new();
        row(&mut out, &["=cmd", " @a", "+1", "-2+3", "-2.5", "-", "a;=b", "say \"x\""]);
        assert_eq!(out, "'=cmd,' @a,'+1,'-2+3,-2.5,-,\"a;=b\",\"say \"\"x\"\"\"\n");
    }

    #[test]
    fn nested_values_become_rows() {
        let mut rows = Rows::new("f", 100);
        rows.flatten(
            "",
            "",
            &serde_json::json!({"bars": [{"name": "A", "ids": [7], "tip": null}]}),
        );
        assert_eq!(rows.finish().unwrap(), "f,,bars[0],name,A\nf,,bars[0],ids[0],7\n");
    }

    #[test]
    fn rows_stop_growing_past_their_size() {
        let mut rows = Rows::new("f", 100);
        rows.flatten("", "name", &vec![0; 1000]);
        assert!(rows.out.len() < 120);
        assert_eq!(rows.finish(), None);
    }
}
