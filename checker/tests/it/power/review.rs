//! Reviews of a small spec: a PD pulses, and a PSE drops it if the pulse is late.

use serde_json::{Value, json};

use super::{Ran, entry, run_with};

const BASE: &str = r#"
format: 1
name: pulse
parameters:
  T_GAP: { side: pd, max: 250ms }
  T_DROP: { side: pse, min: 300ms, max: 400ms }
  T_LIMIT: { value: 400ms }
inputs:
  leaves: {}
  patient: {}
assume:
  anything: TRUE
definitions:
  present: "!leaves"
diagrams:
  pd:
    side: pd
    timers: { tgap_timer: T_GAP }
    states:
      GAP: { do: [start tgap_timer], exits: [{ when: "tgap_timer_done * !leaves", to: PULSE }] }
      PULSE: {}
  pse:
    side: pse
    timers: { tdrop_timer: T_DROP }
    states:
      WAIT:
        do: [start tdrop_timer]
        exits: [{ when: pd.PULSE, to: KEEP }, { when: tdrop_timer_done, to: DROP }]
      KEEP: {}
      DROP: {}
properties:
  keeps: { says: a PD that stays is kept, when: present, always: "!pse.DROP" }
  drops: { says: one that leaves is dropped, when: leaves, then: pse.DROP, within: T_LIMIT }
scenarios:
  all: { for: { leaves: all } }
"#;

fn review(edits: &str, arguments: &str) -> Ran {
    let overlay = format!("format: 1\nextends: base.yaml\n{edits}\n");
    run_with(&[("base.yaml", BASE), ("p.yaml", &overlay)], &format!("review p.yaml {arguments}"))
}

fn report(edits: &str, status: i32) -> Value {
    review(edits, "--format json").json_with(status)
}

fn property<'a>(report: &'a Value, id: &str) -> &'a Value {
    entry(&report["properties"], "id", id)
}

#[test]
fn another_spelling_is_no_change_and_needs_no_second_search() {
    let edits = "change:\n  parameters:\n    T_GAP: { max: 0.25s, about: the gap }  # the same\n  \
                 definitions:\n    present: \"!(leaves * TRUE)\"\n  properties:\n    keeps: { says: other words }";
    let report = report(edits, 0);
    assert_eq!((&report["changes"], &report["searched"]), (&json!([]), &json!(2)));
    assert_eq!(property(&report, "keeps")["status"], "unchanged");
}

#[test]
fn a_harmless_change_shows_how_the_slack_moves() {
    let report = report("change:\n  parameters:\n    T_GAP: { max: 280ms }", 0);
    let change = &report["changes"][0];
    assert_eq!((&change["before"], &change["after"]), (&json!("at most 250 ms"), &json!("at most 280 ms")));
    assert_eq!(change["location"]["line"], 5);
    for bound in ["T_GAP.max", "T_DROP.min"] {
        let moved = entry(&report["slack"]["moves"], "parameter", bound);
        assert_eq!((&moved["before"]["slack_ms"], &moved["after"]["slack_ms"]), (&json!(49.999), &json!(19.999)));
    }
}

#[test]
fn a_broken_property_comes_with_its_counterexample() {
    let report = report("change:\n  parameters:\n    T_GAP: { max: 300ms }", 1);
    let keeps = property(&report, "keeps");
    assert_eq!([&keeps["before"], &keeps["after"], &keeps["status"]], ["holds", "violated", "broken"]);
    assert_eq!(keeps["counterexample"]["end_ms"], 300);
}

#[test]
fn expecting_the_violation_does_not_hide_it() {
    let edits = "change:\n  parameters:\n    T_GAP: { max: 1s }\n  properties:\n    keeps: { expect: violated, reason: so be it }";
    assert_eq!(property(&report(edits, 1), "keeps")["status"], "broken");
}

#[test]
fn a_change_of_both_ends_that_is_safe_together_can_break_a_mixed_fleet() {
    let cases = [
        ("T_GAP: { max: 340ms }\n    T_DROP: { min: 350ms }", "old-pse-new-pd", "new-pse-old-pd"),
        ("T_GAP: { max: 100ms }\n    T_DROP: { min: 200ms }", "new-pse-old-pd", "old-pse-new-pd"),
    ];
    for (figures, broken, safe) in cases {
        let edits = format!("change:\n  parameters:\n    {figures}");
        let report = report(&edits, 1);
        assert_eq!(property(&report, "keeps")["after"], "holds");
        assert_eq!(entry(&report["fleets"], "fleet", broken)["properties"][0]["regression"], true);
        assert_eq!(entry(&report["fleets"], "fleet", safe)["properties"], json!([]));
        assert_eq!(review(&edits, "--no-mixed-fleets").code, 0);
    }
}

#[test]
fn settings_alone_are_a_proposal_and_each_belongs_to_its_end() {
    let line = "review base.yaml --set T_GAP.max=340ms --set T_DROP.min=350ms --format json";
    let report = run_with(&[("base.yaml", BASE)], line).json_with(1);
    assert_eq!(report["regressions"], json!(["keeps is broken for an old PSE with a new PD"]));
    assert_eq!(run_with(&[("base.yaml", BASE)], "review base.yaml").code, 2);
}

