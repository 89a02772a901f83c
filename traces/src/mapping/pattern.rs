//! The patterns that lines are matched against.

use regex::{Regex, RegexBuilder};

use crate::base::error::Problem;

/// A regular expression. Letter case does not matter.
pub(super) fn regex(source: &str) -> Result<Regex, Problem> {
    RegexBuilder::new(source).case_insensitive(true).size_limit(1 << 20).dfa_size_limit(1 << 18).build().map_err(
        |error| {
            let message = error.to_string();
            Problem::new(format!(
                "invalid pattern: {}",
                message.lines().last().unwrap_or_default().trim_start_matches("error: ")
            ))
        },
    )
}

/// Text in which `{name}` captures a word, `{time}` a timestamp, and `{*}` skips anything. It matches whole words.
pub(super) fn friendly(pattern: &str) -> Result<Regex, Problem> {
    between(pattern, r"(?-u:\b)")
}

/// As [`friendly`], but it may begin or end inside a word, as `firmware v` does in `firmware v2.1`.
pub(super) fn anywhere(pattern: &str) -> Result<Regex, Problem> {
    between(pattern, "")
}

/// A line such as `Key : value`, `Key = value` or `Key.... value`, which captures `value`. That ends at two spaces, where
/// another key may begin, unless it is to be the `whole_rest` of the line.
pub(super) fn after_key(key: &str, whole_rest: bool) -> Result<Regex, Problem> {
    let words: Vec<_> = key.split_whitespace().map(regex::escape).collect();
    if words.is_empty() {
        return Err(Problem::new("the key is empty"));
    }
    let value = if whole_rest { r" ?(?<value>.*\S)" } else { r"\s*(?<value>\S+(?: \S+)*)" };
    regex(&format!(r"^(?:\s*|.*\s\s){}\s*(?:[:=]|\.{{2,}}){value}", words.join(r"\s+")))
}

fn between(pattern: &str, word_edge: &str) -> Result<Regex, Problem> {
    let pieces = pieces(pattern.trim())?;
    if pieces.is_empty() {
        return Err(Problem::new("the pattern is empty"));
    }
    let mut source = String::new();
    for (index, piece) in pieces.iter().enumerate() {
        let (first, last) = (index == 0, index + 1 == pieces.len());
        let padding = if first { "" } else { r"\s*" };
        match piece {
            Piece::Literal(text) => {
                let edge = |c: char| c.is_ascii_alphanumeric();
                source += if first && text.starts_with(edge) { word_edge } else { "" };
                let mut words: Vec<_> = text.split([' ', '\t']).map(regex::escape).collect();
                let trailing = words.len() - 1;
                let mut position = 0..;
                words.retain(|word| position.next().is_some_and(|at| at == 0 || at == trailing || !word.is_empty()));
                source += &words.join(r"\s+");
                source += if last && text.ends_with(edge) { word_edge } else { "" };
            }
            Piece::Slot("*") => source += ".*?",
            Piece::Slot(name) if !is_name(name) => {
                return Err(Problem::new(format!("`{{{name}}}` is not a name to capture"))
                    .with_fix("use letters, digits and `_`; write `{{` for a brace"));
            }
            Piece::Slot("time") => source += &format!("{padding}(?<time>.+{})", if last { "" } else { "?" }),
            Piece::Slot(name) if last => source += &format!(r"{padding}(?<{name}>\S*[^\s,;.:)\]])"),
            Piece::Slot(name) => source += &format!(r"{padding}(?<{name}>\S+?)"),
        }
    }
    regex(&source)
}

fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

pub(super) enum Piece<'a> {
    Literal(String),
    /// What stands between braces.
    Slot(&'a str),
}

pub(super) fn pieces(mut text: &str) -> Result<Vec<Piece<'_>>, Problem> {
    let mut pieces = Vec::new();
    while let Some(c) = text.chars().next() {
        if c == '{' && !text.starts_with("{{") {
            let (slot, rest) = text[1..]
                .split_once('}')
                .ok_or_else(|| Problem::new("a `{` is never closed").with_fix("write `{{` for a brace"))?;
            pieces.push(Piece::Slot(slot.trim()));
            text = rest;
            continue;
        }
        text = &text[if text.starts_with("{{") || text.starts_with("}}") { 2 } else { c.len_utf8() }..];
        match pieces.last_mut() {
            Some(Piece::Literal(literal)) => literal.push(c),
            _ => pieces.push(Piece::Literal(c.into())),
        }
    }
    Ok(pieces)
}
