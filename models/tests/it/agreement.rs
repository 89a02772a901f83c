//! The zone engine against the integer-time reference, on random specs.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use poecheck_models::{Cause, ConcreteRun, Cut, Reductions, Scenario, SearchOptions, Violation, search};
use poecheck_spec::{Claim, DiagramId, FamilyId, VariableId, load_str};
use rayon::prelude::*;

use crate::random_spec::{random_printed_spec, random_spec};
use crate::reference::{Answer, Move, Reference, World};

/// `POECHECK_SEEDS=20000` makes a longer run.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("POECHECK_SEEDS").map_or(300, |count| count.parse().unwrap())
}

fn text_of(seed: u64) -> String {
    if seed % 3 == 2 { random_printed_spec(seed) } else { random_spec(seed) }
}

fn scenarios(seed: u64) -> Vec<Scenario> {
    let text = text_of(seed);
    let spec = load_str("random.yaml", &text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    Scenario::all(&Arc::new(spec), FamilyId(0)).unwrap()
}

/// All on, each off alone, and all off that can be while the search still ends.
fn reductions() -> [Reductions; 6] {
    let all = Reductions::default();
    [
        all,
        Reductions { free_unread: false, ..all },
        Reductions { extrapolate: false, ..all },
        Reductions { subsume: false, ..all },
        Reductions { order_expiries: false, ..all },
        Reductions { free_unread: false, extrapolate: true, subsume: false, order_expiries: false },
    ]
}

fn as_move(cause: Cause) -> Move {
    match cause {
        Cause::Arc(arc, _) => Move::Arc(arc.diagram.0, arc.state, arc.index),
        Cause::Expiry(run) => Move::Expiry(run.id.0),
    }
}

/// Follows a run in the reference, which allows only times that respect every timer and every `when` arc.
fn assert_is_a_violating_run(reference: &Reference<'_>, run: &ConcreteRun, context: &str) {
    let matches = |world: &World, slots: &[i32]| {
        (0..).zip(&world.values).all(|(id, &value)| run.automaton.value_of(VariableId(id), slots) == Some(value))
            && (0..).zip(&world.states).all(|(id, &at)| run.automaton.state_of(DiagramId(id), slots).unwrap_or(0) == at)
    };
    let take = |worlds: Vec<World>, wanted: Move| -> Vec<World> {
        let mut next: Vec<_> = worlds.iter().flat_map(|world| reference.moves(world)).collect();
        next.dedup();
        next.into_iter().filter(|(step, _)| *step == wanted).map(|(_, world)| world).collect()
    };
    let wait = |worlds, from: i64, to: i64| {
        assert!(from <= to, "time runs backwards in {context}");
        (from..to).fold(worlds, |worlds, _| take(worlds, Move::Tick))
    };
    let mut worlds: Vec<World> = reference.initial().into_iter().filter(|world| matches(world, &run.initial)).collect();
    let mut now = 0;
    for (index, moment) in run.moments.iter().enumerate() {
        let step = as_move(moment.step.cause);
        if run.loop_from.is_some_and(|from| from <= index) {
            assert!(
                moment.time == now && reference.is_instant(step, &worlds[0]),
                "the loop is not forced in {context}"
            );
        }
        worlds = take(wait(worlds, now, moment.time), step);
        worlds.retain(|world| matches(world, &moment.slots));
        assert!(!worlds.is_empty(), "step {index} is impossible in {context}");
        now = moment.time;
    }
    let broken = wait(worlds, now, run.end).iter().any(|world| reference.is_broken(world));
    assert!(broken || run.loop_from.is_some(), "the run breaks nothing in {context}");
}

/// Compares everything that a search finds, and gives the kinds of claim with their verdicts.
fn compare(seed: u64, scenario: &Scenario) -> Vec<(&'static str, bool)> {
    let spec = &*scenario.spec;
    let reference = |index: usize| Reference { spec, inputs: &scenario.inputs, property: &spec.properties[index] };
    let answers: Vec<Answer> = (0..spec.properties.len()).map(|index| reference(index).explore()).collect();
    for reductions in reductions() {
        let max_states = (!reductions.extrapolate).then_some(500);
        let options = SearchOptions { reductions, max_states, coverage: true, ..SearchOptions::default() };
        let findings = search(std::slice::from_ref(scenario), &options).unwrap().remove(0);
        let context = format!("{:?} with {reductions:?} of\n{}", scenario.inputs, text_of(seed));
        for (index, (finding, answer)) in findings.properties.iter().zip(&answers).enumerate() {
            let context = format!("p{index} in {context}");
            if let Some(Violation::Run(witness)) = &finding.violation {
                let run = scenario.concrete_run(finding.property, witness).unwrap();
                assert_is_a_violating_run(&reference(index), &run, &context);
                // The expiries of freed timers are no steps of the search.
                if !witness.loops() && !reductions.free_unread {
                    assert_eq!(Some(witness.steps()), answer.steps, "the length for {context}");
                } else if !witness.loops() {
                    assert!(Some(witness.steps()) <= answer.steps, "the length for {context}");
                }
            }
            if findings.cut.is_none() {
                let found = (finding.violation.is_some(), finding.triggered, finding.shortfall);
                assert_eq!(found, (answer.violated, answer.triggered, answer.shortfall), "{context}");
            }
        }
        if findings.cut.is_none() {
            let arcs: BTreeSet<Move> = findings.arcs.iter().map(|a| Move::Arc(a.diagram.0, a.state, a.index)).collect();
            assert_eq!((&arcs, &findings.matrices), (&answers[0].arcs, &answers[0].shown), "{context}");
        } else {
            assert!(findings.cut == Some(Cut::States) && !reductions.extrapolate, "{context}");
        }
    }
    let kind = |claim: &Claim| match claim {
        Claim::Invariant { .. } => "always",
        Claim::Deadline { .. } => "within",
        Claim::Delay { .. } => "not_before",
        Claim::Reachable(_) => "reachable",
        Claim::Progress { .. } => "rest",
    };
    let judged = spec.properties.iter().zip(answers).filter(|(_, answer)| answer.triggered || answer.violated);
    judged.map(|(property, answer)| (kind(&property.claim), answer.violated)).collect()
}

#[test]
fn zones_agree_with_integer_time_under_every_reduction() {
    let compare_all = |seed| scenarios(seed).iter().flat_map(|scenario| compare(seed, scenario)).collect::<Vec<_>>();
    let mut counts = BTreeMap::new();
    for verdict in seeds().into_par_iter().flat_map_iter(compare_all).collect::<Vec<_>>() {
        *counts.entry(verdict).or_insert(0) += 1;
    }
    assert!(counts.len() == 10 && counts.values().all(|&count| count >= 20), "too few of some verdict: {counts:?}");
}

#[test]
fn a_limit_on_states_cuts_at_the_same_place_on_any_number_of_threads() {
    let all: Vec<Scenario> = (0..20).flat_map(scenarios).collect();
    let run = |threads, max_states| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| search(&all, &SearchOptions { max_states, ..SearchOptions::default() }).unwrap())
    };
    let whole = run(1, None);
    let total: u64 = whole.iter().map(|findings| findings.states).sum();
    assert_eq!(run(4, Some(total)), whole);
    for limit in [0, 1, total / 3, total - 1] {
        let cut = run(1, Some(limit));
        assert_eq!(cut.iter().map(|findings| findings.states).sum::<u64>(), limit);
        assert_eq!(cut.last().unwrap().cut, Some(Cut::States));
        assert_eq!(run(4, Some(limit)), cut);
    }
}

#[test]
#[ignore = "writes the specs under target/tmp/random, for scripts/compare-tchecker"]
fn write_the_random_specs() {
    let directory = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("random");
    std::fs::create_dir_all(&directory).unwrap();
    seeds().for_each(|seed| std::fs::write(directory.join(format!("{seed}.yaml")), text_of(seed)).unwrap());
}
