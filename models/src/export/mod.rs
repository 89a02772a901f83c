//! One scenario as plain timed automata, in the input languages of other model checkers.
//!
//! Diagrams and timers become processes, and slots become bounded integers. Neither language can say "as soon as this
//! holds", so a `scheduler` process joins every step and lands, by its invariants, in an urgent location exactly when
//! some `when` arc can fire.

mod logic;
mod network;
mod observer;
mod tables;
mod tchecker;
mod translate;
mod uppaal;
mod ways;

use crate::{ModelError, Scenario};

/// A model checker's input language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    TChecker,
    Uppaal,
}

/// The scenario with an observer for each of its properties.
pub fn export(scenario: &Scenario, dialect: Dialect) -> Result<String, ModelError> {
    let network = translate::translate(scenario)?;
    Ok(match dialect {
        Dialect::TChecker => tchecker::write(&network),
        Dialect::Uppaal => uppaal::write(&network),
    })
}
