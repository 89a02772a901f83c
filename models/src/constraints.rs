//! What a run asks of its times, as difference constraints in which the spec's bounds keep their names.
//!
//! A run has a timing unless its constraints form a cycle whose gaps add up to more than nothing. Such a cycle is a sum
//! of bounds, so it is also the inequality that rules the run out.

use poecheck_spec::{Arithmetic, Bound, End, Expiry, Expr, ParameterId, Part, Setting, Spec};
use smallvec::SmallVec;

use crate::{Automaton, Run};

/// What stands in for a max that is not written, where it has to be a number.
const ENDLESS: i64 = 1 << 52;

/// A multiple of a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Summand {
    pub bound: Bound,
    pub times: i64,
    /// The bound's value in microseconds, or `None` if the range is open at that end.
    pub value: Option<i64>,
}

impl Summand {
    /// The bound that gives a part of a parameter one of its ends. A case takes what it leaves out from the main range.
    pub(crate) fn of(spec: &Spec, parameter: ParameterId, part: Part, end: End) -> Self {
        let part = match part {
            Part::Case(case) if spec[parameter].cases()[case].range.end(end).is_none() => Part::Main,
            part => part,
        };
        let bound = Bound { parameter, part, end: (!spec[parameter].single).then_some(end) };
        Self { bound, times: 1, value: spec.bound_value(bound) }
    }

    /// The bound's value once the settings are made, with an open end as 0 or [`ENDLESS`].
    pub(crate) fn under(&self, settings: &[Setting]) -> i64 {
        let set = settings.iter().find(|setting| setting.bound == self.bound).map(|setting| setting.value);
        set.or(self.value).unwrap_or(if self.bound.end == Some(End::Max) { ENDLESS } else { 0 })
    }
}

/// A time as a sum of bounds and a constant.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sum {
    pub summands: SmallVec<[Summand; 1]>,
    /// In microseconds.
    pub constant: i64,
}

impl Sum {
    /// The least or the greatest time for which a timer runs.
    pub(crate) fn of_run(spec: &Spec, run: &Run, end: End) -> Self {
        let timer = &spec[run.id];
        let end = match (timer.expiry, end) {
            (Expiry::ByMin, End::Min) => return Self::default(),
            (Expiry::Within, end) => end,
            (Expiry::AtMin | Expiry::ByMin, _) => End::Min,
            (Expiry::AtMax, _) => End::Max,
        };
        Summand::of(spec, timer.parameter, run.case.map_or(Part::Main, Part::Case), end).into()
    }

    /// A time that is the same in every state. What is no sum of bounds, such as a formula, counts as a constant.
    pub(crate) fn of_expr(automaton: &Automaton, expr: &Expr) -> Self {
        let spec = &**automaton.spec();
        let value = |expr: &Expr| automaton.evaluate(&automaton.compile(expr), &automaton.blank).unwrap_or(0);
        let sum = |expr: &Expr| Self::of_expr(automaton, expr);
        match expr {
            Expr::Parameter { id, end, key } => {
                let case = spec[*id].cases().iter().position(|case| value(&case.when.expr) != 0);
                let part = key.as_deref().map_or(case.map_or(Part::Main, Part::Case), |key| Part::Row(value(key)));
                Summand::of(spec, *id, part, *end).into()
            }
            Expr::Arithmetic(Arithmetic::Sum, a, b) => sum(a).plus(&sum(b), 1),
            Expr::Arithmetic(Arithmetic::Diff, a, b) => sum(a).plus(&sum(b), -1),
            Expr::Arithmetic(Arithmetic::Min | Arithmetic::Max, a, b) => {
                sum(if value(a) == value(expr) { a } else { b })
            }
            Expr::If(test, yes, no) => sum(if value(test) == 0 { no } else { yes }),
            _ => Self { constant: value(expr), ..Self::default() },
        }
    }

    /// Adds a multiple of another sum. Bounds that cancel are dropped.
    pub(crate) fn plus(mut self, other: &Self, times: i64) -> Self {
        for summand in &other.summands {
            match self.summands.iter_mut().find(|own| own.bound == summand.bound) {
                Some(own) => own.times += times * summand.times,
                None => self.summands.push(Summand { times: times * summand.times, ..*summand }),
            }
        }
        self.summands.retain(|own| own.times != 0);
        self.constant += times * other.constant;
        self
    }

