//! Small faults in the observations, and whether the verdict on some trace shows them.

use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;

use poecheck_models::SearchOptions;
use poecheck_spec::{EventId, Location, Observation, Severity, Spec};
use rayon::prelude::*;
use serde::Serialize;

use super::MutateProgress;
use crate::analysis::compare::{Witnesses, difference, request};
use crate::analysis::error::Error;
use crate::analysis::place::Place;
use crate::analysis::replay::{Input, Replayer};
use crate::analysis::subject::Subject;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ObservationScore {
    pub possible: u64,
    pub tried: u64,
    /// How many recorded traces there are, and how many of the caught mutants they catch.
    pub traces: u64,
    pub caught_by_recorded: u64,
    pub caught: u64,
    pub inconclusive: u64,
    /// Caught, in percent of tried.
    pub score: Option<f64>,
    pub mutants: Vec<ObservationMutantReport>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ObservationMutantReport {
    pub id: String,
    pub description: String,
    pub location: Place,
    #[serde(flatten)]
    pub fate: ObservationFate,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "fate", rename_all = "kebab-case")]
pub(crate) enum ObservationFate {
    /// This recorded trace has another verdict, or other warnings.
    Recorded {
        file: String,
    },
    /// No recorded trace has, but this synthetic one does.
    Generated {
        trace: String,
    },
    Survived,
    /// The time ran out first.
    Inconclusive,
}

#[derive(Clone, Copy)]
enum Fault {
    Drop,
    DropFrom,
    MakeOptional,
    DropRule(usize),
    MakeWarning(usize),
    DropRemember(usize),
    /// The index is a view's, which loses all its observations.
    DropView,
}

pub(super) struct Mutant {
    pub id: String,
    description: String,
    location: Location,
    /// Of the observation.
    index: usize,
    fault: Fault,
}

pub(super) fn all(spec: &Spec) -> Vec<Mutant> {
    let mut all = Vec::new();
    for (index, own) in spec.observations.iter().enumerate() {
        let mut add = |name: String, description: String, location: &Location, fault| {
            all.push(Mutant {
                id: format!("observations.{}:{name}", own.name),
                description,
                location: location.clone(),
                index,
                fault,
            });
        };
        add("drop".to_owned(), "drop the observation".to_owned(), &own.location, Fault::Drop);
        if let Some(from) = own.trigger.as_ref().and_then(|trigger| trigger.from.as_ref()) {
            add("drop-from".to_owned(), format!("drop `from: {}`", from.text), &from.location, Fault::DropFrom);
        }
        if own.trigger.is_some() && !own.optional {
            add("optional".to_owned(), "let the step go unlogged".to_owned(), &own.location, Fault::MakeOptional);
        }
        for (at, rule) in own.rules.iter().enumerate() {
            let (number, name) = (at + 1, &rule.names[0]);
            add(format!("drop-rule-{number}"), format!("drop the rule {name}"), &rule.location, Fault::DropRule(at));
            if rule.severity == Severity::Violation {
                add(format!("warn-{number}"), format!("make {name} a warning"), &rule.location, Fault::MakeWarning(at));
            }
        }
        for (at, remember) in own.remember.iter().enumerate() {
            let description = format!("leave {} as it is", spec[remember.register].name);
            add(format!("drop-remember-{}", at + 1), description, &own.location, Fault::DropRemember(at));
        }
    }
    for (index, view) in spec.views.iter().enumerate().filter(|_| spec.views.len() > 1) {
        let (id, description) = (format!("views.{}:drop", view.name), "drop the view".to_owned());
        all.push(Mutant { id, description, location: view.location.clone(), index, fault: Fault::DropView });
    }
    all
}

impl Mutant {
    fn apply(&self, spec: &Spec) -> Spec {
        let mut spec = spec.clone();
        let all = &mut spec.observations;
        match self.fault {
            Fault::Drop => drop(all.remove(self.index)),
            Fault::DropFrom => all[self.index].trigger.iter_mut().for_each(|trigger| trigger.from = None),
            Fault::MakeOptional => all[self.index].optional = true,
            Fault::DropRule(at) => drop(all[self.index].rules.remove(at)),
            Fault::MakeWarning(at) => all[self.index].rules[at].severity = Severity::Warning,
            Fault::DropRemember(at) => drop(all[self.index].remember.remove(at)),
            Fault::DropView => {
                all.iter_mut().for_each(|own| own.views.retain(|view| view.0 != self.index));
                all.retain(|own| !own.views.is_empty());
            }
        }
        spec
    }

