//! The shapes that many types of this crate share.

/// A flag word that keeps unknown bits. With `serde` it is a list of lower-case names.
macro_rules! flags {
    ($(#[$meta:meta])* $name:ident: $int:ty { $($body:tt)* }) => {
        bitflags::bitflags! {
            $(#[$meta])*
            #[derive(binrw::BinRead, binrw::BinWrite, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
            #[br(map = Self::from_bits_retain)]
            #[bw(map = Self::bits)]
            pub struct $name: $int { $($body)* }
        }

        #[cfg(feature = "serde")]
        oshared_primitives::serde_flags!($name);
    };
}

/// A byte with named values. With `serde` it is the lower-case name, or a number if it has none.
macro_rules! values {
    ($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $constant:ident = $value:literal;)* }) => {
        $(#[$meta])*
        ///
        /// It displays as its constant's name in lower case, or as a number if it has none.
        #[derive(binrw::BinRead, binrw::BinWrite, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct $name(pub u8);

        impl $name {
            $($(#[$doc])* pub const $constant: Self = Self($value);)*

            const NAMES: &[(u8, &str)] = &[$(($value, stringify!($constant))),*];

            fn name(self) -> Option<&'static str> {
                Self::NAMES.iter().find(|(value, _)| *value == self.0).map(|(_, name)| *name)
            }

            /// Whether the specification lists this value.
            pub fn is_known(self) -> bool {
                self.name().is_some()
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match self.name() {
                    Some(name) => f.pad(&name.to_ascii_lowercase()),
                    None => self.0.fmt(f),
                }
            }
        }

        #[cfg(feature = "serde")]
        oshared_primitives::serde_values!($name, Self::NAMES);
    };
}

/// `from_bytes`, `from_prefix` and `to_bytes` for structures that need no context.
macro_rules! standalone {
    ($($name:ident = $structure:literal),*) => {$(
        impl $name {
            /// Reads the structure, which must fill `bytes`.
            ///
            /// # Errors
            /// The bytes are not this structure, end early or go on after it.
            pub fn from_bytes(bytes: &[u8]) -> crate::Result<Self> {
                crate::macros::whole($structure, bytes, Self::from_prefix(bytes)?)
            }

            /// Reads the structure from the start of `bytes`, and gives its size too.
            ///
            /// # Errors
            /// The bytes are not this structure, or end early.
            pub fn from_prefix(bytes: &[u8]) -> crate::Result<(Self, usize)> {
                crate::macros::prefix($structure, bytes, Default::default())
            }

            /// Writes the structure.
            ///
            /// # Errors
            /// A value does not fit its field, or contradicts another.
            pub fn to_bytes(&self) -> crate::Result<Vec<u8>> {
                oshared_primitives::binary::to_bytes($structure, self)
            }
        }
    )*};
}

use crate::{Error, Result};
use binrw::BinRead;
use oshared_primitives::binary;
use std::io::Cursor;

/// A `T` from the start of `bytes`, and its size.
pub(crate) fn prefix<T: BinRead>(
    structure: &'static str,
    bytes: &[u8],
    args: T::Args<'_>,
) -> Result<(T, usize)> {
    let mut reader = Cursor::new(bytes);
    let value = binary::read(structure, &mut reader, args)?;
    Ok((value, usize::try_from(reader.position()).unwrap_or(bytes.len())))
}

/// Passes a value that was read from all of `bytes`.
pub(crate) fn whole<T>(
    structure: &'static str,
    bytes: &[u8],
    (value, size): (T, usize),
) -> Result<T> {
    match bytes.len().saturating_sub(size) {
        0 => Ok(value),
        extra => {
            Err(Error::malformed(structure, format!("{extra} bytes follow its end"))
                .at(size as u64))
        }
    }
}
