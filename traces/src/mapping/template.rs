//! The text of a rule's event, port and fields, filled in from what its pattern captures.

use std::sync::Arc;

use super::bits::Bits;
use super::pattern::{Piece, pieces};
use crate::base::error::Problem;
use crate::base::record::Value;
use crate::base::value::{Numbers, product};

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

/// Text in which `{name}` is a capture and `{name|table}` its entry in a table. Steps such as `bits 7:4` may
/// stand before the table, or in its place.
pub(super) struct Template(Vec<Part>);

enum Part {
    Literal(String),
    Capture { name: String, steps: Vec<Bits>, table: Option<Arc<Table>> },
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
            let (mut steps, mut rest) = (Vec::new(), table);
            // A table may be called anything, `hex` too.
            while let Some(text) = rest.filter(|text| find(text).is_err()) {
                let (first, after) =
                    text.split_once('|').map_or((text, None), |(first, after)| (first, Some(after.trim())));
                let Some(step) = Bits::parse(first.trim())? else { break };
                steps.push(step);
                rest = after;
            }
            Ok(Part::Capture { name: name.to_owned(), steps, table: rest.map(find).transpose()? })
        };
        pieces(text)?.into_iter().map(part).collect::<Result<_, _>>().map(Self)
    }

    pub fn capture(name: &str) -> Self {
        Self(vec![Part::Capture { name: name.to_owned(), steps: Vec::new(), table: None }])
    }

    /// `None` if a capture took no part in the match, or its table gives nothing.
    pub fn fill(&self, captured: Captured<'_>) -> Result<Option<String>, Problem> {
        let mut text = String::new();
        for part in &self.0 {
            match part {
                Part::Literal(literal) => text += literal,
                Part::Capture { name, steps, table } => {
                    let Some(written) = captured(name) else { return Ok(None) };
                    let key = Bits::apply(steps, written)?;
                    let Some(piece) = table.as_ref().map_or(Ok(Some(&*key)), |table| table.look_up(&key))? else {
                        return Ok(None);
                    };
                    text += piece;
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
