//! A check as text.

use poecheck_models::Cut;

use crate::analysis::check::{
    CheckReport, Coverage, FamilyReport, MatrixReport, Problem, PropertyReport, StoppedBy, Tally, Verdict, Warning,
};
use crate::analysis::words::{count, counted};
use crate::report::{BAD, CAUTION, GOOD, STRONG, cause, put, table, text, wrap};

/// How much is said of what is as expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    /// It is counted.
    Unexpected,
    /// It is listed, with its counterexamples.
    All,
}

/// The unexpected verdicts that a short report explains. One fault tends to break many properties.
const MOST_EXPLAINED: usize = 3;
/// The warnings that a short report lists.
const MOST_WARNINGS: usize = 4;

pub(crate) fn render(report: &CheckReport, detail: Detail) -> String {
    let title = if report.title.is_empty() { String::new() } else { format!(": {}", report.title) };
    let mut out = format!("{STRONG}{}{STRONG:#}{title}\n", report.spec);
    if !report.settings.is_empty() {
        out += &wrap("with ", &report.settings.join(", "));
    }
    out += &summary(report);
    let (unexpected, expected): (Vec<_>, Vec<_>) = report.properties.iter().partition(|property| property.unexpected);
    let violated: Vec<&PropertyReport> = expected.into_iter().filter(|own| own.verdict == Verdict::Violated).collect();
    match detail {
        Detail::All => {
            out.extend(unexpected.iter().chain(&violated).map(|property| finding(property, Detail::All)));
            out + &properties(report) + &scope(report)
        }
        Detail::Unexpected => {
            out + &first_findings(&unexpected)
                + &known_violations(&violated)
                + &tables(report, MOST_WARNINGS)
                + &counts(report)
        }
    }
}

/// A few unexpected verdicts, with the first timeline among them, and the names of the rest.
fn first_findings(unexpected: &[&PropertyReport]) -> String {
    let (explained, named) = unexpected.split_at(unexpected.len().min(MOST_EXPLAINED));
    let with_timeline = explained.iter().position(|property| property.counterexample.is_some());
    let mut out = String::new();
    for (index, property) in explained.iter().enumerate() {
        out += &finding(property, if with_timeline == Some(index) { Detail::All } else { Detail::Unexpected });
    }
    if !named.is_empty() {
        let names: Vec<String> = named.iter().map(|own| format!("{} ({})", own.id, own.verdict)).collect();
        put!(out);
        out += &wrap(&format!("{BAD}Also unexpected{BAD:#}: "), &names.join(", "));
    }
    out
}

/// The violations that the spec expects, each with its reason.
fn known_violations(violated: &[&PropertyReport]) -> String {
    if violated.is_empty() {
        return String::new();
    }
    let mut out = format!("\n{CAUTION}Violated, as the spec expects{CAUTION:#} (--property ID shows the run)\n");
    let width = violated.iter().map(|property| property.id.len()).max().unwrap_or(0);
    for property in violated {
        let reason = property.reason.as_ref().unwrap_or(&property.says);
        let short = property.shortfall.as_ref().map_or(String::new(), |own| format!("Short by up to {}. ", own.value));
        out += &wrap(&format!("  {:width$}  ", property.id), &format!("{short}{reason}"));
    }
    out
}

/// What a short report leaves out, in numbers.
fn counts(report: &CheckReport) -> String {
    let tally = |verdict: Verdict| {
        let having = report.properties.iter().filter(|property| property.verdict == verdict).count() as u64;
        (having > 0).then(|| format!("{verdict} {}", count(having)))
    };
    let verdicts = [Verdict::Holds, Verdict::Violated, Verdict::Vacuous, Verdict::Inconclusive];
    let tallies: Vec<String> = verdicts.into_iter().filter_map(tally).collect();
    let mut sentences: Vec<String> = Vec::new();
    if !tallies.is_empty() {
        sentences.push(format!("Verdicts: {}.", tallies.join(", ")));
    }
    sentences.extend(report.corner_powers.then(|| CORNERS.to_owned()));
    if !report.reconstructed.is_empty() {
        let diagrams = counted(report.reconstructed.len() as u64, "reconstructed diagram");
        sentences.push(format!("The model has {diagrams}, made without the standard's figures."));
    }
    sentences.push("--verbose lists each property and scenario family.".to_owned());
    format!("\n{}", wrap("", &sentences.join(" ")))
}

const CORNERS: &str =
    "Powers are drawn from the spec's corner values; `poecheck budget` covers the ranges between them.";

