//! Partial-order reduction: the expiry of a private timer is put off until its diagram is about to use it.
//!
//! A timer is private if one diagram alone reads it, and nothing watched does. Its expiry commutes with the steps of
//! other diagrams, or is wiped out by one that starts or stops it. So any run can be reordered, with no more steps and
//! the same watched values at the same times, such that:
//!
//! - an expiry that leaves its diagram with an arc to take is followed at once by a step of that diagram;
//! - so is the expiry of a lazy timer: one that need never expire, and whose expiry only enables `may` arcs.
//!
//! The diagram that must move next is the state's focus. The search explores only runs of that form.

use poecheck_spec::Urgency;

use super::watch::{Test, Watched};
use crate::automaton::DONE;
use crate::{Automaton, Code, ModelError, Options, Run, Slots, Step, Zone};

/// The index of the active diagram whose steps alone can come next.
pub(super) type Focus = Option<usize>;

#[derive(Clone, Copy)]
struct Private {
    owner: usize,
    lazy: bool,
}

/// By timer.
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
                automaton.each_read(operation, &mut |code| reads(code, false, &mut note));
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

    /// The arcs of [`Automaton::steps`] that the focus allows. They lead to states with none. No time passes in a state
    /// that has a focus.
    pub fn arcs(
        automaton: &Automaton,
        slots: &[i32],
        focus: Focus,
        emit: &mut dyn FnMut(Step, &mut Slots),
    ) -> Result<bool, ModelError> {
        let mut urgent = focus.is_some();
        for index in focus.map_or(0..automaton.machines.len(), |index| index..index + 1) {
            urgent |= automaton.arcs(index, slots, Options::default(), emit)?;
        }
        Ok(urgent)
    }

    /// Whether the focus allows a timer to expire.
    pub fn allows(&self, run: &Run, focus: Focus) -> bool {
        focus.is_none() || self.0[run.timer].map(|private| private.owner) == focus
    }

    /// An expiry with the state and the focus after it, or `None` if it is put off.
    pub fn expire(
        &self,
        automaton: &Automaton,
        run: &Run,
        slots: &[i32],
    ) -> Result<Option<(Step, Slots, Focus)>, ModelError> {
        let (step, next) = automaton.expiry(run, slots);
        let focus = match self.0[run.timer] {
            None => None,
            Some(Private { owner, lazy: false }) => automaton.can_move(owner, &next, Urgency::Must)?.then_some(owner),
            Some(Private { owner, lazy: true }) if self.is_of_use(automaton, owner, &next)? => Some(owner),
            Some(_) => return Ok(None),
        };
        Ok(Some((step, next, focus)))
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
