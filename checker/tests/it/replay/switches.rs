//! The judging of snapshots, and the diagnosis of a port's history.

use serde_json::Value;

use super::list;
use crate::support::Scratch;

/// Each finding on a port, as `KIND SIDE FIRST-RULE`.
fn findings(port: &Value) -> Vec<String> {
    let of = |kind: &'static str| {
        list(&port[format!("{kind}s")]).map(move |found| {
            format!("{kind} {} {}", found["side"].as_str().unwrap(), found["rules"][0].as_str().unwrap())
        })
    };
    of("violation").chain(of("warning")).collect()
}

fn replay(trace: &str) -> Value {
    let scratch = Scratch::new();
    scratch.write("log.trace", trace);
    scratch.run("replay log.trace --format json").json()
}

#[test]
fn a_snapshot_is_held_to_its_class_its_allocation_and_v_port() {
    // At 44 V and 20 ohm, the 8.36 W peak of Class 2 costs the PSE 9.24 W, and its 6.49 W average 7.0 W.
    let cases = [
        ("state=delivering class=2 power=7.0W allocated=7W voltage=53V", ""),
        ("state=delivering class=2 power=9.5W", "warning pd over-class"),
        ("state=delivering class=2 power=9.5W at=pd", "violation pd P_CLASS_PD"),
        ("state=delivering class=2 power=10W", "violation pd P_CLASS_PD"),
        ("state=delivering class=2 power=10W power_step=1W", "warning pd over-class"),
        ("state=delivering class=2 voltage=50V current=200mA", "violation pd P_CLASS_PD"),
        ("state=delivering class=4 power=50W", "violation pd P_CLASS_PD"),
        ("state=delivering class=4 power=50W allocated=60W", ""),
        ("state=delivering class=4 power=55W granted=51W", ""),
        ("state=delivering class=4 class_b=4 power=55W", ""),
        ("state=delivering class=2 class_b=0 power=19W", "violation pd P_CLASS_PD"),
        ("state=delivering class=1 allocated=95W limit=30W", "warning pse over-allocation"),
        ("state=delivering class=4 power=23W allocated=15.4W", "warning pd over-allocation"),
        ("state=delivering power=5W voltage=45V", ""),
        ("state=delivering power=25W voltage=45V", "violation pse V_PORT"),
        ("state=delivering voltage=57.5V", "warning pse V_PORT"),
        ("state=delivering voltage=60V", "violation pse V_PORT"),
        ("state=delivering voltage=24V passive=yes", ""),
        ("state=searching power=0W voltage=0V class=0 dropouts=2", ""),
        ("state=searching power=7W", "warning pse state-against-power"),
        ("state=delivering power=0W", "warning link state-against-power"),
        ("state=fault", "warning link port-fault"),
        ("state=fault cause=thermal overloads=4", "warning pse port-fault"),
        ("state=delivering overloads=4", "warning pd error-counter"),
        ("state=denied", "warning pse power-denied"),
        ("cause=unknown", "warning link unknown-state"),
        ("state=delivering class=n/a", ""),
    ];
    let trace: String =
        cases.iter().enumerate().map(|(port, (fields, _))| format!("0 port={port} status {fields}\n")).collect();
    let report = replay(&trace);
    assert_eq!(list(&report["ports"]).count(), cases.len());
    for (port, (fields, wanted)) in list(&report["ports"]).zip(cases) {
        assert_eq!(findings(port).join(", "), wanted, "{fields}");
    }
}

#[test]
fn no_cause_passes_in_silence_in_any_state() {
    let causes =
        "overload short inrush underload signature class budget limit voltage backfeed thermal hardware test unknown";
    let line = |state, cause| format!("0 port={state}-{cause} status state={state} cause={cause}\n");
    let states = ["searching", "fault", "denied"].into_iter();
    let trace: String = states.flat_map(|state| causes.split(' ').map(move |cause| line(state, cause))).collect();
    let report = replay(&trace);
    assert_eq!(list(&report["ports"]).count(), 42);
    for port in list(&report["ports"]) {
        assert_eq!(findings(port).len(), 1, "{}", port["port"]);
    }
}

#[test]
fn the_ports_of_one_listing_are_summed_against_the_budget() {
    let listing = |time: u32, a: &str, b: &str| {
        format!(
            "{time} port=a status state=delivering allocated={a}\n{time} port=b status state=delivering allocated={b}\n"
        )
    };
    let found = |trace: String| list(&replay(&trace)["ports"]).flat_map(findings).collect::<Vec<_>>();
    // Power moves from one port to the other, and each listing is within the budget.
    let moved = format!("0 port=supply status budget=40W\n{}{}", listing(0, "7W", "30W"), listing(60, "30W", "7W"));
    assert_eq!(found(moved.clone()), [""; 0]);
    assert_eq!(found(moved + &listing(120, "30W", "30W")), ["warning pse supply-not-oversubscribed"]);
}

