//! A restriction as text for people.

use crate::condition::{BitMask, Comment, Content};
use crate::{FuzzyLevel, PropertyTag, PropertyValue, Relation, Restriction, Value};
use oshared_primitives::{hex, limits};
use std::fmt;

impl Restriction {
    /// The restriction for people to read, such as
    /// `Subject contains "tax" (ignore case) and not (exists(FlagStatus))`. It is not meant to be
    /// parsed.
    ///
    /// `strings` gives the text of its string values in stored order; a missing one shows as `?`.
    pub fn expression(&self, strings: impl IntoIterator<Item = impl AsRef<str>>) -> String {
        let mut strings = strings.into_iter().map(|text| quoted(text.as_ref()));
        let mut printer = Printer { out: String::new(), strings: &mut strings };
        printer.restriction(self, 1);
        printer.out
    }
}

impl fmt::Display for Restriction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.expression(std::iter::empty::<&str>()))
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn operator(relation: Relation) -> String {
    relation.symbol().map_or_else(|| format!("relop({})", relation.0), str::to_owned)
}

struct Printer<'a> {
    out: String,
    strings: &'a mut dyn Iterator<Item = String>,
}

impl Printer<'_> {
    fn restriction(&mut self, restriction: &Restriction, depth: usize) {
        if depth > limits::RESTRICTION_DEPTH.max {
            return self.out.push_str("...");
        }
        let text = match restriction {
            Restriction::And(all) => return self.group(&all.conditions, " and ", "true", depth),
            Restriction::Or(any) => return self.group(&any.conditions, " or ", "false", depth),
            Restriction::Not(not) => return self.bracketed("not ", &not.condition, depth),
            Restriction::SubObject(sub) => {
                let prefix = match sub.table {
                    PropertyTag::RECIPIENTS => "any recipient ".into(),
                    PropertyTag::ATTACHMENTS => "any attachment ".into(),
                    other => format!("any {other} "),
                };
                return self.bracketed(&prefix, &sub.condition, depth);
            }
            Restriction::Comment(comment) => return self.comment(comment, depth),
            Restriction::Content(content) => self.content(content),
            Restriction::Property(test) => {
                format!("{} {} {}", test.tag, operator(test.relation), self.value(&test.value))
            }
            Restriction::Compare(test) => {
                format!("{} {} {}", test.left, operator(test.relation), test.right)
            }
            Restriction::BitMask(BitMask { relation, tag, mask }) => match *relation {
                BitMask::ZERO => format!("({tag} & {mask:#x}) = 0"),
                BitMask::NOT_ZERO => format!("({tag} & {mask:#x}) != 0"),
                other => format!("({tag} & {mask:#x}) relop({other}) 0"),
            },
            Restriction::Size(test) => {
                format!("size({}) {} {}", test.tag, operator(test.relation), test.size)
            }
            Restriction::Exist(test) => format!("exists({})", test.tag),
        };
        self.out.push_str(&text);
    }

    fn group(&mut self, conditions: &[Restriction], joint: &str, if_empty: &str, depth: usize) {
        if conditions.is_empty() {
            self.out.push_str(if_empty);
        }
        for (index, condition) in conditions.iter().enumerate() {
            let joint = if index == 0 { "" } else { joint };
            if matches!(condition, Restriction::And(_) | Restriction::Or(_)) {
                self.bracketed(joint, condition, depth);
            } else {
                self.out.push_str(joint);
                self.restriction(condition, depth + 1);
            }
        }
    }

    fn bracketed(&mut self, prefix: &str, condition: &Restriction, depth: usize) {
        self.out.extend([prefix, "("]);
        self.restriction(condition, depth + 1);
        self.out.push(')');
    }

    fn comment(&mut self, comment: &Comment, depth: usize) {
        let note = |value: &PropertyValue| format!("{} = {}", value.tag(), self.value(value));
        let notes: Vec<String> = comment.values.iter().map(note).collect();
        self.bracketed(&format!("/* {} */ ", notes.join(", ")), &comment.condition, depth);
    }

    fn content(&mut self, content: &Content) -> String {
        let verb = match content.fuzzy_level.bits() & 0xFFFF {
            0 => "is".into(),
            1 => "contains".into(),
            2 => "starts with".into(),
            other => format!("matches({other})"),
        };
        let options = [
            (FuzzyLevel::IGNORE_CASE, "ignore case"),
            (FuzzyLevel::IGNORE_NON_SPACING, "ignore accents"),
            (FuzzyLevel::LOOSE, "loose"),
        ];
        let chosen = options.into_iter().filter(|(flag, _)| content.fuzzy_level.contains(*flag));
        let chosen = chosen.map(|(_, words)| words).collect::<Vec<_>>().join(", ");
        let test = format!("{} {verb} {}", content.tag, self.value(&content.value));
        if chosen.is_empty() { test } else { format!("{test} ({chosen})") }
    }

    fn value(&mut self, value: &PropertyValue) -> String {
        match &value.value {
            Value::Integer16(number) => number.to_string(),
            Value::Integer32(number) => number.to_string(),
            Value::Integer64(number) => number.to_string(),
            Value::Floating32(number) => format!("{number:?}"),
            Value::Floating64(number) => format!("{number:?}"),
            Value::Currency(amount) => {
                let (sign, size) = (if *amount < 0 { "-" } else { "" }, amount.unsigned_abs());
                format!("{sign}{}.{:04}", size / 10_000, size % 10_000)
            }
            Value::FloatingTime(days) => format!("days({days:?})"),
            Value::ErrorCode(code) => format!("error(0x{code:08X})"),
            Value::Boolean(number) => (*number != 0).to_string(),
            Value::Time(time) => time.to_string(),
            Value::Guid => "guid(?)".into(),
            Value::Binary(bytes) => format!("bytes({})", hex::encode(bytes)),
            Value::Other(other) if !other.is_text() => {
                format!("type(0x{:04X}, {})", other.0, hex::encode(&value.unused))
            }
            Value::String8 | Value::String | Value::Other(_) => {
                self.strings.next().unwrap_or_else(|| "?".into())
            }
        }
    }
}
