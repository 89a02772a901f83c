//! When the deadlines of LLDP run, and what is only a warning.

use crate::support::Scratch;

/// Each port is a case: its name, its synthetic lines, and the rules of its violations and of its warnings.
const CASES: [(&str, &str, &[&str], &[&str]); 10] = [
    ("slow-link", "1 power_on; 36 pse 13 13; 37 pd 13 13", &[], &["T_DLL_FIRST"]),
    ("link-up", "1 power_on; 3 pd 13 13; 14 pse 13 13", &["T_DLL_FIRST"], &[]),
    ("late-link-up", "1 power_on; 30 pd 13 13; 39 pse 13 13", &[], &[]),
    (
        "pd-leaves",
        "1 pse 13 13; 2 pd 25.5 13; 3 lldp_shutdown from=pd; 30 pse 13 13; 40 pse 13 20; 50 pse 0 22",
        &[],
        &[],
    ),
    ("pse-leaves", "1 pd 13 13; 2 pse 13 13; 3 pse 13 6.5; 4 lldp_shutdown from=pse; 30 pd 13 13", &[], &[]),
    (
        "pd-returns",
        "1 pse 13 13; 2 pd 13 13; 3 lldp_shutdown from=pd; 20 pd 13 13; 21 pse 13 13; 22 pd 25.5 13; 35 pse 13 13",
        &["T_DLL_PSE"],
        &[],
    ),
    ("unanswered", "1 pd 25.5 13; 6 pd 25.5 13; 12 pd 25.5 13; 18 pd 25.5 13", &[], &["dll-unanswered"]),
    ("refused", "1 pse 13 13; 2 pd 25.5 13; 3 pse 25.5 13; 15 pd 25.5 13; 30 pd 25.5 13", &[], &[]),
    ("short-tlv", "1 pse 51 51 length=12; 2 pse 51 51 length=12", &[], &["P_TLV_FIELD"]),
    ("pairset", "1 pd 51 51 length=29 requested_a=50W", &[], &["P_TLV_PAIRSET_FIELD"]),
];

/// Spells out `TIME SENDER REQUESTED ALLOCATED` as a frame.
fn line(port: &str, text: &str) -> String {
    match text.split_whitespace().collect::<Vec<_>>()[..] {
        [time, from @ ("pse" | "pd"), requested, allocated, ref more @ ..] => {
            format!(
                "{time} port={port} lldp from={from} requested={requested}W allocated={allocated}W {}\n",
                more.join(" ")
            )
        }
        _ => format!("{text} port={port}\n"),
    }
}

#[test]
fn a_deadline_runs_only_while_there_is_a_link_and_a_peer() {
    let scratch = Scratch::new();
    for (port, lines, ..) in CASES {
        let lines: String = lines.split("; ").map(|text| line(port, text)).collect();
        scratch.write(&format!("logs/{port}.trace"), &format!("@uncertainty 10ms\n{lines}"));
    }
    let report = scratch.run("replay logs --spec 802.3at --format json").json();
    for (name, _, violations, warnings) in CASES {
        let port = report["ports"].as_array().unwrap().iter().find(|port| port["port"] == name).expect(name);
        let rules = |key: &str| -> Vec<_> {
            port[key].as_array().unwrap().iter().map(|found| found["rules"][0].as_str().unwrap()).collect()
        };
        assert_eq!((&rules("violations")[..], &rules("warnings")[..]), (violations, warnings), "{name}");
    }
}
