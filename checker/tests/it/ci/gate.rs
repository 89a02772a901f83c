use serde_json::Value;

use super::Scratch;

const SPEC: &str = "spec/spec.yaml";
const GATE: &str = "gate spec --base HEAD --format json";
const SIGNAL_LOST: &str = "          - { when: \"!signal_ok\", to: LINK_DOWN }\n";
const COMES_UP: &str = "  comes-up:
    says: A steady signal brings the link up in time.
    when: signal_ok
    then: link_up
    unless: \"!signal_ok\"
    within: T_LINK_UP
";

fn objections(scratch: &Scratch) -> Vec<Value> {
    let ran = scratch.run(GATE);
    assert_eq!(ran.code, 1, "{}{}", ran.out, ran.err);
    ran.json()["objections"].as_array().unwrap().clone()
}

#[track_caller]
fn assert_objects(objections: &[Value], kind: &str, name: &str, (file, line): (&str, u64)) {
    let found = objections.iter().find(|own| own["kind"] == kind && own["name"] == name);
    let place = &found.unwrap_or_else(|| panic!("no {kind} {name} in {objections:#?}"))["location"];
    assert_eq!((place["file"].as_str(), place["line"].as_u64()), (Some(file), Some(line)), "{kind} {name}");
}

#[test]
fn an_edited_comment_passes_with_no_search() {
    let scratch = Scratch::repository("802.3cv");
    scratch.edit("spec/clause145/autoclass.yaml", "# Physical Layer Autoclass", "# One more line.\n# Autoclass");
    let ran = scratch.run(&format!("{GATE} --max-states 1"));
    assert_eq!((ran.code, &ran.json()["unchanged"]), (0, &Value::Bool(true)));
}

#[test]
fn a_short_t_auto_pd2_a_removed_arc_and_a_deleted_property_each_fail_at_their_own_line() {
    let scratch = Scratch::new();
    scratch.git("init -q");
    scratch.run("init spec");
    // Only the Autoclass scenarios are kept, so that the test is quick.
    let listed = |kind: &str| {
        scratch.run(&format!("list {kind} --spec spec --format json")).json()["entries"].as_array().unwrap().clone()
    };
    let mut removals = vec!["matrices.interoperability".to_owned()];
    for (kind, kept) in
        [("scenarios", &["autoclass"][..]), ("properties", &["autoclass-window", "autoclass-completes"])]
    {
        let names = listed(kind).into_iter().map(|entry| entry["name"].as_str().unwrap().to_owned());
        removals.extend(names.filter(|name| !kept.contains(&name.as_str())).map(|name| format!("{kind}.{name}")));
    }
    scratch.write(SPEC, &format!("{}remove: [{}]\n", scratch.read(SPEC), removals.join(", ")));
    scratch.commit("Begin");

    let [figures, diagram, properties] =
        ["parameters", "pse", "properties"].map(|name| format!("spec/clause145/{name}.yaml"));
    scratch.edit(
        &figures,
        "T_DET: { about: detection, side: pse, max: 500ms",
        "T_DET: { about: detection, side: pse, max: 450ms",
    );
    let shortened = scratch.edit(&figures, "min: 3.65s", "min: 3.4s");
    let arc = scratch.edit(&diagram, "          - { may: option_class_probe, to: CLASS_PROBE }\n", "");
    let text = scratch.read(&properties);
    let property = &text[text.find("  autoclass-completes:").unwrap()..text.find("  long-event-agreement:").unwrap()];
    let deleted = scratch.edit(&properties, property, "");

    let found = objections(&scratch);
    assert_objects(&found, "broken", "autoclass-window", (&figures, shortened));
    assert_eq!(found[0]["edits"].as_array().unwrap().len(), 1, "the harmless edits are not blamed");
    assert_objects(&found, "removed", "pse.CLASSIFICATION.CLASS_PROBE", (&diagram, arc));
    assert_objects(&found, "lint", "diagrams.pse.states.CLASS_PROBE", (&diagram, arc));
    assert_objects(&found, "removed", "autoclass-completes", (&properties, deleted));
}

