//! What people paste from their switches: tables, blocks of keys, nested JSON, and several commands in one file.

use poecheck_traces::{Directive, NoteKind, Record};

use crate::reading::*;

/// The events with no time, without the words that they all begin with.
fn snapshots(records: &[Record]) -> Vec<String> {
    untimed(records).iter().map(|line| line.replace("port=", "").replace(" status", "")).collect()
}

fn note_texts(records: &[Record], kind: NoteKind) -> Vec<&str> {
    let notes = records.iter().filter_map(|record| if let Record::Note(note) = record { Some(note) } else { None });
    notes.filter(|note| note.kind == kind).map(|note| note.text.as_str()).collect()
}

const SAMPLES: [(&str, &[&str]); 12] = [
    (
        "cisco-upoe-plus.txt",
        &[
            "Te1/0/2 state=delivering class=5 allocated=45W power=21.7W",
            "Te1/0/6 state=delivering class=4 class_b=4 allocated=60W power=33.2W",
            "Te1/0/7 state=searching allocated=0W power=0W",
        ],
    ),
    ("cisco-police.txt", &["Gi1/0/5 state=delivering power=8.1W", "Gi1/0/6 state=searching"]),
    (
        "dent.txt",
        &[
            "1 state=delivering class=3 power=5.918W limit=30W voltage=53.8V current=110mA",
            "2 state=searching class=0 power=0W limit=30W voltage=0V current=0mA",
        ],
    ),
    ("sonic.txt", &["Ethernet5 state=delivering class=4 class_b=4 power=21.6W limit=60W voltage=54V current=400mA"]),
    (
        "fastpath.txt",
        &[
            "1/0/1 state=delivering class=4 power=6.3W limit=32W voltage=53V current=120mA voltage_step=1V",
            "1/0/2 state=searching power=0W limit=32W voltage=0V current=0mA voltage_step=1V",
            "1/0/3 state=delivering class=0 power=3.7W limit=32W voltage=53V current=70mA voltage_step=1V",
        ],
    ),
    (
        "unifi.txt",
        &[
            "supply budget=52W",
            "1 state=delivering class=4 power=7.53W limit=32W voltage=53.4V current=141mA",
            "2 state=searching power=0W limit=32W voltage=0V current=0mA",
            "3 state=delivering class=2 power=2.57W limit=32W voltage=53.5V current=48mA",
        ],
    ),
    (
        "procurve-show-power.txt",
        &[
            "supply budget=190W power=5W power_step=1W",
            "1 state=delivering class=3 power=5.4W",
            "2 state=searching class=0 power=0W",
        ],
    ),
    ("juniper-show-poe.txt", &["ge-0/0/7 state=delivering limit=30W power=17.3W class=4"]),
    ("openwrt-ubus.txt", &["supply budget=130W power=0W", "lan1 state=denied", "lan2 state=fault"]),
    (
        "poemgr.txt",
        &[
            "supply budget=20W",
            "lan5 state=delivering class=3 power=5W limit=20W power_step=1W",
            "lan4 state=searching power=0W limit=20W power_step=1W",
        ],
    ),
    (
        "snmp.txt",
        &["1.9 state=delivering dropouts=1 class=3 overloads=0", "supply-1 budget=370W power_step=1W power=42W"],
    ),
    ("lldpctl.txt", &["eth3 lldp from=pd snapshot=yes class=4 requested=21W allocated=21W"]),
];

#[test]
fn each_snapshot_is_read_as_printed_with_its_spacing_lost_and_with_blank_lines() {
    for (name, wanted) in SAMPLES {
        let text = sample(name);
        let collapsed: String =
            text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n").collect();
        for text in [text.replace('\n', "\n\n"), collapsed, text] {
            let read = records(&text);
            assert_eq!(snapshots(&read), wanted, "{text}");
            assert_eq!(note_texts(&read, NoteKind::Warning), [""; 0], "{text}");
        }
    }
}

#[test]
fn a_row_is_read_behind_a_paging_mark_or_a_quote() {
    let marks = [
        " --More--         ",
        " --More-- ^H^H^H   ^H^H^H",
        "--More-- or (q)uit",
        "---(more 45%)---  ",
        "-- MORE --, next page: Space, next line: Enter, quit: Control-C",
        "> > ",
    ];
    let text = sample("cisco-police.txt");
    for mark in marks {
        let read = records(text.replace("Gi1/0/6", &format!("{mark}Gi1/0/6")));
        assert_eq!(snapshots(&read), snapshots(&records(&text)), "{mark}");
    }
}

