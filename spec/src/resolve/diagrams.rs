//! Diagrams: timers, states and arcs.

use std::collections::HashMap;

use super::expr::{Scope, written};
use super::{Meaning, Resolver, check_identifier, check_label, prose};
use crate::error::Result;
use crate::syntax::{Ast, CONDITION, Form};
use crate::*;

impl Resolver<'_> {
    pub(super) fn declare_diagrams(&mut self) -> Result<()> {
        for (name, item) in self.body.entries_of("diagrams") {
            check_identifier(name, item)?;
            if name == "event" || name == "log" || self.spec.parameter_named(name).is_some() {
                return Err(item.key_error(format!("`{name}.…` has another meaning")).with_help("choose another name"));
            }
            let diagram = DiagramId(self.spec.diagrams.len());
            for (name, node) in item.entries_of("timers") {
                if !name.ends_with("_timer") {
                    let error = node.key_error("a timer's name ends in `_timer`");
                    return Err(error.with_help(format!("call it `{name}_timer`")));
                }
                self.declare(name, node, Meaning::Timer)?;
                let (parameter, expiry) = node.read(|text| self.expiry(text))?;
                let (name, location) = (name.to_owned(), node.location());
                self.spec.timers.push(Timer { name, parameter, expiry, diagram, location });
            }
            let states = item.entries_of("states").map(|(name, state)| {
                check_identifier(name, state)?;
                Ok(State {
                    name: name.to_owned(),
                    about: prose(state, "about")?,
                    actions: Vec::new(),
                    exits: Vec::new(),
                    unreached: state.text_of("unreached")?,
                    location: state.location(),
                })
            });
            let states = states.collect::<Result<Vec<_>>>()?;
            if states.is_empty() {
                return Err(item.key_error(format!("the diagram `{name}` has no `states`")));
            }
            self.spec.diagrams.push(Diagram {
                name: name.to_owned(),
                title: prose(item, "title")?,
                about: prose(item, "about")?,
                abstracts: prose(item, "abstracts")?,
                logged_as: item.text_of("logged_as")?,
                side: item.side(Side::Link)?,
                active: None,
                states,
                global: Vec::new(),
                provenance: item.provenance()?,
                location: item.location(),
            });
        }
        Ok(())
    }

    fn expiry(&self, text: &str) -> Result<(ParameterId, Expiry)> {
        let (by, figure) = text.strip_prefix("by ").map_or((false, text), |figure| (true, figure.trim()));
        if parse_quantity(figure).is_ok() || figure.contains('±') {
            return Err(SpecError::new("a timer needs a parameter").with_help("put the time under `parameters`"));
        }
        let (name, member) = figure.split_once('.').map_or((figure, None), |(name, member)| (name, Some(member)));
        let id = self.spec.find_parameter(name)?;
        let parameter = &self.spec[id];
        if parameter.dimension != Dimension::Time {
            return Err(SpecError::new(format!("`{name}` is a {}, but a time is needed", parameter.dimension.name())));
        }
        if let Figure::Table(_) = parameter.figure {
            return Err(SpecError::new(format!("`{name}` is a table")).with_help("give a timer a range with `cases`"));
        }
        let end = if by || member.is_some() { Some(parameter.end_read(member, None, None)?) } else { None };
        match (by, end) {
            (_, None) => Ok((id, Expiry::Within)),
            (false, Some(End::Min)) => Ok((id, Expiry::AtMin)),
            (false, Some(End::Max)) => Ok((id, Expiry::AtMax)),
            (true, Some(End::Min)) => Ok((id, Expiry::ByMin)),
            (true, Some(End::Max)) => Err(SpecError::new("`by` goes only with `.min`")),
        }
    }

    /// Where `BEGIN` stands in an arc's condition, alone or joined by `+`, unless the spec has that name for an item.
    fn begin_in<'n>(&self, arc: &'n Node) -> Option<&'n str> {
        let text =
            arc.get("when")?.as_text().filter(|text| text.contains("BEGIN") && self.meaning("BEGIN").is_none())?;
        begin_among(&CONDITION.parse(text).ok()?)
    }

    /// Moves the state that `BEGIN` leads to to the front, before anything refers to a state by its index.
    pub(super) fn first_states(&mut self) -> Result<()> {
        for (index, (_, item)) in self.body.entries_of("diagrams").enumerate() {
            let mut first = None;
            for arc in item.items_of("global").iter().filter(|arc| self.begin_in(arc).is_some()) {
                let target = arc.require("to")?;
                let state = target.read(|name| self.spec.diagrams[index].find_state(name))?;
                if first.replace(state).is_some_and(|other| other != state) {
                    return Err(target.error("`BEGIN` leads to two states"));
                }
                if let Some(actions) = arc.get("do") {
                    let error = actions.key_error("an arc with `BEGIN` cannot have actions");
                    return Err(error.with_help("put them in its target"));
                }
            }
            self.spec.diagrams[index].states[..=first.unwrap_or(0)].rotate_right(1);
        }
        Ok(())
    }

    pub(super) fn diagram_bodies(&mut self) -> Result<()> {
        for (index, (_, item)) in self.body.entries_of("diagrams").enumerate() {
            self.spec.diagrams[index].active = self.optional_condition(item, "active", Scope::inputs("`active`"))?;
            self.spec.diagrams[index].global = self.arcs(DiagramId(index), item.items_of("global"), false)?;
            for number in 0..self.spec.diagrams[index].states.len() {
                let state = item.require("states")?.require(&self.spec.diagrams[index].states[number].name)?;
                let (actions, exits) =
                    (self.actions(state)?, self.arcs(DiagramId(index), state.items_of("exits"), true)?);
                let state = &mut self.spec.diagrams[index].states[number];
                (state.actions, state.exits) = (actions, exits);
            }
        }
        Ok(())
    }

    fn arcs(&self, diagram: DiagramId, items: &[Node], are_exits: bool) -> Result<Vec<Arc>> {
        let mut arcs: Vec<Arc> = Vec::new();
        let mut otherwise = None;
        let mut uses = HashMap::new();
        for item in items {
            let (urgency, node) = match (item.get("when"), item.get("may")) {
                (Some(node), None) => (Urgency::Must, node),
                (None, Some(node)) => (Urgency::May, node),
                (Some(_), Some(may)) => return Err(may.key_error("an arc has `when` or `may`, not both")),
                (None, None) => {
                    return Err(item
                        .error("the arc has no condition")
                        .with_help("give it `when` or `may`, if only `UCT`"));
                }
            };
            let condition = if are_exits && urgency == Urgency::Must && node.text()? == "ELSE" {
                if otherwise.replace(arcs.len()).is_some() {
                    return Err(node.error("a second `ELSE` in one state"));
                }
                written(node, "ELSE", Expr::Constant(1), Type::Bool)
            } else if let Some(begin) = self.begin_in(item).filter(|_| !are_exits) {
                let mut checker = self.checker(node, Scope::model("an arc"));
                checker.begin = Some(begin);
                let ast = checker.parse(node.text()?)?;
                // With nothing beside it, the arc only marks the first state.
                if ast.text == begin {
                    continue;
                }
                written(node, node.text()?, checker.expect(&ast, Type::Bool)?, Type::Bool)
            } else {
                self.condition(node, Scope::model("an arc"))?
            };
            let target = item.require("to")?;
            let to = target.read(|name| self.spec[diagram].find_state(name))?;
            let naming = item.get("id").unwrap_or(target);
            let name = naming.text()?;
            check_label(name, naming)?;
            let (count, explicit) = uses.entry(name).or_insert((0, false));
            (*count, *explicit) = (*count + 1, *explicit || item.get("id").is_some());
            if *count > 1 && *explicit {
                return Err(naming.error(format!("a second arc called `{name}`")).with_help("give it another `id`"));
            }
            let id = if *count == 1 { name.to_owned() } else { format!("{name}#{count}") };
            let (actions, unreached) = (self.actions(item)?, item.text_of("unreached")?);
            arcs.push(Arc { id, urgency, condition, actions, to, unreached, location: item.location() });
        }
        if let Some(otherwise) = otherwise {
            let others = arcs.iter().enumerate().filter(|(i, arc)| *i != otherwise && arc.urgency == Urgency::Must);
            let others: Vec<Expr> = others.map(|(_, arc)| arc.condition.expr.clone()).collect();
            if !others.is_empty() {
                arcs[otherwise].condition.expr = Expr::Not(Box::new(Expr::Or(others)));
            }
        }
        Ok(arcs)
    }
}

fn begin_among<'a>(ast: &Ast<'a>) -> Option<&'a str> {
    match &ast.form {
        Form::Name { name: name @ "BEGIN", arguments: None, member: None } => Some(name),
        Form::Chain(first, others) if others[0].0 == "+" => {
            begin_among(first).or_else(|| others.iter().find_map(|(_, operand)| begin_among(operand)))
        }
        _ => None,
    }
}
