//! What the model does is never held against it, however little of it a log shows, and what it cannot do never passes.
//!
//! `POECHECK_SEEDS=N` runs N times as many cases.

mod library;
mod log;
mod oracle;
mod random;

use std::ops::Range;

fn seeds(usual: u64) -> Range<u64> {
    0..usual * std::env::var("POECHECK_SEEDS").map_or(1, |times| times.parse().expect("a whole number"))
}

/// Shows every failure, and the shortest in full.
fn assert_none(mut failures: Vec<String>) {
    failures.sort_by_key(String::len);
    let titles: Vec<&str> = failures.iter().filter_map(|failure| failure.lines().next()).collect();
    let shortest = &failures[..failures.len().min(40)];
    assert!(failures.is_empty(), "{} failures:\n{}\n\n{}", failures.len(), titles.join("\n"), shortest.join("\n"));
}
