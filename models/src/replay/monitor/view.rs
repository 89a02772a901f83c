//! Judges the events of one port in one view.

use poecheck_spec::Severity;
use smallvec::SmallVec;

use super::shared::Shared;
use crate::ModelError;
use crate::replay::blame::search::{Blame, Explanation};
use crate::replay::blame::sequence::out_of_sequence;
use crate::replay::blame::suspects::Suspects;
use crate::replay::closure::graph::Mode;
use crate::replay::closure::mark::Marks;
use crate::replay::closure::paths::Label;
use crate::replay::fact::Origin;
use crate::replay::finding::{Breach, Remark, Summary};
use crate::replay::limit::{MOST_HIDDEN_STATES, MOST_ZONES, Trouble};
use crate::replay::observer::binding::StateName;
use crate::replay::observer::view::Observer;
use crate::replay::rule::Ruling;
use crate::replay::track::coverage::Trail;
use crate::replay::track::event::{Arrival, Observed};
use crate::replay::track::exact::{Found, Outcome, search};
use crate::replay::track::history::{History, Rerun};
use crate::replay::track::position::{Knowledge, Position};

/// What one file shows of a view's marks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Recording {
    /// Those that it cannot miss.
    pub now: Marks,
    /// Those that it cannot have missed at any time since the view's latest event.
    pub since: Marks,
    /// Those that it shows as a rule.
    pub usual: Marks,
}

/// All that is remembered of one port in one view.
pub(crate) struct ViewState {
    /// An index into the catalog's observers.
    pub observer: usize,
    pub position: Position,
    /// By file.
    pub recordings: SmallVec<[Recording; 1]>,
    pub history: History,
    /// A batch that has been followed to its end already.
    pub done: Option<u64>,
    trail: Trail,
    suspects: Suspects,
}

impl ViewState {
    pub fn new(observer: usize, idle: bool) -> Self {
        let position = Position::new(idle);
        let history = History::new(position.clone());
        let (recordings, done, trail, suspects) = Default::default();
        Self { observer, position, recordings, history, done, trail, suspects }
    }

    /// Lets what the recent events have measured count.
    pub fn confirm_measures(&mut self, summary: &mut Summary) {
        self.history.take_measures().iter().for_each(|measure| summary.record(measure));
    }

    /// Moves to a new observer for the same key.
    pub fn carry(&mut self, old: &Observer, new: &mut Observer) {
        let History { origin, checkpoints: (first, second), .. } = &mut self.history;
        for position in [&mut self.position, origin, first].into_iter().chain(second) {
            if let Knowledge::At(set) = &mut position.knowledge {
                *set = old.carry(set, new);
            }
        }
        (self.trail, self.suspects) = Default::default();
    }

    /// Makes `position` the present, with no past to look into.
    pub fn jump(&mut self, position: Position, summary: &mut Summary) {
        self.confirm_measures(summary);
        self.history = History::new(position.clone());
        self.position = position;
        (self.trail, self.suspects) = Default::default();
    }
}

/// One view of one port, with all that judging it needs.
pub(crate) struct ViewMonitor<'a> {
    pub observer: &'a mut Observer,
    pub state_names: &'a [StateName],
    pub shared: &'a mut Shared,
    pub view: &'a mut ViewState,
    pub port: usize,
}

