//! The step relation.

use poecheck_spec::{Location, Urgency, VariableId};
use smallvec::SmallVec;

use super::{
    ArcRef, Automaton, ClockSet, Code, DONE, IDLE, Machine, Operation, RUNNING, Run, Slots, Stuck, Transition, UNKNOWN,
};
use crate::ModelError;

/// What makes a step happen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    Arc(ArcRef, Urgency),
    /// Possible once the timer's clock has reached the run's `min`.
    Expiry(Run),
}

/// One atomic step, apart from the state that it leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub cause: Cause,
    /// The timers whose clocks are reset.
    pub started: ClockSet,
}

/// Which steps are wanted.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options<'a> {
    /// Only the arcs that have to be taken.
    pub forced_only: bool,
    /// When a log is followed: the values in it that `logged` variables can be given.
    pub logged: Option<&'a [(VariableId, i64)]>,
}

/// A slot, and each value that it can be given.
type Write = (usize, SmallVec<[i32; 8]>);

type Emit<'a> = &'a mut dyn FnMut(ClockSet, &mut Slots);

impl Automaton {
    /// The states at time zero, where every running timer's clock is zero.
    pub fn initial(&self, options: Options<'_>) -> Result<Vec<Slots>, ModelError> {
        let mut states = vec![self.blank.clone()];
        for machine in self.machines.iter().filter(|machine| !machine.nodes[0].entry.is_empty()) {
            let mut next = Vec::new();
            states.reverse();
            while let Some(mut slots) = states.pop() {
                match self.evaluate(&machine.active, &slots) {
                    Ok(0) => next.push(slots),
                    Ok(_) => {
                        let emit: Emit<'_> = &mut |_, slots| next.push(slots.clone());
                        self.perform(&[], &machine.nodes[0].entry, &mut slots, 0, options, emit)?;
                    }
                    Err(Stuck::Unknown(slot)) => states.extend(self.split(&slots, slot)),
                    Err(stuck) => return Err(stuck.at(&self.spec, &self.spec[machine.id].location)),
                }
            }
            states = next;
        }
        Ok(states)
    }

    /// Calls `emit` with each step from `slots` and the state that it leads to, always in the same order, and says
    /// whether an arc has to be taken, so that time cannot pass. With open inputs, `slots` must be
    /// [decided](Self::decide).
    pub fn steps(
        &self,
        slots: &[i32],
        options: Options<'_>,
        emit: &mut dyn FnMut(Step, &mut Slots),
    ) -> Result<bool, ModelError> {
        let mut urgent = false;
        for index in 0..self.machines.len() {
            urgent |= self.arcs(index, slots, options, emit)?;
        }
        for run in self.running(slots).filter(|_| !options.forced_only) {
            let (step, mut next) = self.expiry(run, slots);
            emit(step, &mut next);
        }
        Ok(urgent)
    }

    /// The part of [`Automaton::steps`] that the arcs of one active diagram give.
    pub(crate) fn arcs(
        &self,
        index: usize,
        slots: &[i32],
        options: Options<'_>,
        emit: &mut dyn FnMut(Step, &mut Slots),
    ) -> Result<bool, ModelError> {
        let (machine, state) = (&self.machines[index], slots[index] as usize);
        let (mut urgent, mut held) = (false, false);
        for arc in machine.global.iter().filter(|arc| arc.urgency == Urgency::Must) {
            if self.is_open(arc, slots).map_err(|stuck| self.fault(stuck, arc))? {
                held = true;
                urgent |= arc.to != state && self.take(index, machine, arc, slots, options, emit)?;
            }
        }
        let optional = machine.global.iter().filter(|arc| arc.urgency == Urgency::May && arc.to != state);
        for arc in machine.nodes[state].exits.iter().chain(optional).take_while(|_| !held) {
            let forced = arc.urgency == Urgency::Must;
            if (forced || !options.forced_only) && !matches!(self.is_open(arc, slots), Ok(false)) {
                urgent |= self.take(index, machine, arc, slots, options, emit)? && forced;
            }
        }
        Ok(urgent)
    }

    /// The step in which a running timer expires, and the state that it leads to.
    pub(crate) fn expiry(&self, run: &Run, slots: &[i32]) -> (Step, Slots) {
        let mut next = Slots::from_slice(slots);
        next[self.timers[run.timer].slot] = DONE;
        (Step { cause: Cause::Expiry(*run), started: 0 }, next)
    }

