//! All the scenarios of a spec, named so that they can be matched with those of another.

use poecheck_models::Scenario;
use poecheck_spec::{PropertyId, Spec, VariableId};

use crate::check::{Plan, Selection};
use crate::error::Error;
use crate::subject::Subject;

pub(super) struct Roster<'a> {
    pub subject: &'a Subject,
    pub scenarios: Vec<Scenario>,
}

impl<'a> Roster<'a> {
    /// The scenarios of those properties that the spec has; of all its properties, if none is named.
    pub fn new(subject: &'a Subject, properties: &[String]) -> Result<Self, Error> {
        let own: Vec<String> =
            properties.iter().filter(|id| subject.spec.property_named(id).is_some()).cloned().collect();
        let scenarios = match own.is_empty() && !properties.is_empty() {
            true => Vec::new(),
            false => Plan::new(subject, &Selection { properties: own, ..Selection::default() })?.scenarios,
        };
        Ok(Self { subject, scenarios })
    }

    /// The indices of a property's scenarios.
    pub fn of(&self, id: PropertyId) -> impl Iterator<Item = usize> {
        (0..self.scenarios.len()).filter(move |&index| self.scenarios[index].properties.contains(&id))
    }

    /// For each scenario, the values of the inputs that `other` has too, defaults included, and its family's settings.
    pub fn keys(&self, other: &Spec) -> Vec<String> {
        let spec = &*self.subject.spec;
        let is_shared =
            |id: &VariableId| other.variable_named(&spec[*id].name).is_some_and(|id| other[id].input.is_some());
        let mut shared: Vec<VariableId> = spec.inputs().filter(is_shared).collect();
        shared.sort_by_key(|&id| &spec[id].name);
        let key = |scenario: &Scenario| {
            let mut settings: Vec<String> =
                spec[scenario.family].settings.iter().map(|s| self.subject.show(s)).collect();
            settings.sort();
            let values = shared.iter().map(|&id| spec.show(spec[id].ty, scenario.input(id)).to_lowercase());
            values.chain(settings).collect::<Vec<_>>().join(",")
        };
        self.scenarios.iter().map(key).collect()
    }
}
