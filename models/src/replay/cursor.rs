//! Where one port stands in one view.

use std::borrow::Cow;

use poecheck_spec::Severity;
use smallvec::SmallVec;

use super::advance::{Timestamp, Waiver};
use super::catalog::Reading;
use super::coverage::Trail;
use super::graph::{Marks, Mode, Order};
use super::measure::{Measure, Stamps};
use super::plan::Label;
use super::quotient::NOW;
use super::rules::{Context, Ruling};
use super::suspects::Suspects;
use super::tracker::{Belief, Tracker};
use super::{Fact, Trouble};

/// A fault is looked for among at least this many events, and at most twice as many.
const HISTORY: usize = 24;

/// What is known of the port at its latest event.
#[derive(Clone, Debug)]
pub(super) enum Knowledge {
    /// The log has not begun, and the port is at time zero of the model.
    Idle,
    /// Nothing.
    Anywhere,
    At(Belief),
}

/// An event as a view sees it.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub fact: Fact,
    pub reading: Reading,
    /// None for an event that can come at any time.
    pub marks: Marks,
    pub recorded: Marks,
}

impl Entry {
    pub fn label(&self, mode: Mode) -> Label {
        Label { marks: self.marks, any_time: self.marks == 0, recorded: self.recorded, direct: false, mode }
    }
}

/// A point in the log from which it can be followed.
#[derive(Clone, Debug)]
pub(super) struct Position {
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
        tracker: &mut Tracker,
        entry: &Entry,
        mode: Mode,
    ) -> Result<(Cow<'_, Belief>, Label), Trouble> {
        let label = entry.label(mode);
        Ok(match &self.knowledge {
            Knowledge::At(belief) => (Cow::Borrowed(belief), label),
            Knowledge::Idle => (Cow::Owned(tracker.start(true, mode)?), label),
            Knowledge::Anywhere if entry.marks != 0 && entry.marks & !tracker.afresh == 0 => {
                let recorded = (label.recorded & !tracker.afresh) | entry.marks;
                (Cow::Owned(tracker.start(true, mode)?), Label { recorded, ..label })
            }
            Knowledge::Anywhere => {
                (Cow::Owned(tracker.start(false, mode)?), Label { direct: mode.order == Order::Quick, ..label })
            }
        })
    }

    /// Puts into `next` the states just after an event, before its rules, and says whether there are any.
    pub fn attempt(
        &self,
        tracker: &mut Tracker,
        (entry, mode): (&Entry, Mode),
        waivers: &[Waiver],
        next: &mut Belief,
        measures: &mut Vec<Measure>,
    ) -> Result<bool, Trouble> {
        let (belief, label) = self.departure(tracker, entry, mode)?;
        let previous = if let Knowledge::At(_) = self.knowledge { self.time } else { entry.fact.time };
        let at = Timestamp { after: entry.fact.time - previous, uncertainty: entry.fact.uncertainty };
        tracker.advance(&belief, (label, at), waivers, next)?;
        let ended = tracker.sweep.ended().iter();
        measures.extend(ended.filter_map(|ended| self.stamps.measure(ended, previous, &entry.fact)));
        Ok(!next.zones.is_empty())
    }

    /// Moves past an event, if the diagrams and the rules that read only the event allow it.
    pub fn pass(
        &mut self,
        tracker: &mut Tracker,
        (entry, mode): (&Entry, Mode),
        waivers: &[Waiver],
        measures: &mut Vec<Measure>,
    ) -> Result<bool, Trouble> {
        let mut next = Belief::default();
        if !self.attempt(tracker, (entry, mode), waivers, &mut next, measures)? {
            return Ok(false);
        }
        for index in tracker.rules_of(entry.fact.what, entry.reading) {
            let rule = &tracker.rules[index];
            if rule.timeless
                && rule.severity == Severity::Violation
                && tracker.judge(&mut next, index, &Context::of(&entry.fact)) == Ruling::Broken
            {
                return Ok(false);
            }
        }
        self.arrive(entry, &mut next);
        Ok(true)
    }

    /// Moves to the states after an event, and leaves the old ones in `next` for their storage.
    pub fn arrive(&mut self, entry: &Entry, next: &mut Belief) {
        match &mut self.knowledge {
            Knowledge::At(belief) => std::mem::swap(belief, next),
            start => *start = Knowledge::At(std::mem::take(next)),
        }
        self.time = entry.fact.time;
        if entry.marks != 0 {
            self.stamps.push(&entry.fact);
        }
    }

    /// Keeps the waivers that a timer in some state still needs.
    pub fn keep_needed(&mut self, tracker: &Tracker, waivers: &[Waiver]) {
        let Knowledge::At(belief) = &self.knowledge else { return };
        let (spec, classes) = (tracker.graph.automaton.spec(), tracker.classes(belief.config));
        let needed = |waiver: &Waiver| {
            belief.zones.iter().any(|(class, zone)| {
                let mut runs = tracker.graph.runs(classes[*class as usize].shape).iter().enumerate();
                runs.any(|(k, run)| waiver.frees(spec, run).is_some() && zone.least(NOW + 1 + k) > run.max)
            })
        };
        self.waivers = waivers.iter().copied().filter(needed).collect();
    }
}

