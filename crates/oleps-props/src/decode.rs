//! From the bytes of one property to its value.

use crate::packets::{ArrayHeader, Counted, TypeHeader, padding};
use crate::{Array, Dictionary, DictionaryEntry, Property, SetKind, StandardProperty};
use crate::{Value, ValueType, Vector, VersionedStream};
use binrw::BinRead;
use office_codepage::CodePage;
use oshared_primitives::{Error, ErrorKind, Result, Utf16String, binary, limits};
use std::io::Cursor;

pub(crate) const VALUE: &str = "TypedPropertyValue";

/// What the bytes of a property depend on besides its value.
#[derive(Clone, Copy)]
pub(crate) struct Form {
    pub code_page: CodePage,
    pub is_dictionary: bool,
    /// Whether code page strings in a list follow one another without padding.
    pub packed: bool,
}

impl Form {
    pub fn new(kind: SetKind, code_page: CodePage, id: u32) -> Self {
        use StandardProperty::{DocumentParts, HeadingPairs};
        let is_dictionary = id == Property::DICTIONARY;
        let packed = match StandardProperty::from_id(kind, id) {
            // MS-OSHARED 2.3.3.1.5 overrides MS-OLEPS for these two.
            Some(DocumentParts | HeadingPairs) => true,
            _ => is_dictionary && !code_page.is_utf16(),
        };
        Self { code_page, is_dictionary, packed }
    }

    /// The bytes in one character of a dictionary name.
    pub fn name_unit(self) -> u8 {
        if self.code_page.is_utf16() { 2 } else { 1 }
    }
}

bitflags::bitflags! {
    /// The ways in which stored bytes differ from those that we would write for their value.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Quirks: u8 {
        /// Extra NULs, an empty string without one, or another spelling of the same characters.
        const HARMLESS = 1;
        /// No NUL, or junk after it.
        const TERMINATOR = 1 << 1;
        /// Characters had to be replaced.
        const INVALID_TEXT = 1 << 2;
        /// True is not 0xFFFF.
        const BOOL = 1 << 3;
        /// Padding that is not zero.
        const PADDING = 1 << 4;
        /// List elements are padded where they should be packed, or the reverse.
        const PACKING = 1 << 5;
    }
}

pub(crate) struct Decoded {
    pub value: Value,
    /// The bytes taken, without final padding.
    pub length: usize,
    pub quirks: Quirks,
}

/// Decodes the property at the start of `bytes`. Each list element is taken from `budget`.
pub(crate) fn decode(bytes: &[u8], form: Form, budget: &mut usize) -> Result<Decoded> {
    let mut attempt = |form, quirks| {
        let mut decoder = Decoder { cursor: Cursor::new(bytes), form, quirks, budget: *budget };
        let value = decoder.property()?;
        *budget = decoder.budget;
        Ok(Decoded { value, length: decoder.position(), quirks: decoder.quirks })
    };
    attempt(form, Quirks::empty()).or_else(|error: Error| {
        attempt(Form { packed: !form.packed, ..form }, Quirks::PACKING)
            .or_else(|_| {
                // Some writers put an ordinary value under id 0.
                let typed = Form { is_dictionary: false, ..form };
                if form.is_dictionary {
                    attempt(typed, Quirks::empty())
                } else {
                    Err(error.clone())
                }
            })
            .map_err(|_| error)
    })
}

struct Decoder<'a> {
    cursor: Cursor<&'a [u8]>,
    form: Form,
    quirks: Quirks,
    budget: usize,
}

