//! Any device's text log, read through a mapping from line patterns to events.
//!
//! A [`Mapping`](schema::Mapping) is loaded from YAML, and holds [`Rule`](rule::Rule)s. [`TextLog`] chooses the mapping
//! for each stretch of a file. A [`Log`](log::Log) finds the rule that a line, a table's row or a JSON object matches,
//! and [`Events`](events::Events) makes events of what the rule has captured. A [`Timeline`](timeline::Timeline) gives
//! them their times.

mod bits;
mod builtin;
mod closest;
mod columns;
mod events;
mod json_path;
mod keys;
mod log;
mod pattern;
mod prompt;
mod rule;
mod schema;
mod senders;
mod syslog;
mod table;
mod template;
mod text_log;
mod timeline;
mod timing;
mod values;

pub use builtin::BUILT_IN_MAPPINGS;
pub(crate) use text_log::TextLog;
