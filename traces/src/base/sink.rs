//! What the line-based formats share: the loop over lines, and the queue that keeps each port's time in order.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::base::error::{BACKWARD_TIME, Problem, ReadError};
use crate::base::record::{Directive, Event, Micros, Name, Note, NoteKind, Record, Value};
use crate::base::text::{Line, Lines};
use crate::base::value::MAX_MAGNITUDE;

/// The most ports that one file may name.
pub const MAX_PORTS: usize = 1 << 16;

/// Each port's name is kept, so long ones would add up.
const MAX_PORT_NAME_BYTES: usize = 256;

/// Refuses a new port when `known` are already kept, or when its name is too long to keep.
pub(crate) fn room_for_port(name: &str, known: usize) -> Result<(), Problem> {
    if known >= MAX_PORTS {
        return Err(Problem::new(format!("the log names more than the limit of {MAX_PORTS} ports")));
    }
    if name.len() > MAX_PORT_NAME_BYTES {
        return Err(Problem::new(format!("the port's name is longer than the limit of {MAX_PORT_NAME_BYTES} bytes")));
    }
    Ok(())
}

/// A wider uncertainty, if a trace can still hold it.
pub(crate) fn widened(uncertainty: Micros, by: i64) -> Result<Micros, Problem> {
    let wider = uncertainty.0.checked_add(by).filter(|&wider| wider <= MAX_MAGNITUDE);
    wider.map(Micros).ok_or_else(|| Problem::new("the uncertainty of this time is too large"))
}

/// The time of each port's latest event.
#[derive(Default)]
pub(crate) struct PortOrder {
    latest: FxHashMap<Name, (Micros, Micros, u64)>,
}

impl PortOrder {
    /// Accepts the next event. One that is early by no more than the uncertainty is moved up, and its
    /// uncertainty widened to cover the time as written.
    #[inline]
    pub fn admit(&mut self, event: &mut Event) -> Result<(), Problem> {
        let Some(latest) = self.latest.get_mut(&event.port) else {
            room_for_port(&event.port, self.latest.len())?;
            self.latest.insert(event.port.clone(), (event.time, event.uncertainty, event.line));
            return Ok(());
        };
        let (time, uncertainty, line) = *latest;
        let back = time.0 - event.time.0;
        if back > uncertainty.0 + event.uncertainty.0 {
            let (port, back) = (&event.port, Value::Micros(back));
            return Err(Problem::new(format!("{BACKWARD_TIME} by {back} on port {port}, from line {line}")));
        }
        if back > 0 {
            // The time that later events are held against stays that of the event that set it.
            event.time = time;
            event.uncertainty = widened(event.uncertainty, back)?;
        } else {
            *latest = (event.time, event.uncertainty, event.line);
        }
        Ok(())
    }

    /// The time and the uncertainty of the latest event on any port.
    pub fn latest(&self) -> Option<(Micros, Micros)> {
        self.latest.values().map(|&(time, uncertainty, _)| (time, uncertainty)).max()
    }

    pub fn clear(&mut self) {
        self.latest.clear();
    }

    /// Whether a port name at the very end of a file may be the start of another.
    pub fn may_be_cut(&self, port: &str) -> bool {
        let longer = self.latest.keys().any(|known| known.len() > port.len() && known.starts_with(port));
        longer || !(self.latest.is_empty() || self.latest.contains_key(port))
    }
}

/// The records that a format has produced and the reader has not yet given.
#[derive(Default)]
pub(crate) struct Sink {
    queue: VecDeque<Record>,
    pub order: PortOrder,
    pub events: u64,
    warned_of_encoding: bool,
    /// Events are kept as they are written, even if time goes back.
    unordered: bool,
}

impl Sink {
    pub fn unordered() -> Self {
        Self { unordered: true, ..Self::default() }
    }

    pub fn take(&mut self) -> Option<Record> {
        self.queue.pop_front()
    }

