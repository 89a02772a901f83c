//! Puts judged logs together in one report.

use std::collections::BTreeSet;
use std::sync::Arc;

use poecheck_spec::{Confidence, DiagramId};

use super::judge::Judged;
use super::{Conformance, Covered, DiagramCoverage, ReplayReport, TimingRow};
use crate::analysis::check::Micros;

pub(super) fn report(logs: Vec<Judged>) -> ReplayReport {
    let violations = logs.iter().flat_map(|log| &log.ports).flat_map(|port| &port.violations);
    let put_to_the_test: BTreeSet<&String> =
        logs.iter().flat_map(|log| &log.summary.tested).chain(violations.map(|found| &found.rules[0])).collect();
    let (tested, no_evidence) = each_once(logs.iter().flat_map(|log| &log.rule_names))
        .into_iter()
        .partition(|name| put_to_the_test.contains(name));
    let not_judged = each_once(logs.iter().flat_map(|log| &log.not_judged));
    let covered = logs.first().map(|first| {
        let alike = || logs.iter().filter(|log| log.spec.name == first.spec.name).map(|log| &log.summary);
        Covered {
            spec: Arc::clone(&first.spec),
            states: Vec::from_iter(alike().flat_map(|summary| &summary.states).copied().collect::<BTreeSet<_>>()),
            arcs: Vec::from_iter(alike().flat_map(|summary| &summary.arcs).copied().collect::<BTreeSet<_>>()),
        }
    });
    let mut diagrams = logs.iter().flat_map(|log| &log.spec.diagrams);
    let reconstructed = diagrams.any(|diagram| diagram.provenance.confidence == Confidence::Reconstructed);
    let timings = timings(&logs);
    let (files, ports): (Vec<_>, Vec<_>) = logs.into_iter().map(|log| (log.files, log.ports)).unzip();
    let (files, ports) = (files.concat(), ports.concat());
    ReplayReport {
        verdict: Conformance::of_all(files.iter().map(|file| file.verdict)),
        events: files.iter().map(|file| file.events).sum(),
        files,
        ports,
        timings,
        no_evidence,
        tested,
        not_judged,
        coverage: covered.as_ref().map_or(Vec::new(), coverage),
        reconstructed,
        errors: Vec::new(),
        covered,
    }
}

fn each_once<'a>(names: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut seen = BTreeSet::new();
    names.filter(|name| seen.insert(*name)).cloned().collect()
}

/// A duration that breaks a limit comes from its violation, so the table cannot disagree with the verdict.
fn timings(logs: &[Judged]) -> Vec<TimingRow> {
    let mut rows: Vec<TimingRow> = Vec::new();
    for log in logs {
        let kept = log.summary.timings.iter().map(|((id, ..), timing)| (*id, *timing, false));
        let broken = log.ports.iter().flat_map(|port| &port.violations).filter_map(|found| found.timing);
        let mut all: Vec<_> = kept.chain(broken.map(|(id, timing)| (id, timing, true))).collect();
        all.sort_by_key(|(id, ..)| *id);
        for (id, timing, violated) in all {
            let parameter = &log.spec[id];
            if !violated
                && parameter.provenance.confidence == Confidence::Assumed
                && !log.rule_names.contains(&parameter.name)
            {
                continue;
            }
            let new = TimingRow {
                parameter: parameter.name.clone(),
                about: parameter.about.clone(),
                count: timing.count,
                least: Micros(timing.least),
                greatest: Micros(timing.greatest),
                uncertainty: Micros(timing.uncertainty),
                min: timing.allowed.min.map(Micros),
                max: timing.allowed.max.map(Micros),
                unconfirmed: parameter.provenance.confidence == Confidence::Unconfirmed,
                violated,
            };
            match rows.iter_mut().find(|row| (&row.parameter, row.min, row.max) == (&new.parameter, new.min, new.max)) {
                Some(row) => {
                    (row.count, row.violated) = (row.count + new.count, row.violated || new.violated);
                    (row.least, row.greatest) = (row.least.min(new.least), row.greatest.max(new.greatest));
                    row.uncertainty = row.uncertainty.max(new.uncertainty);
                }
                None => rows.push(new),
            }
        }
    }
    rows
}

/// The diagrams that stand for the environment are left out.
fn coverage(covered: &Covered) -> Vec<DiagramCoverage> {
    let spec = &*covered.spec;
    let diagram = |(index, diagram): (usize, &poecheck_spec::Diagram)| {
        let states = covered.states.iter().filter(|(id, _)| *id == DiagramId(index));
        let arcs = covered.arcs.iter().filter(|arc| arc.diagram == DiagramId(index)).map(|arc| {
            let from = arc.state.map_or("(any)", |state| &diagram.states[state].name);
            format!("{from} -> {}", diagram.states[arc.of(spec).to].name)
        });
        let coverage = DiagramCoverage {
            diagram: diagram.name.clone(),
            states: states.map(|&(_, state)| diagram.states[state].name.clone()).collect(),
            states_total: diagram.states.len(),
            arcs: arcs.collect(),
            arcs_total: diagram.global.len() + diagram.states.iter().map(|state| state.exits.len()).sum::<usize>(),
        };
        (!coverage.arcs.is_empty() && diagram.provenance.confidence != Confidence::Assumed).then_some(coverage)
    };
    spec.diagrams.iter().enumerate().filter_map(diagram).collect()
}
