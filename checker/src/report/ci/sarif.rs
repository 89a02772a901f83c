//! SARIF 2.1.0: a result for each finding that did not pass.

use serde_json::{Value, json};

use super::{Findings, Status, path_of};
use crate::analysis::place::Place;
use poecheck_spec::printable;

pub(crate) fn sarif(findings: &Findings) -> String {
    let mut rules: Vec<&str> = Vec::new();
    let mut results = Vec::new();
    for item in findings.items.iter().filter(|item| item.status != Status::Passed) {
        let index = rules.iter().position(|rule| *rule == item.rule).unwrap_or_else(|| {
            rules.push(&item.rule);
            rules.len() - 1
        });
        let level = match item.status {
            Status::Failed => "error",
            Status::Warning | Status::Inconclusive => "warning",
            Status::Note | Status::Passed => "note",
        };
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
            "locations": item.place.iter().map(location).collect::<Value>(),
            "relatedLocations": related.collect::<Value>(),
            "partialFingerprints": { "poecheck/v1": format!("{}:{}", item.rule, item.name) },
        }));
    }
    let rules: Value = rules.iter().map(|rule| json!({ "id": rule })).collect();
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

/// In a SARIF message braces mark placeholders, and square brackets links.
fn message(text: &str) -> Value {
    let text = printable(text).replace('{', "{{").replace('}', "}}");
    json!({ "text": text.replace('[', "\\[").replace(']', "\\]") })
}

fn location(place: &Place) -> Value {
    let Some(path) = path_of(place) else {
        return json!({ "logicalLocations": [{ "fullyQualifiedName": place.to_string() }] });
    };
    let mut physical = json!({ "artifactLocation": { "uri": uri(&path) } });
    if place.line > 0 {
        physical["region"] = json!({ "startLine": place.line, "startColumn": place.column.max(1) });
    }
    json!({ "physicalLocation": physical })
}

fn uri(path: &str) -> String {
    let encoded = path.bytes().map(|byte| match byte {
        b'/' | b'-' | b'.' | b'_' | b'~' => char::from(byte).to_string(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    });
    format!("{}{}", if path.starts_with('/') { "file://" } else { "" }, encoded.collect::<String>())
}
