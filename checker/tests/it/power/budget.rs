use serde_json::Value;

use super::{assert_near, run, run_with};

const ONE_CASE: &str = "--change heating --type 3 --pairs 2 --class 3";

fn with_margin(margin: &str) -> String {
    format!("format: 1\nextends: 802.3bt\nchange:\n  formulas:\n    autoclass_margin: {{ is: \"{margin}\" }}\n")
}

fn first_case(report: &Value) -> &Value {
    &report["changes"][0]["cases"][0]
}

#[test]
fn a_dip_too_narrow_for_sampling_is_found() {
    for dip in ["if(p > 7.31111 and p < 7.31112, 0, 0.5)", "min(0.5, 1000000000 * (p - 7.31111)^2)"] {
        let run = run_with(
            &[("p.yaml", &with_margin(dip))],
            &format!("budget p.yaml {ONE_CASE} --max-boxes 20000 --format json"),
        );
        let report: Value = serde_json::from_str(&run.out).unwrap();
        // With a jump the slopes are of no use, so the search may run out; it never says "covered".
        assert_ne!(first_case(&report)["verdict"], "covered", "{dip}");
        let line = "budget p.yaml --change heating-worst-cable --type 3 --pairs 2 --class 3 --format json";
        let report = run_with(&[("p.yaml", &with_margin(dip))], line).json_with(1);
        assert_near(&first_case(&report)["least"]["measured_w"], 7.31111, 0.0001);
    }
}

#[test]
fn a_search_that_runs_out_is_inconclusive() {
    let report = run(&format!("budget {ONE_CASE} --max-boxes 1 --format json")).json_with(3);
    assert_eq!(first_case(&report)["verdict"], "inconclusive");
}

#[test]
fn a_verdict_that_the_spec_does_not_expect_fails_either_way() {
    assert_eq!(
        first_case(&run(&format!("budget {ONE_CASE} --set P_AC_MARGIN=0W --format json")).json_with(1))["verdict"],
        "short"
    );
    let report = run("budget --change heating --class 8 --set P_AC_MARGIN=5W --format json").json_with(1);
    assert_eq!(first_case(&report)["verdict"], "covered");
}

#[test]
fn a_load_that_the_channel_cannot_carry_is_said_to_be_so() {
    // 50 V into 12.5 ohm give at most 50 W.
    let line = "budget --pd-power 50.001W --pairs 2 --from 57V,10ohm --to 50V,12.5ohm";
    let text = run(line);
    assert!(text.code == 1 && text.out.contains("cannot carry") && !text.out.contains("NaN"), "{}", text.out);
    let report = run(&format!("{line} --format json")).json_with(1);
    assert!(report["measured_w"].is_number() && report["needed_w"].is_null());
    assert_near(
        &run("budget --pd-power 50W --pairs 2 --from 50V,12.5ohm --format json").json_with(0)["needed_w"],
        100.0,
        1e-9,
    );

    let report = run("budget --change heating --class 8 --set R_CH=25ohm --format json").json_with(1);
    assert_eq!(first_case(&report)["verdict"], "overloaded");
}

#[test]
fn a_fault_in_the_budget_is_reported_at_its_line() {
    let overlay =
        "format: 1\nextends: 802.3bt\nchange:\n  budget:\n    changes:\n      heating:\n        voltag: 50V\n";
    let run = run_with(&[("p.yaml", overlay)], "budget p.yaml");
    assert!(
        run.code == 2 && run.err.contains("did you mean `voltage`") && run.err.contains("p.yaml:7:"),
        "{}",
        run.err
    );
    let run = run_with(&[("p.yaml", &with_margin("sqrt(p - 5)"))], &format!("budget p.yaml {ONE_CASE}"));
    assert!(run.code == 2 && run.err.contains("no real value"), "{}", run.err);
}

#[test]
fn the_table_has_a_csv_and_a_plot_in_which_names_stay_text() {
    let overlay = "format: 1\nextends: 802.3bt\nbudget:\n  changes:\n    '=a,<b>':\n      cases: { pse: 3, pairs: 2, class: 4 }\n      \
                   power: { min: 10W, max: 20W }\n      voltage: 50V\n      resistance: 0ohm\n";
    let of = |format| run_with(&[("p.yaml", overlay)], &format!("budget p.yaml --change =a,<b> --format {format}")).out;
    let csv = of("csv");
    assert!(csv.lines().nth(1).unwrap().starts_with("\"'=a,<b>\",3,2,2,4,covered,covered,0.5000,0.5000,"), "{csv}");
    let svg = of("svg");
    assert!(svg.contains("=a,&lt;b&gt;: Type 3, 2 pairs, Class 4") && !svg.contains("NaN"), "{svg}");
    assert_eq!(svg.matches("<polyline").count(), 2);
}

#[test]
fn the_text_gives_each_case_with_its_witnesses() {
    insta::assert_snapshot!(run("budget 802.3bt --change heating-worst-cable --type 4 --pairs 4").out);
}
