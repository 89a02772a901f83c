//! Finds the rules of one mapping that the lines, rows and JSON objects of a log match.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use regex::{Captures, Regex};

use super::columns::{Column, Layout, Row, nearest, words};
use super::events::{Events, Outcome};
use super::json_path::JsonPath;
use super::rule::{Matcher, Rule, VALUE};
use super::schema::Mapping;
use super::values::Hit;
use crate::base::error::Problem;
use crate::base::json::{Framer, Object};
use crate::base::options::TextOptions;
use crate::base::record::NoteKind;
use crate::base::sink::{Sink, is_boot_banner};
use crate::base::text::Line;
use crate::base::time::{self, SECOND, Stamp};
use crate::base::value::{Numbers, Unit};

/// How many ports can stand side by side.
const MOST_SIDE_BY_SIDE: usize = 1024;

pub(super) struct Log {
    pub mapping: Arc<Mapping>,
    pub events: Events,
    framer: Option<Framer>,
    layout: Option<Layout>,
    /// The ports that stand side by side, and where each name lies in the list of them.
    side_by_side: (Vec<String>, Vec<Range<usize>>),
    /// The latest line that each rule matched, to tell whether a last line is cut off.
    examples: Vec<String>,
}

/// A pattern's match in a line.
struct Found<'a> {
    captures: Captures<'a>,
    start: usize,
    tail: Option<&'a str>,
}

impl<'a> Found<'a> {
    /// `bare` is the line without a terminal's timestamp.
    fn by(regex: &'a Regex, line: &Line<'a>, bare: &'a str) -> Option<Self> {
        // A pattern that starts with `^` must still match behind a terminal's timestamp.
        let anchored = bare.len() < line.text.len() && regex.as_str().starts_with('^');
        let text = if anchored && regex.is_match(bare) { bare } else { line.text };
        let captures = regex.is_match(text).then(|| regex.captures(text)).flatten()?;
        let at_end =
            |name: &&str| !line.terminated && captures.name(name).is_some_and(|found| found.end() == text.len());
        let tail = regex.capture_names().flatten().find(at_end);
        Some(Self { start: line.text.len() - text.len() + captures.get_match().start(), tail, captures })
    }

    fn get(&self, name: &str) -> Option<&'a str> {
        self.captures.name(name).map(|found| found.as_str())
    }
}

impl Log {
    pub fn new(mapping: Arc<Mapping>, options: &TextOptions) -> Self {
        Self {
            events: Events::new(Arc::clone(&mapping), options),
            framer: mapping.reads_json().then(Framer::default),
            layout: mapping.rules.iter().any(|rule| !rule.columns().is_empty()).then(Layout::default),
            side_by_side: Default::default(),
            examples: vec![String::new(); mapping.rules.len()],
            mapping,
        }
    }

    pub fn line(&mut self, line: &Line<'_>, sink: &mut Sink) -> Result<Outcome, Problem> {
        let mapping = Arc::clone(&self.mapping);
        let erased = erase(mapping.erase.as_ref(), line.text);
        let line = &Line { text: &erased, ..*line };
        if !line.terminated && self.starts_like_a_longer_line(line.text) {
            return Ok(Outcome::CutOff);
        }
        if is_boot_banner(line.text) || mapping.reboot.iter().any(|pattern| pattern.is_match(line.text)) {
            return self.events.reboot(line.number, sink).map(|()| Outcome::Read);
        }
        let bare = time::after_terminal_stamp(line.text).map_or(line.text, |(_, rest)| rest);
        if let Some(stamp) = mapping.polled.then(|| time_alone(line.text)).flatten() {
            return self.events.poll_at(&stamp, line.number, sink).map(|()| Outcome::Read);
        }
        if let Some(framer) = self.framer.as_mut().filter(|framer| framer.takes(bare)) {
            for object in framer.feed(bare, line.number)? {
                self.object(&object, line, line.text.len() - bare.len(), sink)?;
            }
            return Ok(Outcome::Read);
        }
        let Some(layout) = &mut self.layout else { return self.text(line, bare, "", sink) };
        // A terminal's timestamp becomes spaces, so that the columns stay in line.
        let aligned = " ".repeat(line.text[..line.text.len() - bare.len()].chars().count()) + bare;
        if layout.begin(&aligned, line.number, mapping.rules.iter().map(Rule::columns)) {
            return Ok(Outcome::Read);
        }
        let outcome = self.text(line, bare, &aligned, sink)?;
        if let Some(layout) = self.layout.as_mut().filter(|_| outcome == Outcome::Unmatched) {
            layout.pass_over(&aligned, line.number);
        }
        Ok(outcome)
    }

