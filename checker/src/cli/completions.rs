//! `poecheck completions`

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Cli, output};
use crate::analysis::error::Error;
use crate::analysis::outcome::Outcome;

const EXAMPLES: &str = "\
Examples:
  poecheck completions bash > ~/.local/share/bash-completion/completions/poecheck
  poecheck completions fish > ~/.config/fish/completions/poecheck.fish";

/// Print a completion script for a shell
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The shell to complete in
    #[arg(value_enum)]
    shell: Shell,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Cli::command(), "poecheck", &mut script);
    output::print(&String::from_utf8_lossy(&script))?;
    Ok(Outcome::Pass)
}
