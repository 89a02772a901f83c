//! Why a property is violated, as an inequality between the spec's bounds.
//!
//! A counterexample's difference constraints say how far a bound has to move to make that run impossible, and the cycle
//! that then forms is an [`Inequality`]. A search at that value passes, or gives the next counterexample. So a
//! `Descent` ends at the first value that passes, with the rule that the last counterexample broke: a [`Move`].
//!
//! [`diagnose`] tries each bound in the one scenario, where that is cheap, and takes the likeliest on through all of
//! them. `Trials` runs the searches, and [`Usage`] says whether values further on must pass too.

mod confirm;
mod descent;
mod inequality;
mod moves;
mod trial;
mod usage;

use poecheck_spec::{Bound, End, Setting};

use crate::constraints::{Sum, Summand};
use crate::{ConcreteRun, Findings, Scenario, SearchOptions};
use confirm::{Starvation, confirm};
use descent::{Descent, Policy};
pub use inequality::Inequality;
use inequality::edge;
pub use moves::Move;
use moves::{Lever, Moves, levers};
use trial::{Failure, Judgement, Obstacle, Trials};
pub use usage::{Reach, Readings, Usage};

/// The most candidates that are taken through all the scenarios, in each round.
const MOST_CONFIRMATIONS: usize = 3;

/// Where to look first, and how hard to look elsewhere.
#[derive(Clone, Debug, Default)]
pub struct Suspects {
    /// The bounds that the user has changed.
    pub edited: Vec<Bound>,
    /// Those of them that the user has set over the families' own values.
    pub set: Vec<Bound>,
    /// The states that may be spent on trying the other bounds.
    pub effort: u64,
    /// Whether something other than timing is under suspicion. Some timer can be stretched to hide almost any fault, so
    /// another bound is then blamed only if it is within a factor of two of passing.
    pub elsewhere: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Diagnosis {
    /// Made together, these let the property hold in every scenario. Empty if no timing was found to blame.
    pub moves: Vec<Move>,
    /// Whether some bound was left untried, for want of states or time.
    pub cut: bool,
}

/// Finds the timing to blame for a violation. `scenarios` are those of the one property, each watching it alone, and
/// the first has the violation: `run`, or an unreached goal. The limits of `options` apply to each search.
pub fn diagnose(
    scenarios: &[Scenario],
    run: Option<&ConcreteRun>,
    suspects: &Suspects,
    options: &SearchOptions,
) -> Diagnosis {
    let (spec, property) = (&*scenarios[0].spec, scenarios[0].properties[0]);
    let mut descent = Descent::new(scenarios, Trials::new(property, options));
    descent.known.extend(run.map(|run| (0, run.constraints.clone())));
    let summands = match run {
        Some(run) => run.constraints.summands(),
        None => match descent.trials.survey(&scenarios[0], &[]) {
            Ok(findings) => timer_bounds(&scenarios[0], &findings),
            Err(_) => return Diagnosis { moves: Vec::new(), cut: true },
        },
    };
    // A figure that chooses the scenarios cannot be tried in the same ones, and a family's own is not the spec's.
    let conditions = spec.families.iter().flat_map(|family| &family.only).chain(&spec[property].only);
    let conditions = conditions.chain(spec.assumptions.iter().map(|rule| &rule.condition));
    let choosers = Readings::of(spec, conditions.map(|written| &written.expr));
    let among = |bounds: &[Bound], bound: Bound| bounds.iter().any(|&own| usage::covers(own, bound));
    let is_free = |bound: Bound| {
        !choosers.has(bound) && (among(&suspects.set, bound) || !scenarios.iter().any(|own| own.sets(bound)))
    };
    let mut diagnosis = Diagnosis::default();
    for edited in [true, false] {
        let is_tried = |bound: Bound| is_free(bound) && among(&suspects.edited, bound) == edited;
        let levers: Vec<Lever> = levers(&summands).into_iter().filter(|lever| is_tried(lever.bound)).collect();
        let is_plausible = |own: &Move| among(&suspects.edited, own.bound) || !suspects.elsewhere || own.is_near();
        let may_join = |own: &Move| among(&suspects.edited, own.bound) || !edited && own.is_modest();
        let round = Round {
            levers,
            effort: (!edited).then_some(suspects.effort),
            alone: &is_plausible,
            jointly: &|own| is_free(own.bound) && may_join(own) && is_plausible(own),
            edited,
        };
        diagnosis.moves = round.play(&mut descent, &mut diagnosis.cut);
        if !diagnosis.moves.is_empty() {
            return Diagnosis { cut: false, ..diagnosis };
        }
    }
    diagnosis
}

/// The bounds of the timers that run in a scenario.
fn timer_bounds(scenario: &Scenario, findings: &Findings) -> Vec<Summand> {
    let ends =
        findings.runs.iter().flat_map(|run| [End::Min, End::Max].map(|end| Sum::of_run(&scenario.spec, run, end)));
    ends.fold(Sum::default(), |all, end| all.plus(&end, 1)).summands.into_vec()
}

/// One set of bounds to try: each alone, and then several together.
struct Round<'a> {
    levers: Vec<Lever>,
    effort: Option<u64>,
    /// The moves that may be made alone, and together.
    alone: Policy<'a>,
    jointly: Policy<'a>,
    edited: bool,
}

