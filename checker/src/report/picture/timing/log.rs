//! A port's log as timing diagrams.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use poecheck_spec::{Dimension, Type};

use super::{DOUBT, Flag, Timing, TrackKind, Value, Window};
use crate::analysis::place::Side;
use crate::analysis::replay::{Moment, PortReport, Violation};

/// The most events before and after a violation that a picture shows.
const BEFORE: usize = 150;
const AFTER: usize = 50;
/// The most pictures of one port.
const PICTURES: usize = 4;
/// The most states that are named as alternatives.
const ALTERNATIVES: usize = 3;
/// A clock that goes back by more microseconds than this has started anew.
const RESTART: i64 = 1_000_000;
/// From this many microseconds on, a clock shows a date.
const WALL_CLOCK: i64 = 100_000_000_000;

/// Ends the name of a track that comes from the spec, and not from the log.
const MODEL: &str = " (model)";

/// The events around the first violations, or else the first that the report holds. Empty if the report holds no events.
pub(crate) fn log_timings(port: &PortReport) -> Vec<Timing> {
    let moments = &port.timeline;
    let placed = port.violations.iter().filter_map(|violation| Some((place(port, violation)?, violation)));
    let placed: Vec<(usize, &Violation)> = placed.collect();
    let mut excerpts: Vec<Range<usize>> = Vec::new();
    for &(at, _) in &placed {
        if excerpts.len() < PICTURES && !excerpts.iter().any(|excerpt| excerpt.contains(&at)) {
            excerpts.push(around(moments, at, AFTER));
        }
    }
    if excerpts.is_empty() && !moments.is_empty() {
        excerpts.push(around(moments, 0, BEFORE));
    }
    let mut timings: Vec<Timing> = excerpts.iter().map(|excerpt| draw(port, excerpt.clone(), &placed)).collect();
    let drawn = placed.iter().filter(|(at, _)| excerpts.iter().any(|excerpt| excerpt.contains(at))).count();
    if let Some(last) = timings.last_mut().filter(|_| drawn < port.violations.len()) {
        last.notes.push(format!("Violations on this port that are not drawn: {}.", port.violations.len() - drawn));
    }
    timings
}

fn is_at(moment: &Moment, violation: &Violation) -> bool {
    (moment.line, moment.time) == (violation.line, violation.time)
}

/// The event at which a violation was found, or the last before it. `None` if it may lie beyond the events held.
fn place(port: &PortReport, violation: &Violation) -> Option<usize> {
    let moments = &port.timeline;
    moments.iter().position(|moment| is_at(moment, violation)).or_else(|| {
        let before = moments.iter().rposition(|moment| moment.line <= violation.line && moment.time <= violation.time);
        before.filter(|at| at + 1 < moments.len() || moments.len() as u64 == port.events)
    })
}

/// The events near one, on the same run of the clock.
fn around(moments: &[Moment], at: usize, after: usize) -> Range<usize> {
    let restarts = |index: &usize| moments[index - 1].time.0.saturating_sub(moments[*index].time.0) > RESTART;
    let (first, end) = (at.saturating_sub(BEFORE), moments.len().min(at + after));
    (first + 1..=at).rfind(restarts).unwrap_or(first)..(at + 1..end).find(restarts).unwrap_or(end)
}

fn draw(port: &PortReport, excerpt: Range<usize>, placed: &[(usize, &Violation)]) -> Timing {
    let moments = &port.timeline[excerpt.clone()];
    let (first, last) = (&moments[0], &moments[moments.len() - 1]);
    let violations: Vec<&Violation> =
        placed.iter().filter(|(at, _)| excerpt.contains(at)).map(|placed| placed.1).collect();
    let mut timing = Timing {
        title: format!("Port {} of {}", port.port, port.file),
        subtitle: format!(
            "{} of its {} events, from line {} to line {}",
            moments.len(),
            port.events,
            first.line,
            last.line
        ),
        ..Timing::default()
    };
    let events = timing.add_track("logged", Side::Link, TrackKind::Events);
    let lanes = lanes(moments, &mut timing);

    let windows = violations.iter().filter_map(|violation| violation.window.as_ref());
    let ends = windows.flat_map(|window| [window.earliest, window.latest]).flatten();
    let mut stops: Vec<i64> =
        ends.chain(violations.iter().map(|violation| violation.time)).map(|time| time.0).collect();
    stops.sort_unstable();
    let mut stops = stops.into_iter().filter(|&stop| stop > first.time.0).peekable();
    let mut columns = Vec::new();
    for moment in moments {
        while let Some(stop) = stops.next_if(|&stop| stop < moment.time.0) {
            timing.reach(stop);
        }
        let mut values = readings(moment, &mut timing);
        values.push((events, Some(Value::word(&moment.event))));
        values.extend(lanes.iter().map(|&(track, name)| (track, states(moment, name))));
        timing.step(moment.time.0, values);
        columns.push(timing.columns.len() - 1);
    }
    stops.for_each(|stop| _ = timing.reach(stop));

    for violation in violations {
        let exact = moments.iter().position(|moment| is_at(moment, violation));
        mark(&mut timing, violation, exact.map(|at| columns[at]));
    }
    timing.flags.sort_by_key(|flag| flag.column);
    timing.notes.push(
        "States, and values marked (model), are what the spec allows just after each event; they are not measured, and ? marks \
         alternatives. A logged value is drawn until the next, or until the voltage is gone."
            .to_owned(),
    );
    if first.time.0.abs() >= WALL_CLOCK {
        timing.columns.iter_mut().for_each(|time| *time -= first.time.0);
        timing.notes.push(format!("Times count from line {}.", first.line));
    }
    timing
}

