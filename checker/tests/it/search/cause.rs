//! The lamp's figures give each expected value: it goes out 50 to 75 ms after it lights, and the moth lands at 80 to 90.

use serde_json::{Value, json};

use super::{LAMP, run};

fn cause(spec: &str, property: &str, arguments: &str) -> Value {
    let ran = run(spec, format!("check --format json --property {property} {arguments}").trim_end());
    ran.property(property)["cause"].clone()
}

/// What is needed, by how much it is missed, and each bound with the value that passes.
fn answer(spec: &str, property: &str, arguments: &str) -> Value {
    let cause = cause(spec, property, arguments);
    let remedies = cause["remedies"].as_array().unwrap_or_else(|| panic!("no timing in {cause}")).iter();
    let remedies: Value = remedies.map(|own| (own["bound"].as_str().unwrap(), own["passes_ms"].clone())).collect();
    json!([cause["needs"], cause["short_by_ms"], remedies])
}

#[test]
fn a_lost_race_names_both_bounds_and_mends_the_one_that_was_changed() {
    let needs = "T_FLY.min must be above T_ON.max";
    assert_eq!(answer(LAMP, "unburnt", "--set T_FLY.min=60ms"), json!([needs, 15, { "T_FLY.min": 75.001 }]));
    assert_eq!(answer(LAMP, "unburnt", "--set T_ON.max=85ms"), json!([needs, 5, { "T_ON.max": 79.999 }]));
    assert_eq!(cause(LAMP, "unburnt", "--set T_ON.max=85ms")["parameters"], json!(["T_ON.max", "T_FLY.min"]));
}

#[test]
fn the_value_that_passes_does_so_in_every_scenario() {
    let spec = LAMP.replace("min: 200ms", "min: 77ms");
    let expected = json!(["T_FLY.slow.min must be above T_ON.max", 8, { "T_ON.max": 76.999 }]);
    assert_eq!(answer(&spec, "unburnt", "--set T_ON.max=85ms"), expected);
    let narrowed = run(&spec, "check --property unburnt --set T_ON.max=85ms --where slow=FALSE").out;
    assert!(narrowed.contains("Any T_ON.max below 80 ms passes in the scenarios selected"), "{narrowed}");
}

#[test]
fn a_missed_deadline_may_be_met_exactly() {
    let expected = json!(["T_ON.max must be at most T_SAFE", 20, { "T_ON.max": 100 }]);
    assert_eq!(answer(&LAMP.replace("max: 75ms", "max: 120ms"), "goes-out", ""), expected);
    let expected = json!(["T_ON.max must be at most T_SAFE", null, { "T_ON.max": 100 }]);
    assert_eq!(answer(&LAMP.replace(", max: 75ms", ""), "goes-out", ""), expected);
}

#[test]
fn a_min_that_has_to_pass_its_max_takes_it_along() {
    let arguments = "check --property unburnt --set T_FLY.min=10ms --set T_FLY.max=20ms";
    let text = run(LAMP, arguments).out;
    assert!(text.contains("T_FLY.min = T_FLY.max = 75.001 ms passes, and 75 ms does not"), "{text}");
}

#[test]
fn two_faults_that_no_one_bound_mends_are_both_given() {
    let found = answer(LAMP, "unburnt", "--set T_FLY.min=60ms --set T_FLY.slow.min=70ms");
    assert_eq!(found[2], json!({ "T_FLY.min": 75.001, "T_FLY.slow.min": 75.001 }));
}

#[test]
fn bounds_that_have_to_move_together_state_the_whole_sum_once() {
    let spec = "format: 1
parameters: { T_EV: { min: 8ms, max: 12ms }, T_MK: { min: 6ms, max: 8ms } }
variables: { n: { values: 0..4 } }
diagrams:
  pse:
    timers: { ev_timer: T_EV, mk_timer: T_MK }
    states:
      EVENT: { do: [n++, start ev_timer], exits: [{ when: ev_timer_done, to: MARK }] }
      MARK:
        do: start mk_timer
        exits: [{ when: mk_timer_done * n < 4, to: EVENT }, { when: mk_timer_done * n = 4, to: ON }]
      ON: {}
properties:
  prompt: { says: power comes in time, when: '!pse.ON', then: pse.ON, within: 61ms }
";
    // Four rounds take up to 80 ms. The shortest counterexample ends before the last mark, at up to 72 ms.
    let needs = "4 × T_EV.max + 4 × T_MK.max must be at most 61 ms";
    assert_eq!(answer(spec, "prompt", ""), json!([needs, 19, { "T_EV.max": 9.25, "T_MK.max": 6 }]));
    assert_eq!(run(spec, "check").out.matches("must be at most").count(), 1);
}

#[test]
fn a_goal_that_is_out_of_reach_has_an_inequality_too() {
    let spec = format!("{LAMP}  singed: {{ says: it can happen, only: \"!slow\", reachable: moth.LANDED * lit }}\n");
    assert_eq!(answer(&spec, "singed", ""), json!(["T_ON.max must be at least T_FLY.min", 5, { "T_ON.max": 80 }]));
}

#[test]
fn where_no_timing_is_to_blame_the_value_and_the_arc_are_named() {
    let spec = format!("{LAMP}  cool: {{ says: it stays cool, always: heat <= P_COOL }}\n");
    let spec = spec.replace("parameters:\n", "parameters:\n  P_COOL: { value: 2W }\n");
    let found = cause(&spec, "cool", "");
    assert_eq!(
        json!([found["kind"], found["needs"], found["against"], found["parameters"], found["short_by_ms"]]),
        json!(["logic", "heat must be at most P_COOL", "2.5 W against 2 W: 0.5 W over", ["P_COOL"], null])
    );
    let arc = &found["arcs"][0];
    assert_eq!(json!([arc["item"], arc["sets"]]), json!(["arc lamp.DARK -> LIT", ["heat = 2.5 W"]]));
}

#[test]
fn a_search_that_is_cut_short_states_no_value() {
    // Enough to find the violation, but not to go through both scenarios with the bound moved.
    let found = cause(LAMP, "unburnt", "--set T_ON.max=85ms --max-states 14");
    assert_eq!(json!([found["kind"], found["timing_untried"], found["remedies"]]), json!(["logic", true, null]));
}

#[test]
fn every_format_gives_the_cause() {
    for format in ["text", "html", "markdown", "junit", "sarif", "github"] {
        let out = run(LAMP, &format!("check --set T_FLY.min=60ms --format {format}")).out.replace('\\', "");
        for words in ["T_FLY.min must be above T_ON.max", "15 ms short. Any value above 75 ms passes, up to 90 ms."] {
            assert!(out.contains(words), "{format}: {out}");
        }
    }
}

#[test]
fn slack_gives_each_bound_its_inequality_and_prints_each_rule_once() {
    let race = "T_FLY.min must be above T_ON.max";
    let report = run(LAMP, "slack --format json").json();
    let having = report["bounds"].as_array().unwrap().iter().filter(|bound| bound["needs"] == race);
    assert_eq!(having.map(|bound| &bound["parameter"]).collect::<Vec<_>>(), ["T_ON.max", "T_FLY.min"]);
    let rules: Vec<Value> =
        report["rules"].as_array().unwrap().iter().map(|rule| json!([rule["needs"], rule["spare_ms"]])).collect();
    let others =
        [json!(["T_ON.max must be at most T_SAFE", 25]), json!(["T_FLY.slow.min must be above T_ON.max", 125])];
    assert_eq!(rules, [&[json!([race, 5])][..], &others].concat());
    assert_eq!(run(LAMP, "slack").out.matches(race).count(), 1);
}
