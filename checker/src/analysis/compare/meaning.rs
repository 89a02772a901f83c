//! Expressions in a form that can be compared between two specs, and a cautious test of implication.

use std::cell::Cell;

use poecheck_models::Digests;
use poecheck_spec::{Arithmetic, Claim, Comparison, Effect, EventId, Expr, Figure, Logged, Range, Spec, Term, Written};

/// An expression with names in place of indices, and with its constants folded.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Meaning {
    Number(i64),
    Not(Box<Meaning>),
    And(Vec<Meaning>),
    Or(Vec<Meaning>),
    /// `left + gap <= right`, with a gap of 0 or 1.
    AtMost(Box<[Meaning; 2]>, i64),
    /// An operation that never falls when an operand rises.
    Rising(&'static str, Vec<Meaning>),
    If(Box<[Meaning; 3]>),
    /// Anything else, by name.
    Named(String, Vec<Meaning>),
}

/// Reads expressions of one spec.
pub(crate) struct Reader<'a> {
    spec: &'a Spec,
    /// The event whose fields an expression can read.
    event: Cell<Option<EventId>>,
    /// With these, parameters and formulas count by their contents; without, by their names.
    digests: Option<Digests>,
}

impl<'a> Reader<'a> {
    pub fn by_name(spec: &'a Spec) -> Self {
        Self { spec, event: Cell::default(), digests: None }
    }

    pub fn by_value(spec: &'a Spec) -> Self {
        Self { spec, event: Cell::default(), digests: Some(Digests::new(spec)) }
    }

    /// Reads an expression of an observation.
    pub fn read_at(&self, event: EventId, expr: &Expr) -> Meaning {
        self.event.set(Some(event));
        let meaning = self.read(expr);
        self.event.set(None);
        meaning
    }

    /// What an action does. A call counts by its body.
    pub fn effect(&self, effect: &Effect) -> String {
        let reads: Vec<Meaning> = effect.reads().iter().map(|expr| self.read(expr)).collect();
        match effect {
            Effect::Assign(id, _) => format!("{} {reads:?};", self.spec[*id].name),
            Effect::Start(id) => format!("start {};", self.spec[*id].name),
            Effect::Stop(id) => format!("stop {};", self.spec[*id].name),
            Effect::If(_) => format!("if {reads:?};"),
            Effect::Else => "else;".to_owned(),
            Effect::End => "end;".to_owned(),
            Effect::Call | Effect::Return => String::new(),
        }
    }

    fn logged(&self, what: Logged) -> String {
        match (what, self.event.get()) {
            (Logged::Field(index), Some(event)) => format!("event.{}", self.spec[event].fields[index].name),
            (Logged::Register(id), _) => self.spec[id].name.clone(),
            (Logged::Total(id), _) => format!("total({})", self.spec[id].name),
            _ => format!("{what:?}"),
        }
    }