#[test]
fn a_neighbour_table_shows_a_request_that_is_not_granted() {
    let cases = [
        ("from=pd class=4 requested=25.5W allocated=25.5W", ""),
        ("from=pse class=4 requested=25.5W allocated=13W", "warning pse request-not-granted"),
        ("from=pd class=2 requested=25.5W allocated=25.5W", "warning pd over-class"),
    ];
    let lines =
        cases.iter().enumerate().map(|(port, (fields, _))| format!("0 port={port} lldp snapshot=yes {fields}\n"));
    let report = replay(&lines.collect::<String>());
    let found: Vec<String> = list(&report["ports"]).map(|port| findings(port).join(", ")).collect();
    assert_eq!(found, cases.map(|(_, wanted)| wanted));
}

#[test]
fn a_history_gets_one_finding_with_its_count() {
    let on = "0 detect_done result=valid|0.3 power_on";
    // The events of one round, each after its offset; the seconds between rounds; the finding on four rounds.
    let cases = [
        (format!("{on}|5 fault kind=overload|5.06 power_off reason=fault"), 60, "warning pd restart-loop"),
        (format!("{on}|5 fault kind=short|5.01 power_off"), 20, "warning link restart-loop"),
        (format!("{on}|5 power_off reason=fault"), 20, "warning link restart-loop"),
        (format!("{on}|5 power_off reason=fault"), 900, "warning link restart-loop"),
        (format!("{on}|5 power_off reason=fault"), 3600, ""),
        (format!("{on}|5 fault"), 20, "warning link restart-loop"),
        (format!("{on}|2 power_off reason=budget"), 20, "warning pse power-denied"),
        ("0 detect_done result=valid|1 status state=searching anew=yes".to_owned(), 20, "warning link failed-start"),
        ("0 status state=delivering|4 status state=fault cause=voltage".to_owned(), 20, "warning pse restart-loop"),
        ("0 power_on pairset=b|2 fault kind=overload pairset=b".to_owned(), 20, "warning pd restart-loop"),
        ("0 power_on pairset=a|2 power_off reason=mps pairset=a".to_owned(), 20, "warning pd mps-keeps-power"),
        ("0 power_on pairset=a|2 power_off reason=admin pairset=a".to_owned(), 20, ""),
        ("0 denied pairset=b".to_owned(), 20, "warning pse power-denied"),
        ("0 detect_done result=invalid pairset=b".to_owned(), 20, "warning pd signature-rejected"),
        ("0 detect_done result=valid|0.3 fault kind=inrush".to_owned(), 20, "warning link failed-start"),
        (format!("{on}|2 power_off reason=mps"), 20, "warning pd mps-keeps-power"),
        (format!("{on}|2 power_off"), 20, "warning link restart-loop"),
        (format!("{on}|100 power_off"), 120, ""),
        (format!("{on}|2 power_off reason=admin"), 20, ""),
        ("0 detect_done result=valid|0.1 denied".to_owned(), 20, "warning pse power-denied"),
        ("0 detect_done result=valid".to_owned(), 20, "warning pse no-progress"),
        ("0 detect_done result=invalid".to_owned(), 20, "warning pd signature-rejected"),
        ("0 detect_done result=open".to_owned(), 20, ""),
        (
            "0 status state=delivering|4 status state=fault cause=overload|8 status state=fault cause=overload"
                .to_owned(),
            20,
            "warning pd restart-loop",
        ),
        ("0 status state=delivering|4 status state=searching".to_owned(), 20, "warning link restart-loop"),
    ];
    let mut trace = "@records\n@uncertainty 50ms\n".to_owned();
    for (port, (round, period, _)) in cases.iter().enumerate() {
        for (start, event) in (0..4).flat_map(|count| round.split('|').map(move |event| (count * period, event))) {
            let (offset, event) = event.split_once(' ').unwrap();
            trace += &format!("{:.2} port={port} {event}\n", f64::from(start) + offset.parse::<f64>().unwrap());
        }
    }
    let report = replay(&trace);
    assert_eq!(list(&report["ports"]).count(), cases.len());
    for (port, (round, _, wanted)) in list(&report["ports"]).zip(&cases) {
        assert_eq!(findings(port).join(", "), *wanted, "{round}");
        for message in list(&port["warnings"]).map(|warning| warning["message"].as_str().unwrap()) {
            assert!(message.contains("4 times") || message.starts_with("4 valid"), "{round}: {message}");
        }
    }
}

#[test]
fn a_port_flaps_if_it_keeps_losing_power_however_little_the_log_says() {
    let line = |minute: u32, port: u32, what: &str| {
        format!("May  1 {:02}:{:02}:00: %ILPOWER-5-{what}: Interface Gi0/{port}: text\n", minute / 60, minute % 60)
    };
    let removals = (0..5).map(|minute| line(minute, 1, "IEEE_DISCONNECT"));
    let quarter_hourly = |port: u32, rounds: std::ops::Range<u32>| {
        rounds
            .map(move |round| line(round * 15, port, "POWER_GRANTED") + &line(round * 15 + 14, port, "IEEE_DISCONNECT"))
    };
    let log: String = removals.chain(quarter_hourly(2, 1..11)).chain(quarter_hourly(3, 11..17)).collect();
    let scratch = Scratch::new();
    scratch.write("switch.log", &log);
    let report = scratch.run("replay switch.log --format json").json();
    let found: Vec<String> = list(&report["ports"]).map(|port| findings(port).join(", ")).collect();
    assert_eq!(found, ["warning link restart-loop", "warning link restart-loop", ""]);
}
