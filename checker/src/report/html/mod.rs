//! Results as one self-contained page each: the verdicts first, then the pictures.

mod check;
mod page;
mod replay;
mod review;

pub(crate) use check::check;
pub(crate) use replay::replay;
pub(crate) use review::review;
