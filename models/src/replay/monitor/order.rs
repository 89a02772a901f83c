//! The order of events from merged files, where their timestamps leave it open.

use super::port::{PortMonitor, PortState};
use crate::ModelError;
use crate::replay::fact::Fact;

/// The most events whose order is settled together.
pub(crate) const LONGEST_STRETCH: usize = 256;
/// The most steps tried in looking for an order.
const MOST_TRIES: usize = 5_000;

/// Makes one event of each two that different files give for the same moment.
pub(crate) fn fuse(facts: &mut Vec<Fact>) {
    let mut fused: Vec<(Fact, Vec<usize>)> = Vec::new();
    for fact in facts.drain(..) {
        let same = |(old, sources): &&mut (Fact, Vec<usize>)| {
            let agree = |(a, b): (&Option<i64>, &Option<i64>)| a.is_none() || b.is_none() || a == b;
            old.what == fact.what
                && !sources.contains(&fact.origin.source)
                && old.earliest() <= fact.latest()
                && fact.earliest() <= old.latest()
                && old.values.iter().zip(&fact.values).all(agree)
        };
        let Some((old, sources)) = fused.iter_mut().filter(same).min_by_key(|(old, _)| (old.time - fact.time).abs())
        else {
            let source = fact.origin.source;
            fused.push((fact, vec![source]));
            continue;
        };
        sources.push(fact.origin.source);
        let values = old.values.iter().zip(&fact.values).map(|(a, b)| a.or(*b)).collect();
        let finer = if fact.uncertainty < old.uncertainty { &fact } else { &*old };
        *old = Fact { values, ..finer.clone() };
    }
    facts.extend(fused.into_iter().map(|(fact, _)| fact));
    facts.sort_by_key(|fact| fact.time);
}

/// What the search for an order found.
pub(crate) enum Ordering {
    /// Indices into the events: an order that conforms, or else the one that gets furthest.
    Found(Vec<usize>),
    /// There are too many orders to try.
    Open,
}

struct Search<'a> {
    facts: &'a [Fact],
    order: Vec<usize>,
    furthest: Vec<usize>,
    tries: usize,
}

/// Looks for an order of `facts` that keeps each file's own order, fits the timestamps and conforms.
pub(crate) fn settle_order(monitor: &mut PortMonitor<'_>, facts: &[Fact]) -> Result<Ordering, ModelError> {
    if facts.iter().all(|fact| fact.origin.source == facts[0].origin.source) {
        return Ok(Ordering::Found((0..facts.len()).collect()));
    }
    let mut search = Search { facts, order: Vec::new(), furthest: Vec::new(), tries: 0 };
    let mut port = monitor.port.clone();
    port.views.iter_mut().for_each(|view| view.jump(view.position.clone()));
    if !search.extend(monitor, &port)? && search.tries > MOST_TRIES {
        return Ok(Ordering::Open);
    }
    let rest: Vec<usize> = (0..facts.len()).filter(|index| !search.furthest.contains(index)).collect();
    Ok(Ordering::Found([search.furthest, rest].concat()))
}

impl Search<'_> {
    fn extend(&mut self, monitor: &mut PortMonitor<'_>, port: &PortState) -> Result<bool, ModelError> {
        if self.order.len() > self.furthest.len() {
            self.furthest.clone_from(&self.order);
        }
        let left: Vec<usize> = (0..self.facts.len()).filter(|index| !self.order.contains(index)).collect();
        let Some(deadline) = left.iter().map(|&index| self.facts[index].latest()).min() else { return Ok(true) };
        for (position, &index) in left.iter().enumerate() {
            let fact = &self.facts[index];
            let behind = left[..position].iter().any(|&other| self.facts[other].origin.source == fact.origin.source);
            if behind || fact.earliest() > deadline {
                continue;
            }
            self.tries += 1;
            if self.tries > MOST_TRIES {
                return Ok(false);
            }
            let (mut next, matches) = (port.clone(), monitor.catalog.read(fact));
            let mut trial =
                PortMonitor { catalog: monitor.catalog, shared: monitor.shared, port: &mut next, index: monitor.index };
            if trial.probe(fact, matches)? {
                self.order.push(index);
                if self.extend(monitor, &next)? {
                    return Ok(true);
                }
                self.order.pop();
            }
        }
        Ok(false)
    }
}
