//! A log is held to what its source says that it would have seen.

use super::{assert_outcomes, list};

const HEAD: &str = "@pse type=2\n@start idle\n@uncertainty 1ms\n";
const POWERED: &str = "1.000 detect_done result=valid\n1.100 power_up\n1.160 power_on class=4\n";

#[test]
fn events_with_one_timestamp_or_from_one_poll_come_in_any_order() {
    let backwards = |on: &str, up: &str| {
        format!("{HEAD}@polled_every 100ms\n1.000 detect_done result=valid\n{on} power_on\n{up} power_up\n")
    };
    let cut = |time: &str| {
        format!("{HEAD}{POWERED}@uncertainty 50ms\n5.000 power_off reason=fault\n{time} fault kind=overload\n")
    };
    assert_outcomes(
        "802.3at",
        &[
            (&cut("5.000"), "conforms"),
            (&cut("5.500"), "violates sequence:link"),
            (&backwards("1.200", "1.202"), "conforms"),
            (&backwards("2.600", "2.602"), "violates T_PON:pse"),
            (
                &format!("{HEAD}1.000 detect_done result=valid\n1.200 power_on\n1.200 power_up\n"),
                "violates T_INRUSH:pse",
            ),
        ],
    );
}

#[test]
fn a_polled_timestamp_can_lag_its_event_and_never_leads_it() {
    // T_PON is 400 ms. The detection's stamp is exact, and the power came up to 100 ms before its own.
    let polled = |time: &str| format!("{HEAD}1.000 detect_done result=valid\n@polled_every 100ms\n{time} power_on\n");
    let report = assert_outcomes(
        "802.3at",
        &[
            (&polled("1.502"), "conforms"),
            (&polled("1.503"), "violates T_PON:pse"),
            (&polled("1.070"), "conforms"),
            (&polled("1.030"), "violates T_INRUSH:pse"),
        ],
    );
    assert_eq!(report["ports"][1]["violations"][0]["time_ms"], 1503.0);
}

#[test]
fn a_gap_excuses_only_its_own_stretch_and_port() {
    let late = |gap: &str| format!("{HEAD}1.000 detect_done result=valid\n{gap}\n9.000 power_on\n");
    let afterwards = format!("{}10 power_off reason=admin\n11 detect_done result=valid\n19 power_on\n", late("@gap"));
    assert_outcomes(
        "802.3at",
        &[
            (&late(""), "violates T_PON:pse"),
            (&late("@gap"), "conforms"),
            (&late("@gap port=1"), "conforms"),
            (&late("@gap port=2"), "violates T_PON:pse"),
            (&afterwards, "violates T_PON:pse"),
        ],
    );
}

#[test]
fn a_line_that_a_poll_has_lost_can_be_from_before_or_after_its_other_lines() {
    let polled = |events: &str| format!("{HEAD}@polled_every 200ms\n1.0 detect_done result=valid\n{events}");
    let again = "3 power_off reason=admin\n4 detect_done result=valid\n4.2 power_up\n4.2 power_on\n";
    assert_outcomes(
        "802.3at",
        &[
            (&polled(&format!("1.2 power_on\n@gap\n{again}")), "conforms"),
            (&polled(&format!("@gap\n1.2 power_up\n2 draw power=10W\n{again}")), "conforms"),
            (&polled(&format!("1.2 power_on\n{again}")), "violates sequence:pse"),
        ],
    );
}

#[test]
fn another_port_can_have_given_up_its_power_in_a_gap_or_in_the_same_poll() {
    let trace = |source: &str, between: &str, after: &str| {
        let second = "5.000 port=2 detect_done result=valid\n5.100 port=2 power_up\n5.160 port=2 power_on class=4\n";
        let first = format!("{HEAD}@supply 40W\n{source}\n{POWERED}2 allocate power=30W\n");
        format!("{first}{between}\n{second}6.000 port=2 allocate power=30W\n{after}\n")
    };
    let (polled, too_much) = ("@polled_every 100ms", "violates supply-not-oversubscribed:pse");
    assert_outcomes(
        "802.3at",
        &[
            (&trace("", "", ""), too_much),
            (&trace("", "", "6.000 power_off reason=budget"), "conforms"),
            (&trace("", "", "6.000 allocate power=25W"), too_much),
            (&trace("", "", "6.010 power_off reason=budget"), too_much),
            (&trace(polled, "", "6.010 power_off reason=budget"), "conforms"),
            (&trace("", "@gap", ""), "conforms"),
            (&trace("", "@gap port=2", ""), too_much),
            (&trace("", "@gap\n3 allocate power=30W", ""), too_much),
            (&trace("", "", "@gap"), too_much),
        ],
    );
}

#[test]
fn on_a_lossy_source_only_what_no_lost_line_explains_is_a_violation() {
    let lossy = |events: &str| format!("{HEAD}@lossy yes\n{events}");
    assert_outcomes(
        "802.3at",
        &[
            (&lossy(POWERED), "conforms"),
            (&lossy("1 detect_done result=valid\n3600 power_on\n"), "conforms (lost-lines:link)"),
            (&lossy("1.000 power_up\n1.010 power_on\n"), "violates T_INRUSH:pse"),
            (&lossy(&format!("{POWERED}2 draw power=60W\n")), "violates P_CLASS_PD:pd"),
            (&lossy("1 detect_done result=valid\n1.1 power_on class=8\n"), "violates class-agreement:pse"),
            (&lossy("1 detect_done result=valid resistance=5kohm\n"), "violates R_REJECT:pse"),
        ],
    );
}

#[test]
fn a_level_is_wrong_only_beyond_the_tolerance_of_its_source() {
    // Class 4 may peak at 28.3 W.
    let draws = |tolerance: &str| format!("{HEAD}{tolerance}\n{POWERED}2 draw power=29W at=pd\n");
    assert_outcomes(
        "802.3at",
        &[
            (&draws(""), "violates P_CLASS_PD:pd"),
            (&draws("@tolerance power=0.5W"), "violates P_CLASS_PD:pd"),
            (&draws("@tolerance power=0.5W gain=1%"), "conforms"),
        ],
    );
}

#[test]
fn a_log_that_records_nothing_tests_no_timer() {
    let report = assert_outcomes("802.3at", &[(&format!("{HEAD}@records\n{POWERED}"), "conforms")]);
    assert_eq!(list(&report["timings"]).count(), 0);
}
