//! Discrete states, packed into bytes and stored once each. They are compared in full, never by hash alone.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use poecheck_spec::Type;
use rustc_hash::FxBuildHasher;

use super::order::Focus;
use crate::automaton::{Operation, RUNNING};
use crate::{Automaton, Slots};

/// An index into the discrete states.
pub(super) type StateId = u32;

/// A state is the low byte of each slot, then all four of each wide slot, then four for the focus.
pub(super) struct States {
    slots: usize,
    /// The slots that may not fit in a byte.
    wide: Vec<usize>,
    width: usize,
    bytes: Vec<u8>,
    /// Each state's id and hash.
    table: HashTable<(StateId, u32)>,
}

impl States {
    pub fn new(automaton: &Automaton) -> Self {
        let mut wide = Vec::new();
        for (slot, machine) in automaton.machines.iter().enumerate() {
            wide.extend((machine.nodes.len() > 256).then_some(slot));
            for operation in machine.operations() {
                let Operation::Assign { variable, slot, .. } = operation else { continue };
                let variable = &automaton.spec()[*variable];
                let listed = !variable.values.is_empty() || variable.ty == Type::Bool;
                let fits = variable.values.iter().chain([&variable.initial]).all(|value| (0..256).contains(value));
                wide.extend((!listed || !fits).then_some(*slot));
            }
        }
        wide.extend(automaton.timers.iter().filter(|t| t.runs.len() + RUNNING as usize > 256).map(|timer| timer.slot));
        wide.sort_unstable();
        wide.dedup();
        let slots = automaton.blank.len();
        Self { slots, width: slots + 4 * wide.len() + 4, wide, bytes: Vec::new(), table: HashTable::new() }
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    /// Roughly the memory in use.
    pub fn bytes(&self) -> usize {
        self.bytes.len() + self.table.capacity() * 10
    }

    /// The id of a state. A new one gets the next.
    pub fn intern(&mut self, slots: &[i32], focus: Focus) -> StateId {
        let end = self.bytes.len();
        self.bytes.extend(slots.iter().map(|&slot| slot as u8));
        for &slot in &self.wide {
            self.bytes.extend_from_slice(&slots[slot].to_le_bytes());
        }
        self.bytes.extend_from_slice(&focus.map_or(-1, |index| index as i32).to_le_bytes());
        let (known, new) = self.bytes.split_at(end);
        let hash = FxBuildHasher.hash_one(new) as u32;
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let same = |&(id, own): &(StateId, u32)| own == hash && known[id as usize * self.width..][..self.width] == *new;
        let next = self.table.len() as StateId;
        let (id, _) = *self.table.entry(spread(hash), same, |&(_, hash)| spread(hash)).or_insert((next, hash)).get();
        if id != next {
            self.bytes.truncate(end);
        }
        id
    }

    pub fn get(&self, state: StateId) -> (Slots, Focus) {
        let (narrow, rest) = self.bytes[state as usize * self.width..][..self.width].split_at(self.slots);
        let mut slots = Slots::from_elem(0, self.slots);
        slots.iter_mut().zip(narrow).for_each(|(slot, &byte)| *slot = byte.into());
        let (words, _) = rest.as_chunks();
        self.wide.iter().zip(words).for_each(|(&slot, &word)| slots[slot] = i32::from_le_bytes(word));
        (slots, usize::try_from(i32::from_le_bytes(words[self.wide.len()])).ok())
    }
}
