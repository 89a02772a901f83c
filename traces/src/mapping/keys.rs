//! Reads the keys and values of a mapping from the tree that the spec's YAML loader gives. Keys match in any case.

use std::collections::HashSet;

use poecheck_spec::{Node, SpecError};

use crate::base::error::{Problem, ReadError};

pub(super) const MAX_BYTES: usize = 256 << 10;

impl From<Problem> for SpecError {
    fn from(problem: Problem) -> Self {
        problem.fix.into_iter().fold(Self::new(problem.cause), Self::with_help)
    }
}

/// Parses `text` and gives the tree to `build`. Every error names its line.
pub(super) fn load<T>(
    file: &str,
    text: &str,
    build: impl FnOnce(&Node) -> Result<T, SpecError>,
) -> Result<T, ReadError> {
    Node::from_yaml(file, text).and_then(|root| build(&root)).map_err(|error| {
        let problem = Problem { fix: error.help().map(str::to_owned), ..Problem::new(error.message()) };
        match error.excerpt() {
            Some(excerpt) => problem.at(file, excerpt.line.into()).with_text(&excerpt.text),
            None => problem.at(file, 0),
        }
    })
}

/// The node's text, as `read` understands it.
pub(super) fn parse<T>(node: &Node, read: impl FnOnce(&str) -> Result<T, Problem>) -> Result<T, SpecError> {
    read(node.untrimmed_text()?).map_err(|problem| node.place(problem.into()))
}

/// The entries of a map, no two with the same key.
pub(super) fn entries(node: &Node) -> Result<Vec<(&str, &Node)>, SpecError> {
    node.expect_map()?;
    let mut seen = HashSet::new();
    match node.entries().find(|(key, _)| !seen.insert(key.to_ascii_lowercase())) {
        Some((key, value)) => Err(value.key_error(format!("duplicate key `{key}`"))),
        None => Ok(node.entries().collect()),
    }
}

/// A map whose keys are all known.
#[derive(Clone, Copy)]
pub(super) struct Keys<'a>(&'a Node);

impl<'a> Keys<'a> {
    pub fn of(node: &'a Node, known: &[&str]) -> Result<Self, SpecError> {
        match entries(node)?.into_iter().find(|(key, _)| !known.iter().any(|name| name.eq_ignore_ascii_case(key))) {
            Some((key, value)) => {
                Err(value.place_at_key(Problem::new(format!("unknown key `{key}`")).suggesting(key, known).into()))
            }
            None => Ok(Self(node)),
        }
    }

    pub fn get(self, name: &str) -> Option<&'a Node> {
        self.0.entries().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    pub fn parse<T>(self, name: &str, read: impl FnOnce(&str) -> Result<T, Problem>) -> Result<Option<T>, SpecError> {
        self.get(name).map(|node| parse(node, read)).transpose()
    }

    /// Reads each item of the list under `name`. A single value is a list of one.
    pub fn each<T>(self, name: &str, read: impl Fn(&Node) -> Result<T, SpecError>) -> Result<Vec<T>, SpecError> {
        self.get(name).map_or(&[][..], Node::items).iter().map(read).collect()
    }

    /// The entries of the map under `name`.
    pub fn entries(self, name: &str) -> Result<Vec<(&'a str, &'a Node)>, SpecError> {
        self.get(name).map_or(Ok(Vec::new()), entries)
    }

    pub fn flag(self, name: &str) -> Result<bool, SpecError> {
        let flag = self.parse(name, |text| match text.to_ascii_lowercase().as_str() {
            "true" | "yes" => Ok(true),
            "false" | "no" => Ok(false),
            _ => Err(Problem::new(format!("`{name}` is true or false, not `{text}`"))),
        });
        flag.map(|flag| flag == Some(true))
    }
}