#[test]
fn other_forms_of_a_format_lose_no_fault() {
    let upoe = |oper: &str| format!("Gi1/0/1 auto DS {oper} 30.0 9.0 4,4 Ieee PD\n");
    let half_on = |state: &str| format!("Gi1/0/1 state={state} class=4 class_b=4 allocated=30W power=9W");
    for (oper, state) in
        [("deny,on", "denied"), ("on,deny", "denied"), ("faulty,on", "fault"), ("off,on", "delivering")]
    {
        assert_eq!(snapshots(&records(upoe(oper))), [half_on(state)]);
    }
    let forms = [
        (
            "High Max Output Output\ng8 Yes 32.0 Unknown 00.000 0 00.00 Fault Overload\n",
            "g8 state=fault cause=overload power=0W limit=32W voltage=0V current=0mA voltage_step=1V",
        ),
        (
            "Controller Maximum Power\n 1 370.00W 0.00W 0W Class DEVICE FAIL Disabled\n",
            "supply-1 cause=hardware budget=370W power=0W",
        ),
        (
            "Columns: NAME, POE-OUT, POE-OUT-STATUS\n0 ether2 auto-on short-circuit\n",
            "ether2 state=fault cause=short passive=yes",
        ),
        ("POWER-ETHERNET-MIB::pethPsePortDetectionStatus[1][2] = INTEGER: fault(4)\n", "1.2 state=fault"),
        ("Id  Status  Temperature  SW ver\n1   fail    25.000 C     2.1\n", "controller-1 cause=hardware"),
        ("PoE | Power Power Alloc\n3-Trk1 | Yes low usage 17 W 0.0 W Fault 0\n", "3 state=fault class=0 power=0W"),
        ("1.3.6.1.2.1.105.1.1.1.6.1.2|2|4\n", "1.2 state=fault"),
        (
            "PSE attributes for lan1:\nClause 33 PSE Extended State: Group of error_condition states\n",
            "lan1 state=fault",
        ),
        ("W 01/05/26 10:00:23 00567 chassis: FET bad on port 7\n", "7 state=fault cause=hardware anew=yes"),
    ];
    for (text, wanted) in forms {
        assert_eq!(snapshots(&records(text)), [wanted], "{text}");
    }
}

#[test]
fn one_paste_can_hold_every_format() {
    let paste: String = SAMPLES.iter().map(|(name, _)| format!("$ show\n{}", sample(name))).collect();
    let paste = paste.replace("ops@ex-lab>", "$").replace("root@lab:~#", "$");
    assert_eq!(snapshots(&records(paste)), SAMPLES.map(|(_, wanted)| wanted).concat());
}

#[test]
fn a_table_after_a_log_takes_its_time_and_is_not_lossy() {
    let read = records(sample("cisco-syslog.log") + &sample("cisco-police.txt"));
    assert_eq!((gaps(&read)[4..].to_vec(), reboots(&read)), (vec![0, 0], vec![]));
    let lossy = read.iter().filter_map(|record| match record {
        Record::Directive { directive: Directive::Lossy(lossy), .. } => Some(*lossy),
        _ => None,
    });
    assert_eq!(lossy.collect::<Vec<_>>(), [true, false]);
}

#[test]
fn a_log_that_is_shown_twice_starts_afresh_and_another_host_has_its_own_ports() {
    let log = "May  1 10:00:00: %ILPOWER-5-POWER_GRANTED: Interface Gi1/0/1: x\nMay  1 11:00:00: %ILPOWER-5-IEEE_DISCONNECT: Interface Gi1/0/1: x\n";
    let read = records(format!("sw1#show logging\n{log}sw1#show logging\n{log}sw2#show logging\n{log}"));
    let ports: Vec<_> = events(&read).iter().step_by(2).map(|event| event.port.as_str()).collect();
    assert_eq!((ports, reboots(&read)), (vec!["Gi1/0/1", "Gi1/0/1", "sw2:Gi1/0/1"], vec![5, 7]));
}

#[test]
fn columns_are_found_by_their_headings_in_any_order() {
    let yaml = "format: 1\nrules:\n  - { columns: { port: Port, mw?: 'Drawn \\(mW\\)' }, event: draw, fields: { power: '{mw|number}mW' } }\n";
    let ruled = "Drawn  Name       Port\n(mW)\n-----  ---------  ----\n6300   two words  p1\nn/a               p2\n";
    assert_eq!(untimed(&mapped(yaml, ruled).unwrap()), ["port=p1 draw power=6.3W", "port=p2 draw"]);
    assert_eq!(untimed(&mapped(yaml, "Port  Drawn (mW)\np3    100\n").unwrap()), ["port=p3 draw power=0.1W"]);
    let shifted = mapped(yaml, "Port  Drawn (mW)\nlong-name-3  100\n").unwrap();
    assert_eq!((events(&shifted).len(), notes(&shifted, NoteKind::Warning)), (0, vec![2]));
}

#[test]
fn a_value_that_stands_side_by_side_belongs_to_the_port_above_it() {
    let text = "          name: ether2           ether3\npoe-out-status: waiting-for-load powered-on\n poe-out-power:                  3.9W\n";
    assert_eq!(
        snapshots(&records(text)),
        ["ether2 state=searching passive=yes", "ether3 state=delivering passive=yes power=3.9W"]
    );
}

