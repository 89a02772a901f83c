//! Finding out whether anything notices a mutant.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use poecheck_models::{Cut, Finding, Findings, Scenario, SearchOptions, Stop, search};
use poecheck_spec::{DiagramId, PropertyId, Spec};

use super::Fate;
use super::mutant::{Edit, Mutant};
use crate::analysis::check::Verdict;

/// A mutant's scenario may have this many times the original's states, and this many more.
const GROWTH: u64 = 10;
const HEADROOM: u64 = 50_000;

/// The complete search of the spec as written.
pub(super) struct Original {
    spec: Arc<Spec>,
    /// In the order in which they are tried.
    searched: Vec<(Scenario, Findings)>,
}

impl Original {
    /// Orders the scenarios so that a mutant meets small and varied ones first: the families advance in step by the
    /// states that they have cost, and each is sampled ever more finely, beginning with its smallest scenario.
    pub fn new(spec: Arc<Spec>, scenarios: Vec<Scenario>, findings: Vec<Findings>) -> Self {
        let mut all: Vec<_> = scenarios.into_iter().zip(findings).collect();
        all.sort_by_key(|(scenario, findings)| (scenario.family, findings.states));
        let mut spent = vec![0; all.len()];
        let mut start = 0;
        for family in all.chunk_by(|(a, _), (b, _)| a.family == b.family) {
            let mut order: Vec<usize> = (0..family.len()).collect();
            order.sort_by_key(|index| index.reverse_bits());
            let mut total = 0;
            for index in order {
                total += family[index].1.states;
                spent[start + index] = total;
            }
            start += family.len();
        }
        let mut all: Vec<_> = spent.into_iter().zip(all).collect();
        all.sort_by_key(|(spent, _)| *spent);
        Self { spec, searched: all.into_iter().map(|(_, searched)| searched).collect() }
    }

    /// The first property whose verdict is not as the spec expects.
    pub fn unexpected(&self) -> Option<&str> {
        let findings = || self.searched.iter().flat_map(|(_, findings)| &findings.properties);
        let supported: BTreeSet<_> =
            findings().filter(|found| self.supports(found)).map(|found| found.property).collect();
        let broken = findings().find(|found| self.breaks(found)).map(|found| found.property);
        let id = broken.or((0..self.spec.properties.len()).map(PropertyId).find(|id| !supported.contains(id)))?;
        Some(&self.spec[id].id)
    }

    fn breaks(&self, found: &Finding) -> bool {
        found.violation.is_some() && self.spec[found.property].expect_violated.is_none()
    }

    /// Whether it shows what the expected verdict needs of some scenario: the trigger, or the violation.
    fn supports(&self, found: &Finding) -> bool {
        if self.spec[found.property].expect_violated.is_some() { found.violation.is_some() } else { found.triggered }
    }

    /// Whether an edit can change a scenario. If the original never gets to the place, it cannot.
    fn feels(&self, edit: Edit, scenario: &Scenario, findings: &Findings) -> bool {
        let enters = |diagram: DiagramId, state: Option<usize>| {
            let into = |state| findings.arcs.iter().any(|arc| arc.diagram == diagram && arc.of(&self.spec).to == state);
            findings.diagrams.contains(&diagram) && state.is_none_or(|state| state == 0 || into(state))
        };
        match edit {
            Edit::Flip(arc) => enters(arc.diagram, arc.state),
            // A global arc also holds its diagram in its target, without being taken.
            Edit::DropArc(arc) | Edit::Retarget(arc, _) if arc.state.is_none() => enters(arc.diagram, None),
            Edit::DropArc(arc) | Edit::Retarget(arc, _) | Edit::ArcAction(arc, _) => findings.arcs.contains(&arc),
            Edit::StateAction(diagram, state, _) => enters(diagram, Some(state)),
            Edit::Move(setting) => {
                let overridden = self.spec[scenario.family].settings.iter().any(|own| own.bound == setting.bound);
                !overridden && findings.runs.iter().any(|run| self.spec[run.id].parameter == setting.bound.parameter)
            }
        }
    }

