//! Properties and what they are quantified over.

use super::{End, FamilyId, Location, ParameterId, Provenance, VariableId, Written};

/// A condition on inputs that always holds.
#[derive(Clone, Debug)]
pub struct Assumption {
    pub name: String,
    pub condition: Written,
}

/// A claim about every run of some scenarios.
#[derive(Clone, Debug)]
pub struct Property {
    pub id: String,
    pub says: String,
    pub claim: Claim,
    /// The scenario families it is checked in; never empty.
    pub families: Vec<FamilyId>,
    /// A condition on inputs that narrows those families.
    pub only: Option<Written>,
    /// Whether it is judged only in states in which no arc has to be taken.
    pub settled: bool,
    /// Whether it only restates what the diagrams do, and is no requirement of the standard.
    pub guard: bool,
    /// The reason, when the spec expects a violation.
    pub expect_violated: Option<String>,
    /// A quantity whose greatest value over the violating states is reported.
    pub shortfall: Option<Written>,
    pub provenance: Provenance,
    pub location: Location,
}

/// The forms that a property takes. It is vacuous if `when` never holds.
#[derive(Clone, Debug)]
pub enum Claim {
    /// Whenever `when` holds, so does `always`.
    Invariant { when: Option<Written>, always: Written },
    /// Once `when` holds, `then` or `unless` holds no more than `within` later.
    Deadline { when: Written, then: Written, unless: Option<Written>, within: Written },
    /// Once `when` becomes true, `then` is false until `after` has passed, or `unless` has held.
    Delay { when: Written, then: Written, unless: Option<Written>, after: Written },
    /// In each scenario, some run reaches a state in which this holds.
    Reachable(Written),
    /// No endless loop in zero time, and wherever nothing more can happen, `rest` holds.
    Progress { rest: Written },
}

/// A set of scenarios: every combination of the listed input values that meets the conditions.
#[derive(Clone, Debug)]
pub struct Family {
    pub name: String,
    pub about: String,
    pub inputs: Vec<(VariableId, Vec<i64>)>,
    pub only: Option<Written>,
    /// Figures that differ in this family.
    pub settings: Vec<Setting>,
    pub location: Location,
}

/// One number of a parameter, as `--set` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bound {
    pub parameter: ParameterId,
    pub part: Part,
    /// `None` for both ends.
    pub end: Option<End>,
}

/// A part of a parameter's figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// The main range, or every row of a table.
    Main,
    /// An index into the cases.
    Case(usize),
    /// The row with this key.
    Row(i64),
}

/// A new value for a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setting {
    pub bound: Bound,
    pub value: i64,
}

/// A table of the values that expressions take, by inputs.
#[derive(Clone, Debug)]
pub struct Matrix {
    pub name: String,
    pub about: String,
    pub family: FamilyId,
    pub only: Option<Written>,
    pub rows: Vec<VariableId>,
    pub columns: Vec<VariableId>,
    /// The settled states that count.
    pub when: Written,
    pub show: Written,
    pub location: Location,
}
