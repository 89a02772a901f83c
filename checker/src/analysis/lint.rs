//! The lints of a spec, and whether they fail it.

use poecheck_spec::{Excerpt, Lint, LintLevel, Spec};
use serde::Serialize;

use crate::analysis::outcome::Outcome;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct LintReport {
    pub spec: String,
    pub errors: u64,
    pub warnings: u64,
    /// Counted even if they are not listed.
    pub notes: u64,
    pub lints: Vec<FoundLint>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct FoundLint {
    #[serde(flatten)]
    pub lint: Lint,
    pub fails: bool,
    #[serde(skip)]
    pub excerpt: Option<Excerpt>,
}

/// Lists the lints at or above `listed`. Those at or above `denied` fail the spec.
pub(crate) fn lint(spec: &Spec, listed: LintLevel, denied: LintLevel) -> LintReport {
    let lints = poecheck_spec::lint(spec);
    let [errors, warnings, notes] = [LintLevel::Error, LintLevel::Warning, LintLevel::Note]
        .map(|level| lints.iter().filter(|lint| lint.level == level).count() as u64);
    let found = |lint: Lint| FoundLint { fails: lint.level >= denied, excerpt: spec.excerpt(&lint.location), lint };
    let lints = lints.into_iter().filter(|lint| lint.level >= listed.min(denied)).map(found).collect();
    LintReport { spec: spec.name.clone(), errors, warnings, notes, lints }
}

impl LintReport {
    pub fn outcome(&self) -> Outcome {
        if self.lints.iter().any(|lint| lint.fails) { Outcome::Fail } else { Outcome::Pass }
    }
}
