//! An event table with a header row, split by commas, semicolons, tabs or bars.

use super::columns::{Column, Role, columns};
use super::rows::{Rows, is_absent};
use crate::base::error::{Problem, ReadError};
use crate::base::options::TextOptions;
use crate::base::record::{Event, NoteKind};
use crate::base::sink::{LineFormat, Reversible, Sink};
use crate::base::text::{Line, MAX_LINE_BYTES};
use crate::base::value::{Unit, decimal};
use crate::base::vocabulary::Vocabulary;

const MAX_COLUMNS: usize = 1024;

pub(crate) fn is_header(text: &str, vocabulary: &Vocabulary) -> bool {
    Header::parse(text, vocabulary).is_some()
}

struct Header {
    separator: char,
    columns: Vec<Column>,
}

impl Header {
    fn parse(text: &str, vocabulary: &Vocabulary) -> Option<Self> {
        [',', ';', '\t', '|'].into_iter().filter(|&separator| text.contains(separator)).find_map(|separator| {
            // One past the limit is enough to refuse the table.
            let cells = split(text, separator)?;
            Some(Self {
                separator,
                columns: columns(cells.iter().take(MAX_COLUMNS + 1).map(String::as_str), vocabulary)?,
            })
        })
    }

    /// Whether a row whose text begins with `#` or `@` is data all the same: that cell is in quotes, and others hold a
    /// time and an event. A spreadsheet also quotes comments and directives, but leaves the rest of their rows empty.
    fn is_quoted_data(&self, text: &str) -> bool {
        let quoted = text.trim_start_matches([' ', '\t', ',', ';']).starts_with('"');
        let holds = |cells: &[String], role: Role| {
            let mut row = self.columns.iter().zip(cells);
            row.any(|(column, cell)| column.role == role && !is_absent(cell) && !cell.starts_with(['#', '@']))
        };
        // A quote that stays open is a cell of several lines.
        quoted
            && split(text, self.separator).is_none_or(|cells| holds(&cells, Role::Time) && holds(&cells, Role::Event))
    }

    /// Takes the units from a row that holds nothing else.
    fn take_units(&mut self, cells: &[String]) -> bool {
        let units: Vec<_> = cells.iter().map(|cell| Unit::named(cell.trim_matches(['(', ')', '[', ']']))).collect();
        let names_no_event =
            self.columns.iter().zip(cells).all(|(column, cell)| column.role != Role::Event || is_absent(cell));
        let only_units =
            names_no_event && units.iter().any(Option::is_some) && cells.iter().all(|cell| decimal(cell).is_err());
        if only_units {
            self.columns.iter_mut().zip(units).for_each(|(column, unit)| column.unit = unit.or(column.unit));
        }
        only_units
    }
}

/// The trimmed cells of a row; `None` if a quote is still open at its end.
fn split(text: &str, separator: char) -> Option<Vec<String>> {
    let (mut cells, mut cell, mut in_quotes) = (Vec::new(), String::new(), false);
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '"' if in_quotes && chars.next_if_eq(&'"').is_some() => cell.push(c),
            '"' if in_quotes || cell.is_empty() => in_quotes = !in_quotes,
            _ if c == separator && !in_quotes => cells.push(std::mem::take(&mut cell)),
            _ if c.is_whitespace() && cell.is_empty() => {}
            _ => cell.push(c),
        }
    }
    cells.push(cell);
    cells.iter_mut().for_each(|cell| cell.truncate(cell.trim_end().len()));
    (!in_quotes).then_some(cells)
}

pub(crate) struct Csv {
    rows: Rows,
    header: Option<Header>,
    /// A row with a line break inside quotes, and the line on which it began.
    unfinished: Option<(String, u64)>,
    /// The latest value in the last column.
    above: String,
    /// Whether some row has taken several lines.
    has_long_rows: bool,
}

impl Csv {
    pub fn new(options: &TextOptions) -> Self {
        Self { rows: Rows::new(options), header: None, unfinished: None, above: String::new(), has_long_rows: false }
    }

