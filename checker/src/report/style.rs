//! Colours and bold type that a user's text cannot imitate.
//!
//! Reports are strings that mix our styles with text from specs, logs and file names. Each style of ours follows a seal
//! that is drawn at random for the run, and every other control character is spelt out on the way to the reader.

use std::fmt;
use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use anstyle::AnsiColor;
use poecheck_spec::printable;

pub(crate) const GOOD: Style = Style(AnsiColor::Green.on_default());
pub(crate) const BAD: Style = Style(AnsiColor::Red.on_default().bold());
pub(crate) const CAUTION: Style = Style(AnsiColor::Yellow.on_default());
pub(crate) const STRONG: Style = Style(anstyle::Style::new().bold());

/// It has the form of a control sequence, so it takes no room and holds no space to break a line at.
static SEAL: LazyLock<String> = LazyLock::new(|| format!("\x1b[{}z", RandomState::new().hash_one(0)));

/// `{style}` begins it, and `{style:#}` ends it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Style(anstyle::Style);

impl Style {
    /// No style.
    pub const fn new() -> Self {
        Self(anstyle::Style::new())
    }
}

impl fmt::Display for Style {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let codes = if out.alternate() { format!("{:#}", self.0) } else { self.0.to_string() };
        codes.split_inclusive('m').try_for_each(|code| write!(out, "{}{code}", *SEAL))
    }
}

/// Each stretch of text, with the code of ours that comes before it.
fn stretches(styled: &str) -> impl Iterator<Item = (&str, &str)> {
    styled.split(SEAL.as_str()).enumerate().map(|(index, stretch)| match stretch.find('m') {
        Some(end) if index > 0 => stretch.split_at(end + 1),
        _ => ("", stretch),
    })
}

/// The text without our styles, and with its control characters spelt out.
pub(crate) fn plain(styled: &str) -> String {
    stretches(styled).map(|(_, text)| printable(text)).collect()
}

/// The text with our styles as a terminal reads them, and with all other control characters spelt out.
pub(crate) fn coloured(styled: &str) -> String {
    stretches(styled).map(|(code, text)| code.to_owned() + &printable(text)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_of_our_own_style_in_a_users_text_is_spelt_out() {
        let ours = format!("{BAD}violated{BAD:#}");
        assert_eq!(coloured(&ours), "\x1b[1m\x1b[31mviolated\x1b[0m");
        assert_eq!(plain(&ours), "violated");
        let imitation = format!("{GOOD}{}{GOOD:#}", coloured(&ours));
        assert_eq!(coloured(&imitation), "\x1b[32m\\u{1b}[1m\\u{1b}[31mviolated\\u{1b}[0m\x1b[0m");
    }

    #[test]
    fn an_unfinished_sequence_swallows_nothing() {
        assert_eq!(plain(&format!("\x1b]0;title {STRONG}\u{9b}rest{STRONG:#}\r")), "\\u{1b}]0;title \\u{9b}rest\\u{d}");
    }
}
