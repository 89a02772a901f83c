//! Pipes, directories, merged files and bad input.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use super::synthetic_capture::{Capture, Sender};
use super::{class_2, list, rules, violations};
use crate::support::{REPOSITORY, Scratch};

#[test]
fn a_pipe_is_judged_before_it_ends() {
    let scratch = Scratch::new();
    let mut command = scratch.poecheck();
    let mut child = command.args(["replay", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let unlisted: String =
        class_2("0.62").lines().filter(|line| !line.starts_with("@rec")).map(|l| format!("{l}\n")).collect();
    input.write_all(unlisted.as_bytes()).unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "violation: T_LCE, port 1 (PSE)");
    // A new kind of event has the log read again, and the violation is not printed twice.
    input.write_all(b"3 mps_absent\n3.35 power_off reason=mps\n").unwrap();
    drop(input);
    let rest: Vec<String> = lines.collect();
    assert!(!rest.iter().any(|line| line.starts_with("violation")), "{rest:?}");
    assert!(rest.iter().any(|line| line.starts_with("violates: 7 events on 1 port, 1 violation; ")), "{rest:?}");
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn a_directory_is_shared_out_among_shards_and_a_bad_file_hides_no_other() {
    let scratch = Scratch::new();
    scratch.write("logs/a.trace", &class_2("0.61"));
    scratch.write("logs/b.trace", &class_2("0.62"));
    assert_eq!(violations(&scratch.run("replay logs --format json").json(), Some("logs/b.trace")).len(), 1);
    assert_eq!(["1/2", "2/2"].map(|shard| scratch.run(&format!("replay logs --shard {shard}")).code), [0, 1]);
    scratch.write("logs/c.trace", "@start idle\n0.5 power_onn\n");
    let ran = scratch.run("replay logs");
    assert!(ran.code == 2 && ran.out.contains("violation: T_LCE") && ran.err.contains("logs/c.trace:2"), "{}", ran.err);
}

#[test]
fn merged_files_are_judged_as_one_in_any_order_that_their_timestamps_allow() {
    let scratch = Scratch::new();
    let fine = class_2("0.61").replace(" power_on power_off", "").replace("0.71 power_on class=2\n", "@alive 9\n");
    scratch.write("fine.trace", &fine);
    // By its timestamp this comes in the middle of classification; the detection is in both files.
    scratch.write("vague.trace", "@uncertainty 300ms\n@records\n100.45 detect_done\n100.55 power_on class=2\n");
    let merged = |offset: &str| {
        scratch.run(&format!("replay fine.trace vague.trace --offset vague.trace={offset} --format json"))
    };
    assert_eq!(merged("-100s").json()["verdict"], "conforms");
    scratch
        .write("vague.trace", "@uncertainty 1ms\n@records power_on\n100.4 detect_done result=open\n100.75 power_on\n");
    assert_eq!(rules(&merged("-100s").json()), ["T_INRUSH"]);
}

#[test]
fn a_capture_is_judged_from_both_sides_or_from_one() {
    let (pse, pd) = (Sender::pse(1, "eth1"), Sender::pd(2));
    let start =
        [(0.0, pse.says(130, 130)), (1.0, pd.says(130, 130)), (5.0, pd.says(255, 130)), (7.0, pse.says(255, 255))];
    let scratch = Scratch::new();
    let judge = |frames: Vec<(f64, Vec<u8>)>| {
        std::fs::write(scratch.path("link.pcap"), Capture::of(frames).pcap()).unwrap();
        let report = scratch.run("replay link.pcap --format json").json();
        (report["verdict"].as_str().unwrap().to_owned(), rules(&report))
    };
    let then = |more: &[(f64, Vec<u8>)]| [&start[..], more].concat();
    let (conforms, late) = (("conforms".to_owned(), Vec::new()), ("violates".to_owned(), vec!["T_DLL_PD".to_owned()]));
    assert_eq!(judge(then(&[(16.9, pd.says(255, 255))])), conforms);
    assert_eq!(judge(then(&[(17.1, pd.says(255, 255))])), late);
    assert_eq!(judge(then(&[(9.0, pd.says(255, 130)), (37.0, pse.says(255, 255)), (39.0, pd.says(255, 130))])), late);
    // The PD restarts, and both ends begin again from their initial values.
    let restart =
        [(9.0, pd.says(255, 255)), (70.0, pse.says(0, 130)), (72.0, pd.says(130, 130)), (74.0, pse.says(130, 130))];
    assert_eq!(judge(then(&restart)), conforms);
    assert_eq!(judge(vec![start[0].clone(), (40.0, pse.says(255, 255)), (90.0, pse.says(65, 65))]), conforms);
}

#[test]
fn a_converted_log_gets_the_same_verdict() {
    let scratch = Scratch::new();
    let samples = format!("{REPOSITORY}/traces/samples/formats");
    for arguments in [vec!["cisco-syslog.log"], vec!["events.csv"], vec!["firmware.log", "--mapping", "firmware.yaml"]]
    {
        let run = |verb: &[&str]| Scratch::finish(scratch.poecheck().current_dir(&samples).args(verb).args(&arguments));
        scratch.write("converted.trace", &run(&["convert"]).out);
        let reports =
            [run(&["replay", "--format", "json"]).json(), scratch.run("replay converted.trace --format json").json()];
        let [direct, converted] =
            reports.map(|report| (report["verdict"].clone(), report["events"].clone(), rules(&report)));
        assert!(direct == converted && direct.1 != 0, "{arguments:?}: {direct:?} {converted:?}");
    }
}

#[test]
fn a_log_with_nothing_to_judge_is_inconclusive_and_can_list_its_lines() {
    let scratch = Scratch::new();
    scratch.write("other.log", "fan speed is normal\n");
    let ran = scratch.run("replay other.log --unmatched --format json");
    assert_eq!((ran.code, &ran.json()["verdict"]), (3, &"inconclusive".into()));
    assert!(list(&ran.json()["files"][0]["notes"]).any(|note| note["text"] == "fan speed is normal"));
}

#[test]
fn a_mistake_in_a_log_is_an_error_at_its_line_with_a_likely_fix() {
    let scratch = Scratch::new();
    for (line, hint) in [
        ("0.6 clas_event", "did you mean `class_event`"),
        ("0.6 class_event signatur=4", "did you mean `signature`"),
        ("0.6 class_event signature=7", "not among the values"),
        ("0.6 allocate power=30", "give it in"),
        ("0.6 allocate power=30mA", "power"),
        ("0.6 power_off reason=mpss", "did you mean `mps`"),
        ("@pse type=5", "not among the values"),
        ("@pse type=2 autoclass=yes", "allows no devices"),
        ("@records power_onn", "did you mean `power_on`"),
        ("@spec 802.3bt", "comes too late"),
    ] {
        scratch.write("log.trace", &format!("@start idle\n0.5 detect_done result=valid\n{line}\n"));
        let ran = scratch.run("replay log.trace");
        assert!(ran.code == 2 && ran.err.contains("log.trace:3") && ran.err.contains(hint), "{line}: {}", ran.err);
    }
}
