//! Puts a log's names and values in the spec's terms.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use poecheck_models::{Catalog, Declaration, Fact, Origin, Profile, Source, Tolerance, Values, What};
use poecheck_spec::{DiagramId, Dimension, EventId, Field, Spec, SpecError, Type, nearest};
use poecheck_traces::{Directive, Event, Name, ReadError, Record, Value};
use rustc_hash::FxHashMap;

/// The built-in event by which firmware logs a diagram's state.
const STATE: &str = "state";
/// How many fields that the spec lacks are remembered for one kind of event.
const MOST_OTHER_FIELDS: usize = 50;

pub(super) struct Binder {
    pub spec: Arc<Spec>,
    pub files: Vec<String>,
    events: FxHashMap<Name, EventId>,
    port_ids: FxHashMap<Name, usize>,
    /// The name of each port, and the first file that has it.
    pub ports: Vec<(Name, usize)>,
    /// What has been passed over, each said once, at its first place.
    pub warnings: Vec<(Origin, String)>,
    warned: BTreeSet<String>,
    /// By event, whether each field has been given, and the other fields that have.
    given: Vec<(Vec<bool>, BTreeSet<Name>)>,
}

impl Binder {
    pub fn new(spec: Arc<Spec>, files: Vec<String>) -> Self {
        let events =
            spec.events.iter().enumerate().map(|(index, kind)| (kind.name.to_lowercase().into(), EventId(index)));
        let (events, (port_ids, ports, warnings, warned)) = (events.collect(), Default::default());
        let given = spec.events.iter().map(|kind| (vec![false; kind.fields.len()], BTreeSet::new())).collect();
        Self { spec, files, events, port_ids, ports, warnings, warned, given }
    }

    pub fn port(&mut self, name: &Name, source: usize) -> usize {
        self.port_ids.get(name).copied().unwrap_or_else(|| {
            self.ports.push((name.clone(), source));
            *self.port_ids.entry(name.clone()).or_insert(self.ports.len() - 1)
        })
    }

    /// Adds a record to what the log is known to hold.
    pub fn survey(&mut self, catalog: &mut Catalog, profile: &mut Profile, record: &Record) -> Result<(), ReadError> {
        match record {
            Record::Event(event) => {
                if let Some(fact) = self.fact(catalog, event)? {
                    profile.scan(catalog, self.port(&event.port, event.source), &fact);
                }
            }
            Record::Directive { directive: Directive::Records(names), line, source } => {
                profile.claim(&self.records(names, Origin { source: *source, line: *line })?);
            }
            Record::Alive { time, source, .. } => profile.extend_span(*source, time.0),
            _ => {}
        }
        Ok(())
    }

    pub fn error(&self, at: Origin, error: &SpecError) -> ReadError {
        let found = ReadError::new(&self.files[at.source], at.line, error.message());
        error.help().into_iter().fold(found, ReadError::with_fix)
    }

    fn warn(&mut self, at: Origin, text: String) {
        if self.warned.len() < 100 && self.warned.insert(text.clone()) {
            self.warnings.push((at, text));
        }
    }

    fn event(&self, name: &str, at: Origin) -> Result<EventId, ReadError> {
        self.events.get(name).copied().ok_or_else(|| {
            let names = self.spec.events.iter().map(|kind| kind.name.as_str()).chain([STATE]);
            let error = SpecError::unknown("event", name, names);
            let listed = format!("`poecheck list {}` shows the events that the spec has", self.spec.name);
            self.error(at, &if error.help().is_some() { error } else { error.with_help(listed) })
        })
    }

    fn records(&self, names: &[Name], at: Origin) -> Result<Vec<EventId>, ReadError> {
        names.iter().filter(|name| *name != STATE).map(|name| self.event(name, at)).collect()
    }

    /// What a file states about itself, in the spec's terms.
    pub fn source(&self, stated: &poecheck_traces::Source, at: Origin) -> Result<Source, ReadError> {
        let (spec, errors) = (Arc::clone(&self.spec), stated.tolerance);
        let tolerance: Tolerance =
            Rc::new(move |dimension, size| errors.of(&value_of(&spec, Type::Quantity(dimension), size)));
        Ok(Source {
            records: stated.records.as_ref().map(|names| self.records(names, at)).transpose()?,
            lossy: stated.lossy,
            polled_every: stated.polled_every.map_or(0, |period| period.0),
            tolerance: (errors != Default::default()).then_some(tolerance),
        })
    }

