//! The events that a log would show of a run of the model.

use poecheck_spec::{EventId, Observation, Written};

use super::fact::{Fact, Origin, Values, What};
use crate::{Automaton, Code, ModelError, Options, Slots};

/// A reaction with more steps is taken for an endless loop.
const LONGEST_REACTION: usize = 1000;

struct Watch {
    /// An index into the spec's observations.
    observation: usize,
    trigger: Option<(Code, Option<Code>)>,
    shows: Vec<(usize, Code)>,
    shown_when: Option<Code>,
    /// What an observation with no trigger last showed.
    last: Option<Values>,
}

/// Writes down a run step by step. Nothing in the states may have been freed.
pub struct Recorder<'a> {
    automaton: &'a Automaton,
    watches: Vec<Watch>,
    /// Indices into `watches` of what the reaction under way has done.
    fired: Vec<usize>,
    facts: Vec<Fact>,
}

impl<'a> Recorder<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        let compile = |written: &Written| automaton.compile(&written.expr);
        let watch = |(index, observation): (usize, &Observation)| Watch {
            observation: index,
            trigger: observation.trigger.as_ref().map(|t| (compile(&t.becomes), t.from.as_ref().map(compile))),
            shows: observation.shows.iter().map(|(field, value)| (*field, compile(value))).collect(),
            shown_when: observation.shown_when.as_ref().map(compile),
            last: None,
        };
        let written = automaton.spec().observations.iter().enumerate();
        let watches = written.filter(|(_, observation)| !observation.optional).map(watch).collect();
        Self { automaton, watches, fired: Vec::new(), facts: Vec::new() }
    }

    /// The events that this run would show whenever they happen.
    pub fn recorded(&self) -> Vec<EventId> {
        let live = self
            .watches
            .iter()
            .filter(|watch| watch.trigger.as_ref().is_some_and(|(code, _)| self.can_turn_true(code)));
        let events = live.map(|watch| self.automaton.spec().observations[watch.observation].event);
        events.collect::<std::collections::BTreeSet<EventId>>().into_iter().collect()
    }

    /// Not so for a constant, nor for a state that no arc leads to under these inputs.
    fn can_turn_true(&self, code: &Code) -> bool {
        let Code::Is(slot, state) = *code else { return code.constant().is_none() };
        self.automaton.machines.get(slot).is_none_or(|machine| {
            machine.nodes.iter().flat_map(|node| &node.exits).chain(&machine.global).any(|arc| arc.to == state as usize)
        })
    }

    /// Takes in a step at a time in microseconds. Its events are written once no arc has to be taken.
    pub fn step(&mut self, time: i64, before: &[i32], after: &[i32]) -> Result<(), ModelError> {
        let holds = |code: &Code, slots: &[i32]| self.automaton.evaluate(code, slots) == Ok(1);
        for (index, watch) in self.watches.iter().enumerate() {
            if let Some((becomes, from)) = &watch.trigger
                && holds(becomes, after)
                && !holds(becomes, before)
                && from.as_ref().is_none_or(|from| holds(from, before))
                && !self.fired.contains(&index)
            {
                self.fired.push(index);
            }
        }
        if self.automaton.first_forced(after)? == Ok(None) {
            self.write(time, after);
        }
        Ok(())
    }

    /// Ends the run in this state. A reaction that is under way is carried on to its end, so that its events are written.
    pub fn finish(&mut self, time: i64, slots: &[i32]) -> Result<(), ModelError> {
        let mut slots = Slots::from_slice(slots);
        for _ in 0..LONGEST_REACTION {
            let Ok(Some(machine)) = self.automaton.first_forced(&slots)? else { break };
            let (options, mut next) = (Options { forced_only: true, logged: None }, None);
            self.automaton.arcs(machine, &slots, options, &mut |_, after| _ = next.get_or_insert(after.clone()))?;
            let Some(next) = next else { break };
            self.step(time, &slots, &next)?;
            slots = next;
        }
        Ok(())
    }

    /// The events so far. Those of a reaction that has not ended are left out.
    pub fn facts(&self) -> &[Fact] {
        &self.facts
    }

    fn write(&mut self, time: i64, slots: &[i32]) {
        let spec = self.automaton.spec();
        let untriggered = self.watches.iter().enumerate().filter(|(_, w)| w.trigger.is_none() && !w.shows.is_empty());
        let due: Vec<usize> = self.fired.drain(..).chain(untriggered.map(|(index, _)| index)).collect();
        let first = self.facts.len();
        for index in due {
            let watch = &mut self.watches[index];
            let observation = &spec.observations[watch.observation];
            let shown = watch.shown_when.as_ref().is_none_or(|code| self.automaton.evaluate(code, slots) == Ok(1));
            let mut values: Values = smallvec::smallvec![None; spec[observation.event].fields.len()];
            observation.is.iter().for_each(|&(field, value)| values[field] = Some(value));
            for (field, code) in watch.shows.iter().filter(|_| shown) {
                values[*field] = self.automaton.evaluate(code, slots).ok();
            }
            if watch.trigger.is_none() {
                let now = shown.then(|| values.clone());
                if std::mem::replace(&mut watch.last, now.clone()) == now || !shown {
                    continue;
                }
            }
            let fact =
                Fact { what: What::Event(observation.event), values, time, uncertainty: 0, origin: Origin::default() };
            if !self.facts[first..].contains(&fact) {
                self.facts.push(fact);
            }
        }
    }
}
