use serde_json::{Value, json};

use super::{LAMP, run};

/// For each bound, its outward and inward limits.
fn limits(spec: &str, arguments: &str) -> Value {
    let report = run(spec, &format!("slack --format json {arguments}")).json();
    let limits = |bound: &Value| json!([bound["limit_ms"], bound["inward"]["limit_ms"]]);
    let bounds = report["bounds"].as_array().unwrap().iter();
    bounds.map(|bound| (bound["parameter"].as_str().unwrap().to_owned(), limits(bound))).collect()
}

#[test]
fn two_racing_timers_may_come_within_a_microsecond() {
    let expected = json!({
        "T_ON.min": [null, null],
        "T_ON.max": [79.999, null],
        "T_FLY.min": [75.001, null],
        "T_FLY.max": [null, null],
        "T_FLY.slow.min": [75.001, null],
        "T_FLY.slow.max": [null, null],
    });
    assert_eq!(limits(LAMP, "--property unburnt"), expected);
}

#[test]
fn a_figure_that_the_property_reads_is_moved_too() {
    let expected = json!({ "T_ON.max": [100, null], "T_SAFE.min": [75, null], "T_SAFE.max": [null, null] });
    assert_eq!(limits(LAMP, "--property goes-out --parameter T_ON.max --parameter T_SAFE"), expected);
}

#[test]
fn a_bound_that_a_timer_expires_at_can_break_a_property_by_moving_inward() {
    let spec = LAMP.replace("on_timer: T_ON", "on_timer: T_ON.min");
    let limits = limits(&spec, "--property unburnt --parameter T_ON --set T_ON.max=1s");
    assert_eq!(limits, json!({ "T_ON.min": [null, 79.999] }));
}

#[test]
fn the_tightest_scenario_gives_the_limit() {
    let spec = LAMP.replace("min: 200ms", "min: 77ms");
    assert_eq!(limits(&spec, "--property unburnt --parameter T_ON.max"), json!({ "T_ON.max": [76.999, null] }));
}

#[test]
fn a_broken_property_has_no_slack_and_a_cut_search_gives_none() {
    for (arguments, status) in [("--set T_ON.max=80ms", 1), ("--max-states 5", 3)] {
        let ran = run(LAMP, &format!("slack --property unburnt --format json {arguments}"));
        assert_eq!((ran.code, &ran.json()["bounds"]), (status, &json!([])));
    }
}
