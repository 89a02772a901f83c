//! What only a search shows: verdicts that change, and states and arcs that are no longer reached.

use std::collections::HashSet;

use poecheck_models::SearchOptions;

use super::written::parts;
use super::{Gate, Ground, Objection};
use crate::check::{CheckReport, Coverage, PropertyReport, ScenarioName, Selection, Verdict, check};
use crate::error::Error;
use crate::subject::Subject;

impl Gate<'_> {
    pub(super) fn verdicts(&mut self) -> Result<(), Error> {
        let after = check(self.working, &Selection::default(), self.options)?;
        self.report.properties = after.properties.len() as u64;
        self.report.stopped_by = after.stopped_by;

        let doubtful: Vec<&PropertyReport> =
            after.properties.iter().filter(|own| own.unexpected || own.verdict == Verdict::Violated).collect();
        let unreached = after.coverage.as_ref().map_or(Vec::new(), |coverage| self.perhaps_lost(coverage));
        // The base is searched only as far as it has to answer for something.
        let known = doubtful.iter().map(|own| own.id.clone()).filter(|id| self.base.spec.property_named(id).is_some());
        let properties: Vec<String> = if unreached.is_empty() { known.collect() } else { Vec::new() };
        let mut before = None;
        if !(properties.is_empty() && unreached.is_empty()) {
            match check(self.base, &Selection { properties, ..Selection::default() }, self.options) {
                Ok(report) => before = Some(report),
                Err(error) => {
                    self.report.notes.push(format!("the base cannot be searched, so it excuses nothing: {error}"))
                }
            }
        }
        self.report.stopped_by = self.report.stopped_by.or(before.as_ref().and_then(|before| before.stopped_by));
        for is in doubtful {
            let was = before.iter().flat_map(|before| &before.properties).find(|was| was.id == is.id);
            self.compare(was, is, after.complete && before.as_ref().is_some_and(|before| before.complete));
        }
        if let Some(CheckReport { coverage: Some(coverage), .. }) = &before {
            let excused: HashSet<String> = never_reached(coverage).collect();
            self.lost(unreached.into_iter().filter(|name| !excused.contains(name)).collect());
        }
        Ok(())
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

    /// The states and arcs that the base has, with no `unreached`, and that are now unreached or marked so.
    fn perhaps_lost(&self, coverage: &Coverage) -> Vec<String> {
        let old = parts(&self.base.spec).into_iter().filter(|part| !part.marked_unreached);
        let old: HashSet<String> = old.map(|part| part.name).collect();
        let marked = parts(&self.working.spec).into_iter().filter(|part| part.marked_unreached).map(|part| part.name);
        never_reached(coverage).chain(marked).filter(|name| old.contains(name)).collect()
    }

    /// Objects once for each diagram, since what is lost mostly lies behind one edit.
    fn lost(&mut self, names: Vec<String>) {
        let mut lost = parts(&self.working.spec);
        lost.retain(|part| names.contains(&part.name));
        let diagram = |name: &str| name.split('.').next().unwrap_or_default().to_owned();
        for group in lost.chunk_by(|a, b| diagram(&a.name) == diagram(&b.name)) {
            let (first, rest) = (&group[0], &group[1..]);
            let mut message = format!("the {} `{}` is no longer reached", first.noun, first.name);
            if !rest.is_empty() {
                let named: Vec<&str> = rest.iter().take(5).map(|part| part.name.as_str()).collect();
                let more = if rest.len() > named.len() {
                    format!(" and {} more", rest.len() - named.len())
                } else {
                    String::new()
                };
                message += &format!(", and nor is `{}`{more}", named.join("`, `"));
            }
            let objection = Objection::new(Ground::Unreached, &first.name, message, first.location.into()).acceptable();
            // To try an edit would take a search of every scenario.
            let edits = self.edits.near(&objection.location);
            self.report.objections.push(objection.blaming(edits));
        }
    }
}

/// Named as [`parts`] names them.
fn never_reached(coverage: &Coverage) -> impl Iterator<Item = String> {
    let items = coverage.warnings.iter().filter(|warning| !warning.reached);
    items.filter_map(|warning| Some(warning.item.split_once(' ')?.1.replace(" -> ", ".")))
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
    let selection = Selection {
        properties: vec![id.to_owned()],
        families: scenario.iter().map(|scenario| scenario.family.clone()).collect(),
        inputs: scenario
            .iter()
            .flat_map(|scenario| &scenario.inputs)
            .map(|(name, value)| format!("{name}={value}"))
            .collect(),
        ..Selection::default()
    };
    check(subject, &selection, options).ok()?.properties.pop()
}
