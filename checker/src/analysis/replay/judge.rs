//! One reading of a log, from its records to its ports' reports.

use std::sync::Arc;

use poecheck_models::{Breach, Catalog, Declaration, Fed, LogMonitor, Origin, Profile, Remark, Summary};
use poecheck_spec::{Confidence, Dimension, Severity, Spec, SpecError};
use poecheck_traces::{Directive, Event, Note, Record, Source, Start};

use super::bind::Binder;
use super::listing::{Listing, known};
use super::tape::Tape;
use super::{Conformance, FileNote, FileReport, NoteKind, PortReport, Request, SpecChoice, Violation, Window};
use crate::analysis::check::Micros;
use crate::analysis::error::Error;

/// How many violations are listed for a port. The rest are counted.
const MOST_VIOLATIONS: usize = 1000;
const MOST_WARNINGS: usize = 50;
/// How many notes are listed for a file, unmatched lines aside.
const MOST_NOTES: usize = 100;

/// A judged log.
pub(super) struct Judged {
    pub spec: Arc<Spec>,
    pub files: Vec<FileReport>,
    pub ports: Vec<PortReport>,
    pub summary: Summary,
    pub rule_names: Vec<String>,
    /// The fields that the log gives and nothing reads, each as `event.field`.
    pub not_judged: Vec<String>,
}

struct Port {
    report: PortReport,
    /// Whether a stretch of it could not be judged.
    has_gap: bool,
    listing: Listing,
}