    pub fn is_in_object(&self) -> bool {
        self.framer.as_ref().is_some_and(|framer| framer.unfinished().is_some())
    }

    /// Forgets an unfinished JSON object, and gives the line on which it opened.
    pub fn abandon_object(&mut self) -> Option<u64> {
        std::mem::take(self.framer.as_mut()?).unfinished()
    }

    /// Ends whatever the output of one command has left open.
    pub fn end_command(&mut self, sink: &mut Sink) -> Result<(), Problem> {
        if let Some(line) = self.abandon_object() {
            sink.note(NoteKind::Warning, "the last object is cut off and was left out", line);
        }
        self.layout = self.layout.take().map(|_| Layout::default());
        self.events.end_command(sink)
    }

    pub fn finish(&mut self, sink: &mut Sink) -> Result<(), Problem> {
        self.end_command(sink)?;
        self.events.finish(sink)
    }

    /// Tries the rules on a line of text. `aligned` is the line as a table's row.
    fn text(&mut self, line: &Line<'_>, bare: &str, aligned: &str, sink: &mut Sink) -> Result<Outcome, Problem> {
        let mapping = Arc::clone(&self.mapping);
        let (mut outcome, mut misaligned) = (Outcome::Unmatched, false);
        for (index, rule) in mapping.rules.iter().enumerate() {
            let (Matcher::Line(regex) | Matcher::SideBySide(regex) | Matcher::Columns { row: regex, .. }) =
                &rule.matcher
            else {
                continue;
            };
            let Some(found) = Found::by(regex, line, bare) else { continue };
            let applied = match &rule.matcher {
                Matcher::SideBySide(_) => self.each_port(rule, &found, line, sink)?,
                Matcher::Columns { columns, .. } => {
                    match self.layout.as_ref().map_or(Row::Other, |layout| layout.row(index, columns, aligned)) {
                        Row::Cells { cells, last } => {
                            // Only a row that is shorter than the one before it may have lost its end.
                            let is_short = !line.terminated && line.text.len() < self.examples[index].trim_end().len();
                            let tail = last.filter(|_| is_short).map(|last| columns[last].name.as_str());
                            let captured = |name: &str| cell(columns, &cells, name).or_else(|| found.get(name));
                            self.events.apply(
                                rule,
                                &Hit { captured: &captured, start: found.start, tail },
                                line,
                                sink,
                            )?
                        }
                        row => {
                            misaligned |= matches!(row, Row::Misaligned);
                            Outcome::Unmatched
                        }
                    }
                }
                _ => {
                    let hit = Hit { captured: &|name| found.get(name), start: found.start, tail: found.tail };
                    self.events.apply(rule, &hit, line, sink)?
                }
            };
            match applied {
                Outcome::Unmatched => continue,
                Outcome::CutOff => return Ok(Outcome::CutOff),
                Outcome::Read => outcome = Outcome::Read,
            }
            line.text.clone_into(&mut self.examples[index]);
            if !rule.continues {
                break;
            }
        }
        if misaligned && outcome == Outcome::Unmatched {
            sink.note(
                NoteKind::Warning,
                "this row does not line up with its headings, so it is not judged",
                line.number,
            );
        }
        Ok(outcome)
    }

