//! How a command that ran to its end came out.

/// The worst of several outcomes is their maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outcome {
    /// Every verdict is as the spec expects; the log conforms.
    Pass,
    /// A search was cut short, or there was nothing to judge.
    Inconclusive,
    /// An unexpected verdict, a regression, or a log that violates.
    Fail,
}
