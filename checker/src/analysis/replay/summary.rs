//! Puts judged logs together in one report.

use std::collections::BTreeSet;
use std::sync::Arc;

use poecheck_spec::{Confidence, DiagramId};

use super::judge::Judged;
use super::{Conformance, Covered, DiagramCoverage, ReplayReport, TimingRow};
use crate::analysis::check::Micros;

pub(super) fn report(logs: Vec<Judged>) -> ReplayReport {
    let tested: BTreeSet<&String> = logs.iter().flat_map(|log| &log.summary.tested).collect();
    let mut no_evidence: Vec<String> = Vec::new();
    for name in logs.iter().flat_map(|log| &log.rule_names) {
        no_evidence.extend((!tested.contains(name) && !no_evidence.contains(name)).then(|| name.clone()));
    }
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
        coverage: covered.as_ref().map_or(Vec::new(), coverage),
        reconstructed,
        errors: Vec::new(),
        covered,
    }
}

fn timings(logs: &[Judged]) -> Vec<TimingRow> {
    let mut rows: Vec<TimingRow> = Vec::new();
    for log in logs {
        for ((id, ..), timing) in &log.summary.timings {
            let parameter = &log.spec[*id];
            if parameter.provenance.confidence == Confidence::Assumed && !log.rule_names.contains(&parameter.name) {
                continue;
            }
            let mut violations = log.ports.iter().flat_map(|port| &port.violations);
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
                violated: violations.any(|violation| violation.rules[0] == parameter.name),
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
