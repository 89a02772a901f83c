//! Runs and counterexamples of the built-in editions.

use std::sync::Arc;

use poecheck_models::{
    Automaton, Catalog, Cause, Dice, Habits, Moment, Scenario, SearchOptions, Simulator, Stop, Violation, Walk, search,
};
use poecheck_spec::{FamilyId, PropertyId, Spec, VariableId};

use super::log::{Complaint, Log};
use super::{assert_none, seeds};

fn edition(name: &str, settings: &[(&str, &str)]) -> Arc<Spec> {
    let mut spec = poecheck_spec::load(name).unwrap();
    let settings: Vec<_> = settings.iter().map(|(name, value)| spec.setting(name, value).unwrap()).collect();
    spec.apply(&settings).unwrap();
    Arc::new(spec)
}

fn describe(scenario: &Scenario) -> String {
    let spec = &scenario.spec;
    let input = |&(id, value): &(VariableId, i64)| format!(" {}={}", spec[id].name, spec.show(spec[id].ty, value));
    scenario.inputs.iter().map(input).collect()
}

/// A PD whose class current lies in a grey zone does not conform, and a log gives the signature that it means to show.
/// So such a run is cut where the PSE first reads another.
fn until_misread(scenario: &Scenario, automaton: &Automaton, walk: Walk) -> Walk {
    let variable = |name| scenario.spec.find_variable(name).unwrap();
    let [current, read, shown, has_read] = ["class_current", "pd_class_sig", "pd_sig", "class_read"].map(variable);
    let grey = scenario.spec.show(scenario.spec[current].ty, scenario.input(current)) == "grey";
    let misreads = |&step: &usize| {
        let value = |id, steps| automaton.value_of(id, walk.state_after(steps));
        value(has_read, step) < value(has_read, step + 1) && value(read, step + 1) != value(shown, step + 1)
    };
    (0..walk.moments.len()).find(|step| grey && misreads(step)).map_or(walk.clone(), |steps| walk.prefix(steps))
}

/// The rules on fields that this run does break, by their first names. The model's PD can give up its MPS time after
/// time while it stays attached.
fn rightly_broken(automaton: &Automaton, walk: &Walk) -> Vec<&'static str> {
    let spec = automaton.spec();
    let gives_up = |moment: &&Moment| matches!(moment.step.cause, Cause::Arc(arc, _) if spec[arc.diagram].states[arc.of(spec).to].name == "GIVEN_UP");
    let again = walk.moments.iter().filter(gives_up).count() > 1;
    Vec::from_iter(again.then_some("mps-keeps-power"))
}

fn is_of_a_field(spec: &Spec, complaint: &Complaint) -> bool {
    spec.observations.iter().flat_map(|observation| &observation.rules).any(|rule| rule.names == complaint.rules)
}

/// What is held against the log of a run, but for what is rightly held against it.
fn wrongful(log: &Log, catalog: &mut Catalog, automaton: &Automaton, walk: &Walk) -> Vec<Complaint> {
    let (mut complaints, broken) = (log.complaints(catalog), rightly_broken(automaton, walk));
    complaints.retain(|each| !(is_of_a_field(automaton.spec(), each) && broken.contains(&each.rules[0].as_str())));
    complaints
}

/// Replays `count` random runs of an edition, with simultaneous steps in any order, each after `blur`. No stretch may
/// go unjudged, and no violation may be found, of a diagram or of any rule, but for one that is [`rightly_broken`].
fn runs_conform(name: &str, count: u64, blur: fn(&mut Log, &Spec, &mut Dice)) {
    let spec = edition(name, &[]);
    let (mut catalog, mut failures, mut events) = (Catalog::new(Arc::clone(&spec)).unwrap(), Vec::new(), 0);
    let families: Vec<_> = (0..spec.families.len()).map(|id| Scenario::all(&spec, FamilyId(id)).unwrap()).collect();
    for seed in seeds(count) {
        let mut dice = Dice(seed);
        let family = dice.pick(&families);
        let scenario = dice.pick(family);
        let automaton = scenario.automaton().unwrap();
        let simulator = Simulator::new(&automaton, Habits::default(), dice.roll()).unwrap();
        let walk = until_misread(scenario, &automaton, simulator.run(40 + dice.below(300)).unwrap());
        let mut log = Log::of(&automaton, &walk);
        log.declare_only(&scenario.inputs);
        blur(&mut log, &spec, &mut dice);
        events += log.facts.len() as u64;
        if let Some(complaint) = wrongful(&log, &mut catalog, &automaton, &walk).first() {
            let (family, inputs, log) = (&spec[scenario.family].name, describe(scenario), log.text(&spec));
            failures.push(format!("{name} {family} seed {seed}: {}\n#{inputs}\n{log}", complaint.text));
        }
    }
    assert_none(failures);
    assert!(events > 2 * count, "only {events} events");
}

