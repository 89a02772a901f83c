//! The small faults that can be made in a spec's diagrams.

use std::collections::HashMap;

use poecheck_models::ArcRef;
use poecheck_spec::{
    Action, Arc, Bound, Diagram, DiagramId, Effect, End, Expiry, Expr, Location, ParameterId, Part, Setting, Spec,
    SpecError, Urgency,
};

use super::Operator;

/// One edit of the spec's text. Where `each` has copied that text, it changes every copy.
#[derive(Clone, Debug)]
pub(super) struct Mutant {
    pub id: String,
    pub operator: Operator,
    pub description: String,
    pub location: Location,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Edit {
    Flip(ArcRef),
    DropArc(ArcRef),
    Retarget(ArcRef, usize),
    /// Negates the condition of an `IF`, and drops any other action.
    ArcAction(ArcRef, usize),
    StateAction(DiagramId, usize, usize),
    Move(Setting),
}

/// The mutants of these diagrams and of their timers' bounds, in the order written.
pub(super) fn all(spec: &Spec, diagrams: &[DiagramId]) -> Vec<Mutant> {
    let mut made = Mutants::default();
    for &id in diagrams {
        let diagram = &spec[id];
        (0..diagram.global.len()).for_each(|index| made.of_arc(spec, ArcRef { diagram: id, state: None, index }));
        for (at, state) in diagram.states.iter().enumerate().filter(|(_, state)| state.unreached.is_none()) {
            let name = format!("{}.{}", diagram.name, state.name);
            made.of_actions(&name, &state.actions, |index| Edit::StateAction(id, at, index));
            (0..state.exits.len()).for_each(|index| made.of_arc(spec, ArcRef { diagram: id, state: Some(at), index }));
        }
    }
    (0..spec.parameters.len()).for_each(|id| made.of_parameter(spec, ParameterId(id), diagrams));
    made.list
}

#[derive(Default)]
struct Mutants {
    list: Vec<Mutant>,
    by_place: HashMap<(Location, Operator), usize>,
}

impl Mutants {
    fn add(&mut self, id: String, operator: Operator, description: String, location: &Location, edit: Edit) {
        let index = *self.by_place.entry((location.clone(), operator)).or_insert(self.list.len());
        match self.list.get_mut(index) {
            Some(copied) => copied.edits.push(edit),
            None => self.list.push(Mutant { id, operator, description, location: location.clone(), edits: vec![edit] }),
        }
    }

    fn of_arc(&mut self, spec: &Spec, at: ArcRef) {
        let (diagram, arc) = (&spec[at.diagram], at.of(spec));
        let target = &diagram.states[arc.to];
        if arc.unreached.is_some() || target.unreached.is_some() {
            return;
        }
        let from = at.state.map_or("global", |state| &diagram.states[state].name);
        let name = |what: &str| format!("{}.{from}.{}:{what}", diagram.name, arc.id);
        let condition = arc.condition.text.split_whitespace().collect::<Vec<_>>().join(" ");
        // To negate UCT is to drop the arc.
        if !matches!(arc.condition.expr, Expr::Constant(_)) {
            self.add(name("flip"), Operator::Flip, format!("negate `{condition}`"), &arc.location, Edit::Flip(at));
        }
        let description = format!("drop the arc to {}", target.name);
        self.add(name("drop"), Operator::DropArc, description, &arc.location, Edit::DropArc(at));
        let states = diagram.states.len();
        if let Some(to) = (1..states).map(|step| (arc.to + step) % states).find(|&to| Some(to) != at.state) {
            let description = format!("go to {}, not {}", diagram.states[to].name, target.name);
            self.add(name("retarget"), Operator::Retarget, description, &arc.location, Edit::Retarget(at, to));
        }
        let name = format!("{}.{from}.{}", diagram.name, arc.id);
        self.of_actions(&name, &arc.actions, |index| Edit::ArcAction(at, index));
    }

    /// An action of a function is one mutant, however many calls there are.
    fn of_actions(&mut self, owner: &str, actions: &[Action], edit: impl Fn(usize) -> Edit) {
        for (index, action) in actions.iter().enumerate() {
            let (operator, name, verb) = match action.effect {
                Effect::Else | Effect::End | Effect::Return => continue,
                Effect::If(_) => (Operator::Flip, "flip-if", "negate"),
                _ => (Operator::DropAction, "drop-action", "drop"),
            };
            let (id, description) = (format!("{owner}:{name}-{}", index + 1), format!("{verb} `{}`", action.text));
            self.add(id, operator, description, &action.location, edit(index));
        }
    }

