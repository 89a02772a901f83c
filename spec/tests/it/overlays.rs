use poecheck_spec::*;

use crate::{WHOLE, assert_says, marked};

/// The overlay's own text begins on line 3.
fn files(overlay: &str) -> Vec<(&'static str, String)> {
    vec![("new.yaml", format!("format: 1\nextends: base\n{overlay}")), ("base/spec.yaml", WHOLE.to_owned())]
}

fn overlay(text: &str) -> Result<Spec, SpecError> {
    Loader::new(&files(text)).load("new.yaml")
}

fn exits(spec: &Spec, diagram: usize, state: usize) -> Vec<String> {
    let Diagram { states, .. } = &spec.diagrams[diagram];
    states[state].exits.iter().map(|arc| format!("{} -> {}", arc.condition.text, states[arc.to].name)).collect()
}

#[test]
fn a_changed_number_loses_the_source_and_points_into_the_overlay() {
    let spec = overlay("change:\n  parameters:\n    T_ON: { min: 60ms }").unwrap();
    let changed = &spec.parameters[0];
    assert_eq!(changed.ranges()[0].1, Range { min: Some(60_000), max: Some(75_000) });
    assert_eq!((changed.provenance.confidence, &changed.provenance.source), (Confidence::Assumed, &None));
    assert_eq!(changed.location.to_string(), "new.yaml:5:5");
    assert_eq!(&*spec.parameters[1].location.file, "base/spec.yaml");
    assert_eq!((&*spec.name, &*spec.title, spec.base.as_deref()), ("new", "", Some("base/spec.yaml")));

    let source = |text: &str| overlay(text).unwrap().parameters.remove(0).provenance.source;
    assert_eq!(source("change: { parameters: { T_ON: { min: 60ms, source: mine } } }").unwrap(), "mine");
    assert_eq!(source("change: { parameters: { T_ON: { min: 0.05s, about: same } } }").unwrap(), "a data sheet");
    assert_eq!(source("remove: [parameters.T_ON.min]\nchange: { properties: { stays: { not_before: 1ms } } }"), None);
    assert_says(overlay("change: { parameters: { T_ON: { min: 60ms, confidence: sourced } } }"), "needs a `source`");
}

#[test]
fn a_changed_row_leaves_the_others() {
    let spec = overlay("change: { parameters: { P_CLASS: { table: { 2: 7W } } } }").unwrap();
    let rows: Vec<_> = spec.parameters[4].ranges().into_iter().map(|(part, range)| (part, range.min)).collect();
    assert_eq!(rows, [(Part::Row(1), Some(4000)), (Part::Row(2), Some(7000))]);
}

#[test]
fn arcs_are_removed_changed_and_added_in_that_order() {
    let spec = overlay(
        "remove: [diagrams.pse.states.LIT.exits.DARK#1, diagrams.pse.states.DARK.do.stop ton_timer]
change:
  diagrams:
    pse: { states: { DARK: { exits: [{ to: LIT, when: chatty }] }, LIT: { exits: [{ id: DARK, to: DIM }] } } }
    pd: { states: { STEP$: { exits: [{ id: again, when: class = $ }] } } }
diagrams:
  pse: { states: { LIT: { exits: [{ may: UCT, to: LIT }] }, DIM: } }",
    )
    .unwrap();
    assert_eq!(exits(&spec, 0, 1), ["ton_timer_not_done * (seen ^ chatty) -> DIM", "UCT -> LIT"]);
    assert_eq!(exits(&spec, 1, 2), ["class = 2 -> STEP2", "ELSE -> IDLE"]);
    let dark = &spec.diagrams[0].states[0];
    assert_eq!((dark.actions.len(), dark.exits[0].urgency), (1, Urgency::Must));
    assert_eq!((&*dark.location.file, &*dark.exits[0].location.file), ("base/spec.yaml", "new.yaml"));
}

#[test]
fn one_removal_does_not_renumber_the_next() {
    let spec = overlay("remove: [diagrams.pse.states.LIT.exits.DARK#1, diagrams.pse.states.LIT.exits.DARK#2]").unwrap();
    assert!(exits(&spec, 0, 1).is_empty());
}

