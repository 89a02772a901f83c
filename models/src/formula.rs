//! The value of a formula at one point.

use poecheck_spec::{End, Figure, FormulaId, Operator, Parameter, Spec, Term};

/// The formula's value for these arguments, all in SI units, or `None` where it has no real value.
pub fn evaluate_formula(spec: &Spec, formula: FormulaId, arguments: &[f64]) -> Option<f64> {
    value(spec, &spec[formula].body, arguments)
}

/// An end of a parameter's main range, or of its row `key`, in base units.
pub(crate) fn figure(parameter: &Parameter, end: End, key: Option<i64>) -> Option<i64> {
    match &parameter.figure {
        Figure::Range { main, .. } => main.end(end),
        Figure::Table(rows) => rows.iter().find(|(row, _)| Some(*row) == key)?.1.end(end),
    }
}

pub(crate) fn value(spec: &Spec, term: &Term, arguments: &[f64]) -> Option<f64> {
    let of = |term: &Term| value(spec, term, arguments);
    let truth = |holds: bool| f64::from(u8::from(holds));
    let result = match term {
        Term::Constant(constant) => *constant,
        Term::Argument(index) => arguments[*index],
        Term::Parameter { id, end, key } => {
            let key = match key {
                Some(key) => Some(of(key).filter(|key| key.fract() == 0.0)? as i64),
                None => None,
            };
            figure(&spec[*id], *end, key)? as f64 / spec[*id].dimension.per_si_unit() as f64
        }
        Term::Call(callee, terms) => {
            let inner: Option<smallvec::SmallVec<[f64; 8]>> = terms.iter().map(of).collect();
            evaluate_formula(spec, *callee, &inner?)?
        }
        Term::Negate(inner) => -of(inner)?,
        Term::Sqrt(inner) => of(inner)?.sqrt(),
        Term::Power(base, exponent) => of(base)?.powi(i32::try_from(*exponent).ok()?),
        Term::Compare(comparison, left, right) => truth(comparison.holds(of(left)?, of(right)?)),
        Term::If(test, yes, no) => of(if of(test)? != 0.0 { yes } else { no })?,
        Term::Binary(operator, left, right) => {
            let left = of(left)?;
            match operator {
                Operator::Add => left + of(right)?,
                Operator::Subtract => left - of(right)?,
                Operator::Multiply => left * of(right)?,
                Operator::Divide => left / of(right)?,
                Operator::Min => left.min(of(right)?),
                Operator::Max => left.max(of(right)?),
                Operator::And => truth(left != 0.0 && of(right)? != 0.0),
                Operator::Or => truth(left != 0.0 || of(right)? != 0.0),
            }
        }
    };
    result.is_finite().then_some(result)
}
