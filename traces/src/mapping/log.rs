//! Applies a mapping's rules to the lines of a log.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::bits::set_bits;
use super::schema::{Mapping, Matcher, Rule, UNKNOWN_PHASE};
use super::template::{Captured, Template, field_value};
use super::timeline::{Instant, Timeline};
use crate::base::error::Problem;
use crate::base::fields::{event_name, fold_case};
use crate::base::json::Framer;
use crate::base::options::TextOptions;
use crate::base::record::{DEFAULT_PORT, Directive, Event, Fields, Micros, Name, NoteKind};
use crate::base::sink::{Sink, is_boot_banner, room_for_port};
use crate::base::text::Line;
use crate::base::time::{self, SECOND, Stamp};
use crate::base::value::Numbers;
use crate::base::vocabulary::Vocabulary;

/// What became of a line.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    Read,
    Unmatched,
    CutOff,
}

/// A rule's match.
struct Hit<'a> {
    captured: Captured<'a>,
    /// Where in the line the match starts; a timestamp is looked for before it.
    start: usize,
    /// The capture that reaches the end of a line that has no line end.
    tail: Option<&'a str>,
}

pub(super) struct Log {
    pub mapping: Arc<Mapping>,
    timeline: Timeline,
    framer: Option<Framer>,
    numbers: Numbers,
    vocabulary: Vocabulary,
    phases: FxHashMap<Name, Name>,
    last_port: Name,
    first_host: Option<Name>,
    /// The event that `part_of` rules are filling.
    partial: Option<(Event, Option<Instant>)>,
    /// Those of `records_once_seen` that are in force.
    seen: Vec<Name>,
    /// The latest line that each rule matched, to tell whether a last line is cut off.
    examples: Vec<String>,
    warned_of_gap: bool,
}

impl Log {
    pub fn new(mapping: Arc<Mapping>, options: &TextOptions, sink: &mut Sink) -> Self {
        let log = Self {
            timeline: Timeline::new(mapping.timing, mapping.polled, mapping.uncertainty, options),
            framer: mapping.rules.iter().any(|rule| matches!(rule.matcher, Matcher::Json(_))).then(Framer::default),
            numbers: Numbers::default(),
            vocabulary: options.vocabulary.clone(),
            phases: FxHashMap::default(),
            last_port: DEFAULT_PORT,
            first_host: None,
            partial: None,
            seen: Vec::new(),
            examples: vec![String::new(); mapping.rules.len()],
            warned_of_gap: false,
            mapping,
        };
        log.mapping.directives.iter().for_each(|directive| sink.directive(directive.clone(), 0));
        log.declare_records(0, sink);
        log
    }

