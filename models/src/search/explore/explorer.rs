//! The steps of one pass through the zone graph.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use crate::search::graph::{Edge, Graph};
use crate::search::store::{Node, NodeId, Store};
use crate::search::watch::{Limit, Phase, Reading, Test, Watched};
use crate::search::{Cut, Findings, Scenario, SearchOptions, Stop};
use crate::{ModelError, Options, Zone};

/// Why a pass ends before it has run out of states.
pub(super) enum Halt {
    Cut(Cut),
    Fault(ModelError),
    /// Its one property is violated, and there is nothing more to learn.
    Decided,
}

impl From<ModelError> for Halt {
    fn from(error: ModelError) -> Self {
        Self::Fault(error)
    }
}

/// A timed property.
pub(super) struct Timed {
    /// Its place among the scenario's properties.
    pub index: usize,
    pub limit: Limit,
    /// By discrete state.
    pub readings: Vec<Reading>,
    /// Whether some reached state can start its clock.
    pub arms: bool,
}

pub(super) struct Explorer {
    pub watched: Watched,
    pub options: SearchOptions,
    budget: u64,
    /// For each property, whether a violation ends the search.
    pub stops: Vec<bool>,
    pub findings: Findings,
    pub graph: Graph,
    pub timed: Vec<Timed>,
    /// The node that first reached each discrete state, in the order reached.
    pub firsts: Vec<Node>,
    /// For each discrete state, whether it lies on an endless loop in zero time. Empty if nothing asks.
    pub looping: Vec<bool>,
    pub first_pass: bool,
    /// The index into `timed` of the property that this pass follows.
    pub following: Option<usize>,
    pub store: Store,
    /// Working space for one step.
    next: Zone,
    sources: Vec<u8>,
    limits: Vec<i64>,
    lower: Vec<i64>,
    upper: Vec<i64>,
}

/// How many states pass between looks at the time and the memory.
pub(super) const STRIDE: u64 = 1024;

impl Explorer {
    pub fn new(scenario: &Scenario, options: &SearchOptions, budget: u64) -> Result<Self, ModelError> {
        let watched = Watched::new(scenario)?;
        let timed = watched.properties.iter().enumerate().filter_map(|(index, watch)| match &watch.test {
            Test::Timed(observer) => Some(Timed { index, limit: observer.limit, readings: Vec::new(), arms: false }),
            _ => None,
        });
        let stops = scenario.properties.iter().map(|&id| match options.stop {
            Stop::Never => false,
            Stop::AtUnexpected => scenario.spec[id].expect_violated.is_none(),
            Stop::AtViolation => true,
        });
        let graph = Graph::new(&watched, options);
        Ok(Self {
            timed: timed.collect(),
            stops: stops.collect(),
            watched,
            options: options.clone(),
            budget,
            findings: Findings::empty(scenario, None),
            graph,
            firsts: Vec::new(),
            looping: Vec::new(),
            first_pass: true,
            following: None,
            store: Store::default(),
            next: Zone::zero(0),
            sources: Vec::new(),
            limits: Vec::new(),
            lower: Vec::new(),
            upper: Vec::new(),
        })
    }

    /// Stores the initial states.
    pub fn begin(&mut self) -> Result<(), Halt> {
        self.check_limits()?;
        for (choice, mut slots) in (0..).zip(self.watched.automaton.initial(Options::default())?) {
            let state = self.graph.intern(&self.watched.automaton, &mut slots, None);
            let node = Node { state, phase: Phase::default(), parent: None, choice, depth: 0, covered: false };
            self.arrive(node, None, &Zone::zero(0))?;
        }
        Ok(())
    }

    /// Stores the successors of each waiting node up to `last`. `zones` is working space.
    pub fn expand(&mut self, last: NodeId, [zone, guarded]: &mut [Zone; 2]) -> Result<(), Halt> {
        while let Some((id, parent)) = self.store.take(last, zone) {
            let Some(opened) = self.graph.opened(parent.state).filter(|_| !parent.covered).cloned() else { continue };
            for (choice, index) in (0..).zip(opened.edges.clone()) {
                let clock = self.graph.guard(index);
                let min = if clock == 0 { 0 } else { self.graph.bounds(&opened)[clock - 1].0 };
                if zone.greatest(clock) < min {
                    continue;
                }
                let Some(edge) = self.graph.edge(&self.watched.automaton, parent.state, index)? else { continue };
                let node = Node { state: edge.target, parent: Some(id), choice, depth: parent.depth + 1, ..parent };
                if zone.least(clock) >= min {
                    self.arrive(node, Some(edge), zone)?;
                } else {
                    guarded.clone_from(zone);
                    guarded.at_least(clock, min);
                    self.arrive(node, Some(edge), guarded)?;
                }
            }
        }
        Ok(())
    }

