//! Mapping files. A NUL parts the input into the mapping and a log to read with it.

#![no_main]

use std::{env, fs, process};

use poecheck_traces::{InputFormat, ReadOptions};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut parts = data.splitn(2, |&byte| byte == 0);
    let path = env::temp_dir().join(format!("poecheck-fuzz-{}.yaml", process::id()));
    fs::write(&path, parts.next().unwrap_or_default()).expect("the temporary directory can be written");
    let options = ReadOptions {
        format: Some(InputFormat::Log),
        mapping: Some(path.display().to_string()),
        ..ReadOptions::default()
    };
    poecheck_fuzz::read_as(InputFormat::Log, parts.next().unwrap_or_default(), options);
    fs::remove_file(path).expect("the mapping is still there");
});
