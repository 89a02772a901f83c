//! Tells the `+` that adds from the `+` that means or.
//!
//! A `+` adds if it stands between two quantities, unless each of them belongs to a comparison of its own, as in
//! `n = 1 + m = 2`. The text is first parsed with every `+` as an or, and then again once the sums are known.

use super::Meaning;
use super::expr::{Checker, Typed, comparison, describe};
use crate::error::Result;
use crate::syntax::{Ast, CONDITION, Form};
use crate::*;

/// The first or last thing in an operand of `+` that binds tighter than a comparison.
#[derive(Clone, Copy)]
struct Edge<'s, 'a> {
    ast: &'s Ast<'a>,
    /// Whether it is one side of a comparison.
    compared: bool,
}

fn edge<'s, 'a>(operand: &'s Ast<'a>, last: bool) -> Edge<'s, 'a> {
    let mut edge = Edge { ast: operand, compared: false };
    while let Ast { form: Form::Chain(first, others), bracketed: false, .. } = edge.ast {
        let (operator, end) = &others[others.len() - 1];
        let compared = *operator == "in" || comparison(operator).is_some();
        edge = Edge { ast: if last { end } else { first }, compared };
    }
    edge
}

fn is_single(operand: &Ast) -> bool {
    operand.bracketed || !matches!(operand.form, Form::Chain(..))
}

impl Checker<'_, '_> {
    /// A chain of `+` parsed anew, if some of them add.
    pub fn regrouped<'a>(&self, ast: &Ast<'a>) -> Result<Option<Ast<'a>>> {
        let Form::Chain(first, others) = &ast.form else { return Ok(None) };
        if others[0].0 != "+" {
            return Ok(None);
        }
        let operand = |index: usize| if index == 0 { &**first } else { &others[index - 1].1 };
        let joins_quantities = |index: usize| {
            self.is_quantity(edge(operand(index), true).ast, 0)
                && self.is_quantity(edge(operand(index + 1), false).ast, 0)
        };
        let (mut sums, mut from) = (Vec::new(), 0);
        while from < others.len() {
            if !joins_quantities(from) {
                from += 1;
                continue;
            }
            let mut to = from + 1;
            while to < others.len() && is_single(operand(to)) && joins_quantities(to) {
                to += 1;
            }
            if !(edge(operand(from), true).compared && edge(operand(to), false).compared) {
                sums.extend(others[from..to].iter().map(|(operator, _)| *operator));
            } else if to > from + 1 {
                let error = self.error(others[from].0, "it is not clear which `+` adds and which means or");
                return Err(error.with_help("put the sum in brackets"));
            }
            from = to;
        }
        if sums.is_empty() {
            return Ok(None);
        }
        CONDITION.with_sums(&sums).parse(ast.text).map(Some).map_err(|(error, part)| self.place(error, part))
    }

    /// Whether it is a quantity if it is anything. `depth` counts the definitions that led here.
    fn is_quantity(&self, ast: &Ast, depth: usize) -> bool {
        let (resolver, event) = (self.resolver, self.scope.event);
        let (spec, quantity) = (&resolver.spec, |ty| matches!(ty, Type::Quantity(_)));
        let (name, arguments, member) = match &ast.form {
            Form::Number | Form::Sum(..) => return true,
            Form::Negated(_) | Form::Set(_) => return false,
            Form::Chain(first, others) => {
                let mut operands = [&**first].into_iter().chain(others.iter().map(|(_, operand)| operand));
                return others[0].0 == "+" && operands.all(|operand| self.is_quantity(operand, depth));
            }
            Form::Name { name, arguments, member } => (*name, arguments.as_deref(), *member),
        };
        match (resolver.meaning(name), arguments, member) {
            (Some(Meaning::Parameter(_) | Meaning::Formula(_)), ..) => true,
            (_, None, Some(member)) => match (name, event) {
                ("event", Some(id)) => spec[id].field_named(member).is_none_or(|at| quantity(spec[id].fields[at].ty)),
                _ => name == "event" || name == "log",
            },
            (_, Some([_, value, _]), _) if name == "if" => self.is_quantity(value, depth),
            (_, Some(_), _) => name != "known",
            (Some(Meaning::Variable(id)), ..) => quantity(spec[id].ty),
            (Some(Meaning::Register(id)), ..) => quantity(spec[id].ty),
            (Some(Meaning::Definition(node)), ..) if depth <= limits::CHAIN => {
                let key = (name.to_owned(), event);
                let known = resolver.quantities.borrow().get(&key).copied();
                known.unwrap_or_else(|| {
                    let parsed = node.as_text().and_then(|text| CONDITION.parse(text).ok());
                    let found = parsed.is_some_and(|ast| self.is_quantity(&ast, depth + 1));
                    resolver.quantities.borrow_mut().insert(key, found);
                    found
                })
            }
            _ => false,
        }
    }

    /// Terms joined by `+` and `-`. `signs` stand between them.
    pub fn sum(&mut self, terms: &[Ast], signs: &[&str]) -> Result<Typed> {
        let (parts, ty, zero) = self.deeper(signs.len(), |this| this.alike(terms))?;
        if !matches!(ty, Type::Quantity(_)) {
            let message = format!("`{}` needs quantities, not {}", signs[0], describe(ty));
            return Err(self.error(signs[0], message));
        }
        let mut parts = parts.into_iter();
        let first = parts.next().expect("a sum has terms");
        let expr = parts.zip(signs).fold(first, |sum, (term, &sign)| {
            let operation = if sign == "+" { Arithmetic::Sum } else { Arithmetic::Diff };
            Expr::Arithmetic(operation, Box::new(sum), Box::new(term))
        });
        Ok(Typed { expr, ty, zero })
    }
}
