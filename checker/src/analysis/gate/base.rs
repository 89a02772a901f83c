//! The spec as it was. Its files are read under their working names, so that the two versions line up.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use poecheck_spec::{BUILT_IN, Disk, Files, Loader, Spec};

use super::git::Commit;
use crate::analysis::error::Error;
use crate::analysis::real_path::real_path;
use crate::analysis::subject::Subject;

pub(super) struct Base {
    pub subject: Subject,
    /// How it is named to the user.
    pub label: String,
    /// Files outside the repository, which were taken to be unchanged.
    pub unversioned: BTreeSet<String>,
}

impl Base {
    /// `base` is a git reference, or else a directory or file that stands for the working spec's.
    pub fn load(working: &Subject, base: &str) -> Result<Self, Error> {
        let entry = Path::new(&*working.spec.files[0].name);
        if entry.to_string_lossy().starts_with(BUILT_IN) {
            let name = &working.source;
            return Err(Error::Usage(format!(
                "`{name}` is built in and has no history; give a path, as in `./{name}`"
            )));
        }
        if base.is_empty() || base.starts_with('-') {
            return Err(Error::Usage(format!("`{base}` is not a git reference: none is empty or begins with `-`")));
        }
        let real = |path: &Path| {
            real_path(path).map_err(|source| Error::Io { what: format!("find `{}`", path.display()), source })
        };
        let (directory, on_disk) = (real(&entry.with_file_name(""))?, Path::new(base));
        let other =
            if on_disk.is_dir() { on_disk.join(entry.file_name().unwrap_or_default()) } else { on_disk.to_owned() };
        let mut unversioned = RefCell::default();
        let (label, spec) = match Commit::find(&directory, base) {
            Ok(_) if other.is_file() => {
                return Err(Error::Usage(format!(
                    "`{base}` is both a git reference and a path; write `./{base}` for the path, or `{base}^0` for the commit"
                )));
            }
            Ok(commit) => {
                let short = &commit.id[..commit.id.len().min(10)];
                let label = if commit.id.starts_with(base) { short.to_owned() } else { format!("{base} ({short})") };
                let files = InCommit { commit, unversioned };
                let spec = load(&files, entry, &label)?;
                unversioned = files.unversioned;
                (label, spec)
            }
            Err(_) if on_disk.exists() => {
                let other = real(&other.with_file_name(""))?.join(other.file_name().unwrap_or_default());
                if other == directory.join(entry.file_name().unwrap_or_default()) {
                    return Err(Error::Usage(format!("the base `{base}` is the working spec itself")));
                }
                (base.to_owned(), load(&Beside { entry, directory, other }, entry, base)?)
            }
            Err(error) => return Err(error),
        };
        Ok(Self { subject: Subject::new(&working.source, spec), label, unversioned: unversioned.into_inner() })
    }
}

fn load(files: &dyn Files, entry: &Path, label: &str) -> Result<Spec, Error> {
    if files.read(entry).is_err_and(|error| error.kind() == io::ErrorKind::NotFound) {
        return Err(Error::Usage(format!(
            "`{}` does not exist in the base, {label}, so there is nothing to compare it with; \
             judge a new or moved spec with `poecheck lint` and `poecheck check`",
            entry.display()
        )));
    }
    let spec = Loader::new(files).load(&Path::new(".").join(entry).to_string_lossy());
    spec.map_err(|error| Error::Usage(format!("the base, {label}, does not load: {error}")))
}

/// The real path of a file's directory, and then its own name.
fn located(path: &Path) -> io::Result<PathBuf> {
    Ok(real_path(&path.with_file_name(""))?.join(path.file_name().unwrap_or_default()))
}

struct InCommit {
    commit: Commit,
    unversioned: RefCell<BTreeSet<String>>,
}

impl Files for InCommit {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match located(path)?.strip_prefix(&self.commit.root) {
            Ok(inside) => self.commit.read(inside),
            Err(_) => {
                let bytes = Disk.read(path)?;
                self.unversioned.borrow_mut().insert(path.display().to_string());
                Ok(bytes)
            }
        }
    }
}

/// A copy elsewhere on the disk, laid out as the working spec is.
struct Beside<'a> {
    entry: &'a Path,
    directory: PathBuf,
    /// The copy's entry.
    other: PathBuf,
}

impl Files for Beside<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if path == self.entry {
            return Disk.read(&self.other);
        }
        let path = located(path)?;
        let mut pairs = self.directory.ancestors().zip(self.other.ancestors().skip(1));
        let mirrored = pairs.find_map(|(own, other)| Some(other.join(path.strip_prefix(own).ok()?)));
        Disk.read(&mirrored.unwrap_or(path))
    }
}
