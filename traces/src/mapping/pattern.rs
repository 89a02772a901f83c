//! Line patterns, and the templates that use what they capture.

use std::sync::Arc;

use regex::{Regex, RegexBuilder};

use crate::base::error::Problem;
use crate::base::record::Value;
use crate::base::value::Numbers;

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

/// Text in which `{name}` captures a word, `{time}` a timestamp, and `{*}` skips anything.
pub(super) fn friendly(pattern: &str) -> Result<Regex, Problem> {
    const WORD_EDGE: &str = r"(?-u:\b)";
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
                source += if first && text.starts_with(edge) { WORD_EDGE } else { "" };
                let mut words: Vec<_> = text.split([' ', '\t']).map(regex::escape).collect();
                let trailing = words.len() - 1;
                let mut position = 0..;
                words.retain(|word| position.next().is_some_and(|at| at == 0 || at == trailing || !word.is_empty()));
                source += &words.join(r"\s+");
                source += if last && text.ends_with(edge) { WORD_EDGE } else { "" };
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

enum Piece<'a> {
    Literal(String),
    /// What stands between braces.
    Slot(&'a str),
}

fn pieces(mut text: &str) -> Result<Vec<Piece<'_>>, Problem> {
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

/// An enum table. A key of `*` stands for every other; a value of `None` leaves the field or the event out.
pub(super) struct Table {
    pub name: String,
    pub entries: Vec<(String, Option<String>)>,
}

impl Table {
    /// Makes `0x0A` and `10` one key, and `Wait-For Load` and `wait_for_load` another.
    pub fn key(text: &str) -> String {
        match Numbers::default().value(text, None) {
            Ok(Value::Number(number)) => number.to_string(),
            _ => text.trim().to_lowercase().replace([' ', '-'], "_"),
        }
    }

    fn look_up(&self, text: &str) -> Result<Option<&str>, Problem> {
        let find = |key: &str| self.entries.iter().find(|(known, _)| known == key);
        let missing = || {
            Problem::new(format!("the table `{}` has no entry for `{text}`", self.name))
                .with_fix("add one to the mapping, or an entry '*' for all others")
        };
        find(&Self::key(text)).or_else(|| find("*")).map(|(_, value)| value.as_deref()).ok_or_else(missing)
    }

    /// Whether `text` is the start of a key that means something else.
    fn may_be_cut(&self, text: &str) -> bool {
        let (key, meaning) = (Self::key(text), self.look_up(text).ok());
        self.entries.iter().any(|(known, value)| known.starts_with(&key) && Some(value.as_deref()) != meaning)
    }
}

/// What a line's captures, or a JSON object's members, are called and hold.
pub(super) type Captured<'a> = &'a dyn Fn(&str) -> Option<&'a str>;

/// Text in which `{name}` is a capture and `{name|table}` its entry in a table.
pub(super) struct Template(Vec<Part>);

enum Part {
    Literal(String),
    Capture { name: String, table: Option<Arc<Table>> },
}

impl Template {
    /// `captures` are the names that may be used, if they are known beforehand.
    pub fn parse(text: &str, captures: Option<&[&str]>, tables: &[Arc<Table>]) -> Result<Self, Problem> {
        let part = |piece| {
            let slot = match piece {
                Piece::Literal(text) => return Ok(Part::Literal(text)),
                Piece::Slot(slot) => slot,
            };
            let (name, table) =
                slot.split_once('|').map_or((slot, None), |(name, table)| (name.trim(), Some(table.trim())));
            if let Some(captures) = captures.filter(|captures| !captures.contains(&name)) {
                return Err(Problem::new(format!("the pattern captures no `{name}`")).suggesting(name, captures));
            }
            let find = |wanted: &str| {
                tables.iter().find(|table| table.name.eq_ignore_ascii_case(wanted)).cloned().ok_or_else(|| {
                    let names: Vec<_> = tables.iter().map(|table| table.name.as_str()).collect();
                    Problem::new(format!("there is no table `{wanted}`")).suggesting(wanted, &names)
                })
            };
            Ok(Part::Capture { name: name.to_owned(), table: table.map(find).transpose()? })
        };
        pieces(text)?.into_iter().map(part).collect::<Result<_, _>>().map(Self)
    }

    pub fn capture(name: &str) -> Self {
        Self(vec![Part::Capture { name: name.to_owned(), table: None }])
    }

    /// `None` if a capture took no part in the match, or its table gives nothing.
    pub fn fill(&self, captured: Captured<'_>) -> Result<Option<String>, Problem> {
        let mut text = String::new();
        for part in &self.0 {
            let piece = match part {
                Part::Literal(literal) => Some(literal.as_str()),
                Part::Capture { name, table: None } => captured(name),
                Part::Capture { name, table: Some(table) } => {
                    captured(name).map_or(Ok(None), |key| table.look_up(key))?
                }
            };
            let Some(piece) = piece else { return Ok(None) };
            text += piece;
        }
        Ok(Some(text))
    }

    /// Whether the result is in doubt, given that the capture `tail` ends a file with no last line end.
    /// `doubtful` judges a capture that is used as it stands.
    pub fn may_be_cut(&self, tail: &str, text: &str, doubtful: impl Fn() -> bool) -> bool {
        self.0.iter().enumerate().any(|(index, part)| match part {
            Part::Capture { name, table } if name == tail => match table {
                Some(table) => table.may_be_cut(text),
                None => index + 1 < self.0.len() || doubtful(),
            },
            _ => false,
        })
    }
}

/// A field's value: one value, or `COUNT * STEP` for a register that counts in steps such as `0.1W`.
pub(super) fn field_value(text: &str, numbers: &mut Numbers) -> Result<Value, Problem> {
    let Some((count, step)) = text.split_once(" * ") else { return numbers.value(text.trim(), None) };
    match numbers.value(count.trim(), None)? {
        Value::Number(count) => crate::base::value::multiple(count, step.trim()),
        _ => Err(Problem::new(format!("`{count}` is not a whole number"))),
    }
}
