//! The frame of a page, and the pieces that pages share. Text is escaped here, and nowhere else.

use std::fmt::Display;

use crate::analysis::budget::BudgetReport;
use crate::analysis::outcome::Outcome;
use crate::report::picture::budget_svg;
use crate::report::picture::{Drawing, Timing, state_svg, timing_svg};
use crate::report::put;
use poecheck_spec::Escaped;

/// The page may load nothing.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tone {
    Good,
    Caution,
    Bad,
}

impl Tone {
    fn class(self) -> &'static str {
        match self {
            Self::Good => "good",
            Self::Caution => "caution",
            Self::Bad => "bad",
        }
    }
}

impl From<Outcome> for Tone {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Pass => Self::Good,
            Outcome::Inconclusive => Self::Caution,
            Outcome::Fail => Self::Bad,
        }
    }
}

/// Markup, which is only ever made from escaped text.
#[derive(Clone, Debug, Default)]
pub(super) struct Html(String);

impl Html {
    pub fn text(text: impl Display) -> Self {
        Self(Escaped(text).to_string())
    }

    /// Text in which `this` is code.
    pub fn prose(text: &str) -> Self {
        if text.matches('`').count() % 2 == 1 {
            return Self::text(text);
        }
        let piece = |(at, piece)| if at % 2 == 1 { Self::code(piece).0 } else { Self::text(piece).0 };
        Self(text.split('`').enumerate().map(piece).collect())
    }

    pub fn code(text: impl Display) -> Self {
        Self(format!("<code>{}</code>", Escaped(text)))
    }

    pub fn badge(tone: Tone, text: impl Display) -> Self {
        Self(format!("<span class=\"badge {}\">{}</span>", tone.class(), Escaped(text)))
    }

    /// A remark in small print, on a line of its own.
    pub fn aside(text: impl Display) -> Self {
        Self(format!("<small class=\"quiet\">{}</small>", Escaped(text)))
    }

    /// A measured range as a mark on the range allowed, which may be open at either end.
    pub fn gauge(allowed: [Option<f64>; 2], measured: [f64; 2], tone: Tone) -> Self {
        let all = || allowed.into_iter().flatten().chain(measured);
        let (least, most) = (all().fold(f64::MAX, f64::min), all().fold(f64::MIN, f64::max));
        let x = |value: f64| if most > least { 20.0 + 140.0 * (value - least) / (most - least) } else { 90.0 };
        let ([from, to], [low, high]) = ([allowed[0].map_or(0.0, x), allowed[1].map_or(180.0, x)], measured.map(x));
        Self(format!(
            "<svg class=\"gauge\" width=\"180\" height=\"14\" aria-hidden=\"true\"><path d=\"M0 7h180\"/>\
             <rect x=\"{from:.1}\" width=\"{:.1}\" height=\"14\"/>\
             <rect class=\"{}\" x=\"{:.1}\" y=\"4\" width=\"{:.1}\" height=\"6\"/></svg>",
            (to - from).max(1.0),
            tone.class(),
            low - 1.5,
            high - low + 3.0
        ))
    }

    pub fn link(self, anchor: &str) -> Self {
        Self(format!("<a href=\"#{}\">{}</a>", Escaped(anchor), self.0))
    }

    pub fn and(self, next: Self) -> Self {
        Self(format!("{} {}", self.0, next.0))
    }
}

pub(super) struct Page {
    title: String,
    body: String,
}

impl Page {
    pub fn new(title: &str, subtitle: &str, tone: Tone, verdict: &str) -> Self {
        let mut body = format!("<h1>{}</h1>\n", Escaped(title));
        if !subtitle.is_empty() {
            put!(body, "<p class=\"quiet\">{}</p>", Escaped(subtitle));
        }
        put!(body, "<p id=\"verdict\" class=\"{}\">{}</p>", tone.class(), Escaped(verdict));
        Self { title: title.to_owned(), body }
    }

