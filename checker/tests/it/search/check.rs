use std::process::Stdio;

use serde_json::json;

use super::{LAMP, command, run};

#[test]
fn a_deadline_holds_to_the_microsecond() {
    let at = |max| run(LAMP, &format!("check --property goes-out --set T_ON.max={max} --format json"));
    assert_eq!((at("100ms").code, &at("100ms").property("goes-out")["verdict"]), (0, &json!("holds")));
    let late = at("100.001ms");
    assert_eq!((late.code, &late.json()["complete"]), (1, &json!(true)));
    assert_eq!(late.property("goes-out")["counterexample"]["end_ms"], 100.001);
}

#[test]
fn a_violation_is_a_timeline_of_what_changed() {
    let ran = run(LAMP, "check --set T_ON.max=80ms");
    assert_eq!(ran.code, 1);
    insta::assert_snapshot!(ran.out);
}

#[test]
fn the_command_in_a_counterexample_reproduces_it() {
    let first = run(LAMP, "check --set T_ON.max=80ms --format json").property("unburnt")["counterexample"].clone();
    let again = first["reproduce"].as_str().unwrap().replace("poecheck check lamp.yaml", "check --format json");
    assert_eq!(run(LAMP, &again).property("unburnt")["counterexample"], first);
}

#[test]
fn the_counterexample_is_the_shortest_over_all_scenarios() {
    let spec = r#"format: 1
name: steps
inputs: { goal: { values: [5, 2, 4] } }
variables: { n: { values: 0..6 } }
diagrams: { d: { states: { S: { exits: [{ may: n < 6, to: S, do: ["n <= sum(n, 1)"] }] } } } }
properties: { p: { says: it stays below the goal, always: n < goal, shortfall: "diff(goal, n)" } }
"#;
    let property = run(spec, "check --format json").property("p");
    assert_eq!(property["counterexample"]["scenario"]["inputs"], json!({ "goal": "2" }));
    assert_eq!(property["counterexample"]["steps"].as_array().unwrap().len(), 2);
    assert_eq!(property["violating_scenarios"], 3);
}

#[test]
fn a_search_cut_short_never_says_holds_but_keeps_its_violations() {
    for limit in ["--max-states 3", "--timeout 0s"] {
        let ran = run(LAMP, &format!("check {limit} --format json"));
        assert_eq!((ran.code, &ran.json()["complete"]), (3, &json!(false)));
        assert_eq!(ran.property("goes-out")["verdict"], "inconclusive");
    }
    let spec = format!("{LAMP}  never-lit: {{ says: it stays dark, always: \"!lit\" }}\n");
    let ran = run(&spec, "check --max-states 3 --format json");
    assert_eq!((ran.code, &ran.property("never-lit")["verdict"]), (1, &json!("violated")));
}

#[test]
fn a_property_that_is_never_triggered_or_has_no_scenario_is_vacuous() {
    for claim in ["when: lit * lamp.OUT, always: secret", "always: \"TRUE\", only: slow * !slow"] {
        let ran = run(&format!("{LAMP}  idle: {{ says: nothing, {claim} }}\n"), "check --format json");
        assert_eq!((ran.code, &ran.property("idle")["verdict"]), (1, &json!("vacuous")), "{claim}");
    }
}

#[test]
fn an_expected_violation_passes_and_its_absence_fails() {
    let spec = LAMP.replace("shortfall: heat", "shortfall: heat, expect: violated, reason: moths are like that");
    let violated = run(&spec, "check --set T_ON.max=85ms");
    assert_eq!(violated.code, 0);
    assert!(violated.out.contains("moths are like that") && violated.out.contains("up to 2.5 W"), "{}", violated.out);
    assert!(!violated.out.contains("moth.FLYING"));
    assert!(run(&spec, "check --set T_ON.max=85ms --property unburnt").out.contains("moth.FLYING"));
    assert_eq!(run(&spec, "check").code, 1);
    // The violation lies in a scenario that is left out.
    assert_eq!(run(&spec, "check --set T_ON.max=85ms --where slow=yes").code, 0);
}

