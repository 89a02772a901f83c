//! Model checking and log conformance for Power over Ethernet (IEEE 802.3 Clauses 33 and 145).
//!
//! Most of poecheck is its command line. This library lets a Rust test feed events and assert on the verdict:
//!
//! ```
//! use std::time::Duration;
//!
//! use poecheck::{Conformance, Trace};
//!
//! let ms = Duration::from_millis;
//! let mut trace = Trace::new();
//! trace.directive("@pse type=4").directive("@start idle").directive("@uncertainty 100us");
//! trace.event(ms(500), "1", "detect_done result=valid");
//! trace.event(ms(510), "1", "class_event signature=2");
//! trace.event(ms(630), "1", "mark_event");
//!
//! let report = trace.replay("802.3cv")?;
//! assert_eq!(report.verdict(), Conformance::Violates);
//! assert_eq!(report.violations()[0].rules, ["T_LCE"]);
//! # Ok::<(), poecheck::Error>(())
//! ```
//!
//! What is documented here stays compatible in later releases. The crates `poecheck-spec`, `poecheck-models` and
//! `poecheck-traces` are internal.

mod analysis;
mod api;
mod cli;
mod report;

pub use analysis::replay::Conformance;
pub use api::{Error, Report, Trace, Violation, replay_file};

/// Runs the command line of this process.
#[doc(hidden)]
pub fn run() -> std::process::ExitCode {
    cli::run()
}
