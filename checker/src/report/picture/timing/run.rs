//! A counterexample as a timing diagram.

use poecheck_models::{Cause, ConcreteRun};
use poecheck_spec::{
    Arithmetic, Claim, Confidence, DiagramId, Dimension, Expr, Property, Side, Spec, Type, VariableId, Written,
};

use super::{Flag, Shortfall, Timing, TrackKind, Value, Window};
use crate::analysis::check::Counterexample;
use crate::report::picture::Drawing;
use crate::report::picture::svg::one_line;

/// What a property's claim reads.
#[derive(Debug, Default)]
pub(crate) struct Focus {
    diagrams: Vec<DiagramId>,
    variables: Vec<VariableId>,
}

impl Focus {
    fn of(spec: &Spec, claim: &Claim) -> Self {
        let mut focus = Self::default();
        for part in parts(claim) {
            part.expr.walk(&mut |expr| match expr {
                Expr::InState(id, _) => focus.diagrams.push(*id),
                Expr::TimerDone(id) => focus.diagrams.push(spec[*id].diagram),
                Expr::Variable(id) => focus.variables.push(*id),
                _ => {}
            });
        }
        focus
    }

    /// The diagrams whose states a property reads, and the last to move, with the way that its counterexample took.
    pub fn drawings(counterexample: &Counterexample) -> Vec<Drawing> {
        let Some(run) = counterexample.run.as_deref() else { return Vec::new() };
        let spec = &**run.automaton.spec();
        let arc = |cause| if let Cause::Arc(arc, _) = cause { Some(arc) } else { None };
        let taken: Vec<_> = run.moments.iter().filter_map(|moment| arc(moment.step.cause)).collect();
        let mut diagrams = Self::of(spec, &spec[counterexample.property].claim).diagrams;
        diagrams.extend(taken.last().map(|arc| arc.diagram));
        let shown = run.automaton.diagrams().filter(|id| diagrams.contains(id));
        let draw = |id| {
            let entered = |state| state == 0 || taken.iter().any(|arc| arc.diagram == id && arc.of(spec).to == state);
            Drawing::covered(spec, id, "this counterexample", entered, |arc| taken.contains(&arc))
        };
        shown.map(draw).collect()
    }
}

fn parts(claim: &Claim) -> Vec<&Written> {
    match claim {
        Claim::Invariant { when, always } => when.iter().chain([always]).collect(),
        Claim::Deadline { when, then, unless, .. } | Claim::Delay { when, then, unless, .. } => {
            [when, then].into_iter().chain(unless).collect()
        }
        Claim::Reachable(only) | Claim::Progress { rest: only } => vec![only],
    }
}

enum Source<'a> {
    Variable(VariableId),
    Definition(&'a Written),
    Diagram(DiagramId),
}

impl Source<'_> {
    fn read(&self, run: &ConcreteRun, slots: &[i32]) -> Option<Value> {
        let (automaton, spec) = (&run.automaton, &**run.automaton.spec());
        let (ty, level) = match *self {
            Self::Variable(id) => (spec[id].ty, automaton.value_of(id, slots)?),
            Self::Definition(written) => (written.ty, automaton.value(written, slots).ok()?),
            Self::Diagram(id) => return Some(Value::word(&spec[id].states[automaton.state_of(id, slots)?].name)),
        };
        Some(Value { text: spec.show(ty, level), level })
    }
}

fn plotted(ty: Type) -> Option<TrackKind> {
    match ty {
        Type::Quantity(dimension @ (Dimension::Voltage | Dimension::Current | Dimension::Power)) => {
            Some(TrackKind::Plot(dimension))
        }
        _ => None,
    }
}

/// The tracks: voltages, currents and powers that change, the diagrams of either end that move, and what the claim
/// names.
fn sources<'a>(run: &'a ConcreteRun, claim: &Claim, timing: &mut Timing) -> Vec<Source<'a>> {
    let spec = &**run.automaton.spec();
    let focus = Focus::of(spec, claim);
    let named = |name: &str| parts(claim).iter().any(|part| names(&part.text, name));
    let changes = |source: &Source<'_>| {
        let first = source.read(run, &run.initial);
        run.moments.iter().any(|moment| source.read(run, &moment.slots) != first)
    };
    let mut sources = Vec::new();
    let mut add = |source, name: &str, side: Side, kind| {
        timing.add_track(name, side.into(), kind);
        sources.push(source);
    };
    let one_sided = run.automaton.diagrams().all(|id| spec[id].side == Side::Link);
    for side in [Side::Pse, Side::Pd, Side::Link] {
        for id in run.automaton.diagrams().filter(|&id| spec[id].side == side) {
            let moves = (side != Side::Link || one_sided) && changes(&Source::Diagram(id));
            if moves || focus.diagrams.contains(&id) {
                add(Source::Diagram(id), &spec[id].name, side, TrackKind::States);
            }
        }
    }
    for (id, variable) in (0..).map(VariableId).zip(&spec.variables).filter(|(_, variable)| variable.input.is_none()) {
        let kind = plotted(variable.ty);
        let wanted = focus.variables.contains(&id) || kind.is_some();
        if named(&variable.name) || (wanted && !variable.hidden && changes(&Source::Variable(id))) {
            add(Source::Variable(id), &variable.name, variable.side, kind.unwrap_or(TrackKind::Words));
        }
    }
    for definition in spec.definitions.iter().filter(|definition| named(&definition.name)) {
        let kind = plotted(definition.value.ty).unwrap_or(TrackKind::Words);
        add(Source::Definition(&definition.value), &definition.name, definition.side, kind);
    }
    sources
}

