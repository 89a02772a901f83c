//! A plain explorer that reads a `Spec` directly and lets time pass one microsecond at a time. It shares no code with
//! the engine. Timer ranges are closed and whole, so whole times reach all that real times do.

use std::collections::{BTreeSet, VecDeque};

use poecheck_spec::{
    Action, Arithmetic, Claim, Comparison, Effect, Expiry, Expr, Figure, Property, Range, Spec, Urgency, VariableId,
    Written,
};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Timer {
    Idle,
    Done,
    /// Microseconds until it may expire, and until it must.
    Running(i64, Option<i64>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct World {
    pub states: Vec<usize>,
    pub values: Vec<i64>,
    timers: Vec<Timer>,
    /// For a timed property, the time since the `when` that matters; it stops once past the limit.
    pub waited: Option<i64>,
    when_held: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Move {
    /// The diagram, the state (`None` for a global arc), and the arc's index.
    Arc(usize, Option<usize>, usize),
    Expiry(usize),
    Tick,
}

#[derive(Debug, Default)]
pub struct Answer {
    pub triggered: bool,
    pub violated: bool,
    /// The fewest steps to a violating state, ticks aside.
    pub steps: Option<usize>,
    pub shortfall: Option<i64>,
    pub arcs: BTreeSet<Move>,
    /// For each of the spec's matrices.
    pub shown: Vec<BTreeSet<i64>>,
}

/// One property in one scenario.
pub struct Reference<'a> {
    pub spec: &'a Spec,
    pub inputs: &'a [(VariableId, i64)],
    pub property: &'a Property,
}

impl Reference<'_> {
    fn value(&self, expr: &Expr, world: &World) -> i64 {
        let of = |expr: &Expr| self.value(expr, world);
        match expr {
            Expr::Constant(value) => *value,
            Expr::Symbol(id) => id.0 as i64,
            Expr::Variable(id) => world.values[id.0],
            Expr::TimerDone(id) => (world.timers[id.0] == Timer::Done).into(),
            Expr::InState(id, state) => (world.states[id.0] == *state).into(),
            Expr::Parameter { id, end, key } => {
                self.range(&self.spec[*id].figure, key.as_deref().map(of), world).end(*end).unwrap()
            }
            Expr::Not(inner) => (of(inner) == 0).into(),
            Expr::And(parts) => parts.iter().all(|part| of(part) != 0).into(),
            Expr::Or(parts) => parts.iter().any(|part| of(part) != 0).into(),
            Expr::Compare(comparison, a, b) => i64::from(match comparison {
                Comparison::Equal => of(a) == of(b),
                Comparison::NotEqual => of(a) != of(b),
                Comparison::Less => of(a) < of(b),
                Comparison::LessOrEqual => of(a) <= of(b),
                Comparison::Greater => of(a) > of(b),
                Comparison::GreaterOrEqual => of(a) >= of(b),
            }),
            Expr::Arithmetic(Arithmetic::Sum, a, b) => of(a) + of(b),
            Expr::Arithmetic(Arithmetic::Diff, a, b) => of(a) - of(b),
            Expr::Arithmetic(Arithmetic::Min, a, b) => of(a).min(of(b)),
            Expr::Arithmetic(Arithmetic::Max, a, b) => of(a).max(of(b)),
            Expr::If(test, yes, no) => of(if of(test) != 0 { yes } else { no }),
            other => panic!("the reference does not evaluate {other:?}"),
        }
    }

    pub fn holds(&self, written: &Written, world: &World) -> bool {
        self.value(&written.expr, world) != 0
    }

    fn range(&self, figure: &Figure, key: Option<i64>, world: &World) -> Range {
        match figure {
            Figure::Table(rows) => rows.iter().find(|row| Some(row.0) == key).unwrap().1,
            Figure::Range { main, cases } => match cases.iter().find(|case| self.holds(&case.when, world)) {
                Some(case) => Range { min: case.range.min.or(main.min), max: case.range.max.or(main.max) },
                None => *main,
            },
        }
    }

    fn act(&self, actions: &[Action], worlds: Vec<World>) -> Vec<World> {
        // Each world goes with the truth of the branch that it is in, for every `IF` that is open.
        let worlds: Vec<(World, Vec<bool>)> = worlds.into_iter().map(|world| (world, Vec::new())).collect();
        let worlds = actions.iter().fold(worlds, |worlds, action| {
            let mut after = Vec::new();
            for (mut world, mut open) in worlds {
                let runs = !open.contains(&false);
                match &action.effect {
                    Effect::If(condition) => open.push(runs && self.value(condition, &world) != 0),
                    Effect::Else => *open.last_mut().unwrap() ^= true,
                    Effect::End => drop(open.pop()),
                    Effect::Call | Effect::Return => {}
                    _ if !runs => {}
                    Effect::Assign(id, choices) => {
                        for choice in choices {
                            after.push((world.clone(), open.clone()));
                            after.last_mut().unwrap().0.values[id.0] = self.value(choice, &world);
                        }
                        continue;
                    }
                    Effect::Stop(id) => world.timers[id.0] = Timer::Idle,
                    Effect::Start(id) => {
                        let Range { min, max } = self.range(&self.spec[self.spec[*id].parameter].figure, None, &world);
                        world.timers[id.0] = match self.spec[*id].expiry {
                            Expiry::Within => Timer::Running(min.unwrap_or(0), max),
                            Expiry::AtMin => Timer::Running(min.unwrap(), min),
                            Expiry::AtMax => Timer::Running(max.unwrap(), max),
                            Expiry::ByMin => Timer::Running(0, min),
                        };
                    }
                }
                after.push((world, open));
            }
            after
        });
        worlds.into_iter().map(|(world, _)| world).collect()
    }

    fn is_active(&self, diagram: usize, world: &World) -> bool {
        self.spec.diagrams[diagram].active.as_ref().is_none_or(|active| self.holds(active, world))
    }

    pub fn initial(&self) -> Vec<World> {
        let mut world = World {
            states: vec![0; self.spec.diagrams.len()],
            values: self.spec.variables.iter().map(|variable| variable.initial).collect(),
            timers: vec![Timer::Idle; self.spec.timers.len()],
            waited: None,
            when_held: false,
        };
        self.inputs.iter().for_each(|(id, value)| world.values[id.0] = *value);
        let active = self.spec.diagrams.iter().enumerate().filter(|(index, _)| self.is_active(*index, &world));
        let worlds =
            active.fold(vec![world.clone()], |worlds, (_, diagram)| self.act(&diagram.states[0].actions, worlds));
        worlds.into_iter().map(|world| self.observe(world)).collect()
    }

    /// The arcs that can be taken.
    fn enabled(&self, world: &World) -> Vec<(Move, &poecheck_spec::Arc)> {
        let mut enabled = Vec::new();
        for (index, diagram) in self.spec.diagrams.iter().enumerate().filter(|(index, _)| self.is_active(*index, world))
        {
            let state = world.states[index];
            let held =
                diagram.global.iter().any(|arc| arc.urgency == Urgency::Must && self.holds(&arc.condition, world));
            for (from, arcs) in [(None, &diagram.global), (Some(state), &diagram.states[state].exits)] {
                for (at, arc) in arcs.iter().enumerate().filter(|(_, arc)| self.holds(&arc.condition, world)) {
                    let wins = !held || (from.is_none() && arc.urgency == Urgency::Must);
                    if wins && (from.is_some() || arc.to != state) {
                        enabled.push((Move::Arc(index, from, at), arc));
                    }
                }
            }
        }
        enabled
    }

    pub fn is_settled(&self, world: &World) -> bool {
        self.enabled(world).iter().all(|(_, arc)| arc.urgency == Urgency::May)
    }

    fn is_judged(&self, world: &World) -> bool {
        !self.property.settled || self.is_settled(world)
    }

    pub fn moves(&self, world: &World) -> Vec<(Move, World)> {
        let mut moves = Vec::new();
        for (step, arc) in self.enabled(world) {
            let Move::Arc(diagram, ..) = step else { unreachable!() };
            let mut next = world.clone();
            next.states[diagram] = arc.to;
            let entered =
                self.act(&self.spec.diagrams[diagram].states[arc.to].actions, self.act(&arc.actions, vec![next]));
            moves.extend(entered.into_iter().map(|next| (step, self.observe(next))));
        }
        let mut later = Some(world.clone()).filter(|world| self.is_settled(world));
        for (index, timer) in world.timers.iter().enumerate() {
            let Timer::Running(may, must) = *timer else { continue };
            if may == 0 {
                let mut next = world.clone();
                next.timers[index] = Timer::Done;
                moves.push((Move::Expiry(index), self.observe(next)));
            }
            later = later.filter(|_| must != Some(0));
            later
                .iter_mut()
                .for_each(|later| later.timers[index] = Timer::Running((may - 1).max(0), must.map(|t| t - 1)));
        }
        if let Some(mut later) = later {
            if let Claim::Deadline { within: limit, .. } | Claim::Delay { after: limit, .. } = &self.property.claim {
                later.waited = later.waited.map(|waited| waited.min(self.value(&limit.expr, world)) + 1);
            }
            moves.push((Move::Tick, later));
        }
        moves
    }

    fn observe(&self, mut world: World) -> World {
        let holds = |written: &Written, world: &World| self.holds(written, world);
        match &self.property.claim {
            _ if !self.is_judged(&world) => {}
            Claim::Deadline { when, then, unless, .. } => {
                if unless.iter().chain([then]).any(|end| holds(end, &world)) {
                    world.waited = None;
                } else if holds(when, &world) {
                    world.waited.get_or_insert(0);
                }
            }
            Claim::Delay { when, unless, .. } => {
                if holds(when, &world) && !world.when_held {
                    world.waited = Some(0);
                }
                world.when_held = holds(when, &world);
                if unless.iter().any(|unless| holds(unless, &world)) {
                    world.waited = None;
                }
            }
            _ => {}
        }
        world
    }

    /// Whether the property is broken in this very state.
    pub fn is_broken(&self, world: &World) -> bool {
        let holds = |written: &Written| self.holds(written, world);
        let time = |written: &Written| self.value(&written.expr, world);
        self.is_judged(world)
            && match &self.property.claim {
                Claim::Invariant { when, always } => when.iter().all(holds) && !holds(always),
                Claim::Deadline { within, .. } => world.waited.is_some_and(|waited| waited > time(within)),
                Claim::Delay { then, after, .. } => {
                    holds(then) && world.waited.is_some_and(|waited| waited < time(after))
                }
                Claim::Reachable(_) => false,
                Claim::Progress { rest } => {
                    let running = world.timers.iter().any(|timer| matches!(timer, Timer::Running(..)));
                    !running && self.enabled(world).is_empty() && !holds(rest)
                }
            }
    }

    pub fn explore(&self) -> Answer {
        let mut answer = Answer { shown: vec![BTreeSet::new(); self.spec.matrices.len()], ..Answer::default() };
        let mut waiting: VecDeque<(usize, World)> = self.initial().into_iter().map(|world| (0, world)).collect();
        let mut seen = FxHashSet::default();
        while let Some((steps, world)) = waiting.pop_front() {
            if !seen.insert(world.clone()) {
                continue;
            }
            answer.triggered |= self.is_judged(&world)
                && match &self.property.claim {
                    Claim::Invariant { when: Some(when), .. } | Claim::Reachable(when) => self.holds(when, &world),
                    Claim::Deadline { when, .. } | Claim::Delay { when, .. } => self.holds(when, &world),
                    _ => true,
                };
            if self.is_broken(&world) {
                answer.steps.get_or_insert(steps);
                let shortfall = self.property.shortfall.as_ref().map(|written| self.value(&written.expr, &world));
                answer.shortfall = answer.shortfall.max(shortfall);
            }
            for (matrix, shown) in self.spec.matrices.iter().zip(&mut answer.shown) {
                if self.is_settled(&world) && self.holds(&matrix.when, &world) {
                    shown.insert(self.value(&matrix.show.expr, &world));
                }
            }
            for (step, next) in self.moves(&world) {
                answer.arcs.extend(Some(step).filter(|step| matches!(step, Move::Arc(..))));
                if step == Move::Tick {
                    waiting.push_front((steps, next))
                } else {
                    waiting.push_back((steps + 1, next))
                }
            }
        }
        answer.violated = match self.property.claim {
            Claim::Reachable(_) => !answer.triggered,
            Claim::Progress { .. } => answer.steps.is_some() || self.has_instant_loop(&seen),
            Claim::Deadline { .. } => answer.steps.is_some() || self.waits_in_instant_loop(&seen),
            _ => answer.steps.is_some(),
        };
        answer
    }

    /// Whether a step has to come before time passes: a `when` arc, or the expiry of a timer with no time left.
    pub fn is_instant(&self, step: Move, world: &World) -> bool {
        match step {
            Move::Expiry(timer) => world.timers[timer] == Timer::Running(0, Some(0)),
            _ => self.enabled(world).iter().any(|(own, arc)| *own == step && arc.urgency == Urgency::Must),
        }
    }

    /// Whether instant steps can go on for ever while a deadline is open, or while its trigger waits to be judged.
    fn waits_in_instant_loop(&self, worlds: &FxHashSet<World>) -> bool {
        let Claim::Deadline { when, then, unless, .. } = &self.property.claim else { return false };
        let waits = |world: &&World| {
            let asks = self.holds(when, world) && !unless.iter().chain([then]).any(|end| self.holds(end, world));
            world.waited.is_some() || (asks && !self.is_judged(world))
        };
        self.has_instant_loop(&worlds.iter().filter(waits).cloned().collect())
    }

    /// Drops the states with no instant step to another that is left, until none can be dropped.
    fn has_instant_loop(&self, worlds: &FxHashSet<World>) -> bool {
        let instant = |world| self.moves(world).into_iter().filter(|(step, _)| self.is_instant(*step, world)).collect();
        let steps: FxHashMap<&World, Vec<(Move, World)>> = worlds.iter().map(|world| (world, instant(world))).collect();
        let mut left: FxHashSet<&World> = worlds.iter().collect();
        loop {
            let goes_on = |world: &&World| steps[world].iter().any(|(_, next)| left.contains(next));
            let kept: FxHashSet<&World> = left.iter().copied().filter(goes_on).collect();
            if kept.len() == left.len() {
                return !kept.is_empty();
            }
            left = kept;
        }
    }
}
