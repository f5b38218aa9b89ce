//! The text form: headings, aligned rows and trees. All text passes through [`printable`].

use super::printable;
use anstyle::{AnsiColor, RgbColor, Style};
use std::fmt::Write;
use std::sync::LazyLock;
use unicode_width::UnicodeWidthStr;

/// A cell wider than this pushes the rest of its own row, and not its whole column.
const WIDEST_COLUMN: usize = 44;
const GAP: usize = 2;

static HAS_COLOUR: LazyLock<bool> = LazyLock::new(|| {
    let wanted = anstream::AutoStream::choice(&std::io::stdout()) != anstream::ColorChoice::Never;
    // Only a Windows console has to be switched over, and an old one cannot be.
    wanted && anstyle_query::windows::enable_ansi_colors().unwrap_or(true)
});

/// Text in one style.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    text: String,
    style: Style,
}

impl Cell {
    fn styled(text: impl AsRef<str>, style: Style) -> Self {
        Self { text: printable(text.as_ref()).into_owned(), style }
    }

    /// The name of a value.
    pub(crate) fn label(text: impl AsRef<str>) -> Self {
        Self::styled(text, AnsiColor::Cyan.on_default())
    }

    /// Detail that can be read past.
    pub(crate) fn dim(text: impl AsRef<str>) -> Self {
        Self::styled(text, Style::new().dimmed())
    }

    pub(crate) fn strong(text: impl AsRef<str>) -> Self {
        Self::styled(text, Style::new().bold())
    }

    pub(crate) fn good(text: impl AsRef<str>) -> Self {
        Self::styled(text, AnsiColor::Green.on_default())
    }

    pub(crate) fn warning(text: impl AsRef<str>) -> Self {
        Self::styled(text, AnsiColor::Yellow.on_default())
    }

    pub(crate) fn bad(text: impl AsRef<str>) -> Self {
        Self::styled(text, AnsiColor::Red.on_default().bold())
    }

    pub(crate) fn severity(level: super::json::Level) -> Self {
        match level {
            super::json::Level::Warning => Self::warning("warning"),
            super::json::Level::Error => Self::bad("error"),
        }
    }

    /// Text in a colour that the file chose.
    pub(crate) fn coloured(text: impl AsRef<str>, [red, green, blue]: [u8; 3]) -> Self {
        Self::styled(text, RgbColor(red, green, blue).on_default())
    }
}

impl<T: AsRef<str>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self::styled(text, Style::new())
    }
}

/// A row of a [tree](Page::tree), with the rows under it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Branch {
    pub(crate) cells: Vec<Cell>,
    pub(crate) children: Vec<Branch>,
}

/// The text for one file.
#[derive(Debug, Default)]
pub(crate) struct Page {
    text: String,
    depth: usize,
    max: Option<usize>,
    is_full: bool,
}

impl Page {
    /// A page that opens with the file's name and a remark on it.
    pub(crate) fn titled(path: &std::path::Path, remark: impl Into<Cell>) -> Self {
        let mut page = Self::default();
        page.line([
            Cell::styled(path.to_string_lossy(), Style::new().bold().underline()),
            remark.into(),
        ]);
        page.depth = 1;
        page
    }

    /// The text after `body` has been added, unless that is over `max` bytes.
    pub(crate) fn finish_within(
        mut self,
        max: usize,
        body: impl FnOnce(&mut Self),
    ) -> Option<String> {
        self.max = Some(max);
        body(&mut self);
        (!self.is_full && self.text.len() <= max).then_some(self.text)
    }

    /// A heading with a dim remark, which may be empty, and `body` indented under it.
    pub(crate) fn section(&mut self, heading: &str, remark: &str, body: impl FnOnce(&mut Self)) {
        self.line([Cell::strong(heading), Cell::dim(remark)]);
        self.indented(body);
    }

    pub(crate) fn indented(&mut self, body: impl FnOnce(&mut Self)) {
        self.depth += 1;
        body(self);
        self.depth -= 1;
    }

    /// One line; empty cells take no room.
    pub(crate) fn line(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.table([cells]);
    }

    /// Names with their values, aligned.
    pub(crate) fn fields<N: AsRef<str>, V: Into<Cell>>(
        &mut self,
        fields: impl IntoIterator<Item = (N, V)>,
    ) {
        self.table(fields.into_iter().map(|(name, value)| [Cell::label(name), value.into()]));
    }

