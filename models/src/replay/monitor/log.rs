//! Follows one log: its ports, its directives, and what is learnt of it on the way.

use std::collections::BTreeSet;

use poecheck_spec::{DiagramId, EventId, VariableId};

use super::average::Averager;
use super::order::{LONGEST_STRETCH, Ordering, fuse, settle_order};
use super::port::{PortMonitor, PortState, Shared, assign};
use super::view::ViewMonitor;
use crate::ModelError;
use crate::replay::closure::mark::{Marks, Owner};
use crate::replay::fact::{Declaration, Fact, Origin, Values, What};
use crate::replay::finding::{Remark, Summary};
use crate::replay::observer::binding::ViewKey;
use crate::replay::observer::catalog::Catalog;
use crate::replay::observer::profile::Profile;
use crate::replay::observer::view::Observer;
use crate::replay::track::position::{Knowledge, Position};

/// An observer's caches are emptied when they pass this size, which is about 300 MB.
const LARGEST_TRACKER: usize = 600_000;

/// Whether the verdicts so far still stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Fed {
    Judged,
    /// The log holds a kind of event that changes how its earlier lines are to be read. Follow it again from the start
    /// with [`LogMonitor::into_profile`].
    Stale,
}

/// What the states that explain a port's log have in common.
#[derive(Clone, Debug, Default)]
pub struct Situation {
    /// The states that each diagram can be in. A diagram that is still in its first state for certain is left out.
    pub states: Vec<(DiagramId, Vec<usize>)>,
    /// The variables and inputs that have one value.
    pub values: Vec<(VariableId, i64)>,
}