    pub fn line(&mut self, line: &Line<'_>, sink: &mut Sink) -> Result<Outcome, Problem> {
        if !line.terminated && self.starts_like_a_longer_line(line.text) {
            return Ok(Outcome::CutOff);
        }
        let mapping = Arc::clone(&self.mapping);
        if is_boot_banner(line.text) || mapping.reboot.iter().any(|pattern| pattern.is_match(line.text)) {
            return self.reboot(line.number, sink).map(|()| Outcome::Read);
        }
        let bare = time::after_terminal_stamp(line.text).map_or(line.text, |(_, rest)| rest);
        if let Some(stamp) = mapping.polled.then(|| time_alone(line.text)).flatten() {
            self.close_partial(sink)?;
            return self.advance(&stamp, line.number, sink).map(|_| Outcome::Read);
        }
        if let Some(framer) = self.framer.as_mut().filter(|framer| framer.takes(bare)) {
            for object in framer.feed(bare, line.number)? {
                let hit = Hit { captured: &|key| object.get(key), start: line.text.len() - bare.len(), tail: None };
                let has_key = |rule: &&Rule| matches!(&rule.matcher, Matcher::Json(key) if object.get(key).is_some());
                let (line, mut matched) = (Line { number: object.line, ..*line }, false);
                for rule in mapping.rules.iter().filter(has_key) {
                    let read = self.apply_to_ports(rule, &hit, &line, sink)? == Outcome::Read;
                    matched |= read;
                    if read && !rule.continues {
                        break;
                    }
                }
                if !matched {
                    sink.unmatched(&line);
                }
            }
            return Ok(Outcome::Read);
        }
        let mut outcome = Outcome::Unmatched;
        for (index, rule) in mapping.rules.iter().enumerate() {
            let Matcher::Line(regex) = &rule.matcher else { continue };
            // A pattern that starts with `^` must still match behind a terminal's timestamp.
            let anchored = bare.len() < line.text.len() && regex.as_str().starts_with('^');
            let text = if anchored && regex.is_match(bare) { bare } else { line.text };
            let Some(captures) = regex.is_match(text).then(|| regex.captures(text)).flatten() else { continue };
            let at_end =
                |name: &&str| !line.terminated && captures.name(name).is_some_and(|found| found.end() == text.len());
            let hit = Hit {
                captured: &|name| captures.name(name).map(|found| found.as_str()),
                start: line.text.len() - text.len() + captures.get_match().start(),
                tail: regex.capture_names().flatten().find(at_end),
            };
            match self.apply_to_ports(rule, &hit, line, sink)? {
                Outcome::Unmatched => continue,
                Outcome::CutOff => return Ok(Outcome::CutOff),
                Outcome::Read => outcome = Outcome::Read,
            }
            line.text.clone_into(&mut self.examples[index]);
            if !rule.continues {
                break;
            }
        }
        Ok(outcome)
    }

    pub fn finish(&mut self, sink: &mut Sink) -> Result<(), Problem> {
        if let Some(line) = self.framer.as_ref().and_then(Framer::unfinished) {
            sink.note(NoteKind::Warning, "the last object is cut off and was left out", line);
        }
        self.close_partial(sink)?;
        self.timeline.finish(sink)
    }

