//! The spec as it was. Its files are read under their working names, so that the two versions line up.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io;
use std::path::{Component, Path, PathBuf};

use poecheck_spec::{BUILT_IN, Disk, Files, Loader};

use super::git::{Commit, Found};
use crate::analysis::error::Error;
use crate::analysis::real_path::real_path;
use crate::analysis::subject::Subject;

/// How many levels of directories are listed.
const DEEPEST: usize = 16;

pub(super) struct Base {
    /// How it is named to the user.
    pub label: String,
    entry: PathBuf,
    /// Where the entry stood in the commit, if the spec has been moved since.
    moved_from: Option<PathBuf>,
    store: Store,
    /// Files outside the repository, which were taken to be unchanged.
    unversioned: RefCell<BTreeSet<String>>,
}

enum Store {
    Commit(Commit),
    /// The entry of a copy elsewhere on the disk, laid out as the working spec is.
    Copy(PathBuf),
}

impl Base {
    /// `base` is a git reference, or else a directory or file that stands for the working spec's.
    pub fn find(working: &Subject, base: &str) -> Result<Self, Error> {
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
        // The repository in which the command runs comes first: an edit there can move a submodule or a link.
        let real_entry = real(entry)?;
        let tracks = |commit: &Commit| match commit.locate(entry) {
            Ok(Found::OnDisk(path)) => path != real_entry,
            Ok(Found::InCommit(_)) => true,
            Err(error) => error.kind() != io::ErrorKind::NotFound,
        };
        let here = Commit::find(Path::new("."), base).ok().filter(tracks);
        let (label, store) = match here.map_or_else(|| Commit::find(&directory, base), Ok) {
            Ok(_) if other.is_file() => {
                return Err(Error::Usage(format!(
                    "`{base}` is both a git reference and a path; write `./{base}` for the path, or `{base}^0` for the commit"
                )));
            }
            Ok(commit) => {
                let short = &commit.id[..commit.id.len().min(10)];
                let label = if commit.id.starts_with(base) { short.to_owned() } else { format!("{base} ({short})") };
                (label, Store::Commit(commit))
            }
            Err(_) if on_disk.exists() => {
                let other = real(&other.with_file_name(""))?.join(other.file_name().unwrap_or_default());
                if other == directory.join(entry.file_name().unwrap_or_default()) {
                    return Err(Error::Usage(format!("the base `{base}` is the working spec itself")));
                }
                (base.to_owned(), Store::Copy(other))
            }
            Err(error) => return Err(error),
        };
        Ok(Self { label, entry: entry.to_owned(), moved_from: None, store, unversioned: RefCell::default() })
    }

    /// If the spec has been moved since the commit, reads the base from where it stood, and gives that place.
    pub fn follow_move(&mut self) -> Option<PathBuf> {
        let Store::Commit(commit) = &self.store else { return None };
        if !self.lacks_entry() {
            return None;
        }
        self.moved_from = commit.origin_of(&real_path(&self.entry).ok()?);
        let (old, here) = (self.moved_from.as_ref()?, real_path(Path::new("")).ok()?);
        Some(old.strip_prefix(here).unwrap_or(old).to_owned())
    }

    fn lacks_entry(&self) -> bool {
        self.read(&self.entry).is_err_and(|error| error.kind() == io::ErrorKind::NotFound)
    }

    /// `None` if the base has no such spec.
    pub fn load(&self, working: &Subject) -> Result<Option<Subject>, Error> {
        if self.lacks_entry() {
            return Ok(None);
        }
        match Loader::new(self).load(&Path::new(".").join(&self.entry).to_string_lossy()) {
            Ok(spec) => Ok(Some(Subject::new(&working.source, spec))),
            Err(error) => Err(Error::Usage(format!("the base, {}, does not load: {error}", self.label))),
        }
    }

    pub fn unversioned(&self) -> BTreeSet<String> {
        self.unversioned.borrow().clone()
    }

