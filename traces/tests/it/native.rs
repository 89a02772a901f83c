use poecheck_traces::{Directive, Event, Micros, NoteKind, ReadOptions, Record, Start, Tolerance, TraceWriter, Value};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::reading::*;

#[test]
fn values_are_exact_in_their_smallest_unit() {
    for (text, value) in [
        ("4", Value::Number(4)),
        ("4.0", Value::Number(4)),
        ("0x1F", Value::Number(31)),
        ("0.1ms", Value::Micros(100)),
        ("1500ns", Value::Micros(2)),
        ("50\u{b5}s", Value::Micros(50)),
        ("600W", Value::Milliwatts(600_000)),
        ("30,43w", Value::Milliwatts(30_430)),
        ("4e-2A", Value::Microamps(40_000)),
        ("-54V", Value::Millivolts(-54_000)),
        ("24.8k\u{3a9}", Value::Milliohms(24_800_000)),
        ("1Mohm", Value::Milliohms(1_000_000_000)),
        ("1mohm", Value::Milliohms(1)),
        ("1/0/3", Value::Word("1/0/3".into())),
    ] {
        assert_eq!(text.parse(), Ok(value), "{text}");
    }
    assert_eq!("-2.5".parse(), Ok(Micros(-2_500_000)));
    assert!("3W".parse::<Micros>().is_err());
}

#[test]
fn the_default_uncertainty_is_each_timestamps_last_digit() {
    let read = records("0.45 denied\n0.4530 denied\n460ms denied\n0.470000123 denied\n500 ms denied\n2 denied\n");
    let found: Vec<_> = events(&read).iter().map(|event| (event.time.0, event.uncertainty.0)).collect();
    let wanted =
        [(450_000, 10_000), (453_000, 100), (460_000, 1000), (470_000, 1), (500_000, 1000), (2_000_000, 1_000_000)];
    assert_eq!(found, wanted);
    assert_eq!(events(&read)[0].port, "1");
}

#[test]
fn the_option_overrides_the_declared_uncertainty_and_moves_times() {
    let text = "@uncertainty 50us\n1.0 denied\n@uncertainty 2ms\n2.0 denied\n";
    let found = |records: &[Record]| events(records).iter().map(|e| (e.time.0, e.uncertainty.0)).collect::<Vec<_>>();
    assert_eq!(found(&records(text)), [(1_000_000, 50), (2_000_000, 2000)]);
    let options = ReadOptions { uncertainty: Some(Micros(7)), offset: Micros(-5), ..ReadOptions::default() };
    assert_eq!(found(&try_records(text, &options).unwrap()), [(999_995, 7), (1_999_995, 7)]);
}

#[test]
fn case_tabs_commas_and_comments_change_nothing() {
    let read = records(
        "0,450\tPORT=A\tDetect_Done\tRESULT=Valid # first\n0,5 draw power = 9,5 W port=A\n0,6 port=A state name=POWER_ON\n",
    );
    let wanted = [
        "0.450000 port=A detect_done result=valid",
        "0.500000 port=A draw power=9.5W",
        "0.600000 port=A state name=POWER_ON",
    ];
    assert_eq!(lines(&read), wanted);
}

#[test]
fn title_rows_and_headings_are_passed_over() {
    let read = records("Bench run\n2026-03-02 by the lab\n# time, port, event\n0.5 power_up\n");
    assert_eq!(
        (lines(&read), notes(&read, NoteKind::Unmatched)),
        (vec!["0.500000 port=1 power_up".to_owned()], vec![1, 2])
    );
}

#[test]
fn a_terminals_timestamp_counts_only_when_the_line_has_no_other() {
    for stamp in ["[2026-03-02 09:00:00.123] ", "09:00:00.123 -> ", "[09:00:00:123] ", "Mar 02 09:00:00 ", "[1.5 0.1] "]
    {
        assert_eq!(
            lines(&records(format!("{stamp}@start idle\n{stamp}0.5 power_up\n"))),
            ["0.500000 port=1 power_up"],
            "{stamp}"
        );
    }
    assert_eq!(gaps(&records("23:59:59.950 port=1 power_up\n00:00:00.010 port=1 power_on\n")), [60_000]);
}

