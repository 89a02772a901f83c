//! What has a set of values: inputs, variables, event fields and registers.

use super::expr::Scope;
use super::{Meaning, Resolver, check_identifier, check_label, prose};
use crate::error::Result;
use crate::syntax::is_identifier;
use crate::*;

/// A type, and the values allowed; none for any.
type Domain = (Type, Vec<i64>);

fn type_named(name: &str) -> Result<Domain> {
    if name == "bool" {
        return Ok((Type::Bool, vec![0, 1]));
    }
    let names = || Dimension::ALL.map(Dimension::name).into_iter().chain(["bool"]);
    Ok((Type::Quantity(Dimension::named(name).map_err(|_| SpecError::unknown("type", name, names()))?), Vec::new()))
}

impl<'t> Resolver<'t> {
    /// Each input and variable in the order of [`Spec::variables`], with whether it is an input and its diagram.
    fn variable_items(&self) -> Vec<(&'t str, &'t Node, bool, &'t Node)> {
        let body = self.body;
        let owners = [body].into_iter().chain(body.entries_of("diagrams").map(|(_, diagram)| diagram));
        let variables = owners.flat_map(|owner| owner.entries_of("variables").map(move |(n, i)| (n, i, false, owner)));
        body.entries_of("inputs").map(|(name, item)| (name, item, true, body)).chain(variables).collect()
    }

    pub(super) fn declare_variables(&mut self) -> Result<()> {
        for (name, item, is_input, owner) in self.variable_items() {
            self.declare(name, item, Meaning::Variable(VariableId(self.spec.variables.len())))?;
            let (ty, values) = self.domain(item)?;
            if is_input && values.is_empty() {
                return Err(item
                    .key_error("an input needs `values`")
                    .with_help("list those that scenarios choose from"));
            }
            let initial = match item.get(if is_input { "default" } else { "initial" }) {
                Some(node) => node.read(|text| self.spec.parse_among(name, ty, &values, text))?,
                None => values.first().copied().unwrap_or(0),
            };
            let declared = item.get("declared").map(declared).transpose()?;
            self.spec.variables.push(Variable {
                name: name.to_owned(),
                about: prose(item, "about")?,
                ty,
                values,
                initial,
                input: is_input.then_some(Input { declared, forget: None }),
                logged: Vec::new(),
                hidden: item.flag("hidden")?,
                side: item.side(owner.side(Side::Link)?)?,
                location: item.location(),
            });
        }
        Ok(())
    }

    /// `forget` and `logged`.
    pub(super) fn variables_in_logs(&mut self) -> Result<()> {
        for (index, (name, item, ..)) in self.variable_items().into_iter().enumerate() {
            let forget = self.optional_condition(item, "forget", Scope::diagrams("`forget`"))?;
            let mut logged = Vec::new();
            for entry in item.items_of("logged") {
                let (event, field) = self.event_field(entry)?;
                if self.spec[event].fields[field].ty != self.spec.variables[index].ty {
                    return Err(entry.error(format!("this field and `{name}` differ in type")));
                }
                logged.push((event, field));
            }
            let variable = &mut self.spec.variables[index];
            variable.logged = logged;
            if let Some(input) = &mut variable.input {
                input.forget = forget;
            }
        }
        Ok(())
    }

    pub(super) fn declare_events(&mut self) -> Result<()> {
        for (name, item) in self.body.entries_of("events") {
            check_label(name, item)?;
            let mut fields = Vec::new();
            for (name, node) in item.entries_of("fields") {
                check_identifier(name, node)?;
                if name == "time" || name == "uncertainty" {
                    return Err(node.key_error(format!("`event.{name}` is built in")).with_help("choose another name"));
                }
                let (ty, values) = match node.as_text() {
                    Some(text) if is_identifier(text) => node.read(type_named)?,
                    _ => self.listed(node, None)?,
                };
                fields.push(Field { name: name.to_owned(), ty, values });
            }
            let (about, open, location) = (prose(item, "about")?, item.flag("open")?, item.location());
            let listed = item.text_of("listed")?;
            let mut event = EventKind { name: name.to_owned(), about, fields, split: None, open, listed, location };
            event.split = item.get("split").map(|node| node.read(|name| event.find_field(name))).transpose()?;
            self.spec.events.push(event);
        }
        Ok(())
    }

    pub(super) fn declare_registers(&mut self) -> Result<()> {
        for (name, item) in self.body.entries_of("registers") {
            let (ty, values) = self.domain(item)?;
            let initial = item.get("initial").map(|node| node.read(|t| self.spec.parse_among(name, ty, &values, t)));
            self.add_register(name, item, (ty, values), initial.transpose()?)?;
        }
        for (name, item) in self.body.entries_of("averages") {
            let (event, field) = self.event_field(item.require("of")?)?;
            let ty = self.spec[event].fields[field].ty;
            for end in ["low", "high"] {
                self.add_register(&format!("{name}_{end}"), item, (ty, Vec::new()), None)?;
            }
        }
        Ok(())
    }

