//! What the ports of one log share.

use poecheck_spec::{Severity, Spec};

use super::average::Averager;
use crate::ModelError;
use crate::replay::fact::Origin;
use crate::replay::finding::{Breach, Remark, Summary};
use crate::replay::observer::profile::Profile;
use crate::replay::observer::state_set::StateSet;
use crate::replay::rule::{CompiledRule, Ruling};
use crate::replay::track::coverage::Coverage;
use crate::replay::track::measure::Measure;

#[derive(Default)]
pub(crate) struct Shared {
    pub profile: Profile,
    pub averagers: Vec<Averager>,
    /// Each register summed over the ports.
    pub totals: Vec<i64>,
    pub supply: Option<i64>,
    pub summary: Summary,
    pub coverage: Coverage,
    /// By rule number, whether it has been kept or broken.
    pub tested: Vec<bool>,
    /// The ports and rule numbers for which a fault of the spec has been reported.
    undefined: Vec<(usize, usize)>,
    pub remarks: Vec<(usize, Remark)>,
    /// Working memory.
    pub next: StateSet,
    pub measures: Vec<Measure>,
}

impl Shared {
    /// Takes note of how a rule came out at an event of a port. A breach is for the caller to report.
    pub fn note(&mut self, spec: &Spec, rule: &CompiledRule, ruling: Ruling, (port, origin): (usize, Origin)) {
        self.tested[rule.number] |= matches!(ruling, Ruling::Kept | Ruling::Broken);
        if let Ruling::Undefined(stuck) = ruling
            && !self.undefined.contains(&(port, rule.number))
        {
            self.undefined.push((port, rule.number));
            let (ModelError { message, location }, name) = (rule.fault(spec, stuck), &rule.written(spec).names[0]);
            let reason = format!("error in the spec at {}:{}, rule {name}: {message}", location.file, location.line);
            self.remarks.push((port, Remark::Gap(origin, reason)));
        }
    }

    pub fn report(&mut self, port: usize, breaches: impl IntoIterator<Item = Breach>) {
        self.remarks.extend(breaches.into_iter().map(|breach| (port, Remark::Breach(breach))));
    }

    /// Drops each breach from `first` on whose main rule an earlier one of them names, as when two views see one fault.
    pub fn drop_repeats(&mut self, first: usize) {
        for index in (first + 1..self.remarks.len()).rev() {
            let repeats = |(_, earlier): &(usize, Remark)| match (earlier, &self.remarks[index].1) {
                (Remark::Breach(earlier), Remark::Breach(later)) => {
                    let lost_too = earlier.rules[0] == Breach::LOST_LINES;
                    (earlier.severity == Severity::Violation || lost_too) && earlier.rules.contains(&later.rules[0])
                }
                _ => false,
            };
            if self.remarks[first..index].iter().any(repeats) {
                self.remarks.remove(index);
            }
        }
    }
}
