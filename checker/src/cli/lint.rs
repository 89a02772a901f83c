//! `poecheck lint`

use clap::Args;
use poecheck_spec::LintLevel;

use super::common::SpecArguments;
use super::format::ReportFormat;
use crate::analysis::error::Error;
use crate::analysis::lint::lint;
use crate::analysis::outcome::Outcome;
use crate::report::text;

const EXAMPLES: &str = "\
Examples:
  poecheck lint my-spec
  poecheck lint my-spec --deny-warnings --format sarif
  poecheck explain overlap";

/// Find likely mistakes in a spec without running it
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    spec: SpecArguments,
    /// Fail on warnings as well as on errors
    #[arg(long)]
    deny_warnings: bool,
    /// List the notes too
    #[arg(long)]
    notes: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let listed = if arguments.notes { LintLevel::Note } else { LintLevel::Warning };
    let denied = if arguments.deny_warnings { LintLevel::Warning } else { LintLevel::Error };
    let report = lint(&arguments.spec.load()?.spec, listed, denied);
    arguments.format.print(&report, text::lint::render)?;
    Ok(report.outcome())
}
