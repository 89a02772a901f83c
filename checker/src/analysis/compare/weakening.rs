//! Whether a property asks less than it did. Nothing is searched: what cannot be shown to ask as much is reported.

use poecheck_spec::{Property, PropertyId, Side, Spec, Written};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::diff::{Change, Kind};
use super::meaning::{Meaning, Reader, claim_parts};
use super::roster::Roster;
use crate::analysis::check::ScenarioName;
use crate::analysis::place::Place;
use crate::analysis::words::counted;

/// One way in which a property asks less.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Weakening {
    pub property: String,
    pub kind: WeakeningKind,
    /// What happened, as a clause.
    pub message: String,
    /// The changed definitions, formulas and parameters that the property reads.
    pub through: Vec<String>,
    /// Whether the property is untouched, and only follows what the change makes a PSE or a PD do or allow.
    pub follows_design: bool,
    /// The edit behind it.
    pub location: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum WeakeningKind {
    Removed,
    /// It has gained `expect: violated`.
    ExpectsViolation,
    /// The old claim implies the new, and the reverse cannot be shown.
    Weakened,
    /// Neither claim can be shown to imply the other.
    PossiblyWeakened,
    /// A scenario that it was checked in is gone.
    Narrowed,
}

/// Every way in which a property of `before` asks less in `after`, in the order of the properties.
pub(crate) fn weakenings(before: &Roster<'_>, after: &Roster<'_>, changes: &[Change]) -> Vec<Weakening> {
    let (old, new) = (&*before.subject.spec, &*after.subject.spec);
    let comparer = Comparer { old, new, changes, readers: [Reader::by_value(old), Reader::by_value(new)] };
    let (old_keys, new_keys) = (before.keys(new), after.keys(old));
    let mut found = Vec::new();
    for (was_id, was) in (0..).map(PropertyId).zip(&old.properties) {
        let Some(id) = new.property_named(&was.id) else {
            found.push(comparer.own(was, WeakeningKind::Removed, "it is removed".to_owned(), None));
            continue;
        };
        let is = &new[id];
        if was.expect_violated.is_none() && is.expect_violated.is_some() {
            let message = "it gains `expect: violated`".to_owned();
            found.push(comparer.own(is, WeakeningKind::ExpectsViolation, message, Some("expect")));
        }
        if is.settled && !was.settled {
            let message = "it is now judged in settled states only".to_owned();
            let helps = matches!(is.claim, poecheck_spec::Claim::Invariant { .. });
            let kind = if helps { WeakeningKind::Weakened } else { WeakeningKind::PossiblyWeakened };
            found.push(comparer.own(is, kind, message, Some("settled")));
        } else if was.settled && !is.settled && !matches!(is.claim, poecheck_spec::Claim::Invariant { .. }) {
            let message = "passing states now count towards it".to_owned();
            found.push(comparer.own(is, WeakeningKind::PossiblyWeakened, message, Some("settled")));
        }
        found.extend(comparer.claims(was, is));

        let kept: FxHashSet<&str> = after.of(id).map(|index| new_keys[index].as_str()).collect();
        let lost: Vec<usize> = before.of(was_id).filter(|&index| !kept.contains(old_keys[index].as_str())).collect();
        if let Some(&first) = lost.first() {
            let (all, example) = (counted(before.of(was_id).count() as u64, "scenario"), &before.scenarios[first]);
            let message = format!("it loses {} of its {all}, such as {}", lost.len(), ScenarioName::of(example));
            let mut weakening = comparer.own(is, WeakeningKind::Narrowed, message, None);
            if let Some(cause) = comparer.narrowed_by(is, &old[example.family].name) {
                weakening.location = cause.location.clone();
                weakening.through.extend((cause.kind != Kind::Property).then(|| cause.name.clone()));
            }
            found.push(weakening);
        }
    }
    found
}

struct Comparer<'a> {
    old: &'a Spec,
    new: &'a Spec,
    changes: &'a [Change],
    readers: [Reader<'a>; 2],
}

