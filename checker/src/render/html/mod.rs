//! Results as one self-contained page each: the verdicts first, then the pictures.

mod check;
mod page;

pub(crate) use check::check;
