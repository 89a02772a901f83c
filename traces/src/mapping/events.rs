//! Turns the matches of one mapping's rules into events.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::bits::set_bits;
use super::rule::{Gathering, Rule, UNKNOWN_PHASE};
use super::schema::Mapping;
use super::senders::Senders;
use super::timeline::{Instant, Timeline};
use super::values::{Hit, Values};
use crate::base::error::Problem;
use crate::base::options::TextOptions;
use crate::base::record::{DEFAULT_PORT, Directive, Event, Micros, Name, NoteKind};
use crate::base::sink::{Sink, room_for_port};
use crate::base::source::Source;
use crate::base::text::Line;
use crate::base::time::{self, Stamp};

/// What became of a line.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    Read,
    Unmatched,
    CutOff,
}

pub(super) struct Events {
    mapping: Arc<Mapping>,
    /// The device that the latest prompt names, unless it is the first.
    pub device: Option<Name>,
    timeline: Timeline,
    values: Values,
    senders: Senders,
    phases: FxHashMap<Name, Name>,
    last_port: Name,
    first_host: Option<Name>,
    /// The events that `part_of` rules are filling, by port. Only an `interleaved` mapping has more than one.
    partial: FxHashMap<Name, (Event, Option<Instant>)>,
    /// Those of `records_once_seen` that are in force.
    seen: Vec<Name>,
    warned_of_gap: bool,
    /// The rules' warnings that have been given.
    warned: Vec<String>,
}

impl Events {
    pub fn new(mapping: Arc<Mapping>, options: &TextOptions) -> Self {
        Self {
            device: None,
            timeline: Timeline::new(mapping.timing, mapping.polled, mapping.uncertainty, options),
            values: Values::new(options.vocabulary.clone(), mapping.on_unknown.clone()),
            senders: Senders::default(),
            phases: FxHashMap::default(),
            last_port: DEFAULT_PORT,
            first_host: None,
            partial: FxHashMap::default(),
            seen: Vec::new(),
            warned_of_gap: false,
            warned: Vec::new(),
            mapping,
        }
    }

    /// Begins a stretch of the file that is read with this mapping. `before` is what the source has stated so far.
    pub fn take_over(&mut self, before: &Source, line: u64, sink: &mut Sink) {
        let directives = self.mapping.directives.iter().cloned().chain(self.mapping.source.changes_from(before));
        directives.for_each(|directive| sink.directive(directive, line));
        self.declare_records(line, sink);
        self.timeline.take_over(sink);
    }

    /// Takes a line that holds only the time.
    pub fn poll_at(&mut self, stamp: &Stamp, line: u64, sink: &mut Sink) -> Result<(), Problem> {
        self.close_partials(sink)?;
        self.advance(stamp, line, sink).map(drop)
    }

    pub fn end_command(&mut self, sink: &mut Sink) -> Result<(), Problem> {
        self.timeline.end_command();
        self.close_partials(sink)
    }

    pub fn finish(&mut self, sink: &mut Sink) -> Result<(), Problem> {
        self.timeline.finish(sink)
    }

    /// Applies a rule to its one port, or to each port of its bitmap.
    pub fn apply(&mut self, rule: &Rule, hit: &Hit<'_>, line: &Line<'_>, sink: &mut Sink) -> Result<Outcome, Problem> {
        let Some((bitmap, first_port)) = &rule.port_bits else { return self.apply_to_port(rule, hit, line, sink) };
        if hit.tail.is_some_and(|tail| bitmap.may_be_cut(tail, "", || true)) {
            return Ok(Outcome::CutOff);
        }
        let bits = bitmap.fill(hit.captured)?.map_or(Ok(Vec::new()), |text| set_bits(&text))?;
        if bits.is_empty() {
            let stamp = self.stamp(rule, hit, line, sink)?;
            let at = stamp.map_or(Ok(None), |stamp| self.advance(&stamp, line.number, sink))?;
            self.alive(at, line.number, sink);
            return Ok(Outcome::Read);
        }
        let mut outcome = Outcome::Unmatched;
        for port in bits.into_iter().map(|bit| (first_port + bit).to_string()) {
            let captured = |name: &str| if name == "port" { Some(port.as_str()) } else { (hit.captured)(name) };
            match self.apply_to_port(
                rule,
                &Hit { captured: &captured, start: hit.start, tail: hit.tail },
                line,
                sink,
            )? {
                Outcome::Unmatched => {}
                other => outcome = other,
            }
        }
        Ok(outcome)
    }

