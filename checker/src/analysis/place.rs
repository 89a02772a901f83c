//! Where something is written and which end of the cable it belongs to, as results give them.

use std::fmt;

use serde::Serialize;

/// A place in a spec file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Place {
    pub file: String,
    pub line: u32,
    pub column: u32,
}

impl From<&poecheck_spec::Location> for Place {
    fn from(location: &poecheck_spec::Location) -> Self {
        Self { file: location.file.to_string(), line: location.line, column: location.column }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.file, self.line)
    }
}

/// An end of the cable, or what lies between.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Side {
    Pse,
    Pd,
    Link,
}

impl From<poecheck_spec::Side> for Side {
    fn from(side: poecheck_spec::Side) -> Self {
        match side {
            poecheck_spec::Side::Pse => Self::Pse,
            poecheck_spec::Side::Pd => Self::Pd,
            poecheck_spec::Side::Link => Self::Link,
        }
    }
}
