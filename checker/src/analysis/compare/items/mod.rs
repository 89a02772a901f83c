//! A spec as a flat list of named items, each with the facets that a change can touch. Prose is no facet.
//!
//! A key is either listed here by its meaning, or left to [`as_written`], so none is passed over.

mod as_written;

use poecheck_spec::{Action, Diagram, Effect, Expiry, Expr, Location, Node, Part, Property, Spec, Urgency, Written};

use super::diff::Kind;
use super::meaning::{Reader, claim_parts, term};
pub(super) use as_written::PROSE;

/// Which keys are listed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// All but those that only steer the tools.
    Design,
    Everything,
}

pub(super) struct Item {
    pub kind: Kind,
    pub name: String,
    pub location: Location,
    pub facets: Vec<Facet>,
}

/// A facet has changed only if both its text and its meaning have. With the same text, what changed is a definition
/// that it uses; with the same meaning, only the spelling.
pub(super) struct Facet {
    pub name: String,
    pub text: String,
    pub meaning: String,
    /// Where it is written, if that is known more closely than the item's place.
    pub location: Option<Location>,
}

pub(super) fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(super) fn items(spec: &Spec, reach: Reach) -> Vec<Item> {
    let mut lister = Lister { spec, reach, reader: Reader::by_name(spec), items: Vec::new() };
    lister.figures();
    lister.names();
    spec.diagrams.iter().for_each(|diagram| lister.diagram(diagram));
    spec.properties.iter().for_each(|property| lister.property(property));
    lister.scenarios();
    lister.sections();
    lister.items
}

struct Lister<'a> {
    spec: &'a Spec,
    reach: Reach,
    reader: Reader<'a>,
    items: Vec<Item>,
}

