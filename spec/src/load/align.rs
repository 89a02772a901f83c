//! Lets an overlay name an item that has `each` either way: with its `$`, or one copy by its own name.
//!
//! An item is split into its copies as soon as one is named. From then on an edit with the `$` is made once a copy.

use super::each::{Filler, copies, insert};
use crate::error::Result;
use crate::shape::{BODY, Kind, Shape};
use crate::tree::{Map, Size, Value};
use crate::{Node, SpecError};

pub(super) struct Aligner<'a> {
    pub size: &'a mut Size,
}

impl Aligner<'_> {
    /// Splits the items whose copies lie on different sides.
    pub fn split_by_side(&mut self, body: &mut Node) -> Result<()> {
        for (key, members) in body.map_mut()? {
            if let Some(Shape::Named(kind)) = BODY.shape_of(key) {
                let two_sided = |item: &Node| item.get("side").and_then(Node::as_text).is_some_and(|s| s.contains('$'));
                self.split(kind, members.map_mut()?, |_, item| two_sided(item))?;
            }
        }
        Ok(())
    }

    /// For `change` and `add`.
    pub fn tree(&mut self, kind: &Kind, item: &mut Node, edit: &mut Node) -> Result<()> {
        for (key, edits) in edit.map_mut()? {
            let (Some(Shape::Named(kind)), Some(members)) = (kind.shape_of(key), item.map_mut()?.get_mut(key)) else {
                continue;
            };
            let (members, edits) = (members.map_mut()?, edits.map_mut()?);
            self.split(kind, members, |name, item| names_of_copies(name, item).any(|copy| edits.contains_key(&copy)))?;
            for (name, edit) in std::mem::take(edits) {
                // An edit with an `each` of its own declares the item afresh.
                let values = if edit.get("each").is_some() { Vec::new() } else { values_of(members, &name) };
                for value in &values {
                    let mut fill = Filler { value, size: self.size };
                    insert(edits, fill.text(&name)?, fill.node(&edit)?).map_err(twice)?;
                }
                if values.is_empty() {
                    insert(edits, name, edit).map_err(twice)?;
                }
            }
            for (name, edit) in edits {
                members.get_mut(name).map_or(Ok(()), |member| self.tree(kind, member, edit))?;
            }
        }
        Ok(())
    }

    /// For `remove`.
    pub fn paths(&mut self, body: &mut Node, paths: &mut Node) -> Result<()> {
        for path in std::mem::take(paths.list_mut()) {
            let text = path.text()?;
            let values = self.along(&BODY, body, text)?;
            for value in &values {
                paths.list_mut().push(path.with(Value::Text(Filler { value, size: self.size }.text(text)?)));
            }
            paths.list_mut().extend(values.is_empty().then_some(path));
        }
        Ok(())
    }

    /// The values that the `$` of a path has to take; none if the path can stay as it is.
    fn along(&mut self, kind: &Kind, item: &mut Node, path: &str) -> Result<Vec<String>> {
        let mut segments = path.splitn(3, '.');
        let [key, wanted, rest] = [(); 3].map(|()| segments.next().unwrap_or_default());
        let (Some(Shape::Named(kind)), Some(members)) = (kind.shape_of(key), item.map_mut()?.get_mut(key)) else {
            return Ok(Vec::new());
        };
        let members = members.map_mut()?;
        self.split(kind, members, |name, item| names_of_copies(name, item).any(|copy| copy == wanted))?;
        match members.get_mut(wanted) {
            Some(member) => self.along(kind, member, rest),
            None => Ok(values_of(members, wanted)),
        }
    }

    fn split(&mut self, kind: &Kind, members: &mut Map, wanted: impl Fn(&str, &Node) -> bool) -> Result<()> {
        if members.values().all(|member| member.get("each").is_none()) {
            return Ok(());
        }
        for (name, member) in std::mem::take(members) {
            if member.get("each").is_some() && wanted(&name, &member) {
                let copies = copies(kind, &name, member, self.size, false)?;
                copies.into_iter().try_for_each(|(name, copy)| insert(members, name, copy))?;
            } else {
                insert(members, name, member)?;
            }
        }
        Ok(())
    }
}

fn twice(error: SpecError) -> SpecError {
    error.with_help("name either all the copies, with the `$`, or each by itself")
}

fn names_of_copies<'a>(name: &'a str, item: &'a Node) -> impl Iterator<Item = String> + 'a {
    let values = item.get("each").and_then(|each| each.spelt_out().ok()).unwrap_or_default();
    let sensible = |(value, _): &(String, &Node)| name.matches('$').count().saturating_mul(value.len()) <= 1024;
    values.into_iter().filter(sensible).map(|(value, _)| name.replace('$', &value))
}

/// The values of the copies that the item `pattern` has been split into.
fn values_of(members: &Map, pattern: &str) -> Vec<String> {
    if !pattern.contains('$') || members.contains_key(pattern) {
        return Vec::new();
    }
    let origins = members.values().filter_map(|member| member.origin.as_deref());
    origins.filter(|origin| origin.pattern == pattern).map(|origin| origin.value.clone()).collect()
}
