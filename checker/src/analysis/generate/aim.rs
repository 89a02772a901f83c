//! The shortest run to a goal that chance has not come upon, from a search of a marked copy of the spec.

use std::sync::Arc;

use poecheck_models::{ConcreteRun, Scenario, SearchOptions, Stop, Violation, search};
use poecheck_spec::{
    Action, Claim, Effect, End, Expiry, Expr, Property, PropertyId, Spec, Type, Variable, VariableId, Written,
};

use super::goal::Goal;
use crate::analysis::error::Error;

/// A timer's goal is an arc taken on its expiry, with the timer pinned to that end.
pub(super) fn shortest_run(
    scenario: &Scenario,
    goal: Goal,
    options: &SearchOptions,
) -> Result<Option<ConcreteRun>, Error> {
    let Some(spec) = marked(scenario, goal) else { return Ok(None) };
    let property = PropertyId(spec.properties.len() - 1);
    let scenario = Scenario { spec: Arc::new(spec), properties: vec![property], ..scenario.clone() };
    let options = SearchOptions { stop: Stop::AtViolation, ..options.clone() };
    match &search(std::slice::from_ref(&scenario), &options)?[0].properties[0].violation {
        Some(Violation::Run(witness)) => Ok(Some(scenario.concrete_run(property, witness)?)),
        _ => Ok(None),
    }
}

/// The spec with a flag that is raised at the goal, and a last property that says that it never is.
fn marked(scenario: &Scenario, goal: Goal) -> Option<Spec> {
    let (original, mut spec) = (&*scenario.spec, Spec::clone(&scenario.spec));
    let flag = VariableId(spec.variables.len());
    let raise = |arc: &mut poecheck_spec::Arc, when: Expr| {
        let (effect, location) = (Effect::Assign(flag, vec![when]), arc.location.clone());
        arc.actions.insert(0, Action { effect, text: String::new(), location });
    };
    match goal {
        Goal::Arc(arc) => {
            let diagram = &mut spec.diagrams[arc.diagram.0];
            let arcs = arc.state.map_or(&mut diagram.global, |state| &mut diagram.states[state].exits);
            raise(&mut arcs[arc.index], Expr::Constant(1));
        }
        Goal::End(end) => {
            let timer = &mut spec.timers[end.timer.0];
            let ranges = original[timer.parameter].ranges();
            timer.expiry = match (timer.expiry, end.end) {
                (Expiry::Within, End::Min) | (Expiry::ByMin, _) => Expiry::AtMin,
                (Expiry::Within, End::Max) if ranges.iter().any(|(_, range)| range.max.is_none()) => return None,
                (Expiry::Within, End::Max) => Expiry::AtMax,
                (pinned, _) => pinned,
            };
            let done = Expr::TimerDone(end.timer);
            for diagram in &mut spec.diagrams {
                for arc in diagram.states.iter_mut().flat_map(|state| &mut state.exits).chain(&mut diagram.global) {
                    let mut waits = false;
                    arc.condition.expr.walk(&mut |part| waits |= *part == done);
                    if waits {
                        raise(arc, done.clone());
                    }
                }
            }
        }
    }
    let location = original[scenario.family].location.clone();
    let expr = Expr::Not(Box::new(Expr::Variable(flag)));
    let always = Written { expr, ty: Type::Bool, text: String::new(), location: location.clone() };
    spec.variables.push(Variable {
        name: String::new(),
        about: String::new(),
        ty: Type::Bool,
        values: vec![0, 1],
        initial: 0,
        input: None,
        logged: Vec::new(),
        hidden: true,
        side: Default::default(),
        location: location.clone(),
    });
    spec.properties.push(Property {
        id: String::new(),
        says: String::new(),
        claim: Claim::Invariant { when: None, always },
        families: vec![scenario.family],
        only: None,
        settled: false,
        guard: false,
        expect_violated: None,
        shortfall: None,
        provenance: Default::default(),
        location,
    });
    Some(spec)
}
