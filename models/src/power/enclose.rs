//! Encloses a formula's values over a box, and its slopes along the box's axes.

use std::array::from_fn;

use poecheck_spec::{Comparison, Operator, Spec, Term};

use super::Interval;
use crate::formula::figure;

/// PD power, voltage and resistance.
pub(super) const AXES: usize = 3;

/// All that a quantity can be over a box.
#[derive(Clone, Copy, Debug)]
pub(super) struct Enclosure {
    pub value: Interval,
    /// They hold every difference quotient, across a `min` or `max` too. `None` where the quantity may jump.
    pub slopes: Option<[Interval; AXES]>,
}

/// Why a term has no enclosure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    /// It has a real value nowhere in the box.
    Certain,
    /// It may lack one somewhere. A smaller box may tell.
    Possible,
}

impl Enclosure {
    pub fn constant(value: Interval) -> Self {
        Self { value, slopes: Some([Interval::ZERO; AXES]) }
    }

    pub fn axis(index: usize, value: Interval) -> Self {
        Self { value, slopes: Some(from_fn(|axis| if axis == index { Interval::ONE } else { Interval::ZERO })) }
    }

    /// A function of this quantity, with its derivative if that is bounded.
    fn through(self, value: Interval, derivative: Option<Interval>) -> Self {
        Self { value, slopes: self.slopes.zip(derivative).map(|(slopes, by)| slopes.map(|slope| slope * by)) }
    }

    fn with(self, other: Self, value: Interval, slope: impl Fn(Interval, Interval) -> Interval) -> Self {
        Self { value, slopes: self.slopes.zip(other.slopes).map(|(a, b)| from_fn(|axis| slope(a[axis], b[axis]))) }
    }

    pub fn negated(self) -> Self {
        Self { value: -self.value, slopes: self.slopes.map(|slopes| slopes.map(|slope| -slope)) }
    }

    pub fn minus(self, other: Self) -> Self {
        self.with(other, self.value - other.value, |a, b| a - b)
    }

    fn min(self, other: Self) -> Self {
        if self.value.hi <= other.value.lo {
            self
        } else if other.value.hi <= self.value.lo {
            other
        } else {
            self.with(other, self.value.min(other.value), Interval::hull)
        }
    }

    /// Whether it is other than zero, if that is the same all over the box.
    pub fn truth(self) -> Option<bool> {
        let Interval { lo, hi } = self.value;
        (self.value == Interval::ZERO).then_some(false).or((lo > 0.0 || hi < 0.0).then_some(true))
    }

    fn of_truth(truth: Option<bool>) -> Self {
        let either = Self { value: Interval { lo: 0.0, hi: 1.0 }, slopes: None };
        truth.map_or(either, |truth| Self::constant(Interval::point(u8::from(truth).into())))
    }
}

pub(super) fn enclose(spec: &Spec, term: &Term, arguments: &[Enclosure]) -> Result<Enclosure, Gap> {
    let of = |term: &Term| enclose(spec, term, arguments);
    // What only a part of the box evaluates says nothing certain of the whole.
    let perhaps = |term: &Term| of(term).map_err(|_| Gap::Possible);
    let result = match term {
        Term::Constant(value) => Enclosure::constant(Interval::around(*value)),
        Term::Argument(index) => arguments[*index],
        Term::Parameter { id, end, key } => {
            let key = key.as_deref().map(|key| row(of(key)?.value)).transpose()?;
            let value = Interval::around(figure(&spec[*id], *end, key).ok_or(Gap::Certain)? as f64);
            let per_unit = Interval::point(spec[*id].dimension.per_si_unit() as f64);
            Enclosure::constant(value.over(per_unit).ok_or(Gap::Certain)?)
        }
        Term::Call(id, terms) => {
            let inner: smallvec::SmallVec<[Enclosure; 6]> = terms.iter().map(of).collect::<Result<_, _>>()?;
            enclose(spec, &spec[*id].body, &inner)?
        }
        Term::Negate(inner) => of(inner)?.negated(),
        Term::Sqrt(inner) => {
            let inner = of(inner)?;
            let root = inner.value.sqrt().ok_or(if inner.value.hi < 0.0 { Gap::Certain } else { Gap::Possible })?;
            inner.through(root, Interval::point(0.5).over(root))
        }
        Term::Power(base, exponent) => {
            let base = of(base)?;
            let derivative = Interval::point((*exponent).into()) * base.value.power(exponent.saturating_sub(1));
            base.through(base.value.power(*exponent), Some(derivative))
        }
        Term::Compare(comparison, a, b) => Enclosure::of_truth(compare(*comparison, of(a)?.value, of(b)?.value)),
        Term::If(test, yes, no) => match of(test)?.truth() {
            Some(truth) => of(if truth { yes } else { no })?,
            None => Enclosure { value: perhaps(yes)?.value.hull(perhaps(no)?.value), slopes: None },
        },
        Term::Binary(operator @ (Operator::And | Operator::Or), a, b) => {
            let decider = *operator == Operator::Or;
            Enclosure::of_truth(match of(a)?.truth() {
                Some(truth) if truth == decider => Some(decider),
                Some(_) => of(b)?.truth(),
                None => perhaps(b)?.truth().filter(|&truth| truth == decider),
            })
        }
        Term::Binary(operator, a, b) => arithmetic(*operator, of(a)?, of(b)?)?,
    };
    if !result.value.is_finite() {
        return Err(Gap::Possible);
    }
    Ok(Enclosure { slopes: result.slopes.filter(|slopes| slopes.iter().all(|slope| slope.is_finite())), ..result })
}

fn row(key: Interval) -> Result<i64, Gap> {
    key.whole().map(|key| key as i64).ok_or(if key.lo.ceil() > key.hi { Gap::Certain } else { Gap::Possible })
}

fn arithmetic(operator: Operator, a: Enclosure, b: Enclosure) -> Result<Enclosure, Gap> {
    Ok(match operator {
        Operator::Add => a.minus(b.negated()),
        Operator::Subtract => a.minus(b),
        Operator::Multiply => a.with(b, a.value * b.value, |da, db| da * b.value + a.value * db),
        Operator::Divide => {
            let gap = if b.value == Interval::ZERO { Gap::Certain } else { Gap::Possible };
            let (quotient, inverse) = a.value.over(b.value).zip(Interval::ONE.over(b.value)).ok_or(gap)?;
            a.with(b, quotient, |da, db| (da - quotient * db) * inverse)
        }
        Operator::Min => a.min(b),
        Operator::Max => a.negated().min(b.negated()).negated(),
        Operator::And | Operator::Or => unreachable!("they do not always evaluate their right side"),
    })
}

/// The outcome, if it is the same for all values of both.
fn compare(comparison: Comparison, a: Interval, b: Interval) -> Option<bool> {
    let possible = [(a.lo < b.hi, -1), (a.lo <= b.hi && b.lo <= a.hi, 0), (a.hi > b.lo, 1)];
    let mut outcomes =
        possible.into_iter().filter(|(possible, _)| *possible).map(|(_, sign)| comparison.holds(sign, 0));
    let first = outcomes.next()?;
    outcomes.all(|outcome| outcome == first).then_some(first)
}
