//! The files of a commit. Only commands that read are run, so the work tree and the index stay as they are.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::analysis::error::Error;
use crate::analysis::real_path::real_path;

/// More than the loader accepts of one file.
const MOST_BYTES: u64 = 2 << 20;

pub(super) struct Commit {
    pub root: PathBuf,
    pub id: String,
}

fn git(directory: &Path) -> Command {
    let mut command = Command::new("git");
    // A hook sets these for its own repository and working directory.
    command.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env("LC_ALL", "C").arg("-C").arg(directory);
    command
}

/// What `git rev-parse` prints, or its complaint.
fn rev_parse(directory: &Path, arguments: &[&str]) -> Result<Result<String, String>, Error> {
    let output = git(directory).arg("rev-parse").args(arguments).output();
    let output = output.map_err(|source| Error::Io { what: "run `git`".to_owned(), source })?;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim_end().to_owned();
    Ok(if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) })
}

impl Commit {
    /// The commit `reference` of the repository that holds `directory`.
    pub fn find(directory: &Path, reference: &str) -> Result<Self, Error> {
        let root = rev_parse(directory, &["--show-toplevel"])?.map_err(|complaint| {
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
        let verify = |name: &str| Ok::<_, Error>(rev_parse(&root, &["--verify", "--quiet", name])?.ok());
        if let Some(object) = verify(reference)?
            && let Some(id) = verify(&format!("{object}^{{commit}}"))?.filter(|id| !id.starts_with('^'))
        {
            return Ok(Self { root, id });
        }
        let why = if rev_parse(&root, &["--is-shallow-repository"])?.is_ok_and(|answer| answer == "true") {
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

    /// The bytes of the file at a path from the root.
    pub fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
        if path.contains(['\n', '\r']) {
            return Err(io::Error::other("git cannot be asked for a path that holds a line break"));
        }
        let mut command = git(&self.root);
        command.args(["cat-file", "--batch", "--follow-symlinks"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn()?;
        writeln!(child.stdin.take().expect("it is piped"), "{}:{path}", self.id)?;
        let bytes = object(BufReader::new(child.stdout.take().expect("it is piped")));
        child.wait()?;
        bytes
    }
}

/// Reads one answer of `git cat-file --batch`.
fn object(mut answer: impl BufRead) -> io::Result<Vec<u8>> {
    let mut header = String::new();
    answer.read_line(&mut header)?;
    match header.split_whitespace().collect::<Vec<_>>()[..] {
        [.., "missing"] | ["notdir" | "dangling", _] => Err(io::ErrorKind::NotFound.into()),
        [_, "tree", _] => Err(io::ErrorKind::IsADirectory.into()),
        [_, "blob", size] => {
            let mut bytes = vec![0; size.parse::<u64>().map_err(io::Error::other)?.min(MOST_BYTES) as usize];
            Read::read_exact(&mut answer, &mut bytes).map(|()| bytes)
        }
        _ => Err(io::Error::other(format!("git gives no file, but `{}`", header.trim()))),
    }
}
