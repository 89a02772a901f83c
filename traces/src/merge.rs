//! Several files from one test, as one stream in order of time.

use std::collections::VecDeque;

use crate::base::error::ReadError;
use crate::base::record::{Micros, Note, NoteKind, Record, Value};
use crate::base::sink::PortOrder;
use crate::reader::Reader;

/// Merges by time, keeping the order within each file; at equal times the earlier file goes first. Each record's
/// `source` becomes the index of its reader. Ports of the same name are the same port.
pub fn merge(readers: Vec<Reader>) -> Merged {
    let lane = |(source, mut reader): (usize, Reader)| {
        reader.source = source;
        Lane { reader, head: None, span: None, rebooted: None }
    };
    let lanes = readers.into_iter().enumerate().map(lane).collect();
    Merged { lanes, order: PortOrder::default(), ready: VecDeque::new(), ended: false }
}

/// The stream that [`merge`] gives. It ends after an error.
pub struct Merged {
    lanes: Vec<Lane>,
    order: PortOrder,
    ready: VecDeque<Record>,
    ended: bool,
}

struct Lane {
    reader: Reader,
    /// The next record that has a time.
    head: Option<(Micros, Record)>,
    /// The first and the greatest time so far.
    span: Option<(Micros, Micros)>,
    /// The line of a reboot that no timed record has followed yet, and whether another file has spoken since.
    rebooted: Option<(u64, bool)>,
}

impl Merged {
    fn advance(&mut self) -> Result<(), ReadError> {
        for lane in self.lanes.iter_mut().filter(|lane| lane.head.is_none()) {
            let Some(record) = lane.reader.next().transpose()? else { continue };
            match record {
                Record::Event(ref event) => lane.head = Some((event.time, record)),
                Record::Alive { time, .. } => lane.head = Some((time, record)),
                untimed => {
                    if let Record::Reboot { line, .. } = untimed {
                        lane.rebooted = Some((line, false));
                    }
                    self.ready.push_back(untimed);
                    return Ok(());
                }
            }
        }
        let heads = self.lanes.iter().enumerate().filter_map(|(source, lane)| Some((lane.head.as_ref()?.0, source)));
        match heads.min() {
            Some((_, source)) => self.take(source),
            None => {
                self.warn_of_disjoint_files();
                self.ended = true;
                Ok(())
            }
        }
    }

    fn take(&mut self, source: usize) -> Result<(), ReadError> {
        let lane = &mut self.lanes[source];
        let Some((time, mut record)) = lane.head.take() else { return Ok(()) };
        if let Some((line, interleaved)) = lane.rebooted.take() {
            if lane.span.is_some_and(|(_, last)| time < last) {
                return Err(ReadError::new(
                    lane.reader.name(),
                    line,
                    "the clock starts again here, so the files cannot be merged by time",
                )
                .with_fix("split the file at the reboot and give each part its own offset"));
            }
            // The reboot has no time: it fell somewhere among what the other files said meanwhile.
            if interleaved {
                self.ready.push_back(Record::Reboot { line, source });
            }
        }
        lane.span = Some(lane.span.map_or((time, time), |(first, last)| (first, last.max(time))));
        if let Record::Event(event) = &mut record {
            self.order.admit(event).map_err(|problem| {
                problem.with_fix("sort each file by time before merging").at(lane.reader.name(), event.line)
            })?;
        }
        self.lanes
            .iter_mut()
            .filter_map(|lane| lane.rebooted.as_mut())
            .for_each(|(_, interleaved)| *interleaved = true);
        self.ready.push_back(record);
        Ok(())
    }

    fn warn_of_disjoint_files(&mut self) {
        let mut spans = self.lanes.iter().enumerate().filter_map(|(source, lane)| Some((source, lane, lane.span?)));
        let Some((_, base, (begin, end))) = spans.next() else { return };
        for (source, lane, (first, _)) in spans.filter(|(.., (first, last))| *first > end || *last < begin) {
            let (name, base, shift) = (lane.reader.name(), base.reader.name(), Value::Micros(begin.0 - first.0));
            let text = format!(
                "{name} and {base} do not overlap in time; moving {name} by {shift} would align their first events"
            );
            self.ready.push_back(Record::Note(Note { kind: NoteKind::Warning, text, line: 0, source }));
        }
    }
}

impl Iterator for Merged {
    type Item = Result<Record, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if let [only] = self.lanes.as_mut_slice() {
            return only.reader.next();
        }
        while self.ready.is_empty() && !self.ended {
            if let Err(error) = self.advance() {
                self.ended = true;
                return Some(Err(error));
            }
        }
        self.ready.pop_front().map(Ok)
    }
}