#[test]
fn a_fix_that_needs_the_other_end_is_no_regression() {
    let faulty = BASE.replace("max: 250ms", "max: 350ms");
    let overlay = "format: 1\nextends: base.yaml\nchange:\n  parameters:\n    T_GAP: { max: 250ms }\n";
    let report = run_with(&[("base.yaml", &faulty), ("p.yaml", overlay)], "review p.yaml --format json").json_with(0);
    assert_eq!(property(&report, "keeps")["status"], "fixed");
    let mixed = &entry(&report["fleets"], "fleet", "new-pse-old-pd")["properties"][0];
    assert_eq!((&mixed["mixed"], &mixed["regression"]), (&json!("violated"), &json!(false)));
}

#[test]
fn each_way_of_asking_less_is_a_regression_at_the_line_of_its_edit() {
    let cases = [
        ("remove: [properties.keeps]", "removed"),
        ("change: { properties: { keeps: { expect: violated, reason: none } } }", "expects-violation"),
        ("change: { properties: { keeps: { always: '!pse.DROP + patient' } } }", "weakened"),
        ("change: { properties: { keeps: { always: '!pse.DROP = !leaves' } } }", "possibly-weakened"),
        ("change: { properties: { keeps: { settled: true } } }", "weakened"),
        ("change: { properties: { keeps: { only: '!leaves' } } }", "narrowed"),
        ("change: { properties: { drops: { unless: patient } } }", "weakened"),
        ("change: { definitions: { present: '!leaves * pd.PULSE' } }", "weakened"),
        ("change: { parameters: { T_LIMIT: { value: 1s } } }", "weakened"),
        ("change: { assume: { anything: '!leaves' } }", "narrowed"),
        ("change: { inputs: { patient: { default: TRUE } } }", "narrowed"),
        ("change: { scenarios: { all: { set: { T_GAP.max: 1ms } } } }", "narrowed"),
    ];
    for (edits, kind) in cases {
        let report = report(edits, 1);
        let mut all = report["properties"].as_array().unwrap().iter().map(|own| &own["weakenings"][0]);
        let found = all.find(|own| !own.is_null()).unwrap();
        assert_eq!((&found["kind"], &found["location"]["line"]), (&json!(kind), &json!(3)), "{edits}");
    }
}

#[test]
fn asking_more_is_no_weakening() {
    let cases = [
        "change: { properties: { keeps: { always: '!pse.DROP * !patient' } } }",
        "change: { definitions: { present: '!leaves + pd.PULSE' } }",
        "change: { scenarios: { all: { for: { patient: all } } } }",
        "change: { parameters: { T_LIMIT: { value: 350ms }, T_DROP: { max: 350ms } } }",
    ];
    for edits in cases {
        let report = review(edits, "--no-mixed-fleets --format json").json_with(0);
        assert!(report["properties"].as_array().unwrap().iter().all(|own| own["weakenings"] == json!([])), "{edits}");
    }
}

#[test]
fn an_added_property_has_to_earn_the_verdict_that_it_expects() {
    let added = |always| format!("properties: {{ new: {{ says: it does, always: '{always}' }} }}");
    assert_eq!(property(&report(&added("!patient"), 0), "new")["status"], "added");
    assert_eq!(property(&report(&added("!pse.DROP"), 1), "new")["before"], Value::Null);
}

#[test]
fn a_search_that_is_cut_short_is_inconclusive() {
    let report =
        review("change: { parameters: { T_GAP: { max: 280ms } } }", "--max-states 1 --format json").json_with(3);
    assert_eq!(property(&report, "keeps")["status"], "inconclusive");
}

#[test]
fn markdown_keeps_the_text_of_a_spec_as_text() {
    let edits = "title: '<b>late</b> | *pulses*'\nchange:\n  parameters:\n    T_GAP: { max: 300ms }\nremove:\n  - properties.drops";
    insta::assert_snapshot!(review(edits, "--format markdown").out);
}

#[test]
fn logs_whose_verdict_flips_are_listed_and_one_that_is_outlawed_is_a_regression() {
    let base = format!(
        "{BASE}events:\n  mps_absent: {{}}\n  power_off: {{}}\nobservations:\n  \
         mps_absent: {{ becomes: pse.WAIT }}\n  power_off: {{ becomes: pse.DROP }}\n"
    );
    let base = base.replace("      WAIT:\n", "      ON: { exits: [{ may: leaves, to: WAIT }] }\n      WAIT:\n");
    let [short, usual, long] = ["1.310", "1.350", "1.420"].map(|off| format!("1.000 mps_absent\n{off} power_off\n"));
    let files = [("base.yaml", &*base), ("logs/a.trace", &short), ("logs/b.trace", &usual), ("logs/c.trace", &long)];
    let line = "review base.yaml --set T_DROP.min=320ms --set T_DROP.max=450ms --property keeps --format json";
    let report = run_with(&files, &format!("{line} --traces logs")).json_with(1);
    let flips =
        report["traces"]["flips"].as_array().unwrap().iter().map(|own| [&own["file"], &own["after"], &own["rules"][0]]);
    assert_eq!(
        flips.collect::<Vec<_>>(),
        [["logs/a.trace", "violates", "T_DROP"], ["logs/c.trace", "conforms", "T_DROP"]]
    );
    assert_eq!(report["regressions"], json!(["logs/a.trace no longer conforms"]));
    assert_eq!(run_with(&files, &format!("{line} --traces elsewhere")).code, 2);

    let ports = "1.000 port=1 mps_absent\n1.100 port=1 power_off\n2.000 port=2 mps_absent\n2.310 port=2 power_off\n";
    let report = run_with(&[files[0], ("two.trace", ports)], &format!("{line} --traces two.trace")).json_with(1);
    assert_eq!(report["regressions"], json!(["port 2 of two.trace no longer conforms"]), "port 1 hides nothing");
}

