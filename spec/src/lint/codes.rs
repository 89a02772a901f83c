//! The kinds of lint. Their names are stable.

use std::fmt;

use crate::SpecError;

/// How much a lint matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum LintLevel {
    /// Often deliberate.
    Note,
    /// Worth a look.
    Warning,
    /// A part of the spec can have no effect.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum LintCode {
    UnreachableState,
    NeverTrue,
    TimerNeverStarted,
    DeadEnd,
    Overlap,
    TimerNeverTested,
    VariableNeverSet,
    VariableNeverRead,
    NoSource,
    Race,
    Undecided,
}

struct Entry {
    name: &'static str,
    level: LintLevel,
    summary: &'static str,
    explanation: &'static str,
}

impl LintCode {
    pub const ALL: [Self; 11] = [
        Self::UnreachableState,
        Self::NeverTrue,
        Self::TimerNeverStarted,
        Self::DeadEnd,
        Self::Overlap,
        Self::TimerNeverTested,
        Self::VariableNeverSet,
        Self::VariableNeverRead,
        Self::NoSource,
        Self::Race,
        Self::Undecided,
    ];

    pub fn named(name: &str) -> Result<Self, SpecError> {
        let found = Self::ALL.into_iter().find(|code| code.name() == name);
        found.ok_or_else(|| SpecError::unknown("lint code", name, Self::ALL.map(Self::name)))
    }

    pub fn name(self) -> &'static str {
        self.entry().name
    }

    pub fn level(self) -> LintLevel {
        self.entry().level
    }

    /// What it finds, in a line.
    pub fn summary(self) -> &'static str {
        self.entry().summary
    }

    /// Why it matters and what to do, in a paragraph.
    pub fn explanation(self) -> &'static str {
        self.entry().explanation
    }

    fn entry(self) -> Entry {
        use LintLevel::{Error, Note, Warning};
        let entry = |name, level, summary, explanation| Entry { name, level, summary, explanation };
        match self {
            Self::UnreachableState => entry(
                "unreachable-state",
                Error,
                "No path of arcs leads to a state",
                "No path leads from the diagram's first state to this one, whatever the conditions. An arc into it \
                 is missing or has the wrong target. If the state is meant to stay, give it `unreached` with the reason.",
            ),
            Self::NeverTrue => entry(
                "never-true",
                Error,
                "A condition can never be true",
                "No values of what the condition reads make it true, given `assume`, the diagram's `active`, and the \
                 constants that the state itself assigns. Look for `*` in place of `+`, or a stray `!`. If an arc is \
                 meant to stay, give it `unreached` with the reason.",
            ),
            Self::TimerNeverStarted => entry(
                "timer-never-started",
                Error,
                "A timer is tested but never started",
                "No action starts this timer, so it is never done and whatever waits for it waits for ever. Add \
                 `start` to the state in which the time begins.",
            ),
            Self::DeadEnd => entry(
                "dead-end",
                Warning,
                "No arc leaves a state",
                "Neither an exit nor a global arc leads to another state, so the diagram stays here for ever. Add \
                 the way back, or allow the code on a state that is final.",
            ),
            Self::Overlap => entry(
                "overlap",
                Warning,
                "Two exits can be true together",
                "Two `when` arcs with different outcomes can hold at once, so two conforming devices may behave \
                 differently. `check` explores both. To give one priority, add its negation to the other. The lint \
                 tries all values, including combinations that no run reaches.",
            ),
            Self::TimerNeverTested => entry(
                "timer-never-tested",
                Warning,
                "Nothing tests a timer",
                "No arc, property or observation tests this timer, so its parameter has no effect through it. The \
                 arc that should wait for it may name another timer.",
            ),
            Self::VariableNeverSet => entry(
                "variable-never-set",
                Warning,
                "No action assigns a variable",
                "The variable keeps its initial value for ever. Assign it in a state, or make it an input if \
                 scenarios should choose it.",
            ),
            Self::VariableNeverRead => entry(
                "variable-never-read",
                Warning,
                "Nothing reads a variable or input",
                "No condition, action, property, matrix or observation reads it, so a fault in its value would go \
                 unnoticed. Use it, delete it, or allow the code if it is there only for timelines.",
            ),
            Self::NoSource => entry(
                "no-source",
                Warning,
                "A figure has no source",
                "A parameter or case needs a `source`, or must say `confidence: unconfirmed` or `assumed`. A formula \
                 needs a `source` or any `confidence`. A verdict is only as good as the figures under it.",
            ),
            Self::Race => entry(
                "race",
                Note,
                "Two exits can tie as a timer expires",
                "Two `when` arcs can hold at once, but only one of them waits for some timer. This is the usual \
                 form of a timeout, and `check` explores both orders.",
            ),
            Self::Undecided => entry(
                "undecided",
                Note,
                "A condition has too many cases to try",
                "The lint gave up on whether this condition can be true, or true together with another. Nothing is \
                 known to be wrong. `check` still explores it in full.",
            ),
        }
    }
}

impl fmt::Display for LintCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for LintLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}
