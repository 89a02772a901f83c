//! Timers and variables that are used by halves.

use std::collections::{HashMap, HashSet};

use super::{LintCode, Linter, Subject};
use crate::*;

impl<'a> Linter<'a> {
    pub(super) fn usage(&mut self) {
        let spec = self.spec;
        let (mut read, mut tested) = (HashSet::new(), HashMap::new());
        let (mut set, mut started) = (HashSet::new(), HashSet::new());
        let mut expressions: Vec<_> = spec.written().into_iter().map(|w| (&w.expr, &w.location)).collect();
        for action in spec.diagrams.iter().flat_map(Diagram::actions) {
            match &action.effect {
                Effect::Assign(id, _) => drop(set.insert(*id)),
                Effect::Start(id) => drop(started.insert(*id)),
                _ => {}
            }
            expressions.extend(action.effect.reads().iter().map(|expr| (expr, &action.location)));
        }
        for (expr, location) in expressions {
            expr.walk(&mut |part| match part {
                Expr::Variable(id) => drop(read.insert(*id)),
                Expr::TimerDone(id) => drop(tested.entry(*id).or_insert(location)),
                _ => {}
            });
        }

        for (index, Timer { name, diagram, location, .. }) in spec.timers.iter().enumerate() {
            let subject = self.subject("diagrams", &spec[*diagram].name).member("timers", name);
            match tested.get(&TimerId(index)) {
                None => self.report(LintCode::TimerNeverTested, &subject, location, format!("nothing tests `{name}`")),
                Some(test) if !started.contains(&TimerId(index)) => {
                    let message = format!("`{name}` is tested, but no action starts it");
                    self.report_pair(LintCode::TimerNeverStarted, &subject, location, Some(test), message);
                }
                Some(_) => {}
            }
        }
        for (index, variable @ Variable { name, location, .. }) in spec.variables.iter().enumerate() {
            if variable.input.is_none() && !set.contains(&VariableId(index)) {
                let message =
                    format!("no action assigns `{name}`, so it stays {}", spec.show(variable.ty, variable.initial));
                self.report(LintCode::VariableNeverSet, &self.subject_of(variable), location, message);
            }
            if !read.contains(&VariableId(index)) {
                let message = format!("nothing reads `{name}`");
                self.report(LintCode::VariableNeverRead, &self.subject_of(variable), location, message);
            }
        }
    }

    fn subject_of(&self, variable: &Variable) -> Subject<'a> {
        let mut local =
            self.spec.diagrams.iter().map(|d| self.subject("diagrams", &d.name).member("variables", &variable.name));
        let section = if variable.input.is_some() { "inputs" } else { "variables" };
        local.find(|subject| subject.node.is_some()).unwrap_or_else(|| self.subject(section, &variable.name))
    }
}

impl Diagram {
    /// The global arcs, then the exits of each state.
    pub fn arcs(&self) -> impl Iterator<Item = &Arc> {
        self.global.iter().chain(self.states.iter().flat_map(|state| &state.exits))
    }

    /// Those of its states, then those of its arcs.
    pub fn actions(&self) -> impl Iterator<Item = &Action> {
        self.states.iter().flat_map(|state| &state.actions).chain(self.arcs().flat_map(|arc| &arc.actions))
    }
}

impl Spec {
    /// Every expression but those of actions, and of definitions, which count where they are used.
    fn written(&self) -> Vec<&Written> {
        let mut all: Vec<&Written> = Vec::new();
        for diagram in &self.diagrams {
            all.extend(diagram.arcs().map(|arc| &arc.condition).chain(&diagram.active));
        }
        all.extend(self.parameters.iter().flat_map(Parameter::cases).map(|case| &case.when));
        all.extend(self.variables.iter().filter_map(|variable| variable.input.as_ref()?.forget.as_ref()));
        all.extend(self.assumptions.iter().map(|assumption| &assumption.condition));
        all.extend(self.families.iter().flat_map(|family| &family.only));
        all.extend(
            self.matrices.iter().flat_map(|matrix| [&matrix.when, &matrix.show].into_iter().chain(&matrix.only)),
        );
        for property in &self.properties {
            all.extend(property.only.iter().chain(&property.shortfall));
            match &property.claim {
                Claim::Invariant { when, always } => all.extend(when.iter().chain([always])),
                Claim::Deadline { when, then, unless, within: time }
                | Claim::Delay { when, then, unless, after: time } => {
                    all.extend(unless.iter().chain([when, then, time]));
                }
                Claim::Reachable(goal) | Claim::Progress { rest: goal } => all.push(goal),
            }
        }
        for observation in &self.observations {
            all.extend(observation.trigger.iter().flat_map(|trigger| trigger.from.iter().chain([&trigger.becomes])));
            all.extend(&observation.during);
            all.extend(observation.shows.iter().map(|(_, value)| value).chain(&observation.shown_when));
            for rule in &observation.rules {
                all.extend(rule.when.iter().chain([&rule.require]));
                all.extend(
                    rule.message.iter().filter_map(|piece| if let Piece::Value(v) = piece { Some(v) } else { None }),
                );
            }
        }
        all
    }
}
