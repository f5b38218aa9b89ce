//! The string hash and the hyperlink hash (MS-OSHARED 2.4.1, 2.4.2).

const HASHED_UNITS: usize = 255;

/// The ways in which real writers compute the string hash.
///
/// Write [`Windows`](Self::Windows), and accept any of [`ALL`](Self::ALL).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HashVariant {
    /// Office for Windows: the last unit of a string of odd length is dropped.
    #[default]
    Windows,
    /// The specification's text, and some Mac files: that unit is paired with a NUL.
    Specification,
    /// Other Mac files: as [`Specification`](Self::Specification), with the 16-bit halves swapped.
    Swapped,
}

impl HashVariant {
    /// Every variant, the most common first.
    pub const ALL: &[Self] = &[Self::Windows, Self::Specification, Self::Swapped];
}

/// The hash of `text`, up to its first NUL and without regard to case (MS-OSHARED 2.4.1).
pub fn string_hash(text: &str, variant: HashVariant) -> u32 {
    hash_units(text.encode_utf16(), variant)
}

/// [`string_hash`] of UTF-16 code units, which need not be valid text.
pub fn string_hash_utf16(units: &[u16], variant: HashVariant) -> u32 {
    hash_units(units.iter().copied(), variant)
}

/// The hash of a link's `target` (`hlink1`) and `location` (`hlink2`) (MS-OSHARED 2.4.2).
pub fn hyperlink_hash(target: &str, location: &str, variant: HashVariant) -> u32 {
    string_hash(target, variant) ^ string_hash(location, variant)
}

/// [`hyperlink_hash`] of UTF-16 code units, which need not be valid text.
pub fn hyperlink_hash_utf16(target: &[u16], location: &[u16], variant: HashVariant) -> u32 {
    string_hash_utf16(target, variant) ^ string_hash_utf16(location, variant)
}

fn hash_units(units: impl Iterator<Item = u16>, variant: HashVariant) -> u32 {
    let mut units = units.take_while(|&unit| unit != 0).take(HASHED_UNITS).map(lower_case);
    let mut hash = 0;
    while let Some(low) = units.next() {
        match units.next() {
            Some(high) => hash ^= high << 16 | low,
            None if variant == HashVariant::Windows => {}
            None => hash ^= low,
        }
    }
    if variant == HashVariant::Swapped { hash.rotate_left(16) } else { hash }
}

/// Unit for unit, so that no pair shifts: a letter whose lower case is longer stays as it is.
fn lower_case(unit: u16) -> u32 {
    let Some(mut lower) = char::from_u32(unit.into()).map(char::to_lowercase) else {
        return unit.into();
    };
    match (lower.next(), lower.next()) {
        (Some(single), None) => single.into(),
        _ => unit.into(),
    }
}