    /// `on_reboot` tells the user how this format marks a reboot.
    #[inline]
    pub fn event(&mut self, mut event: Event, on_reboot: &str) -> Result<(), Problem> {
        let admitted = if self.unordered { Ok(()) } else { self.order.admit(&mut event) };
        admitted.map_err(|problem| match problem.is_backward_time() {
            true => problem.with_fix(format!("if the device restarted or its clock was set, {on_reboot}; otherwise put the lines in order, oldest first")),
            false => problem,
        })?;
        self.events += 1;
        self.queue.push_back(Record::Event(event));
        Ok(())
    }

    pub fn directive(&mut self, directive: Directive, line: u64) {
        self.queue.push_back(Record::Directive { directive, line, source: 0 });
    }

    pub fn reboot(&mut self, line: u64) {
        self.order.clear();
        self.queue.push_back(Record::Reboot { line, source: 0 });
    }

    pub fn alive(&mut self, time: Micros, uncertainty: Micros, line: u64) {
        self.queue.push_back(Record::Alive { time, uncertainty, line, source: 0 });
    }

    pub fn note(&mut self, kind: NoteKind, text: impl Into<String>, line: u64) {
        self.queue.push_back(Record::Note(Note { kind, text: text.into(), line, source: 0 }));
    }

    pub fn unmatched(&mut self, line: &Line<'_>) {
        self.note(NoteKind::Unmatched, line.text.trim_end(), line.number);
    }

    pub fn cut_off(&mut self, line: &Line<'_>) {
        let text: String = line.text.trim().chars().take(160).collect();
        self.note(NoteKind::Warning, format!("the last line seems cut off and was left out: `{text}`"), line.number);
    }
}

/// Which lines of a file that lists its events newest first can be read from the last up.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reversible {
    No,
    Whole,
    /// What stands above the first event is a header.
    FromFirstEvent,
}

/// A format that is read a line at a time.
pub(crate) trait LineFormat: Send {
    fn line(&mut self, line: &Line<'_>, sink: &mut Sink) -> Result<(), ReadError>;

    fn finish(&mut self, _file: &str, _sink: &mut Sink) -> Result<(), ReadError> {
        Ok(())
    }

    /// To judge by the lines read so far.
    fn reversible(&self) -> Reversible {
        Reversible::No
    }

    /// What to say of a file that gave no event.
    fn why_empty(&self) -> String {
        "the file holds no events".to_owned()
    }
}

/// The records of a text file. Those before an error are given before it, and none after it.
pub(crate) struct LineRecords<F> {
    lines: Lines,
    format: F,
    sink: Sink,
    ended: bool,
    error: Option<ReadError>,
}

impl<F: LineFormat> LineRecords<F> {
    pub fn new(lines: Lines, format: F) -> Self {
        Self { lines, format, sink: Sink::default(), ended: false, error: None }
    }

    #[inline]
    fn advance(&mut self) -> Result<(), ReadError> {
        let Some(line) = self.lines.next_line()? else {
            self.ended = true;
            self.format.finish(self.lines.name(), &mut self.sink)?;
            if self.sink.events == 0 {
                self.sink.note(NoteKind::NothingToJudge, self.format.why_empty(), 0);
            }
            return Ok(());
        };
        let events = self.sink.events;
        self.format.line(&line, &mut self.sink)?;
        if line.guessed && self.sink.events > events && !std::mem::replace(&mut self.sink.warned_of_encoding, true) {
            let text = "the text is not UTF-8 and was read as Windows-1252; name another code page with --encoding";
            self.sink.note(NoteKind::Warning, text, line.number);
        }
        Ok(())
    }
}

impl<F: LineFormat> Iterator for LineRecords<F> {
    type Item = Result<Record, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.sink.queue.is_empty() && !self.ended {
            if let Err(error) = self.advance() {
                (self.ended, self.error) = (true, Some(error));
            }
        }
        self.sink.take().map(Ok).or_else(|| self.error.take().map(Err))
    }
}

/// Whether the line is one that Linux, Zephyr, U-Boot or an ESP32 prints as it boots.
pub(crate) fn is_boot_banner(text: &str) -> bool {
    ["*** Booting Zephyr", "*** Booting nRF Connect", "] Linux version ", "rst:0x"].iter().any(|b| text.contains(b))
        || text.starts_with("U-Boot 20")
}
