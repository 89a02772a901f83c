//! The files of a commit. Only commands that read are run, so the work tree and the index stay as they are.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::process::Command;
use std::rc::Rc;

use crate::analysis::error::Error;
use crate::analysis::real_path::real_path;

/// More symbolic links than this in one path are taken for a loop.
const MOST_LINKS: usize = 40;

pub(super) struct Commit {
    root: PathBuf,
    pub id: String,
    /// The directories listed so far, by their ids.
    trees: RefCell<HashMap<String, Rc<Tree>>>,
}

type Tree = BTreeMap<String, Object>;

/// An entry of a commit.
#[derive(Clone)]
pub(super) struct Object {
    /// The repository that holds it, which may be a submodule.
    repository: PathBuf,
    id: String,
    kind: ObjectKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ObjectKind {
    File,
    Link,
    Directory,
    Submodule,
}

/// Where a path leads in the base.
pub(super) enum Found {
    InCommit(Object),
    OnDisk(PathBuf),
}

/// What git prints, or its complaint.
fn git(directory: &Path, arguments: &[&str]) -> io::Result<Result<Vec<u8>, String>> {
    let mut command = Command::new("git");
    // A hook sets these for its own repository and working directory.
    command.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env("LC_ALL", "C");
    let output = command.arg("-C").arg(directory).args(arguments).output()?;
    Ok(if output.status.success() { Ok(output.stdout) } else { Err(text(&output.stderr)) })
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).trim_end().to_owned()
}

fn ask(directory: &Path, arguments: &[&str]) -> Result<Result<String, String>, Error> {
    let answer = git(directory, arguments).map_err(|source| Error::Io { what: "run `git`".to_owned(), source })?;
    Ok(answer.map(|bytes| text(&bytes)))
}

impl Commit {
    /// The commit `reference` of the repository that holds `directory`.
    pub fn find(directory: &Path, reference: &str) -> Result<Self, Error> {
        let root = ask(directory, &["rev-parse", "--show-toplevel"])?.map_err(|complaint| {
            let directory = directory.display();
            Error::Usage(match complaint.contains("not a git repository") {
                true => format!(
                    "`{directory}` is not in a git repository, and `{reference}` is no directory to compare it with"
                ),
                false => format!("git cannot read the repository of `{directory}`: {complaint}"),
            })
        })?;
        let root =
            real_path(Path::new(&root)).map_err(|source| Error::Io { what: format!("find `{root}`"), source })?;
        // In two steps, because a suffix would become part of a search such as `:/text`.
        let verify = |name: &str| Ok::<_, Error>(ask(&root, &["rev-parse", "--verify", "--quiet", name])?.ok());
        if let Some(object) = verify(reference)?
            && let Some(id) = verify(&format!("{object}^{{commit}}"))?.filter(|id| !id.starts_with('^'))
        {
            return Ok(Self { root, id, trees: RefCell::default() });
        }
        let why = if ask(&root, &["rev-parse", "--is-shallow-repository"])?.is_ok_and(|answer| answer == "true") {
            "this is a shallow clone, which may lack it. Run `git fetch --unshallow`, or set `fetch-depth: 0` \
             (GitHub Actions) or `GIT_DEPTH: 0` (GitLab CI)"
                .to_owned()
        } else if verify("HEAD")?.is_none() {
            "the repository has no commit yet".to_owned()
        } else if verify(&format!("origin/{reference}"))?.is_some() {
            format!("did you mean `origin/{reference}`?")
        } else {
            "check the spelling, or fetch it first".to_owned()
        };
        Err(Error::Usage(format!("the base `{reference}` is neither a git commit nor a directory; {why}")))
    }

    /// The messages of the commits that `HEAD` has and this one lacks.
    pub fn messages_since(&self) -> Result<String, Error> {
        let messages = ask(&self.root, &["log", "--format=%B", &format!("{}..HEAD", self.id), "--"])?;
        messages.map_err(|complaint| Error::Usage(format!("git cannot list the commits since the base: {complaint}")))
    }

