//! Which built-in mapping is most like a file that none of them reads.

use std::collections::BTreeSet;

use super::builtin::BUILT_IN_MAPPINGS;

/// How many different words of a file are kept.
const MOST_WORDS: usize = 2000;
/// A mapping that shares fewer words than this is no guide.
const FEWEST_SHARED: usize = 2;
const MOST_SHOWN: usize = 4;

const HOW_TO_WRITE: &str = "To read it, write a YAML file with `format: 1` and `rules`, such as \
    `- { match: 'port {port} is on', event: power_on }`, and give it as --mapping FILE; docs/mappings.md has the rest";

fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| (3..32).contains(&word.len())).map(str::to_lowercase)
}

/// The words of the lines that nothing has read.
#[derive(Default)]
pub(super) struct Wording(BTreeSet<String>);

impl Wording {
    pub fn add(&mut self, line: &str) {
        if self.0.len() < MOST_WORDS {
            self.0.extend(words(line).take(MOST_WORDS));
        }
    }

    /// What to tell the user about the file.
    pub fn advice(&self) -> String {
        let closest = match self.closest() {
            Some((name, shared)) => {
                format!("the closest built-in mapping is {name}, which has the words {}", shared.join(", "))
            }
            None => "no built-in mapping comes close".to_owned(),
        };
        format!("no line is in a known format, and {closest}. {HOW_TO_WRITE}")
    }

    /// The mapping whose text shares the most words with the file, and the most telling of them. A word counts for
    /// less the more mappings have it.
    fn closest(&self) -> Option<(&'static str, Vec<String>)> {
        let shared = BUILT_IN_MAPPINGS.map(|(_, yaml)| {
            let lines =
                yaml.lines().filter(|line| !line.trim_start().starts_with('#') && !line.starts_with("description"));
            lines.flat_map(words).filter(|word| self.0.contains(word)).collect::<BTreeSet<_>>()
        });
        let weight = |word: &String| 1000 / shared.iter().filter(|words| words.contains(word)).count();
        let candidates = BUILT_IN_MAPPINGS.iter().zip(&shared).filter(|(_, words)| words.len() >= FEWEST_SHARED);
        let ((name, _), words) = candidates.rev().max_by_key(|(_, words)| words.iter().map(weight).sum::<usize>())?;
        let mut words: Vec<String> = words.iter().cloned().collect();
        words.sort_by_key(|word| std::cmp::Reverse(weight(word)));
        words.truncate(MOST_SHOWN);
        Some((name, words))
    }
}
