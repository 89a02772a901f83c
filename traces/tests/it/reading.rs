//! Helpers for the tests of the text formats.

use std::io::{Cursor, Write};

use poecheck_traces::{Event, NoteKind, ReadError, ReadOptions, Reader, Record, read};

pub fn reader(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Reader, ReadError> {
    read("test", Box::new(Cursor::new(bytes.as_ref().to_vec())), options)
}

pub fn try_records(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Vec<Record>, ReadError> {
    reader(bytes, options)?.collect()
}

pub fn records(bytes: impl AsRef<[u8]>) -> Vec<Record> {
    try_records(bytes, &ReadOptions::default()).unwrap()
}

pub fn error(bytes: impl AsRef<[u8]>) -> ReadError {
    try_records(bytes, &ReadOptions::default()).unwrap_err()
}

pub fn mapped(yaml: &str, log: &str) -> Result<Vec<Record>, ReadError> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(yaml.as_bytes()).unwrap();
    try_records(log, &ReadOptions { mapping: Some(file.path().display().to_string()), ..ReadOptions::default() })
}

pub fn events(records: &[Record]) -> Vec<&Event> {
    records.iter().filter_map(|record| if let Record::Event(event) = record { Some(event) } else { None }).collect()
}

/// The events as native lines.
pub fn lines(records: &[Record]) -> Vec<String> {
    events(records).iter().map(ToString::to_string).collect()
}

/// The events as native lines with no time.
pub fn untimed(records: &[Record]) -> Vec<String> {
    lines(records).iter().map(|line| line.split_once(' ').unwrap().1.to_owned()).collect()
}

/// The microseconds from each event to the next.
pub fn gaps(records: &[Record]) -> Vec<i64> {
    events(records).windows(2).map(|pair| pair[1].time.0 - pair[0].time.0).collect()
}

/// The lines of the notes of one kind.
pub fn notes(records: &[Record], kind: NoteKind) -> Vec<u64> {
    let line = |record: &Record| match record {
        Record::Note(note) if note.kind == kind => Some(note.line),
        _ => None,
    };
    records.iter().filter_map(line).collect()
}

pub fn reboots(records: &[Record]) -> Vec<u64> {
    records
        .iter()
        .filter_map(|record| if let Record::Reboot { line, .. } = record { Some(*line) } else { None })
        .collect()
}

pub fn sample_path(name: &str) -> String {
    format!("{}/samples/formats/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub fn sample(name: &str) -> String {
    std::fs::read_to_string(sample_path(name)).unwrap()
}

/// The options that a sample is read with.
pub fn options_for(name: &str) -> ReadOptions {
    ReadOptions { mapping: (name == "firmware.log").then(|| sample_path("firmware.yaml")), ..ReadOptions::default() }
}

pub const TEXT_SAMPLES: [&str; 11] = [
    "native.txt",
    "events.csv",
    "events.jsonl",
    "firmware.log",
    "cisco-syslog.log",
    "cisco-debug.log",
    "cisco-show-power-inline.txt",
    "aruba-aos-cx.log",
    "mikrotik.log",
    "ethtool.txt",
    "ethtool-json.txt",
];
