//! The part of a condition that is wrong in a state, put as what it would have to be.

use poecheck_models::{Automaton, ConcreteRun};
use poecheck_spec::{Arithmetic, Comparison, Dimension, Expr, Type, Written};

use crate::analysis::check::Micros;

/// One thing that would put the condition right.
pub(super) struct Demand<'a> {
    /// Such as `p_need must be at most allocation`.
    pub needs: String,
    /// For a comparison, such as `30 W against 27.4 W: 2.6 W over`.
    pub against: Option<String>,
    /// The difference, if two times are compared.
    pub short_by: Option<Micros>,
    /// Whether it compares powers, currents or the like.
    pub is_amount: bool,
    pub expr: &'a Expr,
}

/// The alternatives by which a condition would become `wanted` at the end of a run. Beside a comparison, the others
/// only say when it has to hold, and are left out.
pub(super) fn demands<'a>(run: &ConcreteRun, condition: &'a Written, wanted: bool) -> Vec<Demand<'a>> {
    let state = State { automaton: &run.automaton, slots: run.last(), text: &condition.text };
    let mut demands = state.demands(&condition.expr, wanted);
    if demands.iter().any(|demand| demand.against.is_some()) {
        demands.retain(|demand| demand.against.is_some());
    }
    demands
}

/// A discrete state in which a condition is read.
struct State<'a> {
    automaton: &'a Automaton,
    slots: &'a [i32],
    /// The condition as it is written, which tells apart two definitions of one value.
    text: &'a str,
}

