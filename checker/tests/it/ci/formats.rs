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
