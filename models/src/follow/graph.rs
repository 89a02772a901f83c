//! The discrete states of a view, and the steps between them with what a log would show of each.

use std::rc::Rc;

use indexmap::IndexSet;
use poecheck_spec::VariableId;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{StateKey, Trouble};
use crate::{ArcRef, Automaton, Cause, ClockSet, Code, ModelError, Options, Run, Slots, Step, Stuck};

/// A set of marks, one bit for each index into [`Graph::marks`].
pub(super) type Marks = u128;
pub(super) type NodeId = u32;
/// An index into [`Graph::shapes`].
pub(super) type Shape = u32;

/// The longest reaction that is followed. Only a loop in zero time is longer.
const LONGEST_REACTION: usize = 100_000;

/// Whose mark it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Owner {
    Observation(usize),
    State(StateKey),
}

/// A step or a situation that a log can show.
#[derive(Debug)]
pub(super) struct Mark {
    pub owner: Owner,
    pub becomes: Option<Code>,
    pub from: Option<Code>,
    pub during: Option<Code>,
    /// The slots that `becomes` reads.
    pub slots: Vec<usize>,
}

/// How the steps of one instant are ordered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Order {
    /// Each reaction runs to its end, the first diagram that can move moving first. This is a part of the model's runs.
    Quick,
    /// Every order, as in `check`.
    Every,
}

/// What the steps from a node depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Mode {
    pub order: Order,
    /// An index into [`Graph::domains`].
    pub domain: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Key {
    slots: Box<[i32]>,
    marks: Marks,
}

/// What is known of a node besides its slots.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    /// In a settled node, the marks of the step just taken that the log has not shown yet. In an urgent one, those of
    /// the reaction so far.
    pub marks: Marks,
    pub urgent: bool,
    pub shape: Shape,
}

#[derive(Clone, Debug)]
pub(super) struct Edge {
    /// It has no marks if it is settled.
    pub to: NodeId,
    pub expired: Option<Run>,
    pub started: ClockSet,
    /// The marks of the reaction that this edge ends.
    pub shown: Marks,
    /// Indices into [`Graph::arcs`].
    pub arcs: SmallVec<[u16; 8]>,
}

/// A reaction under way.
#[derive(Clone)]
struct Reaction {
    slots: Slots,
    edge: Edge,
}

pub(super) struct Graph {
    pub automaton: Automaton,
    pub marks: Vec<Mark>,
    /// The clocked runs of a node, which are its zones' clocks from 2 on.
    pub shapes: IndexSet<Vec<Run>, FxBuildHasher>,
    /// The values that `logged` variables can be given.
    pub domains: IndexSet<Vec<(VariableId, i64)>, FxBuildHasher>,
    pub arcs: IndexSet<ArcRef, FxBuildHasher>,
    keys: IndexSet<Key, FxBuildHasher>,
    nodes: Vec<Node>,
    edges: FxHashMap<(NodeId, Mode), Rc<[Edge]>>,
}

impl Graph {
    pub fn new(automaton: Automaton, marks: Vec<Mark>) -> Self {
        let (shapes, arcs, keys, nodes, edges) = Default::default();
        Self { automaton, marks, shapes, domains: [Vec::new()].into_iter().collect(), arcs, keys, nodes, edges }
    }

