//! Runs that conform but for one expiry, just outside its range.

use poecheck_models::{Dice, Habits, Races, Simulator};
use poecheck_spec::End;

use super::bench::{Bench, Sample};
use super::goal::{Goal, Shown, TimerEnd};
use crate::analysis::error::Error;

/// A bound is missed by the first of these fractions of itself that shows, and by more than two timestamps can be off.
const PARTS: [i64; 2] = [100, 20];
const LEAST_MISS: i64 = 5;
/// How many conforming runs are branched off, how many branches of each are made, and the steps in one.
const BASES: usize = 4;
const BRANCHES: usize = 24;
const STEPS: usize = 150;
/// How many branches of one run are put to `replay`.
const REPLAYS: usize = 3;

pub(super) struct NearMiss<'a> {
    pub sample: Sample<'a>,
    /// Microseconds.
    pub duration: i64,
}

/// The inner error is why there is no such trace.
pub(super) fn near_miss<'a>(
    end: TimerEnd,
    conforming: &[Sample<'a>],
    bench: &mut Bench<'_>,
    dice: &mut Dice,
) -> Result<Result<NearMiss<'a>, String>, Error> {
    match miss_by(end, PARTS[0], conforming, bench, dice)? {
        Err(_) => miss_by(end, PARTS[1], conforming, bench, dice),
        found => Ok(found),
    }
}

/// Branches off a conforming run where it starts the timer. In most branches the other timers keep to the same end of
/// their ranges, so that none that is hidden can make up for the miss.
fn miss_by<'a>(
    end: TimerEnd,
    parts: i64,
    conforming: &[Sample<'a>],
    bench: &mut Bench<'_>,
    dice: &mut Dice,
) -> Result<Result<NearMiss<'a>, String>, Error> {
    let spec = bench.spec;
    let bound = end.bound(spec).expect("an open end is not covered");
    let by = (bound / parts).max(LEAST_MISS);
    let duration = if end.end == End::Min { bound - by } else { bound + by };
    if duration < 0 {
        return Ok(Err("the bound is too near zero to fall short of".to_owned()));
    }
    let first = |sample| Some((sample, expiry_of(sample, end, None)?));
    let mut bases: Vec<(&Sample<'a>, &Shown)> = conforming.iter().filter_map(first).collect();
    bases.sort_by_key(|(sample, expiry)| (!sample.goals.contains_key(&Goal::End(end)), expiry.started));
    let mut obstacle = "no run found shows the miss: something else happens first".to_owned();
    for (base, expiry) in bases.into_iter().take(BASES) {
        let mut replays = 0;
        for branch in 0..BRANCHES {
            let habits = Habits {
                calm: branch == 0,
                races: Races::Uninterrupted,
                end: Some(end.end).filter(|_| branch % 3 != 2),
            };
            let mut simulator =
                Simulator::resume(&base.automaton, base.walk.prefix(expiry.started), habits, dice.roll());
            simulator.expire_after(&expiry.run, duration);
            let long = Sample::new(base.scenario, &base.automaton, simulator.run(STEPS)?)?;
            let Some(missed) = expiry_of(&long, end, Some(duration)) else { continue };
            let time = long.walk.moments[missed.expired - 1].time;
            let walk = long.walk.prefix(long.walk.moments.partition_point(|moment| moment.time <= time));
            let sample = Sample::new(base.scenario, &base.automaton, walk)?;
            let report = bench.replay(&sample)?;
            let parameter = &spec[spec[end.timer].parameter].name;
            let violations: Vec<_> = report.ports.iter().flat_map(|port| &port.violations).collect();
            obstacle = match violations.iter().find(|violation| !violation.rules.contains(parameter)) {
                Some(other) => format!("`replay` puts the miss down to {}", other.rules.join(" or ")),
                None if violations.is_empty() => {
                    "the events of the runs found have a conforming explanation".to_owned()
                }
                None => return Ok(Ok(NearMiss { sample, duration })),
            };
            replays += 1;
            if replays == REPLAYS {
                break;
            }
        }
    }
    Ok(Err(obstacle))
}

fn expiry_of<'s>(sample: &'s Sample<'_>, end: TimerEnd, duration: Option<i64>) -> Option<&'s Shown> {
    sample.shown.iter().find(|expiry| end.is_of(&expiry.run) && duration.is_none_or(|own| own == expiry.duration))
}