    /// The line's timestamp. One that shows a restart is first taken for a reboot.
    fn stamp(
        &mut self,
        rule: &Rule,
        hit: &Hit<'_>,
        line: &Line<'_>,
        sink: &mut Sink,
    ) -> Result<Option<Stamp>, Problem> {
        let stamp = match rule.time.fill(hit.captured)? {
            Some(text) => Some(self.mapping.timing.captured(&text)?),
            // The number in "3 messages dropped" is no time.
            None if rule.gap && rule.event.is_none() => None,
            None => self.mapping.timing.find(line.text, hit.start).or_else(|| self.stamp_inside(line.text, hit.start)),
        };
        if stamp.is_some_and(|stamp| self.timeline.shows_boot(&stamp)) {
            sink.note(NoteKind::Warning, "the clock starts again here, which is taken for a reboot", line.number);
            self.reboot(line.number, sink)?;
        }
        Ok(stamp)
    }

    fn alive(&self, at: Option<Instant>, line: u64, sink: &mut Sink) {
        if let Some((time, uncertainty)) = at.filter(|_| self.records_any()) {
            sink.alive(time, uncertainty, line);
        }
    }

    fn apply_to_port(
        &mut self,
        rule: &Rule,
        hit: &Hit<'_>,
        line: &Line<'_>,
        sink: &mut Sink,
    ) -> Result<Outcome, Problem> {
        let captured = hit.captured;
        let named_port = rule.port.fill(captured)?.map(|port| self.port(&port, line.text)).transpose()?;
        let follows = self.mapping.polled || rule.gathering != Gathering::Whole || rule.same_port;
        let port = named_port.clone().unwrap_or(if follows { self.last_port.clone() } else { DEFAULT_PORT });
        let stamp = self.stamp(rule, hit, line, sink)?;
        let phase = self.phases.get(&port).map_or(UNKNOWN_PHASE, Name::as_str);
        if !rule.when.is_empty() && !rule.when.iter().any(|wanted| wanted == phase) {
            return Ok(Outcome::Unmatched);
        }
        let Some((kind, fields)) = self.values.of(rule, hit, (&port, line.number), sink)? else {
            return Ok(Outcome::CutOff);
        };
        let continues = self.partial.get(&port).is_some_and(|(event, _)| match (&kind, rule.gathering) {
            (None, _) => named_port.is_none(),
            (Some(_), Gathering::Whole) => false,
            (Some(kind), Gathering::Amendment) => event.kind == kind,
            (Some(kind), Gathering::Part) => {
                event.kind == kind && fields.iter().all(|(key, _)| event.fields.iter().all(|(known, _)| known != key))
            }
        });
        if !continues && !self.mapping.interleaved {
            self.close_partials(sink)?;
        } else if !continues && let Some((event, at)) = self.partial.remove(&port) {
            self.give(event, at, sink)?;
        }
        let at = match stamp {
            Some(stamp) => self.advance(&stamp, line.number, sink)?,
            None => self.timeline.now().filter(|_| rule.same_time),
        };
        if named_port.is_some() {
            self.senders.begin_frame();
        }
        if let Some(sender) = &rule.sender {
            self.senders.name(&sender.fill(captured)?.unwrap_or_default());
        }
        if rule.gap {
            self.gap(
                named_port.or_else(|| (rule.same_port || kind.is_some()).then(|| port.clone())),
                line.number,
                sink,
            );
        }
        self.note(rule, &port, line, sink)?;
        self.last_port = port.clone();
        let Some(kind) = kind else {
            self.alive(at, line.number, sink);
            return Ok(Outcome::Read);
        };
        let event = Event { time: Micros(0), uncertainty: Micros(0), port, kind, fields, line: line.number, source: 0 };
        if let Some((partial, _)) = self.partial.get_mut(&event.port) {
            for (key, value) in event.fields {
                match partial.fields.iter_mut().find(|(known, _)| *known == key) {
                    Some((_, old)) => *old = value,
                    None => partial.fields.push((key, value)),
                }
            }
        } else if rule.gathering == Gathering::Whole {
            self.give(event, at, sink)?;
        } else {
            room_for_port(&event.port, self.partial.len())?;
            self.partial.insert(event.port.clone(), (event, at));
        }
        Ok(Outcome::Read)
    }

    /// A pattern may take in the line's timestamp without capturing it.
    fn stamp_inside(&self, text: &str, start: usize) -> Option<Stamp> {
        let (_, rest) = time::after_terminal_stamp(text).filter(|_| start == 0)?;
        self.mapping.timing.find(text, text.len() - rest.len())
    }

