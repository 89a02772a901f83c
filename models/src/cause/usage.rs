//! How a property and its scenarios use a bound.

use poecheck_spec::{
    Action, Bound, Claim, Diagram, Effect, End, Expiry, Expr, FormulaId, ParameterId, Part, PropertyId, Spec, Term,
};
use rustc_hash::FxHashSet;

use crate::constraints::Sum;
use crate::{Findings, Scenario};

/// The ends of parameters, and the formulas, that some expressions read, directly or through formulas.
#[derive(Clone, Debug, Default)]
pub struct Readings {
    pub ends: FxHashSet<(ParameterId, End)>,
    pub formulas: FxHashSet<FormulaId>,
}

impl Readings {
    pub fn of<'a>(spec: &'a Spec, parts: impl IntoIterator<Item = &'a Expr>) -> Self {
        let mut readings = Self::default();
        let mut called = Vec::new();
        for part in parts {
            spec.walk(part, &mut |expr| match expr {
                Expr::Parameter { id, end, .. } => readings.ends.extend([(*id, *end)]),
                Expr::Call(id, _) => called.push(*id),
                _ => {}
            });
        }
        while let Some(formula) = called.pop() {
            let mut terms = Vec::from_iter(readings.formulas.insert(formula).then_some(&spec[formula].body));
            while let Some(term) = terms.pop() {
                match term {
                    Term::Parameter { id, end, .. } => readings.ends.extend([(*id, *end)]),
                    Term::Call(id, _) => called.push(*id),
                    _ => {}
                }
                terms.extend(term.parts());
            }
        }
        readings
    }

    pub fn of_claim(spec: &Spec, claim: &Claim) -> Self {
        Self::of(spec, Self::parts_of_claim(claim))
    }

    /// The expressions of a claim.
    pub fn parts_of_claim(claim: &Claim) -> Vec<&Expr> {
        let parts: Vec<_> = match claim {
            Claim::Invariant { when, always } => when.iter().chain([always]).collect(),
            Claim::Deadline { when, then, unless, within: time } | Claim::Delay { when, then, unless, after: time } => {
                unless.iter().chain([when, then, time]).collect()
            }
            Claim::Reachable(only) | Claim::Progress { rest: only } => vec![only],
        };
        parts.into_iter().map(|written| &written.expr).collect()
    }

    /// The expressions that an action evaluates.
    pub fn parts_of<'a>(spec: &'a Spec, action: &'a Action) -> Vec<&'a Expr> {
        match &action.effect {
            Effect::Start(timer) => spec[spec[*timer].parameter].cases().iter().map(|case| &case.when.expr).collect(),
            other => other.reads().iter().collect(),
        }
    }

    fn of_diagram(spec: &Spec, diagram: &Diagram) -> Self {
        let arcs = || diagram.states.iter().flat_map(|state| &state.exits).chain(&diagram.global);
        let actions = diagram.states.iter().flat_map(|state| &state.actions).chain(arcs().flat_map(|arc| &arc.actions));
        let conditions = arcs().map(|arc| &arc.condition.expr);
        Self::of(spec, conditions.chain(actions.flat_map(|action| Self::parts_of(spec, action))))
    }

    pub fn has(&self, bound: Bound) -> bool {
        let ends = [End::Min, End::Max].into_iter().filter(|&end| bound.end.is_none_or(|own| own == end));
        ends.into_iter().any(|end| self.ends.contains(&(bound.parameter, end)))
    }
}

/// How far a bound bears on a scenario.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    Unused,
    /// It is only an end of a range that timers expire in, so widening the range adds runs and takes none away.
    Range,
    /// An expression reads it, or a timer expires just at it.
    Value,
}

/// What one property and the diagrams read.
pub struct Usage {
    claim: Readings,
    diagrams: Vec<Readings>,
}

impl Usage {
    pub fn new(spec: &Spec, property: PropertyId) -> Self {
        let diagrams = spec.diagrams.iter().map(|diagram| Readings::of_diagram(spec, diagram)).collect();
        Self { claim: Readings::of_claim(spec, &spec[property].claim), diagrams }
    }

    /// `findings` are those of a complete search of the scenario, with coverage.
    pub fn of(&self, bound: Bound, scenario: &Scenario, findings: &Findings) -> Reach {
        let spec = &*scenario.spec;
        if self.claim.has(bound) || findings.diagrams.iter().any(|diagram| self.diagrams[diagram.0].has(bound)) {
            return Reach::Value;
        }
        let runs = findings.runs.iter().filter(|run| spec[run.id].parameter == bound.parameter).filter(|run| {
            let ends = [End::Min, End::Max].map(|end| Sum::of_run(spec, run, end));
            ends.iter().flat_map(|sum| &sum.summands).any(|summand| summand.bound == bound)
        });
        let in_range = |expiry| expiry == Expiry::Within && bound.end.is_some();
        let reaches = runs.map(|run| if in_range(spec[run.id].expiry) { Reach::Range } else { Reach::Value });
        reaches.max().unwrap_or(Reach::Unused)
    }
}

impl Scenario {
    /// Whether its family gives the bound a value of its own.
    pub fn sets(&self, bound: Bound) -> bool {
        self.spec[self.family].settings.iter().any(|setting| covers(setting.bound, bound))
    }
}

/// Whether setting `wide` sets `bound`.
pub(super) fn covers(wide: Bound, bound: Bound) -> bool {
    let all_rows = wide.part == Part::Main && matches!(bound.part, Part::Row(_));
    wide.parameter == bound.parameter
        && (wide.part == bound.part || all_rows)
        && wide.end.is_none_or(|end| bound.end == Some(end))
}
