//! Synthetic traces for test benches: conforming ones that cover the arcs and timer ends, and near misses.

mod aim;
mod bench;
mod cover;
mod goal;
mod miss;
mod report;
mod save;

use std::collections::BTreeSet;

use poecheck_models::{Dice, Scenario, SearchOptions, search};
use poecheck_spec::{DiagramId, Dimension, End, FamilyId, Spec};

use crate::analysis::check::{Micros, ScenarioName};
use crate::analysis::error::Error;
use crate::analysis::replay::{Conformance, Request, SpecChoice};
use crate::analysis::subject::Subject;
use bench::{Bench, Sample};
use cover::{Cover, Searched};
use goal::{Goal, TimerEnd};
use miss::{NearMiss, near_miss};
pub(crate) use report::{GenerateReport, Item, Share};
use report::{Miss, Omission, Trace};
pub(crate) use save::{MANIFEST, earlier_traces, save};

/// Makes traces for the diagrams named, or for all. Each has had its verdict from `replay`.
pub(crate) fn generate(
    subject: &Subject,
    diagrams: &[String],
    seed: u64,
    options: &SearchOptions,
) -> Result<GenerateReport, Error> {
    let spec = &*subject.spec;
    let mut chosen = diagrams.iter().map(|name| spec.find_diagram(name)).collect::<Result<Vec<_>, _>>()?;
    if chosen.is_empty() {
        chosen.extend((0..spec.diagrams.len()).map(DiagramId));
    }
    if spec.observations.is_empty() {
        return Err(Error::Usage(format!("{} has no `observations`, so its runs show no events", spec.name)));
    }
    let scenarios = scenarios(subject, &chosen)?;
    let findings = search(&scenarios, &SearchOptions { coverage: true, ..options.clone() })?;
    let searched: Vec<Searched<'_>> = scenarios.iter().zip(&findings).collect();
    let complete = findings.iter().all(|findings| findings.cut.is_none());

    let goals = Goal::all(spec, &chosen);
    let is_open_end = |goal: Goal| matches!(goal, Goal::End(end) if end.bound(spec).is_none());
    let within_reach = |&goal: &Goal| !is_open_end(goal) && findings.iter().any(|findings| goal.is_in(findings));
    let reachable: BTreeSet<Goal> = goals.iter().copied().filter(within_reach).collect();
    let request = Request::new(SpecChoice::Given(subject.clone()));
    let mut bench = Bench::new(subject, &request);
    let cover = Cover::find(&reachable, &searched, &mut bench, options, seed)?;

    let numbered = cover.kept.iter().zip(1..);
    let mut traces: Vec<Trace> = numbered.map(|(sample, number)| conforming(&bench, sample, number, &goals)).collect();
    let (mut not_covered, mut dice) = (Vec::new(), Dice(!seed));
    for &goal in &goals {
        let kind = if matches!(goal, Goal::Arc(_)) { Item::Arc } else { Item::TimerEnd };
        let (kind, reason) = match goal {
            _ if is_open_end(goal) => (kind, "the range is open at this end".to_owned()),
            _ if !reachable.contains(&goal) && complete => (kind, goal.why_unreached(spec)),
            _ if !reachable.contains(&goal) => (kind, "the search was cut short before it got there".to_owned()),
            _ if cover.open.contains(&goal) => (kind, why_open(&cover, goal)),
            Goal::Arc(_) => continue,
            Goal::End(end) => match near_miss(end, &cover.kept, &mut bench, &mut dice)? {
                Ok(miss) => {
                    traces.push(faulty(&bench, end, &miss));
                    continue;
                }
                Err(reason) => (Item::NearMiss, reason),
            },
        };
        not_covered.push(Omission { kind, name: goal.name(spec), reason });
    }

    let share = |kind: Item, total: u64| Share {
        covered: total - not_covered.iter().filter(|omission| omission.kind == kind).count() as u64,
        total,
    };
    let arcs = share(Item::Arc, goals.iter().filter(|goal| matches!(goal, Goal::Arc(_))).count() as u64);
    let timer_ends = share(Item::TimerEnd, goals.len() as u64 - arcs.total);
    Ok(GenerateReport {
        generator: report::GENERATOR,
        spec: spec.name.clone(),
        settings: subject.settings.iter().map(|setting| subject.show(setting)).collect(),
        seed,
        complete: complete && options.deadline.is_none_or(|deadline| std::time::Instant::now() < deadline),
        arcs,
        timer_ends,
        near_misses: share(Item::NearMiss, timer_ends.covered),
        traces,
        not_covered,
    })
}

