//! Judges one event on one port.

use std::collections::VecDeque;

use poecheck_spec::Logged;

use super::average::Readings;
use super::inputs::reconcile;
use super::shared::Shared;
use super::view::{ViewMonitor, ViewState};
use crate::automaton::Log;
use crate::replay::closure::mark::Marks;
use crate::replay::fact::{Fact, What};
use crate::replay::finding::Remark;
use crate::replay::observer::catalog::Catalog;
use crate::replay::rule::{Context, Ruling};
use crate::replay::track::event::{Arrival, Observed};
use crate::replay::track::position::Knowledge;
use crate::{ModelError, Slots};

/// All that is remembered of one port.
#[derive(Default)]
pub(crate) struct PortState {
    pub views: Vec<ViewState>,
    pub registers: Vec<Option<i64>>,
    pub readings: Vec<Readings>,
    /// Whether it has had an event since the log began or the device rebooted.
    pub begun: bool,
    /// How many of its events a diagram or a rule has had a say on.
    pub judged: u64,
    /// Whether its views have been found to disagree about an input.
    pub torn: bool,
}

/// One port, with all that judging it needs.
pub(crate) struct PortMonitor<'a> {
    pub catalog: &'a mut Catalog,
    pub shared: &'a mut Shared,
    pub port: &'a mut PortState,
    pub index: usize,
}