    /// Applies a rule to its one port, or to each port of its bitmap.
    fn apply_to_ports(
        &mut self,
        rule: &Rule,
        hit: &Hit<'_>,
        line: &Line<'_>,
        sink: &mut Sink,
    ) -> Result<Outcome, Problem> {
        let Some((bitmap, first_port)) = &rule.port_bits else { return self.apply(rule, hit, line, sink) };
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
            match self.apply(rule, &Hit { captured: &captured, start: hit.start, tail: hit.tail }, line, sink)? {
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

    fn apply(&mut self, rule: &Rule, hit: &Hit<'_>, line: &Line<'_>, sink: &mut Sink) -> Result<Outcome, Problem> {
        let captured = hit.captured;
        let named_port = rule.port.fill(captured)?.map(|port| self.port(&port, line.text)).transpose()?;
        let follows = self.mapping.polled || rule.partial || rule.same_port;
        let port = named_port.clone().unwrap_or(if follows { self.last_port.clone() } else { DEFAULT_PORT });
        let stamp = self.stamp(rule, hit, line, sink)?;
        let phase = self.phases.get(&port).map_or(UNKNOWN_PHASE, Name::as_str);
        if !rule.when.is_empty() && !rule.when.iter().any(|wanted| wanted == phase) {
            return Ok(Outcome::Unmatched);
        }
        let Some((kind, fields)) = self.event_of(rule, hit, &port, sink)? else { return Ok(Outcome::CutOff) };
        let continues_partial = self.partial.as_ref().is_some_and(|(event, _)| {
            let fresh = fields.iter().all(|(key, _)| event.fields.iter().all(|(known, _)| known != key));
            event.port == port
                && kind.as_ref().map_or(named_port.is_none(), |kind| rule.partial && event.kind == kind && fresh)
        });
        if !continues_partial {
            self.close_partial(sink)?;
        }
        let at = stamp.map_or(Ok(None), |stamp| self.advance(&stamp, line.number, sink))?;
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
        match &mut self.partial {
            Some((partial, _)) => partial.fields.extend(event.fields),
            None if rule.partial => self.partial = Some((event, at)),
            None => self.give(event, at, sink)?,
        }
        Ok(Outcome::Read)
    }

    /// The name and the fields of the rule's event, if it has one; `None` if a cut-off line leaves them in doubt.
    fn event_of(
        &mut self,
        rule: &Rule,
        hit: &Hit<'_>,
        port: &str,
        sink: &Sink,
    ) -> Result<Option<(Option<Name>, Fields)>, Problem> {
        let tail = hit.tail.and_then(|name| Some((name, (hit.captured)(name)?)));
        let in_doubt = |template: &Template, doubtful: &dyn Fn() -> bool| {
            tail.is_some_and(|(name, text)| template.may_be_cut(name, text, doubtful))
        };
        let mut cut = in_doubt(&rule.port, &|| sink.order.may_be_cut(port)) || in_doubt(&rule.time, &|| true);
        let mut kind = None;
        if let Some(event) = &rule.event {
            kind = event.fill(hit.captured)?.map(|name| event_name(&name)).transpose()?;
            cut |= in_doubt(event, &|| kind.as_deref().is_some_and(|kind| self.vocabulary.event_may_be_cut(kind)));
        }
        let mut fields = Fields::new();
        for (key, template) in &rule.fields {
            let Some(text) = template.fill(hit.captured)? else { continue };
            let value = fold_case(key, field_value(&text, &mut self.numbers)?);
            cut |= in_doubt(template, &|| {
                self.vocabulary.value_may_be_cut(kind.as_deref().unwrap_or_default(), key, &value)
            });
            fields.push((key.clone(), value));
        }
        Ok((!cut).then_some((kind, fields)))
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
        Ok(match host.filter(|host| self.first_host.get_or_insert_with(|| (*host).into()) != host) {
            Some(host) => format!("{host}:{port}").into(),
            None => port.into(),
        })
    }

    fn advance(&mut self, stamp: &Stamp, line: u64, sink: &mut Sink) -> Result<Option<Instant>, Problem> {
        if self.partial.as_ref().is_some_and(|(_, at)| at.is_none()) {
            self.close_partial(sink)?;
        }
        self.timeline.advance(stamp, line, sink)
    }

    fn close_partial(&mut self, sink: &mut Sink) -> Result<(), Problem> {
        self.partial.take().map_or(Ok(()), |(event, at)| self.give(event, at, sink))
    }

    fn give(&mut self, event: Event, at: Option<Instant>, sink: &mut Sink) -> Result<(), Problem> {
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

    fn reboot(&mut self, line: u64, sink: &mut Sink) -> Result<(), Problem> {
        self.close_partial(sink)?;
        self.phases.clear();
        self.timeline.reboot(line, sink)
    }

    /// Whether the text, numbers aside, is how an earlier and longer line began.
    fn starts_like_a_longer_line(&self, text: &str) -> bool {
        let shape = |text: &str| text.replace(|c: char| c.is_ascii_digit() || c.is_whitespace(), "");
        let start = shape(text);
        let shapes: Vec<_> = self.examples.iter().map(|example| shape(example)).collect();
        !shapes.contains(&start) && !start.is_empty() && shapes.iter().any(|whole| whole.starts_with(&start))
    }
}

/// The time on a line that holds nothing else, as `date` or `date +%s` prints.
fn time_alone(text: &str) -> Option<Stamp> {
    time::whole(text).or_else(|| {
        let (time, resolution) = Numbers::default().time(text.trim(), crate::base::value::Unit::SECOND).ok()?;
        (1_000_000_000..5_000_000_000).contains(&(time.0 / SECOND)).then_some(Stamp::elapsed(time.0, resolution.0))
    })
}
