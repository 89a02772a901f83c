//! What decides a verdict.

mod exact;
mod facts;
mod sources;

use super::{class_2, list, rules, violations};
use crate::support::{REPOSITORY, Scratch};

fn replay(trace: &str, arguments: &str) -> serde_json::Value {
    let scratch = Scratch::new();
    scratch.write("log.trace", trace);
    scratch.run(format!("replay log.trace --format json {arguments}").trim()).json()
}

/// Judges each trace by itself in one run, and checks what each comes to: its verdict, and then the first rule and the
/// side of each violation, and in brackets of each warning. `spec` is the name of an edition or the text of a spec.
fn assert_outcomes(spec: &str, cases: &[(&str, &str)]) -> serde_json::Value {
    let scratch = Scratch::new();
    scratch.write("own.yaml", spec);
    cases.iter().enumerate().for_each(|(index, (trace, _))| scratch.write(&format!("logs/{index:02}.trace"), trace));
    let spec = if spec.contains('\n') { "own.yaml" } else { spec };
    let report = scratch.run(&format!("replay logs --spec {spec} --threads 1 --format json")).json();
    assert_eq!(list(&report["files"]).count(), cases.len(), "{}", report["errors"]);
    let mut wrong = String::new();
    for (file, (trace, expected)) in list(&report["files"]).zip(cases) {
        let mut words = vec![file["verdict"].as_str().unwrap().to_owned()];
        let name = |found: &serde_json::Value| {
            format!("{}:{}", found["rules"][0].as_str().unwrap(), found["side"].as_str().unwrap())
        };
        for port in list(&report["ports"]).filter(|port| port["file"] == file["file"]) {
            words.extend(list(&port["violations"]).map(name));
            words.extend(list(&port["warnings"]).map(|found| format!("({})", name(found))));
        }
        if words.join(" ") != *expected {
            wrong += &format!("`{}` and not `{expected}` for\n{trace:.600}\n", words.join(" "));
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
    report
}

#[test]
fn a_violation_needs_every_choice_within_the_uncertainty_to_fail() {
    // T_LCE ends at 105 ms, and each of two timestamps can be 50 us off.
    assert_eq!(replay(&class_2("0.615100"), "")["verdict"], "conforms");
    assert_eq!(violations(&replay(&class_2("0.615101"), ""), None), [(7, "T_LCE".to_owned())]);
    assert_eq!(replay(&class_2("0.616900"), "--uncertainty 1ms")["verdict"], "conforms");
}

#[test]
fn a_violation_reads_as_the_line_the_side_what_was_seen_and_what_was_allowed() {
    let scratch = Scratch::new();
    scratch.write("bench.trace", &class_2("0.6224"));
    let ran = scratch.run("replay bench.trace");
    assert_eq!(ran.code, 1);
    let expected = "violation: T_LCE, port 1 (PSE)\n  --> bench.trace:7\n  \
                    first class event lasted 112.4 ms; allowed 88 ms to 105 ms (Table 145-14)\n";
    let (verdict, rest) = ran.out.split_once("\n\n").unwrap();
    assert!(
        verdict.starts_with("violates: 5 events on 1 port, 1 violation; ") && rest.starts_with(expected),
        "{}",
        ran.out
    );
}

#[test]
fn one_edited_range_changes_both_check_and_replay() {
    let scratch = Scratch::new();
    assert_eq!(scratch.run("init spec --from 802.3bt").code, 0);
    scratch.write("log.trace", &class_2("0.595"));
    let verdicts = || {
        let check = scratch.run("check spec --property autoclass-signature --scenario options");
        (check.code, scratch.run("replay log.trace --spec spec").code)
    };
    assert_eq!(verdicts(), (0, 1));
    // A first event of 85 ms is now allowed, and can end before the PD has dropped its signature.
    let path = scratch.path("spec/clause145/parameters.yaml");
    let text = std::fs::read_to_string(&path).unwrap();
    assert_eq!(text.matches("min: 88ms, max: 105ms").count(), 1);
    std::fs::write(path, text.replace("min: 88ms, max: 105ms", "min: 80ms, max: 105ms")).unwrap();
    assert_eq!(verdicts(), (1, 0));
}

#[test]
fn what_is_not_declared_is_inferred() {
    let short = class_2("0.56").replace("@pse type=4\n", "");
    assert_eq!(replay(&short, "")["verdict"], "conforms", "50 ms is a Type 1 event");
    assert_eq!(rules(&replay(&short, "--pse type=3")), ["T_LCE"]);
}

#[test]
fn the_spec_on_the_command_line_wins_over_the_logs() {
    let sample = std::fs::read_to_string(format!("{REPOSITORY}/traces/samples/bad-P_AC_CANCEL.trace")).unwrap();
    let trace = format!("@spec 802.3cv\n{sample}");
    assert_eq!(rules(&replay(&trace, "")), ["P_AC_CANCEL"]);
    assert_eq!(replay(&trace, "--spec 802.3bt")["verdict"], "conforms");
    assert_eq!(replay(&class_2("0.62"), "--set T_LCE.max=111ms")["verdict"], "conforms");
}

#[test]
fn a_setting_can_name_a_figure_that_only_the_logs_spec_has() {
    let scratch = Scratch::new();
    scratch.write("logs/mine.yaml", include_str!("../../format-1/proposal.yaml"));
    scratch.write("logs/log.trace", &format!("@spec mine.yaml\n{}", class_2("0.61")));
    assert_eq!(scratch.run("replay logs/log.trace --set T_RAMP.max=1s").code, 0);
    scratch.write("logs/log.trace", &class_2("0.61"));
    assert!(scratch.run("replay logs/log.trace --set T_RAMP.max=1s").err.contains("T_RAMP"));
}

#[test]
fn one_fault_hides_no_other_and_one_wait_can_overrun_two_timers() {
    let two = class_2("0.62").replace("0.71 power_on", "0.75 power_on");
    assert_eq!(violations(&replay(&two, ""), None), [(7, "T_LCE".to_owned()), (9, "T_INRUSH".to_owned())]);
    let mut both = rules(&replay(&class_2("0.61").replace("0.71 power_on", "1.05 power_on"), ""));
    both.sort();
    assert_eq!(both, ["T_INRUSH", "T_PON"]);
}

#[test]
fn what_is_not_recorded_may_happen_unseen() {
    let trace = "@start idle\n@records RECORDS\n0.500 detect_done result=valid\n5.000 power_on\n";
    assert_eq!(rules(&replay(&trace.replace("RECORDS", "detect_done power_on"), "")), ["T_PON"]);
    assert_eq!(replay(&trace.replace("RECORDS", "power_on"), "")["verdict"], "conforms");
}

#[test]
fn a_pse_may_read_a_grey_zone_either_way_whatever_the_pd_claims() {
    // 23 mA lies between signatures 2 and 3, and 28 mA is signature 3.
    for (current, class, broken) in [(23, 2, false), (23, 3, false), (23, 1, true), (28, 2, true)] {
        let trace = format!(
            "@pse type=3\n@pd class=3\n@start idle\n0.5 detect_done result=valid\n0.51 class_event current={current}mA\n\
             0.605 mark_event\n0.614 power_up\n0.674 power_on class={class}\n"
        );
        let expected: &[&str] = if broken { &["class-agreement"] } else { &[] };
        assert_eq!(rules(&replay(&trace, "")), expected, "{current} mA, Class {class}");
    }
}

#[test]
fn too_many_unseen_loops_are_inconclusive() {
    let spec = r#"format: 1
parameters: { T_ON: { min: 50ms, max: 75ms } }
variables: { lit: {} }
events: { power_on: {} }
observations: { power_on: { becomes: lit } }
diagrams:
  lamp:
    states:
      DARK: { exits: [{ may: "d1.A * d2.A * d3.A * d4.A * d5.A * d6.A * d7.A * d8.A", to: LIT }] }
      LIT: { do: ["lit <= TRUE"] }
  d$:
    each: 1..8
    timers: { t$_timer: T_ON }
    states:
      A: { exits: [{ may: UCT, to: B }] }
      B: { do: "start t$_timer", exits: [{ when: t$_timer_done, to: A }] }
"#;
    let scratch = Scratch::new();
    scratch.write("loops.yaml", spec);
    scratch.write("log.trace", "@start idle\n1.000 power_on\n");
    let ran = scratch.run("replay log.trace --spec loops.yaml");
    assert_eq!(ran.code, 3, "{}{}", ran.out, ran.err);
    assert!(ran.out.contains("too much can have happened unseen"), "{}", ran.out);
}

#[test]
fn the_report_measures_what_the_log_shows_and_lists_the_rest_as_untested() {
    let report = replay(&class_2("0.6061"), "");
    let row = list(&report["timings"]).find(|row| row["parameter"] == "T_LCE").unwrap();
    assert_eq!([&row["least_ms"], &row["min_ms"], &row["max_ms"]].map(|n| n.as_f64().unwrap()), [96.1, 88.0, 105.0]);
    let untested = |name: &str| list(&report["no_evidence"]).any(|rule| rule == name);
    assert_eq!(["T_LCE", "T_INRUSH", "T_CEV", "T_MPDO", "T_DET"].map(untested), [false, false, true, true, true]);
    let pse = list(&report["coverage"]).find(|diagram| diagram["diagram"] == "pse").unwrap();
    let covered = |state: &str| list(&pse["states"]).any(|name| name == state);
    assert_eq!(["CLASS_EV1_LCE", "POWER_ON", "CLASS_EV2"].map(covered), [true, true, false]);
}

#[test]
fn a_reboot_starts_afresh() {
    let cut = class_2("0.61").replace("0.71 power_on class=2\n", "");
    let again = "0.2 detect_done result=valid\n0.21 class_event signature=1\n0.305 mark_event\n";
    assert_eq!(replay(&format!("{cut}@reboot\n{again}"), "")["verdict"], "conforms");
}

#[test]
fn a_saved_counterexample_replays_on_the_spec_that_gave_it() {
    let scratch = Scratch::new();
    let setting = "--set T_AUTO_PD2.min=3s";
    let check = scratch.run(&format!("check --property autoclass-window {setting} --save-trace found.trace"));
    assert_eq!(check.code, 1, "{}", check.err);
    assert_eq!(scratch.run(&format!("replay found.trace {setting}")).code, 0);
    assert_eq!(rules(&scratch.run("replay found.trace --format json").json()), ["T_AUTO_PD2"]);

    assert_eq!(scratch.run("check 802.3bt --property dark-start-keeps-power --save-trace dark.trace").code, 0);
    let dark = std::fs::read_to_string(scratch.path("dark.trace")).unwrap();
    assert!(dark.contains("allocate power=4W") && dark.contains("power_off reason=fault"), "{dark}");
}
