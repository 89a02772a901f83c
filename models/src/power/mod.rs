//! Whether a margin rule covers the need over continuous ranges of PD power, voltage and resistance.

mod enclose;
mod interval;
mod minimise;
#[cfg(test)]
mod tests;

use poecheck_spec::{BudgetCase, ChannelChange, MarginRule, PlacedTerm, Spec};
use serde::Serialize;

use crate::ModelError;
use crate::formula::value;
use enclose::{AXES, Enclosure, Gap, enclose};
use interval::Interval;
use minimise::{Minimum, Region, minimise};

/// How closely an extreme is sought, in watts.
const PRECISION: f64 = 0.002;

/// The state of the link.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Channel {
    pub volts: f64,
    /// The loop resistance of one pairset.
    pub ohms: f64,
    pub pairs: i64,
}

/// One load on a channel that changes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct OperatingPoint {
    pub pd_w: f64,
    pub from: Channel,
    pub to: Channel,
}

/// The powers at the PSE for one operating point, in watts.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Powers {
    pub measured_w: f64,
    /// What the spec asks to be covered after the change.
    pub need_w: f64,
    pub allocation_w: f64,
}

/// The least or the greatest allocation minus need.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Extreme {
    /// The value at `at`.
    pub spare_w: f64,
    /// No point of the ranges goes beyond this; `None` if no bound could be proved.
    pub bound_w: Option<f64>,
    /// Whether the two are within 2 mW.
    pub tight: bool,
    pub at: OperatingPoint,
    #[serde(flatten)]
    pub powers: Powers,
}

/// What became of one case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Proof {
    /// `covered` is `None` if neither could be shown.
    Bounded { covered: Option<bool>, least: Extreme, most: Extreme },
    /// The channel cannot carry this load, before the change or after it.
    Overloaded(OperatingPoint),
}

/// The value of a term at one point; an error where it has none.
pub fn evaluate_term(spec: &Spec, term: &PlacedTerm, arguments: &[f64]) -> Result<f64, ModelError> {
    value(spec, &term.term, arguments).ok_or_else(|| {
        let shown: Vec<String> = arguments.iter().map(|value| ((value * 1e3).round() / 1e3).to_string()).collect();
        let at = if shown.is_empty() { String::new() } else { format!(" for the arguments {}", shown.join(", ")) };
        ModelError::new(format!("this has no real value{at}; a table may lack a row"), &term.location)
    })
}

/// The power at the PSE, or `None` if the channel cannot carry the load.
pub fn supplied(spec: &Spec, rule: &MarginRule, pd_w: f64, channel: Channel) -> Option<f64> {
    value(spec, &rule.supplied.term, &[pd_w, channel.volts, channel.ohms, channel.pairs as f64])
}

/// One case of one change of the channel.
#[derive(Clone, Copy, Debug)]
pub struct Study<'a> {
    pub spec: &'a Spec,
    pub rule: &'a MarginRule,
    pub change: &'a ChannelChange,
    pub case: BudgetCase,
}

