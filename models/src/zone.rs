//! Zones: convex sets of clock values, as difference-bound matrices.
//!
//! Timer ranges are closed and in whole microseconds, so every bound is a non-strict integer and no strictness bit
//! is needed. The clock values themselves are real.

use smallvec::SmallVec;

/// A non-empty, closed matrix. Entry `(i, j)` bounds `clock i - clock j` from above; clock 0 is always zero.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Zone {
    side: usize,
    bounds: SmallVec<[i64; 36]>,
}

impl Clone for Zone {
    fn clone(&self) -> Self {
        Self { side: self.side, bounds: SmallVec::from_slice(&self.bounds) }
    }

    fn clone_from(&mut self, source: &Self) {
        self.side = source.side;
        self.bounds.clear();
        self.bounds.extend_from_slice(&source.bounds);
    }
}

fn add(a: i64, b: i64) -> i64 {
    if a == Zone::UNBOUNDED || b == Zone::UNBOUNDED { Zone::UNBOUNDED } else { a + b }
}

impl Zone {
    /// The absence of a bound.
    pub const UNBOUNDED: i64 = i64::MAX;

    /// Clocks 1 to `clocks`, all at zero.
    pub fn zero(clocks: usize) -> Self {
        let side = clocks + 1;
        Self { side, bounds: SmallVec::from_elem(0, side * side) }
    }

    /// How many clocks it has.
    pub(crate) fn clocks(&self) -> usize {
        self.side - 1
    }

    /// The matrix, row by row.
    pub(crate) fn bounds(&self) -> &[i64] {
        &self.bounds
    }

    /// Becomes the zone of this many clocks whose [matrix](Self::bounds) `bounds` begins with.
    pub(crate) fn load(&mut self, clocks: usize, bounds: &[i64]) {
        self.side = clocks + 1;
        self.bounds.clear();
        self.bounds.extend_from_slice(&bounds[..self.side * self.side]);
    }

    /// The least upper bound of `clock i - clock j`.
    pub fn bound(&self, i: usize, j: usize) -> i64 {
        debug_assert!(i < self.side && j < self.side, "the zone has no such clock");
        self.bounds[i * self.side + j]
    }

    /// The least value of a clock.
    pub fn least(&self, clock: usize) -> i64 {
        -self.bound(0, clock)
    }

    /// The greatest value of a clock, or [`Zone::UNBOUNDED`].
    pub fn greatest(&self, clock: usize) -> i64 {
        self.bound(clock, 0)
    }

    /// Keeps the values with `clock >= value`. If there are none, gives false and leaves the zone as it was.
    pub fn at_least(&mut self, clock: usize, value: i64) -> bool {
        self.constrain(0, clock, -value)
    }

    /// Keeps the values with `clock <= value`. If there are none, gives false and leaves the zone as it was.
    pub fn at_most(&mut self, clock: usize, value: i64) -> bool {
        self.constrain(clock, 0, value)
    }

    fn constrain(&mut self, i: usize, j: usize, bound: i64) -> bool {
        if bound >= self.bound(i, j) {
            return true;
        }
        if add(self.bound(j, i), bound) < 0 {
            return false;
        }
        let side = self.side;
        let bounds = self.bounds.as_mut_slice();
        for a in 0..side {
            let through = add(bounds[a * side + i], bound);
            if through < bounds[a * side + j] {
                for b in 0..side {
                    bounds[a * side + b] = bounds[a * side + b].min(add(through, bounds[j * side + b]));
                }
            }
        }
        true
    }

    /// Lets time pass while `clock k <= limits[k - 1]` for every clock. The zone must already meet those limits.
    pub fn delay(&mut self, limits: &[i64]) {
        debug_assert_eq!(limits.len(), self.clocks(), "each clock has a limit");
        debug_assert!(
            (1..).zip(limits).all(|(clock, &limit)| self.greatest(clock) <= limit),
            "{self:?} is past {limits:?}"
        );
        for row in self.bounds.chunks_exact_mut(self.side).skip(1) {
            row[0] = row[1..].iter().zip(limits).map(|(&bound, &limit)| add(bound, limit)).min().unwrap_or(0);
        }
    }

    /// As [`Zone::delay`], for a zone of which only a part may meet the limits, as after extrapolation.
    pub(crate) fn delay_within(&mut self, limits: &[i64]) {
        debug_assert_eq!(limits.len(), self.clocks(), "each clock has a limit");
        debug_assert!(
            (1..).zip(limits).all(|(clock, &limit)| self.least(clock) <= limit),
            "{self:?} is past {limits:?}"
        );
        let (first, rows) = self.bounds.split_at_mut(self.side);
        for row in rows.chunks_exact_mut(self.side) {
            let most = row[1..].iter().zip(limits).map(|(&bound, &limit)| add(bound, limit)).min().unwrap_or(0);
            if most < row[0] {
                row.iter_mut().zip(&*first).for_each(|(entry, least)| *entry = (*entry).min(most + least));
            }
            row[0] = most;
        }
    }

    /// A zone whose clock `k` is this one's clock `sources[k - 1]`; a source of 0 gives a clock just reset.
    /// Clocks that are not named are freed.
    pub fn remap(&self, sources: &[u8]) -> Self {
        let mut zone = Self::zero(0);
        zone.remap_from(self, sources);
        zone
    }

