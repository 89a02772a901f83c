//! Shrinks the unseen paths to a small automaton on zones.
//!
//! Vertices with the same timed past hold the same zones whatever the timestamps are, so they become one block. This
//! is backward bisimulation, with steps that touch no clock counted as no step.

use std::hash::Hash;

use indexmap::IndexSet;
use poecheck_spec::Expiry;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::graph::{Graph, Shape};
use super::paths::{Closure, Effect, Group, Role};
use crate::Run;

/// The clock that holds the time since the latest event's timestamp. Timers have the clocks after it.
pub(crate) const NOW: usize = 1;

/// A way from one block to another.
#[derive(Debug)]
pub(crate) struct Move {
    pub to: u32,
    /// The clock of the timer that expires.
    pub expired: Option<(usize, Run)>,
    /// See [`crate::Zone::remap`].
    pub sources: SmallVec<[u8; 16]>,
    /// The timers whose duration the event shows, with their clocks.
    pub measured: SmallVec<[(usize, Run); 2]>,
}

#[derive(Debug)]
pub(crate) struct Block {
    pub role: Role,
    pub group: Group,
    pub moves: Vec<Move>,
}

/// The timed part of the way to an event.
#[derive(Debug)]
pub(crate) struct Plan {
    /// For each group that it starts from, the blocks that its zones enter.
    pub seeds: Vec<Vec<u32>>,
    pub blocks: Vec<Block>,
}

/// How zones come into a vertex.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Inlet {
    Seed(u32),
    /// From a block, with an index into the effects.
    Link(u32, u32),
}

fn number<T: Hash + Eq>(table: &mut IndexSet<T, FxBuildHasher>, item: T) -> u32 {
    table.insert_full(item).0 as u32
}

/// Sets of inlets, each known by a number. Number 0 is the empty set.
struct Sets {
    inlets: IndexSet<Inlet, FxBuildHasher>,
    sets: IndexSet<Vec<u32>, FxBuildHasher>,
    unions: FxHashMap<(u32, u32), u32>,
}

impl Sets {
    fn new() -> Self {
        Self { inlets: IndexSet::default(), sets: [Vec::new()].into_iter().collect(), unions: FxHashMap::default() }
    }

    fn of(&mut self, members: &mut Vec<u32>) -> u32 {
        members.sort_unstable();
        members.dedup();
        self.sets.get_index_of(members).map_or_else(|| number(&mut self.sets, members.clone()), |index| index as u32)
    }

    fn union(&mut self, a: u32, b: u32) -> u32 {
        if a == b || a == 0 || b == 0 {
            return a.max(b);
        }
        if let Some(&known) = self.unions.get(&(a, b)) {
            return known;
        }
        // Both are sorted, and a stable sort merges two runs in one pass.
        let mut members = [&self.sets[a as usize][..], &self.sets[b as usize]].concat();
        members.sort();
        let union = self.of(&mut members);
        self.unions.insert((a, b), union);
        union
    }
}

/// The useful vertices and how they are linked.
struct Skeleton {
    /// Indices into the paths' vertices.
    vertices: Vec<usize>,
    /// For each vertex of the paths, its inlets with vertices in place of blocks.
    inlets: Vec<Vec<Inlet>>,
    /// Links that leave the zones as they are.
    silent: Vec<(usize, usize)>,
    effects: IndexSet<Effect, FxBuildHasher>,
}

impl Skeleton {
    fn new(graph: &Graph, paths: &Closure) -> Self {
        let useful = paths.useful();
        let kind = |vertex: usize| (graph.node(paths.vertices[vertex].0).shape, paths.vertices[vertex].1);
        let mut skeleton = Self {
            vertices: (0..useful.len()).filter(|&vertex| useful[vertex]).collect(),
            inlets: vec![Vec::new(); useful.len()],
            silent: Vec::new(),
            effects: IndexSet::default(),
        };
        for (group, seeds) in paths.seeds.iter().enumerate() {
            seeds.iter().for_each(|&vertex| skeleton.inlets[vertex as usize].push(Inlet::Seed(group as u32)));
        }
        for link in paths.links.iter().filter(|link| useful[link.to as usize]) {
            let (from, to) = (link.from as usize, link.to as usize);
            let kept = graph.runs(kind(to).0).iter().fold(0, |set, run| set | 1 << run.timer);
            let effect = Effect { started: link.effect.started & kept, ..link.effect };
            if effect == Effect::default() && kind(from) == kind(to) {
                skeleton.silent.push((from, to));
            } else {
                skeleton.inlets[to].push(Inlet::Link(link.from, number(&mut skeleton.effects, effect)));
            }
        }
        skeleton
    }

