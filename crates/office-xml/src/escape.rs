use crate::{Error, Result};
use std::borrow::Cow;

/// The `Char` production of XML 1.0.
fn is_xml_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// Escapes what a parser would otherwise take for markup or normalise.
/// `quote` is the mark around an attribute's value, or `None` for an element's text.
pub(crate) fn escape(structure: &'static str, text: &str, quote: Option<char>) -> Result<String> {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '\r' => out.push_str("&#13;"),
            '\n' if quote.is_some() => out.push_str("&#10;"),
            '\t' if quote.is_some() => out.push_str("&#9;"),
            '"' if quote == Some(c) => out.push_str("&quot;"),
            '\'' if quote == Some(c) => out.push_str("&apos;"),
            _ if is_xml_char(c) => out.push(c),
            _ => {
                let cause = format!("XML cannot hold the character U+{:04X}", u32::from(c));
                return Err(Error::invalid_value(structure, cause));
            }
        }
    }
    Ok(out)
}

/// Passes the `NCName` production of Namespaces in XML.
pub(crate) fn check_name(structure: &'static str, name: &str) -> Result<()> {
    let opens = |c: char| {
        matches!(c, 'A'..='Z' | '_' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}'
            | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}'
            | '\u{200C}' | '\u{200D}' | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}'
            | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
            | '\u{10000}'..='\u{EFFFF}')
    };
    let continues = |c: char| {
        opens(c)
            || matches!(c, '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}' | '\u{2040}')
    };
    if name.starts_with(opens) && name.chars().all(continues) {
        return Ok(());
    }
    Err(Error::invalid_value(structure, format!("{name:?} is not an XML name")))
}

/// The UTF-16 unit of the `_xHHHH` that `text` opens with, and what follows it.
fn escaped_unit(text: &str) -> Option<(u16, &str)> {
    let (digits, rest) = text.strip_prefix("_x")?.split_at_checked(4)?;
    let all_hex = digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    Some((u16::from_str_radix(digits, 16).ok().filter(|_| all_hex)?, rest))
}

/// Writes what XML cannot hold as `_xHHHH_` (`ST_Xstring`, ECMA-376 Part 1 22.9.2.19), and
/// guards text that already looks like such an escape.
///
/// ```
/// assert_eq!(office_xml::escape_xstring("\u{1} _x0041_"), "_x0001_ _x005F_x0041_");
/// ```
pub fn escape_xstring(text: &str) -> Cow<'_, str> {
    if !text.contains("_x") && text.chars().all(is_xml_char) {
        return Cow::Borrowed(text);
    }
    let mut out = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        // The closing underscore may come from escaping the next character.
        let looks_escaped = text
            .get(at..)
            .and_then(escaped_unit)
            .is_some_and(|(_, rest)| rest.starts_with(|next| next == '_' || !is_xml_char(next)));
        if looks_escaped || !is_xml_char(c) {
            out.push_str(&format!("_x{:04X}_", u32::from(c)));
        } else {
            out.push(c);
        }
    }
    Cow::Owned(out)
}

/// Reads each `_xHHHH_` as one UTF-16 unit. Half a surrogate pair becomes U+FFFD.
///
/// ```
/// assert_eq!(office_xml::unescape_xstring("Retention_x0020_Type"), "Retention Type");
/// ```
pub fn unescape_xstring(text: &str) -> Cow<'_, str> {
    if !text.contains("_x") {
        return Cow::Borrowed(text);
    }
    let (mut units, mut rest) = (Vec::with_capacity(text.len()), text.chars());
    loop {
        let escape = escaped_unit(rest.as_str());
        if let Some((unit, after)) = escape.and_then(|(u, r)| Some((u, r.strip_prefix('_')?))) {
            units.push(unit);
            rest = after.chars();
        } else if let Some(c) = rest.next() {
            units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
        } else {
            return Cow::Owned(String::from_utf16_lossy(&units));
        }
    }
}
