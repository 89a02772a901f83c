//! Whether conditions can be true together, by trying the values of what they read.
//!
//! A comparison of values that have no finite domain may come out any way. So "never" is certain, and a witness may
//! be one that arithmetic rules out.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::*;

/// Terms evaluated for one question, and for all together.
const STEPS: usize = 1_000_000;
const ALL_STEPS: usize = 50_000_000;
/// Values chosen for one question.
const CHOICES: usize = 200;

/// Something whose value is tried.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unknown<'a> {
    Variable(VariableId),
    Timer(TimerId),
    State(DiagramId),
    /// A quantity with no finite domain, of which only its order to some figures matters.
    Quantity(&'a Expr),
    /// The sign of the difference of two values.
    Order(&'a Expr, &'a Expr),
}

pub(super) type Choices<'a> = Vec<(Unknown<'a>, i64)>;

/// A condition, and the truth that is asked of it.
pub(super) type Goal<'a> = (&'a Expr, bool);

pub(super) enum Answer<'a> {
    Never,
    /// With what had to be chosen.
    Possible(Choices<'a>),
    Undecided,
}

/// Why an expression has no value yet.
enum Open<'a> {
    Needs(Unknown<'a>),
    /// It has no finite domain.
    Opaque,
}

pub(super) struct Solver<'a> {
    spec: &'a Spec,
    /// The parameters that a scenario sets.
    varied: HashSet<ParameterId>,
    chosen: Choices<'a>,
    /// Each figure that a value is compared with, and both its neighbours.
    thresholds: HashMap<&'a Expr, BTreeSet<i64>>,
    steps: usize,
    last_step: usize,
}

impl<'a> Solver<'a> {
    pub fn new(spec: &'a Spec) -> Self {
        let varied = spec.families.iter().flat_map(|family| &family.settings).map(|s| s.bound.parameter).collect();
        Self { spec, varied, chosen: Vec::new(), thresholds: HashMap::new(), steps: 0, last_step: 0 }
    }

