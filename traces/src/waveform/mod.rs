//! Oscilloscope exports: port voltage and current, as events.
//!
//! `table` finds the table, `layout` what its columns mean, and `samples` reads it.
//! `survey` picks the channels and measures their noise. Then
//! `signal` filters the samples, `zones` cuts them into spans, and `sequence` names the plateaus and times the edges.

mod cells;
mod channels;
mod happening;
mod layout;
mod measure;
mod noise;
mod options;
mod plateau;
mod powered;
mod samples;
mod sequence;
mod signal;
mod survey;
mod table;
mod zones;

use std::collections::VecDeque;

pub use options::{Thresholds, WaveformOptions};

use crate::base::error::{Problem, ReadError};
use crate::base::record::{Directive, Micros, Note, NoteKind, Record};
use crate::base::text::Lines;
use channels::Wiring;
use happening::{What, micros};
use layout::{HEAD_LINES, Layout};
use options::Limits;
use samples::{Sample, Samples};
use sequence::Decoder;
use signal::Setup;
use survey::Survey;
use table::Table;

/// Faster samples are averaged until the shortest step has this many.
const SAMPLES_PER_STEP: f64 = 120.0;
/// How many samples are looked at together. While they show no PoE, the older half makes way for new ones.
const SURVEYED: usize = 1 << 16;
const MAX_HEAD_LINE_BYTES: usize = 8192;

/// Whether the line at `index` shows the file to be a table of samples. It looks further only from a row of numbers,
/// so that a live log is not held up.
pub(crate) fn recognises(lines: &mut Lines, index: usize) -> Result<bool, ReadError> {
    let is_row = index < HEAD_LINES && peek(lines, index)?.is_some_and(table::may_be_a_row);
    Ok(is_row && Table::find(&head(lines)?).is_some_and(|table| table.is_of_samples()))
}

fn head(lines: &mut Lines) -> Result<Vec<String>, ReadError> {
    (0..HEAD_LINES).map_while(|index| peek(lines, index).map(|line| line.map(str::to_owned)).transpose()).collect()
}

/// No header or row is very long, so such a line ends the search.
fn peek(lines: &mut Lines, index: usize) -> Result<Option<&str>, ReadError> {
    Ok(lines.peek(index)?.filter(|line| line.len() <= MAX_HEAD_LINE_BYTES))
}

/// Reads a table of samples in constant memory.
pub(crate) fn read(
    mut lines: Lines,
    options: &WaveformOptions,
) -> Result<impl Iterator<Item = Result<Record, ReadError>> + Send + use<>, ReadError> {
    let head = head(&mut lines)?;
    let in_file = |problem: Problem| problem.at(lines.name(), 0);
    let thresholds =
        options.thresholds.as_ref().ok_or_else(|| Problem::new("a waveform needs a spec's voltage thresholds"));
    let limits = thresholds.and_then(Limits::new).map_err(in_file)?;
    let layout = Layout::new(&head).map_err(in_file)?;
    let wiring = Wiring::new(&layout.channels, options).map_err(in_file)?;
    let samples = Samples::new(lines, &layout, limits.shortest_step / SAMPLES_PER_STEP)?;
    Ok(Waveform { samples, limits, wiring, stage: Stage::Surveying(Vec::new()), ready: VecDeque::new() })
}

struct Waveform {
    samples: Samples,
    limits: Limits,
    wiring: Wiring,
    stage: Stage,
    ready: VecDeque<Record>,
}

enum Stage {
    Surveying(Vec<Sample>),
    Decoding(Box<Stream>),
    Done,
}

impl Iterator for Waveform {
    type Item = Result<Record, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() && !matches!(self.stage, Stage::Done) {
            match self.samples.next(&mut self.ready) {
                Ok(Some(sample)) => self.push(sample),
                Ok(None) => self.finish(),
                Err(error) => {
                    self.stage = Stage::Done;
                    return Some(Err(error));
                }
            }
        }
        self.ready.pop_front().map(Ok)
    }
}

impl Waveform {
    fn push(&mut self, sample: Sample) {
        match &mut self.stage {
            Stage::Decoding(stream) => stream.push(&sample, &mut self.ready),
            Stage::Surveying(held) => {
                held.push(sample);
                if held.len() == SURVEYED {
                    // A sequence that starts near the end is better seen whole, in the next stretch.
                    let deadline = held[SURVEYED / 4 * 3].time;
                    self.survey(deadline);
                }
            }
            Stage::Done => {}
        }
    }