/// The text above the first heading.
fn headline(edits: &str, arguments: &str) -> String {
    review(edits, arguments).out.split("\nProperties\n").next().unwrap().to_owned()
}

#[test]
fn every_format_begins_with_what_breaks_for_which_pairing_and_why() {
    let edits = "change:\n  parameters:\n    T_GAP: { max: 340ms }\n    T_DROP: { min: 350ms }";
    for format in ["text", "markdown", "html", "github", "junit", "sarif"] {
        let out = review(edits, &format!("--format {format}")).out;
        let top = out.split("Properties").next().unwrap();
        let facts =
            ["keeps for an old PSE with a new PD", "T_DROP.min must be above T_GAP.max", "Any T_GAP.max below 300 ms"];
        assert!(facts.iter().all(|fact| top.contains(fact)), "{format}: {top}");
        assert!(!out.contains("and holding: keeps") && !out.contains("before, holds after): a PD that stays"), "{out}");
    }
    let point = &report(edits, 1)["summary"][0];
    assert_eq!(
        json!([point["effect"], point["name"], point["pairings"], point["cause"]["short_by_ms"]]),
        json!(["broken", "keeps", ["old-pse-new-pd"], 40])
    );
}

#[test]
fn the_headline_names_the_end_that_brings_a_fault_and_what_is_newly_left_open() {
    let edits = "change: { parameters: { T_GAP: { max: 310ms } } }\n\
                 properties: { new: { says: none is dropped, always: '!pse.DROP', expect: violated, reason: Some leave. } }";
    let top = headline(edits, "--no-slack");
    for words in ["keeps for a new PD with an old or a new PSE", "left open: new", "Some leave.", "1 unchanged"] {
        assert!(top.contains(words), "{top}");
    }
    assert_eq!(property(&report(edits, 1), "keeps")["cause"]["parameters"], json!(["T_GAP.max", "T_DROP.min"]));
}

#[test]
fn the_run_that_is_shown_falls_as_far_short_as_the_table_says() {
    let edits = "add:\n  variables: { load: { type: power } }\n  diagrams:\n    pd:\n      states:\n        \
                 GAP: { do: ['load <= 2W'] }\n        PULSE: { do: ['load <= 9W'] }\n  \
                 properties: { light: { says: it is light, always: 'load <= 1W', shortfall: 'diff(load, 1W)' } }";
    let report = report(edits, 1);
    let light = property(&report, "light");
    assert_eq!(
        [&light["shortfall_after"]["value"], &light["counterexample"]["values"]["load"], &light["cause"]["against"]],
        ["8 W", "9 W", "9 W against 1 W: 8 W over"]
    );
    // An old PD has no load to set.
    let old_pd = entry(&report["fleets"], "fleet", "new-pse-old-pd");
    assert_eq!((&old_pd["left_out"], &old_pd["properties"]), (&json!(["light"]), &json!([])));
}

#[test]
fn a_run_from_before_is_announced_only_where_it_follows() {
    let faulty = BASE.replace("max: 250ms", "max: 350ms");
    for arguments in ["", " -v", " --format markdown", " --format markdown -v", " --format html"] {
        let out =
            run_with(&[("base.yaml", &faulty)], &format!("review base.yaml --set T_GAP.max=250ms{arguments}")).out;
        assert_eq!(out.contains("This run is from before"), out.contains("time/ms"), "{out}");
    }
}

#[test]
fn settings_on_an_edition_are_compared_with_that_edition() {
    let line = "review 802.3cv --set T_AUTO_PD2.min=3.6s --property autoclass-completes --where pd_class=1 --no-slack";
    let report = run_with(&[], &format!("{line} --format json")).json_with(0);
    assert_eq!(json!([report["base"], report["changes"].as_array().unwrap().len()]), json!(["802.3cv", 1]));
}

#[test]
fn a_property_that_only_the_selection_made_vacuous_is_not_called_fixed() {
    let edits = "add: { scenarios: { more: { for: { leaves: TRUE } } } }";
    let report = review(edits, "--scenario more --format json").json_with(0);
    assert_eq!(report["summary"], json!([]), "{}", report["properties"]);
}