#[test]
fn a_typo_is_an_error_at_its_own_line() {
    for (text, mark, words) in [
        ("change: { parameters: { T_NO: { min: 1ms } } }", "T_NO", "did you mean `T_ON`?"),
        ("change: { parameters: { T_ON: { mni: 1ms } } }", "mni", "did you mean `min`?"),
        ("change: { parameters: { T_ON: { max: 1ms } } }", "1ms", "is above the max"),
        ("change: { parameters: { T_ON: { max: 1W } } }", "1W", "a time is needed"),
        ("change: { parameters: { T_ON: { min: 1W } } }", "1W", "a time is needed"),
        ("change: { parameters: { T_ON: { min: 60 } } }", "60", "a time is needed"),
        ("change: { parameters: { P_CLASS: { table: { 3: 1W } } } }", "3", "no row `3`"),
        ("change: { diagrams: { pse: { timers: { tom_timer: T_ON } } } }", "tom_timer", "`ton_timer`?"),
        ("change: { diagrams: { pse: { global: [{ to: LIT, when: seen }] } } }", "LIT", "no arc `LIT`"),
        ("change: { diagrams: { pse: { global: [{ to: DARK, when: seenn }] } } }", "seenn", "`seen`?"),
        ("change: { diagrams: { pse: { global: [] } } }", "global", "under `remove`"),
        ("remove: [properties.stay]", "stay", "did you mean `stays`?"),
        ("remove: [diagrams.pse.states.LIT.exits.DARK]", "DARK", "names 2 arcs"),
        ("remove: [diagrams.pse.states.LIT]", "diagrams.pse.states.LIT", "still used at base/spec.yaml:49"),
        ("parameters: { T_ON: { min: 1ms } }", "T_ON", "put it under `change`"),
        ("add: { diagrams: { pse: { states: { LIT: {} } } } }", "LIT", "already stands at"),
        ("remove: [variables.load]", "variables.load", "still used at base/spec.yaml"),
        ("change: { parameters: { P_FLOOR: { value: 5 } } }", "P_FLOOR", "breaks base/spec.yaml:37"),
        ("change: { parameters: { T_ON: { min: 1ms, max: 9ms } } }", "T_ON", "the min of `T_ON.old`"),
        ("change: { parameters: { T_ON: { cases: { old: { min: 1s } } } } }", "old", "the min of `T_ON.old`"),
        ("chnage: {}", "chnage", "did you mean `change`?"),
    ] {
        let error = assert_says(overlay(text), words);
        let Location { file, line, .. } = error.location().unwrap();
        assert_eq!((&**file, *line, &*marked(&error)), ("new.yaml", 3, mark), "{error}");
    }
}

const BOTH_ENDS: &str = "
change:
  parameters: { T_ON: { min: 60ms }, T_REST: { min: 7ms }, P_FLOOR: { value: 5W } }
diagrams:
  pse: { states: { LIT: { exits: [{ when: cancel, to: DARK }] } } }
  pd:
    variables: { cancel: }
    states: { IDLE: { exits: [{ may: UCT, to: CANCEL }] }, CANCEL: { do: cancel <= TRUE } }
  helper: { side: pd, variables: { helping: }, states: { ONLY: } }
properties:
  cancels: { reachable: pd.CANCEL }
  quiet: { always: '!cancel + helping' }
";

#[test]
fn the_end_that_has_not_adopted_an_overlay_stays_as_it_was() {
    let files = files(BOTH_ENDS);
    let seen = |side| {
        let spec = Loader::new(&files).load_for_side("new.yaml", side).unwrap();
        let figures =
            ["T_ON.min", "T_REST.min", "P_FLOOR"].map(|name| spec.bound_value(spec.bound(name).unwrap()).unwrap());
        let left_out: Vec<String> = spec.left_out.iter().map(|item| item.name.clone()).collect();
        assert!(spec.property_named("quiet").is_some());
        assert_eq!(spec[spec.variable_named("cancel").unwrap()].side, Side::Pd);
        (figures, exits(&spec, 0, 1).len(), spec.diagrams[1].states.len(), spec.diagrams.len(), left_out)
    };
    assert_eq!(seen(Side::Pse), ([60_000, 6000, 5000], 3, 3, 2, vec!["cancels".to_owned()]));
    assert_eq!(seen(Side::Pd), ([50_000, 7000, 5000], 2, 4, 3, vec![]));
}

#[test]
fn a_typo_does_not_pass_for_something_left_out() {
    let files = files(&BOTH_ENDS.replace("pd.CANCEL", "pd.CANCLE"));
    assert_says(Loader::new(&files).load_for_side("new.yaml", Side::Pse), "did you mean `CANCEL`?");
}

#[test]
fn one_copy_of_an_each_can_be_named_and_all_of_them_still_can() {
    let mut files = files(
        "remove: [diagrams.pd.states.STEP$.exits.IDLE]
change: { diagrams: { pd: { states: { STEP2: { exits: [{ id: again, when: seen }] } } } } }",
    );
    let later = "diagrams: { pd: { states: { STEP$: { exits: [{ may: class = $, to: IDLE }] } } } }";
    files.push(("later.yaml", format!("format: 1\nextends: new.yaml\n{later}")));
    let spec = Loader::new(&files).load("later.yaml").unwrap();
    assert_eq!(exits(&spec, 1, 1), ["rest_timer_done * class = 2 -> STEP2", "class = 1 -> IDLE"]);
    assert_eq!(exits(&spec, 1, 2), ["seen -> STEP2", "class = 2 -> IDLE"]);
}

#[test]
fn copies_on_both_sides_change_only_at_the_end_that_adopts_the_overlay() {
    let mut files = files("parameters: { T_$: { each: [pse, pd], side: $, value: 1ms } }");
    files.push(("later.yaml", "format: 1\nextends: new.yaml\nchange: { parameters: { T_$: { value: 2ms } } }".into()));
    let spec = Loader::new(&files).load_for_side("later.yaml", Side::Pd).unwrap();
    assert_eq!(["T_pse", "T_pd"].map(|name| spec.bound_value(spec.bound(name).unwrap())), [Some(1000), Some(2000)]);
}
