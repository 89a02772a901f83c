//! Follows one log: its ports, its directives, and what is learnt of it on the way.

use std::rc::Rc;

use poecheck_spec::{EventId, VariableId};

use super::average::Averager;
use super::order::{LONGEST_BATCH, fuse, settle_order};
use super::port::{PortMonitor, PortState};
use super::queue::{Line, Queue};
use super::setup::{set_views, trim_caches};
use super::shared::Shared;
use super::situation::situation_of;
use super::totals::in_doubt;
use crate::ModelError;
use crate::replay::fact::{Declaration, Fact, Origin, Values, What};
use crate::replay::finding::{Remark, Summary};
use crate::replay::observer::binding::{Matches, ViewKey};
use crate::replay::observer::catalog::Catalog;
use crate::replay::observer::profile::Profile;
use crate::replay::source::Source;
use crate::replay::track::event::Arrival;
use crate::replay::track::position::Position;

/// The batch of an event whose order is not known. No such event is judged.
const UNSETTLED: u64 = 0;

/// Whether the verdicts so far still stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Fed {
    Judged,
    /// The log holds a kind of event that changes how its earlier lines are to be read. Follow it again from the start
    /// with [`LogMonitor::into_profile`].
    Stale,
}

/// Follows a log. Ports are numbered from 0 by the caller.
pub struct LogMonitor<'a> {
    catalog: &'a mut Catalog,
    shared: Shared,
    ports: Vec<PortState>,
    queue: Queue,
    declared: Vec<Declaration>,
    /// By file.
    sources: Vec<Rc<Source>>,
    idle: bool,
    can_restart: bool,
    /// The latest instant that the log is known to reach, as an event of no kind.
    end: Option<Fact>,
}

impl<'a> LogMonitor<'a> {
    /// Merged files need a `profile` that has scanned them all.
    pub fn new(catalog: &'a mut Catalog, profile: Profile) -> Self {
        let mut shared = Shared::default();
        shared.profile = profile;
        shared.averagers = (0..catalog.spec.averages.len()).map(|index| Averager::new(&catalog.plain, index)).collect();
        shared.totals = vec![0; catalog.spec.registers.len()];
        shared.tested = vec![false; catalog.rule_count];
        let (ports, queue, declared, sources) = Default::default();
        Self { catalog, shared, ports, queue, declared, sources, idle: false, can_restart: true, end: None }
    }

    pub fn catalog(&mut self) -> &mut Catalog {
        self.catalog
    }

    pub fn into_profile(self) -> Profile {
        self.shared.profile
    }

    /// From now on nothing is [stale](Fed::Stale): a view that has to change starts afresh in mid-flight.
    pub fn forbid_restart(&mut self) {
        self.can_restart = false;
    }

    /// Whether the ports that have had no event yet are at time zero of the model.
    pub fn start_idle(&mut self, idle: bool) {
        self.idle = idle;
    }

    pub fn set_supply(&mut self, milliwatts: i64) -> Result<(), ModelError> {
        self.release(true)?;
        self.shared.supply = Some(milliwatts);
        Ok(())
    }

    /// A later declaration of an input replaces an earlier one. A port in mid-flight starts afresh.
    pub fn declare(&mut self, declarations: &[Declaration]) -> Result<(), ModelError> {
        self.flush()?;
        for new in declarations {
            self.declared.retain(|old| (old.input, old.port) != (new.input, new.port));
            self.declared.push(*new);
        }
        self.set_up_all(false, false).map(drop)
    }

    /// The values declared for a port, or for all of them.
    pub fn declared(&self, port: Option<usize>) -> Vec<(VariableId, i64)> {
        let own = self.declared.iter().filter(|each| each.port.is_none() || each.port == port);
        own.map(|each| (each.input, each.value)).collect()
    }

    /// Says what a file is, from here on.
    pub fn set_source(&mut self, file: usize, source: Source) -> Result<Fed, ModelError> {
        self.release(true)?;
        self.shared.profile.claim(source.records.as_deref().unwrap_or(&[]));
        self.source(file);
        self.sources[file] = Rc::new(source);
        self.set_up_all(self.can_restart, false)
    }

