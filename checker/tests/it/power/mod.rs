//! `budget`, `startup` and `review`, and the figures that the built-in proposals rest on.

mod budget;
mod figures;
mod overlay_guide;
mod review;
mod startup;

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::support::{Ran, Scratch};

/// Runs poecheck in `directory` with the words of `line`.
fn run_in(directory: &Path, line: &str) -> Ran {
    let mut command = Command::new(env!("CARGO_BIN_EXE_poecheck"));
    Scratch::finish(command.args(line.split_whitespace()).current_dir(directory))
}

fn run(line: &str) -> Ran {
    run_in(Path::new("."), line)
}

/// Runs it in a new directory that holds these files.
fn run_with(files: &[(&str, &str)], line: &str) -> Ran {
    let directory = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = directory.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    run_in(directory.path(), line)
}

impl Ran {
    #[track_caller]
    fn json_with(&self, status: i32) -> Value {
        assert_eq!(self.code, status, "{}{}", self.err, self.out);
        serde_json::from_str(&self.out).unwrap()
    }
}

/// The entry of a list whose `key` is `name`.
#[track_caller]
fn entry<'a>(list: &'a Value, key: &str, name: &str) -> &'a Value {
    list.as_array().unwrap().iter().find(|own| own[key] == name).unwrap_or_else(|| panic!("no {name} in {list}"))
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!(value.as_f64().is_some_and(|own| (own - expected).abs() <= tolerance), "{value} is not {expected}");
}
