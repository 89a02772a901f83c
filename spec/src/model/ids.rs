//! The indices by which items refer to each other.

macro_rules! ids {
    ($($id:ident: $list:ident,)*) => {$(
        #[doc = concat!("An index into a spec's `", stringify!($list), "`.")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub usize);
    )*};
}

ids! {
    ParameterId: parameters,
    FormulaId: formulas,
    VariableId: variables,
    TimerId: timers,
    DiagramId: diagrams,
    PropertyId: properties,
    FamilyId: families,
    EventId: events,
    RegisterId: registers,
    ViewId: views,
    SymbolId: symbols,
}