/// Each property with its verdict.
fn properties(report: &CheckReport) -> String {
    let mut out = String::new();
    if !report.properties.is_empty() {
        put!(out, "\n{STRONG}Properties{STRONG:#}");
    }
    let width =
        |text: fn(&PropertyReport) -> String| report.properties.iter().map(|p| text(p).len()).max().unwrap_or(0);
    let (verdicts, ids) = (width(verdict), width(|property| property.id.clone()));
    for property in &report.properties {
        let style = match property.verdict {
            _ if property.unexpected => BAD,
            Verdict::Holds => GOOD,
            _ => CAUTION,
        };
        let lead = format!("  {style}{:verdicts$}{style:#}  {:ids$}  ", verdict(property), property.id);
        out += &wrap(&lead, &property.says);
    }
    out
}

/// What was quantified over, the matrices, and what was reached.
pub(crate) fn scope(report: &CheckReport) -> String {
    let mut out = String::new();
    put!(
        out,
        "\n{STRONG}Quantified over{STRONG:#} every order of simultaneous steps, every expiry time of each timer, and"
    );
    report.families.iter().for_each(|report| out += &family(report));
    if report.corner_powers {
        put!(out, "  {CORNERS}");
    }
    if !report.reconstructed.is_empty() {
        let diagrams = report.reconstructed.join(", ");
        out += &wrap("  ", &format!("These diagrams are reconstructions, not the standard's figures: {diagrams}."));
    }
    out + &tables(report, usize::MAX)
}

/// The matrices that were asked for, what was reached, and the first warnings.
fn tables(report: &CheckReport, most_warnings: usize) -> String {
    let mut out: String = report.matrices.iter().map(matrix).chain(report.coverage.iter().map(coverage)).collect();
    if !report.warnings.is_empty() {
        put!(out);
    }
    for own in report.warnings.iter().take(most_warnings) {
        out += &wrap(&format!("{CAUTION}warning{CAUTION:#}: "), &format!("{} ({})", warning(own), own.location));
    }
    if report.warnings.len() > most_warnings {
        let more = counted((report.warnings.len() - most_warnings) as u64, "more warning");
        put!(out, "--verbose lists {more}.");
    }
    out
}

pub(crate) fn warning(Warning { arc, problem, .. }: &Warning) -> String {
    match problem {
        Problem::TimeStops { scenario } => format!(
            "time can stop in scenario `{scenario}`: arc {arc} is part of a loop that repeats for ever in zero time, so \
             nothing later is checked on that run"
        ),
        Problem::VariableNeverSet { variable, value, families } => {
            let noun = if families.len() == 1 { "family" } else { "families" };
            let families = families.join(", ");
            format!(
                "arc {arc} reads `{variable}`, which nothing sets in the scenario {noun} {families}; it stays {value}"
            )
        }
    }
}

pub(crate) fn verdict(property: &PropertyReport) -> String {
    match property.verdict {
        Verdict::Violated if !property.unexpected => "violated (expected)".to_owned(),
        Verdict::Holds if property.unexpected => "holds (unexpected)".to_owned(),
        Verdict::Holds | Verdict::Vacuous if property.partial => format!("{} here", property.verdict),
        verdict => verdict.to_string(),
    }
}

fn family(family: &FamilyReport) -> String {
    let (scenarios, states) = (counted(family.scenarios, "scenario"), counted(family.states, "state"));
    let mut out = format!("  {}: {scenarios}, {states}\n", family.name);
    let inputs = family.inputs.iter().map(|(name, values)| format!("{name}={}", span(values)));
    let only = family.only.iter().map(|only| format!("only {only}"));
    let settings = family.settings.iter().map(|setting| format!("set {setting}"));
    let parts: Vec<String> = inputs.chain(only).chain(settings).collect();
    if !parts.is_empty() {
        out += &wrap("    ", &parts.join("; "));
    }
    out
}

/// Values with commas between, or `1..8` for a run of whole numbers.
fn span(values: &[String]) -> String {
    let follows =
        |pair: &[String]| matches!((pair[0].parse::<i128>(), pair[1].parse::<i128>()), (Ok(a), Ok(b)) if a + 1 == b);
    match values {
        [first, _, .., last] if values.windows(2).all(follows) => format!("{first}..{last}"),
        _ => values.join(",").replace(' ', ""),
    }
}