    fn add_register(&mut self, name: &str, item: &Node, (ty, values): Domain, initial: Option<i64>) -> Result<()> {
        self.declare(name, item, Meaning::Register(RegisterId(self.spec.registers.len())))?;
        let (name, about, location) = (name.to_owned(), prose(item, "about")?, item.location());
        self.spec.registers.push(Register { name, about, ty, initial, location });
        self.register_values.push(values);
        Ok(())
    }

    fn domain(&mut self, item: &Node) -> Result<Domain> {
        let named = item.get("type").map(|node| node.read(type_named)).transpose()?;
        match (item.get("values"), named) {
            (Some(values), named) => self.listed(values, named.map(|(ty, _)| ty)),
            (None, Some(named)) => Ok(named),
            (None, None) => type_named("bool"),
        }
    }

    fn listed(&mut self, list: &Node, ty: Option<Type>) -> Result<Domain> {
        let texts = list.spelt_out()?;
        let is_word = |text: &str| text.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let is_bool = |text: &str| text.eq_ignore_ascii_case("true") || text.eq_ignore_ascii_case("false");
        let ty = match (ty, texts.iter().find(|(text, _)| text.parse::<f64>().is_err())) {
            (Some(ty), _) => ty,
            _ if texts.iter().all(|(text, _)| is_bool(text)) => Type::Bool,
            _ if is_word(&texts[0].0) => Type::Symbol,
            (_, Some((text, node))) => Type::Quantity(parse_quantity(text).map_err(|error| node.place(error))?.0),
            (_, None) => Type::Quantity(Dimension::Number),
        };
        let mut values = Vec::new();
        for (text, node) in &texts {
            if ty == Type::Symbol && (!is_identifier(&text.replace('-', "_")) || !is_word(text) || is_bool(text)) {
                let help = "the values are all words (letters, digits and `_`), or all quantities of one kind";
                return Err(node.error(format!("`{text}` cannot be a word")).with_help(help));
            }
            if ty == Type::Symbol && self.spec.symbol_named(text).is_none() {
                if self.spec.symbols.len() >= limits::WORDS {
                    return Err(node.error(format!("the spec has more than {} words", limits::WORDS)));
                }
                self.spec.symbols.push(text.clone());
            }
            let value = self.spec.parse_value(ty, text).map_err(|error| node.place(error))?;
            if values.contains(&value) {
                return Err(node.error(format!("`{text}` is listed twice")));
            }
            values.push(value);
        }
        Ok((ty, values))
    }

    /// `event`, `event.field` or `event.field=word`.
    pub(super) fn mention(&self, node: &Node) -> Result<Mention> {
        node.read(|text| {
            let (path, value) = text.split_once('=').map_or((text, None), |(path, value)| (path.trim(), Some(value)));
            let Some((event, field)) = path.split_once('.') else {
                return Ok(Mention { event: self.spec.find_event(text)?, field: None, value: None });
            };
            let event = self.spec.find_event(event)?;
            let index = self.spec[event].find_field(field)?;
            let Field { ty, values, .. } = &self.spec[event].fields[index];
            let value = value.map(|value| self.spec.parse_among(path, *ty, values, value.trim())).transpose()?;
            Ok(Mention { event, field: Some(index), value })
        })
    }

    pub(super) fn event_field(&self, node: &Node) -> Result<(EventId, usize)> {
        match self.mention(node)? {
            Mention { event, field: Some(field), value: None } => Ok((event, field)),
            _ => Err(node.error("expected a field of an event").with_help("write it like `draw.power`")),
        }
    }

    pub(super) fn input_named(&self, name: &str) -> Result<VariableId> {
        match self.meaning(name) {
            Some(Meaning::Variable(id)) if self.spec[id].input.is_some() => Ok(id),
            Some(_) => Err(SpecError::new(format!("`{name}` is not an input")).with_help("declare it under `inputs`")),
            None => Err(SpecError::unknown("input", name, self.spec.inputs().map(|id| &self.spec[id].name))),
        }
    }

    /// The `for` of a family or view.
    pub(super) fn input_values(&self, item: &Node) -> Result<Vec<(VariableId, Vec<i64>)>> {
        let one = |(name, list): (&str, &Node)| {
            let id = self.input_named(name).map_err(|error| list.place_at_key(error))?;
            let input = &self.spec[id];
            if list.as_text() == Some("all") {
                return Ok((id, input.values.clone()));
            }
            let mut values = Vec::new();
            for (text, node) in list.spelt_out()? {
                let value = self.spec.parse_among(name, input.ty, &input.values, &text).map_err(|e| node.place(e))?;
                if values.contains(&value) {
                    return Err(node.error(format!("`{text}` is listed twice")));
                }
                values.push(value);
            }
            Ok((id, values))
        };
        item.entries_of("for").map(one).collect()
    }

    pub(super) fn all_input_values(&self) -> Vec<(VariableId, Vec<i64>)> {
        self.spec.inputs().map(|id| (id, self.spec[id].values.clone())).collect()
    }
}

fn declared(node: &Node) -> Result<(String, String)> {
    match node.text()?.split_once('.') {
        Some((subject, key)) if is_identifier(subject) && is_identifier(key) => Ok((subject.into(), key.into())),
        _ => Err(node.error("expected a subject and a key").with_help("`pse.type` stands for `@pse type=…`")),
    }
}
