//! Two specs side by side. `review` and `gate` both rest on this, so that they agree on what has changed.
//!
//! With no search: [`diff`] lists each [`Change`] in what is written, once [`renamed`] has paired the names that
//! differ. [`Uses`] says what reads a changed item. [`weakenings`] finds the properties that ask less, and
//! [`lost_rules`] the rules on logs that do.
//!
//! With searches: a [`Roster`] names the scenarios of a spec so that they match those of another. A [`Memo`] searches
//! each distinct scenario once and gives [`Verdicts`], and a [`Comparison`] of two of those gives a [`PropertyChange`]
//! for each property. [`margins`] does the same for the power budget, and [`traces`] for recorded logs. [`Witnesses`]
//! looks for a synthetic log on which two specs differ.

mod diff;
mod items;
mod margins;
mod meaning;
mod properties;
mod renames;
mod roster;
mod rules;
mod traces;
mod uses;
mod verdicts;
mod weakening;
mod witness;

pub(crate) use diff::{Change, Edit, Kind, diff, every_change};
pub(crate) use margins::{FigureMove, MarginMove, MarginMoves, margin_moves, margins};
pub(crate) use meaning::{Reader, claim_parts};
pub(crate) use properties::{Comparison, PropertyChange, Status};
pub(crate) use renames::{Rename, renamed};
pub(crate) use roster::Roster;
pub(crate) use rules::{LostRule, lost_rules};
pub(crate) use traces::{TraceFlip, TraceFlips, flip, request, traces, traces_directory};
pub(crate) use uses::{Use, Uses};
pub(crate) use verdicts::{Memo, Verdicts};
pub(crate) use weakening::{Weakening, WeakeningKind, weakenings};
pub(crate) use witness::{Witness, Witnesses, difference};
