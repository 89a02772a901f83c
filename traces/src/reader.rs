//! Opens a file, finds its format, and gives its records.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::base::error::ReadError;
use crate::base::options::TextOptions;
use crate::base::record::{Event, Micros, Note, NoteKind, Record};
use crate::base::sink::{LineFormat, LineRecords};
use crate::base::text::{Encoding, Lines};
use crate::base::time::DateOrder;
use crate::base::vocabulary::Vocabulary;
use crate::base::{bytes, newest_first, value};
use crate::capture;
use crate::mapping::TextLog;
use crate::native::Native;
use crate::sniff::{InputFormat, sniff};
use crate::table::{Csv, JsonLines};
use crate::waveform::{self, WaveformOptions};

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
    /// The events of the spec in use. By default, those of the newest built-in edition.
    pub vocabulary: Option<Vocabulary>,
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

/// Opens a file. It is read as by [`read`], except that a file on disk may list its events newest first.
pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Reader, ReadError> {
    let name = path.as_ref().display().to_string();
    let file = File::open(path).map_err(|error| ReadError::io(&name, 0, &error))?;
    let on_disk = file.metadata().is_ok_and(|metadata| metadata.is_file());
    start(&name, Box::new(file), on_disk, options)
}

/// Reads a stream, which may be gzipped, until its format is plain. `name` is for messages.
pub fn read(name: &str, input: Box<dyn Read + Send>, options: &ReadOptions) -> Result<Reader, ReadError> {
    start(name, input, false, options)
}

/// Only a file `on_disk` can be read ahead with no risk of waiting.
fn start(name: &str, input: bytes::Input, on_disk: bool, options: &ReadOptions) -> Result<Reader, ReadError> {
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
    let (format, records) = dispatch(name, &head, input, on_disk, options)?;
    let uncertainty = options.uncertainty.filter(|_| matches!(format, InputFormat::Capture | InputFormat::Waveform));
    let ReadOptions { offset, source, .. } = *options;
    Ok(Reader { name: name.to_owned(), format, records, offset, uncertainty, source, gzip_cut_off })
}

fn dispatch(
    name: &str,
    head: &[u8],
    input: bytes::Input,
    on_disk: bool,
    options: &ReadOptions,
) -> Result<(InputFormat, Records), ReadError> {
    if options.format.map_or(capture::recognises(head), |format| format == InputFormat::Capture) {
        return Ok((InputFormat::Capture, Box::new(capture::read(name, input))));
    }
    let mut lines = Lines::new(name, input, options.encoding);
    let vocabulary = options.vocabulary.clone().unwrap_or_else(Vocabulary::built_in);
    let text = TextOptions { uncertainty: options.uncertainty, date_order: options.date_order, vocabulary };
    let log = TextLog::new(options.mapping.as_deref(), &text)?;
    let format = match options.format {
        Some(format) => format,
        None => sniff(&mut lines, &log, options.mapping.is_some(), &text.vocabulary)?,
    };
    let records: Records = match format {
        InputFormat::Trace => Box::new(LineRecords::new(lines, Native::new(&text))),
        InputFormat::Log => oldest_first(lines, on_disk, || log.afresh())?,
        InputFormat::Csv => oldest_first(lines, on_disk, || Csv::new(&text))?,
        InputFormat::JsonLines => oldest_first(lines, on_disk, || JsonLines::new(&text))?,
        InputFormat::Waveform => Box::new(waveform::read(lines, &options.waveform)?),
        InputFormat::Capture => unreachable!("a capture is not read as text"),
    };
    Ok((format, records))
}

fn oldest_first<F: LineFormat + 'static>(
    mut lines: Lines,
    on_disk: bool,
    format: impl Fn() -> F,
) -> Result<Records, ReadError> {
    if on_disk && newest_first::turn_round(&mut lines, format())? {
        let note = Record::warning(0, "the file lists its events newest first, so it is read from its last line up");
        return Ok(Box::new(std::iter::once(Ok(note)).chain(LineRecords::new(lines, format()))));
    }
    Ok(Box::new(LineRecords::new(lines, format())))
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
            Record::Event(Event { time, uncertainty, source, .. })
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
