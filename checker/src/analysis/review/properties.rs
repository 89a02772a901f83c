//! Each property before and after, and in a mixed fleet.

use poecheck_spec::PropertyId;
use rustc_hash::FxHashMap;

use super::report::{Fleet, FleetProperty, FleetReport, PropertyChange, Stage, Status};
use super::verdicts::Verdicts;
use super::{Weakening, WeakeningKind};
use crate::analysis::check::Verdict;
use crate::analysis::error::Error;
use crate::analysis::words::command_line;

pub(super) struct Comparison<'a> {
    pub before: &'a Verdicts<'a>,
    pub after: &'a Verdicts<'a>,
    /// The properties asked for; all if empty.
    pub selected: &'a [String],
}

fn named(verdicts: &Verdicts<'_>, id: &str) -> Option<PropertyId> {
    verdicts.roster.subject.spec.property_named(id)
}

fn verdict(verdicts: &Verdicts<'_>, id: &str) -> Option<Verdict> {
    named(verdicts, id).map(|id| verdicts.verdict(id))
}

impl Comparison<'_> {
    fn ids<'v>(&self, verdicts: &'v Verdicts<'_>) -> impl Iterator<Item = &'v str> {
        let ids = verdicts.roster.subject.spec.properties.iter().map(|property| &property.id);
        let is_left_out = |verdicts: &Verdicts<'_>, id: &str| {
            named(verdicts, id).is_none_or(|id| verdicts.roster.partial[id.0] && verdicts.answers(id).next().is_none())
        };
        ids.filter(move |id| !(is_left_out(self.before, id) && is_left_out(self.after, id)))
            .map(String::as_str)
            .filter(|id| self.selected.is_empty() || self.selected.iter().any(|own| own == id))
    }

    /// In the order of the spec after the change, and then those that are removed.
    pub fn properties(&self, weakenings: &[Weakening]) -> Result<Vec<PropertyChange>, Error> {
        let (old, new) = (&self.before.roster, &self.after.roster);
        let keys = [old.keys(&new.subject.spec), new.keys(&old.subject.spec)];
        let removed = self.ids(self.before).filter(|id| named(self.after, id).is_none());
        let change =
            |id| self.property(id, weakenings.iter().filter(|own| own.property == id).cloned().collect(), &keys);
        self.ids(self.after).chain(removed).map(change).collect()
    }

    fn property(&self, id: &str, weakenings: Vec<Weakening>, keys: &[Vec<String>; 2]) -> Result<PropertyChange, Error> {
        let (old, new) = (named(self.before, id), named(self.after, id));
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
            before: verdict(self.before, id),
            after: verdict(self.after, id),
            expected: is.map(|is| if is.expect_violated.is_some() { Verdict::Violated } else { Verdict::Holds }),
            reason: is.and_then(|is| is.expect_violated.clone()),
            regression: false,
            weakenings,
            shortfall_before: old.and_then(|id| self.before.shortfall(id)),
            shortfall_after: new.and_then(|id| self.after.shortfall(id)),
            newly_violating: turning(true),
            no_longer_violating: turning(false),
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

    pub fn fleet(&self, fleet: Fleet, mixed: &Verdicts<'_>) -> Result<FleetReport, Error> {
        let subject = mixed.roster.subject;
        let is_like = |other: &Verdicts<'_>| {
            let asks_the_same = |id: &str| match (named(mixed, id), named(other, id)) {
                (Some(own), Some(id)) => mixed.questions(own) == other.questions(id),
                _ => false,
            };
            self.ids(other).all(asks_the_same)
        };
        let same_as =
            [(Stage::After, self.after), (Stage::Before, self.before)].into_iter().find(|(_, own)| is_like(own));
        let left_out = subject.spec.left_out.iter().filter(|item| item.section == "properties");
        let mut report = FleetReport {
            fleet,
            same_as: same_as.map(|(stage, _)| stage),
            properties: Vec::new(),
            left_out: left_out.map(|item| item.name.clone()).collect(),
            error: None,
        };
        if report.same_as == Some(Stage::After) {
            return Ok(report);
        }
        for (name, id) in self.ids(mixed).filter_map(|name| Some((name, named(mixed, name)?))) {
            let (before, after, here) = (verdict(self.before, name), verdict(self.after, name), mixed.verdict(id));
            let regression = before == Some(Verdict::Holds) && here == Verdict::Violated;
            if !regression && after == Some(here) {
                continue;
            }
            let is_news = regression && after != Some(Verdict::Violated) || !self.selected.is_empty();
            let mut counterexample = if is_news { mixed.counterexample(id, |_| true)? } else { None };
            if let Some(counterexample) = &mut counterexample {
                let mut words = ["poecheck", "review", &subject.source, "--property", name].map(str::to_owned).to_vec();
                let after = self.after.roster.subject;
                words.extend(after.settings.iter().flat_map(|setting| ["--set".to_owned(), after.show(setting)]));
                counterexample.reproduce = command_line(&words);
            }
            let (id, shortfall) = (name.to_owned(), mixed.shortfall(id));
            report.properties.push(FleetProperty {
                id,
                before,
                after,
                mixed: here,
                regression,
                shortfall,
                counterexample,
            });
        }
        Ok(report)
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
        (Some(Holds | Violated), Some(Vacuous)) if partial => (Status::Inconclusive, false),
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
