//! A mutation run as text.

use crate::analysis::mutate::{Fate, MutateReport};
use crate::analysis::outcome::Outcome;
use crate::analysis::words::{count, counted};
use crate::report::{BAD, CAUTION, GOOD, STRONG, put, wrap};

/// `verbose` lists the caught mutants too.
pub(crate) fn render(report: &MutateReport, verbose: bool) -> String {
    let mut out = format!("{STRONG}{}{STRONG:#}\n", report.spec);
    out += &wrap("diagrams: ", &report.diagrams.join(", "));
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

    let style = match report.outcome() {
        Outcome::Pass => GOOD,
        Outcome::Inconclusive => CAUTION,
        Outcome::Fail => BAD,
    };
    let Some(score) = report.score else { return out + &format!("\n{style}no mutant to try{style:#}\n") };
    let least = report.min_score.map_or(String::new(), |least| format!(", against a least score of {least} %"));
    let of = if report.tried < report.possible {
        format!(" (chosen from {})", count(report.possible))
    } else {
        String::new()
    };
    put!(
        out,
        "\n{style}{score:.1} % caught{style:#}{least}: {} of {}{of}",
        count(report.caught),
        counted(report.tried, "mutant")
    );
    let [survived, unreached, inconclusive] = [report.survived, report.unreached, report.inconclusive].map(count);
    let errors = counted(report.model_errors, "model error");
    put!(out, "not caught: {survived} survived, {unreached} unreached, {errors}, {inconclusive} inconclusive");
    out
}
