//! Reads YAML into a small tree, within limits. No other module here touches the YAML library.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use crate::error::{Problem, ReadError};

pub(super) const MAX_BYTES: usize = 256 << 10;
/// These count after aliases are expanded.
const MAX_NODES: usize = 20_000;
const MAX_EXPANDED_BYTES: usize = 1 << 20;
const MAX_DEPTH: usize = 8;
/// The parser's time grows with the square of the brackets left open.
const MAX_BRACKETS: usize = 5000;

pub(super) struct Node {
    /// Counts the nodes in the order read.
    id: usize,
    content: Content,
}

enum Content {
    Null,
    Text(String),
    List(Vec<Node>),
    Map(Vec<(Node, Node)>),
}

/// A problem with one node.
pub(super) struct Fault {
    id: usize,
    problem: Problem,
}

impl Node {
    pub fn fault(&self, problem: Problem) -> Fault {
        Fault { id: self.id, problem }
    }

    pub fn is_null(&self) -> bool {
        matches!(self.content, Content::Null)
    }

    pub fn text(&self) -> Result<&str, Fault> {
        match &self.content {
            Content::Text(text) => Ok(text),
            Content::Null => Err(self.fault(Problem::new("the value is missing"))),
            _ => Err(self
                .fault(Problem::new("expected text").with_fix("put quotes around text that starts with `{` or `[`"))),
        }
    }

    /// The text, as `read` understands it.
    pub fn parse<T>(&self, read: impl FnOnce(&str) -> Result<T, Problem>) -> Result<T, Fault> {
        read(self.text()?).map_err(|problem| self.fault(problem))
    }

    /// The items of a list. Anything else is a list of one.
    pub fn list(&self) -> &[Node] {
        match &self.content {
            Content::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn entries(&self) -> Result<&[(Node, Node)], Fault> {
        match &self.content {
            Content::Map(entries) => Ok(entries),
            _ => Err(self.fault(Problem::new("expected `key: value` pairs"))),
        }
    }

    /// A map with no keys but `known`.
    pub fn keys(&self, known: &[&str]) -> Result<Keys<'_>, Fault> {
        for (key, _) in self.entries()? {
            key.parse(|key| match known.iter().any(|name| name.eq_ignore_ascii_case(key)) {
                true => Ok(()),
                false => Err(Problem::new(format!("unknown key `{key}`")).suggesting(key, known)),
            })?;
        }
        self.entries().map(Keys)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Keys<'a>(&'a [(Node, Node)]);

impl<'a> Keys<'a> {
    pub fn get(self, name: &str) -> Option<&'a Node> {
        self.0
            .iter()
            .find(|(key, _)| key.text().is_ok_and(|key| key.eq_ignore_ascii_case(name)))
            .map(|(_, value)| value)
    }

    pub fn parse<T>(self, name: &str, read: impl FnOnce(&str) -> Result<T, Problem>) -> Result<Option<T>, Fault> {
        self.get(name).map(|node| node.parse(read)).transpose()
    }

    pub fn each<T>(self, name: &str, read: impl Fn(&Node) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
        self.get(name).map_or(&[][..], Node::list).iter().map(read).collect()
    }

    pub fn flag(self, name: &str) -> Result<bool, Fault> {
        let flag = self.parse(name, |text| match text.to_ascii_lowercase().as_str() {
            "true" | "yes" => Ok(true),
            "false" | "no" => Ok(false),
            _ => Err(Problem::new(format!("`{name}` is true or false, not `{text}`"))),
        });
        flag.map(|flag| flag == Some(true))
    }
}

/// Parses `text` and gives the tree to `build`. Every error names its line.
pub(super) fn load<T>(file: &str, text: &str, build: impl FnOnce(&Node) -> Result<T, Fault>) -> Result<T, ReadError> {
    let at = |problem: Problem, line: usize| {
        let error = problem.at(file, line as u64);
        line.checked_sub(1).and_then(|index| text.lines().nth(index)).into_iter().fold(error, ReadError::with_text)
    };
    let line_of = |error: &serde_yaml::Error| error.location().map_or(0, |location| location.line());
    if text.matches(['[', '{']).count() > MAX_BRACKETS {
        return Err(at(Problem::new(format!("the mapping has more than the limit of {MAX_BRACKETS} brackets")), 0));
    }
    let root = walk(text, None).map_err(|error| {
        let message = error.to_string();
        let mut problem = Problem::new(message.split(" at line ").next().unwrap_or(&message));
        if message.contains("escape") || message.contains("did not find expected") || message.contains("not allowed") {
            problem = problem.with_fix("check the indentation, and put 'single quotes' around patterns");
        }
        at(problem, line_of(&error))
    })?;
    // The library gives a position only with an error, so read again and fail at the node.
    build(&root).map_err(|fault| at(fault.problem, walk(text, Some(fault.id)).err().map_or(0, |error| line_of(&error))))
}

fn walk(text: &str, stop_at: Option<usize>) -> Result<Node, serde_yaml::Error> {
    let (nodes, bytes) = (Cell::new(0), Cell::new(0));
    Walk { nodes: &nodes, bytes: &bytes, depth: 0, stop_at, siblings: &[] }
        .deserialize(serde_yaml::Deserializer::from_str(text))
}

#[derive(Clone, Copy)]
struct Walk<'a> {
    nodes: &'a Cell<usize>,
    bytes: &'a Cell<usize>,
    depth: usize,
    stop_at: Option<usize>,
    /// When reading a key, the entries before it.
    siblings: &'a [(Node, Node)],
}

