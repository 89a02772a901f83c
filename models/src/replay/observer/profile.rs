//! What a log holds anywhere in it. That decides which views are used and which events count as recorded.

use poecheck_spec::{EventId, Mention, Observation, VariableId, View, ViewId};

use super::binding::{Matches, ViewKey};
use super::catalog::{Catalog, implied};
use crate::replay::fact::{Declaration, Fact, StateKey, What};
use crate::replay::rule::{Context, Ruling};
use crate::replay::source::Source;

/// What one of the merged files holds.
#[derive(Clone, Debug, Default)]
struct File {
    events: Vec<bool>,
    /// By state key.
    states: Vec<bool>,
    /// The first and the last instant that it covers.
    span: Option<(i64, i64)>,
}

#[derive(Clone, Debug, Default)]
struct Port {
    /// By index into the catalog's mentions.
    mentions: Vec<bool>,
    sources: Vec<bool>,
    /// By input, whether a rule has cast doubt on its declared value.
    doubted: Vec<bool>,
}

/// What a log has been seen to hold. It only grows, and serves a second reading of the same log.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    sources: Vec<File>,
    ports: Vec<Port>,
    /// The events that any `@records` has listed.
    claimed: Vec<bool>,
    states: Vec<StateKey>,
    greatest_uncertainty: i64,
}

fn at<T: Default + Clone>(list: &mut Vec<T>, index: usize) -> &mut T {
    if list.len() <= index {
        list.resize(index + 1, T::default());
    }
    &mut list[index]
}

/// Sets a flag, and says whether that is news.
fn raise(flags: &mut Vec<bool>, index: usize) -> bool {
    !std::mem::replace(at(flags, index), true)
}

fn flag(flags: &[bool], index: usize) -> bool {
    flags.get(index).copied().unwrap_or(false)
}

impl Profile {
    /// Takes note of a fact without judging it.
    pub fn scan(&mut self, catalog: &Catalog, port: usize, fact: &Fact) {
        self.learn(catalog, port, fact, catalog.matches(fact));
    }

    /// Takes note of a `@records` list, and says whether it names anything new.
    pub fn claim(&mut self, events: &[EventId]) -> bool {
        events.iter().fold(false, |grew, event| raise(&mut self.claimed, event.0) | grew)
    }

    /// Takes note that a file was still recording at this time.
    pub fn extend_span(&mut self, source: usize, time: i64) {
        let span = &mut at(&mut self.sources, source).span;
        *span = Some(span.map_or((time, time), |(first, last)| (first.min(time), last.max(time))));
    }

    /// Says whether the fact is of a kind not seen before, on its port or in its file.
    pub(crate) fn learn(&mut self, catalog: &Catalog, port: usize, fact: &Fact, matches: Matches) -> bool {
        self.extend_span(fact.origin.source, fact.time);
        self.greatest_uncertainty = self.greatest_uncertainty.max(fact.uncertainty);
        let port = at(&mut self.ports, port);
        let mut grew = raise(&mut port.sources, fact.origin.source);
        match fact.what {
            What::Event(_) if matches.possible == 0 => {}
            What::Event(id) => {
                grew |= raise(&mut self.sources[fact.origin.source].events, id.0);
                for rule in catalog.rules_on_the_log(fact.what, matches) {
                    let doubts = &rule.written(&catalog.spec).doubts;
                    let ruling = || rule.blindly(&catalog.spec, &Context::of(fact, &Source::default()));
                    if !doubts.is_empty() && ruling() == Some(Ruling::Broken) {
                        doubts.iter().for_each(|input| grew |= raise(&mut port.doubted, input.0));
                    }
                }
                for &index in &catalog.events[id.0].mentions {
                    let Mention { field, value, .. } = catalog.mentions[index];
                    let given = |field: usize| fact.values[field].is_some_and(|given| value.is_none_or(|v| v == given));
                    grew |= field.is_none_or(given) && raise(&mut port.mentions, index);
                }
            }
            What::State(key) => {
                grew |= raise(&mut self.sources[fact.origin.source].states, key.0);
                if let Err(position) = self.states.binary_search(&key) {
                    self.states.insert(position, key);
                }
            }
        }
        grew
    }

