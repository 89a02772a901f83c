//! What is worked out once for a spec and serves every log: which observations an event can be, and the trackers.

use std::sync::Arc;

use poecheck_spec::{DiagramId, EventId, Expr, Mention, Observation, Severity, Spec, VariableId, ViewId};
use rustc_hash::FxHashMap;

use super::rules::CompiledRule;
use super::tracker::Tracker;
use super::{Fact, StateKey, What};
use crate::{Automaton, Code, ModelError};

/// The observations that one fact is, as bits over [`Entry::observations`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Reading {
    /// Those that its fields do not contradict.
    pub possible: u64,
    /// Those whose `is` fields it gives. Their rules apply.
    pub certain: u64,
}

/// What the spec says of one event.
#[derive(Debug, Default)]
pub(super) struct Entry {
    /// Indices into the spec's observations.
    pub observations: Vec<usize>,
    /// Rules that read the log alone, each with its observation's bit.
    pub rules: Vec<(u64, CompiledRule)>,
    /// `(observation's bit, register, value)`
    pub remember: Vec<(u64, usize, Option<Code>)>,
    /// Indices into [`Catalog::mentions`].
    pub mentions: Vec<usize>,
}

/// The inputs and logged states for which a view is compiled.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct ViewKey {
    pub view: ViewId,
    pub inputs: Vec<(VariableId, Vec<i64>)>,
    pub states: Vec<StateKey>,
}

/// A spec made ready for following logs. It caches what it learns, so keep it for the next log.
pub struct Catalog {
    pub(super) spec: Arc<Spec>,
    /// For compiling what reads no diagram.
    pub(super) plain: Automaton,
    pub(super) entries: Vec<Entry>,
    /// Everything of which it matters whether a port's log holds it.
    pub(super) mentions: Vec<Mention>,
    /// How many rules the observations have; [`CompiledRule::number`] counts them.
    pub(super) rule_count: usize,
    pub(super) state_keys: Vec<(String, Vec<(DiagramId, usize)>)>,
    pub(super) trackers: Vec<Tracker>,
    tracker_ids: FxHashMap<ViewKey, usize>,
}

impl Catalog {
    pub fn new(spec: Arc<Spec>) -> Result<Self, ModelError> {
        let plain = Automaton::without_diagrams(Arc::clone(&spec), &[]);
        let mut entries: Vec<Entry> = spec.events.iter().map(|_| Entry::default()).collect();
        let mut rule_count = 0;
        for (index, observation) in spec.observations.iter().enumerate() {
            let entry = &mut entries[observation.event.0];
            let Some(bit) = 1_u64.checked_shl(entry.observations.len() as u32) else {
                return Err(ModelError::new("an event can have at most 64 observations", &observation.location));
            };
            entry.observations.push(index);
            for (position, rule) in observation.rules.iter().enumerate() {
                if !CompiledRule::reads_model(&spec, rule) {
                    entry.rules.push((bit, CompiledRule::new(&spec, index, position, &mut |expr| plain.compile(expr))));
                }
            }
            rule_count += observation.rules.len();
            for remember in &observation.remember {
                let value = remember.value.as_ref().map(|value| plain.compile(&value.expr));
                entry.remember.push((bit, remember.register.0, value));
            }
        }
        let mentions = mentions(&spec);
        mentions.iter().enumerate().for_each(|(index, mention)| entries[mention.event.0].mentions.push(index));
        let (state_keys, trackers, tracker_ids) = Default::default();
        Ok(Self { spec, plain, entries, mentions, rule_count, state_keys, trackers, tracker_ids })
    }

    pub fn spec(&self) -> &Arc<Spec> {
        &self.spec
    }

    /// A key for a logged state name that stands for any of `states`.
    pub fn state_key(&mut self, name: &str, states: Vec<(DiagramId, usize)>) -> StateKey {
        StateKey(self.state_keys.iter().position(|(_, known)| *known == states).unwrap_or_else(|| {
            self.state_keys.push((name.to_owned(), states));
            self.state_keys.len() - 1
        }))
    }

