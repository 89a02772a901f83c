//! Expands `each`.

use crate::Node;
use crate::error::Result;
use crate::shape::{BODY, Kind, Shape};
use crate::tree::{Map, Origin, Size, Value};

pub(super) fn expand(body: &mut Node, size: &mut Size) -> Result<()> {
    expand_inside(&BODY, body, size, false)
}

fn expand_inside(kind: &Kind, item: &mut Node, size: &mut Size, in_copy: bool) -> Result<()> {
    for (key, members) in item.map_mut()? {
        match kind.shape_of(key) {
            Some(Shape::Named(kind)) => {
                let members = members.map_mut()?;
                for (name, member) in std::mem::take(members) {
                    for (name, copy) in copies(kind, &name, member, size, in_copy)? {
                        insert(members, name, copy)?;
                    }
                }
            }
            Some(Shape::Listed(kind)) => {
                let members = members.list_mut();
                for member in std::mem::take(members) {
                    members.extend(copies(kind, "", member, size, in_copy)?.into_iter().map(|(_, copy)| copy));
                }
            }
            _ => {}
        }
    }
    Ok(())
}

pub(super) fn copies(
    kind: &Kind,
    name: &str,
    mut item: Node,
    size: &mut Size,
    in_copy: bool,
) -> Result<Vec<(String, Node)>> {
    let Some(each) = item.map_mut()?.shift_remove("each") else {
        expand_inside(kind, &mut item, size, in_copy)?;
        return Ok(vec![(name.to_owned(), item)]);
    };
    if in_copy {
        return Err(each.key_error("`each` inside another `each`").with_help("there is only one `$`; write one out"));
    }
    let mut copies = Vec::new();
    for (value, _) in each.spelt_out()? {
        let mut fill = Filler { value: &value, size };
        let filled = fill.text(name).and_then(|name| Ok((name, fill.node(&item)?)));
        let (filled_name, mut copy) = filled.map_err(|error| each.place(error))?;
        expand_inside(kind, &mut copy, size, true)?;
        copy.origin = Some(Box::new(Origin { pattern: name.to_owned(), value }));
        copies.push((filled_name, copy));
    }
    Ok(copies)
}

pub(super) fn insert(map: &mut Map, name: String, node: Node) -> Result<()> {
    if map.contains_key(&name) {
        let error = node.key_error(format!("`each` makes a second `{name}`"));
        return Err(error.with_help("a `$` in the name stands for the value, and the names must differ"));
    }
    map.insert(name, node);
    Ok(())
}

/// Puts a value in place of each `$`.
pub(super) struct Filler<'a> {
    pub value: &'a str,
    pub size: &'a mut Size,
}

impl Filler<'_> {
    pub fn text(&mut self, text: &str) -> Result<String> {
        self.size.grow(1, text.len() + text.matches('$').count().saturating_mul(self.value.len()))?;
        Ok(text.replace('$', self.value))
    }

    pub fn node(&mut self, node: &Node) -> Result<Node> {
        if node.as_text().is_none() {
            self.size.grow(1, 0)?;
        }
        Ok(node.with(match &node.value {
            Value::Null => Value::Null,
            Value::Text(text) => Value::Text(self.text(text)?),
            Value::List(items) => Value::List(items.iter().map(|item| self.node(item)).collect::<Result<_>>()?),
            Value::Map(entries) => {
                let mut map = Map::new();
                for (key, node) in entries {
                    insert(&mut map, self.text(key)?, self.node(node)?)?;
                }
                Value::Map(map)
            }
        }))
    }
}
