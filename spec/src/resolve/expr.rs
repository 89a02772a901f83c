//! Checks the types of expressions and builds them. Names are looked up in [`super::names`].

use super::{Resolver, prose};
use crate::error::Result;
use crate::syntax::{Ast, CONDITION, Form};
use crate::*;

/// What an expression may read.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// What the expression is, for errors.
    pub what: &'static str,
    pub allowed: Reads,
    /// The event that `event.NAME` reads.
    pub event: Option<EventId>,
}

impl Scope {
    const fn new(what: &'static str, inputs: bool, diagrams: bool) -> Self {
        Self { what, allowed: Reads { inputs, diagrams, log: false }, event: None }
    }

    pub const fn model(what: &'static str) -> Self {
        Self::new(what, true, true)
    }

    pub const fn inputs(what: &'static str) -> Self {
        Self::new(what, true, false)
    }

    pub const fn diagrams(what: &'static str) -> Self {
        Self::new(what, false, true)
    }

    pub const fn parameters(what: &'static str) -> Self {
        Self::new(what, false, false)
    }

    pub const fn and_log(self, event: Option<EventId>) -> Self {
        Self { allowed: Reads { log: true, ..self.allowed }, event, ..self }
    }
}

pub(super) struct Typed {
    pub expr: Expr,
    pub ty: Type,
    /// A bare `0`, which fits any unit.
    pub zero: bool,
}

impl Typed {
    pub fn new(expr: Expr, ty: Type) -> Self {
        Self { expr, ty, zero: false }
    }

    fn fits(&self, ty: Type) -> bool {
        self.ty == ty || (self.zero && matches!(ty, Type::Quantity(_)))
    }
}

/// Something that takes only certain values.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub name: &'a str,
    pub ty: Type,
    /// Empty for any.
    pub values: &'a [i64],
}

/// The work on one expression.
pub(super) struct Checker<'r, 't> {
    pub resolver: &'r Resolver<'t>,
    pub scope: Scope,
    /// The scalar being read: the expression's own, or that of a definition inside it.
    pub node: &'r Node,
    /// The definitions being expanded.
    pub expanding: Vec<String>,
    /// Whether it stopped at a field of an event, with no event in scope.
    pub lacked_event: bool,
    /// The slice of the text at which `BEGIN` marks a diagram's first state.
    pub begin: Option<&'r str>,
    depth: usize,
    terms: usize,
}

pub(super) fn describe(ty: Type) -> String {
    match ty {
        Type::Bool => "a condition".to_owned(),
        Type::Symbol => "a word".to_owned(),
        Type::Quantity(dimension) => format!("a {}", dimension.name()),
    }
}

pub(super) fn comparison(operator: &str) -> Option<Comparison> {
    Some(match operator {
        "=" => Comparison::Equal,
        "!=" | "≠" => Comparison::NotEqual,
        "<" => Comparison::Less,
        "<=" | "≤" => Comparison::LessOrEqual,
        ">" => Comparison::Greater,
        ">=" | "≥" => Comparison::GreaterOrEqual,
        _ => return None,
    })
}

/// The text on one line.
pub(super) fn unfolded(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(super) fn written(node: &Node, text: &str, expr: Expr, ty: Type) -> Written {
    Written { expr, ty, text: unfolded(text), location: node.mark.location() }
}

impl<'t> Resolver<'t> {
    pub(super) fn checker<'r>(&'r self, node: &'r Node, scope: Scope) -> Checker<'r, 't> {
        Checker {
            resolver: self,
            scope,
            node,
            expanding: Vec::new(),
            lacked_event: false,
            begin: None,
            depth: 0,
            terms: 0,
        }
    }

    /// An expression of any type. `text` is the node's text, or a slice of it.
    pub(super) fn any_value(&self, node: &Node, text: &str, scope: Scope) -> Result<Written> {
        let mut checker = self.checker(node, scope);
        let Typed { expr, ty, .. } = checker.check(&checker.parse(text)?)?;
        Ok(written(node, text, expr, ty))
    }

    pub(super) fn value_for(&self, node: &Node, text: &str, target: Target, scope: Scope) -> Result<Written> {
        let mut checker = self.checker(node, scope);
        let expr = checker.assigned(&checker.parse(text)?, target)?;
        Ok(written(node, text, expr, target.ty))
    }

    pub(super) fn typed(&self, node: &Node, ty: Type, scope: Scope) -> Result<Written> {
        self.value_for(node, node.text()?, Target { name: "", ty, values: &[] }, scope)
    }

    pub(super) fn condition(&self, node: &Node, scope: Scope) -> Result<Written> {
        self.typed(node, Type::Bool, scope)
    }

    pub(super) fn optional_condition(&self, item: &Node, key: &str, scope: Scope) -> Result<Option<Written>> {
        item.get(key).map(|node| self.condition(node, scope)).transpose()
    }

    /// Checks each definition by itself, and keeps those that read no log.
    pub(super) fn definitions(&mut self) -> Result<()> {
        for (name, item) in self.body.entries_of("definitions") {
            let node = item.require("is")?;
            let mut checker = self.checker(node, Scope::model("a definition").and_log(None));
            checker.expanding.push(name.to_owned());
            let checked = checker.check(&checker.parse(node.text()?)?);
            if checker.lacked_event {
                continue;
            }
            if let Some(Typed { expr, ty, .. }) = self.keep("definitions", name, checked)?
                && !self.spec.reads(&expr).log
            {
                let (about, side, value) = (prose(item, "about")?, item.side(Side::Link)?, node.text()?);
                let value = written(node, value, expr, ty);
                self.spec.definitions.push(Definition { name: name.to_owned(), about, side, value });
            }
        }
        Ok(())
    }
}

