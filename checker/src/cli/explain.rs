//! `poecheck explain`

use clap::Args;

use super::common::{DEFAULT_SPEC, Format};
use crate::analysis::catalog::explain;
use crate::analysis::error::Error;
use crate::analysis::outcome::Outcome;
use crate::report::text;

const EXAMPLES: &str = "\
Examples:
  poecheck explain T_LCE
  poecheck explain autoclass-window
  poecheck explain pse_c33.POWER_UP --spec 802.3at
  poecheck explain never-true";

/// Say what a name means, where it comes from and what uses it
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A parameter, property, state, diagram, event, rule or lint code, or anything else that `list` shows
    name: String,
    /// A built-in edition or proposal, or the path of a spec
    #[arg(long, default_value = DEFAULT_SPEC)]
    spec: String,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let explanation = explain(&poecheck_spec::load(&arguments.spec)?, arguments.name.trim())?;
    arguments.format.print(&explanation, text::catalog::explanation)?;
    Ok(Outcome::Pass)
}
