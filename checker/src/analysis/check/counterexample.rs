//! A violation as a timeline, with the part of the property that broke.

use std::sync::Arc;

use poecheck_models::{Cause, ConcreteRun, Scenario, Violation};
use poecheck_spec::{Claim, End, Expr, PropertyId, Side, Type, VariableId, Written};

use super::{Counterexample, Micros, ScenarioName, TimelineEvent, TimelineStep};
use crate::analysis::error::Error;
use crate::analysis::subject::Subject;
use crate::analysis::words::command_line;

pub(super) fn describe(
    subject: &Subject,
    scenario: &Scenario,
    id: PropertyId,
    violation: &Violation,
) -> Result<Counterexample, Error> {
    let property = &scenario.spec[id];
    let name = ScenarioName::of(scenario);
    let mut command = ["poecheck", "check", &subject.source, "--property", &property.id].map(str::to_owned).to_vec();
    command.extend(subject.settings.iter().flat_map(|setting| ["--set".to_owned(), subject.show(setting)]));
    command.extend(name.arguments());
    let mut counterexample = Counterexample {
        scenario: name,
        steps: Vec::new(),
        loop_from: None,
        end: None,
        broke: String::new(),
        values: Vec::new(),
        reproduce: command_line(&command),
        property: id,
        run: None,
    };
    if let Claim::Reachable(goal) = &property.claim {
        counterexample.broke = format!("no run reaches `{}`", one_line(goal));
    }
    if let Violation::Run(witness) = violation {
        let run = scenario.concrete_run(id, witness)?;
        let (broke, parts) = broken_part(&run, &property.claim)?;
        counterexample.broke = broke;
        parts.iter().for_each(|part| explain(&run, &part.expr, &mut counterexample.values));
        counterexample.steps = timeline(&run);
        counterexample.loop_from = run.loop_from.map(|from| from + counterexample.steps.len() - run.moments.len());
        counterexample.end = Some(Micros(run.end));
        counterexample.run = Some(Arc::new(run));
    }
    Ok(counterexample)
}

fn one_line(written: &Written) -> String {
    written.text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// What went wrong, and the conditions whose values show it.
fn broken_part<'a>(run: &ConcreteRun, claim: &'a Claim) -> Result<(String, Vec<&'a Written>), Error> {
    let time = |written| run.automaton.value(written, run.last()).map(Micros);
    let since = Micros(run.since.unwrap_or(0));
    Ok(match claim {
        Claim::Invariant { when: None, always } => (format!("`{}` is false", one_line(always)), vec![always]),
        Claim::Invariant { when: Some(when), always } => {
            (format!("`{}` is false while `{}` holds", one_line(always), one_line(when)), vec![always, when])
        }
        Claim::Deadline { when, then, .. } if run.loop_from.is_some() => {
            let (cause, effect) = (one_line(when), one_line(then));
            let why = "these steps can repeat for ever with no time passing";
            (format!("time stops before `{effect}` answers `{cause}`: {why}"), vec![then])
        }
        Claim::Deadline { when, then, within, .. } => {
            let (cause, effect, within) = (one_line(when), one_line(then), time(within)?);
            (format!("`{effect}` is still false more than {within} after `{cause}` held at {since}"), vec![then])
        }
        Claim::Delay { when, then, after, .. } => {
            let (cause, effect, least, gap) = (one_line(when), one_line(then), time(after)?, Micros(run.end - since.0));
            (format!("`{effect}` holds {gap} after `{cause}` became true; it must wait {least}"), vec![then])
        }
        Claim::Progress { .. } if run.loop_from.is_some() => {
            ("these steps can repeat for ever with no time passing".to_owned(), Vec::new())
        }
        Claim::Progress { rest } => (format!("nothing more can happen, and `{}` is false", one_line(rest)), vec![rest]),
        Claim::Reachable(_) => unreachable!("no run refutes reachability"),
    })
}

