use serde_json::json;

use super::{LAMP, run};

#[test]
fn a_scenario_becomes_a_tchecker_model_with_its_constants_folded() {
    insta::assert_snapshot!(run(LAMP, "export --to tchecker --where slow=yes").out);
}

#[test]
fn the_uppaal_export_has_a_query_for_each_property_and_keeps_text_as_text() {
    let model = run(&LAMP.replace("name: lamp", "name: lamp</nta>&"), "export --to uppaal --where slow=no").out;
    assert_eq!(model.matches("</nta>").count(), 1);
    for part in ["A[] not observer.goes_out_broken", "A[] not observer.unburnt_broken", "fly_timer_clock &lt;= 90"] {
        assert!(model.contains(part), "no `{part}` in {model}");
    }
}

#[test]
fn the_list_gives_each_scenario_its_own_verdicts() {
    let listing = run(LAMP, "export --list --property unburnt --set T_ON.max=80ms --format json").json();
    let scenarios = listing["scenarios"].as_array().unwrap().iter();
    let verdicts: Vec<_> =
        scenarios.map(|one| json!([one["inputs"]["slow"], one["properties"][0]["verdict"]])).collect();
    assert_eq!(json!(verdicts), json!([["FALSE", "violated"], ["TRUE", "holds"]]));
}