impl Round<'_> {
    /// The likeliest moves that are confirmed, or none.
    fn play(&self, descent: &mut Descent<'_>, cut: &mut bool) -> Vec<Move> {
        let mut levers = self.levers.clone();
        if let Some((_, run)) = descent.known.first() {
            let first_move = |lever| Some((descent.rule_out(run, &Moves::default(), lever)?.cost(), lever));
            let mut ranked: Vec<_> = levers.into_iter().filter_map(first_move).collect();
            ranked.sort_by_key(|(cost, _)| *cost);
            levers = ranked.into_iter().map(|(_, lever)| lever).collect();
        }
        let policy = |lever: Option<Lever>| if lever.is_some() { self.alone } else { self.jointly };
        let mut note = |failure| *cut |= failure == Failure::Cut;
        descent.trials.allowance = self.effort;
        let mut candidates = Vec::new();
        for lever in levers.into_iter().map(Some).chain([None]) {
            let mut moves = Moves::default();
            match descent.run(&mut moves, 1, lever, policy(lever)) {
                Ok(_) if moves.0.is_empty() => {}
                Ok(_) => candidates.push((lever, moves)),
                Err(failure) => note(failure),
            }
        }
        candidates.sort_by_key(|(lever, moves)| {
            let costs = || moves.0.iter().map(|(own, _)| own.cost());
            (costs().any(|cost| cost.0), moves.0.len(), lever.is_none(), costs().max())
        });
        descent.trials.allowance = None;
        let mut starvation = Starvation::new(self.edited);
        let mut attempts = 0;
        for (lever, mut moves) in candidates {
            let outcome = starvation.check(descent, &moves).and_then(|()| {
                attempts += 1;
                if attempts > MOST_CONFIRMATIONS {
                    return Err(Failure::Cut);
                }
                let findings = descent.run(&mut moves, descent.scenarios.len(), lever, policy(lever))?;
                confirm(descent, moves, &findings)
            });
            match outcome {
                Ok(moves) => return moves,
                Err(failure) => note(failure),
            }
        }
        Vec::new()
    }
}

/// The inequality that turns between two neighbouring values of a bound: the one property of the scenario holds at
/// `passing` and not at `failing`. `None` if no race decides it, as when a condition compares the figure.
pub fn turning_point(
    scenario: &Scenario,
    bound: Bound,
    [passing, failing]: [i64; 2],
    options: &SearchOptions,
) -> Option<Inequality> {
    let mut trials = Trials::new(scenario.properties[0], options);
    let settings = |value| vec![Setting { bound, value }];
    match trials.judge(std::slice::from_ref(scenario), &settings(failing)).ok()? {
        Judgement::Passes(_) => None,
        Judgement::Fails(_, Obstacle::Run(run)) => Some(edge(&run, bound, [failing, passing], &settings)?.inequality),
        Judgement::Fails(_, Obstacle::Unreached) => {
            let run = trials.way_to_goal(scenario, &settings(passing)).ok()??;
            Some(edge(&run, bound, [passing, failing], &settings)?.inequality.negated())
        }
    }
}
