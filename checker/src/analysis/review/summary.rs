//! What a reader needs first: what the proposal breaks, what it fixes and what it newly leaves open.

use poecheck_spec::Spec;

use super::report::{Effect, Fleet, FleetReport, Pairing, Point, ReviewReport, Topic};
use crate::analysis::check::Verdict;
use crate::analysis::compare::{MarginMove, PropertyChange, Status};
use crate::analysis::words::counted;

/// The gravest first. `spec` is the one after the change.
pub(super) fn points(report: &ReviewReport, spec: &Spec) -> Vec<Point> {
    let mut points: Vec<Point> = report.properties.iter().filter_map(|own| property(own, &report.fleets)).collect();
    for fleet in &report.fleets {
        for own in fleet.properties.iter().filter(|own| own.is_broken_only_here()) {
            let both = report.properties.iter().find(|both| both.id == own.id);
            points.push(Point {
                says: both.map(|both| both.says.clone()),
                pairings: vec![fleet.fleet.into()],
                shortfall: own.shortfall.as_ref().map(|own| own.value.clone()),
                cause: own.cause.clone(),
                ..Point::new(Effect::Broken, true, Topic::Property, &own.id)
            });
        }
    }
    let changes = report.margins.iter().flat_map(|margins| margins.cases.chunk_by(|a, b| a.change == b.change));
    points.extend(changes.flat_map(budget));
    for flip in report.traces.iter().flat_map(|traces| &traces.flips).filter(|flip| flip.regression) {
        let note = flip.line.zip(flip.message.as_ref()).map(|(line, message)| format!("at line {line}, {message}"));
        points.push(Point { note, ..Point::new(Effect::Broken, true, Topic::Log, &flip.subject()) });
    }
    // A guard only restates the diagrams, so what the standard requires goes before it.
    let is_guard = |point: &Point| spec.property_named(&point.name).is_some_and(|id| spec[id].guard);
    points.sort_by_key(|point| (!point.regression, point.effect, point.topic, is_guard(point)));
    points
}

fn property(own: &PropertyChange, fleets: &[FleetReport]) -> Option<Point> {
    let effect = match (own.status, own.regression) {
        (Status::Broken, _) => Effect::Broken,
        (Status::Worsened, _) => Effect::Worsened,
        (Status::Removed, _) => Effect::Removed,
        (Status::Weakened, true) => Effect::Weakened,
        (_, true) => Effect::Failed,
        (Status::Fixed, _) => Effect::Fixed,
        (Status::Improved, _) => Effect::Improved,
        (Status::Added, _) if own.after == Some(Verdict::Violated) => Effect::LeftOpen,
        _ => return None,
    };
    let note = match (effect, own.after) {
        (Effect::Weakened, _) if !own.weakenings.is_empty() => Some(own.weakenings[0].message.clone()),
        (_, Some(Verdict::Vacuous)) => Some("what it speaks of never happens".to_owned()),
        (Effect::Failed, Some(Verdict::Holds)) => Some("it holds, and the proposal expects a violation".to_owned()),
        (Effect::Worsened, _) if own.newly_violating > 0 => {
            Some(format!("it is newly violated in {}", counted(own.newly_violating, "scenario")))
        }
        (Effect::Improved, _) if own.no_longer_violating > 0 => {
            Some(format!("it is no longer violated in {}", counted(own.no_longer_violating, "scenario")))
        }
        _ => None,
    };
    let is_moved = matches!(effect, Effect::Broken | Effect::Worsened | Effect::Fixed | Effect::Improved);
    Some(Point {
        says: Some(own.says.clone()),
        pairings: if is_moved { pairings(own, fleets) } else { Vec::new() },
        shortfall: own.shortfall_after.as_ref().map(|own| own.value.clone()),
        shortfall_before: own.shortfall_before.as_ref().map(|own| own.value.clone()),
        note,
        reason: own.reason.clone().filter(|_| own.after == Some(Verdict::Violated)),
        cause: own.cause.clone(),
        ..Point::new(effect, own.regression, Topic::Property, &own.id)
    })
}

/// The pairings in which a property fares as it does with both ends new; none, unless all of them are known.
fn pairings(own: &PropertyChange, fleets: &[FleetReport]) -> Vec<Pairing> {
    let mut pairings = vec![Pairing::BothNew];
    for fleet in fleets {
        match fleet.verdict(own) {
            None | Some(Verdict::Inconclusive) => return Vec::new(),
            verdict if verdict == own.after && !fleet.as_before.contains(&own.id) => pairings.push(fleet.fleet.into()),
            _ => {}
        }
    }
    if fleets.is_empty() { Vec::new() } else { pairings }
}

/// The cases of one change of the channel that get worse, and those that are put right.
fn budget(cases: &[MarginMove]) -> Vec<Point> {
    let point = |effect, chosen: Vec<&MarginMove>| {
        let spare = chosen.iter().filter_map(|own| Some(own.after.as_ref()?.least?.spare_w));
        let worst = spare.reduce(f64::min).filter(|_| effect == Effect::Worsened).filter(|&watts| watts < 0.0);
        (!chosen.is_empty()).then(|| Point {
            note: Some(format!("in {}", counted(chosen.len() as u64, "case"))),
            shortfall: worst.map(|watts| poecheck_spec::Dimension::Power.show((-watts * 1000.0).round() as i64)),
            ..Point::new(effect, effect == Effect::Worsened, Topic::Budget, &cases[0].change)
        })
    };
    let worse = point(Effect::Worsened, cases.iter().filter(|own| own.regression).collect());
    let fixed = point(Effect::Fixed, cases.iter().filter(|own| own.status == Status::Fixed).collect());
    worse.into_iter().chain(fixed).collect()
}

impl From<Fleet> for Pairing {
    fn from(fleet: Fleet) -> Self {
        match fleet {
            Fleet::OldPseNewPd => Self::OldPseNewPd,
            Fleet::NewPseOldPd => Self::NewPseOldPd,
        }
    }
}
