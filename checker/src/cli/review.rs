//! `poecheck review`

use clap::{Args, ValueEnum};

use super::common::{SearchArguments, SetArguments};
use super::{output, pictured, progress};
use crate::analysis::check::{InputChoice, Selection};
use crate::analysis::error::Error;
use crate::analysis::outcome::Outcome;
use crate::analysis::review::{Memo, Proposal, ReviewRequest, review};
use crate::analysis::subject::Subject;
use crate::report::ci;
use crate::report::text::check::Detail;
use crate::report::{review_markdown, text};

const EXAMPLES: &str = "\
Examples:
  poecheck review autoclass-cancel --traces logs/
  poecheck review my-proposal.yaml --format markdown > comment.md
  poecheck review 802.3bt --set T_AUTO_PD2.min=3.6s
  poecheck review margin-curve-fit --against margin-draft-1.2";

/// Show what a proposal changes, fixes and breaks, also in mixed fleets
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A built-in proposal, or the path of an overlay
    proposal: String,
    /// Compare with this spec, not with the one that it extends; mixed fleets are then left out
    #[arg(long, value_name = "SPEC")]
    against: Option<String>,
    #[command(flatten)]
    settings: SetArguments,
    /// Compare only this property, with all its timelines and its slack
    #[arg(long, value_name = "ID")]
    property: Vec<String>,
    /// Compare only in this family of scenarios
    #[arg(long, value_name = "FAMILY")]
    scenario: Vec<String>,
    /// Compare only in the scenarios in which an input has this value, or one of several with commas between
    #[arg(long = "where", value_name = "INPUT=VALUE")]
    inputs: Vec<InputChoice>,
    /// List the logs in this directory, or this log, if the proposal flips their verdict
    #[arg(long, value_name = "DIR")]
    traces: Vec<std::path::PathBuf>,
    /// Leave out the links on which only one end adopts the proposal
    #[arg(long)]
    no_mixed_fleets: bool,
    /// Leave out how slack moves
    #[arg(long)]
    no_slack: bool,
    /// Show every timeline, not only those of regressions, and list the unchanged properties
    #[arg(long, short)]
    verbose: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    search: SearchArguments,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Markdown,
    /// JUnit XML
    Junit,
    /// SARIF 2.1.0
    Sarif,
    /// GitHub Actions annotations
    Github,
    Html,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let (source, settings) = (&arguments.proposal, &arguments.settings.set);
    let mut proposal = match &arguments.against {
        Some(base) => Proposal::between(Subject::load(base, &[])?, Subject::load(source, settings)?),
        None => Proposal::load(source, settings)?,
    };
    if arguments.no_mixed_fleets {
        proposal.fleets.clear();
    }
    let options = arguments.search.start()?;
    let detail = if arguments.verbose || !arguments.property.is_empty() { Detail::All } else { Detail::Unexpected };
    let (properties, families, inputs) = (arguments.property, arguments.scenario, arguments.inputs);
    let selection = Selection { properties, families, inputs, ..Selection::default() };
    let request = ReviewRequest { selection, skip_slack: arguments.no_slack, traces: arguments.traces };
    let work = || review(&proposal, &request, &options, &mut Memo::default());
    let report = progress::showing(|| progress::so_far(&options.progress), work)?;
    match arguments.format {
        Format::Text => output::print_styled(&text::review::render(&report, detail)),
        Format::Json => output::print_json(&report),
        Format::Markdown => output::print(&review_markdown::render(&report, detail)),
        Format::Junit => output::print(&ci::junit(&(&report).into())),
        Format::Sarif => output::print(&ci::sarif(&(&report).into())),
        Format::Github => output::print(&ci::github(&(&report).into())),
        Format::Html => pictured::print_review(&proposal, &report),
    }?;
    Ok(report.outcome())
}
