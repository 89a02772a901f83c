//! The states in which a port can be when its log begins.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::graph::{Graph, Mode, Order, Shape};
use super::mark::NodeId;
use super::paths::{Effect, Group};
use super::plan::{Move, NOW};
use crate::replay::limit::Trouble;
use crate::{Code, Zone};

/// Further back than any log reaches, in microseconds.
const LONG_AGO: i64 = 1 << 58;
/// After this many changes a node's zone is widened to all that its timers allow.
const MOST_CHANGES: u8 = 16;

/// Classes, each with one zone.
pub(crate) type Start = Vec<(Group, Zone)>;

/// Time zero of the model, which can lie any time before the log.
pub(crate) fn from_idle(graph: &mut Graph, mode: Mode) -> Result<Start, Trouble> {
    let nodes = graph.initial(mode)?;
    Ok(groups(graph, nodes.into_iter().map(|node| (node, fresh(graph, graph.node(node).shape)))))
}

/// Every state that the model can reach `through` states that meet a condition. The zones of a shape are joined into
/// one, which can only add behaviour.
pub(crate) fn from_anywhere(graph: &mut Graph, mode: Mode, through: &Code) -> Result<Start, Trouble> {
    let (mut found, mut too_early) = (Found::default(), FxHashSet::default());
    let mut moves: FxHashMap<(Shape, Shape, Effect), Move> = FxHashMap::default();
    for node in graph.initial(mode)? {
        found.add(graph, node, fresh(graph, graph.node(node).shape));
    }
    while let Some(index) = found.waiting.pop_first() {
        if found.zones.len() > graph.most_states(mode.order) {
            return Err(Trouble::TooLarge);
        }
        let (node, zone) = found.zones.get_index(index).map(|(node, (zone, _))| (*node, zone.clone())).expect("listed");
        let shape = graph.node(node).shape;
        for edge in graph.edges(node, mode)?.iter() {
            if graph.automaton.evaluate(through, graph.slots(edge.to)) == Ok(0) {
                continue;
            }
            let (to, effect) = (graph.node(edge.to).shape, Effect { expired: edge.expired, started: edge.started });
            let step = moves.entry((shape, to, effect)).or_insert_with(|| Move::new(graph, (shape, to), effect, 0));
            let mut guarded = zone.clone();
            if step.expired.is_none_or(|(clock, run)| guarded.at_least(clock, run.min)) {
                found.add(graph, edge.to, guarded.remap(&step.sources));
            } else {
                too_early.insert(edge.to);
            }
        }
    }
    if mode == (Mode { order: Order::One, domain: 0 }) {
        let reached = found.zones.keys().map(|&node| (node, true));
        graph.in_time = too_early.into_iter().map(|node| (node, false)).chain(reached).collect();
    }
    // The first step of all can be logged too, so the urgent nodes stay.
    Ok(groups(graph, found.zones.into_iter().map(|(node, (zone, _))| (node, zone))))
}

#[derive(Default)]
struct Found {
    /// Each node's zone, and how often it has grown.
    zones: IndexMap<NodeId, (Zone, u8), FxBuildHasher>,
    /// Indices into `zones` of those that have grown since they were followed.
    waiting: BTreeSet<usize>,
}

impl Found {
    fn add(&mut self, graph: &Graph, node: NodeId, entering: Zone) {
        // Time has already passed in the old zone, so it holds whatever follows from a part of it.
        if self.zones.get(&node).is_some_and(|(old, _)| old.includes(&entering)) {
            return;
        }
        let zone = settle(graph, node, entering);
        let entry = self.zones.entry(node);
        self.waiting.insert(entry.index());
        let (old, changes) = entry.or_insert_with(|| (zone.clone(), 0));
        *changes = changes.saturating_add(1);
        old.join(&if *changes < MOST_CHANGES { zone } else { everything(graph, graph.node(node).shape) });
        *old = settle(graph, node, old.clone());
    }
}

/// Timers just started, at any time.
fn fresh(graph: &Graph, shape: Shape) -> Zone {
    let mut zone = Zone::zero(1);
    zone.delay(&[Zone::UNBOUNDED]);
    let mut sources = vec![0; 1 + graph.runs(shape).len()];
    sources[0] = NOW as u8;
    zone.remap(&sources)
}

/// Each timer anywhere in its range.
fn everything(graph: &Graph, shape: Shape) -> Zone {
    let mut zone = fresh(graph, shape);
    let none = vec![-1; 1 + graph.runs(shape).len()];
    zone.extrapolate(&none, &none);
    bounded(graph, shape, zone)
}

fn bounded(graph: &Graph, shape: Shape, mut zone: Zone) -> Zone {
    for (index, run) in graph.runs(shape).iter().enumerate() {
        zone.at_most(NOW + 1 + index, run.max);
    }
    zone
}

/// Lets time pass where it can, and extrapolates.
fn settle(graph: &Graph, node: NodeId, mut zone: Zone) -> Zone {
    let (node, runs) = (graph.node(node), graph.runs(graph.node(node).shape));
    let with_now =
        |now: i64, of: fn(&crate::Run) -> i64| [now].into_iter().chain(runs.iter().map(of)).collect::<Vec<_>>();
    if !node.urgent {
        zone.delay(&with_now(Zone::UNBOUNDED, |run| run.max));
    }
    let upper = with_now(-1, |run| if run.max == Zone::UNBOUNDED { -1 } else { run.max });
    zone.extrapolate(&with_now(-1, |run| run.min), &upper);
    bounded(graph, node.shape, zone)
}

fn groups(graph: &Graph, nodes: impl Iterator<Item = (NodeId, Zone)>) -> Start {
    let mut groups: IndexMap<Shape, (Zone, Vec<NodeId>), FxBuildHasher> = IndexMap::default();
    for (node, zone) in nodes {
        let (all, nodes) = groups.entry(graph.node(node).shape).or_insert_with(|| (zone.clone(), Vec::new()));
        all.join(&zone);
        nodes.push(node);
    }
    let group = |(shape, (mut zone, nodes)): (Shape, (Zone, Vec<NodeId>))| {
        zone.shift(NOW, -LONG_AGO);
        (Group { shape, nodes }, zone)
    };
    groups.into_iter().map(group).collect()
}
