//! The rules of observations: conditions on an event's fields, the registers and the states that explain the log.

use std::collections::BTreeSet;

use poecheck_spec::{Dimension, Expr, Logged, Piece, Rule, Severity, Spec, Type};

use super::fact::Fact;
use super::finding::Breach;
use super::source::Source;
use crate::automaton::{Log, UNKNOWN};
use crate::{Code, ModelError, Slots, Stuck};

/// The most values that a message lists for one expression.
const MOST_SHOWN: usize = 4;

/// The most levels of one rule that are each tried across their tolerance. Any others move with these.
const MOST_LEVELS: usize = 3;
/// How many values are tried on each side of a level.
const TRIES: i64 = 4;

/// What a rule can read besides the diagrams.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub fact: &'a Fact,
    pub source: &'a Source,
    pub registers: &'a [Option<i64>],
    pub totals: &'a [i64],
    pub supply: Option<i64>,
    /// Values that stand in for those above.
    pub fixed: &'a [(Logged, i64)],
}

impl<'a> Context<'a> {
    /// With no registers.
    pub fn of(fact: &'a Fact, source: &'a Source) -> Self {
        Self { fact, source, registers: &[], totals: &[], supply: None, fixed: &[] }
    }
}

impl Log for Context<'_> {
    fn get(&self, what: Logged) -> Option<i64> {
        if let Some((_, value)) = self.fixed.iter().find(|(fixed, _)| *fixed == what) {
            return Some(*value);
        }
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
    /// The spec is at fault: a table lacks the row, or a formula has no real value.
    Undefined(Stuck),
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
            (Ok(_), Err(Stuck::Unknown(_))) => None,
            (_, Err(Stuck::Absent)) => Some(Ruling::Silent),
            (Err(Stuck::Unknown(_)), _) => None,
            (Err(stuck), _) | (_, Err(stuck)) => Some(Ruling::Undefined(stuck)),
        }
    }
}

#[derive(Debug)]
pub(crate) struct CompiledRule {
    observation: usize,
    position: usize,
    /// Its place among the rules of all observations.
    pub number: usize,
    severity: Severity,
    /// Whether it reads nothing of the log but the event's fields.
    pub timeless: bool,
    /// Whether it reads what earlier lines have left in registers.
    remembers: bool,
    /// What it reads of the log besides the event.
    pub recalled: Vec<Logged>,
    /// The measured quantities among all that it reads of the log.
    levels: Vec<(Logged, Dimension)>,
    test: Test,
    /// The same with every slot unknown, which often settles it.
    blind: Test,
    shown: Vec<Code>,
    /// The slots that it reads.
    pub slots: Vec<usize>,
}

pub(crate) fn conditions(rule: &Rule) -> impl Iterator<Item = &Expr> {
    rule.when.iter().chain([&rule.require]).map(|written| &written.expr)
}

fn shown(rule: &Rule) -> impl Iterator<Item = &poecheck_spec::Written> {
    rule.message.iter().filter_map(|piece| if let Piece::Value(value) = piece { Some(value) } else { None })
}

