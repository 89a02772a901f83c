//! Conditions and values.

use super::{DiagramId, Dimension, End, FormulaId, Location, ParameterId, RegisterId, SymbolId, TimerId, VariableId};

/// What an expression gives. Every value is an `i64`: 0 or 1, an index into `Spec::symbols`, or base units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Bool,
    Symbol,
    Quantity(Dimension),
}

/// A comparison of two values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        match self {
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::Less => left < right,
            Self::LessOrEqual => left <= right,
            Self::Greater => left > right,
            Self::GreaterOrEqual => left >= right,
        }
    }

    /// The comparison that holds exactly when this one does not.
    pub fn negation(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }
}

/// An operation on two values of one dimension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Sum,
    Diff,
    Min,
    Max,
}

impl Arithmetic {
    pub fn apply(self, left: i64, right: i64) -> i64 {
        match self {
            Self::Sum => left.saturating_add(right),
            Self::Diff => left.saturating_sub(right),
            Self::Min => left.min(right),
            Self::Max => left.max(right),
        }
    }
}

/// A resolved expression. Definitions, `in`, `^`, `UCT` and `ELSE` are already expanded.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Constant(i64),
    Symbol(SymbolId),
    Variable(VariableId),
    TimerDone(TimerId),
    /// The diagram is in the state with this index.
    InState(DiagramId, usize),
    /// An end of the row `key`, or of the range in force. The loader has checked that a range has that end.
    Parameter {
        id: ParameterId,
        end: End,
        key: Option<Box<Expr>>,
    },
    /// A formula's result, rounded to the nearest base unit.
    Call(FormulaId, Vec<Expr>),
    Not(Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    Compare(Comparison, Box<Expr>, Box<Expr>),
    Arithmetic(Arithmetic, Box<Expr>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    /// Something that only a log gives. It may be absent.
    Logged(Logged),
    /// Whether the log has given it.
    Known(Logged),
}

/// What the rules of an observation can read from a log.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Logged {
    /// `event.NAME`: an index into the event's fields.
    Field(usize),
    /// `event.time`
    Time,
    /// `event.uncertainty`
    Uncertainty,
    Register(RegisterId),
    /// `total(NAME)`: a register summed over all ports.
    Total(RegisterId),
    /// `log.supply`
    Supply,
}

/// An expression with its text.
#[derive(Clone, Debug)]
pub struct Written {
    pub expr: Expr,
    pub ty: Type,
    pub text: String,
    pub location: Location,
}

impl Expr {
    /// Calls `visit` on this expression and each one inside it. It does not enter parameters' cases.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        match self {
            Self::Not(inner) | Self::Parameter { key: Some(inner), .. } => inner.walk(visit),
            Self::Call(_, parts) | Self::And(parts) | Self::Or(parts) => parts.iter().for_each(|p| p.walk(visit)),
            Self::Compare(_, a, b) | Self::Arithmetic(_, a, b) => [a, b].iter().for_each(|p| p.walk(visit)),
            Self::If(a, b, c) => [a, b, c].iter().for_each(|p| p.walk(visit)),
            _ => {}
        }
    }
}