    pub fn heading(&mut self, text: &str) {
        put!(self.body, "<h2>{}</h2>", Escaped(text));
    }

    pub fn paragraph(&mut self, text: &str) {
        if !text.is_empty() {
            put!(self.body, "<p>{}</p>", Html::prose(text).0);
        }
    }

    /// Text from a renderer for terminals, without its styles.
    pub fn preformatted(&mut self, text: &str) {
        put!(self.body, "<pre>{}</pre>", Escaped(crate::report::plain(text)));
    }

    /// Nothing, if there are no rows.
    pub fn table(&mut self, headings: &[&str], rows: impl IntoIterator<Item = Vec<Html>>) {
        let cells = |row: Vec<Html>| row.iter().map(|cell| format!("<td>{}</td>", cell.0)).collect::<String>();
        let rows: String = rows.into_iter().map(|row| format!("<tr>{}</tr>\n", cells(row))).collect();
        if !rows.is_empty() {
            let headings: String = headings.iter().map(|heading| format!("<th>{}</th>", Escaped(heading))).collect();
            put!(self.body, "<div class=\"wide\"><table>\n<tr>{headings}</tr>\n{rows}</table></div>");
        }
    }

    pub fn facts(&mut self, facts: impl IntoIterator<Item = (&'static str, Html)>) {
        let items: String =
            facts.into_iter().map(|(name, fact)| format!("<dt>{name}</dt><dd>{}</dd>", fact.0)).collect();
        put!(self.body, "<dl>{items}</dl>");
    }

    /// A part that folds away, and that links can lead to.
    pub fn section(&mut self, anchor: Option<&str>, summary: Html, open: bool, fill: impl FnOnce(&mut Self)) {
        let id = anchor.map_or(String::new(), |anchor| format!(" id=\"{}\"", Escaped(anchor)));
        put!(self.body, "<details{id}{}><summary>{}</summary>", if open { " open" } else { "" }, summary.0);
        fill(self);
        put!(self.body, "</details>");
    }

    pub fn timing(&mut self, timing: &Timing) {
        put!(self.body, "<figure class=\"timeline\">\n{}</figure>", timing_svg(timing));
    }

    /// Pictures side by side, each of them SVG.
    pub fn figures(&mut self, pictures: impl IntoIterator<Item = String>) {
        let figures: String = pictures.into_iter().map(|svg| format!("<figure>\n{svg}</figure>\n")).collect();
        put!(self.body, "<div class=\"figures\">{figures}</div>");
    }

    /// The plots of the budgets that have cases, each under its name.
    pub fn margins(&mut self, budgets: &[(&str, BudgetReport)]) {
        let budgets: Vec<_> = budgets.iter().filter(|(_, budget)| budget.cases().next().is_some()).collect();
        if !budgets.is_empty() {
            self.heading("Margin plots");
        }
        for (index, (name, budget)) in budgets.iter().enumerate() {
            let open = index + 1 == budgets.len();
            self.section(None, Html::text(name), open, |page| page.figures([budget_svg(budget)]));
        }
    }

    /// State diagrams, each folded away unless `open` says otherwise.
    pub fn diagrams(&mut self, drawings: &[Drawing], open: impl Fn(&Drawing) -> bool) {
        if !drawings.is_empty() {
            self.heading("State diagrams");
        }
        for drawing in drawings {
            let summary = Html::code(&drawing.name).and(Html::text(&drawing.title));
            let anchor = format!("diagram-{}", drawing.name);
            self.section(Some(&anchor), summary, open(drawing), |page| page.figures([state_svg(drawing)]));
        }
    }

    pub fn finish(self) -> String {
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{}</title>\n<style>\n{}</style>\n</head>\n<body>\n{}\
             <footer class=\"quiet\">Made by poecheck {}.</footer>\n<script>\n{}</script>\n</body>\n</html>\n",
            Escaped(&self.title),
            include_str!("page.css"),
            self.body,
            env!("CARGO_PKG_VERSION"),
            include_str!("page.js"),
        )
    }
}
