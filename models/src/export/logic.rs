//! Building conditions with their constants folded and their negations pushed inwards.

use poecheck_spec::Comparison;

use crate::Code;
use crate::automaton::junction;

pub(super) const TRUE: Code = Code::Constant(1);

pub(super) fn all(parts: impl IntoIterator<Item = Code>) -> Code {
    let flat = parts.into_iter().flat_map(|part| if let Code::And(inner) = part { inner } else { vec![part] });
    junction(flat.collect(), 0)
}

pub(super) fn any(parts: impl IntoIterator<Item = Code>) -> Code {
    let flat = parts.into_iter().flat_map(|part| if let Code::Or(inner) = part { inner } else { vec![part] });
    junction(flat.collect(), 1)
}

pub(super) fn compare(comparison: Comparison, left: Code, right: i64) -> Code {
    Code::Compare(comparison, Box::new([left, Code::Constant(right)]))
}

/// The negation, with no `Code::Not` of its own.
pub(super) fn not(code: &Code) -> Code {
    match code {
        Code::Constant(value) => Code::Constant((*value == 0).into()),
        Code::Is(slot, value) => compare(Comparison::NotEqual, Code::Slot(*slot), (*value).into()),
        Code::Not(inner) => (**inner).clone(),
        Code::And(parts) => any(parts.iter().map(not)),
        Code::Or(parts) => all(parts.iter().map(not)),
        Code::Compare(comparison, pair) => Code::Compare(comparison.negation(), pair.clone()),
        _ => compare(Comparison::Equal, code.clone(), 0),
    }
}

/// As both languages write it.
pub(super) fn symbol(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Equal => "==",
        Comparison::NotEqual => "!=",
        Comparison::Less => "<",
        Comparison::LessOrEqual => "<=",
        Comparison::Greater => ">",
        Comparison::GreaterOrEqual => ">=",
    }
}
