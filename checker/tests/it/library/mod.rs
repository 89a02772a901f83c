//! The built-in library: its verdicts, its margins, and that each property can fail.

mod breaking;
mod editions;

use crate::support::Scratch;

/// The verdict on one property of a spec.
fn verdict(scratch: &Scratch, spec: &str, id: &str, arguments: &str) -> String {
    let ran = scratch.run(format!("check {spec} --property {id} --fail-fast --format json {arguments}").trim());
    ran.json()["properties"][0]["verdict"].as_str().unwrap().to_owned()
}
