//! `remove`.

use super::overlay::disown;
use super::pick::pick;
use crate::error::Result;
use crate::shape::{BODY, Shape};
use crate::tree::Value;
use crate::{Node, SpecError};

pub(super) fn apply(body: &mut Node, paths: &Node) -> Result<()> {
    // All are found first, so that one removal does not renumber another.
    let found = paths.items().iter().map(|path| locate(body, path));
    let mut routes = found.collect::<Result<Vec<_>>>()?;
    routes.sort();
    routes.dedup();
    for route in routes.iter().rev() {
        take_out(body, route);
    }
    paths.items().iter().try_for_each(|path| disown_opened_range(body, path))
}

/// A range that has lost an end is no longer the one in its source.
fn disown_opened_range(body: &mut Node, path: &Node) -> Result<()> {
    let segments: Vec<&str> = path.text()?.split('.').collect();
    let owner = match segments[..] {
        ["parameters", _, "cases", _, "min" | "max"] => &segments[..4],
        ["parameters", _, "min" | "max"] | ["parameters", _, "table", _, "min" | "max"] => &segments[..2],
        _ => return Ok(()),
    };
    let item = owner.iter().try_fold(body, |node, key| node.map_mut().ok()?.get_mut(*key));
    item.map_or(Ok(()), |item| disown(item, path))
}

/// The index to take at each level.
fn locate(body: &Node, path: &Node) -> Result<Vec<usize>> {
    let whole = path.text()?;
    let (mut node, mut shape, mut rest) = (body, Shape::Item(&BODY), Some(whole));
    let mut route = Vec::new();
    while let Some(text) = rest {
        let (name, after) = text.split_once('.').map_or((text, None), |(name, after)| (name, Some(after)));
        let place = |error, part| path.place_at(error, part);
        let absent = |name| SpecError::new(format!("there is no `{name}` to remove"));
        match (&node.value, shape) {
            (Value::Map(map), _) => {
                // The keys under `set` hold dots.
                let (name, after) = if map.contains_key(text) { (text, None) } else { (name, after) };
                let (index, _, child) =
                    map.get_full(name).ok_or_else(|| place(absent(name).suggesting(name, map.keys()), name))?;
                route.push(index);
                shape = match shape {
                    Shape::Item(kind) => kind.shape_of(name).unwrap_or(Shape::Any),
                    Shape::Named(kind) => Shape::Item(kind),
                    _ => Shape::Any,
                };
                (node, rest) = (child, after);
            }
            (_, Shape::Listed(kind)) => {
                let index = pick(kind, node.items(), name).map_err(|error| place(error, name))?;
                route.push(index);
                (node, shape, rest) = (&node.items()[index], Shape::Item(kind), after);
            }
            _ => {
                let texts = || node.items().iter().map(|item| item.as_text().unwrap_or_default());
                let squeezed = |text: &str| text.replace(char::is_whitespace, "");
                let index = texts().position(|entry| squeezed(entry) == squeezed(text));
                route.push(index.ok_or_else(|| place(absent(text).suggesting(text, texts()), text))?);
                rest = None;
            }
        }
    }
    Ok(route)
}

fn take_out(node: &mut Node, route: &[usize]) {
    match (&mut node.value, route) {
        (Value::Map(map), [index]) => drop(map.shift_remove_index(*index)),
        (Value::Map(map), [index, rest @ ..]) => take_out(&mut map[*index], rest),
        (_, [index]) => drop(node.list_mut().remove(*index)),
        (_, [index, rest @ ..]) => take_out(&mut node.list_mut()[*index], rest),
        (_, []) => {}
    }
}
