//! The actions of states, arcs and functions.

use super::expr::{Checker, Scope, Target, describe, unfolded};
use super::{Meaning, Resolver, Unresolved, check_identifier};
use crate::error::Result;
use crate::statements::{KEYWORDS, Part, parts};
use crate::syntax::{Ast, Form, first_word};
use crate::*;

/// A slice of an entry of `do`.
#[derive(Clone, Copy)]
struct Piece<'n> {
    node: &'n Node,
    text: &'n str,
}

impl Piece<'_> {
    fn error(self, message: impl Into<String>) -> SpecError {
        self.node.place_at(SpecError::new(message), self.text)
    }

    fn action(self, effect: Effect) -> Action {
        let whole = self.node.as_text().unwrap_or_default();
        let location = match first_word(self.text) {
            Some((_, word)) if word.as_ptr() != whole.as_ptr() => self.node.mark.narrow(whole, word).location(),
            _ => self.node.mark.location(),
        };
        Action { effect, text: unfolded(self.text), location }
    }

    fn implied(self, effect: Effect) -> Action {
        Action { text: String::new(), ..self.action(effect) }
    }
}

/// An `IF` whose `END` is still to come.
struct Open<'n> {
    piece: Piece<'n>,
    has_else: bool,
    /// Whether it follows an `ELSE` and shares the `END` of that one's `IF`.
    chained: bool,
}

impl<'t> Resolver<'t> {
    /// Functions are only ever called as statements, so their names can clash with no other kind.
    pub(super) fn declare_functions(&mut self) -> Result<()> {
        let owners = [self.body].into_iter().chain(self.body.entries_of("diagrams").map(|(_, diagram)| diagram));
        for (name, item) in owners.flat_map(|owner| owner.entries_of("functions")) {
            check_identifier(name, item)?;
            if KEYWORDS.contains(&&*name.to_ascii_lowercase()) {
                let error = item.key_error(format!("`{name}` is a word of the language"));
                return Err(error.with_help("choose another name"));
            }
            if let Some(first) = self.functions.insert(name, item) {
                return Err(item.key_error(format!("`{name}` is also declared at {}", first.location())));
            }
        }
        Ok(())
    }

    /// Checks the functions that nothing calls too. Where one end keeps the base, those may name what it lacks.
    pub(super) fn function_bodies(&self) -> Result<()> {
        let checked = self.functions.keys().filter(|_| self.unresolved == Unresolved::Fail);
        checked.into_iter().try_for_each(|&name| self.body_of(name, &mut Vec::new()).map(drop))
    }

    /// The item's `do`.
    pub(super) fn actions(&self, item: &Node) -> Result<Vec<Action>> {
        self.actions_within(item, &mut Vec::new())
    }

    /// `callers` are the functions whose bodies are being read.
    fn actions_within(&self, item: &Node, callers: &mut Vec<&'t str>) -> Result<Vec<Action>> {
        let mut all = Vec::new();
        let functions: Vec<&str> = self.functions.keys().copied().collect();
        for node in item.items_of("do") {
            let found = parts(node.text()?, &functions).map_err(|(error, part)| node.place_at(error, part))?;
            all.extend(found.into_iter().map(|(text, part)| (Piece { node, text }, part)));
        }
        // Figures print `ELSE IF` both with an `END` of its own and without. The count tells which.
        let count = |is: fn(&Part) -> bool| all.iter().filter(|(_, part)| is(part)).count();
        let shares_end = count(|part| matches!(part, Part::If(_))) == count(|part| matches!(part, Part::End));

        let (mut actions, mut open) = (Vec::new(), Vec::new());
        let mut all = all.into_iter();
        while let Some((piece, part)) = all.next() {
            let mut checker = self.checker(piece.node, Scope::model("an action"));
            let timer = |name| self.spec.find_timer(name).map_err(|error| piece.node.place_at(error, name));
            let effect = match &part {
                Part::Assign(name, value) => checker.assignment(name, value)?,
                Part::Increment(name) => checker.count(name, Arithmetic::Sum)?,
                Part::Decrement(name) => checker.count(name, Arithmetic::Diff)?,
                Part::Start(name) => Effect::Start(timer(name)?),
                Part::Stop(name) => Effect::Stop(timer(name)?),
                Part::Call(name) => {
                    self.call(piece, name, callers, &mut actions)?;
                    continue;
                }
                Part::If(condition) | Part::ElseIf(condition) | Part::Elsif(condition) => {
                    let chained = matches!(part, Part::Elsif(_)) || (shares_end && matches!(part, Part::ElseIf(_)));
                    let mut own = piece;
                    if !matches!(part, Part::If(_)) {
                        begin_else(piece, &mut open)?;
                        if chained {
                            actions.push(piece.implied(Effect::Else));
                        } else {
                            let (word, rest) = piece.text.split_at("ELSE".len());
                            actions.push(Piece { text: word, ..piece }.action(Effect::Else));
                            own.text = rest.trim_start();
                        }
                    }
                    let action = own.action(Effect::If(checker.expect(condition, Type::Bool)?));
                    let Some((then, Part::Then)) = all.next() else {
                        return Err(piece.error("`THEN` is missing after this"));
                    };
                    actions.push(Action { text: format!("{} {}", action.text, then.text), ..action });
                    open.push(Open { piece: own, has_else: false, chained });
                    continue;
                }
                Part::Then => return Err(piece.error("this `THEN` follows no `IF`")),
                Part::Else => begin_else(piece, &mut open).map(|()| Effect::Else)?,
                Part::End => {
                    while open.pop().ok_or_else(|| piece.error("this `END` closes no `IF`"))?.chained {
                        actions.push(piece.implied(Effect::End));
                    }
                    Effect::End
                }
            };
            actions.push(piece.action(effect));
        }
        match open.pop() {
            Some(Open { piece, .. }) => Err(piece.error("this `IF` has no `END`")),
            None => Ok(actions),
        }
    }

