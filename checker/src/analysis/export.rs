//! One scenario for another model checker, and the list of scenarios to choose it from.

use poecheck_models::{Dialect, Finding, SearchOptions, Violation, search};
use serde::Serialize;

use crate::analysis::check::{Plan, ScenarioName, Selection, Verdict};
use crate::analysis::error::Error;
use crate::analysis::subject::Subject;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Exported {
    pub scenario: ScenarioName,
    /// How many scenarios fit the selection.
    pub matching: usize,
    pub model: String,
}

/// Exports the first scenario that fits the selection.
pub(crate) fn export(subject: &Subject, selection: &Selection, dialect: Dialect) -> Result<Exported, Error> {
    let scenarios = Plan::new(subject, selection)?.scenarios;
    let first = scenarios.first().ok_or_else(|| Error::Usage("there is no such scenario to export".to_owned()))?;
    let model = poecheck_models::export(first, dialect)?;
    Ok(Exported { scenario: ScenarioName::of(first), matching: scenarios.len(), model })
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Listing {
    pub complete: bool,
    pub scenarios: Vec<ListedScenario>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ListedScenario {
    #[serde(flatten)]
    pub name: ScenarioName,
    /// The arguments that select it.
    pub arguments: Vec<String>,
    pub complete: bool,
    pub states: u64,
    pub properties: Vec<ListedProperty>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ListedProperty {
    pub id: String,
    /// In this scenario alone.
    pub verdict: Verdict,
    /// Whether the violation is an endless loop in zero time, which an export does not look for.
    pub loops: bool,
}

pub(crate) fn list(subject: &Subject, selection: &Selection, options: &SearchOptions) -> Result<Listing, Error> {
    let scenarios = Plan::new(subject, selection)?.scenarios;
    let listed = scenarios.iter().zip(search(&scenarios, options)?).map(|(scenario, findings)| {
        let (name, complete) = (ScenarioName::of(scenario), findings.cut.is_none());
        let property = |finding: &Finding| ListedProperty {
            id: subject.spec[finding.property].id.clone(),
            verdict: Verdict::of(finding.violation.is_some(), complete, finding.triggered),
            loops: matches!(&finding.violation, Some(Violation::Run(witness)) if witness.loops()),
        };
        let properties = findings.properties.iter().map(property).collect();
        ListedScenario { arguments: name.arguments(), name, complete, states: findings.states, properties }
    });
    let scenarios: Vec<ListedScenario> = listed.collect();
    Ok(Listing { complete: scenarios.iter().all(|scenario| scenario.complete), scenarios })
}
