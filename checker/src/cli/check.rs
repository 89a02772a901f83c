//! `poecheck check`

use clap::Args;
use poecheck_models::Stop;

use super::common::{SearchArguments, ShardArguments, SpecArguments};
use super::pictured::{self, Picture, Pictured};
use super::progress;
use crate::check::{Matrices, Selection, check};
use crate::error::Error;
use crate::outcome::Outcome;
use crate::render::check_text::{self, Detail};

const EXAMPLES: &str = "\
Examples:
  poecheck check
  poecheck check 802.3bt --property dark-start-keeps-power
  poecheck check --property autoclass-window --set T_AUTO_PD2.min=3574ms
  poecheck check --where pse_type=4 --where pd_class=7,8 --matrix
  poecheck check 802.3bt --format html > report.html
  poecheck check my-proposal.yaml --timeout 1min --format json";

/// Check a spec's properties in every run of every scenario
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    spec: SpecArguments,
    /// Check only this property, and show its counterexample even if that is expected
    #[arg(long, value_name = "ID")]
    property: Vec<String>,
    /// Search only this family of scenarios
    #[arg(long, value_name = "FAMILY")]
    scenario: Vec<String>,
    /// Search only the scenarios in which an input has this value, or one of several with commas between
    #[arg(long = "where", value_name = "INPUT=VALUE")]
    inputs: Vec<String>,
    /// Also print this matrix, or all of them
    #[arg(long, value_name = "NAME")]
    matrix: Option<Option<String>>,
    /// Stop at the first unexpected violation, which need not be the shortest
    #[arg(long)]
    fail_fast: bool,
    /// Show the counterexamples of expected violations too
    #[arg(long, short)]
    verbose: bool,
    /// How to print the result
    #[arg(long, default_value = "text", value_parser = Pictured::parser(&[Picture::Html, Picture::Svg, Picture::Vcd]))]
    format: Pictured,
    #[command(flatten)]
    search: SearchArguments,
    #[command(flatten)]
    shard: ShardArguments,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let subject = arguments.spec.load()?;
    let mut options = arguments.search.start()?;
    if arguments.fail_fast {
        options.stop = Stop::AtUnexpected;
    }
    let detail = if arguments.verbose || !arguments.property.is_empty() { Detail::All } else { Detail::Unexpected };
    let selection = Selection {
        properties: arguments.property,
        families: arguments.scenario,
        inputs: arguments.inputs,
        matrices: arguments.matrix.map_or(Matrices::None, |name| name.map_or(Matrices::All, Matrices::Named)),
        shard: arguments.shard.shard,
    };
    let report = progress::showing(|| progress::searched(&options.progress), || check(&subject, &selection, &options))?;
    match arguments.format {
        Pictured::Report(format) => format.print(&report, |report| check_text::render(report, detail))?,
        Pictured::Picture(picture) => pictured::print_check(picture, &subject, &report)?,
    }
    Ok(report.outcome())
}
