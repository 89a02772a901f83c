//! One reading of a log, from its records to its ports' reports.

use std::sync::Arc;

use poecheck_models::{Breach, Catalog, Declaration, Fact, Fed, Follower, Origin, Profile, Remark, Summary, What};
use poecheck_spec::{Confidence, Dimension, EventId, Severity, Spec, SpecError};
use poecheck_traces::{Directive, Event, Note, Record, Start};

use super::bind::{Binder, value_of};
use super::tape::Tape;
use super::{
    Conformance, FileNote, FileReport, Listed, Moment, NoteKind, PortReport, Request, SpecChoice, Violation, Window,
};
use crate::analysis::check::Micros;
use crate::analysis::error::Error;

/// How many violations are listed for a port. The rest are counted.
const MOST_VIOLATIONS: usize = 1000;
const MOST_WARNINGS: usize = 50;
/// How many power-ups and the like are listed for a port.
const MOST_LISTED: usize = 20;
/// How many notes are listed for a file, unmatched lines aside.
const MOST_NOTES: usize = 100;
/// How many events of a port a timeline holds. Older ones make room until the first violation.
const MOST_MOMENTS: usize = 5000;

/// A judged log.
pub(super) struct Judged {
    pub spec: Arc<Spec>,
    pub files: Vec<FileReport>,
    pub ports: Vec<PortReport>,
    pub summary: Summary,
    pub rule_names: Vec<String>,
}

struct Port {
    report: PortReport,
    /// Whether a stretch of it could not be judged.
    has_gap: bool,
    /// The latest listed event, so that two events under one name are listed once.
    last_listed: Option<EventId>,
}

pub(super) struct Judge<'a> {
    follower: Follower<'a>,
    binder: &'a mut Binder,
    request: &'a Request,
    named: Option<&'a str>,
    /// Those of the command line.
    overriding: Vec<Declaration>,
    files: Vec<FileReport>,
    ports: Vec<Port>,
}

impl<'a> Judge<'a> {
    pub fn new(
        catalog: &'a mut Catalog,
        profile: Profile,
        binder: &'a mut Binder,
        request: &'a Request,
        named: Option<&'a str>,
    ) -> Result<Self, Error> {
        let mut overriding = Vec::new();
        for (subject, text) in &request.declared {
            let usage = |problem: String| Error::Usage(format!("in `--{subject} {text}`: {problem}"));
            let (key, value) = text.split_once('=').ok_or_else(|| usage("expected KEY=VALUE".to_owned()))?;
            let declaration = binder.declaration(subject, key.trim(), value, None).map_err(|e| usage(e.to_string()))?;
            overriding.push(declaration.ok_or_else(|| usage(format!("{} has no such key", binder.spec.name)))?);
        }
        let file = |name: &String| FileReport {
            file: name.clone(),
            format: String::new(),
            spec: binder.spec.name.clone(),
            verdict: Conformance::Inconclusive,
            events: 0,
            unmatched: 0,
            notes: Vec::new(),
            more_notes: 0,
        };
        let files = binder.files.iter().map(file).collect();
        let mut follower = Follower::new(catalog, profile);
        follower.declare(&overriding)?;
        let mut judge = Self { follower, binder, request, named, overriding, files, ports: Vec::new() };
        judge.check_declared(None)?.map_or(Ok(judge), |error| Err(error.into()))
    }

    pub fn into_profile(self) -> Profile {
        self.follower.into_profile()
    }

    /// Reads the tape to its end, unless what it holds calls for a fresh start.
    pub fn run(&mut self, tape: &mut Tape<'_>, announce: &mut dyn FnMut(&Violation)) -> Result<Fed, Error> {
        while let Some(record) = tape.next() {
            if !tape.can_rewind() {
                self.follower.forbid_restart();
            }
            if self.take(&record?)? == Fed::Stale {
                return Ok(Fed::Stale);
            }
            self.collect(announce);
        }
        self.follower.end()?;
        self.collect(announce);
        Ok(Fed::Judged)
    }

