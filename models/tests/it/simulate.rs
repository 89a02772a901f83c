//! The simulator, against what the search finds and against times worked out by hand.

use std::collections::BTreeSet;
use std::sync::Arc;

use poecheck_models::{Automaton, Cause, Habits, Options, Scenario, SearchOptions, Simulator, Walk, search};
use poecheck_spec::{FamilyId, load_str};

use crate::random_spec::random_spec;

const RACE: &str = "format: 1
name: race
parameters: { A: { min: 10us, max: 1s }, B: { min: 20us, max: 2s } }
diagrams:
  race:
    timers: { a_timer: A, b_timer: B }
    states:
      RUN: { do: [start a_timer, start b_timer] }
";

fn assert_is_a_run(automaton: &Automaton, walk: &Walk) {
    let (mut now, mut starts) = (0, [0; Automaton::MOST_TIMERS]);
    for (index, moment) in walk.moments.iter().enumerate() {
        let (before, mut offered) = (walk.state_after(index), false);
        let mut offer = |step, next: &mut _| offered |= step == moment.step && *next == moment.slots;
        let urgent = automaton.steps(before, Options::default(), &mut offer).unwrap();
        assert!(offered && moment.time >= now && !(urgent && moment.time > now));
        now = moment.time;
        assert!(automaton.running(before).all(|run| now - starts[run.timer] <= run.max));
        if let Cause::Expiry(run) = moment.step.cause {
            assert!(now - starts[run.timer] >= run.min);
        }
        (0..starts.len()).filter(|timer| moment.step.started >> timer & 1 == 1).for_each(|timer| starts[timer] = now);
    }
}

#[test]
fn a_walk_and_its_continuation_keep_to_the_semantics_and_take_only_arcs_that_the_search_finds() {
    let (mut found, mut walked) = (0, 0);
    for seed in 0..60 {
        let spec = Arc::new(load_str("random.yaml", &random_spec(seed)).unwrap());
        let scenarios = Scenario::all(&spec, FamilyId(0)).unwrap();
        let findings = search(&scenarios[..1], &SearchOptions { coverage: true, ..Default::default() }).unwrap();
        let (automaton, mut taken) = (scenarios[0].automaton().unwrap(), BTreeSet::new());
        for seed in 0..20 {
            let first = Simulator::new(&automaton, Habits::default(), seed).unwrap().run(20).unwrap();
            let half = first.prefix(first.moments.len() / 2);
            let walk = Simulator::resume(&automaton, half, Habits::default(), !seed).run(20).unwrap();
            assert_is_a_run(&automaton, &walk);
            let arcs = walk.moments.iter().map(|moment| moment.step.cause);
            taken.extend(arcs.filter_map(|cause| if let Cause::Arc(arc, _) = cause { Some(arc) } else { None }));
        }
        assert!(taken.iter().all(|arc| findings[0].arcs.contains(arc)), "seed {seed}");
        (found, walked) = (found + findings[0].arcs.len(), walked + taken.len());
    }
    assert!(walked * 10 >= found * 9, "{walked} of {found} arcs");
}

#[test]
fn timers_expire_at_both_ends_and_inside_and_tie_in_either_order() {
    let automaton = Automaton::new(Arc::new(load_str("race.yaml", RACE).unwrap()), &[]).unwrap();
    let (mut times, mut first_in_a_tie) = (BTreeSet::new(), BTreeSet::new());
    for seed in 0..200 {
        let walk = Simulator::new(&automaton, Habits::default(), seed).unwrap().run(10).unwrap();
        let [first, second] = &walk.moments[..] else { panic!("each timer expires once") };
        times.extend([first.time, second.time]);
        if let (Cause::Expiry(run), true) = (first.step.cause, first.time == second.time) {
            first_in_a_tie.insert(run.timer);
        }
    }
    assert!(times.is_superset(&[10, 20, 1_000_000, 2_000_000].into()) && times.len() > 100);
    assert_eq!(first_in_a_tie, [0, 1].into());
}
