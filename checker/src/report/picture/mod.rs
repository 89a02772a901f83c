//! State diagrams and timing diagrams: what they show, where it goes, and how it is written.

mod budget;
mod states;
mod svg;
mod timing;
mod vcd;

pub(crate) use budget::budget_svg;
pub(crate) use states::{Drawing, Mark, changes, dot, mermaid, outline, sheet_svgs, state_svg};
pub(crate) use timing::{Focus, Timing, log_timings, run_timing, timing_svg};
pub(crate) use vcd::vcd;
