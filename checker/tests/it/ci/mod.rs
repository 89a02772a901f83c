//! Editing a spec and gating the edit, as the command line does it.

mod catalog;
mod formats;
mod gate;
mod init;
mod mutate;

use crate::support::Scratch;
