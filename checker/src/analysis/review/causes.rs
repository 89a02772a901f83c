//! Why each property is violated after the change, and a run that bears out its figures.

use poecheck_models::SearchOptions;

use super::report::FleetReport;
use crate::analysis::check::{Cause, Counterexample, Inquiry, Shortfall, share_of_effort};
use crate::analysis::compare::{Comparison, PropertyChange, Status, Verdicts};
use crate::analysis::error::Error;

/// Finds causes in one spec.
struct Explainer<'a> {
    comparison: &'a Comparison<'a>,
    verdicts: &'a Verdicts<'a>,
    /// The violations that share the effort.
    violations: usize,
    options: &'a SearchOptions,
}

impl Explainer<'_> {
    fn inquiry(&self, run: &Counterexample, is_news: bool) -> Inquiry<'_> {
        let roster = &self.verdicts.roster;
        let is_wanted = is_news || !self.comparison.selected.is_empty();
        Inquiry {
            subject: roster.subject,
            before: Some(&*self.comparison.before.roster.subject.spec),
            scenarios: &roster.scenarios,
            partial: roster.partial[run.property.0],
            effort: share_of_effort(if is_wanted { self.violations } else { usize::MAX }),
            options: self.options,
        }
    }

    /// Exchanges the shortest run for one that has the shortfall which is reported beside it.
    fn take_worst(&self, run: &mut Counterexample, shortfall: Option<&Shortfall>) -> Result<(), Error> {
        let Some(shortfall) = shortfall else { return Ok(()) };
        if let Some(worst) = self.inquiry(run, false).worst_run(run.property, shortfall)? {
            *run = worst;
        }
        Ok(())
    }

    fn cause(&self, run: &Counterexample, is_news: bool) -> Cause {
        let cause = self.inquiry(run, is_news).cause(run);
        // Nobody is looking for the edit behind a violation that was there before, or that the proposal owns up to.
        if is_news { cause } else { Cause { edits: Vec::new(), ..cause } }
    }
}

/// For the spec in which both ends are new.
pub(super) fn of_properties(
    comparison: &Comparison<'_>,
    properties: &mut [PropertyChange],
    options: &SearchOptions,
) -> Result<(), Error> {
    let violations = properties.iter().filter(|own| own.regression).count();
    let [before, after] =
        [comparison.before, comparison.after].map(|verdicts| Explainer { comparison, verdicts, violations, options });
    for own in properties {
        let Some(run) = &mut own.counterexample else { continue };
        let (was, is) = (own.shortfall_before.as_ref(), own.shortfall_after.as_ref());
        if own.status == Status::Fixed {
            before.take_worst(run, was)?;
            continue;
        }
        // If all that is worse is that further scenarios violate it, the run is from one of those.
        if own.status != Status::Worsened || was.zip(is).is_some_and(|(was, is)| is.si > was.si) {
            after.take_worst(run, is)?;
        }
        own.cause = Some(after.cause(run, own.regression));
    }
    Ok(())
}

/// For a spec in which one end is new.
pub(super) fn of_fleet(
    comparison: &Comparison<'_>,
    verdicts: &Verdicts<'_>,
    report: &mut FleetReport,
    options: &SearchOptions,
) -> Result<(), Error> {
    let violations = report.properties.iter().filter(|own| own.counterexample.is_some()).count();
    let mixed = Explainer { comparison, verdicts, violations, options };
    for own in &mut report.properties {
        let Some(run) = &mut own.counterexample else { continue };
        // No `check` can name a mixed spec, so the run keeps the command that `fleet` gave it.
        let reproduce = run.reproduce.clone();
        mixed.take_worst(run, own.shortfall.as_ref())?;
        run.reproduce = reproduce;
        own.cause = Some(mixed.cause(run, own.regression));
    }
    Ok(())
}