/// Adds the names and values that decide an expression at the end of the run.
fn explain(run: &ConcreteRun, expr: &Expr, values: &mut Vec<(String, String)>) {
    let (automaton, spec) = (&run.automaton, &**run.automaton.spec());
    let value_of = |expr: &Expr| automaton.evaluate(&automaton.compile(expr), run.last()).ok();
    let Some(value) = value_of(expr) else { return };
    let mut parts: Vec<&Expr> = Vec::new();
    let read = match expr {
        Expr::Variable(id) => Some((spec[*id].name.clone(), spec.show(spec[*id].ty, value))),
        Expr::TimerDone(id) => Some((format!("{}_done", spec[*id].name), spec.show(Type::Bool, value))),
        Expr::InState(id, _) => {
            let state = automaton.state_of(*id, run.last()).unwrap_or(0);
            Some((spec[*id].name.clone(), spec[*id].states[state].name.clone()))
        }
        Expr::Parameter { id, end, key } => {
            parts.extend(key.as_deref());
            let key = key.as_deref().and_then(value_of).map_or(String::new(), |key| format!("({key})"));
            let end = if spec[*id].single {
                ""
            } else if *end == End::Min {
                ".min"
            } else {
                ".max"
            };
            Some((format!("{}{key}{end}", spec[*id].name), spec.show(Type::Quantity(spec[*id].dimension), value)))
        }
        Expr::Call(id, arguments) => {
            parts.extend(arguments);
            let show = |(argument, (_, dimension)): (&Expr, &(String, _))| {
                value_of(argument).map(|value| spec.show(Type::Quantity(*dimension), value))
            };
            let shown: Vec<String> = arguments.iter().zip(&spec[*id].arguments).filter_map(show).collect();
            Some((
                format!("{}({})", spec[*id].name, shown.join(", ")),
                spec.show(Type::Quantity(spec[*id].result), value),
            ))
        }
        _ => {
            match expr {
                Expr::And(all) | Expr::Or(all) => parts.extend(all.iter().filter(|part| value_of(part) == Some(value))),
                Expr::Not(inner) => parts.push(inner),
                Expr::Compare(_, a, b) | Expr::Arithmetic(_, a, b) => parts.extend([&**a, &**b]),
                Expr::If(test, yes, no) => parts.extend([&**test, if value_of(test) == Some(0) { no } else { yes }]),
                _ => {}
            }
            None
        }
    };
    if let Some(read) = read.filter(|read| !values.contains(read)) {
        values.push(read);
    }
    parts.into_iter().for_each(|part| explain(run, part, values));
}

fn timeline(run: &ConcreteRun) -> Vec<TimelineStep> {
    let (automaton, spec) = (&run.automaton, &**run.automaton.spec());
    let changes = |before: &dyn Fn(VariableId) -> Option<i64>, after: &[i32]| -> Vec<(String, String)> {
        let shown = (0..).map(VariableId).zip(&spec.variables).filter(|(_, v)| !v.hidden && v.input.is_none());
        let changed = shown.filter_map(|(id, variable)| {
            let value = automaton.value_of(id, after).filter(|&value| before(id).is_some_and(|old| old != value))?;
            Some((variable.name.clone(), spec.show(variable.ty, value)))
        });
        changed.collect()
    };
    let mut steps = Vec::new();
    for side in [Side::Pse, Side::Pd, Side::Link] {
        let changes = changes(&|id| (spec[id].side == side).then_some(spec[id].initial), &run.initial);
        if !changes.is_empty() {
            steps.push(TimelineStep { time: Micros(0), side: side.into(), event: TimelineEvent::Start, changes });
        }
    }
    let mut before = &run.initial;
    for moment in &run.moments {
        let (diagram, event) = match moment.step.cause {
            Cause::Arc(arc, _) => {
                let (diagram, arc) = (&spec[arc.diagram], arc.of(spec));
                let (state, location) = (diagram.states[arc.to].name.clone(), (&arc.location).into());
                (diagram, TimelineEvent::Enter { diagram: diagram.name.clone(), state, location })
            }
            Cause::Expiry(expired) => {
                let (timer, diagram) = (&spec[expired.id], &spec[spec[expired.id].diagram]);
                (diagram, TimelineEvent::Expire { diagram: diagram.name.clone(), timer: timer.name.clone() })
            }
        };
        let changes = changes(&|id| automaton.value_of(id, before), &moment.slots);
        steps.push(TimelineStep { time: Micros(moment.time), side: diagram.side.into(), event, changes });
        before = &moment.slots;
    }
    steps
}
