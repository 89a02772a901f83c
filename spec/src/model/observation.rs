//! How the events of a log bind to the diagrams.

use super::{
    Dimension, EventId, Location, ParameterId, Provenance, RegisterId, Side, Type, VariableId, ViewId, Written,
};

/// An event that a log can hold.
#[derive(Clone, Debug)]
pub struct EventKind {
    pub name: String,
    pub about: String,
    pub fields: Vec<Field>,
    /// An index into `fields`: the event counts as recorded only for the values of this field that occur.
    pub split: Option<usize>,
    /// Whether fields that are not declared are passed over without a warning.
    pub open: bool,
    /// The name under which reports list each occurrence.
    pub listed: Option<String>,
    pub location: Location,
}

/// A field of an event.
#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub ty: Type,
    /// The values allowed; empty for any.
    pub values: Vec<i64>,
}

/// A value that a replay remembers for each port.
#[derive(Clone, Debug)]
pub struct Register {
    pub name: String,
    pub about: String,
    pub ty: Type,
    /// `None`: absent until set.
    pub initial: Option<i64>,
    pub location: Location,
}

/// One way in which an event can come about.
#[derive(Clone, Debug)]
pub struct Observation {
    pub name: String,
    pub event: EventId,
    /// Never empty.
    pub views: Vec<ViewId>,
    pub side: Side,
    /// The step that the event marks.
    pub trigger: Option<Trigger>,
    /// The event can also come, with no step, at any time at which this holds.
    pub during: Option<Written>,
    /// Whether a port of which nothing is known can be taken to have come to it from time zero.
    pub afresh: bool,
    /// Fields, by index, without which an event is not this observation.
    pub with: Vec<usize>,
    /// Field values that this way implies, by field index. An event with another value is not this observation.
    pub is: Vec<(usize, i64)>,
    /// Whether the step may go unlogged even though the event is recorded.
    pub optional: bool,
    /// The rule named when the diagrams cannot take the step at all.
    pub rule: String,
    /// Field values, by field index, for traces that are written from a run.
    pub shows: Vec<(usize, Written)>,
    /// Such traces hold the event only where this is true.
    pub shown_when: Option<Written>,
    pub rules: Vec<Rule>,
    /// Run in order after the rules. They read the log alone, never the diagrams.
    pub remember: Vec<Remember>,
    pub location: Location,
}

/// A step before which `becomes` is false and `from` true, and after which `becomes` is true.
#[derive(Clone, Debug)]
pub struct Trigger {
    pub becomes: Written,
    pub from: Option<Written>,
}

/// Something that must be true when an event is logged.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Parameter names, property ids, or names of the rule's own; never empty.
    pub names: Vec<String>,
    pub side: Side,
    pub severity: Severity,
    /// Of a port's warnings that have a rank, only the latest of the highest rank is reported.
    pub rank: Option<u8>,
    /// Inputs whose declared values are set aside for a port that breaks the rule.
    pub doubts: Vec<VariableId>,
    pub when: Option<Written>,
    pub require: Written,
    pub message: Vec<Piece>,
    pub provenance: Provenance,
    pub location: Location,
}

/// What a broken rule means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Violation,
    /// Legal, but worth a look.
    Warning,
}

/// A part of a message.
#[derive(Clone, Debug)]
pub enum Piece {
    Text(String),
    /// `{expression}`
    Value(Written),
}

/// `NAME <= value` or `forget NAME`. A value that is absent makes the register absent.
#[derive(Clone, Debug)]
pub struct Remember {
    pub register: RegisterId,
    pub value: Option<Written>,
}

/// The peak of a sliding average of readings.
#[derive(Clone, Debug)]
pub struct Average {
    pub name: String,
    pub about: String,
    /// The event and field index of the readings. A reading stands until the next.
    pub of: (EventId, usize),
    pub dimension: Dimension,
    /// A condition on the log that a reading must meet.
    pub only: Option<Written>,
    /// A time with both ends: the widths allowed.
    pub width: ParameterId,
    pub opens: EventId,
    pub closes: EventId,
    /// Where the window lies in a log that does not show it.
    pub otherwise: Option<ImpliedWindow>,
    /// `NAME_low` and `NAME_high`: the least and greatest peak over the widths. They are set as `closes` arrives,
    /// before its rules run, and are absent if the readings do not cover the window.
    pub low: RegisterId,
    pub high: RegisterId,
    pub location: Location,
}

/// A window that begins and ends at times counted from an event.
#[derive(Clone, Debug)]
pub struct ImpliedWindow {
    pub after: EventId,
    /// Times that read parameters alone.
    pub opens: Written,
    pub closes: Written,
    /// A condition on the log, tested at `after`.
    pub when: Option<Written>,
}

/// A part of the model that a log is followed through. Each view is judged by itself.
#[derive(Clone, Debug)]
pub struct View {
    pub name: String,
    pub about: String,
    /// The values that each input may have. One that is not listed has its default.
    pub inputs: Vec<(VariableId, Vec<i64>)>,
    /// Boolean inputs that are true exactly when the log holds or records one of these.
    pub logged: Vec<(VariableId, Vec<Mention>)>,
    /// The states that a port of which nothing is known is taken to have come through.
    pub mid_flight: Option<Written>,
    /// The view is used only if the log holds one of these; if empty, any event that it observes.
    pub needs: Vec<Mention>,
    /// The view is not used if the log holds one of these.
    pub unless: Vec<Mention>,
    /// `None` for a view that does not say. Its reactions are interruptible wherever that can be searched.
    pub reactions: Option<Reactions>,
    /// How far apart a log may show the events of one step, in microseconds.
    pub same_step: i64,
    pub location: Location,
}

impl View {
    /// The `same_step` of a view that gives none.
    pub const DEFAULT_SAME_STEP: i64 = 20_000;
}

/// What can happen while arcs that have to be taken are still being taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reactions {
    /// Only those arcs, in any order.
    Atomic,
    /// Timers can expire and `may` arcs can be taken too, as in `check`.
    Interruptible,
}

/// `event`, `event.field` or `event.field=word`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mention {
    pub event: EventId,
    pub field: Option<usize>,
    pub value: Option<i64>,
}