    /// Says that a file has lost lines just here, of one port or of any.
    pub fn gap(&mut self, file: usize, port: Option<usize>) {
        self.queue.gap(file, port);
    }

    /// Takes in an event. It is judged once it is known which others may have come before it. If `asked`, a
    /// [`Remark::After`] then follows.
    pub fn feed(&mut self, port: usize, fact: &Fact, asked: bool) -> Result<Fed, ModelError> {
        let (source, matches) = (self.source(fact.origin.source), self.catalog.matches(fact));
        self.reach(fact.time, fact.uncertainty, fact.origin);
        let fact = centred(fact.clone(), &source);
        if self.shared.profile.learn(self.catalog, port, &fact, matches)
            && self.set_up_all(self.can_restart, self.can_restart)? == Fed::Stale
        {
            return Ok(Fed::Stale);
        }
        if self.ports.len() <= port {
            self.ports.resize_with(port + 1, PortState::default);
        }
        if !self.ports[port].begun {
            self.monitor(port).reset_registers();
            self.set_up(port)?;
            self.ports[port].begun = true;
        }
        let moment = self.queue.moment(port, &fact, &source);
        let mut arrival = Arrival { fact, matches, source, batch: UNSETTLED, moment, after_gap: false, asked };
        arrival.after_gap = self.queue.take_gap(arrival.fact.origin.source, port, Some(&arrival));
        if self.shared.profile.source_count() == 1 {
            self.queue.push(port, arrival);
            self.release(false)?;
        } else {
            // A vague event that is yet to come can still belong before these.
            let horizon = arrival.fact.time - self.shared.profile.greatest_uncertainty();
            let waiting = &self.queue.lines[port].waiting;
            let is_past = |earlier: &Arrival| earlier.fact.latest() < horizon && earlier.moment != moment;
            if waiting.len() == LONGEST_BATCH || waiting.iter().all(is_past) {
                self.release_merged(port)?;
            }
            self.queue.lines[port].waiting.push_back(arrival);
        }
        Ok(Fed::Judged)
    }

    /// Notes that the log was still running at this time.
    pub fn reach(&mut self, time: i64, uncertainty: i64, origin: Origin) {
        match &mut self.end {
            Some(end) if end.time > time => {}
            Some(end) => (end.time, end.uncertainty, end.origin) = (time, uncertainty, origin),
            end => {
                *end = Some(Fact { what: What::Event(EventId(0)), values: Values::new(), time, uncertainty, origin })
            }
        }
    }

    /// Judges every event that is waiting, as when a live input falls silent.
    pub fn flush(&mut self) -> Result<(), ModelError> {
        self.release(true)?;
        (0..self.queue.lines.len()).try_for_each(|port| self.release_merged(port))
    }

    /// Ends the log, or the part of it before a reboot. Every port then starts afresh.
    pub fn end(&mut self) -> Result<(), ModelError> {
        self.flush()?;
        let end = self.end.take().map(|end| {
            let (source, batch) = (self.source(end.origin.source), self.queue.number());
            let (fact, matches) = (centred(end, &source), Matches::default());
            Arrival { fact, matches, source, batch, moment: batch, after_gap: false, asked: false }
        });
        for index in 0..self.ports.len() {
            for file in 0..self.sources.len() {
                if self.queue.take_gap(file, index, None) {
                    self.monitor(index).lose_sight(file);
                }
            }
            if let Some(end) = &end {
                self.monitor(index).close(end)?;
            }
            let port = &mut self.ports[index];
            port.views.iter_mut().for_each(|view| view.confirm_measures(&mut self.shared.summary));
            *port = PortState { judged: port.judged, ..PortState::default() };
        }
        self.shared.totals.fill(0);
        self.queue.lines.iter_mut().for_each(|line| line.gaps = None);
        self.idle &= end.is_none();
        Ok(())
    }

