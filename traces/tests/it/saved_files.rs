//! Every text format, as people save, compress, cut and pipe it.

use std::io::{self, Read, Write};

use poecheck_traces::{InputFormat, Micros, NoteKind, ReadOptions, Record, merge, read};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::reading::*;

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Gives one byte at a time, and then fails the test if it is `live`, since a live pipe would block.
struct Trickle {
    bytes: std::vec::IntoIter<u8>,
    live: bool,
}

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let byte = self.bytes.next();
        assert!(byte.is_some() || !self.live, "the reader waited for more input");
        Ok(byte.map(|byte| buffer[0] = byte).map_or(0, |()| 1))
    }
}

#[test]
fn one_session_gives_the_same_events_in_four_formats() {
    let wanted: Vec<_> =
        lines(&records(sample("native.txt"))).iter().map(|line| line.replace(" resistance=24.9kohm", "")).collect();
    assert_eq!(wanted.len(), 8);
    for (name, format) in
        [("events.csv", InputFormat::Csv), ("events.jsonl", InputFormat::JsonLines), ("firmware.log", InputFormat::Log)]
    {
        let reader = poecheck_traces::open(sample_path(name), &options_for(name)).unwrap();
        assert_eq!(reader.format(), format);
        assert_eq!(lines(&reader.collect::<Result<Vec<_>, _>>().unwrap()), wanted, "{name}");
    }
}

#[test]
fn encodings_line_ends_and_terminal_noise_change_nothing() {
    for name in TEXT_SAMPLES {
        let (text, options) = (sample(name), options_for(name));
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        let variants = [
            format!("\u{feff}{text}").into_bytes(),
            utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.replace('\n', "\r\r\n").into_bytes(),
            text.replace('\n', "\n\r").into_bytes(),
            format!("\0\0\0{}", text.replace('\n', "\x1b[0m\n\0\x1b[1;32m")).into_bytes(),
            text.trim_end().into(),
            gzip(text.as_bytes()),
        ];
        let clean = try_records(&text, &options).unwrap();
        assert!(!events(&clean).is_empty());
        for (index, bytes) in variants.into_iter().enumerate() {
            let input = Box::new(Trickle { bytes: bytes.into_iter(), live: false });
            let found: Vec<_> = read(name, input, &options).unwrap().collect::<Result<_, _>>().unwrap();
            assert_eq!(events(&found), events(&clean), "{name}, variant {index}");
        }
    }
}

#[test]
fn a_code_page_is_guessed_with_a_warning_or_named() {
    let bytes = b"0.5 port=\xcf\xf0 power_up\n";
    assert_eq!(notes(&records(bytes), NoteKind::Warning), [1]);
    let options = ReadOptions { encoding: "windows-1251".parse().ok(), ..ReadOptions::default() };
    assert_eq!(events(&try_records(bytes, &options).unwrap())[0].port, "\u{41f}\u{440}");
}

#[test]
fn a_file_cut_anywhere_gives_no_event_that_the_whole_file_lacks() {
    for name in TEXT_SAMPLES {
        let (text, options) = (sample(name), options_for(name));
        let whole = try_records(&text, &options).unwrap();
        let second_event = text.match_indices('\n').nth(events(&whole)[0].line as usize - 1).unwrap().0;
        let step = if options.mapping.is_some() { 23 } else { 2 };
        for end in (second_event..text.len()).step_by(step) {
            let cut =
                try_records(&text[..end], &options).unwrap_or_else(|error| panic!("{name} cut at {end}: {error}"));
            for (found, real) in events(&cut).into_iter().zip(events(&whole)) {
                let covers = (found.time.0 - real.time.0).abs() <= found.uncertainty.0;
                let true_fields = found.fields.iter().all(|field| real.fields.contains(field));
                assert!(
                    covers && true_fields && found.port == real.port && found.kind == real.kind,
                    "{name} cut at {end}: {found}"
                );
            }
        }
    }
}

