//! Slack as text.

use crate::analysis::check::{Micros, Verdict};
use crate::analysis::slack::{BoundSlack, Limit, SlackProperty, SlackReport, TimingRule};
use crate::analysis::words::counted;
use crate::report::text::check::stopped;
use crate::report::{BAD, CAUTION, STRONG, put, table, wrap};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// The timing rules, each once.
    Rules,
    /// Each property's bounds.
    Bounds,
    /// Both, with the scenario of each limit.
    All,
}

pub(crate) fn render(report: &SlackReport, layout: Layout) -> String {
    let what = match layout {
        Layout::Bounds => "the last value of each bound, moved alone, at which a property holds".to_owned(),
        _ => format!("{}, the tightest first", counted(report.rules.len() as u64, "timing rule")),
    };
    let mut out = format!("{STRONG}{}{STRONG:#}: {what}\n", report.spec);
    if !report.settings.is_empty() {
        out += &wrap("with ", &report.settings.join(", "));
    }
    if !report.narrowed_to.is_empty() {
        out += &wrap("only in the scenarios with ", &report.narrowed_to.join(" and "));
    }
    if layout != Layout::Bounds {
        out.extend(report.rules.iter().map(rule));
    }
    if layout == Layout::Rules {
        out += &without_slack(report);
    } else {
        out.extend(report.properties.iter().map(|own| property(report, own, layout)));
        if report.bounds.iter().any(|bound| !bound.monotone) {
            put!(out, "\n* Used by itself, not only as an end of a timer's range: the values on the way were sampled.");
        }
    }
    if let Some(by) = report.stopped_by {
        put!(out, "\n{CAUTION}inconclusive{CAUTION:#}: a search was stopped {}, so bounds are missing", stopped(by));
    }
    out
}

fn rule(TimingRule { rule, properties }: &TimingRule) -> String {
    let spare = rule.spare.map_or(String::new(), |spare| format!(": {spare} to spare"));
    let keeps = format!("{}{spare}. It keeps {}.", rule.against, properties.join(", "));
    format!("\n{STRONG}{}{STRONG:#}\n{}", rule.needs, wrap("  ", &keeps))
}

/// The properties that give no rule, as they do not hold.
fn without_slack(report: &SlackReport) -> String {
    let mut out = String::from("\n");
    for own in report.properties.iter().filter(|own| own.is_unexpected()) {
        put!(out, "{BAD}{}{BAD:#}: {} as the spec stands, so it has no slack", own.verdict, own.id);
    }
    let holding = report.properties.iter().filter(|own| own.verdict == Verdict::Holds).count();
    let of = format!("Found for the {holding} of {} properties that hold", report.properties.len());
    out + &wrap("", &format!("{of}, by moving one bound at a time. --verbose lists each bound's limit."))
}

fn property(report: &SlackReport, property: &SlackProperty, layout: Layout) -> String {
    let mut out = format!("\n{STRONG}{}{STRONG:#}\n", property.id);
    if property.verdict != Verdict::Holds {
        let style = if property.is_unexpected() { BAD } else { CAUTION };
        put!(out, "  {style}{}{style:#} as the spec stands, so it has no slack", property.verdict);
        return out;
    }
    let name = |bound: &BoundSlack| format!("{}{}", bound.parameter, if bound.monotone { "" } else { "*" });
    let headings = ["bound", "value", "limit", "slack", "because", "beyond that, broken in"];
    let mut rows = vec![headings.map(str::to_owned).to_vec()];
    let mut free = Vec::new();
    for bound in report.bounds.iter().filter(|bound| bound.property == property.id) {
        let before = rows.len();
        for (limit, note) in bound.limits().zip(["", " inward"]) {
            if let Limit { limit: Some(limit), scenario: Some(scenario), needs: Some(needs), .. } = limit {
                let slack = format!("{}{note}", Micros((limit.0 - bound.value.0).abs()));
                let (value, limit) = (bound.value.to_string(), limit.to_string());
                rows.push(vec![name(bound), value, limit, slack, needs.clone(), scenario.to_string()]);
            }
        }
        free.extend((rows.len() == before).then(|| name(bound)));
    }
    if layout != Layout::All {
        rows.iter_mut().for_each(|row| row.truncate(headings.len() - 1));
    }
    if rows.len() > 1 {
        out += &table(&rows);
    }
    if !free.is_empty() {
        out += &wrap("  no limit: ", &free.join(", "));
    } else if rows.len() == 1 && report.complete {
        put!(out, "  depends on none of the bounds asked for");
    }
    out
}
