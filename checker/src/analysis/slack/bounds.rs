//! The bounds that can matter to a property, and the scenarios in which they can.

use poecheck_models::{Findings, Reach, Scenario, Usage};
use poecheck_spec::{Bound, Dimension, End, Parameter, ParameterId, Part, PropertyId, Spec};

/// A bound to move.
pub(super) struct Candidate {
    pub property: PropertyId,
    pub bound: Bound,
    /// Which way is outward. A single value is a candidate for each end.
    pub end: End,
    pub value: i64,
    /// Whether it is used only as an end of a range that timers expire in.
    pub monotone: bool,
    /// Those that use it, the smallest first.
    pub scenarios: Vec<Scenario>,
}

impl Candidate {
    pub fn name(&self, spec: &Spec) -> String {
        spec.bound_name(Bound { end: Some(self.end), ..self.bound })
    }
}

/// `findings` are those of a complete search of the property's scenarios, with coverage.
pub(super) fn candidates(
    spec: &Spec,
    property: PropertyId,
    scenarios: &[Scenario],
    findings: &[Findings],
) -> Vec<Candidate> {
    let mut searched: Vec<_> = scenarios.iter().zip(findings).collect();
    searched.sort_by_key(|(_, findings)| findings.states);
    let usage = Usage::new(spec, property);
    let times = (0..).map(ParameterId).zip(&spec.parameters).filter(|(_, own)| own.dimension == Dimension::Time);
    let mut candidates = Vec::new();
    for bound in times.flat_map(|(id, _)| spec.bounds(id)) {
        let Some(value) = spec.bound_value(bound) else { continue };
        let ends = bound.end.map_or(vec![End::Min, End::Max], |end| vec![end]);
        let mut monotone = bound.end.is_some();
        let mut users = Vec::new();
        // A family that sets the bound keeps its own value.
        for (scenario, findings) in searched.iter().filter(|(scenario, _)| !scenario.sets(bound)) {
            let reach = usage.of(bound, scenario, findings);
            monotone &= reach != Reach::Value;
            if reach != Reach::Unused {
                users.push(Scenario::clone(scenario));
            }
        }
        if !users.is_empty() {
            candidates.extend(ends.iter().map(|&end| Candidate {
                property,
                bound,
                end,
                value,
                monotone,
                scenarios: users.clone(),
            }));
        }
    }
    candidates
}

/// Whether the bound is an end of the range in force in `part`.
pub(super) fn governs(parameter: &Parameter, bound: Bound, part: Part) -> bool {
    let inherits = |case: usize| parameter.cases()[case].range.end(bound.end.unwrap_or(End::Min)).is_none();
    part == bound.part || (bound.part == Part::Main && matches!(part, Part::Case(case) if inherits(case)))
}