    pub fn has_remarks(&self) -> bool {
        !self.shared.remarks.is_empty()
    }

    /// What has been found since the last call, with the port of each. Times are as the log writes them.
    pub fn remarks(&mut self) -> Vec<(usize, Remark)> {
        let mut remarks = std::mem::take(&mut self.shared.remarks);
        let lag = |origin: Origin| self.sources.get(origin.source).map_or(0, |source| source.lag());
        for (_, remark) in &mut remarks {
            if let Remark::Breach(breach) | Remark::Revised { breach, .. } = remark {
                breach.time += lag(breach.origin);
                breach.window.iter_mut().for_each(|window| window.started += lag(window.since));
            }
        }
        remarks
    }

    /// How many of a port's events a diagram or a rule has had a say on.
    pub fn judged(&self, port: usize) -> u64 {
        self.ports.get(port).map_or(0, |port| port.judged)
    }

    pub fn summary(&self) -> Summary {
        let (spec, mut summary) = (&self.catalog.spec, self.shared.summary.clone());
        let rules = spec.observations.iter().flat_map(|observation| &observation.rules).zip(&self.shared.tested);
        summary.tested.extend(rules.filter(|(_, tested)| **tested).map(|(rule, _)| rule.names[0].clone()));
        summary.tested.extend(summary.timings.keys().map(|(id, ..)| spec[*id].name.clone()).collect::<Vec<_>>());
        summary.arcs.clone_from(&self.shared.coverage.arcs);
        let ends = |arc: &crate::ArcRef| arc.state.into_iter().chain([arc.of(spec).to]).zip([arc.diagram; 2]);
        summary.states = summary.arcs.iter().flat_map(ends).map(|(state, diagram)| (diagram, state)).collect();
        summary
    }