pub(super) struct Judge<'a> {
    monitor: LogMonitor<'a>,
    binder: &'a mut Binder,
    request: &'a Request,
    named: Option<&'a str>,
    /// Those of the command line.
    overriding: Vec<Declaration>,
    /// What each file states about itself.
    sources: Vec<Source>,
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
        let mut monitor = LogMonitor::new(catalog, profile);
        monitor.declare(&overriding)?;
        let sources = vec![Source::default(); binder.files.len()];
        let mut judge = Self { monitor, binder, request, named, overriding, sources, files, ports: Vec::new() };
        judge.check_declared(None)?.map_or(Ok(judge), |error| Err(error.into()))
    }

    pub fn into_profile(self) -> Profile {
        self.monitor.into_profile()
    }

    /// Reads the tape to its end, unless what it holds calls for a fresh start.
    pub fn run(&mut self, tape: &mut Tape<'_>, announce: &mut dyn FnMut(&Violation)) -> Result<Fed, Error> {
        while let Some(record) = tape.next() {
            if !tape.can_rewind() {
                self.monitor.forbid_restart();
            }
            if self.take(&record?)? == Fed::Stale {
                return Ok(Fed::Stale);
            }
            self.collect(announce);
            if tape.falls_silent() {
                self.monitor.flush()?;
                self.collect(announce);
            }
        }
        self.monitor.end()?;
        self.collect(announce);
        Ok(Fed::Judged)
    }

    fn take(&mut self, record: &Record) -> Result<Fed, Error> {
        match record {
            Record::Event(event) => return self.event(event),
            &Record::Directive { ref directive, line, source } => {
                return self.directive(directive, Origin { source, line });
            }
            Record::Reboot { .. } => self.monitor.end()?,
            &Record::Alive { time, uncertainty, line, source } => {
                self.monitor.reach(time.0, uncertainty.0, Origin { source, line });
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
            Directive::Start(start) => self.monitor.start_idle(*start == Start::Idle),
            Directive::Supply { milliwatts } => self.monitor.set_supply(*milliwatts)?,
            Directive::Records(_) | Directive::Lossy(_) | Directive::PolledEvery(_) | Directive::Tolerance(_) => {
                return self.describe_source(directive, at);
            }
            Directive::Gap { port } => {
                self.monitor.gap(at.source, port.as_ref().map(|name| self.binder.port(name, at.source)));
            }
            Directive::Declare { .. } => {
                let mut declared = self.binder.declare(directive, at)?;
                declared.retain(|own| self.overriding.iter().all(|user| user.input != own.input));
                self.monitor.declare(&declared)?;
                if let Some(error) = self.check_declared(declared.first().and_then(|first| first.port))? {
                    return Err(self.binder.error(at, &error).into());
                }
            }
        }
        Ok(Fed::Judged)
    }

    /// The error, if no device can be all that has been declared.
    fn check_declared(&mut self, port: Option<usize>) -> Result<Option<SpecError>, Error> {
        let declared = self.monitor.declared(port);
        if declared.is_empty() || self.monitor.catalog().admits(&declared)? {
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
            self.ports.push(Port { report, has_gap: false, listing: Listing::default() });
        }
        self.files[event.source].events += 1;
        self.ports[index].report.events += 1;
        let Some(fact) = self.binder.fact(self.monitor.catalog(), event)? else { return Ok(Fed::Judged) };
        let Port { report, listing, .. } = &mut self.ports[index];
        let asked = listing.ask(&self.binder.spec, report, (event, &fact), self.request.timeline);
        Ok(self.monitor.feed(index, &fact, asked)?)
    }

    /// Tells the monitor all that a file states about itself, now that a directive has changed a part of it.
    fn describe_source(&mut self, directive: &Directive, at: Origin) -> Result<Fed, Error> {
        let stated = &mut self.sources[at.source];
        let before = stated.clone();
        stated.update(directive);
        if *stated == before {
            return Ok(Fed::Judged);
        }
        Ok(self.monitor.set_source(at.source, self.binder.source(stated, at)?)?)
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
        if self.monitor.has_remarks() {
            for (index, remark) in self.monitor.remarks() {
                self.remark(index, remark, announce);
            }
        }
    }

    fn remark(&mut self, index: usize, remark: Remark, announce: &mut dyn FnMut(&Violation)) {
        match remark {
            Remark::Breach(breach) => {
                let (severity, violation) = (breach.severity, self.violation(index, breach));
                let report = &mut self.ports[index].report;
                let repeats = |old: &Violation| {
                    (&old.file, old.line, &old.rules[0]) == (&violation.file, violation.line, &violation.rules[0])
                };
                if severity == Severity::Violation && report.violations.last().is_some_and(repeats) {
                    return;
                }
                // If it lies before the latest event, what was made of the events since then has proved wrong.
                let earlier = report.timeline.iter_mut().rev();
                for moment in
                    earlier.take_while(|moment| severity == Severity::Violation && moment.time >= violation.time)
                {
                    moment.states.clear();
                    moment.values.retain(|(name, ..)| name.contains('.'));
                }
                if violation.rank.is_some()
                    && let Some(old) = report.warnings.iter_mut().find(|old| old.rank.is_some())
                {
                    if violation.rank >= old.rank {
                        *old = violation;
                    }
                    return;
                }
                let ranked = violation.rank.is_some();
                let list = if severity == Severity::Violation { &mut report.violations } else { &mut report.warnings };
                if !ranked
                    && list.len() >= if severity == Severity::Violation { MOST_VIOLATIONS } else { MOST_WARNINGS }
                {
                    report.more += 1;
                    return;
                }
                if severity == Severity::Violation {
                    announce(&violation);
                }
                list.push(violation);
            }
            Remark::Revised { origin, rules, breach } => {
                let new = self.violation(index, breach);
                let mut violations = self.ports[index].report.violations.iter_mut();
                if let Some(old) = violations.rfind(|old| old.line == origin.line && old.rules == rules) {
                    *old = new;
                }
            }
            Remark::Gap(at, reason) => {
                self.ports[index].has_gap = true;
                let name = &self.ports[index].report.port;
                self.note(at, NoteKind::Inconclusive, format!("port {name} is not judged here: {reason}"));
            }
            Remark::After(origin, what, mut situation) => {
                situation.values.extend(self.monitor.declared(Some(index)));
                situation.values.sort_unstable();
                situation.values.dedup();
                let Port { report, listing, .. } = &mut self.ports[index];
                let names = (&*self.binder.spec, &self.binder.files[..]);
                listing.show(names, report, (origin, what), &situation, self.request.timeline);
            }
            Remark::Peak(peak) => {
                let name = &self.ports[index].report.port;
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

    fn violation(&self, port: usize, breach: Breach) -> Violation {
        let Breach { origin, time, rules, side, message, provenance, window, timing, rank, .. } = breach;
        let window = window.map(|window| {
            let after = |bound: Option<i64>| bound.map(|bound| Micros(window.started + bound));
            let (earliest, latest) = (after(window.allowed.min), after(window.allowed.max));
            let file = self.binder.files[window.since.source].clone();
            Window { file, line: window.since.line, started: Micros(window.started), earliest, latest }
        });
        Violation {
            port: self.ports[port].report.port.clone(),
            timing,
            rank,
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
            let judged = self.monitor.judged(index) > 0;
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
            summary: self.monitor.summary(),
            rule_names: self.monitor.catalog().rule_names().into_iter().map(str::to_owned).collect(),
            not_judged: self.binder.not_judged(self.monitor.catalog()),
            files: self.files,
            ports: self.ports.into_iter().map(|port| port.report).filter(|port| port.events > 0).collect(),
        }
    }
}