impl Walk<'_> {
    fn enter<E: de::Error>(self, bytes: usize) -> Result<usize, E> {
        let id = self.nodes.replace(self.nodes.get() + 1);
        self.bytes.set(self.bytes.get() + bytes);
        if id >= MAX_NODES || self.bytes.get() > MAX_EXPANDED_BYTES {
            Err(E::custom(format!(
                "with its aliases expanded, the mapping passes the limit of {MAX_NODES} values or 1 MiB"
            )))
        } else if self.depth > MAX_DEPTH {
            Err(E::custom(format!("the mapping is nested deeper than the limit of {MAX_DEPTH}")))
        } else if self.stop_at == Some(id) {
            Err(E::custom("stopped"))
        } else {
            Ok(id)
        }
    }

    fn inside(self) -> Self {
        Self { depth: self.depth + 1, siblings: &[], ..self }
    }
}

impl<'de> DeserializeSeed<'de> for Walk<'_> {
    type Value = Node;

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Walk<'_> {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text, a list or a map (put quotes around text that starts with `!`)")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Node, E> {
        if self.siblings.iter().any(|(key, _)| key.text().is_ok_and(|key| key.eq_ignore_ascii_case(text))) {
            return Err(E::custom(format!("`{text}` is given twice")));
        }
        Ok(Node { id: self.enter(text.len())?, content: Content::Text(text.to_owned()) })
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<Node, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Node, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Node, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Node, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_unit<E: de::Error>(self) -> Result<Node, E> {
        Ok(Node { id: self.enter(0)?, content: Content::Null })
    }

    fn visit_none<E: de::Error>(self) -> Result<Node, E> {
        self.visit_unit()
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Node, A::Error> {
        let (id, mut items) = (self.enter(0)?, Vec::new());
        while let Some(item) = access.next_element_seed(self.inside())? {
            items.push(item);
        }
        Ok(Node { id, content: Content::List(items) })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Node, A::Error> {
        let (id, mut entries) = (self.enter(0)?, Vec::new());
        while let Some(key) = access.next_key_seed(Walk { siblings: &entries, ..self.inside() })? {
            entries.push((key, access.next_value_seed(self.inside())?));
        }
        Ok(Node { id, content: Content::Map(entries) })
    }
}
