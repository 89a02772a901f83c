//! All the scenarios of a spec, named so that they can be matched with those of another.

use poecheck_models::{Digests, Scenario};
use poecheck_spec::{PropertyId, Spec, VariableId};

use crate::analysis::check::{Plan, Selection};
use crate::analysis::error::Error;
use crate::analysis::subject::Subject;

pub(crate) struct Roster<'a> {
    pub subject: &'a Subject,
    pub scenarios: Vec<Scenario>,
    /// By property index: whether the selection leaves out some scenario of it.
    pub partial: Vec<bool>,
}

impl<'a> Roster<'a> {
    /// What the selection names but only the other spec has is passed over.
    pub fn new(subject: &'a Subject, selection: &Selection) -> Result<Self, Error> {
        let spec = &*subject.spec;
        let mut own = selection.clone();
        own.properties.retain(|id| spec.property_named(id).is_some());
        own.families.retain(|name| spec.family_named(name).is_some());
        own.inputs.retain(|choice| spec.variable_named(&choice.input).is_some());
        let is_emptied = |own: &[String], all: &[String]| own.is_empty() && !all.is_empty();
        if is_emptied(&own.properties, &selection.properties) || is_emptied(&own.families, &selection.families) {
            return Ok(Self { subject, scenarios: Vec::new(), partial: vec![true; spec.properties.len()] });
        }
        let Plan { scenarios, partial, .. } = Plan::new(subject, &own)?;
        Ok(Self { subject, scenarios, partial })
    }

    /// The indices of a property's scenarios.
    pub fn of(&self, id: PropertyId) -> impl Iterator<Item = usize> {
        (0..self.scenarios.len()).filter(move |&index| self.scenarios[index].properties.contains(&id))
    }

    /// For each scenario, a number that is equal for scenarios in which the diagrams take the same steps.
    pub fn fingerprints(&self) -> Result<Vec<u64>, Error> {
        let mut all = Vec::new();
        for family in self.scenarios.chunk_by(|a, b| a.family == b.family) {
            let digests = Digests::new(&family[0].spec);
            for scenario in family {
                all.push(scenario.automaton()?.fingerprint(&digests));
            }
        }
        Ok(all)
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