impl Checker<'_, '_> {
    /// Places an error at a slice of the scalar being read.
    pub fn place(&self, error: SpecError, part: &str) -> SpecError {
        self.node.place_at(error, part)
    }

    pub fn error(&self, part: &str, message: impl Into<String>) -> SpecError {
        self.place(SpecError::new(message), part)
    }

    pub fn parse<'a>(&self, text: &'a str) -> Result<Ast<'a>> {
        CONDITION.parse(text).map_err(|(error, part)| self.place(error, part))
    }

    /// Counts terms towards the limits.
    pub fn spend(&mut self, terms: usize) -> Result<()> {
        self.terms += terms;
        self.resolver.terms.set(self.resolver.terms.get() + terms);
        let excess = if self.terms > limits::EXPRESSION_TERMS {
            format!("the expression has more than {} terms", limits::EXPRESSION_TERMS)
        } else if self.resolver.terms.get() > limits::SPEC_TERMS {
            format!("the spec's expressions have more than {} terms", limits::SPEC_TERMS)
        } else if self.depth > limits::EXPRESSION_DEPTH {
            format!("the expression is nested more than {} deep", limits::EXPRESSION_DEPTH)
        } else {
            return Ok(());
        };
        Err(self.node.error(format!("{excess}, with definitions expanded")))
    }

    /// Runs `work` that many operations deeper.
    pub fn deeper<T>(&mut self, levels: usize, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += levels;
        let result = self.spend(1).and_then(|()| work(self));
        self.depth -= levels;
        result
    }

    pub fn check(&mut self, ast: &Ast) -> Result<Typed> {
        self.deeper(1, |this| match &ast.form {
            Form::Number => {
                let (dimension, value) = parse_quantity(ast.text).map_err(|error| this.place(error, ast.text))?;
                let zero = (dimension, value) == (Dimension::Number, 0);
                Ok(Typed { expr: Expr::Constant(value), ty: Type::Quantity(dimension), zero })
            }
            Form::Name { name, arguments, member } => this.name(ast.text, name, arguments.as_deref(), *member),
            Form::Negated(inner) => Ok(Typed::new(Expr::Not(Box::new(this.operand("!", inner)?)), Type::Bool)),
            Form::Chain(first, others) => match this.regrouped(ast)? {
                Some(regrouped) => this.check(&regrouped),
                None => Ok(Typed::new(this.chain(first, others)?, Type::Bool)),
            },
            Form::Sum(terms, signs) => this.sum(terms, signs),
            Form::Set(_) => Err(this.error(ast.text, "a set stands only after `in`")),
        })
    }

    pub fn expect(&mut self, ast: &Ast, ty: Type) -> Result<Expr> {
        let found = self.check(ast)?;
        if found.fits(ty) { Ok(found.expr) } else { Err(self.mismatch(ast, found.ty, ty)) }
    }

    fn mismatch(&self, ast: &Ast, found: Type, wanted: Type) -> SpecError {
        let message = format!("`{}` is {}, but {} is needed", unfolded(ast.text), describe(found), describe(wanted));
        let error = self.error(ast.text, message);
        match (&ast.form, wanted) {
            (Form::Number, Type::Quantity(dimension)) => match dimension.parse(ast.text) {
                Err(fault) => self.place(fault, ast.text),
                Ok(_) => error,
            },
            (Form::Number, Type::Bool) => error.with_help("write `TRUE` or `FALSE`"),
            (_, Type::Bool) => error.with_help("compare it with something"),
            _ => error,
        }
    }

    /// A value for `target`, which must be among its values as far as the text shows.
    pub fn assigned(&mut self, ast: &Ast, target: Target) -> Result<Expr> {
        let found = self.beside(ast, Some(target))?;
        if !found.fits(target.ty) {
            return Err(self.mismatch(ast, found.ty, target.ty));
        }
        match found.expr {
            Expr::Constant(value) if !target.values.is_empty() && !target.values.contains(&value) => {
                Err(self.not_among(target, ast.text))
            }
            expr => Ok(expr),
        }
    }

    /// Checks a value that is compared with `target`, or assigned to it: each word must be one of the target's.
    fn beside(&mut self, ast: &Ast, target: Option<Target>) -> Result<Typed> {
        let Some(target) = target.filter(|target| target.ty == Type::Symbol) else { return self.check(ast) };
        if matches!(ast.form, Form::Name { name, arguments: None, member: None } if !self.knows(name)) {
            return Err(self.not_among(target, ast.text));
        }
        let found = self.check(ast)?;
        match stray_word(&found.expr, target.values) {
            None => Ok(found),
            Some(word) => {
                let spec = &self.resolver.spec;
                Err(self.place(spec.not_among(target.name, target.ty, target.values, &spec[word]), ast.text))
            }
        }
    }

    fn not_among(&self, target: Target, text: &str) -> SpecError {
        self.place(self.resolver.spec.not_among(target.name, target.ty, target.values, text), text)
    }

    fn operand(&mut self, operator: &str, ast: &Ast) -> Result<Expr> {
        let found = self.check(ast)?;
        let help = match (operator, found.ty) {
            (_, Type::Bool) => return Ok(found.expr),
            ("+", Type::Quantity(_)) => "`+` adds only between two quantities, and means or elsewhere",
            ("*", Type::Quantity(_)) => "`*` means and; multiply in a formula",
            ("!", _) => "`!` binds tightest, so write `!(a = b)`",
            _ => "compare it with something",
        };
        Err(self.mismatch(ast, found.ty, Type::Bool).with_help(help))
    }

    fn chain(&mut self, first: &Ast, others: &[(&str, Ast)]) -> Result<Expr> {
        let operator = others[0].0;
        if let "+" | "*" | "^" = operator {
            let asts = [first].into_iter().chain(others.iter().map(|(_, ast)| ast));
            let levels = if operator == "^" { others.len() } else { 0 };
            let parts: Vec<Expr> = self.deeper(levels, |this| asts.map(|ast| this.operand(operator, ast)).collect())?;
            let differ = |a, b| Expr::Compare(Comparison::NotEqual, Box::new(a), Box::new(b));
            return Ok(match operator {
                "+" => Expr::Or(parts),
                "*" => Expr::And(parts),
                _ => parts.into_iter().reduce(differ).expect("a chain has operands"),
            });
        }
        match (others, comparison(operator)) {
            ([_, (second, _), ..], _) => {
                Err(self.error(second, "comparisons cannot be chained").with_help("join them with `*`"))
            }
            ([(_, right)], Some(comparison)) => self.compare(comparison, first, right),
            ([(_, Ast { form: Form::Set(members), .. })], None) if !members.is_empty() => {
                let tests = members.iter().map(|member| self.compare(Comparison::Equal, first, member));
                tests.collect::<Result<_>>().map(Expr::Or)
            }
            _ => Err(self.error(operator, "`in` needs a set of values").with_help("write `x in {a, b}`")),
        }
    }

    fn compare(&mut self, comparison: Comparison, left: &Ast, right: &Ast) -> Result<Expr> {
        let a = self.check(left)?;
        let b = self.beside(right, self.target(&a.expr))?;
        if let (Expr::Symbol(word), Some(target)) = (&a.expr, self.target(&b.expr))
            && target.ty == Type::Symbol
            && !target.values.contains(&(word.0 as i64))
        {
            return Err(self.not_among(target, left.text));
        }
        if !b.fits(a.ty) && !a.fits(b.ty) {
            return Err(self.mismatch(right, b.ty, a.ty));
        }
        if !matches!(comparison, Comparison::Equal | Comparison::NotEqual) && !matches!(a.ty, Type::Quantity(_)) {
            let error = self.error(left.text, format!("`{}` is {}, which has no order", left.text, describe(a.ty)));
            return Err(error.with_help("use `=`, `!=` or `in`"));
        }
        Ok(Expr::Compare(comparison, Box::new(a.expr), Box::new(b.expr)))
    }

    /// Values of one type, with that type and whether all are a bare `0`.
    pub fn alike(&mut self, asts: &[Ast]) -> Result<(Vec<Expr>, Type, bool)> {
        let found = asts.iter().map(|ast| self.check(ast)).collect::<Result<Vec<_>>>()?;
        let leader = found.iter().find(|typed| !typed.zero);
        let (ty, zero) = (leader.map_or(Type::Quantity(Dimension::Number), |typed| typed.ty), leader.is_none());
        match found.iter().zip(asts).find(|(typed, _)| !typed.fits(ty)) {
            Some((typed, ast)) => Err(self.mismatch(ast, typed.ty, ty)),
            None => Ok((found.into_iter().map(|typed| typed.expr).collect(), ty, zero)),
        }
    }
}

/// A word that the expression can give and that is not among `values`.
fn stray_word(expr: &Expr, values: &[i64]) -> Option<SymbolId> {
    match expr {
        Expr::Symbol(word) => Some(*word).filter(|word| !values.is_empty() && !values.contains(&(word.0 as i64))),
        Expr::If(_, a, b) => stray_word(a, values).or_else(|| stray_word(b, values)),
        _ => None,
    }
}