    /// Rows with their columns aligned. A column that is empty throughout takes no room.
    pub(crate) fn table<R: IntoIterator<Item = Cell>>(
        &mut self,
        rows: impl IntoIterator<Item = R>,
    ) {
        let Some(rows) = self.gather(rows) else {
            self.is_full = true;
            return;
        };
        let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
        for (column, cell) in rows.iter().flat_map(|row| {
            filled(row).split_last().map_or(&[][..], |(_, before)| before).iter().enumerate()
        }) {
            let width = Some(cell.text.width()).filter(|&width| width <= WIDEST_COLUMN);
            widths[column] = width.unwrap_or(0).max(widths[column]);
        }
        for row in &rows {
            let mut padding = self.depth * 2;
            for (cell, &width) in filled(row).iter().zip(&widths) {
                self.text.extend(std::iter::repeat_n(' ', padding));
                let style =
                    if *HAS_COLOUR && !cell.text.is_empty() { cell.style } else { Style::new() };
                let _ = write!(self.text, "{style}{}{style:#}", cell.text); // A String takes any write.
                let used = cell.text.width();
                padding = if width.max(used) == 0 { 0 } else { width.saturating_sub(used) + GAP };
            }
            self.text.push('\n');
        }
    }

    /// Collects the cells of a table. `None` as soon as their text would not fit.
    fn gather<R: IntoIterator<Item = Cell>>(
        &self,
        rows: impl IntoIterator<Item = R>,
    ) -> Option<Vec<Vec<Cell>>> {
        let (mut size, mut table) = (self.text.len(), Vec::new());
        for row in rows {
            let row: Vec<Cell> = row.into_iter().collect();
            size += row.iter().map(|cell| cell.text.len()).sum::<usize>();
            if self.is_full || self.max.is_some_and(|max| size > max) {
                return None;
            }
            table.push(row);
        }
        Some(table)
    }

    /// A table whose first column is drawn as a tree.
    pub(crate) fn tree(&mut self, branches: Vec<Branch>) {
        let mut rows = Vec::new();
        draw(branches, "", &mut rows);
        self.table(rows);
    }

    /// Whether nothing but the title has been written.
    pub(crate) fn is_blank(&self) -> bool {
        self.text.lines().nth(1).is_none()
    }

    pub(crate) fn finish(self) -> String {
        self.text
    }
}

/// A row without its trailing empty cells.
fn filled(row: &[Cell]) -> &[Cell] {
    &row[..row.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1)]
}

fn draw(branches: Vec<Branch>, trunk: &str, rows: &mut Vec<Vec<Cell>>) {
    let count = branches.len();
    for (index, Branch { mut cells, children }) in branches.into_iter().enumerate() {
        let (fork, below) =
            if index + 1 == count { ("└─ ", "   ") } else { ("├─ ", "│  ") };
        if let Some(first) = cells.first_mut() {
            first.text = [trunk, fork, &first.text].concat();
        }
        rows.push(cells);
        draw(children, &[trunk, below].concat(), rows);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plain(page: Page) -> String {
        anstream::adapter::strip_str(&page.finish()).to_string()
    }

    #[test]
    fn columns_align_by_the_width_on_screen() {
        let mut page = Page::default();
        page.section("Set", "", |page| {
            page.fields([("部署", "a"), ("Owner", "b\n"), ("Empty one", "")])
        });
        assert_eq!(plain(page), "Set\n  部署   a\n  Owner  b\\n\n  Empty one\n");
    }

    #[test]
    fn a_table_is_given_up_as_soon_as_it_is_too_long() {
        let rows = |count| move |page: &mut Page| page.table((0..count).map(|_| ["\x01".into()]));
        assert_eq!(Page::default().finish_within(12, rows(2)).unwrap(), "\\u{1}\n\\u{1}\n");
        assert_eq!(Page::default().finish_within(11, rows(2)), None);
        assert_eq!(Page::default().finish_within(12, rows(u64::MAX)), None);
    }

    #[test]
    fn a_tree_shows_its_nesting() {
        let branch = |name: &str, children| Branch { cells: vec![name.into()], children };
        let mut page = Page::default();
        page.tree(vec![branch("File", vec![branch("Open", vec![])]), branch("Help", vec![])]);
        assert_eq!(plain(page), "├─ File\n│  └─ Open\n└─ Help\n");
    }
}