    fn take(&mut self, record: &Record) -> Result<Fed, Error> {
        match record {
            Record::Event(event) => return self.event(event),
            &Record::Directive { ref directive, line, source } => {
                return self.directive(directive, Origin { source, line });
            }
            Record::Reboot { .. } => self.follower.end()?,
            &Record::Alive { time, uncertainty, line, source } => {
                self.follower.reach(time.0, uncertainty.0, Origin { source, line });
            }
            Record::Note(note) => self.reader_note(note),
        }
        Ok(Fed::Judged)
    }

    fn directive(&mut self, directive: &Directive, at: Origin) -> Result<Fed, Error> {
        match directive {
            Directive::Spec(name) => {
                let first = self.named.is_some_and(|named| named.eq_ignore_ascii_case(name));
                if !first && matches!(self.request.spec, SpecChoice::Named(_)) && *name != self.binder.spec.name {
                    let error =
                        SpecError::new(format!("`@spec {name}` comes too late: {} is in use", self.binder.spec.name));
                    return Err(self
                        .binder
                        .error(at, &error.with_help("name one spec, before the first event"))
                        .into());
                }
            }
            Directive::Start(start) => self.follower.start_idle(*start == Start::Idle),
            Directive::Lossy(_) | Directive::Gap { .. } | Directive::PolledEvery(_) | Directive::Tolerance(_) => {}
            Directive::Supply { milliwatts } => self.follower.set_supply(*milliwatts),
            Directive::Records(names) => {
                return Ok(self.follower.set_records(at.source, self.binder.records(names, at)?)?);
            }
            Directive::Declare { .. } => {
                let mut declared = self.binder.declare(directive, at)?;
                declared.retain(|own| self.overriding.iter().all(|user| user.input != own.input));
                self.follower.declare(&declared)?;
                if let Some(error) = self.check_declared(declared.first().and_then(|first| first.port))? {
                    return Err(self.binder.error(at, &error).into());
                }
            }
        }
        Ok(Fed::Judged)
    }

    /// The error, if no device can be all that has been declared.
    fn check_declared(&mut self, port: Option<usize>) -> Result<Option<SpecError>, Error> {
        let declared = self.follower.declared(port);
        if declared.is_empty() || self.follower.catalog().admits(&declared)? {
            return Ok(None);
        }
        let all: Vec<String> = declared.iter().filter_map(|&(id, value)| known(&self.binder.spec, id, value)).collect();
        Ok(Some(SpecError::new(format!("{} allows no devices with {}", self.binder.spec.name, all.join(", ")))))
    }

    fn event(&mut self, event: &Event) -> Result<Fed, Error> {
        let index = self.binder.port(&event.port, event.source);
        while self.ports.len() <= index {
            let (name, source) = &self.binder.ports[self.ports.len()];
            let (violations, warnings, listed, timeline) = Default::default();
            let (port, file, verdict) =
                (name.to_string(), self.binder.files[*source].clone(), Conformance::Inconclusive);
            let report = PortReport {
                port,
                file,
                verdict,
                events: 0,
                violations,
                warnings,
                more: 0,
                listed,
                more_listed: 0,
                timeline,
            };
            self.ports.push(Port { report, has_gap: false, last_listed: None });
        }
        self.files[event.source].events += 1;
        self.ports[index].report.events += 1;
        let Some(fact) = self.binder.fact(self.follower.catalog(), event)? else { return Ok(Fed::Judged) };
        let fed = self.follower.feed(index, &fact)?;
        self.list(index, event, &fact);
        let report = &mut self.ports[index].report;
        if report.timeline.len() == MOST_MOMENTS && report.violations.is_empty() {
            report.timeline.drain(..MOST_MOMENTS / 2);
        }
        if self.request.timeline && self.ports[index].report.timeline.len() < MOST_MOMENTS {
            let moment = self.moment(index, event, &fact);
            self.ports[index].report.timeline.push(moment);
        }
        Ok(fed)
    }