    fn observations<'a>(&self, spec: &'a Spec) -> Vec<&'a Observation> {
        match self.fault {
            Fault::DropView => {
                spec.observations.iter().filter(|own| own.views.iter().any(|view| view.0 == self.index)).collect()
            }
            _ => vec![&spec.observations[self.index]],
        }
    }

    /// The rule that a trace has to break to show it.
    fn rule<'a>(&self, spec: &'a Spec) -> Option<&'a str> {
        match self.fault {
            Fault::DropRule(at) | Fault::MakeWarning(at) => Some(&spec.observations[self.index].rules[at].names[0]),
            _ => None,
        }
    }
}

/// Tries each mutant on the recorded traces, and then on generated ones.
pub(super) fn score(
    subject: &Subject,
    (chosen, possible): (&[&Mutant], usize),
    files: &[PathBuf],
    options: &SearchOptions,
    progress: &MutateProgress,
) -> Result<ObservationScore, Error> {
    let (spec, judging) = (&*subject.spec, request(subject));
    let mut replayer = Replayer::new(&judging);
    let mut recorded = Vec::new();
    for input in files.iter().filter(|_| !chosen.is_empty()).map(|file| [Input::from(file.as_path())]) {
        recorded.push((replayer.replay(&input, None)?, input));
    }
    let fate = |mutant: &Mutant, witnesses: &mut Witnesses<'_>| {
        if witnesses.is_late() {
            return ObservationFate::Inconclusive;
        }
        let (mutated, rule) = (Subject::new(&subject.source, mutant.apply(spec)), mutant.rule(spec));
        let judging = request(&mutated);
        let mut replayer = Replayer::new(&judging);
        for (before, input) in
            recorded.iter().filter(|(before, _)| rule.is_none_or(|rule| Witnesses::breaks(before, rule)))
        {
            if replayer.replay(input, None).ok().is_none_or(|after| difference(before, &after).is_some()) {
                return ObservationFate::Recorded { file: input[0].name.clone() };
            }
        }
        let events: std::collections::BTreeSet<EventId> =
            mutant.observations(spec).iter().map(|own| own.event).collect();
        let witness = events.into_iter().find_map(|event| witnesses.find(&mut replayer, event, rule));
        let unshown = if witnesses.is_late() { ObservationFate::Inconclusive } else { ObservationFate::Survived };
        witness.map_or(unshown, |own| ObservationFate::Generated { trace: own.trace })
    };
    // Neighbouring mutants are about the same events, so one thread takes them and keeps their candidates.
    let try_all = |part: &[&Mutant]| {
        let mut witnesses = Witnesses::new(subject, &judging, options.deadline);
        let report = |mutant: &&Mutant| {
            let (id, description, fate) = (mutant.id.clone(), mutant.description.clone(), fate(mutant, &mut witnesses));
            progress.tried.fetch_add(1, Relaxed);
            ObservationMutantReport { id, description, location: (&mutant.location).into(), fate }
        };
        part.iter().map(report).collect::<Vec<_>>()
    };
    let parts = chosen.par_chunks(chosen.len().div_ceil(rayon::current_num_threads()).max(1));
    let mutants: Vec<ObservationMutantReport> = parts.flat_map_iter(try_all).collect();
    let count = |is: fn(&ObservationFate) -> bool| mutants.iter().filter(|mutant| is(&mutant.fate)).count() as u64;
    let caught_by_recorded = count(|fate| matches!(fate, ObservationFate::Recorded { .. }));
    let caught = caught_by_recorded + count(|fate| matches!(fate, ObservationFate::Generated { .. }));
    Ok(ObservationScore {
        possible: possible as u64,
        tried: mutants.len() as u64,
        traces: files.len() as u64,
        caught_by_recorded,
        caught,
        inconclusive: count(|fate| *fate == ObservationFate::Inconclusive),
        score: super::share(caught, mutants.len() as u64),
        mutants,
    })
}
