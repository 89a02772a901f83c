//! Endless loops in zero time.
//!
//! A forced arc, or the expiry of a timer whose `max` is 0, can be taken from every zone of its state and lets no time
//! pass. So a cycle of such steps among the reached discrete states is a real run, and no zones are needed to find it.

use std::collections::VecDeque;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::states::StateId;

/// For each discrete state, whether it lies on such a loop that keeps to the states `within`.
pub(super) fn looping_states(graph: &Graph, within: impl Fn(StateId) -> bool) -> Vec<bool> {
    let instant = |state| graph.edges(state).iter().filter(|edge| edge.instant).map(move |edge| (state, edge.target));
    let steps = (0..graph.len() as StateId).filter(|&state| within(state)).flat_map(instant);
    // A step to a state that is not left at once is on no loop.
    let steps = steps.filter(|&(_, to)| instant(to).next().is_some());
    let steps = DiGraph::<(), ()>::from_edges(steps);
    let mut looping = vec![false; graph.len()];
    for component in kosaraju_scc(&steps) {
        if component.len() > 1 || steps.contains_edge(component[0], component[0]) {
            component.iter().for_each(|state| looping[state.index()] = true);
        }
    }
    looping
}

/// The choices along a shortest such loop through `start`, which is one of the `looping` states, and keeps to them.
pub(super) fn shortest_loop(graph: &Graph, looping: &[bool], start: StateId) -> Vec<u32> {
    let mut reached_by = FxHashMap::default();
    let mut waiting = VecDeque::from([start]);
    while let Some(state) = waiting.pop_front().filter(|_| !reached_by.contains_key(&start)) {
        let edges = (0..).zip(graph.edges(state));
        for (choice, edge) in edges.filter(|(_, edge)| edge.instant && looping[edge.target as usize]) {
            reached_by.entry(edge.target).or_insert_with(|| {
                waiting.push_back(edge.target);
                (state, choice)
            });
        }
    }
    let back = std::iter::successors(Some(reached_by[&start]), |(from, _)| (*from != start).then(|| reached_by[from]));
    let mut choices: Vec<u32> = back.map(|(_, choice)| choice).collect();
    choices.reverse();
    choices
}
