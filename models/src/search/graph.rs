//! The discrete states of a scenario, each with its steps worked out once.

use std::ops::Range;

use poecheck_spec::Urgency;
use rustc_hash::FxHashSet;

use super::SearchOptions;
use super::order::{Focus, Order};
use super::states::{StateId, States};
use super::watch::Watched;
use crate::{ArcRef, Automaton, Cause, ClockSet, ModelError, Run, Slots};

const PENDING: StateId = StateId::MAX;
const PUT_OFF: StateId = StateId::MAX - 1;

/// A step, as it acts on zones.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    /// [`PENDING`] until some zone meets its guard, and [`PUT_OFF`] if it is not explored.
    pub target: StateId,
    /// Where the sources of the target's clocks begin.
    sources: u32,
    /// The clock that has to have reached its timer's `min`, or 0.
    pub guard: u8,
    /// The timer that expires, if one does.
    timer: u8,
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
pub(super) struct Graph {
    free_unread: bool,
    order: Order,
    states: States,
    opened: Vec<Option<Opened>>,
    edges: Vec<Edge>,
    sources: Vec<u8>,
    /// `min` and `max` of each opened state's clocks.
    bounds: Vec<(i64, i64)>,
    /// The arcs taken, if they are wanted.
    pub arcs: Option<FxHashSet<ArcRef>>,
    /// For each timer, the ways in which it has run.
    pub runs: Vec<Vec<Run>>,
}

impl Graph {
    pub fn new(watched: &Watched, options: &SearchOptions) -> Self {
        Self {
            free_unread: options.reductions.free_unread,
            order: Order::new(watched, options.reductions.order_expiries),
            arcs: options.coverage.then(FxHashSet::default),
            runs: vec![Vec::new(); watched.automaton.timers.len()],
            states: States::new(&watched.automaton),
            opened: Vec::new(),
            edges: Vec::new(),
            sources: Vec::new(),
            bounds: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.opened.len()
    }

    /// Roughly the memory in use.
    pub fn bytes(&self) -> usize {
        self.states.bytes() + self.len() * 16 + self.edges.len() * 12 + self.sources.len() + self.bounds.len() * 16
    }

    /// The id of a state, after freeing what nothing reads in it.
    pub fn intern(&mut self, automaton: &Automaton, slots: &mut Slots, focus: Focus) -> StateId {
        if self.free_unread {
            automaton.free_unread(slots);
        }
        let state = self.states.intern(slots, focus);
        self.opened.resize(self.states.len(), None);
        state
    }

    pub fn slots(&self, state: StateId) -> (Slots, Focus) {
        self.states.get(state)
    }

    pub fn opened(&self, state: StateId) -> Option<&Opened> {
        self.opened[state as usize].as_ref()
    }

    /// The steps from a state in the automaton's order; none if no run has reached it.
    pub fn edges(&self, state: StateId) -> &[Edge] {
        self.opened(state).map_or(&[], |opened| &self.edges[opened.edges.start as usize..opened.edges.end as usize])
    }

    /// The guard of an edge, which may not have been worked out further.
    pub fn guard(&self, index: u32) -> usize {
        self.edges[index as usize].guard.into()
    }

    /// An edge from `state` whose guard can be met, unless it is put off.
    pub fn edge(&mut self, automaton: &Automaton, state: StateId, index: u32) -> Result<Option<Edge>, ModelError> {
        if self.edges[index as usize].target == PENDING {
            let (slots, _) = self.slots(state);
            self.expire(automaton, &slots, &clock_numbers(automaton, &slots), index as usize)?;
        }
        Ok(Some(self.edges[index as usize]).filter(|edge| edge.target != PUT_OFF))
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
        let clock_of = clock_numbers(automaton, slots);
        let urgent = Order::arcs(automaton, slots, focus, &mut |step, next| {
            let Cause::Arc(arc, urgency) = step.cause else { return };
            self.arcs.iter_mut().for_each(|arcs| _ = arcs.insert(arc));
            let (target, sources) = self.lead_to(automaton, next, None, &clock_of, step.started);
            self.edges.push(Edge { target, sources, guard: 0, timer: 0, instant: urgency == Urgency::Must });
        })?;
        for run in automaton.running(slots) {
            if run.is_clocked() {
                self.bounds.push((run.min, run.max));
            }
            if self.runs[run.timer].iter().all(|known| known.case != run.case) {
                self.runs[run.timer].push(*run);
            }
            if self.order.allows(run, focus) {
                let guard = if run.min > 0 { clock_of[run.timer] } else { 0 };
                self.edges.push(Edge {
                    target: PENDING,
                    sources: 0,
                    guard,
                    timer: run.timer as u8,
                    instant: run.max == 0,
                });
                // Most guarded expiries are never possible, so they wait until one is.
                if guard == 0 {
                    self.expire(automaton, slots, &clock_of, self.edges.len() - 1)?;
                }
            }
        }
        let clocks = (self.bounds.len() as u32 - bounds) as u8;
        let opened = Opened { edges: first_edge..self.edges.len() as u32, bounds, clocks, urgent };
        self.opened[state as usize] = Some(opened.clone());
        Ok(opened)
    }

    /// Works out where a pending edge leads.
    fn expire(
        &mut self,
        automaton: &Automaton,
        slots: &[i32],
        clock_of: &Clocks,
        index: usize,
    ) -> Result<(), ModelError> {
        let edge = self.edges[index];
        let run = automaton.running(slots).find(|run| run.timer == usize::from(edge.timer)).expect("the timer runs");
        let (target, sources) = match self.order.expire(automaton, run, slots)? {
            Some((_, mut next, focus)) => self.lead_to(automaton, &mut next, focus, clock_of, 0),
            None => (PUT_OFF, 0),
        };
        self.edges[index] = Edge { target, sources, ..edge };
        Ok(())
    }

    /// The target of a step, and where the sources of its clocks begin.
    fn lead_to(
        &mut self,
        automaton: &Automaton,
        next: &mut Slots,
        focus: Focus,
        clock_of: &Clocks,
        started: ClockSet,
    ) -> (StateId, u32) {
        let (target, sources) = (self.intern(automaton, next, focus), self.sources.len() as u32);
        for run in clocked(automaton, next) {
            self.sources.push(if started >> run.timer & 1 == 1 { 0 } else { clock_of[run.timer] });
        }
        (target, sources)
    }
}

/// For each timer, its clock in a zone, or 0.
type Clocks = [u8; Automaton::MOST_TIMERS];

fn clock_numbers(automaton: &Automaton, slots: &[i32]) -> Clocks {
    let mut clock_of = [0; Automaton::MOST_TIMERS];
    (1..).zip(clocked(automaton, slots)).for_each(|(clock, run)| clock_of[run.timer] = clock);
    clock_of
}

fn clocked<'a>(automaton: &'a Automaton, slots: &'a [i32]) -> impl Iterator<Item = &'a Run> {
    automaton.running(slots).filter(|run| run.is_clocked())
}
