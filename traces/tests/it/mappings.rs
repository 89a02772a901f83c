//! The mapping language.

use poecheck_traces::{NoteKind, Record};

use crate::reading::*;

/// A log with one event after each of these stamps.
fn stamped(time: &str, stamps: &[&str]) -> Result<Vec<Record>, poecheck_traces::ReadError> {
    let yaml = format!("format: 1\ntime: {time}\nreboot: starting up\nrules: [{{ match: refused, event: denied }}]\n");
    mapped(&yaml, &stamps.iter().map(|stamp| format!("{stamp} refused\n")).collect::<String>())
}

#[test]
fn each_form_of_timestamp_is_read() {
    // 1772442000 is 2026-03-02T09:00:00Z, by `date -u -d @1772442000`.
    let nine = 1_772_442_000_000_000;
    for (stamp, time, resolution) in [
        ("2026-03-02T09:00:00.25Z", nine + 250_000, 10_000),
        ("2026-03-02 14:30:00,250 +0530", nine + 250_000, 1000),
        ("Mon Mar  2 10:00:00 CET 2026", nine, 1_000_000),
        ("2026 Mar 2 09:00:00 sw1", nine, 1_000_000),
        ("02.03.2026 09:00:00", nine, 1_000_000),
        ("Jan  2 00:00:01 host app[12]:", 86_401_000_000, 1_000_000),
        ("[   12.345678] 00:11:22:33:44:55", 12_345_678, 1),
        ("[2026-03-02 09:00:00] [25:00:01.234,567] <inf> pse:", 90_001_234_567, 1),
        ("I (1234) pse:", 1_234_000, 1000),
        ("1d02h:", 93_600_000_000, 3_600_000_000),
        ("12.50 pse:", 12_500_000, 10_000),
    ] {
        let read = stamped("auto", &[stamp]).unwrap();
        assert_eq!((events(&read)[0].time.0, events(&read)[0].uncertainty.0), (time, resolution), "{stamp}");
    }
}

#[test]
fn time_runs_on_through_midnight_new_year_leap_days_and_wraps() {
    for (time, stamps) in [
        ("auto", ["23:59:59", "00:00:01"]),
        ("syslog", ["Dec 31 23:59:59", "Jan  1 00:00:01"]),
        ("syslog", ["Feb 28 23:59:59", "Mar  1 00:00:01"]),
        ("syslog", ["Feb 28 23:59:59", "Feb 29 00:00:01"]),
        ("syslog", ["Feb 29 23:59:59", "Mar  1 00:00:01"]),
        ("syslog", ["Oct 25 02:59:59 CEST:", "Oct 25 02:00:01 CET:"]),
        ("esp-idf", ["I (4294966296)", "I (1000)"]),
        ("{ tick: 1ms, bits: 16 }", ["[65000]", "[1464]"]),
        ("{ hertz: 32768, bits: 24 }", ["0xff8000", "0x008000"]),
        ("{ tick: 100ns, wraps_at: 100000000 }", ["[09:00:00.1] 90000000", "[09:00:02.1] 10000000"]),
    ] {
        assert_eq!(gaps(&stamped(time, &stamps).unwrap()), [2_000_000], "{stamps:?}");
    }
}

#[test]
fn backward_time_is_an_error_unless_a_reboot_explains_it() {
    for (time, stamps) in [
        ("dmesg", ["[500.00]", "[2.00]"]),
        ("{ tick: 1ms, bits: 32 }", ["500000", "2000"]),
        ("auto", ["10:00:00", "09:00:00"]),
    ] {
        let error = stamped(time, &stamps).unwrap_err();
        assert!(error.line == 2 && error.cause.contains("goes back"), "{error}");
    }
    assert_eq!(reboots(&stamped("dmesg", &["[500.00]", "starting up\n[2.00]"]).unwrap()), [2]);
    assert_eq!(reboots(&stamped("dmesg", &["[500.00]", "[0.00] Linux version 6\n[2.00]"]).unwrap()), [2]);
    assert_eq!(reboots(&stamped("{ tick: 1ms, bits: 32, boot_within: 5s }", &["500000", "2000"]).unwrap()), [2]);
}

#[test]
fn a_line_with_no_time_is_uncertain_by_a_day() {
    let read = stamped("auto", &["pse:"]).unwrap();
    assert_eq!((events(&read)[0].uncertainty.0, notes(&read, NoteKind::Warning)), (86_400_000_000, vec![1]));
}

