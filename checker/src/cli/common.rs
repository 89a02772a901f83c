//! Arguments that several commands share.

use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};
use poecheck_models::SearchOptions;
use poecheck_spec::{Dimension, Unit};
use serde::Serialize;

use super::output;
use crate::analysis::check::Shard;
use crate::analysis::error::Error;
pub(super) use crate::analysis::subject::DEFAULT_SPEC;
use crate::analysis::subject::Subject;

/// `[SPEC] [--set …]`
#[derive(Debug, Args)]
pub(super) struct SpecArguments {
    /// A built-in edition or proposal, or the path of a spec
    #[arg(default_value = DEFAULT_SPEC)]
    pub spec: String,
    #[command(flatten)]
    pub settings: SetArguments,
}

impl SpecArguments {
    pub fn load(&self) -> Result<Subject, Error> {
        Subject::load(&self.spec, &self.settings.set)
    }
}

/// `--set`, for a command that names its spec in another way.
#[derive(Debug, Args)]
pub(super) struct SetArguments {
    /// Change a figure for this run, as in T_LCE.max=110ms
    #[arg(long, value_name = "NAME.min=VALUE")]
    pub set: Vec<String>,
}

/// The formats that every command has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    #[default]
    Text,
    Json,
}

impl Format {
    /// Prints a result, with `text` as its renderer for people.
    pub fn print<T: Serialize>(self, result: &T, text: impl FnOnce(&T) -> String) -> Result<(), Error> {
        match self {
            Self::Text => output::print_styled(&text(result)),
            Self::Json => output::print_json(result),
        }
    }
}

/// `--threads`
#[derive(Debug, Args)]
pub(super) struct ThreadArguments {
    /// How many threads to work on [default: one a core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
}

impl ThreadArguments {
    const MOST: usize = 256;

    /// Sizes the thread pool. Call it once, before any parallel work.
    pub fn start(&self) -> Result<(), Error> {
        let threads = self.threads.map_or(0, |threads| threads.get().min(Self::MOST));
        let started = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
        started.map_err(|error| Error::Io { what: "start threads".to_owned(), source: std::io::Error::other(error) })
    }
}

/// `--shard`
#[derive(Debug, Args)]
pub(super) struct ShardArguments {
    /// Do only the I-th of N equal parts of the work, counted from 1
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
}

/// `--timeout`, `--max-states` and `--threads`
#[derive(Debug, Args)]
pub(super) struct SearchArguments {
    /// Give up after this long, as in 500ms, 10s or 2min
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub timeout: Option<Duration>,
    /// Give up after this many symbolic states, counted over all scenarios
    #[arg(long, value_name = "N")]
    pub max_states: Option<u64>,
    #[command(flatten)]
    pub threads: ThreadArguments,
}

impl SearchArguments {
    /// Starts the threads and the timeout. Call it once.
    pub fn start(&self) -> Result<SearchOptions, Error> {
        self.threads.start()?;
        let deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Ok(SearchOptions { deadline, max_states: self.max_states, ..SearchOptions::default() })
    }
}

/// A time with a unit. A bare number is in seconds.
pub(super) fn duration(text: &str) -> Result<Duration, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = Unit::in_a_log(match unit {
        "" => "s",
        "m" => "min",
        other => other,
    });
    let time = unit.filter(|unit| unit.dimension == Dimension::Time);
    let scale = time.map(|unit| unit.size as f64 * 10f64.powi(unit.shift) / 1e6);
    let seconds = number.trim().parse::<f64>().ok().zip(scale).map(|(number, scale)| number * scale);
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a time such as 500ms, 10s or 2min".to_owned())
}
