//! Closed intervals of real numbers. Every result holds the exact one: an inexact end is moved outward.

use std::ops::{Add, Mul, Neg, Sub};

/// The real numbers from `lo` to `hi`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub lo: f64,
    pub hi: f64,
}

/// Whole numbers below this add and multiply with no rounding.
const EXACT: f64 = (1 << 26) as f64;

impl Interval {
    pub const ZERO: Self = Self::point(0.0);
    pub const ONE: Self = Self::point(1.0);

    pub const fn point(value: f64) -> Self {
        Self { lo: value, hi: value }
    }

    /// Holds the real number of which `value` is the nearest float.
    pub fn around(value: f64) -> Self {
        Self::point(value).whole().map_or_else(|| Self::outward(value, value), Self::point)
    }

    fn outward(lo: f64, hi: f64) -> Self {
        Self { lo: lo.next_down(), hi: hi.next_up() }
    }

    /// Its one value, if that is a small whole number.
    pub fn whole(self) -> Option<f64> {
        (self.lo == self.hi && self.lo.abs() < EXACT && self.lo == f64::from(self.lo as i32)).then_some(self.lo)
    }

    pub fn middle(self) -> f64 {
        self.lo + (self.hi - self.lo) / 2.0
    }

    pub fn width(self) -> f64 {
        self.hi - self.lo
    }

    pub fn magnitude(self) -> f64 {
        self.lo.abs().max(self.hi.abs())
    }

    pub fn is_finite(self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    pub fn hull(self, other: Self) -> Self {
        Self { lo: self.lo.min(other.lo), hi: self.hi.max(other.hi) }
    }

    pub fn min(self, other: Self) -> Self {
        Self { lo: self.lo.min(other.lo), hi: self.hi.min(other.hi) }
    }

    /// `None` if the divisor holds zero.
    pub fn over(self, divisor: Self) -> Option<Self> {
        if divisor.lo <= 0.0 && divisor.hi >= 0.0 {
            return None;
        }
        Some(match (self.whole(), divisor.whole()) {
            (Some(a), Some(b)) if a % b == 0.0 => Self::point(a / b),
            (Some(0.0), _) => Self::ZERO,
            _ => {
                Self::spanning([self.lo / divisor.lo, self.lo / divisor.hi, self.hi / divisor.lo, self.hi / divisor.hi])
            }
        })
    }

    /// `None` if it holds a negative number.
    pub fn sqrt(self) -> Option<Self> {
        (self.lo >= 0.0).then(|| Self { lo: self.lo.sqrt().next_down().max(0.0), hi: self.hi.sqrt().next_up() })
    }

    pub fn power(self, exponent: u32) -> Self {
        let raise = |end: f64| (0..exponent).fold(Self::ONE, |product, _| product * Self::point(end));
        let ends = raise(self.lo).hull(raise(self.hi));
        if exponent > 0 && self.lo < 0.0 && self.hi > 0.0 { ends.hull(Self::ZERO) } else { ends }
    }

    fn spanning(values: [f64; 4]) -> Self {
        if values.iter().any(|value| value.is_nan()) {
            return Self { lo: f64::NEG_INFINITY, hi: f64::INFINITY };
        }
        Self::outward(
            values.into_iter().fold(f64::INFINITY, f64::min),
            values.into_iter().fold(f64::NEG_INFINITY, f64::max),
        )
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        match (self.whole(), other.whole()) {
            (Some(a), Some(b)) => Self::point(a + b),
            (Some(0.0), _) => other,
            (_, Some(0.0)) => self,
            _ => Self::spanning([self.lo + other.lo, self.lo + other.lo, self.hi + other.hi, self.hi + other.hi]),
        }
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        match (self.whole(), other.whole()) {
            (Some(a), Some(b)) => Self::point(a * b),
            (Some(0.0), _) | (_, Some(0.0)) => Self::ZERO,
            (Some(1.0), _) => other,
            (_, Some(1.0)) => self,
            _ => Self::spanning([self.lo * other.lo, self.lo * other.hi, self.hi * other.lo, self.hi * other.hi]),
        }
    }
}