fn jitter(log: &mut Log, dice: &mut Dice) {
    log.jitter(*dice.pick(&[1, 50, 1_000, 20_000, 1_000_000]), dice);
}

fn blur_in_any_way(log: &mut Log, spec: &Spec, dice: &mut Dice) {
    let [hide, forget, cut, shake] = [(); 4].map(|()| dice.one_in(2));
    hide.then(|| log.hide_kinds(spec, dice));
    forget.then(|| log.forget_declarations(dice));
    cut.then(|| log.cut_prefix(dice));
    shake.then(|| jitter(log, dice));
}

#[test]
fn random_runs_conform() {
    runs_conform("802.3cv", 200, |_, _, _| {});
}

#[test]
fn random_runs_conform_with_timestamps_jittered() {
    runs_conform("802.3cv", 100, |log, _, dice| jitter(log, dice));
}

#[test]
fn random_runs_conform_with_kinds_of_event_hidden() {
    runs_conform("802.3cv", 40, Log::hide_kinds);
}

#[test]
fn random_runs_conform_with_declarations_left_out() {
    runs_conform("802.3cv", 60, |log, _, dice| log.forget_declarations(dice));
}

#[test]
fn random_runs_conform_with_their_beginning_cut_off() {
    runs_conform("802.3cv", 40, |log, _, dice| log.cut_prefix(dice));
}

#[test]
fn random_runs_of_the_other_editions_conform_however_they_are_blurred() {
    ["802.3af", "802.3at", "802.3bt"].iter().for_each(|name| runs_conform(name, 15, blur_in_any_way));
}

/// The first counterexample to a property breaks no diagram or timer, and no rule but one that is [`rightly_broken`].
fn assert_counterexample_replays(spec: &Arc<Spec>, id: PropertyId) {
    let options = SearchOptions { stop: Stop::AtViolation, ..Default::default() };
    let found = spec[id].families.iter().find_map(|&family| {
        let mut own = Spec::clone(spec);
        own.apply(&spec[family].settings).unwrap();
        let mut scenarios = Scenario::all(&Arc::new(own), family).unwrap();
        scenarios.retain(|scenario| scenario.properties.contains(&id));
        scenarios.iter_mut().for_each(|scenario| (scenario.properties, scenario.matrices) = (vec![id], Vec::new()));
        let findings = search(&scenarios, &options).unwrap();
        scenarios.into_iter().zip(findings).find_map(|(scenario, findings)| match &findings.properties[0].violation {
            Some(Violation::Run(witness)) => Some(scenario.concrete_run(id, witness).unwrap()),
            _ => None,
        })
    });
    let run = found.unwrap_or_else(|| panic!("{} holds", spec[id].id));
    let walk = Walk::from(&run);
    let mut log = Log::of(&run.automaton, &walk);
    log.declare_only(&run.inputs);
    let mut catalog = Catalog::new(Arc::clone(run.automaton.spec())).unwrap();
    if let Some(complaint) = wrongful(&log, &mut catalog, &run.automaton, &walk).first() {
        panic!("{} {}: {}\n{}", spec.name, spec[id].id, complaint.text, log.text(spec));
    }
}

#[test]
fn the_expected_counterexamples_replay_on_the_spec_that_gave_them() {
    let mut count = 0;
    for spec in ["802.3af", "802.3at", "802.3bt", "802.3cv"].map(|name| edition(name, &[])) {
        for id in (0..spec.properties.len()).map(PropertyId).filter(|&id| spec[id].expect_violated.is_some()) {
            assert_counterexample_replays(&spec, id);
            count += 1;
        }
    }
    assert!(count >= 8);
}

#[test]
fn counterexamples_made_by_a_changed_figure_replay_under_that_figure() {
    for (name, value, property) in [
        ("T_AUTO_PD2.min", "3s", "autoclass-window"),
        ("T_MPDO_PD.max", "330ms", "mps-keeps-power"),
        ("T_DELAY.min", "40ms", "inrush-before-load"),
    ] {
        let spec = edition("802.3cv", &[(name, value)]);
        assert_counterexample_replays(&spec, spec.find_property(property).unwrap());
    }
}
