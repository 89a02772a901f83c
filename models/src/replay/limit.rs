//! Why a step can have no answer.

use crate::ModelError;

/// The most discrete states that can lie between two logged events.
pub const MOST_HIDDEN_STATES: usize = 150_000;
/// The most zones that can be met between two logged events.
pub const MOST_ZONES: usize = 200_000;

/// The most states for which a view that does not say how its reactions run is searched with interruptions.
pub(crate) const MOST_STATES_ON_TRIAL: usize = 10_000;

/// Why a step has no answer.
#[derive(Debug)]
pub(crate) enum Trouble {
    /// A limit on the state set was passed.
    TooLarge,
    Spec(ModelError),
}

impl From<ModelError> for Trouble {
    fn from(error: ModelError) -> Self {
        Self::Spec(error)
    }
}
