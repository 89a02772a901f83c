//! Results as text and other formats. Text may hold styles, which are taken out unless it goes to a terminal.

pub(crate) mod budget_svg;
pub(crate) mod budget_text;
pub(crate) mod catalog_text;
pub(crate) mod check_text;
pub(crate) mod export_text;
pub(crate) mod gate_text;
pub(crate) mod generate_text;
pub(crate) mod html;
pub(crate) mod init_text;
mod layout;
pub(crate) mod lint_text;
pub(crate) mod mutate_text;
pub(crate) mod replay_text;
pub(crate) mod review_markdown;
mod review_outline;
pub(crate) mod review_text;
pub(crate) mod slack_text;
pub(crate) mod startup_text;
pub(crate) mod timeline_text;
pub(crate) mod vcd;

use anstyle::{AnsiColor, Style};

pub(crate) use layout::{command_line, count, counted, table, wrap};

pub(crate) const GOOD: Style = AnsiColor::Green.on_default();
pub(crate) const BAD: Style = AnsiColor::Red.on_default().bold();
pub(crate) const CAUTION: Style = AnsiColor::Yellow.on_default();
pub(crate) const STRONG: Style = Style::new().bold();

/// The columns that prose is wrapped to.
pub(crate) const WIDTH: usize = 118;

/// `writeln!` to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr) => {
        $out.push('\n')
    };
    ($out:expr, $($format:tt)+) => {{
        $out.push_str(&format!($($format)+));
        $out.push('\n');
    }};
}
pub(crate) use put;
