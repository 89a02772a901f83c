//! The arguments that say which files a log is and how to read them.

use std::path::PathBuf;

use clap::Args;
use poecheck_traces::{DateOrder, Encoding, InputFormat, Micros, ReadOptions, WaveformOptions};

use crate::analysis::error::Error;
use crate::analysis::replay::{Input, inputs_of};

#[derive(Debug, Args)]
pub(super) struct FileArguments {
    /// Traces, logs, captures, waveforms, or directories of them; `-` is standard input, and the default
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The format, where the content should not decide: trace, log, csv, jsonl, pcap or waveform
    #[arg(long, value_name = "FORMAT", help_heading = "Reading")]
    input: Option<InputFormat>,
    /// For a text log: a built-in mapping, or the path of your own
    #[arg(long, value_name = "NAME|FILE", help_heading = "Reading")]
    mapping: Option<String>,
    /// How far each timestamp can be from the truth, either way, as in 1ms
    #[arg(long, value_name = "TIME", value_parser = uncertainty, help_heading = "Reading")]
    uncertainty: Option<Micros>,
    /// Add a time to each timestamp of one file, as in scope.csv=-1.5s
    #[arg(long, value_name = "FILE=TIME", help_heading = "Reading")]
    offset: Vec<String>,
    /// The encoding of text that is not UTF-8 and has no byte-order mark
    #[arg(long, value_name = "LABEL", help_heading = "Reading")]
    encoding: Option<Encoding>,
    /// How to read a date such as 01/02/2026: dmy or mdy
    #[arg(long, value_name = "ORDER", help_heading = "Reading")]
    date_order: Option<DateOrder>,
    /// The channel with the port voltage
    #[arg(long, value_name = "CHANNEL", help_heading = "Waveforms")]
    voltage: Option<String>,
    /// The channel with the port current
    #[arg(long, value_name = "CHANNEL", help_heading = "Waveforms")]
    current: Option<String>,
    /// The gain of a current probe or shunt whose channel is in volts
    #[arg(long, value_name = "GAIN", allow_negative_numbers = true, help_heading = "Waveforms")]
    amps_per_volt: Option<f64>,
    /// What to multiply the voltage channel by
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true, help_heading = "Waveforms")]
    probe_scale: Option<f64>,
}

fn uncertainty(text: &str) -> Result<Micros, String> {
    let time: Micros = text.parse()?;
    if time.0 < 0 { Err("an uncertainty cannot be negative".to_owned()) } else { Ok(time) }
}

impl FileArguments {
    /// Whether a file is given an offset, which makes sense only beside others.
    pub fn has_offsets(&self) -> bool {
        !self.offset.is_empty()
    }

    pub fn inputs(&self) -> Result<Vec<Input>, Error> {
        if self.files.is_empty() && std::io::IsTerminal::is_terminal(&std::io::stdin()) {
            return Err(Error::Usage("name a file, or `-` to type events on standard input".to_owned()));
        }
        let mut inputs = if self.files.is_empty() { inputs_of(&["-".into()])? } else { inputs_of(&self.files)? };
        if inputs.is_empty() {
            return Err(Error::Usage(format!("there are no logs in {}", self.files[0].display())));
        }
        for text in &self.offset {
            let usage = |problem: &str| Error::Usage(format!("in `--offset {text}`: {problem}"));
            let (file, time) = text.rsplit_once('=').ok_or_else(|| usage("expected FILE=TIME"))?;
            let mut named = inputs.iter_mut().filter(|input| input.path().is_some_and(|path| path.ends_with(file)));
            match (named.next(), named.next()) {
                (Some(input), None) => input.offset = time.parse().map_err(|problem: String| usage(&problem))?,
                (None, _) => return Err(usage("no such file is given")),
                _ => return Err(usage("several files have that name; give more of the path")),
            }
        }
        Ok(inputs)
    }

    pub fn reading(&self) -> ReadOptions {
        let (voltage, current) = (self.voltage.clone(), self.current.clone());
        let (amps_per_volt, probe_scale) = (self.amps_per_volt, self.probe_scale);
        ReadOptions {
            format: self.input,
            mapping: self.mapping.clone(),
            uncertainty: self.uncertainty,
            encoding: self.encoding,
            date_order: self.date_order,
            waveform: WaveformOptions { voltage, current, amps_per_volt, probe_scale, thresholds: None },
            ..ReadOptions::default()
        }
    }
}
