//! The text of a rule's event, port and fields, filled in from what its pattern captures.

use std::sync::Arc;

use super::bits::Bits;
use super::pattern::{Piece, pieces};
use super::table::{NoEntry, Table};
use crate::base::error::Problem;
use crate::base::fields::{fold_case, is_identifier, lower};
use crate::base::record::{Name, Value};
use crate::base::value::{Numbers, product};

/// What a line's captures, or a JSON object's members, are called and hold.
pub(super) type Captured<'a> = &'a dyn Fn(&str) -> Option<&'a str>;

/// Text in which `{name}` is a capture and `{name|table}` its entry in a table. Steps such as `bits 7:4` may
/// stand before the table, or in its place.
pub(super) struct Template(Vec<Part>);

enum Part {
    Literal(String),
    /// `number` says which of the numbers in the captured text is meant, counted from 0.
    Capture {
        name: String,
        number: Option<usize>,
        steps: Vec<Bits>,
        table: Option<Arc<Table>>,
    },
}

/// The steps that pick a number out of text such as `Class 4`, `5918 (mW)` or `3,4`.
const NUMBER_STEPS: [&str; 2] = ["number", "second_number"];

fn numbers_in(text: &str) -> impl Iterator<Item = &str> {
    let runs = text.split(|c: char| !c.is_ascii_digit() && !matches!(c, '.' | '-'));
    runs.map(|run| run.trim_end_matches(['.', '-'])).filter(|run| !run.is_empty())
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
            let (mut number, mut steps, mut rest) = (None, Vec::new(), table);
            // A table may be called anything, `hex` too.
            while let Some(text) = rest.filter(|text| find(text).is_err()) {
                let (first, after) =
                    text.split_once('|').map_or((text, None), |(first, after)| (first, Some(after.trim())));
                match NUMBER_STEPS.iter().position(|step| *step == first.trim()) {
                    Some(index) if number.is_none() && steps.is_empty() => number = Some(index),
                    _ => {
                        let Some(step) = Bits::parse(first.trim())? else { break };
                        steps.push(step);
                    }
                }
                rest = after;
            }
            Ok(Part::Capture { name: name.to_owned(), number, steps, table: rest.map(find).transpose()? })
        };
        pieces(text)?.into_iter().map(part).collect::<Result<_, _>>().map(Self)
    }

    pub fn capture(name: &str) -> Self {
        Self(vec![Part::Capture { name: name.to_owned(), number: None, steps: Vec::new(), table: None }])
    }

    /// `None` if a capture took no part in the match, or its table gives nothing.
    pub fn fill(&self, captured: Captured<'_>) -> Result<Option<String>, Problem> {
        self.fill_noting(captured, None)
    }

    /// As [`fill`](Self::fill). With `unknown`, a word that its table lacks is added to that and is no error.
    pub fn fill_noting(
        &self,
        captured: Captured<'_>,
        unknown: Option<&mut Vec<String>>,
    ) -> Result<Option<String>, Problem> {
        let mut text = String::new();
        for part in &self.0 {
            match part {
                Part::Literal(literal) => text += literal,
                Part::Capture { name, number, steps, table } => {
                    let pick = |written| number.map_or(Some(written), |index| numbers_in(written).nth(index));
                    let Some(written) = captured(name).and_then(pick) else { return Ok(None) };
                    let key = Bits::apply(steps, written)?;
                    let Some(table) = table else {
                        text += &key;
                        continue;
                    };
                    match table.look_up(&key) {
                        Ok(Some(piece)) => text += &piece,
                        Ok(None) => return Ok(None),
                        Err(NoEntry) => {
                            let missing = Problem::new(format!("the table `{}` has no entry for `{key}`", table.name))
                                .with_fix("add one, or an entry '*' for all others, or give the mapping `unknown`");
                            unknown.ok_or(missing)?.push(key.to_string());
                            return Ok(None);
                        }
                    }
                }
            }
        }
        Ok(Some(text))
    }

    /// Whether the result is in doubt, given that the capture `tail` ends a file with no last line end.
    /// `doubtful` judges a capture that is used as it stands.
    pub fn may_be_cut(&self, tail: &str, text: &str, doubtful: impl Fn() -> bool) -> bool {
        self.0.iter().enumerate().any(|(index, part)| match part {
            Part::Capture { name, steps, .. } if name == tail && !steps.is_empty() => true,
            Part::Capture { number: Some(_), .. } if !text.ends_with(|c: char| c.is_ascii_digit() || c == '.') => false,
            Part::Capture { name, table, .. } if name == tail => match table {
                Some(table) => table.may_be_cut(text),
                None => index + 1 < self.0.len() || doubtful(),
            },
            _ => false,
        })
    }
}

/// A field's value: one value, or a product such as `154 * 0.1W` or `54V * 120mA`.
pub(super) fn field_value(text: &str, numbers: &mut Numbers) -> Result<Value, Problem> {
    if text.contains(" * ") { product(text.split(" * ")) } else { numbers.value(text.trim(), None) }
}

/// The fields in text such as `state=fault cause=short`. One with nothing after its `=` has no value.
pub(super) fn pairs(text: &str, numbers: &mut Numbers) -> Result<Vec<(Name, Option<Value>)>, Problem> {
    let pair = |word: &str| match word.split_once('=').map(|(key, value)| (lower(key), value)) {
        Some((key, value)) if is_identifier(&key) && key != "port" => {
            let value = (!value.is_empty()).then(|| numbers.value(value, None)).transpose()?;
            Ok((key.clone(), value.map(|value| fold_case(&key, value))))
        }
        _ => Err(Problem::new(format!("`{word}` is not a field and its value")).with_fix("write it as state=fault")),
    };
    text.split_whitespace().map(pair).collect()
}
