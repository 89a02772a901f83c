//! A review as headings, paragraphs and tables, which each format lays out in its own way after the headline.

pub(super) mod headline;

use crate::analysis::budget::{CaseReport, FigureReport};
use crate::analysis::check::{Cause, Counterexample, Shortfall, Verdict};
use crate::analysis::outcome::Outcome;
use crate::analysis::review::{
    Change, FigureMove, Fleet, FleetReport, MarginMove, MarginMoves, PropertyChange, ReviewReport, Room, SlackMoves,
    Status, TraceFlip, TraceFlips, Weakening,
};
use crate::analysis::words::{count, counted};
use crate::report::text::budget::{case_name, figure_name, spare};

/// A part of the page. Its strings are plain text.
pub(super) enum Block<'a> {
    Heading(String),
    Paragraph(String),
    /// The first row holds the headings.
    Table(Vec<Vec<String>>),
    Changes(&'a [Change]),
    Finding(Finding<'a>),
    /// A count, and the lists that it stands for, which are shown only on request.
    Folded {
        count: String,
        lists: Vec<String>,
    },
}

/// One property, with labelled notes and perhaps a run.
pub(super) struct Finding<'a> {
    pub title: String,
    pub outcome: Outcome,
    pub notes: Vec<(&'static str, String)>,
    pub cause: Option<&'a Cause>,
    pub run: Option<&'a Counterexample>,
    /// Whether the run is one that was possible before the change.
    pub is_ruled_out: bool,
}

/// What a format says above a run that the proposal rules out.
pub(super) const RULED_OUT: &str = "This run is from before the change, which rules it out.";

pub(super) fn scope(report: &ReviewReport) -> String {
    let (all, searched) = (counted(report.scenarios, "scenario"), count(report.searched));
    let diagrams =
        if report.reconstructed { " The diagrams are reconstructions, not the standard's figures." } else { "" };
    format!("Compared {all}, of which {searched} had to be searched; the others compile to one of those.{diagrams}")
}

pub(super) fn blocks(report: &ReviewReport) -> Vec<Block<'_>> {
    let mut blocks = Vec::new();
    properties(report, &mut blocks);
    blocks.push(Block::Heading("Changes".to_owned()));
    blocks.push(match &report.changes[..] {
        [] => Block::Paragraph("None: the two specs mean the same.".to_owned()),
        changes => Block::Changes(changes),
    });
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

/// One table for every pairing, and then each finding.
fn properties<'a>(report: &'a ReviewReport, blocks: &mut Vec<Block<'a>>) {
    blocks.push(Block::Heading("Properties".to_owned()));
    let fleets: Vec<&FleetReport> = report.fleets.iter().filter(|fleet| fleet.error.is_none()).collect();
    let in_fleets = |own: &'a PropertyChange| fleets.iter().filter_map(|fleet| fleet.property(&own.id));
    let is_broken_when_mixed = |own: &'a PropertyChange| in_fleets(own).any(|mixed| mixed.is_broken_only_here());
    let is_quiet = |own: &&'a PropertyChange| {
        own.status == Status::Unchanged && own.counterexample.is_none() && in_fleets(own).next().is_none()
    };
    let (quiet, mut news): (Vec<_>, Vec<_>) = report.properties.iter().partition(is_quiet);
    news.sort_by_key(|own| if is_broken_when_mixed(own) { Status::Broken } else { own.status });

    let mut headings = row(["status", "property"]);
    headings.extend(row(if fleets.is_empty() { ["before", "after"] } else { ["both old", "both new"] }));
    headings.extend(fleets.iter().map(|own| match own.fleet {
        Fleet::OldPseNewPd => "old PSE, new PD".to_owned(),
        Fleet::NewPseOldPd => "new PSE, old PD".to_owned(),
    }));
    let cells = |own: &&'a PropertyChange| {
        let status = match own.status {
            _ if is_broken_when_mixed(own) => "broken if mixed".to_owned(),
            Status::Unchanged if in_fleets(own).next().is_some() => "differs if mixed".to_owned(),
            status => status.to_string(),
        };
        let (before, after) = (own.shortfall_before.as_ref(), own.shortfall_after.as_ref());
        let mixed = fleets.iter().map(|fleet| match fleet.property(&own.id) {
            Some(here) => verdict(Some(here.mixed), here.shortfall.as_ref()),
            None if fleet.left_out.contains(&own.id) => "does not apply".to_owned(),
            None => verdict(own.after, after),
        });
        [status, own.id.clone(), verdict(own.before, before), verdict(own.after, after)]
            .into_iter()
            .chain(mixed)
            .collect()
    };
    if !news.is_empty() {
        blocks.push(Block::Table([headings].into_iter().chain(news.iter().map(cells)).collect()));
    }
    blocks.extend(unchanged(&quiet));
    for FleetReport { fleet, error, .. } in &report.fleets {
        blocks.extend(error.iter().map(|error| Block::Paragraph(format!("No search was made for {fleet}: {error}"))));
    }

    let is_told = |own: &&PropertyChange| match own.status {
        Status::Inconclusive => own.regression,
        Status::Unchanged => own.counterexample.is_some(),
        _ => true,
    };
    let mixed = fleets.iter().flat_map(|fleet| fleet_findings(fleet, &report.properties));
    let mut findings: Vec<Finding<'a>> = news.into_iter().filter(is_told).map(finding).chain(mixed).collect();
    findings.sort_by_key(|own| own.outcome != Outcome::Fail);
    blocks.extend(findings.into_iter().map(Block::Finding));
}

