use super::Scratch;

#[test]
fn each_command_fails_in_each_format_at_the_right_line() {
    let scratch = Scratch::repository("empty");
    scratch.write("slow.yaml", "format: 1\nextends: spec\nchange:\n  parameters:\n    T_STABLE: { max: 2s }\n");
    scratch.write("bad.trace", "@start idle\n1.000 port=<script> signal\n1.010 port=<script> link_up\n");
    scratch.run("init unstarted --from empty");
    scratch.edit("unstarted/spec.yaml", "do: [start stabilize_timer]", "do: []");
    let timer = scratch.edit("unstarted/spec.yaml", "timers:", "timers:");
    let property = scratch.edit("spec/spec.yaml", "  comes-up:", "  comes-up:");
    let edited = scratch.edit("spec/spec.yaml", "value: 200ms", "value: 400ms");
    for (words, file, line) in [
        ("check slow.yaml --property comes-up", "spec/spec.yaml", property),
        ("lint unstarted", "unstarted/spec.yaml", timer),
        ("gate spec --base HEAD", "spec/spec.yaml", edited),
        ("review slow.yaml --property comes-up", "slow.yaml", 5),
        ("replay --spec spec bad.trace", "bad.trace", 3),
    ] {
        let run = |format: &str| {
            let ran = scratch.run(&format!("{words} --format {format}"));
            assert_eq!(ran.code, 1, "{words} as {format}: {}", ran.err);
            ran
        };
        let sarif = run("sarif").json();
        let results = sarif["runs"][0]["results"].as_array().unwrap();
        let place =
            &results.iter().find(|result| result["level"] == "error").unwrap()["locations"][0]["physicalLocation"];
        assert_eq!(
            (place["artifactLocation"]["uri"].as_str(), place["region"]["startLine"].as_u64()),
            (Some(file), Some(line))
        );
        assert!(run("github").out.starts_with(&format!("::error file={file},line={line},")), "{words}");
        let xml = run("junit").out;
        let document = roxmltree::Document::parse(&xml).unwrap();
        let failure = document.descendants().find(|node| node.has_tag_name("failure")).unwrap();
        assert_eq!(failure.parent().unwrap().attribute("line"), Some(line.to_string().as_str()));
        assert!(!run("markdown").out.contains("<script>"));
    }
}

/// Among these runs are findings with no place, places in a built-in spec, and findings with one name.
#[test]
fn sarif_has_all_that_github_requires_and_junit_names_are_distinct() {
    let scratch = Scratch::repository("empty");
    scratch.write("twice.trace", "@start idle\n1.0 signal\n1.01 link_up\n2.0 link_down\n3.0 signal\n3.01 link_up\n");
    scratch.edit("spec/spec.yaml", "value: 200ms", "value: 400ms");
    for words in [
        "check 802.3af --max-states 1",
        "lint 802.3af --notes",
        "gate spec --base HEAD --accept a,b",
        "replay --spec spec twice.trace missing.trace",
    ] {
        let run = scratch.run(&format!("{words} --format sarif")).json()["runs"][0].clone();
        let (rules, results) = (run["tool"]["driver"]["rules"].as_array().unwrap(), run["results"].as_array().unwrap());
        let is_text =
            |value: &serde_json::Value| value.as_str().is_some_and(|text| (1..=1024).contains(&text.chars().count()));
        assert!(!results.is_empty(), "{words}");
        for rule in rules {
            assert!(
                ["shortDescription", "fullDescription", "help"].iter().all(|key| is_text(&rule[key]["text"])),
                "{rule}"
            );
        }
        for result in results {
            assert_eq!(rules[result["ruleIndex"].as_u64().unwrap() as usize]["id"], result["ruleId"]);
            assert!(result["message"]["text"].is_string() && result["partialFingerprints"].is_object());
            let related = result["relatedLocations"].as_array().unwrap();
            for place in related.iter().chain([&result["locations"][0]]).map(|own| &own["physicalLocation"]) {
                let corners =
                    ["startLine", "startColumn", "endLine", "endColumn"].map(|key| place["region"][key].as_u64());
                assert!(
                    is_text(&place["artifactLocation"]["uri"]) && corners.iter().all(|own| *own > Some(0)),
                    "{result}"
                );
            }
        }
        let xml = scratch.run(&format!("{words} --format junit")).out;
        let document = roxmltree::Document::parse(&xml).unwrap();
        let cases = document.descendants().filter(|node| node.has_tag_name("testcase"));
        let names: Vec<_> = cases.map(|case| case.attribute("name").unwrap()).collect();
        assert_eq!(names.iter().collect::<std::collections::HashSet<_>>().len(), names.len(), "{names:?}");
    }
}
