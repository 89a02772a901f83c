//! `replay` and `convert`, as the command line does them.

mod firmware;
mod inputs;
mod lldp;
mod samples;
mod switches;
#[path = "../../../../traces/tests/it/synthetic_capture.rs"]
mod synthetic_capture;
#[path = "../../../../traces/tests/it/synthetic_waveform.rs"]
mod synthetic_waveform;
mod verdicts;
mod waveforms;

use serde_json::Value;

/// A Class 2 PD on a Type 4 PSE, with the first class event ending at `mark`.
fn class_2(mark: &str) -> String {
    format!(
        "@pse type=4\n@start idle\n@uncertainty 50us\n@records detect_done class_event mark_event power_up power_on power_off\n\
         0.5 detect_done result=valid\n0.51 class_event signature=2\n{mark} mark_event\n0.65 power_up\n0.71 power_on class=2\n"
    )
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().unwrap().iter()
}

/// The line and the first rule of each violation in a report, or in one file of it.
fn violations(report: &Value, file: Option<&str>) -> Vec<(u64, String)> {
    let ports = list(&report["ports"]).filter(|port| file.is_none_or(|file| port["file"] == file));
    let all = ports.flat_map(|port| list(&port["violations"]));
    all.map(|found| (found["line"].as_u64().unwrap(), found["rules"][0].as_str().unwrap().to_owned())).collect()
}

fn rules(report: &Value) -> Vec<String> {
    violations(report, None).into_iter().map(|(_, rule)| rule).collect()
}
