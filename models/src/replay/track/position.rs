//! A point in a log, and the step from it to the next event.

use std::borrow::Cow;

use poecheck_spec::Severity;
use smallvec::SmallVec;

use super::event::Observed;
use super::measure::{Measure, Stamps};
use crate::replay::closure::graph::{Mode, Order};
use crate::replay::closure::paths::Label;
use crate::replay::closure::plan::NOW;
use crate::replay::closure::propagate::{Timestamp, Waiver};
use crate::replay::limit::Trouble;
use crate::replay::observer::state_set::StateSet;
use crate::replay::observer::view::Observer;
use crate::replay::rule::Ruling;

/// What is known of the port at its latest event.
#[derive(Clone, Debug)]
pub(crate) enum Knowledge {
    /// The log has not begun, and the port is at time zero of the model.
    Idle,
    /// Nothing.
    Anywhere,
    At(StateSet),
}

/// A point in the log from which it can be followed.
#[derive(Clone, Debug)]
pub(crate) struct Position {
    pub knowledge: Knowledge,
    /// The timestamp that the zones count from.
    pub time: i64,
    pub stamps: Stamps,
    /// Timers that have been reported as overdue and are still running.
    pub waivers: SmallVec<[Waiver; 2]>,
    /// Whether it comes from a start in mid-flight, with every timer in its range since then.
    mid_flight: bool,
}

impl Position {
    pub fn new(idle: bool) -> Self {
        let knowledge = if idle { Knowledge::Idle } else { Knowledge::Anywhere };
        Self { knowledge, time: 0, stamps: Stamps::default(), waivers: SmallVec::new(), mid_flight: false }
    }

    /// The states from which an event is to be reached, and the label for that step.
    pub fn departure(
        &self,
        observer: &mut Observer,
        event: &Observed,
        mode: Mode,
    ) -> Result<(Cow<'_, StateSet>, Label), Trouble> {
        let label = event.label(mode);
        Ok(match &self.knowledge {
            Knowledge::At(set) => (Cow::Borrowed(set), label),
            Knowledge::Idle => (Cow::Owned(observer.start(true, mode)?), label),
            Knowledge::Anywhere if observer.is_afresh(event.marks) => {
                let recorded = (label.recorded & !observer.afresh) | event.marks;
                (Cow::Owned(observer.start(true, mode)?), Label { recorded, ..label })
            }
            Knowledge::Anywhere => (Cow::Owned(observer.start(false, mode)?), Label { direct: true, ..label }),
        })
    }

    /// Puts into `next` the states just after an event, before its rules, and says whether there are any.
    pub fn attempt(
        &self,
        observer: &mut Observer,
        (event, mode): (&Observed, Mode),
        waivers: &[Waiver],
        next: &mut StateSet,
        measures: &mut Vec<Measure>,
    ) -> Result<bool, Trouble> {
        let (set, label) = self.departure(observer, event, mode)?;
        let label = Label { timely: self.is_timely(mode, waivers), ..label };
        let fact = event.fact();
        let previous = if let Knowledge::At(_) = self.knowledge { self.time } else { fact.time };
        let at = Timestamp { after: fact.time - previous, uncertainty: fact.uncertainty };
        observer.advance(&set, (label, at), waivers, next)?;
        // Where any duration would have been put down to unseen events without a word, none has been tested.
        if !event.may_hide_more() || event.arrival.source.lossy {
            let ended = observer.propagator.ended().iter();
            measures.extend(ended.filter_map(|ended| self.stamps.measure(ended, previous, fact)));
        }
        Ok(!next.zones.is_empty())
    }

    /// Moves past an event, if the diagrams and the rules allow it. The rule with the index `excused` is not applied.
    pub fn pass(
        &mut self,
        observer: &mut Observer,
        (event, mode): (&Observed, Mode),
        (waivers, excused): (&[Waiver], Option<usize>),
        measures: &mut Vec<Measure>,
    ) -> Result<bool, Trouble> {
        let mut next = StateSet::default();
        if !self.attempt(observer, (event, mode), waivers, &mut next, measures)? {
            return Ok(false);
        }
        let log = event.context();
        for index in observer.rules_of(event.fact().what, event.arrival.matches) {
            let rule = &observer.rules[index];
            if (rule.timeless || event.recalled.is_some())
                && rule.severity(&log) == Severity::Violation
                && excused != Some(index)
                && observer.filter(index).judge(&mut next, &log) == Ruling::Broken
            {
                return Ok(false);
            }
        }
        self.arrive(observer, event, &mut next);
        self.mid_flight &= waivers.is_empty();
        Ok(true)
    }

    /// Moves past an event with no limit lifted but those that are already.
    pub fn pass_as_it_is(&mut self, observer: &mut Observer, event: &Observed, mode: Mode) -> Result<bool, Trouble> {
        let waivers = self.waivers.clone();
        let passed = self.pass(observer, (event, mode), (&waivers, None), &mut Vec::new())?;
        self.keep_needed(observer, &waivers);
        Ok(passed)
    }

    /// Adds the states of another position after the same events.
    pub fn join(&mut self, observer: &mut Observer, other: &Self) {
        let (Knowledge::At(mine), Knowledge::At(theirs)) = (&mut self.knowledge, &other.knowledge) else { return };
        let mut theirs = theirs.clone();
        theirs.zones.iter_mut().for_each(|(_, zone)| zone.shift(NOW, other.time - self.time));
        *mine = observer.union(mine, &theirs);
        let new: Vec<Waiver> = other.waivers.iter().copied().filter(|waiver| !self.waivers.contains(waiver)).collect();
        self.waivers.extend(new);
    }

    /// Whether a step from here can leave out what the search for a start in mid-flight has ruled out. A complete
    /// search never does, since that start leaves out some states too.
    pub fn is_timely(&self, mode: Mode, waivers: &[Waiver]) -> bool {
        self.mid_flight && mode.order == Order::One && waivers.is_empty()
    }

    /// The states, once the log has begun.
    pub fn states(&self) -> Option<&StateSet> {
        if let Knowledge::At(set) = &self.knowledge { Some(set) } else { None }
    }

    /// Moves to the states after an event, and leaves the old ones in `next` for their storage.
    pub fn arrive(&mut self, observer: &Observer, event: &Observed, next: &mut StateSet) {
        self.mid_flight |= matches!(self.knowledge, Knowledge::Anywhere) && !observer.is_afresh(event.marks);
        match &mut self.knowledge {
            Knowledge::At(set) => std::mem::swap(set, next),
            start => *start = Knowledge::At(std::mem::take(next)),
        }
        self.time = event.fact().time;
        if event.marks != 0 {
            self.stamps.push(event.fact());
        }
    }

    /// Keeps the waivers that a timer in some state still needs.
    pub fn keep_needed(&mut self, observer: &Observer, waivers: &[Waiver]) {
        let Knowledge::At(set) = &self.knowledge else { return };
        let (spec, groups) = (observer.graph.automaton.spec(), observer.groups(set.config));
        let needed = |waiver: &Waiver| {
            set.zones.iter().any(|(group, zone)| {
                let mut runs = observer.graph.runs(groups[*group as usize].shape).iter().enumerate();
                runs.any(|(k, run)| waiver.frees(spec, run).is_some() && zone.least(NOW + 1 + k) > run.max)
            })
        };
        self.waivers = waivers.iter().copied().filter(needed).collect();
    }
}
