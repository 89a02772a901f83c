//! Gating edits to a small spec that uses every section.

use serde_json::Value;

use super::Scratch;

pub const PORT: &str = include_str!("port.yaml");
pub const TRACE: &str = "@start idle\n1.000 power_up\n1.060 power_on\n2.000 short\n2.040 power_off reason=fault\n";
pub const SPEC: &str = "spec/spec.yaml";

/// The spec and its trace in `old` and in `spec`.
pub fn drafts() -> Scratch {
    let scratch = Scratch::new();
    for directory in ["old", "spec"] {
        scratch.write(&format!("{directory}/spec.yaml"), PORT);
        scratch.write(&format!("{directory}/traces/cut.trace"), TRACE);
    }
    scratch
}

/// The exit status and the report, once each `old` is replaced by its `new` throughout.
fn gate(scratch: &Scratch, edits: &[(&str, &str)], options: &str) -> (i32, Value) {
    let replace = |text: String, (old, new): &(&str, &str)| {
        assert!(text.contains(old), "no `{old}`");
        text.replace(old, new)
    };
    scratch.write(SPEC, &edits.iter().fold(PORT.to_owned(), replace));
    let ran = scratch.run(&format!("gate spec --base old --format json{options}"));
    (ran.code, ran.json())
}

fn all<'a>(report: &'a Value, key: &str) -> &'a [Value] {
    report[key].as_array().unwrap()
}

/// The edit fails with this objection at its line, and passes once all is accepted. Gives the objection.
#[track_caller]
fn refused(scratch: &Scratch, (old, new): (&str, &str), kind: &str, name: &str) -> Value {
    let (code, report) = gate(scratch, &[(old, new)], "");
    let found = all(&report, "objections").iter().find(|own| own["kind"] == kind && own["name"] == name);
    let found = found.unwrap_or_else(|| panic!("`{new}` gives no {kind} {name}: {report:#}"));
    let line = PORT[..PORT.find(old).unwrap()].matches('\n').count() + 1;
    assert_eq!((code, &found["location"]["line"]), (1, &line.into()), "{new}");
    let is_excused = |change: &Value| change["kind"] == "observation" && change["ruling"] == "judged";
    assert!(kind != "removed" || !all(&report, "changes").iter().any(is_excused), "{report:#}");
    let names: Vec<&str> = all(&report, "objections").iter().map(|own| own["accept"][0].as_str().expect(new)).collect();
    assert_eq!(gate(scratch, &[(old, new)], &format!(" --accept {}", names.join(","))).0, 0, "{new}");
    found.clone()
}

#[test]
fn a_relaxed_figure_that_nothing_limits_is_refused_and_a_slip_is_called_one() {
    let scratch = drafts();
    for (edit, name, said) in [
        (("max: 75ms", "max: 75s"), "T_LIM.max", ["from 75 ms to 75 s", "slip of the unit"]),
        (("min: 750ms", "min: 75ms"), "T_ED.min", ["`waits` only follows it", "slip of a digit"]),
        (("max: 20.5V", "max: 29.5V"), "V_CLASS.max", ["the rule `V_CLASS`", "one digit is mistyped"]),
        (("max: 75ms", "max: 76ms"), "T_LIM.max", ["no property limits it", "`short-is-cut`"]),
        (("min: 15.5V", "min: 15V"), "V_CLASS.min", ["from 15.5 V to 15 V", "no property limits it"]),
        (("max: 300ms", "max: 310ms"), "T_WINDOW.max", ["no property limits it", "the average `mean`"]),
        (("value: 60mW", "value: 60W"), "P_MARGIN", ["no property limits it", "slip of the unit"]),
        (("min: 50ms, max: 70ms", "max: 70ms"), "T_INRUSH.min", ["from 50 ms to no limit", "no property limits it"]),
    ] {
        let message = refused(&scratch, edit, "relaxed", name)["message"].to_string();
        assert!(said.iter().all(|part| message.contains(part)), "{message}");
    }
    refused(&scratch, ("min: 750ms", "min: 750s"), "unjudged", "T_ED.min");
}