/// The outcome of running the recent past again.
#[derive(Clone)]
pub(super) struct Rerun {
    pub position: Position,
    pub measures: Vec<Measure>,
}

#[derive(Clone)]
pub(super) struct Cursor {
    /// An index into the catalog's trackers.
    pub tracker: usize,
    pub position: Position,
    /// For each file, the marks that it records now, and those that it has recorded ever since the latest event.
    pub recorded: SmallVec<[(Marks, Marks); 1]>,
    pub trail: Trail,
    pub suspects: Suspects,
    /// Where `history` begins, and where its second half does.
    checkpoints: (Position, Option<Position>),
    history: Vec<Entry>,
}

impl Cursor {
    pub fn new(tracker: usize, idle: bool) -> Self {
        let position = Position::new(idle);
        let checkpoints = (position.clone(), None);
        let (recorded, trail, suspects, history) = Default::default();
        Self { tracker, position, recorded, trail, suspects, checkpoints, history }
    }

    /// Makes `position` the present, with no past to look into.
    pub fn jump(&mut self, position: Position) {
        self.checkpoints = (position.clone(), None);
        self.position = position;
        self.history.clear();
        (self.trail, self.suspects) = Default::default();
    }

    /// Adds the event that led to the present position to the history.
    pub fn remember(&mut self, entry: Entry) {
        self.history.push(entry);
        if self.history.len().is_multiple_of(HISTORY)
            && let Some(middle) = self.checkpoints.1.replace(self.position.clone())
        {
            self.checkpoints.0 = middle;
            self.history.drain(..HISTORY);
        }
    }

    /// The values of all of the recent past and of one more event, as a domain.
    pub fn wide_domain(&self, tracker: &mut Tracker, last: &Entry) -> u32 {
        let recent = self.history.iter().rev().take(3);
        tracker.domain(recent.chain([last]).map(|entry| &entry.fact))
    }

    /// Follows the history and then `last` again with further waivers. With no `mode`, each event has its usual one.
    pub fn rerun(
        &self,
        tracker: &mut Tracker,
        last: &Entry,
        mode: Option<Mode>,
        extra: &[Waiver],
    ) -> Result<Option<Rerun>, Trouble> {
        let mut position = self.checkpoints.0.clone();
        let waivers: Vec<Waiver> = position.waivers.iter().chain(extra).copied().collect();
        let mut measures = Vec::new();
        for (index, entry) in self.history.iter().chain([last]).enumerate() {
            let own = tracker.usual_mode(&entry.fact);
            let wide =
                |mode: Mode| if index + 3 < self.history.len() { Mode { domain: own.domain, ..mode } } else { mode };
            if !position.pass(tracker, (entry, mode.map_or(own, wide)), &waivers, &mut measures)? {
                return Ok(None);
            }
        }
        position.keep_needed(tracker, &waivers);
        Ok(Some(Rerun { position, measures }))
    }
}
