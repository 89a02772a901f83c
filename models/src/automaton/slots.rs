//! The slots of a discrete state, and sets of them.

use smallvec::SmallVec;

/// A discrete state.
pub type Slots = SmallVec<[i32; 64]>;

/// A set of timers, one bit for each [`Run::timer`].
pub type ClockSet = u128;

/// An open input that no step has had to read yet.
pub(crate) const UNKNOWN: i32 = i32::MIN;
/// A timer's slot before its first start and after a stop.
pub(crate) const IDLE: i32 = 0;
/// A timer's slot after expiry.
pub(crate) const DONE: i32 = 1;
/// A running timer's slot is this plus the index of its run.
pub(crate) const RUNNING: i32 = 2;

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

    pub fn remove(&mut self, slot: usize) {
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
