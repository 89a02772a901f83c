//! Formulas: arithmetic on real numbers.

use super::expr::{comparison, unfolded};
use super::{Links, Meaning, Resolver, check_identifier, check_links, prose};
use crate::error::Result;
use crate::quantity::parse_real;
use crate::syntax::{Ast, FORMULA, Form};
use crate::*;

impl Resolver<'_> {
    pub(super) fn declare_formulas(&mut self) -> Result<()> {
        for (name, item) in self.body.entries_of("formulas") {
            self.declare(name, item, Meaning::Formula(FormulaId(self.spec.formulas.len())))?;
            let arguments = item.entries_of("of").map(|(name, node)| {
                check_identifier(name, node)?;
                Ok((name.to_owned(), node.read(Dimension::named)?))
            });
            self.spec.formulas.push(Formula {
                name: name.to_owned(),
                about: prose(item, "about")?,
                side: item.side(Side::Link)?,
                arguments: arguments.collect::<Result<_>>()?,
                result: item.require("gives")?.read(Dimension::named)?,
                body: Term::Constant(0.0),
                text: unfolded(item.require("is")?.text()?),
                provenance: item.provenance()?,
                location: item.location(),
            });
        }
        Ok(())
    }

    pub(super) fn formula_bodies(&mut self) -> Result<()> {
        let items: Vec<_> = self.body.entries_of("formulas").collect();
        let mut links = Vec::new();
        for (index, (_, item)) in items.iter().enumerate() {
            let (body, used) = read(&self.spec, item.require("is")?, &self.spec.formulas[index].arguments)?;
            self.spec.formulas[index].body = body;
            links.push(used);
        }
        check_links(&links)
            .map_err(|(index, fault)| items[index].1.key_error(format!("the formula `{}` {fault}", items[index].0)))
    }
}

impl Formula {
    pub(super) fn check_count(&self, given: usize) -> Result<()> {
        if given == self.arguments.len() {
            return Ok(());
        }
        let names: Vec<&str> = self.arguments.iter().map(|(name, _)| name.as_str()).collect();
        Err(SpecError::new("wrong number of arguments").with_help(format!(
            "write `{}({})`",
            self.name,
            names.join(", ")
        )))
    }
}

impl Spec {
    /// Reads a scalar as the body of a formula with these arguments.
    pub fn term(&self, node: &Node, arguments: &[(String, Dimension)]) -> Result<Term> {
        Ok(read(self, node, arguments)?.0)
    }
}

fn read(spec: &Spec, node: &Node, arguments: &[(String, Dimension)]) -> Result<(Term, Links)> {
    let ast = FORMULA.parse(node.text()?).map_err(|(error, part)| node.place_at(error, part))?;
    let mut builder = Builder { spec, node, arguments, links: Links { terms: 0, uses: Vec::new() } };
    Ok((builder.term(&ast, 0)?, builder.links))
}

struct Builder<'a> {
    spec: &'a Spec,
    node: &'a Node,
    arguments: &'a [(String, Dimension)],
    links: Links,
}

