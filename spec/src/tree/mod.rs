//! A YAML document in which every key and value knows where it is written. Scalars stay text.

mod lenient;
mod source;
mod yaml;

use indexmap::IndexMap;

pub(crate) use source::Mark;
pub use source::SourceFile;
pub(crate) use yaml::{parse, title_of};

use crate::error::Result;
use crate::quantity::{parse_bool, parse_whole};
use crate::{Dimension, Location, SpecError, limits};

/// A value of a spec file. Its readers give errors that point at it.
#[derive(Clone, Debug)]
pub struct Node {
    pub(crate) value: Value,
    /// Where the value begins.
    pub(crate) mark: Mark,
    /// Where its key is written; in a list, where the value begins.
    pub(crate) key: Mark,
    pub(crate) origin: Option<Box<Origin>>,
}

/// What a copy made by `each` comes from.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    /// The item's name, with its `$`.
    pub pattern: String,
    pub value: String,
}

pub(crate) type Map = IndexMap<String, Node>;

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Null,
    Text(String),
    List(Vec<Node>),
    Map(Map),
}

impl Node {
    /// Where its key is written; in a list, where it begins.
    pub fn location(&self) -> Location {
        self.key.location()
    }

    /// Places an error at the value.
    pub fn place(&self, error: SpecError) -> SpecError {
        if self.is_null() { self.key.place(error) } else { self.mark.place(error) }
    }

    /// Places an error at the key.
    pub fn place_at_key(&self, error: SpecError) -> SpecError {
        self.key.place(error)
    }

    /// Places an error at `part`, a slice of [`text`](Self::text).
    pub fn place_at(&self, error: SpecError, part: &str) -> SpecError {
        if error.location().is_some() {
            return error;
        }
        self.mark.narrow(self.as_text().unwrap_or_default(), part).place(error)
    }

    pub fn error(&self, message: impl Into<String>) -> SpecError {
        self.place(SpecError::new(message))
    }

    pub fn key_error(&self, message: impl Into<String>) -> SpecError {
        self.key.place(SpecError::new(message))
    }

    pub fn is_null(&self) -> bool {
        matches!(self.value, Value::Null)
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Value::Text(text) = &self.value { Some(text.trim()) } else { None }
    }

    pub(crate) fn as_map(&self) -> Option<&Map> {
        if let Value::Map(map) = &self.value { Some(map) } else { None }
    }

    pub fn text(&self) -> Result<&str> {
        self.as_text().ok_or_else(|| match self.value {
            Value::Null => self.expected("a value"),
            _ => self.expected("text").with_help("put text that holds `: `, `{` or `[` in double quotes"),
        })
    }

    /// The text with the spaces at its ends, which count in a regular expression.
    pub fn untrimmed_text(&self) -> Result<&str> {
        if let Value::Text(text) = &self.value { Ok(text) } else { self.text() }
    }

    pub(crate) fn expected(&self, wanted: &str) -> SpecError {
        let found = match self.value {
            Value::Null => "nothing",
            Value::Text(_) => "text",
            Value::List(_) => "a list",
            Value::Map(_) => "a map",
        };
        self.error(format!("expected {wanted}, found {found}"))
    }

    /// Reads the text, and places any error here.
    pub fn read<T>(&self, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        read(self.text()?).map_err(|error| self.place(error))
    }

    pub fn quantity(&self, dimension: Dimension) -> Result<i64> {
        self.read(|text| dimension.parse(text))
    }

    /// The entries of a list. Anything else stands for a list of itself, and nothing for an empty one.
    pub fn items(&self) -> &[Node] {
        match &self.value {
            Value::Null => &[],
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// The texts of [`items`](Self::items), with each span such as `1..4` spelt out.
    pub fn spelt_out(&self) -> Result<Vec<(String, &Node)>> {
        let mut texts = Vec::new();
        for item in self.items() {
            let text = item.text()?;
            match text.split_once("..").map(|(a, b)| (parse_whole(a), parse_whole(b))) {
                None => texts.push((text.to_owned(), item)),
                Some((Some(first), Some(last))) if first <= last => {
                    texts.extend((first..=last).take(limits::VALUES + 1).map(|value| (value.to_string(), item)));
                }
                Some(_) => {
                    let error = item.error(format!("`{text}` is not a span"));
                    return Err(error.with_help("write two whole numbers, the lower first, as in `1..8`"));
                }
            }
            if texts.len() > limits::VALUES {
                return Err(item.error(format!("more than {} values", limits::VALUES)));
            }
        }
        if texts.is_empty() { Err(self.error("expected at least one value")) } else { Ok(texts) }
    }

    /// The entries of a map, in the order written; none for anything else.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &Node)> {
        self.as_map().into_iter().flatten().map(|(key, node)| (key.as_str(), node))
    }

    /// The entries of the map under `key`.
    pub fn entries_of(&self, key: &str) -> impl Iterator<Item = (&str, &Node)> + use<'_> {
        self.get(key).into_iter().flat_map(Node::entries)
    }

