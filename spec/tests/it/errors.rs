//! Each case edits one place of a good spec, and checks the line, the marked text and the words.

use poecheck_spec::load_str;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{WHOLE, assert_says, marked};

#[track_caller]
fn refuses(cases: &[(&str, &str, &str, &str)]) {
    for &(old, new, mark, words) in cases {
        let line = WHOLE[..WHOLE.find(old).expect(old)].matches('\n').count() as u32 + 1;
        let error = assert_says(load_str("whole.yaml", &WHOLE.replacen(old, new, 1)), words);
        assert_eq!((error.location().unwrap().line, &*marked(&error)), (line, mark), "{error}");
    }
}

#[test]
fn an_error_shows_the_file_the_line_a_caret_and_the_fix() {
    let text = WHOLE.replace("when: ton_timer_done", "when: tno_timer_done");
    assert_eq!(
        load_str("lamp.yaml", &text).unwrap_err().to_string(),
        "unknown timer `tno_timer`; did you mean `ton_timer`?
  --> lamp.yaml:53:21
  53 |           - { when: tno_timer_done, to: DARK }
     |                     ^^^^^^^^^"
    );
}

#[test]
fn yaml_that_would_be_misread_is_refused() {
    let lit = r#""level in {LOW, no}""#;
    refuses(&[
        (lit, "!seen", "!seen", r#"quote it: "!seen""#),
        (lit, "! seen", "! seen", r#"quote it: "! seen""#),
        (lit, "!seen + chatty", "!seen + chatty", "unquoted `!`"),
        (lit, "!(seen + chatty)", "!(seen + chatty)", "unquoted `!`"),
        (lit, "*seen", "*seen", r#"quote it: "*seen""#),
        (r#"then: "!lit""#, "then: !lit", "!lit", r#"quote it: "!lit""#),
        ("says: it stays", "says: it stays, for a while", "for a while", "a comma ends a text"),
        ("says: it stays", "says: it stays, that is: on", "that is", "double quotes"),
        ("{ value: 4W,", "{ value:4W,", "value:4W", "space after the colon"),
        ("{ value: 4W,", "{ value: 4W, value: 5W,", "value", "duplicate key `value`"),
        (r#""level <= any(low, NO)""#, "level <= any(low, NO)", "any(low", "needs double quotes"),
        ("format: 1", "format: 2\nnovelty: 1", "2", "newer than this poecheck"),
        ("    clause: 145-14", "    claus: 145-14", "claus", "did you mean `clause`?"),
        ("side: pse", "side: PSE", "PSE", "did you mean `pse`?"),
        ("chatty: {}", "chatty: { allow: [no-sorce] }", "no-sorce", "did you mean `no-source`?"),
    ]);
    assert_says(load_str("a", "format: 1\nvariables:\n\ta: {}"), "not tabs");
    assert_says(load_str("a", "format: 1\n---\nformat: 1"), "second YAML document");
    assert_says(load_str("a", "```yaml\nformat: 1\n```"), "Markdown fence");
    assert_says(load_str("a", "format: 1\ninputs:\n  a:\u{a0}{}\n  b: {}"), "line 3 has a no-break space");
    assert_says(load_str("a", &WHOLE.replace("v^2 -", "v^2 –")), "type a plain `-`");
    assert_says(load_str("a", "# nothing"), "empty");
    assert_says(load_str("a", "name: a"), "begins with `format: 1`");
}

#[test]
fn figures_are_checked() {
    refuses(&[
        ("max: 75 ms", "max: 75mW", "75mW", "is a power, but a time is needed"),
        ("max: 75 ms", "max: 75", "75", "give it in `us`, `ms`, `s` or `min`"),
        ("max: 75 ms", "max: 75 mS", "75 mS", "did you mean `ms`?"),
        ("max: 75 ms", "max: 75,5 ms", "75,5 ms", "decimal point"),
        ("min: 50ms", "min: 76ms", "76ms", "the min, 76 ms, is above the max, 75 ms"),
        ("min: 50ms", "min: -5ms", "-5ms", "negative time"),
        ("min: 50ms", "min: 0.5us", "0.5us", "finer than 1 us"),
        ("min: 40ms", "min: 80ms", "old", "the min of `T_ON.old`, 80 ms, is above its max"),
        ("T_ON.old.min: 41ms", "T_ON.old.min: 1s", "set", "above its max"),
        ("T_ON.old.min: 41ms", "T_ON.odl.min: 41ms", "T_ON.odl.min", "did you mean `T_ON.old.min`?"),
        ("4W, confidence: assumed", "4W, confidence: sourced", "sourced", "needs a `source`"),
        ("{ value: 4W,", "{ value: 4W, min: 3W,", "value", "cannot stand beside"),
        ("by T_REST.min", "T_REST.max", "T_REST.max", "has no max"),
        ("by T_REST.min", "P_FLOOR", "P_FLOOR", "a time is needed"),
        ("{ ton_timer: T_ON }", "{ ton: T_ON }", "ton", "`ton_timer`"),
        ("T_ON.min,", "T_ON,", "T_ON", "add `.min` or `.max`"),
        ("I_CLASS(0)", "I_CLASS(7)", "I_CLASS(7).max", "no row 7"),
    ]);
}

#[test]
fn names_and_types_are_checked() {
    refuses(&[
        ("load > 90W", "laod > 90W", "laod", "did you mean `load`?"),
        ("load > 90W", "load > 90V", "90V", "a voltage, but a power"),
        ("load > 90W", "load", "load", "a power, but a condition"),
        ("load > 90W", "load + seen", "load", "adds only between two quantities"),
        ("load > 90W", "seen && chatty", "&&", "`*` means and"),
        ("load > 90W", "load == 0", "=", "single `=`"),
        ("load > 90W", "0 < load < 9W", "<", "cannot be chained"),
        ("load > 90W", "level > low", "level", "no order"),
        ("load > 90W", "level = pse", "pse", "not among the values of `level`"),
        ("load > 90W", "pd = level", "pd", "not among the values of `level`"),
        ("load > 90W", "level = of", "of", "did you mean `OFF`?"),
        ("load > 90W", "IDLE", "IDLE", "write `pd.IDLE`"),
        ("load > 90W", "pd.IDEL", "IDEL", "did you mean `IDLE`?"),
        ("load > 90W", "padded() > 0", "padded()", "write `padded(p)`"),
        ("load > 90W", "ELSE", "ELSE", "stands only alone"),
        ("to: LIT", "to: LTI", "LTI", "did you mean `LIT`?"),
        ("may: UCT", "when: UCT, may: UCT", "may", "not both"),
        ("level <= OFF", "kind <= 2", "kind", "is an input"),
        ("level <= OFF", "level <= if(seen, low, pd)", "if(seen, low, pd)", "`pd` is not among the values"),
        ("level <= OFF", "level = OFF", "level = OFF", "not an action"),
        ("level <= OFF", "load <= any", "any", "no values to choose from"),
        ("default: 3", "default: 5", "5", "not among the values of `kind`"),
        ("kind: 2..4", "kind: 2..5", "2..5", "`5` is not among"),
        ("kind: 2..4", "level: all", "level", "not an input"),
        ("  load: {", "  kind: {", "kind", "also declared at whole.yaml:29:3"),
        ("level in {LOW, no}", "!lit", "lit", "defined by itself"),
        ("(2 * r), p)", "(2 * r), load)", "load", "a formula reads only"),
        ("v^2", "v^0.5", "0.5", "whole number"),
        ("scenarios: [main]", "scenarios: [mian]", "mian", "did you mean `main`?"),
        (", reason: it draws", "", "violated", "needs a `reason`"),
        ("reachable: pd.STEP2", "reachable: pd.STEP2, when: lit", "when", "cannot stand beside `reachable`"),
        ("drew {event.power}", "drew {event.pwoer}", "pwoer", "did you mean `power`?"),
        ("is: { level: low }", "is: { level: OFF }", "OFF", "not among the values"),
        ("draw.at=pd", "draw.at=low", "draw.at=low", "not among the values"),
    ]);
    assert_says(load_str("a", &WHOLE.replace("(2 * r), p)", "(2 * r), padded(p))")), "depends on itself");
    assert_says(load_str("a", &WHOLE.replace("kind <= 2", "T_ON.max > 0")), "depends on itself");
}

#[test]
fn each_place_reads_only_what_it_may() {
    refuses(&[
        ("load > 90W", "last > 90W", "last", "comes from a log, which an arc cannot read"),
        ("load > 90W", "heavy", "heavy", "comes from a log"),
        ("load > 90W", "event.time > 0", "event.time", "comes from a log"),
        ("kind > 1", "lit", "lit", "`active` can read only inputs"),
        ("kind != 1", "pd.IDLE", "pd.IDLE", "`assume` can read only inputs"),
        ("class < kind", "seen", "seen", "`only` can read only inputs"),
        ("forget: \"pse.DARK\"", "forget: chatty", "chatty", "depends on an input"),
        ("last <= event.power", "last <= load", "load", "`remember` can read only the log"),
    ]);
    let error = assert_says(load_str("a", &WHOLE.replace("kind <= 2", "seen")), "through its cases; `within`");
    assert_eq!(marked(&error), "T_ON.max");
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_damaged_spec_loads_or_gets_a_placed_error(
        at in 0..WHOLE.len(),
        cut in 0..12_usize,
        noise in "[-!*&$#.,:{}\\[\\]()\"' \n\t0-9aé^<=]{0,3}",
    ) {
        let text = format!("{}{noise}{}", &WHOLE[..at], &WHOLE[(at + cut).min(WHOLE.len())..]);
        match load_str("a.yaml", &text) {
            Ok(spec) => prop_assert!(poecheck_spec::lint(&spec).iter().all(|lint| lint.location.line > 0)),
            Err(error) => prop_assert!(error.to_string().contains("--> a.yaml:"), "{error}"),
        }
    }
}
