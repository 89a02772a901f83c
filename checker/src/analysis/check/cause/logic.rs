//! The cause where no timing is to blame: the value that is wrong, and the arcs that made it so.

use poecheck_models::{ArcRef, Cause as Step, ConcreteRun, Readings};
use poecheck_spec::{Bound, Claim, End, Expr, ParameterId, Part, Spec, Written};

use super::demand::{Demand, demands};
use super::report::{Blame, Cause, Culprit};
use crate::analysis::check::Micros;

/// The most alternatives, and the most arcs, that are named.
const MOST_NAMED: usize = 3;
/// The longest condition that is quoted.
const MOST_QUOTED: usize = 100;

pub(super) fn arc_name(spec: &Spec, arc: ArcRef) -> String {
    let diagram = &spec[arc.diagram];
    let from = arc.state.map_or("global", |state| &diagram.states[state].name);
    format!("arc {}.{from} -> {}", diagram.name, arc.of(spec).id)
}

/// Whether what goes wrong is that a power or the like has the wrong size.
pub(super) fn is_about_amounts(claim: &Claim, run: &ConcreteRun) -> bool {
    let Claim::Invariant { always, .. } = claim else { return false };
    let demands = demands(run, always, true);
    !demands.is_empty() && demands.iter().all(|demand| demand.is_amount)
}

/// A condition as it is written, or by its key if that is too long to take in.
fn quoted(written: &Written, key: &str) -> String {
    let text = written.text.split_whitespace().collect::<Vec<_>>().join(" ");
    if text.len() > MOST_QUOTED { format!("the property's `{key}`") } else { format!("`{text}`") }
}

/// `run` is the counterexample; a `reachable` claim has none.
pub(super) fn blame(spec: &Spec, claim: &Claim, run: Option<&ConcreteRun>, timing_untried: bool) -> Cause {
    let cause = |needs: String, read: Vec<&Expr>, demand: Option<&Demand<'_>>, arcs| Cause {
        parameters: parameters(spec, read),
        needs,
        short_by: demand.and_then(|demand| demand.short_by),
        blame: Blame::Logic { against: demand.and_then(|demand| demand.against.clone()), arcs, timing_untried },
        edits: Vec::new(),
    };
    let (condition, key, wanted) = match claim {
        Claim::Invariant { always, .. } => (always, "always", true),
        Claim::Deadline { then, .. } => (then, "then", true),
        Claim::Delay { then, .. } => (then, "then", false),
        Claim::Reachable(goal) => (goal, "reachable", true),
        Claim::Progress { rest } => (rest, "rest", true),
    };
    let Some(run) = run else {
        return cause(
            format!("some run must reach {}", quoted(condition, key)),
            vec![&condition.expr],
            None,
            Vec::new(),
        );
    };
    if let Some(from) = run.loop_from {
        let mut arcs: Vec<Culprit> = Vec::new();
        for arc in (from..run.moments.len()).filter_map(|at| culprit(run, at, Vec::new())) {
            arcs.extend((!arcs.contains(&arc)).then_some(arc));
        }
        return cause("some arc of this loop must wait for a timer".to_owned(), Vec::new(), None, arcs);
    }
    let demands = demands(run, condition, wanted);
    let mut needs: Vec<String> = Vec::new();
    for demand in &demands {
        needs.extend((!needs.contains(&demand.needs)).then(|| demand.needs.clone()));
    }
    if needs.is_empty() || needs.len() > MOST_NAMED {
        needs = vec![format!("{} must {}", quoted(condition, key), if wanted { "hold" } else { "not hold" })];
    }
    let needs = needs.join(", or ");
    let time = |written| Micros(run.automaton.value(written, run.last()).unwrap_or(0));
    let needs = match claim {
        Claim::Deadline { when, within, .. } => format!("{needs} within {} of {}", time(within), quoted(when, "when")),
        Claim::Delay { when, after, .. } => format!("{needs} for {} after {}", time(after), quoted(when, "when")),
        Claim::Progress { .. } => format!("{needs}, or else some arc must be open"),
        _ => needs,
    };
    let read: Vec<&Expr> = demands.iter().map(|demand| demand.expr).collect();
    let compared = demands.iter().find(|demand| demand.against.is_some()).filter(|_| demands.len() <= MOST_NAMED);
    let arcs = writers(run, &read);
    cause(needs, read, compared, arcs)
}

/// The arcs that last changed what the expressions read, in the order of the run, with the run's last arc.
fn writers(run: &ConcreteRun, read: &[&Expr]) -> Vec<Culprit> {
    let (automaton, spec) = (&run.automaton, &**run.automaton.spec());
    let mut open: Vec<&Expr> = Vec::new();
    for expr in read {
        expr.walk(&mut |part| {
            if matches!(part, Expr::Variable(_) | Expr::InState(..)) && !open.contains(&part) {
                open.push(part);
            }
        });
    }
    let mut arcs = Vec::new();
    for (at, moment) in run.moments.iter().enumerate().rev() {
        let before = at.checked_sub(1).map_or(&run.initial, |at| &run.moments[at].slots);
        let value = |expr: &Expr, slots: &[i32]| automaton.evaluate(&automaton.compile(expr), slots).ok();
        let changed: Vec<&Expr>;
        (changed, open) = open.into_iter().partition(|expr| value(expr, before) != value(expr, &moment.slots));
        let sets = changed.iter().filter_map(|expr| {
            let Expr::Variable(id) = expr else { return None };
            Some(format!("{} = {}", spec[*id].name, spec.show(spec[*id].ty, value(expr, &moment.slots)?)))
        });
        if arcs.is_empty() || !changed.is_empty() {
            arcs.extend(culprit(run, at, sets.collect()));
        }
    }
    arcs.truncate(MOST_NAMED);
    arcs.reverse();
    arcs
}

/// `None` for the expiry of a timer.
fn culprit(run: &ConcreteRun, at: usize, sets: Vec<String>) -> Option<Culprit> {
    let spec = &**run.automaton.spec();
    let Step::Arc(arc, _) = run.moments[at].step.cause else { return None };
    Some(Culprit { item: arc_name(spec, arc), sets, location: (&arc.of(spec).location).into() })
}

/// The figures that some expressions read, in the spec's order.
fn parameters(spec: &Spec, read: Vec<&Expr>) -> Vec<String> {
    let mut ends: Vec<(ParameterId, End)> = Readings::of(spec, read).ends.into_iter().collect();
    ends.sort_unstable();
    let bound = |(parameter, end)| Bound { parameter, part: Part::Main, end: (!spec[parameter].single).then_some(end) };
    let mut names: Vec<String> = ends.into_iter().map(|own| spec.bound_name(bound(own))).collect();
    names.dedup();
    names
}
