//! The discrete states of a scenario, each stored once and packed, with its steps worked out once.

use std::ops::Range;

use indexmap::IndexSet;
use poecheck_spec::Urgency;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::SearchOptions;
use super::order::{Focus, Order};
use super::watch::Watched;
use crate::{Automaton, Cause, ModelError, Run, Slots};

/// An index into the discrete states.
pub(super) type StateId = u32;

/// A step, as it acts on zones.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub target: StateId,
    /// Where the sources of the target's clocks begin.
    sources: u32,
    /// The clock that has to have reached its timer's `min`, or 0.
    pub guard: u8,
    /// Whether it has to be taken before time passes.
    pub instant: bool,
}

/// What is known of a state once a run has reached it.
#[derive(Clone, Debug, Default)]
pub(super) struct Opened {
    pub edges: Range<u32>,
    /// Where the bounds of its clocks begin.
    bounds: u32,
    pub clocks: u8,
    /// Whether an arc has to be taken.
    pub urgent: bool,
}

/// The part of the discrete graph seen so far.
#[derive(Default)]
pub(super) struct Graph {
    free_unread: bool,
    order: Order,
    packed: IndexSet<Box<[u8]>, FxBuildHasher>,
    opened: Vec<Option<Opened>>,
    edges: Vec<Edge>,
    sources: Vec<u8>,
    /// `min` and `max` of each opened state's clocks.
    bounds: Vec<(i64, i64)>,
    /// What makes the steps happen, if that is wanted.
    pub causes: Option<FxHashSet<Cause>>,
    packed_bytes: usize,
    buffer: Vec<u8>,
}

impl Graph {
    pub fn new(watched: &Watched, options: &SearchOptions) -> Self {
        Self {
            free_unread: options.reductions.free_unread,
            order: Order::new(watched, options.reductions.order_expiries),
            causes: options.coverage.then(FxHashSet::default),
            ..Self::default()
        }
    }

    pub fn len(&self) -> usize {
        self.opened.len()
    }

    /// Roughly the memory in use.
    pub fn bytes(&self) -> usize {
        self.packed_bytes + self.len() * 96 + self.edges.len() * 12 + self.sources.len() + self.bounds.len() * 16
    }

    /// The id of a state, after freeing what nothing reads in it.
    pub fn intern(&mut self, automaton: &Automaton, slots: &mut Slots, focus: Focus) -> StateId {
        if self.free_unread {
            automaton.free_unread(slots);
        }
        slots.push(focus.map_or(0, |index| index as i32 + 1));
        pack(slots, &mut self.buffer);
        slots.pop();
        let index = self.packed.get_index_of(&self.buffer[..]).unwrap_or_else(|| {
            self.packed_bytes += self.buffer.len();
            self.opened.push(None);
            self.packed.insert_full(self.buffer[..].into()).0
        });
        index as StateId
    }

    pub fn slots(&self, state: StateId) -> (Slots, Focus) {
        let mut slots = unpack(&self.packed[state as usize]);
        let focus = slots.pop().and_then(|focus| (focus as usize).checked_sub(1));
        (slots, focus)
    }

    pub fn opened(&self, state: StateId) -> Option<&Opened> {
        self.opened[state as usize].as_ref()
    }

    /// The steps from a state in the automaton's order; none if no run has reached it.
    pub fn edges(&self, state: StateId) -> &[Edge] {
        self.opened(state).map_or(&[], |opened| &self.edges[opened.edges.start as usize..opened.edges.end as usize])
    }

    pub fn edge(&self, index: u32) -> Edge {
        self.edges[index as usize]
    }

    /// For each of the `clocks` clocks after the step, the clock that it was before, or 0 if it is reset.
    pub fn sources(&self, edge: Edge, clocks: u8) -> &[u8] {
        &self.sources[edge.sources as usize..][..clocks.into()]
    }

    pub fn bounds(&self, opened: &Opened) -> &[(i64, i64)] {
        &self.bounds[opened.bounds as usize..][..opened.clocks.into()]
    }

    /// Works out the steps of a state that a run has reached.
    pub fn open(
        &mut self,
        automaton: &Automaton,
        state: StateId,
        slots: &[i32],
        focus: Focus,
    ) -> Result<Opened, ModelError> {
        let (first_edge, bounds) = (self.edges.len() as u32, self.bounds.len() as u32);
        let mut clock_of = [0_u8; Automaton::MOST_TIMERS];
        let mut clocks = 0;
        for run in clocked(automaton, slots) {
            clocks += 1;
            clock_of[run.timer] = clocks;
            self.bounds.push((run.min, run.max));
        }
        let order = std::mem::take(&mut self.order);
        let urgent = order.steps(automaton, slots, focus, &mut |step, next, focus| {
            if let Some(causes) = &mut self.causes {
                causes.insert(step.cause);
            }
            let (guard, instant) = match step.cause {
                Cause::Arc(_, urgency) => (0, urgency == Urgency::Must),
                Cause::Expiry(run) => (if run.min > 0 { clock_of[run.timer] } else { 0 }, run.max == 0),
            };
            let target = self.intern(automaton, next, focus);
            self.edges.push(Edge { target, sources: self.sources.len() as u32, guard, instant });
            let source = |run: &Run| if step.started >> run.timer & 1 == 1 { 0 } else { clock_of[run.timer] };
            self.sources.extend(clocked(automaton, next).map(source));
        });
        self.order = order;
        let opened = Opened { edges: first_edge..self.edges.len() as u32, bounds, clocks, urgent: urgent? };
        self.opened[state as usize] = Some(opened.clone());
        Ok(opened)
    }
}

fn clocked<'a>(automaton: &'a Automaton, slots: &'a [i32]) -> impl Iterator<Item = &'a Run> {
    automaton.running(slots).filter(|run| run.is_clocked())
}

/// In a packed state, this byte is followed by the four of a slot that does not fit in one.
const WIDE: u8 = u8::MAX;

fn pack(slots: &[i32], bytes: &mut Vec<u8>) {
    bytes.clear();
    let narrow = |slot: i32| (slot as u32) < u32::from(WIDE);
    for run in slots.split_inclusive(|&slot| !narrow(slot)) {
        bytes.extend(run.iter().map(|&slot| slot as u8));
        if let Some(&wide) = run.last().filter(|&&slot| !narrow(slot)) {
            bytes.pop();
            bytes.push(WIDE);
            bytes.extend(wide.to_le_bytes());
        }
    }
}

fn unpack(mut bytes: &[u8]) -> Slots {
    let mut slots = Slots::new();
    loop {
        let narrow = bytes.iter().position(|&byte| byte == WIDE).unwrap_or(bytes.len());
        slots.extend(bytes[..narrow].iter().map(|&byte| i32::from(byte)));
        let [WIDE, a, b, c, d, ref rest @ ..] = bytes[narrow..] else { return slots };
        slots.push(i32::from_le_bytes([a, b, c, d]));
        bytes = rest;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn packing_keeps_every_value() {
        let slots = [0, 254, 255, 256, -1, 7, i32::MAX, i32::MIN, 71_300, 1];
        let mut bytes = Vec::new();
        super::pack(&slots, &mut bytes);
        assert_eq!(super::unpack(&bytes)[..], slots);
    }
}
