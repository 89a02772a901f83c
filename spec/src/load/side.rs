//! Mixed fleets: an overlay of which one end of the cable knows nothing.

use crate::error::Result;
use crate::tree::{Map, Value};
use crate::{Node, Side};

/// The sections that describe how an end behaves.
const BEHAVIOUR: [&str; 5] = ["parameters", "formulas", "definitions", "functions", "diagrams"];

/// Takes out of an overlay all that would alter the end `side` of `body`.
pub(super) fn spare(
    side: Side,
    body: &Node,
    removals: &mut Node,
    changes: &mut Node,
    additions: [&mut Node; 2],
) -> Result<()> {
    let on_side = |item: &Node| item.get("side").and_then(Node::as_text) == Some(side.name());
    let existing = |section: &str, name: &str| body.get(section).and_then(|items| items.get(name));
    let spared = |section: &str, name: &str| existing(section, name).is_some_and(on_side);

    let mut kept_variables = Vec::new();
    removals.list_mut().retain(|path| match path.as_text().unwrap_or_default().split('.').collect::<Vec<_>>()[..] {
        // The unchanged diagrams still use them.
        ["variables", name] if spared("variables", name) => {
            kept_variables.push(name.to_owned());
            false
        }
        [section, name, ..] => !(BEHAVIOUR.contains(&section) && spared(section, name)),
        _ => true,
    });
    for section in BEHAVIOUR {
        if let Some(items) = changes.map_mut()?.get_mut(section) {
            items.map_mut()?.retain(|name, _| !spared(section, name));
        }
    }
    let declared = |name: &str| {
        body.entries_of("diagrams")
            .any(|(_, diagram)| on_side(diagram) && diagram.get("variables").is_some_and(|v| v.get(name).is_some()))
    };
    for additions in additions {
        let empty = additions.with(Value::Null);
        // The variables of a diagram that is left out stay, at their initial values, so that others can read them.
        let mut orphans = Map::new();
        for section in BEHAVIOUR {
            let Some(items) = additions.map_mut()?.get_mut(section) else { continue };
            items.map_mut()?.retain(|name, item| {
                let left_out = spared(section, name) || (section == "diagrams" && on_side(item));
                if left_out {
                    orphans.extend(item.entries_of("variables").map(|(name, node)| (name.to_owned(), node.clone())));
                }
                !left_out
            });
        }
        for orphan in orphans.values_mut() {
            let side = orphan.with(Value::Text(side.name().to_owned()));
            orphan.map_mut()?.entry("side".to_owned()).or_insert(side);
        }
        let variables = additions.map_mut()?.entry("variables".to_owned()).or_insert(empty).map_mut()?;
        variables.extend(orphans);
        variables.retain(|name, _| !declared(name) && !kept_variables.contains(name));
    }
    Ok(())
}