    pub fn read(&self, expr: &Expr) -> Meaning {
        let spec = self.spec;
        let all = |parts: &[Expr]| parts.iter().map(|part| self.read(part)).collect::<Vec<_>>();
        let atom = |name: String| Meaning::Named(name, Vec::new());
        match expr {
            Expr::Constant(value) => Meaning::Number(*value),
            Expr::Symbol(id) => atom(format!("'{}", spec[*id].to_lowercase())),
            Expr::Variable(id) => atom(spec[*id].name.clone()),
            Expr::TimerDone(id) => atom(format!("{}_done", spec[*id].name)),
            Expr::InState(id, state) => atom(format!("{}.{}", spec[*id].name, spec[*id].states[*state].name)),
            Expr::Parameter { id, end, key } => {
                let key = Vec::from_iter(key.as_deref().map(|key| self.read(key)));
                let number = |range: Range| range.end(*end).map_or_else(|| atom("open".to_owned()), Meaning::Number);
                match (&self.digests, &spec[*id].figure, &key[..]) {
                    (None, ..) => Meaning::Named(format!("{}.{}", spec[*id].name, end.name()), key),
                    (_, Figure::Range { main, cases }, _) => cases.iter().rev().fold(number(*main), |other, case| {
                        choice(self.read(&case.when.expr), number(case.over(*main)), other)
                    }),
                    (_, Figure::Table(rows), [Meaning::Number(row)]) => {
                        number(rows.iter().find(|(own, _)| own == row).map_or(Range::default(), |(_, range)| *range))
                    }
                    (_, Figure::Table(rows), [key]) => {
                        rows.iter().rev().fold(number(Range::default()), |other, row| {
                            choice(
                                compare(Comparison::Equal, key.clone(), Meaning::Number(row.0)),
                                number(row.1),
                                other,
                            )
                        })
                    }
                    (Some(digests), ..) => Meaning::Named(format!("{}.{}", digests.parameter(*id), end.name()), key),
                }
            }
            Expr::Call(id, arguments) => {
                let name = self.digests.as_ref().map_or_else(|| spec[*id].name.clone(), |d| d.formula(*id).to_string());
                Meaning::Named(name, all(arguments))
            }
            Expr::Not(inner) => self.read(inner).negated(),
            Expr::And(parts) => junction(all(parts), 0),
            Expr::Or(parts) => junction(all(parts), 1),
            Expr::Compare(comparison, a, b) => compare(*comparison, self.read(a), self.read(b)),
            Expr::Arithmetic(operation, a, b) => match (operation, self.read(a), self.read(b)) {
                (_, Meaning::Number(a), Meaning::Number(b)) => Meaning::Number(operation.apply(a, b)),
                (Arithmetic::Sum, a, b) => Meaning::Rising("sum", vec![a, b]),
                (Arithmetic::Min, a, b) => Meaning::Rising("min", vec![a, b]),
                (Arithmetic::Max, a, b) => Meaning::Rising("max", vec![a, b]),
                (Arithmetic::Diff, a, b) => Meaning::Named("diff".to_owned(), vec![a, b]),
            },
            Expr::If(test, yes, no) => choice(self.read(test), self.read(yes), self.read(no)),
            Expr::Logged(what) => atom(self.logged(*what)),
            Expr::Known(what) => atom(format!("known({})", self.logged(*what))),
        }
    }
}

/// The conditions and times of a claim, under their keys.
pub(crate) fn claim_parts(claim: &Claim) -> Vec<(&'static str, Option<&Written>)> {
    match claim {
        Claim::Invariant { when, always } => vec![("when", when.as_ref()), ("always", Some(always))],
        Claim::Deadline { when, then, unless, within } => {
            vec![("when", Some(when)), ("then", Some(then)), ("unless", unless.as_ref()), ("within", Some(within))]
        }
        Claim::Delay { when, then, unless, after } => {
            vec![("when", Some(when)), ("then", Some(then)), ("unless", unless.as_ref()), ("not_before", Some(after))]
        }
        Claim::Reachable(goal) => vec![("reachable", Some(goal))],
        Claim::Progress { rest } => vec![("rest", Some(rest))],
    }
}

/// A formula's body, with names in place of indices.
pub(super) fn term(spec: &Spec, own: &Term) -> String {
    let head = match own {
        Term::Constant(_) | Term::Argument(_) => format!("{own:?}"),
        Term::Parameter { id, end, .. } => format!("{}.{}", spec[*id].name, end.name()),
        Term::Call(id, _) => spec[*id].name.clone(),
        Term::Power(_, exponent) => format!("^{exponent}"),
        Term::Binary(operator, ..) => format!("{operator:?}"),
        Term::Compare(comparison, ..) => format!("{comparison:?}"),
        Term::Negate(_) => "-".to_owned(),
        Term::Sqrt(_) => "sqrt".to_owned(),
        Term::If(..) => "if".to_owned(),
    };
    format!("{head}({})", own.parts().into_iter().map(|part| term(spec, part)).collect::<Vec<_>>().join(","))
}

fn choice(test: Meaning, yes: Meaning, no: Meaning) -> Meaning {
    match test {
        Meaning::Number(0) => no,
        Meaning::Number(_) => yes,
        test => Meaning::If(Box::new([test, yes, no])),
    }
}