    /// Moves each bound that a timer uses in the direction that lets the timer do more.
    fn of_parameter(&mut self, spec: &Spec, id: ParameterId, diagrams: &[DiagramId]) {
        let parameter = &spec[id];
        for bound @ Bound { end, part, .. } in spec.bounds(id) {
            let Some(old) = spec.bound_value(bound).filter(|&old| old > 1) else { continue };
            let mut timers =
                spec.timers.iter().filter(|timer| timer.parameter == id && diagrams.contains(&timer.diagram));
            let moved = timers.find_map(|timer| match (timer.expiry, end) {
                (Expiry::Within | Expiry::AtMin, Some(End::Min)) => Some(old / 2),
                (Expiry::Within | Expiry::AtMax, Some(End::Max)) | (Expiry::ByMin, Some(End::Min)) | (_, None) => {
                    Some(old * 2)
                }
                _ => None,
            });
            let Some(setting) = moved.map(|value| Setting { bound, value }) else { continue };
            if spec.clone().apply(&[setting]).is_err() {
                continue;
            }
            let (name, [old, new]) =
                (spec.bound_name(bound), [old, setting.value].map(|v| parameter.dimension.show(v)));
            let location =
                if let Part::Case(case) = part { &parameter.cases()[case].location } else { &parameter.location };
            self.list.push(Mutant {
                id: format!("{name}:move"),
                operator: Operator::MoveBound,
                description: format!("{new}, not {old}"),
                location: location.clone(),
                edits: vec![Edit::Move(setting)],
            });
        }
    }
}

impl Mutant {
    /// `spec` with the fault made. Arcs keep their indices: a dropped one can never be taken.
    pub fn apply(&self, spec: &Spec) -> Result<Spec, SpecError> {
        let mut spec = spec.clone();
        // From the last, so that dropping an action does not renumber those of another edit.
        for &edit in self.edits.iter().rev() {
            match edit {
                Edit::Flip(at) => set_condition(&mut spec, at, |old| Expr::Not(Box::new(old))),
                Edit::DropArc(at) => set_condition(&mut spec, at, |_| Expr::Constant(0)),
                Edit::Retarget(at, to) => siblings(&mut spec, at)[at.index].to = to,
                Edit::ArcAction(at, index) => spoil(&mut siblings(&mut spec, at)[at.index].actions, index),
                Edit::StateAction(id, state, index) => spoil(&mut spec.diagrams[id.0].states[state].actions, index),
                Edit::Move(setting) => spec.apply(&[setting])?,
            }
        }
        Ok(spec)
    }
}

fn spoil(actions: &mut Vec<Action>, index: usize) {
    match &mut actions[index].effect {
        Effect::If(condition) => *condition = Expr::Not(Box::new(condition.clone())),
        _ => {
            let extent = Action::extent(actions, index);
            actions.drain(extent);
        }
    }
}

fn siblings(spec: &mut Spec, at: ArcRef) -> &mut [Arc] {
    let Diagram { states, global, .. } = &mut spec.diagrams[at.diagram.0];
    at.state.map_or(global, |state| &mut states[state].exits)
}

/// Changes a condition, and with it the meaning of an `ELSE` beside it.
fn set_condition(spec: &mut Spec, at: ArcRef, new: impl FnOnce(Expr) -> Expr) {
    let arcs = siblings(spec, at);
    arcs[at.index].condition.expr = new(arcs[at.index].condition.expr.clone());
    let is_else = |arc: &Arc| arc.condition.text.trim().eq_ignore_ascii_case("ELSE");
    if !is_else(&arcs[at.index]) {
        let others = arcs.iter().filter(|arc| arc.urgency == Urgency::Must && !is_else(arc));
        let none = Expr::Not(Box::new(Expr::Or(others.map(|arc| arc.condition.expr.clone()).collect())));
        arcs.iter_mut().filter(|arc| is_else(arc)).for_each(|arc| arc.condition.expr = none.clone());
    }
}
