//! The properties as one process, which picks a property and a moment and then tries to break it.
//!
//! It guesses where the search's observers keep track, so the two are independent. Its invariants block the runs in
//! which the guess was wrong.

use poecheck_spec::Comparison;

use super::logic::{TRUE, all, any, not};
use super::network::{Condition, Edge, Haste, Link, Location, Names, Process, Query, Signal};
use super::tables::Tables;
use crate::search::{Limit, Probe, Test, Watched};
use crate::{Code, Scenario};

/// Fills in the observer. `urgent` holds where an arc has to be taken, and `moving` where any step can be.
pub(super) fn observe(
    scenario: &Scenario,
    watched: &Watched,
    tables: &Tables<'_>,
    [urgent, moving]: [&Code; 2],
    process: &mut Process,
) -> Option<Vec<Query>> {
    let mut names = Names::default();
    let idle = process.add(Location::new(names.claim("idle"), TRUE));
    let begin = |to| Edge { from: idle, to, link: Link::Follows(Signal::Start), ..Edge::default() };
    let edge = |from, to, integers, clock| Edge { from, to, guard: Condition { integers, clock }, ..Edge::default() };
    process.edges.push(begin(idle));
    let mut queries = Vec::new();
    for (&id, watch) in scenario.properties.iter().zip(&watched.properties) {
        let property = &scenario.spec[id].id;
        let wanted = matches!(watch.test, Test::Reachable(_));
        let mut name = |what: &str| names.claim(&format!("{property}_{what}"));
        let location = name(if wanted { "reached" } else { "broken" });
        // Nothing leaves a committed location with no edges, so the search ends there.
        let end = process.add(Location { haste: Haste::Committed, labelled: true, ..Location::new(&location, TRUE) });
        queries.push(Query { property: property.clone(), location, wanted });
        let judged = |code: Code| all([code, if watch.settled { not(urgent) } else { TRUE }]);
        let lower = |probe: &Probe| tables.lower(&probe.code);
        let last = match &watch.test {
            Test::Invariant { when, always } => {
                edge(idle, end, judged(all([lower(when)?, not(&lower(always)?)])), None)
            }
            Test::Reachable(goal) => edge(idle, end, judged(lower(goal)?), None),
            Test::Progress { rest } => edge(idle, end, all([not(&lower(rest)?), not(moving)]), None),
            Test::Timed(observer) => {
                let (when, then, unless) = (lower(&observer.when)?, lower(&observer.then)?, lower(&observer.unless)?);
                match observer.limit {
                    Limit::Within(time) => {
                        let open = process.add(Location::new(name("open"), not(&judged(any([then, unless])))));
                        process.edges.push(Edge { resets_clock: true, ..edge(idle, open, judged(when), None) });
                        edge(open, end, TRUE, Some((Comparison::Greater, time)))
                    }
                    Limit::NotBefore(time) => {
                        // The clock starts while `when` is still false, at the latest just as it rises.
                        let excused = judged(all([when.clone(), unless.clone()]));
                        let low = process.add(Location::new(name("low"), not(&excused)));
                        let risen = process.add(Location::new(name("risen"), not(&judged(unless))));
                        process.edges.push(begin(low));
                        process.edges.push(Edge { resets_clock: true, ..edge(idle, low, judged(not(&when)), None) });
                        process.edges.push(edge(low, risen, judged(when), None));
                        edge(risen, end, judged(then), Some((Comparison::Less, time)))
                    }
                }
            }
        };
        process.edges.push(last);
    }
    Some(queries)
}
