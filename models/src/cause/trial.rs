//! Searches with some bounds moved.

use std::sync::Arc;

use poecheck_spec::{Claim, Expr, PropertyId, Setting, Spec, Written};

use crate::constraints::Constraints;
use crate::{Findings, Scenario, SearchOptions, Stop, Violation, search};

/// What setting up a search costs, in states.
const OVERHEAD: u64 = 250;

/// Why a trial has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    /// A search was cut short.
    Cut,
    /// The figures give a fault, or lead nowhere.
    Futile,
}

/// What keeps the property from passing in a scenario.
#[derive(Clone, Debug)]
pub(super) enum Obstacle {
    /// A counterexample, with the scenario's own figures.
    Run(Constraints),
    /// No run reaches the goal.
    Unreached,
}

/// Runs searches, and counts their states against an allowance.
pub(super) struct Trials {
    pub property: PropertyId,
    options: SearchOptions,
    /// The states that may yet be spent; `None` for no limit but that of the options on each search.
    pub allowance: Option<u64>,
}

impl Trials {
    pub fn new(property: PropertyId, options: &SearchOptions) -> Self {
        let options = SearchOptions { stop: Stop::AtViolation, coverage: true, ..options.clone() };
        Self { property, options, allowance: None }
    }

    fn search(&mut self, scenarios: &[Scenario], stop: Stop) -> Result<Vec<Findings>, Failure> {
        if self.allowance == Some(0) {
            return Err(Failure::Cut);
        }
        let max_states = self.allowance.into_iter().chain(self.options.max_states).min();
        let options = SearchOptions { max_states, stop, ..self.options.clone() };
        let findings = search(scenarios, &options).map_err(|_| Failure::Futile)?;
        let spent = findings.iter().map(|own| own.states).sum::<u64>() + OVERHEAD;
        self.allowance = self.allowance.map(|left| left.saturating_sub(spent));
        Ok(findings)
    }

    /// The index of the first scenario in which the property is violated, and how; or else what was found in each.
    pub fn judge(&mut self, scenarios: &[Scenario], settings: &[Setting]) -> Result<Judgement, Failure> {
        let moved = with_settings(scenarios, settings)?;
        let findings = self.search(&moved, Stop::AtViolation)?;
        let Some(index) = findings.iter().position(|own| own.cut.is_some()) else {
            return Ok(Judgement::Passes(findings));
        };
        let obstacle = match findings[index].properties[0].violation.as_ref().ok_or(Failure::Cut)? {
            Violation::Unreachable => Obstacle::Unreached,
            Violation::Run(witness) => {
                let run = moved[index].concrete_run(self.property, witness).map_err(|_| Failure::Futile)?;
                Obstacle::Run(run.constraints.with_figures_of(&scenarios[index].spec))
            }
        };
        Ok(Judgement::Fails(index, obstacle))
    }

    /// For a `reachable` property, a run that reaches its goal: a counterexample to the claim that none does.
    pub fn way_to_goal(&mut self, scenario: &Scenario, settings: &[Setting]) -> Result<Option<Constraints>, Failure> {
        let mut spec = Spec::clone(&scenario.spec);
        let claim = &mut spec.properties[self.property.0].claim;
        let Claim::Reachable(goal) = claim.clone() else { return Ok(None) };
        let always = Written { expr: Expr::Not(Box::new(goal.expr.clone())), ..goal };
        *claim = Claim::Invariant { when: None, always };
        Ok(match self.judge(&[Scenario { spec: Arc::new(spec), ..scenario.clone() }], settings)? {
            Judgement::Fails(_, Obstacle::Run(run)) => Some(run),
            _ => None,
        })
    }

    /// All that is found in one scenario, whatever is violated. The search may have been cut short.
    pub fn survey(&mut self, scenario: &Scenario, settings: &[Setting]) -> Result<Findings, Failure> {
        let moved = with_settings(std::slice::from_ref(scenario), settings)?;
        self.search(&moved, Stop::Never)?.pop().ok_or(Failure::Futile)
    }
}

pub(super) enum Judgement {
    Passes(Vec<Findings>),
    Fails(usize, Obstacle),
}

/// The scenarios with figures changed, as `--set` would.
fn with_settings(scenarios: &[Scenario], settings: &[Setting]) -> Result<Vec<Scenario>, Failure> {
    if settings.is_empty() {
        return Ok(scenarios.to_vec());
    }
    let mut moved = Vec::with_capacity(scenarios.len());
    for alike in scenarios.chunk_by(|a, b| Arc::ptr_eq(&a.spec, &b.spec)) {
        let mut spec = Spec::clone(&alike[0].spec);
        spec.apply(settings).map_err(|_| Failure::Futile)?;
        let spec = Arc::new(spec);
        moved.extend(alike.iter().map(|scenario| Scenario { spec: Arc::clone(&spec), ..scenario.clone() }));
    }
    Ok(moved)
}
