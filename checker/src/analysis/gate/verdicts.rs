//! Verdicts that an edit changes.

use poecheck_models::{Findings, SearchOptions};

use super::{Gate, Ground, Objection};
use crate::analysis::check::{Inquiry, PropertyReport, ScenarioName, Selection, Verdict, check, share_of_effort};
use crate::analysis::compare::{Comparison, Memo, PropertyChange, Roster, Status, Verdicts};
use crate::analysis::error::Error;
use crate::analysis::subject::Subject;
use crate::analysis::words::counted;

/// The complete search of the working spec.
pub(super) struct Survey<'a> {
    pub verdicts: Verdicts<'a>,
    /// By scenario, with coverage.
    pub findings: Vec<Findings>,
    pub memo: Memo,
}

impl<'a> Gate<'a> {
    /// `None` if the search met a fault, or was cut short.
    pub(super) fn verdicts(&mut self) -> Result<Option<Survey<'a>>, Error> {
        let (base, working, options) = (self.base, self.working, self.options);
        let mut memo = Memo::default();
        let whole = Selection::default();
        let (after, surveyed) = match Roster::new(working, &whole).and_then(|roster| memo.survey(roster, options)) {
            Err(Error::Model(fault)) => {
                let message = format!("a run meets a fault in the spec, so no property is judged: {}", fault.message);
                let objection = Objection::new(Ground::Fault, "spec", message, (&fault.location).into());
                self.object(objection, |subject| matches!(check(subject, &whole, options), Err(Error::Model(_))));
                return Ok(None);
            }
            result => result?,
        };
        self.report.properties = working.spec.properties.len() as u64;
        self.report.stopped_by = after.stopped_by;

        // The base is searched only as far as it has to answer for something.
        let doubtful = working.spec.properties.iter().filter(|own| match after.verdict_of(&own.id) {
            Some(Verdict::Violated | Verdict::Vacuous) => true,
            verdict => verdict == Some(Verdict::Holds) && own.expect_violated.is_some(),
        });
        let doubtful: Vec<String> = doubtful.map(|own| own.id.clone()).collect();
        if !doubtful.is_empty() {
            let before = self.of_base(judge(&mut memo, base, &doubtful, options));
            self.report.stopped_by = self.report.stopped_by.or(before.as_ref().and_then(|own| own.stopped_by));
            // A base that cannot be searched excuses nothing.
            let nothing = Subject::new(&base.source, poecheck_spec::Spec::default());
            let before = before.map_or_else(|| judge(&mut memo, &nothing, &doubtful, options), Ok)?;
            for change in (Comparison { before: &before, after: &after, selected: &doubtful }).properties(&[])? {
                self.verdict(change, &before, &mut memo);
            }
        }
        let mut broken = self.report.objections.iter_mut().filter(|own| own.kind == Ground::Broken);
        if let Some(first) = broken.find(|own| own.accept.is_empty()) {
            let (before, scenarios, effort) =
                (Some(&*base.spec), &after.roster.scenarios[..], share_of_effort(usize::MAX));
            let inquiry = Inquiry { subject: working, before, scenarios, partial: false, effort, options };
            first.cause = first.counterexample.as_ref().map(|run| inquiry.cause(run));
        }
        if after.stopped_by.is_some() {
            return Ok(None);
        }
        self.unreached(&surveyed);
        Ok(Some(Survey { verdicts: after, findings: surveyed, memo }))
    }

    /// A search of the base. An edit may well be the cure for one that fails.
    pub(super) fn of_base<T>(&mut self, result: Result<T, Error>) -> Option<T> {
        result.map_err(|error| self.report.notes.push(format!("the base cannot be searched: {error}"))).ok()
    }

    fn verdict(&mut self, change: PropertyChange, before: &Verdicts<'_>, memo: &mut Memo) {
        let (id, options) = (&change.id, self.options);
        let Some((verdict, expected)) = change.after.zip(change.expected) else { return };
        let objection = |kind, message| Objection::new(kind, id, message, change.location.clone());
        let was_expected = before.named(id).map(|id| match self.base.spec[id].expect_violated {
            Some(_) => Verdict::Violated,
            None => Verdict::Holds,
        });
        if change.status == Status::Worsened {
            let message = format!("`{id}` is now violated {}", worsening(&change));
            let objection = objection(Ground::Worsened, message).acceptable();
            let selected = std::slice::from_ref(id);
            self.object(Objection { counterexample: change.counterexample.clone(), ..objection }, |subject| {
                let tried = judge(memo, subject, selected, options)
                    .and_then(|after| Comparison { before, after: &after, selected }.properties(&[]));
                tried.is_ok_and(|all| all.iter().any(|own| own.status == Status::Worsened))
            });
        }
        // A new `expect: violated` is objected to as a weakening.
        if verdict == expected {
            return;
        }
        if change.before == Some(Verdict::Inconclusive) {
            // The base may have had the same fault, so the gate as a whole is inconclusive.
            self.report.notes.push(format!("`{id}` is {verdict}, and the search of the base was cut short"));
        } else if change.before == change.after && change.before != was_expected {
            self.report.notes.push(format!("`{id}` is unexpectedly {verdict}, as it is in the base"));
        } else {
            let (kind, what) = match verdict {
                Verdict::Violated => (Ground::Broken, "is violated"),
                Verdict::Vacuous => (Ground::Vacuous, "is vacuous, since what it speaks of never happens"),
                _ => (Ground::Outdated, "holds, so its `expect: violated` has to go"),
            };
            let run = change.counterexample.as_ref().filter(|_| kind == Ground::Broken);
            // An edit cannot make a guard of a requirement and break it at once.
            let marks = [self.base, self.working].map(|own| own.spec.property_named(id).map(|id| own.spec[id].guard));
            let is_guard = marks.iter().flatten().all(|&guard| guard);
            let clause =
                self.working.spec.property_named(id).and_then(|id| self.working.spec[id].provenance.clause.as_ref());
            let title = match clause {
                _ if is_guard => format!("the guard `{id}`"),
                Some(clause) => format!("`{id}` ({clause})"),
                None => format!("`{id}`"),
            };
            let objection = objection(kind, format!("{title} {what}: {}", change.says));
            let objection = if is_guard { objection.acceptable() } else { objection };
            self.object(Objection { counterexample: run.cloned(), ..objection }, |subject| {
                judged(subject, id, run.map(|run| &run.scenario), options)
                    .is_some_and(|own| own.verdict == verdict && own.expected == expected)
            });
        }
    }
}

fn judge<'a>(
    memo: &mut Memo,
    subject: &'a Subject,
    properties: &[String],
    options: &SearchOptions,
) -> Result<Verdicts<'a>, Error> {
    memo.judge(Roster::new(subject, &Selection { properties: properties.to_vec(), ..Selection::default() })?, options)
}

fn worsening(change: &PropertyChange) -> String {
    match (&change.shortfall_before, &change.shortfall_after) {
        (Some(old), Some(new)) if new.si > old.si => format!("by up to {}, not {}", new.value, old.value),
        _ => format!("in {} in which it held", counted(change.newly_violating, "scenario")),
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
