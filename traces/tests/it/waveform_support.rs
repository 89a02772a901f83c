//! What the waveform tests share: the reader's options, and ways to look at what was read.

use std::io::Cursor;

use poecheck_traces::{
    Directive, Event, Micros, NoteKind, ReadError, ReadOptions, Record, Value, WaveformOptions, read,
};

use crate::synthetic_waveform::{Bench, Layout, Port};
use crate::thresholds::thresholds;

pub fn options() -> WaveformOptions {
    WaveformOptions { thresholds: Some(thresholds()), ..WaveformOptions::default() }
}

#[derive(Debug, PartialEq)]
pub struct Seen(pub Vec<Record>);

impl Seen {
    pub fn try_in(text: impl Into<Vec<u8>>, waveform: WaveformOptions) -> Result<Self, ReadError> {
        let options = ReadOptions { waveform, ..ReadOptions::default() };
        let seen = Self(read("scope.csv", Box::new(Cursor::new(text.into())), &options)?.collect::<Result<_, _>>()?);
        assert!(seen.events().is_sorted_by_key(|event| event.time), "{seen:#?}");
        Ok(seen)
    }

    pub fn on(bench: &Bench, port: &Port) -> Self {
        Self::try_in(bench.csv(port, Layout::Plain), options()).unwrap()
    }

    pub fn events(&self) -> impl Iterator<Item = &Event> {
        self.0.iter().filter_map(|record| if let Record::Event(event) = record { Some(event) } else { None })
    }

    pub fn all(&self, kind: &str) -> Vec<&Event> {
        self.events().filter(|event| event.kind == kind).collect()
    }

    /// The events that are no readings.
    pub fn steps(&self) -> Vec<&Event> {
        self.events().filter(|event| event.kind != "level" && event.kind != "draw").collect()
    }

    pub fn names(&self) -> Vec<&str> {
        self.steps().iter().map(|event| event.kind.as_str()).collect()
    }

    /// Each level of this kind, with its tolerance, in volts or amperes.
    pub fn levels(&self, kind: &str, key: &str) -> Vec<(f64, f64)> {
        let tolerance = if key == "voltage" { "tolerance" } else { "current_tolerance" };
        let of_kind = self.all("level").into_iter().filter(|event| event.fields[0].1 == Value::Word(kind.into()));
        of_kind.filter_map(|event| Some((field(event, key)?, field(event, tolerance)?))).collect()
    }

    pub fn notes(&self, kind: NoteKind) -> String {
        let texts = self.0.iter().filter_map(|record| match record {
            Record::Note(note) if note.kind == kind => Some(format!("{}: {}\n", note.line, note.text)),
            _ => None,
        });
        texts.collect()
    }

    /// What the first record says is always shown.
    pub fn recorded(&self) -> String {
        match &self.0[0] {
            Record::Directive { directive: Directive::Records(names), .. } => {
                names.iter().map(|name| name.as_str()).collect::<Vec<_>>().join(" ")
            }
            other => panic!("the stream starts with {other:?}"),
        }
    }

    /// The port's events, no more and no fewer, each within its stated uncertainty give or take `slack_ms`.
    #[track_caller]
    pub fn assert_shows(&self, port: &Port, slack_ms: f64, context: impl std::fmt::Debug) {
        let expected = port.events();
        assert_eq!(self.names(), expected.iter().map(|(name, _)| *name).collect::<Vec<_>>(), "{context:?}");
        for (event, (name, time)) in self.steps().into_iter().zip(expected) {
            let (error, allowed) = (ms(event.time) - time * 1e3, ms(event.uncertainty));
            assert!(
                error.abs() <= allowed + slack_ms,
                "{name} at {time} is {error} ms off, over {allowed}: {context:?}"
            );
        }
    }
}

pub fn ms(time: Micros) -> f64 {
    time.0 as f64 / 1e3
}

/// In volts, amperes or watts.
pub fn field(event: &Event, key: &str) -> Option<f64> {
    match event.fields.iter().find(|(name, _)| name == key)?.1 {
        Value::Millivolts(value) | Value::Milliwatts(value) => Some(value as f64 / 1e3),
        Value::Microamps(value) => Some(value as f64 / 1e6),
        _ => None,
    }
}
