//! From a witness to a run with times.

use poecheck_spec::{Claim, End, PropertyId, VariableId};

use super::order::Order;
use super::watch::{Limit, Phase, Reading, Test, Watched};
use super::{Scenario, Witness};
use crate::constraints::{Constraints, Gap, Sum};
use crate::{Automaton, Cause, ModelError, Options, Run, Slots, Step};

/// A step of a concrete run.
#[derive(Clone, Debug)]
pub struct Moment {
    /// Microseconds from the start.
    pub time: i64,
    pub step: Step,
    /// The state after it.
    pub slots: Slots,
}

/// A run of a scenario with nothing freed, each step at the earliest time that still gives the violation.
#[derive(Debug)]
pub struct ConcreteRun {
    pub automaton: Automaton,
    /// The inputs that the scenario's family lists.
    pub inputs: Vec<(VariableId, i64)>,
    /// The state at time zero.
    pub initial: Slots,
    pub moments: Vec<Moment>,
    /// When the property is broken: the time of the last step, or the microsecond after a missed deadline.
    pub end: i64,
    /// For a deadline or a delay, when its clock began.
    pub since: Option<i64>,
    /// For an endless loop, the index of the first of the moments that repeat.
    pub loop_from: Option<usize>,
    /// What the violation asks of the times.
    pub(crate) constraints: Constraints,
}

impl ConcreteRun {
    /// The state in which the run ends.
    pub fn last(&self) -> &Slots {
        self.moments.last().map_or(&self.initial, |moment| &moment.slots)
    }
}

/// A state on the path that the search found.
struct Visit {
    /// The step into it.
    step: Option<Step>,
    slots: Slots,
    urgent: bool,
}

impl Scenario {
    /// The run behind a witness that the search of this scenario gave for this property.
    pub fn concrete_run(&self, property: PropertyId, witness: &Witness) -> Result<ConcreteRun, ModelError> {
        let watched = Watched::new(self)?;
        let order = Order::new(&watched, witness.reductions.order_expiries);
        let Watched { automaton, properties, .. } = watched;
        let index = self.properties.iter().position(|&id| id == property).expect("the scenario has the property");
        let initial = automaton.initial(Options::default())?.swap_remove(witness.choices[0] as usize);
        let path = follow(&automaton, &order, &initial, witness)?;

        let end = path.len();
        let mut gaps = timer_gaps(&automaton, &path);
        let mut since = None;
        if let Test::Timed(observer) = &properties[index].test
            && let Claim::Deadline { within: limit, .. } | Claim::Delay { after: limit, .. } =
                &self.spec[property].claim
        {
            let (mut phase, mut began) = (Phase::default(), 0);
            for (at, visit) in path.iter().enumerate() {
                let passed_over = properties[index].settled && visit.urgent;
                let reading = if passed_over { Reading::default() } else { observer.read(&automaton, &visit.slots)? };
                let reset;
                (phase, reset) = observer.limit.advance(phase, reading);
                began = if reset { at } else { began };
            }
            // In an endless loop the deadline never comes.
            if !witness.loops() {
                let limit = Sum::of_expr(&automaton, &limit.expr);
                let gap = match observer.limit {
                    Limit::Within(_) => Gap::new(began, end, limit),
                    Limit::NotBefore(_) => Gap::new(end, began, limit.negated()),
                };
                gaps.push(Gap { breaks_limit: true, ..gap });
                since = Some(began);
            }
        }
        let constraints = Constraints { gaps, count: end + 1 };
        let times = constraints.solve(&[]).expect("every path of the zone graph has a timing");

        let mut run = ConcreteRun {
            automaton,
            inputs: self.inputs.clone(),
            initial,
            moments: Vec::new(),
            end: times[end],
            since: since.map(|at| times[at]),
            loop_from: None,
            constraints,
        };
        let mut starts = [0; Automaton::MOST_TIMERS];
        for (at, visit) in path.iter().enumerate().skip(1) {
            run.expire_before(times[at], &starts)?;
            if at == witness.choices.len() {
                run.loop_from = Some(run.moments.len());
            }
            let step = visit.step.expect("only the first visit has no step");
            run.take(times[at], step.cause, &|automaton, own, next| {
                let mut next = next.clone();
                if witness.reductions.free_unread {
                    automaton.free_unread(&mut next);
                }
                own == step && next == visit.slots
            })?;
            started(step).for_each(|timer| starts[timer] = times[at]);
        }
        run.expire_before(run.end, &starts)?;
        if matches!(properties[index].test, Test::Progress { .. }) && !witness.loops() {
            run.run_down(&starts)?;
        }
        Ok(run)
    }
}

