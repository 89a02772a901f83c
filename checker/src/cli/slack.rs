//! `poecheck slack`

use clap::Args;

use super::common::{Format, SearchArguments, ShardArguments, SpecArguments};
use super::progress;
use crate::analysis::error::Error;
use crate::analysis::outcome::Outcome;
use crate::analysis::slack::{SlackRequest, slack};
use crate::report::text;

const EXAMPLES: &str = "\
Examples:
  poecheck slack --property autoclass-window
  poecheck slack 802.3bt --property mps-keeps-power --parameter T_MPDO.min --format json";

/// Find how far each timer bound can move before a property breaks
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    spec: SpecArguments,
    /// The property to keep [default: each in turn]
    #[arg(long, value_name = "ID")]
    property: Vec<String>,
    /// Move only this parameter, or this one bound of it
    #[arg(long, value_name = "NAME")]
    parameter: Vec<String>,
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
    let (properties, parameters, shard) = (arguments.property, arguments.parameter, arguments.shard.shard);
    let request = SlackRequest { properties, parameters, shard };
    let report = progress::showing(|| progress::so_far(&options.progress), || slack(&subject, &request, &options))?;
    arguments.format.print(&report, text::slack::render)?;
    Ok(report.outcome())
}
