//! The entry of each kind of item.

use poecheck_spec::*;

use super::{Entry, Kind};

pub(super) fn of(spec: &Spec, kind: Kind) -> Vec<Entry> {
    let variables = |inputs: bool| spec.variables.iter().filter(move |variable| variable.input.is_some() == inputs);
    match kind {
        Kind::Spec => builtins().iter().map(builtin).collect(),
        Kind::Parameter => spec.parameters.iter().map(parameter).collect(),
        Kind::Property => spec.properties.iter().map(|item| property(spec, item)).collect(),
        Kind::Diagram => spec.diagrams.iter().map(diagram).collect(),
        Kind::State => spec.diagrams.iter().flat_map(|of| of.states.iter().map(move |item| state(of, item))).collect(),
        Kind::Timer => spec.timers.iter().map(|item| timer(spec, item)).collect(),
        Kind::Input => variables(true).map(|item| variable(spec, kind, item)).collect(),
        Kind::Variable => variables(false).map(|item| variable(spec, kind, item)).collect(),
        Kind::Definition => spec.definitions.iter().map(definition).collect(),
        Kind::Formula => spec.formulas.iter().map(formula).collect(),
        Kind::Scenario => spec.families.iter().map(|item| family(spec, item)).collect(),
        Kind::Event => (0..spec.events.len()).map(|id| event(spec, EventId(id))).collect(),
        Kind::Rule => rules(spec),
        Kind::Lint => LintCode::ALL.map(lint).to_vec(),
    }
}

impl Entry {
    fn new(kind: Kind, name: &str, about: &str, location: Option<&Location>) -> Self {
        Self {
            kind,
            name: name.to_owned(),
            value: String::new(),
            about: about.to_owned(),
            clause: None,
            confidence: None,
            source: None,
            location: location.map(Into::into),
            facts: Vec::new(),
        }
    }

    fn valued(self, value: impl ToString) -> Self {
        Self { value: value.to_string(), ..self }
    }

    fn sourced(self, provenance: &Provenance) -> Self {
        let Provenance { clause, confidence, source, .. } = provenance.clone();
        Self { clause, confidence: Some(confidence), source, ..self }
    }

    /// Adds a line for each text that is not empty.
    fn with<T: ToString>(mut self, label: &'static str, texts: impl IntoIterator<Item = T>) -> Self {
        let texts = texts.into_iter().map(|text| text.to_string()).filter(|text| !text.is_empty());
        self.facts.extend(texts.map(|text| (label, text)));
        self
    }
}

fn joined(texts: impl IntoIterator<Item = impl ToString>) -> String {
    texts.into_iter().map(|text| text.to_string()).collect::<Vec<_>>().join(", ")
}

fn text(written: &Option<Written>) -> Option<&str> {
    written.as_ref().map(|written| written.text.as_str())
}

fn values(spec: &Spec, ty: Type, values: &[i64]) -> String {
    match ty {
        Type::Quantity(dimension) if values.is_empty() => format!("any {dimension:?}").to_lowercase(),
        Type::Bool => "FALSE, TRUE".to_owned(),
        _ => joined(values.iter().map(|&value| spec.show(ty, value))),
    }
}

fn cited(provenance: &Provenance) -> String {
    joined(
        provenance.clause.iter().cloned().chain([provenance.confidence.to_string()]).chain(provenance.source.clone()),
    )
}

fn builtin(builtin: &Builtin) -> Entry {
    let kind = if builtin.kind == BuiltinKind::Edition { "edition" } else { "proposal" };
    Entry::new(Kind::Spec, builtin.name, &builtin.title, None).valued(kind)
}

fn span(parameter: &Parameter, range: Range) -> String {
    match [range.min, range.max].map(|end| end.map(|value| parameter.dimension.show(value))) {
        [Some(min), Some(max)] if min == max => min,
        [Some(min), Some(max)] => format!("{min} to {max}"),
        [Some(min), None] => format!("at least {min}"),
        [None, Some(max)] => format!("at most {max}"),
        [None, None] => "any".to_owned(),
    }
}

