//! The bottom floor: each analysis takes a spec and a request, and returns a plain value. None renders or prints.
//!
//! A [`subject::Subject`] is a spec with the user's settings. A result has an [`outcome::Outcome`], and points into files
//! with a [`place::Place`]. An [`error::Error`] is whatever keeps an analysis from giving a result.

pub(crate) mod budget;
pub(crate) mod catalog;
pub(crate) mod check;
pub(crate) mod compare;
pub(crate) mod error;
pub(crate) mod export;
pub(crate) mod gate;
pub(crate) mod generate;
pub(crate) mod init;
pub(crate) mod lint;
pub(crate) mod mutate;
pub(crate) mod outcome;
pub(crate) mod place;
mod real_path;
pub(crate) mod replay;
pub(crate) mod review;
pub(crate) mod slack;
pub(crate) mod startup;
pub(crate) mod subject;
pub(crate) mod words;
