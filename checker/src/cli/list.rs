//! `poecheck list`

use clap::{Args, ValueEnum};

use super::common::{DEFAULT_SPEC, Format};
use crate::analysis::catalog::{Kind, list};
use crate::analysis::error::Error;
use crate::analysis::outcome::Outcome;
use crate::report::{text, wrap};

const EXAMPLES: &str = "\
Examples:
  poecheck list
  poecheck list parameters --spec 802.3at
  poecheck list events rules --format json";

/// List the built-in specs, or a spec's parameters, properties, diagrams and more
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// What to list [default: specs, diagrams and properties]
    #[arg(value_enum, value_name = "KIND")]
    kinds: Vec<Kind>,
    /// A built-in edition or proposal, or the path of a spec
    #[arg(long, default_value = DEFAULT_SPEC)]
    spec: String,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let (mut kinds, mut hint) = (arguments.kinds, String::new());
    if kinds.is_empty() {
        kinds = vec![Kind::Spec, Kind::Diagram, Kind::Property];
        let others = Kind::value_variants().iter().filter(|kind| !kinds.contains(kind));
        let others: Vec<String> = others.map(|kind| kind.plural()).collect();
        let text =
            format!("`poecheck list KIND` also lists {}. `poecheck explain NAME` tells more.", others.join(", "));
        hint = format!("\n{}", wrap("", &text));
    }
    let listing = list(&poecheck_spec::load(&arguments.spec)?, &kinds);
    arguments.format.print(&listing, |listing| text::catalog::listing(listing) + &hint)?;
    Ok(Outcome::Pass)
}
