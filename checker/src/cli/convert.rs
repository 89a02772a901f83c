//! `poecheck convert`

use std::io;

use clap::Args;
use poecheck_traces::{Directive, NoteKind, Record, TraceWriter, Value, merge};
use serde_json::{Map, json};

use super::common::{Format, SetArguments};
use super::output;
use super::reading::FileArguments;
use crate::analysis::error::Error;
use crate::analysis::outcome::Outcome;
use crate::analysis::replay::{Input, open_all};
use crate::analysis::subject::{DEFAULT_SPEC, Subject};

const EXAMPLES: &str = "\
Examples:
  poecheck convert switch.log
  poecheck convert scope.csv --voltage CH1 > scope.trace
  poecheck convert console.txt capture.pcap --offset console.txt=1700000000s";

/// Write any input as a native trace, to show what was understood; several files are merged by time
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The spec whose thresholds a waveform is read with
    #[arg(long, default_value = DEFAULT_SPEC)]
    spec: String,
    #[command(flatten)]
    settings: SetArguments,
    /// A native trace, or one JSON object with the events and notes
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    files: FileArguments,
}

pub(super) fn run(arguments: Arguments) -> Result<Outcome, Error> {
    let subject = Subject::load(&arguments.spec, &arguments.settings.set)?;
    let inputs = arguments.files.inputs()?;
    let live = inputs.iter().any(Input::is_live);
    let mut readers = open_all(&inputs, &arguments.files.reading(), &subject.spec)?;
    let records: Box<dyn Iterator<Item = _>> = match readers.len() {
        1 => Box::new(readers.remove(0)),
        // One list cannot say what each file records and for how long, so a merged trace claims nothing.
        _ => {
            let nothing = Record::Directive { directive: Directive::Records(Vec::new()), line: 0, source: 0 };
            let claims = |record: &_| matches!(record, Ok(Record::Directive { directive: Directive::Records(_), .. }));
            Box::new([Ok(nothing)].into_iter().chain(merge(readers).filter(move |record| !claims(record))))
        }
    };
    let mut writer = TraceWriter::new(output::stream());
    let (mut objects, mut events) = (Vec::new(), 0_u64);
    for record in records {
        let record = record?;
        events += u64::from(matches!(record, Record::Event(_)));
        if arguments.format == Format::Json {
            objects.push(object(&record, &inputs));
        } else if !written(writer.write(&record).and_then(|()| if live { writer.flush() } else { Ok(()) }))? {
            break;
        }
    }
    written(writer.flush())?;
    drop(writer);
    if arguments.format == Format::Json {
        output::print_json(&json!({ "events": events, "records": objects }))?;
    }
    Ok(if events == 0 { Outcome::Inconclusive } else { Outcome::Pass })
}

/// Whether anyone is still reading.
fn written(result: io::Result<()>) -> Result<bool, Error> {
    match result {
        Err(source) if source.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::Io { what: "write the trace".into(), source })
        }
        result => Ok(result.is_ok()),
    }
}

fn object(record: &Record, inputs: &[Input]) -> serde_json::Value {
    let seconds = |time: poecheck_traces::Micros| time.0 as f64 / 1e6;
    match record {
        Record::Event(event) => {
            let field = |(key, value): &(poecheck_traces::Name, Value)| match value {
                Value::Number(number) => (key.to_string(), json!(number)),
                Value::Word(word) => (key.to_string(), json!(word.as_str())),
                quantity => (key.to_string(), json!(quantity.to_string())),
            };
            json!({
                "file": inputs[event.source].name, "line": event.line, "time_s": seconds(event.time),
                "uncertainty_s": seconds(event.uncertainty), "port": event.port.as_str(), "event": event.kind.as_str(),
                "fields": event.fields.iter().map(field).collect::<Map<_, _>>(),
            })
        }
        Record::Directive { directive, line, .. } => json!({ "line": line, "directive": directive.to_string() }),
        Record::Reboot { line, .. } => json!({ "line": line, "directive": "@reboot" }),
        Record::Alive { time, line, .. } => json!({ "line": line, "alive_s": seconds(*time) }),
        Record::Note(note) => {
            let kind = match note.kind {
                NoteKind::Warning => "warning",
                NoteKind::Finding => "finding",
                NoteKind::Unmatched => "unmatched",
                NoteKind::NothingToJudge => "inconclusive",
            };
            json!({ "file": inputs[note.source].name, "line": note.line, "note": kind, "text": note.text })
        }
    }
}
