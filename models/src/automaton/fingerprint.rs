//! Digests of what a scenario compiles to and reads, so that one search can stand for all that are the same.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use poecheck_spec::{Claim, FormulaId, ParameterId, Property, Spec, Term};

use super::{Automaton, Code, Operation, Transition};

/// A digest of each parameter's numbers, and of each formula with all that it uses. Names play no part.
#[derive(Clone, Debug)]
pub struct Digests {
    parameters: Vec<u64>,
    formulas: Vec<Option<u64>>,
}

impl Digests {
    pub fn new(spec: &Spec) -> Self {
        let parameters = spec.parameters.iter().map(|own| digest(|out| (own.dimension, own.ranges()).hash(out)));
        let mut digests = Self { parameters: parameters.collect(), formulas: vec![None; spec.formulas.len()] };
        (0..spec.formulas.len()).for_each(|index| _ = digests.fill(spec, FormulaId(index)));
        digests
    }

    pub fn parameter(&self, id: ParameterId) -> u64 {
        self.parameters[id.0]
    }

    pub fn formula(&self, id: FormulaId) -> u64 {
        self.formulas[id.0].expect("all were filled in")
    }

    fn fill(&mut self, spec: &Spec, id: FormulaId) -> u64 {
        if self.formulas[id.0].is_none() {
            let formula = &spec[id];
            self.formulas[id.0] = Some(digest(|out| {
                formula.arguments.iter().for_each(|(_, dimension)| dimension.hash(out));
                formula.result.hash(out);
                self.term(spec, &formula.body, out);
            }));
        }
        self.formula(id)
    }

    fn term(&mut self, spec: &Spec, term: &Term, out: &mut DefaultHasher) {
        discriminant(term).hash(out);
        match term {
            Term::Constant(value) => value.to_bits().hash(out),
            Term::Argument(index) => index.hash(out),
            Term::Parameter { id, end, .. } => (self.parameter(*id), end).hash(out),
            Term::Call(id, _) => self.fill(spec, *id).hash(out),
            Term::Power(_, exponent) => exponent.hash(out),
            Term::Binary(operator, ..) => discriminant(operator).hash(out),
            Term::Compare(comparison, ..) => comparison.hash(out),
            Term::Negate(_) | Term::Sqrt(_) | Term::If(..) => {}
        }
        term.parts().into_iter().for_each(|part| self.term(spec, part, out));
    }

    fn code(&self, code: &Code, out: &mut DefaultHasher) {
        (discriminant(code), code.parts().len()).hash(out);
        match code {
            Code::Constant(value) => value.hash(out),
            Code::Slot(slot) | Code::Open(slot) => slot.hash(out),
            Code::Is(slot, value) => (slot, value).hash(out),
            Code::Row(id, end, _) => (self.parameter(*id), end).hash(out),
            Code::Call(id, _) => self.formula(*id).hash(out),
            Code::Compare(comparison, _) => comparison.hash(out),
            Code::Arithmetic(operation, _) => operation.hash(out),
            Code::Logged(what) | Code::Known(what) => what.hash(out),
            Code::Not(_) | Code::And(_) | Code::Or(_) | Code::If(_) => {}
        }
        code.parts().iter().for_each(|part| self.code(part, out));
    }
}

fn digest(write: impl FnOnce(&mut DefaultHasher)) -> u64 {
    let mut hasher = DefaultHasher::new();
    write(&mut hasher);
    hasher.finish()
}

impl Automaton {
    /// Equal for automata with fixed inputs that take the same steps. `digests` are those of its spec.
    pub fn fingerprint(&self, digests: &Digests) -> u64 {
        digest(|out| {
            (&self.blank[..], self.machines.len(), self.timers.len()).hash(out);
            for timer in &self.timers {
                (timer.slot, timer.runs.len()).hash(out);
                for (when, run) in &timer.runs {
                    digests.code(when, out);
                    (run.min, run.max).hash(out);
                }
            }
            for machine in &self.machines {
                machine.nodes.len().hash(out);
                self.digest_transitions(&machine.global, digests, out);
                for node in &machine.nodes {
                    self.digest_operations(&node.entry, digests, out);
                    self.digest_transitions(&node.exits, digests, out);
                }
            }
        })
    }

    /// Equal for properties that ask the same of automata with equal fingerprints.
    pub fn claim_fingerprint(&self, property: &Property, digests: &Digests) -> u64 {
        let parts = match &property.claim {
            Claim::Invariant { when, always } => vec![when.as_ref(), Some(always)],
            Claim::Deadline { when, then, unless, within: time } | Claim::Delay { when, then, unless, after: time } => {
                vec![Some(when), Some(then), unless.as_ref(), Some(time)]
            }
            Claim::Reachable(only) | Claim::Progress { rest: only } => vec![Some(only)],
        };
        digest(|out| {
            (discriminant(&property.claim), property.settled).hash(out);
            for part in parts.into_iter().chain([property.shortfall.as_ref()]) {
                part.is_some().hash(out);
                part.iter().for_each(|written| digests.code(&self.compile(&written.expr), out));
            }
        })
    }

    fn digest_transitions(&self, transitions: &[Transition], digests: &Digests, out: &mut DefaultHasher) {
        transitions.len().hash(out);
        for transition in transitions {
            (transition.urgency, transition.to).hash(out);
            digests.code(&transition.guard, out);
            self.digest_operations(&transition.operations, digests, out);
        }
    }

    fn digest_operations(&self, operations: &[Operation], digests: &Digests, out: &mut DefaultHasher) {
        operations.len().hash(out);
        for operation in operations {
            discriminant(operation).hash(out);
            match operation {
                Operation::Assign { variable, slot, choices, .. } => {
                    (slot, &self.spec[*variable].values, choices.len()).hash(out);
                    choices.iter().for_each(|choice| digests.code(choice, out));
                }
                Operation::Start(timer) | Operation::Stop(timer) => timer.hash(out),
                Operation::Skip { count, unless, .. } => {
                    count.hash(out);
                    digests.code(unless, out);
                }
            }
        }
    }
}
