//! `poecheck budget`

use clap::{Args, ValueEnum};
use poecheck_models::{Channel, OperatingPoint};
use poecheck_spec::Dimension;

use super::common::{SpecArguments, ThreadArguments};
use super::output;
use crate::analysis::budget::{BudgetRequest, PointRequest, budget, point};
use crate::analysis::error::Error;
use crate::analysis::outcome::Outcome;
use crate::analysis::subject::Subject;
use crate::report::picture::budget_svg;
use crate::report::text;

const EXAMPLES: &str = "\
Examples:
  poecheck budget
  poecheck budget margin-curve-fit --change heating-worst-cable --format svg > margins.svg
  poecheck budget --type 4 --class 8 --set P_AC_MARGIN.8=5W
  poecheck budget --pd-power 51W --pairs 4 --from 57V,10.3ohm --to 50V,12.5ohm
  poecheck budget --pd-power 25.5W --pairs 4 --to-pairs 2 --from 50V,12.5ohm";

/// Prove or refute that the Autoclass margin covers the need, or work out one point
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    spec: SpecArguments,
    /// Prove only this change of the channel
    #[arg(long, value_name = "NAME", conflicts_with = "pd_power")]
    change: Vec<String>,
    /// Only this PSE Type
    #[arg(long = "type", value_name = "N")]
    pse_type: Option<i64>,
    /// Only this assigned Class
    #[arg(long, value_name = "N")]
    class: Option<i64>,
    /// Only this number of pairs, powered at the measurement
    #[arg(long, value_name = "2|4", value_parser = pairs)]
    pairs: Option<i64>,
    /// Work out one point, for a PD that draws this power
    #[arg(long, value_name = "POWER", value_parser = power, requires_all = ["pairs", "from"])]
    pd_power: Option<i64>,
    /// The PSE's voltage and a pairset's loop resistance at the measurement
    #[arg(long, value_name = "VOLTS,OHMS", value_parser = channel, requires = "pd_power")]
    from: Option<[f64; 2]>,
    /// The same afterwards [default: unchanged]
    #[arg(long, value_name = "VOLTS,OHMS", value_parser = channel, requires = "pd_power")]
    to: Option<[f64; 2]>,
    /// The pairs powered afterwards [default: unchanged]
    #[arg(long, value_name = "2|4", value_parser = pairs, requires = "pd_power")]
    to_pairs: Option<i64>,
    /// Give up on an extreme after splitting this many boxes
    #[arg(long, value_name = "N", default_value_t = BudgetRequest::default().most_boxes, value_parser = clap::value_parser!(u64).range(..=10_000_000))]
    max_boxes: u64,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    threads: ThreadArguments,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Csv,
    Svg,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let subject = arguments.spec.load()?;
    if let (Some(power), Some(pairs), Some(from)) = (arguments.pd_power, arguments.pairs, arguments.from) {
        let channel = |[volts, ohms]: [f64; 2], pairs| Channel { volts, ohms, pairs };
        let to = channel(arguments.to.unwrap_or(from), arguments.to_pairs.unwrap_or(pairs));
        let point = OperatingPoint { pd_w: power as f64 / 1e3, from: channel(from, pairs), to };
        return run_point(
            &subject,
            &PointRequest { point, pse_type: arguments.pse_type, class: arguments.class },
            arguments.format,
        );
    }
    arguments.threads.start()?;
    let is_narrowed = arguments.pse_type.or(arguments.pairs).or(arguments.class).is_some();
    let request = BudgetRequest {
        changes: arguments.change,
        pse_types: Vec::from_iter(arguments.pse_type),
        pairs: Vec::from_iter(arguments.pairs),
        classes: Vec::from_iter(arguments.class),
        most_boxes: arguments.max_boxes,
    };
    let report = budget(&subject, &request)?;
    let shows_figures = matches!(arguments.format, Format::Text | Format::Json) && !report.figures.is_empty();
    if report.changes.is_empty() && (is_narrowed || !shows_figures) {
        let which = if is_narrowed {
            "of that Type, Class and number of pairs"
        } else {
            "to prove; Autoclass begins with 802.3bt"
        };
        return Err(Error::Usage(format!("`{}` has no budget case {which}", report.spec)));
    }
    match arguments.format {
        Format::Text => output::print_styled(&text::budget::render(&report)),
        Format::Json => output::print_json(&report),
        Format::Csv => output::print(&text::budget::csv(&report)),
        Format::Svg => output::print(&budget_svg(&report)),
    }?;
    Ok(report.outcome())
}

fn run_point(subject: &Subject, request: &PointRequest, format: Format) -> Result<Outcome, Error> {
    let report = point(subject, request)?;
    match format {
        Format::Text => output::print_styled(&text::budget::point(&report)),
        Format::Json => output::print_json(&report),
        Format::Csv | Format::Svg => Err(Error::Usage("one point is given as text or JSON".to_owned())),
    }?;
    Ok(report.outcome())
}

/// A quantity that is not negative, in base units.
pub(super) fn amount(dimension: Dimension, text: &str) -> Result<i64, String> {
    let value = dimension.parse(text).map_err(|error| error.to_string())?;
    if value < 0 { Err(format!("a {} cannot be negative", dimension.name())) } else { Ok(value) }
}

pub(super) fn power(text: &str) -> Result<i64, String> {
    amount(Dimension::Power, text)
}

fn pairs(text: &str) -> Result<i64, &'static str> {
    text.parse().ok().filter(|pairs| [2, 4].contains(pairs)).ok_or("expected 2 or 4")
}

fn channel(text: &str) -> Result<[f64; 2], String> {
    let (volts, ohms) = text.split_once(',').ok_or("expected a voltage and a resistance, as in 50V,12.5ohm")?;
    Ok([amount(Dimension::Voltage, volts)?, amount(Dimension::Resistance, ohms)?].map(|milli| milli as f64 / 1e3))
}
