//! Conditions as chains of tests on single slots. Guards are evaluated more often than anything else, and most are
//! decided by their first test.

use poecheck_spec::{Comparison, Spec};

use super::code::{Code, Stuck};

/// Places to go on to that end the evaluation.
const NO: u32 = u32::MAX - 1;
const YES: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Branch {
    /// A slot, or with [`Branch::GENERAL`] an index into the other tests.
    subject: u32,
    /// The test holds if the slot is from `least` to `least + span`.
    least: i32,
    span: u32,
    /// Where to go on if it fails, and if it holds.
    next: [u32; 2],
}

impl Branch {
    const GENERAL: u32 = 1 << 31;
}

/// A condition, ready to be evaluated quickly.
#[derive(Debug, Default)]
pub(crate) struct Branches {
    first: u32,
    branches: Vec<Branch>,
    general: Vec<Code>,
}

impl Branches {
    pub fn new(code: &Code) -> Self {
        let mut branches = Self::default();
        branches.first = branches.add(code, [NO, YES]);
        branches
    }

    /// Adds the tests of a condition, and gives the place of the first.
    fn add(&mut self, code: &Code, [no, yes]: [u32; 2]) -> u32 {
        let (subject, least, most, next) = match (code, code.parts()) {
            (Code::Constant(value), _) => return if *value == 0 { no } else { yes },
            (Code::Not(inner), _) => return self.add(inner, [yes, no]),
            (Code::And(parts), _) => return parts.iter().rev().fold(yes, |rest, part| self.add(part, [no, rest])),
            (Code::Or(parts), _) => return parts.iter().rev().fold(no, |rest, part| self.add(part, [rest, yes])),
            (Code::Is(slot, value), _) => (*slot as u32, *value, *value, [no, yes]),
            (Code::Slot(slot), _) => (*slot as u32, 0, 0, [yes, no]),
            (Code::Compare(comparison, _), &[Code::Slot(slot), Code::Constant(value)])
                if let Ok(value) = i32::try_from(value) =>
            {
                let (least, most, next) = match comparison {
                    Comparison::Equal => (value, value, [no, yes]),
                    Comparison::NotEqual => (value, value, [yes, no]),
                    Comparison::LessOrEqual => (i32::MIN, value, [no, yes]),
                    Comparison::Greater => (i32::MIN, value, [yes, no]),
                    Comparison::GreaterOrEqual => (value, i32::MAX, [no, yes]),
                    Comparison::Less => (value, i32::MAX, [yes, no]),
                };
                (slot as u32, least, most, next)
            }
            _ => {
                self.general.push(code.clone());
                (Branch::GENERAL | (self.general.len() as u32 - 1), 0, 0, [no, yes])
            }
        };
        self.branches.push(Branch { subject, least, span: most.abs_diff(least), next });
        self.branches.len() as u32 - 1
    }

    /// Whether the condition holds. `code` is what it was made from, which decides where some test has no value.
    #[inline]
    pub fn holds(&self, code: &Code, spec: &Spec, slots: &[i32]) -> Result<bool, Stuck> {
        let mut at = self.first;
        while let Some(branch) = self.branches.get(at as usize) {
            let holds = match slots.get(branch.subject as usize) {
                Some(value) => value.wrapping_sub(branch.least) as u32 <= branch.span,
                None => match self.general[(branch.subject & !Branch::GENERAL) as usize].evaluate(spec, slots, &()) {
                    Ok(value) => value != 0,
                    Err(_) => return code.evaluate(spec, slots, &()).map(|value| value != 0),
                },
            };
            at = branch.next[usize::from(holds)];
        }
        Ok(at == YES)
    }
}