#[test]
fn rules_scale_look_up_rename_and_continue() {
    let yaml = r#"
format: 1
ports: [{ match: "lan{n}", name: "{n}" }]
tables: { steps: { 0x0A: power_up, 11: null } }
rules:
  - { match: "t={time} {port}: step {code}", event: "{code|steps}", continue: true }
  - { regex: 't=(?<time>\S+) (?<port>\w+):.* adc=(?<raw>\w+)', event: class_event, fields: { current: "{raw} * 30.5uA" } }
  - { match: "heartbeat" }
  - { json: load, time: "{at}", port: "{ch}", event: draw, fields: { power: "{load}W" } }
"#;
    let log = "t=1.5  LAN3:   Step 10\nt=2.5 lan3: step 11 adc=0x400\nheartbeats\n3.0 heartbeat\n{\"at\":4,\"ch\":\"lan3\",\"load\":2.5}\n";
    let read = mapped(yaml, log).unwrap();
    let wanted =
        ["1.500000 port=3 power_up", "2.500000 port=3 class_event current=31.232mA", "4.000000 port=3 draw power=2.5W"];
    assert_eq!((lines(&read), notes(&read, NoteKind::Unmatched)), (wanted.map(String::from).to_vec(), vec![3]));
    assert!(read.iter().any(|record| matches!(record, Record::Alive { time, .. } if time.0 == 3_000_000)));
    assert!(mapped(yaml, "t=1 lan1: step 12\n").unwrap_err().cause.contains("`steps` has no entry for `12`"));
    assert_eq!(notes(&mapped(yaml, "other\n").unwrap(), NoteKind::NothingToJudge), [0]);
}

#[test]
fn a_mistake_in_a_mapping_names_its_line() {
    for (last_line, wanted) in [
        ("    evnt: denied", "did you mean `event`?"),
        ("    match: again", "duplicate key `match`"),
        ("    event: power up", "not an event name"),
        ("    event: '{m}'", "captures no `m`"),
        ("    event: '{n|codes}'", "no table `codes`"),
        ("    event: {n}", "in double quotes"),
        ("    fields: { power: '{n}mWw' }", "did you mean `mW`?"),
        ("    when: powerd", "no rule sets the phase"),
        ("  - regex: '(a'", "unclosed group"),
        ("  - event: denied", "either `match` or `regex`"),
        ("time: dmsg", "did you mean `dmesg`?"),
        ("time: { bits: 32 }", "needs the form `ticks`"),
        ("uncertainty: 1W", "not a time"),
        ("tables: { t: { 1: a, '0x01': b } }", "given twice"),
    ] {
        let error = mapped(&format!("format: 1\nrules:\n  - match: 'n={{n}}'\n{last_line}\n"), "").unwrap_err();
        assert!(error.line == 4 && error.to_string().contains(wanted), "{error}");
    }
    assert!(mapped("rules: []\n", "").unwrap_err().fix.unwrap().contains("format: 1"));
    assert!(mapped("format: 2\nnew: 1\n", "").unwrap_err().cause.contains("unknown mapping format"));
}

#[test]
fn a_mapping_past_a_limit_is_refused() {
    let level = |n: usize| format!("a{n}: &a{n} [{}]\n", format!("*a{},", n - 1).repeat(30));
    let bomb = format!("format: 1\na0: &a0 x\n{}", (1..7).map(level).collect::<String>());
    let wide = format!("a: &a {}\nb: [{}]\n", "x".repeat(50_000), "*a,".repeat(10_000));
    for (yaml, limit) in [
        (bomb, "200000 keys and values"),
        (wide, "16 MiB of text"),
        ("[".repeat(100_000), "32 deep"),
        (format!("{}{}", "[".repeat(40), "]".repeat(40)), "32 deep"),
        ("# x\n".repeat(99_000), "256 KiB"),
    ] {
        let error = mapped(&yaml, "").unwrap_err();
        assert!(error.cause.contains(limit), "{}", error.cause);
    }
}

#[test]
fn scalars_mean_what_they_do_in_yaml() {
    let yaml = r#"
Format: 1.0
time: { tick: 1ms, wraps_at: 0x10000 }
tables: { steps: { 0b11: power_up, 0o10: NULL, 9 } }
rules:
  - { regex: 'step (?<code>\d) ', event: "{code|steps}", port: !!str 0x10, continue: True }
"#;
    let read = mapped(yaml, "65535 step 3 a\n0 step 8 a\n1 step 9 a\n2 step 3\n3 step 3 a\n").unwrap();
    assert_eq!(lines(&read), ["65.535000 port=0x10 power_up", "65.539000 port=0x10 power_up"]);
}

