//! Which scenarios are searched, and what is watched in each.

use std::fmt;
use std::str::FromStr;

use poecheck_models::Scenario;
use poecheck_spec::{FamilyId, PropertyId, Spec, VariableId};

use super::report::ScenarioName;
use crate::analysis::error::{Error, find};
use crate::analysis::subject::Subject;

/// What the user has narrowed a check to. The default is everything, without matrices.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    /// Property ids; all if empty.
    pub properties: Vec<String>,
    /// Family names; all if empty.
    pub families: Vec<String>,
    /// A scenario must meet one choice for each input that is named.
    pub inputs: Vec<InputChoice>,
    pub matrices: Matrices,
    pub shard: Option<Shard>,
}

impl From<&ScenarioName> for Selection {
    /// Selects one scenario, in any spec that has its family and inputs.
    fn from(scenario: &ScenarioName) -> Self {
        let choice =
            |(input, value): &(String, String)| InputChoice { input: input.clone(), values: vec![value.clone()] };
        let inputs = scenario.inputs.iter().map(choice).collect();
        Self { families: vec![scenario.family.clone()], inputs, ..Self::default() }
    }
}

/// The values that an input may have. They are literals, since one selection serves specs that number them differently.
#[derive(Clone, Debug)]
pub(crate) struct InputChoice {
    pub input: String,
    pub values: Vec<String>,
}

impl InputChoice {
    fn resolve(&self, spec: &Spec) -> Result<(VariableId, Vec<i64>), Error> {
        let inputs: Vec<VariableId> = spec.inputs().collect();
        let names: Vec<&str> = inputs.iter().map(|&id| spec[id].name.as_str()).collect();
        let id = inputs[find("input", &self.input, &names, |name| name)?];
        let value = |text: &String| spec.parse_among(&self.input, spec[id].ty, &spec[id].values, text);
        Ok((id, self.values.iter().map(value).collect::<Result<_, _>>()?))
    }
}

impl fmt::Display for InputChoice {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}={}", self.input, self.values.join(","))
    }
}

impl FromStr for InputChoice {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (input, values) = text.split_once('=').ok_or("it should read INPUT=VALUE, as in pd_class=7,8")?;
        let values = values.split(',').map(|value| value.trim().to_owned()).collect();
        Ok(Self { input: input.trim().to_owned(), values })
    }
}

/// The matrices to fill in.
#[derive(Clone, Debug, Default)]
pub(crate) enum Matrices {
    #[default]
    None,
    All,
    Named(String),
}

/// One of several equal parts of a list of jobs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shard {
    /// Counted from 1.
    pub number: usize,
    pub of: usize,
}

impl Shard {
    /// Whether the job with this index belongs to the part.
    pub fn has(self, index: usize) -> bool {
        index % self.of == self.number - 1
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text.split_once('/').and_then(|(number, of)| number.parse().ok().zip(of.parse().ok()));
        let shard =
            parts.map(|(number, of)| Self { number, of }).filter(|shard| (1..=shard.of).contains(&shard.number));
        shard.ok_or("expected I/N with I from 1 to N, as in 2/4")
    }
}

/// A selection, resolved.
pub(crate) struct Plan {
    pub scenarios: Vec<Scenario>,
    /// The properties selected, in the spec's order.
    pub properties: Vec<PropertyId>,
    pub matrices: Vec<usize>,
    /// By property index: whether the selection leaves out some scenario of it.
    pub partial: Vec<bool>,
    /// Whether every scenario of the spec is searched.
    pub whole: bool,
}

impl Plan {
    pub fn new(subject: &Subject, selection: &Selection) -> Result<Self, Error> {
        let spec = &*subject.spec;
        let properties = chosen("property", &selection.properties, &spec.properties, |property| &property.id)?;
        let families = chosen("scenario family", &selection.families, &spec.families, |family| &family.name)?;
        let matrices = match &selection.matrices {
            Matrices::None => Vec::new(),
            Matrices::All if spec.matrices.is_empty() => return Err(Error::Usage("the spec has no matrix".to_owned())),
            Matrices::All => (0..spec.matrices.len()).collect(),
            Matrices::Named(name) => vec![find("matrix", name, &spec.matrices, |matrix| &matrix.name)?],
        };
        let conditions = selection.inputs.iter().map(|choice| choice.resolve(spec)).collect::<Result<Vec<_>, _>>()?;
        let meets = |scenario: &Scenario| {
            let is_met = |(id, values): &(VariableId, Vec<i64>)| values.contains(&scenario.input(*id));
            conditions.iter().all(|(id, _)| conditions.iter().filter(|(other, _)| other == id).any(is_met))
        };
        let mut plan = Self {
            scenarios: Vec::new(),
            properties: properties.into_iter().map(PropertyId).collect(),
            matrices,
            partial: vec![false; spec.properties.len()],
            whole: true,
        };
        let mut matched = 0;
        for family in (0..spec.families.len()).map(FamilyId) {
            let mut users = plan.properties.iter().filter(|&&id| spec[id].families.contains(&family));
            let tabulated = plan.matrices.iter().any(|&index| spec.matrices[index].family == family);
            let needed = selection.properties.is_empty() || tabulated || users.clone().next().is_some();
            if !needed || !families.contains(&family.0) {
                users.by_ref().for_each(|id| plan.partial[id.0] = true);
                plan.whole = false;
                continue;
            }
            for mut scenario in Scenario::all(&subject.in_family(family)?, family)? {
                scenario.properties.retain(|id| plan.properties.contains(id));
                scenario.matrices.retain(|index| plan.matrices.contains(index));
                let idle = scenario.properties.is_empty() && scenario.matrices.is_empty();
                let wanted = (selection.properties.is_empty() || !idle) && meets(&scenario);
                if wanted && selection.shard.is_none_or(|shard| shard.has(matched)) {
                    plan.scenarios.push(scenario);
                } else {
                    scenario.properties.iter().for_each(|id| plan.partial[id.0] = true);
                    plan.whole = false;
                }
                matched += usize::from(wanted);
            }
        }
        if matched == 0 && !(selection.families.is_empty() && selection.inputs.is_empty()) {
            let of = if selection.properties.is_empty() { "" } else { " of the properties named" };
            return Err(Error::Usage(format!("no scenario{of} meets the `--scenario` and `--where` given")));
        }
        Ok(plan)
    }
}

/// The indices of the items named, in rising order; all if none is.
fn chosen<T>(kind: &str, names: &[String], items: &[T], name_of: fn(&T) -> &str) -> Result<Vec<usize>, Error> {
    let named = names.iter().map(|name| find(kind, name, items, name_of)).collect::<Result<Vec<_>, _>>()?;
    Ok((0..items.len()).filter(|index| named.is_empty() || named.contains(index)).collect())
}
