//! A start-up as text.

use crate::analysis::startup::StartupReport;
use crate::analysis::words::{count, counted};
use crate::report::{BAD, GOOD, put, table};

pub(crate) fn render(report: &StartupReport) -> String {
    let StartupReport { supply_w, reserve_w, settled_w, held_w, spare_w, .. } = report;
    let ports = counted(report.ports.into(), "port");
    let mut out =
        format!("{ports} on {supply_w} W, each holding {held_w} W during Autoclass and {settled_w} W after it\n");
    if held_w > reserve_w {
        put!(
            out,
            "A reserve of {reserve_w} W is less than a port draws, so each holds its settled power from the start."
        );
    }
    if !report.stages.is_empty() {
        let heading = ["from", "rounds", "ports a round", "powered"].map(str::to_owned).to_vec();
        let rows = report.stages.iter().map(|stage| {
            let counts = [stage.rounds, stage.ports_a_round, stage.powered].map(|number| count(number.into()));
            [format!("{} s", stage.from_seconds)].into_iter().chain(counts).collect()
        });
        out += &format!("\n{}", table(&[heading].into_iter().chain(rows).collect::<Vec<_>>()));
    }
    match report.seconds {
        Some(seconds) => {
            put!(out, "\n{GOOD}{seconds} s{GOOD:#} until every port is powered and has finished Autoclass")
        }
        None => put!(
            out,
            "\n{BAD}{} never powered{BAD:#}: with {} on after {} s, the supply has {spare_w} W left and a port needs {held_w} W",
            counted(report.never_powered.into(), "port"),
            count(report.powered.into()),
            report.powered_seconds,
        ),
    }
    out
}
