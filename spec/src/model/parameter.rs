//! Figures and formulas.

use super::{Dimension, End, FormulaId, Location, ParameterId, Provenance, Range, Side, Written};

/// A named figure.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: String,
    /// A noun phrase that fits "… lasted 112 ms".
    pub about: String,
    pub dimension: Dimension,
    pub side: Side,
    pub figure: Figure,
    /// Whether the figure (or each row) was written as one value, so that it needs no `.min` or `.max`.
    pub single: bool,
    pub provenance: Provenance,
    pub location: Location,
}

/// The numbers of a parameter.
#[derive(Clone, Debug)]
pub enum Figure {
    /// The first case whose condition holds replaces ends of the main range.
    Range { main: Range, cases: Vec<Case> },
    /// Rows by a whole number, in rising order.
    Table(Vec<(i64, Range)>),
}

/// An exception to a parameter's main range.
#[derive(Clone, Debug)]
pub struct Case {
    pub name: String,
    pub when: Written,
    /// An end left out is the main range's.
    pub range: Range,
    pub provenance: Provenance,
    pub location: Location,
}

impl Case {
    /// The range in force when this case holds.
    pub fn over(&self, main: Range) -> Range {
        Range { min: self.range.min.or(main.min), max: self.range.max.or(main.max) }
    }
}

/// Arithmetic on real numbers in SI units.
#[derive(Clone, Debug)]
pub struct Formula {
    pub name: String,
    pub about: String,
    pub side: Side,
    pub arguments: Vec<(String, Dimension)>,
    pub result: Dimension,
    pub body: Term,
    pub text: String,
    pub provenance: Provenance,
    pub location: Location,
}

/// The body of a formula. A test gives 1 or 0. Formulas never call themselves, directly or not.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Constant(f64),
    Argument(usize),
    /// An end of the main range, or of the row `key`.
    Parameter {
        id: ParameterId,
        end: End,
        key: Option<Box<Term>>,
    },
    Call(FormulaId, Vec<Term>),
    Negate(Box<Term>),
    Sqrt(Box<Term>),
    Power(Box<Term>, u32),
    Binary(Operator, Box<Term>, Box<Term>),
    Compare(super::Comparison, Box<Term>, Box<Term>),
    If(Box<Term>, Box<Term>, Box<Term>),
}

/// An operation on two real numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,
    And,
    Or,
}

impl Term {
    /// The terms directly inside it.
    pub fn parts(&self) -> Vec<&Term> {
        match self {
            Self::Constant(_) | Self::Argument(_) => Vec::new(),
            Self::Parameter { key, .. } => key.as_deref().into_iter().collect(),
            Self::Call(_, arguments) => arguments.iter().collect(),
            Self::Negate(a) | Self::Sqrt(a) | Self::Power(a, _) => vec![a],
            Self::Binary(_, a, b) | Self::Compare(_, a, b) => vec![a, b],
            Self::If(a, b, c) => vec![a, b, c],
        }
    }
}
