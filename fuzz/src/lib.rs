//! What the fuzz targets share: reading bytes as a log, and what must hold of the result.

use std::collections::HashMap;
use std::io::Cursor;

use poecheck_traces::{DateOrder, InputFormat, Micros, ReadError, ReadOptions, Record, TraceWriter, read};

/// Reads `data` as a user would, by its content, and as `format` too if the content said otherwise.
pub fn read_as(format: InputFormat, data: &[u8], options: ReadOptions) {
    // The length picks the rarer options, so that an input stays a file that `poecheck convert` can be given.
    let options = ReadOptions {
        date_order: [None, Some(DateOrder::DayFirst), Some(DateOrder::MonthFirst)][data.len() % 3],
        uncertainty: data.len().is_multiple_of(7).then_some(Micros(500)),
        ..options
    };
    if check_reading(data, &options) != Some(format) {
        check_reading(data, &ReadOptions { format: Some(format), ..options });
    }
}

/// Gives the format that was found.
fn check_reading(data: &[u8], options: &ReadOptions) -> Option<InputFormat> {
    let mut reader = read("input", Box::new(Cursor::new(data.to_vec())), options).inspect_err(check_error).ok()?;
    let records: Vec<_> = reader.by_ref().map_while(|record| record.inspect_err(check_error).ok()).collect();
    assert!(reader.next().is_none(), "a reader ends after an error");
    check_order(&records);
    check_round_trip(records);
    Some(reader.format())
}

fn check_error(error: &ReadError) {
    assert!(!error.file.is_empty() && !error.cause.is_empty(), "an error names its file and its cause: {error}");
}

fn check_order(records: &[Record]) {
    let mut latest = HashMap::new();
    for record in records {
        match record {
            Record::Event(event) => {
                assert!(event.uncertainty.0 >= 0, "a negative uncertainty: {event:?}");
                let before = latest.insert(&event.port, event.time);
                assert!(before <= Some(event.time), "time goes back from {before:?}: {event:?}");
            }
            Record::Reboot { .. } => latest.clear(),
            _ => {}
        }
    }
}

/// What `convert` writes reads back the same.
fn check_round_trip(records: Vec<Record>) {
    let mut writer = TraceWriter::new(Vec::new());
    records.iter().try_for_each(|record| writer.write(record)).expect("memory can be written");
    let text = String::from_utf8(writer.into_inner()).expect("a trace is UTF-8");
    let options = ReadOptions { format: Some(InputFormat::Trace), ..ReadOptions::default() };
    let again = read("written", Box::new(Cursor::new(text.clone())), &options).and_then(Iterator::collect);
    let again = again.unwrap_or_else(|error| panic!("what was written cannot be read: {error}"));
    let (mut written, mut again) = (meaning(records), meaning(again));
    loop {
        let pair = (written.next(), again.next());
        assert_eq!(pair.0, pair.1, "what was written reads back differently:\n{text}");
        if pair.0.is_none() {
            return;
        }
    }
}

/// The records without what a written trace does not keep: notes and line numbers.
fn meaning(records: Vec<Record>) -> impl Iterator<Item = Record> {
    records.into_iter().filter_map(|mut record| {
        match &mut record {
            Record::Note(_) => return None,
            Record::Event(event) => event.line = 0,
            Record::Directive { line, .. } | Record::Reboot { line, .. } | Record::Alive { line, .. } => *line = 0,
        }
        Some(record)
    })
}
