//! What the search of one scenario finds.

use std::collections::BTreeSet;

use poecheck_spec::{DiagramId, PropertyId};

use super::{Reductions, Scenario};
use crate::{ArcRef, Run};

/// Why a search ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    States,
    Time,
    /// The scenario's states outgrew [`Cut::MEMORY_MIB`]. Other scenarios are still searched.
    Memory,
    /// It found the violation that it was to stop at.
    Stopped,
}

impl Cut {
    /// What one scenario may take, unless the number of states is limited instead.
    pub const MEMORY_MIB: usize = 320;
}

/// A shortest run to a violation, as the choice made at each step. [`Scenario::concrete_run`] gives it in full.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// The index of the initial state, then of each step among those of its state.
    pub(super) choices: Vec<u32>,
    /// The steps of an endless loop that begins where `choices` ends.
    pub(super) cycle: Vec<u32>,
    /// Those in force, on which the indices depend.
    pub(super) reductions: Reductions,
}

impl Witness {
    /// The number of steps to the violation, or to the start of the loop.
    pub fn steps(&self) -> usize {
        self.choices.len() - 1
    }

    /// Whether it ends in an endless loop in zero time.
    pub fn loops(&self) -> bool {
        !self.cycle.is_empty()
    }
}

/// How a property fails in a scenario.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Violation {
    Run(Witness),
    /// No run gets to what should be reachable.
    Unreachable,
}

/// What is known of one property in one scenario.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub property: PropertyId,
    /// Whether its `when` held, or for `reachable` its goal. With neither, whether any state was judged.
    pub triggered: bool,
    pub violation: Option<Violation>,
    /// The greatest `shortfall` over the violating states.
    pub shortfall: Option<i64>,
}

/// What the search of one scenario found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Findings {
    /// Symbolic states: pairs of a discrete state and a zone.
    pub states: u64,
    /// `None` if the search was complete.
    pub cut: Option<Cut>,
    /// In the order of [`Scenario::properties`].
    pub properties: Vec<Finding>,
    /// The values shown, in the order of [`Scenario::matrices`].
    pub matrices: Vec<BTreeSet<i64>>,
    /// The active diagrams, if coverage was asked for.
    pub diagrams: Vec<DiagramId>,
    /// The arcs taken, if coverage was asked for.
    pub arcs: Vec<ArcRef>,
    /// The runs of timers whose expiry something may read, if coverage was asked for.
    pub runs: Vec<Run>,
    /// An arc of the nearest endless loop in zero time, if coverage was asked for.
    pub stops_time: Option<ArcRef>,
}

impl Findings {
    pub(super) fn empty(scenario: &Scenario, cut: Option<Cut>) -> Self {
        let blank = |&property| Finding { property, triggered: false, violation: None, shortfall: None };
        Self {
            states: 0,
            cut,
            properties: scenario.properties.iter().map(blank).collect(),
            matrices: vec![BTreeSet::new(); scenario.matrices.len()],
            diagrams: Vec::new(),
            arcs: Vec::new(),
            runs: Vec::new(),
            stops_time: None,
        }
    }
}
