//! The exceptions of MS-OSHARED 2.4.4.4.

use super::Language::{self, *};
use super::picture::{pieces, replace, runs};

pub(super) fn apply(language: Language, index: u8, format: String) -> String {
    match replacement(language, index) {
        Some(replacement) => replacement.into(),
        None => edit(language, index, &format).unwrap_or(format),
    }
}

/// The exceptions that set a format outright.
fn replacement(language: Language, index: u8) -> Option<&'static str> {
    Some(match (language, index) {
        (Bokmal, 5) => "d. MMM. yyyy",
        (Bokmal, 6) => "d/m yyyy",
        (Bokmal, 7) => "MMM. yy",
        (Bokmal, 8) => "yyyy.mm.dd",
        (Bokmal, 10) => "d. MMM.",
        (Danish, 1) => "d. MMMM yyyy",
        (Danish, 2) => "yy-MM-dd",
        (Danish, 3) => "yyyy.MM.dd",
        (Danish, 5) => "MMMM yyyy",
        (Danish, 6) => "d.M.yy",
        (Danish, 7) => "d/M yyyy",
        (Danish, 8) => "dd.MM.yyyy",
        (Danish, 9) => "d.M.yyyy",
        (Danish, 10) => "dd/MM yyyy",
        (FrenchCanadian, 3) => "yy MM dd",
        (German, 5) => "yy-MM-dd",
        (German, 7) => "dd. MMM. yyyy",
        (Hungarian, 7) => "yy. MMM. dd.",
        (Hungarian, 8) => "\u{2019}yy MMM.",
        (Italian, 8) => "MMM. \u{2019}yy",
        (Polish, 7) => "dd MM yy",
        (Swedish, 1) => "dddd 'den 'd MMMM yyyy",
        (Swedish, 4) => "yyMMdd",
        (Swedish, 5) => "d MMM yy",
        (Swedish, 6) => "d/M yyyy",
        (Swedish, 7) => "d MMM -yy",
        (Swedish, 8) => "M/d/yy",
        (Swedish, 9) => "MMMM yyyy",
        (Swedish, 10) => "'den' d MMMM yyyy",
        (Swedish, 12) => "yy-MM-dd hh:mm",
        (Swedish, 13) => "h.mm AM/PM",
        (Swedish, 14) => "h.mm",
        (Tibetan | Bhutanese, 5) => "yy-M-d",
        (Tibetan | Bhutanese, 7) => "yyyy.MM.dd",
        (Tibetan | Bhutanese, 10) => "yyyy.M",
        (Vietnamese, 6) => "d-MMMM-yy",
        _ => return None,
    })
}

/// The exceptions that change a format. `None` leaves it as it is.
fn edit(language: Language, index: u8, format: &str) -> Option<String> {
    let lacks_weekday = || runs(format, &['d']).map(|(_, run, _)| run.len()).sum::<usize>() < 4;
    Some(match (language, index) {
        (Czech | Dutch | Hungarian | Italian, 9) => {
            let (before, year, after) = runs(format, &['y']).last()?;
            format!("{before}\u{2019}{year}{after}")
        }
        (Finnish, 5 | 7 | 10) => {
            let format = format.replace("ta", "");
            match runs(&format, &['M']).last() {
                Some((before, month, after)) => format!("{before}{month}k{after}"),
                None => format.clone(),
            }
        }
        (Italian, 5 | 7) => {
            let first = runs(format, &['M']).next();
            let (before, month, after) = first.filter(|(_, _, after)| !after.starts_with('.'))?;
            format!("{before}{month}.{after}")
        }
        (Japanese, 1) => with_era_year(&replace(format, "dddd", "aaa曜日")),
        (Japanese, _) => with_era_year(format),
        (Kazakh, 1) if lacks_weekday() => format!("{format}, dddd"),
        (Khmer, 1) if lacks_weekday() => format!("dddd {format}"),
        (Korean, 1) => replace(format, "dddd", "aaa요일"),
        // The text leaves a quote unpaired for Lao and Tibetan; both are closed here.
        (Lao, 1) if lacks_weekday() => format!("dddd'\u{0E97}\u{0EB5}\u{0EC8}' {format}"),
        (Tibetan, 1) if lacks_weekday() => format!("{format}'\u{200B}'dddd"),
        (Lithuanian, 9) => up_to_last(format, 'M')?,
        (Portuguese | Spanish, 7) => without_de(format),
        (Russian, 9) => up_to_last(format, 'y')?,
        (Spanish, 9) if pieces(format).last() == Some(&"yy") => format!("{format}yy"),
        (UzbekCyrillic, 7) if pieces(format).ends_with(&["MMM", "."]) => {
            format.strip_suffix('.')?.into()
        }
        _ => return None,
    })
}

fn up_to_last(format: &str, symbol: char) -> Option<String> {
    runs(format, &[symbol]).last().map(|(before, run, _)| format!("{before}{run}"))
}

fn with_era_year(format: &str) -> String {
    let pieces = pieces(format);
    let (mut rest, mut out) = (pieces.as_slice(), String::new());
    loop {
        let (text, after) = match rest {
            ["gg", " ", "yy", after @ ..] => ("gggee", after),
            ["gg", " ", "y", after @ ..] => ("ggge", after),
            [piece, after @ ..] => (*piece, after),
            [] => return out,
        };
        out.push_str(text);
        rest = after;
    }
}

/// Turns the word "de", with the white space and quotes around it, into one space.
fn without_de(format: &str) -> String {
    let is_padding = |symbol: char| symbol.is_whitespace() || symbol == '\'';
    let (mut out, mut rest) = (String::new(), format);
    while let Some((before, after)) = rest.split_once("de") {
        out.push_str(before);
        if out.ends_with(char::is_alphabetic) || after.starts_with(char::is_alphabetic) {
            out.push_str("de");
            rest = after;
        } else {
            out.truncate(out.trim_end_matches(is_padding).len());
            out.push(' ');
            rest = after.trim_start_matches(is_padding);
        }
    }
    out + rest
}
