//! The symbolic states of one pass: how each was reached, the zones known for each discrete state, and those that
//! wait to be expanded.

use super::states::StateId;
use super::watch::Phase;
use crate::Zone;

/// An index into the symbolic states. They are numbered in breadth-first order.
pub(super) type NodeId = u32;

/// A symbolic state, apart from its zone.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub state: StateId,
    pub phase: Phase,
    /// `None` for an initial state.
    pub parent: Option<NodeId>,
    /// Which of the parent's steps leads here, or which initial state this is.
    pub choice: u32,
    pub depth: u32,
    /// A larger zone was reached in as few steps.
    pub covered: bool,
}

/// A stretch of the store's zones. One that outgrows its room moves to the end.
#[derive(Clone, Copy, Default)]
struct List {
    start: u32,
    used: u32,
    room: u32,
}

#[derive(Default)]
pub(super) struct Store {
    subsume: bool,
    pub nodes: Vec<Node>,
    /// For each phase and discrete state, where its zones lie in `zones`.
    known: [Vec<List>; 4],
    /// Matrices, each after the id of its node.
    zones: Vec<i64>,
    /// The zones of the nodes from `expanded` on, each after its number of clocks, beginning at `head`.
    waiting: Vec<i64>,
    head: usize,
    expanded: usize,
}

impl Store {
    pub fn new(subsume: bool) -> Self {
        Self { subsume, ..Self::default() }
    }

    /// Roughly the memory in use.
    pub fn bytes(&self) -> usize {
        let lists: usize = self.known.iter().map(Vec::len).sum();
        (self.zones.len() + self.waiting.len()) * 8 + self.nodes.len() * 48 + lists * size_of::<List>()
    }

    /// Adds a symbolic state unless a known one stands for it, and says whether it did.
    pub fn add(&mut self, node: Node, zone: &Zone) -> bool {
        let lists = &mut self.known[usize::from(node.phase.armed) + 2 * usize::from(node.phase.held)];
        if lists.len() <= node.state as usize {
            lists.resize(node.state as usize + 1, List::default());
        }
        let list = &mut lists[node.state as usize];
        let new = zone.bounds();
        let (start, width) = (list.start as usize, new.len() + 1);
        let mut entries = &mut self.zones[start..][..list.used as usize];
        let within = |small: &[i64], large: &[i64]| small.iter().zip(large).all(|(small, large)| small <= large);
        let stands_for = |old: &[i64]| if self.subsume { within(new, old) } else { new == old };
        if entries.rchunks_exact(width).any(|entry| stands_for(&entry[1..])) {
            return false;
        }
        let mut at = 0;
        while self.subsume && at < entries.len() {
            if within(&entries[at + 1..at + width], new) {
                // One that is nearer the start is still expanded, or counterexamples would not be shortest.
                let old = &mut self.nodes[entries[at] as usize];
                old.covered = old.depth == node.depth;
                let last = entries.len() - width;
                entries.copy_within(last.., at);
                entries = &mut entries[..last];
            } else {
                at += width;
            }
        }
        let used = entries.len();
        if used == list.room as usize {
            (list.start, list.room) = (self.zones.len() as u32, (2 * used).max(width) as u32);
            self.zones.extend_from_within(start..start + used);
            self.zones.resize((list.start + list.room) as usize, 0);
        }
        list.used = (used + width) as u32;
        let entry = &mut self.zones[list.start as usize + used..][..width];
        entry[0] = self.nodes.len() as i64;
        entry[1..].copy_from_slice(new);
        self.waiting.push(zone.clocks() as i64);
        self.waiting.extend_from_slice(new);
        self.nodes.push(node);
        true
    }

    /// The next node to expand, if it is no later than `last`, with its zone put in `zone`.
    pub fn take(&mut self, last: NodeId, zone: &mut Zone) -> Option<(NodeId, Node)> {
        let node = *self.nodes.get(self.expanded).filter(|_| self.expanded <= last as usize)?;
        zone.load(self.waiting[self.head] as usize, &self.waiting[self.head + 1..]);
        self.head += 1 + zone.bounds().len();
        if self.head > self.waiting.len() / 2 + 4096 {
            self.waiting.drain(..std::mem::take(&mut self.head));
        }
        self.expanded += 1;
        Some((self.expanded as NodeId - 1, node))
    }

    /// The choices that lead to a node, beginning with that of the initial state.
    pub fn choices(&self, node: Node) -> Vec<u32> {
        let path = std::iter::successors(Some(node), |node| node.parent.map(|parent| self.nodes[parent as usize]));
        let mut choices: Vec<u32> = path.map(|node| node.choice).collect();
        choices.reverse();
        choices
    }
}