#[test]
fn an_edit_that_something_judges_passes_and_names_its_judge() {
    let scratch = drafts();
    for (edit, judge) in [
        (("max: 80ms", "max: 90ms"), "ready-in-time"),
        (("value: 60mW", "value: 50mW"), "budget.heating"),
        (("max: 20.5V", "max: 20V"), "level"),
        (("max: 75ms", "max: 60ms"), "short-is-cut"),
        (("<= 10W", "<= 9W"), "rules"),
        (("when: in_use, require", "require"), "rules"),
        (("within: T_READY", "within: 90ms"), "ready-in-time"),
        (("when: tlim_timer_done", "when: tlim_timer_done + kind = 2"), "short-is-cut"),
        (("{ may: UCT, to: SHORT }", "{ may: UCT, to: SHORT, do: [stop ted_timer] }"), "waits"),
        (("min: 3W", "min: 2W"), "budget"),
    ] {
        let (code, report) = gate(&scratch, &[edit], "");
        let by = &report["changes"][0]["by"];
        assert!(code == 0 && by.as_array().unwrap().contains(&judge.into()), "{edit:?}: {report:#}");
    }
}

#[test]
fn an_arc_that_only_some_scenarios_still_take_is_judged_in_the_others() {
    let scratch = drafts();
    let spare =
        ("{ may: UCT, to: SHORT }", "{ may: UCT, to: SHORT }\n          - { may: pse.POWER_ON, to: ERROR_DELAY }");
    scratch.write("old/spec.yaml", &PORT.replace(spare.0, spare.1));
    let (code, report) = gate(&scratch, &[spare, ("may: pse.POWER_ON", "may: kind = 1")], "");
    assert_eq!((code, &report["changes"][0]["ruling"]), (0, &"judged".into()), "{report:#}");
}

#[test]
fn an_observation_that_may_ask_less_is_refused_with_a_trace_that_shows_it() {
    let scratch = drafts();
    let overload =
        "    rules:\n      - { rule: overload, when: in_use, require: \"event.power <= 10W\", message: too much }\n";
    for (edit, kind, name) in [
        ((overload, "    side: link\n"), "removed", "draw.overload"),
        (("message: too much", "message: too much, severity: warning"), "weakened", "draw.overload"),
        (("<= 10W", "<= 100W"), "weakened", "draw.overload"),
        (("when: in_use, require", "when: FALSE, require"), "weakened", "draw.overload"),
        (("max: 20.5V", "max: 29.5V"), "relaxed", "V_CLASS.max"),
        (("  short: { becomes: pse.SHORT }\n", ""), "removed", "short"),
        (("{ becomes: in_use }", "{ becomes: in_use, optional: true }"), "weakened", "power_on"),
    ] {
        let witness = &refused(&scratch, edit, kind, name)["witness"];
        scratch.write("witness.trace", witness["trace"].as_str().unwrap_or_else(|| panic!("none for {edit:?}")));
        let verdicts = ["old", "spec"].map(|spec| scratch.run(&format!("replay witness.trace --spec {spec}")).code);
        assert_ne!(verdicts[0], verdicts[1], "{edit:?}");
    }
}

#[test]
fn any_other_change_to_how_logs_are_judged_is_refused() {
    let scratch = drafts();
    for (edit, kind, name) in [
        (("< 500ms", "< 50ms"), "weakened", "power_up.back-off"),
        (("rule: overload, when: in_use", "rule: overload, side: pd, when: in_use"), "weakened", "draw.overload"),
        (("    from: pse.SHORT\n", "    from: powered\n"), "weakened", "cut"),
        (("{ reason: admin }", "{ reason: fault }"), "weakened", "turned_off"),
        (("cut_at <= event.time", "forget cut_at"), "weakened", "cut"),
        (("cut_at: { type: time }", "cut_at: { type: time, initial: 0ms }"), "weakened", "cut_at"),
        (
            ("  short: { becomes: pse.SHORT }", "  any_short: { event: short }\n  short: { becomes: pse.SHORT }"),
            "weakened",
            "any_short",
        ),
        (("chatty: all } }", "chatty: all }, needs: [level] }"), "weakened", "main"),
        (("closes: short", "closes: power_off"), "weakened", "mean"),
        (("power_up: {}", "power_up: { open: true }"), "weakened", "power_up"),
        (("kind = 2 + !chatty", "TRUE"), "unjudged", "quiet-type-1"),
        ((", declared: pse.type", ""), "unjudged", "kind"),
    ] {
        refused(&scratch, edit, kind, name);
    }
}

