//! `poecheck check`

use std::path::{Path, PathBuf};

use clap::Args;
use poecheck_models::Stop;

use super::common::{SearchArguments, ShardArguments, SpecArguments};
use super::pictured::{self, Picture, Pictured};
use super::{output, progress};
use crate::analysis::check::{CheckReport, InputChoice, Matrices, Selection, check, explain};
use crate::analysis::error::Error;
use crate::analysis::outcome::Outcome;
use crate::analysis::replay::write_run;
use crate::analysis::subject::Subject;
use crate::analysis::words::command_line;
use crate::report::text;
use crate::report::text::check::Detail;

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
    inputs: Vec<InputChoice>,
    /// Also print this matrix, or all of them
    #[arg(long, value_name = "NAME")]
    matrix: Option<Option<String>>,
    /// Stop at the first unexpected violation, which need not be the shortest
    #[arg(long)]
    fail_fast: bool,
    /// List each property and scenario family, and show every counterexample
    #[arg(long, short)]
    verbose: bool,
    /// Save the first counterexample as a trace that `replay` reads; in a directory, save each as ID.trace
    #[arg(long, value_name = "FILE|DIR")]
    save_trace: Option<PathBuf>,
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
    let work = || {
        let mut report = check(&subject, &selection, &options)?;
        explain(&mut report, &subject, &selection, &options).map(|()| report)
    };
    let report = progress::showing(|| progress::searched(&options.progress), work)?;
    match arguments.format {
        Pictured::Report(format) => format.print(&report, |report| text::check::render(report, detail))?,
        Pictured::Picture(picture) => pictured::print_check(picture, &subject, &report)?,
    }
    if let Some(path) = &arguments.save_trace {
        save_traces(path, &subject, &report)?;
    }
    Ok(report.outcome())
}

fn save_traces(path: &Path, subject: &Subject, report: &CheckReport) -> Result<(), Error> {
    let runs = report.properties.iter().filter_map(|property| {
        let counterexample = property.counterexample.as_ref()?;
        Some((property, counterexample, counterexample.run.as_deref()?))
    });
    let mut runs: Vec<_> = runs.collect();
    runs.sort_by_key(|(property, ..)| !property.unexpected);
    runs.truncate(if path.is_dir() { usize::MAX } else { 1 });
    if runs.is_empty() {
        output::note("note: no run violates a property, so no trace is saved");
    }
    for (property, counterexample, run) in runs {
        let file = if path.is_dir() { path.join(format!("{}.trace", property.id)) } else { path.to_owned() };
        let mut replay = ["poecheck", "replay", &file.display().to_string()].map(str::to_owned).to_vec();
        let family = subject.spec.family_named(&counterexample.scenario.family);
        let settings = family.iter().flat_map(|&id| &subject.spec[id].settings).chain(&subject.settings);
        replay.extend(settings.flat_map(|setting| ["--set".to_owned(), subject.show(setting)]));
        let (found, replay) = (&counterexample.reproduce, command_line(&replay));
        let comment =
            format!("A synthetic trace: the counterexample to {}.\nFound by: {found}\nReplay: {replay}", property.id);
        let source =
            std::fs::canonicalize(&subject.source).map_or(subject.source.clone(), |path| path.display().to_string());
        let written = std::fs::write(&file, write_run(run, &source, &comment)?);
        written.map_err(|source| Error::Io { what: format!("write {}", file.display()), source })?;
        output::note(&format!("saved the counterexample to {} as {}", property.id, file.display()));
    }
    Ok(())
}