    /// An open event that marks no step holds whatever a device prints, and the rest of it stands without one field.
    fn is_lenient(&self, event: EventId) -> bool {
        self.spec[event].open && self.spec.observations.iter().all(|each| each.event != event || each.trigger.is_none())
    }

    fn pass_over(&mut self, event: EventId, field: &Name) {
        let others = &mut self.given[event.0].1;
        if others.len() < MOST_OTHER_FIELDS && !others.contains(field) {
            others.insert(field.clone());
        }
    }

    /// The fields that the log has given and that nothing in the spec reads, each as `event.field`.
    pub fn not_judged(&self, catalog: &Catalog) -> Vec<String> {
        let mut all = Vec::new();
        for (index, (kind, (given, others))) in self.spec.events.iter().zip(&self.given).enumerate() {
            let unread = (0..given.len()).filter(|&field| given[field] && !catalog.judges(EventId(index), field));
            let names = unread.map(|field| kind.fields[field].name.as_str()).chain(others.iter().map(Name::as_str));
            all.extend(names.map(|name| format!("{}.{name}", kind.name)));
        }
        all
    }

    /// `None` for a state that no diagram has.
    pub fn fact(&mut self, catalog: &mut Catalog, event: &Event) -> Result<Option<Fact>, ReadError> {
        let origin = Origin { source: event.source, line: event.line };
        let fact = |what, values| Fact { what, values, time: event.time.0, uncertainty: event.uncertainty.0, origin };
        if event.kind == STATE && !self.events.contains_key(STATE) {
            return Ok(self.state(catalog, event, origin)?.map(|what| fact(what, Values::new())));
        }
        let id = self.event(&event.kind, origin)?;
        let mut values = Values::from_elem(None, self.spec[id].fields.len());
        for (key, value) in &event.fields {
            let kind = &self.spec[id];
            match kind.fields.iter().position(|field| field.name.eq_ignore_ascii_case(key)) {
                Some(index) => {
                    let read = read_field(&self.spec, &kind.fields[index], value);
                    self.given[id.0].0[index] = true;
                    match read {
                        Err(error) if self.is_lenient(id) => {
                            self.warn(origin, format!("`{key}` is passed over: {}", error.message()));
                        }
                        read => values[index] = Some(read.map_err(|error| self.error(origin, &error))?),
                    }
                }
                None if kind.open => self.pass_over(id, key),
                None => {
                    let names = || kind.fields.iter().map(|field| &field.name);
                    if nearest(key, names()).is_some() {
                        return Err(self.error(origin, &SpecError::unknown("field", key, names())));
                    }
                    self.pass_over(id, key);
                    self.warn(origin, format!("`{}` has no field `{key}`, so it is passed over", event.kind));
                }
            }
        }
        Ok(Some(fact(What::Event(id), values)))
    }

    /// `diagram` is a diagram's name or what it is `logged_as`. With none, the state can be any diagram's.
    fn state(&mut self, catalog: &mut Catalog, event: &Event, at: Origin) -> Result<Option<What>, ReadError> {
        let field = |key: &str| event.fields.iter().find(|(name, _)| name == key).map(|(_, value)| text_of(value));
        let Some(name) = field("name") else {
            let error = SpecError::new("`state` needs `name=`").with_help("write `state diagram=DIAGRAM name=STATE`");
            return Err(self.error(at, &error));
        };
        let wanted = field("diagram");
        let is_wanted = |name: &String| wanted.as_ref().is_none_or(|wanted| wanted.eq_ignore_ascii_case(name));
        let all = self.spec.diagrams.iter().enumerate();
        let diagrams = all.filter(|(_, diagram)| diagram.logged_as.iter().chain([&diagram.name]).any(is_wanted));
        if let Some(wanted) = wanted.as_ref().filter(|_| diagrams.clone().next().is_none()) {
            let names = self.spec.diagrams.iter().map(|diagram| &diagram.name);
            return Err(self.error(at, &SpecError::unknown("diagram", wanted, names)));
        }
        let states = diagrams.clone().filter_map(|(index, diagram)| {
            Some((DiagramId(index), diagram.states.iter().position(|state| state.name.eq_ignore_ascii_case(&name))?))
        });
        let states: Vec<(DiagramId, usize)> = states.collect();
        if states.is_empty() {
            let near = nearest(&name, diagrams.flat_map(|(_, diagram)| &diagram.states).map(|state| &state.name));
            let near = near.map_or(String::new(), |near| format!(" (did you mean `{near}`?)"));
            self.warn(at, format!("the spec's diagrams have no such state as `{name}`{near}, so it is passed over"));
            return Ok(None);
        }
        Ok(Some(What::State(catalog.state_key(&name, states))))
    }

