//! Changes of single bounds.

use poecheck_spec::{Bound, End, Setting};

use super::inequality::Inequality;
use crate::constraints::Summand;

/// A change of one bound that the property needs.
#[derive(Clone, Debug)]
pub struct Move {
    pub bound: Bound,
    /// Up (`End::Max`) or down.
    pub towards: End,
    /// Its present value, or `None` if that end of the range is open.
    pub was: Option<i64>,
    /// The first value that passes. One microsecond nearer, a search finds a violation.
    pub value: i64,
    /// The other ends of its range, if it passes them, which then take the same value.
    pub dragged: Vec<Bound>,
    pub inequality: Inequality,
    /// How far every further value passes too: to an end of the range, or with `Some(None)` without limit.
    pub onward: Option<Option<i64>>,
}

impl Move {
    pub fn settings(&self) -> Vec<Setting> {
        [self.bound].iter().chain(&self.dragged).map(|&bound| Setting { bound, value: self.value }).collect()
    }

    /// The last value that fails.
    pub fn failing(&self) -> i64 {
        self.value + if self.towards == End::Max { -1 } else { 1 }
    }

    /// Only a rule that the spec breaks as it stands, and that the bound mends by itself, explains a move.
    pub(super) fn is_explained(&self) -> bool {
        !self.inequality.holds(&[])
            && self.inequality.summands().any(|own| own.bound == self.bound)
            && self.inequality.summands().all(|own| !self.dragged.contains(&own.bound))
    }

    /// Whether it stays within its range, and changes a figure that is written.
    pub(super) fn is_modest(&self) -> bool {
        self.dragged.is_empty() && self.was.is_some()
    }

    /// Whether it also changes the figure by no more than a factor of two.
    pub(super) fn is_near(&self) -> bool {
        self.is_modest() && self.was.is_some_and(|was| self.value / 2 <= was && was / 2 <= self.value)
    }

    /// Lower is likelier to be what the user would change: within a range, a figure that is written, narrowing a range
    /// before loosening a limit, by little, and a min before a max.
    pub(super) fn cost(&self) -> (bool, bool, bool, u64, bool) {
        let narrows = self.bound.end.is_some_and(|end| end != self.towards);
        let distance = self.was.map_or(0, |was| was.abs_diff(self.value));
        (!self.dragged.is_empty(), self.was.is_none(), !narrows, distance, self.towards == End::Min)
    }
}

/// A bound, and the way in which it is moved: up (`End::Max`) or down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Lever {
    pub bound: Bound,
    pub towards: End,
}

/// The moves made so far, each with the index of the scenario that forced it last.
#[derive(Clone, Debug, Default)]
pub(super) struct Moves(pub Vec<(Move, usize)>);

impl Moves {
    pub fn settings(&self) -> Vec<Setting> {
        self.0.iter().flat_map(|(own, _)| own.settings()).collect()
    }

    pub fn of(&self, bound: Bound) -> Option<&Move> {
        self.0.iter().map(|(own, _)| own).find(|own| own.bound == bound)
    }
}

/// Each bound, moved each way.
pub(super) fn levers(summands: &[Summand]) -> Vec<Lever> {
    summands.iter().flat_map(|own| [End::Max, End::Min].map(|towards| Lever { bound: own.bound, towards })).collect()
}
