//! Diagrams: timers, states, arcs and actions.

use std::collections::HashMap;

use super::expr::{Scope, Target, unfolded, written};
use super::{Meaning, Resolver, check_identifier, check_label, prose};
use crate::error::Result;
use crate::syntax::{Form, Statement, statement};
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
        if parse_quantity(figure).is_ok() {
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

    pub(super) fn diagram_bodies(&mut self) -> Result<()> {
        for (index, (_, item)) in self.body.entries_of("diagrams").enumerate() {
            self.spec.diagrams[index].active = self.optional_condition(item, "active", Scope::inputs("`active`"))?;
            self.spec.diagrams[index].global = self.arcs(DiagramId(index), item.items_of("global"), false)?;
            for (number, (_, state)) in item.entries_of("states").enumerate() {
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

    fn actions(&self, item: &Node) -> Result<Vec<Action>> {
        let action = |node: &Node| {
            let timer = |name| self.spec.find_timer(name).map_err(|error| node.place_at(error, name));
            let effect = match statement(node.text()?) {
                Some(Statement::Command("start", name)) => Effect::Start(timer(name)?),
                Some(Statement::Command("stop", name)) => Effect::Stop(timer(name)?),
                Some(Statement::Assign(name, value)) => self.assignment(node, name, value)?,
                _ => {
                    let error = node.error(format!("`{}` is not an action", node.text()?));
                    return Err(error.with_help("write `x <= value`, `start x_timer` or `stop x_timer`"));
                }
            };
            Ok(Action { effect, text: unfolded(node.text()?), location: node.mark.location() })
        };
        item.items_of("do").iter().map(action).collect()
    }

    fn assignment(&self, node: &Node, name: &str, value: &str) -> Result<Effect> {
        let mut checker = self.checker(node, Scope::model("an action"));
        let id = match self.meaning(name) {
            Some(Meaning::Variable(id)) if self.spec[id].input.is_some() => {
                let error = checker.error(name, format!("`{name}` is an input, which only a scenario sets"));
                return Err(error.with_help("to assign it, declare it under `variables`"));
            }
            Some(Meaning::Variable(id)) => id,
            Some(_) => return Err(checker.error(name, format!("`{name}` is not a variable, so it cannot be assigned"))),
            None => self.spec.find_variable(name).map_err(|error| checker.place(error, name))?,
        };
        let Variable { ty, values, .. } = &self.spec[id];
        let target = Target { name, ty: *ty, values };
        let ast = checker.parse(value)?;
        let choices = match &ast.form {
            Form::Name { name: "any", arguments: None, member: None } => {
                checker.spend(values.len())?;
                let constant =
                    |&v: &i64| if *ty == Type::Symbol { Expr::Symbol(SymbolId(v as usize)) } else { Expr::Constant(v) };
                values.iter().map(constant).collect()
            }
            Form::Name { name: "any", arguments: Some(choices), member: None } => {
                choices.iter().map(|choice| checker.assigned(choice, target)).collect::<Result<_>>()?
            }
            _ => vec![checker.assigned(&ast, target)?],
        };
        if choices.is_empty() {
            let error = checker.error(value, "there are no values to choose from");
            return Err(error.with_help(format!("write `any(a, b)`, or give `{name}` its `values`")));
        }
        Ok(Effect::Assign(id, choices))
    }
}