#[test]
fn a_harmless_edit_passes_and_leaves_the_repository_as_it_was() {
    let scratch = Scratch::repository("empty");
    scratch.edit(SPEC, "max: 1s", "max: 1.2s");
    let state = || (scratch.read(SPEC), std::fs::read(scratch.path(".git/index")).unwrap(), scratch.git("ls-files -o"));
    let before = state();
    let ran = scratch.run(GATE);
    assert_eq!((ran.code, ran.json()["traces"].as_u64()), (0, Some(1)));
    assert!(state() == before);
    assert_eq!(scratch.run(&format!("{GATE} --max-states 2")).code, 3);
}

#[test]
fn two_edits_that_break_a_property_only_together_are_both_named() {
    let scratch = Scratch::repository("empty");
    let lines = [scratch.edit(SPEC, "min: 330ms", "min: 250ms"), scratch.edit(SPEC, "value: 200ms", "value: 300ms")];
    scratch.edit(SPEC, "title: Link monitor", "title: Monitor");
    let found = objections(&scratch);
    let blamed: Vec<_> =
        found[0]["edits"].as_array().unwrap().iter().map(|edit| edit["location"]["line"].as_u64().unwrap()).collect();
    assert_eq!((found[0]["name"].as_str(), &blamed[..]), (Some("ignores-noise"), &lines[..]));
    assert_eq!(scratch.run(&format!("{GATE} --accept ignores-noise")).code, 1, "a broken property has to be mended");
}

#[test]
fn each_way_to_ask_less_needs_accepting_by_name() {
    let within = "    within: T_LINK_UP\n";
    let ways = [
        ("removed", COMES_UP, ""),
        ("weakened", within, "    within: 2s\n"),
        ("weakened", "value: 1.5s", "value: 2s"),
        ("weakened", "    then: link_up\n", "    then: \"link_up + signal_ok\"\n"),
        ("weakened", within, "    within: 0.5s\n    expect: violated\n    reason: slow\n"),
    ];
    for (kind, old, new) in ways {
        let scratch = Scratch::repository("empty");
        let line = scratch.edit(SPEC, old, new);
        assert_objects(&objections(&scratch), kind, "comes-up", (SPEC, line));
        assert_eq!(scratch.run(&format!("{GATE} --accept goes-down")).code, 1);
        assert_eq!(scratch.run(&format!("{GATE} --accept comes-up")).code, 0, "{new}");
    }
}

#[test]
fn narrowed_scenarios_need_accepting() {
    let scratch = Scratch::repository("empty");
    scratch.write(
        SPEC,
        &format!("{}inputs:\n  fast: {{}}\nscenarios:\n  both:\n    for: {{ fast: all }}\n", scratch.read(SPEC)),
    );
    scratch.commit("Add scenarios");
    let line = scratch.edit(SPEC, "fast: all", "fast: TRUE");
    assert_objects(&objections(&scratch), "weakened", "goes-down", (SPEC, line));
    assert_eq!(scratch.run(&format!("{GATE} --accept both")).code, 0);
}

#[test]
fn an_arc_that_nothing_else_misses_still_needs_accepting() {
    let scratch = Scratch::repository("empty");
    let spare = "          - { id: spare, may: \"!signal_ok\", to: LINK_DOWN }\n";
    scratch.edit(SPEC, SIGNAL_LOST, &format!("{SIGNAL_LOST}{spare}"));
    scratch.commit("Add an arc");
    let line = scratch.edit(SPEC, spare, "");
    let found = objections(&scratch);
    assert_eq!(found.len(), 1);
    assert_objects(&found, "removed", "link_monitor.HYSTERESIS.spare", (SPEC, line));
    assert_eq!(scratch.run(&format!("{GATE} --accept link_monitor.HYSTERESIS.spare")).code, 0);
}

#[test]
fn a_state_that_is_lost_and_a_property_that_turns_vacuous_fail() {
    let scratch = Scratch::repository("empty");
    scratch.edit(SPEC, "max: 1s", "max: 1.2s");
    let line = scratch.edit(SPEC, "may: link_monitor.LINK_DOWN", "may: link_monitor.LINK_UP");
    let found = objections(&scratch);
    assert_objects(&found, "vacuous", "comes-up", (SPEC, line));
    assert_objects(&found, "unreached", "link_monitor.HYSTERESIS", (SPEC, line));
}

