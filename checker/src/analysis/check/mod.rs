//! Checking a spec's properties over its scenarios.

mod cause;
mod counterexample;
mod coverage;
mod matrix;
mod micros;
mod plan;
mod report;
mod warnings;

use poecheck_models::{Finding, Findings, Scenario, SearchOptions, Violation, search};
use poecheck_spec::{Confidence, Dimension, PropertyId, Type};

use crate::analysis::error::Error;
use crate::analysis::subject::Subject;
pub(crate) use cause::{Blame, Cause, Culprit, Inquiry, Remedy, Rule, explain, rule, share_of_effort};
pub(crate) use micros::Micros;
pub(crate) use plan::{InputChoice, Matrices, Plan, Selection, Shard};
pub(crate) use report::*;

/// A scenario with what its search found.
type Searched<'a> = (&'a Scenario, &'a Findings);

/// Searches the selected scenarios and judges the selected properties.
pub(crate) fn check(subject: &Subject, selection: &Selection, options: &SearchOptions) -> Result<CheckReport, Error> {
    let spec = &*subject.spec;
    let plan = Plan::new(subject, selection)?;
    let findings = search(&plan.scenarios, &SearchOptions { coverage: true, ..options.clone() })?;
    let searched: Vec<Searched<'_>> = plan.scenarios.iter().zip(&findings).collect();
    let stopped_by = findings.iter().rev().find_map(|findings| findings.cut).map(StoppedBy::from);
    let mut properties = Vec::new();
    for &id in &plan.properties {
        let mut report = judge(subject, id, &searched)?;
        report.partial = plan.partial[id.0];
        // The scenarios left out may hold the trigger or the expected violation.
        let asked_for = !selection.properties.is_empty() && selection.shard.is_none();
        report.unexpected = match report.verdict {
            Verdict::Inconclusive => false,
            Verdict::Holds => report.expected != Verdict::Holds && !report.partial,
            Verdict::Violated => report.expected != Verdict::Violated,
            Verdict::Vacuous => !report.partial || asked_for,
        };
        if report.scenarios > 0 || report.unexpected {
            properties.push(report);
        }
    }
    let reconstructed =
        spec.diagrams.iter().filter(|diagram| diagram.provenance.confidence == Confidence::Reconstructed);
    let families = searched.chunk_by(|(a, _), (b, _)| a.family == b.family);
    let mut warnings = warnings::stopped_time(spec, &searched);
    let whole_families = selection.inputs.is_empty() && selection.properties.is_empty() && selection.shard.is_none();
    if stopped_by.is_none() && whole_families {
        warnings.extend(warnings::unset_variables(spec, &searched));
    }
    Ok(CheckReport {
        spec: spec.name.clone(),
        title: spec.title.clone(),
        settings: subject.settings.iter().map(|setting| subject.show(setting)).collect(),
        complete: stopped_by.is_none(),
        stopped_by,
        scenarios: searched.len() as u64,
        states: findings.iter().map(|findings| findings.states).sum(),
        properties,
        families: families.map(|searched| family(subject, searched)).collect(),
        matrices: plan.matrices.iter().map(|&index| matrix::tabulate(spec, index, &searched)).collect(),
        coverage: (plan.whole && stopped_by.is_none()).then(|| coverage::measure(spec, &findings)),
        warnings,
        reconstructed: reconstructed.map(|diagram| diagram.name.clone()).collect(),
        corner_powers: spec.variables.iter().any(|variable| variable.ty == Type::Quantity(Dimension::Power)),
    })
}

fn judge(subject: &Subject, id: PropertyId, searched: &[Searched<'_>]) -> Result<PropertyReport, Error> {
    let (spec, property) = (&*subject.spec, &subject.spec[id]);
    let mut complete = true;
    let mut own: Vec<(&Scenario, &Finding)> = Vec::new();
    for (scenario, findings) in searched {
        if let Some(finding) = findings.properties.iter().find(|finding| finding.property == id) {
            complete &= findings.cut.is_none();
            own.push((scenario, finding));
        }
    }
    let violations = own.iter().filter_map(|(scenario, finding)| Some((*scenario, finding.violation.as_ref()?)));
    let shortest = violations.clone().min_by_key(|(_, violation)| match violation {
        Violation::Run(witness) => witness.steps(),
        Violation::Unreachable => 0,
    });
    let shortfalls = own.iter().filter_map(|(scenario, finding)| Some((*scenario, finding.shortfall?)));
    let greatest = shortfalls.min_by_key(|&(_, value)| std::cmp::Reverse(value));
    let shortfall = greatest.zip(property.shortfall.as_ref()).map(|((scenario, value), written)| {
        let per_unit = if let Type::Quantity(dimension) = written.ty { dimension.per_si_unit() } else { 1 };
        let si = value as f64 / per_unit as f64;
        Shortfall { value: spec.show(written.ty, value), si, scenario: ScenarioName::of(scenario) }
    });
    let verdict = Verdict::of(shortest.is_some(), complete, own.iter().any(|(_, finding)| finding.triggered));
    let counterexample =
        shortest.map(|(scenario, violation)| counterexample::describe(subject, scenario, id, violation));
    Ok(PropertyReport {
        id: property.id.clone(),
        says: property.says.clone(),
        clause: property.provenance.clause.clone(),
        location: (&property.location).into(),
        verdict,
        expected: if property.expect_violated.is_some() { Verdict::Violated } else { Verdict::Holds },
        unexpected: false,
        reason: property.expect_violated.clone(),
        partial: false,
        scenarios: own.len() as u64,
        violating_scenarios: violations.count() as u64,
        shortfall,
        cause: None,
        counterexample: counterexample.transpose()?,
    })
}

/// `searched` is not empty, and all of one family.
fn family(subject: &Subject, searched: &[Searched<'_>]) -> FamilyReport {
    let (spec, family) = (&*subject.spec, &subject.spec[searched[0].0.family]);
    let inputs = family.inputs.iter().map(|(id, values)| {
        let used = values.iter().filter(|&&value| searched.iter().any(|(scenario, _)| scenario.input(*id) == value));
        (spec[*id].name.clone(), used.map(|&value| spec.show(spec[*id].ty, value)).collect())
    });
    let settings = family.settings.iter().filter(|own| subject.settings.iter().all(|user| user.bound != own.bound));
    FamilyReport {
        name: family.name.clone(),
        about: family.about.clone(),
        inputs: inputs.collect(),
        only: family.only.as_ref().map(|only| only.text.clone()),
        settings: settings.map(|setting| subject.show(setting)).collect(),
        scenarios: searched.len() as u64,
        states: searched.iter().map(|(_, findings)| findings.states).sum(),
    }
}