/// The two levels whose difference a property gives as its `shortfall`, as they stand at the end of the run.
fn shortfall(run: &ConcreteRun, property: &Property) -> Option<Shortfall> {
    let written = property.shortfall.as_ref()?;
    let TrackKind::Plot(dimension) = plotted(written.ty)? else { return None };
    let Expr::Arithmetic(Arithmetic::Diff, high, low) = &written.expr else { return None };
    let level = |expr: &Expr| run.automaton.evaluate(&run.automaton.compile(expr), run.last()).ok();
    Some(Shortfall { dimension, low: level(low)?, high: level(high)? }).filter(|own| own.low < own.high)
}

/// `None` for a counterexample that is no run.
pub(crate) fn run_timing(counterexample: &Counterexample) -> Option<Timing> {
    let run = counterexample.run.as_deref()?;
    let spec = &**run.automaton.spec();
    let Property { id, says, claim, .. } = &spec[counterexample.property];
    let mut timing = Timing {
        title: format!("{id} is violated in {}", spec.name),
        subtitle: says.clone(),
        notes: vec![format!("Violated at {}: {}.", Dimension::Time.show(run.end), counterexample.broke)],
        ..Timing::default()
    };
    timing.shortfall = shortfall(run, &spec[counterexample.property]);
    let sources = sources(run, claim, &mut timing);
    let mut trigger = None;
    if let Claim::Invariant { when: Some(when), always } = claim {
        trigger = Some((when, timing.add_track("", Side::Link.into(), TrackKind::Words)));
        timing.notes.push(format!("Shaded: where the property requires `{}`.", one_line(&always.text)));
    }
    timing.reach(0);
    let moments = run.moments.iter().map(|moment| (moment.time, &moment.slots));
    let since = run.since;
    let deadline = match claim {
        Claim::Deadline { within, .. } => since.zip(run.automaton.value(within, run.last()).ok()).map(|(a, b)| a + b),
        _ => None,
    };
    let mut stops = since.into_iter().chain(deadline).peekable();
    for (time, slots) in std::iter::once((0, &run.initial)).chain(moments).chain([(run.end, run.last())]) {
        while let Some(stop) = stops.next_if(|&stop| stop <= time) {
            timing.reach(stop);
        }
        let mut values: Vec<_> = sources.iter().map(|source| source.read(run, slots)).enumerate().collect();
        if let Some((when, track)) = trigger {
            let holds = run.automaton.value(when, slots).is_ok_and(|value| value != 0);
            values.push((track, holds.then(|| Value::word(""))));
        }
        timing.step(time, values);
    }
    let plots = timing.tracks.iter().filter(|track| matches!(track.kind, TrackKind::Plot(_)));
    let levels = plots.filter_map(|track| Some((&track.name, track.values.last()?.1.as_ref()?)));
    let levels: Vec<String> =
        levels.filter(|(_, value)| value.level != 0).map(|(name, value)| format!("{name} = {}", value.text)).collect();
    timing.notes.extend((!levels.is_empty()).then(|| format!("At the violation: {}.", levels.join(", "))));
    let column = timing.reach(run.end);
    timing.flags.push(Flag { column, label: "violated".to_owned() });

    let window = |from, to, label: &str, forbidden| Window { from, to, label: label.to_owned(), forbidden };
    if let Some(track) = trigger.and_then(|_| timing.tracks.pop()) {
        timing.windows = timing.spans(&track).map(|(from, to, _)| window(from, to, "must hold", false)).collect();
    }
    if let (Some(since), Claim::Deadline { then, .. } | Claim::Delay { then, .. }) = (since, claim) {
        let (from, then) = (timing.column_at(since), one_line(&then.text));
        let (shaded, meaning) = match deadline {
            Some(deadline) => (window(from, timing.column_at(deadline), "allowed", false), "has to become true"),
            None => (window(from, column + 1, "too early", true), "has to stay false"),
        };
        timing.windows.push(shaded);
        timing.notes.push(format!("Shaded: where `{then}` {meaning}."));
    }
    if run.automaton.diagrams().any(|id| spec[id].provenance.confidence == Confidence::Reconstructed) {
        timing.notes.push("This is a run of reconstructed diagrams, not a measurement.".to_owned());
    }
    Some(timing)
}

/// Whether a name stands as a whole word in an expression's text.
fn names(text: &str, name: &str) -> bool {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
}
