//! A figure typed as it is printed, through every command. Its twin says the same with more states and no `IF`.

use serde_json::{Value, json};

use crate::support::Scratch;

const COMMON: &str = "variables: { valid: {}, tries: { values: 0..2 }, powered: {} }
properties:
  retries: { says: a failure is retried, when: 'pse.EVAL * !powered * tries < 2', then: pse.DETECT, within: 2.4s }
  backs-off: { says: it waits, when: pse.EVAL, then: pse.DETECT, not_before: 1.5s }
  gives-up: { says: it can give up, reachable: 'tries = 2 * pse.EVAL * !powered' }
  at-most-two: { says: it tries twice, always: 'tries <= 2' }
events: { detect: {}, done: {}, power: {} }
observations: { detect: { becomes: pse.DETECT }, done: { becomes: pse.EVAL }, power: { becomes: powered } }
";

const PRINTED: &str = "format: 1
parameters: { T_DET: { value: 100ms ± 10% }, T_DBO: { value: 2 ± 0.5 s } }
definitions: { may_retry: tries + 1 <= 0x2 }
functions:
  do_detection: [valid ← any, Start tdet_timer]
diagrams:
  pse:
    timers: { tdet_timer: T_DET, tdbo_timer: T_DBO }
    global: [{ when: BEGIN, to: IDLE }]
    states:
      DETECT: { do: do_detection, exits: [{ when: tdet_timer_done, to: EVAL }] }
      IDLE: { exits: [{ may: UCT, to: DETECT }] }
      EVAL:
        do: |
          tries++
          STOP tdbo_timer
          IF valid THEN
            powered <= TRUE
          ELSE IF may_retry THEN
            START tdbo_timer
          END
        exits: [{ when: tdbo_timer_done, to: DETECT }]
";

const PLAIN: &str = "format: 1
parameters: { T_DET: { min: 90ms, max: 110ms }, T_DBO: { min: 1.5s, max: 2.5s } }
diagrams:
  pse:
    timers: { tdet_timer: T_DET, tdbo_timer: T_DBO }
    states:
      IDLE: { exits: [{ may: UCT, to: DETECT }] }
      DETECT:
        do: [valid <= any, start tdet_timer]
        exits:
          - { when: tdet_timer_done * valid, to: EVAL, do: [stop tdbo_timer, powered <= TRUE] }
          - { when: tdet_timer_done * !valid * tries = 0, to: EVAL, do: [start tdbo_timer] }
          - { when: tdet_timer_done * !valid * tries > 0, to: EVAL, do: [stop tdbo_timer] }
      EVAL:
        do: ['tries <= sum(tries, 1)']
        exits: [{ when: tdbo_timer_done, to: DETECT }]
";

fn both() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("printed.yaml", &format!("{PRINTED}{COMMON}"));
    scratch.write("plain.yaml", &format!("{PLAIN}{COMMON}"));
    scratch
}

fn column(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

#[test]
fn it_gets_the_verdicts_of_its_twin() {
    let scratch = both();
    for spec in ["printed.yaml", "plain.yaml"] {
        let report = scratch.run(&format!("check {spec} --format json")).json();
        assert_eq!(column(&report["properties"], "verdict"), json!(["violated", "holds", "holds", "holds"]), "{spec}");
        // The first detection ends at 90 ms, and the deadline is 2.4 s later.
        assert_eq!(report["properties"][0]["counterexample"]["end_ms"], json!(2490.001), "{spec}");
    }
}

#[test]
fn it_judges_logs_as_its_twin_does() {
    let scratch = both();
    let failed_twice = "1 detect\n1.1 done\n3 detect\n3.1 done\n";
    for (log, code) in [
        (format!("{failed_twice}3.1 power\n"), 0),
        (format!("{failed_twice}5 detect\n"), 1),
        ("1 detect\n1.1 done\n2 detect\n".to_owned(), 1),
        ("1 detect\n1.1 done\n1.1 power\n3 detect\n".to_owned(), 1),
    ] {
        scratch.write("log.trace", &format!("@start idle\n@uncertainty 1ms\n{log}"));
        for spec in ["printed.yaml", "plain.yaml"] {
            let ran = scratch.run(&format!("replay log.trace --spec {spec}"));
            assert_eq!(ran.code, code, "{spec}:\n{log}{}{}", ran.out, ran.err);
        }
    }
}

#[test]
fn each_branch_is_exported_as_an_edge_whose_guard_reads_the_state_before_the_step() {
    let model = both().run("export printed.yaml --to tchecker").out;
    let edges = model.lines().filter(|line| line.starts_with("edge:pse:DETECT:EVAL"));
    let edges: Vec<_> =
        edges.map(|edge| edge.split_once("provided: ").unwrap().1.split_once(" : do").unwrap()).collect();
    let guards: Vec<&str> = edges.iter().map(|(guard, _)| guard.trim_start_matches("tdet_timer==1 && ")).collect();
    assert_eq!(guards, ["valid!=0", "valid==0 && ((tries+1)+1)<=2", "valid==0 && ((tries+1)+1)>2"]);
    let effects = edges.iter().map(|(_, updates)| (updates.contains("powered=1"), updates.contains("tdbo_timer=2")));
    assert_eq!(effects.collect::<Vec<_>>(), [(true, false), (false, true), (false, false)]);
}

#[test]
fn its_conditions_calls_and_function_bodies_are_mutated() {
    let text = both().run("mutate printed.yaml --set T_DBO.max=2.4s --format json").out;
    for mutant in
        ["negate `IF valid THEN`", "negate `ELSE IF may_retry THEN`", "drop `do_detection`", "drop `valid ← any`"]
    {
        assert!(text.contains(mutant), "no {mutant} in {text}");
    }
    assert!(!text.contains("drop `END`") && !text.contains("drop ``"));
}

#[test]
fn a_review_shows_an_edit_of_a_condition_or_of_a_function() {
    let scratch = both();
    for (edit, shown) in [
        ("functions: { do_detection: [valid ← FALSE, Start tdet_timer] }", "valid ← FALSE"),
        (
            "diagrams: { pse: { states: { EVAL: { do: 'tries++ IF !valid THEN powered <= TRUE END' } } } }",
            "IF !valid THEN",
        ),
    ] {
        scratch.write("new.yaml", &format!("format: 1\nextends: printed.yaml\nchange: {{ {edit} }}\n"));
        let ran = scratch.run("review new.yaml --format json");
        assert!(ran.out.contains(shown), "{}{}", ran.out, ran.err);
    }
}

#[test]
fn its_picture_shows_it_as_typed_and_defines_its_helpers() {
    let svg = both().run("diagram printed.yaml pse").out.replace('\u{a0}', " ");
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let texts = svg.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text());
    let texts = texts.collect::<Vec<_>>().join("\n");
    for part in [
        "DETECT\ndo_detection\n",
        "tries++\nSTOP tdbo_timer\nIF valid THEN\n  powered ⇐ TRUE\nELSE IF may_retry THEN\n  START tdbo_timer\nEND\n",
        "tdet_timer: T_DET, 90 ms to 110 ms",
        "do_detection does valid ← any; Start tdet_timer",
        "may_retry is tries + 1 ≤ 0x2",
    ] {
        assert!(texts.contains(part), "no {part} in {texts}");
    }
}
