//! `poecheck export`

use clap::{Args, ValueEnum};
use poecheck_models::Dialect;

use super::common::{Format, SearchArguments, SpecArguments};
use super::{output, progress};
use crate::analysis::check::{InputChoice, Selection};
use crate::analysis::error::Error;
use crate::analysis::export::{export, list};
use crate::analysis::outcome::Outcome;
use crate::report::text;

const EXAMPLES: &str = "\
Examples:
  poecheck export --list --property autoclass-window
  poecheck export my-spec.yaml --to tchecker --scenario power-up --where pd_class=4 > model.tck
  poecheck export my-spec.yaml --to uppaal --scenario power-up --where pd_class=4 --property powers-up > model.xml

The UPPAAL export has not been run in UPPAAL.";

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Target {
    Tchecker,
    Uppaal,
}

/// Write one scenario and its properties as timed automata for another model checker
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    spec: SpecArguments,
    /// The model checker to write for
    #[arg(long, value_enum, required_unless_present = "list")]
    to: Option<Target>,
    /// Instead, search the scenarios and list each with its number of states and its verdicts
    #[arg(long, conflicts_with = "to")]
    list: bool,
    /// The scenario's family
    #[arg(long, value_name = "FAMILY")]
    scenario: Vec<String>,
    /// The value of an input [default: the first scenario that fits]
    #[arg(long = "where", value_name = "INPUT=VALUE")]
    inputs: Vec<InputChoice>,
    /// Observe only this property [default: all that apply]
    #[arg(long, value_name = "ID")]
    property: Vec<String>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    search: SearchArguments,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let subject = arguments.spec.load()?;
    let (properties, families, inputs) = (arguments.property, arguments.scenario, arguments.inputs);
    let selection = Selection { properties, families, inputs, ..Selection::default() };
    let dialect = match arguments.to {
        Some(Target::Tchecker) => Dialect::TChecker,
        Some(Target::Uppaal) => Dialect::Uppaal,
        None => {
            let options = arguments.search.start()?;
            let status = || progress::searched(&options.progress);
            let listing = progress::showing(status, || list(&subject, &selection, &options))?;
            arguments.format.print(&listing, text::export::render)?;
            return Ok(if listing.complete { Outcome::Pass } else { Outcome::Inconclusive });
        }
    };
    let exported = export(&subject, &selection, dialect)?;
    if exported.matching > 1 {
        let (matching, first) = (exported.matching, &exported.scenario);
        output::note(&format!("note: {matching} scenarios fit, and this is the first ({first}); see `export --list`"));
    }
    match arguments.format {
        Format::Text => output::print(&exported.model)?,
        Format::Json => output::print_json(&exported)?,
    }
    Ok(Outcome::Pass)
}
