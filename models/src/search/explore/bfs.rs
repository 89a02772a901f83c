//! One pass as a stateright model.
//!
//! Stateright's states are the ids of the nodes in our own store, which compares states exactly. Stateright knows them
//! by 64-bit fingerprints, so it could take a new id for one that it has seen. That loses nothing: ids rise in
//! breadth-first order, and expanding one first expands any that were passed over.

use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard};

use stateright::{Checker, Model, Property};

use super::explorer::{Explorer, Halt};
use crate::Zone;
use crate::search::store::NodeId;

struct Pass {
    explorer: Box<Explorer>,
    outcome: Result<(), Halt>,
    zones: [Zone; 2],
}

impl Pass {
    /// Expands the nodes up to `last`, and gives the new ones.
    fn expand(&mut self, last: NodeId) -> Range<NodeId> {
        let known = self.len();
        if self.outcome.is_ok() {
            self.outcome = self.explorer.expand(last, &mut self.zones);
        }
        known..self.len()
    }

    fn len(&self) -> NodeId {
        self.explorer.store.nodes.len() as NodeId
    }
}

struct ZoneGraph(Arc<Mutex<Pass>>);

impl ZoneGraph {
    fn pass(&self) -> MutexGuard<'_, Pass> {
        self.0.lock().expect("one thread searches")
    }
}

impl Model for ZoneGraph {
    type State = NodeId;
    type Action = NodeId;

    fn init_states(&self) -> Vec<NodeId> {
        // Stateright takes the last first.
        (0..self.pass().len()).rev().collect()
    }

    fn actions(&self, node: &NodeId, successors: &mut Vec<NodeId>) {
        successors.extend(self.pass().expand(*node));
    }

    fn next_state(&self, _: &NodeId, successor: NodeId) -> Option<NodeId> {
        Some(successor)
    }

    /// The spec's properties are judged as states are stored. Stateright stops once it has nothing left to look for.
    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::always("keep searching", |_, _| true)]
    }
}

/// Runs the pass that the explorer is set up for.
pub(super) fn run(mut explorer: Box<Explorer>) -> (Box<Explorer>, Result<(), Halt>) {
    if let Err(halt) = explorer.begin() {
        return (explorer, Err(halt));
    }
    let shared = Arc::new(Mutex::new(Pass { explorer, outcome: Ok(()), zones: [Zone::zero(0), Zone::zero(0)] }));
    drop(ZoneGraph(Arc::clone(&shared)).checker().threads(1).spawn_bfs().join());
    let mut pass = Arc::into_inner(shared).and_then(|pass| pass.into_inner().ok()).expect("the checker has ended");
    pass.expand(NodeId::MAX);
    (pass.explorer, pass.outcome)
}
