//! Which properties can judge a change to a diagram.
//!
//! A property does if it depends on what was changed, and holds in a scenario that gets to the place and differs from
//! every scenario of the base. A `rest` property sees only that something more can happen, so it does not count.

use poecheck_models::{ArcRef, Findings};
use poecheck_spec::{Action, Claim, DiagramId, Effect, Expr, Spec, TimerId, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Ruling;
use super::verdicts::Survey;
use crate::analysis::check::{Selection, Verdict};
use crate::analysis::compare::{Reader, Roster, claim_parts};
use crate::analysis::error::Error;
use crate::analysis::subject::Subject;

/// Something that changes as a run goes on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Signal {
    Variable(VariableId),
    Timer(TimerId),
    /// The state that it is in.
    Diagram(DiagramId),
}

/// What a run has to get to for a change to show.
#[derive(Clone, Copy)]
pub(super) enum Site {
    Start,
    Diagram(DiagramId),
    State(DiagramId, usize),
    Arc(ArcRef),
}

impl Site {
    /// By the name that `--accept` takes for a diagram, a state or an arc.
    pub fn named(spec: &Spec, name: &str) -> Option<Self> {
        let mut steps = name.splitn(3, '.');
        let diagram = spec.diagram_named(steps.next()?)?;
        let Some(state) = steps.next() else { return Some(Self::Diagram(diagram)) };
        let own = spec[diagram].state_named(state);
        let Some(id) = steps.next() else { return Some(Self::State(diagram, own?)) };
        let arcs =
            own.map(|at| &spec[diagram].states[at].exits).or((state == "global").then_some(&spec[diagram].global))?;
        Some(Self::Arc(ArcRef { diagram, state: own, index: arcs.iter().position(|arc| arc.id == id)? }))
    }

    pub fn diagram(self) -> Option<DiagramId> {
        match self {
            Self::Start => None,
            Self::Diagram(id) | Self::State(id, _) | Self::Arc(ArcRef { diagram: id, .. }) => Some(id),
        }
    }

    pub fn actions(self, spec: &Spec) -> &[Action] {
        match self {
            Self::State(id, state) => &spec[id].states[state].actions,
            Self::Arc(arc) => &arc.of(spec).actions,
            Self::Start | Self::Diagram(_) => &[],
        }
    }

    /// Where a run is when the site comes into question. A change also shows where it keeps a run from getting there.
    fn approach(self) -> Self {
        match self {
            Self::Arc(ArcRef { diagram, state, .. }) => {
                state.map_or(Self::Diagram(diagram), |at| Self::State(diagram, at))
            }
            Self::Diagram(_) => Self::Start,
            other => other,
        }
    }

    fn is_in(self, spec: &Spec, findings: &Findings) -> bool {
        match self {
            Self::Start => true,
            Self::Diagram(id) | Self::State(id, 0) => findings.diagrams.contains(&id),
            Self::State(id, state) => findings.arcs.iter().any(|arc| arc.diagram == id && arc.of(spec).to == state),
            Self::Arc(arc) => findings.arcs.contains(&arc),
        }
    }
}

fn target(effect: &Effect) -> Option<Signal> {
    match effect {
        Effect::Assign(id, _) => Some(Signal::Variable(*id)),
        Effect::Start(id) | Effect::Stop(id) => Some(Signal::Timer(*id)),
        _ => None,
    }
}

/// What the actions of a state or an arc set differently, among the signals of `new`.
pub(super) fn set_differently((old, was): (&Spec, &[Action]), (new, is): (&Spec, &[Action])) -> Vec<Signal> {
    let read = |spec: &Spec, actions: &[Action]| -> Vec<(String, Option<Signal>)> {
        let reader = Reader::by_value(spec);
        let in_new = |signal| match signal {
            Signal::Variable(id) => new.variable_named(&spec[id].name).map(Signal::Variable),
            Signal::Timer(id) => new.timer_named(&spec[id].name).map(Signal::Timer),
            Signal::Diagram(_) => None,
        };
        actions.iter().map(|own| (reader.effect(&own.effect), target(&own.effect).and_then(in_new))).collect()
    };
    let (was, is) = (read(old, was), read(new, is));
    let all = || was.iter().chain(&is);
    let differing: Vec<Signal> =
        all().filter(|own| was.contains(own) != is.contains(own)).filter_map(|own| own.1).collect();
    // With the same actions in another order, or under another `IF`, any of them may come out differently.
    if differing.is_empty() && was != is { all().filter_map(|own| own.1).collect() } else { differing }
}

fn reads<'a>(spec: &'a Spec, exprs: impl IntoIterator<Item = &'a Expr>) -> Vec<Signal> {
    let mut signals = Vec::new();
    for expr in exprs {
        spec.walk(expr, &mut |part| match part {
            Expr::Variable(id) => signals.push(Signal::Variable(*id)),
            Expr::TimerDone(id) => signals.push(Signal::Timer(*id)),
            Expr::InState(id, _) => signals.push(Signal::Diagram(*id)),
            _ => {}
        });
    }
    signals
}

