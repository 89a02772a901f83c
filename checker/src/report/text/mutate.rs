//! A mutation run as text.

use crate::analysis::mutate::{Fate, MutateReport, ObservationFate, ObservationScore};
use crate::analysis::outcome::Outcome;
use crate::analysis::words::{count, counted};
use crate::report::{BAD, CAUTION, GOOD, STRONG, put, wrap};

/// `verbose` lists the caught mutants too.
pub(crate) fn render(report: &MutateReport, verbose: bool) -> String {
    let mut out = format!("{STRONG}{}{STRONG:#}\n", report.spec);
    out += &summary(report);
    if report.tried > 0 {
        out += &wrap("mutated: ", &report.diagrams.join(", "));
    }
    let mut section = |heading: &str, note: fn(&Fate) -> Option<String>| {
        let listed = report.mutants.iter().filter_map(|mutant| Some((mutant, note(&mutant.fate)?)));
        for (index, (mutant, note)) in listed.enumerate() {
            if index == 0 {
                put!(out, "\n{STRONG}{heading}{STRONG:#}");
            }
            put!(out, "  {}: {}: {}{note}", mutant.location, mutant.id, mutant.description);
        }
    };
    if verbose {
        section("Caught", |fate| match fate {
            Fate::Caught { property, verdict } => Some(format!(" ({property}: {verdict})")),
            _ => None,
        });
    }
    section("Model errors: `check` would stop with an error", |fate| match fate {
        Fate::ModelError { message } => Some(format!(" ({message})")),
        _ => None,
    });
    section("Unreached: no verdict changes, but a state is lost", |fate| match fate {
        Fate::Unreached { state } => Some(format!(" ({state})")),
        _ => None,
    });
    section("Inconclusive: the search was cut short", |fate| (*fate == Fate::Inconclusive).then(String::new));
    section("Survived: no verdict changes", |fate| (*fate == Fate::Survived).then(String::new));
    if let Some(observations) = &report.observations {
        out += &observation_mutants(observations, verbose);
    }
    out
}

/// The scores.
fn summary(report: &MutateReport) -> String {
    let mut out = String::new();
    if let Some(score) = report.score {
        let counts = [report.caught, report.tried, report.possible];
        put!(out, "diagrams: {}", scored(score, counts, report.min_score, report.diagram_outcome()));
        let [survived, unreached, inconclusive] = [report.survived, report.unreached, report.inconclusive].map(count);
        let errors = counted(report.model_errors, "model error");
        put!(out, "  not caught: {survived} survived, {unreached} unreached, {errors}, {inconclusive} inconclusive");
    }
    if let Some((own, score)) = report.observations.as_ref().and_then(|own| Some((own, own.score?))) {
        let counts = [own.caught, own.tried, own.possible];
        put!(
            out,
            "observations: {}",
            scored(score, counts, report.min_observation_score, report.observation_outcome())
        );
        let (recorded, generated) = (counted(own.traces, "recorded trace"), count(own.caught - own.caught_by_recorded));
        put!(out, "  {} by {recorded}, and {generated} more by generated ones", count(own.caught_by_recorded));
    } else if let Some(own) = &report.observations {
        put!(
            out,
            "observations: {} not tried, since they are slow; `--only observations --sample 20` scores a sample",
            counted(own.possible, "mutant")
        );
    }
    if out.is_empty() { format!("{CAUTION}no mutant to try{CAUTION:#}\n") } else { out }
}

fn scored(score: f64, [caught, tried, possible]: [u64; 3], least: Option<f64>, outcome: Option<Outcome>) -> String {
    let style = match outcome {
        Some(Outcome::Pass) => GOOD,
        Some(Outcome::Fail) => BAD,
        _ => CAUTION,
    };
    let least = least.map_or(String::new(), |least| format!(", against a least score of {least} %"));
    let of = if tried < possible { format!(" (chosen from {})", count(possible)) } else { String::new() };
    format!("{style}{score:.1} % caught{style:#}{least}: {} of {}{of}", count(caught), counted(tried, "mutant"))
}

fn observation_mutants(score: &ObservationScore, verbose: bool) -> String {
    let mut out = String::new();
    for mutant in &score.mutants {
        let note = match &mutant.fate {
            ObservationFate::Survived => "no trace shows it",
            ObservationFate::Inconclusive => "the time ran out",
            _ if !verbose => continue,
            ObservationFate::Recorded { file } => &format!("caught by {file}"),
            ObservationFate::Generated { .. } => "caught by a generated trace",
        };
        put!(out, "  {}: {}: {} ({note})", mutant.location, mutant.id, mutant.description);
    }
    if out.is_empty() { out } else { format!("\n{STRONG}Observations{STRONG:#}\n{out}") }
}
