//! Figures that were worked out apart from poecheck, from the task force's contributions.

use serde_json::{Value, json};

use super::{assert_near, entry, run};

const WATTS: f64 = 0.02;

fn case(report: &Value, pse_type: i64, pairs: i64, class: i64) -> &Value {
    let fits = |own: &&Value| own["pse_type"] == pse_type && own["pairs"] == pairs && own["class"] == class;
    report["changes"][0]["cases"].as_array().unwrap().iter().find(fits).unwrap()
}

fn figure(report: &Value, name: &str, row: Option<i64>) -> Value {
    let fits = |own: &&Value| own["name"] == name && own["row"] == json!(row);
    report["figures"].as_array().unwrap().iter().find(fits).unwrap()["si"].clone()
}

#[test]
fn each_margin_rule_leaves_what_was_worked_out_after_heating() {
    let rules = [
        ("autoclass-2015", [(0.0, 0.56), (0.0, 1.12), (0.19, 0.60), (-0.69, 1.21)]),
        ("margin-draft-1.2", [(-0.44, 0.11), (0.0, 2.77), (-0.31, 0.12), (0.0, 5.91)]),
        ("margin-curve-fit", [(0.0, 0.08), (0.0, 2.12), (-0.36, 0.10), (0.0, 0.55)]),
        ("margin-curve-fit-swapped", [(0.0, 0.08), (0.0, 0.26), (0.03, 0.09), (0.0, 0.55)]),
        ("802.3bt", [(-0.55, 0.49), (-1.34, 0.74), (-0.41, 0.49), (-3.44, 1.49)]),
        ("802.3cv", [(-0.55, 0.49), (-1.34, 0.74), (-0.41, 0.49), (-3.44, 1.49)]),
    ];
    for (spec, row) in rules {
        let report = run(&format!("budget {spec} --change heating-worst-cable --format json")).json_with(0);
        for ((pse_type, pairs, class), (least, most)) in
            [(3, 2, 4), (3, 4, 6), (4, 2, 4), (4, 4, 8)].into_iter().zip(row)
        {
            let own = case(&report, pse_type, pairs, class);
            assert_near(&own["least"]["spare_w"], least, WATTS);
            assert_near(&own["most"]["spare_w"], most, WATTS);
            assert_eq!(own["verdict"], if least < 0.0 { "short" } else { "covered" }, "{spec}: {own}");
        }
    }
}

#[test]
fn a_switch_to_two_pairs_falls_short_with_p_ac_extra_and_further_without() {
    for (spec, spare) in [("802.3bt", -0.25), ("pac-extra-struck", -2.13)] {
        let point =
            run(&format!("budget {spec} --pd-power 25.5W --pairs 4 --to-pairs 2 --from 50V,12.5ohm --format json"));
        assert_near(&point.json_with(0)["allocation"]["spare_w"], spare, WATTS);
        let proof = run(&format!("budget {spec} --change two-pairs --type 3 --class 4 --format json")).json_with(0);
        assert_near(&case(&proof, 3, 4, 4)["least"]["spare_w"], spare, WATTS);
    }
}

#[test]
fn a_margin_sized_for_the_switch_covers_it_and_one_sized_for_heating_does_not() {
    let line = "budget pac-margin-2pair --change two-pairs --type 3 --class 4 --format json";
    let report = run(line).json_with(0);
    assert_eq!(case(&report, 3, 4, 4)["verdict"], "covered");
    // 2.13 W and 0.55 W short with a margin of 0.5 W.
    assert_near(&figure(&report, "margin-for-switch", Some(4)), 2.63, WATTS);
    assert_near(&figure(&report, "margin-for-2-pair-heating", Some(4)), 1.05, WATTS);
    let report = run(&format!("{line} --set P_AC_MARGIN.4=1.05W")).json_with(1);
    assert_near(&case(&report, 3, 4, 4)["least"]["spare_w"], 1.05 - 2.63, WATTS);
}

#[test]
fn a_51_watt_pd_drifts_as_the_slides_say_if_taken_of_the_final_power() {
    let cases = [
        ("57V,12.5ohm", "50V,12.5ohm", 4.67, 4.5),
        ("50V,10.3ohm", "50V,12.5ohm", 3.61, 3.5),
        ("57V,10.3ohm", "50V,12.5ohm", 7.21, 6.7),
        ("55V,10.3ohm", "53V,11.3ohm", 2.26, 2.2),
    ];
    for (from, to, drift, printed) in cases {
        let report =
            run(&format!("budget --pd-power 51W --pairs 4 --from {from} --to {to} --format json")).json_with(0);
        assert_near(&report["drift_percent"], drift, 0.005);
        assert_near(&report["drift_percent_of_final"], printed, 0.05);
    }
}

