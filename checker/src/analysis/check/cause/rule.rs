//! An inequality in the standard's terms.

use poecheck_models::{Inequality, Move, Sum, Summand};
use poecheck_spec::{End, Spec};

use super::report::{Remedy, Rule, Terms};
use crate::analysis::check::Micros;

/// The wording depends on the inequality alone, so that one rule reads the same whichever bound led to it.
pub(crate) fn rule(spec: &Spec, inequality: &Inequality) -> Rule {
    let Inequality { greater, lesser, strict, deadline } = inequality;
    let caps = (*deadline || greater.summands.is_empty()) && !lesser.summands.is_empty();
    let (left, right) = if caps { (lesser, greater) } else { (greater, lesser) };
    let relation = match (caps, strict) {
        (false, true) => "above",
        (false, false) => "at least",
        (true, true) => "below",
        (true, false) => "at most",
    };
    let name = |summand: &Summand| spec.bound_name(summand.bound);
    let is_endless = |summand: &Summand| summand.value.is_none() && summand.bound.end == Some(End::Max);
    let figure = |own: &Summand| match is_endless(own) {
        true => "no limit".to_owned(),
        false => Micros(own.value.unwrap_or(0)).to_string(),
    };
    let multiples = greater.summands.iter().map(|own| (name(own), own.times));
    let multiples = multiples.chain(lesser.summands.iter().map(|own| (name(own), -own.times))).collect();
    Rule {
        needs: format!("{} must be {relation} {}", side(left, name), side(right, name)),
        parameters: left.summands.iter().chain(&right.summands).map(name).collect(),
        against: format!("{} against {}", side(left, figure), side(right, figure)),
        spare: (!inequality.summands().any(is_endless)).then(|| Micros(greater.under(&[]) - lesser.under(&[]))),
        strict: *strict,
        caps,
        terms: Terms { multiples, least: lesser.constant - greater.constant + i64::from(*strict) },
    }
}

fn side(sum: &Sum, show: impl Fn(&Summand) -> String) -> String {
    let multiple = |own: &Summand| if own.times == 1 { show(own) } else { format!("{} × {}", own.times, show(own)) };
    let constant = (sum.constant != 0 || sum.summands.is_empty()).then(|| Micros(sum.constant).to_string());
    sum.summands.iter().map(multiple).chain(constant).collect::<Vec<_>>().join(" + ")
}

pub(super) fn remedy(spec: &Spec, found: &Move) -> Remedy {
    Remedy {
        rule: rule(spec, &found.inequality),
        bound: spec.bound_name(found.bound),
        passes: Micros(found.value),
        fails: Micros(found.failing()),
        onward: found.onward.is_some(),
        until: found.onward.flatten().map(Micros),
        along: found.dragged.iter().map(|&bound| spec.bound_name(bound)).collect(),
    }
}
