//! From a spec and a choice of inputs to slots and code.

use std::sync::Arc;

use poecheck_spec::{
    Action, Comparison, DiagramId, Effect, End, Expiry, Expr, Figure, ParameterId, Range, Spec, TimerId, VariableId,
};

use super::{
    ArcRef, Automaton, Branches, Code, CompiledTimer, DONE, IDLE, Machine, Node, OpenInput, Operation, Place, Run,
    Slots, Transition, UNKNOWN,
};
use crate::formula::figure;
use crate::{ModelError, Zone};

impl Automaton {
    /// Compiles the spec. An input listed with one value is fixed, with several it is open, and if not listed it has
    /// its default.
    pub fn new(spec: Arc<Spec>, inputs: &[(VariableId, Vec<i64>)]) -> Result<Self, ModelError> {
        let mut automaton = Self::without_diagrams(Arc::clone(&spec), &[]);
        for (id, values) in inputs {
            automaton.places[id.0] = if let [value] = values[..] { Place::Fixed(value) } else { Place::Open(0) };
        }
        let active: Vec<DiagramId> = (0..spec.diagrams.len())
            .map(DiagramId)
            .filter(|&id| automaton.activity(id).constant() != Some(0))
            .collect();
        let timers = automaton.lay_out(&active, inputs)?;
        for (index, id) in timers.into_iter().enumerate() {
            automaton.timers[index].runs = automaton.runs(id, index);
        }
        automaton.assumptions = spec.assumptions.iter().map(|rule| automaton.compile(&rule.condition.expr)).collect();
        for index in 0..automaton.open.len() {
            let forget = spec[automaton.open[index].id].input.as_ref().and_then(|input| input.forget.as_ref());
            automaton.open[index].forget = forget.map(|condition| automaton.watch(&condition.expr));
        }
        automaton.machines = active.iter().map(|&id| automaton.machine(id)).collect();
        automaton.check_choices()?;
        automaton.find_live_slots();
        // What has ruled a diagram out must not be freed for want of readers.
        automaton.machines.iter().for_each(|machine| machine.active.slots(&mut |slot| automaton.watched.insert(slot)));
        Ok(automaton)
    }

    /// An automaton in which nothing moves, for evaluating conditions on inputs.
    pub fn without_diagrams(spec: Arc<Spec>, inputs: &[(VariableId, i64)]) -> Self {
        let mut automaton = Self {
            machines: Vec::new(),
            timers: Vec::new(),
            open: Vec::new(),
            assumptions: Vec::new(),
            diagram_slots: vec![None; spec.diagrams.len()],
            timer_indices: vec![None; spec.timers.len()],
            places: spec.variables.iter().map(|variable| Place::Fixed(variable.initial)).collect(),
            blank: Slots::new(),
            watched: Default::default(),
            spec,
        };
        inputs.iter().for_each(|&(id, value)| automaton.places[id.0] = Place::Fixed(value));
        automaton
    }

    /// Refuses a step whose `any` actions have too many ways through them. Time zero is one step of all diagrams.
    fn check_choices(&self) -> Result<(), ModelError> {
        let check = |operations: &mut dyn Iterator<Item = &Operation>| {
            let mut ways: usize = 1;
            // Where each skip lands, and the ways that lead to it.
            let mut skips: Vec<(usize, usize)> = Vec::new();
            for (index, operation) in operations.enumerate() {
                ways = skips.extract_if(.., |(to, _)| *to == index).fold(ways, |most, (_, ways)| most.max(ways));
                if let Operation::Skip { count, unless, .. } = operation {
                    skips.push((index + 1 + count, ways));
                    ways = if unless.constant() == Some(0) { 1 } else { ways };
                }
                let Operation::Assign { choices, location, .. } = operation else { continue };
                ways = ways.saturating_mul(choices.len());
                if ways > Self::MOST_CHOICES {
                    let message =
                        format!("the `any` actions of this step give more than {} outcomes", Self::MOST_CHOICES);
                    return Err(ModelError::new(message, location));
                }
            }
            Ok(())
        };
        check(&mut self.machines.iter().flat_map(|machine| &machine.nodes[0].entry))?;
        self.machines.iter().try_for_each(|Machine { global, nodes, .. }| {
            let mut arcs = nodes.iter().flat_map(|node| &node.exits).chain(global);
            arcs.try_for_each(|arc| check(&mut arc.operations.iter().chain(&nodes[arc.to].entry)))
        })
    }

    fn activity(&self, id: DiagramId) -> Code {
        self.spec[id].active.as_ref().map_or(Code::Constant(1), |active| self.compile(&active.expr))
    }

