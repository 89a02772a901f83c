//! What the names and calls in an expression stand for.

use super::expr::{Checker, Scope, Target, Typed, describe};
use super::{Meaning, timer_test};
use crate::error::Result;
use crate::syntax::Ast;
use crate::*;

const FUNCTIONS: [&str; 7] = ["min", "max", "sum", "diff", "if", "known", "total"];
const TIME: Type = Type::Quantity(Dimension::Time);

fn constant(name: &str) -> Option<bool> {
    match name {
        "TRUE" | "True" | "true" | "UCT" => Some(true),
        "FALSE" | "False" | "false" => Some(false),
        _ => None,
    }
}

impl<'r> Checker<'r, '_> {
    pub fn knows(&self, name: &str) -> bool {
        self.resolver.meaning(name).is_some() || self.resolver.spec.symbol_named(name).is_some()
    }

    /// The variable, field or register that the expression is, if it is one.
    pub fn target(&self, expr: &Expr) -> Option<Target<'r>> {
        let spec = &self.resolver.spec;
        let (name, ty, values) = match *expr {
            Expr::Variable(id) => (&spec[id].name, spec[id].ty, &spec[id].values),
            Expr::Logged(Logged::Register(id)) => (&spec[id].name, spec[id].ty, &self.resolver.register_values[id.0]),
            Expr::Logged(Logged::Field(index)) => {
                let field = &spec[self.scope.event?].fields[index];
                (&field.name, field.ty, &field.values)
            }
            _ => return None,
        };
        Some(Target { name, ty, values })
    }

    /// `text` is the whole of `name(arguments).member`.
    pub fn name(&mut self, text: &str, name: &str, arguments: Option<&[Ast]>, member: Option<&str>) -> Result<Typed> {
        let found = match (self.resolver.meaning(name), arguments, member) {
            (Some(Meaning::Parameter(id)), ..) => self.parameter(text, id, arguments, member)?,
            (Some(Meaning::Formula(id)), _, None) => self.call(text, id, arguments.unwrap_or_default())?,
            (_, None, Some(member)) => self.member(name, member)?,
            (_, Some(arguments), None) => self.function(name, arguments)?,
            (_, Some(_), Some(_)) => return Err(self.unknown("table", name, |m| matches!(m, Meaning::Parameter(_)))),
            (meaning, None, None) => self.word(name, meaning)?,
        };
        self.admit(text, &found.expr)?;
        Ok(found)
    }

    /// Refuses what the scope does not allow.
    fn admit(&self, text: &str, expr: &Expr) -> Result<()> {
        let Scope { what, allowed, .. } = self.scope;
        if allowed.inputs && allowed.diagrams && allowed.log {
            return Ok(());
        }
        let reads = self.resolver.spec.reads(expr);
        let source = match reads {
            Reads { log: true, .. } if !allowed.log => return Err(self.no_log(text)),
            Reads { diagrams: true, .. } if !allowed.diagrams => "the diagrams",
            Reads { inputs: true, .. } if !allowed.inputs => "an input",
            _ => return Ok(()),
        };
        let permitted = match allowed {
            Reads { inputs: true, .. } => "inputs and parameters",
            Reads { diagrams: true, .. } => "variables, timers and states",
            Reads { log: true, .. } => "the log and parameters",
            _ => "parameters",
        };
        let through = if matches!(expr, Expr::Parameter { key: None, .. }) { ", through its cases" } else { "" };
        let error = self.error(text, format!("`{text}` depends on {source}{through}"));
        Err(error.with_help(format!("{what} can read only {permitted}")))
    }

    fn no_log(&self, text: &str) -> SpecError {
        let error = self.error(text, format!("`{text}` comes from a log, which {} cannot read", self.scope.what));
        error.with_help("only an observation's `rules` and `remember`, and averages, read the log")
    }

    fn unknown(&self, noun: &str, name: &str, fits: fn(Meaning) -> bool) -> SpecError {
        let names = self.resolver.names.iter().filter(|(_, (meaning, _))| fits(*meaning));
        self.place(SpecError::unknown(noun, name, names.map(|(name, _)| name)), name)
    }

    fn word(&mut self, name: &str, meaning: Option<Meaning<'r>>) -> Result<Typed> {
        let spec = &self.resolver.spec;
        match meaning {
            Some(Meaning::Variable(id)) => return Ok(Typed::new(Expr::Variable(id), spec[id].ty)),
            Some(Meaning::Register(id)) => return Ok(Typed::new(Expr::Logged(Logged::Register(id)), spec[id].ty)),
            Some(Meaning::Definition(node)) => return self.expand(name, node),
            Some(_) => {
                return Err(self.error(name, format!("`{name}` is a timer")).with_help(format!("test `{name}_done`")));
            }
            None => {}
        }
        // It holds only before time zero, and its arc has made the target the first state.
        if self.begin.is_some_and(|begin| std::ptr::eq(begin, name)) {
            return Ok(Typed::new(Expr::Constant(0), Type::Bool));
        }
        if let Some(value) = constant(name) {
            return Ok(Typed::new(Expr::Constant(value.into()), Type::Bool));
        }
        if let Some((timer, done)) = timer_test(name) {
            let test = Expr::TimerDone(spec.find_timer(timer).map_err(|error| self.place(error, timer))?);
            return Ok(Typed::new(if done { test } else { Expr::Not(Box::new(test)) }, Type::Bool));
        }
        match spec.symbol_named(name) {
            Some(symbol) => Ok(Typed::new(Expr::Symbol(symbol), Type::Symbol)),
            None => Err(self.place(self.unknown_word(name), name)),
        }
    }

    fn unknown_word(&self, name: &str) -> SpecError {
        let spec = &self.resolver.spec;
        let error = SpecError::new(format!("unknown name `{name}`"));
        if let Some(diagram) = spec.diagrams.iter().find(|diagram| diagram.state_named(name).is_some()) {
            return error.with_help(format!("for the state, write `{}.{name}`", diagram.name));
        }
        let called = name.strip_suffix("_done").unwrap_or(name);
        if self.resolver.functions.contains_key(called) {
            return error.with_help(format!(
                "the function `{called}` gives no value and takes no time; declare `{called}_done` as a variable, or \
                 define it by a timer that the function starts"
            ));
        }
        match name {
            "BEGIN" => SpecError::new("`BEGIN` stands only in the `when` of a global arc, alone or joined by `+`"),
            "ELSE" => SpecError::new("`ELSE` stands only alone, as the `when` of a state's exit"),
            "any" => SpecError::new("`any` stands only alone, after `<=` in an action"),
            _ => {
                let tests = spec.timers.iter().map(|timer| format!("{}_done", timer.name));
                let names = self.resolver.names.keys().chain(&spec.symbols).cloned().chain(tests);
                match nearest(name, names.chain(["TRUE", "FALSE", "UCT", "ELSE"].map(String::from))) {
                    Some(near) => error.with_help(format!("did you mean `{near}`?")),
                    None => error.with_help("declare it under `variables`, `inputs` or `definitions`"),
                }
            }
        }
    }

    /// The definition may read anything; [`Self::admit`] then blames the use.
    fn expand(&mut self, name: &str, definition: &'r Node) -> Result<Typed> {
        if let Some(start) = self.expanding.iter().position(|open| open == name) {
            let chain = self.expanding[start..].join(" -> ");
            return Err(self.error(name, format!("`{name}` is defined by itself: {chain} -> {name}")));
        }
        if self.expanding.len() >= limits::CHAIN {
            return Err(self.error(name, format!("a chain of more than {} definitions", limits::CHAIN)));
        }
        let (node, scope) = (self.node, self.scope);
        (self.node, self.scope) = (definition, Scope::model(scope.what).and_log(scope.event));
        self.expanding.push(name.to_owned());
        let found = self.parse(definition.text()?).and_then(|ast| self.check(&ast));
        self.expanding.pop();
        (self.node, self.scope) = (node, scope);
        if self.lacked_event { Err(self.no_log(name)) } else { found }
    }

    fn member(&mut self, name: &str, member: &str) -> Result<Typed> {
        let spec = &self.resolver.spec;
        let (logged, ty) = match (name, member, self.scope.event) {
            ("event", "time", _) => (Logged::Time, TIME),
            ("event", "uncertainty", _) => (Logged::Uncertainty, TIME),
            ("event", _, Some(event)) => {
                let index = spec[event].find_field(member).map_err(|error| self.place(error, member))?;
                (Logged::Field(index), spec[event].fields[index].ty)
            }
            ("event", _, None) => {
                self.lacked_event = true;
                return Err(self.no_log(name));
            }
            ("log", "supply", _) => (Logged::Supply, Type::Quantity(Dimension::Power)),
            ("log", ..) => return Err(self.place(SpecError::unknown("value of the log", member, ["supply"]), member)),
            _ => {
                let diagram = match member {
                    "min" | "max" => spec.find_parameter(name).and_then(|_| spec.find_diagram(name)),
                    _ => spec.find_diagram(name),
                };
                let diagram = diagram.map_err(|error| self.place(error, name))?;
                let state = spec[diagram].find_state(member).map_err(|error| self.place(error, member))?;
                return Ok(Typed::new(Expr::InState(diagram, state), Type::Bool));
            }
        };
        Ok(Typed::new(Expr::Logged(logged), ty))
    }

    fn parameter(&mut self, text: &str, id: ParameterId, key: Option<&[Ast]>, member: Option<&str>) -> Result<Typed> {
        let parameter = &self.resolver.spec[id];
        let count = key.map(<[_]>::len);
        let key = key.and_then(<[_]>::first).map(|key| self.expect(key, Type::Quantity(Dimension::Number)));
        let key = key.transpose()?;
        let row = if let Some(Expr::Constant(row)) = key { Some(row) } else { None };
        let end = parameter.end_read(member, count, row).map_err(|error| self.place(error, text))?;
        Ok(Typed::new(Expr::Parameter { id, end, key: key.map(Box::new) }, Type::Quantity(parameter.dimension)))
    }

    fn call(&mut self, text: &str, id: FormulaId, arguments: &[Ast]) -> Result<Typed> {
        let formula = &self.resolver.spec[id];
        formula.check_count(arguments.len()).map_err(|error| self.place(error, text))?;
        let pairs = arguments.iter().zip(&formula.arguments);
        let arguments = pairs.map(|(ast, (_, dimension))| self.expect(ast, Type::Quantity(*dimension)));
        Ok(Typed::new(Expr::Call(id, arguments.collect::<Result<_>>()?), Type::Quantity(formula.result)))
    }

    fn function(&mut self, name: &str, arguments: &[Ast]) -> Result<Typed> {
        let operation = match (name, arguments) {
            ("min", [_, ..]) => Arithmetic::Min,
            ("max", [_, ..]) => Arithmetic::Max,
            ("sum", [_, ..]) => Arithmetic::Sum,
            ("diff", [_, _]) => Arithmetic::Diff,
            ("if", [test, _, _]) => {
                let test = self.expect(test, Type::Bool)?;
                let (branches, ty, zero) = self.alike(&arguments[1..])?;
                let [a, b] = <[Expr; 2]>::try_from(branches).expect("two were checked").map(Box::new);
                return Ok(Typed { expr: Expr::If(Box::new(test), a, b), ty, zero });
            }
            ("known" | "total", [argument]) => return self.of_log(name, argument),
            ("any", _) => return Err(self.place(self.unknown_word(name), name)),
            _ if FUNCTIONS.contains(&name) => {
                let usage = match name {
                    "diff" => "a, b",
                    "if" => "condition, a, b",
                    "known" | "total" => "x",
                    _ => "a, b, …",
                };
                return Err(self
                    .error(name, "wrong number of arguments")
                    .with_help(format!("write `{name}({usage})`")));
            }
            _ => {
                let spec = &self.resolver.spec;
                let tables = spec.parameters.iter().filter(|p| matches!(p.figure, Figure::Table(_))).map(|p| &*p.name);
                let callable = spec.formulas.iter().map(|formula| &*formula.name).chain(tables).chain(FUNCTIONS);
                return Err(self.place(SpecError::unknown("formula or table", name, callable), name));
            }
        };
        let (parts, ty, zero) = self.deeper(arguments.len() - 1, |this| this.alike(arguments))?;
        if !matches!(ty, Type::Quantity(_)) {
            return Err(self.error(name, format!("`{name}` needs quantities, not {}", describe(ty))));
        }
        let expr = parts.into_iter().reduce(|a, b| Expr::Arithmetic(operation, Box::new(a), Box::new(b)));
        Ok(Typed { expr: expr.expect("there is an argument"), ty, zero })
    }

    /// `known(x)` and `total(x)`.
    fn of_log(&mut self, name: &str, argument: &Ast) -> Result<Typed> {
        let found = self.check(argument)?;
        match (name, found.expr, found.ty) {
            ("known", Expr::Logged(logged), _) => Ok(Typed::new(Expr::Known(logged), Type::Bool)),
            ("known", ..) => Err(self.error(argument.text, "`known` needs a field, a register or `log.supply`")),
            (_, Expr::Logged(Logged::Register(id)), ty @ Type::Quantity(_)) => {
                Ok(Typed::new(Expr::Logged(Logged::Total(id)), ty))
            }
            _ => Err(self.error(argument.text, "`total` needs a register that holds a quantity")),
        }
    }
}
