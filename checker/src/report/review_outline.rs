//! A review as headings, paragraphs and tables, which text and Markdown lay out in their own ways.

use crate::analysis::budget::{CaseReport, FigureReport};
use crate::analysis::check::{Counterexample, Shortfall, Verdict};
use crate::analysis::outcome::Outcome;
use crate::analysis::review::{
    Change, FigureMove, FleetProperty, FleetReport, MarginMove, MarginMoves, PropertyChange, ReviewReport, Room,
    SlackMoves, Stage, Status, TraceFlip, TraceFlips, Weakening,
};
use crate::analysis::words::{count, counted};
use crate::report::text::budget::{case_name, figure_name, spare};
use crate::report::text::check::stopped;

/// A part of the page. Its strings are plain text.
pub(super) enum Block<'a> {
    Heading(String),
    Paragraph(String),
    /// The first row holds the headings.
    Table(Vec<Vec<String>>),
    Changes(&'a [Change]),
    /// One property, with labelled notes and perhaps a run.
    Finding {
        title: String,
        outcome: Outcome,
        notes: Vec<(&'static str, String)>,
        run: Option<&'a Counterexample>,
    },
}

/// The conclusion, in one sentence.
pub(super) fn conclusion(report: &ReviewReport) -> String {
    let search = match report.stopped_by {
        Some(by) => format!("a search was stopped {}", stopped(by)),
        None if report.complete => "every search is complete".to_owned(),
        None => "a part could not be decided".to_owned(),
    };
    let search = match &report.narrowed_to[..] {
        [] => search,
        narrowed_to => format!("{search}, in the scenarios with {}", narrowed_to.join(" and ")),
    };
    match report.outcome() {
        Outcome::Fail => format!("{}; {search}", counted(report.regressions.len() as u64, "regression")),
        Outcome::Inconclusive => format!("inconclusive: {search}"),
        Outcome::Pass => format!("no regression; {search}"),
    }
}

pub(super) fn scope(report: &ReviewReport) -> String {
    let (all, searched) = (counted(report.scenarios, "scenario"), count(report.searched));
    let diagrams =
        if report.reconstructed { " The diagrams are reconstructions, not the standard's figures." } else { "" };
    format!("Compared {all}, of which {searched} had to be searched; the others compile to one of those.{diagrams}")
}

pub(super) fn blocks(report: &ReviewReport) -> Vec<Block<'_>> {
    let mut blocks = vec![Block::Heading("Changes".to_owned())];
    blocks.push(match &report.changes[..] {
        [] => Block::Paragraph("None: the two specs mean the same.".to_owned()),
        changes => Block::Changes(changes),
    });
    properties(&report.properties, &mut blocks);
    if report.fleets.is_empty() {
        blocks.extend([Block::Heading("Mixed fleets".to_owned()), Block::Paragraph("Not checked.".to_owned())]);
    }
    report.fleets.iter().for_each(|report| fleet(report, &mut blocks));
    slack(report.slack.as_ref(), &mut blocks);
    report.margins.iter().for_each(|moves| margins(moves, &mut blocks));
    report.traces.iter().for_each(|flips| traces(flips, &mut blocks));
    blocks
}

fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(str::to_owned).to_vec()
}

fn verdict(verdict: Option<Verdict>, shortfall: Option<&Shortfall>) -> String {
    let by = shortfall.map_or(String::new(), |shortfall| format!(" by {}", shortfall.value));
    verdict.map_or("-".to_owned(), |verdict| format!("{verdict}{by}"))
}

fn properties<'a>(all: &'a [PropertyChange], blocks: &mut Vec<Block<'a>>) {
    blocks.push(Block::Heading("Properties".to_owned()));
    let is_quiet = |own: &&PropertyChange| own.status == Status::Unchanged && own.counterexample.is_none();
    let (quiet, mut news): (Vec<_>, Vec<_>) = all.iter().partition(is_quiet);
    news.sort_by_key(|own| own.status);
    let mut rows = vec![row(["status", "property", "before", "after"])];
    rows.extend(news.iter().map(|own| {
        let (before, after) = (own.shortfall_before.as_ref(), own.shortfall_after.as_ref());
        vec![own.status.to_string(), own.id.clone(), verdict(own.before, before), verdict(own.after, after)]
    }));
    blocks.extend((rows.len() > 1).then_some(Block::Table(rows)));
    let listed = |keep: &dyn Fn(&PropertyChange) -> bool| {
        quiet.iter().filter(|own| keep(own)).map(|own| own.id.as_str()).collect::<Vec<_>>()
    };
    let lists = [
        ("Unchanged, and holding", listed(&|own| own.after == Some(Verdict::Holds))),
        ("Unchanged, and still violated", listed(&|own| own.after == Some(Verdict::Violated))),
        ("Unchanged, and still vacuous", listed(&|own| own.after == Some(Verdict::Vacuous))),
        ("Of those, these read something that has changed", listed(&|own| !own.weakenings.is_empty())),
    ];
    let lists = lists.into_iter().filter(|(_, ids)| !ids.is_empty());
    blocks.extend(lists.map(|(lead, ids)| Block::Paragraph(format!("{lead}: {}.", ids.join(", ")))));
    blocks.extend(news.into_iter().filter(|own| own.status != Status::Inconclusive || own.regression).map(finding));
}

