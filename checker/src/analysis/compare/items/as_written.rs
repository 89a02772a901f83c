//! The keys and sections that are compared by their text.

use poecheck_spec::{Node, parse_quantity};

use super::{Kind, Lister, Reach};

/// The keys of an item that bear on no verdict.
pub(in crate::analysis::compare) const PROSE: [&str; 9] =
    ["about", "abstracts", "clause", "confidence", "message", "reason", "says", "source", "title"];
/// The keys that say how the tools are to treat an item of the model.
const STEERING: [&str; 7] = ["allow", "hidden", "logged", "logged_as", "side", "type", "unreached"];
/// The sections whose items are listed by their meaning.
const MODEL: [&str; 10] = [
    "parameters",
    "formulas",
    "inputs",
    "variables",
    "definitions",
    "functions",
    "assume",
    "diagrams",
    "properties",
    "scenarios",
];

impl<'a> Lister<'a> {
    /// The items of a section, and those that diagrams declare under the same key.
    pub(super) fn declared(&self, section: &'static str) -> Vec<(&'a str, &'a Node)> {
        let entries = |key| self.spec.section(key).into_iter().flat_map(Node::entries);
        entries(section).chain(entries("diagrams").flat_map(|(_, diagram)| diagram.entries_of(section))).collect()
    }

    pub(super) fn node(&self, section: &str, name: &str) -> Option<&'a Node> {
        let diagrams = self.spec.section("diagrams").into_iter().flat_map(Node::entries).map(|(_, diagram)| diagram);
        self.spec.tree.as_deref().into_iter().chain(diagrams).find_map(|owner| owner.get(section)?.get(name))
    }

    /// Lists each key of a model's item that is neither prose nor `listed` already.
    pub(super) fn rest(&mut self, path: &str, item: Option<&Node>, listed: &[&str]) {
        for (key, node) in item.into_iter().flat_map(Node::entries) {
            let is_wanted = self.reach == Reach::Everything || !STEERING.contains(&key);
            if is_wanted && !listed.contains(&key) && !PROSE.contains(&key) {
                self.leaves(&below(path, key), node);
            }
        }
    }

    pub(super) fn sections(&mut self) {
        let sections = self.spec.tree.iter().flat_map(|tree| tree.entries());
        for (section, members) in sections.filter(|(section, _)| !MODEL.contains(section)) {
            let kind = match section {
                "matrices" => Kind::Matrix,
                "events" => Kind::Event,
                "registers" => Kind::Register,
                "observations" => Kind::Observation,
                "averages" => Kind::Average,
                "views" => Kind::View,
                "budget" => Kind::Budget,
                _ => Kind::Item,
            };
            if members.is_list() || members.as_text().is_some() {
                self.whole(kind, section, members);
            }
            for (name, node) in members.entries() {
                match kind {
                    Kind::Budget => node.entries().for_each(|(key, node)| self.whole(kind, &below(name, key), node)),
                    Kind::Item => self.whole(kind, &below(section, name), node),
                    _ => self.whole(kind, name, node),
                }
                match kind {
                    Kind::Observation => self.step(name),
                    Kind::View => self.view(name),
                    _ => {}
                }
            }
        }
    }

    fn whole(&mut self, kind: Kind, name: &str, node: &Node) {
        self.begin(kind, name, &node.location());
        self.keys("", node);
    }

    /// Gives the conditions of the observation just listed their meanings. The order of an event's observations
    /// matters where several remember something.
    fn step(&mut self, name: &str) {
        let all = &self.spec.observations;
        let Some(own) = all.iter().find(|own| own.name == name) else { return };
        let trigger = own.trigger.as_ref();
        let becomes = trigger.map(|trigger| &trigger.becomes);
        let conditions =
            [("becomes", becomes), ("from", trigger.and_then(|own| own.from.as_ref())), ("while", own.during.as_ref())];
        for facet in &mut self.items.last_mut().expect("it has begun").facets {
            if let Some((_, Some(condition))) = conditions.iter().find(|(key, _)| *key == facet.name) {
                facet.meaning = format!("{:?}", self.reader.read_at(own.event, &condition.expr));
            }
        }
        let earlier = all.iter().take_while(|other| other.name != name);
        let earlier = earlier.filter(|other| other.event == own.event && !other.remember.is_empty());
        let earlier: Vec<String> = earlier.map(|other| other.name.clone()).collect();
        if self.reach == Reach::Everything && !own.remember.is_empty() && !earlier.is_empty() {
            self.set("starts after", earlier, None);
        }
    }

    /// Gives the inputs and the condition of the view just listed their meanings.
    fn view(&mut self, name: &str) {
        let spec = self.spec;
        let Some(own) = spec.views.iter().find(|own| own.name == name) else { return };
        for facet in &mut self.items.last_mut().expect("it has begun").facets {
            let input = facet.name.strip_prefix("for.");
            if let Some((id, values)) = own.inputs.iter().find(|(id, _)| input == Some(spec[*id].name.as_str())) {
                let mut shown: Vec<String> = values.iter().map(|&value| spec.show(spec[*id].ty, value)).collect();
                shown.sort();
                facet.meaning = shown.join(",");
            } else if let Some(condition) = own.mid_flight.as_ref().filter(|_| facet.name == "mid_flight") {
                facet.meaning = format!("{:?}", self.reader.read(&condition.expr));
            }
        }
    }

    /// Prose is left out of an item's own keys only: further down, `reason` can be the name of a field.
    fn keys(&mut self, path: &str, item: &Node) {
        if item.entries().next().is_none() {
            return self.leaves(path, item);
        }
        for (key, node) in item.entries() {
            if !PROSE.contains(&key) && (key != "allow" || self.reach == Reach::Everything) {
                self.leaves(&below(path, key), node);
            }
        }
    }

    pub(super) fn leaves(&mut self, path: &str, node: &Node) {
        if node.entries().next().is_some() {
            node.entries().for_each(|(key, node)| self.leaves(&below(path, key), node));
        } else if let Some(texts) = node.items().iter().map(Node::as_text).collect::<Option<Vec<_>>>() {
            let text = texts.join(", ");
            let meaning = match parse_quantity(&text) {
                Ok((dimension, value)) => format!("{value} {}", dimension.name()),
                Err(_) => text.split_whitespace().collect(),
            };
            self.facet(path, &text, meaning, Some(&node.location()));
        } else if node.is_list() {
            // A rule goes by its first name, so that a new one does not shift the others.
            let mut names: Vec<&str> = Vec::new();
            for item in node.items() {
                let name = item.items_of("rule").first().and_then(Node::as_text).unwrap_or_default();
                names.push(name);
                let count = names.iter().filter(|other| **other == name).count();
                let label = if count == 1 && !name.is_empty() { name.to_owned() } else { format!("{name}#{count}") };
                self.keys(&below(path, &label), item);
            }
        }
    }
}

fn below(path: &str, key: &str) -> String {
    if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") }
}
