//! Making small faults in the diagrams, to find those that no property notices.

mod mutant;
mod trial;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use poecheck_models::{SearchOptions, search};
use poecheck_spec::{Confidence, DiagramId, Spec};
use rayon::prelude::*;
use serde::Serialize;

use crate::analysis::check::{Plan, Selection, Shard, Verdict};
use crate::analysis::error::{Error, find};
use crate::analysis::outcome::Outcome;
use crate::analysis::place::Place;
use crate::analysis::subject::Subject;
use mutant::Mutant;
use trial::Original;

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
        let reaches = |caught: u64, least: f64| caught as f64 * 100.0 >= least * self.tried as f64;
        match self.min_score {
            _ if self.tried == 0 => Outcome::Inconclusive,
            Some(least) if reaches(self.caught, least) => Outcome::Pass,
            Some(least) if !reaches(self.caught + self.inconclusive, least) => Outcome::Fail,
            _ if self.inconclusive > 0 => Outcome::Inconclusive,
            _ => Outcome::Pass,
        }
    }
}

/// Tries each chosen mutant. `options.max_states` bounds each of them, and the deadline the whole run.
pub(crate) fn mutate(
    subject: &Subject,
    request: &MutateRequest,
    options: &SearchOptions,
    progress: &MutateProgress,
) -> Result<MutateReport, Error> {
    let spec = &*subject.spec;
    let diagrams = scope(spec, &request.diagrams)?;
    let all = mutant::all(spec, &diagrams);
    let chosen = choose(&all, request)?;
    progress.chosen.store(chosen.len() as u64, Relaxed);

    let scenarios = Plan::new(subject, &Selection::default())?.scenarios;
    let findings = search(&scenarios, &SearchOptions { coverage: true, max_states: None, ..options.clone() })?;
    let complete = findings.iter().all(|findings| findings.cut.is_none());
    let original = complete.then(|| Original::new(Arc::clone(&subject.spec), scenarios, findings));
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
        // Rounded down, so that it never seems to reach a least score that it misses.
        score: (caught * 1000).checked_div(tried).map(|tenths| tenths as f64 / 10.0),
        min_score: request.min_score,
        mutants,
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

fn choose<'a>(all: &'a [Mutant], request: &MutateRequest) -> Result<Vec<&'a Mutant>, Error> {
    let named = request.mutants.iter().map(|id| find("mutant", id, all, |mutant| &mutant.id));
    let named = named.collect::<Result<Vec<_>, _>>()?;
    let mut chosen: Vec<usize> = (0..all.len()).filter(|index| named.is_empty() || named.contains(index)).collect();
    if let Some((size, seed)) = request.sample {
        chosen.sort_by_cached_key(|&index| {
            all[index].id.bytes().fold(mix(seed), |hash, byte| mix(hash ^ u64::from(byte)))
        });
        chosen.truncate(size);
        chosen.sort_unstable();
    }
    let own = chosen.into_iter().enumerate().filter(|&(place, _)| request.shard.is_none_or(|shard| shard.has(place)));
    Ok(own.map(|(_, index)| &all[index]).collect())
}

/// A step of SplitMix64, so that a seed draws the same sample on every machine and in every version.
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}
