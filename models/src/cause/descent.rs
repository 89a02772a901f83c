//! Moving bounds, each just as far as the counterexamples force it, until none is left.

use std::sync::Arc;

use poecheck_spec::{Bound, End, Setting, Spec};

use super::inequality::{Edge, Inequality, edge};
use super::moves::{Lever, Move, Moves, levers};
use super::trial::{Failure, Judgement, Obstacle, Trials};
use crate::constraints::{Constraints, Summand};
use crate::{Findings, Scenario};

/// The furthest that a bound is moved up.
pub(super) const FAR: i64 = 1 << 49;
/// The most counterexamples that one descent rules out. Each turn of a loop of timers can give a new one.
const MOST_ROUNDS: usize = 48;
/// The most bounds that are moved together.
const MOST_MOVES: usize = 3;

/// Whether a move may be made.
pub(super) type Policy<'a> = &'a dyn Fn(&Move) -> bool;

pub(super) struct Descent<'a> {
    /// All of the property's. The first is known to violate it.
    pub scenarios: &'a [Scenario],
    pub trials: Trials,
    /// The counterexamples met so far, each with the index of its scenario. Most bounds fail on one of these, which
    /// takes no search.
    pub known: Vec<(usize, Constraints)>,
    /// The distinct specs of the scenarios.
    specs: Vec<&'a Spec>,
}

impl<'a> Descent<'a> {
    pub fn new(scenarios: &'a [Scenario], trials: Trials) -> Self {
        let specs = scenarios.chunk_by(|a, b| Arc::ptr_eq(&a.spec, &b.spec)).map(|alike| &*alike[0].spec).collect();
        Self { scenarios, trials, known: Vec::new(), specs }
    }

    /// Goes on from `moves` until a search of the first `scope` scenarios finds no violation, and gives what it found
    /// in each. Only `lever` is moved, if one is given.
    pub fn run(
        &mut self,
        moves: &mut Moves,
        scope: usize,
        lever: Option<Lever>,
        policy: Policy<'_>,
    ) -> Result<Vec<Findings>, Failure> {
        let mut first = 0;
        for _ in 0..MOST_ROUNDS {
            let settings = moves.settings();
            let possible = self.known.iter().find(|(_, run)| run.solve(&settings).is_ok());
            let (index, obstacle) = match possible {
                Some((index, run)) => (*index, Obstacle::Run(run.clone())),
                None => {
                    // The scenario that failed last is the likeliest to fail again.
                    let mut scenarios = self.scenarios[..scope].to_vec();
                    scenarios.rotate_left(first);
                    match self.trials.judge(&scenarios, &settings)? {
                        Judgement::Passes(mut findings) => {
                            findings.rotate_right(first);
                            return Ok(findings);
                        }
                        Judgement::Fails(index, obstacle) => {
                            first = (first + index) % scope;
                            if let Obstacle::Run(run) = &obstacle {
                                self.known.push((first, run.clone()));
                            }
                            (first, obstacle)
                        }
                    }
                }
            };
            let next = match (&obstacle, lever) {
                (Obstacle::Run(run), _) => {
                    let levers = lever.map_or_else(|| levers(&run.summands()), |lever| vec![lever]);
                    let options = levers.into_iter().filter_map(|lever| self.rule_out(run, moves, lever));
                    options.filter(|own| policy(own)).min_by_key(|own| (moves.of(own.bound).is_none(), own.cost()))
                }
                (Obstacle::Unreached, Some(lever)) => self.open_way(index, moves, lever)?.filter(|own| policy(own)),
                (Obstacle::Unreached, None) => None,
            };
            let next = next.ok_or(Failure::Futile)?;
            moves.0.retain(|(own, _)| own.bound != next.bound);
            moves.0.push((next, index));
            if moves.0.len() > MOST_MOVES {
                return Err(Failure::Futile);
            }
        }
        Err(Failure::Cut)
    }

