//! Judges one event on one port.

use poecheck_spec::Severity;

use super::average::{Averager, Readings};
use super::view::ViewMonitor;
use crate::replay::blame::search::{Blame, Explanation};
use crate::replay::blame::suspects::Suspects;
use crate::replay::closure::propagate::SAME_STEP;
use crate::replay::fact::{Fact, What};
use crate::replay::finding::{Breach, Remark, Summary};
use crate::replay::limit::{MOST_HIDDEN_STATES, MOST_ZONES, Trouble};
use crate::replay::observer::binding::Matches;
use crate::replay::observer::catalog::Catalog;
use crate::replay::observer::profile::Profile;
use crate::replay::observer::state_set::StateSet;
use crate::replay::rule::{Context, Ruling};
use crate::replay::track::coverage::Coverage;
use crate::replay::track::measure::Measure;
use crate::replay::track::position::{Knowledge, Observed, Position};
use crate::{ModelError, Slots};

/// All that is remembered of one port.
#[derive(Clone, Default)]
pub(crate) struct PortState {
    pub views: Vec<ViewMonitor>,
    pub registers: Vec<Option<i64>>,
    pub readings: Vec<Readings>,
    /// Whether it has had an event since the log began or the device rebooted.
    pub begun: bool,
    /// How many of its events a diagram or a rule has had a say on.
    pub judged: u64,
}

/// What the ports of one log share.
#[derive(Default)]
pub(crate) struct Shared {
    pub profile: Profile,
    pub averagers: Vec<Averager>,
    /// Each register summed over the ports.
    pub totals: Vec<i64>,
    pub supply: Option<i64>,
    pub summary: Summary,
    pub coverage: Coverage,
    /// By rule number.
    pub tested: Vec<bool>,
    /// For each observer, whether every order of steps has proved too much to try.
    pub too_many_orders: Vec<bool>,
    pub remarks: Vec<(usize, Remark)>,
    next: StateSet,
    measures: Vec<Measure>,
}

/// One port, with all that judging it needs.
pub(crate) struct PortMonitor<'a> {
    pub catalog: &'a mut Catalog,
    pub shared: &'a mut Shared,
    pub port: &'a mut PortState,
    pub index: usize,
}