fn finding(own: &PropertyChange) -> Block<'_> {
    let mut notes = vec![("says", own.says.clone())];
    let weakenings = own.weakenings.iter().filter(|_| matches!(own.status, Status::Weakened | Status::Fixed));
    notes.extend(weakenings.map(|Weakening { message, through, location, .. }| match &through[..] {
        [] => ("note", format!("{message} ({location})")),
        _ => ("note", format!("{message}, through {} ({location})", through.join(", "))),
    }));
    if matches!(own.status, Status::Worsened | Status::Improved) && own.newly_violating + own.no_longer_violating > 0 {
        let (more, fewer) = (own.newly_violating, own.no_longer_violating);
        notes.push(("scenarios", format!("{more} newly violate it, and {fewer} no longer do")));
    }
    if own.status != Status::Added && own.after == Some(Verdict::Holds) && own.expected == Some(Verdict::Violated) {
        notes.push((
            "note",
            format!("it still has `expect: violated`; list properties.{}.expect under `remove`", own.id),
        ));
    }
    notes.extend(own.reason.iter().filter(|_| own.after == Some(Verdict::Violated)).map(|why| ("reason", why.clone())));
    notes.extend(
        own.shortfall_after.iter().map(|own| ("shortfall", format!("up to {}, in {}", own.value, own.scenario))),
    );
    let title = match (own.status, own.after) {
        (Status::Added, Some(after)) => format!("added, {after}: {}", own.id),
        (Status::Fixed, _) if own.counterexample.is_some() => {
            format!("fixed: {}; the run below is from before", own.id)
        }
        (status, _) => format!("{status}: {}", own.id),
    };
    let outcome = match (own.regression, own.status, own.after) {
        (true, ..) => Outcome::Fail,
        (_, Status::Fixed | Status::Added, Some(Verdict::Holds)) => Outcome::Pass,
        _ => Outcome::Inconclusive,
    };
    Block::Finding { title, outcome, notes, run: own.counterexample.as_ref() }
}

fn fleet<'a>(report: &'a FleetReport, blocks: &mut Vec<Block<'a>>) {
    blocks.push(Block::Heading(format!("Mixed fleet: {}", report.fleet)));
    let summary = match (&report.error, report.same_as, report.properties.is_empty()) {
        (Some(error), ..) => Some(format!("It cannot be searched: {error}")),
        (_, Some(Stage::After), _) => Some("The same as with both ends new.".to_owned()),
        (_, Some(Stage::Before), _) => Some("The same as before the change.".to_owned()),
        (_, None, true) => Some("Every verdict is as with both ends new.".to_owned()),
        (_, None, false) => None,
    };
    blocks.extend(summary.map(Block::Paragraph));
    let cells = |own: &FleetProperty| {
        let status = if own.regression { "broken" } else { "" }.to_owned();
        let mixed = verdict(Some(own.mixed), own.shortfall.as_ref());
        vec![own.id.clone(), verdict(own.before, None), verdict(own.after, None), mixed, status]
    };
    if !report.properties.is_empty() {
        let heading = row(["property", "both old", "both new", "mixed", ""]);
        blocks.push(Block::Table([heading].into_iter().chain(report.properties.iter().map(cells)).collect()));
    }
    if !report.left_out.is_empty() {
        let ids = report.left_out.join(", ");
        blocks.push(Block::Paragraph(format!("Left out, since they name what the old end lacks: {ids}.")));
    }
    for own in report.properties.iter().filter(|own| own.counterexample.is_some()) {
        let (word, outcome) =
            if own.regression { ("broken", Outcome::Fail) } else { ("violated", Outcome::Inconclusive) };
        let (title, run) = (format!("{word} for {}: {}", report.fleet, own.id), own.counterexample.as_ref());
        blocks.push(Block::Finding { title, outcome, notes: Vec::new(), run });
    }
}