#[test]
fn a_mistake_names_its_line_and_a_fix() {
    for (line, cause, fix) in [
        ("1.0 draw power=30Ww", "unknown unit `Ww`", "did you mean `W`?"),
        ("1.0 draw power=1W power=2W", "`power` is given twice", "keep one"),
        ("1.0 port=1 draw port=2", "`port` is given twice", "keep one"),
        ("@uncertainity 1ms", "unknown directive", "did you mean `uncertainty`?"),
        ("@start idel", "unknown start", "did you mean `idle`?"),
        ("@supply 600", "cannot read", "600W"),
        ("1.0 draw power=15,400mW", "decimals or thousands", "no thousands"),
        ("1.0 draw power=15.400mW", "decimals or thousands", "no thousands"),
        ("1.0 draw power= at=pd", "has no value", "leave the field out"),
        ("1.0 port=1 power on", "expected `key=value`", "quotes"),
        ("1.0 port=1", "names no event", "TIME"),
        ("watchdog fed", "not a time", "--mapping"),
        ("0.1 denied", "time goes back by 400ms on port 1, from line 1", "@reboot"),
    ] {
        let error = error(format!("0.500 power_up\n{line}\n"));
        assert!(error.line == 2 && error.cause.contains(cause) && error.fix.as_ref().unwrap().contains(fix), "{error}");
    }
    assert_eq!(error("0.5 power up\n0.6 power_on\n").line, 1);
    assert_eq!(error("O.5 power_up\n0.6 power_on\n").line, 1);
    assert!(error("0.5 power_up\n1e30 denied\n").to_string().starts_with("error: `1e30` is too large\n  --> test:2\n"));
}

#[test]
fn time_may_go_back_between_ports_within_the_uncertainty_or_across_a_reboot() {
    let read = records(
        "@uncertainty 1ms\n5.000 port=a denied\n1.000 port=b denied\n4.998 port=a denied\n@reboot\n0.1 port=a denied\n",
    );
    let found: Vec<_> = events(&read).iter().map(|event| (event.time.0, event.uncertainty.0)).collect();
    assert_eq!(found, [(5_000_000, 1000), (1_000_000, 1000), (5_000_000, 3000), (100_000, 1000)]);
    assert_eq!(reboots(&read), [5]);
    assert_eq!(error("@uncertainty 1ms\n5.000 denied\n4.998 denied\n4.996 denied\n").line, 4);
}

#[test]
fn a_last_line_with_no_line_end_is_read_only_if_it_is_whole() {
    let start = "0.1 power_up port=12\n";
    for cut in [
        "0.",
        "0.2 port=1",
        "0.2 port=12 power_of",
        "0.2 port=12 draw power=3",
        "0.2 port=12 power_off reason=m",
        "0.2 denied",
        "0.2 denied port=1",
    ] {
        let read = records(format!("{start}{cut}"));
        assert_eq!((events(&read).len(), notes(&read, NoteKind::Warning)), (1, vec![2]), "{cut}");
    }
    for whole in
        ["0.2 port=12 power_off", "0.2 port=12 draw power=3W", "0.2 port=12 power_on class=4", "0.2 denied port=12"]
    {
        assert_eq!(records(format!("{start}{whole}")), records(format!("{start}{whole}\n")));
    }
}

fn fields() -> impl Strategy<Value = poecheck_traces::Fields> {
    let size = || -999_999_999_999_999_i64..999_999_999_999_999;
    let value = prop_oneof![
        size().prop_map(Value::Number),
        size().prop_map(Value::Micros),
        size().prop_map(Value::Milliwatts),
        size().prop_map(Value::Microamps),
        size().prop_map(Value::Millivolts),
        size().prop_map(Value::Milliohms),
        text().prop_map(|word| Value::Word(word.into())),
    ];
    let pairs = prop::collection::btree_map("name|w|[a-o][a-z_]{0,5}", value, 0..4);
    pairs.prop_map(|pairs| pairs.into_iter().map(|(key, value)| (key.into(), value)).collect())
}

