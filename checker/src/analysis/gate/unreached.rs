//! States and arcs that an edit puts out of reach.

use std::collections::{HashMap, HashSet};

use poecheck_models::{Findings, Scenario, SearchOptions, search};
use poecheck_spec::Spec;

use super::written::{Part, parts};
use super::{Gate, Ground, Objection};
use crate::analysis::check::{Plan, ScenarioName, Selection};
use crate::analysis::error::Error;
use crate::analysis::subject::Subject;

/// How many further names an objection lists.
const NAMED: usize = 5;

fn diagram_of(name: &str) -> &str {
    name.split('.').next().unwrap_or_default()
}

impl Gate<'_> {
    /// Objects once for each diagram, since what it loses mostly lies behind one edit.
    pub(super) fn unreached(&mut self, surveyed: &[Findings]) {
        let (base, options) = (self.base, self.options);
        let met: HashSet<String> = surveyed.iter().flat_map(|own| reached(&self.working.spec, own)).collect();
        let unmarked = parts(&base.spec).into_iter().filter(|part| !part.marked_unreached && part.noun != "diagram");
        let unmarked: HashSet<String> = unmarked.map(|part| part.name).collect();
        let mut lost = parts(&self.working.spec);
        lost.retain(|part| unmarked.contains(&part.name) && (part.marked_unreached || !met.contains(&part.name)));
        if lost.is_empty() {
            return;
        }
        let diagrams: HashSet<String> = lost.iter().map(|part| diagram_of(&part.name).to_owned()).collect();
        let Some(mut searched) = self.of_base(cover(base, &Selection::default(), &diagrams, options)) else { return };
        let cut = searched.iter().find_map(|(_, findings)| findings.cut);
        self.report.stopped_by = self.report.stopped_by.or(cut.map(Into::into));

        // The smallest scenario of the base that reaches each part.
        searched.sort_by_key(|(_, findings)| findings.states);
        let mut witnesses: HashMap<String, &Scenario> = HashMap::new();
        for (scenario, findings) in &searched {
            for name in reached(&base.spec, findings) {
                witnesses.entry(name).or_insert(scenario);
            }
        }
        lost.retain(|part| witnesses.contains_key(&part.name));
        self.lost.extend(lost.iter().map(|part| part.name.clone()));
        for group in lost.chunk_by(|a, b| diagram_of(&a.name) == diagram_of(&b.name)) {
            let (name, place) = (&group[0].name, group[0].location.into());
            let selection = Selection::from(&ScenarioName::of(witnesses[name]));
            self.object(Objection::new(Ground::Unreached, name, message(group), place).acceptable(), |subject| {
                let marked = parts(&subject.spec).iter().any(|part| part.name == *name && part.marked_unreached);
                let misses = |(_, findings): &(Scenario, Findings)| {
                    findings.cut.is_none() && reached(&subject.spec, findings).all(|own| own != *name)
                };
                marked
                    || match cover(subject, &selection, &diagrams, options) {
                        Ok(searched) => searched.iter().all(misses),
                        // The scenario itself is gone.
                        Err(error) => !matches!(error, Error::Model(_)),
                    }
            });
        }
    }
}

fn message(group: &[Part<'_>]) -> String {
    let (first, rest) = (&group[0], &group[1..]);
    let what =
        if first.marked_unreached { "was reached, and is now marked `unreached`" } else { "is no longer reached" };
    let mut message = format!("the {} `{}` {what}", first.noun, first.name);
    if !rest.is_empty() {
        let named: Vec<&str> = rest.iter().take(NAMED).map(|part| part.name.as_str()).collect();
        message += &format!("; lost with it: `{}`", named.join("`, `"));
    }
    if rest.len() > NAMED {
        message += &format!(" and {} more", rest.len() - NAMED);
    }
    message
}

/// Searches, with no property watched, the selected scenarios in which one of the diagrams is active.
fn cover(
    subject: &Subject,
    selection: &Selection,
    diagrams: &HashSet<String>,
    options: &SearchOptions,
) -> Result<Vec<(Scenario, Findings)>, Error> {
    let mut scenarios = Vec::new();
    for scenario in Plan::new(subject, selection)?.scenarios {
        if scenario.automaton()?.diagrams().any(|id| diagrams.contains(&subject.spec[id].name)) {
            scenarios.push(Scenario { properties: Vec::new(), ..scenario });
        }
    }
    let findings = search(&scenarios, &SearchOptions { coverage: true, ..options.clone() })?;
    Ok(scenarios.into_iter().zip(findings).collect())
}

/// The states and arcs that a search has reached, named as [`parts`] names them.
fn reached(spec: &Spec, findings: &Findings) -> impl Iterator<Item = String> {
    let first = findings.diagrams.iter().map(|&id| format!("{}.{}", spec[id].name, spec[id].states[0].name));
    first.chain(findings.arcs.iter().flat_map(|at| {
        let (diagram, arc) = (&spec[at.diagram], at.of(spec));
        let from = at.state.map_or("global", |state| &diagram.states[state].name);
        [format!("{}.{from}.{}", diagram.name, arc.id), format!("{}.{}", diagram.name, diagram.states[arc.to].name)]
    }))
}