impl PortMonitor<'_> {
    /// `waiting` are the port's later events.
    pub fn judge(&mut self, arrival: &Arrival, waiting: &VecDeque<Arrival>) -> Result<(), ModelError> {
        let (fact, first_remark) = (&arrival.fact, self.shared.remarks.len());
        if arrival.after_gap {
            self.lose_sight(fact.origin.source);
        }
        self.average(arrival);
        let mut judged = false;
        for view in 0..self.port.views.len() {
            let Some(event) = self.observe(view, arrival, None) else { continue };
            judged = true;
            let state = &mut self.port.views[view];
            state.recordings.iter_mut().for_each(|recording| recording.since = recording.now);
            if state.done != Some(arrival.batch) {
                let mut rest = waiting.iter().take_while(|later| later.batch == arrival.batch);
                self.view(view).follow(event, &mut rest)?;
            }
        }
        if judged && !self.port.torn {
            self.port.torn =
                reconcile(&mut self.catalog.observers, &mut self.port.views, self.shared, self.index, fact)?;
        }
        let Self { catalog, shared, port, index } = self;
        for rule in catalog.rules_on_the_log(fact.what, arrival.matches) {
            let log = context(arrival, &port.registers, shared);
            let ruling = rule.blindly(&catalog.spec, &log).unwrap_or(Ruling::Silent);
            let breach = (ruling == Ruling::Broken).then(|| rule.breach(&catalog.spec, &[Slots::new()], &log));
            judged |= ruling != Ruling::Silent;
            shared.note(&catalog.spec, rule, ruling, (*index, fact.origin));
            shared.report(*index, breach);
        }
        remember(catalog, arrival, (&mut port.registers, &mut shared.totals), shared.supply);
        port.judged += u64::from(judged);
        shared.drop_repeats(first_remark);
        Ok(())
    }

    /// Takes note that anything can have happened since each view's latest event, for all that this file shows.
    pub fn lose_sight(&mut self, source: usize) {
        let recordings = self.port.views.iter_mut().filter_map(|view| view.recordings.get_mut(source));
        recordings.for_each(|recording| recording.since = 0);
    }

    /// Puts the registers as they are in a log that begins in mid-flight.
    pub fn reset_registers(&mut self) {
        let spec = &self.catalog.spec;
        self.port.registers.resize(spec.registers.len(), None);
        for (position, register) in spec.registers.iter().enumerate() {
            assign(&mut self.port.registers, &mut self.shared.totals, position, register.initial);
        }
        self.port.readings = vec![Readings::default(); spec.averages.len()];
    }

    /// Checks that the log can end here with nothing more on this port. `end` is the end of the log as an event.
    pub fn close(&mut self, end: &Arrival) -> Result<(), ModelError> {
        for view in 0..self.port.views.len() {
            let state = &self.port.views[view];
            let Some(set) = state.position.states() else { continue };
            let (recorded, expected) = self.recorded(view, &end.fact);
            let (observer, latest) = (&self.catalog.observers[state.observer], state.position.time);
            let owes = |&node: &u32| observer.graph.node(node).marks & expected != 0;
            let all_owe = observer.groups(set.config).iter().flat_map(|group| &group.nodes).all(owes);
            // The log may have been cut off within a step. But if a timer out of range explains it too, that is likelier.
            let too_late = latest + observer.graph.same_step + 2 * end.fact.uncertainty + 1;
            let cut_off = all_owe && end.fact.time < too_late;
            if cut_off || latest < end.fact.time {
                let (first, mut arrival) = (self.shared.remarks.len(), end.clone());
                arrival.fact.time = if cut_off { too_late } else { end.fact.time };
                let event = Observed { arrival, marks: 0, recorded, expected, recalled: None };
                self.view(view).follow(event, &mut std::iter::empty())?;
                let is_timing =
                    |(_, remark): &(usize, Remark)| matches!(remark, Remark::Breach(b) if b.window.is_some());
                if cut_off && !self.shared.remarks[first..].iter().any(is_timing) {
                    self.shared.remarks.truncate(first);
                }
            }
        }
        Ok(())
    }

    fn view(&mut self, index: usize) -> ViewMonitor<'_> {
        let view = &mut self.port.views[index];
        let (observer, state_names) = (&mut self.catalog.observers[view.observer], &self.catalog.state_keys[..]);
        ViewMonitor { observer, state_names, shared: self.shared, view, port: self.index }
    }

    /// The event as a view sees it, if the view has to be asked. `registers` stand in for the port's own.
    pub fn observe(&mut self, view: usize, arrival: &Arrival, registers: Option<&[Option<i64>]>) -> Option<Observed> {
        let (fact, state) = (&arrival.fact, &self.port.views[view]);
        let observer = &mut self.catalog.observers[state.observer];
        let (marks, rules) =
            (observer.marks_of(fact.what, arrival.matches), observer.rules_of(fact.what, arrival.matches));
        let Shared { totals, supply, tested, .. } = &mut *self.shared;
        let on_trial = registers.is_some();
        let registers = registers.unwrap_or(&self.port.registers);
        let log = Context { registers, totals, supply: *supply, ..Context::of(fact, &arrival.source) };
        let mut settled = marks == 0;
        for &index in rules.iter().filter(|_| marks == 0) {
            let rule = &observer.rules[index];
            let ruling = rule.blindly(&self.catalog.spec, &log);
            tested[rule.number] |= ruling == Some(Ruling::Kept) && !on_trial;
            let unknown = matches!(state.position.knowledge, Knowledge::Anywhere);
            settled &= matches!(ruling, Some(Ruling::Kept | Ruling::Silent))
                || unknown && observer.filter(index).some_inputs_allow(&log);
        }
        if settled {
            return None;
        }
        let mut recalled: Vec<(Logged, i64)> = Vec::new();
        for &what in rules.iter().flat_map(|&index| &observer.rules[index].recalled) {
            if recalled.iter().all(|(known, _)| *known != what) {
                recalled.extend(log.get(what).map(|value| (what, value)));
            }
        }
        let (recorded, expected) = self.recorded(view, fact);
        Some(Observed { arrival: arrival.clone(), marks, recorded, expected, recalled: Some(recalled.into()) })
    }

    /// The marks that cannot have happened unseen since the view's latest event, and those first taken not to have.
    fn recorded(&self, view: usize, fact: &Fact) -> (Marks, Marks) {
        let view = &self.port.views[view];
        let from = if view.position.states().is_some() { view.position.time } else { fact.time };
        let (from, to) = (from.min(fact.time), from.max(fact.time));
        let (mut recorded, mut usual) = (0, 0);
        for (source, recording) in view.recordings.iter().enumerate() {
            if view.recordings.len() == 1 || self.shared.profile.covers(source, self.index, from, to) {
                (recorded, usual) = (recorded | recording.since, usual | recording.usual);
            }
        }
        (recorded, if recorded == 0 { usual } else { recorded })
    }

    fn average(&mut self, arrival: &Arrival) {
        let Self { catalog, shared, port, index } = self;
        for (position, average) in catalog.spec.averages.iter().enumerate() {
            let log = context(arrival, &port.registers, shared);
            let peak = shared.averagers[position].feed(&catalog.spec, &mut port.readings[position], &log);
            if arrival.fact.what == What::Event(average.closes) {
                assign(&mut port.registers, &mut shared.totals, average.low.0, peak.map(|peak| peak.low));
                assign(&mut port.registers, &mut shared.totals, average.high.0, peak.and_then(|peak| peak.high));
            }
            shared.remarks.extend(peak.map(|peak| (*index, Remark::Peak(peak))));
        }
    }
}

fn context<'a>(arrival: &'a Arrival, registers: &'a [Option<i64>], shared: &'a Shared) -> Context<'a> {
    Context { registers, totals: &shared.totals, supply: shared.supply, ..Context::of(&arrival.fact, &arrival.source) }
}

/// Runs the `remember` actions of an event.
pub(crate) fn remember(
    catalog: &Catalog,
    arrival: &Arrival,
    (registers, totals): (&mut [Option<i64>], &mut [i64]),
    supply: Option<i64>,
) {
    let What::Event(id) = arrival.fact.what else { return };
    for (_, register, code) in
        catalog.events[id.0].remember.iter().filter(|(bit, ..)| bit & arrival.matches.certain != 0)
    {
        let log = Context { registers, totals, supply, ..Context::of(&arrival.fact, &arrival.source) };
        let value = code.as_ref().and_then(|code| code.evaluate(&catalog.spec, &[], &log).ok());
        assign(registers, totals, *register, value);
    }
}

fn assign(registers: &mut [Option<i64>], totals: &mut [i64], register: usize, value: Option<i64>) {
    let old = std::mem::replace(&mut registers[register], value);
    totals[register] = totals[register].wrapping_sub(old.unwrap_or(0)).wrapping_add(value.unwrap_or(0));
}
