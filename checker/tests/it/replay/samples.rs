//! The verdicts on `traces/samples`. The name of a trace says what is expected; the snapshot holds the wording.

use std::fmt::Write;
use std::path::Path;

use serde_json::Value;

use super::{list, violations};
use crate::support::{REPOSITORY, Scratch};

fn replay(directory: &str, ending: &str) -> Value {
    let directory = Path::new(REPOSITORY).join(directory);
    let names = directory.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> =
        names.filter(|name| name.ends_with(ending) && !name.starts_with("firmware.")).collect();
    names.sort();
    let mut command = Scratch::new().poecheck();
    Scratch::finish(command.current_dir(directory).args(["replay", "--format", "json"]).args(names)).json()
}

fn digest(report: &Value, file: &Value) -> String {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let mut out = format!("{}: {} events\n", text(&file["verdict"]), file["events"]);
    for note in list(&file["notes"]) {
        writeln!(out, "{}, line {}: {}", text(&note["kind"]), note["line"], text(&note["text"])).unwrap();
    }
    for port in list(&report["ports"]).filter(|port| port["file"] == file["file"]) {
        for (kind, found) in
            ["violations", "warnings"].iter().flat_map(|kind| list(&port[kind]).map(move |f| (kind, f)))
        {
            let rules: Vec<String> = list(&found["rules"]).map(text).collect();
            let mark = if found["unconfirmed"] == true { " (unconfirmed)" } else { "" };
            let (kind, port, side) = (kind.trim_end_matches('s'), text(&port["port"]), text(&found["side"]));
            writeln!(out, "{kind}, line {}, port {port}, {side}: {}{mark}", found["line"], rules.join(", ")).unwrap();
            writeln!(out, "  {}", text(&found["message"])).unwrap();
        }
    }
    out
}

fn digests(report: &Value) -> String {
    assert_eq!(report["errors"], serde_json::json!([]));
    list(&report["files"])
        .map(|file| format!("== {}\n{}", file["file"].as_str().unwrap(), digest(report, file)))
        .collect()
}

#[test]
fn each_good_trace_conforms_and_each_bad_one_names_its_rule() {
    let report = replay("traces/samples", ".trace");
    assert!(list(&report["files"]).count() > 50);
    for file in list(&report["files"]) {
        let name = file["file"].as_str().unwrap();
        match name.split('.').next().unwrap().split_once('-').unwrap() {
            ("ok", _) => assert_eq!(file["verdict"], "conforms", "{name}: {}", digest(&report, file)),
            (_, rule) => {
                assert_eq!(violations(&report, Some(name)).first().map(|(_, first)| &first[..]), Some(rule), "{name}")
            }
        }
    }
    insta::assert_snapshot!("traces", digests(&report));
}

#[test]
fn the_sample_of_each_format_is_judged() {
    insta::assert_snapshot!("formats", digests(&replay("traces/samples/formats", "")));
}
