//! Recorded logs whose verdict the change flips.

use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::analysis::error::Error;
use crate::analysis::replay::{Conformance, ReplayReport, Replayer, Request, SpecChoice, inputs_of};
use crate::analysis::subject::Subject;

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct TraceFlips {
    /// The logs judged under both specs.
    pub judged: u64,
    pub flips: Vec<TraceFlip>,
    /// The logs that one of the specs cannot read, each as its error.
    pub errors: Vec<String>,
}

/// A log of which some port has another verdict. If several have, it tells of one that regresses.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct TraceFlip {
    pub file: String,
    /// The port that the verdicts are of. `None` if they are also those of the whole log.
    pub port: Option<String>,
    pub before: Conformance,
    pub after: Conformance,
    /// Whether it conformed and now violates: the change outlaws a device that exists.
    pub regression: bool,
    /// The first violation, under the spec that it violates.
    pub line: Option<u64>,
    pub rules: Vec<String>,
    pub message: Option<String>,
}

impl TraceFlip {
    /// `a.trace`, or `port 2 of a.trace`.
    pub fn subject(&self) -> String {
        self.port.as_ref().map_or_else(|| self.file.clone(), |port| format!("port {port} of {}", self.file))
    }
}

/// Where a spec keeps its recorded traces, if it has any.
pub(crate) fn traces_directory(subject: &Subject) -> PathBuf {
    Path::new(&*subject.spec.files[0].name).with_file_name("traces")
}

/// Has a spec judge each log, whatever spec the log names itself.
pub(crate) fn request(subject: &Subject) -> Request {
    Request::new(SpecChoice::Given(subject.clone()))
}

/// Judges each log under both specs.
pub(crate) fn traces(before: &Subject, after: &Subject, paths: &[PathBuf]) -> Result<TraceFlips, Error> {
    let inputs = inputs_of(paths)?;
    if let Some(live) = inputs.iter().find(|input| input.is_live()) {
        return Err(Error::Usage(format!("{} can be read only once, and `--traces` reads each log twice", live.name)));
    }
    if inputs.is_empty() || paths.iter().any(|path| !path.exists()) {
        let path = paths.iter().find(|path| !path.exists()).unwrap_or(&paths[0]);
        return Err(Error::Usage(format!("there is no log at {}", path.display())));
    }
    let requests = [before, after].map(request);
    let [mut old, mut new] = requests.each_ref().map(Replayer::new);
    let mut result = TraceFlips::default();
    for input in inputs.chunks(1) {
        match old.replay(input, None).and_then(|before| Ok((before, new.replay(input, None)?))) {
            Ok((before, after)) => {
                result.judged += 1;
                result.flips.extend(flip(&input[0].name, &before, &after));
            }
            Err(error) => result.errors.push(error.to_string()),
        }
    }
    Ok(result)
}

/// Compares port by port, so that one faulty port hides no change in another.
pub(crate) fn flip(file: &str, before: &ReplayReport, after: &ReplayReport) -> Option<TraceFlip> {
    let names = before.ports.iter().chain(&after.ports).map(|port| port.port.as_str());
    let ports = [before, after].map(|report| {
        report.ports.iter().map(|port| (port.port.as_str(), port)).collect::<rustc_hash::FxHashMap<_, _>>()
    });
    let whole = [before.verdict, after.verdict];
    let of_port = |name: &str| {
        let own = ports.each_ref().map(|all| all.get(name));
        // A port that one spec finds nothing to judge on is not listed.
        let verdicts = own.map(|port| port.map_or(Conformance::Inconclusive, |port| port.verdict));
        let first = own.iter().flatten().flat_map(|port| &port.violations).min_by_key(|violation| violation.line);
        (verdicts[0] != verdicts[1]).then(|| ((verdicts != whole).then(|| name.to_owned()), verdicts, first))
    };
    let regresses = |verdicts| verdicts == [Conformance::Conforms, Conformance::Violates];
    let gravest = names.filter_map(of_port).min_by_key(|(port, verdicts, first)| {
        (!regresses(*verdicts), port.is_some(), first.map_or(u64::MAX, |violation| violation.line))
    });
    let (port, verdicts, first) = gravest.or((whole[0] != whole[1]).then_some((None, whole, None)))?;
    Some(TraceFlip {
        file: file.to_owned(),
        port,
        before: verdicts[0],
        after: verdicts[1],
        regression: regresses(verdicts),
        line: first.map(|violation| violation.line),
        rules: first.map(|violation| violation.rules.clone()).unwrap_or_default(),
        message: first.map(|violation| violation.message.clone()),
    })
}
