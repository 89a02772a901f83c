//! What a source states about itself.

use poecheck_traces::{Directive, Micros, NoteKind, ReadOptions, Record, Source, Tolerance, TraceWriter, Value, merge};

use crate::reading::*;

/// What the source has stated when each event comes.
fn stated(records: &[Record]) -> Vec<Source> {
    let (mut source, mut all) = (Source::default(), Vec::new());
    for record in records {
        match record {
            Record::Directive { directive, .. } => _ = source.update(directive),
            Record::Event(_) => all.push(source.clone()),
            _ => {}
        }
    }
    all
}

#[test]
fn a_mapping_and_a_trace_can_state_the_same() {
    let wanted = [Source {
        records: Some(vec!["denied".into()]),
        lossy: true,
        polled_every: Some(Micros(100_000)),
        tolerance: Tolerance { milliwatts: 500, gain_ppm: 25_000, ..Tolerance::default() },
    }];
    let trace = "@records denied\n@lossy\n@polled_every 100ms\n@tolerance power=0.5W gain=2.5%\n1.0 denied\n";
    let yaml = "format: 1\nrecords: denied\nlossy: true\npolled_every: 100ms\ntolerance: { power: 0.5W, gain: 2.5% }\n\
                rules: [{ match: refused, event: denied }]\n";
    assert_eq!(stated(&records(trace)), wanted);
    assert_eq!(stated(&mapped(yaml, "1.0 refused\n").unwrap()), wanted);
    // 0.5 W, and 2.5 % of 20 W.
    assert_eq!(wanted[0].tolerance.of(&Value::Milliwatts(20_000)), 1000);
    assert_eq!(wanted[0].tolerance.of(&Value::Number(4)), 0);
    for mistake in ["@tolerance power=1V", "@tolerance gain=2", "@tolerance pwr=1W", "@lossy often", "@gap class=1"] {
        assert_eq!(error(format!("{mistake}\n1.0 denied\n")).line, 1, "{mistake}");
    }
}

#[test]
fn syslog_is_lossy_and_a_snapshot_is_not() {
    for (name, lossy) in
        [("cisco-syslog.log", true), ("aruba-aos-cx.log", true), ("mikrotik.log", true), ("ethtool.txt", false)]
    {
        assert_eq!(stated(&records(sample(name)))[0].lossy, lossy, "{name}");
    }
}

#[test]
fn a_line_that_tells_of_lost_lines_is_a_gap_and_has_no_time() {
    let yaml = "format: 1\ntime: { tick: 1ms, bits: 16 }\nrules:\n- { match: refused, event: denied }\n\
                - { match: messages dropped, gap: true }\n- { match: 'ch{port} overrun', gap: true }\n";
    let read = mapped(yaml, "40000 refused\n--- 3 messages dropped ---\n41000 refused\n41001 ch2 overrun\n").unwrap();
    let marks = read.iter().filter_map(|record| match record {
        Record::Directive { directive: Directive::Gap { port }, line, .. } => Some((*line, port.as_deref())),
        _ => None,
    });
    assert_eq!(marks.collect::<Vec<_>>(), [(2, None), (4, Some("2"))]);
    assert_eq!((gaps(&read), notes(&read, NoteKind::Warning)), (vec![1_000_000], vec![2]));
}

#[test]
fn each_event_of_a_merged_trace_keeps_what_its_own_file_stated() {
    let files = ["@polled_every 1s\n1.0 denied\n3.0 denied\n", "@lossy yes\n2.0 denied\n"];
    let mut writer = TraceWriter::new(Vec::new());
    for record in merge(files.map(|text| reader(text, &ReadOptions::default()).unwrap()).into()) {
        writer.write(&record.unwrap()).unwrap();
    }
    let found: Vec<_> =
        stated(&records(writer.into_inner())).iter().map(|s| (s.polled_every.is_some(), s.lossy)).collect();
    assert_eq!(found, [(true, false), (false, true), (true, false)]);
}
