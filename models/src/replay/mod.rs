//! Follows a log through the diagrams.
//!
//! For each port and view, a cursor holds the symbolic states that explain the log so far. The discrete part of a step
//! from one logged event to the next does not depend on timestamps, so it is worked out once as a *plan* and cached;
//! each event then costs a few zone operations. When no state is left, the recent past is run again with timers let off
//! their bounds, to find which is to blame.

mod advance;
mod average;
mod blame;
mod catalog;
mod coverage;
mod cursor;
mod fact;
mod finding;
mod follower;
mod graph;
mod measure;
mod order;
mod plan;
mod port;
mod profile;
mod quotient;
mod reaction;
mod rules;
mod start;
mod suspects;
mod tracker;
mod transcript;

pub use catalog::Catalog;
pub use fact::{Declaration, Fact, Origin, StateKey, Values, What};
pub use finding::{Breach, Peak, Remark, Summary, Timing, Window};
pub use follower::{Fed, Follower, Situation};
pub use profile::Profile;
pub use transcript::Scribe;

use crate::ModelError;

/// The most discrete states that can lie between two logged events.
pub const MOST_HIDDEN_STATES: usize = 150_000;
/// The most zones that can be met between two logged events.
pub const MOST_ZONES: usize = 200_000;

/// Why a step has no answer.
#[derive(Debug)]
enum Trouble {
    /// A limit on the state set was passed.
    TooLarge,
    Spec(ModelError),
}

impl From<ModelError> for Trouble {
    fn from(error: ModelError) -> Self {
        Self::Spec(error)
    }
}
