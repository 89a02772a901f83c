use super::*;

const AWKWARD: &str = "<script>a|b 100%\n::error::x\r\u{1b}[2J ``` \"&\" {0} ]]> ##[group]";

fn awkward() -> Findings {
    let place = Place { file: "a b,c:<d>.trace".to_owned(), line: 7, column: 0 };
    let failed =
        Finding { detail: AWKWARD.to_owned(), place: Some(place), ..Finding::new(Status::Failed, AWKWARD, AWKWARD) };
    let items =
        vec![Finding::new(Status::Passed, "fine", ""), failed, Finding::new(Status::Inconclusive, "cut", "late")];
    Findings { command: "replay", subject: AWKWARD.to_owned(), summary: AWKWARD.to_owned(), items }
}

#[test]
fn junit_is_well_formed_and_gives_the_text_back() {
    let xml = junit(&awkward());
    let document = roxmltree::Document::parse(&xml).unwrap();
    let named = |name| document.descendants().filter(|node| node.has_tag_name(name)).collect::<Vec<_>>();
    assert_eq!(
        [named("testcase"), named("failure"), named("skipped"), named("script")].map(|all| all.len()),
        [3, 1, 1, 0]
    );
    assert_eq!(named("testsuite")[0].attribute("failures"), Some("1"));
    let expected = AWKWARD.replace('\r', "\\u{d}").replace('\u{1b}', "\\u{1b}");
    assert_eq!(named("failure")[0].attribute("message"), Some(expected.as_str()));
    assert_eq!(named("testcase")[1].attribute("file"), Some("a b,c:<d>.trace"));
}

#[test]
fn sarif_encodes_the_path_and_leaves_out_what_passed() {
    let log: serde_json::Value = serde_json::from_str(&sarif(&awkward())).unwrap();
    let results = log["runs"][0]["results"].as_array().unwrap();
    assert_eq!(results.iter().map(|result| &result["level"]).collect::<Vec<_>>(), ["error", "warning"]);
    let place = &results[0]["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], "a%20b%2Cc%3A%3Cd%3E.trace");
    assert_eq!(place["region"], serde_json::json!({ "startLine": 7, "startColumn": 1, "endLine": 7, "endColumn": 2 }));
    assert!(results[0]["message"]["text"].as_str().unwrap().contains("{{0}} \\]\\]>"));
}

#[test]
fn no_text_can_begin_a_workflow_command() {
    let text = github(&awkward());
    let lines: Vec<&str> = text.lines().collect();
    assert_eq!(lines.len(), 3);
    assert!(
        lines[0].starts_with("::error file=a b%2Cc%3A<d>.trace,line=7,title=<script>a|b 100%25%0A%3A%3Aerror%3A%3Ax")
    );
    assert_eq!(lines[1], "::warning title=cut::late");
    assert!(lines[2].starts_with("poecheck ") && !lines[2].contains("##["));
    assert!(!text.contains(['\r', '\u{1b}']));
}

#[test]
fn markdown_keeps_its_cells_and_its_fence() {
    let text = markdown(&awkward());
    let (table, detail) = text.split_once("````text\n").unwrap();
    assert!(!table.replace("\\<", "").contains('<') && detail.ends_with("\n````\n"));
    let rows: Vec<&str> = table.lines().filter(|line| line.starts_with('|')).collect();
    assert_eq!(rows.iter().map(|row| row.replace("\\|", "").matches('|').count()).collect::<Vec<_>>(), [5; 5]);
}