    /// Gives a slot to everything that can change, and returns the timers in use.
    fn lay_out(&mut self, active: &[DiagramId], inputs: &[(VariableId, Vec<i64>)]) -> Result<Vec<TimerId>, ModelError> {
        let spec = Arc::clone(&self.spec);
        for id in active {
            self.diagram_slots[id.0] = Some(self.blank.len());
            self.blank.push(0);
        }
        let mut timers = Vec::new();
        for diagram in active.iter().map(|&id| &spec[id]) {
            let arcs = diagram.states.iter().flat_map(|state| &state.exits).chain(&diagram.global);
            let actions = diagram.states.iter().flat_map(|state| &state.actions).chain(arcs.flat_map(|a| &a.actions));
            for action in actions {
                match action.effect {
                    Effect::Assign(id, _) if matches!(self.places[id.0], Place::Fixed(_)) => {
                        self.places[id.0] = Place::Slot(self.blank.len());
                        self.blank.push(self.narrow(id, spec[id].initial, &spec[id].location)?);
                    }
                    Effect::Start(id) if self.timer_indices[id.0].is_none() => {
                        if timers.len() == Self::MOST_TIMERS {
                            let message = format!("more than {} timers are in use at once", Self::MOST_TIMERS);
                            return Err(ModelError::new(message, &action.location));
                        }
                        self.timer_indices[id.0] = Some(timers.len());
                        timers.push(id);
                        self.timers.push(CompiledTimer { slot: self.blank.len(), runs: Vec::new() });
                        self.blank.push(IDLE);
                    }
                    _ => {}
                }
            }
        }
        for (id, values) in inputs.iter().filter(|(_, values)| values.len() != 1) {
            let values = values.iter().map(|&value| self.narrow(*id, value, &spec[*id].location));
            self.open.push(OpenInput { id: *id, values: values.collect::<Result<_, _>>()?, forget: None });
            self.places[id.0] = Place::Open(self.blank.len());
            self.blank.push(UNKNOWN);
        }
        Ok(timers)
    }

    fn runs(&self, id: TimerId, timer: usize) -> Vec<(Code, Run)> {
        let run = |case: Option<usize>, range: Range| {
            let (min, max) = (range.min.unwrap_or(0), range.max.unwrap_or(Zone::UNBOUNDED));
            let (min, max) = match self.spec[id].expiry {
                Expiry::Within => (min, max),
                Expiry::AtMin => (min, min),
                Expiry::AtMax => (max, max),
                Expiry::ByMin => (0, min),
            };
            Run { id, timer, case, min, max }
        };
        let Figure::Range { main, cases } = &self.spec[self.spec[id].parameter].figure else {
            return vec![(Code::Constant(1), run(None, Range::default()))];
        };
        let special = cases.iter().enumerate().map(|(i, c)| (self.compile(&c.when.expr), run(Some(i), c.over(*main))));
        let possible = special.filter(|(when, _)| when.constant() != Some(0));
        let mut runs: Vec<_> = possible.chain([(Code::Constant(1), run(None, *main))]).collect();
        // None after the first that always applies can begin.
        runs.truncate(runs.iter().take_while(|(when, _)| when.constant().is_none()).count() + 1);
        runs
    }

    fn machine(&self, id: DiagramId) -> Machine {
        let active = self.activity(id);
        let transitions = |state: Option<usize>, arcs: &[poecheck_spec::Arc]| -> Vec<Transition> {
            let compile = |(index, arc): (usize, &poecheck_spec::Arc)| {
                let guard = junction(vec![self.compile(&arc.condition.expr), active.clone()], 0);
                (guard.constant() != Some(0)).then(|| Transition {
                    arc: ArcRef { diagram: id, state, index },
                    urgency: arc.urgency,
                    branches: Branches::new(&guard),
                    guard,
                    operations: self.operations(&arc.actions),
                    to: arc.to,
                })
            };
            arcs.iter().enumerate().filter_map(compile).collect()
        };
        let nodes = self.spec[id].states.iter().enumerate().map(|(index, state)| Node {
            entry: self.operations(&state.actions),
            exits: transitions(Some(index), &state.exits),
            live: Default::default(),
        });
        let (nodes, global) = (nodes.collect(), transitions(None, &self.spec[id].global));
        let mut settled = true;
        active.slots(&mut |slot| settled &= self.open[slot - self.first_open()].forget.is_none());
        Machine { id, active, settled, global, nodes }
    }

