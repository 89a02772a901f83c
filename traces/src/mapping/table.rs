//! Tables from a device's words and codes to ours: a mapping's own, and those that every mapping can name.

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::{Arc, LazyLock};

use poecheck_spec::{Node, SpecError};

use super::keys::{self, Keys, entries};
use crate::base::record::Value;
use crate::base::value::Numbers;

/// The status codes of common controllers.
pub(super) static SHIPPED: LazyLock<Vec<Arc<Table>>> = LazyLock::new(|| {
    let tables =
        |root: &Node| Keys::of(root, &["format", "tables"])?.entries("tables")?.into_iter().map(Table::load).collect();
    keys::load("controllers.yaml", include_str!("../../mappings/codes/controllers.yaml"), tables)
        .expect("the shipped tables load")
});

/// An enum table. A key of `*` stands for every other; a value of `None` leaves the field or the event out.
pub(super) struct Table {
    pub name: String,
    entries: Vec<(String, Option<String>)>,
}

/// A table has no entry for a word.
#[derive(PartialEq)]
pub(super) struct NoEntry;

impl Table {
    pub fn load((name, node): (&str, &Node)) -> Result<Arc<Self>, SpecError> {
        let (mut table, mut seen) = (Self { name: name.to_owned(), entries: Vec::new() }, HashSet::new());
        for (written, value) in entries(node)? {
            let key = key(written);
            if !seen.insert(key.clone()) {
                return Err(value.key_error(format!("`{key}` is given twice")));
            }
            table.entries.push((key, if value.is_null() { None } else { Some(value.untrimmed_text()?.to_owned()) }));
        }
        Ok(Arc::new(table))
    }

    /// Text that is no key can also be a list of keys with commas between them, or hold one code, as `Off (0x1B)` does.
    pub fn look_up(&self, text: &str) -> Result<Option<Cow<'_, str>>, NoEntry> {
        let find = |key: &str| self.entries.iter().find(|(known, _)| known == key).map(|(_, value)| value.as_deref());
        let code = || text.split(|c: char| !c.is_ascii_alphanumeric()).find(|word| word.starts_with("0x"));
        let spaced_once = || key(&text.split_whitespace().collect::<Vec<_>>().join(" "));
        let found = find(&key(text)).or_else(|| find("*")).or_else(|| find(&spaced_once()));
        if let Some(value) = found.or_else(|| find(&key(code()?))) {
            return Ok(value.map(Cow::Borrowed));
        }
        let values: Vec<Option<&str>> =
            text.split(',').map(|item| find(&key(item)).ok_or(NoEntry)).collect::<Result<_, _>>()?;
        let values: Vec<&str> = values.into_iter().flatten().collect();
        Ok((!values.is_empty()).then(|| Cow::Owned(values.join(" "))))
    }

    /// Whether `text` is the start of a key that means something else.
    pub fn may_be_cut(&self, text: &str) -> bool {
        let (key, meaning) = (key(text), self.look_up(text));
        let differs = |value: &Option<String>| meaning != Ok(value.as_deref().map(Cow::Borrowed));
        self.entries.iter().any(|(known, value)| known.starts_with(&key) && differs(value))
    }
}

/// Makes `0x0A` and `10` one key, and `Wait-For Load` and `wait_for_load` another.
fn key(text: &str) -> String {
    match Numbers::default().value(text, None) {
        Ok(Value::Number(number)) => number.to_string(),
        _ => text.trim().to_lowercase().replace([' ', '-'], "_"),
    }
}
