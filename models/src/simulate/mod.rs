//! Random runs of an automaton whose inputs are fixed, with real times and nothing freed.

mod dice;

use poecheck_spec::{End, Urgency};

use crate::{
    ArcRef, Automaton, Cause, ConcreteRun, Fact, ModelError, Moment, Options, Recorder, Run, Slots, Step, Zone,
};
pub use dice::Dice;

/// A reaction with more steps is taken for an endless loop.
const LONGEST_REACTION: usize = 1000;

/// The steps of a run, with their times.
#[derive(Clone, Debug)]
pub struct Walk {
    /// The state at time zero.
    pub initial: Slots,
    pub moments: Vec<Moment>,
    /// Microseconds from the start; no earlier than the last step.
    pub end: i64,
}

impl From<&ConcreteRun> for Walk {
    fn from(run: &ConcreteRun) -> Self {
        Self { initial: run.initial.clone(), moments: run.moments.clone(), end: run.end }
    }
}

impl Walk {
    /// The state after this many steps.
    pub fn state_after(&self, steps: usize) -> &Slots {
        steps.checked_sub(1).map_or(&self.initial, |last| &self.moments[last].slots)
    }

    /// The first steps alone.
    pub fn prefix(&self, steps: usize) -> Self {
        let moments = self.moments[..steps].to_vec();
        Self { initial: self.initial.clone(), end: moments.last().map_or(0, |last| last.time), moments }
    }

    /// How many steps had been taken when a timer last started within the first `steps`, and at what time.
    pub fn start_of(&self, run: &Run, steps: usize) -> (usize, i64) {
        let start = self.moments[..steps].iter().rposition(|moment| starts(moment.step, run));
        start.map_or((0, 0), |index| (index + 1, self.moments[index].time))
    }

    /// The events that a log would show.
    pub fn facts(&self, automaton: &Automaton) -> Result<Vec<Fact>, ModelError> {
        let mut recorder = Recorder::new(automaton);
        for (index, moment) in self.moments.iter().enumerate() {
            recorder.step(moment.time, self.state_after(index), &moment.slots)?;
        }
        recorder.finish(self.end, self.state_after(self.moments.len()))?;
        Ok(recorder.facts().to_vec())
    }
}

fn starts(step: Step, run: &Run) -> bool {
    step.started >> run.timer & 1 == 1
}

/// The orders in which the steps of one instant are taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Races {
    #[default]
    All,
    /// No timer expires and no `may` arc is taken while an arc has to be.
    Uninterrupted,
    /// Moreover, the first diagram that has to move moves first.
    None,
}

/// What a simulator leaves to chance. By default, everything.
#[derive(Clone, Copy, Debug, Default)]
pub struct Habits {
    /// No `may` arc is taken.
    pub calm: bool,
    pub races: Races,
    /// Each timer expires at this end of its range, if it has one.
    pub end: Option<End>,
}

/// Makes a run step by step.
///
/// A timer expires at an end of its range, inside it, together with another, or, with no `max`, perhaps never. Steps
/// that fall on one instant are taken in any order. Each seed favours some `may` arcs and shuns others, so that an
/// arc which is always open does not cut every run short.
pub struct Simulator<'a> {
    automaton: &'a Automaton,
    habits: Habits,
    seed: u64,
    dice: Dice,
    walk: Walk,
    /// By timer: when it expires, if it is running and ever does.
    due: Vec<Option<i64>>,
    /// The bounds of the timers, as a scale for waits that have none.
    spans: Vec<i64>,
}

impl<'a> Simulator<'a> {
    /// Begins at time zero.
    pub fn new(automaton: &'a Automaton, habits: Habits, seed: u64) -> Result<Self, ModelError> {
        let initial = Dice(!seed).pick(&automaton.initial(Options::default())?).clone();
        Ok(Self::resume(automaton, Walk { initial, moments: Vec::new(), end: 0 }, habits, seed))
    }

    /// Goes on from the end of a run of this automaton.
    pub fn resume(automaton: &'a Automaton, walk: Walk, habits: Habits, seed: u64) -> Self {
        let bounds = automaton.timers.iter().flat_map(|timer| &timer.runs).flat_map(|(_, run)| [run.min, run.max]);
        let spans = bounds.filter(|&bound| bound > 0 && bound != Zone::UNBOUNDED).chain([1]).collect();
        let due = vec![None; automaton.timers.len()];
        let mut simulator = Self { automaton, habits, seed, dice: Dice(seed), walk, due, spans };
        simulator.running().iter().for_each(|run| simulator.schedule(run));
        simulator
    }

