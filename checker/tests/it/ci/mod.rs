//! Editing a spec and gating the edit, as the command line does it.

mod catalog;
mod formats;
mod gate;
mod history;
mod init;
mod mutate;
mod port;
mod random_edits;

use crate::support::Scratch;