    /// As [`Zone::remap`], into this zone's storage.
    pub fn remap_from(&mut self, zone: &Self, sources: &[u8]) {
        self.side = sources.len() + 1;
        self.bounds.resize(self.side * self.side, 0);
        let old = zone.bounds.as_slice();
        let rows = std::iter::once(&0).chain(sources);
        for (row, &source) in self.bounds.chunks_exact_mut(self.side).zip(rows) {
            let old = &old[usize::from(source) * zone.side..][..zone.side];
            row[0] = old[0];
            for (entry, &column) in row[1..].iter_mut().zip(sources) {
                *entry = old[usize::from(column)];
            }
        }
    }

    /// Whether every value of `other`, which has the same clocks, is in this zone.
    pub fn includes(&self, other: &Self) -> bool {
        debug_assert_eq!(self.side, other.side, "both zones have the same clocks");
        self.bounds.iter().zip(other.bounds.iter()).all(|(mine, theirs)| mine >= theirs)
    }

    /// Grows to the least zone that also holds `other`, which has the same clocks.
    pub fn join(&mut self, other: &Self) {
        debug_assert_eq!(self.side, other.side, "both zones have the same clocks");
        for (mine, theirs) in self.bounds.iter_mut().zip(other.bounds.iter()) {
            *mine = (*mine).max(*theirs);
        }
    }

    /// Adds `amount` to one clock, which may make it negative.
    pub fn shift(&mut self, clock: usize, amount: i64) {
        debug_assert!((1..self.side).contains(&clock), "the zone has no such clock");
        let side = self.side;
        let bounds = self.bounds.as_mut_slice();
        for other in (0..side).filter(|&other| other != clock) {
            bounds[clock * side + other] = add(bounds[clock * side + other], amount);
            bounds[other * side + clock] = add(bounds[other * side + clock], -amount);
        }
    }

    /// Extra+LU extrapolation (Behrmann, Bouyer, Larsen and Pelánek). `lower[k - 1]` and `upper[k - 1]` are the greatest
    /// constants that clock `k` is compared with from below and from above, or -1 for none. The result holds this
    /// zone, and reaches no discrete state that this zone does not.
    pub fn extrapolate(&mut self, lower: &[i64], upper: &[i64]) {
        debug_assert!(lower.len() == self.clocks() && upper.len() == self.clocks(), "each clock has its constants");
        let side = self.side;
        let bounds = self.bounds.as_mut_slice();
        let mut changed = false;
        for i in 1..side {
            let past_lower = -bounds[i] > lower[i - 1];
            for j in (0..side).filter(|&j| j != i) {
                let entry = bounds[i * side + j];
                let past_upper = j > 0 && -bounds[j] > upper[j - 1];
                if entry != Self::UNBOUNDED && (entry > lower[i - 1] || past_lower || past_upper) {
                    bounds[i * side + j] = Self::UNBOUNDED;
                    changed = true;
                }
            }
        }
        for j in 1..side {
            if -bounds[j] > upper[j - 1] + 1 {
                bounds[j] = -(upper[j - 1] + 1);
                changed = true;
            }
        }
        if changed {
            self.close();
        }
    }

    fn close(&mut self) {
        let side = self.side;
        let bounds = self.bounds.as_mut_slice();
        for k in 0..side {
            for i in (0..side).filter(|&i| i != k) {
                let through = bounds[i * side + k];
                if through != Self::UNBOUNDED {
                    for j in 0..side {
                        bounds[i * side + j] = bounds[i * side + j].min(add(through, bounds[k * side + j]));
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Zone;

    /// Clock 1 started 50 to 75 before clock 2.
    fn staggered() -> Zone {
        let mut zone = Zone::zero(1);
        zone.delay(&[75]);
        assert!(zone.at_least(1, 50));
        zone.remap(&[1, 0])
    }

    #[test]
    fn a_limit_on_one_clock_bounds_the_other() {
        let mut zone = staggered();
        zone.delay(&[400, Zone::UNBOUNDED]);
        assert_eq!((zone.least(2), zone.greatest(2)), (0, 350));
        assert!(zone.at_least(1, 400));
        assert_eq!((zone.least(2), zone.greatest(2)), (325, 350));
    }

    #[test]
    fn an_impossible_bound_leaves_the_zone_alone() {
        let mut zone = staggered();
        assert!(!zone.at_least(1, 76));
        assert!(!zone.at_most(1, 49));
        assert_eq!(zone, staggered());
    }

    #[test]
    #[cfg(debug_assertions)]
    #[should_panic = "is past"]
    fn time_cannot_pass_from_beyond_a_limit() {
        staggered().delay(&[60, Zone::UNBOUNDED]);
    }

    #[test]
    fn extrapolation_only_grows_a_zone() {
        let mut zone = staggered();
        zone.extrapolate(&[10, 10], &[20, 20]);
        assert!(zone.includes(&staggered()));
        assert_eq!((zone.least(1), zone.greatest(1)), (21, Zone::UNBOUNDED));
    }
}
