//! SARIF 2.1.0: a result for each finding that did not pass.
//!
//! GitHub refuses a whole upload if one location is not physical, or one rule lacks its descriptions and help.

use poecheck_spec::{BUILT_IN, printable};
use serde_json::{Value, json};

use super::explanation::explanation;
use super::{Finding, Findings, Status, path_of};
use crate::analysis::place::Place;

/// The most characters that GitHub takes in a rule's name, and in a description.
const NAME: usize = 255;
const DESCRIPTION: usize = 1024;

pub(crate) fn sarif(findings: &Findings) -> String {
    let (mut ids, mut rules, mut results): (Vec<&str>, _, _) = (Vec::new(), Vec::new(), Vec::new());
    // A finding that has no place stands at the top of a file that the run is about.
    let mut places = findings.items.iter().filter_map(|item| item.place.as_ref());
    let file = places.find(|place| path_of(place).is_some()).map_or(&findings.subject, |place| &place.file);
    let top = Place { file: file.clone(), line: 1, column: 1 };
    for (item, name) in findings.items.iter().zip(findings.distinct_names()) {
        let level = match item.status {
            Status::Passed => continue,
            Status::Failed => "error",
            Status::Warning | Status::Inconclusive => "warning",
            Status::Note => "note",
        };
        let index = ids.iter().position(|id| *id == item.rule).unwrap_or_else(|| {
            ids.push(&item.rule);
            rules.push(rule(findings.command, item));
            ids.len() - 1
        });
        let related = item.related.iter().enumerate().map(|(id, (place, what))| {
            let mut location = location(place);
            (location["id"], location["message"]) = (id.into(), message(what));
            location
        });
        results.push(json!({
            "ruleId": item.rule,
            "ruleIndex": index,
            "level": level,
            "message": message(format!("{}\n{}", item.message, item.detail).trim_end()),
            "locations": [location(item.place.as_ref().unwrap_or(&top))],
            "relatedLocations": related.collect::<Value>(),
            "partialFingerprints": { "poecheck/v1": format!("{}:{name}", item.rule) },
        }));
    }
    let log = json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "poecheck", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "columnKind": "unicodeCodePoints",
            "results": results,
            "properties": { "command": findings.command, "subject": findings.subject, "summary": findings.summary },
        }],
    });
    format!("{log:#}\n")
}

fn rule(command: &str, item: &Finding) -> Value {
    let (summary, help) = explanation(command, &item.rule);
    let cut = |text: &str, most: usize| printable(text).chars().take(most).collect::<String>();
    let text = |text: &str| json!({ "text": cut(&text.replace(['{', '}'], ""), DESCRIPTION) });
    json!({
        "id": item.rule,
        "name": cut(&item.rule, NAME),
        "shortDescription": text(&summary),
        "fullDescription": text(&format!("{} {help}", summary.trim_end_matches('.').to_owned() + ".")),
        "help": text(help),
    })
}

/// In a SARIF message braces mark placeholders, and square brackets links.
fn message(text: &str) -> Value {
    let text = printable(text).replace('{', "{{").replace('}', "}}");
    json!({ "text": text.replace('[', "\\[").replace(']', "\\]") })
}

/// What is in no file on the disk is given under a name of its own, as in `built-in/common/port.yaml`.
fn location(place: &Place) -> Value {
    let path = path_of(place).unwrap_or_else(|| match place.file.strip_prefix(BUILT_IN) {
        Some(path) => format!("built-in/{path}"),
        None => "stdin".to_owned(),
    });
    let (line, column) = (place.line.max(1), place.column.max(1));
    let region = json!({ "startLine": line, "startColumn": column, "endLine": line, "endColumn": column + 1 });
    json!({ "physicalLocation": { "artifactLocation": { "uri": uri(&path) }, "region": region } })
}

fn uri(path: &str) -> String {
    let encoded = path.bytes().map(|byte| match byte {
        b'/' | b'-' | b'.' | b'_' | b'~' => char::from(byte).to_string(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    });
    format!("{}{}", if path.starts_with('/') { "file://" } else { "" }, encoded.collect::<String>())
}
