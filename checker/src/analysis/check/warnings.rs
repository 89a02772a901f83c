//! What can make a verdict say less than it seems to.

use std::collections::BTreeMap;

use poecheck_models::{ArcRef, Automaton, Findings, Scenario};
use poecheck_spec::{Diagram, DiagramId, Effect, Expr, LintCode, Node, Spec, VariableId};
use rustc_hash::FxHashSet;

use super::report::{Problem, ScenarioName, Warning};

type Searched<'a> = (&'a Scenario, &'a Findings);

impl Warning {
    fn new(spec: &Spec, at: ArcRef, problem: Problem) -> Self {
        let (diagram, arc) = (&spec[at.diagram], at.of(spec));
        let from = at.state.map_or("global", |state| &diagram.states[state].name);
        Self { arc: format!("{}.{from} -> {}", diagram.name, arc.id), location: (&arc.location).into(), problem }
    }
}

/// One for each loop, with the first scenario that has it.
pub(super) fn stopped_time(spec: &Spec, searched: &[Searched<'_>]) -> Vec<Warning> {
    let mut seen = FxHashSet::default();
    let loops = searched.iter().filter_map(|(scenario, findings)| Some((*scenario, findings.stops_time?)));
    let warning =
        |(scenario, arc)| Warning::new(spec, arc, Problem::TimeStops { scenario: ScenarioName::of(scenario) });
    loops.filter(|(_, arc)| seen.insert(*arc)).map(warning).collect()
}

/// `searched` has every scenario of the families in it.
pub(super) fn unset_variables(spec: &Spec, searched: &[Searched<'_>]) -> Vec<Warning> {
    let mut found: BTreeMap<(ArcRef, VariableId), Vec<String>> = BTreeMap::new();
    for family in searched.chunk_by(|(a, _), (b, _)| a.family == b.family) {
        let active: FxHashSet<DiagramId> = family.iter().flat_map(|(_, own)| &own.diagrams).copied().collect();
        let assigned = active.iter().flat_map(|&id| spec[id].actions());
        let assigned: FxHashSet<VariableId> = assigned
            .filter_map(|action| if let Effect::Assign(id, _) = action.effect { Some(id) } else { None })
            .collect();
        let unset = (0..spec.variables.len()).map(VariableId);
        let unset: FxHashSet<VariableId> = unset
            .filter(|&id| spec[id].input.is_none() && !assigned.contains(&id) && !may_stay_unset(spec, id))
            .collect();
        let mut suspects: Vec<(ArcRef, VariableId)> = Vec::new();
        for arc in active.iter().flat_map(|&id| arcs(id, &spec[id])) {
            for expr in expressions(spec, arc, true) {
                spec.walk(expr, &mut |part| match part {
                    Expr::Variable(id) if unset.contains(id) && !suspects.contains(&(arc, *id)) => {
                        suspects.push((arc, *id));
                    }
                    _ => {}
                });
            }
        }
        for (scenario, findings) in family {
            let comes_to = |at: ArcRef| {
                let enters =
                    |state| findings.arcs.iter().any(|arc| arc.diagram == at.diagram && arc.of(spec).to == state);
                findings.diagrams.contains(&at.diagram) && at.state.is_none_or(|state| state == 0 || enters(state))
            };
            if suspects.iter().any(|&(arc, _)| comes_to(arc)) {
                let inputs = Automaton::without_diagrams(scenario.spec.clone(), &scenario.inputs);
                let matters = |&mut (arc, id): &mut (ArcRef, VariableId)| {
                    comes_to(arc)
                        && fixed(&inputs, &arc.of(spec).condition.expr) != Some(0)
                        && expressions(spec, arc, findings.arcs.contains(&arc)).any(|expr| bears_on(&inputs, id, expr))
                };
                for read in suspects.extract_if(.., matters) {
                    found.entry(read).or_default().push(spec[scenario.family].name.clone());
                }
            }
        }
    }
    let warning = |((arc, id), families): ((ArcRef, VariableId), _)| {
        let (variable, value) = (spec[id].name.clone(), spec.show(spec[id].ty, spec[id].initial));
        Warning::new(spec, arc, Problem::VariableNeverSet { variable, value, families })
    };
    found.into_iter().map(warning).collect()
}

/// Whether the variable, or the diagram that declares it, allows the lint of the same name.
fn may_stay_unset(spec: &Spec, id: VariableId) -> bool {
    let allows = |item: &Node| {
        item.items_of("allow").iter().any(|code| code.as_text() == Some(LintCode::VariableNeverSet.name()))
    };
    let diagrams = spec.section("diagrams").into_iter().flat_map(Node::entries).map(|(_, diagram)| diagram);
    spec.tree.as_deref().into_iter().chain(diagrams).any(|owner| {
        owner.get("variables").and_then(|all| all.get(&spec[id].name)).is_some_and(|own| allows(own) || allows(owner))
    })
}

fn arcs(id: DiagramId, diagram: &Diagram) -> impl Iterator<Item = ArcRef> {
    let exits = diagram.states.iter().enumerate().map(|(index, state)| (Some(index), state.exits.len()));
    let lists = std::iter::once((None, diagram.global.len())).chain(exits);
    lists.flat_map(move |(state, count)| (0..count).map(move |index| ArcRef { diagram: id, state, index }))
}

/// The condition of an arc, and what its own actions read if it is `taken`. An `ELSE` only repeats the other arcs.
fn expressions(spec: &Spec, at: ArcRef, taken: bool) -> impl Iterator<Item = &Expr> {
    let arc = at.of(spec);
    let condition = (arc.condition.text != "ELSE").then_some(&arc.condition.expr);
    condition.into_iter().chain(arc.actions.iter().filter(move |_| taken).flat_map(|action| action.effect.reads()))
}

/// The value, if the scenario's inputs alone decide it.
fn fixed(inputs: &Automaton, expr: &Expr) -> Option<i64> {
    let decided = |parts: &[Expr], decider: i64| {
        let values: Vec<Option<i64>> = parts.iter().map(|part| fixed(inputs, part)).collect();
        if values.contains(&Some(decider)) { Some(decider) } else { (!values.contains(&None)).then_some(1 - decider) }
    };
    match expr {
        Expr::And(parts) => decided(parts, 0),
        Expr::Or(parts) => decided(parts, 1),
        Expr::Not(inner) => fixed(inputs, inner).map(|value| 1 - value),
        _ if inputs.spec().reads(expr).diagrams => None,
        _ => inputs.compile(expr).constant(),
    }
}

/// Whether an expression reads the variable in a part that the inputs do not switch off.
fn bears_on(inputs: &Automaton, id: VariableId, expr: &Expr) -> bool {
    let bears = |part: &Expr| bears_on(inputs, id, part);
    match expr {
        Expr::Variable(own) => *own == id,
        Expr::And(parts) | Expr::Or(parts) => parts.iter().any(bears) && fixed(inputs, expr).is_none(),
        Expr::Call(_, parts) => parts.iter().any(bears),
        Expr::Not(inner) | Expr::Parameter { key: Some(inner), .. } => bears(inner),
        Expr::Parameter { id, .. } => inputs.spec()[*id].cases().iter().any(|case| bears(&case.when.expr)),
        Expr::Compare(_, a, b) | Expr::Arithmetic(_, a, b) => bears(a) || bears(b),
        Expr::If(test, yes, no) => match fixed(inputs, test) {
            Some(holds) => bears(if holds == 0 { no } else { yes }),
            None => bears(test) || bears(yes) || bears(no),
        },
        _ => false,
    }
}
