//! The command line. Each command is a module with its `Arguments` and a `run`.

mod budget;
mod check;
mod common;
mod completions;
mod convert;
mod diagram;
mod explain;
mod export;
mod format;
mod gate;
mod generate;
mod init;
mod lint;
mod list;
mod man;
mod mutate;
mod output;
mod pictured;
mod progress;
mod reading;
mod replay;
mod review;
mod slack;
mod startup;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::analysis::outcome::Outcome;

/// Model checking and log conformance for Power over Ethernet.
#[derive(Debug, Parser)]
#[command(name = "poecheck", version, after_help = EXIT_STATUS)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXIT_STATUS: &str = "\
Exit status:
  0  every verdict is as the spec expects; the log conforms
  1  an unexpected verdict, a regression, or a log that violates
  2  bad usage or unreadable input
  3  inconclusive: a search was cut short, or the log holds nothing to judge";

#[derive(Debug, Subcommand)]
enum Command {
    Check(check::Arguments),
    Replay(replay::Arguments),
    Convert(convert::Arguments),
    Review(review::Arguments),
    Slack(slack::Arguments),
    Budget(budget::Arguments),
    Startup(startup::Arguments),
    Diagram(diagram::Arguments),
    Export(export::Arguments),
    Init(init::Arguments),
    Lint(lint::Arguments),
    List(list::Arguments),
    Explain(explain::Arguments),
    Completions(completions::Arguments),
    #[command(hide = true)]
    Man(man::Arguments),
    Mutate(mutate::Arguments),
    Gate(gate::Arguments),
    Generate(generate::Arguments),
}

/// A usage error quotes the arguments, which may be names of files, so it is worded from a printable copy of them.
fn parse() -> Cli {
    Cli::try_parse().unwrap_or_else(|error| {
        let printable = std::env::args_os().map(|word| poecheck_spec::printable(&word.to_string_lossy()));
        Cli::try_parse_from(printable).err().unwrap_or(error).exit()
    })
}

pub(crate) fn run() -> ExitCode {
    let result = match parse().command {
        Command::Check(arguments) => check::run(arguments),
        Command::Review(arguments) => review::run(arguments),
        Command::Replay(arguments) => replay::run(arguments),
        Command::Convert(arguments) => convert::run(arguments),
        Command::Slack(arguments) => slack::run(arguments),
        Command::Budget(arguments) => budget::run(arguments),
        Command::Startup(arguments) => startup::run(arguments),
        Command::Diagram(arguments) => diagram::run(arguments),
        Command::Export(arguments) => export::run(arguments),
        Command::Init(arguments) => init::run(arguments),
        Command::Lint(arguments) => lint::run(arguments),
        Command::List(arguments) => list::run(arguments),
        Command::Explain(arguments) => explain::run(arguments),
        Command::Completions(arguments) => completions::run(arguments),
        Command::Man(arguments) => man::run(arguments),
        Command::Mutate(arguments) => mutate::run(arguments),
        Command::Gate(arguments) => gate::run(arguments),
        Command::Generate(arguments) => generate::run(arguments),
    };
    result.map_or_else(
        |error| {
            output::report_error(&error);
            ExitCode::from(2)
        },
        ExitCode::from,
    )
}

impl From<Outcome> for ExitCode {
    fn from(outcome: Outcome) -> Self {
        Self::from(match outcome {
            Outcome::Pass => 0,
            Outcome::Fail => 1,
            Outcome::Inconclusive => 3,
        })
    }
}
