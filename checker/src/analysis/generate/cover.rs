//! A small set of conforming runs that covers the goals.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use poecheck_models::{Dice, Findings, Habits, Races, Scenario, SearchOptions, Simulator, Walk};
use poecheck_spec::End;

use super::aim::shortest_run;
use super::bench::{Bench, Sample};
use super::goal::Goal;
use crate::analysis::error::Error;
use crate::analysis::replay::Conformance;

/// How many random runs of a scenario are chosen from, and the steps in each.
const WALKS: usize = 48;
const STEPS: usize = 250;
/// How many steps a run goes on, undisturbed, after the last thing that it is kept for.
const TAIL: usize = 40;
/// In how many scenarios a goal is sought by chance, and then by search.
const TRIES: usize = 3;
/// How many runs of a scenario `replay` may turn down before the scenario is left.
const MOST_REJECTED: usize = 3;

pub(super) type Searched<'a> = (&'a Scenario, &'a Findings);

pub(super) struct Cover<'a> {
    /// What no kept run covers yet.
    pub open: BTreeSet<Goal>,
    pub kept: Vec<Sample<'a>>,
    /// For a goal that a run did cover, why that run could not be kept.
    pub obstacles: BTreeMap<Goal, String>,
    dice: Dice,
}

impl<'a> Cover<'a> {
    /// Each goal is in some scenario's findings.
    pub fn find(
        goals: &BTreeSet<Goal>,
        searched: &[Searched<'a>],
        bench: &mut Bench<'_>,
        options: &SearchOptions,
        seed: u64,
    ) -> Result<Self, Error> {
        let mut cover = Self { open: goals.clone(), kept: Vec::new(), obstacles: BTreeMap::new(), dice: Dice(seed) };
        cover.by_chance(searched, bench)?;
        cover.by_search(searched, bench, options)?;
        for index in (0..cover.kept.len()).rev() {
            let elsewhere = |goal| cover.kept.iter().filter(|sample| sample.goals.contains_key(goal)).count() > 1;
            if cover.kept[index].goals.keys().filter(|goal| goals.contains(goal)).all(elsewhere) {
                cover.kept.remove(index);
            }
        }
        Ok(cover)
    }

    /// Takes the scenario that holds most of what is open, again and again, and the best of its random runs.
    fn by_chance(&mut self, searched: &[Searched<'a>], bench: &mut Bench<'_>) -> Result<(), Error> {
        let holds = |findings| self.open.iter().copied().filter(|goal| goal.is_in(findings)).collect::<Vec<_>>();
        let mut unused: Vec<_> =
            searched.iter().map(|&(scenario, findings)| (scenario, findings.states, holds(findings))).collect();
        let mut tries: BTreeMap<Goal, usize> = BTreeMap::new();
        loop {
            let wanted = |goal: &Goal| self.open.contains(goal) && tries.get(goal) != Some(&TRIES);
            unused.iter_mut().for_each(|(.., goals)| goals.retain(wanted));
            unused.retain(|(.., goals)| !goals.is_empty());
            let best = (0..unused.len()).min_by_key(|&index| (Reverse(unused[index].2.len()), unused[index].1));
            let Some((scenario, _, goals)) = best.map(|index| unused.remove(index)) else { return Ok(()) };
            goals.into_iter().for_each(|goal| *tries.entry(goal).or_default() += 1);
            let automaton = Rc::new(scenario.automaton()?);
            let mut samples = Vec::new();
            for end in [Some(End::Min), Some(End::Max), None].into_iter().cycle().take(WALKS) {
                let walk = Simulator::new(
                    &automaton,
                    Habits { calm: false, races: Races::Uninterrupted, end },
                    self.dice.roll(),
                )?
                .run(STEPS)?;
                samples.push(Sample::new(scenario, &automaton, walk)?);
            }
            self.keep_best(samples, bench)?;
        }
    }

    /// Searches for each goal that is left, in the smallest scenario of each of a few families.
    fn by_search(
        &mut self,
        searched: &[Searched<'a>],
        bench: &mut Bench<'_>,
        options: &SearchOptions,
    ) -> Result<(), Error> {
        for goal in self.open.clone() {
            let holding: Vec<_> = searched.iter().filter(|(_, findings)| goal.is_in(findings)).collect();
            let families = holding.chunk_by(|(a, _), (b, _)| a.family == b.family);
            let mut smallest: Vec<_> = families.filter_map(|all| all.iter().min_by_key(|(_, f)| f.states)).collect();
            smallest.sort_by_key(|(_, findings)| findings.states);
            for (scenario, _) in smallest.into_iter().take(TRIES) {
                if !self.open.contains(&goal) {
                    break;
                }
                let Some(run) = shortest_run(scenario, goal, options)? else { continue };
                let (walk, automaton) = (Walk::from(&run), Rc::new(run.automaton));
                let mut samples = Vec::new();
                for index in 0..WALKS / 4 {
                    let habits = Habits { calm: index == 0, races: Races::Uninterrupted, end: None };
                    let walk = Simulator::resume(&automaton, walk.clone(), habits, self.dice.roll()).run(STEPS)?;
                    samples.push(Sample::new(scenario, &automaton, walk)?);
                }
                self.keep_best(samples, bench)?;
            }
        }
        Ok(())
    }

    /// Keeps the run that covers most of what is open, for as long as one covers anything.
    fn keep_best(&mut self, mut samples: Vec<Sample<'a>>, bench: &mut Bench<'_>) -> Result<(), Error> {
        let mut rejected = 0;
        while rejected < MOST_REJECTED {
            let merit = |(index, sample): (usize, &Sample<'_>)| {
                let news = sample.goals.iter().filter(|(goal, _)| self.open.contains(goal));
                Some((Reverse(news.clone().count()), *news.map(|(_, steps)| steps).max()?, index))
            };
            let Some((_, steps, index)) = samples.iter().enumerate().filter_map(merit).min() else { break };
            let sample = self.shortened(samples.swap_remove(index), steps)?;
            let report = bench.replay(&sample)?;
            if report.verdict == Conformance::Conforms {
                self.open.retain(|goal| !sample.goals.contains_key(goal));
                self.kept.push(sample);
                continue;
            }
            let obstacle = match report.ports.iter().flat_map(|port| &port.violations).next() {
                Some(violation) => format!("the runs found break {}: {}", violation.rules[0], violation.message),
                None => "the runs found show nothing that `replay` can judge".to_owned(),
            };
            self.obstacles.extend(sample.goals.keys().map(|&goal| (goal, obstacle.clone())));
            rejected += 1;
        }
        Ok(())
    }

    /// The run up to the instant of this step, and then what follows by itself. The whole run if that shows no event.
    fn shortened(&mut self, whole: Sample<'a>, steps: usize) -> Result<Sample<'a>, Error> {
        let time = whole.walk.moments[steps - 1].time;
        let prefix = whole.walk.prefix(whole.walk.moments.partition_point(|moment| moment.time <= time));
        let simulator = Simulator::resume(
            &whole.automaton,
            prefix,
            Habits { calm: true, races: Races::Uninterrupted, end: None },
            self.dice.roll(),
        );
        let short = Sample::new(whole.scenario, &whole.automaton, simulator.run(TAIL)?)?;
        Ok(if short.facts.is_empty() { whole } else { short })
    }
}
