//! The search of one scenario.
//!
//! Each timed property is followed in a pass of its own, so that their clocks do not multiply each other's zones. The
//! passes share one discrete graph, and the first also judges all that depends on discrete states alone.

mod bfs;
mod explorer;
mod judge;

use std::sync::atomic::Ordering::Relaxed;

use explorer::{Explorer, Halt, STRIDE};

use super::store::Store;
use super::{Findings, Scenario, SearchOptions};
use crate::ModelError;

/// Searches one scenario, storing no more than `budget` symbolic states.
pub(super) fn explore(scenario: &Scenario, options: &SearchOptions, budget: u64) -> Result<Findings, ModelError> {
    let mut explorer = Box::new(Explorer::new(scenario, options, budget)?);
    for pass in 0..explorer.timed.len().max(1) {
        explorer.first_pass = pass == 0;
        explorer.following = (pass < explorer.timed.len()).then_some(pass);
        if pass > 0 && !explorer.timed[pass].arms && !explorer.looping.contains(&true) {
            continue;
        }
        explorer.store = Store::new(options.reductions.subsume);
        let mut outcome;
        (explorer, outcome) = bfs::run(explorer);
        if pass == 0 && !matches!(outcome, Err(Halt::Fault(_))) {
            let concluded = explorer.conclude(outcome.is_ok());
            outcome = outcome.and(concluded);
        }
        if !matches!(outcome, Err(Halt::Fault(_))) {
            let concluded = explorer.conclude_deadline(pass);
            outcome = outcome.and(concluded);
        }
        match outcome {
            Ok(()) | Err(Halt::Decided) => {}
            Err(Halt::Fault(error)) => return Err(error),
            Err(Halt::Cut(cut)) => {
                explorer.findings.cut = Some(cut);
                break;
            }
        }
    }
    let mut findings = explorer.findings;
    options.progress.states.fetch_add(findings.states % STRIDE, Relaxed);
    if let Some(arcs) = explorer.graph.arcs {
        findings.diagrams = explorer.watched.automaton.diagrams().collect();
        findings.runs = explorer.graph.runs.concat();
        findings.arcs = arcs.into_iter().collect();
        findings.arcs.sort_unstable();
    }
    Ok(findings)
}