fn compare(comparison: Comparison, a: Meaning, b: Meaning) -> Meaning {
    if let (Meaning::Number(a), Meaning::Number(b)) = (&a, &b) {
        return Meaning::Number(comparison.holds(a, b).into());
    }
    match comparison {
        Comparison::Equal => Meaning::Named("=".to_owned(), if a <= b { vec![a, b] } else { vec![b, a] }),
        Comparison::NotEqual => compare(Comparison::Equal, a, b).negated(),
        Comparison::Less => Meaning::AtMost(Box::new([a, b]), 1),
        Comparison::LessOrEqual => Meaning::AtMost(Box::new([a, b]), 0),
        Comparison::Greater => Meaning::AtMost(Box::new([b, a]), 1),
        Comparison::GreaterOrEqual => Meaning::AtMost(Box::new([b, a]), 0),
    }
}

/// An `and` (which 0 decides) or an `or` (which 1 decides), flattened and sorted.
fn junction(parts: Vec<Meaning>, decider: i64) -> Meaning {
    let mut flat = Vec::new();
    for part in parts {
        match (part, decider) {
            (Meaning::Number(value), _) if value == decider => return Meaning::Number(decider),
            (Meaning::Number(_), _) => {}
            (Meaning::And(inner), 0) | (Meaning::Or(inner), 1) => flat.extend(inner),
            (part, _) => flat.push(part),
        }
    }
    flat.sort();
    flat.dedup();
    match flat.len() {
        0 => Meaning::Number(1 - decider),
        1 => flat.remove(0),
        _ if decider == 0 => Meaning::And(flat),
        _ => Meaning::Or(flat),
    }
}

impl Meaning {
    fn negated(self) -> Self {
        let each = |parts: Vec<Self>| parts.into_iter().map(Self::negated).collect();
        match self {
            Self::Number(value) => Self::Number((value == 0).into()),
            Self::Not(inner) => *inner,
            Self::And(parts) => junction(each(parts), 1),
            Self::Or(parts) => junction(each(parts), 0),
            Self::AtMost(both, gap) => {
                let [a, b] = *both;
                Self::AtMost(Box::new([b, a]), 1 - gap)
            }
            other => Self::Not(Box::new(other)),
        }
    }

    /// Whether it is never above `other`; for conditions, whether it implies `other`. False means "not shown".
    pub fn never_above(&self, other: &Self, is_condition: bool) -> bool {
        let prover = Prover { steps: Cell::new(200_000) };
        if is_condition { prover.implies(self, other) } else { prover.at_most(self, other) }
    }
}

struct Prover {
    steps: Cell<usize>,
}

impl Prover {
    fn implies(&self, a: &Meaning, b: &Meaning) -> bool {
        let Some(left) = self.steps.get().checked_sub(1) else { return false };
        self.steps.set(left);
        match (a, b) {
            _ if a == b => true,
            (Meaning::Number(0), _) | (_, Meaning::Number(1)) => true,
            (Meaning::Or(parts), _) => parts.iter().all(|part| self.implies(part, b)),
            (_, Meaning::And(parts)) => parts.iter().all(|part| self.implies(a, part)),
            (Meaning::AtMost(a, wide), Meaning::AtMost(b, narrow)) => {
                wide >= narrow && self.at_most(&b[0], &a[0]) && self.at_most(&a[1], &b[1])
            }
            _ => {
                matches!(a, Meaning::And(parts) if parts.iter().any(|part| self.implies(part, b)))
                    || matches!(b, Meaning::Or(parts) if parts.iter().any(|part| self.implies(a, part)))
            }
        }
    }

    fn at_most(&self, a: &Meaning, b: &Meaning) -> bool {
        match (a, b) {
            (Meaning::Number(a), Meaning::Number(b)) => a <= b,
            (Meaning::Rising(f, a), Meaning::Rising(g, b)) => {
                f == g && a.iter().zip(b).all(|(a, b)| self.at_most(a, b))
            }
            (Meaning::If(a), Meaning::If(b)) => {
                a[0] == b[0] && self.at_most(&a[1], &b[1]) && self.at_most(&a[2], &b[2])
            }
            _ => a == b,
        }
    }
}
