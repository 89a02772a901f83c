//! Takes steps of the diagrams, noting which of them a log would show.

use indexmap::IndexSet;
use poecheck_spec::{Urgency, VariableId};
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use super::independence::Independence;
use super::mark::{Edge, Mark, Marks};
use crate::replay::limit::Trouble;
use crate::{ArcRef, Automaton, Cause, ClockSet, Code, ModelError, Options, Slots, Step, Stuck};

/// The most steps that the reactions from one state can take. Only a loop in zero time takes more.
const MOST_STEPS: usize = 100_000;

/// A set of active diagrams. Those from 63 on share the last bit.
type Machines = u64;

fn bit(machine: usize) -> Machines {
    1 << machine.min(63)
}

/// Steps taken so far in one instant.
#[derive(Clone)]
pub(crate) struct Reaction {
    pub slots: Slots,
    pub edge: Edge,
    /// The diagrams that may have to take an arc.
    pub restless: Machines,
}

impl Reaction {
    pub fn at(slots: Slots, shown: Marks, urgent: bool) -> Self {
        Self { slots, edge: Edge { shown, ..Edge::default() }, restless: if urgent { !0 } else { 0 } }
    }
}

/// For each slot, the diagrams and the marks that a change of it can set off.
pub(crate) struct Readers(Vec<(Machines, Marks)>);

impl Readers {
    pub fn new(automaton: &Automaton, marks: &[Mark]) -> Self {
        let mut readers = vec![(0, 0); automaton.blank.len()];
        for (index, machine) in automaton.machines.iter().enumerate() {
            readers[index].0 |= bit(index);
            let arcs = machine.nodes.iter().flat_map(|node| &node.exits).chain(&machine.global);
            for arc in arcs.filter(|arc| arc.urgency == Urgency::Must) {
                arc.guard.slots(&mut |slot| readers[slot].0 |= bit(index));
            }
        }
        for (index, mark) in marks.iter().enumerate() {
            mark.becomes.iter().for_each(|code| code.slots(&mut |slot| readers[slot].1 |= 1 << index));
        }
        Self(readers)
    }
}

pub(crate) struct Reactor<'a> {
    pub automaton: &'a Automaton,
    pub marks: &'a [Mark],
    pub readers: &'a Readers,
    pub logged: &'a [(VariableId, i64)],
    pub arcs: &'a mut IndexSet<ArcRef, FxBuildHasher>,
}

