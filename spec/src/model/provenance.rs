//! Where an item is written, which end it belongs to, and how far it can be trusted.

/// Where something is written.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Location {
    /// A path as the user would type it, or `<built-in>/…`.
    pub file: std::sync::Arc<str>,
    /// Counted from 1.
    pub line: u32,
    /// Counted from 1.
    pub column: u32,
}

/// The end of the cable that something belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    Pse,
    Pd,
    /// The cable, the environment, or both ends together.
    #[default]
    Link,
}

/// How far a figure, a diagram or a rule can be trusted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Confidence {
    /// Seen in the public source named beside it.
    Sourced,
    /// Worked out from other figures.
    Computed,
    /// Rebuilt from descriptions of the behaviour.
    Reconstructed,
    /// Chosen for the model; the standard has no such thing.
    Assumed,
    #[default]
    Unconfirmed,
}

/// Where something comes from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Provenance {
    /// The clause, table or figure, as in `Table 145-14`.
    pub clause: Option<String>,
    pub confidence: Confidence,
    pub source: Option<String>,
    /// Whether the confidence is written, and not just the default.
    pub stated: bool,
}
