//! The built-in mappings.

use poecheck_traces::{BUILT_IN_MAPPINGS, Directive, NoteKind, ReadOptions, Record};

use crate::reading::*;

/// Cisco syslog lines from a stamp and a mnemonic each.
fn cisco(lines: &[(&str, &str)]) -> Vec<Record> {
    let line = |(stamp, mnemonic): &(&str, &str)| format!("{stamp}: %ILPOWER-5-{mnemonic}: Interface Gi1/0/1: text\n");
    records(lines.iter().map(line).collect::<String>())
}

/// Each event's name, marked with `!` where the log claims to record every detection.
fn claims(records: &[Record]) -> String {
    let (mut recording, mut names) = (false, Vec::new());
    for record in records {
        match record {
            Record::Directive { directive: Directive::Records(events), .. } => recording = !events.is_empty(),
            Record::Event(event) => names.push(format!("{}{}", event.kind, if recording { "!" } else { "" })),
            _ => {}
        }
    }
    names.join(" ")
}

#[test]
fn each_sample_is_recognised_and_read() {
    let ethtool = ["port=lan1 status state=searching", "port=lan1 status state=delivering class=4 power=12.25W"];
    let samples: [(&str, &[&str]); 7] = [
        (
            "cisco-syslog.log",
            &[
                "port=Gi1/0/3 detect_done result=valid",
                "port=Gi1/0/3 power_on",
                "port=Gi1/0/3 power_off",
                "port=Gi1/0/3 detect_done result=valid",
                "port=Gi1/0/3 power_on",
            ],
        ),
        (
            "cisco-debug.log",
            &[
                "port=Fa0/7 detect_done result=valid",
                "port=Fa0/7 allocate power=15.4W",
                "port=Fa0/7 power_on",
                "port=Fa0/7 cdp requested=7W",
                "port=Fa0/7 cdp available=7W",
            ],
        ),
        (
            "cisco-show-power-inline.txt",
            &[
                "port=Gi1/0/1 status state=delivering class=3 allocated=15.4W limit=30W",
                "port=Gi1/0/2 status state=delivering allocated=6.3W limit=30W",
                "port=Gi1/0/3 status state=disabled allocated=0W limit=30W",
                "port=Gi1/0/4 status state=denied class=4 allocated=0W limit=30W",
                "port=Gi1/0/1 status state=delivering class=3 allocated=15.4W power=8.2W",
            ],
        ),
        (
            "aruba-aos-cx.log",
            &[
                "port=1/1/12 detect_done result=valid class=4",
                "port=1/1/12 power_on",
                "port=1/1/12 power_off reason=mps",
            ],
        ),
        (
            "mikrotik.log",
            &[
                "port=ether5 status state=searching",
                "port=ether5 status state=delivering",
                "port=ether5 status cause=budget",
                "port=ether5 fault kind=overload",
                "port=ether5 status state=fault cause=overload",
            ],
        ),
        ("ethtool.txt", &[ethtool[0], "port=lan1 status state=delivering class=4 power=12.25W limit=30W"]),
        ("ethtool-json.txt", &ethtool),
    ];
    for (name, wanted) in samples {
        assert_eq!(untimed(&records(sample(name))), wanted, "{name}");
        let behind_terminal: String =
            sample(name).lines().skip(1).map(|line| format!("[2026-03-02 09:00:30.123] {line}\n")).collect();
        assert_eq!(untimed(&records(behind_terminal)), wanted, "{name} behind a terminal");
    }
}

#[test]
fn every_built_in_mapping_loads_by_name_and_as_a_file() {
    for (name, yaml) in BUILT_IN_MAPPINGS {
        let options = ReadOptions { mapping: Some(name.to_owned()), ..ReadOptions::default() };
        assert_eq!(try_records("other\n", &options).unwrap(), mapped(yaml, "other\n").unwrap());
    }
    let misspelt = ReadOptions { mapping: Some("cisko".to_owned()), ..ReadOptions::default() };
    assert_eq!(try_records("", &misspelt).unwrap_err().fix.unwrap(), "did you mean `cisco`?");
}

#[test]
fn syslog_time_is_uncertain_by_a_second_and_its_last_digit() {
    let read = cisco(&[("May  1 10:00:00.100", "DETECT"), ("May  1 10:00:01", "POWER_GRANTED")]);
    assert_eq!(events(&read).iter().map(|event| event.uncertainty.0).collect::<Vec<_>>(), [1_001_000, 2_000_000]);
}

#[test]
fn a_cisco_log_claims_its_detections_only_while_none_is_missing() {
    let log =
        |mnemonics: &[&str]| claims(&cisco(&mnemonics.iter().map(|&m| ("May  1 10:00:00", m)).collect::<Vec<_>>()));
    let (detect, grant, remove, deny) = ("DETECT", "POWER_GRANTED", "IEEE_DISCONNECT", "ILPOWER_POWER_DENY");
    assert_eq!(log(&[grant, remove, grant]), "power_on power_off power_on");
    assert_eq!(
        log(&[detect, grant, remove, grant, remove, detect]),
        "detect_done! power_on! power_off! power_on power_off detect_done!"
    );
    assert_eq!(
        log(&[detect, deny, remove, remove, detect, deny, grant]),
        "detect_done! denied! status! status! detect_done! denied! status! power_on"
    );
    assert_eq!(log(&[detect, grant, grant]), "detect_done! power_on! status!");
}

