//! Judges one event on one port.

use poecheck_spec::Severity;

use super::advance::SAME_STEP;
use super::average::{Averager, Readings};
use super::blame::{Cause, Inquiry};
use super::catalog::{Catalog, Reading};
use super::coverage::Coverage;
use super::cursor::{Cursor, Entry, Knowledge, Position};
use super::measure::Measure;
use super::rules::{Context, Ruling};
use super::suspects::Suspects;
use super::tracker::Belief;
use super::{Breach, Fact, MOST_HIDDEN_STATES, MOST_ZONES, Profile, Remark, Summary, Trouble, What};
use crate::{ModelError, Slots};

/// All that is remembered of one port.
#[derive(Clone, Default)]
pub(super) struct Port {
    pub cursors: Vec<Cursor>,
    pub registers: Vec<Option<i64>>,
    pub readings: Vec<Readings>,
    /// Whether it has had an event since the log began or the device rebooted.
    pub begun: bool,
    /// How many of its events a diagram or a rule has had a say on.
    pub judged: u64,
}

/// What the ports of one log share.
#[derive(Default)]
pub(super) struct Shared {
    pub profile: Profile,
    pub averagers: Vec<Averager>,
    /// Each register summed over the ports.
    pub totals: Vec<i64>,
    pub supply: Option<i64>,
    pub summary: Summary,
    pub coverage: Coverage,
    /// By rule number.
    pub tested: Vec<bool>,
    /// For each tracker, whether every order of steps has proved too much to try.
    pub too_many_orders: Vec<bool>,
    pub remarks: Vec<(usize, Remark)>,
    next: Belief,
    measures: Vec<Measure>,
}

/// One port's turn.
pub(super) struct Turn<'a> {
    pub catalog: &'a mut Catalog,
    pub shared: &'a mut Shared,
    pub port: &'a mut Port,
    pub index: usize,
}

