//! `poecheck replay`

use clap::Args;

use super::common::{SetArguments, ShardArguments, ThreadArguments};
use super::format::ReportFormat;
use super::output;
use super::pictured::{self, Picture, Pictured};
use super::reading::FileArguments;
use crate::analysis::error::Error;
use crate::analysis::outcome::Outcome;
use crate::analysis::replay::{ReplayReport, Replayer, Request, SpecChoice, Violation, replay_each};
use crate::analysis::subject::Subject;
use crate::report::text;
use crate::report::text::check::Detail;
use crate::report::text::replay::Violations;

const EXAMPLES: &str = "\
Examples:
  poecheck replay bench.trace
  poecheck replay bench.trace --format html > bench.html
  poecheck replay switch.log capture.pcapng logs/
  poecheck replay scope.csv --voltage CH1 --current CH2 --amps-per-volt 0.1
  poecheck replay console.txt --mapping firmware.yaml --pse type=4 --uncertainty 1ms
  poecheck replay --merge console.trace scope.csv --offset scope.csv=12.5s
  tail -f /var/log/switch.log | poecheck replay -";

/// Judge logs, captures and waveforms against a spec
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A built-in edition or proposal, or the path of a spec [default: the log's @spec, or 802.3cv]
    #[arg(long)]
    spec: Option<String>,
    #[command(flatten)]
    settings: SetArguments,
    /// What is known of the PSE, as in type=4 or autoclass=yes
    #[arg(long, value_name = "KEY=VALUE", value_delimiter = ',')]
    pse: Vec<String>,
    /// What is known of the PD, as in class=6
    #[arg(long, value_name = "KEY=VALUE", value_delimiter = ',')]
    pd: Vec<String>,
    /// Take the files as one log, merged by time; --offset implies it
    #[arg(long)]
    merge: bool,
    /// List the lines that match no pattern
    #[arg(long)]
    unmatched: bool,
    /// List every finding, port and timing, the rules with no evidence, and the states covered
    #[arg(long, short)]
    verbose: bool,
    /// How to print the result
    #[arg(long, default_value = "text", value_parser = Pictured::parser(&[Picture::Html, Picture::Svg]))]
    format: Pictured,
    #[command(flatten)]
    threads: ThreadArguments,
    #[command(flatten)]
    shard: ShardArguments,
    #[command(flatten)]
    files: FileArguments,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let mut request = Request::new(match &arguments.spec {
        Some(spec) => SpecChoice::Given(Subject::load(spec, &arguments.settings.set)?),
        None => SpecChoice::Named(arguments.settings.set),
    });
    for (subject, list) in [("pse", &arguments.pse), ("pd", &arguments.pd)] {
        let pairs = list.iter().flat_map(|text| text.split_whitespace());
        request.declared.extend(pairs.map(|pair| (subject.to_owned(), pair.to_owned())));
    }
    (request.reading, request.list_unmatched) = (arguments.files.reading(), arguments.unmatched);
    request.timeline = matches!(arguments.format, Pictured::Picture(_));
    let print = |report: &ReplayReport, text: &dyn Fn(&ReplayReport) -> String| match arguments.format {
        Pictured::Report(format) => format.print(report, text),
        Pictured::Picture(picture) => pictured::print_replay(picture, report),
    };
    let mut inputs = arguments.files.inputs()?;
    let merged = arguments.merge || arguments.files.has_offsets();
    if let Some(shard) = arguments.shard.shard {
        if merged {
            return Err(Error::Usage("merged files are one log, which --shard cannot split".to_owned()));
        }
        inputs =
            inputs.into_iter().enumerate().filter(|(index, _)| shard.has(*index)).map(|(_, input)| input).collect();
        if inputs.is_empty() {
            output::note("note: this shard has no file");
            return print(&replay_each(&request, &[]), &|_| String::new()).map(|()| Outcome::Pass);
        }
    }
    let live = inputs.len() == 1 && inputs[0].is_live() && arguments.format == Pictured::Report(ReportFormat::Text);
    let mut report = if merged || inputs.len() == 1 {
        // A result that cannot be written fails again below.
        let mut print = |found: &Violation| drop(output::print_styled(&(text::replay::violation(found) + "\n")));
        Replayer::new(&request).replay(&inputs, if live { Some(&mut print) } else { None })?
    } else {
        arguments.threads.start()?;
        replay_each(&request, &inputs)
    };
    let violations = if live { Violations::Printed } else { Violations::Print };
    let detail = if arguments.verbose { Detail::All } else { Detail::Unexpected };
    if !report.files.is_empty() {
        print(&report, &|report| text::replay::render(report, violations, detail))?;
    }
    report.errors.dedup();
    if report.errors.is_empty() {
        Ok(report.verdict.outcome())
    } else {
        Err(Error::Usage(report.errors.join("\nerror: ")))
    }
}
