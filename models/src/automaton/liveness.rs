//! Which slots a diagram may still read.

use super::{Automaton, Code, Machine, Operation, SlotSet, Transition};

/// What taking an arc does to the live set: it needs `reads`, and makes earlier values of `writes` needless.
struct Flow {
    reads: SlotSet,
    writes: Vec<usize>,
    to: usize,
}

/// A state of an active diagram, as its slot and its index.
type Place = (usize, usize);

impl Automaton {
    /// Works out, for each state of each diagram, the slots that may be read before that diagram writes them.
    pub(super) fn find_live_slots(&mut self) {
        let mut lent: Vec<(Place, usize)> = Vec::new();
        let mut flows = |index: usize, arcs: &[Transition]| -> Vec<Flow> {
            arcs.iter().map(|arc| self.flow(index, arc, &mut lent)).collect()
        };
        let all = self.machines.iter().enumerate().map(|(index, machine)| {
            (flows(index, &machine.global), machine.nodes.iter().map(|node| flows(index, &node.exits)).collect())
        });
        let all: Vec<(Vec<Flow>, Vec<Vec<Flow>>)> = all.collect();
        for ((machine, state), slot) in lent {
            self.machines[machine].nodes[state].live.insert(slot);
        }
        for (Machine { nodes, .. }, (global, exits)) in self.machines.iter_mut().zip(all) {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for state in (0..nodes.len()).rev() {
                    for flow in global.iter().chain(&exits[state]) {
                        let mut needed = nodes[flow.to].live.clone();
                        flow.writes.iter().for_each(|&slot| needed.remove(slot));
                        needed.add(&flow.reads);
                        changed |= nodes[state].live.add(&needed);
                    }
                }
            }
        }
    }

    /// States of other diagrams than `reader`, none a first state, one of which holds whenever the code does.
    fn places(&self, reader: usize, code: &Code) -> Option<Vec<Place>> {
        match *code {
            Code::Is(slot, state @ 1..) if slot < self.machines.len() && slot != reader => {
                Some(vec![(slot, state as usize)])
            }
            Code::And(ref parts) => parts.iter().find_map(|part| self.places(reader, part)),
            Code::Or(ref parts) => {
                parts.iter().map(|part| self.places(reader, part)).collect::<Option<Vec<_>>>().map(|all| all.concat())
            }
            _ => None,
        }
    }

    /// Sorts what a guard reads. In `other.STATE * x`, `x` matters only while the other diagram is in that state, so it
    /// is lent to that state, and is dead wherever the other diagram will write it first.
    fn sort_reads(&self, reader: usize, code: &Code, within: &[Place], read: &mut dyn FnMut(&[Place], usize)) {
        let places = if let Code::And(_) = code { self.places(reader, code) } else { None };
        let within = places.as_deref().unwrap_or(within);
        if code.parts().is_empty() {
            code.slots(&mut |slot| read(within, slot));
        }
        code.parts().iter().for_each(|part| self.sort_reads(reader, part, within, read));
    }

    fn written(&self, operation: &Operation) -> Option<usize> {
        match operation {
            Operation::Assign { slot, .. } => Some(*slot),
            Operation::Start(timer) | Operation::Stop(timer) => Some(self.timers[*timer].slot),
            Operation::Skip { .. } => None,
        }
    }

    fn flow(&self, index: usize, arc: &Transition, lent: &mut Vec<(Place, usize)>) -> Flow {
        let machine = &self.machines[index];
        let mut reads = SlotSet::default();
        let mut writes = Vec::new();
        let mut skippable_until = 0;
        for (at, operation) in arc.operations.iter().chain(&machine.nodes[arc.to].entry).enumerate() {
            let mut read = |slot| {
                if !writes.contains(&slot) {
                    reads.insert(slot);
                }
            };
            self.each_read(operation, &mut |code| code.slots(&mut read));
            if let Operation::Skip { count, .. } = operation {
                skippable_until = skippable_until.max(at + 1 + count);
            }
            // A write that can be skipped may leave the old value in place.
            writes.extend(self.written(operation).filter(|_| at >= skippable_until));
        }
        self.sort_reads(index, &arc.guard, &[], &mut |within, slot| {
            // A diagram that never writes the slot would keep it alive for ever.
            let owns = |&(other, _): &Place| {
                self.machines[other].operations().any(|operation| self.written(operation) == Some(slot))
            };
            match !within.is_empty() && within.iter().all(owns) {
                true => lent.extend(within.iter().map(|&place| (place, slot))),
                false => reads.insert(slot),
            }
        });
        Flow { reads, writes, to: arc.to }
    }
}
