//! Any device's text log, read through a mapping from line patterns to events.

mod bits;
mod builtin;
mod keys;
mod log;
mod pattern;
mod schema;
mod syslog;
mod template;
mod timeline;
mod timing;

use std::collections::VecDeque;
use std::sync::Arc;

pub use builtin::BUILT_IN_MAPPINGS;

use crate::base::error::ReadError;
use crate::base::options::TextOptions;
use crate::base::record::NoteKind;
use crate::base::sink::{LineFormat, Reversible, Sink};
use crate::base::text::Line;
use log::{Log, Outcome};
use schema::{Mapping, Matcher};

/// How many lines before the first recognised one are still read with its mapping.
const LOOK_BACK: usize = 16;

/// A text log. With no mapping named, the first line that a built-in mapping recognises chooses it.
pub(crate) struct TextLog {
    options: TextOptions,
    named: Option<Arc<Mapping>>,
    log: Option<Log>,
    /// The latest lines, while no mapping is chosen.
    waiting: VecDeque<(String, u64)>,
    /// Other built-in mappings that lines have called for.
    others: Vec<&'static str>,
}

impl TextLog {
    /// `mapping` is the name of a built-in one, or a path.
    pub fn new(mapping: Option<&str>, options: &TextOptions) -> Result<Self, ReadError> {
        let named = mapping.map(builtin::find).transpose()?;
        Ok(Self { options: options.clone(), named, log: None, waiting: VecDeque::new(), others: Vec::new() })
    }

    /// Another reader with the same mapping, which has read nothing.
    pub fn afresh(&self) -> Self {
        Self {
            options: self.options.clone(),
            named: self.named.clone(),
            log: None,
            waiting: VecDeque::new(),
            others: Vec::new(),
        }
    }

    /// Whether this line shows the file to be a log for the named mapping, or else for a built-in one.
    pub fn recognises(&self, text: &str) -> bool {
        let Some(mapping) = &self.named else { return builtin::recognise(text).is_some() };
        mapping.rules.iter().any(|rule| match &rule.matcher {
            Matcher::Line(regex) => regex.is_match(text),
            Matcher::Json(key) => text.contains(key),
        })
    }

    fn read(&mut self, line: &Line<'_>, sink: &mut Sink) -> Result<(), ReadError> {
        let Some(log) = &mut self.log else { return Ok(()) };
        match log.line(line, sink) {
            Ok(Outcome::Read) => {}
            Ok(Outcome::Unmatched) => match builtin::recognise(line.text) {
                Some(name) if name == log.mapping.name && !line.terminated => sink.cut_off(line),
                Some(name) if self.named.is_none() && name != log.mapping.name && !self.others.contains(&name) => {
                    self.others.push(name);
                    let text = format!(
                        "the file is read with the mapping {}; for lines like this one, read it again with --mapping {name}",
                        log.mapping.name
                    );
                    sink.note(NoteKind::Warning, text, line.number);
                    sink.unmatched(line);
                }
                _ => sink.unmatched(line),
            },
            Err(problem) if line.terminated || problem.is_backward_time() => return Err(line.locate(problem)),
            Ok(Outcome::CutOff) | Err(_) => sink.cut_off(line),
        }
        Ok(())
    }
}

impl LineFormat for TextLog {
    fn line(&mut self, line: &Line<'_>, sink: &mut Sink) -> Result<(), ReadError> {
        if line.text.trim().is_empty() || builtin::is_comment(line.text) {
            return Ok(());
        }
        if self.log.is_none() {
            let recognised = || builtin::recognise(line.text).map(builtin::find);
            let Some(mapping) = self.named.clone().map(Ok).or_else(recognised).transpose()? else {
                self.waiting.push_back((line.text.to_owned(), line.number));
                if self.waiting.len() > LOOK_BACK
                    && let Some((text, number)) = self.waiting.pop_front()
                {
                    sink.note(NoteKind::Unmatched, text, number);
                }
                return Ok(());
            };
            self.log = Some(Log::new(mapping, &self.options, sink));
            for (text, number) in std::mem::take(&mut self.waiting) {
                self.read(&Line { text: &text, number, terminated: true, ..*line }, sink)?;
            }
        }
        self.read(line, sink)
    }

    fn finish(&mut self, file: &str, sink: &mut Sink) -> Result<(), ReadError> {
        self.waiting.drain(..).for_each(|(text, number)| sink.note(NoteKind::Unmatched, text, number));
        self.log.as_mut().map_or(Ok(()), |log| log.finish(sink).map_err(|problem| problem.at(file, 0)))
    }

    fn reversible(&self) -> Reversible {
        // The lines of one snapshot are in order, however the snapshots are listed.
        if self.log.as_ref().is_some_and(|log| log.mapping.polled) { Reversible::No } else { Reversible::Whole }
    }

    fn why_empty(&self) -> String {
        match self.log.as_ref().map(|log| &log.mapping).or(self.named.as_ref()) {
            Some(mapping) => format!("no line gives an event under the mapping {}", mapping.name),
            None => "no line is in a known format; to read another log, give a --mapping".to_owned(),
        }
    }
}
