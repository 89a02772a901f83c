//! The ruling on each change. Whatever is not known here to be judged or harmless is objected to, so a key or a
//! section that is new to the language fails safe.

use std::collections::HashMap;

use poecheck_spec::EventId;

use super::judges::{Judges, Signal, Site, set_differently};
use super::verdicts::Survey;
use super::written::{name_of, part_name};
use super::{Gate, Ground, Objection, RuledChange, Ruling};
use crate::analysis::compare::{Change, Edit, Kind, Use, Uses};
use crate::analysis::error::Error;

/// How many events are tried for a trace that shows a change.
const EVENTS_TRIED: usize = 3;

/// What a facet of an item is to the gate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    /// A part of the diagrams, which the properties judge.
    Model,
    /// A claim, its scenarios or a rule, each of which is compared with what it was.
    Compared,
    /// What the budget's proofs judge.
    Proof,
    /// What those proofs take for granted.
    ProofTerms,
    /// It is only displayed.
    Shown,
    Unjudged,
}

impl Reading {
    pub fn of(&Use { kind, name, facet }: &Use<'_>) -> Self {
        let (key, last) = (facet.split('.').next().unwrap_or_default(), facet.rsplit('.').next().unwrap_or_default());
        match (kind, key) {
            (Kind::Matrix, _)
            | (_, "hidden")
            | (Kind::Event, "listed")
            | (Kind::Observation, "shows" | "shown_when") => Self::Shown,
            (Kind::Diagram, "" | "active" | "first state" | "starts after")
            | (Kind::State | Kind::Arc, "" | "when" | "may" | "do")
            | (Kind::Variable, "initial" | "values")
            | (Kind::Timer, _) => Self::Model,
            (
                Kind::Property,
                "when" | "always" | "then" | "unless" | "within" | "not_before" | "reachable" | "rest",
            )
            | (Kind::Property, "scenarios" | "only" | "settled" | "expect")
            | (Kind::Scenario, "only") => Self::Compared,
            (Kind::Observation, "rules") if ["rule", "when", "require", "severity", "side"].contains(&last) => {
                Self::Compared
            }
            (Kind::Budget, _) if name.starts_with("figures.") => Self::Shown,
            (Kind::Budget, "cases" | "power" | "voltage" | "resistance" | "short") => Self::Proof,
            (Kind::Budget, _) if ["rule.tolerance", "rule.allocation"].contains(&name) => Self::Proof,
            (Kind::Budget, _) => Self::ProofTerms,
            _ => Self::Unjudged,
        }
    }
}

/// A ruling, or why there is none but to object.
type Ruled = Result<Ruling, String>;

/// What the rulings share.
struct Bench<'s> {
    /// `None` if the search failed or was cut short.
    survey: Option<Survey<'s>>,
    judges: Option<Judges>,
    figures: HashMap<String, Option<Ruling>>,
    /// Of the base.
    earlier_uses: Uses,
}

