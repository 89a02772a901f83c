//! Paths that need not exist.

use std::io;
use std::path::{Component, Path, PathBuf};

/// The absolute path, with symbolic links resolved as far as it exists. An empty path is the working directory.
pub(crate) fn real_path(path: &Path) -> io::Result<PathBuf> {
    let mut real = PathBuf::new();
    for part in std::path::absolute(Path::new(".").join(path))?.components() {
        if part == Component::ParentDir {
            real.pop();
        } else {
            real.push(part);
            real = real.canonicalize().unwrap_or(real);
        }
    }
    Ok(real)
}
