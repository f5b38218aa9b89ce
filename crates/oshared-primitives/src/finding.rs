use std::fmt;

/// How much a [`Finding`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
pub enum Severity {
    /// Harmless, or something that Office itself writes.
    Warning,
    /// Data is lost or ambiguous.
    Error,
}

impl Severity {
    /// `warning` or `error`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// One breach of a specification, as a `check` method reports it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Finding {
    /// How much it matters.
    pub severity: Severity,
    /// A stable name for the rule, such as `props.duplicate-id`.
    pub code: &'static str,
    /// Where the rule stands, such as `MS-OLEPS 2.20`.
    pub section: &'static str,
    /// The place, outermost first, with steps joined by ` > `.
    pub location: String,
    /// What was expected and what was found.
    pub message: String,
}

impl Finding {
    /// A breach that is harmless, or that Office itself writes.
    pub fn warning(
        code: &'static str,
        section: &'static str,
        location: impl Into<String>,
        message: impl Into<String>,
    ) -> Self {
        let (location, message) = (location.into(), message.into());
        Self { severity: Severity::Warning, code, section, location, message }
    }

    /// A breach that loses data or makes it ambiguous.
    pub fn error(
        code: &'static str,
        section: &'static str,
        location: impl Into<String>,
        message: impl Into<String>,
    ) -> Self {
        Self { severity: Severity::Error, ..Self::warning(code, section, location, message) }
    }

    /// The same finding, with `place` put in front of its location. An empty one adds nothing.
    #[must_use]
    pub fn within(mut self, place: impl fmt::Display) -> Self {
        let place = place.to_string();
        let joint = if place.is_empty() || self.location.is_empty() { "" } else { " > " };
        self.location = place + joint + &self.location;
        self
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}: ", self.severity, self.code)?;
        if !self.location.is_empty() {
            write!(f, "{}: ", self.location)?;
        }
        write!(f, "{} ({})", self.message, self.section)
    }
}
