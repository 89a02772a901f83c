//! Finds out whether a file lists its events newest first, as web consoles and log servers do.

use rustc_hash::FxHashMap;

use super::error::ReadError;
use super::record::{Event, Micros, Name, Record};
use super::sink::{LineFormat, Reversible, Sink};
use super::text::{Line, Lines};

/// How much of a file's start is looked at.
const EVENTS: u64 = 64;
const LINES: usize = 20_000;
const BYTES: usize = 4 << 20;

/// Reads the start of the file with `format`. If time runs backward there, it turns the lines round and gives true.
pub(crate) fn turn_round(lines: &mut Lines, mut format: impl LineFormat) -> Result<bool, ReadError> {
    let (mut sink, mut trend, mut first_event, mut bytes) = (Sink::unordered(), Trend::default(), None, 0);
    for index in 0..LINES {
        let Some(text) = lines.peek(index)?.filter(|_| sink.events < EVENTS && bytes < BYTES) else { break };
        bytes += text.len();
        // The reading that follows reports what is wrong with a line.
        let _ = format
            .line(&Line { text, number: index as u64 + 1, terminated: true, guessed: false, file: "" }, &mut sink);
        while let Some(record) = sink.take() {
            match record {
                Record::Event(event) => {
                    first_event.get_or_insert(index);
                    trend.add(event);
                }
                Record::Reboot { .. } => trend.restart(),
                _ => {}
            }
        }
    }
    match (format.reversible(), first_event) {
        (Reversible::Whole, _) if trend.falls() => lines.reverse(0).map(|()| true),
        (Reversible::FromFirstEvent, Some(first)) if trend.falls() => lines.reverse(first).map(|()| true),
        _ => Ok(false),
    }
}

/// How often time goes on, stands and goes back from one event to the next.
#[derive(Default)]
struct Steps {
    on: u32,
    still: u32,
    back: u32,
}

impl Steps {
    fn count(&mut self, before: Option<Micros>, now: Micros) {
        let Some(before) = before else { return };
        self.on += u32::from(now > before);
        self.still += u32::from(now == before);
        self.back += u32::from(now < before);
    }
}

#[derive(Default)]
struct Trend {
    latest: Option<Micros>,
    latest_by_port: FxHashMap<Name, Micros>,
    in_file: Steps,
    on_ports: Steps,
    /// Some step back is larger than the uncertainty of its stamps.
    leaps: bool,
}

impl Trend {
    fn add(&mut self, event: Event) {
        let before = self.latest.replace(event.time);
        self.leaps |= before.is_some_and(|before| before.0 - event.time.0 > 2 * event.uncertainty.0);
        self.in_file.count(before, event.time);
        self.on_ports.count(self.latest_by_port.insert(event.port, event.time), event.time);
    }

    fn restart(&mut self) {
        self.latest = None;
        self.latest_by_port.clear();
    }

    /// Only each port's own order matters, as the clocks of several devices may differ. One leap back could as well be
    /// a restart.
    fn falls(&self) -> bool {
        let (file, ports) = (&self.in_file, &self.on_ports);
        let ports_fall = match ports.on + ports.back {
            0 => ports.still > 0 && file.on == 0 && file.back > 1,
            _ => ports.back > 3 * ports.on,
        };
        ports_fall && file.back >= file.on && (file.back > 1 || !self.leaps)
    }
}
