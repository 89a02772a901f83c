//! The one error that every reader gives.

use std::fmt;

/// The most characters of the offending text that an error quotes.
const QUOTED_CHARS: usize = 160;

/// How the cause of every problem with backward time begins.
pub(crate) const BACKWARD_TIME: &str = "time goes back";

/// Why a file could not be read, where, and what to try.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    pub file: String,
    /// The line of a text file or the frame of a capture, counted from 1; 0 for the whole file.
    pub line: u64,
    pub cause: String,
    /// The offending text, shortened if long.
    pub text: Option<String>,
    /// A likely fix.
    pub fix: Option<String>,
}

impl ReadError {
    pub fn new(file: impl Into<String>, line: u64, cause: impl Into<String>) -> Self {
        Self { file: file.into(), line, cause: cause.into(), text: None, fix: None }
    }

    pub(crate) fn io(file: &str, line: u64, error: &std::io::Error) -> Self {
        Self::new(file, line, format!("cannot read the file: {error}"))
    }

    #[must_use]
    pub fn with_text(mut self, text: &str) -> Self {
        self.text = Some(shorten(text.trim(), QUOTED_CHARS));
        self
    }

    #[must_use]
    pub fn with_fix(mut self, fix: impl Into<String>) -> Self {
        self.fix = Some(fix.into());
        self
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "error: {}\n  --> {}", self.cause, self.file)?;
        if self.line > 0 {
            write!(f, ":{}", self.line)?;
        }
        if let Some(text) = &self.text {
            write!(f, "\n   | {text}")?;
        }
        if let Some(fix) = &self.fix {
            write!(f, "\n  help: {fix}")?;
        }
        Ok(())
    }
}

impl std::error::Error for ReadError {}

/// What is wrong with a piece of text, before it is known where the text stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    pub cause: String,
    pub fix: Option<String>,
}

impl Problem {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { cause: shorten(&cause.into(), 3 * QUOTED_CHARS), fix: None }
    }

    #[must_use]
    pub fn with_fix(mut self, fix: impl Into<String>) -> Self {
        self.fix = Some(fix.into());
        self
    }

    /// Names the nearest of `known` as the fix, or all of them when none is near.
    #[must_use]
    pub fn suggesting(self, written: &str, known: &[&str]) -> Self {
        let written = shorten(written, QUOTED_CHARS).to_lowercase();
        let distance = |name: &&&str| strsim::damerau_levenshtein(&written, &name.to_lowercase());
        match known.iter().min_by_key(distance) {
            Some(near) if distance(&near) <= written.len().div_ceil(3) => {
                self.with_fix(format!("did you mean `{near}`?"))
            }
            Some(_) => self.with_fix(format!("use one of {}", known.join(", "))),
            None => self,
        }
    }

    /// Whether this is time running backward, which a cut-off line cannot explain.
    pub fn is_backward_time(&self) -> bool {
        self.cause.starts_with(BACKWARD_TIME)
    }

    /// Whether this is a well-formed number that is out of range.
    pub fn is_too_large(&self) -> bool {
        self.cause.ends_with("too large")
    }

    pub fn at(self, file: &str, line: u64) -> ReadError {
        ReadError { fix: self.fix, ..ReadError::new(file, line, self.cause) }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)?;
        self.fix.iter().try_for_each(|fix| write!(f, "; {fix}"))
    }
}

fn shorten(text: &str, chars: usize) -> String {
    match text.char_indices().nth(chars) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
