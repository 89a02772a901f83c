//! Partial-order reduction within one reaction.
//!
//! Where several diagrams have to move, one of them can go first in every run if nothing that the others can do without
//! it touches what it reads or writes. Its arcs are then a persistent set (Godefroid), and following only them still
//! reaches each end of the reaction with the same marks. What the others can do is over-approximated: a slot either
//! keeps its value or may change, and a guard is true, false or open.

use poecheck_spec::Urgency;

use super::mark::{Mark, Marks};
use crate::automaton::{DONE, Operation, Transition};
use crate::{Automaton, Code};

/// What is known of one slot before the search.
#[derive(Clone, Default)]
struct Interest {
    /// The diagrams with a `when` arc whose guard reads it.
    readers: Vec<usize>,
    /// The marks whose `becomes` reads it, and those whose `from` does.
    becomes: Marks,
    from: Marks,
    is_timer: bool,
}

/// Tells whether the order of simultaneous steps can matter.
pub(crate) struct Independence {
    interests: Vec<Interest>,
    /// By slot, whether the other diagrams may write it, and whether their steps may read it.
    written: Vec<bool>,
    read: Vec<bool>,
    /// The states that they may enter, each with its diagram.
    entered: Vec<(usize, usize)>,
    /// The diagrams to look at again.
    waiting: Vec<usize>,
}

impl Independence {
    pub fn new(automaton: &Automaton, marks: &[Mark]) -> Self {
        let mut interests = vec![Interest::default(); automaton.blank.len()];
        for (index, machine) in automaton.machines.iter().enumerate() {
            for arc in forced(&machine.global).chain(machine.nodes.iter().flat_map(|node| forced(&node.exits))) {
                arc.guard.slots(&mut |slot| interests[slot].readers.push(index));
            }
        }
        interests.iter_mut().for_each(|interest| interest.readers.dedup());
        for (index, mark) in marks.iter().enumerate() {
            mark.becomes.iter().for_each(|code| code.slots(&mut |slot| interests[slot].becomes |= 1 << index));
            mark.from.iter().for_each(|code| code.slots(&mut |slot| interests[slot].from |= 1 << index));
        }
        automaton.timers.iter().for_each(|timer| interests[timer.slot].is_timer = true);
        let unset = vec![false; interests.len()];
        Self { interests, written: unset.clone(), read: unset, entered: Vec::new(), waiting: Vec::new() }
    }

    /// Whether `first` can move before the other `movers` with no outcome lost. `movers` are all that have to move.
    pub fn can_go_first(&mut self, automaton: &Automaton, slots: &[i32], first: usize, movers: &[usize]) -> bool {
        self.run_without(automaton, slots, first, movers);
        let (mut becomes, mut from) = (0, 0);
        for (interest, _) in self.interests.iter().zip(&self.written).filter(|(_, written)| **written) {
            (becomes, from) = (becomes | interest.becomes, from | interest.from);
        }
        let mut independent = true;
        for (arc, open) in self.open_arcs(automaton, slots, (first, slots[first] as usize)) {
            independent &= open.is_some();
            footprint(automaton, first, arc, &mut |slot, writes| {
                let own = &self.interests[slot];
                let shares_a_mark = (own.becomes & (becomes | from)) | (own.from & becomes) != 0;
                independent &= !(self.written[slot] || writes && (self.read[slot] || shares_a_mark));
            });
        }
        independent
    }

    /// Finds all that the diagrams can read and write while `frozen` stands still.
    fn run_without(&mut self, automaton: &Automaton, slots: &[i32], frozen: usize, movers: &[usize]) {
        self.written.fill(false);
        self.read.fill(false);
        self.entered.clear();
        self.waiting.extend(movers.iter().filter(|&&mover| mover != frozen));
        while let Some(machine) = self.waiting.pop() {
            let entered = self.entered.iter().filter(|(own, _)| *own == machine).map(|(_, state)| *state);
            let states: smallvec::SmallVec<[usize; 8]> = entered.chain([slots[machine] as usize]).collect();
            for state in states {
                for (arc, _) in self.open_arcs(automaton, slots, (machine, state)) {
                    self.take(automaton, (machine, arc), frozen);
                }
            }
        }
    }

