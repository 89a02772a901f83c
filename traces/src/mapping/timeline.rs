//! Gives each mapped event its time and uncertainty, whether its line has a timestamp or not.

use super::timing::Timing;
use crate::base::error::{BACKWARD_TIME, Problem};
use crate::base::options::TextOptions;
use crate::base::record::{Event, Micros, NoteKind, Value};
use crate::base::sink::{Sink, widened};
use crate::base::time::{Clock, DAY, Date, Stamp};

/// The most snapshots that wait for the next line with a time.
const MAX_HELD: usize = 10_000;

const ON_REBOOT: &str = "give the mapping a `reboot` pattern, or split the log there";

/// A time and its uncertainty.
pub(super) type Instant = (Micros, Micros);

pub(super) struct Timeline {
    timing: Timing,
    polled: bool,
    lag: Micros,
    forced: Option<Micros>,
    clock: Clock,
    /// The latest timestamp, and whether it counts from the boot.
    now: Option<(Instant, bool)>,
    /// Snapshots that were taken after `now`.
    held: Vec<Event>,
    /// Events were given before any time was known.
    adrift: bool,
    /// The time of such events: that of the latest one that another mapping has given.
    origin: Micros,
    /// No timestamp has come since another command's output began.
    after_command: bool,
    warned: bool,
}

impl Timeline {
    pub fn new(timing: Timing, polled: bool, lag: Micros, options: &TextOptions) -> Self {
        let (forced, clock) = (options.uncertainty, timing.clock(options.date_order));
        let (now, held, adrift, origin, after_command, warned) = Default::default();
        Self { timing, polled, lag, forced, clock, now, held, adrift, origin, after_command, warned }
    }

    /// Goes on from where another mapping has left the file.
    pub fn take_over(&mut self, sink: &Sink) {
        let (time, uncertainty) = sink.order.latest().unwrap_or_default();
        (self.now, self.origin, self.adrift) = (None, time, uncertainty.0 >= DAY);
        self.after_command = true;
    }

    pub fn end_command(&mut self) {
        self.after_command = true;
    }

    pub fn now(&self) -> Option<Instant> {
        self.now.map(|(instant, _)| instant)
    }

    pub fn shows_boot(&self, stamp: &Stamp) -> bool {
        self.timing.shows_boot(stamp, &self.clock, Micros(2 * self.lag.0))
    }

    /// Moves on to a line's timestamp. `None` if it is a terminal's, on a line that lacks the device's own.
    pub fn advance(&mut self, stamp: &Stamp, line: u64, sink: &mut Sink) -> Result<Option<Instant>, Problem> {
        let elapsed = stamp.date == Date::Elapsed;
        if !elapsed && self.now.is_some_and(|(_, was_elapsed)| was_elapsed) {
            return Ok(None);
        }
        let (time, resolution) = self.timing.time(stamp, &mut self.clock)?;
        let uncertainty = self.forced.map_or_else(|| widened(self.lag, resolution.0), Ok)?;
        // A command such as `show logging` goes back over time that earlier output has covered.
        let goes_back = std::mem::take(&mut self.after_command)
            && sink.order.latest().is_some_and(|(latest, _)| latest.0 - time.0 > uncertainty.0);
        if (std::mem::take(&mut self.adrift) && (time.0 - self.origin.0).abs() > DAY / 2) || goes_back {
            sink.reboot(line);
        }
        if let Some(((before, vagueness), _)) = self.now.filter(|_| !self.held.is_empty()) {
            let (gap, vagueness) = (time.0 - before.0, vagueness.max(uncertainty));
            if -gap > vagueness.0 {
                return Err(
                    Problem::new(format!("{BACKWARD_TIME} by {}", Value::Micros(-gap))).with_fix("split the log here")
                );
            }
            self.release((Micros(before.0 + gap / 2), widened(vagueness, (gap.abs() + 1) / 2)?), sink)?;
        }
        self.now = Some(((time, uncertainty), elapsed));
        Ok(Some((time, uncertainty)))
    }

    pub fn event(&mut self, mut event: Event, at: Option<Instant>, sink: &mut Sink) -> Result<(), Problem> {
        (event.time, event.uncertainty) = match (at, self.now) {
            (Some(instant), _) => instant,
            (None, Some((now, _))) if self.polled && self.forced.is_some() => now,
            (None, Some(_)) if self.polled => {
                self.held.push(event);
                return if self.held.len() == MAX_HELD { self.finish(sink) } else { Ok(()) };
            }
            (None, now) => {
                self.adrift |= now.is_none();
                if !self.polled && !std::mem::replace(&mut self.warned, true) {
                    sink.note(
                        NoteKind::Warning,
                        "lines with no timestamp show the order of events but no timing",
                        event.line,
                    );
                }
                (now.map_or(self.origin, |((time, _), _)| time), Micros(DAY))
            }
        };
        sink.event(event, ON_REBOOT)
    }

    /// Gives the snapshots that no later time bounds.
    pub fn finish(&mut self, sink: &mut Sink) -> Result<(), Problem> {
        self.now.map_or(Ok(()), |((time, _), _)| self.release((time, Micros(DAY)), sink))
    }

    pub fn reboot(&mut self, line: u64, sink: &mut Sink) -> Result<(), Problem> {
        self.finish(sink)?;
        self.clock.restart();
        (self.now, self.adrift, self.origin) = (None, false, Micros(0));
        sink.reboot(line);
        Ok(())
    }

    fn release(&mut self, (time, uncertainty): Instant, sink: &mut Sink) -> Result<(), Problem> {
        self.held.drain(..).try_for_each(|event| sink.event(Event { time, uncertainty, ..event }, ON_REBOOT))
    }
}
