//! Verdicts that an edit changes.

use poecheck_models::SearchOptions;

use super::{Gate, Ground, Objection};
use crate::analysis::check::{PropertyReport, ScenarioName, Selection, Verdict, check};
use crate::analysis::error::Error;
use crate::analysis::subject::Subject;

impl Gate<'_> {
    pub(super) fn verdicts(&mut self) -> Result<(), Error> {
        let after = match check(self.working, &Selection::default(), self.options) {
            Err(Error::Model(fault)) => {
                let message = format!("a run meets a fault in the spec, so no property is judged: {}", fault.message);
                let (objection, options) =
                    (Objection::new(Ground::Fault, "spec", message, (&fault.location).into()), self.options);
                self.object(objection, |subject| {
                    matches!(check(subject, &Selection::default(), options), Err(Error::Model(_)))
                });
                return Ok(());
            }
            result => result?,
        };
        self.report.properties = after.properties.len() as u64;
        self.report.stopped_by = after.stopped_by;

        let doubtful: Vec<&PropertyReport> =
            after.properties.iter().filter(|own| own.unexpected || own.verdict == Verdict::Violated).collect();
        // The base is searched only as far as it has to answer for something.
        let known = doubtful.iter().map(|own| own.id.clone()).filter(|id| self.base.spec.property_named(id).is_some());
        let selection = Selection { properties: known.collect(), ..Selection::default() };
        let mut before = None;
        if !selection.properties.is_empty() {
            before = self.of_base(check(self.base, &selection, self.options));
        }
        self.report.stopped_by = self.report.stopped_by.or(before.as_ref().and_then(|before| before.stopped_by));
        for is in doubtful {
            let was = before.iter().flat_map(|before| &before.properties).find(|was| was.id == is.id);
            self.compare(was, is, after.complete && before.as_ref().is_some_and(|before| before.complete));
        }
        after.coverage.iter().for_each(|coverage| self.unreached(coverage));
        Ok(())
    }

    /// A search of the base. An edit may well be the cure for one that fails.
    pub(super) fn of_base<T>(&mut self, result: Result<T, Error>) -> Option<T> {
        result.map_err(|error| self.report.notes.push(format!("the base cannot be searched: {error}"))).ok()
    }

    fn compare(&mut self, was: Option<&PropertyReport>, is: &PropertyReport, complete: bool) {
        let (id, options) = (&is.id, self.options);
        let objection = |kind, message| Objection::new(kind, id, message, is.location.clone());
        match was {
            // The base may have had the same fault, so the gate as a whole is inconclusive.
            Some(was) if was.verdict == Verdict::Inconclusive => {
                let note = format!("`{id}` is {}, and the search of the base was cut short", is.verdict);
                self.report.notes.extend(is.unexpected.then_some(note));
            }
            Some(was) if was.verdict == is.verdict && (was.unexpected || !is.unexpected) => {
                if is.unexpected {
                    self.report.notes.push(format!("`{id}` is unexpectedly {}, as it is in the base", is.verdict));
                }
                if let Some(how) = worsening(was, is).filter(|_| complete) {
                    let objection = objection(Ground::Worsened, format!("`{id}` is now violated {how}")).acceptable();
                    self.object(objection, |subject| {
                        judged(subject, id, None, options).is_some_and(|own| worsening(was, &own).is_some())
                    });
                }
            }
            // A new `expect: violated` is objected to as a weakening.
            _ if !is.unexpected => {}
            _ => {
                let (kind, what) = match is.verdict {
                    Verdict::Violated => (Ground::Broken, "is violated"),
                    Verdict::Vacuous => (Ground::Vacuous, "is vacuous, since what it speaks of never happens"),
                    _ => (Ground::Outdated, "holds, so its `expect: violated` has to go"),
                };
                let counterexample = is.counterexample.clone();
                let objection = Objection { counterexample, ..objection(kind, format!("`{id}` {what}: {}", is.says)) };
                let scenario = is.counterexample.as_ref().map(|counterexample| &counterexample.scenario);
                self.object(objection, |subject| {
                    judged(subject, id, scenario, options)
                        .is_some_and(|own| own.verdict == is.verdict && own.expected == is.expected)
                });
            }
        }
    }
}

fn worsening(was: &PropertyReport, is: &PropertyReport) -> Option<String> {
    match (&was.shortfall, &is.shortfall) {
        (Some(old), Some(new)) if new.si > old.si => Some(format!("by up to {}, not {}", new.value, old.value)),
        // Added scenarios may show more of the same violation.
        _ if is.violating_scenarios > was.violating_scenarios + is.scenarios.saturating_sub(was.scenarios) => {
            Some(format!("in {} scenarios, not {}", is.violating_scenarios, was.violating_scenarios))
        }
        _ => None,
    }
}

/// One property, in one scenario or in all.
fn judged(
    subject: &Subject,
    id: &str,
    scenario: Option<&ScenarioName>,
    options: &SearchOptions,
) -> Option<PropertyReport> {
    let selection = Selection { properties: vec![id.to_owned()], ..scenario.map(Selection::from).unwrap_or_default() };
    check(subject, &selection, options).ok()?.properties.pop()
}
