//! `poecheck gate`

use std::path::PathBuf;

use clap::Args;

use super::common::SearchArguments;
use super::format::ReportFormat;
use super::progress;
use crate::analysis::error::Error;
use crate::analysis::gate::{GateRequest, gate};
use crate::analysis::outcome::Outcome;
use crate::analysis::subject::Subject;
use crate::report::text;

const EXAMPLES: &str = "\
Examples:
  poecheck gate my-spec --base HEAD
  poecheck gate my-spec --base origin/main --format github
  poecheck gate my-spec --base HEAD~1 --accept powers-up --traces bench-logs
  poecheck gate draft-2 --base ./draft-1";

/// Refuse an edit that breaks, removes or weakens something
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The working spec: a directory with a spec.yaml, or a file
    path: String,
    /// What to compare it with: a git commit, or a directory that holds the earlier version
    #[arg(long, value_name = "GIT_REF")]
    base: String,
    /// Recorded traces whose verdicts must not change [default: PATH/traces, if there]
    #[arg(long, value_name = "DIR")]
    traces: Option<PathBuf>,
    /// Let a removal or a weakening through, by the name that the gate gives for it; several can have commas between
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    accept: Vec<String>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
    #[command(flatten)]
    search: SearchArguments,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let working = Subject::load(&arguments.path, &[])?;
    let options = arguments.search.start()?;
    let request = GateRequest { base: arguments.base, traces: arguments.traces, accepted: arguments.accept };
    let report = progress::showing(|| progress::so_far(&options.progress), || gate(&working, &request, &options))?;
    arguments.format.print(&report, text::gate::render)?;
    Ok(report.outcome())
}
