//! What differs between two specs. Comments, layout, prose and the spelling of a value are no difference.

use std::fmt;

use poecheck_spec::{Location, Spec};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::items::{Facet, Item, Reach, items};
use crate::analysis::place::Place;

/// One item that is added or removed, or one facet of it that has changed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Change {
    pub edit: Edit,
    pub kind: Kind,
    /// A state is `diagram.STATE`, and an arc `diagram.FROM -> TO`, with `*` for the start of a global one.
    pub name: String,
    /// The key that changed, such as `when` or `row 4`; `None` for the item as a whole.
    pub facet: Option<String>,
    pub before: Option<String>,
    pub after: Option<String>,
    /// Where the edit is written. For a removal that no `remove` lists, where the item stood.
    pub location: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Edit {
    Added,
    Changed,
    Removed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Parameter,
    Formula,
    Input,
    Variable,
    Definition,
    Function,
    Assumption,
    Timer,
    Diagram,
    State,
    Arc,
    Property,
    Scenario,
    Matrix,
    Event,
    Register,
    Observation,
    Average,
    View,
    Budget,
    /// An item of any further section, named `section.name`.
    Item,
}

impl Kind {
    /// Whether it only stands for its text, wherever it is named.
    pub fn is_shorthand(self) -> bool {
        matches!(self, Self::Definition | Self::Formula | Self::Function)
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("{self:?}").to_lowercase())
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("{self:?}").to_lowercase())
    }
}

/// The changes from one spec to the other, by kind and then in the order written.
pub(crate) fn diff(before: &Spec, after: &Spec) -> Vec<Change> {
    changes(before, after, Reach::Design)
}

/// The same with the keys that describe no design, such as `unreached`, `hidden` and `allow`.
pub(crate) fn every_change(before: &Spec, after: &Spec) -> Vec<Change> {
    changes(before, after, Reach::Everything)
}

fn changes(before: &Spec, after: &Spec, reach: Reach) -> Vec<Change> {
    let (old, new) = (items(before, reach), items(after, reach));
    let mut left: FxHashMap<_, _> = old.iter().map(|item| ((item.kind, item.name.as_str()), item)).collect();
    let mut changes = Vec::new();
    for item in &new {
        match left.remove(&(item.kind, item.name.as_str())) {
            Some(old) => changes.extend(facet_changes(old, item, after)),
            None => changes.push(Change { after: summary(item), ..change(Edit::Added, item, &item.location) }),
        }
    }
    for item in old.iter().filter(|item| left.contains_key(&(item.kind, item.name.as_str()))) {
        let location = removal(after, &item.name, "").unwrap_or_else(|| item.location.clone());
        changes.push(Change { before: summary(item), ..change(Edit::Removed, item, &location) });
    }
    // States and arcs stay together, as they stand in their diagrams.
    changes.sort_by_key(
        |change| if matches!(change.kind, Kind::State | Kind::Arc) { Kind::Diagram } else { change.kind } as u8,
    );
    changes
}

fn change(edit: Edit, item: &Item, location: &Location) -> Change {
    let (kind, name) = (item.kind, item.name.clone());
    Change { edit, kind, name, facet: None, before: None, after: None, location: location.into() }
}

fn summary(item: &Item) -> Option<String> {
    let show = |facet: &Facet| match facet.name.as_str() {
        "" => facet.text.clone(),
        name => format!("{name}: {}", facet.text),
    };
    let shown: Vec<String> = item.facets.iter().filter(|facet| facet.name != "types").map(show).collect();
    (!shown.is_empty()).then(|| shown.join("; "))
}

fn facet_changes(old: &Item, new: &Item, after: &Spec) -> Vec<Change> {
    fn find<'a>(item: &'a Item, facet: &Facet) -> Option<&'a Facet> {
        item.facets.iter().find(|own| own.name == facet.name)
    }
    let kept = new.facets.iter().map(|facet| (facet, find(old, facet), Some(facet)));
    let gone = old.facets.iter().filter(|facet| find(new, facet).is_none()).map(|facet| (facet, Some(facet), None));
    let squeezed = |facet: &Facet| facet.text.replace(' ', "");
    let differing = kept.chain(gone).filter(|(_, was, is)| {
        was.zip(*is).is_none_or(|(was, is)| was.meaning != is.meaning && squeezed(was) != squeezed(is))
    });
    let changes = differing.map(|(facet, was, is)| {
        let location = is.map_or_else(|| removal(after, &new.name, &facet.name), |is| is.location.clone());
        Change {
            facet: (!facet.name.is_empty()).then(|| facet.name.clone()),
            before: was.map(|facet| facet.text.clone()),
            after: is.map(|facet| facet.text.clone()),
            ..change(Edit::Changed, new, location.as_ref().unwrap_or(&new.location))
        }
    });
    changes.collect()
}

/// The entry of the overlay's `remove` whose path names most of an item, and nothing else.
fn removal(overlay: &Spec, name: &str, facet: &str) -> Option<Location> {
    const JOINTS: [&str; 5] = ["states", "exits", "global", "timers", "variables"];
    let words: Vec<&str> = [name, facet].iter().flat_map(|text| text.split(['.', ' ', '(', ')'])).collect();
    let named = overlay.removals.iter().filter_map(|(path, location)| {
        let steps: Vec<&str> = path.split('.').skip(1).collect();
        let declared = steps.iter().rposition(|step| ["timers", "variables"].contains(step)).unwrap_or(0);
        let own = steps[declared..].iter().filter(|step| !JOINTS.contains(step));
        own.clone().all(|step| words.contains(step)).then(|| (own.count(), location))
    });
    named.max_by_key(|(length, _)| *length).map(|(_, location)| location.clone())
}
