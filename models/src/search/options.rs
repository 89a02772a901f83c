//! How to search, and when to stop.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::time::Instant;

/// The ways in which the search saves work. None changes a verdict; each can be switched off to test that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reductions {
    /// Variables and timers that nothing will read are blanked.
    pub free_unread: bool,
    /// Zones are widened by Extra+LU. Without it a search may not end.
    pub extrapolate: bool,
    /// A zone inside a known one is dropped.
    pub subsume: bool,
    /// Of the orders in which private timers expire at one instant, one stands for the rest.
    pub order_expiries: bool,
}

impl Default for Reductions {
    fn default() -> Self {
        Self { free_unread: true, extrapolate: true, subsume: true, order_expiries: true }
    }
}

/// When a search may end before it is complete.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stop {
    #[default]
    Never,
    /// At the first violation that the spec does not expect.
    AtUnexpected,
    /// At the first violation.
    AtViolation,
}

/// Counts that another thread can read while a search runs.
#[derive(Debug, Default)]
pub struct Progress {
    pub scenarios: AtomicU64,
    pub scenarios_begun: AtomicU64,
    pub states: AtomicU64,
}

/// How to search.
#[derive(Clone, Debug, Default)]
pub struct SearchOptions {
    pub reductions: Reductions,
    pub stop: Stop,
    /// The most symbolic states over all scenarios, spent in their order.
    pub max_states: Option<u64>,
    pub deadline: Option<Instant>,
    /// Whether to list the diagrams, arcs and timers used.
    pub coverage: bool,
    pub progress: Arc<Progress>,
}