    /// `None` for a key that the spec has no input for.
    pub fn declaration(
        &self,
        subject: &str,
        key: &str,
        value: &str,
        port: Option<usize>,
    ) -> Result<Option<Declaration>, SpecError> {
        let spec = &*self.spec;
        let keys = spec.inputs().filter_map(|id| Some((id, spec[id].input.as_ref()?.declared.as_ref()?)));
        let keys: Vec<_> = keys.filter(|(_, (own, _))| own.eq_ignore_ascii_case(subject)).collect();
        let names = || keys.iter().map(|(_, (_, name))| name);
        match keys.iter().find(|(_, (_, name))| name.eq_ignore_ascii_case(key)) {
            Some(&(input, _)) => {
                let value =
                    spec.parse_among(&format!("{subject} {key}"), spec[input].ty, &spec[input].values, value)?;
                Ok(Some(Declaration { input, value, port }))
            }
            None if nearest(key, names()).is_some() => Err(SpecError::unknown("key", key, names())),
            None => Ok(None),
        }
    }

    /// The declarations of one directive.
    pub fn declare(&mut self, directive: &Directive, at: Origin) -> Result<Vec<Declaration>, ReadError> {
        let Directive::Declare { subject, port, fields } = directive else { return Ok(Vec::new()) };
        let port = port.as_ref().map(|name| self.port(name, at.source));
        let mut found = Vec::new();
        for (key, value) in fields {
            match self.declaration(subject, key, &text_of(value), port).map_err(|error| self.error(at, &error))? {
                Some(declaration) => found.push(declaration),
                None => {
                    self.warn(at, format!("{} has no `{key}` for `@{subject}`, so it is passed over", self.spec.name))
                }
            }
        }
        Ok(found)
    }
}

fn text_of(value: &Value) -> String {
    if let Value::Word(word) = value { word.to_string() } else { value.to_string() }
}

/// A quantity of a log, as the spec's dimension and base units.
fn quantity(value: &Value) -> Option<(Dimension, i64)> {
    Some(match *value {
        Value::Number(amount) => (Dimension::Number, amount),
        Value::Micros(amount) => (Dimension::Time, amount),
        Value::Milliwatts(amount) => (Dimension::Power, amount),
        Value::Microamps(amount) => (Dimension::Current, amount),
        Value::Millivolts(amount) => (Dimension::Voltage, amount),
        Value::Milliohms(amount) => (Dimension::Resistance, amount),
        Value::Word(_) => return None,
    })
}

/// A value of the spec, as a log writes it.
pub(super) fn value_of(spec: &Spec, ty: Type, amount: i64) -> Value {
    match ty {
        Type::Quantity(Dimension::Number) => Value::Number(amount),
        Type::Quantity(Dimension::Time) => Value::Micros(amount),
        Type::Quantity(Dimension::Power) => Value::Milliwatts(amount),
        Type::Quantity(Dimension::Current) => Value::Microamps(amount),
        Type::Quantity(Dimension::Voltage) => Value::Millivolts(amount),
        Type::Quantity(Dimension::Resistance) => Value::Milliohms(amount),
        Type::Bool => Value::Word(if amount == 0 { "no" } else { "yes" }.into()),
        Type::Symbol | Type::Quantity(Dimension::Ratio) => Value::Word(spec.show(ty, amount).replace(' ', "").into()),
    }
}

fn read_field(spec: &Spec, field: &Field, value: &Value) -> Result<i64, SpecError> {
    let quick = match (field.ty, value, quantity(value)) {
        (Type::Quantity(wanted), _, Some((given, amount))) => (wanted == given || amount == 0).then_some(amount),
        (Type::Bool, Value::Number(bit @ 0..=1), _) => Some(*bit),
        (Type::Symbol, Value::Word(word), _) => {
            field.values.iter().copied().find(|&symbol| spec.symbols[symbol as usize].eq_ignore_ascii_case(word))
        }
        _ => None,
    };
    match quick {
        Some(value) if field.values.is_empty() || field.values.contains(&value) => Ok(value),
        _ => spec.parse_among(&field.name, field.ty, &field.values, &text_of(value)),
    }
}
