//! Variables, timers and state diagrams.

use super::{Action, DiagramId, EventId, Location, ParameterId, Provenance, Side, Type, Written};

/// A variable, or an input: a constant that a scenario chooses and a replay infers.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub about: String,
    pub ty: Type,
    /// The values it can take, as written. Empty for a quantity that can take any; never empty for an input.
    pub values: Vec<i64>,
    /// The value at the start; for an input, its value where a scenario or view does not name it.
    pub initial: i64,
    pub input: Option<Input>,
    /// In a replay, `any(…)` gives this variable the values of these event fields in place of those listed.
    pub logged: Vec<(EventId, usize)>,
    /// Whether timelines leave it out.
    pub hidden: bool,
    pub side: Side,
    pub location: Location,
}

/// What is particular to an input.
#[derive(Clone, Debug, Default)]
pub struct Input {
    /// The subject and key by which a log declares it: `("pse", "type")` for `@pse type=4`.
    pub declared: Option<(String, String)>,
    /// A replay forgets what it inferred whenever this holds. It reads no input.
    pub forget: Option<Written>,
}

/// A named expression.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    pub about: String,
    pub side: Side,
    pub value: Written,
}

/// A timer. Its parameter is a time, and no table.
#[derive(Clone, Debug)]
pub struct Timer {
    pub name: String,
    pub parameter: ParameterId,
    pub expiry: Expiry,
    /// The diagram that declares it.
    pub diagram: DiagramId,
    pub location: Location,
}

/// When in its parameter's range a timer expires. The loader has checked that a named end exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expiry {
    /// `T_X`: at any instant of the range; with no max, perhaps never.
    Within,
    /// `T_X.min`
    AtMin,
    /// `T_X.max`
    AtMax,
    /// `by T_X.min`: at any instant from 0 to the min.
    ByMin,
}

/// A state diagram.
#[derive(Clone, Debug)]
pub struct Diagram {
    pub name: String,
    pub title: String,
    pub about: String,
    /// What the diagram leaves out or simplifies.
    pub abstracts: String,
    /// Another name by which a log's `state` events can mean it.
    pub logged_as: Option<String>,
    pub side: Side,
    /// A condition on inputs. While it is false the diagram does nothing.
    pub active: Option<Written>,
    /// The first is where the diagram begins.
    pub states: Vec<State>,
    /// Open arrows: they leave every state but their target.
    pub global: Vec<Arc>,
    pub provenance: Provenance,
    pub location: Location,
}

/// A state of a diagram.
#[derive(Clone, Debug)]
pub struct State {
    pub name: String,
    pub about: String,
    pub actions: Vec<Action>,
    pub exits: Vec<Arc>,
    /// Why no scenario reaches it.
    pub unreached: Option<String>,
    pub location: Location,
}

/// Whether an arc has to be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Urgency {
    /// `when`: as soon as its condition holds.
    Must,
    /// `may`: at any instant at which its condition holds, or never.
    May,
}

/// A transition.
#[derive(Clone, Debug)]
pub struct Arc {
    /// Unique among the exits of a state: its `id`, else its target's name, with `#2` and so on for repeats.
    pub id: String,
    pub urgency: Urgency,
    pub condition: Written,
    /// Run before the target's own actions.
    pub actions: Vec<Action>,
    /// An index into the diagram's states.
    pub to: usize,
    /// Why no scenario takes it.
    pub unreached: Option<String>,
    pub location: Location,
}
