//! `poecheck man`

use std::path::PathBuf;

use clap::{Args, CommandFactory};

use super::{Cli, output};
use crate::analysis::error::Error;
use crate::analysis::outcome::Outcome;

/// Print the man page
#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// Write that page and one for each command into this directory instead
    #[arg(long, value_name = "DIR")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let command = Cli::command().disable_help_subcommand(true);
    let mut page = Vec::new();
    let written = match &arguments.output {
        Some(directory) => {
            std::fs::create_dir_all(directory).and_then(|()| clap_mangen::generate_to(command, directory))
        }
        None => clap_mangen::Man::new(command).render(&mut page),
    };
    written.map_err(|source| Error::Io { what: "write the man pages".to_owned(), source })?;
    output::print(&String::from_utf8_lossy(&page))?;
    Ok(Outcome::Pass)
}
