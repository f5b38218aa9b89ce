use crate::limits::Limit;
use std::fmt;

/// The result of reading or writing a structure.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A structure that could not be read, built or written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The structure's name in its specification.
    pub structure: &'static str,
    /// The closest known position, counted from the start of the bytes that were passed in.
    pub offset: Option<u64>,
    /// The cause.
    pub kind: ErrorKind,
}

/// The cause of an [`Error`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The data ends inside the structure.
    #[error("the data ends early")]
    Truncated,
    /// A length field claims more than is there.
    #[error("length says {need} bytes, {have} remain")]
    Overrun {
        /// The bytes claimed.
        need: u64,
        /// The bytes present.
        have: u64,
    },
    /// The data is not this structure.
    #[error("{0}")]
    Malformed(String),
    /// The data may be sound, but is of a kind that is not implemented.
    #[error("{0}")]
    Unsupported(String),
    /// A value given by the caller cannot be stored.
    #[error("{0}")]
    InvalidValue(String),
    /// The input is past one of the [`limits`](crate::limits).
    #[error("past the limit of {0}")]
    Limit(Limit),
    /// The underlying reader or writer failed.
    #[error("{0}")]
    Io(String),
}

impl Error {
    /// An error with no position.
    pub fn new(structure: &'static str, kind: ErrorKind) -> Self {
        Self { structure, offset: None, kind }
    }

    /// An [`ErrorKind::Malformed`] error.
    pub fn malformed(structure: &'static str, cause: impl Into<String>) -> Self {
        Self::new(structure, ErrorKind::Malformed(cause.into()))
    }

    /// An [`ErrorKind::Unsupported`] error.
    pub fn unsupported(structure: &'static str, cause: impl Into<String>) -> Self {
        Self::new(structure, ErrorKind::Unsupported(cause.into()))
    }

    /// An [`ErrorKind::InvalidValue`] error.
    pub fn invalid_value(structure: &'static str, cause: impl Into<String>) -> Self {
        Self::new(structure, ErrorKind::InvalidValue(cause.into()))
    }

    /// The same error at `offset`.
    #[must_use]
    pub fn at(self, offset: u64) -> Self {
        Self { offset: Some(offset), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.offset {
            Some(offset) => write!(f, "{} at offset {offset:#x}: {}", self.structure, self.kind),
            None => write!(f, "{}: {}", self.structure, self.kind),
        }
    }
}

impl std::error::Error for Error {}
