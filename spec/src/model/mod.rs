//! A loaded spec: overlays applied, names resolved, types checked.
//!
//! Items refer to each other by index. Parameters stay symbolic in expressions, so a changed figure in a cloned
//! [`Spec`] takes effect with no reload.

mod action;
mod diagram;
mod expr;
mod observation;
mod parameter;
mod property;

pub use action::*;
pub use diagram::*;
pub use expr::*;
pub use observation::*;
pub use parameter::*;
pub use property::*;

/// Declares an index type for one of the lists of a [`Spec`].
macro_rules! index_of {
    ($id:ident, $list:ident, $item:ty) => {
        #[doc = concat!("An index into [`Spec::", stringify!($list), "`].")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub usize);

        impl std::ops::Index<$id> for Spec {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$list[id.0]
            }
        }
    };
}

index_of!(ParameterId, parameters, Parameter);
index_of!(FormulaId, formulas, Formula);
index_of!(VariableId, variables, Variable);
index_of!(TimerId, timers, Timer);
index_of!(DiagramId, diagrams, Diagram);
index_of!(PropertyId, properties, Property);
index_of!(FamilyId, families, Family);
index_of!(EventId, events, EventKind);
index_of!(RegisterId, registers, Register);
index_of!(ViewId, views, View);
index_of!(SymbolId, symbols, String);

/// An edition, or an edition with proposals laid over it.
#[derive(Clone, Debug, Default)]
pub struct Spec {
    pub name: String,
    pub title: String,
    pub about: String,
    /// What `extends` names, in a form that loads from any working directory.
    pub base: Option<String>,
    pub parameters: Vec<Parameter>,
    pub formulas: Vec<Formula>,
    /// Inputs and variables.
    pub variables: Vec<Variable>,
    /// Named expressions. Their uses are already expanded; they are kept for display.
    pub definitions: Vec<Definition>,
    pub timers: Vec<Timer>,
    pub diagrams: Vec<Diagram>,
    /// Conditions on inputs that every scenario and every inference meets.
    pub assumptions: Vec<Assumption>,
    pub properties: Vec<Property>,
    pub families: Vec<Family>,
    pub matrices: Vec<Matrix>,
    pub events: Vec<EventKind>,
    pub registers: Vec<Register>,
    pub observations: Vec<Observation>,
    pub averages: Vec<Average>,
    pub views: Vec<View>,
    pub budget: crate::Budget,
    /// Every word that is a value of something, spelt as first declared. Words compare without regard to case.
    pub symbols: Vec<String>,
    /// The files that the load read, the named one first.
    pub files: Vec<std::sync::Arc<crate::SourceFile>>,
    /// The sections as written, with overlays applied and `each` expanded. Settings do not show in it.
    pub tree: Option<std::sync::Arc<crate::Node>>,
    /// The paths under the named file's `remove`.
    pub removals: Vec<(String, Location)>,
    /// What a load for one side had to drop.
    pub left_out: Vec<LeftOut>,
}

/// An item that names something which only the other end's part of an overlay brings.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct LeftOut {
    /// `properties`, `observations`, `matrices` or `definitions`.
    pub section: &'static str,
    pub name: String,
    pub reason: String,
}

/// Where something is written.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Location {
    /// A path as the user would type it, or `<built-in>/…`.
    pub file: std::sync::Arc<str>,
    /// Counted from 1.
    pub line: u32,
    /// Counted from 1.
    pub column: u32,
}

/// The end of the cable that something belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    Pse,
    Pd,
    /// The cable, the environment, or both ends together.
    #[default]
    Link,
}

/// How far a figure, a diagram or a rule can be trusted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Confidence {
    /// Seen in the public source named beside it.
    Sourced,
    /// Worked out from other figures.
    Computed,
    /// Rebuilt from descriptions of the behaviour.
    Reconstructed,
    /// Chosen for the model; the standard has no such thing.
    Assumed,
    #[default]
    Unconfirmed,
}

/// Where something comes from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Provenance {
    /// The clause, table or figure, as in `Table 145-14`.
    pub clause: Option<String>,
    pub confidence: Confidence,
    pub source: Option<String>,
    /// Whether the confidence is written, and not just the default.
    pub stated: bool,
}
