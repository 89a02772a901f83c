//! Two specs side by side. `review` and `gate` both rest on this, so that they agree on what has changed.
//!
//! With no search: [`diff`] lists each [`Change`] in what is written, and [`weakenings`] finds the properties that ask
//! less. A [`Roster`] names the scenarios of a spec so that they match those of another. A [`Memo`] searches each
//! distinct scenario once and gives [`Verdicts`], and a [`Comparison`] of two of those gives a [`PropertyChange`] for
//! each property. [`margins`] does the same for the power budget, and [`traces`] for recorded logs.

mod diff;
mod items;
mod margins;
mod meaning;
mod properties;
mod roster;
mod traces;
mod verdicts;
mod weakening;

pub(crate) use diff::{Change, Edit, Kind, diff};
pub(crate) use margins::{FigureMove, MarginMove, MarginMoves, margins};
pub(crate) use properties::{Comparison, PropertyChange, Status};
pub(crate) use roster::Roster;
pub(crate) use traces::{TraceFlip, TraceFlips, flip, requests, traces};
pub(crate) use verdicts::{Memo, Verdicts};
pub(crate) use weakening::{Weakening, WeakeningKind, weakenings};
