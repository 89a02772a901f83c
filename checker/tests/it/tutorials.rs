//! Each tutorial is followed from top to bottom in an empty directory, as a reader would follow it.
//!
//! A block after "Save this as `NAME`" becomes that file. Each line of an `sh` block is run whole by a shell, and has to
//! exit with 0 or with the status in its comment. Each line of any other `text` block has to be in the output of the
//! command before it, up to a closing `…`.

use std::path::Path;
use std::{env, fs};

use crate::support::{REPOSITORY, Ran, Scratch};

fn follow(tutorial: &str) {
    let page = fs::read_to_string(Path::new(REPOSITORY).join("docs/tutorials").join(tutorial)).unwrap();
    let pieces: Vec<&str> = page.split("\n```").collect();
    let scratch = Scratch::new();
    let (mut printed, mut compared) = (String::new(), 0);
    for pair in pieces.chunks_exact(2) {
        let (language, block) = pair[1].split_once('\n').unwrap();
        let file = pair[0].rsplit_once("Save this as `").and_then(|(_, rest)| rest.split('`').next());
        match (file, language) {
            (Some(file), _) => scratch.write(file, &format!("{block}\n")),
            (None, "sh") => block.lines().for_each(|line| printed = run(&scratch, line).out),
            (None, "text") => {
                for line in block.lines().map(|line| squeezed(line.trim_end_matches('…'))) {
                    assert!(squeezed(&printed).contains(&line), "{tutorial} shows\n{line}\nwhich is not in\n{printed}");
                    compared += 1;
                }
            }
            _ => panic!("{tutorial}: nothing tests this block:\n{block}"),
        }
    }
    assert!(compared > 0, "{tutorial} shows no output");
}

fn run(scratch: &Scratch, line: &str) -> Ran {
    let binaries = Path::new(env!("CARGO_BIN_EXE_poecheck")).parent().unwrap().to_owned();
    let path = env::join_paths([binaries].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap()))).unwrap();
    let mut shell = scratch.command("sh");
    for role in ["AUTHOR", "COMMITTER"] {
        shell.env(format!("GIT_{role}_NAME"), "test").env(format!("GIT_{role}_EMAIL"), "test@example.invalid");
    }
    let ran = Scratch::finish(shell.env("PATH", path).args(["-c", line]));
    let status: i32 = line.split_once("# exit ").map_or(0, |(_, status)| status[..1].parse().unwrap());
    assert_eq!(ran.code, status, "{line}\n{}{}", ran.out, ran.err);
    ran
}

/// The words, whatever the wrapping and alignment.
fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn an_editor_can_propose_a_change() {
    follow("propose-a-change.md");
}

#[test]
fn an_engineer_can_judge_a_firmware_log() {
    follow("judge-a-log.md");
}

#[test]
fn a_team_can_gate_its_diagrams() {
    follow("gate-diagrams.md");
}
