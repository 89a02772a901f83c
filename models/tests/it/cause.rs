//! Each stated inequality is tight, on random specs. The integer-time reference judges the values, not the zone engine.

use std::sync::Arc;

use poecheck_models::{Move, Scenario, SearchOptions, Suspects, Violation, diagnose, search, turning_point};
use poecheck_spec::{End, FamilyId, PropertyId, Setting, Spec, load_str};
use rayon::prelude::*;

use crate::random_spec::random_spec;
use crate::reference::Reference;

/// `POECHECK_SEEDS=20000` makes a longer run.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("POECHECK_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

fn scenarios(spec: &Spec, property: PropertyId, settings: &[Setting]) -> Vec<Scenario> {
    let mut spec = spec.clone();
    spec.apply(settings).unwrap();
    let all = Scenario::all(&Arc::new(spec), FamilyId(0)).unwrap();
    all.into_iter().map(|scenario| Scenario { properties: vec![property], matrices: Vec::new(), ..scenario }).collect()
}

/// Whether the property is violated nowhere and triggered somewhere.
fn passes(spec: &Spec, property: PropertyId, settings: &[Setting]) -> bool {
    let explore =
        |own: &Scenario| Reference { spec: &own.spec, inputs: &own.inputs, property: &spec[property] }.explore();
    let answers: Vec<_> = scenarios(spec, property, settings).iter().map(explore).collect();
    answers.iter().all(|answer| !answer.violated) && answers.iter().any(|answer| answer.triggered)
}

/// The settings of all the moves, with one of them at another value.
fn with_value(spec: &Spec, moves: &[Move], changed: &Move, value: i64) -> Vec<Setting> {
    let is_passed = |end: i64| if changed.towards == End::Max { value > end } else { value < end };
    let dragged = changed.dragged.iter().filter(|&&bound| spec.bound_value(bound).is_some_and(is_passed));
    let own = [changed.bound].into_iter().chain(dragged.copied()).map(|bound| Setting { bound, value });
    own.chain(moves.iter().filter(|own| own.bound != changed.bound).flat_map(Move::settings)).collect()
}

/// Checks the cause of one property, and gives its moves.
fn examine(spec: &Spec, property: PropertyId, edited: bool, context: &str) -> Vec<Move> {
    let options = SearchOptions::default();
    let mut all = scenarios(spec, property, &[]);
    let findings = search(&all, &options).unwrap();
    let Some(first) = findings.iter().position(|own| own.properties[0].violation.is_some()) else { return Vec::new() };
    all.swap(0, first);
    let run = match &findings[first].properties[0].violation {
        Some(Violation::Run(witness)) => Some(all[0].concrete_run(property, witness).unwrap()),
        _ => None,
    };
    let bounds = (0..spec.parameters.len()).flat_map(|id| spec.bounds(poecheck_spec::ParameterId(id)));
    let suspects = Suspects { edited: bounds.filter(|_| edited).collect(), effort: 20_000, ..Suspects::default() };
    let options = SearchOptions { max_states: Some(5_000), ..options };
    let moves = diagnose(&all, run.as_ref(), &suspects, &options).moves;
    for own in &moves {
        let context = format!("{own:#?} in {context}");
        let at = |value| with_value(spec, &moves, own, value);
        assert!(!own.inequality.holds(&[]), "the spec keeps {context}");
        assert!(passes(spec, property, &at(own.value)), "no pass at {context}");
        assert!(!passes(spec, property, &at(own.failing())), "a pass before {context}");
        assert!(own.inequality.holds(&at(own.value)) && !own.inequality.holds(&at(own.failing())), "{context}");
        if let Some(end) = own.onward {
            let step = own.value - own.failing();
            let further = (1..4).map(|count| own.value + count * step).filter(|&value| value >= 0);
            let further = further.filter(|&value| end.is_none_or(|end| (end - value) * step >= 0)).chain(end);
            further.for_each(|value| assert!(passes(spec, property, &at(value)), "{value} fails, beyond {context}"));
        }
    }
    moves
}

#[test]
fn the_verdict_turns_where_each_stated_inequality_does() {
    let causes = seeds(150).into_par_iter().flat_map_iter(|seed| {
        let text = random_spec(seed);
        let spec = load_str("random.yaml", &text).unwrap();
        let examine = |id| examine(&spec, PropertyId(id), seed % 2 == 0, &format!("p{id} of\n{text}"));
        (0..spec.properties.len()).map(examine).filter(|moves| !moves.is_empty()).collect::<Vec<_>>()
    });
    let causes: Vec<Vec<Move>> = causes.collect();
    let count = |test: fn(&Move) -> bool| causes.iter().filter(|moves| test(&moves[0])).count();
    let kinds = [
        count(|own| own.inequality.strict),
        count(|own| own.inequality.deadline),
        count(|own| own.inequality.summands().count() > 1),
        count(|own| own.onward.is_some()),
        count(|own| !own.dragged.is_empty()),
        count(|own| own.was.is_none()),
    ];
    println!("{} causes, of the kinds {kinds:?}", causes.len());
    assert!(kinds.iter().all(|&count| count > 0), "some kind of cause was never tried: {kinds:?}");
}

#[test]
fn the_inequality_at_a_limit_of_slack_turns_there() {
    let found = seeds(600).into_par_iter().map(|seed| {
        let spec = load_str("random.yaml", &random_spec(seed)).unwrap();
        let Some(bound) = spec.bound("T00.max").ok().filter(|&bound| spec.bound_value(bound).is_some()) else {
            return 0;
        };
        let (options, at) = (SearchOptions::default(), |value| [Setting { bound, value }]);
        let scenario = |value| scenarios(&spec, PropertyId(0), &at(value)).swap_remove(0);
        let fails = |&value: &i64| search(&[scenario(value)], &options).unwrap()[0].properties[0].violation.is_some();
        let now = spec.bound_value(bound).unwrap();
        let Some(failing) = (now..now + 8).find(fails).filter(|&value| value > now) else { return 0 };
        let rule = turning_point(&scenario(now), bound, [failing - 1, failing], &options).expect("a race decides it");
        assert!(rule.holds(&at(failing - 1)) && !rule.holds(&at(failing)), "seed {seed}: {rule:#?}");
        1
    });
    assert!(found.sum::<u32>() > 2);
}
