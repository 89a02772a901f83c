//! Conditions that can never be true, and exits that can be true together.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::solve::{Answer, Choices, Goal, Solver, Unknown};
use super::{LintCode, Linter, Subject};
use crate::*;

/// What is known where a condition is tested.
#[derive(Clone, Default)]
struct Context<'a> {
    goals: Vec<Goal<'a>>,
    given: Choices<'a>,
}

impl<'a> Context<'a> {
    fn and(&self, goals: impl IntoIterator<Item = Goal<'a>>) -> Self {
        Self { goals: goals.into_iter().chain(self.goals.iter().copied()).collect(), given: self.given.clone() }
    }
}

struct Conditions<'l, 'a> {
    linter: &'l mut Linter<'a>,
    solver: Solver<'a>,
    /// The diagrams that assign each variable.
    writers: HashMap<VariableId, BTreeSet<DiagramId>>,
}

impl Linter<'_> {
    pub(super) fn conditions(&mut self) {
        let mut writers = HashMap::<_, BTreeSet<_>>::new();
        for (index, diagram) in self.spec.diagrams.iter().enumerate() {
            for action in diagram.actions() {
                if let Effect::Assign(id, _) = action.effect {
                    writers.entry(id).or_default().insert(DiagramId(index));
                }
            }
        }
        Conditions { solver: Solver::new(self.spec), linter: self, writers }.all();
    }
}

