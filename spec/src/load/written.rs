//! A spec as it is written, for the tools that copy one or change its names.

use std::sync::Arc;

use super::{Address, Edits, Gatherer, Loader};
use crate::error::Result;
use crate::resolve::{Unresolved, resolve};
use crate::shape::{FILE, Shape};
use crate::tree::{self, Map, Size, Value};
use crate::{Node, SourceFile, Spec};

/// A file and its document.
type Layer = (Arc<SourceFile>, Node);

impl Loader<'_> {
    /// Each file of a spec, in the order in which they join it, and the sections that they come to together. `each`
    /// is expanded only where an overlay names one copy.
    pub fn layers(&self, name_or_path: &str) -> Result<(Vec<Layer>, Node)> {
        let (address, bytes) = Address::of_spec(name_or_path, None).read(self.files, name_or_path)?;
        let (read, open, size, edits) = (Vec::new(), Vec::new(), Size::default(), Edits::default());
        let mut gatherer = Gatherer { files: self.files, read, open, size, edits };
        let entry = gatherer.parse(&address, &bytes)?;
        let mut merged = entry.with(Value::Map(Map::new()));
        gatherer.spec(&address, &entry, &mut merged, None)?;
        let mut layers = Vec::new();
        for source in gatherer.edits.files().filter_map(|name| gatherer.read.iter().find(|own| *own.name == *name)) {
            let mut document = tree::parse(source, &mut Size::default())?;
            Shape::Item(&FILE).check(&mut document)?;
            layers.push((Arc::clone(source), document));
        }
        Ok((layers, merged))
    }
}

/// Gives the new form of a key or a text, from the keys and list indices above it and whether it is a key.
type Rewrite<'a> = &'a dyn Fn(&[String], &str, bool) -> String;

impl Spec {
    /// The spec with each key and each text rewritten. Everything keeps its place in the files.
    pub fn rewritten(&self, rewrite: Rewrite<'_>) -> Result<Self> {
        let Some(tree) = &self.tree else { return Ok(self.clone()) };
        let tree = tree.rewritten(&mut Vec::new(), rewrite);
        let mut spec = Self {
            name: self.name.clone(),
            title: self.title.clone(),
            about: self.about.clone(),
            base: self.base.clone(),
            files: self.files.clone(),
            removals: self.removals.clone(),
            ..resolve(&tree, Unresolved::Fail)?
        };
        spec.tree = Some(Arc::new(tree));
        spec.budget = spec.read_budget()?;
        Ok(spec)
    }
}

impl Node {
    /// For a copy that `each` has made: the name with its `$`, and the value that stands for it.
    pub fn copy_of(&self) -> Option<(&str, &str)> {
        self.origin.as_deref().map(|origin| (origin.pattern.as_str(), origin.value.as_str()))
    }

    pub fn is_list(&self) -> bool {
        matches!(self.value, Value::List(_))
    }

    fn rewritten(&self, path: &mut Vec<String>, rewrite: Rewrite<'_>) -> Self {
        let below = |path: &mut Vec<String>, step: String, node: &Self| {
            path.push(step);
            let node = node.rewritten(path, rewrite);
            path.pop();
            node
        };
        self.with(match &self.value {
            Value::Null => Value::Null,
            Value::Text(text) => Value::Text(rewrite(path, text.trim(), false)),
            Value::List(items) => {
                Value::List(items.iter().enumerate().map(|(at, item)| below(path, at.to_string(), item)).collect())
            }
            Value::Map(map) => Value::Map(
                map.iter().map(|(key, node)| (rewrite(path, key, true), below(path, key.clone(), node))).collect(),
            ),
        })
    }
}
