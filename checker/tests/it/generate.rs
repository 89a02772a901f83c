//! `generate` on a small spec whose coverage can be worked out by hand.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::{Value, json};
use tempfile::TempDir;

/// The lamp is lit for 50 to 75 ms and rests for at least 10 ms. It blows only if all of 12 flickers go one way, which
/// chance is unlikely to find. No event shows the clock's tick.
const LAMP: &str = r#"format: 1
name: lamp
parameters:
  T_ON: { min: 50ms, max: 75ms }
  T_REST: { min: 10ms }
  T_TICK: { min: 1003us, max: 1007us }
variables:
  flickers: { values: 0..12 }
diagrams:
  lamp:
    timers: { on_timer: T_ON, rest_timer: T_REST }
    states:
      DARK: { exits: [{ may: clock.STOPPED, to: LIT }, { when: FALSE, to: BLOWN, unreached: It never does. }] }
      LIT:
        do: ["flickers <= any(0, min(sum(flickers, 1), 12))", start on_timer]
        exits: [{ when: on_timer_done, to: REST }, { when: "flickers = 12", to: BLOWN }]
      REST: { do: [start rest_timer], exits: [{ when: rest_timer_done, to: LIT }] }
      BLOWN: {}
  clock:
    timers: { tick_timer: T_TICK, spare_timer: T_TICK.max }
    states:
      RUNNING: { do: [start tick_timer], exits: [{ when: tick_timer_done, to: SLOWING }] }
      SLOWING: { do: [start spare_timer], exits: [{ when: spare_timer_done, to: STOPPED }] }
      STOPPED: {}
events: { lit: {}, out: {}, blown: {} }
observations:
  lit: { becomes: lamp.LIT }
  out: { becomes: lamp.REST }
  blown: { becomes: lamp.BLOWN }
"#;

fn poecheck(directory: &Path, arguments: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_poecheck")).current_dir(directory).args(arguments.split(' ')).output().unwrap()
}

fn generated(arguments: &str) -> (TempDir, Value) {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("lamp.yaml"), LAMP).unwrap();
    let output = poecheck(directory.path(), &format!("generate lamp.yaml -o out --format json {arguments}"));
    assert_eq!(output.status.code(), Some(0), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(output.stdout, fs::read(directory.path().join("out/manifest.json")).unwrap());
    (directory, serde_json::from_slice(&output.stdout).unwrap())
}

fn traces(manifest: &Value) -> impl Iterator<Item = (String, &Value)> {
    manifest["traces"]
        .as_array()
        .unwrap()
        .iter()
        .map(|trace| (format!("out/{}", trace["file"].as_str().unwrap()), trace))
}

/// The microseconds from each `lit` of a trace to the `out` after it.
fn times_lit(text: &str) -> Vec<i64> {
    let events: Vec<&str> = text.lines().filter(|line| !line.starts_with(['#', '@'])).collect();
    let time = |line: &str| (line.split(' ').next().unwrap().parse::<f64>().unwrap() * 1e6).round() as i64;
    let lit = events.windows(2).filter(|pair| pair[0].ends_with(" lit") && pair[1].ends_with(" out"));
    lit.map(|pair| time(pair[1]) - time(pair[0])).collect()
}

#[test]
fn the_traces_hold_both_ends_a_rare_arc_and_near_misses_and_replay_as_they_say() {
    let (directory, manifest) = generated("--diagram lamp");
    let (mut conforming, mut faulty, mut blown) = (Vec::new(), Vec::new(), false);
    for (file, trace) in traces(&manifest) {
        let text = fs::read_to_string(directory.path().join(&file)).unwrap();
        let replayed = poecheck(directory.path(), &format!("replay {file} --format json"));
        let report: Value = serde_json::from_slice(&replayed.stdout).unwrap();
        assert_eq!(report["verdict"], trace["expect"], "{file}");
        assert!(text.starts_with("# A synthetic trace"));
        assert!(text.contains(&format!("# Expected verdict: {}", trace["expect"].as_str().unwrap())));
        if trace["miss"].is_null() {
            conforming.extend(times_lit(&text));
            blown |= text.contains(" blown\n");
        } else {
            assert_eq!(report["ports"][0]["violations"][0]["rules"][0], trace["miss"]["parameter"]);
            faulty.extend(times_lit(&text).into_iter().filter(|time| !(50_000..=75_000).contains(time)));
        }
    }
    assert!(blown);
    assert_eq!((conforming.iter().min(), conforming.iter().max()), (Some(&50_000), Some(&75_000)));
    assert_eq!(faulty, [49_500, 75_750]);
    assert_eq!(manifest["arcs"], json!({ "covered": 4, "total": 5 }));
    assert_eq!(manifest["near_misses"], json!({ "covered": 3, "total": 3 }));
    let omissions = json!([
        { "kind": "arc", "name": "lamp.DARK -> BLOWN", "reason": "marked `unreached`: It never does." },
        { "kind": "timer_end", "name": "rest_timer at T_REST.max", "reason": "the range is open at this end" },
    ]);
    assert_eq!(manifest["not_covered"], omissions);
}

#[test]
fn a_timer_that_no_event_shows_is_listed() {
    let (_, manifest) = generated("--diagram clock");
    let mut omissions = manifest["not_covered"].as_array().unwrap().iter();
    let tick = omissions.find(|omission| omission["name"] == "tick_timer at T_TICK.min").unwrap();
    assert!(tick["reason"].as_str().unwrap().contains("no event shows"));
}

#[test]
fn a_seed_gives_the_same_events_again_and_another_seed_others() {
    let events = |arguments| {
        let (directory, manifest) = generated(arguments);
        let text: String =
            traces(&manifest).map(|(file, _)| fs::read_to_string(directory.path().join(file)).unwrap()).collect();
        text.lines().filter(|line| !line.starts_with("@spec")).collect::<String>()
    };
    assert_eq!(events("--seed 1"), events("--seed 1"));
    assert_ne!(events("--seed 1"), events("--seed 2"));
}

#[test]
fn only_its_own_unedited_files_are_replaced_or_removed() {
    let (directory, _) = generated("--diagram lamp");
    let path = |file: &str| directory.path().join("out").join(file);
    let run = |diagram: &str| poecheck(directory.path(), &format!("generate lamp.yaml -o out --diagram {diagram}"));
    let (edited, stale) = (path("near-miss/T_ON.min-on_timer.trace"), path("near-miss/T_ON.max-on_timer.trace"));
    assert!(run("lamp").status.success());

    fs::write(&edited, "mine").unwrap();
    let refused = run("lamp");
    assert_eq!(refused.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&refused.stderr).contains("T_ON.min-on_timer.trace"));
    assert!(stale.exists());

    assert!(run("clock").status.success());
    assert!(!stale.exists());
    assert_eq!(fs::read_to_string(&edited).unwrap(), "mine");

    fs::write(path("manifest.json"), "{}").unwrap();
    assert_eq!(run("clock").status.code(), Some(2));
    assert_eq!(fs::read_to_string(path("manifest.json")).unwrap(), "{}");
}

#[test]
fn a_search_that_is_cut_short_is_inconclusive() {
    let (directory, _) = generated("--seed 0");
    let output = poecheck(directory.path(), "generate lamp.yaml -o out --max-states 2");
    assert_eq!(output.status.code(), Some(3));
    assert!(String::from_utf8_lossy(&output.stdout).contains("cut short"));
}
