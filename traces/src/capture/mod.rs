//! Packet captures: the power TLVs of LLDP and CDP, as events on links.

mod cdp;
mod container;
mod encapsulation;
mod links;
mod lldp;
mod message;
mod power_via_mdi;

use std::collections::{HashMap, HashSet, VecDeque};
use std::io::Read;

pub(crate) use container::recognises;

use crate::base::error::ReadError;
use crate::base::record::{Event, Micros, Name, Note, NoteKind, Record};
use container::{Container, Frame, Item};
use encapsulation::Protocol;
use links::{EndId, Links, MAX_ENDS};
use message::Statement;

/// A stamp is taken by a host, perhaps behind a mirror, and not on the wire.
const UNCERTAINTY: Micros = Micros(10_000);
/// A sender that says the same again within this time was copied by a mirror.
const DUPLICATE_WITHIN: Micros = Micros(100_000);
/// How far out of order the interfaces of one capture may deliver their frames.
const MAX_DISORDER: Micros = Micros(1_000_000);
/// A new sender's frames wait this long, a little over LLDP's usual interval, for its peer or its rivals to speak.
const PAIRING_WAIT: Micros = Micros(35_000_000);
const MAX_WAITING: usize = 16_384;
const MAX_NOTES: usize = 1000;

/// Reads a pcap or pcapng file as it arrives. An event's `line` is its frame number.
pub(crate) fn read(
    name: &str,
    input: Box<dyn Read + Send>,
) -> impl Iterator<Item = Result<Record, ReadError>> + Send + use<> {
    Capture { container: Container::new(name, input), stream: Stream::default(), finished: false, error: None }
}

struct Capture {
    container: Container,
    stream: Stream,
    finished: bool,
    /// Given after the records that came before it.
    error: Option<ReadError>,
}

impl Iterator for Capture {
    type Item = Result<Record, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.stream.ready.is_empty() && !self.finished {
            if let Err(error) = self.advance() {
                // The first error is the one to report.
                let _ = self.stream.release(true);
                (self.finished, self.error) = (true, Some(error));
            }
        }
        self.stream.ready.pop_front().map(Ok).or_else(|| self.error.take().map(Err))
    }
}

impl Capture {
    fn advance(&mut self) -> Result<(), ReadError> {
        let (number, item) = self.container.next()?;
        let stream = &mut self.stream;
        self.finished = matches!(item, Item::CutOff | Item::End);
        let outcome = match item {
            Item::Frame(frame) => stream.frame(number, &frame),
            Item::Other => Ok(()),
            Item::Unusable => {
                let text = "frames in simple or obsolete packet blocks are skipped; `editcap` rewrites obsolete ones";
                stream.note(NoteKind::Warning, number, text.into());
                Ok(())
            }
            Item::CutOff => stream.finish(Some(number)),
            Item::End => stream.finish(None),
        };
        outcome.map_err(|error| ReadError { file: self.container.name().to_owned(), ..error })
    }
}

/// The power TLVs of one frame, waiting for their sender to be given a link.
struct Waiting {
    end: EndId,
    time: Micros,
    uncertainty: Micros,
    frame: u64,
    statements: Vec<Statement>,
}

#[derive(Default)]
struct Stream {
    links: Links,
    waiting: VecDeque<Waiting>,
    ready: VecDeque<Record>,
    /// What each end last said, by kind of event, and when.
    last_said: HashMap<(EndId, &'static str), (Micros, Statement)>,
    link_clocks: HashMap<Name, Micros>,
    noted: HashSet<String>,
    /// The latest frame of any kind: its time, uncertainty and number.
    latest: Option<(Micros, Micros, u64)>,
}

impl Stream {
    fn frame(&mut self, number: u64, frame: &Frame<'_>) -> Result<(), ReadError> {
        let uncertainty = UNCERTAINTY.max(frame.tick);
        self.latest = self.latest.max(Some((frame.time, uncertainty, number)));
        if !encapsulation::is_supported(frame.link_type) {
            let text = format!("frames of link type {} are skipped: it is not Ethernet", frame.link_type.0);
            self.note(NoteKind::Warning, number, text);
        }
        if let Some((end, statements)) = self.statements(number, frame) {
            let is_just_later = |other: &&Waiting| (1..=MAX_DISORDER.0).contains(&(other.time.0 - frame.time.0));
            let at = self.waiting.len() - self.waiting.iter().rev().take_while(is_just_later).count();
            self.waiting.insert(at, Waiting { end, time: frame.time, uncertainty, frame: number, statements });
        }
        if self.links.len() > MAX_ENDS {
            return Err(ReadError::new(
                "",
                number,
                format!("the capture has more senders than the limit of {MAX_ENDS}"),
            )
            .with_fix("filter it by `eth.src`"));
        }
        self.release(false)
    }