impl Comparer<'_> {
    fn edit(&self, kind: Kind, name: &str, facet: Option<&str>) -> Option<&Change> {
        let fits = |change: &&Change| facet.is_none_or(|facet| change.facet.as_deref() == Some(facet));
        self.changes.iter().filter(|change| change.kind == kind && change.name == name).find(fits)
    }

    fn own(&self, property: &Property, kind: WeakeningKind, message: String, facet: Option<&str>) -> Weakening {
        let edit = self.edit(Kind::Property, &property.id, facet);
        let location = edit.map_or_else(|| (&property.location).into(), |edit| edit.location.clone());
        Weakening { property: property.id.clone(), kind, message, through: Vec::new(), follows_design: false, location }
    }

    fn claims(&self, was: &Property, is: &Property) -> Vec<Weakening> {
        let (old, new) = (claim_parts(&was.claim), claim_parts(&is.claim));
        if old.iter().map(|(key, _)| key).ne(new.iter().map(|(key, _)| key)) {
            return vec![self.own(
                is,
                WeakeningKind::PossiblyWeakened,
                "its claim takes another form".to_owned(),
                None,
            )];
        }
        let is_delay = old.iter().any(|(key, _)| *key == "not_before");
        let mut found = Vec::new();
        for ((key, old), (_, new)) in old.into_iter().zip(new) {
            let absent = Meaning::Number((key == "when").into());
            let read =
                |reader: &Reader<'_>, part: Option<&Written>| part.map_or(absent.clone(), |p| reader.read(&p.expr));
            let (before, after) = (read(&self.readers[0], old), read(&self.readers[1], new));
            // Some parts ask more as they grow, and some as they shrink.
            let grows = matches!(key, "when" | "not_before") || (is_delay && key == "then");
            let (lenient, strict) = if grows { (&after, &before) } else { (&before, &after) };
            let is_condition = !matches!(key, "within" | "not_before");
            // A delay counts from each rise of `when`, and a wider condition rises at other times.
            let counts_rises = is_delay && key == "when";
            if before == after || (!counts_rises && strict.never_above(lenient, is_condition)) {
                continue;
            }
            let certain = !counts_rises && lenient.never_above(strict, is_condition);
            let (kind, how) = match (certain, is_condition, grows) {
                (false, ..) => (WeakeningKind::PossiblyWeakened, "has changed, and may ask less"),
                (_, true, true) => (WeakeningKind::Weakened, "holds less often"),
                (_, true, false) => (WeakeningKind::Weakened, "is easier to meet"),
                (_, false, true) => (WeakeningKind::Weakened, "is shorter"),
                (_, false, false) => (WeakeningKind::Weakened, "is longer"),
            };
            let mut weakening = self.own(is, kind, format!("`{key}` {how}"), Some(key));
            if self.edit(Kind::Property, &is.id, Some(key)).is_none() {
                let causes = self.read_by(new.iter().map(|part| part.text.as_str()));
                causes.iter().take(1).for_each(|cause| weakening.location = cause.location.clone());
                weakening.through = causes.iter().map(|cause| cause.name.clone()).collect();
                weakening.follows_design = !causes.is_empty() && causes.iter().all(|cause| self.is_design(cause));
            }
            found.push(weakening);
        }
        found
    }

    /// Whether the item describes one end of the cable, and did so before.
    fn is_design(&self, change: &Change) -> bool {
        let (old, name) = (self.old, change.name.as_str());
        let side = match change.kind {
            Kind::Parameter => old.parameter_named(name).map(|id| old[id].side),
            Kind::Formula => old.formula_named(name).map(|id| old[id].side),
            _ => old.definition_named(name).map(|definition| definition.side),
        };
        side.is_some_and(|side| side != Side::Link)
    }

    /// The first change of each definition, formula and parameter that the texts use, directly or not.
    fn read_by<'s: 't, 't>(&'s self, texts: impl Iterator<Item = &'t str>) -> Vec<&'s Change> {
        let spec = self.new;
        let definitions = spec.definitions.iter().map(|own| (own.name.as_str(), own.value.text.as_str()));
        let bodies: FxHashMap<_, _> = definitions.chain(spec.formulas.iter().map(|f| (&*f.name, &*f.text))).collect();
        let (mut open, mut seen) = (texts.collect::<Vec<_>>(), FxHashSet::default());
        while let Some(text) = open.pop() {
            for word in text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| seen.insert(*word)) {
                open.extend(bodies.get(word));
                open.extend(spec.parameter_named(word).iter().flat_map(|&id| spec[id].cases()).map(|c| &*c.when.text));
            }
        }
        let is_used = |change: &&Change| matches!(change.kind, Kind::Definition | Kind::Formula | Kind::Parameter);
        let edited = self.changes.iter().filter(is_used).filter(|change| change.edit == super::Edit::Changed);
        edited.filter(|change| seen.remove(change.name.as_str())).collect()
    }

    /// The edit most likely to have taken scenarios of `family` from the property.
    fn narrowed_by(&self, property: &Property, family: &str) -> Option<&Change> {
        let spec = self.new;
        let only = spec.family_named(family).and_then(|id| spec[id].only.as_ref());
        let conditions = property.only.iter().chain(only).chain(spec.assumptions.iter().map(|rule| &rule.condition));
        let own = ["only", "scenarios"].into_iter().find_map(|key| self.edit(Kind::Property, &property.id, Some(key)));
        own.or_else(|| self.edit(Kind::Scenario, family, None))
            .or_else(|| self.read_by(conditions.map(|condition| condition.text.as_str())).first().copied())
            .or_else(|| self.changes.iter().find(|change| change.kind == Kind::Assumption))
            .or_else(|| self.changes.iter().find(|change| change.kind == Kind::Input && change.facet.is_some()))
    }
}
