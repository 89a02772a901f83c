//! Each property before and after.

use std::fmt;

use poecheck_spec::PropertyId;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::verdicts::Verdicts;
use super::{Weakening, WeakeningKind};
use crate::analysis::check::{Cause, Counterexample, Shortfall, Verdict};
use crate::analysis::error::Error;
use crate::analysis::place::Place;

/// One property before and after.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct PropertyChange {
    pub id: String,
    pub says: String,
    pub location: Place,
    pub status: Status,
    /// `None` where the spec has no such property.
    pub before: Option<Verdict>,
    pub after: Option<Verdict>,
    /// What the proposal expects of it, and why if that is a violation.
    pub expected: Option<Verdict>,
    pub reason: Option<String>,
    pub regression: bool,
    pub weakenings: Vec<Weakening>,
    pub shortfall_before: Option<Shortfall>,
    pub shortfall_after: Option<Shortfall>,
    /// The scenarios in which it is violated and was not.
    pub newly_violating: u64,
    /// The scenarios in which it was violated and is not.
    pub no_longer_violating: u64,
    /// Why it is violated after the change, if it has a counterexample and the caller has found out.
    pub cause: Option<Cause>,
    /// For a fixed property, the run that the proposal rules out; for any other, a run after the change.
    pub counterexample: Option<Counterexample>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    /// It held, and is now violated or vacuous.
    Broken,
    /// Still violated, by more or in more scenarios.
    Worsened,
    Removed,
    /// It asks less than it did.
    Weakened,
    /// A search was cut short.
    Inconclusive,
    Fixed,
    /// Still violated, by less or in fewer scenarios.
    Improved,
    Added,
    Unchanged,
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("{self:?}").to_lowercase())
    }
}

pub(crate) struct Comparison<'a> {
    pub before: &'a Verdicts<'a>,
    pub after: &'a Verdicts<'a>,
    /// The properties asked for; all if empty.
    pub selected: &'a [String],
}

impl Comparison<'_> {
    /// The properties of one spec that are compared.
    pub fn ids<'v>(&self, verdicts: &'v Verdicts<'_>) -> impl Iterator<Item = &'v str> {
        let ids = verdicts.roster.subject.spec.properties.iter().map(|property| &property.id);
        let is_left_out = |verdicts: &Verdicts<'_>, id: &str| {
            verdicts.named(id).is_none_or(|id| verdicts.roster.partial[id.0] && verdicts.answers(id).next().is_none())
        };
        ids.filter(move |id| !(is_left_out(self.before, id) && is_left_out(self.after, id)))
            .map(String::as_str)
            .filter(|id| self.selected.is_empty() || self.selected.iter().any(|own| own == id))
    }

    /// In the order of the spec after the change, and then those that are removed.
    pub fn properties(&self, weakenings: &[Weakening]) -> Result<Vec<PropertyChange>, Error> {
        let (old, new) = (&self.before.roster, &self.after.roster);
        let keys = [old.keys(&new.subject.spec), new.keys(&old.subject.spec)];
        let removed = self.ids(self.before).filter(|id| self.after.named(id).is_none());
        let change =
            |id| self.property(id, weakenings.iter().filter(|own| own.property == id).cloned().collect(), &keys);
        self.ids(self.after).chain(removed).map(change).collect()
    }

    fn property(&self, id: &str, weakenings: Vec<Weakening>, keys: &[Vec<String>; 2]) -> Result<PropertyChange, Error> {
        let (old, new) = (self.before.named(id), self.after.named(id));
        let is = new.map(|id| &self.after.roster.subject.spec[id]);
        let property = is.or(old.map(|id| &self.before.roster.subject.spec[id])).expect("one of the specs has it");
        let scenarios = |verdicts: &Verdicts<'_>, id: Option<PropertyId>, side: usize| {
            let mut violated: FxHashMap<&str, bool> = FxHashMap::default();
            for (index, answer) in id.into_iter().flat_map(|id| verdicts.answers(id)) {
                *violated.entry(&keys[side][index]).or_default() |= answer.violation.is_some();
            }
            violated
        };
        let (was_violated, is_violated) = (scenarios(self.before, old, 0), scenarios(self.after, new, 1));
        let turning = |to: bool| {
            is_violated.iter().filter(|&(key, &is)| is == to && was_violated.get(key) == Some(&!to)).count() as u64
        };
        let mut change = PropertyChange {
            id: id.to_owned(),
            says: property.says.clone(),
            location: (&property.location).into(),
            status: Status::Unchanged,
            before: self.before.verdict_of(id),
            after: self.after.verdict_of(id),
            expected: is.map(|is| if is.expect_violated.is_some() { Verdict::Violated } else { Verdict::Holds }),
            reason: is.and_then(|is| is.expect_violated.clone()),
            regression: false,
            weakenings,
            shortfall_before: old.and_then(|id| self.before.shortfall(id)),
            shortfall_after: new.and_then(|id| self.after.shortfall(id)),
            newly_violating: turning(true),
            no_longer_violating: turning(false),
            cause: None,
            counterexample: None,
        };
        let complete =
            old.is_none_or(|id| self.before.is_complete(id)) && new.is_none_or(|id| self.after.is_complete(id));
        (change.status, change.regression) =
            status(&change, complete, new.is_some_and(|id| self.after.roster.partial[id.0]));
        let asked = !self.selected.is_empty();
        change.counterexample = match (change.status, old, new) {
            (Status::Fixed, Some(id), _) => self.before.counterexample(id, |_| true)?,
            (Status::Worsened, _, Some(id)) if change.newly_violating > 0 => {
                self.after.counterexample(id, |index| was_violated.get(&*keys[1][index]) == Some(&false))?
            }
            (Status::Unchanged | Status::Improved, ..) if !asked => None,
            (.., Some(id)) => self.after.counterexample(id, |_| true)?,
            _ => None,
        };
        Ok(change)
    }
}

