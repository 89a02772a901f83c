//! Whether the rules of an observation ask as much of a log as they did. What cannot be shown is reported.

use poecheck_spec::{EventId, Expr, Node, Observation, Rule, Severity, Spec, Written};

use super::diff::{Change, Kind};
use super::items::PROSE;
use super::meaning::{Meaning, Reader};
use super::uses::Uses;
use crate::analysis::place::Place;

/// A rule for which its observation has none that is as strict.
#[derive(Clone, Debug)]
pub(crate) struct LostRule {
    pub observation: String,
    /// In the earlier spec.
    pub event: EventId,
    /// Its first name.
    pub rule: String,
    /// What happened, as a predicate.
    pub how: &'static str,
    /// The changed definitions, formulas and parameters that it reads.
    pub through: Vec<String>,
    /// Whether it would ask as much, had no figure moved.
    pub follows_figures: bool,
    /// Where it stood, and where its likeness stands, if it has one.
    pub stood: Place,
    pub stands: Option<Place>,
}

/// A rule with what is written for it.
#[derive(Clone, Copy)]
struct Stated<'a> {
    spec: &'a Spec,
    observation: &'a Observation,
    rule: &'a Rule,
    node: Option<&'a Node>,
}

fn stated<'a>(spec: &'a Spec, observation: &'a Observation) -> Vec<Stated<'a>> {
    let node = spec.section("observations").and_then(|all| all.get(&observation.name));
    let nodes = node.map_or(&[][..], |node| node.items_of("rules"));
    let rules = observation.rules.iter().enumerate();
    rules.map(|(index, rule)| Stated { spec, observation, rule, node: nodes.get(index) }).collect()
}

impl<'a> Stated<'a> {
    fn conditions(self) -> impl Iterator<Item = &'a Written> {
        self.rule.when.iter().chain([&self.rule.require])
    }

    /// When it is broken.
    fn breach(self, reader: &Reader<'_>) -> Meaning {
        let failed = Expr::Not(Box::new(self.rule.require.expr.clone()));
        let parts = self.rule.when.iter().map(|when| when.expr.clone()).chain([failed]);
        reader.read_at(self.observation.event, &Expr::And(parts.collect()))
    }

    /// The values of the log without which it says nothing.
    fn needs(self, reader: &Reader<'_>) -> Vec<Meaning> {
        let mut needs = Vec::new();
        for condition in self.conditions() {
            self.spec.walk(&condition.expr, &mut |part| {
                if matches!(part, Expr::Logged(_)) {
                    needs.push(reader.read_at(self.observation.event, part));
                }
            });
        }
        needs
    }

    /// The keys that are not compared by their meaning, which have to stay as they are.
    fn other_keys(self) -> Vec<(&'a str, String)> {
        let is_known =
            |key| PROSE.contains(&key) || ["rule", "when", "require", "severity", "side", "allow"].contains(&key);
        let entries = self.node.into_iter().flat_map(Node::entries).filter(|&(key, _)| !is_known(key));
        entries.map(|(key, node)| (key, node.to_yaml())).collect()
    }

    /// Why `new` does not find all that this finds, or `None` if it does.
    fn lost_in(self, new: Self, [own, other]: &[Reader<'_>; 2]) -> Option<&'static str> {
        if self.rule.severity == Severity::Violation && new.rule.severity != Severity::Violation {
            return Some("is made a warning");
        }
        if self.rule.side != new.rule.side {
            return Some("blames another side");
        }
        let (before, after) = (self.breach(own), new.breach(other));
        if !before.never_above(&after, true) {
            return Some(if after.never_above(&before, true) { "asks less" } else { "cannot be shown to ask as much" });
        }
        let needed = self.needs(own);
        if !new.needs(other).iter().all(|need| needed.contains(need)) {
            return Some("needs more of a log before it says anything");
        }
        (self.other_keys() != new.other_keys()).then_some("cannot be shown to ask as much")
    }
}

/// The lost rules of the observations that both specs have. `uses` are those of `new`.
pub(crate) fn lost_rules(old: &Spec, new: &Spec, changes: &[Change], uses: &Uses) -> Vec<LostRule> {
    let (by_value, by_name) = ([old, new].map(Reader::by_value), [old, new].map(Reader::by_name));
    let mut lost = Vec::new();
    for observation in &old.observations {
        let Some(kept) = new.observations.iter().find(|own| own.name == observation.name) else { continue };
        let (before, after) = (stated(old, observation), stated(new, kept));
        for &was in &before {
            let is_kept = |readers| after.iter().any(|&is| was.lost_in(is, readers).is_none());
            if is_kept(&by_value) {
                continue;
            }
            // Its likeness has its name, and is no other rule's unchanged self.
            let has_text = |a: &Stated<'_>, b: &Stated<'_>| a.rule.require.text == b.rule.require.text;
            let mut named = after.iter().filter(|is| is.rule.names[0] == was.rule.names[0]);
            let like = named.clone().find(|is| has_text(is, &was));
            let like = like.or_else(|| named.find(|is| !before.iter().any(|other| has_text(is, other))));
            let read = uses.behind(like.iter().flat_map(|is| is.conditions()).map(|own| own.text.as_str()));
            let is_shared = |change: &&Change| change.kind == Kind::Parameter || change.kind.is_shorthand();
            let causes: Vec<&Change> =
                changes.iter().filter(is_shared).filter(|own| read.contains(&*own.name)).collect();
            let mut through: Vec<String> = causes.iter().map(|cause| cause.name.clone()).collect();
            through.dedup();
            let by_figures = !causes.is_empty() && causes.iter().all(|cause| cause.kind == Kind::Parameter);
            lost.push(LostRule {
                observation: observation.name.clone(),
                event: observation.event,
                rule: was.rule.names[0].clone(),
                how: like.and_then(|&is| was.lost_in(is, &by_value)).unwrap_or("is removed"),
                through,
                follows_figures: by_figures && is_kept(&by_name),
                stood: (&was.rule.location).into(),
                stands: like.map(|is| (&is.rule.location).into()),
            });
        }
    }
    lost
}
