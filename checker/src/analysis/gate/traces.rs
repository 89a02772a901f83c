//! Recorded traces, which an edit must keep, with their verdicts.

use std::path::{Path, PathBuf};

use super::base::Base;
use super::{Gate, Ground, Objection};
use crate::analysis::compare::{TraceFlip, flip, request, traces_directory};
use crate::analysis::error::Error;
use crate::analysis::place::Place;
use crate::analysis::replay::{Conformance, Input, Replayer, log_files, replay_file};
use crate::analysis::subject::Subject;

impl Gate<'_> {
    /// `original` is the base under its own names, by which a log's `state` events go.
    pub(super) fn traces(&mut self, base: &Base, original: &Subject, given: Option<&Path>) -> Result<(), Error> {
        let directory = given.map_or_else(|| traces_directory(self.working), Path::to_owned);
        let unreadable = |source| Error::Io { what: format!("read `{}` in the base", directory.display()), source };
        let earlier = base.files_under(&directory).map_err(unreadable)?;
        let must_exist = given.is_some() && earlier.is_empty();
        let files = if must_exist || directory.is_dir() { log_files(&directory)? } else { Vec::new() };
        if must_exist && files.is_empty() {
            return Err(Error::Usage(format!("`{}` holds no trace", directory.display())));
        }
        let mut added: Vec<&PathBuf> = files.iter().filter(|file| !earlier.contains(file)).collect();
        let is_prose =
            |file: &Path| file.extension().is_some_and(|own| ["md", "yaml", "yml"].iter().any(|e| own == *e));
        for file in earlier.iter().filter(|file| files.contains(file) || !(file.is_file() || is_prose(file))) {
            let (was, name) = (base.bytes(file).map_err(unreadable)?, file.display());
            let is_same = |now: &PathBuf| std::fs::read(now).is_ok_and(|is| same_record(&was, &is));
            if is_same(file) {
                continue;
            }
            if let Some(at) = added.iter().position(|now| is_same(now)) {
                self.report.notes.push(format!("the trace `{name}` is moved to `{}`", added.remove(at).display()));
                continue;
            }
            let (kind, what) = if file.is_file() { (Ground::Trace, "edited") } else { (Ground::Removed, "deleted") };
            let mut objection = objection(kind, file, 1, format!("the recorded trace `{name}` is {what}"));
            objection.item.take_if(|_| kind == Ground::Removed);
            objection.accept.push(directory.display().to_string());
            objection.shares = Some(what);
            self.report.objections.push(objection);
        }
        if self.report.unchanged { Ok(()) } else { self.flips(original, &files) }
    }

    fn flips(&mut self, original: &Subject, files: &[PathBuf]) -> Result<(), Error> {
        let requests = [original, self.working].map(request);
        let mut replayers = requests.each_ref().map(Replayer::new);
        for file in files {
            let name = file.display().to_string();
            let [before, after] =
                replayers.each_mut().map(|replayer| replayer.replay(&[Input::from(file.as_path())], None));
            self.report.traces += 1;
            let (line, what) = match (&before, &after) {
                (Ok(before), Ok(after)) => match flip(&name, before, after) {
                    Some(flip) => (flip.line.unwrap_or(1), describe(&flip)),
                    None => continue,
                },
                (Ok(_), Err(error)) => (1, format!("can no longer be read: {error}")),
                (Err(_), Ok(after)) => {
                    self.report.notes.push(format!(
                        "`{name}` cannot be read with the base; its verdict is now \"{}\"",
                        after.verdict.word()
                    ));
                    continue;
                }
                (Err(_), Err(_)) => return after.map(drop),
            };
            let objection = objection(Ground::Trace, file, line, format!("`{name}` {what}"));
            self.object(objection, |subject| match (replay_file(subject, file), &after) {
                (Ok(tried), Ok(after)) => flip(&name, &tried, after).is_none(),
                (tried, _) => tried.is_err() && after.is_err(),
            });
        }
        Ok(())
    }
}

/// One that the file's path or its name accepts.
fn objection(kind: Ground, file: &Path, line: u64, message: String) -> Objection {
    let name = file.display().to_string();
    let item = Place { file: name.clone(), line: u32::try_from(line).unwrap_or(u32::MAX), column: 1 };
    let mut objection = Objection::new(kind, &name, message, item).acceptable();
    objection.accept.extend(file.file_name().map(|own| own.to_string_lossy().into_owned()).filter(|own| *own != name));
    objection
}

/// Whether two versions of a log differ at most in comments, blank lines and line ends.
fn same_record(was: &[u8], is: &[u8]) -> bool {
    fn lines(text: &str) -> impl Iterator<Item = &str> {
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
    }
    match (std::str::from_utf8(was), std::str::from_utf8(is)) {
        _ if was == is => true,
        // For a file in Git LFS, a commit holds only a pointer, which gives its size.
        (Ok(was), _) if was.starts_with("version https://git-lfs") => was.contains(&format!("\nsize {}\n", is.len())),
        (Ok(was), Ok(is)) => lines(was).eq(lines(is)),
        _ => false,
    }
}

fn describe(flip: &TraceFlip) -> String {
    let port = flip.port.as_ref().map_or(String::new(), |port| format!(" on port {port}"));
    let what = format!("goes from \"{}\" to \"{}\"{port}", flip.before.word(), flip.after.word());
    match &flip.message {
        Some(message) if flip.after == Conformance::Violates => format!("{what}: {message}"),
        Some(message) => format!("{what}; the base found: {message}"),
        None => what,
    }
}