    fn records_any(&self) -> bool {
        self.mapping.records.as_ref().is_none_or(|records| records.len() + self.seen.len() > 0)
    }

    /// Marks that lines were lost, of one port or of any. That is no news from a log that records nothing.
    fn gap(&mut self, port: Option<Name>, line: u64, sink: &mut Sink) {
        if !self.records_any() {
            return;
        }
        if !std::mem::replace(&mut self.warned_of_gap, true) {
            let text = match &port {
                Some(port) => {
                    format!("the log seems to lack a line for port {port} before this one, so that step is not judged")
                }
                None => "the log has lost lines here, so what the ports did meanwhile is not judged".to_owned(),
            };
            sink.note(NoteKind::Warning, text, line);
        }
        sink.directive(Directive::Gap { port }, line);
        if !std::mem::take(&mut self.seen).is_empty() {
            self.declare_records(line, sink);
        }
    }

    /// Does what a rule asks besides its event.
    fn note(&mut self, rule: &Rule, port: &Name, line: &Line<'_>, sink: &mut Sink) -> Result<(), Problem> {
        if rule.finding {
            sink.note(NoteKind::Finding, format!("port {port}: {}", line.text.trim()), line.number);
        }
        if let Some(warning) = rule.warning.as_ref().filter(|warning| !self.warned.contains(warning)) {
            sink.note(NoteKind::Warning, warning.as_str(), line.number);
            self.warned.push(warning.clone());
        }
        if let Some(phase) = &rule.set {
            if !self.phases.contains_key(port) {
                room_for_port(port, self.phases.len())?;
            }
            self.phases.insert(port.clone(), phase.clone());
        }
        Ok(())
    }

    /// The port's usual name. Ports of every device but the first in the log also carry the device's name.
    fn port(&mut self, written: &str, line: &str) -> Result<Name, Problem> {
        let renamed = self.mapping.ports.iter().find_map(|(regex, name)| Some((regex.captures(written)?, name)));
        let port = match renamed {
            Some((captures, name)) => name.fill(&|name| captures.name(name).map(|found| found.as_str()))?,
            None => None,
        };
        let port = port.as_deref().unwrap_or(written);
        let host =
            self.mapping.hosts.iter().find_map(|regex| regex.captures(line)?.name("host")).map(|host| host.as_str());
        let host = host.filter(|host| self.first_host.get_or_insert_with(|| (*host).into()) != host);
        Ok(match host.or(self.device.as_deref()) {
            Some(host) => format!("{host}:{port}").into(),
            None => port.into(),
        })
    }

    fn advance(&mut self, stamp: &Stamp, line: u64, sink: &mut Sink) -> Result<Option<Instant>, Problem> {
        if self.partial.get(&self.last_port).is_some_and(|(_, at)| at.is_none()) {
            self.close_partials(sink)?;
        }
        self.timeline.advance(stamp, line, sink)
    }

    fn close_partials(&mut self, sink: &mut Sink) -> Result<(), Problem> {
        if self.partial.is_empty() {
            return Ok(());
        }
        let mut partials: Vec<_> = std::mem::take(&mut self.partial).into_values().collect();
        partials.sort_by(|(a, _), (b, _)| (a.line, &a.port).cmp(&(b.line, &b.port)));
        partials.into_iter().try_for_each(|(event, at)| self.give(event, at, sink))
    }

    fn give(&mut self, mut event: Event, at: Option<Instant>, sink: &mut Sink) -> Result<(), Problem> {
        if self.senders.place(&mut event) {
            let text = "a second PSE or PD speaks here, and nothing says which link each is on, so from here each sender \
                        is judged by itself; a pcap file says more";
            sink.note(NoteKind::Warning, text, event.line);
            sink.reboot(event.line);
        }
        if self.mapping.records_once_seen.contains(&event.kind) && !self.seen.contains(&event.kind) {
            self.seen.push(event.kind.clone());
            self.declare_records(event.line, sink);
        }
        self.timeline.event(event, at, sink)
    }

    fn declare_records(&self, line: u64, sink: &mut Sink) {
        if let Some(always) = &self.mapping.records {
            sink.directive(Directive::Records([always.as_slice(), &self.seen].concat()), line);
        }
    }

    pub fn reboot(&mut self, line: u64, sink: &mut Sink) -> Result<(), Problem> {
        self.close_partials(sink)?;
        self.phases.clear();
        self.timeline.reboot(line, sink)
    }
}
