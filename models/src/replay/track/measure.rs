//! PortMonitors the timers that end at an event into durations between logged events.

use std::collections::VecDeque;

use poecheck_spec::{Expiry, ParameterId, Range};

use crate::Zone;
use crate::replay::closure::propagate::Ended;
use crate::replay::fact::{Fact, Origin};
use crate::replay::finding::{Summary, Timing};

/// How many events back a timer's start is looked for.
const MOST_STAMPS: usize = 16;

#[derive(Clone, Copy, Debug)]
struct Stamp {
    time: i64,
    uncertainty: i64,
    origin: Origin,
}

/// The latest events that marked a step.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stamps(VecDeque<Stamp>);

/// How long a timer ran, by the log's timestamps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measure {
    pub parameter: ParameterId,
    pub allowed: Range,
    /// These differ where the start is known only to lie between two events.
    pub least: i64,
    pub greatest: i64,
    pub uncertainty: i64,
    pub since: Origin,
    pub until: Origin,
    pub ended: i64,
}

/// The bounds of a parameter that a timer with this range of expiry stands for.
pub(crate) fn allowed_range(expiry: Expiry, min: i64, max: i64) -> Range {
    let (min, max) = ((min > 0).then_some(min), (max != Zone::UNBOUNDED).then_some(max));
    match expiry {
        Expiry::Within | Expiry::ByMin => Range { min, max },
        Expiry::AtMin => Range { min, max: None },
        Expiry::AtMax => Range { min: None, max },
    }
}

impl Stamps {
    pub fn push(&mut self, fact: &Fact) {
        if self.0.len() == MOST_STAMPS {
            self.0.pop_front();
        }
        self.0.push_back(Stamp { time: fact.time, uncertainty: fact.uncertainty, origin: fact.origin });
    }

    /// The duration of a timer that ends at `fact`, if logged events fix its start closely enough to test a limit.
    /// `previous` is the timestamp that its start is counted from.
    pub fn measure(&self, ended: &Ended, previous: i64, fact: &Fact) -> Option<Measure> {
        let (earliest, latest) = (previous.saturating_add(ended.start.0), previous.saturating_add(ended.start.1));
        let first = self.0.iter().rfind(|stamp| stamp.time - stamp.uncertainty <= earliest)?;
        let last = self.0.iter().find(|stamp| stamp.time + stamp.uncertainty >= latest)?;
        let middle = earliest / 2 + latest / 2;
        let holds =
            |stamp: &&Stamp| stamp.time - stamp.uncertainty <= earliest && latest <= stamp.time + stamp.uncertainty;
        let (first, start) = match self.0.iter().filter(holds).min_by_key(|stamp| (stamp.time - middle).abs()) {
            Some(stamp) => (stamp, (stamp.time, stamp.time)),
            None if latest + fact.uncertainty >= fact.time => return None,
            None => (first, (earliest.max(first.time), latest.min(last.time))),
        };
        let allowed = allowed_range(ended.expiry, ended.min, ended.max);
        let uncertainty = fact.uncertainty + first.uncertainty;
        (uncertainty < allowed.max.or(allowed.min)?).then_some(Measure {
            parameter: ended.parameter,
            allowed,
            least: fact.time - start.1.max(start.0),
            greatest: fact.time - start.0,
            uncertainty,
            since: first.origin,
            until: fact.origin,
            ended: fact.time,
        })
    }

    /// The event nearest to a time.
    pub fn nearest(&self, time: i64) -> Option<(i64, Origin)> {
        self.0.iter().min_by_key(|stamp| (stamp.time - time).abs()).map(|stamp| (stamp.time, stamp.origin))
    }
}

impl Summary {
    pub(crate) fn record(&mut self, measure: &Measure) {
        let Measure { parameter, allowed, least, greatest, uncertainty, .. } = *measure;
        let too_short = allowed.min.is_some_and(|min| greatest + uncertainty < min);
        if too_short || allowed.max.is_some_and(|max| least - uncertainty > max) {
            return;
        }
        let timing = self.timings.entry((parameter, allowed.min, allowed.max));
        let timing = timing.or_insert(Timing { count: 0, least, greatest, uncertainty, allowed });
        timing.count += 1;
        timing.least = timing.least.min(least);
        timing.greatest = timing.greatest.max(greatest);
        timing.uncertainty = timing.uncertainty.max(uncertainty);
    }
}
