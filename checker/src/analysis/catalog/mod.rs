//! Everything in a spec that has a name, for `list` and `explain`.

mod entries;
mod uses;

use clap::ValueEnum;
use poecheck_spec::{Confidence, Spec, SpecError, builtins, nearest};
use serde::{Serialize, Serializer};

use crate::analysis::error::Error;
use crate::analysis::place::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    #[value(name = "specs", aliases = ["editions", "proposals"])]
    Spec,
    #[value(name = "parameters")]
    Parameter,
    #[value(name = "properties")]
    Property,
    #[value(name = "diagrams")]
    Diagram,
    #[value(name = "states")]
    State,
    #[value(name = "timers")]
    Timer,
    #[value(name = "inputs")]
    Input,
    #[value(name = "variables")]
    Variable,
    #[value(name = "definitions")]
    Definition,
    #[value(name = "formulas")]
    Formula,
    #[value(name = "scenarios")]
    Scenario,
    #[value(name = "events")]
    Event,
    #[value(name = "rules")]
    Rule,
    #[value(name = "lints")]
    Lint,
}

impl Kind {
    pub fn plural(self) -> String {
        self.to_possible_value().expect("none is skipped").get_name().to_owned()
    }

    pub fn noun(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// A named item.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Entry {
    pub kind: Kind,
    pub name: String,
    /// Its figure, level or the like, in a few words.
    pub value: String,
    pub about: String,
    pub clause: Option<String>,
    pub confidence: Option<Confidence>,
    pub source: Option<String>,
    pub location: Option<Place>,
    /// Labelled lines. A label can repeat.
    #[serde(serialize_with = "grouped")]
    pub facts: Vec<(&'static str, String)>,
}

fn grouped<S: Serializer>(facts: &[(&'static str, String)], serializer: S) -> Result<S::Ok, S::Error> {
    let mut groups = std::collections::BTreeMap::<_, Vec<_>>::new();
    facts.iter().for_each(|(label, text)| groups.entry(label).or_default().push(text));
    groups.serialize(serializer)
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Listing {
    pub spec: String,
    pub entries: Vec<Entry>,
}

/// Every item that goes by a name.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Explanation {
    pub spec: String,
    pub entries: Vec<Explained>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Explained {
    #[serde(flatten)]
    pub entry: Entry,
    pub used_by: Vec<Use>,
}

/// A place that names an item.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Use {
    /// A dotted path, as an overlay's `remove` takes it.
    pub item: String,
    pub location: Place,
}

pub(crate) fn list(spec: &Spec, kinds: &[Kind]) -> Listing {
    Listing { spec: spec.name.clone(), entries: kinds.iter().flat_map(|&kind| entries::of(spec, kind)).collect() }
}

/// Explains `name`. A state needs no diagram before it, and letter case matters only to choose among several items.
pub(crate) fn explain(spec: &Spec, name: &str) -> Result<Explanation, Error> {
    let all = list(spec, Kind::value_variants()).entries;
    let matching = |same: fn(&str, &str) -> bool| -> Vec<&Entry> {
        all.iter().filter(|entry| spellings(entry).any(|spelling| same(spelling, stem(entry, name)))).collect()
    };
    let exact = matching(|a, b| a == b);
    let found = if exact.is_empty() { matching(str::eq_ignore_ascii_case) } else { exact };
    if found.is_empty() {
        return Err(unknown(spec, name, &all).into());
    }
    let entries = found.into_iter().map(|entry| Explained { used_by: uses::of(spec, entry), entry: entry.clone() });
    Ok(Explanation { spec: spec.name.clone(), entries: entries.collect() })
}

fn spellings(entry: &Entry) -> impl Iterator<Item = &str> {
    let bare = entry.name.split_once('.').filter(|_| entry.kind == Kind::State).map(|(_, state)| state);
    std::iter::once(entry.name.as_str()).chain(bare)
}

/// `name` without the `.min` or `_done` that an entry of this kind can have after it.
fn stem<'a>(entry: &Entry, name: &'a str) -> &'a str {
    match entry.kind {
        Kind::Parameter => name.split('.').next().unwrap_or(name),
        Kind::Timer => name.trim_end_matches("_done").trim_end_matches("_not"),
        _ => name,
    }
}

fn unknown(spec: &Spec, name: &str, all: &[Entry]) -> SpecError {
    let error = SpecError::new(format!("{} has nothing called `{name}`", spec.name));
    let part = name.to_lowercase();
    let mut near: Vec<String> = nearest(name, all.iter().flat_map(spellings)).into_iter().collect();
    for entry in all.iter().filter(|entry| part.len() > 2 && entry.name.to_lowercase().contains(&part)) {
        if near.len() < 8 && !near.contains(&entry.name) {
            near.push(entry.name.clone());
        }
    }
    if !near.is_empty() {
        return error.with_help(format!("did you mean `{}`?", near.join("`, `")));
    }
    let has_it = |other: &&str| {
        let listed = poecheck_spec::load(other).map(|other| list(&other, Kind::value_variants()).entries);
        listed.is_ok_and(|entries| entries.iter().any(|entry| entry.name == name))
    };
    error.with_help(match builtins().iter().map(|builtin| builtin.name).find(has_it) {
        Some(other) => format!("{other} has it: add `--spec {other}`"),
        None => "`poecheck list` shows the names".to_owned(),
    })
}