impl Study<'_> {
    /// The arguments that the case gives to the spec's terms.
    pub fn arguments(&self) -> [f64; 3] {
        [self.case.pse_type, self.case.class, self.case.pairs].map(|number| number as f64)
    }

    /// The least and the greatest PD power, voltage and resistance.
    pub fn ranges(&self) -> Result<[[f64; 2]; AXES], ModelError> {
        let mut ranges = [[0.0; 2]; AXES];
        for (range, [min, max]) in ranges.iter_mut().zip(&self.change.ranges) {
            *range =
                [evaluate_term(self.spec, min, &self.arguments())?, evaluate_term(self.spec, max, &self.arguments())?];
            if range[0] > range[1] || range[0] < 0.0 {
                let BudgetCase { pse_type, class, .. } = self.case;
                let message = format!("{} to {} is no range (Type {pse_type}, Class {class})", range[0], range[1]);
                return Err(ModelError::new(message, &min.location));
            }
        }
        Ok(ranges)
    }

    /// The point with this PD power, voltage and resistance at the measurement.
    pub fn point(&self, [pd_w, volts, ohms]: [f64; AXES]) -> Result<OperatingPoint, ModelError> {
        let arguments = [&self.arguments()[..], &[volts, ohms]].concat();
        let after = |index: usize, same: f64| {
            self.change.after[index].as_ref().map_or(Ok(same), |term| evaluate_term(self.spec, term, &arguments))
        };
        let to = Channel { volts: after(0, volts)?, ohms: after(1, ohms)?, pairs: self.case.pairs_after };
        Ok(OperatingPoint { pd_w, from: Channel { volts, ohms, pairs: self.case.pairs }, to })
    }

    /// `None` if the channel cannot carry the load.
    pub fn powers(&self, point: &OperatingPoint) -> Result<Option<Powers>, ModelError> {
        let on = |channel| supplied(self.spec, self.rule, point.pd_w, channel);
        let Some((measured_w, later)) = on(point.from).zip(on(point.to)) else { return Ok(None) };
        let [pse, class, _] = self.arguments();
        let of = |term, power| {
            evaluate_term(self.spec, term, &[pse, class, point.from.pairs as f64, point.to.pairs as f64, power])
        };
        Ok(Some(Powers {
            measured_w,
            need_w: of(&self.rule.need, later)?,
            allocation_w: of(&self.rule.allocation, measured_w)?,
        }))
    }

    /// Bounds allocation minus need over the ranges, splitting at most `most_boxes` boxes for each extreme.
    pub fn prove(&self, most_boxes: u64) -> Result<Proof, ModelError> {
        // The ends of a range are decimal numbers, so the floats on both sides of them are taken in.
        let whole = self.ranges()?.map(|[min, max]| Interval::around(min).hull(Interval::around(max)));
        let limit = -(self.rule.tolerance as f64) / 1000.0;
        let is_tight = |found: &Minimum| found.seen - found.proved <= PRECISION;
        let decision =
            |found: &Minimum| (found.proved >= limit).then_some(true).or((found.seen < limit).then_some(false));
        let least =
            minimise(|region| self.spare(region), whole, most_boxes, |own| is_tight(own) && decision(own).is_some());
        let most = || minimise(|region| self.spare(region).map(Enclosure::negated), whole, most_boxes, is_tight);
        let (least, most) = match least.and_then(|least| Ok((least, most()?))) {
            Ok(both) => both,
            Err(at) => return self.overloaded(at),
        };
        let mut extremes = Vec::new();
        for (found, sign) in [(least, 1.0), (most, -1.0)] {
            let at = self.point(found.at)?;
            let Some(powers) = self.powers(&at)? else { return Ok(Proof::Overloaded(at)) };
            let (spare_w, bound_w) =
                (powers.allocation_w - powers.need_w, Some(sign * found.proved).filter(|own| own.is_finite()));
            extremes.push(Extreme { spare_w, bound_w, tight: is_tight(&found), at, powers });
        }
        Ok(Proof::Bounded { covered: decision(&least), least: extremes[0], most: extremes[1] })
    }

    /// For a point at which some term has no value: either the load is too great, or the spec has a fault.
    fn overloaded(&self, at: [f64; AXES]) -> Result<Proof, ModelError> {
        let point = self.point(at)?;
        match self.powers(&point)? {
            None => Ok(Proof::Overloaded(point)),
            Some(_) => Err(ModelError::new("a term of this rule has no real value", &self.rule.allocation.location)),
        }
    }

    fn spare(&self, region: Region) -> Result<Enclosure, Gap> {
        let [p, v, r] = std::array::from_fn(|axis| Enclosure::axis(axis, region[axis]));
        let BudgetCase { pse_type, class, pairs, pairs_after } = self.case;
        let [pse, class, pairs, pairs_after] =
            [pse_type, class, pairs, pairs_after].map(|number| Enclosure::constant(Interval::around(number as f64)));
        let of = |term: &PlacedTerm, arguments: &[Enclosure]| enclose(self.spec, &term.term, arguments);
        let after = |index: usize, same| {
            self.change.after[index].as_ref().map_or(Ok(same), |term| of(term, &[pse, class, pairs, v, r]))
        };
        let measured = of(&self.rule.supplied, &[p, v, r, pairs])?;
        let later = of(&self.rule.supplied, &[p, after(0, v)?, after(1, r)?, pairs_after])?;
        let allocation = of(&self.rule.allocation, &[pse, class, pairs, pairs_after, measured])?;
        Ok(allocation.minus(of(&self.rule.need, &[pse, class, pairs, pairs_after, later])?))
    }
}