    /// The least move of one bound that makes a run impossible.
    pub fn rule_out(&self, run: &Constraints, moves: &Moves, lever: Lever) -> Option<Move> {
        let summand = run.summands().into_iter().find(|own| own.bound == lever.bound)?;
        let from = summand.under(&moves.settings());
        let far = if lever.towards == End::Max { FAR } else { 0 };
        let turns_back = moves.of(lever.bound).is_some_and(|own| own.towards != lever.towards);
        let is_dragged = moves.0.iter().flat_map(|(own, _)| &own.dragged).any(|&own| own == lever.bound);
        if turns_back || is_dragged || (far > from) != (lever.towards == End::Max) {
            return None;
        }
        let found = edge(run, lever.bound, [from, far], &|value| self.settings(moves, lever, value))?;
        self.make(lever, summand.value, found.impossible, found.inequality)
    }

    /// The least move of one bound that lets a run reach the goal in a scenario.
    fn open_way(&mut self, index: usize, moves: &Moves, lever: Lever) -> Result<Option<Move>, Failure> {
        let scenario = &self.scenarios[index];
        let Some(was) = scenario.spec.bound_value(lever.bound) else { return Ok(None) };
        let from = moves.of(lever.bound).map_or(was, |own| own.value);
        let tries = match lever.towards {
            End::Min => [from / 2, 0],
            End::Max => [2, 256].map(|factor| from.max(1000).saturating_mul(factor).min(FAR)),
        };
        for mut reached in tries {
            let mut nearest: Option<Edge> = None;
            let mut tried = reached;
            for _ in 0..MOST_ROUNDS {
                let Some(run) = self.trials.way_to_goal(scenario, &self.settings(moves, lever, tried))? else { break };
                let found = edge(&run, lever.bound, [tried, from], &|value| self.settings(moves, lever, value));
                let Some(found) = found else { return Ok(None) };
                (reached, tried) = (found.possible, found.impossible);
                nearest = Some(found);
            }
            if let Some(found) = nearest {
                return Ok(self.make(lever, Some(was), reached, found.inequality.negated()));
            }
        }
        Ok(None)
    }

    fn make(&self, lever: Lever, was: Option<i64>, value: i64, inequality: Inequality) -> Option<Move> {
        let Lever { bound, towards } = lever;
        let dragged = self.dragged(bound, value);
        Some(Move { bound, towards, was, value, dragged, inequality, onward: None }).filter(Move::is_explained)
    }

    /// All that is set when a lever's bound has this value, and the other moves stand.
    pub fn settings(&self, moves: &Moves, lever: Lever, value: i64) -> Vec<Setting> {
        let own = std::iter::once(lever.bound).chain(self.dragged(lever.bound, value));
        let others = moves.0.iter().filter(|(own, _)| own.bound != lever.bound).flat_map(|(own, _)| own.settings());
        own.map(|bound| Setting { bound, value }).chain(others).collect()
    }

    /// The other ends that have to go along, so that no min is left above its max.
    fn dragged(&self, bound: Bound, value: i64) -> Vec<Bound> {
        let is_passed = |end: i64| if bound.end == Some(End::Min) { value > end } else { value < end };
        let mut dragged = Vec::new();
        for other in self.other_ends(bound).into_iter().filter(|other| other.value.is_some_and(is_passed)) {
            dragged.extend((!dragged.contains(&other.bound)).then_some(other.bound));
        }
        dragged
    }

    /// The far end of each range of which the bound is one end.
    pub fn other_ends(&self, bound: Bound) -> Vec<Summand> {
        let Some(end) = bound.end else { return Vec::new() };
        let other = if end == End::Min { End::Max } else { End::Min };
        let mut ends = Vec::new();
        for spec in &self.specs {
            let parts = spec[bound.parameter].ranges().into_iter().map(|(part, _)| part);
            let governed = parts.filter(|&part| Summand::of(spec, bound.parameter, part, end).bound == bound);
            ends.extend(governed.map(|part| Summand::of(spec, bound.parameter, part, other)));
        }
        ends
    }
}
