//! Chooses the mapping for each stretch of a text log, which may be a paste of several commands.

use std::collections::VecDeque;
use std::sync::Arc;

use super::builtin;
use super::closest::Wording;
use super::events::Outcome;
use super::log::Log;
use super::prompt::{Prompt, unquoted, without_paging_mark};
use super::rule::Matcher;
use super::schema::Mapping;
use crate::base::error::{Problem, ReadError};
use crate::base::options::TextOptions;
use crate::base::record::{Name, NoteKind};
use crate::base::sink::{LineFormat, Reversible, Sink};
use crate::base::source::Source;
use crate::base::text::Line;

/// How many lines before a recognised one are still read with its mapping.
const LOOK_BACK: usize = 32;

/// A line that the next mapping may yet read.
struct Waiting {
    text: String,
    number: u64,
    /// It is a part of an unfinished JSON object, and so does not count as unmatched.
    in_object: bool,
}

impl Waiting {
    fn give_up(self, sink: &mut Sink) {
        if !self.in_object {
            sink.note(NoteKind::Unmatched, self.text.trim_end(), self.number);
        }
    }
}

/// A text log. With no mapping named, a line that a built-in mapping recognises chooses it, from there on.
pub(crate) struct TextLog {
    options: TextOptions,
    named: Option<Arc<Mapping>>,
    /// One for each mapping that has been used. The last is in use.
    logs: Vec<Log>,
    waiting: VecDeque<Waiting>,
    /// The host in the prompt above the first events, and the one in the latest prompt.
    hosts: Option<(Name, Name)>,
    wording: Wording,
}

impl TextLog {
    /// `mapping` is the name of a built-in one, or a path.
    pub fn new(mapping: Option<&str>, options: &TextOptions) -> Result<Self, ReadError> {
        Ok(Self::with(mapping.map(builtin::find).transpose()?, options))
    }

    /// Another reader with the same mapping, which has read nothing.
    pub fn afresh(&self) -> Self {
        Self::with(self.named.clone(), &self.options)
    }

    fn with(named: Option<Arc<Mapping>>, options: &TextOptions) -> Self {
        let (logs, waiting, hosts, wording) = Default::default();
        Self { options: options.clone(), named, logs, waiting, hosts, wording }
    }

    /// Whether this line shows the file to be a log for the named mapping, or else for a built-in one.
    pub fn recognises(&self, text: &str) -> bool {
        let Some(mapping) = &self.named else { return builtin::recognise(text).next().is_some() };
        mapping.rules.iter().any(|rule| match &rule.matcher {
            Matcher::Line(regex) | Matcher::SideBySide(regex) => regex.is_match(text),
            Matcher::Columns { columns, .. } => columns.iter().any(|column| column.heading.is_match(text)),
            Matcher::Json { key, .. } => text.contains(key),
        })
    }

    /// The mapping that this line calls for, unless it is the one in use.
    fn called_for(&self, text: &str) -> Result<Option<Arc<Mapping>>, ReadError> {
        let current = self.logs.last().map(|log| log.mapping.name.as_str());
        if self.named.is_some() {
            return Ok(self.named.clone().filter(|_| current.is_none()));
        }
        let names: Vec<&str> = builtin::recognise(text).collect();
        let stays = current.is_some_and(|current| names.contains(&current));
        names.first().copied().filter(|_| !stays).map(builtin::find).transpose()
    }

    fn switch_to(&mut self, mapping: Arc<Mapping>, line: u64, sink: &mut Sink) -> Result<(), Problem> {
        let mut before = Source::default();
        if let Some(log) = self.logs.last_mut() {
            if mapping.reads_json() {
                log.abandon_object();
            }
            log.finish(sink)?;
            before = log.mapping.source.clone();
        }
        let line = if self.logs.is_empty() { 0 } else { line };
        let mut log = match self.logs.iter().position(|log| Arc::ptr_eq(&log.mapping, &mapping)) {
            Some(index) => self.logs.remove(index),
            None => Log::new(mapping, &self.options),
        };
        log.events.device = self.device();
        log.events.take_over(&before, line, sink);
        self.logs.push(log);
        Ok(())
    }