    /// A measure of the memory in use.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.edges.len()
    }

    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id as usize]
    }

    pub fn slots(&self, id: NodeId) -> &[i32] {
        &self.keys[id as usize].slots
    }

    pub fn runs(&self, shape: Shape) -> &[Run] {
        &self.shapes[shape as usize]
    }

    /// The node for a state in which it is [decided](Automaton::decide) whether an arc has to be taken.
    pub fn intern(&mut self, slots: &[i32], marks: Marks, urgent: bool) -> NodeId {
        let (id, new) = self.keys.insert_full(Key { slots: slots.into(), marks });
        if new {
            let runs = self.automaton.running(slots).filter(|run| run.is_clocked()).copied().collect();
            self.nodes.push(Node { marks, urgent, shape: self.shapes.insert_full(runs).0 as Shape });
        }
        id as NodeId
    }

    /// The same settled state with other marks still to be shown.
    pub fn with_marks(&mut self, id: NodeId, marks: Marks) -> NodeId {
        if self.node(id).marks == marks { id } else { self.intern(&Slots::from_slice(self.slots(id)), marks, false) }
    }

    pub fn initial(&mut self, mode: Mode) -> Result<Vec<NodeId>, ModelError> {
        let options = Options { forced_only: false, logged: Some(&self.domains[mode.domain as usize]) };
        let mut nodes = Vec::new();
        for slots in self.automaton.initial(options)? {
            self.arrive(slots, 0, &mut |node, _| nodes.push(node))?;
        }
        nodes.sort_unstable();
        nodes.dedup();
        Ok(nodes)
    }

    /// The parts of a node in which a condition holds.
    pub fn narrowed(&mut self, id: NodeId, mark: usize) -> Vec<NodeId> {
        let Some(code) = &self.marks[mark].during else { return Vec::new() };
        let (mut waiting, mut parts) = (vec![Slots::from_slice(self.slots(id))], Vec::new());
        while let Some(slots) = waiting.pop() {
            match self.automaton.evaluate(code, &slots) {
                Ok(1) => parts.push(slots),
                Err(Stuck::Unknown(slot)) => waiting.extend(self.automaton.split(&slots, slot)),
                _ => {}
            }
        }
        let marks = self.node(id).marks;
        parts.iter().map(|slots| self.intern(slots, marks, false)).collect()
    }

    /// The steps from a node that is urgent or has no marks.
    pub fn edges(&mut self, id: NodeId, mode: Mode) -> Result<Rc<[Edge]>, Trouble> {
        if let Some(edges) = self.edges.get(&(id, mode)) {
            return Ok(Rc::clone(edges));
        }
        let (node, slots) = (self.node(id), Slots::from_slice(self.slots(id)));
        let edge = Edge { to: id, expired: None, started: 0, shown: node.marks, arcs: SmallVec::new() };
        let start = Reaction { slots, edge };
        let mut reactions = match mode.order {
            Order::Quick if node.urgent => vec![start],
            _ => self.take(&start, None, mode)?,
        };
        if mode.order == Order::Quick {
            reactions = self.run_to_end(reactions, mode)?;
        }
        let mut edges: Vec<Edge> = Vec::new();
        for Reaction { slots, edge } in reactions {
            self.arrive(slots, edge.shown, &mut |to, shown| {
                let same = |old: &&mut Edge| {
                    (old.to, old.expired, old.started, old.shown) == (to, edge.expired, edge.started, shown)
                };
                match edges.iter_mut().find(same) {
                    Some(old) => old.arcs.retain(|arc| edge.arcs.contains(arc)),
                    None => edges.push(Edge { to, shown, ..edge.clone() }),
                }
            })?;
        }
        let edges: Rc<[Edge]> = edges.into();
        self.edges.insert((id, mode), Rc::clone(&edges));
        Ok(edges)
    }

    /// Gives each node that a state is, with the marks that the edge into it shows.
    fn arrive(
        &mut self,
        mut slots: Slots,
        marks: Marks,
        found: &mut dyn FnMut(NodeId, Marks),
    ) -> Result<(), ModelError> {
        self.automaton.free_unread(&mut slots);
        for (mut slots, urgent) in self.automaton.decide(slots)? {
            if urgent {
                found(self.intern(&slots, marks, true), 0);
            } else if self.automaton.forget(&mut slots) {
                for (slots, urgent) in self.automaton.decide(slots)? {
                    // A PD that was swapped in may have to react at once.
                    found(self.intern(&slots, if urgent { marks } else { 0 }, urgent), if urgent { 0 } else { marks });
                }
            } else {
                found(self.intern(&slots, 0, false), marks);
            }
        }
        Ok(())
    }

    fn run_to_end(&mut self, mut waiting: Vec<Reaction>, mode: Mode) -> Result<Vec<Reaction>, Trouble> {
        let mut ended = Vec::new();
        let mut branches: FxHashSet<(Slots, Option<Run>, ClockSet, Marks)> = FxHashSet::default();
        waiting.reverse();
        for _ in 0..LONGEST_REACTION {
            let Some(reaction) = waiting.pop() else { return Ok(ended) };
            match self.automaton.first_forced(&reaction.slots)? {
                Ok(None) => ended.push(reaction),
                Ok(Some(machine)) => {
                    let mut next = self.take(&reaction, Some(machine), mode)?;
                    if next.len() > 1 || reaction.edge.arcs.len() > 32 {
                        next.retain(|Reaction { slots, edge }| {
                            branches.insert((slots.clone(), edge.expired, edge.started, edge.shown))
                        });
                    }
                    waiting.extend(next);
                }
                Err(unknown) => {
                    let parts = self.automaton.split(&reaction.slots, unknown).into_iter();
                    waiting.extend(parts.map(|slots| Reaction { slots, edge: reaction.edge.clone() }));
                }
            }
        }
        Err(Trouble::TooLarge)
    }

    /// One step further: any step, or a forced arc of one diagram.
    fn take(&mut self, from: &Reaction, machine: Option<usize>, mode: Mode) -> Result<Vec<Reaction>, ModelError> {
        let Self { automaton, marks, domains, arcs, .. } = self;
        let options = Options { forced_only: machine.is_some(), logged: Some(&domains[mode.domain as usize]) };
        let mut taken = Vec::new();
        let mut emit = |step: Step, slots: &mut Slots| {
            let mut edge = from.edge.clone();
            edge.started |= step.started;
            match step.cause {
                Cause::Arc(arc, _) => edge.arcs.push(arcs.insert_full(arc).0 as u16),
                Cause::Expiry(run) => edge.expired = Some(run).filter(Run::is_clocked),
            }
            mark_step(automaton, marks, &from.slots, Reaction { slots: std::mem::take(slots), edge }, &mut taken);
        };
        match machine {
            Some(machine) => automaton.arcs(machine, &from.slots, options, &mut emit)?,
            None => automaton.steps(&from.slots, options, &mut emit)?,
        };
        Ok(taken)
    }
}

/// Adds the marks of the step from `before`, splitting on any open input that they depend on.
fn mark_step(automaton: &Automaton, marks: &[Mark], before: &[i32], mut after: Reaction, out: &mut Vec<Reaction>) {
    for (bit, mark) in marks.iter().enumerate() {
        let Some(becomes) = &mark.becomes else { continue };
        if mark.slots.iter().all(|&slot| before[slot] == after.slots[slot]) {
            continue;
        }
        let fires = || -> Result<bool, Stuck> {
            if automaton.evaluate(becomes, &after.slots)? == 0 {
                return Ok(false);
            }
            let before = automaton.with_inputs_of(before, &after.slots);
            let from = |from: &Code| automaton.evaluate(from, &before);
            Ok(automaton.evaluate(becomes, &before)? == 0 && mark.from.as_ref().map_or(Ok(1), from)? != 0)
        };
        match fires() {
            Ok(true) => after.edge.shown |= 1 << bit,
            Err(Stuck::Unknown(slot)) => {
                for slots in automaton.split(&after.slots, slot) {
                    mark_step(automaton, marks, before, Reaction { slots, edge: after.edge.clone() }, out);
                }
                return;
            }
            _ => {}
        }
    }
    out.push(after);
}
