//! What the editions are known to do. The figures come from the timer tables, worked out by hand.

use serde_json::{Value, json};

use super::verdict;
use crate::support::Scratch;

fn property<'a>(report: &'a Value, id: &str) -> &'a Value {
    report["properties"].as_array().unwrap().iter().find(|property| property["id"] == id).unwrap()
}

/// The whole check of an edition, which has to pass and to reach every state and arc that is not explained.
fn whole(edition: &str) -> Value {
    let ran = Scratch::new().run(&format!("check {edition} --matrix --format json"));
    let report = ran.json();
    assert_eq!((ran.code, &report["complete"], &report["coverage"]["warnings"]), (0, &json!(true), &json!([])));
    assert_eq!(report["warnings"], json!([]));
    report
}

#[test]
fn the_clause_33_editions_are_as_expected() {
    for edition in ["802.3af", "802.3at"] {
        assert_eq!(property(&whole(edition), "class-agreement")["verdict"], "holds");
    }
}

#[test]
fn the_default_report_leads_with_the_result_and_fits_a_screen() {
    let ran = Scratch::new().run("check 802.3af");
    let lines: Vec<&str> = ran.out.lines().collect();
    assert!(lines[1].contains("verdicts are as expected") && lines.len() <= 50, "{}", ran.out);
    assert!(!ran.out.contains("class-agreement"));
    assert!(Scratch::new().run("check 802.3af --verbose").out.contains("class-agreement"));
}

#[test]
fn a_dark_pd_is_cut_off_under_802_3bt() {
    let report = whole("802.3bt");
    let dark = property(&report, "dark-start-keeps-power");
    assert_eq!(dark["verdict"], "violated");
    assert!(dark["counterexample"].to_string().contains("ERROR_DELAY"));
}

#[test]
fn under_802_3cv_it_keeps_its_power_and_the_published_margins_fall_short_by_known_amounts() {
    let report = whole("802.3cv");
    assert_eq!(property(&report, "dark-start-keeps-power")["verdict"], "holds");
    // 71.3 W costs 85.09 W at 52 V over 5.15 ohm, and 90 W when hot. 25.5 W costs 27.37 W on 4 pairs, 30 W on 2.
    for (id, watts) in
        [("budget-covers-heating", 90.0 - 85.09 - 1.5), ("budget-covers-2pair", 30.0 - 27.37 - 1.873 - 0.5)]
    {
        let shortfall = property(&report, id)["shortfall"]["si"].as_f64().unwrap();
        assert!((shortfall - watts).abs() < 0.01, "{id}: {shortfall}");
    }
}

#[test]
fn each_timer_has_the_room_that_the_tables_give_it() {
    let scratch = Scratch::new();
    for (id, bound, holds, breaks) in [
        ("autoclass-window", "T_AUTO_PD2.min", "3576ms", "3574ms"),
        ("autoclass-window", "T_AUTO_PD1.max", "1399ms", "1401ms"),
        ("autoclass-signature", "T_ACS.min", "75.1ms", "74.9ms"),
        ("autoclass-signature", "T_ACS.max", "87.9ms", "88.1ms"),
        ("mps-keeps-power", "T_MPDO.min", "311ms", "309ms"),
        ("mps-keeps-power", "T_MPS_PD.min", "6.1ms", "5.9ms"),
        ("inrush-before-load", "T_DELAY.min", "75.1ms", "74.9ms"),
    ] {
        let with = |value: &str| verdict(&scratch, "802.3cv", id, &format!("--set {bound}={value}"));
        assert_eq!([with(holds), with(breaks)], ["holds", "violated"], "{bound}");
    }
}
