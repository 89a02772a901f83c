//! `poecheck slack`

use clap::Args;

use super::common::{Format, SearchArguments, ShardArguments, SpecArguments};
use super::progress;
use crate::analysis::check::{InputChoice, Selection};
use crate::analysis::error::Error;
use crate::analysis::outcome::Outcome;
use crate::analysis::slack::{SlackRequest, slack};
use crate::report::text;
use crate::report::text::slack::Layout;

const EXAMPLES: &str = "\
Examples:
  poecheck slack --property autoclass-window
  poecheck slack --scenario autoclass --where pd_class=4
  poecheck slack 802.3bt --property mps-keeps-power --parameter T_MPDO.min --format json";

/// Find how far each timer bound can move before a property breaks
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    spec: SpecArguments,
    /// The property to keep [default: each in turn, giving the timing rules that they come to]
    #[arg(long, value_name = "ID")]
    property: Vec<String>,
    /// Move only this parameter, or this one bound of it
    #[arg(long, value_name = "NAME")]
    parameter: Vec<String>,
    /// Search only this family of scenarios
    #[arg(long, value_name = "FAMILY")]
    scenario: Vec<String>,
    /// Search only the scenarios in which an input has this value, or one of several with commas between
    #[arg(long = "where", value_name = "INPUT=VALUE")]
    inputs: Vec<InputChoice>,
    /// List each property's bounds, with the scenario that sets each limit
    #[arg(long, short)]
    verbose: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    search: SearchArguments,
    #[command(flatten)]
    shard: ShardArguments,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let subject = arguments.spec.load()?;
    let options = arguments.search.start()?;
    let layout = match (arguments.verbose, arguments.property.is_empty()) {
        (true, _) => Layout::All,
        (_, true) => Layout::Rules,
        (_, false) => Layout::Bounds,
    };
    let (properties, families, inputs) = (arguments.property, arguments.scenario, arguments.inputs);
    let selection = Selection { properties, families, inputs, ..Selection::default() };
    let request = SlackRequest { selection, parameters: arguments.parameter, shard: arguments.shard.shard };
    let report = progress::showing(|| progress::so_far(&options.progress), || slack(&subject, &request, &options))?;
    arguments.format.print(&report, |report| text::slack::render(report, layout))?;
    Ok(report.outcome())
}
