//! Opens a file, finds its format, and gives its records.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Problem, ReadError};
use crate::json::Framer;
use crate::mapping::TextLog;
use crate::native::{self, Native};
use crate::record::{Micros, Note, NoteKind, Record};
use crate::sink::LineRecords;
use crate::table::{self, Csv, JsonLines};
use crate::text::{Encoding, Lines};
use crate::time::{DateOrder, after_terminal_stamp};
use crate::waveform::{self, WaveformOptions};
use crate::{bytes, capture, value};

/// A format of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputFormat {
    /// The native trace format.
    Trace,
    /// A text log, read through a mapping.
    Log,
    Csv,
    JsonLines,
    /// pcap or pcapng.
    Capture,
    /// An oscilloscope's CSV export.
    Waveform,
}

impl InputFormat {
    const NAMES: &[(&str, Self)] = &[
        ("trace", Self::Trace),
        ("log", Self::Log),
        ("csv", Self::Csv),
        ("jsonl", Self::JsonLines),
        ("pcap", Self::Capture),
        ("waveform", Self::Waveform),
        ("native", Self::Trace),
        ("syslog", Self::Log),
        ("json", Self::JsonLines),
        ("pcapng", Self::Capture),
        ("scope", Self::Waveform),
    ];
}

impl FromStr for InputFormat {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let known = Self::NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        known.map(|&(_, format)| format).ok_or_else(|| {
            let names: Vec<_> = Self::NAMES.iter().map(|&(name, _)| name).collect();
            Problem::new(format!("unknown input format `{text}`")).suggesting(text, &names).to_string()
        })
    }
}

impl fmt::Display for InputFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Self::NAMES.iter().find(|(_, format)| format == self).map_or(Ok(()), |(name, _)| f.write_str(name))
    }
}

/// How to read a file. The default suits most.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// `--input`. By default the content decides.
    pub format: Option<InputFormat>,
    /// `--mapping`: the name of a built-in mapping, or the path of a YAML file. It applies to text logs only.
    pub mapping: Option<String>,
    /// `--uncertainty`: replaces that of every timestamp.
    pub uncertainty: Option<Micros>,
    /// `--offset`: added to every time.
    pub offset: Micros,
    /// Put in every record, to tell merged files apart.
    pub source: usize,
    /// `--encoding`: for text with no byte-order mark that is not UTF-8.
    pub encoding: Option<Encoding>,
    /// `--date-order`: for dates such as `01/02/2026`.
    pub date_order: Option<DateOrder>,
    /// For oscilloscope exports.
    pub waveform: WaveformOptions,
}

type Records = Box<dyn Iterator<Item = Result<Record, ReadError>> + Send>;

/// The records of one file, as they arrive and in constant memory. It ends after an error.
pub struct Reader {
    name: String,
    format: InputFormat,
    records: Records,
    offset: Micros,
    /// Text formats apply the uncertainty themselves, since they also widen it.
    uncertainty: Option<Micros>,
    pub(crate) source: usize,
    gzip_cut_off: Option<Arc<AtomicBool>>,
}

/// Opens a file. See [`read`].
pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Reader, ReadError> {
    let name = path.as_ref().display().to_string();
    let file = File::open(path).map_err(|error| ReadError::io(&name, 0, &error))?;
    read(&name, Box::new(file), options)
}

/// Reads a stream, which may be gzipped, until its format is plain. `name` is for messages.
pub fn read(name: &str, input: Box<dyn Read + Send>, options: &ReadOptions) -> Result<Reader, ReadError> {
    let peek = |input| bytes::peek(input).map_err(|error| ReadError::io(name, 0, &error));
    if options.offset.0.unsigned_abs() > value::MAX_MAGNITUDE.unsigned_abs() {
        return Err(ReadError::new(name, 0, "the offset is too large"));
    }
    if options.uncertainty.is_some_and(|uncertainty| !(0..=value::MAX_MAGNITUDE).contains(&uncertainty.0)) {
        return Err(ReadError::new(name, 0, "the uncertainty is negative or too large"));
    }
    let (mut head, mut input) = peek(input)?;
    let mut gzip_cut_off = None;
    if bytes::is_gzip(&head) {
        let (inflated, cut_off) = bytes::gunzip(input);
        (head, input) = peek(inflated)?;
        gzip_cut_off = Some(cut_off);
    }
    if let Some((what, fix)) = bytes::foreign(&head) {
        return Err(ReadError::new(name, 0, format!("the file is {what}")).with_fix(fix));
    }
    let (format, records) = dispatch(name, &head, input, options)?;
    let uncertainty = options.uncertainty.filter(|_| matches!(format, InputFormat::Capture | InputFormat::Waveform));
    let ReadOptions { offset, source, .. } = *options;
    Ok(Reader { name: name.to_owned(), format, records, offset, uncertainty, source, gzip_cut_off })
}