/// Follows a log. Ports are numbered from 0 by the caller.
pub struct LogMonitor<'a> {
    catalog: &'a mut Catalog,
    shared: Shared,
    ports: Vec<PortState>,
    /// For each port, the events of merged files whose order is not settled yet.
    waiting: Vec<Vec<Fact>>,
    declared: Vec<Declaration>,
    /// Each file's `@records`.
    listed: Vec<Option<Vec<EventId>>>,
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
        let (ports, waiting, declared, listed) = Default::default();
        Self { catalog, shared, ports, waiting, declared, listed, idle: false, can_restart: true, end: None }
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

    pub fn set_supply(&mut self, milliwatts: i64) {
        self.shared.supply = Some(milliwatts);
    }

    /// A later declaration of an input replaces an earlier one. A port in mid-flight starts afresh.
    pub fn declare(&mut self, declarations: &[Declaration]) -> Result<(), ModelError> {
        self.flush_all()?;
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

    /// Says which events a file logs every time they happen, from here on.
    pub fn set_records(&mut self, source: usize, events: Vec<EventId>) -> Result<Fed, ModelError> {
        self.shared.profile.claim(&events);
        self.listed.resize(self.listed.len().max(source + 1), None);
        self.listed[source] = Some(events);
        self.set_up_all(self.can_restart, false)
    }

    pub fn feed(&mut self, port: usize, fact: &Fact) -> Result<Fed, ModelError> {
        let matches = self.catalog.read(fact);
        if self.shared.profile.learn(self.catalog, port, fact, matches)
            && self.set_up_all(self.can_restart, self.can_restart)? == Fed::Stale
        {
            return Ok(Fed::Stale);
        }
        if self.ports.len() <= port {
            self.ports.resize_with(port + 1, PortState::default);
            self.waiting.resize_with(port + 1, Vec::new);
        }
        if !self.ports[port].begun {
            self.begin(port)?;
        }
        self.reach(fact.time, fact.uncertainty, fact.origin);
        if self.shared.profile.source_count() == 1 {
            self.monitor(port).judge(fact, matches)?;
        } else {
            // A vague event that is yet to come can still belong before these.
            let horizon = fact.time - self.shared.profile.greatest_uncertainty();
            let waiting = &self.waiting[port];
            if waiting.len() == LONGEST_STRETCH || waiting.iter().all(|earlier| earlier.latest() < horizon) {
                self.flush(port)?;
            }
            self.waiting[port].push(fact.clone());
        }
        self.trim_caches(port)?;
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

    /// Ends the log, or the part of it before a reboot. Every port then starts afresh.
    pub fn end(&mut self) -> Result<(), ModelError> {
        self.flush_all()?;
        let end = self.end.take();
        for index in 0..self.ports.len() {
            if let Some(end) = &end {
                self.monitor(index).close(end)?;
            }
            let judged = self.ports[index].judged;
            self.ports[index] = PortState { judged, ..PortState::default() };
        }
        self.shared.totals.fill(0);
        self.idle &= end.is_none();
        Ok(())
    }

    pub fn has_remarks(&self) -> bool {
        !self.shared.remarks.is_empty()
    }

    /// What has been found since the last call, with the port of each.
    pub fn remarks(&mut self) -> std::vec::Drain<'_, (usize, Remark)> {
        self.shared.remarks.drain(..)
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

    /// What is known of a port now. This takes far longer than judging an event.
    pub fn situation(&self, port: usize) -> Situation {
        let mut situation = Situation::default();
        for view in self.ports.get(port).iter().flat_map(|port| &port.views) {
            let Knowledge::At(set) = &view.position.knowledge else { continue };
            let observer = &self.catalog.observers[view.observer];
            let (automaton, groups) = (&observer.graph.automaton, observer.groups(set.config));
            let states = || groups.iter().flat_map(|group| &group.nodes).map(|&node| observer.graph.slots(node));
            for id in automaton.diagrams().filter(|&id| automaton.may_be_active(id, states())) {
                let possible: BTreeSet<usize> = states().filter_map(|slots| automaton.state_of(id, slots)).collect();
                situation.states.push((id, possible.into_iter().collect()));
            }
            for id in (0..self.catalog.spec.variables.len()).map(VariableId).filter(|&id| automaton.is_kept(id)) {
                let mut values = states().map(|slots| automaton.value_of(id, slots));
                let first = values.next().flatten().filter(|&first| values.all(|value| value == Some(first)));
                situation.values.extend(first.map(|value| (id, value)));
            }
        }
        situation
    }

    fn monitor(&mut self, index: usize) -> PortMonitor<'_> {
        PortMonitor { catalog: self.catalog, shared: &mut self.shared, port: &mut self.ports[index], index }
    }

    fn begin(&mut self, index: usize) -> Result<(), ModelError> {
        let (spec, port) = (&self.catalog.spec, &mut self.ports[index]);
        port.registers = vec![None; spec.registers.len()];
        for (position, register) in spec.registers.iter().enumerate() {
            assign(&mut port.registers, &mut self.shared.totals, position, register.initial);
        }
        port.readings = vec![Default::default(); spec.averages.len()];
        self.set_up(index)?;
        self.ports[index].begun = true;
        Ok(())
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

    /// Gives a port a view for each of its views, and says whether any now has other events recorded.
    fn set_up(&mut self, index: usize) -> Result<bool, ModelError> {
        let mut old = std::mem::take(&mut self.ports[index].views);
        let mut changed = false;
        for key in self.views(index) {
            let observer = self.catalog.observer_for(&key)?;
            let mut view = match old.iter().position(|view| view.observer == observer) {
                Some(position) => old.swap_remove(position),
                None => ViewMonitor::new(observer, self.idle && !self.ports[index].begun),
            };
            for source in 0..self.shared.profile.source_count() {
                let marks = self.recorded(&self.catalog.observers[observer], source, index);
                match view.recorded.get_mut(source) {
                    Some((now, since)) => {
                        changed |= std::mem::replace(now, marks) != marks;
                        *since &= marks;
                    }
                    None => view.recorded.push((marks, marks)),
                }
            }
            self.ports[index].views.push(view);
        }
        Ok(changed)
    }

    fn recorded(&self, observer: &Observer, source: usize, port: usize) -> Marks {
        let (profile, listed) = (&self.shared.profile, self.listed.get(source).and_then(Option::as_deref));
        let recorded = observer.graph.marks.iter().enumerate().filter(|(_, mark)| match mark.owner {
            Owner::Observation(index) => {
                profile.records(self.catalog, (source, listed), port, &self.catalog.spec.observations[index])
            }
            Owner::State(key) => profile.records_state(source, key),
        });
        recorded.fold(0, |marks, (bit, _)| marks | 1 << bit)
    }

    fn flush_all(&mut self) -> Result<(), ModelError> {
        (0..self.ports.len()).try_for_each(|port| self.flush(port))
    }

    /// Judges the events of merged files that have waited for their order.
    fn flush(&mut self, port: usize) -> Result<(), ModelError> {
        let mut facts = std::mem::take(&mut self.waiting[port]);
        fuse(&mut facts);
        let mut monitor = self.monitor(port);
        match settle_order(&mut monitor, &facts)? {
            Ordering::Found(order) => order
                .into_iter()
                .try_for_each(|index| monitor.judge(&facts[index], monitor.catalog.read(&facts[index]))),
            Ordering::Open => {
                let reason = "the merged files leave too many orders of these events open".to_owned();
                monitor.shared.remarks.push((port, Remark::Gap(facts[0].origin, reason)));
                monitor.port.views.iter_mut().for_each(|view| view.jump(Position::new(false)));
                Ok(())
            }
        }
    }

    /// Replaces each observer of this port that has grown too large by an empty one.
    fn trim_caches(&mut self, port: usize) -> Result<(), ModelError> {
        for position in 0..self.ports[port].views.len() {
            let index = self.ports[port].views[position].observer;
            let old = &self.catalog.observers[index];
            if old.size() <= LARGEST_TRACKER {
                continue;
            }
            let mut new = self.catalog.new_observer(&old.key)?;
            for view in self.ports.iter_mut().flat_map(|port| &mut port.views).filter(|c| c.observer == index) {
                let mut position = view.position.clone();
                if let Knowledge::At(set) = &mut position.knowledge {
                    *set = old.carry(set, &mut new);
                }
                view.jump(position);
            }
            self.catalog.observers[index] = new;
        }
        Ok(())
    }
}