/// A track for each diagram of either end that is certainly in one state, and later certainly in another.
fn lanes<'a>(moments: &'a [Moment], timing: &mut Timing) -> Vec<(usize, &'a str)> {
    let mut certain: BTreeMap<(bool, &str), BTreeSet<&str>> = BTreeMap::new();
    for (name, side, states) in moments.iter().flat_map(|moment| &moment.states) {
        if let ([state], Side::Pse | Side::Pd) = (&states[..], side) {
            certain.entry((*side == Side::Pd, name)).or_default().insert(state);
        }
    }
    let mut moving: Vec<_> = certain.into_iter().filter(|(_, states)| states.len() > 1).collect();
    moving.sort_by_key(|((is_pd, _), states)| (*is_pd, Reverse(states.len())));
    let add = |((is_pd, name), _)| {
        (timing.add_track(name, if is_pd { Side::Pd } else { Side::Pse }, TrackKind::States), name)
    };
    moving.into_iter().map(add).collect()
}

/// The mark of doubt comes first, so that it stays when the label is shortened.
fn states(moment: &Moment, diagram: &str) -> Option<Value> {
    match &moment.states.iter().find(|(name, ..)| name == diagram)?.2[..] {
        [state] => Some(Value::word(state)),
        states => {
            (2..=ALTERNATIVES).contains(&states.len()).then(|| Value::word(&format!("{DOUBT}{}", states.join(" or "))))
        }
    }
}

/// The event's voltages and powers, and the model's voltages. Tracks are added as they first occur.
fn readings(moment: &Moment, timing: &mut Timing) -> Vec<(usize, Option<Value>)> {
    let fields = || moment.values.iter().filter_map(|(name, ty, _)| Some((name.split_once('.')?.1, *ty)));
    // Words such as `at=pd` tell one power from another.
    let is_word = |key: &str| fields().any(|(field, ty)| field == key && ty == Type::Symbol);
    let words = moment.event.split(' ').filter(|pair| pair.split_once('=').is_some_and(|(key, _)| is_word(key)));
    let words: String = words.map(|pair| format!(" {pair}")).collect();
    let mut values = Vec::new();
    for (name, ty, level) in &moment.values {
        let (name, dimension) = match (*ty, name.contains('.')) {
            _ if name.ends_with("tolerance") => continue,
            (Type::Quantity(Dimension::Voltage), false) => (format!("{name}{MODEL}"), Dimension::Voltage),
            (Type::Quantity(Dimension::Voltage), true) => (name.clone(), Dimension::Voltage),
            (Type::Quantity(Dimension::Power), true) => (format!("{name}{words}"), Dimension::Power),
            _ => continue,
        };
        let kind = TrackKind::Plot(dimension);
        let known = timing.tracks.iter().position(|track| track.kind == kind && track.name == name);
        let track = known.unwrap_or_else(|| timing.add_track(&name, Side::Link, kind));
        values.push((track, Some(Value::quantity(dimension, *level))));
    }
    let is_model = |track: usize| timing.tracks[track].name.ends_with(MODEL);
    let mut voltages =
        values.iter().filter(|(track, _)| is_model(*track)).filter_map(|(_, value)| value.as_ref()).peekable();
    let is_off = voltages.peek().is_some() && voltages.all(|value| value.level == 0);
    let plots = (0..timing.tracks.len()).filter(|&track| matches!(timing.tracks[track].kind, TrackKind::Plot(_)));
    let ended: Vec<_> =
        plots.filter(|&track| (is_off || is_model(track)) && values.iter().all(|value| value.0 != track)).collect();
    values.extend(ended.into_iter().map(|track| (track, None)));
    values
}

fn mark(timing: &mut Timing, violation: &Violation, column: Option<usize>) {
    const NOTED: usize = 6;
    let rules = violation.rules.join(", ");
    let rule = violation.rules.first().map_or("", String::as_str);
    timing.flags.push(Flag { column: column.unwrap_or(timing.column_at(violation.time.0)), label: rule.to_owned() });
    if timing.flags.len() <= NOTED {
        timing.notes.push(format!("Line {}, {rules}: {}.", violation.line, violation.message));
    }
    if let Some(window) = &violation.window {
        let from = timing.column_at(window.earliest.unwrap_or(window.started).0);
        let to = window.latest.map_or(timing.columns.len(), |latest| timing.column_at(latest.0));
        timing.windows.push(Window { from, to: to.max(from), label: format!("{rule} allows"), forbidden: false });
    }
}