impl PortMonitor<'_> {
    pub fn judge(&mut self, fact: &Fact, matches: Matches) -> Result<(), ModelError> {
        let first_remark = self.shared.remarks.len();
        self.port.begun = true;
        self.average(fact);
        let mut judged = false;
        for view in 0..self.port.views.len() {
            if let Some(event) = self.event(view, fact, matches) {
                judged = true;
                self.follow(view, event)?;
            }
        }
        if let What::Event(id) = fact.what {
            let Self { catalog, shared, port, index } = self;
            let log = Context { fact, registers: &port.registers, totals: &shared.totals, supply: shared.supply };
            for (_, rule) in catalog.events[id.0].rules.iter().filter(|(bit, _)| bit & matches.certain != 0) {
                let ruling = rule.blindly(&catalog.spec, &log).unwrap_or(Ruling::Silent);
                shared.tested[rule.number] |= ruling != Ruling::Silent;
                judged |= ruling != Ruling::Silent;
                if ruling == Ruling::Broken {
                    let breach = rule.breach(&catalog.spec, &[Slots::new()], &log);
                    shared.remarks.push((*index, Remark::Breach(breach)));
                }
            }
            self.remember(fact, matches);
        }
        self.port.judged += u64::from(judged);
        drop_repeats(&mut self.shared.remarks, first_remark);
        Ok(())
    }

    /// Checks that the log can end here with nothing more on this port. `end` is the end of the log as an event.
    pub fn close(&mut self, end: &Fact) -> Result<(), ModelError> {
        for view in 0..self.port.views.len() {
            let position = &self.port.views[view].position;
            let Knowledge::At(set) = &position.knowledge else { continue };
            let (config, latest) = (set.config, position.time);
            let recorded = self.recorded(view, end);
            let observer = &self.catalog.observers[self.port.views[view].observer];
            let owes = |&node: &u32| observer.graph.node(node).marks & recorded != 0;
            let all_owe = observer.groups(config).iter().flat_map(|group| &group.nodes).all(owes);
            // The log may have been cut off within a step. But if a timer out of range explains it too, that is likelier.
            let too_late = latest + SAME_STEP + 2 * end.uncertainty + 1;
            let cut_off = all_owe && end.time < too_late;
            if cut_off || latest < end.time {
                let first = self.shared.remarks.len();
                let fact = Fact { time: if cut_off { too_late } else { end.time }, ..end.clone() };
                self.follow(view, Observed { fact, matches: Matches::default(), marks: 0, recorded })?;
                let is_timing =
                    |(_, remark): &(usize, Remark)| matches!(remark, Remark::Breach(b) if b.window.is_some());
                if cut_off && !self.shared.remarks[first..].iter().any(is_timing) {
                    self.shared.remarks.truncate(first);
                }
            }
        }
        Ok(())
    }

    /// Whether the diagrams can give this event next. It moves the views, and does nothing else.
    pub fn probe(&mut self, fact: &Fact, matches: Matches) -> Result<bool, ModelError> {
        for index in 0..self.port.views.len() {
            let Some(event) = self.event(index, fact, matches).filter(|event| event.marks != 0) else { continue };
            let view = &mut self.port.views[index];
            let observer = &mut self.catalog.observers[view.observer];
            let (mode, waivers) = (observer.usual_mode(fact), view.position.waivers.clone());
            match view.position.pass(observer, (&event, mode), &waivers, &mut Vec::new()) {
                Ok(true) => {}
                Ok(false) | Err(Trouble::TooLarge) => return Ok(false),
                Err(Trouble::Spec(error)) => return Err(error),
            }
        }
        Ok(true)
    }

    /// The event as a view sees it, if the view has to be asked.
    fn event(&mut self, view: usize, fact: &Fact, matches: Matches) -> Option<Observed> {
        let observer = &self.catalog.observers[self.port.views[view].observer];
        let marks = observer.marks_of(fact.what, matches);
        if marks == 0 {
            let shared = &mut *self.shared;
            let log = Context { fact, registers: &self.port.registers, totals: &shared.totals, supply: shared.supply };
            let mut settled = true;
            for rule in observer.rules_of(fact.what, matches).into_iter().map(|index| &observer.rules[index]) {
                let ruling = rule.blindly(&self.catalog.spec, &log);
                shared.tested[rule.number] |= ruling == Some(Ruling::Kept);
                settled &= matches!(ruling, Some(Ruling::Kept | Ruling::Silent));
            }
            if settled {
                return None;
            }
        }
        Some(Observed { fact: fact.clone(), matches, marks, recorded: self.recorded(view, fact) })
    }

    /// The marks that cannot have happened unseen since the view's latest event.
    fn recorded(&mut self, view: usize, fact: &Fact) -> u128 {
        let view = &mut self.port.views[view];
        let from = if let Knowledge::At(_) = view.position.knowledge { view.position.time } else { fact.time };
        let merged = view.recorded.len() > 1;
        let mut marks = 0;
        for (source, (now, since)) in view.recorded.iter_mut().enumerate() {
            let (from, to) = (from.min(fact.time), from.max(fact.time));
            if !merged || self.shared.profile.covers(source, self.index, from, to) {
                marks |= *since;
            }
            *since = *now;
        }
        marks
    }

    fn follow(&mut self, view: usize, event: Observed) -> Result<(), ModelError> {
        let origin = event.fact.origin;
        match self.step(view, event) {
            Ok(()) => Ok(()),
            Err(Trouble::Spec(error)) => Err(error),
            Err(Trouble::TooLarge) => {
                let reason = format!(
                    "too much can have happened unseen (the limits are {MOST_HIDDEN_STATES} states and {MOST_ZONES} \
                     zones between two events, and fewer in one loop); declare the PSE and the PD, or log more kinds of event"
                );
                self.shared.remarks.push((self.index, Remark::Gap(origin, reason)));
                self.port.views[view].jump(Position::new(false));
                Ok(())
            }
        }
    }

    fn step(&mut self, index: usize, event: Observed) -> Result<(), Trouble> {
        let (shared, view) = (&mut *self.shared, &mut self.port.views[index]);
        let observer = &mut self.catalog.observers[view.observer];
        let mode = observer.usual_mode(&event.fact);
        let log = Context {
            fact: &event.fact,
            registers: &self.port.registers,
            totals: &shared.totals,
            supply: shared.supply,
        };
        let (position, next) = (&mut view.position, &mut shared.next);
        shared.measures.clear();
        if !position.attempt(observer, (&event, mode), &position.waivers, next, &mut shared.measures)? {
            return self.explain(index, &event, Vec::new());
        }
        let (mut breaches, mut doubt, mut violated) = (Vec::new(), false, false);
        for rule in observer.rules_of(event.fact.what, event.matches) {
            let ruling = observer.filter(rule).judge(next, &log);
            let compiled = &observer.rules[rule];
            shared.tested[compiled.number] |= ruling != Ruling::Silent;
            if ruling == Ruling::Broken {
                violated |= compiled.severity == Severity::Violation;
                doubt |= compiled.severity == Severity::Violation && compiled.timeless;
                breaches.push(observer.filter(rule).breach(next, &log));
            }
        }
        if doubt {
            return self.explain(index, &event, breaches);
        }
        shared.remarks.extend(breaches.into_iter().map(|breach| (self.index, Remark::Breach(breach))));
        shared.measures.iter().for_each(|measure| shared.summary.record(measure));
        let from = match &position.knowledge {
            Knowledge::At(set) => Some(set.config),
            Knowledge::Idle => Some(observer.start(true, mode)?.config),
            Knowledge::Anywhere => None,
        };
        if let Some(from) = from {
            let step = (from, event.label(mode), next.config);
            shared.coverage.step((view.observer, observer), &mut view.trail, step)?;
        }
        // An event that marks no step says too little to be worth starting from.
        if from.is_some() || event.marks != 0 {
            position.arrive(&event, next);
        }
        if let Some((old, new)) = view.suspects.narrow(observer, &event)? {
            shared.remarks.push((self.index, Remark::Revised { origin: old.origin, rules: old.rules, breach: new }));
        }
        if !position.waivers.is_empty() {
            position.keep_needed(observer, &position.waivers.clone());
        }
        if violated || matches!(view.position.knowledge, Knowledge::Anywhere) {
            view.jump(view.position.clone());
        } else {
            view.history.push(event, &view.position);
        }
        Ok(())
    }

    /// Deals with an event that no state gives, or, if there are `breaches`, one whose fields no state gives.
    fn explain(&mut self, index: usize, event: &Observed, mut breaches: Vec<Breach>) -> Result<(), Trouble> {
        let (shared, view) = (&mut *self.shared, &mut self.port.views[index]);
        let names: Vec<String> = self.catalog.state_keys.iter().map(|(name, _)| format!("state {name}")).collect();
        let own_name = self.catalog.name_of(event.fact.what);
        shared.too_many_orders.resize(self.catalog.observers.len(), false);
        let mut every_order = !shared.too_many_orders[view.observer];
        let mut blame = Blame {
            observer: &mut self.catalog.observers[view.observer],
            history: &view.history,
            position: &view.position,
            event,
            rule_broken: !breaches.is_empty(),
        };
        let mut suspects = Suspects::default();
        let position = match blame.cause(&mut every_order)? {
            Explanation::Innocent(position) => {
                breaches.retain(|breach| breach.severity == Severity::Warning);
                position
            }
            Explanation::Timing(charges, rerun, open) => {
                (breaches, suspects) = (charges, open);
                let charged = |measure: &Measure| breaches.iter().any(|breach| breach.origin == measure.until);
                let own =
                    rerun.measures.iter().filter(|measure| measure.until == event.fact.origin || charged(measure));
                own.for_each(|measure| shared.summary.record(measure));
                rerun.position
            }
            Explanation::Unexplained if breaches.is_empty() => {
                let name_of = |what: What| match what {
                    What::State(key) => names[key.0].clone(),
                    What::Event(_) => own_name.clone(),
                };
                breaches.push(blame.out_of_sequence(&name_of)?);
                Position::new(false)
            }
            // The step itself was possible, but its fields show that the states held cannot be trusted.
            Explanation::Unexplained => {
                shared.measures.iter().for_each(|measure| shared.summary.record(measure));
                let mut position = view.position.clone();
                position.arrive(event, &mut shared.next);
                if blame.observer.has_logged_variables() { Position::new(false) } else { position }
            }
        };
        shared.too_many_orders[view.observer] = !every_order;
        shared.summary.tested.extend(breaches.iter().map(|breach| breach.rules[0].clone()));
        shared.remarks.extend(breaches.into_iter().map(|breach| (self.index, Remark::Breach(breach))));
        view.jump(position);
        view.suspects = suspects;
        Ok(())
    }

    fn average(&mut self, fact: &Fact) {
        let Self { catalog, shared, port, index } = self;
        for (position, average) in catalog.spec.averages.iter().enumerate() {
            let log = Context { fact, registers: &port.registers, totals: &shared.totals, supply: shared.supply };
            let peak = shared.averagers[position].feed(&catalog.spec, &mut port.readings[position], &log);
            if fact.what == What::Event(average.closes) {
                assign(&mut port.registers, &mut shared.totals, average.low.0, peak.map(|peak| peak.low));
                assign(&mut port.registers, &mut shared.totals, average.high.0, peak.and_then(|peak| peak.high));
            }
            shared.remarks.extend(peak.map(|peak| (*index, Remark::Peak(peak))));
        }
    }

    fn remember(&mut self, fact: &Fact, matches: Matches) {
        let What::Event(id) = fact.what else { return };
        let Self { catalog, shared, port, .. } = self;
        for (_, register, code) in catalog.events[id.0].remember.iter().filter(|(bit, ..)| bit & matches.certain != 0) {
            let log = Context { fact, registers: &port.registers, totals: &shared.totals, supply: shared.supply };
            let value = code.as_ref().and_then(|code| code.evaluate(&catalog.spec, &[], &log).ok());
            assign(&mut port.registers, &mut shared.totals, *register, value);
        }
    }
}

pub(crate) fn assign(registers: &mut [Option<i64>], totals: &mut [i64], register: usize, value: Option<i64>) {
    let old = std::mem::replace(&mut registers[register], value);
    totals[register] = totals[register].wrapping_sub(old.unwrap_or(0)).wrapping_add(value.unwrap_or(0));
}

/// Drops each breach from `first` on whose main rule an earlier one of them names, as when two views see one fault.
fn drop_repeats(remarks: &mut Vec<(usize, Remark)>, first: usize) {
    for index in (first + 1..remarks.len()).rev() {
        let repeats = |(_, earlier): &(usize, Remark)| match (earlier, &remarks[index].1) {
            (Remark::Breach(earlier), Remark::Breach(later)) => {
                earlier.severity == Severity::Violation && earlier.rules.contains(&later.rules[0])
            }
            _ => false,
        };
        if remarks[first..index].iter().any(repeats) {
            remarks.remove(index);
        }
    }
}