/// What these expressions read of a log, each once.
pub(crate) fn logged<'a>(expressions: impl Iterator<Item = &'a Expr>) -> Vec<Logged> {
    let mut read = Vec::new();
    for expr in expressions {
        expr.walk(&mut |part| match part {
            Expr::Logged(what) | Expr::Known(what) if !read.contains(what) => read.push(*what),
            _ => {}
        });
    }
    read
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
        let read = logged(conditions(rule));
        let level = |&what: &Logged| {
            let ty = match what {
                Logged::Field(index) => spec[spec.observations[observation].event].fields[index].ty,
                Logged::Register(id) => spec[id].ty,
                _ => return None,
            };
            let Type::Quantity(dimension) = ty else { return None };
            (!matches!(dimension, Dimension::Number | Dimension::Time | Dimension::Ratio)).then_some((what, dimension))
        };
        Self {
            observation,
            position,
            number: spec.observations[..observation].iter().map(|each| each.rules.len()).sum::<usize>() + position,
            severity: rule.severity,
            timeless: read.iter().all(|what| matches!(what, Logged::Field(_))),
            remembers: read.iter().any(|what| matches!(what, Logged::Register(_) | Logged::Total(_))),
            recalled: logged(conditions(rule).chain(self::shown(rule).map(|value| &value.expr)))
                .into_iter()
                .filter(|what| matches!(what, Logged::Register(_) | Logged::Total(_) | Logged::Supply))
                .collect(),
            levels: read.iter().filter_map(level).collect(),
            blind: Test { when: test.when.blind(), require: test.require.blind() },
            test,
            shown,
            slots: slots.into_iter().collect(),
        }
    }

    pub fn written<'a>(&self, spec: &'a Spec) -> &'a Rule {
        &spec.observations[self.observation].rules[self.position]
    }

    /// Whether it blames the side that does what its event shows.
    pub fn is_on_its_own_side(&self, spec: &Spec) -> bool {
        self.written(spec).side == spec.observations[self.observation].side
    }

    /// Registers cannot be trusted where lines go missing.
    pub fn severity(&self, log: &Context<'_>) -> Severity {
        if self.remembers && log.source.lossy { Severity::Warning } else { self.severity }
    }

    /// The fault of the spec that an [undefined](Ruling::Undefined) ruling stands for.
    pub fn fault(&self, spec: &Spec, stuck: Stuck) -> ModelError {
        stuck.at(spec, &self.written(spec).location)
    }

    /// How it comes out whatever the diagrams' state, if that does not matter.
    pub fn blindly(&self, spec: &Spec, log: &Context<'_>) -> Option<Ruling> {
        let ruling = self.within_tolerance(&self.blind, spec, &[UNKNOWN], log);
        // The state may yet decide a condition before it comes to the part that has no value.
        ruling.filter(|ruling| self.slots.is_empty() || !matches!(ruling, Ruling::Undefined(_)))
    }

    /// How it comes out in one state.
    pub fn in_state(&self, spec: &Spec, slots: &[i32], log: &Context<'_>) -> Option<Ruling> {
        self.within_tolerance(&self.test, spec, slots, log)
    }

    /// A rule is broken only if no true values within the source's tolerance would keep it.
    fn within_tolerance(&self, test: &Test, spec: &Spec, slots: &[i32], log: &Context<'_>) -> Option<Ruling> {
        let as_logged = test.run(spec, slots, log);
        let (Some(Ruling::Broken), Some(tolerance)) = (as_logged, &log.source.tolerance) else { return as_logged };
        let given = self.levels.iter().filter_map(|&(what, dimension)| Some((what, dimension, log.get(what)?)));
        let levels = given.map(|(what, dimension, value)| (what, value, tolerance(dimension, value)));
        let levels: Vec<(Logged, i64, i64)> = levels.filter(|(_, _, error)| *error > 0).collect();
        let steps = 2 * TRIES + 1;
        let mut ruling = as_logged;
        for choice in 0..steps.pow(levels.len().min(MOST_LEVELS) as u32) {
            let moved = levels.iter().enumerate().map(|(index, &(what, value, error))| {
                let step = choice / steps.pow((index % MOST_LEVELS) as u32) % steps - TRIES;
                (what, value.saturating_add(error.saturating_mul(step) / TRIES).max(value.min(0)))
            });
            let fixed: Vec<(Logged, i64)> = moved.chain(log.fixed.iter().copied()).collect();
            match test.run(spec, slots, &Context { fixed: &fixed, ..*log }) {
                Some(Ruling::Kept | Ruling::Silent) => return Some(Ruling::Kept),
                Some(_) => {}
                None => ruling = None,
            }
        }
        ruling
    }

    /// The breach, with the values that the message's expressions have in these states.
    pub fn breach(&self, spec: &Spec, states: &[Slots], log: &Context<'_>) -> Breach {
        let rule = self.written(spec);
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
        let breach = Breach {
            origin: log.fact.origin,
            time: log.fact.time,
            severity: rule.severity,
            rank: rule.rank,
            timing: None,
            rules: rule.names.clone(),
            side: rule.side,
            message,
            provenance: rule.provenance.clone(),
            window: None,
        };
        match (self.severity(log) == rule.severity, self.slots.is_empty()) {
            (true, _) => breach,
            (false, true) => {
                let message = format!("{}; lines that this log has lost could explain that", breach.message);
                Breach { severity: Severity::Warning, message, ..breach }
            }
            // The states, too, are only those of a log with no line missing, so no side can be named.
            (false, false) => breach.excused_by_lost_lines(),
        }
    }
}
