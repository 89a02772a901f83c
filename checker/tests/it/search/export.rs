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
fn a_name_that_either_tool_reserves_is_renamed() {
    for word in ["round", "random", "exp", "assert", "gantt", "INT32_MAX", "urgent", "nop", "go0"] {
        let spec = LAMP.replace("lit", word);
        let [uppaal, tchecker] =
            ["uppaal", "tchecker"].map(|to| run(&spec, &format!("export --to {to} --where slow=no")).out);
        let renamed = if word == "go0" { "ngo0".to_owned() } else { format!("{word}_") };
        assert!(uppaal.contains(&format!("int[0,1] {renamed} = 0;")), "{uppaal}");
        assert!(tchecker.contains(&format!("int:1:0:1:0:{renamed}\n")), "{tchecker}");
    }
    let spec = LAMP.replace("moth", "floor").replace("LANDED", "sin");
    let uppaal = run(&spec, "export --to uppaal --where slow=no").out;
    assert!(uppaal.contains("<name>floor_</name>") && uppaal.contains("<name>sin_</name>"), "{uppaal}");
}

#[test]
fn the_list_gives_each_scenario_its_own_verdicts() {
    let listing = run(LAMP, "export --list --property unburnt --set T_ON.max=80ms --format json").json();
    let scenarios = listing["scenarios"].as_array().unwrap().iter();
    let verdicts: Vec<_> =
        scenarios.map(|one| json!([one["inputs"]["slow"], one["properties"][0]["verdict"]])).collect();
    assert_eq!(json!(verdicts), json!([["FALSE", "violated"], ["TRUE", "holds"]]));
}

#[test]
fn a_scenario_of_each_family_of_the_library_is_exported_or_refused_for_its_size() {
    let scratch = crate::support::Scratch::new();
    for family in scratch.run("list scenarios --format json").json()["entries"].as_array().unwrap() {
        let name = family["name"].as_str().unwrap();
        let ran = scratch.run(&format!("export --to tchecker --scenario {name}"));
        // With a measurement error, the values that a reading can take are too many to write out.
        match name.ends_with("meter-error") {
            true => assert!(ran.code == 2 && ran.err.contains("more than 4096 cases"), "{name}: {}", ran.err),
            false => assert!(ran.code == 0 && ran.out.contains("system:"), "{name}: {}", ran.err),
        }
    }
}
