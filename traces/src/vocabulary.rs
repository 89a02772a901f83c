//! The usual words of the trace format. They help to recognise a format, a table's columns and a cut-off line.
//! Whether an event or a field is allowed is for the spec to say.

use crate::record::{Name, Value};
use crate::value::Dimension;

/// Each event, and the field that a table's `value` column fills.
const EVENTS: &[(&str, Option<&str>)] = &[
    ("detect_start", None),
    ("detect_done", Some("result")),
    ("class_event", Some("signature")),
    ("class_drop", None),
    ("mark_event", None),
    ("class_reset", None),
    ("power_up", Some("class")),
    ("power_on", Some("class")),
    ("denied", None),
    ("pd_full_power", None),
    ("pd_normal_power", None),
    ("measure_start", None),
    ("measure_done", Some("power")),
    ("allocate", Some("power")),
    ("pairs", Some("count")),
    ("draw", Some("power")),
    ("mps_absent", None),
    ("mps_present", None),
    ("fault", Some("kind")),
    ("power_off", Some("reason")),
    ("lldp", None),
    ("lldp_med", Some("power")),
    ("cdp", None),
    ("state", Some("name")),
    ("status", Some("state")),
];

/// What a field holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Holds {
    Digit,
    Quantity(Dimension),
    OneOf(&'static [&'static str]),
    AnyWord,
}

pub(crate) const FIELDS: &[(&str, Holds)] = &[
    ("signature", Holds::Digit),
    ("class", Holds::Digit),
    ("pairs", Holds::Digit),
    ("count", Holds::Digit),
    ("power", Holds::Quantity(Dimension::Power)),
    ("requested", Holds::Quantity(Dimension::Power)),
    ("allocated", Holds::Quantity(Dimension::Power)),
    ("available", Holds::Quantity(Dimension::Power)),
    ("current", Holds::Quantity(Dimension::Current)),
    ("voltage", Holds::Quantity(Dimension::Voltage)),
    ("resistance", Holds::Quantity(Dimension::Resistance)),
    ("result", Holds::OneOf(&["valid", "invalid", "open"])),
    ("kind", Holds::OneOf(&["overload", "short", "inrush", "other"])),
    ("reason", Holds::OneOf(&["mps", "fault", "admin", "budget"])),
    ("state", Holds::OneOf(&["delivering", "searching", "disabled", "fault", "denied"])),
    ("at", Holds::OneOf(&["pse", "pd"])),
    ("from", Holds::OneOf(&["pse", "pd"])),
    ("pairset", Holds::OneOf(&["a", "b"])),
    ("diagram", Holds::AnyWord),
    ("name", Holds::AnyWord),
];

pub(crate) fn is_event(word: &str) -> bool {
    EVENTS.iter().any(|(event, _)| event.eq_ignore_ascii_case(word))
}

pub(crate) fn main_field(event: &str) -> Option<&'static str> {
    EVENTS.iter().find(|(name, _)| *name == event)?.1
}

pub(crate) fn holds(key: &str) -> Option<Holds> {
    FIELDS.iter().find(|(name, _)| *name == key).map(|&(_, holds)| holds)
}

/// Puts a word in lower case, unless it is the name of a state.
#[inline]
pub(crate) fn fold_case(key: &str, mut value: Value) -> Value {
    if let Value::Word(word) = &mut value
        && has_upper(word)
        && key != "name"
    {
        word.make_ascii_lowercase();
    }
    value
}

#[inline]
pub(crate) fn lower(word: &str) -> Name {
    if has_upper(word) { word.chars().map(|c| c.to_ascii_lowercase()).collect() } else { Name::new(word) }
}

#[inline]
fn has_upper(word: &str) -> bool {
    word.bytes().any(|byte| byte.is_ascii_uppercase())
}

/// Whether an event name at the very end of a file may be the start of a longer one.
pub(crate) fn event_may_be_cut(event: &str) -> bool {
    !is_event(event) && EVENTS.iter().any(|(name, _)| name.starts_with(event))
}

/// Whether a value at the very end of a file may be the start of a longer one.
pub(crate) fn value_may_be_cut(key: &str, value: &Value) -> bool {
    match (holds(key), value) {
        (_, value) if value.quantity().is_some() => false,
        (Some(Holds::Digit), value) => !matches!(value, Value::Number(_)),
        (Some(Holds::OneOf(words)), Value::Word(word)) => {
            words.iter().any(|w| w != word && w.starts_with(word.as_str()))
        }
        (None, Value::Word(word)) => {
            matches!(word.as_str(), "y" | "ye" | "n") || word.starts_with(|c: char| c.is_ascii_digit())
        }
        (None, _) => false,
        _ => true,
    }
}
