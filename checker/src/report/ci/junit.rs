//! JUnit XML: a test case for each finding.

use super::{Finding, Findings, Status, path_of};
use crate::report::put;
use poecheck_spec::Escaped;

pub(crate) fn junit(findings: &Findings) -> String {
    // Some readers take a report with no test for a broken one.
    let nothing = [Finding::new(Status::Passed, findings.command, &findings.summary)];
    let items = if findings.items.is_empty() { &nothing[..] } else { &findings.items };
    let having = |status| items.iter().filter(|item| item.status == status).count();
    let (tests, failures, skipped) = (items.len(), having(Status::Failed), having(Status::Inconclusive));
    let counts = format!(r#"tests="{tests}" failures="{failures}" errors="0" skipped="{skipped}""#);
    let suite = attribute(&format!("poecheck {} {}", findings.command, findings.subject));
    let mut out = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
    put!(out, r#"<testsuites name="poecheck" {counts}>"#);
    put!(out, r#"  <testsuite name="{suite}" {counts}>"#);
    for (item, name) in items.iter().zip(findings.distinct_names().into_iter().chain([findings.command.to_owned()])) {
        let file = item.place.as_ref().and_then(|place| Some((attribute(&path_of(place)?), place.line)));
        let file = file.map_or(String::new(), |(file, line)| format!(r#" file="{file}" line="{line}""#));
        put!(out, r#"    <testcase classname="{suite}" name="{}"{file}>"#, attribute(&name));
        let place = item.place.as_ref().map_or(String::new(), |place| format!("  --> {place}\n"));
        let body = Escaped(format!("{}\n{place}{}", item.message, item.body()).trim_end().to_owned());
        let (message, rule) = (attribute(&item.message), attribute(&item.rule));
        match item.status {
            Status::Failed => put!(out, r#"      <failure type="{rule}" message="{message}">{body}</failure>"#),
            Status::Inconclusive => put!(out, r#"      <skipped message="{message}"/>"#),
            status => put!(out, "      <system-out>{}: {body}</system-out>", status.word()),
        }
        put!(out, "    </testcase>");
    }
    out + "  </testsuite>\n</testsuites>\n"
}

/// A parser turns the line feeds and tabs of an attribute into spaces, unless they are references.
fn attribute(value: &str) -> String {
    Escaped(value).to_string().replace('\n', "&#10;").replace('\t', "&#9;")
}
