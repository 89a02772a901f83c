//! `poecheck mutate`

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;

use clap::{Args, ValueEnum};

use super::common::{Format, SearchArguments, ShardArguments, SpecArguments};
use super::progress;
use crate::analysis::error::Error;
use crate::analysis::mutate::{MutateProgress, MutateRequest, mutate};
use crate::analysis::outcome::Outcome;
use crate::report::text;

const EXAMPLES: &str = "\
Examples:
  poecheck mutate --diagram pd_autoclass
  poecheck mutate my-spec --sample 50 --seed 7
  poecheck mutate my-spec --only observations --traces bench-logs
  poecheck mutate my-spec --shard 2/8 --format json
  poecheck mutate my-spec --min-score 90";

/// Make small faults in the diagrams and observations, and list those that no property or trace notices
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("max_states", |argument| argument.help("Give up on a mutant after this many symbolic states")))]
pub(super) struct Arguments {
    #[command(flatten)]
    spec: SpecArguments,
    /// Mutate this diagram [default: each that is not `confidence: assumed`]
    #[arg(long, value_name = "NAME")]
    diagram: Vec<String>,
    /// Mutate just one of the two [default: the diagrams and, in a small spec, the observations]
    #[arg(long, value_enum, value_name = "PART", conflicts_with = "diagram")]
    only: Option<Part>,
    /// Recorded traces to try the mutants of the observations on [default: traces beside the spec, if there]
    #[arg(long, value_name = "DIR")]
    traces: Option<PathBuf>,
    /// Try only this mutant, as an earlier run named it
    #[arg(long, value_name = "ID")]
    mutant: Vec<String>,
    /// Try only this many mutants of each part, drawn at random
    #[arg(long, value_name = "N")]
    sample: Option<NonZeroUsize>,
    /// Which sample to draw
    #[arg(long, value_name = "S", default_value_t = 0, requires = "sample")]
    seed: u64,
    /// Fail if less than this share of the diagrams' mutants is caught
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    min_score: Option<f64>,
    /// Fail if less than this share of the observations' mutants is caught
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    min_observation_score: Option<f64>,
    /// List the caught mutants too
    #[arg(long, short)]
    verbose: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    search: SearchArguments,
    #[command(flatten)]
    shard: ShardArguments,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Part {
    Diagrams,
    Observations,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    match text.trim_end_matches('%').trim().parse::<f64>() {
        Ok(share) if share > 0.0 && share < 1.0 && !text.ends_with('%') => Err("give a percentage, as in 90 or 0.9%"),
        Ok(share) if (0.0..=100.0).contains(&share) => Ok(share),
        _ => Err("expected a percentage from 0 to 100"),
    }
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let subject = arguments.spec.load()?;
    let options = arguments.search.start()?;
    let request = MutateRequest {
        skip_diagrams: arguments.only == Some(Part::Observations),
        skip_observations: arguments.only == Some(Part::Diagrams) || !arguments.diagram.is_empty(),
        traces: arguments.traces,
        min_observation_score: arguments.min_observation_score,
        diagrams: arguments.diagram,
        mutants: arguments.mutant,
        sample: arguments.sample.map(|size| (size.get(), arguments.seed)),
        shard: arguments.shard.shard,
        min_score: arguments.min_score,
    };
    let counts = MutateProgress::default();
    let status = || format!("{} of {} mutants tried", counts.tried.load(Relaxed), counts.chosen.load(Relaxed));
    let report = progress::showing(status, || mutate(&subject, &request, &options, &counts))?;
    arguments.format.print(&report, |report| text::mutate::render(report, arguments.verbose))?;
    Ok(report.outcome())
}
