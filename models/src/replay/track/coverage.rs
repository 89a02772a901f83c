//! The arcs that a log has certainly taken: those on every unseen path that explains it.
//!
//! Timing is left out and the work is bounded, so the result is a lower bound.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::ArcRef;
use crate::replay::closure::mark::NodeId;
use crate::replay::closure::paths::Label;
use crate::replay::limit::Trouble;
use crate::replay::observer::state_set::ConfigId;
use crate::replay::observer::view::Observer;

/// How many events after a step of a new kind are still traced, for later ones to settle which way it went.
const AFTERMATH: u8 = 16;
/// How many vertices may be visited for one log.
const BUDGET: usize = 1_500_000;

/// Bits over the graph's arcs.
type Arcs = SmallVec<[u64; 4]>;

/// For each node that explains a port's log so far, the arcs taken on every way there.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trail {
    taken: FxHashMap<NodeId, Arcs>,
    left: u8,
}

#[derive(Default)]
pub(crate) struct Coverage {
    pub arcs: BTreeSet<ArcRef>,
    known: FxHashSet<(usize, ConfigId, ConfigId)>,
    spent: usize,
}

/// Keeps in `mine` only what `theirs` has too, and says whether that changed it.
fn meet(mine: &mut Option<Arcs>, theirs: &Arcs) -> bool {
    let Some(mine) = mine else { return mine.replace(theirs.clone()).is_none() };
    let mut changed = false;
    for (index, word) in mine.iter_mut().enumerate() {
        let both = *word & theirs.get(index).unwrap_or(&0);
        changed |= std::mem::replace(word, both) != both;
    }
    changed
}

impl Coverage {
    /// Traces one step of the observer with this index.
    pub fn step(
        &mut self,
        (index, observer): (usize, &mut Observer),
        trail: &mut Trail,
        (from, label, to): (ConfigId, Label, ConfigId),
    ) -> Result<(), Trouble> {
        if self.spent > BUDGET {
            return Ok(());
        }
        trail.left = if self.known.insert((index, from, to)) { AFTERMATH } else { trail.left.saturating_sub(1) };
        if trail.left == 0 {
            trail.taken.clear();
            return Ok(());
        }
        let paths = observer.closure(from, label)?;
        self.spent += paths.vertices.len();
        let mut taken: Vec<Option<Arcs>> = vec![None; paths.vertices.len()];
        for &seed in paths.seeds.iter().flatten() {
            taken[seed as usize] = Some(trail.taken.get(&paths.vertices[seed as usize].0).cloned().unwrap_or_default());
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for link in &paths.links {
                let Some(mut arcs) = taken[link.from as usize].clone() else { continue };
                for arc in link.arcs.iter().map(|&arc| usize::from(arc)) {
                    arcs.resize(arcs.len().max(arc / 64 + 1), 0);
                    arcs[arc / 64] |= 1 << (arc % 64);
                }
                changed |= meet(&mut taken[link.to as usize], &arcs);
            }
        }
        let ends = paths.vertices.iter().zip(&taken).filter(|((_, role), _)| role.is_after());
        let ends: Vec<(NodeId, &Arcs)> = ends.filter_map(|((node, _), arcs)| Some((*node, arcs.as_ref()?))).collect();
        let mut by_node: FxHashMap<NodeId, Option<Arcs>> = FxHashMap::default();
        ends.iter().for_each(|(node, arcs)| _ = meet(by_node.entry(*node).or_default(), arcs));
        let mut certain = None;
        trail.taken.clear();
        for &node in observer.groups(to).iter().flat_map(|group| &group.nodes) {
            // A rule may have split the node on an input; then it came from an end that it refines.
            let arcs = by_node.get(&node).cloned().flatten().unwrap_or_else(|| {
                let (graph, mut arcs) = (&observer.graph, None);
                let refined =
                    ends.iter().filter(|(end, _)| graph.automaton.refines(graph.slots(node), graph.slots(*end)));
                refined.for_each(|(_, theirs)| _ = meet(&mut arcs, theirs));
                arcs.unwrap_or_default()
            });
            meet(&mut certain, &arcs);
            trail.taken.insert(node, arcs);
        }
        let certain = certain.unwrap_or_default();
        let has = |bit: usize| certain.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1);
        self.arcs.extend(observer.graph.arcs.iter().enumerate().filter(|(bit, _)| has(*bit)).map(|(_, arc)| *arc));
        Ok(())
    }
}
