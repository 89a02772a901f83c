//! Keeping a user's text as text in Markdown.

use poecheck_spec::printable;

/// One line in which nothing is markup. An underscore inside a word is none.
pub(super) fn inline(plain: &str) -> String {
    let chars: Vec<char> = printable(plain).split_whitespace().collect::<Vec<_>>().join(" ").chars().collect();
    let is_word = |at: Option<usize>| at.and_then(|at| chars.get(at)).is_some_and(|c| c.is_alphanumeric());
    let mut out = String::new();
    for (at, &c) in chars.iter().enumerate() {
        let is_markup = match c {
            '_' => !(is_word(at.checked_sub(1)) && is_word(Some(at + 1))),
            '-' | '+' | '=' => at == 0 && chars.get(1).is_some_and(|next| !next.is_alphanumeric()),
            _ => "\\`*[]<>|#&~$@".contains(c),
        };
        out.extend(is_markup.then_some('\\').into_iter().chain([c]));
    }
    out
}

/// A code span.
pub(super) fn code(plain: &str) -> String {
    let fence = "`".repeat(longest_run(plain) + 1);
    let pad = if fence.len() > 1 { " " } else { "" };
    format!("{fence}{pad}{}{pad}{fence}", printable(plain).replace('\n', " "))
}

/// A fenced block of preformatted lines, with no newline at its end.
pub(super) fn block(plain: &str) -> String {
    let fence = "`".repeat(longest_run(plain).max(2) + 1);
    format!("{fence}text\n{}\n{fence}", printable(plain).trim_end_matches('\n'))
}

fn longest_run(plain: &str) -> usize {
    plain.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}
