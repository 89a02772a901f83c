//! Properties and matrices compiled for one scenario, and the observers of the timed ones.

use poecheck_spec::{Claim, Location, Written};

use super::Scenario;
use crate::automaton::Branches;
use crate::{Automaton, Code, ModelError, Stuck};

/// A compiled expression, and where to report a fault in it.
pub(crate) struct Probe {
    pub code: Code,
    branches: Branches,
    location: Location,
}

impl Probe {
    fn new(code: Code, location: &Location) -> Self {
        Self { branches: Branches::new(&code), code, location: location.clone() }
    }

    fn test(&self, automaton: &Automaton, slots: &[i32]) -> Result<bool, Stuck> {
        self.branches.holds(&self.code, automaton.spec(), slots)
    }

    pub fn value(&self, automaton: &Automaton, slots: &[i32]) -> Result<i64, ModelError> {
        automaton.evaluate(&self.code, slots).map_err(|stuck| stuck.at(automaton.spec(), &self.location))
    }

    pub fn holds(&self, automaton: &Automaton, slots: &[i32]) -> Result<bool, ModelError> {
        self.test(automaton, slots).map_err(|stuck| stuck.at(automaton.spec(), &self.location))
    }
}

/// A compiled claim.
pub(crate) enum Test {
    Invariant { when: Probe, always: Probe },
    Timed(Observer),
    Reachable(Probe),
    Progress { rest: Probe },
}

/// A compiled property.
pub(crate) struct Watch {
    pub test: Test,
    pub settled: bool,
    pub shortfall: Option<Probe>,
}

/// A scenario's automaton with all that is watched in it.
pub(crate) struct Watched {
    pub automaton: Automaton,
    pub properties: Vec<Watch>,
    /// `when` and `show`.
    pub matrices: Vec<(Probe, Probe)>,
}

impl Watched {
    pub fn new(scenario: &Scenario) -> Result<Self, ModelError> {
        let spec = &*scenario.spec;
        let mut automaton = scenario.automaton()?;
        let mut properties = Vec::new();
        for property in scenario.properties.iter().map(|&id| &spec[id]) {
            let limit = match &property.claim {
                Claim::Deadline { within, .. } => Some(Limit::Within(span(&automaton, within)?)),
                Claim::Delay { after, .. } => Some(Limit::NotBefore(span(&automaton, after)?)),
                _ => None,
            };
            let constant = |value| Probe::new(Code::Constant(value), &property.location);
            let mut probe = |written: &Written| probe(&mut automaton, written);
            let test = match &property.claim {
                Claim::Invariant { when, always } => {
                    Test::Invariant { when: when.as_ref().map_or(constant(1), &mut probe), always: probe(always) }
                }
                Claim::Deadline { when, then, unless, .. } | Claim::Delay { when, then, unless, .. } => {
                    let unless = unless.as_ref().map_or(constant(0), &mut probe);
                    let limit = limit.expect("a timed claim has a limit");
                    Test::Timed(Observer { when: probe(when), then: probe(then), unless, limit })
                }
                Claim::Reachable(goal) => Test::Reachable(probe(goal)),
                Claim::Progress { rest } => Test::Progress { rest: probe(rest) },
            };
            let shortfall = property.shortfall.as_ref().map(probe);
            properties.push(Watch { test, settled: property.settled, shortfall });
        }
        let matrices = scenario.matrices.iter().map(|&index| &spec.matrices[index]);
        let matrices = matrices.map(|m| (probe(&mut automaton, &m.when), probe(&mut automaton, &m.show))).collect();
        Ok(Self { automaton, properties, matrices })
    }
}

fn probe(automaton: &mut Automaton, written: &Written) -> Probe {
    Probe::new(automaton.watch(&written.expr), &written.location)
}

/// The time that a `within` or `not_before` gives.
fn span(automaton: &Automaton, written: &Written) -> Result<i64, ModelError> {
    let mut varies = false;
    automaton.compile(&written.expr).slots(&mut |_| varies = true);
    let fault = |problem| Err(ModelError::new(format!("`{}` {problem}", written.text), &written.location));
    if varies {
        return fault("changes during a run; a property's time can depend on parameters and inputs only");
    }
    match automaton.value(written, &[])? {
        ..0 => fault("is a negative time"),
        time if time > 1 << 50 => fault("is too long a time"),
        time => Ok(time),
    }
}

/// What a timed claim asks of the time from `when` to `then`, in microseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Within(i64),
    NotBefore(i64),
}

/// Follows a deadline or a delay with one clock. A deadline's clock runs from the oldest open `when`, a delay's from
/// the latest.
pub(crate) struct Observer {
    pub when: Probe,
    pub then: Probe,
    pub unless: Probe,
    pub limit: Limit,
}

/// The values of an observer's conditions in one discrete state.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Reading {
    /// False where a `settled` property passes the state over.
    pub judged: bool,
    pub when: bool,
    pub then: bool,
    pub unless: bool,
    /// `then` or `unless` has no value, which is a fault only while they matter.
    pub faulty: bool,
}

/// An observer's memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Phase {
    /// Its clock runs.
    pub armed: bool,
    /// For a delay: `when` held in the last judged state.
    pub held: bool,
}

impl Observer {
    pub(super) fn read(&self, automaton: &Automaton, slots: &[i32]) -> Result<Reading, ModelError> {
        let when = self.when.holds(automaton, slots)?;
        let [then, unless] = [&self.then, &self.unless].map(|probe| probe.test(automaton, slots));
        let faulty = unless != Ok(true) && (then.is_err() || unless.is_err());
        Ok(Reading { judged: true, when, then: then == Ok(true), unless: unless == Ok(true), faulty })
    }
}

impl Limit {
    /// The phase on entering a state, and whether the clock is reset.
    pub(super) fn advance(self, phase: Phase, reading: Reading) -> (Phase, bool) {
        match self {
            _ if !reading.judged => (phase, false),
            Self::Within(_) => {
                let armed = (phase.armed || reading.when) && !reading.then && !reading.unless;
                (Phase { armed, held: false }, !phase.armed)
            }
            Self::NotBefore(_) => {
                let rises = reading.when && !phase.held;
                (Phase { armed: (phase.armed || rises) && !reading.unless, held: reading.when }, rises)
            }
        }
    }
}
