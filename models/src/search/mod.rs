//! The exhaustive search: every scenario's zone graph, breadth first, with its properties watched.

mod concrete;
mod explore;
mod findings;
mod graph;
mod loops;
mod options;
mod order;
mod scenario;
mod states;
mod store;
mod watch;

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::SeqCst};

use rayon::prelude::*;

use crate::ModelError;
pub use concrete::{ConcreteRun, Moment};
pub use findings::{Cut, Finding, Findings, Violation, Witness};
pub use options::{Progress, Reductions, SearchOptions, Stop};
pub use scenario::Scenario;
pub(crate) use watch::{Limit, Probe, Test, Watched};

/// Searches the scenarios on rayon's threads, and gives the findings of each. Unless the deadline passes, the result
/// is the one that searching them one after another would give.
pub fn search(scenarios: &[Scenario], options: &SearchOptions) -> Result<Vec<Findings>, ModelError> {
    options.progress.scenarios.fetch_add(scenarios.len() as u64, SeqCst);
    let allowed = options.max_states.unwrap_or(u64::MAX);
    let (next, spent, last) = (AtomicUsize::new(0), AtomicU64::new(0), AtomicUsize::new(usize::MAX));
    let turns = turns(scenarios, options);
    let work = |_| {
        std::iter::from_fn(|| {
            // Read before a turn is drawn, so that it counts earlier scenarios alone.
            let budget = allowed.saturating_sub(spent.load(SeqCst));
            let mut drawn = std::iter::from_fn(|| turns.get(next.fetch_add(1, SeqCst)).copied());
            let index = drawn.find(|&index| index <= last.load(SeqCst))?;
            let scenario = &scenarios[index];
            options.progress.scenarios_begun.fetch_add(1, SeqCst);
            let result = explore::explore(scenario, options, budget);
            spent.fetch_add(result.as_ref().map_or(0, |findings| findings.states), SeqCst);
            if !result.as_ref().is_ok_and(|findings| findings.cut.is_none_or(|cut| cut == Cut::Memory)) {
                last.fetch_min(index, SeqCst);
            }
            Some((index, result))
        })
    };
    let done: Vec<_> = (0..rayon::current_num_threads()).into_par_iter().flat_map_iter(work).collect();
    let mut results = vec![None; scenarios.len()];
    done.into_iter().for_each(|(index, result)| results[index] = Some(result));

    let mut all = Vec::with_capacity(scenarios.len());
    let (mut left, mut ended) = (allowed, None);
    for (scenario, result) in scenarios.iter().zip(results) {
        if let Some(cut) = ended {
            // Whatever was found in time counts. Under the other limits that would depend on the threads.
            let found = result.and_then(Result::ok).filter(|_| cut == Cut::Time && options.max_states.is_none());
            all.push(found.unwrap_or_else(|| Findings::empty(scenario, Some(cut))));
            continue;
        }
        let findings = match result {
            Some(Ok(findings)) if findings.states < left => findings,
            Some(Err(error)) if options.max_states.is_none() => return Err(error),
            // It ran with more than its share of the states.
            _ => explore::explore(scenario, options, left)?,
        };
        left -= findings.states;
        ended = findings.cut.filter(|&cut| cut != Cut::Memory);
        all.push(findings);
    }
    Ok(all)
}

/// The order in which to begin the scenarios. Where it cannot show in the result, small families come first: their
/// scenarios tend to be the large ones, and one of those at the end would leave the other threads idle.
fn turns(scenarios: &[Scenario], options: &SearchOptions) -> Vec<usize> {
    let families = scenarios.chunk_by(|a, b| a.family == b.family);
    let sizes: Vec<usize> = families.flat_map(|family| std::iter::repeat_n(family.len(), family.len())).collect();
    let mut turns: Vec<usize> = (0..scenarios.len()).collect();
    if options.max_states.is_none() && options.deadline.is_none() && options.stop == Stop::Never {
        turns.sort_by_key(|&index| sizes[index]);
    }
    turns
}