impl ViewMonitor<'_> {
    /// `rest` are the events of its batch that are still to come.
    pub fn follow(&mut self, event: Observed, rest: &mut dyn Iterator<Item = &Arrival>) -> Result<(), ModelError> {
        let origin = event.fact().origin;
        match self.step(event, rest) {
            Ok(()) => {}
            Err(Trouble::Spec(error)) => return Err(error),
            Err(Trouble::TooLarge) => self.give_up(
                origin,
                format!(
                    "too much can have happened unseen (the limits are {MOST_HIDDEN_STATES} states and {MOST_ZONES} \
                     zones between two events, and fewer in one loop); declare the PSE and the PD, or log more kinds of event"
                ),
            ),
        }
        self.view.history.shorten(self.observer)
    }

    fn give_up(&mut self, origin: Origin, reason: String) {
        self.shared.remarks.push((self.port, Remark::Gap(origin, reason)));
        self.view.jump(Position::new(false), &mut self.shared.summary);
    }

    fn step(&mut self, event: Observed, rest: &mut dyn Iterator<Item = &Arrival>) -> Result<(), Trouble> {
        let mode = self.observer.usual_mode(event.fact());
        let (position, shared) = (&self.view.position, &mut *self.shared);
        shared.measures.clear();
        if !position.attempt(
            self.observer,
            (&event, mode),
            &position.waivers,
            &mut shared.next,
            &mut shared.measures,
        )? {
            return self.doubt(event, rest, Vec::new());
        }
        let (log, mut broken) = (event.context(), Vec::new());
        for index in self.observer.rules_of(event.fact().what, event.arrival.matches) {
            let ruling = self.observer.filter(index).judge(&mut shared.next, &log);
            let (spec, rule) = (self.observer.graph.automaton.spec(), &self.observer.rules[index]);
            shared.note(spec, rule, ruling, (self.port, event.fact().origin));
            if ruling == Ruling::Broken {
                let (timeless, breach) = (rule.timeless, self.observer.filter(index).breach(&shared.next, &log));
                broken.push((timeless, breach));
            }
        }
        if broken.iter().any(|(_, breach)| breach.severity == Severity::Violation) {
            broken.retain(|(_, breach)| breach.rules[0] != Breach::LOST_LINES);
        }
        let warnings = broken.extract_if(.., |(_, breach)| breach.severity == Severity::Warning);
        shared.report(self.port, warnings.map(|(_, breach)| breach));
        if broken.is_empty() { self.accept(event, mode) } else { self.doubt(event, rest, broken) }
    }

    /// Moves on to the states in the working memory.
    fn accept(&mut self, event: Observed, mode: Mode) -> Result<(), Trouble> {
        let (shared, view) = (&mut *self.shared, &mut *self.view);
        let from = match &view.position.knowledge {
            Knowledge::At(set) => Some(set.config),
            Knowledge::Idle => Some(self.observer.start(true, mode)?.config),
            // An event that marks no step says too little to be worth starting from.
            Knowledge::Anywhere if event.marks == 0 => return Ok(()),
            Knowledge::Anywhere => None,
        };
        match from.filter(|_| !event.may_hide_more()) {
            Some(from) => {
                let timely = view.position.is_timely(mode, &view.position.waivers);
                let step = (from, Label { timely, ..event.label(mode) }, shared.next.config);
                shared.coverage.step((view.observer, self.observer), &mut view.trail, step)?;
            }
            None => view.trail = Trail::default(),
        }
        view.position.arrive(self.observer, &event, &mut shared.next);
        if let Some((old, new)) = view.suspects.narrow(self.observer, &event)? {
            shared.remarks.push((self.port, Remark::Revised { origin: old.origin, rules: old.rules, breach: new }));
        }
        if !view.position.waivers.is_empty() {
            view.position.keep_needed(self.observer, &view.position.waivers.clone());
        }
        view.history.push(event, &view.position, &shared.measures, &mut shared.summary);
        Ok(())
    }

    /// Deals with an event that the runs followed so far do not give, or whose fields break rules in all of them. Each
    /// breach comes with whether its rule reads only the event's fields.
    fn doubt(
        &mut self,
        event: Observed,
        rest: &mut dyn Iterator<Item = &Arrival>,
        broken: Vec<(bool, Breach)>,
    ) -> Result<(), Trouble> {
        let observer = &*self.observer;
        let later = rest.filter_map(|arrival| {
            let marks = observer.marks_of(arrival.fact.what, arrival.matches);
            let concerned = marks != 0 || !observer.rules_of(arrival.fact.what, arrival.matches).is_empty();
            concerned.then(|| Observed { arrival: arrival.clone(), marks, recalled: None, ..event })
        });
        let pending: Vec<Observed> = std::iter::once(event.clone()).chain(later).collect();
        let outcome = search(self.observer, &self.view.history, &self.view.position, &pending)?;
        let lossy = event.arrival.source.lossy;
        match outcome {
            Outcome::NoRun => {
                let Explanation { breaches, rerun, suspects } = self.blame(&event, broken)?;
                self.shared.report(self.port, breaches);
                // The events since the fault may have been read in another way until now.
                self.view.history.take_measures();
                rerun.measures.iter().for_each(|measure| self.shared.summary.record(measure));
                self.view.jump(rerun.position, &mut self.shared.summary);
                self.view.suspects = suspects;
            }
            Outcome::Run(found) => {
                if lossy && found.needs_unseen {
                    self.warn_of_lost_lines(&event, broken)?;
                }
                self.resume(found, pending);
            }
            Outcome::CutShort if lossy => {
                self.warn_of_lost_lines(&event, broken)?;
                self.view.jump(Position::new(false), &mut self.shared.summary);
            }
            Outcome::CutShort => {
                let reason = "none of the runs that were tried gives this event, and the others are too many to try";
                self.give_up(event.fact().origin, reason.to_owned());
            }
        }
        Ok(())
    }

    fn warn_of_lost_lines(&mut self, event: &Observed, broken: Vec<(bool, Breach)>) -> Result<(), Trouble> {
        let otherwise = self.blame(event, broken)?.breaches.into_iter().take(1);
        self.shared.report(self.port, otherwise.map(Breach::excused_by_lost_lines));
        Ok(())
    }

    /// Goes on from a run that the complete search has found.
    fn resume(&mut self, found: Found, events: Vec<Observed>) {
        let view = &mut *self.view;
        view.done = Some(events[0].arrival.batch);
        if found.exact {
            return view.jump(found.position, &mut self.shared.summary);
        }
        view.confirm_measures(&mut self.shared.summary);
        view.history.skip(events, &found.position);
        view.position = found.position;
        (view.trail, view.suspects) = Default::default();
    }

    fn blame(&mut self, event: &Observed, broken: Vec<(bool, Breach)>) -> Result<Explanation, Trouble> {
        let ViewState { history, position, .. } = &mut *self.view;
        let mut blame = Blame { observer: self.observer, history, position, event };
        let found = if broken.is_empty() {
            blame.for_a_step_in_either_order()
        } else if event.marks != 0 && broken.iter().any(|(timeless, _)| *timeless) {
            blame.for_a_rule()
        } else {
            Ok(None)
        };
        match found {
            Ok(Some(explanation)) => return Ok(explanation),
            Ok(None) | Err(Trouble::TooLarge) => {}
            Err(fault) => return Err(fault),
        }
        let mut rerun = Rerun { position: Position::new(false), measures: history.take_measures() };
        let mut breaches: Vec<Breach> = broken.into_iter().map(|(_, breach)| breach).collect();
        if breaches.is_empty() {
            breaches.push(out_of_sequence(self.observer, position, event, self.state_names)?);
        } else if !self.observer.has_logged_variables() {
            // The step itself was possible. No rule has a say in where it led, since the fields cannot be trusted.
            let (mode, next) = (self.observer.usual_mode(event.fact()), &mut self.shared.next);
            position.attempt(self.observer, (event, mode), &position.waivers, next, &mut rerun.measures)?;
            if event.marks != 0 || position.states().is_some() {
                rerun.position = position.clone();
                rerun.position.arrive(self.observer, event, next);
            }
        }
        Ok(Explanation { breaches, rerun, suspects: Suspects::default() })
    }
}
