//! Decides whether a log conforms by running the integer-time explorer beside it. It shares no code with the monitor.
//!
//! A step is a move with all that follows until no arc has to be taken. The next events of the log have to show each
//! recorded observation that a step triggers, and may show the others. Events with one timestamp come in any order.

use poecheck_models::{Fact, What};
use poecheck_spec::{Claim, Observation, Property, Spec, VariableId};
use rustc_hash::FxHashSet;

use super::log::Log;
use crate::reference::{Move, Reference, World};

/// Past this many states the oracle has no answer.
const MOST_STATES: usize = 40_000;

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    world: World,
    /// `None` until the first event, since time zero of the model can lie any time before the log.
    time: Option<i64>,
    /// Bits over the log's events.
    explained: u32,
    /// Bits over the observations that the step under way has triggered.
    triggered: u32,
}

pub struct Oracle<'a> {
    spec: &'a Spec,
    log: &'a Log,
    /// The explorer needs one. This kind adds nothing to its states.
    property: Property,
}

impl<'a> Oracle<'a> {
    /// The log starts idle, lists what it records, and has at most 32 events. The spec has one view and a matrix.
    pub fn new(spec: &'a Spec, log: &'a Log) -> Self {
        let claim = Claim::Reachable(spec.matrices[0].when.clone());
        Self { spec, log, property: Property { claim, ..spec.properties[0].clone() } }
    }

    /// `None` if there are too many states.
    pub fn finds_a_run(&self) -> Option<bool> {
        let mut waiting = Vec::new();
        for inputs in self.choices_of_inputs() {
            let worlds = Reference { inputs: &inputs, ..self.explorer() }.initial().into_iter();
            waiting.extend(worlds.map(|world| State { world, time: None, explained: 0, triggered: 0 }));
        }
        let (explorer, mut seen) = (self.explorer(), FxHashSet::default());
        while let Some(state) = waiting.pop() {
            let deadline = self.unexplained(&state).next().map_or(self.log.end, |(_, fact)| fact.time);
            if state.time.is_some_and(|time| time > deadline + self.log.uncertainty) || !seen.insert(state.clone()) {
                continue;
            }
            if seen.len() > MOST_STATES {
                return None;
            }
            let settled = explorer.is_settled(&state.world);
            if settled && state.triggered != 0 {
                self.show(&state, true, &mut waiting);
                continue;
            }
            let late_enough = state.time.is_some_and(|time| time >= self.log.end - self.log.uncertainty);
            if settled && late_enough && self.unexplained(&state).next().is_none() {
                return Some(true);
            }
            for (step, world) in explorer.moves(&state.world) {
                let time = state.time.map(|time| time + i64::from(step == Move::Tick));
                let triggered = state.triggered | self.bits(|own| self.triggers(own, &state.world, &world));
                waiting.push(State { world, time, triggered, ..state });
            }
        }
        Some(false)
    }

    fn explorer(&self) -> Reference<'_> {
        Reference { spec: self.spec, inputs: &[], property: &self.property }
    }

    fn choices_of_inputs(&self) -> Vec<Vec<(VariableId, i64)>> {
        self.spec.views[0].inputs.iter().fold(vec![Vec::new()], |choices, (id, values)| {
            let declared = self.log.declared.iter().find(|declared| declared.input == *id);
            let values = values.iter().filter(|&&value| declared.is_none_or(|declared| declared.value == value));
            values
                .flat_map(|&value| choices.iter().map(move |so_far| [&so_far[..], &[(*id, value)]].concat()))
                .collect()
        })
    }

    fn bits(&self, has: impl Fn(&Observation) -> bool) -> u32 {
        self.spec.observations.iter().enumerate().map(|(bit, own)| u32::from(has(own)) << bit).sum()
    }

    fn triggers(&self, observation: &Observation, before: &World, after: &World) -> bool {
        let (explorer, trigger) = (self.explorer(), observation.trigger.as_ref().unwrap());
        !explorer.holds(&trigger.becomes, before)
            && explorer.holds(&trigger.becomes, after)
            && trigger.from.iter().all(|from| explorer.holds(from, before))
    }

    fn unexplained(&self, state: &State) -> impl Iterator<Item = (usize, &'a Fact)> + use<'a> {
        let explained = state.explained;
        self.log.facts.iter().enumerate().filter(move |(index, _)| explained >> index & 1 == 0)
    }

    /// Each way in which the log can show what is left of a step that has ended.
    fn show(&self, state: &State, first: bool, next: &mut Vec<State>) {
        let recorded = self.bits(|own| self.log.recorded.as_ref().unwrap().contains(&own.event));
        if state.triggered & recorded == 0 {
            next.push(State { triggered: 0, ..state.clone() });
        }
        let Some((_, earliest)) = self.unexplained(state).next() else { return };
        for (index, fact) in self.unexplained(state).take_while(|(_, fact)| fact.time == earliest.time) {
            let is_of = |own: &Observation| fact.what == What::Event(own.event);
            let gives = |own: &Observation| own.is.iter().all(|&(field, value)| fact.values[field] == Some(value));
            let fits =
                |own: &Observation| own.is.iter().all(|&(field, value)| fact.values[field].is_none_or(|v| v == value));
            // The only rule in these specs says that the field `n` is the variable `n`.
            let wrong =
                fact.values[1].is_some_and(|n| n != state.world.values[self.spec.find_variable("n").unwrap().0]);
            if wrong && self.bits(|own| is_of(own) && gives(own) && !own.rules.is_empty()) != 0 {
                continue;
            }
            let can_show = state.triggered & self.bits(|own| is_of(own) && fits(own));
            let lag = if first { 0 } else { self.spec.views[0].same_step };
            let times = fact.time - fact.uncertainty - lag..=fact.time + fact.uncertainty;
            for time in times.filter(|time| state.time.is_none_or(|now| now == *time)) {
                for shown in (1..=can_show).filter(|shown| shown & !can_show == 0) {
                    let (explained, triggered) = (state.explained | 1 << index, state.triggered & !shown);
                    self.show(
                        &State { world: state.world.clone(), time: Some(time), explained, triggered },
                        false,
                        next,
                    );
                }
            }
        }
    }
}
