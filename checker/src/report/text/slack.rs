//! Slack as text.

use crate::analysis::check::{Micros, Verdict};
use crate::analysis::slack::{BoundSlack, Limit, SlackReport};
use crate::report::text::check::stopped;
use crate::report::{BAD, CAUTION, STRONG, put, table, wrap};

pub(crate) fn render(report: &SlackReport) -> String {
    let mut out = format!(
        "{STRONG}{}{STRONG:#}: the last value of each bound, moved alone, at which a property holds\n",
        report.spec
    );
    if !report.settings.is_empty() {
        out += &wrap("with ", &report.settings.join(", "));
    }
    let name = |bound: &BoundSlack| format!("{}{}", bound.parameter, if bound.monotone { "" } else { "*" });
    for property in &report.properties {
        put!(out, "\n{STRONG}{}{STRONG:#}", property.id);
        if property.verdict != Verdict::Holds {
            let style = if property.verdict == property.expected { CAUTION } else { BAD };
            put!(out, "  {style}{}{style:#} as the spec stands, so it has no slack", property.verdict);
            continue;
        }
        let mut rows = vec![["bound", "value", "limit", "slack", "beyond that, broken in"].map(str::to_owned).to_vec()];
        let mut free = Vec::new();
        for bound in report.bounds.iter().filter(|bound| bound.property == property.id) {
            let before = rows.len();
            for (limit, note) in [(Some(&bound.outward), ""), (bound.inward.as_ref(), " inward")] {
                if let Some(Limit { limit: Some(limit), scenario: Some(scenario) }) = limit {
                    let slack = format!("{}{note}", Micros((limit.0 - bound.value.0).abs()));
                    rows.push(vec![
                        name(bound),
                        bound.value.to_string(),
                        limit.to_string(),
                        slack,
                        scenario.to_string(),
                    ]);
                }
            }
            free.extend((rows.len() == before).then(|| name(bound)));
        }
        if rows.len() > 1 {
            out += &table(&rows);
        }
        if !free.is_empty() {
            out += &wrap("  no limit: ", &free.join(", "));
        } else if rows.len() == 1 && report.complete {
            put!(out, "  depends on none of the bounds asked for");
        }
    }
    if report.bounds.iter().any(|bound| !bound.monotone) {
        put!(out, "\n* Used by itself, not only as an end of a timer's range: the values on the way were sampled.");
    }
    if let Some(by) = report.stopped_by {
        put!(out, "\n{CAUTION}inconclusive{CAUTION:#}: a search was stopped {}, so bounds are missing", stopped(by));
    }
    out
}
