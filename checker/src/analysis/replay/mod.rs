//! Judging logs from hardware against a spec.

mod bind;
mod input;
mod judge;
mod listing;
mod report;
mod summary;
mod tape;
mod write;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use poecheck_models::{Catalog, Fed, Profile};
use poecheck_spec::Spec;
use poecheck_traces::{Directive, ReadError, Record};

use crate::analysis::error::Error;
use crate::analysis::subject::{DEFAULT_SPEC, Subject};
use bind::Binder;
pub(crate) use input::{Input, Reading, log_files, open_all};
use judge::{Judge, Judged};
pub use report::Conformance;
pub(crate) use report::*;
use tape::Tape;
pub(crate) use write::{Header, write_run, write_trace};

/// Which spec judges a log.
#[derive(Clone, Debug)]
pub(crate) enum SpecChoice {
    /// This one, whatever the log names.
    Given(Subject),
    /// The one that the log names, or else the default, with these `--set` values.
    Named(Vec<String>),
}

/// How logs are to be judged.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub spec: SpecChoice,
    pub reading: Reading,
    /// `(subject, "key=value")`, as in `--pse type=4`. They win over the log's own.
    pub declared: Vec<(String, String)>,
    pub list_unmatched: bool,
    /// Whether each port's report holds its events, as pictures need.
    pub timeline: bool,
}

impl Request {
    pub fn new(spec: SpecChoice) -> Self {
        Self { spec, reading: Reading::default(), declared: Vec::new(), list_unmatched: false, timeline: false }
    }
}

/// Called with each violation of a live input as soon as it is found.
pub(crate) type Live<'a> = &'a mut dyn FnMut(&Violation);

/// Judges logs one after another, keeping what it has worked out about each spec.
pub(crate) struct Replayer<'a> {
    request: &'a Request,
    catalogs: Vec<(String, Catalog)>,
}

/// Judges one file under a spec, whatever spec the file names.
pub(crate) fn replay_file(subject: &Subject, path: &Path) -> Result<ReplayReport, Error> {
    Replayer::new(&Request::new(SpecChoice::Given(subject.clone()))).replay(&[Input::from(path)], None)
}

/// Judges each file by itself, on all threads. A file that cannot be read is listed in the report's `errors`.
pub(crate) fn replay_each(request: &Request, inputs: &[Input]) -> ReplayReport {
    let next = AtomicUsize::new(0);
    let done = rayon::broadcast(|_| {
        let mut replayer = Replayer::new(request);
        let claim = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < inputs.len());
        std::iter::from_fn(claim).map(|index| (index, replayer.judge(&inputs[index..=index], None))).collect::<Vec<_>>()
    });
    let mut done: Vec<(usize, Result<Judged, Error>)> = done.into_iter().flatten().collect();
    done.sort_by_key(|(index, _)| *index);
    let mut errors = Vec::new();
    let logs = done.into_iter().filter_map(|(_, log)| log.map_err(|error| errors.push(error.to_string())).ok());
    let report = summary::report(logs.collect());
    ReplayReport { errors, ..report }
}

impl<'a> Replayer<'a> {
    pub fn new(request: &'a Request) -> Self {
        Self { request, catalogs: Vec::new() }
    }

    /// Judges one log: a single input, or several merged by time.
    pub fn replay(&mut self, inputs: &[Input], live: Option<Live<'_>>) -> Result<ReplayReport, Error> {
        Ok(summary::report(vec![self.judge(inputs, live)?]))
    }

    fn judge(&mut self, inputs: &[Input], mut live: Option<Live<'_>>) -> Result<Judged, Error> {
        let request = self.request;
        // The settings may be meant for the spec that the log names, which is not known until it is open.
        let usual = self.catalog(None);
        let spec: Arc<Spec> = match usual {
            Ok(index) => Arc::clone(self.catalogs[index].1.spec()),
            Err(_) => Subject::load(DEFAULT_SPEC, &[])?.spec,
        };
        let mut tape = Tape::open(inputs, &request.reading, &spec)?;
        let (named, lists_records) = head(&mut tape)?;
        let index = match &named {
            Some((name, at)) if matches!(request.spec, SpecChoice::Named(_)) => {
                let beside = inputs[at.source].path().and_then(Path::parent).map(|directory| directory.join(name));
                let name = beside.filter(|path| path.is_file()).map_or(name.clone(), |path| path.display().to_string());
                self.catalog(Some(&name)).map_err(|error| tape.error(at.source, at.line, error.to_string()))?
            }
            _ => usual?,
        };
        let catalog = &mut self.catalogs[index].1;
        let mut binder = Binder::new(Arc::clone(catalog.spec()), tape.names());
        let mut profile = Profile::default();
        // What a log records is, by default, whatever occurs in it, so such a log is read through first.
        let mut survey = !lists_records || inputs.len() > 1;
        let mut shown = Vec::new();
        loop {
            if survey {
                tape.rewind()?;
                while let Some(record) = tape.next_at_hand() {
                    binder.survey(catalog, &mut profile, &record?)?;
                }
            }
            tape.rewind()?;
            let spec_named = named.as_ref().map(|(name, _)| name.as_str());
            let mut judge = Judge::new(catalog, profile, &mut binder, request, spec_named)?;
            let mut announce = |violation: &Violation| {
                let key = (violation.port.clone(), violation.line, violation.rules.clone());
                if let Some(live) = live.as_mut().filter(|_| !shown.contains(&key)) {
                    live(violation);
                    shown.push(key);
                }
            };
            match judge.run(&mut tape, &mut announce)? {
                Fed::Judged => return Ok(judge.finish(&tape)),
                Fed::Stale => (profile, survey) = (judge.into_profile(), true),
            }
        }
    }

    /// The index of the catalog for the spec that a log names, or for the usual one.
    fn catalog(&mut self, named: Option<&str>) -> Result<usize, Error> {
        let name = named.unwrap_or(DEFAULT_SPEC);
        if let Some(index) = self.catalogs.iter().position(|(known, _)| known.eq_ignore_ascii_case(name)) {
            return Ok(index);
        }
        let spec = match &self.request.spec {
            SpecChoice::Given(subject) => Arc::clone(&subject.spec),
            SpecChoice::Named(settings) => Subject::load(name, settings)?.spec,
        };
        self.catalogs.push((name.to_owned(), Catalog::new(spec)?));
        Ok(self.catalogs.len() - 1)
    }
}

/// Reads up to the first event. Gives the spec that the log names, and whether it lists what it records.
fn head(tape: &mut Tape<'_>) -> Result<(Option<(String, poecheck_models::Origin)>, bool), ReadError> {
    let (mut named, mut lists_records) = (None, false);
    while let Some(record) = tape.next() {
        match record? {
            Record::Event(_) => break,
            Record::Directive { directive: Directive::Spec(name), line, source } if named.is_none() => {
                named = Some((name, poecheck_models::Origin { source, line }));
            }
            Record::Directive { directive: Directive::Records(names), .. } => lists_records = !names.is_empty(),
            _ => {}
        }
    }
    Ok((named, lists_records))
}

/// The files that paths stand for, each directory's in the order of their names.
pub(crate) fn inputs_of(paths: &[PathBuf]) -> Result<Vec<Input>, Error> {
    let mut inputs = Vec::new();
    for path in paths {
        match path.is_dir() {
            true => inputs.extend(log_files(path)?.iter().map(|file| Input::from(file.as_path()))),
            false => inputs.push(Input::from(path.as_path())),
        }
    }
    Ok(inputs)
}