    fn take(&mut self, automaton: &Automaton, (machine, arc): (usize, &Transition), frozen: usize) {
        let Self { interests, written, read, entered, waiting } = self;
        let mut wake = |machine: usize| {
            if machine != frozen && !waiting.contains(&machine) {
                waiting.push(machine);
            }
        };
        if !entered.contains(&(machine, arc.to)) {
            entered.push((machine, arc.to));
            interests[machine].readers.iter().chain([&machine]).for_each(|&reader| wake(reader));
        }
        // A global arc can keep a diagram from its exits, so its guard counts as read by each of its steps.
        for guarded in forced(&automaton.machines[machine].global).chain([arc]) {
            guarded.guard.slots(&mut |slot| read[slot] = true);
        }
        footprint(automaton, machine, arc, &mut |slot, writes| {
            if !writes {
                read[slot] = true;
            } else if !std::mem::replace(&mut written[slot], true) {
                interests[slot].readers.iter().for_each(|&reader| wake(reader));
            }
        });
    }

    /// The `when` arcs that a diagram may take from a state, each with `Some` if it is certain that it can.
    fn open_arcs<'a>(
        &self,
        automaton: &'a Automaton,
        slots: &[i32],
        (machine, state): (usize, usize),
    ) -> smallvec::SmallVec<[(&'a Transition, Option<bool>); 4]> {
        let machine = &automaton.machines[machine];
        let judged = |arc: &'a Transition| (arc, self.truth(automaton, slots, &arc.guard));
        let possible = |(_, open): &(&Transition, Option<bool>)| *open != Some(false);
        let mut arcs: smallvec::SmallVec<[_; 4]> = forced(&machine.global).map(judged).filter(possible).collect();
        let (held, may_be_held) = (arcs.iter().any(|(_, open)| open.is_some()), !arcs.is_empty());
        arcs.retain(|(arc, _)| arc.to != state);
        if !held {
            let exits = forced(&machine.nodes[state].exits).map(judged).filter(possible);
            arcs.extend(exits.map(|(arc, open)| (arc, open.filter(|_| !may_be_held))));
        }
        arcs
    }

    /// The value of a condition, if it is the same whatever the other diagrams do.
    fn truth(&self, automaton: &Automaton, slots: &[i32], code: &Code) -> Option<bool> {
        let decided_by = |parts: &[Code], decider: bool| {
            let mut all = Some(!decider);
            for part in parts {
                match self.truth(automaton, slots, part) {
                    Some(value) if value == decider => return Some(decider),
                    Some(_) => {}
                    None => all = None,
                }
            }
            all
        };
        match *code {
            Code::Not(ref inner) => self.truth(automaton, slots, inner).map(|value| !value),
            Code::And(ref parts) => decided_by(parts, false),
            Code::Or(ref parts) => decided_by(parts, true),
            Code::Is(slot, value) if !self.written[slot] => Some(slots[slot] == value),
            Code::Is(slot, value) if slots[slot] == value => None,
            Code::Is(slot, state) if slot < automaton.machines.len() => {
                (!self.entered.contains(&(slot, state as usize))).then_some(false)
            }
            // No timer expires within a reaction.
            Code::Is(slot, DONE) if self.interests[slot].is_timer => Some(false),
            _ => {
                let mut steady = true;
                code.slots(&mut |slot| steady &= !self.written[slot]);
                steady.then(|| automaton.evaluate(code, slots).ok().map(|value| value != 0))?
            }
        }
    }
}

fn forced(arcs: &[Transition]) -> impl Iterator<Item = &Transition> {
    arcs.iter().filter(|arc| arc.urgency == Urgency::Must)
}

/// Calls `visit` with each slot that the actions of a step can read, or, with `true`, write.
fn footprint(automaton: &Automaton, machine: usize, arc: &Transition, visit: &mut impl FnMut(usize, bool)) {
    visit(machine, true);
    for operation in arc.operations.iter().chain(&automaton.machines[machine].nodes[arc.to].entry) {
        let mut read = |code: &Code| code.slots(&mut |slot| visit(slot, false));
        let written = match operation {
            Operation::Assign { slot, choices, .. } => {
                choices.iter().for_each(read);
                *slot
            }
            Operation::Start(timer) => {
                automaton.timers[*timer].runs.iter().for_each(|(case, _)| read(case));
                automaton.timers[*timer].slot
            }
            Operation::Stop(timer) => automaton.timers[*timer].slot,
            Operation::Skip { unless, .. } => {
                read(unless);
                continue;
            }
        };
        visit(written, true);
    }
}
