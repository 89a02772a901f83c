//! Proving or refuting that the margin rule covers the need, case by case.

mod point;
mod report;

use poecheck_models::{ModelError, Proof, Study, evaluate_term};
use poecheck_spec::{BudgetCase, Dimension, Spec};
use rayon::prelude::*;

use crate::analysis::error::{Error, find};
use crate::analysis::subject::Subject;
pub(crate) use point::{Allocation, PointReport, PointRequest, point};
pub(crate) use report::*;

/// The points of a plotted curve.
const SAMPLES: u32 = 120;

/// The cases to prove. Empty lists stand for all, as does the default.
#[derive(Clone, Debug)]
pub(crate) struct BudgetRequest {
    pub changes: Vec<String>,
    pub pse_types: Vec<i64>,
    pub pairs: Vec<i64>,
    pub classes: Vec<i64>,
    /// The most boxes to split for one extreme of one case.
    pub most_boxes: u64,
}

impl Default for BudgetRequest {
    fn default() -> Self {
        Self { changes: Vec::new(), pse_types: Vec::new(), pairs: Vec::new(), classes: Vec::new(), most_boxes: 100_000 }
    }
}

impl BudgetRequest {
    fn wants(&self, case: &BudgetCase) -> bool {
        let asked = [(&self.pse_types, case.pse_type), (&self.pairs, case.pairs), (&self.classes, case.class)];
        asked.iter().all(|(values, own)| values.is_empty() || values.contains(own))
    }
}

/// A spec with no `budget` section gives an empty report.
pub(crate) fn budget(subject: &Subject, request: &BudgetRequest) -> Result<BudgetReport, Error> {
    let spec = &*subject.spec;
    for name in &request.changes {
        find("change of the channel", name, &spec.budget.changes, |change| &change.name)?;
    }
    let mut changes = Vec::new();
    for change in
        spec.budget.changes.iter().filter(|own| request.changes.is_empty() || request.changes.contains(&own.name))
    {
        let rule = spec.budget.rule.as_ref().expect("a budget with changes has a rule");
        let wanted = change.cases.par_iter().filter(|case| request.wants(case));
        let cases: Vec<_> =
            wanted.map(|&case| prove(&Study { spec, rule, change, case }, request.most_boxes)).collect();
        let cases = cases.into_iter().collect::<Result<Vec<_>, _>>()?;
        let reason = change.short.as_ref().map(|(_, reason)| reason.clone());
        let report = ChangeReport { name: change.name.clone(), about: change.about.clone(), reason, cases };
        changes.extend((!report.cases.is_empty()).then_some(report));
    }
    Ok(BudgetReport {
        spec: spec.name.clone(),
        settings: subject.settings.iter().map(|setting| subject.show(setting)).collect(),
        tolerance_w: spec.budget.rule.as_ref().map_or(0.0, |rule| rule.tolerance as f64 / 1000.0),
        complete: changes.iter().flat_map(|change| &change.cases).all(|case| case.verdict != Cover::Inconclusive),
        changes,
        figures: figures(spec),
    })
}

fn prove(study: &Study<'_>, most_boxes: u64) -> Result<CaseReport, ModelError> {
    let [pd_w, volts, ohms] = study.ranges()?;
    let is_short = study.change.short.as_ref().map(|(test, _)| evaluate_term(study.spec, test, &study.arguments()));
    let expected = if is_short.transpose()?.is_some_and(|truth| truth != 0.0) { Cover::Short } else { Cover::Covered };
    let (verdict, least, most, overload) = match study.prove(most_boxes)? {
        Proof::Bounded { covered: Some(true), least, most } => (Cover::Covered, Some(least), Some(most), None),
        Proof::Bounded { covered: Some(false), least, most } => (Cover::Short, Some(least), Some(most), None),
        Proof::Bounded { covered: None, least, most } => (Cover::Inconclusive, Some(least), Some(most), None),
        Proof::Overloaded(point) => (Cover::Overloaded, None, None, Some(point)),
    };
    let mut curve = Vec::new();
    for step in 0..=SAMPLES {
        let load = pd_w[0] + (pd_w[1] - pd_w[0]) * f64::from(step) / f64::from(SAMPLES);
        curve.extend(study.powers(&study.point([load, volts[0], ohms[1]])?)?);
    }
    let unexpected = verdict != expected && verdict != Cover::Inconclusive;
    Ok(CaseReport { case: study.case, verdict, expected, unexpected, pd_w, volts, ohms, least, most, overload, curve })
}

fn figures(spec: &Spec) -> Vec<FigureReport> {
    let mut reports = Vec::new();
    for figure in &spec.budget.figures {
        for row in figure.rows.iter().copied().map(Some).chain(figure.rows.is_empty().then_some(None)) {
            let si = evaluate_term(spec, &figure.value, row.map(|row| row as f64).as_slice()).ok();
            let show = |si: f64| match figure.dimension {
                Dimension::Number => ((si * 1e3).round() / 1e3).to_string(),
                Dimension::Ratio => Dimension::Ratio.show(((si * 1e4).round() * 100.0) as i64),
                dimension => dimension.show((si * dimension.per_si_unit() as f64).round() as i64),
            };
            let value = si.map_or_else(|| "no real value".to_owned(), show);
            reports.push(FigureReport { name: figure.name.clone(), about: figure.about.clone(), row, value, si });
        }
    }
    reports
}
