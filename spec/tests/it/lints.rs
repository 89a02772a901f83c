use poecheck_spec::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::sections;

const CLEAN: &str = "
parameters:
  T: { min: 1ms, max: 2ms, source: a data sheet }
inputs: { kind: { values: 1..3 } }
assume: { no-first: kind != 1 }
variables: { load: { type: power }, up: , busy: }
diagrams:
  world:
    states: { ANY: { do: [up <= any, 'load <= any(0, 5W)'], exits: [{ may: UCT, to: ANY }] } }
  d:
    active: kind != 3
    timers: { t_timer: T }
    states:
      IDLE: { do: busy <= FALSE, exits: [{ when: up * !busy, to: WAIT }] }
      WAIT:
        do: start t_timer
        exits:
          - { when: t_timer_done * load > 4W, to: DONE }
          - { when: t_timer_done * load <= 4W, to: IDLE }
      DONE: { exits: [{ when: UCT, to: IDLE }] }
";

fn lints_after(old: &str, new: &str) -> Vec<Lint> {
    assert!(CLEAN.contains(old), "{old}");
    lint(&sections(&CLEAN.replace(old, new)).unwrap_or_else(|error| panic!("{error}")))
}

#[test]
fn each_slip_gets_its_code_and_no_other() {
    let second = "diagrams.d.states.WAIT.exits.IDLE";
    let first = "diagrams.d.states.IDLE.exits.WAIT";
    for (old, new, code, subject) in [
        ("to: DONE", "to: WAIT", "unreachable-state", "diagrams.d.states.DONE"),
        ("{ when: UCT, to: IDLE }", "", "dead-end", "diagrams.d.states.DONE"),
        ("load > 4W", "load >= 4W", "overlap", second),
        ("t_timer_done * load <= 4W", "'!up'", "race", second),
        ("up * !busy", "up * !busy * !up", "never-true", first),
        ("up * !busy", "up * busy", "never-true", first),
        ("up * !busy", "up * !busy * kind != 2", "never-true", first),
        ("up * !busy", "up * !busy * load > 2W * load < 1W", "never-true", first),
        ("up * !busy", "up * !busy * d.WAIT", "never-true", first),
        ("active: kind != 3", "active: kind = 1", "never-true", "diagrams.d"),
        ("do: start t_timer", "", "timer-never-started", "diagrams.d.timers.t_timer"),
        ("t_timer_done * ", "", "timer-never-tested", "diagrams.d.timers.t_timer"),
        ("up <= any, ", "", "variable-never-set", "variables.up"),
        ("up * !busy", "up", "variable-never-read", "variables.busy"),
        (", source: a data sheet", "", "no-source", "parameters.T"),
        ("source: a data sheet", "confidence: computed", "no-source", "parameters.T"),
    ] {
        let found: Vec<_> = lints_after(old, new).into_iter().map(|lint| (lint.code.name(), lint.subject)).collect();
        assert_eq!(found, [(code, subject.to_owned())], "{new}");
    }
}

#[test]
fn what_is_admitted_allowed_or_harmless_gets_no_lint() {
    for (old, new) in [
        ("IDLE", "IDLE"),
        ("source: a data sheet", "confidence: unconfirmed"),
        ("source: a data sheet", "allow: [no-source]"),
        ("load > 4W, to: DONE", "load >= 4W, to: DONE, allow: overlap"),
        ("      DONE: { exits: [{ when: UCT, to: IDLE }] }", "      DONE:\n    allow: [dead-end]"),
        ("      DONE: { exits: [{ when: UCT, to: IDLE }] }", "      DONE:\n    global: [{ when: '!up', to: IDLE }]"),
        ("      DONE: {", "      SPARE: { unreached: not yet used }\n      DONE: {"),
        ("{ when: UCT, to: IDLE }", "{ when: UCT, to: IDLE }, { when: up, to: IDLE }, { may: up, to: WAIT }"),
        ("t_timer_done * load <= 4W", "ELSE"),
        ("load > 4W", "(load > 4W + kind = 1)"),
    ] {
        assert_eq!(lints_after(old, new), [], "{new}");
    }
}

#[test]
fn an_overlap_has_a_witness_and_both_lines() {
    let lint = lints_after("load > 4W", "load >= 4W").remove(0);
    let message = "of the exits of `d.WAIT`, `DONE` and `IDLE` can be true together, as when t_timer_done * load = 4 W";
    assert_eq!((&*lint.message, lint.location.line, lint.related.unwrap().line), (message, 20, 19));
}

#[test]
fn a_condition_with_too_many_cases_is_undecided() {
    let text = "inputs: { n$: { each: 1..6, values: 0..99 } }\nassume: { never: 'sum(n1, n2, n3, n4, n5, n6) < 0' }";
    assert_eq!(lint(&sections(text).unwrap()).iter().map(|lint| lint.code).collect::<Vec<_>>(), [LintCode::Undecided]);
}

#[test]
fn the_manual_lists_every_code_with_its_level() {
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/lint.md")).unwrap();
    for code in LintCode::ALL {
        assert!(manual.contains(&format!("| `{code}` | {} | {}.", code.level(), code.summary())), "{code}");
        assert_eq!(serde_json::json!(code), code.name());
    }
}

/// A condition, and its truth table over two Booleans and a power of 0 to 7 mW.
fn condition() -> impl Strategy<Value = (String, u32)> {
    let table = |holds: &dyn Fn(u32) -> bool| (0..32).map(|row| u32::from(holds(row)) << row).sum::<u32>();
    let leaf = (0..5, 1..7_u32).prop_map(move |(form, limit)| match form {
        0 => ("a".to_owned(), table(&|row| row & 8 != 0)),
        1 => ("b".to_owned(), table(&|row| row & 16 != 0)),
        2 => (format!("p < {limit}mW"), table(&|row| row & 7 < limit)),
        3 => (format!("{limit}mW < if(a, p, 2mW)"), table(&|row| if row & 8 != 0 { row & 7 } else { 2 } > limit)),
        _ => (format!("p = {limit}mW"), table(&|row| row & 7 == limit)),
    });
    leaf.prop_recursive(4, 16, 2, |inner| {
        (0..5, inner.clone(), inner).prop_map(|(form, (a, x), (b, y))| match form {
            0 => (format!("!({a})"), !x),
            1 => (format!("({a}) + ({b})"), x | y),
            2 => (format!("({a}) ^ ({b})"), x ^ y),
            _ => (format!("({a}) * ({b})"), x & y),
        })
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn never_true_and_overlap_agree_with_truth_tables((a, x) in condition(), (b, y) in condition()) {
        let states = format!("S: {{ exits: [{{ when: '{a}', to: S }}, {{ when: '{b}', to: T }}] }}, T: ");
        let text = format!("variables: {{ a: , b: , p: {{ type: power }} }}\ndiagrams: {{ d: {{ states: {{ {states} }} }} }}");
        let lints = lint(&sections(&text).unwrap());
        let count = |code| lints.iter().filter(|lint| lint.code == code).count();
        prop_assert_eq!(count(LintCode::NeverTrue), usize::from(x == 0) + usize::from(y == 0));
        prop_assert_eq!(count(LintCode::Overlap), usize::from(x & y != 0));
    }
}