fn slack(slack: Option<&SlackMoves>, blocks: &mut Vec<Block<'_>>) {
    blocks.push(Block::Heading("Slack".to_owned()));
    let Some(SlackMoves { parameters, properties, skipped, moves }) = slack else {
        return blocks.push(Block::Paragraph("Not compared.".to_owned()));
    };
    let room = |room: Option<Room>| match room {
        None => "-".to_owned(),
        Some(Room { value, slack: None }) => format!("no limit from {value}"),
        Some(Room { value, slack: Some(slack) }) => format!("{slack} from {value}"),
    };
    let rows =
        moves.iter().map(|own| vec![own.property.clone(), own.parameter.clone(), room(own.before), room(own.after)]);
    blocks.push(match (parameters.is_empty(), properties.is_empty(), moves.is_empty()) {
        (true, ..) => Block::Paragraph("Not compared: the change touches no time and no timer.".to_owned()),
        (_, true, _) => Block::Paragraph(
            "No time that the change touches was found to limit a property that holds throughout.".to_owned(),
        ),
        (.., true) => Block::Paragraph(format!("No limit was found to move for {}.", properties.join(", "))),
        _ => {
            Block::Table([row(["property", "bound", "slack before", "slack after"])].into_iter().chain(rows).collect())
        }
    });
    if !skipped.is_empty() {
        let ids = skipped.join(", ");
        blocks.push(Block::Paragraph(format!("Too large to compare unless named by --property: {ids}.")));
    }
}

fn margins(moves: &MarginMoves, blocks: &mut Vec<Block<'_>>) {
    if moves.unchanged > 0 || !moves.cases.is_empty() {
        blocks.push(Block::Heading("Margins: allocation minus need, least / most, in W".to_owned()));
    }
    let span = |case: &Option<CaseReport>| match case.as_ref().map(|own| (own.least.zip(own.most), own.verdict)) {
        Some((Some((least, most)), _)) => format!("{} / {}", spare(&least), spare(&most)),
        Some((None, verdict)) => verdict.to_string(),
        None => "-".to_owned(),
    };
    let cells = |own: &MarginMove| {
        let status = if own.status == Status::Unchanged { String::new() } else { own.status.to_string() };
        vec![own.change.clone(), case_name(&own.case), span(&own.before), span(&own.after), status]
    };
    if !moves.cases.is_empty() {
        let heading = row(["change", "case", "before", "after", "status"]);
        blocks.push(Block::Table([heading].into_iter().chain(moves.cases.iter().map(cells)).collect()));
    }
    if moves.unchanged > 0 {
        blocks.push(Block::Paragraph(format!("Nothing moves in {}.", counted(moves.unchanged, "case"))));
    }
    let value = |figure: &Option<FigureReport>| figure.as_ref().map_or("-".to_owned(), |own| own.value.clone());
    let cells = |FigureMove { before, after }: &FigureMove| {
        let figure = after.as_ref().or(before.as_ref())?;
        Some(vec![figure_name(figure), value(before), value(after), figure.about.clone()])
    };
    if !moves.figures.is_empty() {
        let heading = row(["figure", "before", "after", "about"]);
        blocks.push(Block::Heading("Worked figures".to_owned()));
        blocks.push(Block::Table([heading].into_iter().chain(moves.figures.iter().filter_map(cells)).collect()));
    }
}

fn traces(report: &TraceFlips, blocks: &mut Vec<Block<'_>>) {
    blocks.push(Block::Heading("Logs".to_owned()));
    let logs = counted(report.judged, "log");
    blocks.push(Block::Paragraph(format!("The verdict flips for {} of {logs}.", report.flips.len())));
    let cells = |own: &TraceFlip| {
        let found = own.line.zip(own.message.as_ref());
        let why = found.map(|(line, message)| format!("line {line}, {}: {message}", own.rules.join(", ")));
        vec![own.subject(), own.before.word().to_owned(), own.after.word().to_owned(), why.unwrap_or_default()]
    };
    if !report.flips.is_empty() {
        let heading = row(["log", "before", "after", "first violation"]);
        blocks.push(Block::Table([heading].into_iter().chain(report.flips.iter().map(cells)).collect()));
    }
    blocks.extend(report.errors.iter().map(|error| Block::Paragraph(format!("Not judged: {error}"))));
}
