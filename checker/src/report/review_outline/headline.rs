//! The first lines of a review, which every format begins with.

use crate::analysis::check::{Blame, Verdict};
use crate::analysis::outcome::Outcome;
use crate::analysis::review::{Effect, Pairing, Point, PropertyChange, ReviewReport, Status, Topic};
use crate::analysis::words::{count, counted};
use crate::report::cause;
use crate::report::text::check::stopped;

/// The points of one effect that are explained. One fault tends to break many properties.
const MOST_EXPLAINED: usize = 3;

/// One entry of the headline. Its strings are plain text.
pub(in crate::report) struct Entry {
    pub effect: Effect,
    pub outcome: Outcome,
    /// What it is about, for which pairings and by how much.
    pub what: String,
    /// What the property says, and why it fails.
    pub lines: Vec<String>,
}

/// `autoclass-cancel against 802.3bt`
pub(in crate::report) fn title(report: &ReviewReport) -> String {
    match report.proposal == report.base && !report.settings.is_empty() {
        true => format!("{} with changed figures, against {} as it stands", report.proposal, report.base),
        false => format!("{} against {}", report.proposal, report.base),
    }
}

/// The conclusion, in one sentence.
pub(in crate::report) fn conclusion(report: &ReviewReport) -> String {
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

pub(in crate::report) fn entries(report: &ReviewReport) -> Vec<Entry> {
    let mut entries = Vec::new();
    for alike in report.summary.chunk_by(|a, b| (a.effect, a.topic) == (b.effect, b.topic)) {
        let Point { effect, topic, regression, .. } = alike[0];
        let outcome = match effect {
            _ if regression => Outcome::Fail,
            Effect::LeftOpen => Outcome::Inconclusive,
            _ => Outcome::Pass,
        };
        let entry = |what, lines| Entry { effect, outcome, what, lines };
        if topic == Topic::Budget {
            let changes: Vec<String> = alike.iter().map(budget_cases).collect();
            entries.push(entry(format!("the power budget, {}", changes.join("; ")), Vec::new()));
            continue;
        }
        let (explained, named) = alike.split_at(alike.len().min(MOST_EXPLAINED));
        entries.extend(explained.iter().map(|point| entry(what(point), lines(point))));
        if !named.is_empty() {
            let names: Vec<String> = named.iter().map(what).collect();
            entries.push(entry(format!("also {}", names.join("; ")), Vec::new()));
        }
    }
    entries
}

/// A point on one line.
pub(in crate::report) fn sentence(point: &Point) -> String {
    let lines = std::iter::once(format!("{}: {}", point.effect, what(point))).chain(lines(point));
    cause::joined(&lines.collect::<Vec<_>>())
}

fn budget_cases(point: &Point) -> String {
    let by = point.shortfall.as_ref().map_or(String::new(), |by| format!(", short by up to {by}"));
    format!("{} of {}{by}", point.note.as_deref().unwrap_or_default(), point.name)
}

fn what(point: &Point) -> String {
    let by = match (&point.shortfall_before, &point.shortfall) {
        (Some(was), Some(is)) if was != is => format!(", violated by up to {is} where it was {was}"),
        (_, Some(is)) => format!(", violated by up to {is}"),
        (Some(was), None) if point.effect == Effect::Fixed => format!(", which was violated by up to {was}"),
        _ => String::new(),
    };
    match point.topic {
        Topic::Property => format!("{}{}{by}", point.name, pairings(&point.pairings)),
        Topic::Budget => format!("the power budget, {}", budget_cases(point)),
        Topic::Log => format!("{}, which conformed and no longer does", point.name),
    }
}

fn pairings(pairings: &[Pairing]) -> &'static str {
    match [Pairing::BothNew, Pairing::OldPseNewPd, Pairing::NewPseOldPd].map(|own| pairings.contains(&own)) {
        [true, true, true] => " as soon as either end is new",
        [true, true, false] => " for a new PD with an old or a new PSE",
        [true, false, true] => " for a new PSE with an old or a new PD",
        [true, false, false] => " for a new PSE with a new PD only",
        [false, true, _] => " for an old PSE with a new PD",
        [false, false, true] => " for a new PSE with an old PD",
        [false, false, false] => "",
    }
}

/// The author's reason says more than a wrong value does, but an inequality is always given.
fn lines(point: &Point) -> Vec<String> {
    let says = point.says.iter().filter(|_| point.effect != Effect::LeftOpen || point.reason.is_none()).cloned();
    let note = point.note.iter().filter(|_| point.topic != Topic::Budget).map(|note| format!("Here {note}."));
    let reason = point.reason.iter().filter(|_| point.effect != Effect::Improved).cloned();
    let why = point.cause.iter().flat_map(|found| match found.blame {
        Blame::Timing { .. } => cause::answer(found),
        Blame::Logic { .. } if point.reason.is_none() => {
            [cause::sentence(found)].into_iter().chain(cause::suspects(found)).collect()
        }
        Blame::Logic { .. } => Vec::new(),
    });
    says.chain(note).chain(reason).chain(why).collect()
}

/// What is not in the entries, in counts.
pub(in crate::report) fn rest(report: &ReviewReport) -> String {
    let has = |test: fn(&Point) -> bool| report.summary.iter().any(test);
    let none = [
        (!has(|own| own.regression), "breaks nothing"),
        (!has(|own| matches!(own.effect, Effect::Fixed | Effect::Improved)), "fixes nothing"),
        (!has(|own| matches!(own.effect, Effect::LeftOpen | Effect::Failed)), "leaves nothing new open"),
    ];
    let none: Vec<&str> = none.iter().filter(|(is, _)| *is && report.complete).map(|(_, words)| *words).collect();
    let is_narrowed = !report.narrowed_to.is_empty() || report.margins.is_none();
    let lead = if is_narrowed { "In what was compared, it" } else { "It" };
    let mut sentences = match none.split_last() {
        None => Vec::new(),
        Some((only, [])) => vec![format!("{lead} {only}.")],
        Some((last, others)) => vec![format!("{lead} {} and {last}.", others.join(", "))],
    };
    let unmentioned: Vec<&PropertyChange> = report.properties.iter().filter(|own| !report.mentions(&own.id)).collect();
    let tally = |test: &dyn Fn(&PropertyChange) -> bool, words: &str| {
        let having = unmentioned.iter().filter(|own| test(own)).count() as u64;
        (having > 0).then(|| format!("{} {words}", count(having)))
    };
    let differs = |own: &PropertyChange| report.fleets.iter().any(|fleet| fleet.property(&own.id).is_some());
    let tallies = [
        tally(&|own| own.status == Status::Unchanged && !differs(own), "unchanged"),
        tally(&|own| own.status == Status::Unchanged && differs(own), "different in a mixed fleet"),
        tally(&|own| own.status == Status::Added && own.after == Some(Verdict::Holds), "added and holding"),
        tally(&|own| own.status == Status::Added && own.after != Some(Verdict::Holds), "added and undecided"),
        tally(&|own| own.status == Status::Weakened, "relaxed by the new design"),
        tally(&|own| own.status == Status::Inconclusive, "undecided"),
    ];
    let tallies: Vec<String> = tallies.into_iter().flatten().collect();
    if !tallies.is_empty() {
        let which = if unmentioned.len() < report.properties.len() { "Other properties" } else { "Properties" };
        sentences.push(format!("{which}: {}.", tallies.join(", ")));
    }
    sentences.extend(report.fleets.is_empty().then(|| "Mixed fleets were not checked.".to_owned()));
    sentences.join(" ")
}
