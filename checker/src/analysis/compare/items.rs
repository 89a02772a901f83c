//! A spec as a flat list of named items, each with the facets that a change can touch. Prose is no facet.

use poecheck_spec::{
    Action, Claim, Diagram, Effect, Expiry, Location, Node, Part, Property, Spec, Term, Urgency, Written,
};

use super::diff::Kind;
use super::meaning::Reader;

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

/// The conditions and times of a claim, under their keys.
pub(super) fn claim_parts(claim: &Claim) -> Vec<(&'static str, Option<&Written>)> {
    match claim {
        Claim::Invariant { when, always } => vec![("when", when.as_ref()), ("always", Some(always))],
        Claim::Deadline { when, then, unless, within } => {
            vec![("when", Some(when)), ("then", Some(then)), ("unless", unless.as_ref()), ("within", Some(within))]
        }
        Claim::Delay { when, then, unless, after } => {
            vec![("when", Some(when)), ("then", Some(then)), ("unless", unless.as_ref()), ("not_before", Some(after))]
        }
        Claim::Reachable(goal) => vec![("reachable", Some(goal))],
        Claim::Progress { rest } => vec![("rest", Some(rest))],
    }
}

pub(super) fn items(spec: &Spec) -> Vec<Item> {
    let mut lister = Lister { spec, reader: Reader::by_name(spec), items: Vec::new() };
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
        }
        for formula in &spec.formulas {
            self.begin(Kind::Formula, &formula.name, &formula.location);
            let arguments: Vec<&str> = formula.arguments.iter().map(|(name, _)| name.as_str()).collect();
            let units: Vec<_> = formula.arguments.iter().map(|(_, dimension)| dimension.name()).collect();
            let text = format!("({}) = {}", arguments.join(", "), formula.text);
            self.facet("", &text, term(spec, &formula.body), None);
            self.plain("types", &format!("{} to {}", units.join(", "), formula.result.name()));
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
        }
        for (name, node) in spec.section("definitions").into_iter().flat_map(Node::entries) {
            self.begin(Kind::Definition, name, &node.location());
            match spec.definition_named(name) {
                Some(definition) => self.written("", Some(&definition.value)),
                // One that reads the log has no meaning outside an observation.
                None => node.get("is").into_iter().for_each(|text| self.leaves("", text)),
            }
        }
        for assumption in &spec.assumptions {
            self.begin(Kind::Assumption, &assumption.name, &assumption.condition.location);
            self.written("", Some(&assumption.condition));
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
        for state in &diagram.states {
            self.begin(Kind::State, &format!("{}.{}", diagram.name, state.name), &state.location);
            self.actions(&state.actions);
        }
        let exits = diagram.states.iter().flat_map(|state| state.exits.iter().map(|arc| (state.name.as_str(), arc)));
        for (from, arc) in diagram.global.iter().map(|arc| ("*", arc)).chain(exits) {
            let to = &diagram.states[arc.to].name;
            let id = if arc.id == *to { String::new() } else { format!(" ({})", arc.id) };
            self.begin(Kind::Arc, &format!("{}.{from} -> {to}{id}", diagram.name), &arc.location);
            self.written(if arc.urgency == Urgency::Must { "when" } else { "may" }, Some(&arc.condition));
            self.actions(&arc.actions);
        }
    }

    fn actions(&mut self, actions: &[Action]) {
        let Some(last) = actions.last() else { return };
        let meaning = |action: &Action| match &action.effect {
            Effect::Assign(id, choices) => {
                let choices: Vec<_> = choices.iter().map(|choice| self.reader.read(choice)).collect();
                format!("{} {choices:?};", self.spec[*id].name)
            }
            Effect::Start(id) => format!("start {};", self.spec[*id].name),
            Effect::Stop(id) => format!("stop {};", self.spec[*id].name),
            Effect::If(condition) => format!("if {:?};", self.reader.read(condition)),
            Effect::Else => "else;".to_owned(),
            Effect::End => "end;".to_owned(),
            Effect::Call | Effect::Return => String::new(),
        };
        let meaning = actions.iter().map(meaning).collect();
        self.facet("do", &Action::one_line(actions), meaning, Some(&last.location));
    }

    fn property(&mut self, property: &Property) {
        self.begin(Kind::Property, &property.id, &property.location);
        claim_parts(&property.claim).into_iter().for_each(|(key, part)| self.written(key, part));
        let written = self.spec.section("properties").and_then(|all| all.get(&property.id));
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
        }
    }

    /// The sections that are compared as they are written.
    fn sections(&mut self) {
        use Kind::*;
        let sections = [
            ("matrices", Matrix),
            ("events", Event),
            ("registers", Register),
            ("observations", Observation),
            ("averages", Average),
            ("views", View),
            ("budget", Budget),
        ];
        for (section, kind) in sections {
            for (name, node) in self.spec.section(section).into_iter().flat_map(Node::entries) {
                if kind == Budget && node.entries().next().is_some() {
                    for (member, node) in node.entries() {
                        self.begin(kind, &format!("{name}.{member}"), &node.location());
                        self.leaves("", node);
                    }
                } else {
                    self.begin(kind, name, &node.location());
                    self.leaves("", node);
                }
            }
        }
    }

    fn leaves(&mut self, path: &str, node: &Node) {
        const PROSE: [&str; 7] = ["about", "allow", "message", "clause", "confidence", "source", "reason"];
        let below = |key: &str| if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") };
        if node.entries().next().is_some() {
            let entries = node.entries().filter(|(key, _)| !PROSE.contains(key));
            entries.for_each(|(key, node)| self.leaves(&below(key), node));
        } else if let Some(texts) = node.items().iter().map(Node::as_text).collect::<Option<Vec<_>>>() {
            let text = texts.join(", ");
            self.facet(path, &text, text.split_whitespace().collect(), Some(&node.location()));
        } else if !std::ptr::eq(node, &node.items()[0]) {
            // A rule goes by its first name, so that a new one does not shift the others.
            let mut names: Vec<&str> = Vec::new();
            for item in node.items() {
                let name = item.items_of("rule").first().and_then(Node::as_text).unwrap_or_default();
                names.push(name);
                let count = names.iter().filter(|other| **other == name).count();
                let label = if count == 1 && !name.is_empty() { name.to_owned() } else { format!("{name}#{count}") };
                self.leaves(&below(&label), item);
            }
        }
    }
}

fn term(spec: &Spec, own: &Term) -> String {
    let head = match own {
        Term::Constant(_) | Term::Argument(_) => format!("{own:?}"),
        Term::Parameter { id, end, .. } => format!("{}.{}", spec[*id].name, end.name()),
        Term::Call(id, _) => spec[*id].name.clone(),
        Term::Power(_, exponent) => format!("^{exponent}"),
        Term::Binary(operator, ..) => format!("{operator:?}"),
        Term::Compare(comparison, ..) => format!("{comparison:?}"),
        Term::Negate(_) => "-".to_owned(),
        Term::Sqrt(_) => "sqrt".to_owned(),
        Term::If(..) => "if".to_owned(),
    };
    format!("{head}({})", own.parts().into_iter().map(|part| term(spec, part)).collect::<Vec<_>>().join(","))
}