    /// Searches the mutant until a verdict changes. `options.max_states` bounds the whole trial.
    pub fn try_out(&self, mutant: &Mutant, options: &SearchOptions) -> Fate {
        let feels = |(scenario, findings): &&(Scenario, Findings)| {
            mutant.edits.iter().any(|&edit| self.feels(edit, scenario, findings))
        };
        let (affected, same): (Vec<_>, Vec<_>) = self.searched.iter().partition(feels);
        let mut evidence = Evidence::new(self, &affected, &same);
        let mut specs = HashMap::new();
        let mut left = options.max_states.unwrap_or(u64::MAX);
        let mut complete = true;
        for (scenario, before) in affected {
            // A bound that cannot move past a family's own `set` leaves that family as it is.
            let mutated = || mutant.apply(&scenario.spec).map_or_else(|_| Arc::clone(&scenario.spec), Arc::new);
            let spec = Arc::clone(specs.entry(Arc::as_ptr(&scenario.spec)).or_insert_with(mutated));
            let max_states = Some(left.min(before.states * GROWTH + HEADROOM));
            let options = SearchOptions { stop: Stop::AtUnexpected, coverage: true, max_states, ..options.clone() };
            let after = match search(&[Scenario { spec: Arc::clone(&spec), ..scenario.clone() }], &options) {
                Ok(mut findings) => findings.remove(0),
                Err(error) => return Fate::ModelError { message: error.message },
            };
            if let Some((id, verdict)) = evidence.add(self, &spec, &after) {
                return Fate::Caught { property: self.spec[id].id.clone(), verdict };
            }
            left -= after.states;
            complete &= after.cut.is_none();
            if left == 0 || after.cut == Some(Cut::Time) {
                return Fate::Inconclusive;
            }
        }
        match evidence.unentered.first() {
            _ if !complete => Fate::Inconclusive,
            Some(&(id, state)) => {
                Fate::Unreached { state: format!("{}.{}", self.spec[id].name, self.spec[id].states[state].name) }
            }
            None => Fate::Survived,
        }
    }
}

/// What the scenarios of a mutant have shown so far.
struct Evidence {
    /// By property: whether some scenario supports its verdict.
    supported: Vec<bool>,
    /// By property: its scenarios that have not been searched to their end.
    pending: Vec<usize>,
    /// The states that the original enters and the mutant has not.
    unentered: BTreeSet<(DiagramId, usize)>,
}

impl Evidence {
    fn new(original: &Original, affected: &[&(Scenario, Findings)], same: &[&(Scenario, Findings)]) -> Self {
        let (spec, properties) = (&*original.spec, original.spec.properties.len());
        let mut evidence =
            Self { supported: vec![false; properties], pending: vec![0; properties], unentered: BTreeSet::new() };
        for (scenario, findings) in affected {
            scenario.properties.iter().for_each(|id| evidence.pending[id.0] += 1);
            evidence.unentered.extend(entered(spec, findings).filter(|&(_, state)| state > 0));
        }
        same.iter().for_each(|(_, findings)| evidence.note(original, spec, findings));
        evidence
    }

    fn note(&mut self, original: &Original, spec: &Spec, findings: &Findings) {
        findings.properties.iter().for_each(|found| self.supported[found.property.0] |= original.supports(found));
        for state in entered(spec, findings) {
            self.unentered.remove(&state);
        }
    }

    /// Takes in a scenario of the mutant `spec`, and gives a verdict that has now changed for certain.
    fn add(&mut self, original: &Original, spec: &Spec, findings: &Findings) -> Option<(PropertyId, Verdict)> {
        if let Some(found) = findings.properties.iter().find(|found| original.breaks(found)) {
            return Some((found.property, Verdict::Violated));
        }
        self.note(original, spec, findings);
        let mut ids = findings.properties.iter().map(|found| found.property).filter(|_| findings.cut.is_none());
        let lost = ids.find(|id| {
            self.pending[id.0] -= 1;
            self.pending[id.0] == 0 && !self.supported[id.0]
        })?;
        Some((lost, if spec[lost].expect_violated.is_some() { Verdict::Holds } else { Verdict::Vacuous }))
    }
}

fn entered(spec: &Spec, findings: &Findings) -> impl Iterator<Item = (DiagramId, usize)> {
    findings.arcs.iter().map(|arc| (arc.diagram, arc.of(spec).to))
}