#[test]
fn the_cable_takes_one_percent_of_four_watts() {
    let report = run("budget --pd-power 4W --pairs 4 --from 50V,12.5ohm --format json").json_with(0);
    assert_near(&report["loss_w"], 0.041, 0.0005);
    assert_near(&report["loss_percent"], 1.0, 0.05);
}

#[test]
fn the_class_table_lies_up_to_81_milliwatts_below_the_equation() {
    let report = run("budget --class 1 --format json").json_with(0);
    let below: Vec<i64> =
        (1..=8).filter(|&n| figure(&report, "class-table-shortfall", Some(n)).as_f64() > Some(1e-6)).collect();
    assert_eq!(below, [2, 5, 7, 8]);
    assert_near(&figure(&report, "class-table-shortfall", Some(5)), 0.081, 0.0005);
}

#[test]
fn a_cancellation_has_a_gap_at_class_1_power_and_room_for_an_error_of_2_1_percent() {
    let figures = run("budget autoclass-cancel --class 1 --format json").json_with(0);
    assert_near(&figure(&figures, "cancel-at-pse", None), 3.917, 0.0005);
    assert_near(&figure(&figures, "cancel-error-limit", None), 0.021, 0.0005);

    let line = "check autoclass-cancel --property cancel-gives-class --scenario meter-error --format json";
    assert_eq!(run(line).json_with(0)["properties"][0]["verdict"], "holds");
    assert_eq!(run(&format!("{line} --set E_MEASURE=2.2%")).json_with(1)["properties"][0]["verdict"], "violated");

    let line = "check autoclass-cancel --property cancel-rules-leave-no-gap --format json --where pse_type=3 --where pd_class=4 \
                --where cable=hot --where pairs_wanted=2";
    let report = run(line).json_with(0);
    assert_eq!(report["properties"][0]["violating_scenarios"], 1);
    assert_eq!(report["properties"][0]["counterexample"]["scenario"]["inputs"]["pd_power"], "at_class1");
}

#[test]
fn the_autoclass_timers_have_the_slack_that_their_sums_give() {
    let cases = [
        ("802.3bt", "autoclass-window", "T_AUTO_PD1.max", 50.0),
        ("802.3bt", "autoclass-window", "T_AUTO_PD2.min", 75.0),
        ("autoclass-2015", "autoclass-window", "T_AUTO_PD2.min", 100.0),
        ("802.3bt", "autoclass-signature", "T_ACS.min", 0.5),
        ("802.3bt", "autoclass-signature", "T_ACS.max", 0.5),
    ];
    for (spec, property, bound, slack) in cases {
        let report = run(&format!("slack {spec} --property {property} --parameter {bound} --format json")).json_with(0);
        let [value, limit] = ["value_ms", "limit_ms"].map(|key| report["bounds"][0][key].as_f64().unwrap());
        assert_near(&json!((value - limit).abs()), slack, 0.002);
    }
}

#[test]
fn the_code_44000_is_taken_from_class_5() {
    let report = run("check autoclass-44000 --property code-differs-from-class-5 --format json").json_with(0);
    assert_eq!(report["properties"][0]["verdict"], "violated");
}

#[test]
fn the_2006_codes_fail_on_an_old_pse_from_20_watts_and_are_too_close_once() {
    let report = run("check class-codes-2006 --scenario codes --matrix code-powers --format json").json_with(0);
    let property = |id| entry(&report["properties"], "id", id);
    assert_eq!(property("old-pse-covers-low-codes")["verdict"], "holds");
    assert_eq!(property("old-pse-covers-high-codes")["violating_scenarios"], 3);
    assert_near(&property("old-pse-covers-high-codes")["shortfall"]["si"], 30.0 - 15.4, 1e-9);
    let matrix = &report["matrices"][0];
    for (code, power) in [("41", "20 W"), ("42", "25 W"), ("43", "30 W")] {
        let row = matrix["rows"].as_array().unwrap().iter().position(|row| row[0] == code).unwrap();
        assert_eq!(matrix["cells"][row], json!([["15.4 W"], [power], [power]]));
    }
    let spacing = property("code-spacing");
    assert_eq!((&spacing["scenarios"], &spacing["violating_scenarios"]), (&json!(10), &json!(1)));
    assert_eq!(spacing["counterexample"]["scenario"]["inputs"]["pd_code"], "42");

    let figures = run("budget class-codes-2006 --format json").json_with(0);
    assert_near(&figure(&figures, "spacing-needed", None), 0.21, 1e-9);
    assert_near(&figure(&figures, "code-step", Some(42)), 0.20, 1e-9);
}
