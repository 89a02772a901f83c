//! State diagrams in the style of IEEE 802.3.

mod arrange;
mod changes;
mod drawing;
mod graph_text;
mod layout;
mod line;
mod notes;
mod render;
#[cfg(test)]
mod tests;

pub(crate) use changes::changes;
pub(crate) use drawing::*;
pub(crate) use graph_text::{dot, mermaid, outline};
pub(crate) use line::{Line, Mark};
pub(crate) use render::{sheet_svgs, state_svg};
