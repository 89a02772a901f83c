//! Making small faults, to find those in the diagrams that no property notices, and those in the observations that no
//! trace does.

mod mutant;
mod observations;
mod trial;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use poecheck_models::{SearchOptions, search};
use poecheck_spec::{Confidence, DiagramId, Spec};
use rayon::prelude::*;
use serde::Serialize;

use crate::analysis::check::{Plan, Selection, Shard, Verdict};
use crate::analysis::compare::traces_directory;
use crate::analysis::error::{Error, find};
use crate::analysis::outcome::Outcome;
use crate::analysis::place::Place;
use crate::analysis::replay::log_files;
use crate::analysis::subject::Subject;
use mutant::Mutant;
pub(crate) use observations::{ObservationFate, ObservationScore};
use trial::Original;

/// A mutant of the observations costs many replays, so a spec with more of them has them tried only on request.
const MOST_UNASKED: usize = 50;

#[derive(Clone, Debug, Default)]
pub(crate) struct MutateRequest {
    /// If empty, every diagram that is not `confidence: assumed`.
    pub diagrams: Vec<String>,
    /// Mutant ids; all if empty.
    pub mutants: Vec<String>,
    /// How many to draw, and the seed.
    pub sample: Option<(usize, u64)>,
    pub shard: Option<Shard>,
    /// In percent.
    pub min_score: Option<f64>,
    pub min_observation_score: Option<f64>,
    pub skip_diagrams: bool,
    pub skip_observations: bool,
    /// By default `traces` beside the spec, if that is there.
    pub traces: Option<PathBuf>,
}