    /// False if the row seems cut off.
    fn row(&mut self, line: &Line<'_>, sink: &mut Sink) -> Result<bool, Problem> {
        let text = line.text.trim_matches([' ', '\t', ',', ';', '"']);
        let is_data =
            text.starts_with(['#', '@']) && self.header.as_ref().is_some_and(|header| header.is_quoted_data(line.text));
        if text.is_empty() || text.starts_with("```") || text.starts_with("sep=") {
            return Ok(true);
        }
        if let Some(directive) =
            text.strip_prefix('@').filter(|_| !is_data && !is_header(line.text, &self.rows.context.vocabulary))
        {
            return self.rows.context.directive(directive, line.number, sink).map(|()| true);
        }
        let Some(header) = &mut self.header else {
            self.header = Header::parse(line.text, &self.rows.context.vocabulary);
            if self.header.is_none() && !text.starts_with('#') {
                sink.unmatched(line);
            }
            return Ok(true);
        };
        if header.columns.len() > MAX_COLUMNS {
            return Err(Problem::new(format!("the table has more than the limit of {MAX_COLUMNS} columns")));
        }
        let is_comment =
            |cells: usize| text.starts_with("# ") || (text.starts_with('#') && cells != header.columns.len());
        let cells = match split(line.text, header.separator) {
            cells if !is_data && is_comment(cells.as_ref().map_or(0, Vec::len)) => return Ok(true),
            Some(cells) => cells,
            None if !line.terminated => return Ok(false),
            None => {
                self.unfinished = Some((line.text.to_owned(), line.number));
                return Ok(true);
            }
        };
        let repeated = || header.columns.iter().map(|column| &column.heading).eq(&cells);
        if repeated() || (sink.events == 0 && header.take_units(&cells)) {
            return Ok(true);
        }
        if cells.iter().skip(header.columns.len()).any(|cell| !cell.is_empty()) {
            let (found, wanted) = (cells.len(), header.columns.len());
            return Err(Problem::new(format!("the row has {found} cells and the header {wanted}"))
                .with_fix(format!("put quotes around a cell that holds `{}`", header.separator)));
        }
        let texts = cells.iter().map(String::as_str).chain(std::iter::repeat(""));
        let row: Vec<_> = header.columns.iter().zip(texts).collect();
        if cells.iter().find(|cell| !cell.is_empty()).is_some_and(|cell| cell.eq_ignore_ascii_case("total")) {
            sink.unmatched(line);
            return Ok(true);
        }
        let event = self.rows.event(&row, line.number, sink)?;
        if !line.terminated
            && (cells.len() < row.len()
                || may_be_cut(&event, row[row.len() - 1], line.text, &self.above, &self.rows.context.vocabulary, sink))
        {
            return Ok(false);
        }
        if let Some((_, cell)) = row.last().filter(|(_, cell)| !is_absent(cell)) {
            (*cell).clone_into(&mut self.above);
        }
        self.rows.give(event, sink).map(|()| true)
    }
}

/// Whether the last cell of a file's last row could be the start of another value.
fn may_be_cut(
    event: &Event,
    (column, cell): (&Column, &str),
    text: &str,
    above: &str,
    vocabulary: &Vocabulary,
    sink: &Sink,
) -> bool {
    let field = |key: &str| {
        event.fields.iter().any(|(name, value)| name == key && vocabulary.value_may_be_cut(&event.kind, key, value))
    };
    let last_field = || event.fields.last().is_some_and(|(key, _)| field(key));
    // Nothing shows that a bare number is whole, but that it has as many digits as the one above it.
    let digits = |cell: &str| cell.rfind(['.', ',']).map_or((false, cell.len()), |at| (true, cell.len() - at));
    let short = cell.ends_with(|c: char| c.is_ascii_digit()) && digits(cell) < digits(above);
    if cell.is_empty() || text.ends_with(['"', ' ', '\t']) {
        return false;
    }
    match &column.role {
        Role::Event if cell.contains('=') => last_field(),
        Role::Event => vocabulary.event_may_be_cut(&event.kind),
        Role::Port => sink.order.may_be_cut(&event.port),
        Role::Time => short,
        Role::Field(_) | Role::Value if column.unit.is_some() => short || (above.is_empty() && !digits(cell).0),
        Role::Field(key) => field(key),
        Role::Value => vocabulary.main_field(&event.kind).is_some_and(field),
        Role::Fields => last_field(),
        _ => false,
    }
}

impl LineFormat for Csv {
    fn line(&mut self, line: &Line<'_>, sink: &mut Sink) -> Result<(), ReadError> {
        let joined;
        let mut line = *line;
        if let Some((mut start, number)) = self.unfinished.take() {
            start.extend([" ", line.text]);
            if start.len() > MAX_LINE_BYTES / 16 {
                return Err(ReadError::new(line.file, number, "a quote is not closed within the limit of 64 KiB"));
            }
            if line.text.matches('"').count().is_multiple_of(2) {
                self.unfinished = Some((start, number));
                return Ok(());
            }
            (joined, self.has_long_rows) = (start, true);
            (line.text, line.number) = (&joined, number);
        }
        match self.row(&line, sink) {
            Ok(true) => {}
            Err(problem) if line.terminated || problem.is_backward_time() => return Err(line.locate(problem)),
            _ => sink.cut_off(&line),
        }
        Ok(())
    }

    fn reversible(&self) -> Reversible {
        if self.has_long_rows { Reversible::No } else { Reversible::FromFirstEvent }
    }

    fn finish(&mut self, file: &str, sink: &mut Sink) -> Result<(), ReadError> {
        if let Some((text, line)) = &self.unfinished {
            return Err(ReadError::new(file, *line, "a quote is never closed").with_text(text));
        }
        if self.header.is_none() {
            sink.note(NoteKind::Warning, "no header row names both a `time` and an `event` column", 0);
        }
        Ok(())
    }
}