impl Decoder<'_> {
    fn property(&mut self) -> Result<Value> {
        if self.form.is_dictionary { self.dictionary() } else { self.typed(0) }
    }

    fn position(&self) -> usize {
        usize::try_from(self.cursor.position()).unwrap_or(usize::MAX)
    }

    fn remaining(&self) -> &[u8] {
        self.cursor.get_ref().get(self.position()..).unwrap_or_default()
    }

    fn read<T: for<'b> BinRead<Args<'b> = ()>>(&mut self) -> Result<T> {
        binary::read(VALUE, &mut self.cursor, ())
    }

    fn counted(&mut self, structure: &'static str, unit: u8) -> Result<Vec<u8>> {
        let counted: Counted = binary::read(structure, &mut self.cursor, (unit,))?;
        Ok(counted.data)
    }

    /// Skips the padding after an element that began at `start`.
    fn align(&mut self, start: usize) {
        let skip = padding(self.position() - start);
        if self.remaining().iter().take(skip).any(|&byte| byte != 0) {
            self.quirks |= Quirks::PADDING;
        }
        self.cursor.set_position(self.cursor.position() + skip as u64);
    }

    /// Accepts a claim of `count` elements, each of at least `size` bytes.
    fn claim(&mut self, structure: &'static str, count: u64, size: u64) -> Result<usize> {
        let (need, have) = (count.saturating_mul(size), self.remaining().len() as u64);
        if need > have {
            let overrun = Error::new(structure, ErrorKind::Overrun { need, have });
            return Err(overrun.at(self.cursor.position()));
        }
        let count = usize::try_from(count).unwrap_or(usize::MAX);
        let spent = Error::new(structure, ErrorKind::Limit(limits::PROPERTY_VALUES));
        self.budget = self.budget.checked_sub(count).ok_or(spent)?;
        Ok(count)
    }

    fn dictionary(&mut self) -> Result<Value> {
        let count: u32 = self.read()?;
        let count = self.claim("Dictionary", count.into(), 8)?;
        let mut entries = Vec::with_capacity(count);
        for index in 1..=count {
            let start = self.position();
            let id = self.read()?;
            let name = self.counted("DictionaryEntry", self.form.name_unit())?;
            entries.push(DictionaryEntry { id, name: self.text(name, self.form.code_page) });
            if !self.form.packed && index < count {
                self.align(start);
            }
        }
        Ok(Value::Dictionary(Dictionary { entries }))
    }

    fn typed(&mut self, depth: usize) -> Result<Value> {
        limits::VARIANT_DEPTH.check(VALUE, depth)?;
        let start = self.cursor.position();
        let TypeHeader { value_type, padding } = self.read()?;
        if padding != 0 {
            // Inside a list, this is how a wrong guess about the packing shows.
            if depth > 0 || !value_type.is_known() {
                let cause = format!("{padding:#06x}{:04x} is not a type", value_type.0);
                return Err(Error::malformed(VALUE, cause).at(start));
            }
            self.quirks |= Quirks::PADDING;
        }
        if !value_type.is_known() {
            return Err(Error::unsupported(VALUE, format!("unknown type {value_type}")).at(start));
        }
        let element_type = value_type.scalar();
        if value_type.is_vector() {
            let count: u32 = self.read()?;
            let elements = self.elements(element_type, count.into(), depth)?;
            Ok(Value::Vector(Vector { element_type, elements }))
        } else if value_type.is_array() {
            let ArrayHeader { element_type: repeated, dimensions } = self.read()?;
            if repeated != u32::from(element_type.0) {
                let cause = format!("an array of {element_type} says it holds type {repeated:#x}");
                return Err(Error::malformed("ArrayHeader", cause).at(start));
            }
            let count = dimensions.iter().fold(1u64, |n, each| n.saturating_mul(each.size.into()));
            let elements = self.elements(element_type, count, depth)?;
            Ok(Value::Array(Box::new(Array { element_type, dimensions, elements })))
        } else {
            self.scalar(value_type)
        }
    }

    fn elements(&mut self, of: ValueType, count: u64, depth: usize) -> Result<Vec<Value>> {
        let count = self.claim("VectorHeader", count, 1)?;
        let mut elements = Vec::with_capacity(count.min(256));
        for index in 1..=count {
            let start = self.position();
            let element =
                if of == ValueType::VARIANT { self.typed(depth + 1) } else { self.scalar(of) }?;
            if index < count && is_padded(of, &element, self.form) {
                self.align(start);
            }
            elements.push(element);
        }
        Ok(elements)
    }

    /// A value without its type header. A `match` is far faster here than a derived enum.
    fn scalar(&mut self, value_type: ValueType) -> Result<Value> {
        Ok(match value_type {
            ValueType::EMPTY => Value::Empty,
            ValueType::NULL => Value::Null,
            ValueType::I2 => Value::I2(self.read()?),
            ValueType::I4 => Value::I4(self.read()?),
            ValueType::R4 => Value::R4(self.read()?),
            ValueType::R8 => Value::R8(self.read()?),
            ValueType::CY => Value::Cy(self.read()?),
            ValueType::DATE => Value::Date(self.read()?),
            ValueType::BSTR => Value::Bstr(self.string()?),
            ValueType::ERROR => Value::Error(self.read()?),
            ValueType::BOOL => {
                let stored: u16 = self.read()?;
                if !matches!(stored, 0 | 0xFFFF) {
                    self.quirks |= Quirks::BOOL;
                }
                Value::Bool(stored != 0)
            }
            ValueType::DECIMAL => Value::Decimal(self.read()?),
            ValueType::I1 => Value::I1(self.read()?),
            ValueType::UI1 => Value::Ui1(self.read()?),
            ValueType::UI2 => Value::Ui2(self.read()?),
            ValueType::UI4 => Value::Ui4(self.read()?),
            ValueType::I8 => Value::I8(self.read()?),
            ValueType::UI8 => Value::Ui8(self.read()?),
            ValueType::INT => Value::Int(self.read()?),
            ValueType::UINT => Value::Uint(self.read()?),
            ValueType::LPSTR => Value::Lpstr(self.string()?),
            ValueType::LPWSTR => {
                let bytes = self.counted("UnicodeString", 2)?;
                Value::Lpwstr(self.text(bytes, CodePage::UTF_16LE))
            }
            ValueType::FILETIME => Value::FileTime(self.read()?),
            ValueType::BLOB => Value::Blob(self.counted("BLOB", 1)?),
            ValueType::STREAM => Value::Stream(self.string()?),
            ValueType::STORAGE => Value::Storage(self.string()?),
            ValueType::STREAMED_OBJECT => Value::StreamedObject(self.string()?),
            ValueType::STORED_OBJECT => Value::StoredObject(self.string()?),
            ValueType::BLOB_OBJECT => Value::BlobObject(self.counted("BLOB", 1)?),
            ValueType::CF => Value::Cf(binary::read("ClipboardData", &mut self.cursor, ())?),
            ValueType::CLSID => Value::Clsid(self.read()?),
            ValueType::VERSIONED_STREAM => {
                let (version, name) = (self.read()?, self.string()?);
                Value::VersionedStream(Box::new(VersionedStream { version, name }))
            }
            _ => return Err(Error::unsupported(VALUE, format!("unknown type {value_type}"))),
        })
    }

    /// A `CodePageString`.
    fn string(&mut self) -> Result<String> {
        let bytes = self.counted("CodePageString", 1)?;
        let mut page = self.form.code_page;
        // Some writers claim UTF-16 for the set and then store 8-bit strings in it.
        if page.is_utf16() && matches!(&*bytes, [text @ .., 0] if !text.contains(&0)) {
            self.quirks |= Quirks::TERMINATOR;
            page = CodePage::WINDOWS_1252;
        }
        Ok(self.text(bytes, page))
    }

    /// The text before the first NUL. ASCII, the usual case, keeps the buffer that it came in.
    fn text(&mut self, mut bytes: Vec<u8>, page: CodePage) -> String {
        let (unit, nul) = if page.is_utf16() {
            (2, bytes.as_chunks().0.iter().position(|unit| *unit == [0, 0]).map(|at| at * 2))
        } else {
            (1, bytes.iter().position(|&byte| byte == 0))
        };
        let end = nul.unwrap_or(bytes.len());
        self.quirks |= match bytes.get(end..).unwrap_or_default() {
            [] if end > 0 => Quirks::TERMINATOR,
            tail if tail.iter().any(|&byte| byte != 0) => Quirks::TERMINATOR,
            tail if tail.len() == unit => Quirks::empty(),
            _ => Quirks::HARMLESS,
        };
        bytes.truncate(end);
        // An escape switches character sets in ISO 2022.
        if page == CodePage::UTF_8 || unit == 1 && bytes.is_ascii() && !bytes.contains(&0x1B) {
            match String::from_utf8(bytes) {
                Ok(text) => return text,
                Err(error) => bytes = error.into_bytes(),
            }
        }
        match page.decode(&bytes) {
            Ok(text) => {
                if unit == 1 && page.encode(&text).as_ref() != Ok(&bytes) {
                    self.quirks |= Quirks::HARMLESS;
                }
                text
            }
            Err(_) => {
                self.quirks |= Quirks::INVALID_TEXT;
                page.decode_lossy(&bytes)
            }
        }
    }
}

/// Whether padding follows `element` in a list of type `of`. Lists of plain numbers have none.
pub(crate) fn is_padded(of: ValueType, element: &Value, form: Form) -> bool {
    match element {
        Value::Lpstr(_) => !form.packed,
        Value::Bool(_) => of == ValueType::VARIANT,
        _ => of == ValueType::VARIANT || element.as_i64().is_none(),
    }
}

/// A blob that holds a UTF-16 string, as `_PID_LINKBASE` and `_PID_GUID` do.
pub(crate) fn blob_text(value: &Value) -> Option<String> {
    value.as_bytes().map(|bytes| Utf16String::from_le_bytes(bytes).text())
}
