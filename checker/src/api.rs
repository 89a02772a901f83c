//! The library's public face: feed events, and get a verdict.

use std::fmt::{self, Write as _};
use std::path::Path;
use std::time::Duration;

use crate::analysis::replay::{Conformance, Input, ReplayReport, Replayer, Request, SpecChoice};
use crate::analysis::subject::Subject;
use crate::report::text;
use crate::report::text::check::Detail;
use crate::report::text::replay::Violations;

/// A log that is built up in memory, in the native trace format. Each call adds one line.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    text: String,
}

impl Trace {
    /// An empty log.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a directive, such as `@pse type=4`, `@start idle` or `@uncertainty 1ms`.
    pub fn directive(&mut self, directive: &str) -> &mut Self {
        self.line(format_args!("{directive}"))
    }

    /// Adds an event with its fields, such as `class_event signature=4`. Times must not go back on a port, and count
    /// as exact to a microsecond unless `@uncertainty` says otherwise.
    pub fn event(&mut self, time: Duration, port: &str, event: &str) -> &mut Self {
        let port = poecheck_traces::Value::Word(port.into());
        self.line(format_args!("{}.{:06} port={port} {event}", time.as_secs(), time.subsec_micros()))
    }

    fn line(&mut self, line: fmt::Arguments<'_>) -> &mut Self {
        let _ = writeln!(self.text, "{}", line.to_string().replace(['\n', '\r'], " "));
        self
    }

    /// Judges the log by a built-in edition or proposal, such as `802.3cv`, or by the spec at a path.
    ///
    /// # Errors
    /// If the spec cannot be loaded, or a line cannot be read.
    pub fn replay(&self, spec: &str) -> Result<Report, Error> {
        replay(Input::text("<trace>", &self.text), spec)
    }
}

/// The text of the log, which `poecheck replay` reads.
impl fmt::Display for Trace {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

/// Judges a file in any format that `poecheck replay` recognises. `spec` is as for [`Trace::replay`].
///
/// # Errors
/// If the spec cannot be loaded, or the file cannot be read.
pub fn replay_file(path: impl AsRef<Path>, spec: &str) -> Result<Report, Error> {
    replay(Input::from(path.as_ref()), spec)
}

fn replay(input: Input, spec: &str) -> Result<Report, Error> {
    let request = Request::new(SpecChoice::Given(Subject::load(spec, &[]).map_err(Error)?));
    let full = Replayer::new(&request).replay(&[input], None).map_err(Error)?;
    let violations = full.ports.iter().flat_map(|port| &port.violations).map(|found| Violation {
        port: found.port.clone(),
        line: found.line,
        rules: found.rules.clone(),
        message: found.message.clone(),
    });
    Ok(Report { violations: violations.collect(), full })
}

/// A judged log. It displays as the report that `poecheck replay` prints.
#[derive(Clone, Debug)]
pub struct Report {
    full: ReplayReport,
    violations: Vec<Violation>,
}

impl Report {
    /// The verdict on the whole log.
    pub fn verdict(&self) -> Conformance {
        self.full.verdict
    }

    /// The violations, port by port.
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// The rules that nothing in the log has put to the test.
    pub fn no_evidence(&self) -> &[String] {
        &self.full.no_evidence
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::report::plain(&text::replay::render(&self.full, Violations::Print, Detail::Unexpected)).fmt(out)
    }
}

/// A rule that a log breaks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The port's name.
    pub port: String,
    /// The line, or the frame of a capture, counted from 1.
    pub line: u64,
    /// Parameter names, property ids and rule names. Where several would each explain it, the likeliest is first.
    pub rules: Vec<String>,
    /// What was seen and what was allowed.
    pub message: String,
}

/// Why a log could not be judged. It displays the file, the line and the cause.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(crate::analysis::error::Error);
