//! The properties of a link of which only one end has adopted the proposal.

use poecheck_models::Readings;
use poecheck_spec::{Effect, Expr, PropertyId, Spec};

use super::report::{Fleet, FleetProperty, FleetReport, Stage};
use crate::analysis::check::Verdict;
use crate::analysis::compare::{Comparison, Verdicts};
use crate::analysis::error::Error;
use crate::analysis::words::command_line;

pub(super) fn compare(comparison: &Comparison<'_>, fleet: Fleet, mixed: &Verdicts<'_>) -> Result<FleetReport, Error> {
    let subject = mixed.roster.subject;
    let is_like = |other: &Verdicts<'_>| {
        let asks_the_same = |id: &str| match (mixed.named(id), other.named(id)) {
            (Some(own), Some(id)) => mixed.questions(own) == other.questions(id),
            _ => false,
        };
        comparison.ids(other).all(asks_the_same)
    };
    let same_as = [(Stage::After, comparison.after), (Stage::Before, comparison.before)]
        .into_iter()
        .find(|(_, own)| is_like(own));
    let left_out = subject.spec.left_out.iter().filter(|item| item.section == "properties");
    let mut report = FleetReport {
        fleet,
        same_as: same_as.map(|(stage, _)| stage),
        properties: Vec::new(),
        left_out: left_out.map(|item| item.name.clone()).collect(),
        error: None,
        as_before: Vec::new(),
    };
    if report.same_as == Some(Stage::After) {
        return Ok(report);
    }
    for (name, id) in comparison.ids(mixed).filter_map(|name| Some((name, mixed.named(name)?))) {
        let (before, after, here) =
            (comparison.before.verdict_of(name), comparison.after.verdict_of(name), mixed.verdict(id));
        if before.is_none() && speaks_of_absent_part(&subject.spec, id, comparison) {
            report.left_out.push(name.to_owned());
            continue;
        }
        let fares_like =
            |other: &Verdicts<'_>| other.named(name).is_some_and(|own| fate(other, own) == fate(mixed, id));
        report.as_before.extend(fares_like(comparison.before).then(|| name.to_owned()));
        let regression = before == Some(Verdict::Holds) && here == Verdict::Violated;
        let shortfall = mixed.shortfall(id);
        let with_both_new = comparison.after.named(name).and_then(|id| comparison.after.shortfall(id));
        if !regression && after == Some(here) && with_both_new.map(|own| own.si) == shortfall.as_ref().map(|own| own.si)
        {
            continue;
        }
        let is_news = regression && after != Some(Verdict::Violated) || !comparison.selected.is_empty();
        let mut counterexample = if is_news { mixed.counterexample(id, |_| true)? } else { None };
        if let Some(counterexample) = &mut counterexample {
            let mut words = ["poecheck", "review", &subject.source, "--property", name].map(str::to_owned).to_vec();
            let after = comparison.after.roster.subject;
            words.extend(after.settings.iter().flat_map(|setting| ["--set".to_owned(), after.show(setting)]));
            counterexample.reproduce = command_line(&words);
        }
        report.properties.push(FleetProperty {
            id: name.to_owned(),
            before,
            after,
            mixed: here,
            regression,
            shortfall,
            cause: None,
            counterexample,
        });
    }
    Ok(report)
}

/// The verdict, the number of violating scenarios and the greatest shortfall.
fn fate(verdicts: &Verdicts<'_>, id: PropertyId) -> (Verdict, usize, Option<String>) {
    let violating = verdicts.answers(id).filter(|(_, answer)| answer.violation.is_some()).count();
    (verdicts.verdict(id), violating, verdicts.shortfall(id).map(|own| own.value))
}

/// Whether a property of a mixed spec reads a new variable that only a new device at the old end would set. The mixed
/// spec keeps such a variable, at its initial value, so that the other end's diagrams can read it.
fn speaks_of_absent_part(mixed: &Spec, id: PropertyId, comparison: &Comparison<'_>) -> bool {
    let (before, after) = (&comparison.before.roster.subject.spec, &comparison.after.roster.subject.spec);
    let mut absent = false;
    for part in Readings::parts_of_claim(&mixed[id].claim) {
        mixed.walk(part, &mut |expr| {
            if let Expr::Variable(variable) = expr {
                let name = &mixed[*variable].name;
                absent |= before.variable_named(name).is_none() && is_set(after, name) && !is_set(mixed, name);
            }
        });
    }
    absent
}

/// Whether any action assigns to the variable.
fn is_set(spec: &Spec, name: &str) -> bool {
    spec.diagrams.iter().any(|diagram| {
        let arcs = diagram.states.iter().flat_map(|state| &state.exits).chain(&diagram.global);
        let mut actions =
            diagram.states.iter().flat_map(|state| &state.actions).chain(arcs.flat_map(|arc| &arc.actions));
        actions.any(|action| matches!(action.effect, Effect::Assign(variable, _) if spec[variable].name == name))
    })
}
