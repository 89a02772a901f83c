//! The discrete states of a view, and the steps between them with what a log would show of each.

use std::rc::Rc;

use indexmap::IndexSet;
use poecheck_spec::{Reactions, VariableId, View};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::independence::Independence;
use super::mark::{Edge, Mark, Marks, NodeId};
use super::reaction::{Reaction, Reactor, Readers};
use crate::replay::limit::{MOST_HIDDEN_STATES, MOST_STATES_ON_TRIAL, Trouble};
use crate::{ArcRef, Automaton, ModelError, Options, Run, Slots, Stuck};

/// An index into [`Graph::shapes`].
pub(crate) type Shape = u32;

/// How the steps of one instant are ordered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Order {
    /// Each reaction runs to its end, the first diagram that can move moving first. This is a part of the model's runs.
    One,
    /// Each reaction runs to its end, in every order.
    Every,
    /// Moreover, a timer can expire or a `may` arc be taken in the middle of a reaction, as in `check`.
    Interrupted,
}

/// What the steps from a node depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Mode {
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
pub(crate) struct Node {
    /// In a settled node, the marks of the step just taken that the log has not shown yet. In an urgent one, those of
    /// the reaction so far.
    pub marks: Marks,
    pub urgent: bool,
    pub shape: Shape,
}

pub(crate) struct Graph {
    pub automaton: Automaton,
    pub marks: Vec<Mark>,
    /// The clocked runs of a node, which are its zones' clocks from 2 on.
    pub shapes: IndexSet<Vec<Run>, FxBuildHasher>,
    /// The values that `logged` variables can be given.
    pub domains: IndexSet<Vec<(VariableId, i64)>, FxBuildHasher>,
    pub arcs: IndexSet<ArcRef, FxBuildHasher>,
    readers: Readers,
    independence: Independence,
    pub reactions: Option<Reactions>,
    /// How far apart a log may show the events of one step, in microseconds.
    pub same_step: i64,
    /// For a state in which inputs have just been forgotten, its nodes.
    forgotten: FxHashMap<Box<[i32]>, SmallVec<[NodeId; 4]>>,
    keys: IndexSet<Key, FxBuildHasher>,
    nodes: Vec<Node>,
    edges: FxHashMap<(NodeId, Mode), Rc<[Edge]>>,
    /// For each node that a search of all the model's past has met, whether the timers let it be reached.
    pub in_time: FxHashMap<NodeId, bool>,
}

impl Graph {
    pub fn new(automaton: Automaton, marks: Vec<Mark>, view: &View) -> Self {
        let (shapes, arcs, forgotten, keys, nodes, edges, in_time) = Default::default();
        let readers = Readers::new(&automaton, &marks);
        Self {
            independence: Independence::new(&automaton, &marks),
            reactions: view.reactions,
            same_step: view.same_step,
            automaton,
            marks,
            shapes,
            domains: [Vec::new()].into_iter().collect(),
            arcs,
            readers,
            forgotten,
            keys,
            nodes,
            edges,
            in_time,
        }
    }

    /// Whether a step leads from a state that can be reached in time to one that cannot.
    pub fn is_untimely(&self, from: NodeId, to: NodeId) -> bool {
        self.in_time.get(&to) == Some(&false) && self.in_time.get(&from) == Some(&true)
    }

    /// How many states one search may visit.
    pub fn most_states(&self, order: Order) -> usize {
        if order == Order::Interrupted && self.reactions.is_none() { MOST_STATES_ON_TRIAL } else { MOST_HIDDEN_STATES }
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

    /// The same state with other marks.
    pub fn with_marks(&mut self, id: NodeId, marks: Marks) -> NodeId {
        if self.node(id).marks == marks {
            id
        } else {
            self.intern(&Slots::from_slice(self.slots(id)), marks, self.node(id).urgent)
        }
    }

    pub fn initial(&mut self, mode: Mode) -> Result<Vec<NodeId>, ModelError> {
        let options = Options { forced_only: false, logged: Some(&self.domains[mode.domain as usize]) };
        let mut nodes = Vec::new();
        for slots in self.automaton.initial(options)? {
            self.arrive(Reaction::at(slots, 0, true), &mut |node, _| nodes.push(node))?;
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
        let node = self.node(id);
        let start = Reaction::at(Slots::from_slice(self.slots(id)), node.marks, node.urgent);
        let Self { automaton, marks, readers, independence, domains, arcs, .. } = self;
        let mut reactor = Reactor { automaton, marks, readers, logged: &domains[mode.domain as usize], arcs };
        let reactions = match mode.order {
            Order::Interrupted => reactor.take(&start, None)?,
            Order::One | Order::Every => {
                let begun = if node.urgent { vec![start] } else { reactor.take(&start, None)? };
                reactor.run_to_end(begun, (mode.order == Order::Every).then_some(independence))?
            }
        };
        let mut edges: Vec<Edge> = Vec::new();
        for reaction in reactions {
            let edge = reaction.edge.clone();
            self.arrive(reaction, &mut |to, shown| {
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

    /// Gives each node that a reaction has come to, with the marks that the edge into it shows.
    fn arrive(&mut self, reaction: Reaction, found: &mut dyn FnMut(NodeId, Marks)) -> Result<(), ModelError> {
        let Reaction { mut slots, edge: Edge { shown, .. }, restless } = reaction;
        let known = self.automaton.known_inputs(&slots);
        self.automaton.free_unread(&mut slots);
        let settled = restless == 0 && self.automaton.known_inputs(&slots) == known;
        let decided = if settled { smallvec::smallvec![(slots, false)] } else { self.automaton.decide(slots)? };
        for (mut slots, urgent) in decided {
            if urgent || !self.automaton.forget(&mut slots) {
                found(self.intern(&slots, if urgent { shown } else { 0 }, urgent), if urgent { 0 } else { shown });
                continue;
            }
            // What is left after forgetting is much the same from many states.
            let parts = match self.forgotten.get(&slots[..]) {
                Some(parts) => parts.clone(),
                None => {
                    let parts = self.automaton.decide(slots.clone())?.into_iter();
                    let parts: SmallVec<[NodeId; 4]> =
                        parts.map(|(part, urgent)| self.intern(&part, 0, urgent)).collect();
                    self.forgotten.insert(slots[..].into(), parts.clone());
                    parts
                }
            };
            for part in parts {
                match self.node(part).urgent {
                    true => found(self.with_marks(part, shown), 0),
                    false => found(part, shown),
                }
            }
        }
        Ok(())
    }
}