    pub fn solve(&mut self, goals: &[Goal<'a>], given: &[(Unknown<'a>, i64)]) -> Answer<'a> {
        if self.steps >= ALL_STEPS {
            return Answer::Undecided;
        }
        self.last_step = self.steps + STEPS;
        self.thresholds.clear();
        for (goal, _) in goals {
            goal.walk(&mut |part| {
                let Expr::Compare(_, a, b) = part else { return };
                for (value, figures) in [(a, b), (b, a)] {
                    let limits: Vec<i64> =
                        branches(figures).into_iter().filter_map(|figure| self.fixed(figure)).collect();
                    for value in branches(value).into_iter().filter(|_| !limits.is_empty()) {
                        let near = limits.iter().flat_map(|limit| [limit - 1, *limit, limit + 1]);
                        self.thresholds.entry(value).or_default().extend(near);
                    }
                }
            });
        }
        self.chosen = given.to_vec();
        match self.search(goals, 0) {
            Some(true) => Answer::Possible(self.chosen.split_off(given.len())),
            Some(false) => Answer::Never,
            None => Answer::Undecided,
        }
    }

    fn search(&mut self, goals: &[Goal<'a>], depth: usize) -> Option<bool> {
        if self.steps > self.last_step || depth > CHOICES {
            return None;
        }
        let mut needed = None;
        for &(goal, wanted) in goals {
            match self.value(goal) {
                Ok(value) if (value != 0) != wanted => return Some(false),
                Err(Open::Needs(unknown)) => needed = needed.or(Some(unknown)),
                Ok(_) | Err(Open::Opaque) => {}
            }
        }
        let Some(unknown) = needed else { return Some(true) };
        for value in self.domain(unknown) {
            self.chosen.push((unknown, value));
            if self.search(goals, depth + 1)? {
                return Some(true);
            }
            self.chosen.pop();
        }
        Some(false)
    }

    fn domain(&self, unknown: Unknown) -> Vec<i64> {
        match unknown {
            Unknown::Variable(id) => self.spec[id].values.clone(),
            // Negative quantities make odd witnesses, so they come last.
            Unknown::Quantity(value) => {
                self.thresholds[value].range(0..).chain(self.thresholds[value].range(..0)).copied().collect()
            }
            Unknown::Timer(_) => vec![0, 1],
            Unknown::State(id) => (0..self.spec[id].states.len() as i64).collect(),
            Unknown::Order(..) => vec![-1, 0, 1],
        }
    }

    fn lookup(&self, unknown: Unknown<'a>) -> Result<i64, Open<'a>> {
        self.chosen.iter().find(|(key, _)| *key == unknown).map(|(_, value)| *value).ok_or(Open::Needs(unknown))
    }

    fn fixed(&self, expr: &Expr) -> Option<i64> {
        match expr {
            Expr::Constant(value) => Some(*value),
            Expr::Parameter { id, end, key } => match key.as_deref() {
                None => self.figure(*id, *end, Part::Main),
                Some(key) => self.figure(*id, *end, Part::Row(self.fixed(key)?)),
            },
            _ => None,
        }
    }

    fn figure(&self, id: ParameterId, end: End, part: Part) -> Option<i64> {
        let fixed = !self.varied.contains(&id) && self.spec[id].cases().is_empty();
        self.spec[id].ranges().into_iter().find(|range| fixed && range.0 == part)?.1.end(end)
    }

    fn value(&mut self, expr: &'a Expr) -> Result<i64, Open<'a>> {
        self.steps += 1;
        Ok(match expr {
            Expr::Constant(value) => *value,
            Expr::Symbol(id) => id.0 as i64,
            Expr::Variable(id) => {
                let finite = !self.spec[*id].values.is_empty();
                self.lookup(Unknown::Variable(*id)).map_err(|open| if finite { open } else { Open::Opaque })?
            }
            Expr::TimerDone(id) => self.lookup(Unknown::Timer(*id))?,
            Expr::InState(id, state) => (self.lookup(Unknown::State(*id))? == *state as i64).into(),
            Expr::Parameter { id, end, key } => {
                let part = key.as_ref().map_or(Ok(Part::Main), |key| self.value(key).map(Part::Row))?;
                self.figure(*id, *end, part).ok_or(Open::Opaque)?
            }
            Expr::Not(inner) => (self.value(inner)? == 0).into(),
            Expr::And(parts) => self.junction(parts, false)?,
            Expr::Or(parts) => self.junction(parts, true)?,
            Expr::Compare(comparison, a, b) => comparison.holds(self.order(a, b)?, 0).into(),
            Expr::Arithmetic(operation, a, b) => operation.apply(self.value(a)?, self.value(b)?),
            Expr::If(..) => self.branch(expr).and_then(|branch| self.value(branch))?,
            Expr::Call(..) | Expr::Logged(_) | Expr::Known(_) => return Err(Open::Opaque),
        })
    }

    /// One part with the `decisive` value settles it, whatever the others need.
    fn junction(&mut self, parts: &'a [Expr], decisive: bool) -> Result<i64, Open<'a>> {
        let mut open = None;
        for part in parts {
            match self.value(part) {
                Ok(value) if (value != 0) == decisive => return Ok(decisive.into()),
                Ok(_) => {}
                Err(reason) => open = open.or(Some(reason)),
            }
        }
        open.map_or(Ok((!decisive).into()), Err)
    }

    /// The branch that any `if` takes.
    fn branch(&mut self, mut expr: &'a Expr) -> Result<&'a Expr, Open<'a>> {
        while let Expr::If(test, a, b) = expr {
            expr = if self.value(test)? != 0 { a } else { b };
        }
        Ok(expr)
    }

    /// The sign of `a - b`.
    fn order(&mut self, a: &'a Expr, b: &'a Expr) -> Result<i64, Open<'a>> {
        let (a, b) = (self.branch(a)?, self.branch(b)?);
        match (self.value(a), self.value(b)) {
            (Ok(a), Ok(b)) => Ok(a.cmp(&b) as i64),
            (Err(Open::Opaque), Ok(limit)) if self.fixed(b).is_some() => {
                Ok(self.lookup(Unknown::Quantity(a))?.cmp(&limit) as i64)
            }
            (Ok(limit), Err(Open::Opaque)) if self.fixed(a).is_some() => {
                Ok(limit.cmp(&self.lookup(Unknown::Quantity(b))?) as i64)
            }
            (Err(Open::Opaque), _) | (_, Err(Open::Opaque)) => {
                self.lookup(Unknown::Order(b, a)).map(|sign| -sign).or_else(|_| self.lookup(Unknown::Order(a, b)))
            }
            (Err(open), _) | (_, Err(open)) => Err(open),
        }
    }

    /// A witness in the notation of conditions.
    pub fn show(&self, choices: &Choices) -> String {
        let spec = self.spec;
        let not = |value| if value == 0 { "!" } else { "" };
        let shown = choices.iter().filter_map(|&(unknown, value)| match unknown {
            Unknown::Variable(id) if spec[id].ty == Type::Bool => Some(format!("{}{}", not(value), spec[id].name)),
            Unknown::Variable(id) | Unknown::Quantity(&Expr::Variable(id)) => {
                Some(format!("{} = {}", spec[id].name, spec.show(spec[id].ty, value)))
            }
            Unknown::Timer(id) => Some(format!("{}{}_done", not(value), spec[id].name)),
            Unknown::State(id) => Some(format!("{}.{}", spec[id].name, spec[id].states[value as usize].name)),
            Unknown::Quantity(_) | Unknown::Order(..) => None,
        });
        shown.collect::<Vec<_>>().join(" * ")
    }
}

/// What an expression can stand for, through any `if`.
fn branches(expr: &Expr) -> Vec<&Expr> {
    if let Expr::If(_, a, b) = expr { [branches(a), branches(b)].concat() } else { vec![expr] }
}
