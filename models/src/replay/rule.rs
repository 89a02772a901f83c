//! The rules of observations: conditions on an event's fields, the registers and the states that explain the log.

use std::collections::BTreeSet;

use poecheck_spec::{Expr, Logged, Piece, Rule, Severity, Spec};

use super::fact::Fact;
use super::finding::Breach;
use crate::automaton::{Log, UNKNOWN};
use crate::{Code, Slots, Stuck};

/// The most values that a message lists for one expression.
const MOST_SHOWN: usize = 4;

/// What a rule can read besides the diagrams.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub fact: &'a Fact,
    pub registers: &'a [Option<i64>],
    pub totals: &'a [i64],
    pub supply: Option<i64>,
}

impl<'a> Context<'a> {
    /// For rules that read only the event.
    pub fn of(fact: &'a Fact) -> Self {
        Self { fact, registers: &[], totals: &[], supply: None }
    }
}

impl Log for Context<'_> {
    fn get(&self, what: Logged) -> Option<i64> {
        match what {
            Logged::Field(index) => self.fact.values[index],
            Logged::Time => Some(self.fact.time),
            Logged::Uncertainty => Some(self.fact.uncertainty),
            Logged::Register(id) => *self.registers.get(id.0)?,
            Logged::Total(id) => self.totals.get(id.0).copied(),
            Logged::Supply => self.supply,
        }
    }
}

/// How a rule comes out in one state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ruling {
    /// It does not apply, or the log lacks what it needs.
    Silent,
    Kept,
    Broken,
}

#[derive(Clone, Debug)]
struct Test {
    when: Code,
    require: Code,
}

impl Test {
    /// `None` if it depends on a slot that is unknown.
    fn run(&self, spec: &Spec, slots: &[i32], log: &Context<'_>) -> Option<Ruling> {
        let when = self.when.evaluate(spec, slots, log);
        if matches!(when, Ok(0) | Err(Stuck::Absent)) {
            return Some(Ruling::Silent);
        }
        match (when, self.require.evaluate(spec, slots, log)) {
            (Ok(_), Ok(0)) => Some(Ruling::Broken),
            (Ok(_), Ok(_)) => Some(Ruling::Kept),
            (Ok(_), Err(Stuck::Unknown(_))) | (Err(Stuck::Unknown(_)), Ok(_) | Err(Stuck::Unknown(_))) => None,
            _ => Some(Ruling::Silent),
        }
    }
}

#[derive(Debug)]
pub(crate) struct CompiledRule {
    observation: usize,
    position: usize,
    /// Its place among the rules of all observations.
    pub number: usize,
    pub severity: Severity,
    /// Whether it reads nothing of the log but the event.
    pub timeless: bool,
    test: Test,
    /// The same with every slot unknown, which often settles it.
    blind: Test,
    shown: Vec<Code>,
    /// The slots that it reads.
    pub slots: Vec<usize>,
}

fn conditions(rule: &Rule) -> impl Iterator<Item = &Expr> {
    rule.when.iter().chain([&rule.require]).map(|written| &written.expr)
}

fn shown(rule: &Rule) -> impl Iterator<Item = &poecheck_spec::Written> {
    rule.message.iter().filter_map(|piece| if let Piece::Value(value) = piece { Some(value) } else { None })
}

impl CompiledRule {
    pub fn reads_model(spec: &Spec, rule: &Rule) -> bool {
        let mut reads = conditions(rule).chain(shown(rule).map(|value| &value.expr)).map(|expr| spec.reads(expr));
        reads.any(|reads| reads.inputs || reads.diagrams)
    }

    pub fn new(spec: &Spec, observation: usize, position: usize, compile: &mut dyn FnMut(&Expr) -> Code) -> Self {
        let rule = &spec.observations[observation].rules[position];
        let when = rule.when.as_ref().map_or(Code::Constant(1), |when| compile(&when.expr));
        let test = Test { when, require: compile(&rule.require.expr) };
        let shown: Vec<Code> = shown(rule).map(|value| compile(&value.expr)).collect();
        let mut slots = BTreeSet::new();
        for code in shown.iter().chain([&test.when, &test.require]) {
            code.slots(&mut |slot| _ = slots.insert(slot));
        }
        let mut timeless = true;
        for expr in conditions(rule) {
            expr.walk(&mut |part| {
                if let Expr::Logged(what) | Expr::Known(what) = part {
                    timeless &= matches!(what, Logged::Field(_));
                }
            });
        }
        Self {
            observation,
            position,
            number: spec.observations[..observation].iter().map(|each| each.rules.len()).sum::<usize>() + position,
            severity: rule.severity,
            timeless,
            blind: Test { when: test.when.blind(), require: test.require.blind() },
            test,
            shown,
            slots: slots.into_iter().collect(),
        }
    }

    /// How it comes out whatever the diagrams' state, if that does not matter.
    pub fn blindly(&self, spec: &Spec, log: &Context<'_>) -> Option<Ruling> {
        self.blind.run(spec, &[UNKNOWN], log)
    }

    /// How it comes out in one state.
    pub fn in_state(&self, spec: &Spec, slots: &[i32], log: &Context<'_>) -> Option<Ruling> {
        self.test.run(spec, slots, log)
    }

    /// The breach, with the values that the message's expressions have in these states.
    pub fn breach(&self, spec: &Spec, states: &[Slots], log: &Context<'_>) -> Breach {
        let rule = &spec.observations[self.observation].rules[self.position];
        let mut codes = self.shown.iter();
        let mut message = String::new();
        for piece in &rule.message {
            match piece {
                Piece::Text(text) => message.push_str(text),
                Piece::Value(written) => {
                    let code = codes.next().into_iter();
                    let values = code.flat_map(|code| states.iter().filter_map(|s| code.evaluate(spec, s, log).ok()));
                    let values: BTreeSet<i64> = values.collect();
                    let words: Vec<String> = values.iter().map(|&value| spec.show(written.ty, value)).collect();
                    message.push_str(&match &words[..] {
                        [] => "an unknown value".to_owned(),
                        [first, .., last] if words.len() > MOST_SHOWN => format!("{first} to {last}"),
                        _ => words.join(" or "),
                    });
                }
            }
        }
        Breach {
            origin: log.fact.origin,
            time: log.fact.time,
            severity: rule.severity,
            rules: rule.names.clone(),
            side: rule.side,
            message,
            provenance: rule.provenance.clone(),
            window: None,
        }
    }
}