#[test]
fn a_change_to_a_diagram_that_no_property_can_see_is_refused() {
    let scratch = drafts();
    for (edit, name, why) in [
        (("lamp <= green", "lamp <= red"), "pse.POWER_ON", "depends on `lamp`"),
        (("may: chatty", "may: \"chatty * kind = 1\""), "pse.POWER_ON.IDLE", "no scenario gets there"),
        (("may: UCT, to: SHORT", "may: \"!chatty\", to: SHORT"), "pse.POWER_ON.SHORT", "no difference in any scenario"),
        (("ted_timer: T_ED", "ted_timer: T_ED.min"), "ted_timer", "other times"),
        (("when: \"kind = 2\"", "when: \"kind = 1\""), "T_INRUSH", "case slow when"),
        (("clause: 1.2", "clause: 1.2, guard: true"), "short-is-cut", "as a guard"),
        (
            ("lamp: { values: [dark, green, red] }", "lamp: { values: [dark, green, red], logged: [status.lamp] }"),
            "lamp",
            "`logged`",
        ),
    ] {
        let message = refused(&scratch, edit, "unjudged", name)["message"].to_string();
        assert!(message.contains(why), "{message}");
    }
}

#[test]
fn a_budget_that_proves_less_is_refused() {
    let scratch = drafts();
    let excuse = "      short: \"class = 2\"\n      reason: it is\n      voltage: 50V";
    for (edit, kind, name) in [
        (("value: 60mW", "value: 20mW"), "budget", "budget.heating"),
        (("p + P_MARGIN", "p - P_MARGIN"), "budget", "budget.heating"),
        (("tolerance: 1mW", "tolerance: 1W"), "budget", "budget.rule.tolerance"),
        (("      voltage: 50V", excuse), "budget", "budget.heating"),
        (("class: 1..2", "class: 1"), "budget", "budget.heating"),
        (("min: 3W", "min: 4W"), "budget", "budget.heating"),
        (("r * 1.2", "r * 1.02"), "unjudged", "changes.heating"),
        (("need: supplied", "need: supplied / 2"), "unjudged", "rule.need"),
    ] {
        refused(&scratch, edit, kind, name);
    }
}

#[test]
fn a_rename_passes_with_a_note_and_hides_nothing() {
    let scratch = drafts();
    let renames = [
        ("ERROR_DELAY", "BACK_OFF"),
        ("IDLE", "REST"),
        ("powered", "has_power"),
        ("short-is-cut", "cuts-a-short"),
        ("tlim_timer", "tshort_timer"),
        ("cut_at", "last_cut"),
        ("T_LIM", "T_SHORT"),
        ("both", "kinds"),
        ("in_use", "serving"),
    ];
    for edits in renames.chunks(1).chain([&renames[..]]) {
        let (code, report) = gate(&scratch, edits, "");
        assert_eq!(
            (code, all(&report, "changes").len(), all(&report, "notes").len()),
            (0, 0, edits.len()),
            "{report:#}"
        );
    }
    let (_, report) = gate(&scratch, &[&renames[..], &[("max: 80ms", "max: 180ms")]].concat(), "");
    let broken = &report["objections"][0];
    assert_eq!((&broken["name"], all(broken, "edits").len()), (&"ready-in-time".into(), 1));
    let weaker = [("short-is-cut", "cuts-a-short"), ("within: T_LIM.max", "within: 1s")];
    assert_eq!(gate(&scratch, &weaker, "").0, 1);
    assert_eq!(gate(&scratch, &[("draw", "load")], "").0, 1, "logs spell an event's name");
}

