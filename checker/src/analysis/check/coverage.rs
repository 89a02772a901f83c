//! The states and arcs that no scenario reaches.

use poecheck_models::{ArcRef, Findings};
use poecheck_spec::{DiagramId, Location, Spec};
use rustc_hash::FxHashSet;

use super::{Coverage, CoverageWarning, Tally};

pub(super) fn measure(spec: &Spec, findings: &[Findings]) -> Coverage {
    let taken: FxHashSet<ArcRef> = findings.iter().flat_map(|findings| &findings.arcs).copied().collect();
    let begun = findings.iter().flat_map(|findings| &findings.diagrams).map(|&diagram| (diagram, 0));
    let entered: FxHashSet<_> = begun.chain(taken.iter().map(|arc| (arc.diagram, arc.of(spec).to))).collect();
    let Coverage { mut states, mut arcs, mut warnings } = Coverage::default();
    let mut count = |tally: &mut Tally, item: String, reached: bool, marked: bool, location: &Location| {
        tally.total += 1;
        tally.reached += u64::from(reached);
        tally.explained += u64::from(!reached && marked);
        if reached == marked {
            warnings.push(CoverageWarning { item, reached, location: location.into() });
        }
    };
    for (id, diagram) in (0..).map(DiagramId).zip(&spec.diagrams) {
        let exits = diagram.states.iter().enumerate().map(|(index, state)| (Some(index), &state.exits));
        for (from, exits) in std::iter::once((None, &diagram.global)).chain(exits) {
            let state = from.map(|index| &diagram.states[index]);
            let name = format!("{}.{}", diagram.name, state.map_or("global", |state| &state.name));
            let mut excused = false;
            if let Some((index, state)) = from.zip(state) {
                let reached = entered.contains(&(id, index));
                excused = !reached && state.unreached.is_some();
                count(&mut states, format!("state {name}"), reached, state.unreached.is_some(), &state.location);
            }
            for (index, arc) in exits.iter().enumerate() {
                let reached = taken.contains(&ArcRef { diagram: id, state: from, index });
                // A state's reason also stands for the arcs into and out of it.
                let excused = !reached && (excused || diagram.states[arc.to].unreached.is_some());
                let marked = excused || arc.unreached.is_some();
                count(&mut arcs, format!("arc {name} -> {}", arc.id), reached, marked, &arc.location);
            }
        }
    }
    Coverage { states, arcs, warnings }
}
