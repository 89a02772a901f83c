//! What has to be true of some moves before they are given as the cause.

use poecheck_spec::{Claim, End, PropertyId, Setting};

use super::descent::{Descent, FAR};
use super::inequality::edge;
use super::moves::{Lever, Move, Moves};
use super::trial::{Failure, Judgement, Obstacle};
use super::usage::{Reach, Usage};
use crate::{Findings, Scenario};

/// The states allowed for seeing that the property still has something to judge at the far end of a range.
const FAR_END_STATES: u64 = 30_000;

/// Almost any violation goes away under a timeout so short that nothing gets done. That is no cause, and it shows in
/// the properties that are left with nothing to judge.
pub(super) struct Starvation {
    /// Whether the user has changed the bounds that move, who may have brought about the property's trigger itself.
    edited: bool,
    /// The first scenario with all its properties, and what is found in it as the spec stands.
    before: Option<(Scenario, Findings)>,
}

impl Starvation {
    pub fn new(edited: bool) -> Self {
        Self { edited, before: None }
    }

    pub fn check(&mut self, descent: &mut Descent<'_>, moves: &Moves) -> Result<(), Failure> {
        let first = &descent.scenarios[0];
        let (whole, before) = match &mut self.before {
            Some(known) => known,
            empty => {
                let all = Scenario::all(&first.spec, first.family).map_err(|_| Failure::Futile)?;
                let whole = all.into_iter().find(|own| own.inputs == first.inputs).ok_or(Failure::Futile)?;
                let findings = descent.trials.survey(&whole, &[])?;
                empty.insert((whole, findings))
            }
        };
        let after = descent.trials.survey(whole, &moves.settings())?;
        if after.cut.is_some() {
            return Err(Failure::Cut);
        }
        let triggered = before.properties.iter().zip(&after.properties).filter(|(before, _)| before.triggered);
        let lost: Vec<PropertyId> =
            triggered.clone().filter(|(_, after)| !after.triggered).map(|(own, _)| own.property).collect();
        let many = lost.len() > 1 && 4 * lost.len() > triggered.count();
        if many || (!self.edited && lost.contains(&descent.trials.property)) { Err(Failure::Futile) } else { Ok(()) }
    }
}

/// Sees that the property is not vacuous under the moves, and that each is needed to the microsecond. `findings` are
/// those of all the scenarios under the moves.
pub(super) fn confirm(descent: &mut Descent<'_>, moves: Moves, findings: &[Findings]) -> Result<Vec<Move>, Failure> {
    let triggered = findings.iter().position(|own| own.properties[0].triggered).ok_or(Failure::Futile)?;
    let tight = moves.0.iter().map(|(own, index)| tight(descent, &moves, own, *index));
    let mut moves: Vec<Move> = tight.collect::<Result<_, _>>()?;
    if let [only] = &mut moves[..] {
        only.onward = onward(descent, only, findings, triggered);
    }
    Ok(moves)
}

/// One of the moves, if its scenario fails a microsecond nearer, with the rule that is broken there. The rule that
/// first forced it can have room to spare once other bounds have moved too.
fn tight(descent: &mut Descent<'_>, moves: &Moves, own: &Move, scenario: usize) -> Result<Move, Failure> {
    let lever = Lever { bound: own.bound, towards: own.towards };
    let nearer = descent.settings(moves, lever, own.failing());
    let turns_here = own.inequality.holds(&moves.settings()) && !own.inequality.holds(&nearer);
    match descent.trials.judge(&descent.scenarios[scenario..=scenario], &nearer)? {
        Judgement::Passes(_) => Err(Failure::Futile),
        Judgement::Fails(_, Obstacle::Run(run)) if !turns_here => {
            let found = edge(&run, own.bound, [own.failing(), own.value], &|at| descent.settings(moves, lever, at));
            let restated = found.map(|found| Move { inequality: found.inequality, ..own.clone() });
            restated.filter(Move::is_explained).ok_or(Failure::Futile)
        }
        Judgement::Fails(..) => Ok(own.clone()),
    }
}

/// Narrowing a range only takes runs away, so nothing further on is violated. It is enough to see that the property
/// still has something to judge at the far end. For a goal, widening keeps the run that reaches it.
fn onward(descent: &mut Descent<'_>, only: &Move, findings: &[Findings], triggered: usize) -> Option<Option<i64>> {
    let (scenarios, property) = (descent.scenarios, descent.trials.property);
    let usage = Usage::new(&scenarios[0].spec, property);
    let reach = scenarios.iter().zip(findings).map(|(own, findings)| usage.of(only.bound, own, findings)).max();
    let narrows = only.bound.end? != only.towards;
    let has_goal = matches!(scenarios[0].spec[property].claim, Claim::Reachable(_));
    if reach == Some(Reach::Value) || !only.dragged.is_empty() || narrows == has_goal {
        return None;
    }
    if has_goal {
        return Some(None);
    }
    let ends = descent.other_ends(only.bound).into_iter().filter_map(|end| end.value);
    let (end, far) = if only.towards == End::Max { (ends.min(), FAR) } else { (ends.max(), 0) };
    descent.trials.allowance = Some(FAR_END_STATES);
    let setting = Setting { bound: only.bound, value: end.unwrap_or(far) };
    let found = descent.trials.survey(&scenarios[triggered], &[setting]).ok()?;
    (found.properties[0].triggered && setting.value != only.value).then_some(end)
}
