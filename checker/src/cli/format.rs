//! `--format`, for the commands whose results a CI system can show.

use clap::ValueEnum;
use serde::Serialize;

use super::output;
use crate::analysis::error::Error;
use crate::report::ci::{self, Findings};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum ReportFormat {
    #[default]
    Text,
    Json,
    /// JUnit XML
    Junit,
    /// SARIF 2.1.0
    Sarif,
    /// GitHub Actions annotations
    Github,
    #[value(alias = "md")]
    Markdown,
}

impl ReportFormat {
    /// Prints a result, with `text` as its renderer for people.
    pub fn print<T: Serialize>(self, result: &T, text: impl FnOnce(&T) -> String) -> Result<(), Error>
    where
        for<'a> &'a T: Into<Findings>,
    {
        let render = match self {
            Self::Text => return output::print_styled(&text(result)),
            Self::Json => return output::print_json(result),
            Self::Junit => ci::junit,
            Self::Sarif => ci::sarif,
            Self::Github => ci::github,
            Self::Markdown => ci::markdown,
        };
        output::print(&render(&result.into()))
    }
}