fn unchanged<'a>(quiet: &[&PropertyChange]) -> Option<Block<'a>> {
    let listed = |keep: &dyn Fn(&PropertyChange) -> bool| {
        quiet.iter().filter(|own| keep(own)).map(|own| own.id.as_str()).collect::<Vec<_>>()
    };
    let kinds =
        [("holding", Verdict::Holds), ("still violated", Verdict::Violated), ("still vacuous", Verdict::Vacuous)];
    let (mut counts, mut lists) = (Vec::new(), Vec::new());
    for (words, ids) in kinds.map(|(words, verdict)| (words, listed(&|own| own.after == Some(verdict)))) {
        if !ids.is_empty() {
            counts.push(format!("{} {words}", count(ids.len() as u64)));
            lists.push(format!("Unchanged, and {words}: {}.", ids.join(", ")));
        }
    }
    let touched = listed(&|own| !own.weakenings.is_empty());
    if !touched.is_empty() {
        lists.push(format!("Of those, these read something that has changed: {}.", touched.join(", ")));
    }
    (!lists.is_empty()).then(|| Block::Folded { count: format!("Unchanged: {}.", counts.join(", ")), lists })
}

fn finding(own: &PropertyChange) -> Finding<'_> {
    let mut notes = vec![("says", own.says.clone())];
    let weakenings = own.weakenings.iter().filter(|_| matches!(own.status, Status::Weakened | Status::Fixed));
    notes.extend(weakenings.map(|Weakening { message, through, location, .. }| match &through[..] {
        [] => ("note", format!("{message} ({location})")),
        _ => ("note", format!("{message}, through {} ({location})", through.join(", "))),
    }));
    if matches!(own.status, Status::Worsened | Status::Improved) && own.newly_violating + own.no_longer_violating > 0 {
        let (more, fewer) = (own.newly_violating, own.no_longer_violating);
        let worst = own.shortfall_after.as_ref().zip(own.counterexample.as_ref()).filter(|_| own.regression);
        let is_elsewhere = worst.is_some_and(|(most, run)| most.scenario != run.scenario);
        let which = if is_elsewhere { "; the run is from a new one, where it falls less short" } else { "" };
        notes.push(("scenarios", format!("{more} newly violate it, and {fewer} no longer do{which}")));
    }
    if own.status != Status::Added && own.after == Some(Verdict::Holds) && own.expected == Some(Verdict::Violated) {
        notes.push((
            "note",
            format!("it still has `expect: violated`; list properties.{}.expect under `remove`", own.id),
        ));
    }
    notes.extend(own.reason.iter().filter(|_| own.after == Some(Verdict::Violated)).map(|why| ("reason", why.clone())));
    notes.extend(own.shortfall_after.iter().map(|most| shortfall(most, own.counterexample.as_ref())));
    let title = match (own.status, own.after) {
        (Status::Added, Some(after)) => format!("added, {after}: {}", own.id),
        (status, _) => format!("{status}: {}", own.id),
    };
    let outcome = match (own.regression, own.status, own.after) {
        (true, ..) => Outcome::Fail,
        (_, Status::Fixed | Status::Added, Some(Verdict::Holds)) => Outcome::Pass,
        _ => Outcome::Inconclusive,
    };
    let (cause, run) = (own.cause.as_ref(), own.counterexample.as_ref());
    Finding { title, outcome, notes, cause, run, is_ruled_out: own.status == Status::Fixed }
}

/// The greatest shortfall, with its scenario unless that is the run's.
fn shortfall(most: &Shortfall, run: Option<&Counterexample>) -> (&'static str, String) {
    match run.is_some_and(|run| run.scenario == most.scenario) {
        true => ("shortfall", format!("up to {}", most.value)),
        false => ("shortfall", format!("up to {}, in {}", most.value, most.scenario)),
    }
}

fn fleet_findings<'a>(report: &'a FleetReport, all: &'a [PropertyChange]) -> impl Iterator<Item = Finding<'a>> {
    report.properties.iter().filter(|own| own.counterexample.is_some()).map(move |own| {
        let (word, outcome) =
            if own.regression { ("broken", Outcome::Fail) } else { ("violated", Outcome::Inconclusive) };
        let (title, run) = (format!("{word} for {}: {}", report.fleet, own.id), own.counterexample.as_ref());
        let says = all.iter().filter(|both| both.id == own.id).map(|both| ("says", both.says.clone()));
        let notes = says.chain(own.shortfall.iter().map(|most| shortfall(most, run))).collect();
        Finding { title, outcome, notes, cause: own.cause.as_ref(), run, is_ruled_out: false }
    })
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
