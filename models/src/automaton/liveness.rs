//! Which slots a diagram may still read.

use smallvec::SmallVec;

use super::{Automaton, Machine, Operation, Transition};

/// A set of slots.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct SlotSet(SmallVec<[u64; 4]>);

impl SlotSet {
    pub fn insert(&mut self, slot: usize) {
        if self.0.len() <= slot / 64 {
            self.0.resize(slot / 64 + 1, 0);
        }
        self.0[slot / 64] |= 1 << (slot % 64);
    }

    pub fn contains(&self, slot: usize) -> bool {
        self.0.get(slot / 64).is_some_and(|word| word >> (slot % 64) & 1 == 1)
    }

    fn remove(&mut self, slot: usize) {
        if let Some(word) = self.0.get_mut(slot / 64) {
            *word &= !(1 << (slot % 64));
        }
    }

    /// Adds all of `other`, and says whether anything was new.
    pub fn add(&mut self, other: &Self) -> bool {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        let mut new = 0;
        for (mine, theirs) in self.0.iter_mut().zip(other.0.iter()) {
            new |= theirs & !*mine;
            *mine |= theirs;
        }
        new != 0
    }

    /// A bit for each of the 64 slots from `64 * index` on.
    pub fn word(&self, index: usize) -> u64 {
        self.0.get(index).copied().unwrap_or(0)
    }
}

/// What taking an arc does to the live set: it needs `reads`, and makes earlier values of `writes` needless.
struct Flow {
    reads: SlotSet,
    writes: Vec<usize>,
    to: usize,
}

impl Automaton {
    /// For each state of the diagram, the slots that it may read before it writes them.
    pub(super) fn live_slots(&self, machine: &Machine) -> Vec<SlotSet> {
        let flows = |arcs: &[Transition]| arcs.iter().map(|arc| self.flow(machine, arc)).collect::<Vec<Flow>>();
        let global = flows(&machine.global);
        let exits: Vec<Vec<Flow>> = machine.nodes.iter().map(|node| flows(&node.exits)).collect();
        let mut live = vec![SlotSet::default(); machine.nodes.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for state in (0..live.len()).rev() {
                for flow in global.iter().chain(&exits[state]) {
                    let mut needed = live[flow.to].clone();
                    flow.writes.iter().for_each(|&slot| needed.remove(slot));
                    needed.add(&flow.reads);
                    changed |= live[state].add(&needed);
                }
            }
        }
        live
    }

    fn flow(&self, machine: &Machine, arc: &Transition) -> Flow {
        let mut reads = SlotSet::default();
        let mut writes = Vec::new();
        for operation in arc.operations.iter().chain(&machine.nodes[arc.to].entry).rev() {
            let written = match operation {
                Operation::Assign { slot, .. } => *slot,
                Operation::Start(timer) | Operation::Stop(timer) => self.timers[*timer].slot,
            };
            reads.remove(written);
            writes.push(written);
            let mut read = |slot| reads.insert(slot);
            match operation {
                Operation::Assign { choices, .. } => choices.iter().for_each(|code| code.slots(&mut read)),
                Operation::Start(timer) => self.timers[*timer].runs.iter().for_each(|(code, _)| code.slots(&mut read)),
                Operation::Stop(_) => {}
            }
        }
        arc.guard.slots(&mut |slot| reads.insert(slot));
        Flow { reads, writes, to: arc.to }
    }
}