/// The status, and whether it is a regression. If `partial`, the scenarios left out may hold a trigger or a violation.
fn status(change: &PropertyChange, complete: bool, partial: bool) -> (Status, bool) {
    use Verdict::{Holds, Inconclusive, Vacuous, Violated};
    let asks_less = |own: &&Weakening| own.kind != WeakeningKind::PossiblyWeakened || !own.follows_design;
    let weakened = change.weakenings.iter().any(|own| asks_less(&own));
    let by_edit = change.weakenings.iter().filter(asks_less).any(|own| !own.follows_design);
    let shortfalls = change.shortfall_before.as_ref().zip(change.shortfall_after.as_ref());
    let growth = shortfalls.map_or(0.0, |(before, after)| after.si - before.si);
    match (change.before, change.after) {
        (_, None) => (Status::Removed, true),
        (None, Some(Holds | Vacuous)) if partial => (Status::Added, false),
        (Some(Holds | Violated), Some(Vacuous)) | (Some(Vacuous), Some(Holds)) if partial => {
            (Status::Inconclusive, false)
        }
        (None, Some(after)) => (Status::Added, after != Inconclusive && Some(after) != change.expected),
        (Some(Holds), Some(Violated | Vacuous)) | (Some(Vacuous), Some(Violated)) => (Status::Broken, true),
        (Some(Violated), Some(Violated)) if complete && (growth > 0.0 || change.newly_violating > 0) => {
            (Status::Worsened, true)
        }
        _ if by_edit => (Status::Weakened, true),
        (Some(Violated), Some(Vacuous)) => (Status::Weakened, true),
        (Some(Inconclusive), Some(Violated)) => (Status::Inconclusive, change.expected == Some(Holds)),
        _ if !complete => (Status::Inconclusive, false),
        (Some(Violated | Vacuous), Some(Holds)) => (Status::Fixed, false),
        (Some(Violated), Some(Violated)) if growth < 0.0 || change.no_longer_violating > 0 => (Status::Improved, false),
        _ if weakened => (Status::Weakened, false),
        _ => (Status::Unchanged, false),
    }
}