impl State<'_> {
    fn value(&self, expr: &Expr) -> Option<i64> {
        self.automaton.evaluate(&self.automaton.compile(expr), self.slots).ok()
    }

    /// Whether the scenario decides it.
    fn is_fixed(&self, expr: &Expr) -> bool {
        self.automaton.compile(expr).constant().is_some()
    }

    fn demands<'e>(&self, expr: &'e Expr, wanted: bool) -> Vec<Demand<'e>> {
        let spec = &**self.automaton.spec();
        let not = if wanted { "" } else { " not" };
        let needs = match expr {
            Expr::Not(inner) => return self.demands(inner, !wanted),
            Expr::And(parts) | Expr::Or(parts) => {
                let wrong = || parts.iter().filter(|part| self.value(part) == Some((!wanted).into()));
                let open = wrong().filter(|part| !self.is_fixed(part));
                let chosen: Vec<&Expr> = if open.clone().next().is_some() { open.collect() } else { wrong().collect() };
                let all_must_turn = matches!(expr, Expr::And(_)) == wanted;
                let chosen = chosen.into_iter().take(if all_must_turn { 1 } else { usize::MAX });
                return chosen.flat_map(|part| self.demands(part, wanted)).collect();
            }
            Expr::If(test, yes, no) => return self.demands(if self.value(test) == Some(0) { no } else { yes }, wanted),
            Expr::Compare(comparison, a, b) => {
                return self.compare(expr, if wanted { *comparison } else { comparison.negation() }, a, b);
            }
            Expr::Variable(id) => format!("{} must be {}", spec[*id].name, spec.show(Type::Bool, wanted.into())),
            Expr::TimerDone(id) => format!("{} must{not} have expired", spec[*id].name),
            Expr::InState(id, state) => format!("{} must{not} be in {}", spec[*id].name, spec[*id].states[*state].name),
            _ => return Vec::new(),
        };
        vec![Demand { needs, against: None, short_by: None, is_amount: false, expr }]
    }

    fn compare<'e>(&self, whole: &'e Expr, comparison: Comparison, a: &'e Expr, b: &'e Expr) -> Vec<Demand<'e>> {
        use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        if self.is_fixed(a) && !self.is_fixed(b) {
            return self.compare(whole, mirror(comparison), b, a);
        }
        let (Some(left), Some(right)) = (self.value(a), self.value(b)) else { return Vec::new() };
        let ty = self.type_of(a).or(self.type_of(b)).unwrap_or(Type::Quantity(Dimension::Number));
        if ty == Type::Bool {
            let mut demands = self.demands(a, left == 0);
            demands.extend(if self.is_fixed(b) { Vec::new() } else { self.demands(b, right == 0) });
            return demands;
        }
        let show = |value| self.automaton.spec().show(ty, value);
        let is_literal = matches!(b, Expr::Constant(_) | Expr::Symbol(_));
        let relation = match comparison {
            Equal if is_literal => "be",
            NotEqual if is_literal => "not be",
            Equal => "equal",
            NotEqual => "differ from",
            Less => "be below",
            LessOrEqual => "be at most",
            Greater => "be above",
            GreaterOrEqual => "be at least",
        };
        let apart = left.saturating_sub(right).saturating_abs();
        let by = match ty {
            Type::Quantity(dimension) if dimension != Dimension::Number && apart != 0 => {
                format!(": {} {}", show(apart), if left < right { "short" } else { "over" })
            }
            _ => String::new(),
        };
        vec![Demand {
            needs: format!("{} must {relation} {}", self.name(a, ty), self.name(b, ty)),
            against: Some(format!("{} against {}{by}", show(left), show(right))),
            short_by: (ty == Type::Quantity(Dimension::Time)).then_some(Micros(apart)),
            is_amount: !matches!(ty, Type::Symbol | Type::Quantity(Dimension::Number | Dimension::Time)),
            expr: whole,
        }]
    }

    /// A value by the name that the spec has for it, or else as the figure that it comes to.
    fn name(&self, expr: &Expr, ty: Type) -> String {
        let spec = &**self.automaton.spec();
        let number = Type::Quantity(Dimension::Number);
        let defined = spec.definitions.iter().filter(|definition| definition.value.expr == *expr);
        let defined = defined.min_by_key(|definition| !self.text.contains(&definition.name));
        match (expr, defined) {
            (Expr::Variable(id), _) => spec[*id].name.clone(),
            (Expr::Parameter { id, end, key }, _) => {
                let key = key.as_deref().map_or(String::new(), |key| format!("({})", self.name(key, number)));
                let end = if spec[*id].single { String::new() } else { format!(".{}", end.name()) };
                format!("{}{key}{end}", spec[*id].name)
            }
            (Expr::Constant(_) | Expr::Symbol(_), _) => spec.show(ty, self.value(expr).unwrap_or(0)),
            (_, Some(definition)) => definition.name.clone(),
            (Expr::Call(id, arguments), _) => {
                let named = arguments
                    .iter()
                    .zip(&spec[*id].arguments)
                    .map(|(own, (_, dimension))| self.name(own, Type::Quantity(*dimension)));
                format!("{}({})", spec[*id].name, named.collect::<Vec<_>>().join(", "))
            }
            (Expr::If(test, yes, no), _) => self.name(if self.value(test) == Some(0) { no } else { yes }, ty),
            (Expr::Arithmetic(Arithmetic::Sum, a, b), _) => format!("{} + {}", self.name(a, ty), self.name(b, ty)),
            (Expr::Arithmetic(operation, a, b), _) => {
                format!("{}({}, {})", format!("{operation:?}").to_lowercase(), self.name(a, ty), self.name(b, ty))
            }
            _ => spec.show(ty, self.value(expr).unwrap_or(0)),
        }
    }

    /// `None` for a bare constant, which has the type of what it is compared with.
    fn type_of(&self, expr: &Expr) -> Option<Type> {
        let spec = &**self.automaton.spec();
        match expr {
            Expr::Constant(_) => None,
            Expr::Symbol(_) => Some(Type::Symbol),
            Expr::Variable(id) => Some(spec[*id].ty),
            Expr::Parameter { id, .. } => Some(Type::Quantity(spec[*id].dimension)),
            Expr::Call(id, _) => Some(Type::Quantity(spec[*id].result)),
            Expr::Arithmetic(_, a, b) | Expr::If(_, a, b) => self
                .type_of(a)
                .or(self.type_of(b))
                .or_else(|| spec.definitions.iter().find(|own| own.value.expr == *expr).map(|own| own.value.ty)),
            _ => Some(Type::Bool),
        }
    }
}

/// The same comparison with its sides exchanged.
fn mirror(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::Greater,
        Comparison::LessOrEqual => Comparison::GreaterOrEqual,
        Comparison::Greater => Comparison::Less,
        Comparison::GreaterOrEqual => Comparison::LessOrEqual,
        same => same,
    }
}