    fn list(&mut self, index: usize, event: &Event, fact: &Fact) {
        let (spec, port) = (&*self.binder.spec, &mut self.ports[index]);
        let What::Event(id) = fact.what else { return };
        let Some(name) = &spec[id].listed else { return };
        // Of two events with one name, as the start and the end of a power-up, the later stands for both.
        let continues =
            port.last_listed.replace(id).is_some_and(|last| last < id && spec[last].listed == spec[id].listed);
        if port.report.more_listed > 0 || (port.report.listed.len() == MOST_LISTED && !continues) {
            port.report.more_listed += u64::from(!continues);
            return;
        }
        port.report.listed.truncate(port.report.listed.len() - usize::from(continues));
        let mut values = self.follower.declared(Some(index));
        values.extend(self.follower.situation(index).values);
        values.sort_unstable();
        values.dedup();
        port.report.listed.push(Listed {
            name: name.clone(),
            file: self.binder.files[event.source].clone(),
            line: event.line,
            time: Micros(fact.time),
            event: describe(event),
            known: values.into_iter().filter_map(|(id, value)| known(spec, id, value)).collect(),
        });
    }

    fn moment(&self, index: usize, event: &Event, fact: &Fact) -> Moment {
        let (spec, situation) = (&*self.binder.spec, self.follower.situation(index));
        let variables = situation.values.iter().map(|&(id, value)| (&spec[id], value));
        let variables = variables.filter(|(variable, _)| !variable.hidden && variable.input.is_none());
        let mut values: Vec<_> =
            variables.map(|(variable, value)| (variable.name.clone(), variable.ty, value)).collect();
        if let What::Event(id) = fact.what {
            let given = spec[id].fields.iter().zip(&fact.values).filter_map(|(field, value)| Some((field, (*value)?)));
            values.extend(given.map(|(field, value)| (format!("{}.{}", spec[id].name, field.name), field.ty, value)));
        }
        let states = situation.states.iter().map(|(id, states)| {
            let diagram = &spec[*id];
            (
                diagram.name.clone(),
                diagram.side.into(),
                states.iter().map(|&s| diagram.states[s].name.clone()).collect(),
            )
        });
        Moment { line: event.line, time: Micros(fact.time), event: describe(event), values, states: states.collect() }
    }

    fn reader_note(&mut self, note: &Note) {
        let kind = match note.kind {
            poecheck_traces::NoteKind::Warning => NoteKind::Warning,
            poecheck_traces::NoteKind::Finding => NoteKind::Finding,
            poecheck_traces::NoteKind::Unmatched => NoteKind::Unmatched,
            poecheck_traces::NoteKind::NothingToJudge => NoteKind::Inconclusive,
        };
        self.files[note.source].unmatched += u64::from(kind == NoteKind::Unmatched);
        if kind != NoteKind::Unmatched || self.request.list_unmatched {
            self.note(Origin { source: note.source, line: note.line }, kind, note.text.clone());
        }
    }

    fn note(&mut self, at: Origin, kind: NoteKind, text: String) {
        let file = &mut self.files[at.source];
        let unmatched = if self.request.list_unmatched { file.unmatched as usize } else { 0 };
        if file.notes.len() < MOST_NOTES + unmatched {
            file.notes.push(FileNote { kind, line: at.line, text });
        } else {
            file.more_notes += 1;
        }
    }

    fn collect(&mut self, announce: &mut dyn FnMut(&Violation)) {
        if self.follower.has_remarks() {
            for (index, remark) in self.follower.remarks().collect::<Vec<_>>() {
                self.remark(index, remark, announce);
            }
        }
    }

