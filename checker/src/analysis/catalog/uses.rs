//! Where an item is named.

use poecheck_spec::{Node, Spec};

use super::{Entry, Kind, Use};

/// Keys whose text is for people.
const PROSE: [&str; 9] = ["about", "says", "title", "abstracts", "reason", "unreached", "source", "clause", "side"];

pub(super) fn of(spec: &Spec, entry: &Entry) -> Vec<Use> {
    let name = entry.name.as_str();
    let names_it = |path: &[&str], word: &str| match (entry.kind, name.split_once('.')) {
        (Kind::Spec | Kind::Lint | Kind::Rule, _) => false,
        (Kind::State, Some((diagram, state))) => {
            word == name || (word == state && matches!(path, ["diagrams", own, .., "to"] if *own == diagram))
        }
        (Kind::Diagram, _) => word.split_once('.').is_some_and(|(diagram, _)| diagram == name),
        (Kind::Timer, _) => word.strip_prefix(name).is_some_and(|rest| ["", "_done", "_not_done"].contains(&rest)),
        _ => word.split('.').next() == Some(name),
    };
    let mut uses = Vec::new();
    let mut visit = |path: &[&str], text: &str, node: &Node| {
        // A minus sign is part of a name only outside a formula.
        let in_word = |c: char| c.is_alphanumeric() || "_.".contains(c) || (c == '-' && name.contains('-'));
        let depth = if matches!(path.get(2), Some(&"states")) { 4 } else { 2 };
        let item = path[..depth.min(path.len())].join(".");
        let known = uses.iter().any(|known: &Use| known.item == item);
        if !known && text.split(|c| !in_word(c)).any(|word| names_it(path, word)) {
            uses.push(Use { item, location: (&node.location()).into() });
        }
    };
    spec.tree.iter().for_each(|tree| walk(tree, &mut Vec::new(), &mut visit));
    uses
}

/// Visits each text, and each key that is itself a use of a name.
fn walk<'a>(node: &'a Node, path: &mut Vec<&'a str>, visit: &mut impl FnMut(&[&str], &str, &Node)) {
    for item in node.items() {
        item.as_text().into_iter().for_each(|text| visit(path, text, item));
        for (key, value) in item.entries().filter(|(key, _)| !PROSE.contains(key)) {
            if matches!(path.last(), Some(&("for" | "set" | "logged"))) {
                visit(path, key, value);
            }
            path.push(key);
            walk(value, path, visit);
            path.pop();
        }
    }
}
