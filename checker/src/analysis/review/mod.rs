//! Judging a proposed change: what it alters, fixes and breaks, also where only one end of the cable adopts it.

mod causes;
mod fleet;
mod proposal;
mod report;
mod summary;
mod timing;

use poecheck_models::SearchOptions;
use poecheck_spec::Confidence;

use crate::analysis::check::Selection;
use crate::analysis::compare::{self, Comparison, Roster, diff};
pub(crate) use crate::analysis::compare::{
    Change, Edit, FigureMove, MarginMove, MarginMoves, Memo, PropertyChange, Status, TraceFlip, TraceFlips, Weakening,
};
use crate::analysis::error::Error;
use crate::analysis::words::counted;
pub(crate) use proposal::Proposal;
pub(crate) use report::*;

/// What a review takes in. The default is all of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct ReviewRequest {
    /// The properties and scenarios to compare. Naming properties leaves out the budget.
    pub selection: Selection,
    pub skip_slack: bool,
    /// Logs, or directories of them, to judge before and after.
    pub traces: Vec<std::path::PathBuf>,
}

/// `options.max_states` limits the search of each spec.
pub(crate) fn review(
    proposal: &Proposal,
    request: &ReviewRequest,
    options: &SearchOptions,
    memo: &mut Memo,
) -> Result<ReviewReport, Error> {
    let (old, new, selected) = (&*proposal.before.spec, &*proposal.after.spec, &request.selection.properties[..]);
    for id in selected.iter().filter(|id| old.property_named(id).is_none()) {
        new.find_property(id)?;
    }
    let Selection { families, inputs, .. } = &request.selection;
    for name in families.iter().filter(|name| old.family_named(name).is_none()) {
        new.find_family(name)?;
    }
    for name in inputs.iter().map(|choice| &choice.input).filter(|name| old.variable_named(name).is_none()) {
        new.find_variable(name)?;
    }
    let roster = |subject| Roster::new(subject, &request.selection);
    let changes = diff(old, new);
    let traces =
        (!request.traces.is_empty()).then(|| compare::traces(&proposal.before, &proposal.after, &request.traces));
    let traces = traces.transpose()?;
    // The spec after the change goes first, so that a fault in it is reported at once.
    let after = memo.judge(roster(&proposal.after)?, options)?;
    let before = memo.judge(roster(&proposal.before)?, options)?;
    let comparison = Comparison { before: &before, after: &after, selected };
    let mut report = ReviewReport {
        proposal: new.name.clone(),
        title: new.title.clone(),
        summary: Vec::new(),
        about: new.about.clone(),
        base: old.name.clone(),
        settings: proposal.after.settings.iter().map(|setting| proposal.after.show(setting)).collect(),
        narrowed_to: families.iter().cloned().chain(inputs.iter().map(ToString::to_string)).collect(),
        complete: false,
        stopped_by: after.stopped_by.or(before.stopped_by),
        scenarios: (before.roster.scenarios.len() + after.roster.scenarios.len()) as u64,
        searched: before.searched + after.searched,
        reconstructed: new.diagrams.iter().any(|own| own.provenance.confidence == Confidence::Reconstructed),
        properties: comparison.properties(&compare::weakenings(&before.roster, &after.roster, &changes))?,
        changes,
        fleets: Vec::new(),
        slack: None,
        traces,
        margins: selected.is_empty().then(|| compare::margins(&proposal.before, &proposal.after)).transpose()?,
        regressions: Vec::new(),
    };
    causes::of_properties(&comparison, &mut report.properties, options)?;
    for (fleet, subject) in &proposal.fleets {
        match roster(subject).and_then(|roster| memo.judge(roster, options)) {
            Ok(mixed) => {
                report.stopped_by = report.stopped_by.or(mixed.stopped_by);
                report.scenarios += mixed.roster.scenarios.len() as u64;
                report.searched += mixed.searched;
                let mut found = fleet::compare(&comparison, *fleet, &mixed)?;
                causes::of_fleet(&comparison, &mixed, &mut found, options)?;
                report.fleets.push(found);
            }
            Err(error) => {
                report.fleets.push(FleetReport {
                    fleet: *fleet,
                    same_as: None,
                    properties: Vec::new(),
                    left_out: Vec::new(),
                    error: Some(error.to_string()),
                    as_before: Vec::new(),
                });
            }
        }
    }
    if !request.skip_slack && report.stopped_by.is_none() {
        let (moves, stopped_by) = timing::compare([&before, &after], &report.changes, !selected.is_empty(), options)?;
        (report.slack, report.stopped_by) =
            (Some(moves).filter(|own| stopped_by.is_none() || !own.moves.is_empty()), stopped_by);
    }
    report.complete = report.stopped_by.is_none() && report.fleets.iter().all(|fleet| fleet.error.is_none());
    report.complete &= report.margins.as_ref().is_none_or(|margins| margins.complete);
    report.complete &= report.traces.as_ref().is_none_or(|traces| traces.errors.is_empty());
    report.regressions = regressions(&report);
    report.summary = summary::points(&report, new);
    Ok(report)
}

fn regressions(report: &ReviewReport) -> Vec<String> {
    let own = report.properties.iter().filter(|property| property.regression);
    let mut all: Vec<String> = own
        .clone()
        .map(|PropertyChange { id, status, after, .. }| match (status, after) {
            (Status::Added | Status::Inconclusive, Some(after)) => {
                format!("{id} has the unexpected verdict \"{after}\"")
            }
            _ => format!("{id} is {status}"),
        })
        .collect();
    for FleetReport { fleet, properties, .. } in &report.fleets {
        let news = properties.iter().filter(|property| property.is_broken_only_here());
        all.extend(news.map(|property| format!("{} is broken for {fleet}", property.id)));
    }
    let cases = report.margins.iter().flat_map(|margins| margins.cases.chunk_by(|a, b| a.change == b.change));
    for cases in cases {
        let worse = cases.iter().filter(|case| case.regression).count() as u64;
        all.extend(
            (worse > 0).then(|| format!("the budget is worse in {} of {}", counted(worse, "case"), cases[0].change)),
        );
    }
    let outlawed = report.traces.iter().flat_map(|traces| &traces.flips).filter(|flip| flip.regression);
    all.extend(outlawed.map(|flip| format!("{} no longer conforms", flip.subject())));
    all
}
