//! The timing rules that hold a spec together: the inequalities at the limits of its bounds, each once.

use serde::Serialize;

use crate::analysis::check::Rule;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct TimingRule {
    /// With its figures in the scenario that leaves the least to spare.
    #[serde(flatten)]
    pub rule: Rule,
    /// The properties that it keeps.
    pub properties: Vec<String>,
}

/// Gathers each property's rules, the tightest first.
pub(super) fn gather<'a>(found: impl Iterator<Item = (&'a str, &'a Rule)>) -> Vec<TimingRule> {
    let mut rules: Vec<TimingRule> = Vec::new();
    for (property, rule) in found {
        let Some(known) = rules.iter_mut().find(|known| known.rule.terms == rule.terms) else {
            rules.push(TimingRule { rule: rule.clone(), properties: vec![property.to_owned()] });
            continue;
        };
        if rule.spare < known.rule.spare {
            known.rule = rule.clone();
        }
        if !known.properties.iter().any(|own| own == property) {
            known.properties.push(property.to_owned());
        }
    }
    rules.sort_by_key(|own| own.rule.spare);
    rules
}
