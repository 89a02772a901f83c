//! An overlay can break a line of its base. The error then belongs at the overlay's line.

use std::sync::Arc;

use crate::{Node, SpecError};

/// The files in the order in which they joined the spec, each with the names that it removed or changed.
#[derive(Default)]
pub(super) struct Edits(Vec<(Arc<str>, Vec<Edit>)>);

struct Edit {
    name: String,
    removed: bool,
    node: Node,
}

impl Edits {
    pub fn record(&mut self, file: &Node, removals: &Node, changes: &Node) {
        let mut edits = Vec::new();
        for path in removals.items() {
            let segments: Vec<&str> = path.as_text().unwrap_or_default().split('.').collect();
            if let ["parameters", name, ..]
            | [_, name]
            | ["diagrams", _, "states" | "timers" | "variables" | "functions", name]
            | ["events", _, "fields", name] = segments[..]
            {
                let removed = segments.last() == Some(&name);
                edits.push(Edit { name: name.to_owned(), removed, node: path.clone() });
            }
        }
        for section in ["parameters", "formulas", "inputs", "variables", "definitions", "registers"] {
            let edit = |(name, node): (&str, &Node)| Edit { name: name.to_owned(), removed: false, node: node.clone() };
            edits.extend(changes.entries_of(section).map(edit));
        }
        self.0.push((file.mark.file.name.clone(), edits));
    }

    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(file, _)| &**file)
    }

    /// Moves an error to the last edit of a name that it quotes, if that edit came after the faulty line.
    pub fn blame(&self, error: SpecError) -> SpecError {
        let Some(at) = error.location() else { return error };
        let quoted = error.message().split('`').skip(1).step_by(2);
        let words: Vec<&str> =
            quoted.flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && !"_-".contains(c))).collect();
        let later = self.0.iter().skip_while(|(file, _)| *file != at.file).skip(1).flat_map(|(_, edits)| edits);
        match later.filter(|edit| words.contains(&edit.name.as_str())).last() {
            Some(Edit { name, removed: true, node }) => node
                .key_error(format!("`{name}` is removed, but still used at {at}"))
                .with_help("remove or change that use too"),
            Some(Edit { name, node, .. }) => {
                node.key_error(format!("this change to `{name}` breaks {at}: {}", error.message()))
            }
            None => error,
        }
    }
}