    /// The messages of the commits since the base.
    pub fn messages(&self) -> Result<String, Error> {
        match &self.store {
            Store::Commit(commit) => commit.messages_since(),
            Store::Copy(_) => Err(Error::Usage("`--accept-commits` needs a base that is a git commit".to_owned())),
        }
    }

    fn locate(&self, path: &Path) -> io::Result<Found> {
        match (&self.store, &self.moved_from) {
            (Store::Commit(commit), None) => commit.locate(path),
            (Store::Commit(commit), Some(other)) => commit.locate(&self.mirrored(path, other)?),
            (Store::Copy(other), _) => Ok(Found::OnDisk(self.mirrored(path, other)?)),
        }
    }

    /// The path that lies from the entry `other` as `path` lies from the working entry.
    fn mirrored(&self, path: &Path, other: &Path) -> io::Result<PathBuf> {
        if path == self.entry {
            return Ok(other.to_owned());
        }
        // By the text of the paths, since the other spec has symbolic links of its own.
        let (entry, path) = (lexical(&self.entry)?, lexical(path)?);
        let mut pairs = entry.ancestors().zip(other.ancestors()).skip(1);
        let mirrored = pairs.find_map(|(own, other)| Some(other.join(path.strip_prefix(own).ok()?)));
        Ok(mirrored.unwrap_or(path))
    }

    /// The whole of a file, however large.
    pub fn bytes(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.locate(path)? {
            Found::InCommit(object) => object.bytes(),
            Found::OnDisk(path) => std::fs::read(path),
        }
    }

    /// The files that stood in and under a directory, without the hidden ones.
    pub fn files_under(&self, directory: &Path) -> io::Result<Vec<PathBuf>> {
        let (mut files, mut waiting) = (Vec::new(), vec![(directory.to_owned(), 0)]);
        while let Some((path, depth)) = waiting.pop() {
            let names: Option<Vec<PathBuf>> = match (self.locate(&path), &self.store) {
                (Err(error), _) if error.kind() == io::ErrorKind::NotFound => continue,
                (Err(error), _) => return Err(error),
                (Ok(Found::InCommit(object)), Store::Commit(commit)) if object.is_directory() => {
                    Some(commit.entries(&object)?.keys().map(PathBuf::from).collect())
                }
                (Ok(Found::InCommit(_)), _) => None,
                (Ok(Found::OnDisk(real)), Store::Copy(_)) if real.is_dir() => {
                    Some(real.read_dir()?.map(|entry| Ok(entry?.file_name().into())).collect::<io::Result<_>>()?)
                }
                (Ok(Found::OnDisk(real)), Store::Copy(_)) if real.is_file() => None,
                // What lies outside the repository has no earlier version.
                (Ok(Found::OnDisk(_)), _) => continue,
            };
            let Some(names) = names else {
                files.push(path);
                continue;
            };
            let shown = names.iter().filter(|name| depth <= DEEPEST && !name.to_string_lossy().starts_with('.'));
            waiting.extend(shown.map(|name| (path.join(name), depth + 1)));
        }
        files.sort();
        Ok(files)
    }
}

impl Files for Base {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.locate(path)? {
            Found::InCommit(object) => object.bytes(),
            Found::OnDisk(real) => {
                let bytes = Disk.read(&real)?;
                if matches!(self.store, Store::Commit(_)) {
                    self.unversioned.borrow_mut().insert(path.display().to_string());
                }
                Ok(bytes)
            }
        }
    }
}

/// The absolute path, with `..` resolved by its text, as the loader does.
fn lexical(path: &Path) -> io::Result<PathBuf> {
    let mut whole = PathBuf::new();
    for step in std::path::absolute(Path::new(".").join(path))?.components() {
        match step {
            Component::ParentDir => drop(whole.pop()),
            _ => whole.push(step),
        }
    }
    Ok(whole)
}