    fn remark(&mut self, index: usize, remark: Remark, announce: &mut dyn FnMut(&Violation)) {
        let name = self.ports[index].report.port.clone();
        match remark {
            Remark::Breach(breach) => {
                let (severity, violation) = (breach.severity, self.violation(name, breach));
                let report = &mut self.ports[index].report;
                // If it lies before the latest event, what was made of the events since then has proved wrong.
                let earlier = report.timeline.iter_mut().rev().skip(1);
                for moment in
                    earlier.take_while(|moment| severity == Severity::Violation && moment.time >= violation.time)
                {
                    moment.states.clear();
                    moment.values.retain(|(name, ..)| name.contains('.'));
                }
                let list = if severity == Severity::Violation { &mut report.violations } else { &mut report.warnings };
                if list.len() == if severity == Severity::Violation { MOST_VIOLATIONS } else { MOST_WARNINGS } {
                    report.more += 1;
                    return;
                }
                if severity == Severity::Violation {
                    announce(&violation);
                }
                list.push(violation);
            }
            Remark::Revised { origin, rules, breach } => {
                let new = self.violation(name, breach);
                let mut violations = self.ports[index].report.violations.iter_mut();
                if let Some(old) = violations.rfind(|old| old.line == origin.line && old.rules == rules) {
                    *old = new;
                }
            }
            Remark::Gap(at, reason) => {
                self.ports[index].has_gap = true;
                self.note(at, NoteKind::Inconclusive, format!("port {name} is not judged here: {reason}"));
            }
            Remark::Peak(peak) => {
                let average = &self.binder.spec.averages[peak.average];
                let (about, show) = (&average.about, |value: i64| Dimension::show(average.dimension, value));
                let text = match peak.high {
                    Some(high) if high > peak.low => format!("{} to {}", show(peak.low), show(high)),
                    Some(_) => show(peak.low),
                    None => format!("at least {}", show(peak.low)),
                };
                self.note(
                    peak.origin,
                    NoteKind::Measured,
                    format!("{about} on port {name}, from the readings: {text}"),
                );
            }
        }
    }

    fn violation(&self, port: String, breach: Breach) -> Violation {
        let Breach { origin, time, rules, side, message, provenance, window, .. } = breach;
        let window = window.map(|window| {
            let after = |bound: Option<i64>| bound.map(|bound| Micros(window.started + bound));
            let (earliest, latest) = (after(window.allowed.min), after(window.allowed.max));
            let file = self.binder.files[window.since.source].clone();
            Window { file, line: window.since.line, started: Micros(window.started), earliest, latest }
        });
        Violation {
            port,
            file: self.binder.files[origin.source].clone(),
            line: origin.line,
            time: Micros(time),
            rules,
            side: side.into(),
            message,
            clause: provenance.clause,
            confidence: provenance.confidence,
            unconfirmed: provenance.confidence == Confidence::Unconfirmed,
            window,
        }
    }

    pub fn finish(mut self, tape: &Tape<'_>) -> Judged {
        for (at, text) in std::mem::take(&mut self.binder.warnings) {
            self.note(at, NoteKind::Warning, text);
        }
        let mut verdicts = Vec::new();
        for (index, port) in self.ports.iter_mut().enumerate() {
            let judged = self.follower.judged(index) > 0;
            port.report.verdict = match port.report.violations.is_empty() {
                false => Conformance::Violates,
                true if judged && !port.has_gap => Conformance::Conforms,
                true => Conformance::Inconclusive,
            };
            // A port with nothing to judge does not spoil the verdict on the others.
            verdicts.extend((judged || port.report.verdict == Conformance::Violates).then_some(port.report.verdict));
        }
        let explained = self.files.iter().flat_map(|file| &file.notes).any(|note| note.kind == NoteKind::Inconclusive);
        if verdicts.is_empty() && !explained {
            let reason =
                if self.ports.is_empty() { "it holds no events" } else { "the spec has no rule on its events" };
            self.note(Origin::default(), NoteKind::Inconclusive, format!("nothing to judge: {reason}"));
        }
        let verdict = Conformance::of_all(verdicts);
        for (file, format) in self.files.iter_mut().zip(&tape.formats) {
            (file.format, file.verdict) = (format.to_string(), verdict);
            file.notes.sort_by_key(|note| note.line);
        }
        Judged {
            spec: Arc::clone(&self.binder.spec),
            summary: self.follower.summary(),
            rule_names: self.follower.catalog().rule_names().into_iter().map(str::to_owned).collect(),
            files: self.files,
            ports: self.ports.into_iter().map(|port| port.report).filter(|port| port.events > 0).collect(),
        }
    }
}

fn describe(event: &Event) -> String {
    event.fields.iter().fold(event.kind.to_string(), |text, (key, value)| format!("{text} {key}={value}"))
}

/// `pse.type=4`, for an input that a log can declare.
fn known(spec: &Spec, id: poecheck_spec::VariableId, value: i64) -> Option<String> {
    let (subject, key) = spec[id].input.as_ref()?.declared.as_ref()?;
    Some(format!("{subject}.{key}={}", value_of(spec, spec[id].ty, value)))
}
