//! Where spec files come from.

use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use super::builtin::{self, BUILT_IN};
use crate::error::{Result, one_of};
use crate::{SpecError, limits, nearest};

/// A tree of files, such as the disk or a git commit.
pub trait Files {
    /// The bytes of a file. The path has no `.`, and `..` only at its start. A directory is an error.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The path in a form that can be read whatever the working directory.
    fn anchor(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}

/// The file system.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        std::fs::File::open(path)?.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn anchor(&self, path: &Path) -> PathBuf {
        std::path::absolute(path).map_or_else(|_| path.to_owned(), |path| tidy(&path))
    }
}

/// Files held in memory, by path.
impl<P: AsRef<Path>, T: AsRef<[u8]>> Files for Vec<(P, T)> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let found = self.iter().find(|file| file.0.as_ref() == path);
        found.map(|file| file.1.as_ref().to_vec()).ok_or_else(|| io::ErrorKind::NotFound.into())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Address {
    /// A path inside the embedded library.
    Library(String),
    File(PathBuf),
}

impl Address {
    /// A built-in name, or else a path.
    pub fn of_spec(name_or_path: &str, from: Option<&Address>) -> Self {
        match builtin::named().find(|(name, ..)| name.eq_ignore_ascii_case(name_or_path)) {
            Some((.., path)) => Self::Library(path.to_owned()),
            None => Self::of_path(name_or_path, from),
        }
    }

    /// A path, relative to the file that gives it.
    pub fn of_path(path: &str, from: Option<&Address>) -> Self {
        let in_library = |path: &Path| Self::Library(tidy(path).to_string_lossy().replace('\\', "/"));
        match (path.strip_prefix(BUILT_IN), from) {
            (Some(path), _) => in_library(Path::new(path)),
            (None, Some(Self::Library(from))) => in_library(&Path::new(from).with_file_name("").join(path)),
            (None, Some(Self::File(from))) => Self::File(tidy(&from.with_file_name("").join(path.replace('\\', "/")))),
            (None, None) => Self::File(tidy(Path::new(path))),
        }
    }

    /// As in a location.
    pub fn name(&self) -> String {
        match self {
            Self::Library(path) => format!("{BUILT_IN}{path}"),
            Self::File(path) => path.display().to_string(),
        }
    }

    /// A name that loads from any working directory.
    pub fn anchored(&self, files: &dyn Files) -> String {
        match self {
            Self::Library(path) => builtin::named().find(|b| b.2 == path).map_or_else(|| self.name(), |b| b.0.into()),
            Self::File(path) => files.anchor(path).display().to_string(),
        }
    }

    /// What a spec with no `name` is called.
    pub fn stem(&self) -> String {
        let path = match self {
            Self::Library(path) => Path::new(path),
            Self::File(path) => path,
        };
        let directory = path.parent().and_then(Path::file_name).filter(|_| path.ends_with("spec.yaml"));
        directory.or(path.file_stem()).unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Reads the file, or a directory's `spec.yaml`. `written` is how the user named it.
    pub fn read(self, files: &dyn Files, written: &str) -> Result<(Self, Vec<u8>)> {
        let path = match &self {
            Self::Library(path) => {
                let text = builtin::builtin_file(path).ok_or_else(|| missing(written, &self.name()))?;
                return Ok((self, text.into()));
            }
            Self::File(path) => path,
        };
        let inside = path.join("spec.yaml");
        let is_yaml = path.extension().is_some_and(|extension| extension == "yaml" || extension == "yml");
        if !is_yaml && let Ok(bytes) = files.read(&inside) {
            return Ok((Self::File(inside), bytes));
        }
        match files.read(if path.as_os_str().is_empty() { Path::new(".") } else { path }) {
            Ok(bytes) => Ok((self, bytes)),
            Err(error) => Err(match error.kind() {
                io::ErrorKind::NotFound => missing(written, &self.name()),
                io::ErrorKind::IsADirectory => SpecError::new(format!("the directory `{written}` has no `spec.yaml`")),
                _ => SpecError::new(format!("cannot read `{}`: {error}", self.name())),
            }),
        }
    }
}

fn missing(written: &str, path: &str) -> SpecError {
    if written.contains(['/', '\\']) || written.ends_with(".yaml") || written.ends_with(".yml") {
        return SpecError::new(format!("there is no file `{path}`"));
    }
    let names: Vec<&str> = builtin::named().map(|builtin| builtin.0).collect();
    let lower = written.to_lowercase();
    let alike: Vec<&&str> = names.iter().filter(|name| lower.len() > 1 && name.contains(&lower)).collect();
    SpecError::new(format!("`{written}` is neither a built-in spec nor a file")).with_help(
        match nearest(written, &names) {
            _ if !alike.is_empty() => format!("did you mean {}?", one_of(alike)),
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("give a path, or {}", one_of(&names)),
        },
    )
}

/// Resolves `.` and `..` by the text of the path alone.
fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if tidied.file_name().is_some() => drop(tidied.pop()),
            _ => tidied.push(part),
        }
    }
    tidied
}