fn parameter(parameter: &Parameter) -> Entry {
    let entry = Entry::new(Kind::Parameter, &parameter.name, &parameter.about, Some(&parameter.location));
    let entry = match &parameter.figure {
        Figure::Range { main, cases } => {
            let case = |case: &Case| {
                let range = span(parameter, case.over(*main));
                format!("{}: {range} when {} ({})", case.name, case.when.text, cited(&case.provenance))
            };
            entry.valued(span(parameter, *main)).with("case", cases.iter().map(case))
        }
        Figure::Table(rows) => {
            entry.valued("table").with("row", rows.iter().map(|(key, row)| format!("{key}: {}", span(parameter, *row))))
        }
    };
    entry.with("side", [parameter.side]).sourced(&parameter.provenance)
}

fn property(spec: &Spec, property: &Property) -> Entry {
    let entry = Entry::new(Kind::Property, &property.id, &property.says, Some(&property.location));
    let timed = |entry: Entry, when: &Written, then: &Written, unless| {
        entry.with("when", [&when.text]).with("then", [&then.text]).with("unless", text(unless))
    };
    let entry = match &property.claim {
        Claim::Invariant { when, always } => entry.with("when", text(when)).with("always", [&always.text]),
        Claim::Deadline { when, then, unless, within } => {
            timed(entry, when, then, unless).with("within", [&within.text])
        }
        Claim::Delay { when, then, unless, after } => {
            timed(entry, when, then, unless).with("not before", [&after.text])
        }
        Claim::Reachable(goal) => entry.with("reachable", [&goal.text]),
        Claim::Progress { rest } => entry.with("rest", [&rest.text]),
    };
    entry
        .valued(if property.expect_violated.is_some() { "expected to be violated" } else { "" })
        .with("reason", &property.expect_violated)
        .with("judged", property.settled.then_some("only once every reaction has run its course"))
        .with("scenarios", [joined(property.families.iter().map(|&id| &spec[id].name))])
        .with("only", text(&property.only))
        .sourced(&property.provenance)
}

fn arc(diagram: &Diagram, arc: &Arc) -> String {
    let how = if arc.urgency == Urgency::Must { "when" } else { "at will while" };
    let actions = if arc.actions.is_empty() { String::new() } else { format!("; {}", Action::one_line(&arc.actions)) };
    format!("to {} {how} {}{actions}", diagram.states[arc.to].name, arc.condition.text)
}

fn diagram(diagram: &Diagram) -> Entry {
    Entry::new(Kind::Diagram, &diagram.name, &diagram.title, Some(&diagram.location))
        .valued(crate::analysis::words::counted(diagram.states.len() as u64, "state"))
        .with("note", [&diagram.about])
        .with("abstracts", [&diagram.abstracts])
        .with("side", [diagram.side])
        .with("active", text(&diagram.active))
        .with("states", [joined(diagram.states.iter().map(|state| &state.name))])
        .with("global", diagram.global.iter().map(|global| arc(diagram, global)))
        .sourced(&diagram.provenance)
}

/// Each whole `IF`, call or other action, on a line.
fn statements(mut actions: &[Action]) -> Vec<String> {
    let mut lines = Vec::new();
    while !actions.is_empty() {
        let (first, rest) = actions.split_at(Action::extent(actions, 0).end);
        lines.push(Action::one_line(first));
        actions = rest;
    }
    lines
}

fn state(diagram: &Diagram, state: &State) -> Entry {
    Entry::new(Kind::State, &format!("{}.{}", diagram.name, state.name), &state.about, Some(&state.location))
        .with("does", statements(&state.actions))
        .with("exit", state.exits.iter().map(|exit| arc(diagram, exit)))
        .with("global", diagram.global.iter().map(|global| arc(diagram, global)))
        .with("unreached", &state.unreached)
        .sourced(&diagram.provenance)
}

fn timer(spec: &Spec, timer: &Timer) -> Entry {
    let parameter = &spec[timer.parameter];
    let value = match timer.expiry {
        Expiry::Within => parameter.name.clone(),
        Expiry::AtMin => format!("{}.min", parameter.name),
        Expiry::AtMax => format!("{}.max", parameter.name),
        Expiry::ByMin => format!("by {}.min", parameter.name),
    };
    let ranges = parameter.ranges().into_iter();
    Entry::new(Kind::Timer, &timer.name, &parameter.about, Some(&timer.location))
        .valued(value)
        .with(
            "figure",
            ranges.map(|(part, range)| format!("{}: {}", parameter.part_name(part), span(parameter, range))),
        )
        .with("diagram", [&spec[timer.diagram].name])
}

