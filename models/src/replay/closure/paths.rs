//! Everything that can happen unseen between two logged events, apart from the timing.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::graph::{Graph, Mode, Shape};
use super::mark::{Marks, NodeId};
use crate::ClockSet;
use crate::replay::limit::Trouble;

/// What the next event is, and how the log is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Label {
    /// The marks that it can be.
    pub marks: Marks,
    /// Whether it needs no step at all.
    pub any_time: bool,
    /// The marks that cannot happen unseen.
    pub recorded: Marks,
    /// Whether all that can happen unseen is in the starting states already.
    pub direct: bool,
    /// Whether steps that the timers are known to rule out are left out. From mid-flight they are most of the work.
    pub timely: bool,
    pub mode: Mode,
}

/// Nodes that have one shape, and so share zones.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Group {
    pub shape: Shape,
    pub nodes: Vec<NodeId>,
}

/// The part that a vertex plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// Time can pass in it, before the event.
    Waiting,
    /// Time cannot pass in it.
    Passing,
    /// The state just after the event.
    After,
    /// The same, where the log has yet to show more of the same step.
    Owing,
    /// The same, for an event that belongs to the step of the event before it.
    Along,
}

impl Role {
    pub fn is_after(self) -> bool {
        !matches!(self, Self::Waiting | Self::Passing)
    }
}

/// What a link does to the clocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Effect {
    pub expired: Option<u8>,
    pub started: ClockSet,
}

pub(crate) struct Link {
    pub from: u32,
    pub to: u32,
    pub effect: Effect,
    pub arcs: SmallVec<[u16; 8]>,
}

/// The unseen paths from some nodes to an event.
#[derive(Default)]
pub(crate) struct Closure {
    pub vertices: IndexSet<(NodeId, Role), FxBuildHasher>,
    /// In the order of `from`.
    pub links: Vec<Link>,
    /// For each group that the paths start from, its vertices.
    pub seeds: Vec<Vec<u32>>,
    /// The recorded marks that could come next instead.
    pub instead: Marks,
}

impl Closure {
    pub fn explore(graph: &mut Graph, groups: &[Group], label: Label) -> Result<Self, Trouble> {
        let most = graph.most_states(label.mode.order);
        let mut paths = Self::default();
        for group in groups {
            let seeds = group.nodes.iter().map(|&node| paths.before(graph, node)).collect();
            paths.seeds.push(seeds);
        }
        let mut next = 0;
        while let Some(&(node, role)) = paths.vertices.get_index(next) {
            if paths.vertices.len() > most {
                return Err(Trouble::TooLarge);
            }
            if !role.is_after() {
                paths.expand(graph, next as u32, node, label)?;
            }
            next += 1;
        }
        Ok(paths)
    }

    fn before(&mut self, graph: &Graph, id: NodeId) -> u32 {
        let node = graph.node(id);
        self.vertex(id, if node.urgent || node.marks != 0 { Role::Passing } else { Role::Waiting })
    }

    fn vertex(&mut self, node: NodeId, role: Role) -> u32 {
        self.vertices.insert_full((node, role)).0 as u32
    }

    fn stay(&mut self, from: u32, to: u32) {
        self.links.push(Link { from, to, effect: Effect::default(), arcs: SmallVec::new() });
    }

    fn expand(&mut self, graph: &mut Graph, from: u32, id: NodeId, label: Label) -> Result<(), Trouble> {
        let node = graph.node(id);
        let owed = node.marks & label.recorded;
        if !node.urgent && (node.marks == 0 || owed != 0) {
            let role = if node.marks == 0 { Role::After } else { Role::Along };
            let mut here = Vec::from_iter(label.any_time.then_some(id));
            for mark in (0..graph.marks.len()).filter(|mark| label.marks >> mark & 1 == 1) {
                here.extend(graph.narrowed(id, mark));
            }
            for node in here {
                let to = self.vertex(node, role);
                self.stay(from, to);
            }
        }
        if !node.urgent && node.marks != 0 {
            self.instead |= owed;
            for rest in left_over(node.marks, label.marks) {
                let to = self.vertex(graph.with_marks(id, rest), Role::Along);
                self.stay(from, to);
            }
            if owed == 0 {
                let to = self.vertex(graph.with_marks(id, 0), Role::Waiting);
                self.stay(from, to);
            }
            return Ok(());
        }
        for edge in graph.edges(id, label.mode)?.iter() {
            if label.timely && graph.is_untimely(id, edge.to) {
                continue;
            }
            let effect = Effect { expired: edge.expired, started: edge.started };
            self.instead |= edge.shown & label.recorded;
            // A log that begins in mid-flight may have missed the other events of its first step.
            let missed = if label.direct { label.recorded } else { 0 };
            let takes_one = |rest: &Marks| (edge.shown ^ rest) & label.marks != 0;
            for rest in left_over(edge.shown, label.marks | missed).filter(takes_one) {
                let role = if rest & label.recorded == 0 { Role::After } else { Role::Owing };
                let to = self.vertex(graph.with_marks(edge.to, rest), role);
                self.links.push(Link { from, to, effect, arcs: edge.arcs.clone() });
            }
            if edge.shown & label.recorded == 0 && !label.direct {
                let to = self.before(graph, edge.to);
                self.links.push(Link { from, to, effect, arcs: edge.arcs.clone() });
            }
        }
        Ok(())
    }

    /// For each vertex, whether the event can follow it.
    pub fn useful(&self) -> Vec<bool> {
        let mut useful: Vec<bool> = self.vertices.iter().map(|(_, role)| role.is_after()).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for link in self.links.iter().rev() {
                if useful[link.to as usize] && !useful[link.from as usize] {
                    useful[link.from as usize] = true;
                    changed = true;
                }
            }
        }
        useful
    }
}

/// What can be left of the marks of a step after an event that can be any of `event`. One whose fields do not say
/// which it is may stand for one of them or for several.
fn left_over(shown: Marks, event: Marks) -> impl Iterator<Item = Marks> {
    let both = shown & event;
    let some = |marks: Marks| (marks != 0).then_some(marks);
    std::iter::successors(some(both), move |taken| some((taken - 1) & both)).map(move |taken| shown & !taken)
}