fn text() -> impl Strategy<Value = String> {
    prop_oneof![r#"[0-9a-cA-CWms.,=#@ "\\\t\n\u{a0}\u{ff21}\u{2212}-]{0,6}"#, any::<String>()]
}

fn record() -> impl Strategy<Value = Record> {
    let directive = prop_oneof![
        text().prop_map(Directive::Spec),
        ("pse|pd|channel", prop::option::of(text()), fields()).prop_map(|(subject, port, fields)| {
            Directive::Declare { subject: subject.into(), port: port.map(Into::into), fields }
        }),
        prop_oneof![Just(Start::Idle), Just(Start::Any)].prop_map(Directive::Start),
        prop::collection::vec("[a-z_]{1,9}".prop_map(Into::into), 0..3).prop_map(Directive::Records),
        (0..9_999_999_i64).prop_map(|milliwatts| Directive::Supply { milliwatts }),
        any::<bool>().prop_map(Directive::Lossy),
        prop::option::of(text()).prop_map(|port| Directive::Gap { port: port.map(Into::into) }),
        (0..9_999_999_i64).prop_map(|period| Directive::PolledEvery(Micros(period))),
        prop::array::uniform5(prop_oneof![Just(0), 0..=1_000_000_i64]).prop_map(
            |[millivolts, microamps, milliwatts, milliohms, gain_ppm]| {
                Directive::Tolerance(Tolerance { millivolts, microamps, milliwatts, milliohms, gain_ppm })
            }
        ),
    ];
    let uncertainty = || (0..9_999_999_i64).prop_map(Micros);
    prop_oneof![
        3 => (uncertainty(), text(), "[a-z_]{1,9}", fields()).prop_map(|(uncertainty, port, kind, fields)| {
            Record::Event(Event { time: Micros(0), uncertainty, port: port.into(), kind: kind.into(), fields, line: 0, source: 0 })
        }),
        2 => directive.prop_map(|directive| Record::Directive { directive, line: 0, source: 0 }),
        1 => Just(Record::Reboot { line: 0, source: 0 }),
        1 => uncertainty().prop_map(|uncertainty| Record::Alive { time: Micros(0), uncertainty, line: 0, source: 0 }),
    ]
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 300, ..Config::default() })]

    #[test]
    fn what_is_written_reads_back_the_same(mut written in prop::collection::vec(record(), 1..8), comment in text()) {
        let mut writer = TraceWriter::new(Vec::new());
        for (index, record) in (0..).zip(&mut written) {
            if let Record::Event(Event { time, .. }) | Record::Alive { time, .. } = record {
                *time = Micros(index * 700_001 - 1_500_000);
            }
            writer.comment(&comment).unwrap();
            writer.write(record).unwrap();
        }
        let mut read = records(writer.into_inner());
        read.retain(|record| !matches!(record, Record::Note(_)));
        for record in &mut read {
            match record {
                Record::Event(Event { line, .. }) | Record::Directive { line, .. } | Record::Reboot { line, .. } | Record::Alive { line, .. } => *line = 0,
                Record::Note(_) => {}
            }
        }
        prop_assert_eq!(read, written);
    }
}

#[test]
fn the_events_of_the_spec_in_use_are_known_with_no_directive() {
    let yaml = "format: 1\nname: lamp\nevents: { lit: { fields: { glow: power } }, out: {} }\n";
    let vocabulary = Some(poecheck_traces::Vocabulary::of(&poecheck_spec::load_str("lamp.yaml", yaml).unwrap()));
    let options = ReadOptions { vocabulary, ..ReadOptions::default() };
    let read = |text| lines(&try_records(text, &options).unwrap());
    assert_eq!(read("Bench run\n0.5 out\n"), ["0.500000 port=1 out"]);
    assert_eq!(read("time,event,glow (W)\n0.5,lit,2\n"), ["0.500000 port=1 lit glow=2W"]);
    assert_eq!(read("time,event,value\n0.5,lit,2W\n"), ["0.500000 port=1 lit glow=2W"]);
    // Under another spec, the form of the lines is enough.
    assert_eq!(untimed(&records("0.5 lit\n1.5 out\n")), ["port=1 lit", "port=1 out"]);
}
