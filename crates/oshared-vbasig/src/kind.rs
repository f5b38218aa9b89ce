use std::fmt;

/// A generation of VBA signature. Each covers more of the project than the one before.
///
/// The place where the host file keeps a signature tells its generation; agile and V3 signatures
/// look alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SignatureKind {
    /// The project's name, its constants and the code without attributes; always hashed with MD5.
    Legacy,
    /// Adds the forms.
    Agile,
    /// Adds references, attributes and the project's properties.
    V3,
}

impl SignatureKind {
    /// Every generation, oldest first.
    pub const ALL: &[Self] = &[Self::Legacy, Self::Agile, Self::V3];

    /// `legacy`, `agile` or `v3`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Legacy => "legacy",
            Self::Agile => "agile",
            Self::V3 => "v3",
        }
    }
}

impl fmt::Display for SignatureKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// Whether a project still has the digest that a signature stores. It says nothing of trust.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ContentStatus {
    /// The digests are equal.
    Intact,
    /// The digests differ.
    Modified,
    /// No digest could be compared.
    Unknown,
}

impl ContentStatus {
    /// `intact`, `modified` or `unknown`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Intact => "intact",
            Self::Modified => "modified",
            Self::Unknown => "unknown",
        }
    }
}

impl fmt::Display for ContentStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
