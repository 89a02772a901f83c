//! Whatever keeps a command from giving a result. It goes to standard error, with exit status 2.

use std::io;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    /// The arguments ask for something that cannot be done.
    #[error("{0}")]
    Usage(String),
    #[error(transparent)]
    Spec(#[from] poecheck_spec::SpecError),
    #[error(transparent)]
    Model(#[from] poecheck_models::ModelError),
    #[error("{}", .0.to_string().trim_start_matches("error: "))]
    Read(#[from] poecheck_traces::ReadError),
    /// `what` completes "cannot …".
    #[error("cannot {what}: {source}")]
    Io { what: String, source: io::Error },
}

/// The index of the item called `name`.
pub(crate) fn find<T>(kind: &str, name: &str, items: &[T], name_of: fn(&T) -> &str) -> Result<usize, Error> {
    let found = items.iter().position(|item| name_of(item) == name);
    found.ok_or_else(|| poecheck_spec::SpecError::unknown(kind, name, items.iter().map(name_of)).into())
}
