//! Bytes as lower-case hex. With the `serde` feature, also a module for `#[serde(with = ...)]`.

use crate::{Error, Result};

/// Two lower-case digits for each byte.
pub fn encode(bytes: &[u8]) -> String {
    let digit = |nibble: u8| char::from(b"0123456789abcdef"[usize::from(nibble)]);
    let mut text = String::with_capacity(2 * bytes.len());
    for byte in bytes {
        text.push(digit(byte >> 4));
        text.push(digit(byte & 15));
    }
    text
}

/// Reads pairs of digits in either case; white space is ignored.
pub fn decode(text: &str) -> Result<Vec<u8>> {
    let digits = text.chars().filter(|c| !c.is_whitespace()).map(|c| {
        let digit = c.to_digit(16).and_then(|digit| u8::try_from(digit).ok());
        digit.ok_or_else(|| Error::invalid_value("hex", format!("{c:?} is not a hex digit")))
    });
    match digits.collect::<Result<Vec<u8>>>()?.as_chunks() {
        (pairs, []) => Ok(pairs.iter().map(|[high, low]| high << 4 | low).collect()),
        _ => Err(Error::invalid_value("hex", "an odd number of digits")),
    }
}

/// Serializes a `Vec<u8>` or a byte array as hex.
#[cfg(feature = "serde")]
pub fn serialize<S: serde::Serializer>(bytes: &impl AsRef<[u8]>, to: S) -> Result<S::Ok, S::Error> {
    to.serialize_str(&encode(bytes.as_ref()))
}

/// Deserializes a `Vec<u8>` or a byte array from hex.
#[cfg(feature = "serde")]
pub fn deserialize<'de, D, T>(from: D) -> Result<T, D::Error>
where
    D: serde::Deserializer<'de>,
    T: TryFrom<Vec<u8>>,
{
    use serde::{Deserialize, de::Error};
    let bytes = decode(&String::deserialize(from)?).map_err(D::Error::custom)?;
    let length = bytes.len();
    T::try_from(bytes).map_err(|_| D::Error::invalid_length(length, &"the field's size in bytes"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_what_people_type() {
        assert_eq!(decode("0A ff\n10"), Ok(vec![10, 255, 16]));
        assert_eq!(encode(&[10, 255, 16]), "0aff10");
        assert!(decode("abc").is_err() && decode("zz").is_err());
    }
}
