//! A point in a log, and the step from it to the next event.

use std::borrow::Cow;

use poecheck_spec::Severity;
use smallvec::SmallVec;

use super::measure::{Measure, Stamps};
use crate::replay::closure::graph::{Mode, Order};
use crate::replay::closure::mark::Marks;
use crate::replay::closure::paths::Label;
use crate::replay::closure::plan::NOW;
use crate::replay::closure::propagate::{Timestamp, Waiver};
use crate::replay::fact::Fact;
use crate::replay::limit::Trouble;
use crate::replay::observer::binding::Matches;
use crate::replay::observer::state_set::StateSet;
use crate::replay::observer::view::Observer;
use crate::replay::rule::{Context, Ruling};

/// What is known of the port at its latest event.
#[derive(Clone, Debug)]
pub(crate) enum Knowledge {
    /// The log has not begun, and the port is at time zero of the model.
    Idle,
    /// Nothing.
    Anywhere,
    At(StateSet),
}

/// An event as a view sees it.
#[derive(Clone, Debug)]
pub(crate) struct Observed {
    pub fact: Fact,
    pub matches: Matches,
    /// None for an event that can come at any time.
    pub marks: Marks,
    pub recorded: Marks,
}

impl Observed {
    pub fn label(&self, mode: Mode) -> Label {
        Label { marks: self.marks, any_time: self.marks == 0, recorded: self.recorded, direct: false, mode }
    }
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
}

impl Position {
    pub fn new(idle: bool) -> Self {
        let knowledge = if idle { Knowledge::Idle } else { Knowledge::Anywhere };
        Self { knowledge, time: 0, stamps: Stamps::default(), waivers: SmallVec::new() }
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
            Knowledge::Anywhere if event.marks != 0 && event.marks & !observer.afresh == 0 => {
                let recorded = (label.recorded & !observer.afresh) | event.marks;
                (Cow::Owned(observer.start(true, mode)?), Label { recorded, ..label })
            }
            Knowledge::Anywhere => {
                (Cow::Owned(observer.start(false, mode)?), Label { direct: mode.order == Order::Quick, ..label })
            }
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
        let previous = if let Knowledge::At(_) = self.knowledge { self.time } else { event.fact.time };
        let at = Timestamp { after: event.fact.time - previous, uncertainty: event.fact.uncertainty };
        observer.advance(&set, (label, at), waivers, next)?;
        let ended = observer.propagator.ended().iter();
        measures.extend(ended.filter_map(|ended| self.stamps.measure(ended, previous, &event.fact)));
        Ok(!next.zones.is_empty())
    }

    /// Moves past an event, if the diagrams and the rules that read only the event allow it.
    pub fn pass(
        &mut self,
        observer: &mut Observer,
        (event, mode): (&Observed, Mode),
        waivers: &[Waiver],
        measures: &mut Vec<Measure>,
    ) -> Result<bool, Trouble> {
        let mut next = StateSet::default();
        if !self.attempt(observer, (event, mode), waivers, &mut next, measures)? {
            return Ok(false);
        }
        for index in observer.rules_of(event.fact.what, event.matches) {
            let rule = &observer.rules[index];
            if rule.timeless
                && rule.severity == Severity::Violation
                && observer.filter(index).judge(&mut next, &Context::of(&event.fact)) == Ruling::Broken
            {
                return Ok(false);
            }
        }
        self.arrive(event, &mut next);
        Ok(true)
    }

    /// Moves to the states after an event, and leaves the old ones in `next` for their storage.
    pub fn arrive(&mut self, event: &Observed, next: &mut StateSet) {
        match &mut self.knowledge {
            Knowledge::At(set) => std::mem::swap(set, next),
            start => *start = Knowledge::At(std::mem::take(next)),
        }
        self.time = event.fact.time;
        if event.marks != 0 {
            self.stamps.push(&event.fact);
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
