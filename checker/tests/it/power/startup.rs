use serde_json::{Value, json};

use super::run;

fn startup(ports: u32, supply: &str, reserve: &str, settled: &str, status: i32) -> Value {
    let powers = format!("--supply {supply} --reserve {reserve} --settled {settled}");
    run(&format!("startup --ports {ports} {powers} --autoclass-time 3s --format json")).json_with(status)
}

#[test]
fn twenty_four_ports_take_24_seconds_with_a_90_watt_reserve_and_6_with_30() {
    assert_eq!(startup(24, "600W", "90W", "20W", 0)["seconds"], 24.0);
    assert_eq!(startup(24, "600W", "30W", "20W", 0)["seconds"], 6.0);
}

#[test]
fn ports_that_the_supply_never_has_a_reserve_for_are_counted() {
    // After 26 ports 80 W are left.
    let report = startup(28, "600W", "90W", "20W", 1);
    assert_eq!((&report["seconds"], &report["never_powered"]), (&Value::Null, &json!(2)));
    assert_eq!(startup(4, "50W", "90W", "20W", 1)["powered"], 0);
}

#[test]
fn a_reserve_below_the_settled_power_does_not_oversubscribe_the_supply() {
    assert_eq!(startup(24, "400W", "5W", "20W", 1)["powered"], 20);
}

#[test]
fn no_ports_take_no_time_and_free_ports_take_one_round() {
    assert_eq!(startup(0, "0W", "90W", "20W", 0)["seconds"], 0.0);
    assert_eq!(startup(1_000_000, "0W", "0W", "0W", 0)["seconds"], 3.0);
}

#[test]
fn a_power_with_no_unit_or_a_minus_is_refused() {
    for (supply, message) in [("600", "a power is needed"), ("-600W", "cannot be negative")] {
        let run = run(&format!("startup --ports 2 --supply={supply} --reserve 9W --settled 2W --autoclass-time 3s"));
        assert!(run.code == 2 && run.err.contains(message), "{}", run.err);
    }
}