#[test]
fn slips_that_mean_one_thing_are_read() {
    for rest in [
        "rules: [\n{ match: refused, event: denied }\n]\n",
        "rules:\n  - { match: refused,\n  event: denied\n  }\n",
        "description: \"a\nb\n\nc\"\nrules: [{ match: refused, event: denied }]\n",
        "rules: [{ match: \"refused\"# why\n , event: denied }]\n",
        "tables: { t: { 3: -, 4: a } }\nrules: [{ match: refused, event: denied }]\n",
    ] {
        assert_eq!(
            untimed(&mapped(&format!("format: 1\n{rest}"), "1.5 refused\n").unwrap()),
            ["port=1 denied"],
            "{rest}"
        );
    }
    assert_eq!(mapped("format: 1\nrules: [\n{ match: a, evnt: denied }\n]\n", "").unwrap_err().line, 3);
    assert!(mapped("format: 1\nrules: [{ match: a }\nlossy: true\n", "").unwrap_err().cause.contains("not valid YAML"));
}

#[test]
fn a_reboot_pattern_matches_inside_a_word() {
    for pattern in ["'FW v'", "{ match: 'FW v' }"] {
        let yaml = format!("format: 1\nreboot: [{pattern}]\nrules: [{{ match: refused, event: denied }}]\n");
        assert_eq!(reboots(&mapped(&yaml, "9.0 refused\nPSEFW v2.1\n1.0 refused\n").unwrap()), [2]);
    }
}

#[test]
fn bit_fields_and_masks_take_a_register_apart() {
    let yaml = r#"
format: 1
tables: { detection: { 4: valid, "*": invalid }, pairs: { 0x80: 4, 0: 2 }, hex: { 1: mps } }
rules:
  - { match: "status={r}", event: detect_done, fields: { result: "{r|bits 3:0|detection}", class: "{r | bits 4:6}" } }
  - { match: "mode={r}", event: pairs, port: "{r|bit 0}", fields: { count: "{r|mask 0x80|pairs}" } }
  - { match: "off={r}", event: power_off, fields: { reason: "{r|hex}" } }
"#;
    let read = mapped(yaml, "1.0 status=0xB4\n2.0 status=0b00100110\n3.0 mode=129\n4.0 off=1\n").unwrap();
    let wanted = [
        "port=1 detect_done result=valid class=3",
        "port=1 detect_done result=invalid class=2",
        "port=1 pairs count=4",
        "port=1 power_off reason=mps",
    ];
    assert_eq!(untimed(&read), wanted);
    assert!(mapped(yaml, "1.0 status=B4\n").unwrap_err().fix.unwrap().contains("|hex}"));
    assert!(mapped(&yaml.replace("3:0", "64:0"), "").unwrap_err().cause.contains("cannot read `bits 64:0`"));
    assert!(events(&mapped(yaml, "1.0 status=0xB").unwrap()).is_empty(), "a register at the very end may be cut off");
}

#[test]
fn a_bitmap_gives_an_event_for_each_of_its_ports() {
    let yaml = r#"
format: 1
rules:
  - { match: "chip {chip} ev={r}", port_bits: "{r|hex|bits 3:0}", port: "{chip}/{port}", event: power_up, continue: true }
  - { match: "chip {chip} ev={r}", port_bits: "{r|hex|bits 7:4}", first_port: 0, event: power_on }
"#;
    let read = mapped(yaml, "1.0 chip A ev=05\n2.0 chip A ev=00\n3.0 chip B ev=98\n").unwrap();
    let wanted = ["port=A/1 power_up", "port=A/3 power_up", "port=B/4 power_up", "port=0 power_on", "port=3 power_on"];
    assert_eq!(untimed(&read), wanted);
    assert!(notes(&read, NoteKind::Unmatched).is_empty());
}

#[test]
fn power_is_volts_times_amps() {
    let power = |formula: &str, line: &str| {
        let yaml = format!(
            "format: 1\nrules: [{{ match: 'V={{v}} I={{i}}', event: draw, fields: {{ power: '{formula}' }} }}]\n"
        );
        mapped(&yaml, &format!("1.0 {line}\n")).map(|read| events(&read)[0].fields[0].1.to_string())
    };
    assert_eq!(power("{v}mV * {i}mA", "V=54012 I=111").unwrap(), "5.995W");
    assert_eq!(power("{i} * {v}", "V=53.5V I=0.2A").unwrap(), "10.7W");
    // 14746 * 3.662 mV = 53.999852 V, and 4096 * 61.035 uA = 0.24999936 A.
    assert_eq!(power("{v} * 3.662mV * {i} * 61.035uA", "V=14746 I=0x1000").unwrap(), "13.5W");
    assert!(power("{v}V * {i}V", "V=1 I=1").unwrap_err().cause.contains("no quantity"));
}
