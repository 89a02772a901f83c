//! State diagrams and timing diagrams: what they show, where it goes, and how it is written.

mod budget;
mod states;
mod svg;
mod timing;
mod vcd;

pub(crate) use budget::budget_svg;
pub(crate) use states::{Drawing, Mark, changes, dot, mermaid, outline, state_svg};
pub(crate) use timing::{Focus, Timing, log_timings, run_timing, timing_svg};
pub(crate) use vcd::vcd;

/// Whether a name stands as a whole word in an expression's text.
fn names(text: &str, name: &str) -> bool {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
}