#[test]
fn a_walk_with_numeric_oids_is_gathered_by_port() {
    let walk = ".1.3.6.1.2.1.105.1.1.1.6.1.1 = INTEGER: 3\niso.3.6.1.2.1.105.1.1.1.6.1.2 = INTEGER: 4\n\
                SNMPv2-SMI::mib-2.105.1.1.1.10.1.1 = INTEGER: 5\n.1.3.6.1.2.1.105.1.1.1.13.1.2 = Counter32: 7\n";
    assert_eq!(snapshots(&records(walk)), ["1.1 state=delivering class=4", "1.2 state=fault overloads=7"]);
}

#[test]
fn lldpctl_gives_the_same_in_each_of_its_forms() {
    let forms = [
        "lldp.eth3.via=LLDP\nlldp.eth3.port.power.device-type=PD\nlldp.eth3.port.power.class=class 4\n\
         lldp.eth3.port.power.requested=21000\nlldp.eth3.port.power.allocated=21000\n",
        r#"{"lldp": {"interface": [{"eth3": {"port": {"power":
            {"device-type": "PD", "class": "class 4", "requested": "21000", "allocated": "21000"}}}}]}}"#,
        r#"{"lldp": [{"interface": [{"name": "eth3", "port": [{"power": [{"device-type": [{"value": "PD"}],
            "class": [{"value": "class 4"}], "requested": [{"value": "21000"}], "allocated": [{"value": "21000"}]}]}]}]}]}"#,
    ];
    for form in forms {
        assert_eq!(untimed(&records(form)), untimed(&records(sample("lldpctl.txt"))), "{form}");
    }
}

#[test]
fn an_object_inside_another_has_its_own_line() {
    let lines: Vec<_> = events(&records(sample("openwrt-ubus.txt"))).iter().map(|event| event.line).collect();
    assert_eq!(lines, [3, 9, 14]);
}

#[test]
fn a_substate_overrides_the_state_and_an_unknown_word_is_a_warning() {
    let port = |substate: &str| {
        records(format!(
            "PSE attributes for lan1:\nClause 33 PSE Power Detection Status: disabled\nClause 33 PSE Extended Substate: {substate}\n"
        ))
    };
    assert_eq!(snapshots(&port("Short condition was detected")), ["lan1 state=fault cause=short"]);
    assert_eq!(snapshots(&port("Port is not connected")), ["lan1 state=disabled"]);
    let unknown = port("Port has melted");
    assert_eq!(snapshots(&unknown), ["lan1 state=disabled cause=unknown"]);
    assert_eq!(
        note_texts(&unknown, NoteKind::Warning),
        ["port lan1: the mapping does not know what `Port has melted` means"]
    );
}

#[test]
fn a_mapping_can_name_the_shipped_tables_or_hide_them_with_its_own() {
    let rules = "rules:\n  - { match: 'status {code}', event: status, with: '{code|pd692x0}' }\n  - match: 'discovery {r}'\n    \
                 event: detect_done\n    fields: { result: '{r|bits 3:0|tps2388x_detection}', class: '{r|bits 7:4|tps2388x_class}' }\n";
    let read = mapped(&format!("format: 1\n{rules}"), "status 52\nstatus 0x1B\ndiscovery 0x94\n").unwrap();
    assert_eq!(
        snapshots(&read),
        ["1 state=fault cause=short", "1 state=searching", "1 detect_done result=valid class=6"]
    );
    let own =
        mapped(&format!("format: 1\ntables: {{ pd692x0: {{ 52: state=denied }} }}\n{rules}"), "status 52\n").unwrap();
    assert_eq!(snapshots(&own), ["1 state=denied"]);
}

#[test]
fn frames_share_a_port_until_a_second_pd_speaks() {
    let text = sample("tcpdump.txt");
    let wanted = [
        "1 lldp from=pd class=4 requested=22W allocated=13W",
        "1 lldp from=pse class=4 requested=22W allocated=22W",
        "1 lldp from=pd class=4 requested=22W allocated=22W",
    ];
    let read = records(&text);
    assert_eq!((snapshots(&read), gaps(&read)), (wanted.map(str::to_owned).to_vec(), vec![1_000_000, 2_000_000]));
    let crowded = records(text.replacen("20:02", "20:03", 1));
    assert_eq!((events(&crowded)[2].port.as_str(), reboots(&crowded).len()), ("02:00:00:00:20:02/eth0", 1));
}

#[test]
fn frames_with_no_hex_dump_get_one_warning() {
    let text = sample("tcpdump.txt");
    assert_eq!(note_texts(&records(&text), NoteKind::Warning), [""; 0]);
    let read = records(text.lines().filter(|line| !line.contains("0x0000:")).collect::<Vec<_>>().join("\n") + "\n");
    let warnings = note_texts(&read, NoteKind::Warning);
    assert!(warnings.len() == 1 && warnings[0].contains("-vv"), "{warnings:?}");
}

#[test]
fn a_file_that_nothing_reads_is_told_the_closest_mapping() {
    let read = records("Port OpMode PwrLimit PwrGood\n1 Auto 32000 Good\n");
    let advice = note_texts(&read, NoteKind::NothingToJudge)[0];
    assert!(advice.contains("the closest built-in mapping is unifi") && advice.contains("--mapping FILE"), "{advice}");
}
