//! The least value of a function over a box, by branch and bound.
//!
//! A box is bounded both by its enclosure and by its centre's value with the slopes. Along an axis on which the
//! function only rises or only falls, the box shrinks to the lower face.

use std::array::from_fn;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::Interval;
use super::enclose::{AXES, Enclosure, Gap};

pub(super) type Region = [Interval; AXES];

/// The least value lies between `proved` and `seen`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Minimum {
    /// No value in the box is lower. It is minus infinity if the function may lack a value somewhere.
    pub proved: f64,
    /// The value at `at` is no higher.
    pub seen: f64,
    pub at: [f64; AXES],
}

struct Open {
    region: Region,
    bound: f64,
    slopes: Option<Region>,
}

impl Ord for Open {
    /// The lowest bound comes first; of equal ones, the largest box, so that no corner is waited for.
    fn cmp(&self, other: &Self) -> Ordering {
        let size = |open: &Self| open.region.iter().map(|side| side.width()).sum::<f64>();
        other.bound.total_cmp(&self.bound).then_with(|| size(self).total_cmp(&size(other)))
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other) == Ordering::Equal
    }
}

impl Eq for Open {}

/// Splits boxes until `enough` is satisfied or `most` have been split. The error is a point with no value.
pub(super) fn minimise(
    function: impl Fn(Region) -> Result<Enclosure, Gap>,
    whole: Region,
    most: u64,
    enough: impl Fn(&Minimum) -> bool,
) -> Result<Minimum, [f64; AXES]> {
    let best = Minimum { proved: f64::NEG_INFINITY, seen: f64::INFINITY, at: whole.map(Interval::middle) };
    let mut search = Search { function, best };
    for corner in 0..1 << AXES {
        search.probe(from_fn(|axis| if corner >> axis & 1 == 0 { whole[axis].hi } else { whole[axis].lo }))?;
    }
    let mut heap = BinaryHeap::from([search.bound(whole)?]);
    // The least bound of the boxes that are too small to split.
    let mut floor = f64::INFINITY;
    for splits in 0.. {
        let open = heap.pop();
        search.best.proved = open.as_ref().map_or(search.best.seen, |open| open.bound).min(floor).min(search.best.seen);
        let Some(open) = open.filter(|_| splits < most && !enough(&search.best)) else { break };
        let Some(halves) = open.halves(&whole) else {
            floor = floor.min(open.bound);
            continue;
        };
        for half in halves {
            let half = search.bound(half)?;
            heap.extend((half.bound < search.best.seen).then_some(Open { bound: half.bound.max(open.bound), ..half }));
        }
    }
    Ok(search.best)
}

struct Search<F> {
    function: F,
    best: Minimum,
}

impl<F: Fn(Region) -> Result<Enclosure, Gap>> Search<F> {
    fn probe(&mut self, at: [f64; AXES]) -> Result<Option<Interval>, [f64; AXES]> {
        match (self.function)(at.map(Interval::point)) {
            Ok(Enclosure { value, .. }) => {
                if value.hi < self.best.seen {
                    (self.best.seen, self.best.at) = (value.hi, at);
                }
                Ok(Some(value))
            }
            Err(Gap::Possible) => Ok(None),
            Err(Gap::Certain) => Err(at),
        }
    }

    fn bound(&mut self, mut region: Region) -> Result<Open, [f64; AXES]> {
        let enclosure = loop {
            let enclosure = (self.function)(region).ok();
            let Some(slopes) = enclosure.and_then(|enclosure| enclosure.slopes) else { break enclosure };
            let face = from_fn(|axis| match slopes[axis] {
                slope if slope.lo >= 0.0 => Interval::point(region[axis].lo),
                slope if slope.hi <= 0.0 => Interval::point(region[axis].hi),
                _ => region[axis],
            });
            if std::mem::replace(&mut region, face) == face {
                break enclosure;
            }
        };
        let centre = region.map(Interval::middle);
        let slopes = enclosure.and_then(|enclosure| enclosure.slopes);
        let by_slopes = self.probe(centre)?.zip(slopes).map(|(value, slopes)| {
            (0..AXES).fold(value, |sum, axis| sum + slopes[axis] * (region[axis] - Interval::point(centre[axis])))
        });
        let bounds = enclosure.map(|enclosure| enclosure.value).into_iter().chain(by_slopes);
        Ok(Open { region, bound: bounds.fold(f64::NEG_INFINITY, |best, own| best.max(own.lo)), slopes })
    }
}

impl Open {
    /// Split along the axis that leaves most doubt.
    fn halves(&self, whole: &Region) -> Option<[Region; 2]> {
        let doubt = |axis: usize| match self.slopes {
            Some(slopes) => self.region[axis].width() * slopes[axis].magnitude(),
            None => self.region[axis].width() / whole[axis].width(),
        };
        let can_split = |&axis: &usize| self.region[axis].width() > 1e-12 * self.region[axis].magnitude().max(1.0);
        let axis = (0..AXES).filter(can_split).max_by(|&a, &b| doubt(a).total_cmp(&doubt(b)))?;
        let mut halves = [self.region; 2];
        halves[0][axis].hi = self.region[axis].middle();
        halves[1][axis].lo = self.region[axis].middle();
        Some(halves)
    }
}
