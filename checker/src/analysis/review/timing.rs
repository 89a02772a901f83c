//! How slack moves.
//!
//! Slack takes many searches, so each property is first screened in the largest changed scenario of each family. Only
//! the bounds whose limit moves there are then worked out over all its scenarios.

use std::collections::BTreeSet;

use poecheck_models::SearchOptions;
use poecheck_spec::{Claim, Dimension, PropertyId};

use super::report::{Room, SlackMove, SlackMoves};
use crate::analysis::check::{Micros, Plan, StoppedBy, Verdict};
use crate::analysis::compare::{Change, Kind, Verdicts};
use crate::analysis::error::Error;
use crate::analysis::slack::{BoundSlack, SlackRequest, slack_in};

/// A property whose scenarios have more states than this is compared only if it is named.
const MOST_STATES: u64 = 300_000;

/// The moves, and what cut their searches short. `named` says whether the user has named the properties.
pub(super) fn compare(
    stages: [&Verdicts<'_>; 2],
    changes: &[Change],
    named: bool,
    options: &SearchOptions,
) -> Result<(SlackMoves, Option<StoppedBy>), Error> {
    let [before, after] = stages;
    let (old, new) = (&before.roster.subject.spec, &after.roster.subject.spec);
    let keys = [before.roster.keys(new), after.roster.keys(old)];
    let mut result = SlackMoves { parameters: touched(stages, changes, named), ..SlackMoves::default() };
    let mut meter = Meter { stages, options, stopped_by: None };
    for (id, property) in (0..).map(PropertyId).zip(&new.properties).filter(|_| !result.parameters.is_empty()) {
        let Some(was) = old.property_named(&property.id) else { continue };
        let changed = after.answers_beyond(id, &before.questions(was));
        let holds = before.verdict(was) == Verdict::Holds && after.verdict(id) == Verdict::Holds;
        // A `rest` claim is about every scenario, and no figure is there to keep it.
        if changed.is_empty() || !holds || (!named && matches!(property.claim, Claim::Progress { .. })) {
            continue;
        }
        if !named && after.answers(id).map(|(_, answer)| answer.states).sum::<u64>() > MOST_STATES {
            result.skipped.push(property.id.clone());
            continue;
        }
        let families =
            changed.chunk_by(|a, b| after.roster.scenarios[a.0].family == after.roster.scenarios[b.0].family);
        let largest = families.filter_map(|own| own.iter().max_by_key(|(_, answer)| (answer.triggered, answer.states)));
        let sample: Vec<usize> = largest.map(|(index, _)| *index).collect();
        let twins = sample.iter().filter_map(|&own| before.roster.of(was).find(|&twin| keys[0][twin] == keys[1][own]));
        let sample = [(was, twins.collect()), (id, sample)];
        if meter.limits(&sample, &result.parameters)?.is_empty() {
            continue;
        }
        result.properties.push(property.id.clone());
        let moved = meter.limits(&sample, &[])?.into_iter().filter(|own| own.before != own.after);
        let moved: Vec<String> = moved.map(|own| own.parameter).collect();
        if !moved.is_empty() {
            let all = [(was, before.roster.of(was).collect()), (id, after.roster.of(id).collect())];
            result.moves.extend(meter.limits(&all, &moved)?.into_iter().filter(|own| own.before != own.after));
        }
    }
    Ok((result, meter.stopped_by))
}

struct Meter<'a> {
    stages: [&'a Verdicts<'a>; 2],
    options: &'a SearchOptions,
    stopped_by: Option<StoppedBy>,
}

impl Meter<'_> {
    /// Those of the bounds (all, if none is named) that limit a property in some scenarios, before or after.
    fn limits(
        &mut self,
        scenarios: &[(PropertyId, Vec<usize>); 2],
        bounds: &[String],
    ) -> Result<Vec<SlackMove>, Error> {
        let [before, after] = [self.measure(0, &scenarios[0], bounds)?, self.measure(1, &scenarios[1], bounds)?];
        let mut limits: Vec<SlackMove> = Vec::new();
        // A bound that a cut search left out would pass for one that has gone.
        for BoundSlack { property, parameter, .. } in after.iter().chain(&before).filter(|_| self.stopped_by.is_none())
        {
            let room = |bounds: &[BoundSlack]| {
                let BoundSlack { value, outward, .. } = bounds.iter().find(|own| own.parameter == *parameter)?;
                Some(Room { value: *value, slack: outward.limit.map(|limit| Micros((limit.0 - value.0).abs())) })
            };
            let (before, after) = (room(&before), room(&after));
            let is_limited = before.iter().chain(&after).any(|room| room.slack.is_some());
            if is_limited && limits.iter().all(|own| own.parameter != *parameter) {
                limits.push(SlackMove { property: property.clone(), parameter: parameter.clone(), before, after });
            }
        }
        Ok(limits)
    }

    fn measure(
        &mut self,
        stage: usize,
        (id, indices): &(PropertyId, Vec<usize>),
        bounds: &[String],
    ) -> Result<Vec<BoundSlack>, Error> {
        let roster = &self.stages[stage].roster;
        let parameters: Vec<String> =
            bounds.iter().filter(|name| roster.subject.spec.bound(name).is_ok()).cloned().collect();
        if self.stopped_by.is_some() || (parameters.is_empty() && !bounds.is_empty()) {
            return Ok(Vec::new());
        }
        let scenarios = indices.iter().map(|&index| roster.scenarios[index].clone()).collect();
        let plan = Plan { scenarios, properties: vec![*id], matrices: Vec::new(), partial: Vec::new(), whole: false };
        let report =
            slack_in(roster.subject, &plan, &SlackRequest { parameters, ..SlackRequest::default() }, self.options)?;
        self.stopped_by = report.stopped_by;
        Ok(report.bounds)
    }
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
