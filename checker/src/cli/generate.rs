//! `poecheck generate`

use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;

use clap::Args;

use super::common::{Format, SearchArguments, SpecArguments};
use super::progress;
use crate::analysis::error::Error;
use crate::analysis::generate::{earlier_traces, generate, save};
use crate::analysis::outcome::Outcome;
use crate::analysis::words::counted;
use crate::report::text;

const EXAMPLES: &str = "\
Examples:
  poecheck generate --output traces
  poecheck generate 802.3at --output traces --seed 7
  poecheck generate --output traces --diagram pd_autoclass --format json";

/// Write synthetic test traces: conforming ones that cover every arc and timer bound, and near misses
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    spec: SpecArguments,
    /// The directory for the traces and their manifest
    #[arg(long, short, value_name = "DIR")]
    output: PathBuf,
    /// Cover the arcs and timers of this diagram [default: all]
    #[arg(long, value_name = "NAME")]
    diagram: Vec<String>,
    /// The same seed gives the same traces
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    search: SearchArguments,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let subject = arguments.spec.load()?;
    // A directory that cannot be used is refused before the work.
    earlier_traces(&arguments.output)?;
    let options = arguments.search.start()?;
    let status = || format!("making traces, {} searched", counted(options.progress.states.load(Relaxed), "state"));
    let report = progress::showing(status, || generate(&subject, &arguments.diagram, arguments.seed, &options))?;
    save(&report, &arguments.output)?;
    arguments.format.print(&report, |report| text::generate::render(report, &arguments.output))?;
    Ok(report.outcome())
}
