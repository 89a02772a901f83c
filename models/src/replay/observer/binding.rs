//! How the events of a log are tied to observations and views.

use poecheck_spec::{DiagramId, Spec, VariableId, ViewId};

use crate::Code;
use crate::replay::fact::StateKey;
use crate::replay::rule::CompiledRule;

/// The observations that one fact is, as bits over [`EventRules::observations`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Matches {
    /// Those that its fields do not contradict.
    pub possible: u64,
    /// Those whose `is` fields it gives. Their rules apply.
    pub certain: u64,
}

/// What the spec says of one event.
#[derive(Debug, Default)]
pub(crate) struct EventRules {
    /// Indices into the spec's observations.
    pub observations: Vec<usize>,
    /// Rules that read the log alone, each with its observation's bit.
    pub rules: Vec<(u64, CompiledRule)>,
    /// `(observation's bit, register, value)`
    pub remember: Vec<(u64, usize, Option<Code>)>,
    /// The registers whose totals can make it a violation.
    pub totalled: Vec<usize>,
    /// Indices into the catalog's mentions.
    pub mentions: Vec<usize>,
}

/// The inputs and logged states for which a view is compiled.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ViewKey {
    pub view: ViewId,
    pub inputs: Vec<(VariableId, Vec<i64>)>,
    pub states: Vec<StateKey>,
}

/// A state name of a log, and the states that it can mean.
pub(crate) type StateName = (String, Vec<(DiagramId, usize)>);

/// Values of some inputs. Any other can have any value.
pub(crate) type Valuation = Vec<(VariableId, i64)>;

/// The inputs that this view and another both infer, and that keep one value all through a log.
pub(crate) fn shared_inputs(spec: &Spec, key: &ViewKey) -> Vec<VariableId> {
    let is_open = |inputs: &[(VariableId, Vec<i64>)], id| inputs.iter().any(|(own, all)| *own == id && all.len() > 1);
    let is_shared = |&id: &VariableId| {
        let mut others = spec.views.iter().enumerate().filter(|(index, _)| *index != key.view.0);
        spec[id].input.as_ref().is_some_and(|input| input.forget.is_none())
            && is_open(&key.inputs, id)
            && others.any(|(_, view)| is_open(&view.inputs, id))
    };
    spec.inputs().filter(is_shared).collect()
}
