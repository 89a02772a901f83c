//! `change` and `add`. Both trees have passed their shape check.

use super::pick::pick;
use crate::error::Result;
use crate::shape::{ARC, BODY, Kind, ROW, Shape};
use crate::tree::Value;
use crate::{Node, SpecError};

/// Keys that cannot stand together, so that setting one takes out its rivals.
const RIVALS: &[(&str, &[&str], &[&str])] = &[
    ("arc", &["when"], &["may"]),
    ("parameter", &["value"], &["min", "max", "table", "cases"]),
    ("parameter", &["table"], &["min", "max", "cases"]),
    ("row", &["value"], &["min", "max"]),
    ("variable", &["values"], &["type"]),
    ("register", &["values"], &["type"]),
    ("property", &["within"], &["not_before"]),
];

pub(super) fn change(body: &mut Node, changes: &Node) -> Result<()> {
    change_item(&BODY, body, changes)
}

fn change_item(kind: &'static Kind, item: &mut Node, changes: &Node) -> Result<()> {
    let before = figures(kind, item);
    for (key, new) in changes.entries() {
        let shape = kind.shape_of(key).unwrap_or(Shape::Any);
        let has_members = matches!(shape, Shape::Named(_) | Shape::Listed(_)) || key == "timers";
        if !has_members || key == "table" {
            item.key = changes.key.clone();
        }
        let map = item.map_mut()?;
        if new.is_null() {
            let error = new.key_error(format!("`{key}` has no new value"));
            return Err(error.with_help("give one, or list its path under `remove`"));
        }
        let mut replaces_rival = false;
        for &(_, one, other) in RIVALS.iter().filter(|rivals| rivals.0 == kind.noun) {
            let rivals = if one.contains(&key) {
                other
            } else if other.contains(&key) {
                one
            } else {
                &[]
            };
            for rival in rivals.iter().filter(|rival| changes.get(rival).is_none()) {
                replaces_rival |= map.shift_remove(*rival).is_some();
            }
        }
        let mut empty = new.with(Value::Null);
        match (shape, map.get_mut(key)) {
            (Shape::Named(kind), old) if !replaces_rival => {
                change_members(kind.noun, old.unwrap_or(&mut empty), new, |old, new| change_item(kind, old, new))?;
            }
            (Shape::Listed(kind), old) if std::ptr::eq(kind, &ARC) => change_arcs(old.unwrap_or(&mut empty), new)?,
            (Shape::Map(_), old) if key == "timers" => change_members("timer", old.unwrap_or(&mut empty), new, set)?,
            // A formula's arguments go by position, so they are replaced whole.
            (Shape::Map(_), Some(old)) if key != "of" => {
                old.map_mut()?.extend(new.entries().map(|(key, node)| (key.to_owned(), node.clone())));
            }
            (Shape::Item(kind), Some(old)) => change_item(kind, old, new)?,
            (Shape::Any, Some(old)) => change_any(old, new)?,
            _ => drop(map.insert(key.to_owned(), new.clone())),
        }
    }
    if before != figures(kind, item) { disown(item, changes) } else { Ok(()) }
}

fn set(old: &mut Node, new: &Node) -> Result<()> {
    *old = new.clone();
    Ok(())
}

fn change_members(
    noun: &str,
    members: &mut Node,
    changes: &Node,
    change: impl Fn(&mut Node, &Node) -> Result<()>,
) -> Result<()> {
    let members = members.map_mut()?;
    changes.entries().try_for_each(|(name, new)| match members.get_mut(name) {
        Some(_) if new.as_map().is_some_and(|keys| keys.is_empty()) => Err(new.key_error("no change is given")),
        Some(old) => change(old, new),
        None => {
            let error = new.key_error(format!("there is no {noun} `{name}` to change"));
            Err(error.with_help("a new one goes under `add`").suggesting(name, members.keys()))
        }
    })
}

fn change_arcs(arcs: &mut Node, changes: &Node) -> Result<()> {
    if changes.items().is_empty() {
        return Err(changes.key_error("no arc is named").with_help("to take arcs out, list them under `remove`"));
    }
    let picked = changes.items().iter().map(|new| {
        let unnamed = || new.error("which arc is to change?").with_help("name it by `to` or `id`");
        new.get("id").or(new.get("to")).ok_or_else(unnamed)?.read(|name| pick(&ARC, arcs.items(), name))
    });
    for (index, new) in picked.collect::<Result<Vec<_>>>()?.into_iter().zip(changes.items()) {
        let mut new = new.clone();
        // `TARGET#2` picks an arc, and is no name to keep.
        new.map_mut()?.retain(|key, node| key != "id" || node.as_text().is_some_and(|id| !id.contains('#')));
        change_item(&ARC, &mut arcs.list_mut()[index], &new)?;
    }
    Ok(())
}

