//! What a log says binds what follows, the right side is blamed, and the report accounts for the rest.

use super::{assert_outcomes, class_2, list};
use crate::support::{REPOSITORY, Scratch};

fn on(pse: &str, events: &str) -> String {
    format!("@pse {pse}\n@start idle\n@uncertainty 1ms\n{events}")
}

#[test]
fn a_reading_is_capped_by_the_type_the_class_and_the_allocation() {
    let powered = |pse: &str, rest: &str| on(pse, &format!("1 detect_done result=valid\n1.1 power_on {rest}\n"));
    let overdraws = "violates P_CLASS_PD:pd";
    assert_outcomes(
        "802.3at",
        &[
            (&powered("type=1", "class=0\n2 draw power=15W"), "conforms"),
            (&powered("type=1", "class=0\n2 draw power=25W"), overdraws),
            (&powered("type=2", "class=4\n2 draw power=25W"), "conforms"),
            (&powered("type=2", "class=4\n2 draw power=40W"), overdraws),
            (&powered("type=2", "class=2\n2 draw power=12W"), overdraws),
            (&powered("type=2", "class=4\n1.2 allocate power=15.4W\n2 draw power=23W"), overdraws),
            (
                &powered("type=2", "class=4\n1.2 allocate power=15.4W\n1.5 allocate power=30W\n2 draw power=23W"),
                "conforms",
            ),
            (&powered("type=2", "class=4\n2 draw power=23W\n3 power_off reason=fault"), "conforms"),
            (&powered("type=2 events=1", "class=4\n2 draw power=23W\n3 power_off reason=fault"), overdraws),
            ("@pse type=1\n2 draw power=60W\n", overdraws),
            (&on("type=2", "1 detect_done result=valid class=2\n1.1 power_on\n2 draw power=12W\n"), overdraws),
        ],
    );
}

#[test]
fn a_class_that_was_read_binds_the_class_that_is_powered() {
    let read = |read: u8, powered: u8| {
        on(
            "type=2",
            &format!("1 detect_done result=valid\n1.05 class_result class={read}\n1.1 power_on class={powered}\n"),
        )
    };
    let one_poll = on("type=2", "1 detect_done result=valid\n1.1 power_on class=3\n1.1 class_result class=1\n");
    let polled = |poll: &str| on("type=2", &format!("@polled_every 100ms\n{poll}\n1.2 power_on class=4\n"));
    let disagrees = "violates class-agreement:pse";
    assert_outcomes(
        "802.3at",
        &[
            (&read(2, 2), "conforms"),
            (&read(4, 0), "conforms"),
            (&read(2, 4), disagrees),
            (&read(4, 2), disagrees),
            (&one_poll, disagrees),
            (&polled("1 class_result class=1\n1 detect_done result=valid"), disagrees),
            (&polled("1 detect_done result=valid\n1 class_result class=4\n1 class_result class=1"), "conforms"),
            (&on("type=2", "1 detect_done result=valid\n1.1 power_on class=4\n1.11 class_result class=2\n"), disagrees),
            (&on("type=2", "@records power_on\n1 class_result class=1\n100 power_on class=4\n"), "conforms"),
        ],
    );
}

#[test]
fn a_grey_zone_current_is_never_held_against_the_pse() {
    let events = "1 detect_done result=valid\n1.01 class_event current=33mA\n1.03 mark_event\n\
                  1.04 class_event current=33mA\n1.06 mark_event\n";
    let trace = |pd: u8, pse: u8| on("type=2", &format!("@pd class={pd}\n{events}1.13 power_on class={pse}\n"));
    let warned = "conforms (I_CLASS_PD:pd) (I_CLASS_PD:pd)";
    assert_outcomes("802.3at", &[(&trace(3, 4), warned), (&trace(4, 3), warned)]);
}

#[test]
fn a_grey_zone_excuses_only_its_neighbouring_classes() {
    let events = "@pd class=1\n1 detect_done result=valid\n1.01 class_event current=14.5mA\n1.1 power_on";
    let trace = |class: u8| on("type=2", &format!("{events} class={class}\n"));
    assert_outcomes(
        "802.3at",
        &[(&trace(2), "conforms (I_CLASS_PD:pd)"), (&trace(4), "violates class-agreement:pse (I_CLASS_PD:pd)")],
    );
}

#[test]
fn a_wrong_class_is_not_blamed_on_the_timers_that_it_upsets() {
    let events = "1 detect_done result=valid\n1.01 class_event signature=1\n1.05 power_up\n1.11 power_on class=3\n\
                  5 mps_absent\n5.35 power_off reason=mps\n";
    assert_outcomes("802.3at", &[(&on("type=2", events), "violates class-agreement:pse")]);
}

#[test]
fn a_port_that_is_off_can_be_turned_off_or_fail_to_start() {
    let off = "1 detect_done result=valid\n1.2 power_on\n5 power_off reason=mps\n";
    assert_outcomes(
        "802.3at",
        &[
            (&on("type=2", &format!("{off}6 power_off reason=admin\n")), "conforms"),
            (&on("type=2", &format!("{off}6 power_off reason=mps\n")), "violates sequence:pse"),
            (&on("type=2", &format!("{off}6 fault kind=inrush\n")), "conforms (start-fault:link)"),
        ],
    );
}

#[test]
fn the_table_of_timings_agrees_with_the_verdict() {
    let sample = std::fs::read_to_string(format!("{REPOSITORY}/traces/samples/bad-T_LCE.trace")).unwrap();
    let report = assert_outcomes("802.3cv", &[(&sample, "violates T_LCE:pse")]);
    let row = |name: &str| list(&report["timings"]).find(|row| row["parameter"] == name).unwrap();
    assert_eq!((&row("T_LCE")["least_ms"], &row("T_LCE")["violated"]), (&30.into(), &true.into()));
    assert_eq!((&row("T_CEV")["greatest_ms"], &row("T_CEV")["violated"]), (&12.into(), &false.into()));
    assert!(
        list(&report["tested"]).any(|rule| rule == "T_LCE") && list(&report["no_evidence"]).all(|rule| rule != "T_LCE")
    );
}

#[test]
fn a_short_report_leads_with_the_verdict_and_names_the_fields_that_nothing_judged() {
    let scratch = Scratch::new();
    scratch.write("log.trace", &class_2("0.61").replace("result=valid", "result=valid type=3 colour=red"));
    let short = scratch.run("replay log.trace").out;
    // T_LCE, T_ME2, T_PON, T_INRUSH, class-signature and class-agreement.
    assert!(short.starts_with("conforms: 5 events on 1 port; 6 of ") && short.lines().count() <= 30, "{short}");
    assert!(
        short.contains("Read but not judged: detect_done.type detect_done.colour\n") && !short.contains("T_MPDO"),
        "{short}"
    );
    let long = scratch.run("replay log.trace --verbose").out;
    assert!(long.contains("T_MPDO") && long.contains("CLASS_EV1_LCE"), "{long}");
}
