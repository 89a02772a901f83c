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
use crate::report::{ci, text};

const EXAMPLES: &str = "\
Examples:
  poecheck gate my-spec --base HEAD
  poecheck gate my-spec --base origin/main --format github
  poecheck gate my-spec --base HEAD~1 --accept powers-up --traces bench-logs
  poecheck gate draft-2 --base ./draft-1";

/// Refuse an edit that breaks, removes or weakens something, or that nothing judges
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
    /// Let an objection through, by the name that the gate gives for it; several can have commas between
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    accept: Vec<String>,
    /// Also accept the names on the `Accept:` lines of the commit messages since the base
    #[arg(long)]
    accept_commits: bool,
    /// Pass a spec that the base does not have; one that is only moved is still compared
    #[arg(long)]
    allow_new: bool,
    /// List every change with what judged it, and every consequence of an edit
    #[arg(long, short)]
    verbose: bool,
    /// Also write the result to this file, as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
    #[command(flatten)]
    search: SearchArguments,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let working = Subject::load(&arguments.path, &[])?;
    let options = arguments.search.start()?;
    let request = GateRequest {
        base: arguments.base,
        traces: arguments.traces,
        accepted: arguments.accept,
        accept_commits: arguments.accept_commits,
        allow_new: arguments.allow_new,
    };
    let report = progress::showing(|| progress::so_far(&options.progress), || gate(&working, &request, &options))?;
    arguments.format.print(&report, |report| text::gate::render(report, arguments.verbose))?;
    if let Some(path) = &arguments.junit {
        let written = std::fs::write(path, ci::junit(&(&report).into()));
        written.map_err(|source| Error::Io { what: format!("write `{}`", path.display()), source })?;
    }
    Ok(report.outcome())
}
