//! Writes records as a native trace that reads back the same.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};

use crate::base::fields::fold_case;
use crate::base::record::{Directive, Event, Fields, Micros, NoteKind, Record, Start, Value};
use crate::base::source::Source;

/// Writes a native trace. Notes become comments; line numbers are not kept. Where merged files take turns, it states
/// again what the one in turn has stated of its losses, polling and tolerance.
pub struct TraceWriter<W> {
    out: W,
    uncertainty: Option<Micros>,
    /// What each file has stated.
    sources: Vec<Source>,
    /// What the trace states at its end so far.
    written: Source,
}

impl<W: Write> TraceWriter<W> {
    pub fn new(out: W) -> Self {
        Self { out, uncertainty: None, sources: Vec::new(), written: Source::default() }
    }

    pub fn write(&mut self, record: &Record) -> io::Result<()> {
        match record {
            Record::Event(event) => {
                self.turn_to(event.source)?;
                self.declare_uncertainty(event.uncertainty)?;
                writeln!(self.out, "{event}")
            }
            Record::Directive { directive, source, .. } => {
                self.sources.resize(self.sources.len().max(source + 1), Source::default());
                self.sources[*source].update(directive);
                self.written.update(directive);
                writeln!(self.out, "{directive}")
            }
            Record::Reboot { .. } => writeln!(self.out, "@reboot"),
            Record::Alive { time, uncertainty, source, .. } => {
                self.turn_to(*source)?;
                self.declare_uncertainty(*uncertainty)?;
                writeln!(self.out, "@alive {}", Seconds(*time))
            }
            Record::Note(note) => {
                let kind = match note.kind {
                    NoteKind::Warning => "warning",
                    NoteKind::Finding => "finding",
                    NoteKind::Unmatched => "unmatched",
                    NoteKind::NothingToJudge => "nothing to judge",
                };
                match note.line {
                    0 => self.comment(&format!("{kind}: {}", note.text)),
                    line => self.comment(&format!("{kind}, line {line}: {}", note.text)),
                }
            }
        }
    }

    /// Writes each line of `text` as a comment.
    pub fn comment(&mut self, text: &str) -> io::Result<()> {
        text.split(['\n', '\r']).try_for_each(|line| {
            let shown: String = line.chars().filter(|&c| c == '\t' || !c.is_control()).take(4096).collect();
            writeln!(self.out, "# {shown}")
        })
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    pub fn into_inner(self) -> W {
        self.out
    }

    fn turn_to(&mut self, source: usize) -> io::Result<()> {
        let mut changes = self.sources.get(source).unwrap_or(&Source::default()).changes_from(&self.written);
        changes.try_for_each(|directive| {
            self.written.update(&directive);
            writeln!(self.out, "{directive}")
        })
    }

    fn declare_uncertainty(&mut self, uncertainty: Micros) -> io::Result<()> {
        if self.uncertainty.replace(uncertainty) == Some(uncertainty) {
            return Ok(());
        }
        writeln!(self.out, "@uncertainty {}", Value::Micros(uncertainty.0))
    }
}

/// The event as a line of a native trace.
impl Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Seconds(self.time).fmt(f)?;
        write_port(f, Some(&self.port))?;
        write!(f, " {}", self.kind)?;
        write_fields(f, &self.fields)
    }
}

/// The directive as a line of a native trace.
impl Display for Directive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Spec(spec) => {
                f.write_str("@spec ")?;
                write_text(f, spec, !spec.starts_with("802.") || *spec == spec.to_lowercase())
            }
            Self::Declare { subject, port, fields } => {
                let declare = if matches!(subject.as_str(), "pse" | "pd") { "" } else { "declare " };
                write!(f, "@{declare}{subject}")?;
                write_port(f, port.as_deref())?;
                write_fields(f, fields)
            }
            Self::Start(Start::Idle) => f.write_str("@start idle"),
            Self::Start(Start::Any) => f.write_str("@start any"),
            Self::Records(events) => {
                f.write_str("@records")?;
                events.iter().try_for_each(|event| write!(f, " {event}"))
            }
            Self::Lossy(lossy) => f.write_str(if *lossy { "@lossy yes" } else { "@lossy no" }),
            Self::Gap { port } => f.write_str("@gap").and_then(|()| write_port(f, port.as_deref())),
            Self::PolledEvery(period) => write!(f, "@polled_every {}", Value::Micros(period.0)),
            Self::Tolerance(tolerance) => {
                f.write_str("@tolerance")?;
                write_fields(f, &tolerance.parts().collect())
            }
            Self::Supply { milliwatts } => write!(f, "@supply {}", Value::Milliwatts(*milliwatts)),
        }
    }
}

struct Seconds(Micros);

impl Display for Seconds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, size) = (if self.0.0 < 0 { "-" } else { "" }, self.0.0.unsigned_abs());
        write!(f, "{sign}{}.{:06}", size / 1_000_000, size % 1_000_000)
    }
}

fn write_port(f: &mut fmt::Formatter<'_>, port: Option<&str>) -> fmt::Result {
    port.map_or(Ok(()), |port| f.write_str(" port=").and_then(|()| write_text(f, port, true)))
}

fn write_fields(f: &mut fmt::Formatter<'_>, fields: &Fields) -> fmt::Result {
    fields.iter().try_for_each(|(key, value)| {
        write!(f, " {key}=")?;
        match value {
            Value::Word(word) => write_text(f, word, word.parse().is_ok_and(|read| fold_case(key, read) == *value)),
            _ => value.fmt(f),
        }
    })
}

/// Writes `text` bare if it is one plain word and `reads_back` as itself, and otherwise in quotes.
fn write_text(f: &mut fmt::Formatter<'_>, text: &str, reads_back: bool) -> fmt::Result {
    let plain = |c: char| c.is_ascii_graphic() || (c.is_alphanumeric() && !('\u{ff00}'..='\u{ff5f}').contains(&c));
    if reads_back && !text.is_empty() && !text.starts_with(['"', '#']) && text.chars().all(plain) {
        return f.write_str(text);
    }
    f.write_char('"')?;
    text.chars().try_for_each(|c| match c {
        '"' | '\\' => write!(f, "\\{c}"),
        _ if c == ' ' || plain(c) => f.write_char(c),
        _ => write!(f, "{}", c.escape_unicode()),
    })?;
    f.write_char('"')
}