    /// Adds a call, with the function's body after it.
    fn call(&self, piece: Piece, name: &str, callers: &mut Vec<&'t str>, actions: &mut Vec<Action>) -> Result<()> {
        let (&name, _) = self.functions.get_key_value(name).expect("only a function is read as a call");
        if let Some(start) = callers.iter().position(|&caller| caller == name) {
            return Err(piece.error(format!("`{name}` calls itself: {} -> {name}", callers[start..].join(" -> "))));
        }
        if callers.len() >= limits::CHAIN {
            return Err(piece.error(format!("a chain of more than {} functions", limits::CHAIN)));
        }
        let body = self.body_of(name, callers)?;
        let mut terms = self.terms.get() + body.len();
        body.iter().flat_map(|action| action.effect.reads()).for_each(|expr| expr.walk(&mut |_| terms += 1));
        self.terms.set(terms);
        if terms > limits::SPEC_TERMS {
            let most = limits::SPEC_TERMS;
            return Err(piece.error(format!("the spec has more than {most} terms, with functions expanded")));
        }
        if actions.len() + body.len() > limits::ACTIONS {
            return Err(piece.error(format!("more than {} actions, with functions expanded", limits::ACTIONS)));
        }
        actions.push(piece.action(Effect::Call));
        actions.extend(body);
        actions.push(piece.implied(Effect::Return));
        Ok(())
    }

    fn body_of(&self, name: &'t str, callers: &mut Vec<&'t str>) -> Result<Vec<Action>> {
        if let Some(body) = self.bodies.borrow().get(name) {
            return Ok(body.clone());
        }
        callers.push(name);
        let body = self.actions_within(self.functions[name], callers)?;
        callers.pop();
        self.bodies.borrow_mut().insert(name, body.clone());
        Ok(body)
    }
}

fn begin_else(piece: Piece, open: &mut [Open]) -> Result<()> {
    match open.last_mut().map(|last| std::mem::replace(&mut last.has_else, true)) {
        None => Err(piece.error("this `ELSE` follows no `IF`")),
        Some(true) => Err(piece.error("a second `ELSE` in one `IF`").with_help("an `END` may be missing before it")),
        Some(false) => Ok(()),
    }
}

impl Checker<'_, '_> {
    fn assignable(&self, name: &str) -> Result<VariableId> {
        let spec = &self.resolver.spec;
        match self.resolver.meaning(name) {
            Some(Meaning::Variable(id)) if spec[id].input.is_some() => {
                let error = self.error(name, format!("`{name}` is an input, which only a scenario sets"));
                Err(error.with_help("to assign it, declare it under `variables`"))
            }
            Some(Meaning::Variable(id)) => Ok(id),
            Some(_) => Err(self.error(name, format!("`{name}` is not a variable, so it cannot be assigned"))),
            None => spec.find_variable(name).map_err(|error| self.place(error, name)),
        }
    }

    /// `n++` and `n--`.
    fn count(&self, name: &str, operation: Arithmetic) -> Result<Effect> {
        let id = self.assignable(name)?;
        let ty = self.resolver.spec[id].ty;
        if ty != Type::Quantity(Dimension::Number) {
            let error = self.error(name, format!("`{name}` is {}, and only a number can count", describe(ty)));
            return Err(error.with_help("give it `values` such as `0..3`"));
        }
        let counted = Expr::Arithmetic(operation, Box::new(Expr::Variable(id)), Box::new(Expr::Constant(1)));
        Ok(Effect::Assign(id, vec![counted]))
    }

    fn assignment(&mut self, name: &str, value: &Ast) -> Result<Effect> {
        let (id, resolver) = (self.assignable(name)?, self.resolver);
        let Variable { ty, values, .. } = &resolver.spec[id];
        let target = Target { name, ty: *ty, values };
        let choices = match &value.form {
            Form::Name { name: "any", arguments: None, member: None } => {
                self.spend(values.len())?;
                let constant =
                    |&v: &i64| if *ty == Type::Symbol { Expr::Symbol(SymbolId(v as usize)) } else { Expr::Constant(v) };
                values.iter().map(constant).collect()
            }
            Form::Name { name: "any", arguments: Some(choices), member: None } => {
                choices.iter().map(|choice| self.assigned(choice, target)).collect::<Result<_>>()?
            }
            _ => vec![self.assigned(value, target)?],
        };
        if choices.is_empty() {
            let error = self.error(value.text, "there are no values to choose from");
            return Err(error.with_help(format!("write `any(a, b)`, or give `{name}` its `values`")));
        }
        Ok(Effect::Assign(id, choices))
    }
}