fn variable(spec: &Spec, kind: Kind, variable: &Variable) -> Entry {
    let declared = variable.input.as_ref().and_then(|input| input.declared.as_ref());
    Entry::new(kind, &variable.name, &variable.about, Some(&variable.location))
        .valued(values(spec, variable.ty, &variable.values))
        .with(if kind == Kind::Input { "default" } else { "initial" }, [spec.show(variable.ty, variable.initial)])
        .with("in a log", declared.map(|(subject, key)| format!("@{subject} {key}=VALUE")))
        .with("side", [variable.side])
}

fn definition(definition: &Definition) -> Entry {
    Entry::new(Kind::Definition, &definition.name, &definition.about, Some(&definition.value.location))
        .with("is", [&definition.value.text])
}

fn formula(formula: &Formula) -> Entry {
    Entry::new(Kind::Formula, &formula.name, &formula.about, Some(&formula.location))
        .with("of", [joined(formula.arguments.iter().map(|(name, _)| name))])
        .with("is", [&formula.text])
        .sourced(&formula.provenance)
}

fn family(spec: &Spec, family: &Family) -> Entry {
    let input = |(id, own): &(VariableId, Vec<i64>)| {
        format!("{} = {}", spec[*id].name, joined(own.iter().map(|&value| spec.show(spec[*id].ty, value))))
    };
    let setting = |set: &Setting| {
        format!("{} = {}", spec.bound_name(set.bound), spec[set.bound.parameter].dimension.show(set.value))
    };
    Entry::new(Kind::Scenario, &family.name, &family.about, Some(&family.location))
        .with("for", family.inputs.iter().map(input))
        .with("only", text(&family.only))
        .with("set", family.settings.iter().map(setting))
}

fn event(spec: &Spec, id: EventId) -> Entry {
    let event = &spec[id];
    let observations = spec.observations.iter().filter(|observation| observation.event == id);
    let marks = observations.clone().filter_map(|observation| {
        Some(format!("{}: {} turns true", observation.name, observation.trigger.as_ref()?.becomes.text))
    });
    let mut rules: Vec<&String> = observations.flat_map(|own| &own.rules).flat_map(|rule| &rule.names).collect();
    rules.sort();
    rules.dedup();
    let field = |field: &Field| format!("{}: {}", field.name, values(spec, field.ty, &field.values));
    Entry::new(Kind::Event, &event.name, &event.about, Some(&event.location))
        .with("field", event.fields.iter().map(field))
        .with("marks", marks)
        .with("rules", [joined(rules)])
}

/// An entry for each name that a violation in a log can have, with every rule that bears it.
fn rules(spec: &Spec) -> Vec<Entry> {
    let mut named: std::collections::BTreeMap<&str, Vec<(&Observation, Option<&Rule>)>> = Default::default();
    for observation in &spec.observations {
        if observation.trigger.is_some() {
            named.entry(&observation.rule).or_default().push((observation, None));
        }
        for rule in &observation.rules {
            rule.names.iter().for_each(|name| named.entry(name).or_default().push((observation, Some(rule))));
        }
    }
    let entry = |(name, uses): (&str, Vec<(&Observation, Option<&Rule>)>)| {
        let mut events: Vec<&str> = uses.iter().map(|(observation, _)| spec[observation.event].name.as_str()).collect();
        events.sort_unstable();
        events.dedup();
        let requirement = |&(observation, rule): &(&Observation, Option<&Rule>)| match rule {
            None => format!("at {}: the diagrams can take the step", observation.name),
            Some(rule) => {
                let when = text(&rule.when).map_or(String::new(), |when| format!(", when {when}"));
                let warns = if rule.severity == Severity::Warning { "only a warning; " } else { "" };
                format!("at {}{when}: {} ({warns}{})", observation.name, rule.require.text, cited(&rule.provenance))
            }
        };
        let location = uses[0].1.map_or(&uses[0].0.location, |rule| &rule.location);
        Entry::new(Kind::Rule, name, &format!("judged in a log at {}", joined(events)), Some(location))
            .with("requires", uses.iter().map(requirement))
    };
    named.into_iter().map(entry).collect()
}

fn lint(code: LintCode) -> Entry {
    Entry::new(Kind::Lint, code.name(), code.summary(), None)
        .valued(code.level())
        .with("meaning", [code.explanation()])
        .with("to allow", [format!("put `allow: [{code}]` on the item")])
}
