//! Why a property is violated: the bounds that collide, or else the value and the arcs that are to blame.
//!
//! It takes searches of its own, so a [`CheckReport`] has no causes until [`explain`] adds them.

mod demand;
mod edits;
mod logic;
mod report;
mod rule;
mod worst;

use poecheck_models::{Scenario, SearchOptions, Suspects, diagnose};
use poecheck_spec::{PropertyId, Spec};
use rayon::prelude::*;

use super::{CheckReport, Counterexample, Micros, Plan, ScenarioName, Selection, Shortfall};
use crate::analysis::error::Error;
use crate::analysis::subject::Subject;
pub(crate) use report::{Blame, Cause, Culprit, Remedy, Rule};
pub(crate) use rule::rule;

/// The states that may go into trying the bounds that nobody has changed, shared among the violations that are news.
const EFFORT: u64 = 800_000;
/// The same for each violation that the spec expects, and the least for any.
const SMALL_EFFORT: u64 = 25_000;

/// The effort for each of some violations that are news.
pub(crate) fn share_of_effort(violations: usize) -> u64 {
    (EFFORT / violations.max(1) as u64).max(SMALL_EFFORT)
}

/// Where a cause is looked for.
#[derive(Clone, Copy)]
pub(crate) struct Inquiry<'a> {
    pub subject: &'a Subject,
    /// The spec from which it was changed. What differs is suspected first.
    pub before: Option<&'a Spec>,
    /// Scenarios of the subject. A value passes if it does so in all those that watch the property.
    pub scenarios: &'a [Scenario],
    /// Whether some of the property's scenarios are missing from those.
    pub partial: bool,
    /// The states that may go into trying bounds that are unchanged; see [`share_of_effort`].
    pub effort: u64,
    pub options: &'a SearchOptions,
}

impl Inquiry<'_> {
    /// A counterexample that falls as far short as the property does anywhere.
    pub fn worst_run(&self, id: PropertyId, greatest: &Shortfall) -> Result<Option<Counterexample>, Error> {
        let scenario = self.scenarios.iter().find(|scenario| ScenarioName::of(scenario) == greatest.scenario);
        scenario.map_or(Ok(None), |scenario| worst::run(self.subject, scenario, id, greatest))
    }

    /// The cause of a counterexample from one of the scenarios.
    pub fn cause(&self, counterexample: &Counterexample) -> Cause {
        let (spec, id, run) = (&*self.subject.spec, counterexample.property, counterexample.run.as_deref());
        let own = self.scenarios.iter().filter(|scenario| scenario.properties.contains(&id));
        let mut scenarios: Vec<Scenario> =
            own.map(|scenario| Scenario { properties: vec![id], matrices: Vec::new(), ..scenario.clone() }).collect();
        let set: Vec<_> = self.subject.settings.iter().map(|setting| setting.bound).collect();
        let edited = self.before.iter().flat_map(|before| edits::bounds(before, spec)).chain(set.iter().copied());
        let edits = self.before.zip(run).map_or(Vec::new(), |(before, run)| edits::on_the_way(before, spec, run, id));
        let elsewhere = match run {
            Some(run) => !edits.is_empty() || logic::is_about_amounts(&spec[id].claim, run),
            None => self.before.is_some_and(|before| edits::in_diagrams(before, spec)),
        };
        let suspects = Suspects { edited: edited.collect(), set, effort: self.effort, elsewhere };
        let first = scenarios.iter().position(|scenario| ScenarioName::of(scenario) == counterexample.scenario);
        let diagnosis = first.map(|first| {
            scenarios.rotate_left(first);
            diagnose(&scenarios, run, &suspects, self.options)
        });
        let (moves, cut) = diagnosis.map_or((Vec::new(), true), |found| (found.moves, found.cut));

        let remedies: Vec<_> = moves.iter().map(|found| rule::remedy(spec, found)).collect();
        let mut cause = match remedies.first() {
            None => logic::blame(spec, &spec[id].claim, run, cut),
            Some(first) => {
                let mut parameters: Vec<String> = Vec::new();
                let named =
                    remedies.iter().map(|own| &own.bound).chain(remedies.iter().flat_map(|own| &own.rule.parameters));
                for name in named {
                    parameters.extend((!parameters.contains(name)).then(|| name.clone()));
                }
                let needs: Vec<&str> = Remedy::one_per_rule(&remedies).map(|own| own.rule.needs.as_str()).collect();
                Cause {
                    parameters,
                    needs: needs.join(", and "),
                    short_by: first.rule.spare.map(|spare| Micros(-spare.0)),
                    blame: Blame::Timing { remedies, partial: self.partial },
                    edits: Vec::new(),
                }
            }
        };
        let is_edited =
            |bound: poecheck_spec::Bound| suspects.edited.iter().any(|own| own.parameter == bound.parameter);
        if !moves.iter().any(|found| is_edited(found.bound)) {
            cause.edits = edits;
        }
        cause
    }
}

/// Gives each violated property of a check its cause. An overlay is compared with what it extends.
pub(crate) fn explain(
    report: &mut CheckReport,
    subject: &Subject,
    selection: &Selection,
    options: &SearchOptions,
) -> Result<(), Error> {
    let violated = || report.properties.iter().filter(|property| property.counterexample.is_some());
    let (ids, unexpected): (Vec<String>, _) =
        (violated().map(|own| own.id.clone()).collect(), violated().filter(|own| own.unexpected).count());
    if ids.is_empty() {
        return Ok(());
    }
    let asked = !selection.properties.is_empty();
    let effort = share_of_effort(if asked { ids.len() } else { unexpected });
    // A shard's violation is mended only by a value that passes in the other shards too.
    let (families, inputs) = (selection.families.clone(), selection.inputs.clone());
    let plan = Plan::new(subject, &Selection { properties: ids, families, inputs, ..Selection::default() })?;
    let base = subject.spec.base.as_deref().filter(|_| unexpected > 0).and_then(|base| poecheck_spec::load(base).ok());
    report.properties.par_iter_mut().for_each(|property| {
        let Some(counterexample) = &property.counterexample else { return };
        let inquiry = Inquiry {
            subject,
            before: property.unexpected.then(|| base.as_ref().unwrap_or(subject.as_written())),
            scenarios: &plan.scenarios,
            partial: plan.partial[counterexample.property.0],
            effort: if property.unexpected || asked { effort } else { SMALL_EFFORT },
            options,
        };
        property.cause = Some(inquiry.cause(counterexample));
    });
    Ok(())
}
