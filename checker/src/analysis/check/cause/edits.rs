//! What differs from the spec before, which is where a cause is looked for first.

use poecheck_models::{Cause as Step, ConcreteRun, Readings};
use poecheck_spec::{Action, Bound, Dimension, End, Expr, Location, ParameterId, Part, PropertyId, Spec};

use super::logic::arc_name;
use super::report::Culprit;

/// The bounds of times whose values differ, with those that are new or no longer written.
pub(super) fn bounds(before: &Spec, after: &Spec) -> Vec<Bound> {
    let times = (0..).map(ParameterId).zip(&after.parameters).filter(|(_, own)| own.dimension == Dimension::Time);
    let mut edited = Vec::new();
    for (parameter, own) in times {
        let ends: &[_] = if own.single { &[None] } else { &[Some(End::Min), Some(End::Max)] };
        let parts: Vec<Part> = own.ranges().into_iter().map(|(part, _)| part).collect();
        let all = parts.iter().flat_map(|&part| ends.iter().map(move |&end| Bound { parameter, part, end }));
        let was = |bound| before.bound(&after.bound_name(bound)).ok().and_then(|bound| before.bound_value(bound));
        edited.extend(all.filter(|&bound| was(bound) != after.bound_value(bound)));
    }
    edited
}

/// The changed arcs and states that a run takes, the latest first, and then the changed parameters, formulas and
/// definitions that those or the property read.
pub(super) fn on_the_way(before: &Spec, spec: &Spec, run: &ConcreteRun, property: PropertyId) -> Vec<Culprit> {
    let mut found: Vec<Culprit> = Vec::new();
    let mut note = |item: String, location: &Location| {
        if found.iter().all(|known| known.item != item) {
            found.push(Culprit { item, sets: Vec::new(), location: location.into() });
        }
    };
    let mut read: Vec<&Expr> = Vec::new();
    for moment in run.moments.iter().rev() {
        let Step::Arc(place, _) = moment.step.cause else { continue };
        let (diagram, arc) = (&spec[place.diagram], place.of(spec));
        let target = &diagram.states[arc.to];
        read.push(&arc.condition.expr);
        read.extend(arc.actions.iter().chain(&target.actions).flat_map(|action| Readings::parts_of(spec, action)));

        let old = before.diagram_named(&diagram.name).map(|id| &before[id]);
        let old_state = |name: &str| old.and_then(|old| Some(&old.states[old.state_named(name)?]));
        let old_arcs = match place.state {
            Some(state) => old_state(&diagram.states[state].name).map(|state| &state.exits),
            None => old.map(|old| &old.global),
        };
        let is_kept = old_arcs.into_iter().flatten().any(|was| {
            (&was.id, was.urgency, squeezed(&was.condition.text))
                == (&arc.id, arc.urgency, squeezed(&arc.condition.text))
                && texts(&was.actions) == texts(&arc.actions)
                && old.is_some_and(|old| old.states[was.to].name == target.name)
        });
        if !is_kept {
            note(arc_name(spec, place), &arc.location);
        } else if let Some(was) = old_state(&target.name).filter(|was| texts(&was.actions) != texts(&target.actions)) {
            let new = target.actions.iter().find(|own| !texts(&was.actions).contains(&squeezed(&own.text)));
            note(format!("state {}.{}", diagram.name, target.name), new.map_or(&target.location, |own| &own.location));
        }
    }
    let readings = [Readings::of(spec, read.iter().copied()), Readings::of_claim(spec, &spec[property].claim)];
    for (id, own) in (0..).map(ParameterId).zip(&spec.parameters) {
        let is_read = readings.iter().any(|readings| readings.ends.iter().any(|&(read, _)| read == id));
        if is_read && before.parameter_named(&own.name).is_none_or(|was| before[was].ranges() != own.ranges()) {
            note(format!("parameter {}", own.name), &own.location);
        }
    }
    for (index, own) in spec.formulas.iter().enumerate() {
        let is_read = readings.iter().any(|readings| readings.formulas.iter().any(|id| id.0 == index));
        if is_read
            && before.formula_named(&own.name).is_none_or(|was| squeezed(&before[was].text) != squeezed(&own.text))
        {
            note(format!("formula {}", own.name), &own.location);
        }
    }
    // Definitions are expanded where they are used, so one is known by its value. A lone word could be anything's.
    for own in &spec.definitions {
        let was = before.definition_named(&own.name);
        if was.is_some_and(|was| squeezed(&was.value.text) != squeezed(&own.value.text)) {
            let (mut size, mut is_read) = (0, false);
            own.value.expr.walk(&mut |_| size += 1);
            read.iter().for_each(|expr| expr.walk(&mut |part| is_read |= *part == own.value.expr));
            if is_read && size > 1 {
                note(format!("definition {}", own.name), &own.value.location);
            }
        }
    }
    found
}

/// Whether any state or arc differs.
pub(super) fn in_diagrams(before: &Spec, after: &Spec) -> bool {
    let written = |spec: &Spec| -> Vec<String> {
        let mut all = Vec::new();
        for diagram in &spec.diagrams {
            all.extend(diagram.states.iter().flat_map(|state| texts(&state.actions)));
            for arc in diagram.states.iter().flat_map(|state| &state.exits).chain(&diagram.global) {
                all.extend([squeezed(&arc.condition.text), diagram.states[arc.to].name.clone()]);
                all.extend(texts(&arc.actions));
            }
        }
        all
    };
    written(before) != written(after)
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

fn texts(actions: &[Action]) -> Vec<String> {
    actions.iter().map(|action| squeezed(&action.text)).collect()
}