impl<'a> Conditions<'_, 'a> {
    fn all(&mut self) {
        let spec = self.linter.spec;
        let mut assumed = Context::default();
        for Assumption { name, condition } in &spec.assumptions {
            // A contradiction here would be reported again for every other condition.
            if self.can_hold(condition, &assumed, &self.linter.subject("assume", name), "") {
                assumed = assumed.and([(&condition.expr, true)]);
            }
        }
        for index in 0..spec.diagrams.len() {
            self.diagram(DiagramId(index), &assumed);
        }
        let mut others: Vec<(&str, &str, &Written)> = Vec::new();
        for property in &spec.properties {
            let trigger = match &property.claim {
                Claim::Invariant { when, .. } => when.as_ref(),
                Claim::Deadline { when, .. } | Claim::Delay { when, .. } => Some(when),
                // These two may be written to be false: an unreachable goal, and "never at rest".
                Claim::Reachable(_) | Claim::Progress { .. } => None,
            };
            others.extend(trigger.into_iter().chain(&property.only).map(|when| ("properties", &*property.id, when)));
        }
        others.extend(spec.families.iter().filter_map(|f| Some(("scenarios", &*f.name, f.only.as_ref()?))));
        others.extend(spec.matrices.iter().map(|matrix| ("matrices", &*matrix.name, &matrix.when)));
        for Observation { name, trigger, .. } in &spec.observations {
            let conditions = trigger.iter().flat_map(|trigger| trigger.from.iter().chain([&trigger.becomes]));
            others.extend(conditions.map(|when| ("observations", name.as_str(), when)));
        }
        for (section, name, condition) in others {
            self.can_hold(condition, &assumed, &self.linter.subject(section, name), "");
        }
        for parameter in &spec.parameters {
            for case in parameter.cases() {
                let subject = self.linter.subject("parameters", &parameter.name).member("cases", &case.name);
                self.can_hold(&case.when, &assumed, &subject, "");
            }
        }
    }

    fn solve(&mut self, context: &Context<'a>, goals: &[Goal<'a>]) -> Answer<'a> {
        self.solver.solve(&[goals, &context.goals].concat(), &context.given)
    }

    /// Reports it if it cannot.
    fn can_hold(&mut self, condition: &'a Written, context: &Context<'a>, subject: &Subject, place: &str) -> bool {
        let (code, message) = match self.solve(context, &[(&condition.expr, true)]) {
            Answer::Possible(_) => return true,
            Answer::Never => (LintCode::NeverTrue, format!("`{}` can never be true{place}", condition.text)),
            Answer::Undecided => (LintCode::Undecided, format!("too many cases to tell if this can be true{place}")),
        };
        self.linter.report(code, subject, &condition.location, message);
        code == LintCode::Undecided
    }

    fn diagram(&mut self, id: DiagramId, assumed: &Context<'a>) {
        let diagram = &self.linter.spec[id];
        let subject = self.linter.subject("diagrams", &diagram.name);
        if diagram.active.as_ref().is_some_and(|active| !self.can_hold(active, assumed, &subject, "")) {
            return;
        }
        let active = assumed.and(diagram.active.iter().map(|active| (&active.expr, true)));
        let live = self.live_arcs(&diagram.global, &active, &subject, "global", &format!(" in `{}`", diagram.name));
        self.overlaps(&live, &active, &format!("the global arcs of `{}`", diagram.name));
        for (index, state) in diagram.states.iter().enumerate().filter(|(_, state)| state.unreached.is_none()) {
            let mut inside = active.clone();
            inside.given = self.constants(id, state);
            inside.given.push((Unknown::State(id), index as i64));
            let (name, subject) = (format!("`{}.{}`", diagram.name, state.name), subject.member("states", &state.name));
            let live = self.live_arcs(&state.exits, &inside, &subject, "exits", &format!(" in {name}"));
            let winners = diagram.global.iter().filter(|arc| arc.urgency == Urgency::Must);
            let unpreempted = inside.and(winners.map(|arc| (&arc.condition.expr, false)));
            self.overlaps(&live, &unpreempted, &format!("the exits of {name}"));
        }
    }

    /// The constants that a state assigns to variables which no other diagram assigns.
    fn constants(&self, diagram: DiagramId, state: &State) -> Choices<'a> {
        let (mut known, mut conditional_until) = (BTreeMap::new(), 0);
        for (index, action) in state.actions.iter().enumerate() {
            if matches!(action.effect, Effect::If(_)) && index >= conditional_until {
                conditional_until = Action::extent(&state.actions, index).end;
            }
            let Effect::Assign(id, choices) = &action.effect else { continue };
            match choices[..] {
                _ if index < conditional_until => known.remove(id),
                _ if self.writers[id].iter().any(|writer| *writer != diagram) => None,
                [Expr::Constant(value)] => known.insert(*id, value),
                [Expr::Symbol(word)] => known.insert(*id, word.0 as i64),
                _ => known.remove(id),
            };
        }
        known.into_iter().map(|(id, value)| (Unknown::Variable(id), value)).collect()
    }

    /// Reports the arcs that can never fire, and gives the `when` arcs that can.
    fn live_arcs(
        &mut self,
        arcs: &'a [Arc],
        context: &Context<'a>,
        owner: &Subject<'a>,
        key: &str,
        place: &str,
    ) -> Vec<(&'a Arc, Subject<'a>)> {
        let arcs = arcs.iter().filter(|arc| arc.unreached.is_none());
        arcs.map(|arc| (arc, owner.arc(key, arc)))
            .filter(|(arc, subject)| {
                self.can_hold(&arc.condition, context, subject, place) && arc.urgency == Urgency::Must
            })
            .collect()
    }

    /// Reports for each arc its worst overlap with an earlier one.
    fn overlaps(&mut self, arcs: &[(&'a Arc, Subject<'a>)], context: &Context<'a>, owner: &str) {
        let effects = |arc: &'a Arc| arc.actions.iter().map(|action| &action.effect);
        for (index, (arc, subject)) in arcs.iter().enumerate() {
            let mut worst: Option<(LintCode, &Arc, String)> = None;
            for (rival, rival_subject) in &arcs[..index] {
                if arc.to == rival.to && effects(arc).eq(effects(rival)) {
                    continue;
                }
                let (code, witness) = match self.overlap(&rival.condition.expr, &arc.condition.expr, context) {
                    Some((code, _)) if subject.allows(code) || rival_subject.allows(code) => continue,
                    Some(found) => found,
                    None => continue,
                };
                if worst.as_ref().is_none_or(|(worst, ..)| code.level() > worst.level()) {
                    worst = Some((code, rival, witness));
                }
                if code != LintCode::Race {
                    break;
                }
            }
            let Some((code, rival, witness)) = worst else { continue };
            let pair = format!("of {owner}, `{}` and `{}`", rival.id, arc.id);
            let message = match code {
                LintCode::Undecided => format!("{pair} have too many cases to tell if they overlap"),
                _ if witness.is_empty() => format!("{pair} can be true together"),
                _ => format!("{pair} can be true together, as when {witness}"),
            };
            self.linter.report_pair(code, subject, &arc.location, Some(&rival.location), message);
        }
    }

    fn overlap(&mut self, a: &'a Expr, b: &'a Expr, context: &Context<'a>) -> Option<(LintCode, String)> {
        let witness = match self.solve(context, &[(a, true), (b, true)]) {
            Answer::Never => return None,
            Answer::Undecided => return Some((LintCode::Undecided, String::new())),
            Answer::Possible(choices) => choices,
        };
        let is_race = witness.iter().any(|&(unknown, value)| {
            matches!((unknown, value), (Unknown::Timer(_), 1)) && {
                let mut running = context.clone();
                running.given.push((unknown, 0));
                let mut waits = |arc| matches!(self.solve(&running, &[(arc, true)]), Answer::Never);
                waits(a) != waits(b)
            }
        });
        // The rest of the witness only meets the context.
        let mut read = Vec::new();
        [a, b].iter().for_each(|arc| arc.walk(&mut |part| read.push(part)));
        let is_read = |(unknown, _): &(Unknown, i64)| match *unknown {
            Unknown::Variable(id) => read.contains(&&Expr::Variable(id)),
            Unknown::Timer(id) => read.contains(&&Expr::TimerDone(id)),
            Unknown::State(id) => read.iter().any(|part| matches!(part, Expr::InState(diagram, _) if *diagram == id)),
            Unknown::Quantity(value) => read.contains(&value),
            Unknown::Order(..) => false,
        };
        let shown = self.solver.show(&witness.into_iter().filter(is_read).collect());
        Some((if is_race { LintCode::Race } else { LintCode::Overlap }, shown))
    }
}