#[test]
fn marking_a_lost_arc_unreached_does_not_hide_it() {
    let scratch = Scratch::repository("empty");
    let arc = "{ may: UCT, to: QUIET }";
    let line = scratch.edit(SPEC, arc, "{ may: \"!signal_ok\", to: QUIET, unreached: never }");
    assert_objects(&objections(&scratch), "unreached", "line.ACTIVE.QUIET", (SPEC, line));
}

#[test]
fn an_edit_that_makes_a_run_fault_is_an_objection() {
    let scratch = Scratch::repository("empty");
    scratch.edit(SPEC, "variables:\n", "variables:\n  tries: { values: 0..2 }\n");
    scratch.commit("Count");
    let line = scratch.edit(SPEC, "[start stabilize_timer]", "[start stabilize_timer, \"tries <= sum(tries, 1)\"]");
    assert_objects(&objections(&scratch), "fault", "spec", (SPEC, line));
}

#[test]
fn a_trace_whose_verdict_flips_fails_either_way() {
    let scratch = Scratch::repository("empty");
    let line = scratch.edit(SPEC, "min: 330ms", "min: 500ms");
    let found = objections(&scratch);
    assert_objects(&found, "trace", "spec/traces/example.trace", (SPEC, line));
    assert_eq!(found[0]["item"]["line"], 4);
    assert_eq!(scratch.run(&format!("{GATE} --accept example.trace")).code, 0);
    scratch.commit("Wait longer");
    scratch.edit(SPEC, "min: 500ms", "min: 400ms");
    assert_objects(&objections(&scratch), "trace", "spec/traces/example.trace", (SPEC, line));
}

#[test]
fn a_fault_that_the_base_has_too_is_not_blamed_on_the_edit() {
    let scratch = Scratch::repository("empty");
    scratch.edit(SPEC, "max: 1s", "max: 2s");
    scratch.commit("Break it");
    scratch.edit(SPEC, "min: 330ms", "min: 340ms");
    let ran = scratch.run(GATE);
    assert_eq!(ran.code, 0);
    assert!(ran.json()["notes"][0].as_str().unwrap().contains("`comes-up` is unexpectedly violated"));
}

#[test]
fn a_directory_can_be_the_base() {
    let scratch = Scratch::new();
    ["old", "spec"].iter().for_each(|name| drop(scratch.run(&format!("init {name} --from empty"))));
    assert_eq!(scratch.run("gate spec --base old").code, 0);
    let line = scratch.edit(SPEC, "max: 1s", "max: 2s");
    let ran = scratch.run("gate spec --base old");
    assert_eq!(ran.code, 1);
    assert!(ran.out.contains(&format!("--> {SPEC}:{line}\n")), "{}", ran.out);
}

#[test]
fn a_base_that_cannot_be_had_is_explained() {
    let scratch = Scratch::repository("empty");
    scratch.write("note.txt", "");
    scratch.commit("Second");
    scratch.git("clone -q --depth 1 --no-local . shallow");
    scratch.run("init new --from empty");
    let bare = Scratch::new();
    bare.run("init spec --from empty");
    for (place, words, expected) in [
        (&scratch, "gate spec --base nowhere", "`nowhere` is neither a git commit nor a directory"),
        (&scratch, "gate shallow/spec --base HEAD~1", "shallow clone"),
        (&scratch, "gate new --base HEAD", "`new/spec.yaml` does not exist in the base"),
        (&scratch, "gate spec --base=--output=x", "begins with `-`"),
        (&scratch, "gate spec --base spec", "is the working spec itself"),
        (&scratch, "gate 802.3at --base HEAD", "is built in"),
        (&scratch, "gate spec --base HEAD --traces nowhere", "cannot list nowhere"),
        (&bare, "gate spec --base HEAD", "is not in a git repository"),
    ] {
        let ran = place.run(words);
        assert!(ran.code == 2 && ran.err.contains(expected), "{words}: {}", ran.err);
    }
}

#[test]
fn each_property_of_the_library_is_a_guard_or_cites_its_clause_or_is_about_the_model_itself() {
    for edition in ["802.3at", "802.3cv"] {
        let spec = poecheck_spec::load(edition).unwrap();
        let neither = spec.properties.iter().filter(|own| !own.guard && own.provenance.clause.is_none());
        assert_eq!(
            neither.map(|own| own.id.as_str()).collect::<Vec<_>>(),
            ["no-deadlock", "port-abstraction-holds"],
            "{edition}"
        );
    }
}