impl Gate<'_> {
    pub(super) fn rulings(&mut self, survey: Option<Survey<'_>>) -> Result<(), Error> {
        let changes = self.changes;
        let in_model = |own: &Change| {
            matches!(own.kind, Kind::Diagram | Kind::State | Kind::Arc | Kind::Variable) || own.kind.is_shorthand()
        };
        let judges = survey.as_ref().filter(|_| changes.iter().any(in_model)).map(|own| Judges::new(self.base, own));
        let earlier_uses = Uses::new(&self.base.spec);
        let mut bench = Bench { survey, judges: judges.transpose()?, figures: HashMap::new(), earlier_uses };
        let ruled: Vec<Ruled> = changes.iter().map(|change| self.rule_on(change, &mut bench)).collect();

        let doubted: Vec<(&Change, &String)> =
            changes.iter().zip(&ruled).filter_map(|(own, ruled)| Some((own, ruled.as_ref().err()?))).collect();
        for item in doubted.chunk_by(|(a, _), (b, _)| (a.kind, &a.name) == (b.kind, &b.name)) {
            self.object_to_item(&item.iter().map(|(change, _)| *change).collect::<Vec<_>>(), item[0].1);
        }
        for (change, ruled) in changes.iter().zip(ruled) {
            // A key that is taken out has no line of its own, so an objection is also matched by what it names.
            let name = change.name.strip_prefix("changes.").unwrap_or(&change.name);
            let is_named = |own: &Objection| match change.kind {
                Kind::Property | Kind::Scenario | Kind::Budget => own.accept.iter().any(|own| own == name),
                Kind::Observation => own.name.split('.').next() == Some(name),
                _ => false,
            };
            let is_against = |own: &&Objection| {
                is_named(own) || (own.traced && own.blames(&change.location, change.edit == Edit::Removed))
            };
            let ruling = match (ruled, self.report.objections.iter().find(is_against)) {
                (Err(why), _) => Ruling::objected(why),
                (Ok(_), Some(objection)) => Ruling::objected(&objection.message),
                (Ok(ruling), None) => ruling,
            };
            self.report.changes.push(RuledChange { change: change.clone(), ruling });
        }
        Ok(())
    }

    fn rule_on(&mut self, change: &Change, bench: &mut Bench<'_>) -> Ruled {
        let (old, new) = (&*self.base.spec, &*self.working.spec);
        let Change { kind, edit, name, .. } = change;
        let facet = change.facet.as_deref().unwrap_or_default();
        let own = Use { kind: *kind, name, facet };
        let is_allow = facet.rsplit('.').next() == Some("allow");
        let (is_new, is_gone) = (change.before.is_none(), change.after.is_none());
        let compared = |by: &str, why: &str| Ok(Ruling::judged([by.to_owned()], why));
        let asks_more = || Ok(Ruling::same("it takes nothing away from what was judged"));
        let declares = matches!(kind, Kind::Parameter | Kind::Input | Kind::Variable | Kind::Timer | Kind::Register)
            || kind.is_shorthand();
        match (kind, edit) {
            _ if Reading::of(&own) == Reading::Shown => Ok(Ruling::same("no verdict depends on it")),
            (_, Edit::Changed) if is_allow && is_gone => compared("lint", "it has no new error"),
            (_, Edit::Changed) if is_allow => Err("it can hide a lint error".to_owned()),

            // Whatever has come to read the name, or ceased to, has a change of its own or means what it did.
            (_, Edit::Added) if declares && bench.earlier_uses.of(name).is_empty() => {
                Ok(Ruling::same("it counts only where it is read"))
            }
            (Kind::Variable | Kind::Timer | Kind::Definition | Kind::Formula | Kind::Function, Edit::Removed)
                if self.uses.of(name).is_empty() =>
            {
                Ok(Ruling::same("nothing reads it"))
            }
            (_, Edit::Added) if declares => Err("it takes the place of a word that was in use".to_owned()),
            (_, Edit::Changed) if kind.is_shorthand() && ["", "types", "do"].contains(&facet) => {
                let rulings = self.uses.of(name).into_iter().map(|reader| self.through(&reader, bench));
                let rulings = rulings.collect::<Result<Vec<_>, _>>()?;
                Ok(rulings.into_iter().reduce(Ruling::and).unwrap_or_else(|| Ruling::same("nothing reads it")))
            }

            (Kind::Parameter, Edit::Changed) if facet.starts_with("row ") && is_new => asks_more(),
            (Kind::Parameter, Edit::Changed)
                if !is_new
                    && !is_gone
                    && matches!(facet.split(' ').collect::<Vec<_>>()[..], [""] | ["row" | "case", _]) =>
            {
                let Bench { figures, survey, .. } = bench;
                let ruling = figures.entry(name.clone()).or_insert_with(|| self.figure(name, survey.as_mut()));
                ruling.clone().ok_or_else(|| "it is another kind of figure".to_owned())
            }
            (Kind::Timer, _) => Err("it can expire at other times, which a property may not limit".to_owned()),
            (Kind::Input, Edit::Changed) if facet == "values" => self.input_values(name, bench),

            (Kind::State | Kind::Arc, _) if facet == "unreached" => {
                compared("coverage", "what the search reaches is compared")
            }
            (Kind::Diagram | Kind::State | Kind::Arc | Kind::Variable, _) if Reading::of(&own) == Reading::Model => {
                self.in_model(&own, bench)
            }

            (Kind::Property, Edit::Added) => compared(name, "it is checked"),
            (Kind::Property, Edit::Removed) => Ok(Ruling::objected("it is removed")),
            (Kind::Property, _) if facet == "guard" && !is_gone => {
                Err("as a guard it could be broken with `--accept`".to_owned())
            }
            (Kind::Property, _) if facet == "guard" || (facet == "shortfall" && is_new) => asks_more(),
            (Kind::Scenario, _)
                if facet.is_empty()
                    || new.variable_named(facet).or(old.variable_named(facet)).is_some()
                    || new.bound(facet).is_ok() =>
            {
                compared("scenarios", "each property keeps the scenarios that it had")
            }
            (Kind::Assumption, _) if new.observations.is_empty() => {
                compared("scenarios", "each property keeps the scenarios that it had")
            }
            (Kind::Budget, Edit::Added | Edit::Removed)
                if name.starts_with("changes.") || old.budget.rule.is_none() || new.budget.rule.is_none() =>
            {
                compared("budget", "its proofs are compared")
            }
            (Kind::Budget, _) if name == "rule.allocation" => Err("the proofs would be of something else".to_owned()),

            (Kind::Event | Kind::Average, Edit::Added) => asks_more(),
            (Kind::Event, _) if facet.starts_with("fields.") && is_new => asks_more(),
            (Kind::View, Edit::Added) if old.section("views").is_some() => asks_more(),
            (Kind::Observation, Edit::Added) => self.new_observation(name).and_then(|()| asks_more()),
            (Kind::Observation, _) if facet.starts_with("rules.") && (is_gone || self.comes_with_its_rule(change)) => {
                compared("rules", "each rule asks as much as it did")
            }
            (_, Edit::Changed) => self.by_reading(&own, bench),
            _ => Err(String::new()),
        }
    }

    /// The ruling on a facet that is as it was, but reads something that is not.
    fn through(&self, reader: &Use<'_>, bench: &Bench<'_>) -> Ruled {
        let Use { kind, name, .. } = reader;
        self.by_reading(reader, bench).map_err(|why| match why.is_empty() {
            true => format!("the {kind} `{name}` reads it, and cannot be shown to ask as much"),
            false => format!("the {kind} `{name}` reads it, and {why}"),
        })
    }

    fn by_reading(&self, own: &Use<'_>, bench: &Bench<'_>) -> Ruled {
        match Reading::of(own) {
            Reading::Shown => Ok(Ruling::same("no verdict depends on it")),
            Reading::Model => self.in_model(own, bench),
            Reading::Compared if own.kind == Kind::Observation => {
                Ok(Ruling::judged(["rules".to_owned()], "each rule asks as much as it did"))
            }
            Reading::Compared => Ok(Ruling::judged([own.name.to_owned()], "it is checked, and asks as much as it did")),
            Reading::Proof => Ok(Ruling::judged(["budget".to_owned()], "its proofs are compared")),
            Reading::ProofTerms => Err("the proofs would be of something else".to_owned()),
            // A shortfall is only a measure, and follows what the property is about.
            Reading::Unjudged
                if own.facet == "shortfall" && !self.changes.iter().any(|change| change.name == own.name) =>
            {
                Ok(Ruling::same("no verdict depends on it"))
            }
            Reading::Unjudged => Err(String::new()),
        }
    }

    fn in_model(&self, own: &Use<'_>, bench: &Bench<'_>) -> Ruled {
        let (old, new, name) = (&*self.base.spec, &*self.working.spec, part_name(own.name));
        let variable = new.variable_named(own.name).filter(|_| own.kind == Kind::Variable);
        let site = if variable.is_some() { Some(Site::Start) } else { Site::named(new, &name) };
        let Some(site) = site.filter(|_| !self.lost.contains(&name)) else {
            return Ok(Ruling::objected("it is removed, or no longer reached"));
        };
        let (Some(survey), Some(judges)) = (&bench.survey, &bench.judges) else { return Ok(Ruling::undecided()) };
        let mut signals: Vec<Signal> = variable.map(Signal::Variable).into_iter().collect();
        if ["", "do"].contains(&own.facet) {
            let was = Site::named(old, &name).map_or(&[][..], |site| site.actions(old));
            signals.extend(set_differently((old, was), (new, site.actions(new))));
        }
        // A variable that nothing reads can do no harm.
        signals.retain(|&signal| match signal {
            Signal::Variable(id) if !judges.is_read(signal) => self
                .uses
                .of(&new[id].name)
                .iter()
                .any(|reader| !matches!(Reading::of(reader), Reading::Model | Reading::Shown)),
            _ => true,
        });
        signals.extend(site.diagram().filter(|_| own.facet != "do").map(Signal::Diagram));
        if signals.is_empty() {
            Ok(Ruling::same("nothing reads what it sets differently"))
        } else {
            judges.of(survey, site, &signals)
        }
    }

    fn input_values(&self, name: &str, bench: &Bench<'_>) -> Ruled {
        let (old, new) = (&*self.base.spec, &*self.working.spec);
        let (Some(was), Some(id)) = (old.variable_named(name), new.variable_named(name)) else {
            return Err(String::new());
        };
        let Some(survey) = &bench.survey else { return Ok(Ruling::undecided()) };
        let had: Vec<String> = old[was].values.iter().map(|&value| old.show(old[was].ty, value)).collect();
        let has: Vec<String> = new[id].values.iter().map(|&value| new.show(new[id].ty, value)).collect();
        if let Some(value) = had.iter().find(|value| !has.contains(value)) {
            return Err(format!("it can no longer be {value}"));
        }
        let checked = survey.verdicts.roster.scenarios.iter().filter(|own| !own.properties.is_empty());
        let mut added = new[id].values.iter().zip(&has).filter(|(_, shown)| !had.contains(shown));
        match added.find(|&(&value, _)| !checked.clone().any(|scenario| scenario.input(id) == value)) {
            Some((_, value)) => Err(format!("no scenario has it at {value}")),
            None => Ok(Ruling::judged(["scenarios".to_owned()], "each new value is checked")),
        }
    }

    /// Whether a rule's key, such as `rank`, is new only because the rule goes by another name: the observation loses
    /// it, with this value, as often as it gains it.
    fn comes_with_its_rule(&self, change: &Change) -> bool {
        let key = |own: &Change| Some(own.facet.as_deref()?.strip_prefix("rules.")?.rsplit('.').next()?.to_owned());
        let is_akin = |own: &&Change| own.kind == change.kind && own.name == change.name && key(own) == key(change);
        let akin = || self.changes.iter().filter(is_akin);
        let gained = akin().filter(|own| own.before.is_none() && own.after == change.after).count();
        let lost = akin().filter(|own| own.after.is_none() && own.before == change.after).count();
        change.before.is_none() && gained == lost
    }

    /// One more observation of an event is one more way to explain it, and what it remembers can silence a rule.
    fn new_observation(&self, name: &str) -> Result<(), String> {
        let (old, new) = (&*self.base.spec, &*self.working.spec);
        let own = new.observations.iter().find(|own| own.name == name).ok_or_else(String::new)?;
        let event = &new[own.event].name;
        if old.observations.iter().any(|other| old[other.event].name == *event) {
            return Err(format!("it gives `{event}` another way to come about"));
        }
        match own.remember.iter().map(|own| &new[own.register].name).find(|name| old.register_named(name).is_some()) {
            Some(register) => Err(format!("it sets `{register}`, which other rules read")),
            None => Ok(()),
        }
    }

    /// `changes` are of one item. `why` may be empty.
    fn object_to_item(&mut self, changes: &[&Change], why: &str) {
        let (first, name) = (changes[0], name_of(changes[0]));
        let on_logs =
            matches!(first.kind, Kind::Event | Kind::Register | Kind::Observation | Kind::Average | Kind::View);
        let facets: Vec<&str> = changes.iter().filter_map(|change| change.facet.as_deref()).collect();
        let what = match first.edit {
            Edit::Changed if !facets.is_empty() => format!("has a change to `{}`", facets.join("`, `")),
            edit => format!("is {edit}"),
        };
        let (kind, rest) = match (first.edit, on_logs, why) {
            (Edit::Removed, ..) => (Ground::Removed, String::new()),
            (_, true, "") => (Ground::Weakened, ", and cannot be shown to ask as much of a log".to_owned()),
            (_, true, _) => (Ground::Weakened, format!(": {why}")),
            (_, false, "") => (Ground::Unjudged, ", which nothing judges".to_owned()),
            (_, false, _) => (Ground::Unjudged, format!(", which nothing judges: {why}")),
        };
        let message = format!("the {} `{name}` {what}{rest}", first.kind);
        let mut objection = Objection::new(kind, &name, message, first.location.clone()).acceptable();
        if matches!(first.kind, Kind::State | Kind::Arc) {
            objection.accept.extend(name.split('.').next().map(str::to_owned));
        }
        let events = self.events_of(first);
        if !events.is_empty() {
            objection.witness = self.witness(&events, None);
        }
        match self.edits.removing(&first.location).filter(|_| first.edit == Edit::Removed) {
            Some(edit) => self.object_with(Objection { item: None, ..objection }, vec![edit]),
            None => self.object_to(objection, changes),
        }
    }

    /// The events of the base on which a change may show.
    fn events_of(&self, change: &Change) -> Vec<EventId> {
        let (old, name) = (&*self.base.spec, change.name.as_str());
        let readers =
            if change.kind == Kind::Register || change.kind.is_shorthand() { self.uses.of(name) } else { Vec::new() };
        let specs = [old, &*self.working.spec].into_iter();
        let all = specs.flat_map(|spec| spec.observations.iter().map(move |own| (spec, own)));
        let touched = all.filter(|(spec, own)| match change.kind {
            Kind::Observation => own.name == name,
            Kind::View => own.views.iter().any(|&view| spec[view].name == name),
            _ => readers.iter().any(|reader| reader.kind == Kind::Observation && reader.name == own.name),
        });
        let mut events: Vec<EventId> =
            touched.filter_map(|(spec, own)| old.event_named(&spec[own.event].name)).collect();
        events.sort_unstable();
        events.dedup();
        events.truncate(EVENTS_TRIED);
        events
    }
}