    /// Whether an active diagram can take an arc of this kind. No input may be open.
    pub(crate) fn can_move(&self, index: usize, slots: &[i32], kind: Urgency) -> Result<bool, ModelError> {
        let (machine, state) = (&self.machines[index], slots[index] as usize);
        let holds = |arc: &Transition| self.is_open(arc, slots).map_err(|stuck| self.fault(stuck, arc));
        let mut held = false;
        for arc in machine.global.iter().filter(|arc| arc.urgency == Urgency::Must) {
            if holds(arc)? {
                if arc.to != state {
                    return Ok(kind == Urgency::Must);
                }
                held = true;
            }
        }
        let optional = machine.global.iter().filter(|arc| arc.urgency == Urgency::May && arc.to != state);
        for arc in machine.nodes[state].exits.iter().chain(optional).take_while(|_| !held) {
            if arc.urgency == kind && holds(arc)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the arc's condition holds.
    #[inline]
    pub(super) fn is_open(&self, arc: &Transition, slots: &[i32]) -> Result<bool, Stuck> {
        arc.branches.holds(&arc.guard, &self.spec, slots)
    }

    /// Takes the arc if its condition holds, and says whether it did.
    fn take(
        &self,
        index: usize,
        machine: &Machine,
        arc: &Transition,
        slots: &[i32],
        options: Options<'_>,
        emit: &mut dyn FnMut(Step, &mut Slots),
    ) -> Result<bool, ModelError> {
        match self.is_open(arc, slots) {
            Ok(false) => Ok(false),
            Ok(true) => {
                let mut next = Slots::from_slice(slots);
                next[index] = arc.to as i32;
                let cause = Cause::Arc(arc.arc, arc.urgency);
                let emit: Emit<'_> = &mut |started, next| emit(Step { cause, started }, next);
                self.perform(&arc.operations, &machine.nodes[arc.to].entry, &mut next, 0, options, emit)?;
                Ok(true)
            }
            Err(Stuck::Unknown(slot)) => self
                .split(slots, slot)
                .iter()
                .try_fold(false, |taken, part| Ok(self.take(index, machine, arc, part, options, emit)? || taken)),
            Err(stuck) => Err(self.fault(stuck, arc)),
        }
    }

    /// Runs `first` and then `second`, once for each way through their choices.
    fn perform<'a>(
        &self,
        mut first: &'a [Operation],
        mut second: &'a [Operation],
        slots: &mut Slots,
        mut started: ClockSet,
        options: Options<'_>,
        emit: Emit<'_>,
    ) -> Result<(), ModelError> {
        loop {
            if first.is_empty() {
                first = std::mem::take(&mut second);
            }
            let Some((operation, rest)) = first.split_first() else {
                emit(started, slots);
                return Ok(());
            };
            if let Operation::Assign { variable, slot, choices, location } = operation
                && let [only] = &choices[..]
                && let Ok(value) = only.constant().map_or_else(|| self.evaluate(only, slots), Ok)
            {
                slots[*slot] = self.narrow(*variable, value, location)?;
                first = rest;
                continue;
            }
            let outcome = match operation {
                Operation::Skip { count, unless, location } => match self.evaluate(unless, slots) {
                    Ok(holds) => {
                        first = if holds == 0 { &rest[*count..] } else { rest };
                        continue;
                    }
                    Err(stuck) => Err((stuck, location)),
                },
                Operation::Stop(timer) => Ok((self.timers[*timer].slot, smallvec::smallvec![IDLE])),
                Operation::Start(timer) => {
                    started |= 1 << timer;
                    self.run_begun(*timer, slots)
                }
                Operation::Assign { variable, slot, choices, location } => {
                    match self.choices(*variable, choices, slots, options) {
                        Ok(values) => {
                            let narrowed = values.iter().map(|&value| self.narrow(*variable, value, location));
                            Ok((*slot, narrowed.collect::<Result<_, _>>()?))
                        }
                        Err(stuck) => Err((stuck, location)),
                    }
                }
            };
            match outcome {
                Ok((slot, values)) => {
                    let Some((last, others)) = values.split_last() else { return Ok(()) };
                    for &value in others {
                        let mut branch = slots.clone();
                        branch[slot] = value;
                        self.perform(rest, second, &mut branch, started, options, emit)?;
                    }
                    slots[slot] = *last;
                    first = rest;
                }
                Err((Stuck::Unknown(slot), _)) => {
                    let mut parts = self.split(slots, slot).into_iter();
                    return parts
                        .try_for_each(|mut part| self.perform(first, second, &mut part, started, options, emit));
                }
                Err((stuck, location)) => return Err(stuck.at(&self.spec, location)),
            }
        }
    }

    /// The timer's slot, and its value for the run that a start begins in this state.
    fn run_begun(&self, timer: usize, slots: &[i32]) -> Result<Write, (Stuck, &Location)> {
        let timer = &self.timers[timer];
        let mut value = RUNNING;
        for (condition, run) in &timer.runs {
            if self.evaluate(condition, slots).map_err(|stuck| (stuck, &self.spec[run.id].location))? != 0 {
                break;
            }
            value += 1;
        }
        Ok((timer.slot, smallvec::smallvec![value]))
    }

    /// The distinct values that an assignment can give. For a `logged` variable, the log's values stand in for the
    /// constants of an `any(…)`.
    fn choices(
        &self,
        variable: VariableId,
        choices: &[Code],
        slots: &[i32],
        options: Options<'_>,
    ) -> Result<SmallVec<[i64; 8]>, Stuck> {
        let logged = options.logged.filter(|_| choices.len() > 1 && !self.spec[variable].logged.is_empty());
        let mut values: SmallVec<[i64; 8]> =
            logged.iter().copied().flatten().filter(|(id, _)| *id == variable).map(|(_, value)| *value).collect();
        for choice in choices.iter().filter(|choice| logged.is_none() || choice.constant().is_none()) {
            let value = self.evaluate(choice, slots)?;
            if !values.contains(&value) {
                values.push(value);
            }
        }
        if values.is_empty() {
            // A step is never impossible for want of a value.
            values.extend(choices.iter().find_map(Code::constant));
        }
        Ok(values)
    }

    /// The value as a slot holds it, if the variable can take it.
    pub(super) fn narrow(&self, id: VariableId, value: i64, location: &Location) -> Result<i32, ModelError> {
        let variable = &self.spec[id];
        let allowed = variable.values.is_empty() || variable.values.contains(&value);
        i32::try_from(value).ok().filter(|&value| allowed && value != UNKNOWN).ok_or_else(|| {
            let shown = self.spec.symbols.get(value as usize).filter(|_| variable.ty == poecheck_spec::Type::Symbol);
            let shown = shown.cloned().unwrap_or_else(|| value.to_string());
            ModelError::new(format!("`{}` cannot take the value {shown}", variable.name), location)
        })
    }

    pub(super) fn fault(&self, stuck: Stuck, arc: &Transition) -> ModelError {
        stuck.at(&self.spec, &arc.arc.of(&self.spec).condition.location)
    }
}
