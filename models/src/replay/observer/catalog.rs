//! What is worked out once for a spec and serves every log: which observations an event can be, and the observers.

use std::sync::Arc;

use poecheck_spec::{DiagramId, EventId, Logged, Mention, Observation, Severity, Spec, VariableId};
use rustc_hash::FxHashMap;

use super::binding::{EventRules, Matches, StateName, ViewKey};
use super::view::Observer;
use crate::replay::fact::{Fact, StateKey, What};
use crate::replay::rule::{CompiledRule, conditions, logged};
use crate::{Automaton, ModelError};

/// A spec made ready for following logs. It caches what it learns, so keep it for the next log.
pub struct Catalog {
    pub(crate) spec: Arc<Spec>,
    /// For compiling what reads no diagram.
    pub(crate) plain: Automaton,
    pub(crate) events: Vec<EventRules>,
    /// Everything of which it matters whether a port's log holds it.
    pub(crate) mentions: Vec<Mention>,
    /// How many rules the observations have; [`CompiledRule::number`] counts them.
    pub(crate) rule_count: usize,
    pub(crate) state_keys: Vec<StateName>,
    pub(crate) observers: Vec<Observer>,
    observer_ids: FxHashMap<ViewKey, usize>,
}

impl Catalog {
    pub fn new(spec: Arc<Spec>) -> Result<Self, ModelError> {
        let plain = Automaton::without_diagrams(Arc::clone(&spec), &[]);
        let mut events: Vec<EventRules> = spec.events.iter().map(|_| EventRules::default()).collect();
        let mut rule_count = 0;
        for (index, observation) in spec.observations.iter().enumerate() {
            let entry = &mut events[observation.event.0];
            let Some(bit) = 1_u64.checked_shl(entry.observations.len() as u32) else {
                return Err(ModelError::new("an event can have at most 64 observations", &observation.location));
            };
            entry.observations.push(index);
            for (position, rule) in observation.rules.iter().enumerate() {
                let on_fields = || logged(conditions(rule)).iter().all(|what| matches!(what, Logged::Field(_)));
                if !rule.doubts.is_empty() && (CompiledRule::reads_model(&spec, rule) || !on_fields()) {
                    return Err(ModelError::new(
                        "a rule with `doubts` can read only its event's fields",
                        &rule.location,
                    ));
                }
                for what in logged(conditions(rule)) {
                    if let Logged::Total(register) = what
                        && rule.severity == Severity::Violation
                        && !entry.totalled.contains(&register.0)
                    {
                        entry.totalled.push(register.0);
                    }
                }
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
        mentions.iter().enumerate().for_each(|(index, mention)| events[mention.event.0].mentions.push(index));
        let (state_keys, observers, observer_ids) = Default::default();
        Ok(Self { spec, plain, events, mentions, rule_count, state_keys, observers, observer_ids })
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

    /// Whether anything in the spec reads this field of an event.
    pub fn judges(&self, event: EventId, field: usize) -> bool {
        let spec = &*self.spec;
        let reads = |observation: &Observation| {
            let remembered = observation.remember.iter().flat_map(|each| &each.value).map(|value| &value.expr);
            observation.is.iter().any(|(own, _)| *own == field)
                || logged(observation.rules.iter().flat_map(conditions).chain(remembered))
                    .contains(&Logged::Field(field))
        };
        spec[event].split == Some(field)
            || self.events[event.0].observations.iter().any(|&index| reads(&spec.observations[index]))
            || spec.averages.iter().any(|average| average.of == (event, field))
            || spec.variables.iter().any(|variable| variable.logged.contains(&(event, field)))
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

    pub(crate) fn matches(&self, fact: &Fact) -> Matches {
        let What::Event(id) = fact.what else { return Matches { possible: 1, certain: 0 } };
        let split = self.spec[id].split;
        let mut matches = Matches::default();
        for (bit, &index) in self.events[id.0].observations.iter().enumerate() {
            let Observation { is, with, .. } = &self.spec.observations[index];
            let on_split = split.is_none_or(|field| fact.values[field] == implied(is, field));
            if on_split
                && is.iter().all(|&(field, value)| fact.values[field].is_none_or(|given| given == value))
                && with.iter().all(|&field| fact.values[field].is_some())
            {
                matches.possible |= 1 << bit;
                matches.certain |= u64::from(is.iter().all(|&(field, _)| fact.values[field].is_some())) << bit;
            }
        }
        matches
    }

    /// The rules that apply to a fact and read no diagram.
    pub(crate) fn rules_on_the_log(&self, what: What, matches: Matches) -> impl Iterator<Item = &CompiledRule> {
        let all = if let What::Event(id) = what { &self.events[id.0].rules[..] } else { &[] };
        all.iter().filter(move |(bit, _)| bit & matches.certain != 0).map(|(_, rule)| rule)
    }

    pub(crate) fn mention_index(&self, mention: Mention) -> Option<usize> {
        self.events[mention.event.0].mentions.iter().copied().find(|&index| self.mentions[index] == mention)
    }

    pub(crate) fn new_observer(&self, key: &ViewKey) -> Result<Observer, ModelError> {
        Observer::new(&self.spec, &self.events, &self.state_keys, key)
    }

    pub(crate) fn observer_for(&mut self, key: &ViewKey) -> Result<usize, ModelError> {
        if let Some(&id) = self.observer_ids.get(key) {
            return Ok(id);
        }
        let observer = self.new_observer(key)?;
        self.observers.push(observer);
        self.observer_ids.insert(key.clone(), self.observers.len() - 1);
        Ok(self.observers.len() - 1)
    }
}

/// The value that an observation's `is` gives a field.
pub(crate) fn implied(is: &[(usize, i64)], field: usize) -> Option<i64> {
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