impl Reactor<'_> {
    /// Carries each reaction on until no arc has to be taken. With `every_order`, any diagram that has to move may move
    /// first, unless that can be shown to make no difference. Without it, the first one does.
    pub fn run_to_end(
        &mut self,
        mut waiting: Vec<Reaction>,
        mut every_order: Option<&mut Independence>,
    ) -> Result<Vec<Reaction>, Trouble> {
        let mut ended = Vec::new();
        let mut branches: FxHashSet<(Slots, Option<u8>, ClockSet, Marks)> = FxHashSet::default();
        let mut branched = false;
        waiting.reverse();
        for _ in 0..MOST_STEPS {
            let Some(mut reaction) = waiting.pop() else { return Ok(ended) };
            let mut movers = match self.forced(&mut reaction, every_order.is_some())? {
                Ok(movers) => movers,
                Err(unknown) => {
                    let parts = self.automaton.split(&reaction.slots, unknown).into_iter();
                    waiting.extend(parts.map(|slots| Reaction { slots, ..reaction.clone() }));
                    continue;
                }
            };
            if movers.is_empty() {
                ended.push(Reaction { restless: 0, ..reaction });
                continue;
            }
            if let Some(independence) = every_order.as_deref_mut().filter(|_| movers.len() > 1) {
                let alone = |&mover: &usize| independence.can_go_first(self.automaton, &reaction.slots, mover, &movers);
                match movers.iter().copied().find(alone) {
                    Some(mover) => movers = smallvec::smallvec![mover],
                    None => branched = true,
                }
            }
            for machine in movers {
                let mut next = self.take(&reaction, Some(machine))?;
                // Branches can meet again, and a long reaction may be going round in a loop.
                if branched || next.len() > 1 || reaction.edge.arcs.len() > 32 {
                    next.retain(|Reaction { slots, edge, .. }| {
                        branches.insert((slots.clone(), edge.expired, edge.started, edge.shown))
                    });
                }
                waiting.append(&mut next);
            }
        }
        Err(Trouble::TooLarge)
    }

    /// The diagrams that have to move, or only the first of them; or else the open input that this depends on.
    fn forced(&self, reaction: &mut Reaction, all: bool) -> Result<Result<SmallVec<[usize; 8]>, usize>, ModelError> {
        let mut movers = SmallVec::new();
        for machine in 0..self.automaton.machines.len() {
            if reaction.restless & bit(machine) == 0 {
                continue;
            }
            match self.automaton.is_forced(machine, &reaction.slots)? {
                Ok(false) if machine < 63 => reaction.restless &= !bit(machine),
                Ok(false) => {}
                Ok(true) if all => movers.push(machine),
                Ok(true) => return Ok(Ok(smallvec::smallvec![machine])),
                Err(unknown) => return Ok(Err(unknown)),
            }
        }
        Ok(Ok(movers))
    }

    /// One step further: any step, or a forced arc of one diagram.
    pub fn take(&mut self, from: &Reaction, machine: Option<usize>) -> Result<Vec<Reaction>, ModelError> {
        let options = Options { forced_only: machine.is_some(), logged: Some(self.logged) };
        let (automaton, mut taken) = (self.automaton, Vec::new());
        let mut emit = |step: Step, slots: &mut Slots| {
            let mut edge = from.edge.clone();
            edge.started |= step.started;
            match step.cause {
                Cause::Arc(arc, _) => edge.arcs.push(self.arcs.insert_full(arc).0 as u16),
                Cause::Expiry(run) => edge.expired = run.is_clocked().then_some(run.timer as u8),
            }
            let changed = from.slots.iter().zip(slots.iter()).zip(&self.readers.0).filter(|((old, new), _)| old != new);
            let (restless, marks) = changed.fold((from.restless, 0), |all, (_, own)| (all.0 | own.0, all.1 | own.1));
            self.mark(marks, &from.slots, Reaction { slots: std::mem::take(slots), edge, restless }, &mut taken);
        };
        match machine {
            Some(machine) => automaton.arcs(machine, &from.slots, options, &mut emit)?,
            None => automaton.steps(&from.slots, options, &mut emit)?,
        };
        Ok(taken)
    }

    /// Adds those of `candidates` that the step from `before` shows, splitting on any open input that they depend on.
    fn mark(&self, mut candidates: Marks, before: &[i32], mut after: Reaction, out: &mut Vec<Reaction>) {
        while candidates != 0 {
            let index = candidates.trailing_zeros();
            match self.shows(&self.marks[index as usize], before, &after.slots) {
                Ok(true) => after.edge.shown |= 1 << index,
                Err(Stuck::Unknown(slot)) => {
                    for slots in self.automaton.split(&after.slots, slot) {
                        self.mark(candidates, before, Reaction { slots, ..after.clone() }, out);
                    }
                    return;
                }
                _ => {}
            }
            candidates &= candidates - 1;
        }
        out.push(after);
    }

    fn shows(&self, mark: &Mark, before: &[i32], after: &[i32]) -> Result<bool, Stuck> {
        let holds = |code: &Code, slots: &[i32]| self.automaton.evaluate(code, slots).map(|value| value != 0);
        let Some(becomes) = &mark.becomes else { return Ok(false) };
        if !holds(becomes, after)? {
            return Ok(false);
        }
        let learnt = self.automaton.known_inputs(before) != self.automaton.known_inputs(after);
        let refined = learnt.then(|| self.automaton.with_inputs_of(before, after));
        let before = refined.as_deref().unwrap_or(before);
        Ok(!holds(becomes, before)? && mark.from.as_ref().map_or(Ok(true), |from| holds(from, before))?)
    }
}
