//! Open inputs: those that a replay infers. Each stays unknown until a step reads it, and the state then splits.

use poecheck_spec::{DiagramId, Urgency, VariableId};
use smallvec::SmallVec;

use super::{Automaton, Place, Slots, Stuck, UNKNOWN};
use crate::ModelError;

/// An answer, or the slot of the open input that it depends on.
pub(crate) type Decided<T> = Result<T, usize>;

impl Automaton {
    pub(super) fn first_open(&self) -> usize {
        self.blank.len() - self.open.len()
    }

    /// The state with each value that an open input can take beside what is known of the others.
    pub(crate) fn split(&self, slots: &[i32], slot: usize) -> Vec<Slots> {
        let with = |&value: &i32| {
            let mut next = Slots::from_slice(slots);
            next[slot] = value;
            self.assumptions.iter().all(|code| self.evaluate(code, &next) != Ok(0)).then_some(next)
        };
        self.open[slot - self.first_open()].values.iter().filter_map(with).collect()
    }

    /// Forgets each open input whose `forget` condition holds, and says whether there was any.
    pub(crate) fn forget(&self, slots: &mut [i32]) -> bool {
        let mut forgot = false;
        for (input, slot) in self.open.iter().zip(self.first_open()..) {
            if slots[slot] != UNKNOWN && input.forget.as_ref().is_some_and(|code| self.evaluate(code, slots) == Ok(1)) {
                slots[slot] = UNKNOWN;
                forgot = true;
            }
        }
        forgot
    }

    /// Whether some values of the open inputs meet the spec's assumptions.
    pub(crate) fn can_meet_assumptions(&self) -> bool {
        let mut waiting = Vec::from_iter(self.meets_assumptions().then(|| self.blank.clone()));
        while let Some(slots) = waiting.pop() {
            let unknown = self.assumptions.iter().find_map(|code| match self.evaluate(code, &slots) {
                Err(Stuck::Unknown(slot)) => Some(slot),
                _ => None,
            });
            let Some(slot) = unknown else { return true };
            waiting.extend(self.split(&slots, slot));
        }
        false
    }

    /// Whether an active diagram has to take an arc.
    pub(crate) fn is_forced(&self, index: usize, slots: &[i32]) -> Result<Decided<bool>, ModelError> {
        let (machine, state) = (&self.machines[index], slots[index] as usize);
        let (mut forced, mut held) = (false, false);
        for (arcs, global) in [(&machine.global, true), (&machine.nodes[state].exits, false)] {
            for arc in arcs.iter().filter(|arc| arc.urgency == Urgency::Must) {
                match self.is_open(arc, slots) {
                    Ok(false) => {}
                    Ok(true) => (forced, held) = (forced || !global || arc.to != state, global),
                    Err(Stuck::Unknown(slot)) => return Ok(Err(slot)),
                    Err(stuck) => return Err(self.fault(stuck, arc)),
                }
            }
            if held {
                break;
            }
        }
        Ok(Ok(forced))
    }

    /// The first active diagram that has to take an arc.
    pub(crate) fn first_forced(&self, slots: &[i32]) -> Result<Decided<Option<usize>>, ModelError> {
        for index in 0..self.machines.len() {
            match self.is_forced(index, slots)? {
                Ok(false) => {}
                other => return Ok(other.map(|_| Some(index))),
            }
        }
        Ok(Ok(None))
    }

    /// Splits a state on its open inputs just far enough to tell which arcs have to be taken. Gives each part with
    /// whether any has.
    pub(crate) fn decide(&self, slots: Slots) -> Result<SmallVec<[(Slots, bool); 1]>, ModelError> {
        let mut decided = SmallVec::new();
        let mut waiting: SmallVec<[Slots; 1]> = smallvec::smallvec![slots];
        'states: while let Some(slots) = waiting.pop() {
            let mut urgent = false;
            for index in 0..self.machines.len() {
                match self.is_forced(index, &slots)? {
                    Ok(forced) => urgent |= forced,
                    Err(slot) => {
                        waiting.extend(self.split(&slots, slot));
                        continue 'states;
                    }
                }
            }
            decided.push((slots, urgent));
        }
        Ok(decided)
    }

    /// How many of the open inputs are known.
    pub(crate) fn known_inputs(&self, slots: &[i32]) -> usize {
        slots[self.first_open()..].iter().filter(|&&value| value != UNKNOWN).count()
    }

    /// `slots` with what `other` knows of the open inputs.
    pub(crate) fn with_inputs_of(&self, slots: &[i32], other: &[i32]) -> Slots {
        slots[..self.first_open()].iter().chain(&other[self.first_open()..]).copied().collect()
    }

    /// Whether `slots` is `other` with perhaps more known of the open inputs.
    pub(crate) fn refines(&self, slots: &[i32], other: &[i32]) -> bool {
        slots.iter().zip(other).all(|(mine, theirs)| mine == theirs || *theirs == UNKNOWN)
    }

    /// Whether a diagram is active in any of these states.
    pub(crate) fn may_be_active<'a>(&self, id: DiagramId, mut states: impl Iterator<Item = &'a [i32]>) -> bool {
        self.diagram_slots[id.0]
            .is_some_and(|index| states.any(|s| self.evaluate(&self.machines[index].active, s) != Ok(0)))
    }

    /// Whether an active diagram assigns the variable.
    pub(crate) fn assigns(&self, id: VariableId) -> bool {
        matches!(self.places[id.0], Place::Slot(_))
    }

    /// Whether states hold the true value of a variable or open input: it can change, and it is never freed.
    pub(crate) fn is_kept(&self, id: VariableId) -> bool {
        match self.places[id.0] {
            Place::Slot(slot) => self.watched.contains(slot),
            Place::Open(_) => true,
            Place::Fixed(_) => false,
        }
    }
}
