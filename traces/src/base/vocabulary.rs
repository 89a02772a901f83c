//! The events and fields of a spec. They help to recognise a format, a table's columns and a cut-off line.
//! Whether an event or a field is allowed is for the replay to say.

use std::sync::{Arc, LazyLock};

use poecheck_spec::{Dimension, Field, Spec, Type};

use super::fields::lower;
use super::record::{Name, Value};

/// The event by which firmware logs a diagram's state. Every spec has it.
const STATE: &str = "state";

/// The names of a spec's events and fields.
#[derive(Clone, Debug)]
pub struct Vocabulary(Arc<[EventWords]>);

#[derive(Debug)]
struct EventWords {
    name: Name,
    fields: Vec<(Name, Holds)>,
    /// The field that a table's `value` column fills.
    main: Option<Name>,
    /// It takes fields that it does not declare.
    open: bool,
}

/// What a field holds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Holds {
    Digit,
    Quantity(Dimension),
    OneOf(Vec<Name>),
    AnyWord,
    /// A flag or a ratio: whatever reads as a value.
    AnyValue,
}

impl Holds {
    fn of(spec: &Spec, field: &Field) -> Self {
        match field.ty {
            Type::Quantity(Dimension::Number) => Self::Digit,
            Type::Bool | Type::Quantity(Dimension::Ratio) => Self::AnyValue,
            Type::Quantity(dimension) => Self::Quantity(dimension),
            Type::Symbol => Self::OneOf(field.values.iter().map(|&word| lower(&spec.show(field.ty, word))).collect()),
        }
    }
}

impl Vocabulary {
    pub fn of(spec: &Spec) -> Self {
        let declared = spec.events.iter().map(|event| EventWords {
            name: lower(&event.name),
            fields: event.fields.iter().map(|field| (lower(&field.name), Holds::of(spec, field))).collect(),
            main: event.fields.first().filter(|_| event.split != Some(0)).map(|field| lower(&field.name)),
            open: event.open,
        });
        let state = EventWords {
            name: STATE.into(),
            fields: vec![("diagram".into(), Holds::AnyWord), ("name".into(), Holds::AnyWord)],
            main: Some("name".into()),
            open: false,
        };
        Self(declared.chain([state]).collect())
    }

    /// That of the newest built-in edition.
    pub(crate) fn built_in() -> Self {
        static NEWEST: LazyLock<Vocabulary> =
            LazyLock::new(|| Vocabulary::of(&poecheck_spec::load("802.3cv").expect("the built-in library loads")));
        NEWEST.clone()
    }

    fn event(&self, name: &str) -> Option<&EventWords> {
        self.0.iter().find(|event| event.name.eq_ignore_ascii_case(name))
    }

    pub(crate) fn is_event(&self, word: &str) -> bool {
        self.event(word).is_some()
    }

    pub(crate) fn is_open(&self, event: &str) -> bool {
        self.event(event).is_some_and(|event| event.open)
    }

    pub(crate) fn main_field(&self, event: &str) -> Option<&str> {
        self.event(event)?.main.as_deref()
    }

    /// The name of every field, once for each event that has it.
    pub(crate) fn fields(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(|event| &event.fields).map(|(name, _)| name.as_str())
    }

    /// What a field holds, if this event declares it.
    pub(crate) fn declared(&self, event: &str, key: &str) -> Option<&Holds> {
        self.event(event)?.fields.iter().find(|(name, _)| name == key).map(|(_, holds)| holds)
    }

    /// What a field holds in this event, or else in the first that declares it.
    pub(crate) fn holds(&self, event: &str, key: &str) -> Option<&Holds> {
        let anywhere = || self.0.iter().flat_map(|event| &event.fields).find(|(name, _)| name == key);
        self.declared(event, key).or_else(|| anywhere().map(|(_, holds)| holds))
    }

    /// Whether an event name at the very end of a file may be the start of a longer one.
    pub(crate) fn event_may_be_cut(&self, event: &str) -> bool {
        !self.is_event(event) && self.0.iter().any(|known| known.name.starts_with(event))
    }

    /// Whether a value at the very end of a file may be the start of a longer one.
    pub(crate) fn value_may_be_cut(&self, event: &str, key: &str, value: &Value) -> bool {
        match (self.holds(event, key), value) {
            (_, value) if value.quantity().is_some() => false,
            (Some(Holds::Digit), value) => !matches!(value, Value::Number(_)),
            (Some(Holds::OneOf(words)), Value::Word(word)) => {
                words.iter().any(|known| known != word && known.starts_with(word.as_str()))
            }
            (None | Some(Holds::AnyValue), Value::Word(word)) => {
                matches!(word.as_str(), "y" | "ye" | "n") || word.starts_with(|c: char| c.is_ascii_digit())
            }
            (None | Some(Holds::AnyValue), _) => false,
            _ => true,
        }
    }
}