#[test]
fn a_live_pipe_gives_each_event_without_waiting_for_more() {
    for text in [
        "0.5 power_up\n",
        "0.5 power_up\r",
        "time,event\n0.5,power_up\n",
        "{\"time\":0.5,\"event\":\"power_up\"}\n",
        "00:00:05: %ILPOWER-5-POWER_GRANTED: Interface Fa0/1: Power granted\n",
    ] {
        let input = Box::new(Trickle { bytes: Vec::from(text).into_iter(), live: true });
        assert!(
            read("pipe", input, &ReadOptions::default()).unwrap().any(|record| matches!(record, Ok(Record::Event(_))))
        );
    }
}

#[test]
fn cut_off_gzip_is_a_warning_and_damaged_gzip_an_error() {
    let mut packed = gzip(sample("native.txt").as_bytes());
    let read = records(&packed[..packed.len() - 4]);
    assert_eq!((events(&read).len(), notes(&read, NoteKind::Warning)), (8, vec![0]));
    let checksum = packed.len() - 6;
    packed[checksum] ^= 1;
    assert!(error(packed).cause.contains("checksum"));
}

#[test]
fn input_past_a_limit_is_refused() {
    let endless = read("zeros", Box::new(io::repeat(0)), &ReadOptions::default());
    assert!(endless.err().unwrap().cause.contains("limit of 1 MiB"));
    let member = gzip(format!("#{}\n", "x".repeat(500_000)).as_bytes());
    assert!(error([gzip(b"0.5 power_up\n"), member.repeat(200)].concat()).cause.contains("250 times its size"));
    let ports: String = (0..=poecheck_traces::MAX_PORTS).map(|port| format!("0.5 port={port} denied\n")).collect();
    assert!(error(ports).cause.contains("65536 ports"));
    assert!(error(format!("{{\"time\":1,\"event\":{}\n", "[".repeat(99))).cause.contains("nested"));
    assert!(error(b"PK\x03\x04....").fix.unwrap().contains("CSV"));
}

#[test]
fn a_limit_is_named_even_on_the_line_that_shows_the_format() {
    let many = |item: fn(usize) -> String| (0..1100).map(item).collect::<String>();
    for (text, cause) in [
        (format!("0.5 port=1 lldp{}\n", many(|n| format!(" k{n}=1"))), "limit of 256 fields"),
        (format!("time,event{}\n0.5,denied\n", many(|n| format!(",c{n}"))), "limit of 1024 columns"),
        (format!("0.5 port={} denied\n", "p".repeat(257)), "limit of 256 bytes"),
        ("9223372036854.775807 power_on\n".to_owned(), "too large"),
    ] {
        let error = error(text);
        assert!(error.cause.contains(cause), "{error}");
    }
    assert_eq!(events(&records(format!("0.5 port={} denied\n", "p".repeat(256)))).len(), 1);
}

#[test]
fn an_uncertainty_cannot_grow_past_what_a_trace_holds() {
    let backward = error("@uncertainty 999999999999s\n999999999999 port=1 denied\n0 port=1 denied\n");
    let mapping = "format: 1\nuncertainty: 1e12s\nrules: [{ match: refused, event: denied }]";
    let lagging = mapped(mapping, "[1.5] refused\n").unwrap_err();
    for (error, line) in [(backward, 3), (lagging, 1)] {
        assert_eq!((error.cause.as_str(), error.line), ("the uncertainty of this time is too large", line));
    }
}

#[test]
fn a_file_with_nothing_known_in_it_has_nothing_to_judge() {
    let read = records("12.5 fan started\n13.0 fault cleared on fan\n");
    assert_eq!((notes(&read, NoteKind::Unmatched), notes(&read, NoteKind::NothingToJudge)), (vec![1, 2], vec![0]));
    assert_eq!(notes(&records(""), NoteKind::NothingToJudge), [0]);
}

