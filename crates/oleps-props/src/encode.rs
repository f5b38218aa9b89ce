//! From a value to the bytes of one property.

use crate::decode::{Form, VALUE, is_padded};
use crate::packets::{ArrayHeader, Counted, TypeHeader, padding};
use crate::{Dictionary, Value, ValueType};
use binrw::BinWrite;
use office_codepage::CodePage;
use oshared_primitives::{Error, Result, binary, limits};
use std::io::Cursor;

/// The bytes of `value`, without final padding.
pub(crate) fn encode(value: &Value, form: Form) -> Result<Vec<u8>> {
    let mut encoder = Encoder { out: Cursor::new(Vec::new()), form };
    match value {
        Value::Dictionary(dictionary) if form.is_dictionary => encoder.dictionary(dictionary)?,
        Value::Damaged(bytes) => encoder.write(bytes)?,
        _ => encoder.typed(value, 0)?,
    }
    Ok(encoder.out.into_inner())
}

struct Encoder {
    out: Cursor<Vec<u8>>,
    form: Form,
}

impl Encoder {
    fn write<T: for<'a> BinWrite<Args<'a>: Default>>(&mut self, field: &T) -> Result<()> {
        let written = field.write_le_args(&mut self.out, Default::default());
        written.map_err(|error| binary::convert(VALUE, 0, &error))
    }

    fn count(&mut self, count: usize) -> Result<()> {
        let count: u32 = binary::length("Length", count).map_err(|kind| Error::new(VALUE, kind))?;
        self.write(&count)
    }

    fn counted(&mut self, data: Vec<u8>, unit: u8) -> Result<()> {
        let written = Counted { data }.write_le_args(&mut self.out, (unit,));
        written.map_err(|error| binary::convert(VALUE, 0, &error))
    }

    fn position(&self) -> usize {
        self.out.get_ref().len()
    }

    fn align(&mut self, start: usize) -> Result<()> {
        (0..padding(self.position() - start)).try_for_each(|_| self.write(&0u8))
    }

    fn text(&mut self, text: &str, page: CodePage, unit: u8) -> Result<()> {
        if text.contains('\0') {
            return Err(Error::invalid_value(VALUE, "text cannot hold a NUL, which would end it"));
        }
        // ASCII is read from any 8-bit page, known or not, so it can be written to any.
        let mut bytes =
            if text.is_ascii() && !page.is_known() { text.into() } else { page.encode(text)? };
        bytes.resize(bytes.len() + if page.is_utf16() { 2 } else { 1 }, 0);
        self.counted(bytes, unit)
    }

    fn dictionary(&mut self, dictionary: &Dictionary) -> Result<()> {
        self.count(dictionary.entries.len())?;
        for (index, entry) in dictionary.entries.iter().enumerate() {
            let start = self.position();
            self.write(&entry.id)?;
            self.text(&entry.name, self.form.code_page, self.form.name_unit())?;
            if !self.form.packed && index + 1 < dictionary.entries.len() {
                self.align(start)?;
            }
        }
        Ok(())
    }

    fn typed(&mut self, value: &Value, depth: usize) -> Result<()> {
        limits::VARIANT_DEPTH.check(VALUE, depth)?;
        let Some(value_type) = value.value_type() else {
            return Err(Error::invalid_value(VALUE, "a dictionary belongs to property 0 alone"));
        };
        let is_opaque = matches!(value, Value::Unknown { .. });
        if value_type.is_known() == is_opaque || is_opaque && depth > 0 {
            let cause = format!("this value cannot be stored as type {value_type}");
            return Err(Error::invalid_value(VALUE, cause));
        }
        self.write(&TypeHeader { value_type, padding: 0 })?;
        self.body(value, depth)
    }

    fn elements(&mut self, of: ValueType, elements: &[Value], depth: usize) -> Result<()> {
        for (index, element) in elements.iter().enumerate() {
            let start = self.position();
            if of == ValueType::VARIANT {
                self.typed(element, depth + 1)?;
            } else if of == of.scalar() && element.value_type() == Some(of) {
                self.body(element, depth)?;
            } else {
                let cause = format!("element {index} of a list of {of} has another type");
                return Err(Error::invalid_value(VALUE, cause));
            }
            if index + 1 < elements.len() && is_padded(of, element, self.form) {
                self.align(start)?;
            }
        }
        Ok(())
    }

    fn body(&mut self, value: &Value, depth: usize) -> Result<()> {
        match value {
            Value::Empty | Value::Null | Value::Dictionary(_) => Ok(()),
            Value::I1(number) => self.write(number),
            Value::I2(number) => self.write(number),
            Value::I4(number) | Value::Int(number) => self.write(number),
            Value::I8(number) | Value::Cy(number) => self.write(number),
            Value::Ui1(number) => self.write(number),
            Value::Ui2(number) => self.write(number),
            Value::Ui4(number) | Value::Uint(number) | Value::Error(number) => self.write(number),
            Value::Ui8(number) => self.write(number),
            Value::R4(number) => self.write(number),
            Value::R8(number) | Value::Date(number) => self.write(number),
            Value::Bool(value) => self.write(&if *value { u16::MAX } else { 0 }),
            Value::Decimal(number) => self.write(number),
            Value::FileTime(time) => self.write(time),
            Value::Clsid(guid) => self.write(guid),
            Value::Cf(data) => self.write(data),
            Value::Blob(bytes) | Value::BlobObject(bytes) => self.counted(bytes.clone(), 1),
            Value::Unknown { data, .. } | Value::Damaged(data) => self.write(data),
            Value::Lpwstr(text) => self.text(text, CodePage::UTF_16LE, 2),
            Value::Lpstr(text)
            | Value::Bstr(text)
            | Value::Stream(text)
            | Value::Storage(text)
            | Value::StreamedObject(text)
            | Value::StoredObject(text) => self.text(text, self.form.code_page, 1),
            Value::VersionedStream(stream) => {
                self.write(&stream.version)?;
                self.text(&stream.name, self.form.code_page, 1)
            }
            Value::Vector(vector) => {
                self.count(vector.elements.len())?;
                self.elements(vector.element_type, &vector.elements, depth)
            }
            Value::Array(array) => {
                let dimensions = array.dimensions.clone();
                let count = dimensions.iter().fold(1u64, |n, d| n.saturating_mul(d.size.into()));
                if !(1..=31).contains(&dimensions.len()) || count != array.elements.len() as u64 {
                    let cause = "an array needs 1 to 31 dimensions that multiply to its length";
                    return Err(Error::invalid_value("ArrayHeader", cause));
                }
                self.write(&ArrayHeader { element_type: array.element_type.0.into(), dimensions })?;
                self.elements(array.element_type, &array.elements, depth)
            }
        }
    }
}
