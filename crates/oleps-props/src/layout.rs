//! Where everything stood in the stream that was read, so that it can be put back there.
//!
//! The specification leaves the layout to the writer, and real writers also break its few rules.
//! An edit discards these records.

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub(crate) struct StreamLayout {
    pub length: usize,
    /// The stretches that belong to nothing and are not all zero.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub slack: Vec<Slack>,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub(crate) struct Slack {
    pub offset: usize,
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub bytes: Vec<u8>,
}

#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub(crate) struct SetLayout {
    /// The offset in the stream's header.
    pub offset: u32,
    /// How far after that offset the set really starts.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "is_default"))]
    pub shift: u8,
    /// `Size`, right or wrong.
    pub size: u32,
    /// By how much `NumProperties` exceeds the entries that fit before the first value.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "is_default"))]
    pub excess_count: u32,
}

impl SetLayout {
    pub fn start(self) -> usize {
        (self.offset as usize).saturating_add(self.shift.into())
    }
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub(crate) struct ValueLayout {
    /// From the start of the set.
    pub offset: u32,
    /// Without padding.
    pub length: usize,
    /// What follows the value up to the next multiple of 4. Office often leaves junk there.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "is_default"))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub padding: [u8; 3],
}

impl ValueLayout {
    pub fn end(self) -> usize {
        (self.offset as usize).saturating_add(self.length)
    }

    /// The padding up to its last byte that is not zero.
    pub fn junk(&self) -> &[u8] {
        without_trailing_zeros(&self.padding)
    }
}

pub(crate) fn without_trailing_zeros(mut bytes: &[u8]) -> &[u8] {
    // Most streams end in thousands of zeros.
    while let Some((rest, block)) = bytes.split_last_chunk::<32>()
        && *block == [0; 32]
    {
        bytes = rest;
    }
    while let [rest @ .., 0] = bytes {
        bytes = rest;
    }
    bytes
}

#[cfg(feature = "serde")]
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