fn change_any(old: &mut Node, new: &Node) -> Result<()> {
    if old.as_map().is_none() || new.as_map().is_none() {
        return set(old, new);
    }
    let map = old.map_mut()?;
    for (key, new) in new.entries() {
        match map.get_mut(key) {
            Some(old) => change_any(old, new)?,
            None if new.as_map().is_none() => drop(map.insert(key.to_owned(), new.clone())),
            None => return Err(new.key_error(format!("there is no `{key}` to change")).suggesting(key, map.keys())),
        }
    }
    Ok(())
}

/// The numbers that an item's source vouches for.
fn figures(kind: &Kind, item: &Node) -> Vec<String> {
    let keys: &[&str] = match kind.noun {
        "parameter" | "case" => &["min", "max", "value", "table"],
        "formula" => &["is"],
        _ => &[],
    };
    let show = |node: &Node| match node.as_text().map(crate::parse_quantity) {
        Some(Ok((dimension, value))) => dimension.show(value),
        _ => node.to_yaml(),
    };
    keys.iter().map(|key| item.get(key).map(show).unwrap_or_default()).collect()
}

/// A changed number is the overlay's own, so the base's source no longer stands behind it.
pub(super) fn disown(item: &mut Node, overlay: &Node) -> Result<()> {
    item.key = overlay.key.clone();
    if overlay.get("source").is_some() {
        return Ok(());
    }
    let map = item.map_mut()?;
    map.shift_remove("source");
    if overlay.get("confidence").is_none() {
        map.insert("confidence".to_owned(), overlay.with(Value::Text("assumed".to_owned())));
    }
    Ok(())
}

/// Checks that no item of `sections` is in `body` already.
pub(super) fn check_apart(body: &Node, sections: &Node) -> Result<()> {
    for (section, items) in sections.entries().filter(|(section, _)| *section != "budget") {
        for (name, new) in items.entries() {
            if let Some(old) = body.get(section).and_then(|items| items.get(name)) {
                return Err(present(name, old, new).with_help("a name may stand only once"));
            }
        }
    }
    Ok(())
}

pub(super) fn add(body: &mut Node, additions: &Node) -> Result<()> {
    merge(Shape::Item(&BODY), body, additions)
}

fn merge(shape: Shape, old: &mut Node, additions: &Node) -> Result<()> {
    let before = if let Shape::Item(kind) = shape { figures(kind, old) } else { Vec::new() };
    for (key, new) in additions.entries() {
        let map = old.map_mut()?;
        let Some(old) = map.get_mut(key) else {
            map.insert(key.to_owned(), new.clone());
            continue;
        };
        let inner = match shape {
            Shape::Item(kind) => kind.shape_of(key).unwrap_or(Shape::Any),
            Shape::Named(kind) => Shape::Item(kind),
            Shape::Map(inner) => *inner,
            _ => Shape::Any,
        };
        match (inner, &old.value, &new.value) {
            (Shape::Item(kind), ..) if std::ptr::eq(kind, &ROW) || restates(kind, old, new) => {
                return Err(present(key, old, new));
            }
            (Shape::Item(_) | Shape::Named(_) | Shape::Map(_), ..) | (Shape::Any, Value::Map(_), Value::Map(_)) => {
                merge(inner, old, new)?;
            }
            (Shape::Texts | Shape::Listed(_), ..) | (Shape::Any, Value::List(_), Value::List(_)) => {
                old.list_mut().extend_from_slice(new.items());
            }
            _ => return Err(present(key, old, new)),
        }
    }
    match shape {
        Shape::Item(kind) if before != figures(kind, old) => disown(old, additions),
        _ => Ok(()),
    }
}

/// Whether `new` declares the item afresh, and does not just add to it.
fn restates(kind: &Kind, old: &Node, new: &Node) -> bool {
    let single = |key| matches!(kind.shape_of(key), Some(Shape::Text | Shape::Flag | Shape::Choice(_)));
    // Two bodies of a function would otherwise be joined into one.
    kind.is_list()
        || new.entries().next().is_none()
        || new.entries().any(|(key, _)| single(key) && old.get(key).is_some())
}

fn present(name: &str, old: &Node, new: &Node) -> SpecError {
    let error = new.key_error(format!("`{name}` already stands at {}", old.location()));
    error.with_help("to alter it, put it under `change`")
}
