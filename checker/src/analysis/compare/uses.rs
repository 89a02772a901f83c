//! What reads a name, going by the text alone. So it also finds a name under a key that nothing here knows.

use poecheck_spec::{End, Spec};
use rustc_hash::FxHashSet;

use super::diff::Kind;
use super::items::{Item, Reach, items};

/// The keys under which no expression stands.
const LABELS: [&str; 22] = [
    "allow",
    "cases",
    "declared",
    "event",
    "fields",
    "first state",
    "id",
    "listed",
    "logged",
    "logged_as",
    "needs",
    "rule",
    "scenario",
    "scenarios",
    "severity",
    "side",
    "starts after",
    "types",
    "unreached",
    "values",
    "views",
    "with",
];

/// Whether a text under this key can name a variable, a definition or a figure.
pub(super) fn holds_expression(key: &str) -> bool {
    !LABELS.contains(&key)
}

/// Each word of an expression that can be an item's name, with its offset. `x_timer_done` gives `x_timer`.
pub(super) fn names_in(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    let placed = words.map(move |word| (word.as_ptr() as usize - text.as_ptr() as usize, word));
    placed.map(|(at, word)| {
        let timer = word.strip_suffix("_not_done").or(word.strip_suffix("_done"));
        (at, timer.filter(|name| name.ends_with("_timer")).unwrap_or(word))
    })
}

/// The same without what follows a dot, which is a state, a field or an end.
fn read_by(text: &str) -> impl Iterator<Item = (usize, &str)> {
    names_in(text).filter(move |&(at, _)| !text[..at].ends_with('.'))
}

/// A facet of an item, named as in a [`super::Change`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Use<'a> {
    pub kind: Kind,
    pub name: &'a str,
    pub facet: &'a str,
}

pub(crate) struct Uses {
    items: Vec<Item>,
}

impl Uses {
    pub fn new(spec: &Spec) -> Self {
        let mut items = items(spec, Reach::Everything);
        items.retain(|item| item.kind != Kind::Event);
        for item in &mut items {
            let is_view = item.kind == Kind::View;
            item.facets.retain(|facet| {
                let (first, last) = (facet.name.split('.').next(), facet.name.rsplit('.').next());
                let names_events = is_view && first == Some("unless");
                first.into_iter().chain(last).all(holds_expression) && !names_events
            });
        }
        Self { items }
    }

    /// What reads the name, directly or through definitions, formulas and functions. Those are not listed themselves.
    pub fn of(&self, name: &str) -> Vec<Use<'_>> {
        self.of_end(name, None)
    }

    /// The same for one end of a parameter: what names only the other end is left out.
    pub fn of_end(&self, name: &str, end: Option<End>) -> Vec<Use<'_>> {
        let other = end.map(|end| format!("{name}.{}", if end == End::Min { End::Max } else { End::Min }.name()));
        let (mut names, mut found) = (FxHashSet::from_iter([name]), Vec::new());
        loop {
            let known = names.len();
            found.clear();
            for item in &self.items {
                for facet in &item.facets {
                    let is_other = |at: usize| other.as_ref().is_some_and(|other| facet.text[at..].starts_with(other));
                    if !read_by(&facet.text).any(|(at, word)| names.contains(word) && !is_other(at)) {
                        continue;
                    }
                    if item.kind.is_shorthand() {
                        names.insert(&item.name);
                    } else {
                        found.push(Use { kind: item.kind, name: &item.name, facet: &facet.name });
                    }
                }
            }
            if names.len() == known {
                return found;
            }
        }
    }

    /// The names that the texts read, directly or through definitions, formulas and functions.
    pub fn behind<'a>(&'a self, texts: impl IntoIterator<Item = &'a str>) -> FxHashSet<&'a str> {
        let (mut open, mut seen) = (Vec::from_iter(texts), FxHashSet::default());
        while let Some(text) = open.pop() {
            for (_, name) in read_by(text).filter(|(_, name)| seen.insert(*name)) {
                let item = self.items.iter().find(|item| item.kind.is_shorthand() && item.name == name);
                open.extend(item.into_iter().flat_map(|item| &item.facets).map(|facet| facet.text.as_str()));
            }
        }
        seen
    }
}
