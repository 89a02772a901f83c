//! Noisy synthetic waveforms, from the samples to the verdict.

use super::synthetic_waveform::{Bench, CurrentProbe, Layout, StartUp};
use super::{list, violations};
use crate::support::Scratch;

fn judge(files: &[(String, String)], arguments: &str) -> serde_json::Value {
    let scratch = Scratch::new();
    files.iter().for_each(|(name, text)| scratch.write(&format!("scope/{name}"), text));
    scratch.run(format!("replay scope --format json {arguments}").trim()).json()
}

/// Each file is named after the rule that it breaks, or `ok`.
fn assert_named(report: &serde_json::Value) {
    assert_eq!(report["errors"], serde_json::json!([]));
    for file in list(&report["files"]) {
        let name = file["file"].as_str().unwrap();
        let mut found: Vec<String> = violations(report, Some(name)).into_iter().map(|(_, rule)| rule).collect();
        found.dedup();
        match name["scope/".len()..].split(['-', '.']).next().unwrap() {
            "ok" => assert_eq!(file["verdict"], "conforms", "{name}: {found:?}"),
            rule => assert_eq!(found, [rule], "{name}"),
        }
    }
}

#[test]
fn each_layout_conforms_and_names_the_timing_that_is_2_ms_out() {
    let usual = StartUp::default;
    let cases = [
        ("ok", usual()),
        ("ok-longest", StartUp { first_class_ms: 105.0, class_ms: 20.0, mark_ms: 12.0, ..usual() }),
        ("ok-shortest", StartUp { first_class_ms: 88.0, class_ms: 6.0, mark_ms: 6.0, last_mark_ms: 6.0, ..usual() }),
        ("T_LCE-long", StartUp { first_class_ms: 107.0, ..usual() }),
        ("T_LCE-short", StartUp { first_class_ms: 86.0, ..usual() }),
        ("T_CEV-long", StartUp { class_ms: 22.0, ..usual() }),
        ("T_CEV-short", StartUp { class_ms: 4.0, ..usual() }),
        ("T_ME1-long", StartUp { mark_ms: 14.0, ..usual() }),
        ("T_ME1-short", StartUp { mark_ms: 4.0, ..usual() }),
        ("T_ME2-short", StartUp { last_mark_ms: 4.0, ..usual() }),
        ("T_PON-long", StartUp { last_mark_ms: 300.0, ..usual() }),
        ("V_CLASS", StartUp { class_volts: 22.0, ..usual() }),
        ("V_PORT", StartUp { port_volts: 47.0, ..usual() }),
    ];
    let mut files = Vec::new();
    for (seed, layout) in (1..).zip(Layout::ALL) {
        let bench = Bench { seed, ..Bench::default() };
        files.extend(cases.iter().map(|(name, case)| (format!("{name}-{seed}.csv"), bench.csv(&case.port(), layout))));
    }
    assert_named(&judge(&files, ""));
}

#[test]
fn with_the_current_the_drop_is_timed_and_p_autoclass_is_worked_out() {
    let bench = Bench { current: CurrentProbe::Amperes, ..Bench::default() };
    let start = |drop_ms: f64| StartUp { drop_ms: Some(drop_ms), ..StartUp::default() }.port();
    let files = [
        ("ok-autoclass.csv".to_owned(), bench.csv(&start(81.0).load(900.0, 2.0).load(3000.0, 30.0), Layout::ALL[0])),
        ("T_ACS-early.csv".to_owned(), bench.csv(&start(73.5), Layout::ALL[0])),
        ("T_ACS-late.csv".to_owned(), bench.csv(&start(89.5), Layout::ALL[0])),
    ];
    let report = judge(&files, "");
    assert_named(&report);
    let notes = list(&report["files"]).flat_map(|file| list(&file["notes"]));
    let measured =
        notes.filter(|note| note["kind"] == "measured").map(|note| note["text"].as_str().unwrap()).next().unwrap();
    let watts: f64 = measured.split(": ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
    assert!((watts - 30.0).abs() < 0.3, "{measured}");
}
