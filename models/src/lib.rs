//! Compiles a spec to timed automata, searches them and follows logs through them.
//!
//! This crate is internal to `poecheck`, which pins its exact version.

mod automaton;
mod cause;
mod constraints;
mod error;
mod export;
mod formula;
mod power;
mod replay;
mod search;
mod simulate;
mod zone;

pub use automaton::Digests;
pub use automaton::{ArcRef, Automaton, Cause, ClockSet, Code, Options, Run, Slots, Step, Stuck};
pub use cause::{Diagnosis, Inequality, Move, Reach, Readings, Suspects, Usage, diagnose, turning_point};
pub use constraints::{Sum, Summand};
pub use error::ModelError;
pub use export::{Dialect, export};
pub use formula::evaluate_formula;
pub use power::{Channel, Extreme, OperatingPoint, Powers, Proof, Study, evaluate_term, supplied};
pub use replay::{
    Breach, Catalog, Declaration, Fact, Fed, LogMonitor, MOST_HIDDEN_STATES, MOST_ZONES, Origin, Peak, Profile,
    Recorder, Remark, Situation, Source, StateKey, Summary, Timing, Tolerance, Values, What, Window,
};
pub use search::{
    ConcreteRun, Cut, Finding, Findings, Moment, Progress, Reductions, Scenario, SearchOptions, Stop, Violation,
    Witness, search,
};
pub use simulate::{Dice, Habits, Races, Simulator, Walk};
pub use zone::Zone;
