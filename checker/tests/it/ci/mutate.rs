use serde_json::Value;

use super::Scratch;

const SPEC: &str = "spec/spec.yaml";

fn mutants(scratch: &Scratch, options: &str) -> Vec<Value> {
    scratch.run(&format!("mutate spec --format json{options}")).json()["mutants"].as_array().unwrap().clone()
}

/// Each mutant is also made in the text, where `check` judges it with none of the shortcuts of `mutate`.
#[test]
fn a_mutant_is_caught_exactly_when_the_same_edit_fails_check() {
    let scratch = Scratch::repository("empty");
    scratch.edit(SPEC, "exits: [{ when: signal_ok, to: HYSTERESIS }]", "exits:\n          - { when: signal_ok, to: TEST }\n      TEST:\n        exits:\n          - { when: signal_ok, to: HYSTERESIS }\n          - { when: ELSE, to: LINK_DOWN }");
    scratch.edit(
        SPEC,
        "exits: [{ when: \"!signal_ok\", to: LINK_DOWN }]",
        "exits:\n          - { when: \"!signal_ok\", to: LINK_DOWN }",
    );
    let text = scratch.read(SPEC);
    let mut fates = Vec::new();
    for mutant in mutants(&scratch, "").iter().filter(|mutant| mutant["id"] != "link_monitor.TEST.LINK_DOWN:flip") {
        let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
        let line = &mut lines[mutant["location"]["line"].as_u64().unwrap() as usize - 1];
        let description = mutant["description"].as_str().unwrap();
        let (new, old) = description.trim_start_matches("go to ").split_once(", not ").unwrap_or_default();
        *line = match mutant["operator"].as_str().unwrap() {
            "flip" => format!(
                "          - {{ when: \"!({})\", to:{}",
                description.split('`').nth(1).unwrap(),
                line.split_once("to:").unwrap().1
            ),
            "retarget" => line.replace(&format!("to: {old}"), &format!("to: {new}")),
            "move-bound" => line.replace(&old.replace(' ', ""), new),
            _ => String::new(),
        };
        scratch.write("mutant.yaml", &lines.join("\n"));
        let caught = mutant["fate"] == "caught";
        assert_eq!(scratch.run("check mutant.yaml").code, i32::from(caught), "{mutant}");
        fates.push(caught);
    }
    assert!(fates.contains(&true) && fates.contains(&false));
}

#[test]
fn a_lost_property_leaves_survivors_and_lowers_the_score() {
    let scratch = Scratch::repository("empty");
    let only = " --mutant T_STABLE.min:move --min-score 100";
    assert_eq!(scratch.run(&format!("mutate spec{only}")).code, 0);
    scratch.edit(SPEC, "not_before: T_GLITCH", "not_before: 1ms");
    assert_eq!(scratch.run(&format!("mutate spec{only}")).code, 1);
    assert_eq!(mutants(&scratch, only)[0]["fate"], "survived");
}

#[test]
fn a_mutant_that_is_cut_short_is_not_caught() {
    let scratch = Scratch::repository("empty");
    let ran = scratch
        .run("mutate spec --mutant link_monitor.LINK_UP.LINK_DOWN:drop --max-states 2 --min-score 50 --format json");
    assert_eq!((ran.code, ran.json()["mutants"][0]["fate"].as_str()), (3, Some("inconclusive")));
}

#[test]
fn shards_share_out_the_mutants_and_a_seed_fixes_a_sample() {
    let scratch = Scratch::repository("empty");
    let (all, shards) =
        (mutants(&scratch, ""), [" --shard 1/2", " --shard 2/2"].map(|shard| mutants(&scratch, shard)).concat());
    assert!(all.len() == shards.len() && all.iter().all(|mutant| shards.contains(mutant)));
    let samples = [" --seed 1", " --seed 1 --threads 1", " --seed 2"]
        .map(|seed| mutants(&scratch, &format!(" --sample 5{seed}")));
    assert!(samples[0].len() == 5 && samples[0] == samples[1] && samples[0] != samples[2]);
}

#[test]
fn a_spec_that_fails_already_is_refused() {
    let ran = Scratch::repository("empty").run("mutate spec --set T_STABLE.max=2s");
    assert!(ran.code == 2 && ran.err.contains("`comes-up` is not as expected"), "{}", ran.err);
}

#[test]
fn the_observations_have_a_score_of_their_own() {
    let scratch = super::port::drafts();
    scratch.write("spec/traces/high.trace", "@start idle\n1.000 level voltage=22V\n");
    let report = scratch.run("mutate spec --only observations --format json").json();
    let mutants = report["observations"]["mutants"].as_array().unwrap();
    let mutant = |id: &str| mutants.iter().find(|own| own["id"] == format!("observations.{id}")).unwrap();
    assert_eq!((&report["tried"], &mutant("level:warn-1")["file"]), (&0.into(), &"spec/traces/high.trace".into()));
    // The diagram enforces a longer wait than this rule does, so no verdict hangs on it.
    assert_eq!(mutant("power_up:drop-rule-1")["fate"], "survived");
    // The same edit, made in the text, flips the generated trace.
    scratch.write("shown.trace", mutant("draw:warn-1")["trace"].as_str().unwrap());
    scratch.edit(SPEC, "message: too much", "message: too much, severity: warning");
    assert_eq!(["old", "spec"].map(|spec| scratch.run(&format!("replay shown.trace --spec {spec}")).code), [1, 0]);
    let least =
        |id: &str| scratch.run(&format!("mutate spec --mutant observations.{id} --min-observation-score 100")).code;
    assert_eq!([least("level:warn-1"), least("power_up:drop-rule-1")], [0, 1]);
}

#[test]
fn the_observations_of_a_large_spec_are_counted_and_tried_only_on_request() {
    let scratch = super::port::drafts();
    scratch.edit(SPEC, "{ rule: overload,", "{ each: 1..30, rule: overload-$,");
    let tried = |options: &str| {
        let report = scratch.run(&format!("mutate spec --sample 1 --format json{options}")).json();
        assert!(report["observations"]["possible"].as_u64() > Some(60));
        report["observations"]["tried"].as_u64()
    };
    assert_eq!([tried(""), tried(" --only observations")], [Some(0), Some(1)]);
}