fn finding(property: &PropertyReport, detail: Detail) -> String {
    let style = if property.unexpected { BAD } else { CAUTION };
    let clause = property.clause.as_ref().map_or(String::new(), |clause| format!(" ({clause})"));
    let mut out = format!("\n{style}{}{style:#}: {STRONG}{}{STRONG:#}{clause}", verdict(property), property.id);
    let scenarios = counted(property.scenarios, "scenario");
    match property.verdict {
        Verdict::Violated => put!(out, ", in {} of {scenarios}", count(property.violating_scenarios)),
        Verdict::Vacuous if property.scenarios == 0 => put!(out, ": no scenario applies to it"),
        Verdict::Vacuous => put!(out, ": what it speaks of never happens in its {scenarios}"),
        _ => put!(out, ": the spec expects a violation, and its {scenarios} have none"),
    }
    put!(out, "  --> {}", property.location);
    out += &wrap("  says:      ", &property.says);
    out.extend(property.cause.iter().map(cause::text));
    if let Some(reason) = &property.reason {
        out += &wrap("  reason:    ", reason);
    }
    if let Some(shortfall) = &property.shortfall {
        out += &wrap("  shortfall: ", &format!("up to {}, in {}", shortfall.value, shortfall.scenario));
    }
    match &property.counterexample {
        Some(counterexample) if detail == Detail::All => out + &text::timeline::render(counterexample),
        Some(_) => out + &format!("  timeline:  add --property {}\n", property.id),
        None => out,
    }
}

fn matrix(matrix: &MatrixReport) -> String {
    let mut rows = Vec::new();
    let blank = |cells: usize| std::iter::repeat_n(String::new(), cells);
    for (at, input) in matrix.column_inputs.iter().enumerate() {
        let values = matrix.columns.iter().map(|column| column[at].clone());
        rows.push(blank(matrix.row_inputs.len()).chain([format!("{input}:")]).chain(values).collect());
    }
    rows.push(matrix.row_inputs.clone());
    for (heading, cells) in matrix.rows.iter().zip(&matrix.cells) {
        let cells = cells.iter().map(|cell| match cell {
            None => String::new(),
            Some(values) if values.is_empty() => "-".to_owned(),
            Some(values) => values.join(", "),
        });
        rows.push(heading.iter().cloned().chain(blank(1)).chain(cells).collect());
    }
    let about = if matrix.about.is_empty() { &matrix.shows } else { &matrix.about };
    let cut = if matrix.complete { "" } else { " (incomplete: the search was cut short)" };
    format!(
        "\n{}{}",
        wrap(&format!("{STRONG}Matrix {}{STRONG:#}: ", matrix.name), &format!("{about}{cut}")),
        table(&rows)
    )
}

fn coverage(coverage: &Coverage) -> String {
    let tally = |tally: Tally, noun: &str| {
        let explained =
            if tally.explained == 0 { String::new() } else { format!(" ({} marked unreached)", tally.explained) };
        format!("{} of {}{explained}", count(tally.reached), counted(tally.total, noun))
    };
    let (states, arcs) = (tally(coverage.states, "state"), tally(coverage.arcs, "arc"));
    let mut out = format!("\n{STRONG}Reached{STRONG:#} {states} and {arcs}\n");
    for warning in &coverage.warnings {
        let problem = if warning.reached { "is reached, but marked `unreached`" } else { "is never reached" };
        put!(out, "  {CAUTION}warning{CAUTION:#}: {} {problem} ({})", warning.item, warning.location);
    }
    out
}

/// Why a search is incomplete, to follow "stopped".
pub(crate) fn stopped(by: StoppedBy) -> String {
    match by {
        StoppedBy::MaxStates => "by --max-states".to_owned(),
        StoppedBy::Timeout => "by --timeout".to_owned(),
        StoppedBy::Memory => {
            format!("by the memory limit ({} MiB a scenario, unless --max-states is given)", Cut::MEMORY_MIB)
        }
        StoppedBy::FailFast => "at the first unexpected violation".to_owned(),
    }
}

pub(crate) fn summary(report: &CheckReport) -> String {
    let size = format!("{}, {}", counted(report.scenarios, "scenario"), counted(report.states, "state"));
    let search = report.stopped_by.map_or("search complete".to_owned(), |by| format!("search stopped {}", stopped(by)));
    let unexpected = report.properties.iter().filter(|property| property.unexpected).count() as u64;
    let (style, result) = match report.properties.len() {
        _ if unexpected > 0 => (BAD, counted(unexpected, "unexpected verdict")),
        _ if !report.complete => (CAUTION, "inconclusive".to_owned()),
        0 => (CAUTION, "no property to check".to_owned()),
        1 => (GOOD, "the verdict is as expected".to_owned()),
        all => (GOOD, format!("all {all} verdicts are as expected")),
    };
    let partial = report.properties.iter().any(|property| property.partial);
    format!(
        "{style}{result}{style:#}; {search}: {size}{}\n",
        if partial { " (not all of the spec's scenarios)" } else { "" }
    )
}
