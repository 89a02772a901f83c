//! Recorded traces, whose verdicts an edit must not change.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::{Gate, Ground, Objection};
use crate::analysis::error::Error;
use crate::analysis::place::Place;
use crate::analysis::replay::{
    Conformance, Input, ReplayReport, Replayer, Request, SpecChoice, log_files, replay_file,
};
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

/// The verdict on the whole log and on each port, so that one faulty port hides no change in another.
type Verdicts = (Conformance, BTreeMap<String, Conformance>);

fn verdicts(report: &ReplayReport) -> Verdicts {
    (report.verdict, report.ports.iter().map(|port| (port.port.clone(), port.verdict)).collect())
}

impl Gate<'_> {
    pub(super) fn traces(&mut self, files: &[PathBuf]) -> Result<(), Error> {
        let requests = [self.base, self.working].map(|subject| Request::new(SpecChoice::Given(subject.clone())));
        let mut replayers = requests.each_ref().map(Replayer::new);
        for file in files {
            let name = file.display().to_string();
            let [before, after] =
                replayers.each_mut().map(|replayer| replayer.replay(&[Input::from(file.as_path())], None));
            self.report.traces += 1;
            let (line, what) = match (&before, &after) {
                (Ok(before), Ok(after)) if verdicts(before) == verdicts(after) => continue,
                (Ok(before), Ok(after)) => flip(before, after),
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
            let now = after.as_ref().ok().map(verdicts);
            self.object(objection, |subject| replay_file(subject, file).ok().as_ref().map(verdicts) == now);
        }
        Ok(())
    }
}

/// The line of the log at which the two differ, and how.
fn flip(before: &ReplayReport, after: &ReplayReport) -> (u64, String) {
    let change = |was: Conformance, is: Conformance| format!("goes from \"{}\" to \"{}\"", was.word(), is.word());
    let mut pairs =
        after.ports.iter().filter_map(|is| Some((before.ports.iter().find(|was| was.port == is.port)?, is)));
    let Some((was, is)) = pairs.find(|(was, is)| was.verdict != is.verdict) else {
        return (
            1,
            if before.verdict == after.verdict {
                "has other ports judged".to_owned()
            } else {
                change(before.verdict, after.verdict)
            },
        );
    };
    let what = format!("{} on port {}", change(was.verdict, is.verdict), is.port);
    match (was.violations.first(), is.violations.first()) {
        (_, Some(new)) => (new.line, format!("{what}: {}", new.message)),
        (Some(old), None) => (old.line, format!("{what}; the base found: {}", old.message)),
        (None, None) => (1, what),
    }
}
