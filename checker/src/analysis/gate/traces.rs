//! Recorded traces, whose verdicts an edit must not change.

use std::path::{Path, PathBuf};

use super::{Gate, Ground, Objection};
use crate::analysis::compare::{TraceFlip, flip, requests};
use crate::analysis::error::Error;
use crate::analysis::place::Place;
use crate::analysis::replay::{Conformance, Input, Replayer, log_files, replay_file};
use crate::analysis::subject::Subject;

/// The logs in the directory given, or else in `traces` beside the spec.
pub(super) fn find(working: &Subject, given: Option<&Path>) -> Result<Vec<PathBuf>, Error> {
    let beside = Path::new(&*working.spec.files[0].name).with_file_name("traces");
    let Some(directory) = given else {
        return if beside.is_dir() { log_files(&beside) } else { Ok(Vec::new()) };
    };
    let files = log_files(directory)?;
    if files.is_empty() { Err(Error::Usage(format!("`{}` holds no trace", directory.display()))) } else { Ok(files) }
}

impl Gate<'_> {
    pub(super) fn traces(&mut self, files: &[PathBuf]) -> Result<(), Error> {
        let requests = requests([self.base, self.working]);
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
            let item = Place { file: name.clone(), line: u32::try_from(line).unwrap_or(u32::MAX), column: 1 };
            let mut objection = Objection::new(Ground::Trace, &name, format!("`{name}` {what}"), item).acceptable();
            objection
                .accept
                .extend(file.file_name().map(|own| own.to_string_lossy().into_owned()).filter(|own| *own != name));
            self.object(objection, |subject| match (replay_file(subject, file), &after) {
                (Ok(tried), Ok(after)) => flip(&name, &tried, after).is_none(),
                (tried, _) => tried.is_err() && after.is_err(),
            });
        }
        Ok(())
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