fn dispatch(
    name: &str,
    head: &[u8],
    input: bytes::Input,
    options: &ReadOptions,
) -> Result<(InputFormat, Records), ReadError> {
    if options.format.map_or(capture::recognises(head), |format| format == InputFormat::Capture) {
        return Ok((InputFormat::Capture, Box::new(capture::read(name, input))));
    }
    let mut lines = Lines::new(name, input, options.encoding);
    let log = TextLog::new(options)?;
    let format = match options.format {
        Some(format) => format,
        None => sniff(&mut lines, &log, options.mapping.is_some())?,
    };
    let records: Records = match format {
        InputFormat::Trace => Box::new(LineRecords::new(lines, Native::new(options))),
        InputFormat::Log => Box::new(LineRecords::new(lines, log)),
        InputFormat::Csv => Box::new(LineRecords::new(lines, Csv::new(options))),
        InputFormat::JsonLines => Box::new(LineRecords::new(lines, JsonLines::new(options))),
        InputFormat::Waveform => Box::new(waveform::read(lines, &options.waveform)?),
        InputFormat::Capture => unreachable!("a capture is not read as text"),
    };
    Ok((format, records))
}

/// How much is looked at before a file is taken for a text log.
const SNIFFED_LINES: usize = 200;
const SNIFFED_BYTES: usize = 4 << 20;

/// Reads lines until one decides the format. With a mapping named, lines that only resemble events decide nothing.
fn sniff(lines: &mut Lines, log: &TextLog, mapped: bool) -> Result<InputFormat, ReadError> {
    let (mut first, mut bytes, mut framer) = (true, 0, Framer::default());
    // Directives may also stand above a table.
    let (mut otherwise, mut header) = (InputFormat::Log, None);
    for index in 0..SNIFFED_LINES {
        let Some(text) = lines.peek(index)?.filter(|_| bytes < SNIFFED_BYTES) else { break };
        let declared = otherwise == InputFormat::Trace;
        bytes += text.len();
        if native::is_directive(text, first && !mapped) {
            otherwise = InputFormat::Trace;
            continue;
        }
        if (declared || !mapped) && header.is_none() && native::is_event_line(text, first || declared) {
            return Ok(InputFormat::Trace);
        }
        if !declared && log.recognises(text) {
            return Ok(InputFormat::Log);
        }
        // A native trace may have headings too, in a comment or above lines with `port=`.
        if let Some(in_comment) = header.filter(|_| !text.trim().is_empty() && !text.starts_with('#')) {
            let names_port = text.split([' ', '\t', ';']).nth(1).is_some_and(|word| word.starts_with("port="));
            let is_native =
                (names_port || (in_comment && !text.contains([';', '\t']))) && native::is_event_line(text, true);
            return Ok(if is_native { InputFormat::Trace } else { InputFormat::Csv });
        }
        let bare = after_terminal_stamp(text).map_or(text, |(_, rest)| rest);
        if framer.takes(bare) {
            match framer.feed(bare, 0) {
                Ok(objects) if mapped || !objects.iter().any(table::is_row) => {}
                Err(_) if mapped || !bare.contains("\"event\"") => framer = Framer::default(),
                _ => return Ok(InputFormat::JsonLines),
            }
        } else if !mapped && table::is_header(text) {
            header = Some(text.starts_with('#'));
        }
        first &= text.trim().is_empty() || text.starts_with('#');
        if !mapped && waveform::recognises(lines, index)? {
            return Ok(InputFormat::Waveform);
        }
    }
    Ok(header.map_or(otherwise, |_| InputFormat::Csv))
}

impl Reader {
    pub fn format(&self) -> InputFormat {
        self.format
    }

    /// The file's name, as messages give it.
    pub fn name(&self) -> &str {
        &self.name
    }

    #[inline]
    fn place(&self, record: &mut Record) {
        match record {
            Record::Event(crate::Event { time, uncertainty, source, .. })
            | Record::Alive { time, uncertainty, source, .. } => {
                time.0 = time.0.saturating_add(self.offset.0);
                *uncertainty = self.uncertainty.unwrap_or(*uncertainty);
                *source = self.source;
            }
            Record::Directive { source, .. } | Record::Reboot { source, .. } | Record::Note(Note { source, .. }) => {
                *source = self.source;
            }
        }
    }
}

impl Iterator for Reader {
    type Item = Result<Record, ReadError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let mut item = self.records.next();
        match &mut item {
            Some(Ok(record)) => self.place(record),
            Some(Err(_)) => self.gzip_cut_off = None,
            None if self.gzip_cut_off.take().is_some_and(|cut_off| cut_off.load(Ordering::Relaxed)) => {
                let text = "the gzip data is cut off; what came before was read".to_owned();
                item = Some(Ok(Record::Note(Note { kind: NoteKind::Warning, text, line: 0, source: self.source })));
            }
            None => {}
        }
        item
    }
}