    /// Applies a rule to each of the values that stand side by side. A port with no value leaves a gap in the line.
    fn each_port(
        &mut self,
        rule: &Rule,
        found: &Found<'_>,
        line: &Line<'_>,
        sink: &mut Sink,
    ) -> Result<Outcome, Problem> {
        let values: Vec<_> = words(found.get(VALUE).unwrap_or_default()).take(MOST_SIDE_BY_SIDE).collect();
        if rule.names_port {
            self.side_by_side = values.iter().map(|word| (word.text.to_owned(), word.place.clone())).unzip();
        }
        let ((ports, places), mut outcome) = (&self.side_by_side, Outcome::Unmatched);
        for (index, value) in values.iter().enumerate() {
            let port = ports.get(if values.len() == ports.len() { index } else { nearest(places, &value.place) });
            let captured = |name: &str| match name {
                VALUE => Some(value.text),
                _ => port.map(String::as_str).filter(|_| name == "port"),
            };
            let tail = found.tail.filter(|_| index + 1 == values.len());
            match self.events.apply(rule, &Hit { captured: &captured, start: found.start, tail }, line, sink)? {
                Outcome::Unmatched => {}
                other => outcome = other,
            }
        }
        Ok(outcome)
    }

    /// Tries the rules on a JSON object and on those inside it. Of the rules with one path, the first that applies is used.
    fn object(&mut self, root: &Object, line: &Line<'_>, start: usize, sink: &mut Sink) -> Result<(), Problem> {
        let mapping = Arc::clone(&self.mapping);
        let mut paths: Vec<&Option<JsonPath>> = Vec::new();
        let mut matched = false;
        for rule in &mapping.rules {
            let Matcher::Json { path, .. } = &rule.matcher else { continue };
            if paths.contains(&path) {
                continue;
            }
            paths.push(path);
            let inner = path.as_ref().map(|path| path.find(root)).transpose()?;
            for object in inner.as_deref().unwrap_or(std::slice::from_ref(root)) {
                let hit = Hit { captured: &|key| object.get(key), start, tail: None };
                let applies = |rule: &&Rule| matches!(&rule.matcher, Matcher::Json { path: own, key } if own == path && object.get(key).is_some());
                for rule in mapping.rules.iter().filter(applies) {
                    let read =
                        self.events.apply(rule, &hit, &Line { number: object.line, ..*line }, sink)? == Outcome::Read;
                    matched |= read;
                    if read && !rule.continues {
                        break;
                    }
                }
            }
        }
        if !matched {
            sink.unmatched(&Line { number: root.line, ..*line });
        }
        Ok(())
    }

    /// Whether the text, numbers aside, is how an earlier and longer line began.
    fn starts_like_a_longer_line(&self, text: &str) -> bool {
        let shape = |text: &str| text.replace(|c: char| c.is_ascii_digit() || c.is_whitespace(), "");
        let start = shape(text);
        let shapes: Vec<_> = self.examples.iter().map(|example| shape(example)).collect();
        !shapes.contains(&start) && !start.is_empty() && shapes.iter().any(|whole| whole.starts_with(&start))
    }
}

fn cell<'a>(columns: &[Column], cells: &'a [Option<String>], name: &str) -> Option<&'a str> {
    cells[columns.iter().position(|column| column.name == name)?].as_deref()
}

/// The text with spaces in place of whatever `pattern` matches.
fn erase<'a>(pattern: Option<&Regex>, text: &'a str) -> Cow<'a, str> {
    let blank = |found: &Captures<'_>| " ".repeat(found[0].chars().count());
    pattern.map_or(Cow::Borrowed(text), |pattern| pattern.replace_all(text, blank))
}

/// The time on a line that holds nothing else, as `date` or `date +%s` prints.
fn time_alone(text: &str) -> Option<Stamp> {
    time::whole(text).or_else(|| {
        let (time, resolution) = Numbers::default().time(text.trim(), Unit::SECOND).ok()?;
        (1_000_000_000..5_000_000_000).contains(&(time.0 / SECOND)).then_some(Stamp::elapsed(time.0, resolution.0))
    })
}
