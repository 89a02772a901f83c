//! Tables and formulas written out as choices, over the values that their arguments can take.

use std::collections::BTreeSet;

use poecheck_spec::{Arithmetic, Comparison};

use super::logic::{all, any, compare, not};
use crate::automaton::{Operation, choice};
use crate::{Automaton, Code};

/// The most values of one expression, or combinations of the arguments of one, that are followed.
pub(super) const MOST_VALUES: usize = 4096;

/// `None` if there are too many.
type Values = Option<BTreeSet<i64>>;

pub(super) struct Tables<'a> {
    automaton: &'a Automaton,
    /// For each slot of a variable, at least the values that it takes.
    pub slots: Vec<Values>,
}

impl<'a> Tables<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        let slots = automaton.blank.iter().map(|&blank| Some([blank.into()].into())).collect();
        let mut tables = Self { automaton, slots };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for operation in automaton.machines.iter().flat_map(|machine| machine.operations()) {
                let Operation::Assign { variable, slot, choices, .. } = operation else { continue };
                let allowed = &automaton.spec()[*variable].values;
                let mut values = union(choices.iter().map(|c| tables.values(c)).chain([tables.slots[*slot].clone()]));
                if !allowed.is_empty() {
                    let possible = |value: &i64| values.as_ref().is_none_or(|values| values.contains(value));
                    values = Some(allowed.iter().copied().filter(possible).collect());
                }
                changed |= values != tables.slots[*slot];
                tables.slots[*slot] = values;
            }
        }
        tables
    }

    fn values(&self, code: &Code) -> Values {
        match code {
            Code::Constant(value) => Some([*value].into()),
            Code::Slot(slot) => self.slots[*slot].clone(),
            Code::If(parts) => union(parts[1..].iter().map(|part| self.values(part))),
            Code::Row(..) | Code::Call(..) | Code::Arithmetic(..) => {
                Some(self.rows(code)?.into_iter().map(|(_, value)| value).collect())
            }
            _ => Some([0, 1].into()),
        }
    }

    /// Each combination of the operands for which the code has a value, in rising order, with that value.
    fn rows(&self, code: &Code) -> Option<Vec<(Vec<i64>, i64)>> {
        let mut combinations = vec![Vec::new()];
        for part in code.parts() {
            let values = self.values(part).filter(|values| values.len() * combinations.len() <= MOST_VALUES)?;
            let extended = |known: &Vec<i64>| values.iter().map(|&v| [&known[..], &[v]].concat()).collect::<Vec<_>>();
            combinations = combinations.iter().flat_map(extended).collect();
        }
        let row = |operands: Vec<i64>| {
            let constant = with_parts(code, operands.iter().map(|&value| Code::Constant(value)).collect());
            Some((operands, self.automaton.evaluate(&constant, &[]).ok()?))
        };
        Some(combinations.into_iter().filter_map(row).collect())
    }

    /// The code without tables, formulas, `min`, `max` and `!`, or `None` if that would be too long.
    pub fn lower(&self, code: &Code) -> Option<Code> {
        let parts = code.parts().iter().map(|part| self.lower(part)).collect::<Option<Vec<Code>>>()?;
        Some(match code {
            Code::Row(..) | Code::Call(..) => decide(&parts, 0, &self.rows(code)?),
            Code::Not(_) => not(&parts[0]),
            Code::Arithmetic(operation @ (Arithmetic::Min | Arithmetic::Max), _) => {
                let order = if *operation == Arithmetic::Min { Comparison::Less } else { Comparison::Greater };
                let pair = [parts[0].clone(), parts[1].clone()];
                choice(Code::Compare(order, Box::new(pair.clone())), pair[0].clone(), pair[1].clone())
            }
            _ => with_parts(code, parts),
        })
    }
}

fn union(sets: impl Iterator<Item = Values>) -> Values {
    let all: BTreeSet<i64> = sets.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect();
    (all.len() <= MOST_VALUES).then_some(all)
}

/// A balanced tree of comparisons that picks the row. The rows agree on the operands before `at`.
fn decide(operands: &[Code], at: usize, rows: &[(Vec<i64>, i64)]) -> Code {
    let ([(first, _), .., (last, _)], Some(operand)) = (rows, operands.get(at)) else {
        return Code::Constant(rows.first().map_or(0, |(_, value)| *value));
    };
    if first[at] == last[at] {
        return decide(operands, at + 1, rows);
    }
    let pivot = rows[rows.len() / 2].0[at].min(last[at] - 1);
    let (low, high) = rows.split_at(rows.partition_point(|(key, _)| key[at] <= pivot));
    let test = compare(Comparison::LessOrEqual, operand.clone(), pivot);
    choice(test, decide(operands, at, low), decide(operands, at, high))
}

/// The same operation on other operands.
pub(super) fn with_parts(code: &Code, parts: Vec<Code>) -> Code {
    let part = |index: usize| parts[index].clone();
    match code {
        Code::Row(id, end, _) => Code::Row(*id, *end, Box::new(part(0))),
        Code::Call(id, _) => Code::Call(*id, parts),
        Code::Not(_) => Code::Not(Box::new(part(0))),
        Code::And(_) => all(parts),
        Code::Or(_) => any(parts),
        Code::Compare(comparison, _) => Code::Compare(*comparison, Box::new([part(0), part(1)])),
        Code::Arithmetic(operation, _) => Code::Arithmetic(*operation, Box::new([part(0), part(1)])),
        Code::If(_) => choice(part(0), part(1), part(2)),
        leaf => leaf.clone(),
    }
}