/// Counts of mutants that another thread can read.
#[derive(Debug, Default)]
pub(crate) struct MutateProgress {
    pub chosen: AtomicU64,
    pub tried: AtomicU64,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct MutateReport {
    pub spec: String,
    pub diagrams: Vec<String>,
    /// The mutants of those diagrams, tried or not.
    pub possible: u64,
    pub tried: u64,
    pub caught: u64,
    pub model_errors: u64,
    pub unreached: u64,
    pub survived: u64,
    pub inconclusive: u64,
    /// Caught, in percent of tried. `None` if none was tried.
    pub score: Option<f64>,
    pub min_score: Option<f64>,
    pub mutants: Vec<MutantReport>,
    /// `None` if the request leaves the observations out. All the counts above are of the diagrams alone.
    pub observations: Option<ObservationScore>,
    pub min_observation_score: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct MutantReport {
    pub id: String,
    pub operator: Operator,
    pub description: String,
    pub location: Place,
    #[serde(flatten)]
    pub fate: Fate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Operator {
    Flip,
    DropAction,
    DropArc,
    Retarget,
    MoveBound,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "fate", rename_all = "kebab-case")]
pub(crate) enum Fate {
    /// A property now has this verdict.
    Caught {
        property: String,
        verdict: Verdict,
    },
    /// The search met a fault of the spec before any verdict changed.
    ModelError {
        message: String,
    },
    /// No verdict changes, but this state is no longer reached.
    Unreached {
        state: String,
    },
    Survived,
    /// A search was cut short before any verdict changed.
    Inconclusive,
}

impl MutateReport {
    pub fn outcome(&self) -> Outcome {
        self.diagram_outcome().max(self.observation_outcome()).unwrap_or(Outcome::Inconclusive)
    }

    /// `None` if nothing was tried, and no score is asked for.
    pub fn diagram_outcome(&self) -> Option<Outcome> {
        outcome([self.tried, self.caught, self.inconclusive], self.min_score)
    }

    pub fn observation_outcome(&self) -> Option<Outcome> {
        let counts = self.observations.as_ref().map(|own| [own.tried, own.caught, own.inconclusive]);
        outcome(counts.unwrap_or_default(), self.min_observation_score)
    }
}

fn outcome([tried, caught, inconclusive]: [u64; 3], min_score: Option<f64>) -> Option<Outcome> {
    let reaches = |caught: u64, least: f64| caught as f64 * 100.0 >= least * tried as f64;
    Some(match min_score {
        _ if tried == 0 => return min_score.map(|_| Outcome::Inconclusive),
        Some(least) if reaches(caught, least) => Outcome::Pass,
        Some(least) if !reaches(caught + inconclusive, least) => Outcome::Fail,
        _ if inconclusive > 0 => Outcome::Inconclusive,
        _ => Outcome::Pass,
    })
}

/// In percent, rounded down, so that it never seems to reach a least score that it misses.
fn share(caught: u64, tried: u64) -> Option<f64> {
    (caught * 1000).checked_div(tried).map(|tenths| tenths as f64 / 10.0)
}

/// Tries each chosen mutant. `options.max_states` bounds each of them, and the deadline the whole run.
pub(crate) fn mutate(
    subject: &Subject,
    request: &MutateRequest,
    options: &SearchOptions,
    progress: &MutateProgress,
) -> Result<MutateReport, Error> {
    let spec = &*subject.spec;
    let diagrams = if request.skip_diagrams { Vec::new() } else { scope(spec, &request.diagrams)? };
    let all = mutant::all(spec, &diagrams);
    let on_logs = if request.skip_observations { Vec::new() } else { observations::all(spec) };
    let ids: Vec<&str> = all.iter().map(|own| &*own.id).chain(on_logs.iter().map(|own| &*own.id)).collect();
    request.mutants.iter().try_for_each(|id| find("mutant", id, &ids, |id| id).map(drop))?;
    let is_asked_for = request.skip_diagrams
        || !request.mutants.is_empty()
        || request.min_observation_score.is_some()
        || request.traces.is_some();
    let is_left_out = !is_asked_for && on_logs.len() > MOST_UNASKED;
    let chosen = choose(&all, |own| &own.id, request);
    let chosen_on_logs = if is_left_out { Vec::new() } else { choose(&on_logs, |own| &own.id, request) };
    progress.chosen.store((chosen.len() + chosen_on_logs.len()) as u64, Relaxed);
    let directory = request.traces.clone().or(Some(traces_directory(subject)).filter(|own| own.is_dir()));
    let files = directory.map_or(Ok(Vec::new()), |directory| log_files(&directory))?;

    let scenarios = if chosen.is_empty() { Vec::new() } else { Plan::new(subject, &Selection::default())?.scenarios };
    let findings = search(&scenarios, &SearchOptions { coverage: true, max_states: None, ..options.clone() })?;
    let complete = findings.iter().all(|findings| findings.cut.is_none());
    let original =
        (complete && !chosen.is_empty()).then(|| Original::new(Arc::clone(&subject.spec), scenarios, findings));
    if let Some(id) = original.as_ref().and_then(Original::unexpected) {
        return Err(Error::Usage(format!(
            "`{id}` is not as expected even with no mutation; make `poecheck check` pass first"
        )));
    }
    let report = |mutant: &&Mutant| {
        let fate = original.as_ref().map_or(Fate::Inconclusive, |original| original.try_out(mutant, options));
        progress.tried.fetch_add(1, Relaxed);
        let Mutant { id, operator, description, location, .. } = Mutant::clone(mutant);
        MutantReport { id, operator, description, location: (&location).into(), fate }
    };
    let mutants: Vec<MutantReport> = chosen.par_iter().with_max_len(1).map(report).collect();
    let count = |is: fn(&Fate) -> bool| mutants.iter().filter(|mutant| is(&mutant.fate)).count() as u64;
    let (tried, caught) = (mutants.len() as u64, count(|fate| matches!(fate, Fate::Caught { .. })));
    let observations = (is_left_out || !chosen_on_logs.is_empty())
        .then(|| observations::score(subject, (&chosen_on_logs[..], on_logs.len()), &files, options, progress));
    Ok(MutateReport {
        spec: spec.name.clone(),
        diagrams: diagrams.iter().map(|&id| spec[id].name.clone()).collect(),
        possible: all.len() as u64,
        tried,
        caught,
        model_errors: count(|fate| matches!(fate, Fate::ModelError { .. })),
        unreached: count(|fate| matches!(fate, Fate::Unreached { .. })),
        survived: count(|fate| *fate == Fate::Survived),
        inconclusive: count(|fate| *fate == Fate::Inconclusive),
        score: share(caught, tried),
        min_score: request.min_score,
        mutants,
        observations: observations.transpose()?,
        min_observation_score: request.min_observation_score,
    })
}

fn scope(spec: &Spec, names: &[String]) -> Result<Vec<DiagramId>, Error> {
    let named = names.iter().map(|name| spec.find_diagram(name)).collect::<Result<Vec<_>, _>>()?;
    let assumed = |id: DiagramId| spec[id].provenance.confidence == Confidence::Assumed;
    let all = (0..spec.diagrams.len()).map(DiagramId);
    // Copies made by `each` share their text, so one cannot be edited without the others.
    let is_named = |id: DiagramId| named.iter().any(|&other| spec[other].location == spec[id].location);
    Ok(all.filter(|&id| if named.is_empty() { !assumed(id) } else { is_named(id) }).collect())
}

fn choose<'a, T>(all: &'a [T], id: fn(&T) -> &String, request: &MutateRequest) -> Vec<&'a T> {
    let is_named = |&index: &usize| request.mutants.is_empty() || request.mutants.contains(id(&all[index]));
    let mut chosen: Vec<usize> = (0..all.len()).filter(is_named).collect();
    if let Some((size, seed)) = request.sample {
        chosen.sort_by_cached_key(|&index| {
            id(&all[index]).bytes().fold(mix(seed), |hash, byte| mix(hash ^ u64::from(byte)))
        });
        chosen.truncate(size);
        chosen.sort_unstable();
    }
    let own = chosen.into_iter().enumerate().filter(|&(place, _)| request.shard.is_none_or(|shard| shard.has(place)));
    own.map(|(_, index)| &all[index]).collect()
}

/// A step of SplitMix64, so that a seed draws the same sample on every machine and in every version.
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}