    /// Makes a running timer expire this long after its start, even outside its range, but not in the past.
    pub fn expire_after(&mut self, run: &Run, duration: i64) {
        let (_, start) = self.walk.start_of(run, self.walk.moments.len());
        self.due[run.timer] = Some((start + duration).max(self.walk.end));
    }

    /// Takes this many more steps, and then those of the same instant that have to be taken. It ends sooner if it
    /// comes to rest.
    pub fn run(mut self, steps: usize) -> Result<Walk, ModelError> {
        let wanted = self.walk.moments.len() + steps;
        while self.walk.moments.len() < wanted + LONGEST_REACTION {
            let (mut forced, mut optional) = (Vec::new(), Vec::new());
            let now = self.walk.end;
            let urgent =
                self.automaton.steps(self.state(), Options::default(), &mut |step, next| match step.cause {
                    Cause::Expiry(run) if self.due[run.timer] != Some(now) => {}
                    Cause::Arc(arc, Urgency::May) => optional.push((arc, (step, next.clone()))),
                    _ => forced.push((step, next.clone())),
                })?;
            if urgent && self.habits.races != Races::All {
                let mover = |step: &Step| if let Cause::Arc(arc, _) = step.cause { Some(arc.diagram) } else { None };
                let first = mover(&forced[0].0).filter(|_| self.habits.races == Races::None);
                forced.retain(|(step, _)| mover(step).is_some_and(|own| first.is_none_or(|first| first == own)));
                optional.clear();
            }
            if self.walk.moments.len() >= wanted {
                if forced.is_empty() {
                    break;
                }
                optional.clear();
            }
            let next_due = self.running().iter().filter_map(|run| self.due[run.timer]).min();
            let mut tempted = self.tempted(optional, !forced.is_empty(), next_due.is_none() && forced.is_empty());
            if forced.is_empty() {
                self.walk.end = match (tempted.is_empty(), next_due) {
                    (true, None) => break,
                    (true, Some(due)) => due,
                    (false, due) => self.instant(now, due),
                };
            }
            forced.append(&mut tempted);
            if !forced.is_empty() {
                let (step, slots) = forced.swap_remove(self.dice.below(forced.len()));
                self.walk.moments.push(Moment { time: self.walk.end, step, slots });
                self.running().iter().filter(|run| starts(step, run)).for_each(|run| self.schedule(run));
            }
        }
        Ok(self.walk)
    }

    fn state(&self) -> &Slots {
        self.walk.state_after(self.walk.moments.len())
    }

    fn running(&self) -> Vec<Run> {
        self.automaton.running(self.state()).copied().collect()
    }

    /// The `may` steps that are to be chosen from. They are rarer in the middle of a reaction, and all are offered
    /// when nothing else would ever happen.
    fn tempted<T>(&mut self, mut open: Vec<(ArcRef, T)>, reacting: bool, idle: bool) -> Vec<T> {
        open.retain(|(arc, _)| {
            let place = (arc.diagram.0 as u64) << 40 ^ (arc.state.map_or(0, |s| s + 1) as u64) << 20 ^ arc.index as u64;
            let rarity = *Dice(self.seed ^ Dice(place).roll()).pick(&[2, 6, 40, 1000]);
            !self.habits.calm && (idle || self.dice.one_in(if reacting { rarity * 8 } else { rarity }))
        });
        open.into_iter().map(|(_, step)| step).collect()
    }

    /// Either end, or an instant between.
    fn instant(&mut self, earliest: i64, latest: Option<i64>) -> i64 {
        let latest = latest.unwrap_or_else(|| {
            let span = *self.dice.pick(&self.spans);
            earliest + span.min(*self.dice.pick(&self.spans))
        });
        match self.dice.below(4) {
            0 => earliest,
            1 => latest,
            _ => self.dice.between(earliest, latest),
        }
    }

    /// Chooses when a running timer expires.
    fn schedule(&mut self, run: &Run) {
        let (_, start) = self.walk.start_of(run, self.walk.moments.len());
        let (earliest, latest) =
            ((start + run.min).max(self.walk.end), (run.max != Zone::UNBOUNDED).then(|| start + run.max));
        let fits = |due: &i64| *due >= earliest && latest.is_none_or(|latest| *due <= latest);
        let ties: Vec<i64> = self.due.iter().flatten().copied().filter(fits).collect();
        self.due[run.timer] = match (self.habits.end, latest) {
            (Some(End::Min), _) => Some(earliest),
            (Some(End::Max), Some(_)) => latest,
            (None, None) if !self.habits.calm && self.dice.one_in(32) => None,
            _ if !ties.is_empty() && self.dice.one_in(4) => Some(*self.dice.pick(&ties)),
            _ => Some(self.instant(earliest, latest)),
        };
    }
}
