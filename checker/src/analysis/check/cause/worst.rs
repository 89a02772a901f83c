//! The run in which a property falls furthest short, which is seldom the shortest that breaks it.

use std::sync::Arc;

use poecheck_models::{Scenario, SearchOptions, Stop, search};
use poecheck_spec::{Claim, Comparison, Expr, PropertyId, Spec, Type};

use crate::analysis::check::counterexample::describe;
use crate::analysis::check::{Counterexample, Shortfall};
use crate::analysis::error::Error;
use crate::analysis::subject::Subject;

/// A counterexample in the scenario of the greatest shortfall. For an `always`, it is the shortest that falls as short.
pub(super) fn run(
    subject: &Subject,
    scenario: &Scenario,
    id: PropertyId,
    greatest: &Shortfall,
) -> Result<Option<Counterexample>, Error> {
    let mut spec = Spec::clone(&scenario.spec);
    let property = &mut spec.properties[id.0];
    if let (Claim::Invariant { always, .. }, Some(shortfall)) = (&mut property.claim, &property.shortfall) {
        let per_unit = if let Type::Quantity(dimension) = shortfall.ty { dimension.per_si_unit() } else { 1 };
        let most = Expr::Constant((greatest.si * per_unit as f64).round() as i64);
        let is_less = Expr::Compare(Comparison::Less, Box::new(shortfall.expr.clone()), Box::new(most));
        always.expr = Expr::Or(vec![always.expr.clone(), is_less]);
    }
    let alone = [Scenario { spec: Arc::new(spec), properties: vec![id], matrices: Vec::new(), ..scenario.clone() }];
    // The violation is known to be there, so this search needs no limit.
    let findings = search(&alone, &SearchOptions { stop: Stop::AtViolation, ..SearchOptions::default() })?;
    findings[0].properties[0].violation.as_ref().map(|found| describe(subject, &alone[0], id, found)).transpose()
}