impl Lister<'_> {
    fn begin(&mut self, kind: Kind, name: &str, location: &Location) {
        self.items.push(Item { kind, name: name.to_owned(), location: location.clone(), facets: Vec::new() });
    }

    fn facet(&mut self, name: &str, text: &str, meaning: String, location: Option<&Location>) {
        let facet = Facet { name: name.to_owned(), text: one_line(text), meaning, location: location.cloned() };
        self.items.last_mut().expect("an item has begun").facets.push(facet);
    }

    fn plain(&mut self, name: &str, text: &str) {
        self.facet(name, text, text.to_owned(), None);
    }

    /// A list whose order does not matter.
    fn set(&mut self, name: &str, mut members: Vec<String>, location: Option<&Location>) {
        let text = members.join(", ");
        members.sort();
        self.facet(name, &text, members.join(","), location);
    }

    fn written(&mut self, name: &str, written: Option<&Written>) {
        if let Some(Written { text, expr, location, .. }) = written {
            self.facet(name, text, format!("{:?}", self.reader.read(expr)), Some(location));
        }
    }

    fn figures(&mut self) {
        let spec = self.spec;
        for parameter in &spec.parameters {
            self.begin(Kind::Parameter, &parameter.name, &parameter.location);
            for (part, range) in parameter.ranges() {
                let shown = range.show(parameter.dimension);
                match part {
                    Part::Main => self.plain("", &shown),
                    Part::Row(key) => self.plain(&format!("row {key}"), &shown),
                    Part::Case(index) => {
                        let case = &parameter.cases()[index];
                        self.plain(&format!("case {}", case.name), &shown);
                        self.written(&format!("case {} when", case.name), Some(&case.when));
                    }
                }
            }
            if parameter.cases().len() > 1 {
                self.plain("cases", &parameter.cases().iter().map(|case| &*case.name).collect::<Vec<_>>().join(", "));
            }
            let node = self.node("parameters", &parameter.name);
            self.rest("", node, &["min", "max", "value", "table", "cases"]);
            for (name, case) in node.into_iter().flat_map(|node| node.entries_of("cases")) {
                self.rest(&format!("cases.{name}"), Some(case), &["min", "max", "when"]);
            }
        }
        for formula in &spec.formulas {
            self.begin(Kind::Formula, &formula.name, &formula.location);
            let arguments: Vec<&str> = formula.arguments.iter().map(|(name, _)| name.as_str()).collect();
            let units: Vec<_> = formula.arguments.iter().map(|(_, dimension)| dimension.name()).collect();
            let text = format!("({}) = {}", arguments.join(", "), formula.text);
            self.facet("", &text, term(spec, &formula.body), None);
            self.plain("types", &format!("{} to {}", units.join(", "), formula.result.name()));
            self.rest("", self.node("formulas", &formula.name), &["of", "gives", "is"]);
        }
    }

    fn names(&mut self) {
        let spec = self.spec;
        for variable in &spec.variables {
            let (kind, start) =
                if variable.input.is_some() { (Kind::Input, "default") } else { (Kind::Variable, "initial") };
            self.begin(kind, &variable.name, &variable.location);
            if !variable.values.is_empty() {
                self.set("values", variable.values.iter().map(|&value| spec.show(variable.ty, value)).collect(), None);
            }
            self.plain(start, &spec.show(variable.ty, variable.initial));
            if let Some(input) = &variable.input {
                input.declared.iter().for_each(|(subject, key)| self.plain("declared", &format!("{subject}.{key}")));
                self.written("forget", input.forget.as_ref());
            }
            let node = self.node(if kind == Kind::Input { "inputs" } else { "variables" }, &variable.name);
            self.rest("", node, &["values", start, "declared", "forget"]);
        }
        for (name, node) in spec.section("definitions").into_iter().flat_map(Node::entries) {
            self.begin(Kind::Definition, name, &node.location());
            match spec.definition_named(name) {
                Some(definition) => self.written("", Some(&definition.value)),
                // One that reads the log has no meaning outside an observation.
                None => node.get("is").into_iter().for_each(|text| self.leaves("", text)),
            }
            self.rest("", Some(node), &["is"]);
        }
        for (name, node) in self.declared("functions") {
            self.begin(Kind::Function, name, &node.location());
            self.rest("", Some(node), &[]);
        }
        for assumption in &spec.assumptions {
            self.begin(Kind::Assumption, &assumption.name, &assumption.condition.location);
            self.written("", Some(&assumption.condition));
            self.rest("", self.node("assume", &assumption.name), &["is"]);
        }
        for timer in &spec.timers {
            self.begin(Kind::Timer, &timer.name, &timer.location);
            let name = &spec[timer.parameter].name;
            self.plain(
                "",
                &match timer.expiry {
                    Expiry::Within => name.clone(),
                    Expiry::AtMin => format!("{name}.min"),
                    Expiry::AtMax => format!("{name}.max"),
                    Expiry::ByMin => format!("by {name}.min"),
                },
            );
        }
    }

    fn diagram(&mut self, diagram: &Diagram) {
        self.begin(Kind::Diagram, &diagram.name, &diagram.location);
        self.plain("side", diagram.side.name());
        diagram.states.iter().take(1).for_each(|first| self.plain("first state", &first.name));
        self.written("active", diagram.active.as_ref());
        let node = self.node("diagrams", &diagram.name);
        self.rest("", node, &["side", "active", "timers", "variables", "functions", "global", "states"]);
        self.start_order(diagram);
        let state_node = |name: &str| node.and_then(|node| node.get("states")?.get(name));
        for state in &diagram.states {
            self.begin(Kind::State, &format!("{}.{}", diagram.name, state.name), &state.location);
            self.actions(&state.actions);
            self.rest("", state_node(&state.name), &["do", "exits"]);
        }
        let exits = diagram.states.iter().flat_map(|state| state.exits.iter().map(|arc| (state.name.as_str(), arc)));
        for (from, arc) in diagram.global.iter().map(|arc| ("*", arc)).chain(exits) {
            let to = &diagram.states[arc.to].name;
            let id = if arc.id == *to { String::new() } else { format!(" ({})", arc.id) };
            self.begin(Kind::Arc, &format!("{}.{from} -> {to}{id}", diagram.name), &arc.location);
            self.written(if arc.urgency == Urgency::Must { "when" } else { "may" }, Some(&arc.condition));
            self.actions(&arc.actions);
            let list = if from == "*" {
                node.and_then(|own| own.get("global"))
            } else {
                state_node(from).and_then(|own| own.get("exits"))
            };
            let written = list.and_then(|list| list.items().iter().find(|own| own.location() == arc.location));
            self.rest("", written, &["when", "may", "to", "id", "do"]);
        }
    }

    /// The first states run in the order of their diagrams, which matters where one uses what an earlier one sets.
    fn start_order(&mut self, diagram: &Diagram) {
        let first = |diagram: &Diagram| {
            diagram
                .states
                .iter()
                .take(1)
                .flat_map(|state| &state.actions)
                .map(|own| own.effect.clone())
                .collect::<Vec<_>>()
        };
        let mut used = Vec::new();
        for effect in first(diagram) {
            if let Effect::Assign(id, _) = effect {
                used.push(id);
            }
            for expr in effect.reads() {
                self.spec.walk(expr, &mut |part| {
                    if let Expr::Variable(id) = part {
                        used.push(*id);
                    }
                });
            }
        }
        let sets = |own: &&Diagram| {
            first(own).iter().any(|effect| matches!(effect, Effect::Assign(id, _) if used.contains(id)))
        };
        let earlier = self.spec.diagrams.iter().take_while(|own| own.name != diagram.name).filter(sets);
        let earlier: Vec<String> = earlier.map(|own| own.name.clone()).collect();
        if self.reach == Reach::Everything && !earlier.is_empty() {
            self.set("starts after", earlier, None);
        }
    }

    fn actions(&mut self, actions: &[Action]) {
        let Some(last) = actions.last() else { return };
        let meaning = actions.iter().map(|action| self.reader.effect(&action.effect)).collect();
        self.facet("do", &Action::one_line(actions), meaning, Some(&last.location));
    }

    fn property(&mut self, property: &Property) {
        self.begin(Kind::Property, &property.id, &property.location);
        claim_parts(&property.claim).into_iter().for_each(|(key, part)| self.written(key, part));
        let written = self.node("properties", &property.id);
        if written.is_some_and(|node| node.get("scenarios").is_some()) {
            self.set("scenarios", property.families.iter().map(|&id| self.spec[id].name.clone()).collect(), None);
        }
        self.written("only", property.only.as_ref());
        self.written("shortfall", property.shortfall.as_ref());
        if property.settled {
            self.plain("settled", "true");
        }
        if property.expect_violated.is_some() {
            self.plain("expect", "violated");
        }
        if property.guard && self.reach == Reach::Everything {
            self.plain("guard", "true");
        }
        let parts = claim_parts(&property.claim).into_iter().map(|(key, _)| key);
        let listed: Vec<&str> = parts.chain(["scenarios", "only", "shortfall", "settled", "expect", "guard"]).collect();
        self.rest("", written, &listed);
    }

    fn scenarios(&mut self) {
        let spec = self.spec;
        for family in &spec.families {
            self.begin(Kind::Scenario, &family.name, &family.location);
            let written = spec.section("scenarios").and_then(|all| all.get(&family.name)?.get("for"));
            for (id, values) in &family.inputs {
                let input = &spec[*id];
                let location = written.and_then(|inputs| inputs.get(&input.name)).map(Node::location);
                self.set(&input.name, values.iter().map(|&v| spec.show(input.ty, v)).collect(), location.as_ref());
            }
            self.written("only", family.only.as_ref());
            for setting in &family.settings {
                self.plain(
                    &spec.bound_name(setting.bound),
                    &spec[setting.bound.parameter].dimension.show(setting.value),
                );
            }
            self.rest("", self.node("scenarios", &family.name), &["for", "only", "set"]);
        }
    }
}
