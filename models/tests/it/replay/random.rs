//! Runs and counterexamples of small random specs, with random observations.

use std::sync::Arc;

use poecheck_models::{Catalog, Dice, Habits, Races, Scenario, SearchOptions, Simulator, Violation, Walk, search};
use poecheck_spec::{FamilyId, Spec, load_str};

use super::log::{Complaint, Log};
use super::oracle::Oracle;
use super::{assert_none, seeds};
use crate::random_spec::random_spec;

/// A random spec in which up to four events mark entries into states and changes of variables.
fn observed_spec(seed: u64, more: &str) -> (String, Arc<Spec>) {
    let (mut text, mut dice) = (random_spec(seed).replace("  i: {}", "  i: { declared: dut.i }"), Dice(!seed));
    let bare = load_str("random.yaml", &text).unwrap();
    let states = bare.diagrams.iter().flat_map(|d| d.states.iter().map(move |s| format!("{}.{}", d.name, s.name)));
    let others = ["a", "!a", "b", "!b", "n = 1", "w = HIGH"].map(str::to_owned);
    let conditions: Vec<String> = states.chain(others).collect();
    let events = 1 + dice.below(4);
    text += "events:\n";
    text.extend((0..events).map(|event| format!("  e{event}: {{ fields: {{ way: 0..9, n: 0..2 }} }}\n")));
    text += "observations:\n";
    for index in 0..events + dice.below(3) {
        let mut keys = format!("event: e{}, becomes: \"{}\"", index % events, dice.pick(&conditions));
        if dice.one_in(4) {
            keys += &format!(", from: \"{}\"", dice.pick(&conditions));
        }
        if dice.one_in(2) {
            keys += &format!(", is: {{ way: {index} }}");
        }
        if dice.one_in(3) {
            keys += ", shows: { n: n }, rules: [{ rule: shown, require: \"event.n = n\", message: wrong }]";
        }
        text += &format!("  o{index}: {{ {keys} }}\n");
    }
    text += more;
    let spec = load_str("random.yaml", &text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    (text, Arc::new(spec))
}

/// The first violation. A random spec can loop unseen past the limit on zones, so gaps are only counted.
fn accusation(log: &Log, catalog: &mut Catalog, unjudged: &mut usize) -> Option<Complaint> {
    let (gaps, violations): (Vec<_>, Vec<_>) = log.complaints(catalog).into_iter().partition(|c| c.rules.is_empty());
    *unjudged += gaps.len();
    violations.into_iter().next()
}

#[test]
fn random_runs_without_races_conform_however_they_are_blurred() {
    runs_conform(Races::None);
}

#[test]
fn random_runs_with_races_conform_however_they_are_blurred() {
    runs_conform(Races::All);
}

fn runs_conform(races: Races) {
    let (mut failures, mut events, mut unjudged) = (Vec::new(), 0, 0);
    for seed in seeds(150) {
        let ((text, spec), mut dice) = (observed_spec(seed, ""), Dice(seed));
        let mut catalog = Catalog::new(Arc::clone(&spec)).unwrap();
        let scenarios = Scenario::all(&spec, FamilyId(0)).unwrap();
        let gaps_before = unjudged;
        for round in 0..32 {
            // Each gap is slow to find, and one spec's are all alike.
            if unjudged > gaps_before {
                break;
            }
            let automaton = dice.pick(&scenarios).automaton().unwrap();
            let walk = Simulator::new(&automaton, Habits { races, ..Habits::default() }, dice.roll())
                .unwrap()
                .run(dice.below(40))
                .unwrap();
            let mut log = Log::of(&automaton, &walk);
            let [hide, forget, cut, shake] = [1, 2, 4, 8].map(|bit| round & bit != 0);
            hide.then(|| log.hide_kinds(&spec, &mut dice));
            forget.then(|| log.forget_declarations(&mut dice));
            cut.then(|| log.cut_prefix(&mut dice));
            shake.then(|| log.jitter(dice.between(1, 3), &mut dice));
            events += log.facts.len();
            if let Some(complaint) = accusation(&log, &mut catalog, &mut unjudged) {
                failures.push(format!("seed {seed} round {round}: {}\n{}{text}", complaint.text, log.text(&spec)));
                break;
            }
        }
    }
    assert_none(failures);
    assert!(events > 3000 && unjudged * 100 < events, "{unjudged} of {events} events are not judged");
}

#[test]
fn every_counterexample_replays_on_the_spec_that_gave_it() {
    let (mut failures, mut count, mut unjudged) = (Vec::new(), 0, 0);
    for seed in seeds(150) {
        let (text, spec) = observed_spec(seed, "");
        let mut catalog = Catalog::new(Arc::clone(&spec)).unwrap();
        let scenarios = Scenario::all(&spec, FamilyId(0)).unwrap();
        for (scenario, findings) in scenarios.iter().zip(search(&scenarios, &SearchOptions::default()).unwrap()) {
            for finding in &findings.properties {
                let Some(Violation::Run(witness)) = &finding.violation else { continue };
                let run = scenario.concrete_run(finding.property, witness).unwrap();
                let log = Log::of(&run.automaton, &Walk::from(&run));
                count += usize::from(!log.facts.is_empty());
                if let Some(complaint) = accusation(&log, &mut catalog, &mut unjudged) {
                    let property = &spec[finding.property].id;
                    failures.push(format!("seed {seed} {property}: {}\n{}{text}", complaint.text, log.text(&spec)));
                }
            }
        }
    }
    assert_none(failures);
    assert!(count > 50 && unjudged * 10 < count, "{unjudged} gaps in {count} counterexamples with events");
}

#[test]
fn a_damaged_log_conforms_exactly_when_the_integer_time_explorer_finds_a_run() {
    const VIEW: &str = "views:\n  all: { for: { i: all, k: all }, reactions: interruptible, same_step: 1us }\n";
    let (mut failures, mut verdicts, mut undecided) = (Vec::new(), [0; 2], 0);
    for seed in seeds(120) {
        let ((text, spec), mut dice) = (observed_spec(seed, VIEW), Dice(seed));
        let mut catalog = Catalog::new(Arc::clone(&spec)).unwrap();
        let scenarios = Scenario::all(&spec, FamilyId(0)).unwrap();
        for round in 0..12 {
            let automaton = dice.pick(&scenarios).automaton().unwrap();
            let simulator = Simulator::new(&automaton, Habits::default(), dice.roll()).unwrap();
            let mut log = Log::of(&automaton, &simulator.run(4 + dice.below(20)).unwrap());
            dice.one_in(3).then(|| log.hide_kinds(&spec, &mut dice));
            log.declared.retain(|_| dice.one_in(2));
            if !(1..=10).contains(&log.facts.len()) {
                continue;
            }
            dice.one_in(3).then(|| log.jitter(1, &mut dice));
            (0..round % 4).for_each(|_| log.damage(&mut dice));
            // Late enough that the last step cannot have been cut off.
            log.end = log.facts.last().unwrap().time + 2 * log.uncertainty + 2;
            let complaint = log.complaints(&mut catalog).into_iter().next();
            let cut_short = complaint.as_ref().is_some_and(|complaint| complaint.rules.is_empty());
            let Some(has_run) = (!cut_short).then(|| Oracle::new(&spec, &log).finds_a_run()).flatten() else {
                undecided += 1;
                break;
            };
            verdicts[usize::from(has_run)] += 1;
            if has_run != complaint.is_none() {
                let said = complaint.map_or("conforms, but has no run".to_owned(), |complaint| complaint.text);
                failures.push(format!("seed {seed} round {round}: {said}\n{}{text}", log.text(&spec)));
                break;
            }
        }
    }
    assert_none(failures);
    let [bad, good] = verdicts;
    assert!(
        good > 100 && bad > 40 && undecided * 10 < good + bad,
        "{good} conform, {bad} violate, {undecided} undecided"
    );
}
