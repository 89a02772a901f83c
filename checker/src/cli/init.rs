//! `poecheck init`

use std::path::PathBuf;

use clap::Args;

use super::common::{DEFAULT_SPEC, Format};
use crate::analysis::error::Error;
use crate::analysis::init::{Install, init};
use crate::analysis::outcome::Outcome;
use crate::report::text;

const EXAMPLES: &str = "\
Examples:
  poecheck init my-spec
  poecheck init . --from 802.3at
  poecheck init link-training --from empty";

/// Write an editable spec, with a schema for editors and CI files that gate it
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Where to write. No file in it is overwritten
    #[arg(value_name = "DIR")]
    directory: PathBuf,
    /// The built-in edition or proposal to copy, or `empty` for a small starter that is not PoE
    #[arg(long, value_name = "EDITION", default_value = DEFAULT_SPEC)]
    from: String,
    /// The git URL from which the CI files install poecheck
    #[arg(long, value_name = "URL")]
    install_from: Option<String>,
    /// The commit of poecheck that they install
    #[arg(long, value_name = "COMMIT", requires = "install_from")]
    install_rev: Option<String>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let install = Install { git: arguments.install_from, rev: arguments.install_rev };
    arguments.format.print(&init(&arguments.directory, &arguments.from, &install)?, text::init::render)?;
    Ok(Outcome::Pass)
}
