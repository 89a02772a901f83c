//! The scenarios of a family.

use std::sync::Arc;

use poecheck_spec::{FamilyId, PropertyId, Spec, VariableId, Written};

use crate::{Automaton, ModelError};

/// The most combinations of inputs that one family can list.
const MOST_COMBINATIONS: usize = 1_000_000;

/// One choice of inputs, and what is to be watched in it.
#[derive(Clone, Debug)]
pub struct Scenario {
    /// The spec with the figures that are in force here.
    pub spec: Arc<Spec>,
    pub family: FamilyId,
    /// The inputs that the family lists, in its order. The others have their defaults.
    pub inputs: Vec<(VariableId, i64)>,
    pub properties: Vec<PropertyId>,
    /// Indices into the spec's matrices.
    pub matrices: Vec<usize>,
}

impl Scenario {
    /// Every scenario of a family, the last input varying fastest, each with the properties and matrices that apply
    /// to it. The family's settings must already be applied to `spec`.
    pub fn all(spec: &Arc<Spec>, id: FamilyId) -> Result<Vec<Self>, ModelError> {
        let family = &spec[id];
        let count = family.inputs.iter().fold(1, |count: usize, (_, values)| count.saturating_mul(values.len()));
        if count > MOST_COMBINATIONS {
            let message = format!("`{}` has more than {MOST_COMBINATIONS} combinations of inputs", family.name);
            return Err(ModelError::new(message, &family.location));
        }
        let mut scenarios = Vec::new();
        'combinations: for mut number in 0..count {
            let mut inputs = Vec::with_capacity(family.inputs.len());
            for (input, values) in family.inputs.iter().rev() {
                inputs.push((*input, values[number % values.len()]));
                number /= values.len();
            }
            inputs.reverse();
            let fixed = Automaton::without_diagrams(Arc::clone(spec), &inputs);
            let holds = |condition: Option<&Written>| condition.map_or(Ok(true), |c| Ok(fixed.value(c, &[])? != 0));
            for condition in spec.assumptions.iter().map(|rule| &rule.condition).chain(&family.only) {
                if !holds(Some(condition))? {
                    continue 'combinations;
                }
            }
            let mut scenario =
                Self { spec: Arc::clone(spec), family: id, inputs, properties: Vec::new(), matrices: Vec::new() };
            for (index, property) in spec.properties.iter().enumerate() {
                if property.families.contains(&id) && holds(property.only.as_ref())? {
                    scenario.properties.push(PropertyId(index));
                }
            }
            for (index, matrix) in spec.matrices.iter().enumerate() {
                if matrix.family == id && holds(matrix.only.as_ref())? {
                    scenario.matrices.push(index);
                }
            }
            scenarios.push(scenario);
        }
        Ok(scenarios)
    }

    /// The value of any input here.
    pub fn input(&self, id: VariableId) -> i64 {
        self.inputs.iter().find(|(input, _)| *input == id).map_or(self.spec[id].initial, |(_, value)| *value)
    }

    /// The diagrams compiled for these inputs, with nothing watched.
    pub fn automaton(&self) -> Result<Automaton, ModelError> {
        let inputs: Vec<_> = self.inputs.iter().map(|&(id, value)| (id, vec![value])).collect();
        Automaton::new(Arc::clone(&self.spec), &inputs)
    }
}
