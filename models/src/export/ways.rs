//! The ways through the actions of one step. An edge of either language has no choice and no branch inside it, so each
//! outcome of an `any` and each branch of an `IF` becomes an edge of its own.

use poecheck_spec::Comparison;

use super::logic::{TRUE, all, compare, not};
use super::network::Signal;
use super::tables::{MOST_VALUES, Tables, with_parts};
use crate::automaton::{IDLE, Operation, RUNNING, choice};
use crate::{Automaton, Code};

/// Assignments to slots, in order.
pub(super) type Updates = Vec<(usize, Code)>;

#[derive(Clone)]
pub(super) struct Way {
    /// When the `IF`s go this way, in terms of the state before the step.
    pub guard: Code,
    pub updates: Updates,
    /// What it tells each timer.
    pub signals: Vec<Option<Signal>>,
    /// The index of the next operation that it runs.
    resumes: usize,
}

/// Each way begins with `updates`, and assigns only the slots that are `declared`. `None` if there are too many.
pub(super) fn ways<'a>(
    automaton: &Automaton,
    tables: &Tables<'_>,
    operations: impl Iterator<Item = &'a Operation>,
    updates: Updates,
    declared: impl Fn(usize) -> bool,
) -> Option<Vec<Way>> {
    let mut ways = vec![Way { guard: TRUE, updates, signals: vec![None; automaton.timers.len()], resumes: 0 }];
    for (index, operation) in operations.enumerate() {
        let mut values =
            values(automaton, operation).iter().map(|code| tables.lower(code)).collect::<Option<Vec<_>>>()?;
        values.dedup();
        for mut way in std::mem::take(&mut ways) {
            let slot = match *operation {
                _ if index < way.resumes => None,
                Operation::Assign { slot, .. } => Some(slot),
                Operation::Start(timer) | Operation::Stop(timer) => {
                    let starts = matches!(operation, Operation::Start(_));
                    way.signals[timer] = Some(if starts { Signal::Start } else { Signal::Stop });
                    Some(automaton.timers[timer].slot)
                }
                Operation::Skip { count, .. } => {
                    let holds = before(&values[0], &way.updates, &mut { MOST_VALUES })?;
                    let branches = [(holds.clone(), 0), (not(&holds), index + 1 + count)];
                    let branches = branches.map(|(test, resumes)| (all([way.guard.clone(), test]), resumes));
                    let possible = branches.into_iter().filter(|(guard, _)| guard.constant() != Some(0));
                    ways.extend(possible.map(|(guard, resumes)| Way { guard, resumes, ..way.clone() }));
                    continue;
                }
            };
            match slot.filter(|&slot| declared(slot)) {
                None => ways.push(way),
                Some(slot) => ways.extend(values.iter().map(|value| {
                    let mut way = way.clone();
                    way.updates.push((slot, value.clone()));
                    way
                })),
            }
            if ways.len() > MOST_VALUES {
                return None;
            }
        }
        if ways.len() > MOST_VALUES {
            return None;
        }
    }
    Some(ways)
}

/// What an operation can write to its slot, or for a skip its condition.
fn values(automaton: &Automaton, operation: &Operation) -> Vec<Code> {
    match operation {
        Operation::Assign { choices, .. } => choices.clone(),
        Operation::Stop(_) => vec![Code::Constant(IDLE.into())],
        Operation::Start(timer) => {
            let runs = automaton.timers[*timer].runs.iter().enumerate().rev();
            vec![runs.fold(Code::Constant(0), |later, (run, (when, _))| {
                choice(when.clone(), Code::Constant(i64::from(RUNNING) + run as i64), later)
            })]
        }
        Operation::Skip { unless, .. } => vec![unless.clone()],
    }
}

/// Lowered code that is evaluated after `updates`, in terms of the state before them. `None` once `terms` are spent.
fn before(code: &Code, updates: &[(usize, Code)], terms: &mut usize) -> Option<Code> {
    *terms = terms.checked_sub(1)?;
    let rewritten = if let Code::Slot(slot) | Code::Is(slot, _) = *code {
        let Some(last) = updates.iter().rposition(|(own, _)| *own == slot) else { return Some(code.clone()) };
        // The chain of updates is followed by recursion, so each link costs enough to keep it short.
        *terms = terms.checked_sub(15)?;
        let value = before(&updates[last].1, &updates[..last], terms)?;
        if let Code::Is(_, wanted) = *code { compare(Comparison::Equal, value, wanted.into()) } else { value }
    } else {
        with_parts(code, code.parts().iter().map(|part| before(part, updates, terms)).collect::<Option<_>>()?)
    };
    Some(match (&rewritten, rewritten.parts()) {
        (Code::Compare(order, _), &[Code::Constant(a), Code::Constant(b)]) => Code::Constant(order.holds(a, b).into()),
        _ => rewritten,
    })
}
