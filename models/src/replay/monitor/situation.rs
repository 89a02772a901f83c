//! What the states that explain a port's log have in common.

use std::collections::BTreeSet;

use poecheck_spec::VariableId;

use super::view::ViewState;
use crate::replay::finding::Situation;
use crate::replay::observer::catalog::Catalog;
use crate::replay::track::position::Knowledge;

/// What is known of a port now. This takes far longer than judging an event.
pub(crate) fn situation_of(catalog: &Catalog, views: &[ViewState]) -> Situation {
    let mut situation = Situation::default();
    for view in views {
        let Knowledge::At(set) = &view.position.knowledge else { continue };
        let observer = &catalog.observers[view.observer];
        let (automaton, groups) = (&observer.graph.automaton, observer.groups(set.config));
        let states = || groups.iter().flat_map(|group| &group.nodes).map(|&node| observer.graph.slots(node));
        for id in automaton.diagrams().filter(|&id| automaton.may_be_active(id, states())) {
            let possible: BTreeSet<usize> = states().filter_map(|slots| automaton.state_of(id, slots)).collect();
            situation.states.push((id, possible.into_iter().collect()));
        }
        for id in (0..catalog.spec.variables.len()).map(VariableId).filter(|&id| automaton.is_kept(id)) {
            let mut values = states().map(|slots| automaton.value_of(id, slots));
            let first = values.next().flatten().filter(|&first| values.all(|value| value == Some(first)));
            situation.values.extend(first.map(|value| (id, value)));
        }
    }
    situation
}
