//! How slack moves. It is worked out only for the properties that a changed timing limits.

use std::collections::BTreeSet;

use poecheck_models::SearchOptions;
use poecheck_spec::{Claim, Dimension, PropertyId};

use super::diff::{Change, Kind};
use super::report::{Room, SlackMove, SlackMoves};
use super::verdicts::Verdicts;
use crate::check::{Micros, StoppedBy, Verdict};
use crate::error::Error;
use crate::slack::{BoundSlack, SlackRequest, slack};

/// The moves, and what cut their searches short.
pub(super) fn compare(
    stages: [&Verdicts<'_>; 2],
    changes: &[Change],
    selected: &[String],
    options: &SearchOptions,
) -> Result<(SlackMoves, Option<StoppedBy>), Error> {
    let parameters = touched(stages, changes, !selected.is_empty());
    let mut stopped_by = None;
    let mut measure = |stage: &Verdicts<'_>, properties: &[String], parameters: Option<&[String]>| {
        let (subject, spec) = (stage.roster.subject, &stage.roster.subject.spec);
        let holds = |id: &&String| spec.property_named(id).is_some_and(|id| stage.verdict(id) == Verdict::Holds);
        let known = parameters.unwrap_or_default().iter().filter(|name| spec.parameter_named(name).is_some());
        let (properties, known) = (properties.iter().filter(holds).cloned().collect(), known.cloned().collect());
        let request = SlackRequest { properties, parameters: known, ..SlackRequest::default() };
        if request.properties.is_empty() || (parameters.is_some() && request.parameters.is_empty()) {
            return Ok::<_, Error>(Vec::new());
        }
        let report = slack(subject, &request, options)?;
        stopped_by = stopped_by.or(report.stopped_by);
        Ok(report.bounds)
    };

    let affected = affected(stages, selected);
    let mut limited = BTreeSet::new();
    for stage in stages.into_iter().rev() {
        let open: Vec<String> = affected.iter().filter(|id| !limited.contains(*id)).cloned().collect();
        let bounds = measure(stage, &open, Some(&parameters))?;
        limited.extend(bounds.into_iter().filter(|bound| bound.outward.limit.is_some()).map(|bound| bound.property));
    }
    let properties: Vec<String> = affected.into_iter().filter(|id| limited.contains(id)).collect();
    let [before, after] = [measure(stages[0], &properties, None)?, measure(stages[1], &properties, None)?];

    let mut moves: Vec<SlackMove> = Vec::new();
    for BoundSlack { property, parameter, .. } in after.iter().chain(&before) {
        let room = |bounds: &[BoundSlack]| {
            let own = bounds.iter().find(|own| own.property == *property && own.parameter == *parameter)?;
            Some(Room { value: own.value, slack: own.outward.limit.map(|limit| Micros((limit.0 - own.value.0).abs())) })
        };
        let (before, after) = (room(&before), room(&after));
        let is_limited = before.iter().chain(&after).any(|room| room.slack.is_some());
        let is_listed = moves.iter().any(|own| own.property == *property && own.parameter == *parameter);
        if is_limited && before != after && !is_listed {
            moves.push(SlackMove { property: property.clone(), parameter: parameter.clone(), before, after });
        }
    }
    // A bound that a cut search left out would pass for one that has gone.
    moves.retain(|own| stopped_by.is_none() || (own.before.is_some() && own.after.is_some()));
    moves.sort_by_key(|own| properties.iter().position(|id| *id == own.property));
    Ok((SlackMoves { parameters, properties, moves }, stopped_by))
}

/// The properties that hold after the change and put another question than before. `rest` claims are left out: they
/// are about every scenario, and no figure is there to keep them.
fn affected([before, after]: [&Verdicts<'_>; 2], selected: &[String]) -> Vec<String> {
    let (old, new) = (&before.roster.subject.spec, &after.roster.subject.spec);
    let properties = (0..).map(PropertyId).zip(&new.properties).filter(|(id, property)| {
        let wanted = selected.contains(&property.id) || !matches!(property.claim, Claim::Progress { .. });
        let differs = old.property_named(&property.id).is_none_or(|was| before.questions(was) != after.questions(*id));
        wanted && differs && after.verdict(*id) == Verdict::Holds
    });
    properties.map(|(_, property)| property.id.clone()).collect()
}

/// The times that are edited, or whose timer an edit brings in or takes out; or else all the times.
fn touched(stages: [&Verdicts<'_>; 2], changes: &[Change], all: bool) -> Vec<String> {
    let mut names = BTreeSet::new();
    for spec in stages.map(|stage| &*stage.roster.subject.spec) {
        let is_edited = |name: &str| changes.iter().any(|own| own.kind == Kind::Parameter && own.name == name);
        let times =
            spec.parameters.iter().filter(|own| own.dimension == Dimension::Time && (all || is_edited(&own.name)));
        names.extend(times.map(|parameter| parameter.name.clone()));
        for timer in &spec.timers {
            let uses = |text: &Option<String>| text.as_ref().map_or(0, |text| text.matches(&timer.name).count());
            let touches = |own: &Change| match own.kind {
                Kind::Timer => own.name == timer.name,
                Kind::State | Kind::Arc | Kind::Definition => uses(&own.before) != uses(&own.after),
                _ => false,
            };
            names.extend(changes.iter().any(touches).then(|| spec[timer.parameter].name.clone()));
        }
    }
    names.into_iter().collect()
}