    fn monitor(&mut self, index: usize) -> PortMonitor<'_> {
        PortMonitor { catalog: self.catalog, shared: &mut self.shared, port: &mut self.ports[index], index }
    }

    fn source(&mut self, file: usize) -> Rc<Source> {
        if self.sources.len() <= file {
            self.sources.resize_with(file + 1, Rc::default);
        }
        Rc::clone(&self.sources[file])
    }

    /// Brings the ports that have begun up to date. That is stale if their views or recorded events change and the
    /// matching flag is set.
    fn set_up_all(&mut self, views_matter: bool, records_matter: bool) -> Result<Fed, ModelError> {
        for index in 0..self.ports.len() {
            if !self.ports[index].begun {
                continue;
            }
            let known = self.ports[index].views.iter().map(|view| &self.catalog.observers[view.observer].key);
            if views_matter && !known.eq(&self.views(index)) {
                return Ok(Fed::Stale);
            }
            if self.set_up(index)? && records_matter {
                return Ok(Fed::Stale);
            }
        }
        Ok(Fed::Judged)
    }

    fn views(&self, port: usize) -> Vec<ViewKey> {
        self.shared.profile.views(self.catalog, port, &self.declared)
    }

    fn set_up(&mut self, index: usize) -> Result<bool, ModelError> {
        self.source(self.shared.profile.source_count() - 1);
        let (keys, idle, sources) = (self.views(index), self.idle && !self.ports[index].begun, self.sources.clone());
        set_views(&mut self.monitor(index), &keys, &sources, idle)
    }

    /// Judges the waiting events of a log that has one file, as far as their batches are complete, or `all` of them.
    fn release(&mut self, all: bool) -> Result<(), ModelError> {
        while let Some(port) = self.queue.next_turn(all) {
            let Line { waiting, settled, .. } = &self.queue.lines[port];
            if *settled == 0 {
                let batch = waiting.iter().take(LONGEST_BATCH).take_while(|each| each.moment == waiting[0].moment);
                let count = batch.count();
                self.with_certain_totals(port, |log| log.settle(port, count))?;
            }
            self.with_certain_totals(port, |log| log.judge_next(port))?;
        }
        Ok(())
    }

    /// Judges a port's waiting events from merged files, as one batch.
    fn release_merged(&mut self, port: usize) -> Result<(), ModelError> {
        let waiting = &mut self.queue.lines[port].waiting;
        if waiting.is_empty() {
            return Ok(());
        }
        *waiting = fuse(waiting.drain(..).collect()).into();
        waiting.iter_mut().for_each(|arrival| arrival.matches = self.catalog.matches(&arrival.fact));
        let count = waiting.len();
        self.with_certain_totals(port, |log| log.settle(port, count))?;
        (0..count).try_for_each(|_| self.with_certain_totals(port, |log| log.judge_next(port)))
    }

    /// Does some work on a port's next event, while the totals count only what the other ports are sure to hold.
    fn with_certain_totals<T>(&mut self, port: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let doubtful = in_doubt(self.catalog, (&self.queue.lines, &self.ports), port, self.shared.supply);
        let shift = |totals: &mut [i64], by: fn(i64, i64) -> i64| {
            doubtful.iter().for_each(|&(register, amount)| totals[register] = by(totals[register], amount));
        };
        shift(&mut self.shared.totals, i64::wrapping_sub);
        let result = work(self);
        shift(&mut self.shared.totals, i64::wrapping_add);
        result
    }

    /// Makes a batch of a port's first `count` waiting events, and puts them in order.
    fn settle(&mut self, port: usize, count: usize) -> Result<(), ModelError> {
        let number = self.queue.number();
        let Line { waiting, settled, gaps, .. } = &mut self.queue.lines[port];
        gaps.take_if(|(_, last)| waiting.range(..count).any(|arrival| arrival.moment > *last));
        let mut monitor =
            PortMonitor { catalog: self.catalog, shared: &mut self.shared, port: &mut self.ports[port], index: port };
        let after_gap = waiting.range(..count).any(|arrival| arrival.after_gap);
        if after_gap {
            monitor.reset_registers();
        }
        waiting.range_mut(..count).for_each(|arrival| (arrival.batch, arrival.after_gap) = (number, after_gap));
        *settled = count;
        let in_file_order = |pair: usize| waiting[pair - 1].must_precede(&waiting[pair]);
        if (1..count).all(in_file_order) {
            return Ok(());
        }
        let batch: Vec<&Arrival> = waiting.range(..count).collect();
        let Some(order) = settle_order(&mut monitor, &batch)? else {
            let reason = "the timestamps leave too many orders of these events open".to_owned();
            monitor.shared.remarks.push((port, Remark::Gap(batch[0].fact.origin, reason)));
            for view in &mut monitor.port.views {
                view.jump(Position::new(false), &mut monitor.shared.summary);
            }
            monitor.reset_registers();
            waiting.range_mut(..count).for_each(|arrival| arrival.batch = UNSETTLED);
            return Ok(());
        };
        let ordered: Vec<Arrival> = order.into_iter().map(|index| batch[index].clone()).collect();
        waiting.range_mut(..count).zip(ordered).for_each(|(slot, arrival)| *slot = arrival);
        Ok(())
    }

    fn judge_next(&mut self, port: usize) -> Result<(), ModelError> {
        let Line { waiting, settled, .. } = &mut self.queue.lines[port];
        let Some(arrival) = waiting.pop_front() else { return Ok(()) };
        *settled -= 1;
        let state = &mut self.ports[port];
        if arrival.batch != UNSETTLED {
            PortMonitor { catalog: self.catalog, shared: &mut self.shared, port: state, index: port }
                .judge(&arrival, waiting)?;
        }
        if arrival.asked {
            let situation = situation_of(self.catalog, &state.views);
            self.shared.remarks.push((port, Remark::After(arrival.fact.origin, arrival.fact.what, situation)));
        }
        trim_caches(self.catalog, &mut self.ports, port)
    }
}

/// An event of a polled source, with its time in the middle of those at which it can have come.
fn centred(fact: Fact, source: &Source) -> Fact {
    Fact { time: fact.time - source.lag(), uncertainty: fact.uncertainty + source.lag(), ..fact }
}