    /// Where a file stood in this commit, if git takes it to have been moved since. Both are real paths.
    pub fn origin_of(&self, file: &Path) -> Option<PathBuf> {
        let arguments = ["diff-index", "-z", "--name-status", "--find-renames", "--diff-filter=R", &self.id, "--"];
        let listing = ask(&self.root, &arguments).ok()?.ok()?;
        // Each move is a status, the old path and the new one.
        let fields: Vec<&str> = listing.split('\0').collect();
        let moved = fields.chunks(3).find(|own| own.get(2).is_some_and(|new| self.root.join(new) == file))?;
        Some(self.root.join(moved[1]))
    }

    /// Follows a path as it stood in the commit: with the commit's symbolic links, and into its submodules.
    pub fn locate(&self, path: &Path) -> io::Result<Found> {
        let steps = |path: &Path| path.components().rev().map(|step| PathBuf::from(&step)).collect::<Vec<_>>();
        let mut left = steps(&std::path::absolute(Path::new(".").join(path))?);
        let top = Object { repository: self.root.clone(), id: self.id.clone(), kind: ObjectKind::Directory };
        let (mut at, mut met, mut links) = (PathBuf::new(), HashMap::from([(self.root.clone(), top)]), 0);
        while let Some(step) = left.pop() {
            let target = match (step.components().next(), met.get(&at)) {
                (Some(Component::CurDir), _) => continue,
                (Some(Component::ParentDir), _) => {
                    at.pop();
                    continue;
                }
                (Some(Component::Normal(name)), Some(directory)) => {
                    let found = self.entries(directory)?.get(&*name.to_string_lossy()).cloned();
                    match found.ok_or(io::ErrorKind::NotFound)? {
                        link if link.kind == ObjectKind::Link => Some(PathBuf::from(text(&link.bytes()?))),
                        mut object => {
                            if object.kind == ObjectKind::Submodule {
                                object.repository = at.join(name);
                            }
                            met.insert(at.join(name), object);
                            None
                        }
                    }
                }
                _ => at.join(&step).read_link().ok(),
            };
            match target {
                Some(_) if links == MOST_LINKS => return Err(io::Error::other("its symbolic links form a loop")),
                Some(target) => {
                    links += 1;
                    left.extend(steps(&target));
                }
                None => at.push(step),
            }
        }
        Ok(met.remove(&at).map_or(Found::OnDisk(at), Found::InCommit))
    }

    /// What a directory holds; nothing for a file.
    pub fn entries(&self, directory: &Object) -> io::Result<Rc<Tree>> {
        if !directory.is_directory() {
            return Ok(Rc::default());
        }
        if let Some(known) = self.trees.borrow().get(&directory.id) {
            return Ok(Rc::clone(known));
        }
        let Object { repository, id, kind } = directory;
        let listing = git(repository, &["ls-tree", "-z", "--full-tree", id])?.map_err(|complaint| {
            io::Error::other(match kind {
                ObjectKind::Submodule => format!(
                    "the submodule `{}` lacks the commit {id}; check it out with its whole history",
                    repository.display()
                ),
                _ => complaint,
            })
        })?;
        let entry = |line: &str| {
            let (head, name) = line.split_once('\t')?;
            let kind = match head.split(' ').next()? {
                "040000" => ObjectKind::Directory,
                "120000" => ObjectKind::Link,
                "160000" => ObjectKind::Submodule,
                _ => ObjectKind::File,
            };
            let id = head.rsplit(' ').next()?.to_owned();
            Some((name.to_owned(), Object { repository: repository.clone(), id, kind }))
        };
        let tree: Rc<Tree> = Rc::new(String::from_utf8_lossy(&listing).split('\0').filter_map(entry).collect());
        self.trees.borrow_mut().insert(id.clone(), Rc::clone(&tree));
        Ok(tree)
    }
}

impl Object {
    pub fn is_directory(&self) -> bool {
        matches!(self.kind, ObjectKind::Directory | ObjectKind::Submodule)
    }

    pub fn bytes(&self) -> io::Result<Vec<u8>> {
        if self.is_directory() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        git(&self.repository, &["cat-file", "blob", &self.id])?.map_err(io::Error::other)
    }
}