impl ConcreteRun {
    fn take(
        &mut self,
        time: i64,
        cause: Cause,
        fits: &dyn Fn(&Automaton, Step, &Slots) -> bool,
    ) -> Result<(), ModelError> {
        let mut found = None;
        self.automaton.steps(self.last(), Options::default(), &mut |step, next| {
            if found.is_none() && step.cause == cause && fits(&self.automaton, step, next) {
                found = Some(Moment { time, step, slots: next.clone() });
            }
        })?;
        self.moments.push(found.expect("freeing adds no step"));
        Ok(())
    }

    /// Lets all the timers expire that the search had freed, so that nothing more can happen.
    fn run_down(&mut self, starts: &[i64]) -> Result<(), ModelError> {
        let mut running: Vec<_> =
            self.automaton.running(self.last()).map(|run| (starts[run.timer] + run.min, *run)).collect();
        running.sort_by_key(|(earliest, _)| *earliest);
        for (earliest, run) in running {
            self.end = self.end.max(earliest);
            self.take(self.end, Cause::Expiry(run), &|_, _, _| true)?;
        }
        Ok(())
    }

    /// Lets each timer expire that the search had freed and that cannot run until `time`.
    fn expire_before(&mut self, time: i64, starts: &[i64]) -> Result<(), ModelError> {
        loop {
            let due = self.automaton.running(self.last()).map(|run| (starts[run.timer].saturating_add(run.max), *run));
            match due.min_by_key(|(due, _)| *due) {
                Some((due, run)) if due < time => self.take(due, Cause::Expiry(run), &|_, _, _| true)?,
                _ => return Ok(()),
            }
        }
    }
}

fn started(step: Step) -> impl Iterator<Item = usize> {
    (0..Automaton::MOST_TIMERS).filter(move |timer| step.started >> timer & 1 == 1)
}

/// The states along a witness, as the search saw them.
fn follow(automaton: &Automaton, order: &Order, initial: &Slots, witness: &Witness) -> Result<Vec<Visit>, ModelError> {
    let mut choices = witness.choices[1..].iter().chain(&witness.cycle);
    let mut path = Vec::new();
    let mut next = Some((None, initial.clone(), None));
    while let Some((step, mut slots, focus)) = next.take() {
        if witness.reductions.free_unread {
            automaton.free_unread(&mut slots);
        }
        let (wanted, mut count) = (choices.next(), 0);
        let urgent = Order::arcs(automaton, &slots, focus, &mut |step, target| {
            if wanted == Some(&count) {
                next = Some((Some(step), target.clone(), None));
            }
            count += 1;
        })?;
        let expiries = automaton.running(&slots).filter(|run| order.allows(run, focus));
        if let Some((_, run)) = (count..).zip(expiries).find(|(choice, _)| wanted == Some(choice)) {
            next = order.expire(automaton, run, &slots)?.map(|(step, target, focus)| (Some(step), target, focus));
        }
        path.push(Visit { step, slots, urgent });
    }
    Ok(path)
}

/// What order, urgency and the timers ask of the times along a path.
fn timer_gaps(automaton: &Automaton, path: &[Visit]) -> Vec<Gap> {
    let spec = &**automaton.spec();
    let mut gaps = Vec::new();
    let mut starts = [0; Automaton::MOST_TIMERS];
    for (at, visit) in path.iter().enumerate() {
        if let Some(step) = visit.step {
            if let Cause::Expiry(run) = step.cause {
                gaps.push(Gap::new(starts[run.timer], at, Sum::of_run(spec, &run, End::Min)));
            }
            started(step).for_each(|timer| starts[timer] = at);
        }
        gaps.push(Gap::new(at, at + 1, Sum::default()));
        if visit.urgent {
            gaps.push(Gap::new(at + 1, at, Sum::default()));
        }
        // Time never goes back, so a timer's max need be asked only of the last state in which it runs.
        let runs_on = |run: &Run| {
            path.get(at + 1).is_some_and(|next| {
                next.step.is_some_and(|step| step.started >> run.timer & 1 == 0)
                    && automaton.running(&next.slots).any(|own| own == run)
            })
        };
        for run in automaton.running(&visit.slots).filter(|run| !runs_on(run)) {
            gaps.push(Gap::new(at + 1, starts[run.timer], Sum::of_run(spec, run, End::Max).negated()));
        }
    }
    gaps
}
