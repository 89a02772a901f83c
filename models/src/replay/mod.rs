//! Decides whether some run of the diagrams explains a log.
//!
//! This is runtime monitoring by state estimation. After each event, a monitor holds the set of symbolic states that
//! explain the log so far. If the set runs empty, the log violates the spec. Each folder uses only those above it.
//!
//! | Where | Type | What it is |
//! |---|---|---|
//! | here | [`Fact`], [`Remark`] | An event that goes in, and a finding that comes out. |
//! | | [`Source`] | What a file states about itself: what it cannot miss, what it loses, how it stamps and measures. |
//! | | `CompiledRule` | A condition on an event's fields, the registers and the state. |
//! | `closure` | `Graph` | The discrete states of a view. An edge carries the *marks* that a log would show of it. |
//! | | `Closure` | All that can happen unseen on the way to the next event, timing aside. |
//! | | `Plan` | A closure shrunk to `Block`s of states that have the same timed past. It is cached. |
//! | | `Propagator` | Carries zones through a plan, with the timestamp of one event. |
//! | `observer` | `StateSet` | Zones, each for a `Group` of discrete states. |
//! | | `Observer` | One view, compiled: it takes a state set and an event to the next state set. |
//! | | [`Catalog`], [`Profile`] | The observers of a spec, and what a log holds, which chooses among them. |
//! | `track` | `Position`, `History` | A state set with its time, and the events that led to it. |
//! | | `Outcome` | What the complete search comes to, which runs before anything is held against a log. |
//! | `blame` | `Blame` | Follows the history again with one limit lifted, to find which was broken. |
//! | `monitor` | [`LogMonitor`] | Judges a log, with a `PortMonitor` for each port and a `ViewMonitor` for each view of it. |
//!
//! A [`Recorder`] goes the other way: it writes the log of a run.

mod blame;
mod closure;
mod fact;
mod finding;
mod limit;
mod monitor;
mod observer;
mod recorder;
mod rule;
mod source;
mod track;

pub use fact::{Declaration, Fact, Origin, StateKey, Values, What};
pub use finding::{Breach, Peak, Remark, Situation, Summary, Timing, Window};
pub use limit::{MOST_HIDDEN_STATES, MOST_ZONES};
pub use monitor::log::{Fed, LogMonitor};
pub use observer::catalog::Catalog;
pub use observer::profile::Profile;
pub use recorder::Recorder;
pub use source::{Source, Tolerance};
