//! What the traces are to cover, and what a run covers.

use std::collections::{BTreeMap, BTreeSet};

use poecheck_models::{ArcRef, Automaton, Cause, Fact, Findings, ModelError, Options, Run, Walk};
use poecheck_spec::{DiagramId, End, Expiry, Figure, Range, Spec, TimerId};

/// One end of a timer's main range, or of one of its cases.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TimerEnd {
    pub timer: TimerId,
    pub case: Option<usize>,
    pub end: End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Goal {
    Arc(ArcRef),
    End(TimerEnd),
}

impl TimerEnd {
    /// The end of the parameter that sets it. `by T.min` ends at the min.
    fn named_end(self, spec: &Spec) -> End {
        if spec[self.timer].expiry == Expiry::ByMin { End::Min } else { self.end }
    }

    /// Microseconds; `None` for an open end.
    pub fn bound(self, spec: &Spec) -> Option<i64> {
        let range = match &spec[spec[self.timer].parameter].figure {
            Figure::Range { main, cases } => self.case.map_or(*main, |case| cases[case].over(*main)),
            Figure::Table(_) => Range::default(),
        };
        range.end(self.named_end(spec))
    }

    /// As in `T_MPDO.clause33.min`.
    pub fn bound_name(self, spec: &Spec) -> String {
        let parameter = &spec[spec[self.timer].parameter];
        let case = self.case.map_or(String::new(), |case| format!(".{}", parameter.cases()[case].name));
        format!("{}{case}.{}", parameter.name, if self.named_end(spec) == End::Min { "min" } else { "max" })
    }

    pub fn is_of(self, run: &Run) -> bool {
        (self.timer, self.case) == (run.id, run.case)
    }
}

impl Goal {
    /// The arcs and timer ends of these diagrams. A timer that is pinned to one end of its parameter has that end alone.
    pub fn all(spec: &Spec, diagrams: &[DiagramId]) -> BTreeSet<Self> {
        let mut goals = BTreeSet::new();
        for &diagram in diagrams {
            let exits = spec[diagram].states.iter().enumerate().map(|(index, state)| (Some(index), &state.exits));
            for (state, arcs) in exits.chain([(None, &spec[diagram].global)]) {
                goals.extend((0..arcs.len()).map(|index| Self::Arc(ArcRef { diagram, state, index })));
            }
        }
        for timer in (0..spec.timers.len()).map(TimerId).filter(|&id| diagrams.contains(&spec[id].diagram)) {
            let ends: &[End] = match spec[timer].expiry {
                Expiry::Within => &[End::Min, End::Max],
                Expiry::AtMin => &[End::Min],
                Expiry::AtMax | Expiry::ByMin => &[End::Max],
            };
            for case in (0..spec[spec[timer].parameter].cases().len()).map(Some).chain([None]) {
                goals.extend(ends.iter().map(|&end| Self::End(TimerEnd { timer, case, end })));
            }
        }
        goals
    }

    /// Whether the search of a scenario took the arc, or waited for the timer.
    pub fn is_in(self, findings: &Findings) -> bool {
        match self {
            Self::Arc(arc) => findings.arcs.binary_search(&arc).is_ok(),
            Self::End(end) => findings.runs.iter().any(|run| end.is_of(run)),
        }
    }

    /// As in `pse.IDLE -> START_DETECT` or `tlce_timer at T_LCE.min`.
    pub fn name(self, spec: &Spec) -> String {
        match self {
            Self::Arc(arc) => {
                let diagram = &spec[arc.diagram];
                let from = arc.state.map_or("global", |state| &diagram.states[state].name);
                format!("{}.{from} -> {}", diagram.name, arc.of(spec).id)
            }
            Self::End(end) => format!("{} at {}", spec[end.timer].name, end.bound_name(spec)),
        }
    }

    /// Why no scenario reaches it.
    pub fn why_unreached(self, spec: &Spec) -> String {
        let Self::Arc(arc) = self else { return "no scenario waits for the timer under this range".to_owned() };
        let ends = arc.state.into_iter().chain([arc.of(spec).to]);
        let marks = ends.map(|state| &spec[arc.diagram].states[state].unreached);
        let mark = [&arc.of(spec).unreached].into_iter().chain(marks).flatten().next();
        mark.map_or("no scenario takes it".to_owned(), |reason| format!("marked `unreached`: {reason}"))
    }
}

/// An expiry that a log shows: it opens an arc that is taken at once, and an event is written at that instant.
pub(super) struct Shown {
    pub run: Run,
    /// The steps up to and including the timer's start.
    pub started: usize,
    /// The steps up to and including its expiry.
    pub expired: usize,
    pub duration: i64,
}

pub(super) fn shown_expiries(automaton: &Automaton, walk: &Walk, facts: &[Fact]) -> Result<Vec<Shown>, ModelError> {
    let forced = |steps: usize| {
        let (options, mut causes) = (Options { forced_only: true, logged: None }, Vec::new());
        automaton.steps(walk.state_after(steps), options, &mut |step, _| causes.push(step.cause)).map(|_| causes)
    };
    let mut shown = Vec::new();
    for (index, moment) in walk.moments.iter().enumerate() {
        let Cause::Expiry(run) = moment.step.cause else { continue };
        if facts.binary_search_by_key(&moment.time, |fact| fact.time).is_err() {
            continue;
        }
        let (before, after) = (forced(index)?, forced(index + 1)?);
        let mut reaction = walk.moments[index..].iter().take_while(|later| later.time == moment.time);
        if reaction.any(|later| after.contains(&later.step.cause) && !before.contains(&later.step.cause)) {
            let (started, start) = walk.start_of(&run, index);
            shown.push(Shown { run, started, expired: index + 1, duration: moment.time - start });
        }
    }
    Ok(shown)
}

/// The goals that a run covers, each with the number of steps after which it first does. `spec` has the true ranges.
pub(super) fn covered(spec: &Spec, walk: &Walk, shown: &[Shown]) -> BTreeMap<Goal, usize> {
    let mut goals = BTreeMap::new();
    for (moment, steps) in walk.moments.iter().zip(1..) {
        if let Cause::Arc(arc, _) = moment.step.cause {
            goals.entry(Goal::Arc(arc)).or_insert(steps);
        }
    }
    for expiry in shown {
        for end in [End::Min, End::Max].map(|end| TimerEnd { timer: expiry.run.id, case: expiry.run.case, end }) {
            if end.bound(spec) == Some(expiry.duration) {
                goals.entry(Goal::End(end)).or_insert(expiry.expired);
            }
        }
    }
    goals
}
