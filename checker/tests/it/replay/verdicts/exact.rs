//! A violation needs a complete search, and a pass needs one pair of devices and rules that have a value.

use super::{assert_outcomes, list};

/// Once `go` is logged, either of two diagrams can win, and only the second can say so.
const RACE: &str = r#"format: 1
variables: { go: {}, winner: { values: [none, a, b] } }
diagrams:
  start: { states: { WAIT: { exits: [{ may: UCT, to: GONE }] }, GONE: { do: ["go <= TRUE"] } } }
  first: { states: { WAIT: { exits: [{ when: "go * winner = none", to: WON }] }, WON: { do: ["winner <= a"] } } }
  second:
    states:
      WAIT: { exits: [{ when: "go * winner = none", to: WON }] }
      WON: { do: ["winner <= b"], exits: [{ may: UCT, to: SAID }] }
      SAID: {}
  beat: { states: { REST: { exits: [{ may: go, to: TICK }] }, TICK: { exits: [{ when: UCT, to: REST }] } } }
events: { go: {}, tick: {}, said: {}, claim: { fields: { winner: [a, b] } } }
observations:
  go: { becomes: go }
  tick: { becomes: beat.TICK }
  said: { becomes: second.SAID }
  claim: { rules: [{ rule: honest, require: "winner = event.winner * event.time > 0" }] }
"#;

#[test]
fn a_race_counts_however_long_ago_it_was_and_whatever_reads_it() {
    let ticks: String = (2..1500).map(|second| format!("{second} tick\n")).collect();
    let after_go = |events: &str| format!("@start idle\n@uncertainty 1ms\n1 go\n{events}");
    let cases: &[(&str, &str)] = &[
        (&after_go(&format!("{ticks}2000 said\n")), "conforms"),
        (&after_go("2 claim winner=b\n"), "conforms"),
        (&after_go("2 claim winner=a\n3 claim winner=b\n"), "violates honest:link"),
        (&after_go("2 said\n3 said\n"), "violates sequence:link"),
    ];
    assert_outcomes(RACE, cases);
    assert_outcomes(&format!("{RACE}views: {{ all: {{ reactions: atomic }} }}\n"), cases);
}

#[test]
fn a_logged_variable_can_have_taken_its_value_long_before_the_log_shows_it() {
    let spec = RACE
        .replace("{ go: {}, winner", "{ go: {}, x: { values: 0..9, logged: [say.x] }, winner")
        .replace(r#"["go <= TRUE"]"#, r#"["go <= TRUE", "x <= any(1, 2)"]"#)
        .replace("said: {},", "said: {}, say: { fields: { x: 0..9 } },")
        + "  say: { rules: [{ rule: held, require: \"event.x = x\" }] }\n";
    let ticks: String = (2..100).map(|second| format!("{second} tick\n")).collect();
    let says = |second: u8| format!("@start idle\n@uncertainty 1ms\n1 go\n{ticks}200 say x=7\n201 say x={second}\n");
    assert_outcomes(&spec, &[(&says(7), "conforms"), (&says(2), "violates held:link")]);
}

#[test]
fn a_search_that_is_cut_short_is_inconclusive() {
    // Any of these can move in the middle of a reaction, and only the complete search has to follow that.
    let crowd = "  bystander$:\n    each: 1..18\n    states:\n      A: { exits: [{ may: beat.TICK, to: B }] }\n      B: {}\nevents:";
    let trace = "@start idle\n1 go\n2 tick\n3 go\n";
    assert_outcomes(&RACE.replace("events:", crowd), &[(trace, "inconclusive")]);
}

#[test]
fn views_have_to_agree_on_the_device() {
    let spec = r#"format: 1
inputs: { kind: { values: [2, 4] } }
events: { left: { fields: { kind: [2, 4] } }, right: { fields: { kind: [2, 4] } } }
diagrams:
  d: { states: { A: { exits: [{ may: UCT, to: B }] }, B: { exits: [{ when: UCT, to: A }] } } }
views: { $: { each: [left, right], for: { kind: all } } }
observations:
  $: { each: [left, right], views: [$], becomes: d.B, rules: [{ rule: kind, require: "event.kind = kind" }] }
"#;
    let both = |kind: u8| format!("1 left kind=2\n2 right kind={kind}\n");
    assert_outcomes(spec, &[(&both(2), "conforms"), (&both(4), "violates one-device:link")]);
}

#[test]
fn a_rule_with_no_value_is_an_error_in_the_spec_and_no_pass() {
    let spec = r#"format: 1
parameters: { LIMIT: { table: { 1: 4W, 2: 7W } } }
diagrams:
  d: { states: { A: { exits: [{ may: UCT, to: B }] }, B: { exits: [{ when: UCT, to: A }] } } }
events: { draw: { fields: { class: 1..3, power: power } } }
observations:
  draw: { becomes: d.B, rules: [{ rule: over, require: "event.power <= LIMIT(event.class)" }] }
"#;
    let report =
        assert_outcomes(spec, &[("1 draw class=3 power=900W\n", "inconclusive"), ("1 draw class=3\n", "conforms")]);
    let note = list(&report["files"][0]["notes"]).next().unwrap()["text"].as_str().unwrap();
    assert!(note.ends_with("error in the spec at own.yaml:7, rule over: table `LIMIT` has no figure for 3"), "{note}");
}

#[test]
fn how_far_apart_the_events_of_one_step_may_be_is_the_specs_to_say() {
    let spec = r#"format: 1
diagrams: { d: { states: { A: { exits: [{ may: UCT, to: B }] }, B: {} } } }
events: { one: {}, other: {} }
observations: { one: { becomes: d.B }, other: { becomes: d.B } }
"#;
    let apart = |time: &str| format!("@start idle\n@uncertainty 1us\n1 one\n{time} other\n");
    assert_outcomes(spec, &[(&apart("1.020"), "conforms"), (&apart("1.021"), "violates sequence:link")]);
    assert_outcomes(&format!("{spec}views: {{ all: {{ same_step: 1s }} }}\n"), &[(&apart("1.9"), "conforms")]);
}