    /// The name of every rule whose breach is a violation, in the spec's order.
    pub fn rule_names(&self) -> Vec<&str> {
        let spec = &*self.spec;
        let timed = spec.parameters.iter().enumerate().filter(|(index, parameter)| {
            parameter.provenance.confidence != poecheck_spec::Confidence::Assumed
                && spec.timers.iter().any(|timer| timer.parameter.0 == *index)
        });
        let rules = spec.observations.iter().flat_map(|observation| &observation.rules);
        let rules = rules.filter(|rule| rule.severity == Severity::Violation);
        let rules = rules.filter(|rule| rule.provenance.confidence != poecheck_spec::Confidence::Assumed);
        let names = timed.map(|(_, parameter)| &parameter.name).chain(rules.map(|rule| &rule.names[0]));
        names.map(String::as_str).collect::<indexmap::IndexSet<&str>>().into_iter().collect()
    }

    /// Whether these values of inputs can all hold together under the spec's assumptions.
    pub fn admits(&self, declared: &[(VariableId, i64)]) -> Result<bool, ModelError> {
        let domain = |id: VariableId| match declared.iter().rfind(|(input, _)| *input == id) {
            Some(&(_, value)) => (id, vec![value]),
            None => (id, self.spec[id].values.clone()),
        };
        let inputs: Vec<(VariableId, Vec<i64>)> = self.spec.inputs().map(domain).collect();
        Ok(Automaton::new(Arc::clone(&self.spec), &inputs)?.can_meet_assumptions())
    }

    pub(super) fn name_of(&self, what: What) -> String {
        match what {
            What::Event(id) => self.spec[id].name.clone(),
            What::State(key) => format!("state {}", self.state_keys[key.0].0),
        }
    }

    pub(super) fn read(&self, fact: &Fact) -> Reading {
        let What::Event(id) = fact.what else { return Reading { possible: 1, certain: 0 } };
        let split = self.spec[id].split;
        let mut reading = Reading::default();
        for (bit, &index) in self.entries[id.0].observations.iter().enumerate() {
            let Observation { is, with, .. } = &self.spec.observations[index];
            let on_split = split.is_none_or(|field| fact.values[field] == implied(is, field));
            if on_split
                && is.iter().all(|&(field, value)| fact.values[field].is_none_or(|given| given == value))
                && with.iter().all(|&field| fact.values[field].is_some())
            {
                reading.possible |= 1 << bit;
                reading.certain |= u64::from(is.iter().all(|&(field, _)| fact.values[field].is_some())) << bit;
            }
        }
        reading
    }

    pub(super) fn mention_index(&self, mention: Mention) -> Option<usize> {
        self.entries[mention.event.0].mentions.iter().copied().find(|&index| self.mentions[index] == mention)
    }

    pub(super) fn tracker_for(&mut self, key: &ViewKey) -> Result<usize, ModelError> {
        if let Some(&id) = self.tracker_ids.get(key) {
            return Ok(id);
        }
        let tracker = Tracker::new(self, key)?;
        self.trackers.push(tracker);
        self.tracker_ids.insert(key.clone(), self.trackers.len() - 1);
        Ok(self.trackers.len() - 1)
    }

    /// The condition that a logged state name stands for.
    pub(super) fn in_state(&self, key: StateKey) -> Expr {
        Expr::Or(self.state_keys[key.0].1.iter().map(|&(diagram, state)| Expr::InState(diagram, state)).collect())
    }
}

/// The value that an observation's `is` gives a field.
pub(super) fn implied(is: &[(usize, i64)], field: usize) -> Option<i64> {
    is.iter().find(|(index, _)| *index == field).map(|&(_, value)| value)
}

fn mentions(spec: &Spec) -> Vec<Mention> {
    let mut all = indexmap::IndexSet::new();
    for (index, kind) in spec.events.iter().enumerate() {
        let event = EventId(index);
        all.insert(Mention { event, field: None, value: None });
        if let Some(field) = kind.split {
            let values = kind.fields[field].values.iter().copied().map(Some).chain([None]);
            all.extend(values.map(|value| Mention { event, field: Some(field), value }));
        }
    }
    for view in &spec.views {
        all.extend(view.logged.iter().flat_map(|(_, list)| list).chain(&view.needs).chain(&view.unless));
    }
    all.into_iter().collect()
}
