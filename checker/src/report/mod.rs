//! The middle floor: results as text, pages, pictures and CI formats. It renders values and computes none.
//!
//! Text may hold styles, which are taken out unless it goes to a terminal.

pub(crate) mod cause;
pub(crate) mod ci;
pub(crate) mod html;
mod layout;
mod markdown;
pub(crate) mod picture;
pub(crate) mod review_markdown;
mod review_outline;
mod style;
pub(crate) mod text;

pub(crate) use layout::{table, wrap};
pub(crate) use style::{BAD, CAUTION, GOOD, STRONG, Style, coloured, plain};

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
