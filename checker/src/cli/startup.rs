//! `poecheck startup`

use clap::Args;
use poecheck_spec::Dimension;

use super::budget::{amount, power};
use super::common::Format;
use crate::analysis::error::Error;
use crate::analysis::outcome::Outcome;
use crate::analysis::startup::{StartupRequest, startup};
use crate::report::text;

const EXAMPLES: &str = "\
Examples:
  poecheck startup --ports 24 --supply 600W --reserve 90W --settled 20W --autoclass-time 3s";

/// Work out how long it takes, at worst, to power all the ports on one supply
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// How many ports have a PD
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=1_000_000))]
    ports: u32,
    /// The power that they share
    #[arg(long, value_name = "POWER", value_parser = power)]
    supply: i64,
    /// What a port is allocated until its Autoclass is over
    #[arg(long, value_name = "POWER", value_parser = power)]
    reserve: i64,
    /// What it keeps afterwards
    #[arg(long, value_name = "POWER", value_parser = power)]
    settled: i64,
    /// The longest time from a port's power-up to the end of its Autoclass
    #[arg(long, value_name = "TIME", value_parser = |text: &str| amount(Dimension::Time, text))]
    autoclass_time: i64,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let Arguments { ports, supply, reserve, settled, autoclass_time, format } = arguments;
    let report = startup(&StartupRequest { ports, supply, reserve, settled, autoclass_time });
    format.print(&report, text::startup::render)?;
    Ok(report.outcome())
}