    fn read(&mut self, line: &Line<'_>, sink: &mut Sink) -> Result<(), Problem> {
        let prompt = || Prompt::starting(line.text).filter(|_| self.named.is_none());
        let outcome = match self.logs.last_mut() {
            Some(log) if !(log.is_in_object() && prompt().is_some()) => log.line(line, sink),
            _ => Ok(Outcome::Unmatched),
        };
        let current = self.logs.last();
        match outcome {
            Ok(Outcome::Read) if current.is_some_and(Log::is_in_object) => self.wait(line, true, sink),
            Ok(Outcome::Read) => self.waiting.drain(..).for_each(|line| line.give_up(sink)),
            Ok(Outcome::Unmatched) => {
                let is_own = |log: &Log| builtin::recognise(line.text).any(|name| name == log.mapping.name);
                if let Some(prompt) = prompt() {
                    self.begin_command(prompt, line.number, sink)?;
                } else if !line.terminated && current.is_some_and(is_own) {
                    sink.cut_off(line);
                } else {
                    self.wait(line, false, sink);
                }
            }
            Err(problem) if line.terminated || problem.is_backward_time() => return Err(problem),
            Ok(Outcome::CutOff) | Err(_) => sink.cut_off(line),
        }
        Ok(())
    }

    fn wait(&mut self, line: &Line<'_>, in_object: bool, sink: &mut Sink) {
        self.waiting.push_back(Waiting { text: line.text.to_owned(), number: line.number, in_object });
        // No other mapping follows one that is named.
        let kept = if self.named.is_some() { 0 } else { LOOK_BACK };
        if self.waiting.len() > kept
            && let Some(oldest) = self.waiting.pop_front()
        {
            oldest.give_up(sink);
        }
        if self.logs.is_empty() {
            self.wording.add(line.text);
        }
    }

    fn begin_command(&mut self, prompt: Prompt, line: u64, sink: &mut Sink) -> Result<(), Problem> {
        self.waiting.retain(|line| !line.in_object);
        let moved = prompt.host.filter(|host| self.hosts.as_ref().is_none_or(|(_, latest)| latest != host));
        if let Some(log) = self.logs.last_mut() {
            log.end_command(sink)?;
            if moved.is_some() && self.hosts.is_some() {
                // Another device has another clock and another supply.
                log.events.reboot(line, sink)?;
            }
        }
        if let Some(host) = moved {
            let first = self.hosts.take().filter(|_| sink.events > 0).map_or_else(|| host.clone(), |(first, _)| first);
            self.hosts = Some((first, host));
            let device = self.device();
            self.logs.last_mut().into_iter().for_each(|log| log.events.device.clone_from(&device));
        }
        Ok(())
    }

    /// The name that ports carry, on any device but the first.
    fn device(&self) -> Option<Name> {
        self.hosts.as_ref().filter(|(first, latest)| first != latest).map(|(_, latest)| latest.clone())
    }
}

impl LineFormat for TextLog {
    fn line(&mut self, line: &Line<'_>, sink: &mut Sink) -> Result<(), ReadError> {
        // A user's own mapping may match on `>`.
        let text = without_paging_mark(if self.named.is_none() { unquoted(line.text) } else { line.text });
        let line = &Line { text, ..*line };
        if line.text.trim().is_empty() || builtin::is_comment(line.text) {
            return Ok(());
        }
        if let Some(mapping) = self.called_for(line.text)? {
            self.switch_to(mapping, line.number, sink).map_err(|problem| line.locate(problem))?;
            for Waiting { text, number, .. } in std::mem::take(&mut self.waiting) {
                let earlier = Line { text: &text, number, terminated: true, ..*line };
                self.read(&earlier, sink).map_err(|problem| earlier.locate(problem))?;
            }
        }
        self.read(line, sink).map_err(|problem| line.locate(problem))
    }

    fn finish(&mut self, file: &str, sink: &mut Sink) -> Result<(), ReadError> {
        self.waiting.drain(..).for_each(|line| line.give_up(sink));
        self.logs.last_mut().map_or(Ok(()), |log| log.finish(sink).map_err(|problem| problem.at(file, 0)))
    }

    fn reversible(&self) -> Reversible {
        // The lines of one snapshot or frame are in order, however those are listed.
        if self.logs.iter().any(|log| log.mapping.has_long_records()) { Reversible::No } else { Reversible::Whole }
    }

    fn why_empty(&self) -> String {
        match self.logs.last().map(|log| &log.mapping).or(self.named.as_ref()) {
            Some(mapping) => format!("no line gives an event under the mapping {}", mapping.name),
            None => self.wording.advice(),
        }
    }
}