impl Turn<'_> {
    pub fn judge(&mut self, fact: &Fact, reading: Reading) -> Result<(), ModelError> {
        let first_remark = self.shared.remarks.len();
        self.port.begun = true;
        self.average(fact);
        let mut judged = false;
        for cursor in 0..self.port.cursors.len() {
            if let Some(entry) = self.entry(cursor, fact, reading) {
                judged = true;
                self.follow(cursor, entry)?;
            }
        }
        if let What::Event(id) = fact.what {
            let Self { catalog, shared, port, index } = self;
            let log = Context { fact, registers: &port.registers, totals: &shared.totals, supply: shared.supply };
            for (_, rule) in catalog.entries[id.0].rules.iter().filter(|(bit, _)| bit & reading.certain != 0) {
                let ruling = rule.blindly(&catalog.spec, &log).unwrap_or(Ruling::Silent);
                shared.tested[rule.number] |= ruling != Ruling::Silent;
                judged |= ruling != Ruling::Silent;
                if ruling == Ruling::Broken {
                    let breach = rule.breach(&catalog.spec, &[Slots::new()], &log);
                    shared.remarks.push((*index, Remark::Breach(breach)));
                }
            }
            self.remember(fact, reading);
        }
        self.port.judged += u64::from(judged);
        drop_repeats(&mut self.shared.remarks, first_remark);
        Ok(())
    }

    /// Checks that the log can end here with nothing more on this port. `end` is the end of the log as an event.
    pub fn close(&mut self, end: &Fact) -> Result<(), ModelError> {
        for cursor in 0..self.port.cursors.len() {
            let position = &self.port.cursors[cursor].position;
            let Knowledge::At(belief) = &position.knowledge else { continue };
            let (config, latest) = (belief.config, position.time);
            let recorded = self.recorded(cursor, end);
            let tracker = &self.catalog.trackers[self.port.cursors[cursor].tracker];
            let owes = |&node: &u32| tracker.graph.node(node).marks & recorded != 0;
            let all_owe = tracker.classes(config).iter().flat_map(|class| &class.nodes).all(owes);
            // The log may have been cut off within a step. But if a timer out of range explains it too, that is likelier.
            let too_late = latest + SAME_STEP + 2 * end.uncertainty + 1;
            let cut_off = all_owe && end.time < too_late;
            if cut_off || latest < end.time {
                let first = self.shared.remarks.len();
                let fact = Fact { time: if cut_off { too_late } else { end.time }, ..end.clone() };
                self.follow(cursor, Entry { fact, reading: Reading::default(), marks: 0, recorded })?;
                let is_timing =
                    |(_, remark): &(usize, Remark)| matches!(remark, Remark::Breach(b) if b.window.is_some());
                if cut_off && !self.shared.remarks[first..].iter().any(is_timing) {
                    self.shared.remarks.truncate(first);
                }
            }
        }
        Ok(())
    }

    /// Whether the diagrams can give this event next. It moves the cursors, and does nothing else.
    pub fn probe(&mut self, fact: &Fact, reading: Reading) -> Result<bool, ModelError> {
        for index in 0..self.port.cursors.len() {
            let Some(entry) = self.entry(index, fact, reading).filter(|entry| entry.marks != 0) else { continue };
            let cursor = &mut self.port.cursors[index];
            let tracker = &mut self.catalog.trackers[cursor.tracker];
            let (mode, waivers) = (tracker.usual_mode(fact), cursor.position.waivers.clone());
            match cursor.position.pass(tracker, (&entry, mode), &waivers, &mut Vec::new()) {
                Ok(true) => {}
                Ok(false) | Err(Trouble::TooLarge) => return Ok(false),
                Err(Trouble::Spec(error)) => return Err(error),
            }
        }
        Ok(true)
    }

    /// The event as a view sees it, if the view has to be asked.
    fn entry(&mut self, cursor: usize, fact: &Fact, reading: Reading) -> Option<Entry> {
        let tracker = &self.catalog.trackers[self.port.cursors[cursor].tracker];
        let marks = tracker.marks_of(fact.what, reading);
        if marks == 0 {
            let shared = &mut *self.shared;
            let log = Context { fact, registers: &self.port.registers, totals: &shared.totals, supply: shared.supply };
            let mut settled = true;
            for rule in tracker.rules_of(fact.what, reading).into_iter().map(|index| &tracker.rules[index]) {
                let ruling = rule.blindly(&self.catalog.spec, &log);
                shared.tested[rule.number] |= ruling == Some(Ruling::Kept);
                settled &= matches!(ruling, Some(Ruling::Kept | Ruling::Silent));
            }
            if settled {
                return None;
            }
        }
        Some(Entry { fact: fact.clone(), reading, marks, recorded: self.recorded(cursor, fact) })
    }

    /// The marks that cannot have happened unseen since the cursor's latest event.
    fn recorded(&mut self, cursor: usize, fact: &Fact) -> u128 {
        let cursor = &mut self.port.cursors[cursor];
        let from = if let Knowledge::At(_) = cursor.position.knowledge { cursor.position.time } else { fact.time };
        let merged = cursor.recorded.len() > 1;
        let mut marks = 0;
        for (source, (now, since)) in cursor.recorded.iter_mut().enumerate() {
            let (from, to) = (from.min(fact.time), from.max(fact.time));
            if !merged || self.shared.profile.covers(source, self.index, from, to) {
                marks |= *since;
            }
            *since = *now;
        }
        marks
    }

    fn follow(&mut self, cursor: usize, entry: Entry) -> Result<(), ModelError> {
        let origin = entry.fact.origin;
        match self.step(cursor, entry) {
            Ok(()) => Ok(()),
            Err(Trouble::Spec(error)) => Err(error),
            Err(Trouble::TooLarge) => {
                let reason = format!(
                    "too much can have happened unseen (the limits are {MOST_HIDDEN_STATES} states and {MOST_ZONES} \
                     zones between two events, and fewer in one loop); declare the PSE and the PD, or log more kinds of event"
                );
                self.shared.remarks.push((self.index, Remark::Gap(origin, reason)));
                self.port.cursors[cursor].jump(Position::new(false));
                Ok(())
            }
        }
    }

    fn step(&mut self, index: usize, entry: Entry) -> Result<(), Trouble> {
        let (shared, cursor) = (&mut *self.shared, &mut self.port.cursors[index]);
        let tracker = &mut self.catalog.trackers[cursor.tracker];
        let mode = tracker.usual_mode(&entry.fact);
        let log = Context {
            fact: &entry.fact,
            registers: &self.port.registers,
            totals: &shared.totals,
            supply: shared.supply,
        };
        let (position, next) = (&mut cursor.position, &mut shared.next);
        shared.measures.clear();
        if !position.attempt(tracker, (&entry, mode), &position.waivers, next, &mut shared.measures)? {
            return self.explain(index, &entry, Vec::new());
        }
        let (mut breaches, mut doubt, mut violated) = (Vec::new(), false, false);
        for rule in tracker.rules_of(entry.fact.what, entry.reading) {
            let ruling = tracker.judge(next, rule, &log);
            let compiled = &tracker.rules[rule];
            shared.tested[compiled.number] |= ruling != Ruling::Silent;
            if ruling == Ruling::Broken {
                violated |= compiled.severity == Severity::Violation;
                doubt |= compiled.severity == Severity::Violation && compiled.timeless;
                breaches.push(tracker.breach(next, rule, &log));
            }
        }
        if doubt {
            return self.explain(index, &entry, breaches);
        }
        shared.remarks.extend(breaches.into_iter().map(|breach| (self.index, Remark::Breach(breach))));
        shared.measures.iter().for_each(|measure| shared.summary.record(measure));
        let from = match &position.knowledge {
            Knowledge::At(belief) => Some(belief.config),
            Knowledge::Idle => Some(tracker.start(true, mode)?.config),
            Knowledge::Anywhere => None,
        };
        if let Some(from) = from {
            let step = (from, entry.label(mode), next.config);
            shared.coverage.step((cursor.tracker, tracker), &mut cursor.trail, step)?;
        }
        // An event that marks no step says too little to be worth starting from.
        if from.is_some() || entry.marks != 0 {
            position.arrive(&entry, next);
        }
        if let Some((old, new)) = cursor.suspects.narrow(tracker, &entry)? {
            shared.remarks.push((self.index, Remark::Revised { origin: old.origin, rules: old.rules, breach: new }));
        }
        if !position.waivers.is_empty() {
            position.keep_needed(tracker, &position.waivers.clone());
        }
        if violated || matches!(cursor.position.knowledge, Knowledge::Anywhere) {
            cursor.jump(cursor.position.clone());
        } else {
            cursor.remember(entry);
        }
        Ok(())
    }

    /// Deals with an event that no state gives, or, if there are `breaches`, one whose fields no state gives.
    fn explain(&mut self, index: usize, entry: &Entry, mut breaches: Vec<Breach>) -> Result<(), Trouble> {
        let (shared, cursor) = (&mut *self.shared, &mut self.port.cursors[index]);
        let names: Vec<String> = self.catalog.state_keys.iter().map(|(name, _)| format!("state {name}")).collect();
        let own_name = self.catalog.name_of(entry.fact.what);
        shared.too_many_orders.resize(self.catalog.trackers.len(), false);
        let mut every_order = !shared.too_many_orders[cursor.tracker];
        let mut inquiry = Inquiry {
            tracker: &mut self.catalog.trackers[cursor.tracker],
            cursor,
            entry,
            rule_broken: !breaches.is_empty(),
        };
        let mut suspects = Suspects::default();
        let position = match inquiry.cause(&mut every_order)? {
            Cause::Innocent(position) => {
                breaches.retain(|breach| breach.severity == Severity::Warning);
                position
            }
            Cause::Timing(charges, rerun, open) => {
                (breaches, suspects) = (charges, open);
                let charged = |measure: &Measure| breaches.iter().any(|breach| breach.origin == measure.until);
                let own =
                    rerun.measures.iter().filter(|measure| measure.until == entry.fact.origin || charged(measure));
                own.for_each(|measure| shared.summary.record(measure));
                rerun.position
            }
            Cause::Unexplained if breaches.is_empty() => {
                let name_of = |what: What| match what {
                    What::State(key) => names[key.0].clone(),
                    What::Event(_) => own_name.clone(),
                };
                breaches.push(inquiry.out_of_sequence(&name_of)?);
                Position::new(false)
            }
            // The step itself was possible, but its fields show that the states held cannot be trusted.
            Cause::Unexplained => {
                shared.measures.iter().for_each(|measure| shared.summary.record(measure));
                let mut position = cursor.position.clone();
                position.arrive(entry, &mut shared.next);
                if inquiry.tracker.has_logged_variables() { Position::new(false) } else { position }
            }
        };
        shared.too_many_orders[cursor.tracker] = !every_order;
        shared.summary.tested.extend(breaches.iter().map(|breach| breach.rules[0].clone()));
        shared.remarks.extend(breaches.into_iter().map(|breach| (self.index, Remark::Breach(breach))));
        cursor.jump(position);
        cursor.suspects = suspects;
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

    fn remember(&mut self, fact: &Fact, reading: Reading) {
        let What::Event(id) = fact.what else { return };
        let Self { catalog, shared, port, .. } = self;
        for (_, register, code) in catalog.entries[id.0].remember.iter().filter(|(bit, ..)| bit & reading.certain != 0)
        {
            let log = Context { fact, registers: &port.registers, totals: &shared.totals, supply: shared.supply };
            let value = code.as_ref().and_then(|code| code.evaluate(&catalog.spec, &[], &log).ok());
            assign(&mut port.registers, &mut shared.totals, *register, value);
        }
    }
}

pub(super) fn assign(registers: &mut [Option<i64>], totals: &mut [i64], register: usize, value: Option<i64>) {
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