    /// The items of the list under `key`.
    pub fn items_of(&self, key: &str) -> &[Node] {
        self.get(key).map_or(&[], Node::items)
    }

    /// Checks that it is a map, or empty.
    pub fn expect_map(&self) -> Result<()> {
        if matches!(self.value, Value::Null | Value::Map(_)) { Ok(()) } else { Err(self.expected("a map")) }
    }

    /// Checks that it is a map with none but these keys.
    pub fn expect_keys(&self, keys: &[&str]) -> Result<()> {
        self.expect_map()?;
        match self.entries().find(|(key, _)| !keys.contains(key)) {
            Some((key, node)) => Err(node.place_at_key(SpecError::unknown("key", key, keys))),
            None => Ok(()),
        }
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        self.as_map()?.get(key)
    }

    pub fn require(&self, key: &str) -> Result<&Node> {
        self.get(key).ok_or_else(|| self.key_error(format!("`{key}` is missing")))
    }

    pub fn text_of(&self, key: &str) -> Result<Option<String>> {
        self.get(key).map(|node| node.text().map(str::to_owned)).transpose()
    }

    /// False if the key is absent.
    pub fn flag(&self, key: &str) -> Result<bool> {
        self.get(key).map_or(Ok(false), |node| node.read(parse_bool))
    }

    /// Another value in the same place.
    pub(crate) fn with(&self, value: Value) -> Node {
        Node { value, mark: self.mark.clone(), key: self.key.clone(), origin: None }
    }

    /// The map to edit; an empty value becomes one.
    pub(crate) fn map_mut(&mut self) -> Result<&mut Map> {
        self.expect_map()?;
        if self.is_null() {
            self.value = Value::Map(Map::new());
        }
        let Value::Map(map) = &mut self.value else { unreachable!("checked above") };
        Ok(map)
    }

    /// The list to edit; any other value becomes the list that it stands for.
    pub(crate) fn list_mut(&mut self) -> &mut Vec<Node> {
        if !matches!(self.value, Value::List(_)) {
            self.value = Value::List(self.items().to_vec());
        }
        let Value::List(items) = &mut self.value else { unreachable!("set above") };
        items
    }

    pub(crate) fn size(&self) -> Size {
        let nested = |size: Size, child: Size| Size {
            nodes: size.nodes + child.nodes,
            bytes: size.bytes + child.bytes,
            depth: size.depth.max(child.depth + 1),
        };
        let leaf = |text: &str| Size { nodes: 1, bytes: text.len(), depth: 0 };
        match &self.value {
            Value::Null => leaf(""),
            Value::Text(text) => leaf(text),
            Value::List(items) => items.iter().map(Node::size).fold(leaf(""), nested),
            Value::Map(map) => map.iter().flat_map(|(key, node)| [leaf(key), node.size()]).fold(leaf(""), nested),
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Size {
    pub nodes: usize,
    pub bytes: usize,
    pub depth: usize,
}

impl Size {
    /// Counts more towards the limits on a whole spec.
    pub fn grow(&mut self, nodes: usize, bytes: usize) -> Result<()> {
        self.nodes += nodes;
        self.bytes = self.bytes.saturating_add(bytes);
        let excess = match self {
            Size { nodes, .. } if *nodes > limits::NODES => format!("{} keys and values", limits::NODES),
            Size { bytes, .. } if *bytes > limits::TEXT_BYTES => format!("{} MiB of text", limits::TEXT_BYTES >> 20),
            _ => return Ok(()),
        };
        Err(SpecError::new(format!("the YAML has more than {excess}, with aliases and `each` expanded")))
    }
}