    /// Takes a step whose guard `zone` meets, lets time pass, and stores the result. `node` comes with the phase from
    /// before the step, in which the observer's clock, if it runs, is the last.
    fn arrive(&mut self, mut node: Node, edge: Option<Edge>, zone: &Zone) -> Result<(), Halt> {
        let opened = match self.graph.opened(node.state) {
            Some(opened) => opened.clone(),
            None => self.open(node)?,
        };
        self.sources.clear();
        match edge {
            Some(edge) => self.sources.extend_from_slice(self.graph.sources(edge, opened.clocks)),
            None => self.sources.resize(opened.clocks.into(), 0),
        }
        let bounds = self.graph.bounds(&opened);
        self.limits.clear();
        self.limits.extend(bounds.iter().map(|&(_, max)| max));
        self.lower.clear();
        self.lower.extend(bounds.iter().map(|&(min, _)| if min > 0 { min } else { -1 }));
        self.upper.clear();
        self.upper.extend(bounds.iter().map(|&(_, max)| if max == Zone::UNBOUNDED { -1 } else { max }));

        let observed = self.observe(&mut node, zone)?;
        self.next.remap_from(zone, &self.sources);
        if !opened.urgent {
            self.next.delay_within(&self.limits);
        }
        if let Some((index, limit, reading)) = observed {
            let broken = match limit {
                Limit::Within(time) => self.next.greatest(self.sources.len()) > time,
                Limit::NotBefore(_) => reading.then,
            };
            if broken && reading.judged {
                self.break_timed(index, node)?;
            }
        }
        // A forced step that only renames clocks cannot make the zones endless.
        if self.options.reductions.extrapolate && (!opened.urgent || edge.is_none_or(|edge| edge.guard != 0)) {
            self.next.extrapolate(&self.lower, &self.upper);
        }
        if self.store.add(node, &self.next) {
            if self.findings.states == self.budget {
                return Err(Halt::Cut(Cut::States));
            }
            self.findings.states += 1;
            if self.findings.states.is_multiple_of(STRIDE) {
                self.options.progress.states.fetch_add(STRIDE, Relaxed);
                self.check_limits()?;
            }
        }
        Ok(())
    }

    /// Moves the observer on. If its clock runs, adds that to the working space and gives what to judge.
    fn observe(&mut self, node: &mut Node, zone: &Zone) -> Result<Option<(usize, Limit, Reading)>, Halt> {
        let Some(timed) = self.following.map(|pass| &self.timed[pass]) else {
            node.phase = Phase::default();
            return Ok(None);
        };
        let reading = timed.readings[node.state as usize];
        let (phase, reset) = timed.limit.advance(node.phase, reading);
        node.phase = phase;
        let source = if reset { 0 } else { zone.clocks() };
        let (lower, upper) = match timed.limit {
            _ if !phase.armed => return Ok(None),
            Limit::Within(time) => (time + 1, -1),
            Limit::NotBefore(time) if zone.least(source) < time => (-1, time - 1),
            Limit::NotBefore(_) => {
                node.phase.armed = false;
                return Ok(None);
            }
        };
        if reading.faulty {
            self.report_fault(timed.index, node.state)?;
        }
        self.sources.push(source as u8);
        self.limits.push(Zone::UNBOUNDED);
        self.lower.push(lower);
        self.upper.push(upper);
        Ok(Some((timed.index, timed.limit, reading)))
    }

    fn check_limits(&self) -> Result<(), Halt> {
        let bytes = self.graph.bytes() + self.store.bytes() + self.firsts.len() * size_of::<Node>();
        if self.options.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Halt::Cut(Cut::Time))
        } else if bytes >> 20 >= if self.options.max_states.is_none() { Cut::MEMORY_MIB } else { MOST_MIB } {
            Err(Halt::Cut(Cut::Memory))
        } else {
            Ok(())
        }
    }
}

/// Below this size every index fits in 32 bits.
const MOST_MIB: usize = 4000;
