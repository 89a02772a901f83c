//! The views of a port look at one pair of devices, so they have to agree on what those are.

use poecheck_spec::{Side, Spec, VariableId};

use super::shared::Shared;
use super::view::ViewState;
use crate::ModelError;
use crate::replay::fact::Fact;
use crate::replay::finding::{Breach, Remark};
use crate::replay::observer::binding::Valuation;
use crate::replay::observer::view::Observer;
use crate::replay::track::exact::all_states;

/// Checks that some values of the shared inputs explain the log in every view. Says whether it has reported that none do.
pub(crate) fn reconcile(
    observers: &mut [Observer],
    views: &mut [ViewState],
    shared: &mut Shared,
    port: usize,
    fact: &Fact,
) -> Result<bool, ModelError> {
    let shares = |observers: &[Observer], view: &ViewState| {
        !observers[view.observer].shared.is_empty() && view.position.states().is_some()
    };
    if views.iter().filter(|view| shares(observers, view)).count() < 2 || agree(observers, views) {
        return Ok(false);
    }
    // The runs that have been followed are only some of those that explain the log.
    for view in views.iter_mut() {
        if shares(observers, view) {
            let Some(position) = all_states(&mut observers[view.observer], &view.history)? else {
                let reason = "the views seem to disagree about the devices, and the runs are too many to make sure";
                shared.remarks.push((port, Remark::Gap(fact.origin, reason.to_owned())));
                return Ok(true);
            };
            view.jump(position, &mut shared.summary);
        }
    }
    if agree(observers, views) {
        return Ok(false);
    }
    let claims: Vec<String> = views.iter().filter_map(|view| claim(&mut observers[view.observer], view)).collect();
    let message = format!("no one pair of devices explains the whole log: {}", claims.join(", but "));
    shared.report(port, [Breach::of_the_diagrams(fact, "one-device", Side::Link, message)]);
    Ok(true)
}

fn agree(observers: &mut [Observer], views: &[ViewState]) -> bool {
    let mut common: Vec<Valuation> = vec![Vec::new()];
    for view in views {
        let Some(set) = view.position.states() else { continue };
        let own = observers[view.observer].valuations(set.config);
        common = common.iter().flat_map(|first| own.iter().filter_map(move |second| both(first, second))).collect();
        common.sort_unstable();
        common.dedup();
    }
    !common.is_empty()
}

fn both(first: &[(VariableId, i64)], second: &[(VariableId, i64)]) -> Option<Valuation> {
    let mut all = [first, second].concat();
    all.sort_unstable();
    all.dedup();
    all.windows(2).all(|pair| pair[0].0 != pair[1].0).then_some(all)
}

/// What a view has inferred, in words.
fn claim(observer: &mut Observer, view: &ViewState) -> Option<String> {
    let valuations = observer.valuations(view.position.states()?.config);
    let spec: &Spec = observer.graph.automaton.spec();
    let words = |valuation: &Valuation| {
        let each = valuation.iter().map(|&(id, value)| format!("{}={}", spec[id].name, spec.show(spec[id].ty, value)));
        Vec::from_iter(each).join(" ")
    };
    let choices: Vec<String> = valuations.iter().map(words).collect();
    let name = &spec[observer.key.view].name;
    choices.iter().all(|choice| !choice.is_empty()).then(|| format!("view {name} needs {}", choices.join(" or ")))
}