#[test]
fn a_controller_error_is_a_fault_only_on_a_port_that_had_power() {
    let error = "10:00:09: %ILPOWER-3-CONTROLLER_PORT_ERR: Controller port error, Interface Gi1/0/1: Power Controller reports power Imax error detected\n";
    let read = records(format!("10:00:00: %ILPOWER-5-POWER_GRANTED: Interface Gi1/0/1: Power granted\n{error}{error}"));
    let wanted = [
        "power_on",
        "fault kind=overload",
        "status state=fault cause=overload",
        "status state=fault cause=overload anew=yes",
    ];
    assert_eq!(untimed(&read), wanted.map(|event| format!("port=Gi1/0/1 {event}")));
}

#[test]
fn behind_a_relay_the_inner_stamp_counts_and_switches_stay_apart() {
    let read = cisco(&[
        ("Jun  9 08:00:07 sw1 17: *May  1 10:00:00.100", "DETECT"),
        ("Jun  9 08:00:30 10.0.0.2 9: May  1 10:00:00.600", "DETECT"),
    ]);
    assert_eq!(gaps(&read), [500_000]);
    assert_eq!(
        events(&read).iter().map(|event| event.port.as_str()).collect::<Vec<_>>(),
        ["Gi1/0/1", "10.0.0.2:Gi1/0/1"]
    );
}

#[test]
fn a_cisco_clock_that_starts_again_is_a_reboot() {
    for stamps in
        [["Oct 14 07:00:00", "*Mar  1 00:01:10"], ["*Mar  1 05:00:00", "*Mar  1 00:01:10"], ["3w2d", "00:01:10"]]
    {
        assert_eq!(reboots(&cisco(&stamps.map(|stamp| (stamp, "DETECT")))), [2], "{stamps:?}");
    }
    for stamps in [["Feb 28 23:59:59", "Mar  1 00:00:01"], ["23:59:59", "00:00:01"]] {
        assert_eq!(gaps(&cisco(&stamps.map(|stamp| (stamp, "DETECT")))), [2_000_000], "{stamps:?}");
    }
}

#[test]
fn a_log_is_recognised_however_late_its_first_poe_line_comes() {
    let read = records("May  1 09:00:00: %SYS-5-CONFIG_I: Configured\n".repeat(300) + &sample("cisco-debug.log"));
    assert_eq!((events(&read).len(), notes(&read, NoteKind::Unmatched).len()), (5, 301));
}

#[test]
fn a_snapshot_lies_between_the_dates_around_it() {
    let status = "Clause 33 PSE Power Detection Status: searching\n";
    let read = records(format!("1772442000\n{status}1772442100\n{status}"));
    let found: Vec<_> =
        events(&read).iter().map(|event| (event.time.0 / 1_000_000, event.uncertainty.0 / 1_000_000)).collect();
    assert_eq!(found, [(1_772_442_050, 52), (1_772_442_100, 86_400)]);
}

#[test]
fn syslog_exported_as_a_table_is_still_syslog() {
    let read =
        records("time,message\n2026-03-02T09:00:00Z,\"%ILPOWER-5-POWER_GRANTED: Interface Gi1/0/1: Power granted\"\n");
    assert_eq!(lines(&read), ["1772442000.000000 port=Gi1/0/1 power_on"]);
}

#[test]
fn switches_stay_apart_under_any_syslog_header() {
    for header in [
        "<189>1 2026-03-02T09:00:00.003Z HOST - - - -",
        "<189>1 2026-03-02T09:00:00Z HOST ios 17 - [meta sequenceId=\"4\"]",
        "Mar  2 09:00:00 HOST ios[211]:",
        "2026-03-02T09:00:00.003+00:00 HOST syslog:",
        "2026-03-02 09:00:00\tLocal7.Notice\tHOST\t17:",
        "Mar  2 09:00:00 HOST",
    ] {
        for hosts in [["sw1", "sw2"], ["10.0.0.1", "10.0.0.2"], ["2620:10:20::1", "2620:10:21::1"]] {
            let line =
                |host| format!("{} %ILPOWER-7-DETECT: Interface Gi1/0/1: IEEE PD\n", header.replace("HOST", host));
            let read = records(hosts.map(line).concat());
            let ports: Vec<_> = events(&read).iter().map(|event| event.port.to_string()).collect();
            assert_eq!(ports, ["Gi1/0/1".to_owned(), format!("{}:Gi1/0/1", hosts[1])], "{header}");
            assert_eq!(gaps(&read), [0], "an address is no time: {header}");
        }
    }
}