/// The scenarios in which one of the diagrams is active, with nothing watched. A family's own `set` is left out,
/// since a trace has to conform under the spec's figures.
fn scenarios(subject: &Subject, diagrams: &[DiagramId]) -> Result<Vec<Scenario>, Error> {
    let (mut scenarios, mut seen) = (Vec::new(), BTreeSet::new());
    for family in (0..subject.spec.families.len()).map(FamilyId) {
        for scenario in Scenario::all(&subject.spec, family)? {
            let inputs: Vec<i64> = subject.spec.inputs().map(|id| scenario.input(id)).collect();
            let all = diagrams.len() == subject.spec.diagrams.len();
            if seen.insert(inputs) && (all || scenario.automaton()?.diagrams().any(|id| diagrams.contains(&id))) {
                scenarios.push(Scenario { properties: Vec::new(), matrices: Vec::new(), ..scenario });
            }
        }
    }
    Ok(scenarios)
}

fn why_open(cover: &Cover<'_>, goal: Goal) -> String {
    let usual = match goal {
        Goal::Arc(_) => "no run to it was found within the limits of the search",
        Goal::End(_) => "in the runs found, no event shows the timer expiring there",
    };
    cover.obstacles.get(&goal).map_or(usual, String::as_str).to_owned()
}

fn conforming(bench: &Bench<'_>, sample: &Sample<'_>, number: usize, goals: &BTreeSet<Goal>) -> Trace {
    let own = sample.goals.keys().filter(|goal| goals.contains(goal));
    let covers: Vec<String> = own.map(|goal| goal.name(bench.spec)).collect();
    let mut claims = vec!["Expected verdict: conforms".to_owned(), "The run behind it covers:".to_owned()];
    claims.extend(covers.iter().map(|name| format!("  {name}")));
    let file = format!("{}/{number:03}-{}.trace", save::CONFORMING, bench.spec[sample.scenario.family].name);
    Trace { covers, ..trace(file, Conformance::Conforms, sample, bench.text(sample, &claims)) }
}

fn faulty(bench: &Bench<'_>, end: TimerEnd, NearMiss { sample, duration }: &NearMiss<'_>) -> Trace {
    let spec: &Spec = bench.spec;
    let (timer, bound) = (spec[end.timer].name.clone(), end.bound_name(spec));
    let (parameter, allowed) = (spec[spec[end.timer].parameter].name.clone(), end.bound(spec).unwrap_or_default());
    let [lasts, by, limit] = [*duration, (duration - allowed).abs(), allowed].map(|time| Dimension::Time.show(time));
    let side = if end.end == End::Min { "under" } else { "over" };
    let claims = [
        format!("Expected verdict: violates {parameter}"),
        format!("Near miss: {timer} lasts {lasts}, which is {by} {side} {bound} ({limit})."),
    ];
    let file = format!("{}/{bound}-{timer}.trace", save::NEAR_MISS);
    let miss = Miss { timer, parameter, bound, allowed: Micros(allowed), duration: Micros(*duration) };
    Trace { miss: Some(miss), ..trace(file, Conformance::Violates, sample, bench.text(sample, &claims)) }
}

fn trace(file: String, expect: Conformance, sample: &Sample<'_>, text: String) -> Trace {
    let (scenario, events) = (ScenarioName::of(sample.scenario), sample.facts.len() as u64);
    Trace {
        file,
        expect,
        scenario,
        events,
        covers: Vec::new(),
        miss: None,
        digest: save::digest(text.as_bytes()),
        text,
    }
}