/// What each signal depends on directly.
fn sources(spec: &Spec) -> FxHashMap<Signal, Vec<Signal>> {
    let mut sources: FxHashMap<Signal, Vec<Signal>> = FxHashMap::default();
    for (id, diagram) in (0..).map(DiagramId).zip(&spec.diagrams) {
        let arcs = || diagram.global.iter().chain(diagram.states.iter().flat_map(|state| &state.exits));
        sources.insert(Signal::Diagram(id), reads(spec, arcs().map(|arc| &arc.condition.expr)));
        for actions in diagram.states.iter().map(|state| &state.actions).chain(arcs().map(|arc| &arc.actions)) {
            let tests = actions.iter().filter(|own| target(&own.effect).is_none()).flat_map(|own| own.effect.reads());
            for action in actions {
                let Some(signal) = target(&action.effect) else { continue };
                let own = sources.entry(signal).or_default();
                own.extend(reads(spec, tests.clone().chain(action.effect.reads())));
                own.push(Signal::Diagram(id));
            }
        }
    }
    for (id, timer) in (0..).map(TimerId).zip(&spec.timers) {
        let cases = spec[timer.parameter].cases().iter().map(|case| &case.when.expr);
        sources.entry(Signal::Timer(id)).or_default().extend(reads(spec, cases));
    }
    sources
}

pub(super) struct Judges {
    /// By property: all that it depends on; nothing if it cannot judge.
    cones: Vec<FxHashSet<Signal>>,
    /// The signals that some diagram reads.
    read: FxHashSet<Signal>,
    /// By scenario: whether the base has none that takes the same steps.
    is_new: Vec<bool>,
}

impl Judges {
    pub fn new(base: &Subject, survey: &Survey<'_>) -> Result<Self, Error> {
        let (verdicts, spec) = (&survey.verdicts, &*survey.verdicts.roster.subject.spec);
        let sources = sources(spec);
        let cone = |property: &poecheck_spec::Property| {
            let mut cone = FxHashSet::default();
            if verdicts.verdict_of(&property.id) == Some(Verdict::Holds)
                && !matches!(property.claim, Claim::Progress { .. })
            {
                let mut open =
                    reads(spec, claim_parts(&property.claim).into_iter().filter_map(|(_, own)| Some(&own?.expr)));
                while let Some(signal) = open.pop() {
                    open.extend(sources.get(&signal).filter(|_| !cone.contains(&signal)).into_iter().flatten());
                    cone.insert(signal);
                }
            }
            cone
        };
        let earlier = Roster::new(base, &Selection::default()).and_then(|roster| roster.fingerprints());
        let earlier: FxHashSet<u64> = earlier.unwrap_or_default().into_iter().collect();
        Ok(Self {
            cones: spec.properties.iter().map(cone).collect(),
            read: sources.values().flatten().copied().collect(),
            is_new: verdicts.roster.fingerprints()?.iter().map(|own| !earlier.contains(own)).collect(),
        })
    }

    pub fn is_read(&self, signal: Signal) -> bool {
        self.read.contains(&signal) || self.cones.iter().any(|cone| cone.contains(&signal))
    }

    /// The properties that judge a change at `site` to each of the signals, or else why none does.
    pub fn of(&self, survey: &Survey<'_>, site: Site, signals: &[Signal]) -> Result<Ruling, String> {
        let roster = &survey.verdicts.roster;
        let spec = &*roster.subject.spec;
        if !survey.findings.iter().any(|findings| site.is_in(spec, findings)) {
            return Err("no scenario gets there".to_owned());
        }
        let mut scenarios: Vec<usize> = (0..roster.scenarios.len()).collect();
        scenarios.retain(|&index| self.is_new[index] && site.approach().is_in(spec, &survey.findings[index]));
        match (scenarios.is_empty(), spec.observations.is_empty()) {
            (true, true) => return Ok(Ruling::same("it makes no difference in any scenario")),
            (true, false) => return Err("it makes no difference in any scenario, but may to a log".to_owned()),
            _ => {}
        }
        let checked: FxHashSet<usize> =
            scenarios.iter().flat_map(|&at| &roster.scenarios[at].properties).map(|id| id.0).collect();
        let judges = |signal: &Signal, index: &usize| checked.contains(index) && self.cones[*index].contains(signal);
        if let Some(signal) = signals.iter().find(|signal| !checked.iter().any(|index| judges(signal, index))) {
            let name = match *signal {
                Signal::Variable(id) => &spec[id].name,
                Signal::Timer(id) => &spec[id].name,
                Signal::Diagram(id) => &spec[id].name,
            };
            return Err(format!("no property that holds there depends on `{name}`"));
        }
        let by = (0..spec.properties.len()).filter(|index| signals.iter().any(|signal| judges(signal, index)));
        Ok(Ruling::judged(by.map(|index| spec.properties[index].id.clone()), "the properties that depend on it hold"))
    }
}
