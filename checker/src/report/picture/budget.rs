//! Need against margin, as a plot with one panel for the highest Class of each Type, pair count and change.

use poecheck_models::Powers;

use crate::analysis::budget::{BudgetReport, CaseReport, ChangeReport};
use crate::report::put;
use crate::report::text::budget::{case_name, short};

const PANEL: [f64; 2] = [420.0, 270.0];
/// The plot inside a panel: left, top, width and height.
const PLOT: [f64; 4] = [52.0, 34.0, 350.0, 186.0];
const HEADER: f64 = 64.0;
const NEED: &str = r##"stroke="#1f2328" stroke-width="2" stroke-dasharray="6 3""##;
const MARGIN: &str = r##"stroke="#0969da" stroke-width="2""##;
const SHORT: &str = r##"fill="#cf222e" fill-opacity="0.3""##;

/// A whole `<svg>` element, which can stand alone or inside a page.
pub(crate) fn budget_svg(report: &BudgetReport) -> String {
    let mut panels: Vec<(&ChangeReport, &CaseReport)> = Vec::new();
    for change in &report.changes {
        let group = |own: &CaseReport| (own.case.pse_type, own.case.pairs, own.case.pairs_after);
        let tops = change
            .cases
            .chunk_by(|a, b| group(a) == group(b))
            .filter_map(|all| all.iter().max_by_key(|own| own.case.class));
        for case in tops.filter(|case| !case.curve.is_empty()) {
            let is_drawn = panels.iter().any(|(_, other)| other.case == case.case && other.curve == case.curve);
            panels.extend((!is_drawn).then_some((change, case)));
        }
    }
    let (width, height) = (2.0 * PANEL[0], HEADER + panels.len().div_ceil(2) as f64 * PANEL[1]);
    let title =
        escape(&format!("{}: need against margin, at the least voltage and the greatest resistance", report.spec));
    let mut out = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="sans-serif" font-size="12" fill="#1f2328">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="#fff"/>
<text x="16" y="24" font-size="15" font-weight="bold">{title}</text>
<path d="M16 44h28" {NEED}/><text x="50" y="48">margin needed</text>
<path d="M166 44h28" {MARGIN}/><text x="200" y="48">margin given</text>
<rect x="306" y="38" width="28" height="12" {SHORT}/><text x="340" y="48">shortfall</text>
"##
    );
    for (index, (change, case)) in panels.into_iter().enumerate() {
        let (x, y) = ((index % 2) as f64 * PANEL[0], HEADER + (index / 2) as f64 * PANEL[1]);
        put!(out, "<g transform=\"translate({x} {y})\">\n{}</g>", panel(change, case));
    }
    out + "</svg>\n"
}

fn panel(change: &ChangeReport, case: &CaseReport) -> String {
    let [left, top, width, height] = PLOT;
    let need = |own: &Powers| own.need_w - own.measured_w;
    let margin = |own: &Powers| own.allocation_w - own.measured_w;
    let across = Axis::over(case.curve.iter().map(|own| own.measured_w));
    let up = Axis::over(case.curve.iter().flat_map(|own| [need(own), margin(own)]));
    let (x, y) = (|value| left + width * across.share(value), |value| top + height * (1.0 - up.share(value)));
    let title = escape(&format!("{}: {}", change.name, case_name(&case.case)));
    let mut out = format!("<text x=\"{left}\" y=\"{}\" font-weight=\"bold\">{title}</text>\n", top - 12.0);
    for tick in up.ticks() {
        put!(out, r##"<path d="M{left} {:.1}h{width}" stroke="#d8dee4"/>"##, y(tick));
        put!(out, r#"<text x="{}" y="{:.1}" text-anchor="end">{}</text>"#, left - 6.0, y(tick) + 4.0, short(tick));
    }
    for tick in across.ticks() {
        put!(
            out,
            r#"<text x="{:.1}" y="{}" text-anchor="middle">{}</text>"#,
            x(tick),
            top + height + 16.0,
            short(tick)
        );
    }
    put!(
        out,
        r#"<text x="{}" y="{}" text-anchor="middle">measured power, W</text>"#,
        left + width / 2.0,
        top + height + 33.0
    );
    put!(
        out,
        r#"<text transform="translate(16 {}) rotate(-90)" text-anchor="middle">margin, W</text>"#,
        top + height / 2.0
    );
    let line = |value: &dyn Fn(&Powers) -> f64| -> Vec<String> {
        case.curve.iter().map(|own| format!("{:.1},{:.1}", x(own.measured_w), y(value(own)))).collect()
    };
    let covered: Vec<String> = line(&|own| need(own).min(margin(own))).into_iter().rev().collect();
    put!(out, r#"<polygon points="{} {}" {SHORT}/>"#, line(&need).join(" "), covered.join(" "));
    for (points, style) in [(line(&margin), MARGIN), (line(&need), NEED)] {
        put!(out, r#"<polyline points="{}" fill="none" stroke-linecap="round" {style}/>"#, points.join(" "));
    }
    out
}

/// A scale that takes in zero, and ends on round numbers.
struct Axis {
    step: f64,
    first: i32,
    last: i32,
}

impl Axis {
    fn over(values: impl Iterator<Item = f64>) -> Self {
        let (least, most) =
            values.fold((0.0_f64, 0.01_f64), |(least, most), value| (least.min(value), most.max(value)));
        let decade = 10_f64.powf(((most - least) / 6.0).log10().floor());
        let step = [1.0, 2.0, 5.0].map(|own| own * decade).into_iter().find(|step| (most - least) / step <= 6.0);
        let step = step.unwrap_or(10.0 * decade);
        Self { step, first: (least / step + 1e-6).floor() as i32, last: (most / step - 1e-6).ceil() as i32 }
    }

    fn share(&self, value: f64) -> f64 {
        (value / self.step - f64::from(self.first)) / f64::from((self.last - self.first).max(1))
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        (self.first..=self.last).map(|index| f64::from(index) * self.step)
    }
}

fn escape(text: &str) -> String {
    text.replace(char::is_control, " ").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
