//! A replay as a page.

use super::page::{Html, Page, Tone};
use crate::analysis::check::Micros;
use crate::analysis::replay::{Conformance, PortReport, ReplayReport, TimingRow, Violation};
use crate::analysis::words::{count, counted};
use crate::report::picture::{Drawing, Mark, log_timings};
use crate::report::text;
use crate::report::text::check::Detail;

/// The most ports that get timing diagrams. Those that violate come first.
const PICTURED: usize = 64;

/// `drawings` have the logs' coverage marked.
pub(crate) fn replay(report: &ReplayReport, drawings: &[Drawing]) -> String {
    let title = match &report.files[..] {
        [only] => format!("Replay of {}", only.file),
        files => format!("Replay of {}", counted(files.len() as u64, "file")),
    };
    let summary = crate::report::plain(&text::replay::summary(report));
    let tone = if report.errors.is_empty() { report.verdict.outcome().into() } else { Tone::Bad };
    let mut page = Page::new(&title, "", tone, &summary);
    report.errors.iter().for_each(|error| page.preformatted(error));

    let mut ports: Vec<(usize, &PortReport)> = report.ports.iter().enumerate().collect();
    ports.sort_by_key(|(_, port)| std::cmp::Reverse(port.verdict.outcome()));
    let violations =
        ports.iter().flat_map(|(index, port)| port.violations.iter().map(|found| breach(*index, Tone::Bad, found)));
    let warnings =
        ports.iter().flat_map(|(index, port)| port.warnings.iter().map(|found| breach(*index, Tone::Caution, found)));
    page.table(&["Verdict", "Port", "Rule", "What was seen"], violations.chain(warnings));

    if !ports.is_empty() {
        page.heading("Ports");
    }
    for (rank, (index, port)) in ports.into_iter().enumerate() {
        let about = format!("port {} of {}, {}", port.port, port.file, counted(port.events, "event"));
        let summary = Html::badge(port.verdict.outcome().into(), port.verdict.word()).and(Html::text(about));
        let open = rank == 0 || (port.verdict == Conformance::Violates && rank < 4);
        page.section(Some(&anchor(index)), summary, open, |page| match rank < PICTURED {
            true => log_timings(port).iter().for_each(|timing| page.timing(timing)),
            false => page.paragraph(&format!("Only the first {PICTURED} ports are drawn.")),
        });
    }

    if !report.timings.is_empty() {
        page.heading("Measured timings");
    }
    page.table(&["Verdict", "Parameter", "Count", "Measured", "Allowed", "Margin"], report.timings.iter().map(timing));
    page.heading("What was judged");
    page.preformatted(text::replay::sources(report, Detail::All).trim_end());
    if !report.no_evidence.is_empty() {
        page.paragraph(&format!("No evidence on: {}.", report.no_evidence.join(", ")));
    }
    if !report.not_judged.is_empty() {
        page.paragraph(&format!("Read but not judged: {}.", report.not_judged.join(", ")));
    }
    let largest =
        drawings.iter().max_by_key(|drawing| drawing.arcs.iter().filter(|arc| arc.mark == Mark::Covered).count());
    page.diagrams(drawings, |drawing| largest.is_some_and(|largest| largest.name == drawing.name));
    page.finish()
}

fn anchor(port: usize) -> String {
    format!("port-{port}")
}

fn breach(port: usize, tone: Tone, found: &Violation) -> Vec<Html> {
    let unconfirmed = if found.unconfirmed { "; this rule rests on an unconfirmed figure" } else { "" };
    let place = Html::aside(format!("{}:{}{unconfirmed}", found.file, found.line));
    vec![
        Html::badge(tone, if tone == Tone::Bad { "violation" } else { "warning" }),
        Html::code(&found.port).link(&anchor(port)).and(Html::text(text::replay::blamed(found.side))),
        Html::code(found.rules.join(", ")),
        Html::text(text::replay::statement(found)).and(place),
    ]
}

fn timing(row: &TimingRow) -> Vec<Html> {
    let measured =
        if row.least == row.greatest { row.least.to_string() } else { format!("{} to {}", row.least, row.greatest) };
    let allowed = match (row.min, row.max) {
        (Some(min), Some(max)) => format!("{min} to {max}"),
        (Some(min), None) => format!("at least {min}"),
        (None, Some(max)) => format!("at most {max}"),
        (None, None) => "any".to_owned(),
    };
    let (tone, verdict) = if row.violated { (Tone::Bad, "violated") } else { (Tone::Good, "ok") };
    let value = |time: Micros| time.0 as f64;
    vec![
        Html::badge(tone, verdict),
        Html::code(&row.parameter).and(Html::aside(&row.about)),
        Html::text(count(row.count)),
        Html::text(measured).and(Html::aside(format!("± {}", row.uncertainty))),
        Html::text(allowed).and(Html::aside(if row.unconfirmed { "unconfirmed" } else { "" })),
        Html::gauge([row.min, row.max].map(|end| end.map(value)), [row.least, row.greatest].map(value), tone),
    ]
}
