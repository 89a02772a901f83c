//! The specs that a review compares.

use poecheck_spec::{BuiltinKind, Side};

use super::report::Fleet;
use crate::analysis::compare::diff;
use crate::analysis::error::Error;
use crate::analysis::subject::Subject;

/// A change, as the spec before it, the spec after it, and the specs in which only one end has adopted it.
#[derive(Clone, Debug)]
pub(crate) struct Proposal {
    pub before: Subject,
    pub after: Subject,
    pub fleets: Vec<(Fleet, Subject)>,
}

impl Proposal {
    /// Any two specs. Mixed fleets need an overlay, so there are none.
    pub fn between(before: Subject, after: Subject) -> Self {
        Self { before, after, fleets: Vec::new() }
    }

    /// An overlay against what it extends. The settings count as a part of the change, and with an edition
    /// they are the whole of it.
    pub fn load(source: &str, settings: &[String]) -> Result<Self, Error> {
        let after = Subject::load(source, settings)?;
        let base = after.spec.base.clone();
        if base.is_none() && settings.is_empty() {
            let help = "review an overlay (a file with `extends`), or give `--against SPEC` or `--set NAME=VALUE`";
            return Err(Error::Usage(format!("`{source}` extends nothing, so it proposes no change; {help}")));
        }
        let builtin = poecheck_spec::builtins().into_iter().find(|own| own.name.eq_ignore_ascii_case(source));
        let extended = base.as_deref().map(|base| Subject::load(base, &[])).transpose()?;
        // An edition may be no more than a new name for a proposal.
        let is_alias = extended.as_ref().is_some_and(|base| diff(&base.spec, after.as_written()).is_empty());
        let is_edition = is_alias || builtin.as_ref().is_some_and(|own| own.kind == BuiltinKind::Edition);
        let extended = extended.filter(|_| settings.is_empty() || !is_edition);
        if let Some(base) = extended.as_ref().filter(|base| is_alias && builtin.is_some() && base.spec.base.is_some()) {
            return Self::load(&base.spec.name, &[]);
        }
        let has_overlay = extended.is_some();
        let before = extended.unwrap_or_else(|| Subject::new(source, after.as_written().clone()));
        let mut fleets = Vec::new();
        for (fleet, new, old) in [(Fleet::OldPseNewPd, Side::Pd, Side::Pse), (Fleet::NewPseOldPd, Side::Pse, Side::Pd)]
        {
            let mixed = if has_overlay {
                Subject::new(source, poecheck_spec::load_for_side(source, new)?)
            } else {
                before.clone()
            };
            let is_old = |name: &str| before.spec.parameter_named(name).is_some_and(|id| before.spec[id].side == old);
            let adopted = after.settings.iter().filter(|setting| !is_old(&after.spec[setting.bound.parameter].name));
            let adopted = adopted.map(|setting| {
                let bound = mixed.spec.bound(&after.spec.bound_name(setting.bound))?;
                Ok(poecheck_spec::Setting { bound, value: setting.value })
            });
            fleets.push((fleet, mixed.with(&adopted.collect::<Result<Vec<_>, Error>>()?)?));
        }
        Ok(Self { before, after, fleets })
    }
}
