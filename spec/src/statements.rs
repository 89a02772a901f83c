//! Splits the text of a state's box into statements, written as the standard prints them.
//!
//! A statement ends where its expression does, so it needs no separator and YAML may fold the lines. No word is
//! reserved: whatever stands before an arrow is a variable, even `END`.

use crate::syntax::{Ast, CONDITION, Fault, after_arrow, first_word};
use crate::{SpecError, limits};

/// The words that begin a statement, in any letter case.
pub(crate) const KEYWORDS: [&str; 9] = ["start", "stop", "if", "then", "else", "elseif", "elsif", "end", "endif"];

pub(crate) enum Part<'a> {
    Assign(&'a str, Ast<'a>),
    /// `n++`
    Increment(&'a str),
    /// `n--`
    Decrement(&'a str),
    Start(&'a str),
    Stop(&'a str),
    Call(&'a str),
    If(Ast<'a>),
    /// `ELSE IF` on one line. It may or may not have an `END` of its own.
    ElseIf(Ast<'a>),
    /// `ELSEIF` or `ELSIF`, which has none.
    Elsif(Ast<'a>),
    Then,
    Else,
    End,
}

/// Each statement, or piece of an `IF`, with its slice of the text. `functions` are the names that can be called.
pub(crate) fn parts<'a>(text: &'a str, functions: &[&str]) -> Result<Vec<(&'a str, Part<'a>)>, Fault<'a>> {
    let mut parts: Vec<(&str, Part)> = Vec::new();
    let mut rest = text;
    loop {
        let start = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ';' || c == ',');
        if start.is_empty() && !parts.is_empty() {
            return Ok(parts);
        }
        if !parts.is_empty() && text.len() > limits::EXPRESSION_BYTES {
            let error = SpecError::new(format!("actions of more than {} bytes in one text", limits::EXPRESSION_BYTES));
            return Err((error.with_help("make a list of them"), text));
        }
        let Some((after, part)) = part(start, functions)? else {
            let separated = rest[..rest.len() - start.len()].contains(['\n', ';', ',']);
            let in_expression =
                matches!(parts.last(), Some((_, Part::Assign(..) | Part::If(_) | Part::ElseIf(_) | Part::Elsif(_))));
            let continues = in_expression && !(separated && first_word(start).is_some());
            return Err(if continues { CONDITION.unexpected(text, start) } else { not_an_action(start, functions) });
        };
        parts.push((&start[..start.len() - after.len()], part));
        rest = after;
    }
}

/// The part that the text begins with, and what follows it.
fn part<'a>(text: &'a str, functions: &[&str]) -> Result<Option<(&'a str, Part<'a>)>, Fault<'a>> {
    let Some((rest, word)) = first_word(text) else { return Ok(None) };
    let with = |text: &'a str, make: &dyn Fn(Ast<'a>) -> Part<'a>| {
        CONDITION.parse_prefix(text).map(|(rest, ast)| Some((rest, make(ast))))
    };
    if let Some(value) = after_arrow(rest) {
        return with(value, &|value| Part::Assign(word, value));
    }
    let following = rest.trim_start();
    if let Some(rest) = following.strip_prefix("++") {
        return Ok(Some((rest, Part::Increment(word))));
    }
    if let Some(rest) = following.strip_prefix("--") {
        return Ok(Some((rest, Part::Decrement(word))));
    }
    if functions.contains(&word) {
        return Ok(Some((following.strip_prefix("()").unwrap_or(rest), Part::Call(word))));
    }
    Ok(match word.to_ascii_lowercase().as_str() {
        "start" => first_word(following).map(|(rest, timer)| (rest, Part::Start(timer))),
        "stop" => first_word(following).map(|(rest, timer)| (rest, Part::Stop(timer))),
        "if" => with(rest, &Part::If)?,
        "elseif" | "elsif" => with(rest, &Part::Elsif)?,
        "then" => Some((rest, Part::Then)),
        "else" => match first_word(rest.trim_start_matches([' ', '\t'])) {
            Some((rest, next)) if next.eq_ignore_ascii_case("if") && after_arrow(rest).is_none() => {
                with(rest, &Part::ElseIf)?
            }
            _ => Some((rest, Part::Else)),
        },
        // An `IF` with nothing after it on the line begins no new statement.
        "end" => match first_word(rest.trim_start_matches([' ', '\t'])) {
            Some((after, next)) if next.eq_ignore_ascii_case("if") && ends_line(after) => Some((after, Part::End)),
            _ => Some((rest, Part::End)),
        },
        "endif" => Some((rest, Part::End)),
        _ => None,
    })
}

fn ends_line(text: &str) -> bool {
    text.trim_start_matches([' ', '\t']).chars().next().is_none_or(|next| next == '\n' || next == ';')
}

fn not_an_action<'a>(text: &'a str, functions: &[&str]) -> Fault<'a> {
    let line = text.split(['\n', ';']).next().unwrap_or(text).trim_end();
    let is_call = |rest: &str| {
        let next = first_word(rest.trim_start()).map(|(_, next)| next.to_ascii_lowercase());
        matches!(rest.trim(), "" | "()") || next.is_some_and(|next| KEYWORDS.contains(&&*next))
    };
    match first_word(line) {
        Some((rest, name)) if is_call(rest) && !KEYWORDS.contains(&&*name.to_ascii_lowercase()) => {
            let error = SpecError::new(format!("unknown function `{name}`"));
            let help = match crate::nearest(name, functions) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "say what it does under `functions`".to_owned(),
            };
            (error.with_help(help), name)
        }
        _ => {
            let help = "write `x <= value`, `n++`, `start x_timer`, `stop x_timer`, `IF … THEN … END` or a function";
            (SpecError::new(format!("`{line}` is not an action")).with_help(help), line)
        }
    }
}