    fn survey(&mut self, deadline: f64) {
        let Stage::Surveying(held) = &mut self.stage else { return };
        let mut warnings = Vec::new();
        let survey = Survey::new(held, self.limits);
        let Some(setup) = survey.and_then(|survey| survey.setup(&self.wiring, deadline, &mut warnings)) else {
            held.drain(..held.len() / 2);
            return;
        };
        self.ready.push_back(records(&always_shown(&setup, &mut warnings), 0));
        self.ready.extend(warnings.into_iter().map(|text| Record::warning(0, text)));
        let taps = [Some(setup.voltage), setup.current.map(|current| current.tap)];
        self.samples.read_only(&taps.into_iter().flatten().map(|tap| tap.channel).collect::<Vec<_>>());
        let mut stream =
            Stream { setup, decoder: Decoder::new(setup), clock: Micros(i64::MIN), last: None, has_gaps: false };
        held.iter().for_each(|sample| stream.push(sample, &mut self.ready));
        self.stage = Stage::Decoding(Box::new(stream));
    }

    fn finish(&mut self) {
        self.survey(f64::INFINITY);
        match std::mem::replace(&mut self.stage, Stage::Done) {
            Stage::Decoding(mut stream) => stream.finish(&mut self.ready),
            _ => {
                let names: Vec<_> = self.wiring.voltages.iter().map(|&tap| self.wiring.name(tap)).collect();
                let text = match names.join(", ") {
                    names if names.is_empty() => "no PoE signal: the file has no voltage channel".into(),
                    names => format!("no PoE signal on {names}: no class event, no mark and no steady port voltage"),
                };
                self.ready.push_back(Record::Note(Note { kind: NoteKind::NothingToJudge, text, line: 0, source: 0 }));
            }
        }
    }
}

/// The events that cannot have been missed.
fn always_shown(setup: &Setup, warnings: &mut Vec<String>) -> Vec<What> {
    let limits = &setup.limits;
    let mut shown = vec![What::ClassEvent { amps: None }, What::MarkEvent, What::PowerUp, What::PowerOff];
    let doubt = if !setup.resolves(limits.shortest_step) {
        Some(format!("a sample every {:.1} ms is too coarse", setup.interval * 1e3))
    } else {
        let margin = limits.class.min - limits.mark.max;
        (setup.smooth_tolerance(setup.noise) > margin)
            .then(|| format!("{:.1} V of noise is too much", setup.noise.sigma))
    };
    if let Some(doubt) = doubt {
        warnings.push(format!("{doubt} to see every class event and mark, so some may be missing"));
        shown.drain(..2);
    } else if let Some(current) = setup.current
        && current.noise.tolerance(setup.samples_in(limits.shortest_step)) <= limits.signature_gap
    {
        shown.push(What::ClassDrop);
    }
    shown
}

/// The decoder's findings as records.
struct Stream {
    setup: Setup,
    decoder: Decoder,
    clock: Micros,
    /// The time and line of the last sample.
    last: Option<(f64, u64)>,
    has_gaps: bool,
}

impl Stream {
    fn push(&mut self, sample: &Sample, out: &mut VecDeque<Record>) {
        let gap = self.last.replace((sample.time, sample.line)).map_or(0.0, |(time, _)| sample.time - time);
        if !self.has_gaps && gap > (2.5 * self.setup.interval).max(self.setup.limits.shortest_step / 3.0) {
            self.has_gaps = true;
            let text = format!("{:.1} ms have no sample, so events may be missing from here on", gap * 1e3);
            out.extend([Record::warning(sample.line, text), records(&[], sample.line)]);
        }
        self.decoder.push(sample);
        self.drain(out);
    }

    fn drain(&mut self, out: &mut VecDeque<Record>) {
        for happening in self.decoder.take() {
            let event = happening.event(self.clock);
            self.clock = event.time;
            out.push_back(Record::Event(event));
        }
    }

    fn finish(&mut self, out: &mut VecDeque<Record>) {
        let known_until = self.decoder.finish();
        self.drain(out);
        if let Some(line) = self.decoder.first_dismissed() {
            let text = "pulses in the class range with no detection before them, and no mark or power after, \
                        are taken for probes into an open port";
            out.push_back(Record::warning(line, text));
        }
        if let (Some(until), Some((_, line))) = (known_until, self.last) {
            // An edge may have begun a little before it could be seen.
            let blind = micros(self.setup.limits.shortest_step / 2.0 + self.setup.interval);
            let time = micros(until).max(self.clock);
            let uncertainty = Micros(time.0 - micros(until).0 + blind.0);
            out.push_back(Record::Alive { time, uncertainty, line, source: 0 });
        }
    }
}

fn records(shown: &[What], line: u64) -> Record {
    let directive = Directive::Records(shown.iter().map(|what| what.name().into()).collect());
    Record::Directive { directive, line, source: 0 }
}
