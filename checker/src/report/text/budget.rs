//! A budget as text and as CSV.

use poecheck_models::{Channel, Extreme, OperatingPoint};
use poecheck_spec::BudgetCase;

use crate::analysis::budget::{Allocation, BudgetReport, CaseReport, Cover, FigureReport, PointReport};
use crate::analysis::words::counted;
use crate::report::{BAD, CAUTION, GOOD, STRONG, put, table, wrap};

/// With so many decimals, and no sign on zero.
pub(in crate::report) fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    if text.chars().all(|c| "-0.".contains(c)) { text.trim_start_matches('-').to_owned() } else { text }
}

/// With at most three decimals.
pub(in crate::report) fn short(value: f64) -> String {
    fixed(value, 3).trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// `Type 3, 4 to 2 pairs, Class 4`
pub(in crate::report) fn case_name(case: &BudgetCase) -> String {
    format!("Type {}, {} pairs, Class {}", case.pse_type, pairs(case), case.class)
}

fn pairs(case: &BudgetCase) -> String {
    if case.pairs == case.pairs_after {
        case.pairs.to_string()
    } else {
        format!("{} to {}", case.pairs, case.pairs_after)
    }
}

/// The figure's name with its row.
pub(in crate::report) fn figure_name(figure: &FigureReport) -> String {
    figure.row.map_or_else(|| figure.name.clone(), |row| format!("{}({row})", figure.name))
}

/// Two decimals, or three for a value that would look like zero. A search that was cut short gives `~`.
pub(in crate::report) fn spare(extreme: &Extreme) -> String {
    let decimals = if (0.0005..0.005).contains(&extreme.spare_w.abs()) { 3 } else { 2 };
    format!("{}{}", if extreme.tight { "" } else { "~" }, fixed(extreme.spare_w, decimals))
}

fn witness(point: &OperatingPoint) -> String {
    format!("{} W, {} V, {} ohm", fixed(point.pd_w, 2), fixed(point.from.volts, 1), fixed(point.from.ohms, 2))
}

fn heading(spec: &str, what: &str, settings: &[String]) -> String {
    let with = if settings.is_empty() { String::new() } else { wrap("with ", &settings.join(", ")) };
    format!("{STRONG}{spec}{STRONG:#}: {what}\n{with}")
}

pub(crate) fn render(report: &BudgetReport) -> String {
    let what = if report.changes.is_empty() {
        "worked figures"
    } else {
        "allocation minus need after a change of the channel, in W"
    };
    let mut out = heading(&report.spec, what, &report.settings);
    for change in &report.changes {
        out += &format!("\n{}", wrap(&format!("{STRONG}{}{STRONG:#}: ", change.name), &change.about));
        let heading = ["Type", "pairs", "Class", "verdict", "least", "at PD power, voltage, resistance", "most", "at"];
        out += &table(
            &[heading.map(str::to_owned).to_vec()].into_iter().chain(change.cases.iter().map(row)).collect::<Vec<_>>(),
        );
        let expects_short = change.cases.iter().any(|case| case.expected == Cover::Short);
        out.extend(change.reason.iter().filter(|_| expects_short).map(|reason| wrap("  expected: ", reason)));
    }
    if !report.figures.is_empty() && !report.changes.is_empty() {
        put!(out, "\n{STRONG}Worked figures{STRONG:#}");
    }
    for rows in report.figures.chunk_by(|a, b| a.name == b.name) {
        let show =
            |own: &FigureReport| own.row.map_or_else(|| own.value.clone(), |row| format!("{row}: {}", own.value));
        out += &wrap(&format!("  {}: ", rows[0].name), &rows[0].about);
        out += &wrap("    ", &rows.iter().map(show).collect::<Vec<_>>().join(", "));
    }
    if report.changes.is_empty() { out } else { out + "\n" + &summary(report) }
}

fn row(case: &CaseReport) -> Vec<String> {
    let (style, note) = match case.verdict {
        _ if case.unexpected => (BAD, " (unexpected)"),
        Cover::Covered => (GOOD, ""),
        Cover::Short => (CAUTION, " (expected)"),
        _ => (CAUTION, ""),
    };
    let verdict = format!("{style}{}{note}{style:#}", case.verdict);
    let mut cells = vec![case.case.pse_type.to_string(), pairs(&case.case), case.case.class.to_string(), verdict];
    cells.extend(case.least.iter().chain(&case.most).flat_map(|own| [format!("{:>5}", spare(own)), witness(&own.at)]));
    cells.extend(
        case.overload.iter().flat_map(|point| [String::new(), format!("the channel cannot carry {}", witness(point))]),
    );
    cells
}

fn summary(report: &BudgetReport) -> String {
    let with = |verdict| report.cases().filter(|(_, case)| case.verdict == verdict).count();
    let verdicts = [Cover::Covered, Cover::Short, Cover::Overloaded, Cover::Inconclusive].into_iter();
    let tally: Vec<String> = verdicts.filter(|&own| with(own) > 0).map(|own| format!("{} {own}", with(own))).collect();
    let (style, result) = match report.cases().filter(|(_, case)| case.unexpected).count() {
        0 if report.complete => (GOOD, "every verdict is as expected".to_owned()),
        0 => (CAUTION, "inconclusive".to_owned()),
        unexpected => (BAD, counted(unexpected as u64, "unexpected verdict")),
    };
    let is_loose = report.cases().any(|(_, case)| case.least.iter().chain(&case.most).any(|own| !own.tight));
    let loose = if is_loose {
        "~ marks the best point found before the search ran out; try a higher --max-boxes.\n"
    } else {
        ""
    };
    let (tally, tolerance) = (tally.join(", "), short(report.tolerance_w));
    format!("{loose}{style}{result}{style:#}: {tally}; \"covered\" is proved over the whole ranges, to {tolerance} W\n")
}

/// One line a case. A name that a spreadsheet would take for a formula gets a leading apostrophe.
pub(crate) fn csv(report: &BudgetReport) -> String {
    let extreme = |name| ["w", "bound_w", "pd_w", "volts", "ohms"].map(|column| format!("{name}_{column}")).join(",");
    let mut out =
        format!("change,type,pairs,pairs_after,class,verdict,expected,{},{}\n", extreme("least"), extreme("most"));
    for (change, own) in report.cases() {
        let guard = if change.name.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
        let name = format!("{guard}{}", change.name);
        let name =
            if name.contains([',', '"', '\n', '\r']) { format!("\"{}\"", name.replace('"', "\"\"")) } else { name };
        let numbers = [own.least, own.most].into_iter().flat_map(|extreme| match extreme {
            Some(Extreme { spare_w, bound_w, at, .. }) => {
                [Some(spare_w), bound_w, Some(at.pd_w), Some(at.from.volts), Some(at.from.ohms)]
            }
            None => [None; 5],
        });
        let numbers: Vec<String> = numbers.map(|number| number.map(|own| fixed(own, 4)).unwrap_or_default()).collect();
        let BudgetCase { pse_type, class, pairs, pairs_after } = own.case;
        put!(
            out,
            "{name},{pse_type},{pairs},{pairs_after},{class},{},{},{}",
            own.verdict,
            own.expected,
            numbers.join(",")
        );
    }
    out
}

pub(crate) fn point(report: &PointReport) -> String {
    let mut out = heading(&report.spec, &format!("a PD that draws {} W", short(report.point.pd_w)), &report.settings);
    let line = |label: &str, power: Option<f64>, Channel { volts, ohms, pairs }: Channel| {
        let power = power
            .map_or(format!("{BAD}the channel cannot carry this load{BAD:#}"), |own| format!("{} W", fixed(own, 3)));
        vec![label.to_owned(), power, format!("at {} V, {} ohm a pairset, {pairs} pairs", short(volts), short(ohms))]
    };
    let mut rows =
        vec![line("measured", report.measured_w, report.point.from), line("needed", report.needed_w, report.point.to)];
    let signed = |value: f64| format!("{}{} %", if value < 0.0 { "" } else { "+" }, fixed(value, 2));
    if let Some((drift, of_final)) = report.drift_percent.zip(report.drift_percent_of_final) {
        rows.push(vec![
            "drift".to_owned(),
            signed(drift),
            format!("of the measurement; {} of the final power", signed(of_final)),
        ]);
    }
    if let Some((loss, share)) = report.loss_w.zip(report.loss_percent) {
        let note = format!("when measured, {} % of the PD's power", fixed(share, 2));
        rows.push(vec!["cable loss".to_owned(), format!("{} W", fixed(loss, 3)), note]);
    }
    if let Some(Allocation { pse_type, class, allocation_w, spare_w }) = report.allocation {
        let verdict = if spare_w <= -0.0005 { format!("{CAUTION}short{CAUTION:#}") } else { "to spare".to_owned() };
        let note = format!("by a Type {pse_type} PSE for Class {class}: {} W {verdict}", fixed(spare_w.abs(), 3));
        rows.push(vec!["allocated".to_owned(), format!("{} W", fixed(allocation_w, 3)), note]);
    }
    out += &table(&rows);
    out
}
