//! The bounds that can matter to a property, and the scenarios in which they can.

use poecheck_models::{Findings, Run, Scenario};
use poecheck_spec::{
    Bound, Claim, Dimension, Effect, End, Expiry, Expr, Figure, Parameter, ParameterId, Part, PropertyId, Spec, Term,
};
use rustc_hash::FxHashSet;

/// A bound to move.
pub(super) struct Candidate {
    pub property: PropertyId,
    pub bound: Bound,
    /// Which way is outward. A single value is a candidate for each end.
    pub end: End,
    pub value: i64,
    /// Whether it is used only as an end of a range that timers expire in.
    pub monotone: bool,
    /// Those that use it, the smallest first.
    pub scenarios: Vec<Scenario>,
}

impl Candidate {
    pub fn name(&self, spec: &Spec) -> String {
        spec.bound_name(Bound { end: Some(self.end), ..self.bound })
    }
}

/// `findings` are those of a complete search of the property's scenarios, with coverage.
pub(super) fn candidates(
    spec: &Spec,
    property: PropertyId,
    scenarios: &[Scenario],
    findings: &[Findings],
) -> Vec<Candidate> {
    let mut searched: Vec<_> = scenarios.iter().zip(findings).collect();
    searched.sort_by_key(|(_, findings)| findings.states);
    let claimed = read(spec, claim_parts(&spec[property].claim));
    let by_diagram: Vec<_> = spec.diagrams.iter().map(|diagram| read(spec, diagram_parts(spec, diagram))).collect();
    let times = (0..).map(ParameterId).zip(&spec.parameters).filter(|(_, own)| own.dimension == Dimension::Time);
    let mut candidates = Vec::new();
    for bound in times.flat_map(|(id, _)| spec.bounds(id)) {
        let Some(value) = spec.bound_value(bound) else { continue };
        let ends = bound.end.map_or(vec![End::Min, End::Max], |end| vec![end]);
        let is_in = |reads: &Reads| ends.iter().any(|&end| reads.contains(&(bound.parameter, end)));
        let mut monotone = bound.end.is_some();
        let mut users = Vec::new();
        // A family that sets the bound keeps its own value.
        for (scenario, findings) in searched.iter().filter(|(scenario, _)| !is_set_by_family(scenario, bound)) {
            let is_read = is_in(&claimed) || findings.diagrams.iter().any(|diagram| is_in(&by_diagram[diagram.0]));
            let runs = findings.runs.iter().filter(|run| depends(&scenario.spec, run, bound));
            let expiries: Vec<Expiry> = runs.map(|run| spec[run.id].expiry).collect();
            monotone &= !is_read && expiries.iter().all(|&expiry| expiry == Expiry::Within);
            if is_read || !expiries.is_empty() {
                users.push(Scenario::clone(scenario));
            }
        }
        if !users.is_empty() {
            candidates.extend(ends.iter().map(|&end| Candidate {
                property,
                bound,
                end,
                value,
                monotone,
                scenarios: users.clone(),
            }));
        }
    }
    candidates
}

fn is_set_by_family(scenario: &Scenario, bound: Bound) -> bool {
    scenario.spec[scenario.family].settings.iter().map(|setting| setting.bound).any(|own| {
        let all_rows = own.part == Part::Main && matches!(bound.part, Part::Row(_));
        own.parameter == bound.parameter
            && (own.part == bound.part || all_rows)
            && own.end.is_none_or(|end| bound.end == Some(end))
    })
}

/// Whether the bound is an end of the range in force in `part`.
pub(super) fn governs(parameter: &Parameter, bound: Bound, part: Part) -> bool {
    let inherits = |case: usize| parameter.cases()[case].range.end(bound.end.unwrap_or(End::Min)).is_none();
    part == bound.part || (bound.part == Part::Main && matches!(part, Part::Case(case) if inherits(case)))
}

fn depends(spec: &Spec, run: &Run, bound: Bound) -> bool {
    let timer = &spec[run.id];
    let used = match timer.expiry {
        Expiry::Within => None,
        Expiry::AtMin | Expiry::ByMin => Some(End::Min),
        Expiry::AtMax => Some(End::Max),
    };
    timer.parameter == bound.parameter
        && used.zip(bound.end).is_none_or(|(used, end)| used == end)
        && governs(&spec[timer.parameter], bound, run.case.map_or(Part::Main, Part::Case))
}

type Reads = FxHashSet<(ParameterId, End)>;

fn claim_parts(claim: &Claim) -> Vec<&Expr> {
    let parts: Vec<_> = match claim {
        Claim::Invariant { when, always } => when.iter().chain([always]).collect(),
        Claim::Deadline { when, then, unless, within: time } | Claim::Delay { when, then, unless, after: time } => {
            unless.iter().chain([when, then, time]).collect()
        }
        Claim::Reachable(only) | Claim::Progress { rest: only } => vec![only],
    };
    parts.into_iter().map(|written| &written.expr).collect()
}

fn diagram_parts<'a>(spec: &'a Spec, diagram: &'a poecheck_spec::Diagram) -> Vec<&'a Expr> {
    let arcs = || diagram.states.iter().flat_map(|state| &state.exits).chain(&diagram.global);
    let mut parts: Vec<&Expr> = arcs().map(|arc| &arc.condition.expr).collect();
    for action in diagram.states.iter().flat_map(|state| &state.actions).chain(arcs().flat_map(|arc| &arc.actions)) {
        match &action.effect {
            Effect::Start(timer) => {
                if let Figure::Range { cases, .. } = &spec[spec[*timer].parameter].figure {
                    parts.extend(cases.iter().map(|case| &case.when.expr));
                }
            }
            other => parts.extend(other.reads()),
        }
    }
    parts
}

/// The ends of parameters that expressions read, directly or through formulas.
fn read(spec: &Spec, parts: Vec<&Expr>) -> Reads {
    let mut reads = Reads::default();
    let mut formulas = Vec::new();
    for part in parts {
        spec.walk(part, &mut |expr| match expr {
            Expr::Parameter { id, end, .. } => reads.extend([(*id, *end)]),
            Expr::Call(id, _) => formulas.push(*id),
            _ => {}
        });
    }
    let mut seen = FxHashSet::default();
    while let Some(formula) = formulas.pop() {
        let mut terms = Vec::from_iter(seen.insert(formula).then_some(&spec[formula].body));
        while let Some(term) = terms.pop() {
            match term {
                Term::Constant(_) | Term::Argument(_) => {}
                Term::Parameter { id, end, key } => {
                    reads.insert((*id, *end));
                    terms.extend(key.as_deref());
                }
                Term::Call(id, arguments) => {
                    formulas.push(*id);
                    terms.extend(arguments);
                }
                Term::Negate(a) | Term::Sqrt(a) | Term::Power(a, _) => terms.push(a),
                Term::Binary(_, a, b) | Term::Compare(_, a, b) => terms.extend([&**a, b]),
                Term::If(a, b, c) => terms.extend([&**a, b, c]),
            }
        }
    }
    reads
}