    /// What a frame says about power that is not a mirror's copy, and who says it.
    fn statements(&mut self, number: u64, frame: &Frame<'_>) -> Option<(EndId, Vec<Statement>)> {
        let packet = encapsulation::peel(frame)?;
        let message = match packet.protocol {
            Protocol::Lldp => lldp::decode(packet.payload),
            Protocol::Cdp => cdp::decode(packet.payload),
        };
        let sender = packet.sender;
        if message.cut_off {
            let text = format!("a packet from {sender} is cut off inside a TLV; check the capture's snapshot length");
            self.note(NoteKind::Warning, number, text);
        }
        for finding in &message.findings {
            self.note(NoteKind::Finding, number, format!("{sender}: {finding}"));
        }
        let end = self.links.hear(&packet, &message, frame.time)?;
        let mut statements = message.statements;
        if message.shutdown {
            statements = vec![Statement::new("lldp_shutdown", self.links.role(end))];
            self.last_said.remove(&(end, "lldp"));
        }
        statements.retain(|statement| {
            let key = (end, statement.kind);
            let is_copy = self
                .last_said
                .get(&key)
                .is_some_and(|(time, last)| last == statement && (frame.time.0 - time.0).abs() <= DUPLICATE_WITHIN.0);
            if !is_copy {
                self.last_said.insert(key, (frame.time, statement.clone()));
            }
            !is_copy
        });
        (!statements.is_empty()).then_some((end, statements))
    }

    fn release(&mut self, at_end: bool) -> Result<(), ReadError> {
        let now = self.latest.map_or(0, |(time, ..)| time.0);
        while let Some(&Waiting { end, frame, .. }) = self.waiting.front() {
            if let Some(port) = self.links.link(end).cloned() {
                self.waiting.pop_front().map_or(Ok(()), |waiting| self.emit(port, waiting))?;
                continue;
            }
            let waited = now - self.links.first_heard(end).0 >= PAIRING_WAIT.0;
            if !waited && !at_end && self.waiting.len() < MAX_WAITING {
                break;
            }
            if let Some(text) = self.links.settle(end, waited) {
                self.note(NoteKind::Warning, frame, text);
            }
        }
        Ok(())
    }

    fn emit(&mut self, port: Name, waiting: Waiting) -> Result<(), ReadError> {
        let clock = self.link_clocks.entry(port.clone()).or_insert(waiting.time);
        let behind = (clock.0 - waiting.time.0).max(0);
        if behind > MAX_DISORDER.0 {
            self.waiting.clear();
            let cause = format!("time runs backward by {:.3} s on port {port}", behind as f64 / 1e6);
            return Err(ReadError::new("", waiting.frame, cause)
                .with_fix("sort the frames with `reordercap`, or split the capture where its clock was set"));
        }
        *clock = waiting.time.max(*clock);
        let (time, uncertainty) = (*clock, Micros(waiting.uncertainty.0 + behind));
        self.ready.extend(waiting.statements.into_iter().map(|Statement { kind, fields }| {
            let (port, kind) = (port.clone(), kind.into());
            Record::Event(Event { time, uncertainty, port, kind, fields, line: waiting.frame, source: 0 })
        }));
        Ok(())
    }

    fn finish(&mut self, cut_off_frame: Option<u64>) -> Result<(), ReadError> {
        self.release(true)?;
        let mut close = |kind, line, text: &str| {
            self.ready.push_back(Record::Note(Note { kind, text: text.into(), line, source: 0 }));
        };
        if let Some(frame) = cut_off_frame {
            close(NoteKind::Warning, frame, "the capture is cut off in its last packet, which is skipped");
        }
        if self.link_clocks.is_empty() {
            close(NoteKind::NothingToJudge, 0, "the capture holds no LLDP, LLDP-MED or CDP power TLV");
        }
        if let Some((time, uncertainty, line)) = self.latest {
            self.ready.push_back(Record::Alive { time, uncertainty, line, source: 0 });
        }
        Ok(())
    }

    /// Says each thing once, at the first frame that shows it.
    fn note(&mut self, mut kind: NoteKind, line: u64, mut text: String) {
        if self.noted.len() > MAX_NOTES || !self.noted.insert(text.clone()) {
            return;
        }
        if self.noted.len() > MAX_NOTES {
            (kind, text) = (NoteKind::Warning, format!("remarks after the first {MAX_NOTES} are not listed"));
        }
        self.ready.push_back(Record::Note(Note { kind, text, line, source: 0 }));
    }
}
