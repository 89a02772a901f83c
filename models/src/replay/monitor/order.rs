//! The order of a batch: events of one port that have one timestamp, come from one poll, or overlap in merged files.

use std::hash::BuildHasher;

use poecheck_spec::Severity;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::port::{PortMonitor, remember};
use crate::ModelError;
use crate::replay::limit::Trouble;
use crate::replay::rule::{Context, Ruling};
use crate::replay::track::event::{Arrival, next_in_order};
use crate::replay::track::position::{Knowledge, Position};

/// The most events in a batch.
pub(crate) const LONGEST_BATCH: usize = 256;
/// The most steps tried in looking for an order.
const MOST_TRIES: usize = 5_000;

/// Makes one event of each two that different files give for the same moment.
pub(crate) fn fuse(arrivals: Vec<Arrival>) -> Vec<Arrival> {
    let mut fused: Vec<(Arrival, Vec<usize>)> = Vec::new();
    for new in arrivals {
        let (fact, source) = (&new.fact, new.fact.origin.source);
        let same = |(Arrival { fact: old, .. }, sources): &&mut (Arrival, Vec<usize>)| {
            let agree = |(a, b): (&Option<i64>, &Option<i64>)| a.is_none() || b.is_none() || a == b;
            old.what == fact.what
                && !sources.contains(&source)
                && old.earliest() <= fact.latest()
                && fact.earliest() <= old.latest()
                && old.values.iter().zip(&fact.values).all(agree)
        };
        let nearest = fused.iter_mut().filter(same).min_by_key(|(old, _)| (old.fact.time - fact.time).abs());
        let Some((old, sources)) = nearest else {
            fused.push((new, vec![source]));
            continue;
        };
        sources.push(source);
        let values = old.fact.values.iter().zip(&fact.values).map(|(a, b)| a.or(*b)).collect();
        if fact.uncertainty < old.fact.uncertainty {
            *old = new;
        }
        old.fact.values = values;
    }
    fused.sort_by_key(|(arrival, _)| arrival.fact.time);
    fused.into_iter().map(|(arrival, _)| arrival).collect()
}

/// Indices into the batch: an order that conforms, or else the one that gets furthest. The order of the log is tried
/// first. `None` if there are too many to try.
pub(crate) fn settle_order(
    monitor: &mut PortMonitor<'_>,
    batch: &[&Arrival],
) -> Result<Option<Vec<usize>>, ModelError> {
    let start = Trial {
        done: vec![false; batch.len()],
        positions: monitor.port.views.iter().map(|view| view.position.clone()).collect(),
        registers: monitor.port.registers.clone(),
        totals: monitor.shared.totals.clone(),
    };
    let mut search =
        Search { batch, order: Vec::new(), furthest: Vec::new(), dead_ends: FxHashSet::default(), tries: 0 };
    if !search.extend(monitor, &start)? && search.tries > MOST_TRIES {
        return Ok(None);
    }
    // For blame, the others go in the order in which the spec lists their kinds, which is as a rule that of time.
    let mut order = search.furthest;
    let mut done: Vec<bool> = (0..batch.len()).map(|index| order.contains(&index)).collect();
    while let Some(next) = next_in_order(batch, &done).into_iter().min_by_key(|&index| batch[index].fact.what) {
        done[next] = true;
        order.push(next);
    }
    order.extend((0..batch.len()).filter(|&index| !done[index]));
    Ok(Some(order))
}

/// A port as it would be after some events of the batch.
#[derive(Clone)]
struct Trial {
    done: Vec<bool>,
    /// By view.
    positions: Vec<Position>,
    registers: Vec<Option<i64>>,
    totals: Vec<i64>,
}

impl Trial {
    /// Whether the diagrams and the rules allow the event next.
    fn take(&mut self, monitor: &mut PortMonitor<'_>, arrival: &Arrival) -> Result<bool, ModelError> {
        for (view, position) in self.positions.iter_mut().enumerate() {
            let Some(event) = monitor.observe(view, arrival, Some(&self.registers)) else { continue };
            let observer = &mut monitor.catalog.observers[monitor.port.views[view].observer];
            let (mode, unknown) =
                (observer.usual_mode(&arrival.fact), matches!(position.knowledge, Knowledge::Anywhere));
            match position.pass_as_it_is(observer, &event, mode) {
                Ok(true) if unknown && event.marks == 0 => *position = Position::new(false),
                Ok(true) => {}
                Ok(false) | Err(Trouble::TooLarge) => return Ok(false),
                Err(Trouble::Spec(error)) => return Err(error),
            }
        }
        let (catalog, supply) = (&*monitor.catalog, monitor.shared.supply);
        let (registers, totals) = (&self.registers[..], &self.totals[..]);
        let log = Context { registers, totals, supply, ..Context::of(&arrival.fact, &arrival.source) };
        // A rule on the event's own fields comes out the same in any order.
        let broken = catalog.rules_on_the_log(arrival.fact.what, arrival.matches).any(|rule| {
            !rule.timeless
                && rule.severity(&log) == Severity::Violation
                && rule.blindly(&catalog.spec, &log) == Some(Ruling::Broken)
        });
        remember(catalog, arrival, (&mut self.registers, &mut self.totals), supply);
        Ok(!broken)
    }

    fn fingerprint(&self) -> u64 {
        let positions: Vec<_> = self.positions.iter().map(|position| (position.time, position.states())).collect();
        FxBuildHasher.hash_one((&self.done, positions, &self.registers))
    }
}

struct Search<'a> {
    batch: &'a [&'a Arrival],
    order: Vec<usize>,
    furthest: Vec<usize>,
    dead_ends: FxHashSet<u64>,
    tries: usize,
}

impl Search<'_> {
    fn extend(&mut self, monitor: &mut PortMonitor<'_>, trial: &Trial) -> Result<bool, ModelError> {
        if self.order.len() > self.furthest.len() {
            self.furthest.clone_from(&self.order);
        }
        if self.order.len() == self.batch.len() {
            return Ok(true);
        }
        if !self.dead_ends.is_empty() && self.dead_ends.contains(&trial.fingerprint()) {
            return Ok(false);
        }
        for index in next_in_order(self.batch, &trial.done) {
            self.tries += 1;
            if self.tries > MOST_TRIES {
                return Ok(false);
            }
            let mut next = trial.clone();
            next.done[index] = true;
            if next.take(monitor, self.batch[index])? {
                self.order.push(index);
                if self.extend(monitor, &next)? {
                    return Ok(true);
                }
                self.order.pop();
            }
        }
        self.dead_ends.insert(trial.fingerprint());
        Ok(false)
    }
}