#[test]
fn the_users_setting_wins_over_a_familys_unless_the_range_is_left_empty() {
    let spec =
        format!("{LAMP}scenarios:\n  long: {{ for: {{ slow: all }}, set: {{ T_ON.min: 70ms, T_ON.max: 85ms }} }}\n");
    assert_eq!(run(&spec, "check").code, 1);
    assert_eq!(run(&spec, "check --set T_ON.max=79ms").code, 0);
    let empty = run(&spec, "check --set T_ON.max=60ms");
    assert_eq!(empty.code, 2);
    assert!(empty.err.contains("above its max") && empty.err.contains("`long`"), "{}", empty.err);
}

#[test]
fn unreached_states_and_wrong_marks_warn_without_failing() {
    let spec =
        LAMP.replace("LANDED: {}", "LANDED: { unreached: too far }\n      LOST: {}\n      GONE: { unreached: rare }");
    let ran = run(&spec, "check --format json");
    let warnings = ran.json()["coverage"]["warnings"].as_array().unwrap().clone();
    let warnings: Vec<_> = warnings.iter().map(|warning| json!([warning["item"], warning["reached"]])).collect();
    assert_eq!((ran.code, json!(warnings)), (0, json!([["state moth.LANDED", true], ["state moth.LOST", false]])));
}

#[test]
fn a_matrix_holds_the_values_of_settled_states() {
    let matrix =
        "matrices:\n  heat: { scenario: all, rows: [slow], columns: [], when: lit * moth.LANDED, show: heat }\n";
    let ran = run(&format!("{LAMP}{matrix}"), "check --set T_ON.max=85ms --format json --matrix");
    assert_eq!(ran.json()["matrices"][0]["cells"], json!([[["1 W", "2.5 W"]], [[]]]));
}

#[test]
fn shards_share_out_the_states() {
    let states =
        |shard: &str| run(LAMP, &format!("check --format json --shard {shard}")).json()["states"].as_u64().unwrap();
    assert_eq!(states("1/2") + states("2/2"), states("1/1"));
    assert!(states("1/2") > 0 && states("2/2") > 0);
}

#[test]
fn bad_usage_names_the_fix_on_standard_error() {
    for (arguments, hint) in [
        ("--property goes-ot", "did you mean `goes-out`"),
        ("--where slow=maybe", "not a Boolean"),
        ("--where lit=TRUE", "unknown input"),
        ("--set T_ON.max", "NAME=VALUE"),
        ("--set T_ON.max=3W", "T_ON.max=3W"),
        ("--shard 3/2", "from 1 to N"),
        ("--timeout soon", "such as 500ms"),
    ] {
        let ran = run(LAMP, &format!("check --format json {arguments}"));
        assert!(ran.code == 2 && ran.out.is_empty() && ran.err.contains(hint), "{arguments}: {}", ran.err);
    }
}

#[test]
fn a_value_that_a_variable_cannot_take_is_an_error_at_its_line() {
    let spec = LAMP.replace("{ type: power }", "{ values: [0W, 1W, 2.5W] }");
    let ran = run(&spec.replace("\"lit <= FALSE\"", "\"heat <= sum(heat, 1W)\""), "check");
    assert!(ran.code == 2 && ran.err.contains("`heat` cannot take") && ran.err.contains("lamp.yaml:22"), "{}", ran.err);
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_exit_status() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let (mut command, _directory) = command(LAMP, "check --set T_ON.max=80ms");
    let output = command.stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(1), &b""[..]));
}

#[test]
fn a_step_with_too_many_outcomes_is_refused_at_its_line() {
    let wide = LAMP.replace("secret: { hidden: true }", "secret: {}\n  x$: { each: 1..2, values: 1..100 }");
    let ran = run(&wide.replace("\"secret <= TRUE\"", "\"x1 <= any\", \"x2 <= any\""), "check");
    assert!(
        ran.code == 2 && ran.err.contains("more than 4096 outcomes") && ran.err.contains("lamp.yaml:21"),
        "{}",
        ran.err
    );
}