    pub(crate) fn negated(&self) -> Self {
        Self::default().plus(self, -1)
    }

    /// Its value once the settings are made.
    pub fn under(&self, settings: &[Setting]) -> i64 {
        let parts = self.summands.iter().map(|summand| summand.under(settings).saturating_mul(summand.times));
        parts.fold(self.constant, i64::saturating_add)
    }
}

impl From<Summand> for Sum {
    fn from(summand: Summand) -> Self {
        Self { summands: SmallVec::from_buf([summand]), constant: 0 }
    }
}

/// `time[later] >= time[earlier] + span`. Time `i` is that of entering the run's state `i`, and one more is the end.
#[derive(Clone, Debug)]
pub(crate) struct Gap {
    pub earlier: usize,
    pub later: usize,
    pub span: Sum,
    /// Whether it stands for a property's own limit, which is broken only by a further microsecond.
    pub breaks_limit: bool,
}

impl Gap {
    pub fn new(earlier: usize, later: usize, span: Sum) -> Self {
        Self { earlier, later, span, breaks_limit: false }
    }
}

/// All the gaps of one run.
#[derive(Clone, Debug)]
pub(crate) struct Constraints {
    pub gaps: Vec<Gap>,
    /// The number of times.
    pub count: usize,
}

impl Constraints {
    /// The earliest timing under the settings, or else a cycle that rules the run out, in the order of the run.
    ///
    /// This is Bellman and Ford's method, sweeping forwards and then backwards. If there is no timing, the gaps that
    /// last raised each time soon form a cycle, and any cycle of those is one that rules the run out.
    pub fn solve(&self, settings: &[Setting]) -> Result<Vec<i64>, Vec<&Gap>> {
        let is_open = |own: &Summand| own.value.is_none() && own.under(settings) == ENDLESS;
        let binding = self.gaps.iter().filter(|gap| !gap.span.summands.iter().any(is_open));
        let gaps: Vec<(&Gap, i64)> =
            binding.map(|gap| (gap, gap.span.under(settings).saturating_add(gap.breaks_limit.into()))).collect();
        let mut times = vec![0_i128; self.count];
        let mut raised_by: Vec<Option<&Gap>> = vec![None; self.count];
        loop {
            let mut changed = false;
            for &(gap, span) in gaps.iter().chain(gaps.iter().rev()) {
                let least = times[gap.earlier] + i128::from(span);
                if times[gap.later] < least {
                    (times[gap.later], raised_by[gap.later], changed) = (least, Some(gap), true);
                }
            }
            if !changed {
                return Ok(times.into_iter().map(|time| i64::try_from(time).unwrap_or(i64::MAX)).collect());
            }
            if let Some(mut cycle) = cycle(&raised_by) {
                cycle.sort_by_key(|gap| gap.earlier.min(gap.later));
                return Err(cycle);
            }
        }
    }

    /// The bounds that the run depends on, each once.
    pub fn summands(&self) -> Vec<Summand> {
        let mut all: Vec<Summand> = Vec::new();
        for summand in self.gaps.iter().flat_map(|gap| &gap.span.summands) {
            if all.iter().all(|known| known.bound != summand.bound) {
                all.push(*summand);
            }
        }
        all
    }

    /// The same run with the figures of another spec that has the same parameters.
    pub fn with_figures_of(mut self, spec: &Spec) -> Self {
        for summand in self.gaps.iter_mut().flat_map(|gap| &mut gap.span.summands) {
            summand.value = spec.bound_value(summand.bound);
        }
        self
    }
}

fn cycle<'a>(raised_by: &[Option<&'a Gap>]) -> Option<Vec<&'a Gap>> {
    let mut walked_from = vec![None; raised_by.len()];
    for start in 0..raised_by.len() {
        let mut next = Some(start);
        while let Some(at) = next.filter(|&at| walked_from[at].is_none()) {
            walked_from[at] = Some(start);
            next = raised_by[at].map(|gap| gap.earlier);
        }
        if let Some(on_cycle) = next.filter(|&at| walked_from[at] == Some(start)) {
            let back = |gap: &&Gap| raised_by[gap.earlier].filter(|_| gap.earlier != on_cycle);
            return Some(std::iter::successors(raised_by[on_cycle], back).collect());
        }
    }
    None
}