    fn operations(&self, actions: &[Action]) -> Vec<Operation> {
        let mut operations = Vec::new();
        // For each `IF` that is open, the skip whose count is not yet known.
        let mut open: Vec<usize> = Vec::new();
        for action in actions {
            let location = || action.location.clone();
            let skip = |unless| Some(Operation::Skip { count: 0, unless, location: location() });
            operations.extend(match &action.effect {
                Effect::Assign(variable, choices) => {
                    let Place::Slot(slot) = self.places[variable.0] else { continue };
                    let choices = choices.iter().map(|choice| self.compile(choice)).collect();
                    Some(Operation::Assign { variable: *variable, slot, choices, location: location() })
                }
                Effect::Start(id) => self.timer_indices[id.0].map(Operation::Start),
                Effect::Stop(id) => self.timer_indices[id.0].map(Operation::Stop),
                Effect::If(condition) => skip(self.compile(condition)),
                Effect::Else => skip(Code::Constant(0)),
                Effect::End | Effect::Call | Effect::Return => None,
            });
            let end = operations.len();
            if matches!(action.effect, Effect::Else | Effect::End)
                && let Some(at) = open.pop()
                && let Operation::Skip { count, .. } = &mut operations[at]
            {
                *count = end - at - 1;
            }
            if matches!(action.effect, Effect::If(_) | Effect::Else) {
                open.push(end - 1);
            }
        }
        operations
    }

    /// Compiles an expression. What it reads may be freed unless it is [watched](Self::watch).
    pub fn compile(&self, expr: &Expr) -> Code {
        let all = |parts: &[Expr]| parts.iter().map(|part| self.compile(part)).collect::<Vec<Code>>();
        let pair = |a: &Expr, b: &Expr| Box::new([self.compile(a), self.compile(b)]);
        let code = match expr {
            Expr::Constant(value) => Code::Constant(*value),
            Expr::Symbol(id) => Code::Constant(id.0 as i64),
            Expr::Variable(id) => match self.places[id.0] {
                Place::Fixed(value) => Code::Constant(value),
                Place::Slot(slot) => Code::Slot(slot),
                Place::Open(slot) => Code::Open(slot),
            },
            Expr::TimerDone(id) => {
                self.timer_indices[id.0].map_or(Code::Constant(0), |index| Code::Is(self.timers[index].slot, DONE))
            }
            Expr::InState(id, state) => match self.diagram_slots[id.0] {
                Some(slot) => Code::Is(slot, *state as i32),
                None => Code::Constant((*state == 0).into()),
            },
            Expr::Parameter { id, end, key: Some(key) } => Code::Row(*id, *end, Box::new(self.compile(key))),
            Expr::Parameter { id, end, key: None } => self.bound_in_force(*id, *end),
            Expr::Call(id, arguments) => Code::Call(*id, all(arguments)),
            Expr::Not(inner) => Code::Not(Box::new(self.compile(inner))),
            Expr::And(parts) => junction(all(parts), 0),
            Expr::Or(parts) => junction(all(parts), 1),
            Expr::Compare(comparison, a, b) => match (comparison, &*pair(a, b)) {
                (Comparison::Equal, [Code::Slot(slot), Code::Constant(value)]) => {
                    i32::try_from(*value).map_or(Code::Constant(0), |value| Code::Is(*slot, value))
                }
                (_, both) => Code::Compare(*comparison, Box::new(both.clone())),
            },
            Expr::Arithmetic(operation, a, b) => Code::Arithmetic(*operation, pair(a, b)),
            Expr::If(test, yes, no) => choice(self.compile(test), self.compile(yes), self.compile(no)),
            Expr::Logged(what) => Code::Logged(*what),
            Expr::Known(what) => Code::Known(*what),
        };
        let parts = code.parts();
        if !parts.is_empty()
            && parts.iter().all(|part| part.constant().is_some())
            && let Ok(value) = self.evaluate(&code, &[])
        {
            return Code::Constant(value);
        }
        code
    }

    fn bound_in_force(&self, id: ParameterId, end: End) -> Code {
        let missing = || Code::Row(id, end, Box::new(Code::Constant(0)));
        let mut code = figure(&self.spec[id], end, None).map_or_else(missing, Code::Constant);
        if let Figure::Range { main, cases } = &self.spec[id].figure {
            for case in cases.iter().rev() {
                let value = case.over(*main).end(end).map_or_else(missing, Code::Constant);
                code = choice(self.compile(&case.when.expr), value, code);
            }
        }
        code
    }
}

/// An `if`, with a constant test folded.
pub(crate) fn choice(test: Code, yes: Code, no: Code) -> Code {
    match test.constant() {
        Some(0) => no,
        Some(_) => yes,
        None if yes == no => yes,
        None => Code::If(Box::new([test, yes, no])),
    }
}

/// An `and` (which 0 decides) or an `or` (which 1 decides), with its constants folded.
pub(crate) fn junction(mut parts: Vec<Code>, decider: i64) -> Code {
    if parts.contains(&Code::Constant(decider)) {
        return Code::Constant(decider);
    }
    parts.retain(|part| part.constant().is_none());
    match parts.len() {
        0 => Code::Constant(1 - decider),
        1 => parts.remove(0),
        _ if decider == 0 => Code::And(parts),
        _ => Code::Or(parts),
    }
}