fn from_disk(text: &str) -> Result<Vec<Record>, poecheck_traces::ReadError> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    poecheck_traces::open(file.path(), &ReadOptions::default())?.collect()
}

#[test]
fn a_file_listed_newest_first_gives_the_same_events() {
    for (name, head) in
        [("cisco-syslog.log", 0), ("aruba-aos-cx.log", 0), ("mikrotik.log", 0), ("events.csv", 1), ("events.jsonl", 0)]
    {
        let text = sample(name);
        let mut rows: Vec<_> = text.lines().collect();
        rows[head..].reverse();
        let (wanted, read) = (from_disk(&text).unwrap(), from_disk(&(rows.join("\n") + "\n")).unwrap());
        assert_eq!(wanted, records(&text), "{name} is oldest first");
        assert_eq!((lines(&read), notes(&read, NoteKind::Warning)), (lines(&wanted), vec![0]), "{name}");
        assert_eq!(events(&read)[0].line, (rows.len() + head + 1) as u64 - events(&wanted)[0].line, "{name}");
    }
}

#[test]
fn a_restart_or_ports_listed_one_after_another_are_not_newest_first() {
    for times in ["500,1\n2,1\n", "500,1\n501,1\n2,1\n3,1\n"] {
        let error = from_disk(&format!("time,port,event\n{}", times.replace('\n', ",denied\n"))).unwrap_err();
        assert!(error.cause.contains("goes back"), "{error}");
    }
    let read = from_disk("time,port,event\n9,a,denied\n5,b,denied\n1,c,denied\n").unwrap();
    assert_eq!(gaps(&read), [-4_000_000, -4_000_000]);
}

fn merged(first: &str, second: &str, offset: i64) -> Result<Vec<Record>, poecheck_traces::ReadError> {
    let moved = ReadOptions { offset: Micros(offset), ..ReadOptions::default() };
    merge(vec![reader(first, &ReadOptions::default())?, reader(second, &moved)?]).collect()
}

#[test]
fn files_merge_by_time_after_their_offsets() {
    let read = merged("1.0 power_up\n3.0 power_off\n", "time,event\n10.0,power_on\n11.0,denied\n", -8_000_000).unwrap();
    let found: Vec<_> = events(&read).iter().map(|event| (event.kind.as_str(), event.source)).collect();
    assert_eq!(found, [("power_up", 0), ("power_on", 1), ("power_off", 0), ("denied", 1)]);
    assert!(notes(&read, NoteKind::Warning).is_empty());
}

#[test]
fn files_that_do_not_share_a_clock_are_not_merged_silently() {
    let read = merged("1.0 power_up\n", "9.0 power_on\n", 0).unwrap();
    assert!(matches!(read.last(), Some(Record::Note(note)) if note.text.contains("by -8s")));
    assert_eq!(merged("5.0 power_up\n@reboot\n1.0 power_up\n", "6.0 denied\n", 0).unwrap_err().line, 2);
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(2), failure_persistence: None, cases: 400, ..Config::default() })]

    #[test]
    fn a_damaged_file_keeps_time_in_order_or_names_a_line(
        name in prop::sample::select(&TEXT_SAMPLES[..]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), r#"[0-9]{1,22}|[-+.,:;="{}\[\]@e \n\u{e9}\u{4e2d}]{0,3}"#), 1..5),
    ) {
        let mut bytes = sample(name).into_bytes();
        for (index, text) in edits {
            let at = index.index(bytes.len());
            bytes.splice(at..=at, text.into_bytes());
        }
        match try_records(&bytes, &ReadOptions::default()) {
            Err(error) => prop_assert!(error.line > 0, "{error}"),
            Ok(read) => {
                for run in read.split(|record| matches!(record, Record::Reboot { .. })) {
                    prop_assert!(events(run).windows(2).all(|pair| pair[0].port != pair[1].port || pair[0].time <= pair[1].time));
                }
            }
        }
    }
}
