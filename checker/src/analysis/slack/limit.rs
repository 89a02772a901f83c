//! Moving one bound one way until the property breaks.
//!
//! All scenarios are searched at a far value. The first that fails is bisected by itself, and the others go on from
//! the limit that it gives, so that most scenarios are searched once.

use std::sync::Arc;

use poecheck_models::{Cut, Inequality, Scenario, SearchOptions, Sum, Summand, Zone, search, turning_point};
use poecheck_spec::{End, Setting, Spec};

use super::Limit;
use super::bounds::{Candidate, governs};
use crate::analysis::check::{Micros, Rule, ScenarioName, rule};

/// A bound that is used by itself is not moved up beyond this many times its value. Zones multiply with the ratio
/// of a long timer to a short one that repeats beside it.
const FURTHEST: i64 = 256;
/// What stands in for a value of 0 there, in microseconds.
const SCALE_OF_ZERO: i64 = 10_000;

/// Moves the bound down (`End::Min`) or up (`End::Max`).
pub(super) fn find(candidate: &Candidate, towards: End, options: &SearchOptions) -> Result<Limit, Cut> {
    let mover = Mover { candidate, sign: if towards == End::Min { -1 } else { 1 }, options };
    let room = mover.room(towards);
    // Unless more distance only adds runs, the property may break and then hold again, so the way is sampled.
    let first = if candidate.monotone { room } else { (candidate.value / 64).max(1).min(room) };
    let stages = std::iter::successors(Some(first), |&stage| (stage < room).then(|| stage.saturating_mul(4).min(room)));
    let mut safe = 0;
    for mut distance in stages {
        let mut scenarios = candidate.scenarios.clone();
        let mut culprit = None;
        while distance > safe {
            let Some(index) = mover.first_failure(&scenarios, distance)? else { break };
            let scenario = scenarios.remove(index);
            if candidate.monotone {
                scenarios.drain(..index);
            } else {
                scenarios.extend(culprit.take());
            }
            distance = mover.bisect(&scenario, safe, distance)?;
            culprit = Some(scenario);
        }
        if let Some(scenario) = culprit {
            let rule = mover.rule(&scenario, distance);
            let (limit, scenario) = (Some(Micros(mover.value(distance))), Some(ScenarioName::of(&scenario)));
            return Ok(Limit { limit, scenario, needs: Some(rule.needs.clone()), rule: Some(rule) });
        }
        safe = distance;
    }
    Ok(Limit::default())
}

struct Mover<'a> {
    candidate: &'a Candidate,
    sign: i64,
    options: &'a SearchOptions,
}

impl Mover<'_> {
    fn value(&self, distance: i64) -> i64 {
        self.candidate.value + self.sign * distance
    }

    /// The rule that is broken just beyond a distance. Where no race decides that, it is the limit itself.
    fn rule(&self, scenario: &Scenario, distance: i64) -> Rule {
        let Candidate { bound, value, .. } = *self.candidate;
        let (passing, failing) = (self.value(distance), self.value(distance + 1));
        let inequality = turning_point(scenario, bound, [passing, failing], self.options).unwrap_or_else(|| {
            let own = Sum::from(Summand { bound, times: 1, value: Some(value) });
            let limit = Sum { constant: passing, ..Sum::default() };
            let (greater, lesser) = if failing < passing { (own, limit) } else { (limit, own) };
            Inequality { greater, lesser, strict: false, deadline: false }
        });
        rule(&scenario.spec, &inequality)
    }

    /// How far the bound can go: to 0, to the other end of its range, or to where it is gone.
    fn room(&self, towards: End) -> i64 {
        let Candidate { bound, value, monotone, .. } = *self.candidate;
        let mut room = match towards {
            End::Min => value,
            End::Max if monotone => Zone::UNBOUNDED - value,
            End::Max if value == 0 => SCALE_OF_ZERO * FURTHEST,
            End::Max => value.saturating_mul(FURTHEST - 1).min(1 << 49),
        };
        for scenario in self.candidate.scenarios.iter().filter(|_| bound.end.is_some_and(|end| end != towards)) {
            let parameter = &scenario.spec[bound.parameter];
            let ranges = parameter.ranges().into_iter().filter(|(part, _)| governs(parameter, bound, *part));
            room = ranges
                .filter_map(|(_, range)| range.end(towards))
                .fold(room, |room, end| room.min((end - value).abs()));
        }
        room
    }

    /// The index of the first scenario in which the property fails, or the spec has a fault, at this distance.
    fn first_failure(&self, scenarios: &[Scenario], distance: i64) -> Result<Option<usize>, Cut> {
        let setting = Setting { bound: self.candidate.bound, value: self.value(distance) };
        let mut specs: Vec<(&Arc<Spec>, Arc<Spec>)> = Vec::new();
        let mut moved = Vec::with_capacity(scenarios.len());
        for (index, scenario) in scenarios.iter().enumerate() {
            let known = specs.iter().position(|(old, _)| Arc::ptr_eq(old, &scenario.spec));
            if known.is_none() {
                let mut spec = Spec::clone(&scenario.spec);
                if spec.apply(&[setting]).is_err() {
                    return Ok(Some(index));
                }
                specs.push((&scenario.spec, Arc::new(spec)));
            }
            moved.push(Scenario { spec: Arc::clone(&specs[known.unwrap_or(specs.len() - 1)].1), ..scenario.clone() });
        }
        self.first_failure_of(&moved)
    }

    fn first_failure_of(&self, scenarios: &[Scenario]) -> Result<Option<usize>, Cut> {
        match search(scenarios, self.options) {
            Ok(findings) => match findings.iter().position(|findings| findings.cut.is_some()) {
                Some(index) if findings[index].properties[0].violation.is_none() => {
                    Err(findings[index].cut.unwrap_or(Cut::States))
                }
                found => Ok(found),
            },
            Err(_) if scenarios.len() == 1 => Ok(Some(0)),
            Err(_) => {
                let (front, back) = scenarios.split_at(scenarios.len() / 2);
                match self.first_failure_of(front)? {
                    None => Ok(self.first_failure_of(back)?.map(|index| front.len() + index)),
                    found => Ok(found),
                }
            }
        }
    }

    /// A distance at which the property holds in the scenario while it fails at the next.
    fn bisect(&self, scenario: &Scenario, mut holds: i64, mut fails: i64) -> Result<i64, Cut> {
        while fails - holds > 1 {
            let distance = guess(holds, fails);
            match self.first_failure(std::slice::from_ref(scenario), distance)? {
                Some(_) => fails = distance,
                None => holds = distance,
            }
        }
        Ok(holds)
    }
}

/// A distance strictly between the two. Limits are sums of the spec's figures, give or take a microsecond, so whole
/// milliseconds are tried first and then their neighbours.
fn guess(holds: i64, fails: i64) -> i64 {
    let middle = (holds + (fails - holds) / 2).min(holds.saturating_mul(8).max(64_000));
    let round = [middle / 1000 * 1000, middle / 1000 * 1000 + 1000];
    let neighbours = [(holds % 1000 == 0).then_some(holds + 1), (fails % 1000 == 0).then_some(fails - 1)];
    round.into_iter().chain(neighbours.into_iter().flatten()).find(|&at| holds < at && at < fails).unwrap_or(middle)
}
