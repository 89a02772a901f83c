//! An event table of JSON objects.

use super::columns::{Column, Role, columns};
use super::rows::Rows;
use crate::base::error::{Problem, ReadError};
use crate::base::json::{Framer, Object};
use crate::base::options::TextOptions;
use crate::base::record::{DEFAULT_PORT, NoteKind};
use crate::base::sink::{LineFormat, Reversible, Sink};
use crate::base::text::Line;
use crate::base::time::after_terminal_stamp;
use crate::base::vocabulary::Vocabulary;

/// Whether the object has a time and something that could be an event's name.
pub(crate) fn is_row(object: &Object, vocabulary: &Vocabulary) -> bool {
    let named = |(column, (_, text)): (&Column, &(String, String))| {
        column.role != Role::Event || !text.contains([':', '%', '|'])
    };
    keys(object, vocabulary).is_some_and(|columns| columns.iter().zip(&object.members).all(named))
}

fn keys(object: &Object, vocabulary: &Vocabulary) -> Option<Vec<Column>> {
    columns(object.members.iter().map(|(key, _)| key.as_str()), vocabulary)
}

pub(crate) struct JsonLines {
    rows: Rows,
    framer: Framer,
    /// The columns of the previous object; most objects have the same.
    columns: Vec<Column>,
    named_port: bool,
    /// Whether some object has taken several lines.
    has_long_rows: bool,
}

impl JsonLines {
    pub fn new(options: &TextOptions) -> Self {
        Self {
            rows: Rows::new(options),
            framer: Framer::default(),
            columns: Vec::new(),
            named_port: false,
            has_long_rows: false,
        }
    }

    fn object(&mut self, object: &Object, sink: &mut Sink) -> Result<(), Problem> {
        if !self.columns.iter().map(|column| &column.heading).eq(object.members.iter().map(|(key, _)| key)) {
            let lacks = || {
                Problem::new("the object lacks a `time` or an `event`").with_fix("to read other JSON, use --mapping")
            };
            self.columns = keys(object, &self.rows.context.vocabulary).ok_or_else(lacks)?;
        }
        let has_port = self.columns.iter().any(|column| column.role == Role::Port);
        let cells: Vec<_> = self.columns.iter().zip(object.members.iter().map(|(_, text)| text.trim())).collect();
        let event = self.rows.event(&cells, object.line, sink)?;
        if self.named_port && !has_port && event.port == DEFAULT_PORT && event.kind != "reboot" {
            return Err(Problem::new("the object has no port, although earlier ones have"));
        }
        self.named_port |= has_port;
        self.rows.give(event, sink)
    }
}

impl LineFormat for JsonLines {
    fn line(&mut self, line: &Line<'_>, sink: &mut Sink) -> Result<(), ReadError> {
        let text = after_terminal_stamp(line.text).map_or(line.text, |(_, rest)| rest);
        if !self.framer.takes(text) {
            match text.trim_start() {
                comment if ["#", "//", "```"].iter().any(|mark| comment.starts_with(mark)) => {}
                text if let Some(directive) = text.strip_prefix('@') => {
                    self.rows
                        .context
                        .directive(directive, line.number, sink)
                        .map_err(|problem| line.locate(problem))?;
                }
                text if sink.events == 0 && !text.starts_with('{') => sink.unmatched(line),
                _ if !line.terminated => sink.cut_off(line),
                _ => return Err(line.error("the line is not a JSON object")),
            }
            return Ok(());
        }
        for object in self.framer.feed(text, line.number).map_err(|problem| line.locate(problem))? {
            self.has_long_rows |= object.line != line.number;
            self.object(&object, sink).map_err(|problem| match object.line == line.number {
                true => line.locate(problem),
                false => problem.at(line.file, object.line),
            })?;
        }
        Ok(())
    }

    fn reversible(&self) -> Reversible {
        if self.has_long_rows { Reversible::No } else { Reversible::FromFirstEvent }
    }

    fn finish(&mut self, _file: &str, sink: &mut Sink) -> Result<(), ReadError> {
        if let Some(line) = self.framer.unfinished() {
            sink.note(NoteKind::Warning, "the last object is cut off and was left out", line);
        }
        Ok(())
    }
}
