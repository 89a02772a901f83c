//! How an overlay names an entry of a list.

use crate::error::Result;
use crate::shape::Kind;
use crate::{Node, SpecError};

/// Finds an arc by its `id` or target, or a rule by its first name. `NAME#2` is the second of that name.
pub(super) fn pick(kind: &Kind, items: &[Node], wanted: &str) -> Result<usize> {
    fn first<'a>(item: &'a Node, key: &str) -> Option<&'a str> {
        item.items_of(key).first()?.as_text()
    }
    fn name_of(item: &Node) -> Option<&str> {
        first(item, "id").or(first(item, "to")).or(first(item, "rule"))
    }
    let (name, number) = match wanted.rsplit_once('#').map(|(name, number)| (name, number.parse::<usize>())) {
        Some((name, Ok(number))) => (name, Some(number)),
        _ => (wanted, None),
    };
    let mut found: Vec<usize> = (0..items.len()).filter(|&index| name_of(&items[index]) == Some(name)).collect();
    if found.is_empty() {
        found.extend((0..items.len()).filter(|&index| first(&items[index], "to") == Some(name)));
    }
    match (number, &found[..]) {
        (None, [index]) => Ok(*index),
        (Some(number), _) if (1..=found.len()).contains(&number) => Ok(found[number - 1]),
        (None, [_, _, ..]) => Err(SpecError::new(format!("`{name}` names {} {}s here", found.len(), kind.noun))
            .with_help(format!("pick one as `{name}#1`, `{name}#2` and so on; under `change`, give that as the `id`"))),
        _ => Err(SpecError::new(format!("there is no {} `{wanted}` here", kind.noun))
            .suggesting(name, items.iter().filter_map(name_of))),
    }
}
