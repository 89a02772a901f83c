//! Partial-order reduction: the expiry of a private timer is put off until its diagram is about to use it.
//!
//! A timer is private if one diagram alone starts, stops and reads it, and nothing watched reads it. Its expiry
//! commutes with every step of other diagrams, so any run can be reordered, with no more steps and the same watched
//! values at the same times, such that:
//!
//! - an expiry that leaves its diagram with an arc to take is followed at once by a step of that diagram;
//! - so is the expiry of a lazy timer: one that need never expire, and whose expiry only enables `may` arcs.
//!
//! The diagram that must move next is the state's focus. The search explores only runs of that form.

use poecheck_spec::Urgency;

use super::watch::{Test, Watched};
use crate::automaton::{DONE, Operation};
use crate::{Automaton, Code, ModelError, Options, Slots, Step, Zone};

/// The index of the active diagram whose steps alone can come next.
pub(super) type Focus = Option<usize>;

#[derive(Clone, Copy)]
struct Private {
    owner: usize,
    lazy: bool,
}

/// By timer.
#[derive(Default)]
pub(super) struct Order(Vec<Option<Private>>);

/// Who uses a slot, and how.
#[derive(Clone, Copy)]
enum Use {
    Unused,
    By(Private),
    Shared,
}

impl Order {
    pub fn new(watched: &Watched, reduce: bool) -> Self {
        let automaton = &watched.automaton;
        let properties = || watched.properties.iter();
        // Reordering can make a state settled, which a timed property that reads only those would notice.
        if !reduce || properties().any(|watch| watch.settled && matches!(watch.test, Test::Timed(_))) {
            return Self(vec![None; automaton.timers.len()]);
        }
        // A state in which nothing more can happen lies beyond every expiry.
        let lazy = !properties().any(|watch| matches!(watch.test, Test::Progress { .. }));
        let mut uses = vec![Use::Unused; automaton.blank.len()];
        for (owner, machine) in automaton.machines.iter().enumerate() {
            let mut note = |slot: usize, lazy: bool| {
                uses[slot] = match uses[slot] {
                    Use::Unused => Use::By(Private { owner, lazy }),
                    Use::By(known) if known.owner == owner => Use::By(Private { owner, lazy: lazy && known.lazy }),
                    _ => Use::Shared,
                }
            };
            for arc in machine.nodes.iter().flat_map(|node| &node.exits).chain(&machine.global) {
                reads(&arc.guard, arc.urgency == Urgency::May, &mut note);
            }
            for operation in machine.operations() {
                match operation {
                    Operation::Assign { choices, .. } => choices.iter().for_each(|code| reads(code, false, &mut note)),
                    Operation::Stop(timer) => note(automaton.timers[*timer].slot, true),
                    Operation::Start(timer) => {
                        note(automaton.timers[*timer].slot, true);
                        automaton.timers[*timer].runs.iter().for_each(|(case, _)| reads(case, false, &mut note));
                    }
                }
            }
        }
        let private = automaton.timers.iter().map(|timer| match uses[timer.slot] {
            Use::By(private) if !automaton.watched.contains(timer.slot) => {
                let endless = timer.runs.iter().all(|(_, run)| run.max == Zone::UNBOUNDED);
                Some(Private { lazy: lazy && endless && private.lazy, ..private })
            }
            _ => None,
        });
        Self(private.collect())
    }

    /// As [`Automaton::steps`], less the steps that are put off, with the focus after each. No time passes in a state
    /// that has a focus.
    pub fn steps(
        &self,
        automaton: &Automaton,
        slots: &[i32],
        focus: Focus,
        emit: &mut dyn FnMut(Step, &mut Slots, Focus),
    ) -> Result<bool, ModelError> {
        let mut urgent = focus.is_some();
        for index in focus.map_or(0..automaton.machines.len(), |index| index..index + 1) {
            urgent |= automaton.arcs(index, slots, Options::default(), &mut |step, next| emit(step, next, None))?;
        }
        for run in automaton.running(slots) {
            let private = self.0[run.timer];
            if focus.is_some() && private.map(|private| private.owner) != focus {
                continue;
            }
            let (step, mut next) = automaton.expiry(run, slots);
            match private {
                None => emit(step, &mut next, None),
                Some(Private { owner, lazy: false }) => {
                    let forced = automaton.can_move(owner, &next, Urgency::Must)?;
                    emit(step, &mut next, forced.then_some(owner));
                }
                Some(Private { owner, lazy: true }) if self.is_of_use(automaton, owner, &next)? => {
                    emit(step, &mut next, Some(owner));
                }
                Some(_) => {}
            }
        }
        Ok(urgent)
    }

    /// Whether the diagram has a `may` arc to take once all its lazy timers have expired.
    fn is_of_use(&self, automaton: &Automaton, owner: usize, slots: &Slots) -> Result<bool, ModelError> {
        let mut expired = Slots::from_slice(slots);
        for run in automaton.running(slots) {
            if self.0[run.timer].is_some_and(|private| private.owner == owner && private.lazy) {
                expired[automaton.timers[run.timer].slot] = DONE;
            }
        }
        automaton.can_move(owner, &expired, Urgency::May)
    }
}

/// Calls `note` with each slot that the code reads, and whether an expiry there can only enable a `may` arc.
fn reads(code: &Code, enabling: bool, note: &mut impl FnMut(usize, bool)) {
    match code {
        Code::Is(slot, _) => note(*slot, enabling),
        Code::And(parts) | Code::Or(parts) => parts.iter().for_each(|part| reads(part, enabling, note)),
        _ => code.slots(&mut |slot| note(slot, false)),
    }
}
