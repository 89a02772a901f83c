//! Files written for format 1 open whole. The files in `tests/format-1` are never edited.

use crate::support::{Ran, Scratch};

fn run(words: &str) -> Ran {
    let directory = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format-1");
    let ran = Scratch::finish(Scratch::new().poecheck().current_dir(directory).args(words.split(' ')));
    assert!(ran.code < 2, "{words}: {}", ran.err);
    ran
}

#[test]
fn a_spec_and_a_proposal_load() {
    assert_eq!(run("check spec.yaml").code, 0);
    assert_eq!(run("replay spec.trace --spec spec.yaml").code, 0);
    assert_eq!(run("check proposal.yaml --property autoclass-window --format json").json()["complete"], true);
}

#[test]
fn a_trace_and_a_mapping_give_all_their_events() {
    let trace = include_str!("../format-1/native.trace");
    let events = trace.lines().filter(|line| line.starts_with(|c: char| c.is_ascii_digit())).count();
    let report = run("replay native.trace --format json").json();
    assert_eq!((&report["events"], &report["verdict"]), (&events.into(), &"conforms".into()));
    assert!(run("convert firmware.log --mapping firmware.yaml").out.contains("power_on"));
}
