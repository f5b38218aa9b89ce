//! The formats of locales with no table of their own (MS-OSHARED 2.4.4.3.8).

use super::picture::{map, pieces, replace, runs};
use super::{DateLocale, Language};

pub(super) fn format(locale: &DateLocale, language: Language, index: u8) -> Option<String> {
    let &DateLocale { short_date, long_date, time, time_separator, .. } = locale;
    let clock = |format: &str| format.replace(':', time_separator);
    Some(match (index, language) {
        (0, _) => short_date.into(),
        (1, _) => long_date.into(),
        (2, _) => without_weekday(long_date),
        // One swap: done in turn, the second step would undo the first.
        (3, _) => map(short_date, |piece| match piece {
            "yyyy" => "yy",
            "yy" => "yyyy",
            other => other,
        }),
        (4, _) => "yyyy-MM-dd".into(),
        (5, _) => match runs(short_date, &['y', 'M']).next() {
            Some((_, first, _)) if first.starts_with('y') => "yy-MMM-d".into(),
            _ => "d-MMM-yy".into(),
        },
        (6, _) => with_other_separator(short_date),
        // The text has a branch for right-to-left locales and Lao, and the same step in both.
        (7, _) => short_year(&map(&without_weekday(long_date), |piece| {
            if piece.starts_with('M') { "MMM" } else { piece }
        })),
        (8, Language::AmericanEnglish | Language::Arabic) => "d MMMM yyyy".into(),
        (8, Language::Hebrew) => "d MMMM, yyyy".into(),
        (8, _) => short_year(&with_other_separator(short_date)),
        (9, _) => month_and_year(long_date, language),
        (10, _) => "MMM-yy".into(),
        (11, _) => format!("{short_date} {}", without_seconds(time)),
        (12, _) => format!("{short_date} {time}"),
        (13, Language::Hungarian) => clock("am/pm h:mm"),
        (13, _) => clock("h:mm am/pm"),
        (14, Language::Hungarian) => clock("am/pm h:mm:ss"),
        (14, _) => clock("h:mm:ss am/pm"),
        (15, _) => clock("HH:mm"),
        (16, _) => clock("HH:mm:ss"),
        _ => return None,
    })
}

fn short_year(format: &str) -> String {
    replace(format, "yyyy", "yy")
}

fn without_weekday(long_date: &str) -> String {
    let mut pieces = pieces(long_date).into_iter().peekable();
    let mut out = String::new();
    while let Some(piece) = pieces.next() {
        match piece {
            "dddd" => {
                pieces.next_if_eq(&",");
                pieces.next_if_eq(&" ");
            }
            "dd" => out.push('d'),
            other => out.push_str(other),
        }
    }
    out
}

fn with_other_separator(short_date: &str) -> String {
    let separator = if short_date.contains('/') { "." } else { "/" };
    // The text says `Y`, which no base format holds; without `y` the year would be lost.
    let qualifies = |piece: &str| piece.starts_with(['d', 'M', 'y', 'Y']);
    let pieces = pieces(short_date);
    let groups = pieces.split(|piece| !qualifies(piece)).filter(|group| !group.is_empty());
    groups.take(3).map(<[&str]>::concat).collect::<Vec<_>>().join(separator)
}

fn month_and_year(long_date: &str, language: Language) -> String {
    let from_first = pieces(long_date).into_iter().skip_while(|p| !p.starts_with(['y', 'M']));
    let mut format: String = from_first.filter(|piece| !piece.starts_with('d')).collect();
    format.retain(|symbol| symbol != ',' && (symbol != '.' || language == Language::Lithuanian));
    short_year(&format)
}

fn without_seconds(time: &str) -> String {
    let mut kept: Vec<&str> = Vec::new();
    for piece in pieces(time) {
        if !piece.starts_with('s') {
            kept.push(piece);
        } else if let Some(before) = kept.pop_if(|before| !before.starts_with(['h', 'm'])) {
            // A literal goes as a whole, or its quotes would no longer pair up.
            let mut symbols = before.chars();
            if symbols.next() != Some('\'') {
                kept.push(symbols.as_str());
            }
        }
    }
    kept.concat()
}
