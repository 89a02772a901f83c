//! The budget at one operating point.

use poecheck_models::{OperatingPoint, Study, supplied};
use poecheck_spec::BudgetCase;
use serde::Serialize;

use crate::analysis::error::Error;
use crate::analysis::outcome::Outcome;
use crate::analysis::subject::Subject;

#[derive(Clone, Copy, Debug)]
pub(crate) struct PointRequest {
    pub point: OperatingPoint,
    /// If left out, the lowest that fits the load.
    pub pse_type: Option<i64>,
    pub class: Option<i64>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct PointReport {
    pub spec: String,
    pub settings: Vec<String>,
    #[serde(flatten)]
    pub point: OperatingPoint,
    /// Whether the channel carries the load both before and after.
    pub carried: bool,
    /// The power at the PSE before; `None` if the channel cannot carry the load.
    pub measured_w: Option<f64>,
    /// The same after, with no cap.
    pub needed_w: Option<f64>,
    /// What the cable takes before, and that as a share of the PD's power.
    pub loss_w: Option<f64>,
    pub loss_percent: Option<f64>,
    /// The change as a share of the measurement, and of the final power.
    pub drift_percent: Option<f64>,
    pub drift_percent_of_final: Option<f64>,
    /// `None` if no case of the spec takes in the load.
    pub allocation: Option<Allocation>,
}

/// What the margin rule makes of the measurement.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Allocation {
    pub pse_type: i64,
    pub class: i64,
    pub allocation_w: f64,
    /// Allocation minus need; negative for a shortfall.
    pub spare_w: f64,
}

impl PointReport {
    pub fn outcome(&self) -> Outcome {
        if self.carried { Outcome::Pass } else { Outcome::Fail }
    }
}

pub(crate) fn point(subject: &Subject, request: &PointRequest) -> Result<PointReport, Error> {
    let (spec, point) = (&*subject.spec, request.point);
    let rule = spec.budget.rule.as_ref().ok_or_else(|| Error::Usage(format!("`{}` has no margin rule", spec.name)))?;
    let [measured_w, needed_w] = [point.from, point.to].map(|channel| supplied(spec, rule, point.pd_w, channel));
    let fits = |case: &&BudgetCase| {
        let is_asked = request.pse_type.is_none_or(|own| own == case.pse_type)
            && request.class.is_none_or(|own| own == case.class);
        is_asked && case.pairs == point.from.pairs.min(point.to.pairs)
    };
    let mut studies = Vec::new();
    for change in &spec.budget.changes {
        for study in change.cases.iter().filter(fits).map(|&case| Study { spec, rule, change, case }) {
            let [[_, most], ..] = study.ranges()?;
            studies.extend((request.class.is_some() || point.pd_w <= most).then_some(study));
        }
    }
    let allocation = match studies.iter().min_by_key(|study| (study.case.class, study.case.pse_type)) {
        Some(study) => study.powers(&point)?.map(|powers| Allocation {
            pse_type: study.case.pse_type,
            class: study.case.class,
            allocation_w: powers.allocation_w,
            spare_w: powers.allocation_w - powers.need_w,
        }),
        None if request.class.is_none() => None,
        None => {
            return Err(Error::Usage(
                "the spec's budget has no case of that Class, Type and number of pairs".to_owned(),
            ));
        }
    };
    let share = |part: Option<f64>, whole: Option<f64>| Some(100.0 * part? / whole.filter(|&whole| whole > 0.0)?);
    let drift = measured_w.zip(needed_w).map(|(measured, needed)| needed - measured);
    let loss_w = measured_w.map(|measured| measured - point.pd_w);
    Ok(PointReport {
        spec: spec.name.clone(),
        settings: subject.settings.iter().map(|setting| subject.show(setting)).collect(),
        point,
        carried: drift.is_some(),
        measured_w,
        needed_w,
        loss_w,
        loss_percent: share(loss_w, Some(point.pd_w)),
        drift_percent: share(drift, measured_w),
        drift_percent_of_final: share(drift, needed_w),
        allocation,
    })
}
