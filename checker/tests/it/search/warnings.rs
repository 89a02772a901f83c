//! Verdicts that would be earned too cheaply: where time stops, and where nothing sets what an arc reads.

use serde_json::{Value, json};

use super::run;

/// A request is answered at once, or else the diagram goes on as `B` says.
fn request(b: &str, property: &str) -> String {
    format!(
        "format: 1
parameters: {{ T_NONE: {{ value: 0ms }}, T_SHORT: {{ max: 1ms }} }}
variables: {{ req: {{}}, ack: {{}} }}
diagrams:
  d:
    timers: {{ none_timer: T_NONE, short_timer: T_SHORT }}
    states:
      A: {{ exits: [{{ may: UCT, to: B }}, {{ may: UCT, to: ASKED }}] }}
      ASKED: {{ do: [req <= TRUE, start short_timer], exits: {{ when: short_timer_done, to: OK }} }}
      OK: {{ do: ack <= TRUE }}
      B: {b}
      C: {{ exits: {{ when: UCT, to: B }} }}
properties:
  answered: {{ says: every request is answered, when: req, then: ack, within: 1ms{property} }}
"
    )
}

#[test]
fn a_deadline_is_broken_where_its_answer_never_comes() {
    let spins = "{ do: req <= TRUE, exits: { when: UCT, to: C } }";
    for (b, property, loops) in [
        (spins, "", true),
        (spins, ", settled: true", true),
        ("{ do: req <= TRUE, exits: [{ when: UCT, to: B }, { may: UCT, to: OK }] }", "", true),
        ("{ do: [req <= TRUE, start none_timer], exits: { when: none_timer_done, to: B } }", "", true),
        ("{ do: [req <= TRUE, start short_timer], exits: { when: short_timer_done, to: B } }", "", false),
        ("{ do: req <= TRUE }", "", false),
    ] {
        let ran = run(&request(b, property), "check --format json");
        let counterexample = &ran.property("answered")["counterexample"];
        assert_eq!((ran.code, counterexample["loop_from"].is_number()), (1, loops), "{b}{property}");
        assert_eq!(counterexample["broke"].as_str().unwrap().starts_with("time stops"), loops);
    }
    for format in ["text", "html", "svg"] {
        assert!(run(&request(spins, ""), &format!("check --format {format}")).out.contains("time stops"), "{format}");
    }
}

#[test]
fn time_that_stops_with_no_deadline_open_is_a_warning() {
    let spec = request("{ exits: { when: UCT, to: C } }", "");
    let ran = run(&spec, "check --format json");
    assert_eq!((ran.code, &ran.property("answered")["verdict"]), (0, &json!("holds")));
    let warning = &ran.json()["warnings"][0];
    assert_eq!([&warning["code"], &warning["arc"]], ["time-stops", "d.B -> C"]);
    assert!(run(&spec, "check --property answered").out.contains("warning: time can stop"));
    assert_eq!(run(&request("{}", ""), "check --format json").json()["warnings"], json!([]));
}

fn unset(arc: &str, allow: &str) -> Value {
    let spec = format!(
        "format: 1
inputs: {{ with_meter: {{}} }}
variables: {{ copy: {{}} }}
diagrams:
  meter:
    active: with_meter
    allow: [{allow}]
    variables: {{ reading: {{ type: power }}, overload: {{}} }}
    states: {{ READ: {{ do: [reading <= 9W, overload <= TRUE] }} }}
  pse:
    states: {{ ON: {{ exits: {{ {arc}, to: RETRY }} }}, RETRY: {{}} }}
scenarios: {{ power: {{ for: {{ with_meter: TRUE }} }}, timing: {{ for: {{ with_meter: FALSE }} }} }}
"
    );
    let warnings = run(&spec, "check --format json").json()["warnings"].clone();
    let named = |own: &Value| json!([own["arc"], own["variable"], own["value"], own["families"]]);
    warnings.as_array().unwrap().iter().map(named).collect()
}

#[test]
fn an_arc_that_reads_what_nothing_sets_in_a_family_is_a_warning() {
    assert_eq!(unset("when: reading < 4W", ""), json!([["pse.ON -> RETRY", "reading", "0 W", ["timing"]]]));
    for arc in ["when: overload", "may: '!overload'", "when: UCT, do: copy <= overload"] {
        assert_eq!(unset(arc, ""), json!([["pse.ON -> RETRY", "overload", "FALSE", ["timing"]]]), "{arc}");
    }
}

#[test]
fn it_is_none_if_the_inputs_switch_the_reading_off_or_the_spec_allows_it() {
    for arc in
        ["when: with_meter * overload", "when: '!with_meter + overload'", "when: 'if(with_meter, overload, TRUE)'"]
    {
        assert_eq!(unset(arc, ""), json!([]), "{arc}");
    }
    assert_eq!(unset("when: overload", "variable-never-set"), json!([]));
}