impl Builder<'_> {
    fn term(&mut self, ast: &Ast, depth: usize) -> Result<Term> {
        self.links.terms += 1;
        let built = match &ast.form {
            _ if depth > limits::EXPRESSION_DEPTH => {
                Err(SpecError::new(format!("the formula is nested more than {} deep", limits::EXPRESSION_DEPTH)))
            }
            Form::Number => parse_real(ast.text).map(Term::Constant),
            Form::Negated(inner) => Ok(Term::Negate(Box::new(self.term(inner, depth + 1)?))),
            Form::Chain(first, others) => self.chain(first, others, depth + others.len()),
            Form::Name { name, arguments, member } => {
                let asts = arguments.as_deref().unwrap_or_default();
                let terms = asts.iter().map(|ast| self.term(ast, depth + asts.len())).collect::<Result<_>>()?;
                self.name(name, arguments.as_ref().map(|_| terms), *member)
            }
            Form::Set(_) => Err(SpecError::new("a formula has no sets")),
            Form::Sum(..) => unreachable!("a formula's sums are chains"),
        };
        built.map_err(|error| self.node.place_at(error, ast.text))
    }

    fn chain(&mut self, first: &Ast, others: &[(&str, Ast)], depth: usize) -> Result<Term> {
        if let [_, (second, _), ..] = others
            && (*second == "^" || comparison(second).is_some())
        {
            let error = SpecError::new(format!("`{second}` cannot be chained")).with_help("use brackets, or `and`");
            return Err(self.node.place_at(error, second));
        }
        let mut left = self.term(first, depth)?;
        for (symbol, right) in others {
            let a = Box::new(left);
            if *symbol == "^" {
                let exponent = right.text.parse().ok().filter(|exponent| *exponent <= limits::EXPONENT);
                let error = || SpecError::new(format!("an exponent is a whole number from 0 to {}", limits::EXPONENT));
                return Ok(Term::Power(a, exponent.ok_or_else(|| self.node.place_at(error(), right.text))?));
            }
            let b = Box::new(self.term(right, depth)?);
            left = match (*symbol, comparison(symbol)) {
                (_, Some(comparison)) => Term::Compare(comparison, a, b),
                ("+", _) => Term::Binary(Operator::Add, a, b),
                ("-", _) => Term::Binary(Operator::Subtract, a, b),
                ("*", _) => Term::Binary(Operator::Multiply, a, b),
                ("/", _) => Term::Binary(Operator::Divide, a, b),
                ("and", _) => Term::Binary(Operator::And, a, b),
                _ => Term::Binary(Operator::Or, a, b),
            };
        }
        Ok(left)
    }

    fn name(&mut self, name: &str, arguments: Option<Vec<Term>>, member: Option<&str>) -> Result<Term> {
        let count = arguments.as_ref().map(Vec::len);
        let mut terms = arguments.unwrap_or_default();
        if let (Some(index), None, None) = (self.arguments.iter().position(|a| a.0 == name), count, member) {
            return Ok(Term::Argument(index));
        }
        if let Some(id) = self.spec.parameter_named(name) {
            let row = if let [Term::Constant(row)] = terms[..] { Some(row as i64) } else { None };
            let end = self.spec[id].end_read(member, count, row)?;
            return Ok(Term::Parameter { id, end, key: terms.pop().map(Box::new) });
        }
        if let (Some(id), None) = (self.spec.formula_named(name), member) {
            self.spec[id].check_count(terms.len())?;
            self.links.uses.push(id.0);
            return Ok(Term::Call(id, terms));
        }
        let mut terms = terms.into_iter();
        let mut next = || Box::new(terms.next().expect("they were counted"));
        match (name, count, member) {
            ("sqrt", Some(1), None) => Ok(Term::Sqrt(next())),
            ("if", Some(3), None) => Ok(Term::If(next(), next(), next())),
            ("min" | "max", Some(count @ 1..), None) => {
                let operator = if name == "min" { Operator::Min } else { Operator::Max };
                let first = *next();
                Ok((1..count).fold(first, |left, _| Term::Binary(operator, Box::new(left), next())))
            }
            ("sqrt" | "if" | "min" | "max", ..) => Err(SpecError::new("wrong number of arguments")
                .with_help("write `sqrt(x)`, `if(test, a, b)`, `min(a, b, …)` or `max(a, b, …)`")),
            _ => {
                let parameters = self.spec.parameters.iter().map(|parameter| parameter.name.as_str());
                let formulas = self.spec.formulas.iter().map(|formula| formula.name.as_str());
                let names = self.arguments.iter().map(|a| a.0.as_str()).chain(parameters).chain(formulas);
                Err(SpecError::new(format!("unknown name `{name}`")).with_help(
                    match nearest(name, names.chain(["sqrt"])) {
                        Some(near) => format!("did you mean `{near}`?"),
                        None => "a formula reads only its arguments, parameters and formulas".to_owned(),
                    },
                ))
            }
        }
    }
}
