//! A rule between bounds, read off the cycle that rules a run out.

use poecheck_spec::{Bound, End, Setting};

use crate::constraints::{Constraints, Gap, Sum, Summand};

/// `greater > lesser`, or `>=`. Each side holds only positive multiples, in the order in which their timers start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inequality {
    pub greater: Sum,
    pub lesser: Sum,
    /// Steps that fall on one instant happen in every order, so a race has to be won outright.
    pub strict: bool,
    /// Whether `greater` is or holds the time that a deadline allows.
    pub deadline: bool,
}

impl Inequality {
    /// What rules out the run that has this cycle. A min that is not written is left out, unless it is `moved`.
    fn of(cycle: &[&Gap], moved: Bound) -> Self {
        let total = cycle.iter().fold(Sum::default(), |total, gap| total.plus(&gap.span, 1));
        let matters = |own: &Summand| own.value.is_some() || own.bound == moved || own.bound.end == Some(End::Max);
        let positive = |sum: &Sum| Sum {
            summands: sum.summands.iter().copied().filter(|own| own.times > 0 && matters(own)).collect(),
            constant: sum.constant.max(0),
        };
        let limit = cycle.iter().find(|gap| gap.breaks_limit);
        Self {
            greater: positive(&total),
            lesser: positive(&total.negated()),
            strict: limit.is_none(),
            deadline: limit.is_some_and(|gap| gap.earlier < gap.later),
        }
    }

    /// What holds exactly when this does not.
    pub(super) fn negated(self) -> Self {
        Self { greater: self.lesser, lesser: self.greater, strict: !self.strict, deadline: false }
    }

    /// Whether it holds once the settings are made.
    pub fn holds(&self, settings: &[Setting]) -> bool {
        self.greater.under(settings) >= self.lesser.under(settings).saturating_add(self.strict.into())
    }

    pub fn summands(&self) -> impl Iterator<Item = &Summand> {
        self.greater.summands.iter().chain(&self.lesser.summands)
    }
}

/// Where a run stops being possible as one bound moves.
pub(super) struct Edge {
    /// The last value at which it is possible.
    pub possible: i64,
    /// The next value.
    pub impossible: i64,
    /// What rules it out there.
    pub inequality: Inequality,
}

/// The edge between two values of a bound, if the run is possible at the first and not at the second. `settings` gives
/// all that is set when the bound has a value.
pub(super) fn edge(
    run: &Constraints,
    bound: Bound,
    [mut possible, mut impossible]: [i64; 2],
    settings: &dyn Fn(i64) -> Vec<Setting>,
) -> Option<Edge> {
    let mut cycle = run.solve(&settings(impossible)).err()?;
    run.solve(&settings(possible)).ok()?;
    while possible.abs_diff(impossible) > 1 {
        let middle = possible + (impossible - possible) / 2;
        match run.solve(&settings(middle)) {
            Ok(_) => possible = middle,
            Err(found) => (impossible, cycle) = (middle, found),
        }
    }
    Some(Edge { possible, impossible, inequality: Inequality::of(&cycle, bound) })
}
