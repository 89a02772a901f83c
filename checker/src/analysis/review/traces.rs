//! Recorded logs whose verdict the change flips.

use std::path::PathBuf;

use serde::Serialize;

use super::Proposal;
use crate::analysis::error::Error;
use crate::analysis::replay::{Conformance, ReplayReport, Replayer, Request, SpecChoice, inputs_of};

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct TraceFlips {
    /// The logs judged under both specs.
    pub judged: u64,
    pub flips: Vec<TraceFlip>,
    /// The logs that one of the specs cannot read, each as its error.
    pub errors: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct TraceFlip {
    pub file: String,
    pub before: Conformance,
    pub after: Conformance,
    /// Whether it conformed and now violates: the change outlaws a device that exists.
    pub regression: bool,
    /// The first violation, under the spec that it violates.
    pub line: Option<u64>,
    pub rules: Vec<String>,
    pub message: Option<String>,
}

/// Judges each log under both specs, whatever spec it names itself.
pub(super) fn compare(proposal: &Proposal, paths: &[PathBuf]) -> Result<TraceFlips, Error> {
    let inputs = inputs_of(paths)?;
    if let Some(live) = inputs.iter().find(|input| input.is_live()) {
        return Err(Error::Usage(format!("{} can be read only once, and `--traces` reads each log twice", live.name)));
    }
    if inputs.is_empty() || paths.iter().any(|path| !path.exists()) {
        let path = paths.iter().find(|path| !path.exists()).unwrap_or(&paths[0]);
        return Err(Error::Usage(format!("there is no log at {}", path.display())));
    }
    let requests = [&proposal.before, &proposal.after].map(|subject| Request::new(SpecChoice::Given(subject.clone())));
    let [mut old, mut new] = requests.each_ref().map(Replayer::new);
    let mut result = TraceFlips::default();
    for input in inputs.chunks(1) {
        match old.replay(input, None).and_then(|before| Ok((before, new.replay(input, None)?))) {
            Ok((before, after)) => {
                result.judged += 1;
                result.flips.extend((before.verdict != after.verdict).then(|| flip(&input[0].name, &before, &after)));
            }
            Err(error) => result.errors.push(error.to_string()),
        }
    }
    Ok(result)
}

fn flip(file: &str, before: &ReplayReport, after: &ReplayReport) -> TraceFlip {
    let violations = before.ports.iter().chain(&after.ports).flat_map(|port| &port.violations);
    let first = violations.min_by_key(|violation| violation.line);
    TraceFlip {
        file: file.to_owned(),
        before: before.verdict,
        after: after.verdict,
        regression: before.verdict == Conformance::Conforms && after.verdict == Conformance::Violates,
        line: first.map(|violation| violation.line),
        rules: first.map(|violation| violation.rules.clone()).unwrap_or_default(),
        message: first.map(|violation| violation.message.clone()),
    }
}
