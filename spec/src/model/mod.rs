//! A loaded spec: overlays applied, names resolved, types checked.
//!
//! Items refer to each other by index. Parameters stay symbolic in expressions, so a changed figure in a cloned
//! [`Spec`] takes effect with no reload.

mod action;
mod budget;
mod diagram;
mod expr;
mod ids;
mod observation;
mod parameter;
mod property;
mod provenance;
mod range;

pub use action::*;
pub use budget::*;
pub use diagram::*;
pub use expr::*;
pub use ids::*;
pub use observation::*;
pub use parameter::*;
pub use property::*;
pub use provenance::*;
pub use range::*;

/// Lets a [`Spec`] be indexed by the id of each kind of item.
macro_rules! indexed_by {
    ($($id:ident: $list:ident of $item:ty,)*) => {$(
        impl std::ops::Index<$id> for Spec {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$list[id.0]
            }
        }
    )*};
}

indexed_by! {
    ParameterId: parameters of Parameter,
    FormulaId: formulas of Formula,
    VariableId: variables of Variable,
    TimerId: timers of Timer,
    DiagramId: diagrams of Diagram,
    PropertyId: properties of Property,
    FamilyId: families of Family,
    EventId: events of EventKind,
    RegisterId: registers of Register,
    ViewId: views of View,
    SymbolId: symbols of String,
}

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
    pub budget: Budget,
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
