//! Faults of a spec that show only when it runs.

use poecheck_spec::Location;

/// A fault of the spec, such as an assignment of a value that the variable cannot take.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}\n  --> {}:{}", location.file, location.line)]
pub struct ModelError {
    pub message: String,
    pub location: Location,
}

impl ModelError {
    pub(crate) fn new(message: impl Into<String>, location: &Location) -> Self {
        Self { message: message.into(), location: location.clone() }
    }
}