    /// Each vertex's inlets, given each vertex's block.
    fn pasts(&self, blocks: &[u32], sets: &mut Sets) -> Vec<u32> {
        let mut pasts = vec![0; blocks.len()];
        let mut members = Vec::new();
        // For each inlet, the latest vertex that has it. Thousands of links into a vertex can come to a few inlets.
        let mut owners: Vec<usize> = Vec::new();
        for &vertex in &self.vertices {
            members.clear();
            for &inlet in &self.inlets[vertex] {
                let inlet = match inlet {
                    Inlet::Link(from, effect) => number(&mut sets.inlets, Inlet::Link(blocks[from as usize], effect)),
                    seed => number(&mut sets.inlets, seed),
                };
                owners.resize(sets.inlets.len(), usize::MAX);
                if std::mem::replace(&mut owners[inlet as usize], vertex) != vertex {
                    members.push(inlet);
                }
            }
            pasts[vertex] = sets.of(&mut members);
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(from, to) in &self.silent {
                let union = sets.union(pasts[from], pasts[to]);
                changed |= std::mem::replace(&mut pasts[to], union) != union;
            }
        }
        pasts
    }
}

impl Plan {
    pub fn new(graph: &Graph, paths: &Closure) -> Self {
        let skeleton = Skeleton::new(graph, paths);
        let mut blocks = vec![0; paths.vertices.len()];
        let mut kinds: IndexSet<(Shape, Role), FxBuildHasher> = IndexSet::default();
        for &vertex in &skeleton.vertices {
            let (node, role) = paths.vertices[vertex];
            blocks[vertex] = number(&mut kinds, (graph.node(node).shape, role));
        }
        let mut count = kinds.len();
        loop {
            let mut sets = Sets::new();
            let pasts = skeleton.pasts(&blocks, &mut sets);
            // Blocks are numbered by their first vertex, so a round that splits none leaves the numbers as they are.
            let mut split: IndexSet<(u32, u32), FxBuildHasher> = IndexSet::default();
            skeleton.vertices.iter().for_each(|&v| blocks[v] = number(&mut split, (blocks[v], pasts[v])));
            if std::mem::replace(&mut count, split.len()) == split.len() {
                let inlets = split.iter().map(|&(_, past)| sets.sets[past as usize].iter());
                let inlets = inlets.map(|set| set.map(|&inlet| sets.inlets[inlet as usize]).collect());
                return Self::assemble(graph, paths, &skeleton, &blocks, inlets.collect());
            }
        }
    }

    fn assemble(graph: &Graph, paths: &Closure, skeleton: &Skeleton, blocks: &[u32], inlets: Vec<Vec<Inlet>>) -> Self {
        let mut plan = Self { seeds: vec![Vec::new(); paths.seeds.len()], blocks: Vec::new() };
        for &vertex in &skeleton.vertices {
            let (node, role) = paths.vertices[vertex];
            if blocks[vertex] as usize == plan.blocks.len() {
                let group = Group { shape: graph.node(node).shape, nodes: Vec::new() };
                plan.blocks.push(Block { role, group, moves: Vec::new() });
            }
            if role.is_after() {
                plan.blocks[blocks[vertex] as usize].group.nodes.push(node);
            }
        }
        for (to, inlets) in inlets.into_iter().enumerate() {
            for inlet in inlets {
                match inlet {
                    Inlet::Seed(group) => plan.seeds[group as usize].push(to as u32),
                    Inlet::Link(from, effect) => {
                        let shapes = (plan.blocks[from as usize].group.shape, plan.blocks[to].group.shape);
                        let step = Move::new(graph, shapes, skeleton.effects[effect as usize], to as u32);
                        plan.blocks[from as usize].moves.push(step);
                    }
                }
            }
        }
        plan
    }
}

impl Move {
    pub fn new(graph: &Graph, (from, to): (Shape, Shape), effect: Effect, block: u32) -> Self {
        let (before, after) = (graph.runs(from), graph.runs(to));
        let clock = |run: &Run| before.iter().position(|old| old.timer == run.timer).map(|index| NOW + 1 + index);
        let restarted = |run: &Run| effect.started >> run.timer & 1 == 1;
        let source = |run: &Run| clock(run).filter(|_| !restarted(run)).unwrap_or(0) as u8;
        let ends = |run: &Run| effect.expired == Some(run.timer as u8);
        let expired = before.iter().find(|run| ends(run)).and_then(|run| Some((clock(run)?, *run)));
        // A timer that only sets a deadline shows its duration where it is no longer needed.
        let met = before.iter().filter(|run| {
            graph.automaton.spec()[run.id].expiry == Expiry::AtMax
                && !ends(run)
                && after.iter().all(|kept| kept.timer != run.timer)
        });
        Self {
            to: block,
            expired,
            sources: [NOW as u8].into_iter().chain(after.iter().map(source)).collect(),
            measured: expired.into_iter().chain(met.filter_map(|run| Some((clock(run)?, *run)))).collect(),
        }
    }
}
