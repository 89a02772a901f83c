//! Seeded chance.

use std::ops::RangeInclusive;

/// A linear congruential generator with Knuth's MMIX constants. Only its high bits are used.
pub struct Dice(pub u64);

impl Dice {
    pub fn within(&mut self, range: RangeInclusive<i64>) -> i64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        range.start() + (self.0 >> 24) as i64 % (range.end() - range.start() + 1)
    }

    pub fn one_in(&mut self, times: i64) -> bool {
        self.within(1..=times) == 1
    }

    /// Microseconds between two limits in milliseconds. Hardware at either limit is healthy too, so those come often.
    pub fn millis(&mut self, least: i64, most: i64) -> i64 {
        match self.within(0..=5) {
            0 => least * 1000,
            1 => most * 1000,
            _ => self.within(least * 1000..=most * 1000),
        }
    }
}