#[test]
fn another_spelling_of_a_view_or_a_quantity_is_no_change() {
    let scratch = drafts();
    let view = ("chatty: all } }", "chatty: all }, same_step: 20ms, mid_flight: \"powered + pse.IDLE\" }");
    scratch.write("old/spec.yaml", &PORT.replace(view.0, view.1));
    let respelt = [
        view,
        ("same_step: 20ms", "same_step: 0.02s"),
        ("powered + pse.IDLE", "pse.IDLE + powered"),
        ("kind: all, chatty", "kind: [2, 1], chatty"),
        ("tolerance: 1mW", "tolerance: 0.001W"),
    ];
    let (code, report) = gate(&scratch, &respelt, "");
    assert_eq!((code, all(&report, "changes").len()), (0, 0), "{report:#}");
    for edit in [("same_step: 20ms", "same_step: 20s"), ("kind: all, chatty", "kind: 2, chatty"), (" + pse.IDLE", "")] {
        assert_eq!(gate(&scratch, &[view, edit], "").0, 1, "{edit:?}");
    }
}

#[test]
fn a_ranked_rule_can_be_renamed_but_not_ranked_anew() {
    let scratch = drafts();
    let ranked = ("message: too much", "message: too much, severity: warning, rank: 60");
    scratch.write("old/spec.yaml", &PORT.replace(ranked.0, ranked.1));
    let renamed = ("rule: overload", "rule: draws-too-much");
    assert_eq!(gate(&scratch, &[ranked, renamed], "").0, 0);
    assert_eq!(gate(&scratch, &[ranked, renamed, ("rank: 60", "rank: 61")], "").0, 1);
    let second =
        ("rank: 60 }", "rank: 60 }\n      - { rule: any, require: FALSE, message: m, severity: warning, rank: 60 }");
    assert_eq!(gate(&scratch, &[ranked, renamed, second], "").0, 1, "it can hide the other");
}

#[test]
fn a_broken_guard_can_be_accepted_and_a_requirement_cannot() {
    let scratch = drafts();
    refused(
        &scratch,
        ("when: pse.IDLE, always: \"!powered * !tinrush_timer_done + !powered\"", "when: pse.IDLE, always: FALSE"),
        "broken",
        "idle-is-off",
    );
    let edits = [("max: 80ms", "max: 180ms"), ("clause: 1.1", "clause: 1.1, guard: true")];
    for edits in [&edits[..1], &edits[..]] {
        let (code, report) = gate(&scratch, edits, " --accept ready-in-time");
        assert!(code == 1 && report["objections"][0]["message"].to_string().contains("`ready-in-time` (1.1)"));
    }
}

#[test]
fn objections_with_one_cause_are_given_once_and_accepted_by_one_name() {
    let scratch = drafts();
    for name in ["a", "b"] {
        ["old", "spec"].iter().for_each(|spec| scratch.write(&format!("{spec}/traces/{name}.trace"), TRACE));
    }
    for (edit, name) in
        [(("kind: all } }\nmatrices", "kind: 1 } }\nmatrices"), "both"), (("min: 10ms", "min: 45ms"), "trace:T_LIM")]
    {
        let (_, report) = gate(&scratch, &[edit], "");
        let found = all(&report, "objections");
        assert!(found.len() >= 3 && found.iter().all(|own| own["group"] == 1), "{report:#}");
        let text = scratch.run("gate spec --base old").out;
        assert!(text.contains("failed: 1 objection;") && text.matches("  --> ").count() == 1, "{text}");
        assert!(text.contains(&format!("if meant:  --accept {name}\n")), "{text}");
        assert_eq!(scratch.run(&format!("gate spec --base old --accept {name}")).code, 0);
    }
}
