//! Expressions compiled against the slots of one automaton.

use poecheck_spec::{Arithmetic, Comparison, End, FormulaId, Location, Logged, ParameterId, Spec};
use smallvec::SmallVec;

use super::slots::UNKNOWN;
use crate::ModelError;
use crate::formula::{evaluate_formula, figure};

/// An expression with its constants folded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Code {
    Constant(i64),
    Slot(usize),
    /// A slot that may still be unknown.
    Open(usize),
    /// The slot has this value.
    Is(usize, i32),
    Row(ParameterId, End, Box<Code>),
    Call(FormulaId, Vec<Code>),
    Not(Box<Code>),
    And(Vec<Code>),
    Or(Vec<Code>),
    Compare(Comparison, Box<[Code; 2]>),
    Arithmetic(Arithmetic, Box<[Code; 2]>),
    If(Box<[Code; 3]>),
    Logged(Logged),
    Known(Logged),
}

/// Why an expression has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stuck {
    /// It depends on the open input in this slot.
    Unknown(usize),
    /// It depends on something that the log has not given.
    Absent,
    /// The table has no such row, or the row no such end.
    NoRow(ParameterId, i64),
    /// The formula has no real value there.
    NoValue(FormulaId),
}

impl Stuck {
    /// The fault of the spec, for an expression written at `location`.
    pub fn at(self, spec: &Spec, location: &Location) -> ModelError {
        let message = match self {
            Self::NoRow(id, key) => format!("table `{}` has no figure for {key}", spec[id].name),
            Self::NoValue(id) => format!("formula `{}` has no real value for these arguments", spec[id].name),
            Self::Unknown(_) | Self::Absent => "this depends on a value that is not known here".to_owned(),
        };
        ModelError::new(message, location)
    }
}

/// What a log has given.
pub(crate) trait Log {
    fn get(&self, what: Logged) -> Option<i64>;
}

impl Log for () {
    fn get(&self, _: Logged) -> Option<i64> {
        None
    }
}

impl Code {
    /// `and` and `or` have a value whenever one operand decides it, whatever the others lack.
    pub(crate) fn evaluate(&self, spec: &Spec, slots: &[i32], log: &impl Log) -> Result<i64, Stuck> {
        let of = |code: &Self| match code {
            Self::Constant(value) => Ok(*value),
            Self::Slot(slot) => Ok(slots[*slot].into()),
            Self::Is(slot, value) => Ok((slots[*slot] == *value).into()),
            _ => code.evaluate(spec, slots, log),
        };
        let decided_by = |parts: &[Self], decider: i64| {
            let mut result = Ok(1 - decider);
            for part in parts {
                match of(part) {
                    Ok(value) if value == decider => return Ok(decider),
                    Err(stuck) if matches!(result, Ok(_) | Err(Stuck::Absent)) => result = Err(stuck),
                    _ => {}
                }
            }
            result
        };
        Ok(match self {
            Self::Constant(value) => *value,
            Self::Open(slot) if slots[*slot] == UNKNOWN => return Err(Stuck::Unknown(*slot)),
            Self::Slot(slot) | Self::Open(slot) => slots[*slot].into(),
            Self::Is(slot, value) => (slots[*slot] == *value).into(),
            Self::Row(id, end, key) => {
                let key = of(key)?;
                figure(&spec[*id], *end, Some(key)).ok_or(Stuck::NoRow(*id, key))?
            }
            Self::Call(id, arguments) => {
                let formula = &spec[*id];
                let mut reals: SmallVec<[f64; 8]> = SmallVec::new();
                for (argument, (_, dimension)) in arguments.iter().zip(&formula.arguments) {
                    reals.push(of(argument)? as f64 / dimension.per_si_unit() as f64);
                }
                let real = evaluate_formula(spec, *id, &reals).ok_or(Stuck::NoValue(*id))?;
                (real * formula.result.per_si_unit() as f64).round() as i64
            }
            Self::Not(inner) => 1 - of(inner)?,
            Self::And(parts) => decided_by(parts, 0)?,
            Self::Or(parts) => decided_by(parts, 1)?,
            Self::Compare(comparison, pair) => comparison.holds(of(&pair[0])?, of(&pair[1])?).into(),
            Self::Arithmetic(operation, pair) => operation.apply(of(&pair[0])?, of(&pair[1])?),
            Self::If(parts) => of(&parts[if of(&parts[0])? != 0 { 1 } else { 2 }])?,
            Self::Logged(what) => log.get(*what).ok_or(Stuck::Absent)?,
            Self::Known(what) => log.get(*what).is_some().into(),
        })
    }

    /// The value, if it is the same in every state.
    pub fn constant(&self) -> Option<i64> {
        match self {
            Self::Constant(value) => Some(*value),
            _ => None,
        }
    }

    pub(crate) fn parts(&self) -> &[Self] {
        match self {
            Self::Row(_, _, inner) | Self::Not(inner) => std::slice::from_ref(inner),
            Self::Call(_, parts) | Self::And(parts) | Self::Or(parts) => parts,
            Self::Compare(_, pair) | Self::Arithmetic(_, pair) => &pair[..],
            Self::If(parts) => &parts[..],
            _ => &[],
        }
    }

    /// The same code with every slot read as slot 0, which the caller leaves unknown.
    pub(crate) fn blind(&self) -> Self {
        let all = |parts: &[Self]| parts.iter().map(Self::blind).collect();
        match self {
            Self::Slot(_) | Self::Open(_) | Self::Is(..) => Self::Open(0),
            Self::Row(id, end, key) => Self::Row(*id, *end, Box::new(key.blind())),
            Self::Call(id, parts) => Self::Call(*id, all(parts)),
            Self::Not(inner) => Self::Not(Box::new(inner.blind())),
            Self::And(parts) => Self::And(all(parts)),
            Self::Or(parts) => Self::Or(all(parts)),
            Self::Compare(comparison, pair) => Self::Compare(*comparison, Box::new(pair.each_ref().map(Self::blind))),
            Self::Arithmetic(kind, pair) => Self::Arithmetic(*kind, Box::new(pair.each_ref().map(Self::blind))),
            Self::If(parts) => Self::If(Box::new(parts.each_ref().map(Self::blind))),
            Self::Constant(_) | Self::Logged(_) | Self::Known(_) => self.clone(),
        }
    }

    /// Calls `visit` with each slot that the code reads.
    pub(crate) fn slots(&self, visit: &mut impl FnMut(usize)) {
        if let Self::Slot(slot) | Self::Open(slot) | Self::Is(slot, _) = self {
            visit(*slot);
        }
        self.parts().iter().for_each(|part| part.slots(visit));
    }
}