    pub(crate) fn source_count(&self) -> usize {
        self.sources.len()
    }

    pub(crate) fn greatest_uncertainty(&self) -> i64 {
        self.greatest_uncertainty
    }

    /// A state that a file names once is taken to be named at every entry.
    pub(crate) fn records_state(&self, source: usize, key: StateKey) -> bool {
        flag(&self.sources[source].states, key.0)
    }

    /// Whether a file has the port in it, and was recording all through this time.
    pub(crate) fn covers(&self, source: usize, port: usize, from: i64, to: i64) -> bool {
        flag(&self.ports[port].sources, source)
            && self.sources[source].span.is_some_and(|(first, last)| first <= from && to <= last)
    }

    fn holds(&self, catalog: &Catalog, port: usize, mention: Mention) -> bool {
        catalog.mention_index(mention).is_some_and(|index| flag(&self.ports[port].mentions, index))
    }

    /// Whether a file logs an observation every time it happens on a port. `listed` is its `@records`, if it has one.
    pub(crate) fn records(
        &self,
        catalog: &Catalog,
        (source, listed): (usize, Option<&[EventId]>),
        port: usize,
        observation: &Observation,
    ) -> bool {
        let event = observation.event;
        let recorded = listed.map_or_else(|| flag(&self.sources[source].events, event.0), |list| list.contains(&event));
        let on_split = catalog.spec[event].split.is_none_or(|field| {
            let value = implied(&observation.is, field);
            self.holds(catalog, port, Mention { event, field: Some(field), value }) == value.is_some()
        });
        recorded && on_split && !observation.optional
    }

    /// The views that a port is followed through.
    pub(crate) fn views(&self, catalog: &Catalog, port: usize, declared: &[Declaration]) -> Vec<ViewKey> {
        let declared = |id: VariableId| {
            let own = declared.iter().rfind(|each| each.input == id && each.port.is_none_or(|only| only == port));
            own.filter(|_| !flag(&self.ports[port].doubted, id.0)).map(|each| each.value)
        };
        let holds = |mention: &Mention| self.holds(catalog, port, *mention);
        let key = |(index, view): (usize, &View)| {
            let observed = |observation: &Observation| {
                observation.views.contains(&ViewId(index))
                    && holds(&Mention { event: observation.event, field: None, value: None })
            };
            let needed = match view.needs.is_empty() {
                true => !self.states.is_empty() || catalog.spec.observations.iter().any(observed),
                false => view.needs.iter().any(holds),
            };
            if !needed || view.unless.iter().any(holds) {
                return None;
            }
            let mut inputs = Vec::new();
            for (id, values) in &view.inputs {
                inputs.push(match declared(*id) {
                    Some(value) if !values.contains(&value) => return None,
                    Some(value) => (*id, vec![value]),
                    None => (*id, values.clone()),
                });
            }
            for (id, list) in &view.logged {
                let shown = |mention: &Mention| {
                    let in_file = |source: &File| flag(&source.events, mention.event.0);
                    let anywhere = || flag(&self.claimed, mention.event.0) || self.sources.iter().any(in_file);
                    if mention.field.is_none() { anywhere() } else { holds(mention) }
                };
                // An input that `for` lists too has those values only where the log can tell them apart.
                match (inputs.iter().position(|(listed, _)| listed == id), list.iter().any(shown)) {
                    (Some(position), false) if self.states.is_empty() => drop(inputs.remove(position)),
                    (Some(_), _) => {}
                    (None, shown) => inputs.push((*id, vec![shown.into()])),
                }
            }
            Some(ViewKey { view: ViewId(index), inputs, states: self.states.clone() })
        };
        catalog.spec.views.iter().enumerate().filter_map(key).collect()
    }
}
