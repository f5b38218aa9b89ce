//! Editing one file, and saying what changed.

use crate::batch::{Input, Job, Outcome, Status};
use crate::families::properties::text;
use crate::output::counted;
use crate::output::page::{Cell, Page};
use crate::write::WriteArgs;
use office_files::properties::{Change, Edit, Field, Value};
use office_files::{Format, OfficeFile};

/// Longer values are shown cut to this many characters.
const SHOWN: usize = 60;

pub(super) struct Editing {
    pub(super) edits: Vec<Edit>,
    pub(super) write: WriteArgs,
}

impl Job for Editing {
    fn process(&self, input: &Input, mut file: OfficeFile) -> office_files::Result<Outcome> {
        if input.is_walked && !is_document(file.format()) {
            return Ok(Outcome::new(Status::Skipped, []));
        }
        let changes = file.edit_properties(&self.edits)?;
        let is_modified = file.is_modified();
        self.write.save(file)?;

        let mut remark = match (is_modified, self.write.dry_run) {
            (false, _) => "nothing to change".into(),
            (true, false) => counted(changes.len(), "change"),
            (true, true) => format!("{}, not written (dry run)", counted(changes.len(), "change")),
        };
        let destination = self.write.destination(input);
        if destination != input.path && !self.write.dry_run {
            remark += &format!(", written to {}", destination.display());
        }
        let mut page = Page::titled(&input.path, Cell::dim(remark));
        page.table(changes.iter().map(row));
        Ok(Outcome::new(Status::Done, page.finish()))
    }
}

/// A tree also holds mail and settings, which have no document properties.
fn is_document(format: Format) -> bool {
    !matches!(format, Format::Pst | Format::Ost | Format::Msg | Format::Otm | Format::Structure(_))
}

fn row(change: &Change) -> [Cell; 3] {
    let shown = |value: &Option<Value>| value.as_ref().map(|value| shown(&change.field, value));
    let what = match (shown(&change.old), shown(&change.new)) {
        (Some(old), Some(new)) => format!("{old} -> {new}"),
        (Some(old), None) => format!("{old} removed"),
        (None, new) => format!("{} added", new.unwrap_or_default()),
    };
    let notes = [
        change.old_text_remains_in.as_ref().map(|name| format!("the old text is also in {name}")),
        change.link.as_ref().map(|source| format!("Office will refill it from {source}")),
    ];
    let notes: Vec<String> = notes.into_iter().flatten().collect();
    [Cell::label(change.field.to_string()), what.into(), Cell::warning(notes.join("; "))]
}

fn shown(field: &Field, value: &Value) -> String {
    let standard = if let Field::Standard(standard) = field { Some(*standard) } else { None };
    let mut text = text::value(standard, value);
    if let Some((end, _)) = text.char_indices().nth(SHOWN) {
        text.replace_range(end.., "...");
    }
    if value.as_str().is_some() { format!("\"{text}\"") } else { text }
}
