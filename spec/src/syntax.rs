//! Parses conditions, formulas and actions. Every piece keeps its slice of the text, which places errors.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while1};
use nom::character::complete::{char, digit1, one_of, satisfy};
use nom::combinator::{consumed, cut, not, opt, recognize, verify};
use nom::error::{Error, ErrorKind};
use nom::multi::many0;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use crate::unit::Unit;
use crate::{SpecError, limits};

#[derive(Clone, Debug)]
pub(crate) struct Ast<'a> {
    pub text: &'a str,
    pub form: Form<'a>,
    /// Whether it stands in brackets of its own, which `text` leaves out.
    pub bracketed: bool,
}

impl<'a> Ast<'a> {
    fn new(text: &'a str, form: Form<'a>) -> Self {
        Self { text, form, bracketed: false }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Form<'a> {
    /// With its unit, if any.
    Number,
    /// `name`, `name(arguments)`, and either with `.member`.
    Name { name: &'a str, arguments: Option<Vec<Ast<'a>>>, member: Option<&'a str> },
    /// `!x`, or in a formula `-x`.
    Negated(Box<Ast<'a>>),
    /// Operators of one precedence, from left to right.
    Chain(Box<Ast<'a>>, Vec<(&'a str, Ast<'a>)>),
    /// In a condition, quantities with the `+` or `-` between each and the next.
    Sum(Vec<Ast<'a>>, Vec<&'a str>),
    /// `{a, b}`, after `in`.
    Set(Vec<Ast<'a>>),
}

/// Operators by precedence, the loosest first.
#[derive(Clone, Copy)]
pub(crate) struct Grammar<'g> {
    levels: &'static [&'static [&'static str]],
    negation: &'static str,
    /// The level that a negation applies to.
    negated: usize,
    /// In a condition, the slices of the text at which `+` adds. Every other `+` means or.
    sums: &'g [&'g str],
}

/// The level of a condition's `-`, and of a `+` that adds.
const SUM: &[&str] = &["-", "–", "−", "+"];

pub(crate) const CONDITION: Grammar = Grammar {
    levels: &[&["+"], &["^"], &["*"], &["=", "!=", "≠", "in"], &["<=", ">=", "<", ">", "≤", "≥"], SUM],
    negation: "!",
    negated: 6,
    sums: &[],
};

pub(crate) const FORMULA: Grammar = Grammar {
    levels: &[&["or"], &["and"], &["<=", ">=", "<", ">", "≤", "≥", "=", "!=", "≠"], &["+", "-"], &["*", "/"], &["^"]],
    negation: "-",
    negated: 5,
    sums: &[],
};

type Parsed<'a, T> = IResult<&'a str, T>;

/// An error, and the slice of the text that it is about.
pub(crate) type Fault<'a> = (SpecError, &'a str);

impl Grammar<'_> {
    pub fn with_sums<'g>(self, sums: &'g [&'g str]) -> Grammar<'g> {
        Grammar { levels: self.levels, negation: self.negation, negated: self.negated, sums }
    }

    pub fn parse<'a>(self, text: &'a str) -> Result<Ast<'a>, Fault<'a>> {
        match self.parse_prefix(text)? {
            (rest, ast) if rest.trim().is_empty() => Ok(ast),
            (rest, _) => Err(self.unexpected(text, rest.trim_start())),
        }
    }

    /// The longest expression that the text begins with, and what follows it.
    pub fn parse_prefix<'a>(self, text: &'a str) -> Result<(&'a str, Ast<'a>), Fault<'a>> {
        let text = text.trim_start();
        check_size(text)?;
        self.level(0, text).map_err(|error| match error {
            nom::Err::Error(error) | nom::Err::Failure(error) => self.unexpected(text, error.input.trim_start()),
            nom::Err::Incomplete(_) => self.unexpected(text, ""),
        })
    }

    fn level<'a>(self, level: usize, input: &'a str) -> Parsed<'a, Ast<'a>> {
        let input = input.trim_start();
        if level == self.negated
            && let Some(rest) = input.strip_prefix(self.negation)
        {
            let (rest, inner) = cut(|input| self.level(level, input)).parse(rest)?;
            return Ok((rest, Ast::new(&input[..input.len() - rest.len()], Form::Negated(Box::new(inner)))));
        }
        let Some(operators) = self.levels.get(level) else { return self.atom(input) };
        let operand = |input| self.level(level + 1, input);
        let is_sum = self.negation == "!" && level + 1 == self.levels.len();
        let belongs = |found: &str| !is_sum || found != "+" || self.sums.iter().any(|sum| std::ptr::eq(*sum, found));
        let operator = verify(|input| operator(operators, input), belongs);
        let (rest, (text, (first, others))) = consumed((operand, many0((operator, cut(operand))))).parse(input)?;
        let form = if others.is_empty() {
            return Ok((rest, first));
        } else if is_sum {
            let (signs, others): (_, Vec<_>) = others.into_iter().unzip();
            Form::Sum([first].into_iter().chain(others).collect(), signs)
        } else {
            Form::Chain(Box::new(first), others)
        };
        Ok((rest, Ast::new(text, form)))
    }

    fn atom<'a>(self, input: &'a str) -> Parsed<'a, Ast<'a>> {
        let name = (word, opt(|input| self.list('(', ')', input)), opt(preceded(char('.'), cut(word))))
            .map(|(name, arguments, member)| Form::Name { name, arguments, member });
        let form = alt((number.map(|_| Form::Number), name, (|input| self.list('{', '}', input)).map(Form::Set)));
        alt((
            delimited(char('('), cut(|input| self.level(0, input)), cut(symbol(')')))
                .map(|ast| Ast { bracketed: true, ..ast }),
            consumed(form).map(|(text, form)| Ast::new(text, form)),
        ))
        .parse(input)
    }

    fn list<'a>(self, open: char, close: char, input: &'a str) -> Parsed<'a, Vec<Ast<'a>>> {
        let entry = |input| self.level(0, input);
        let entries = opt((entry, many0(preceded(symbol(','), cut(entry)))))
            .map(|found| found.map_or(Vec::new(), |(first, others)| [first].into_iter().chain(others).collect()));
        delimited(symbol(open), entries, cut(symbol(close))).parse(input)
    }

    pub fn unexpected<'a>(self, text: &'a str, rest: &'a str) -> Fault<'a> {
        let Some(first) = rest.chars().next() else {
            let error = SpecError::new("the expression ends too soon");
            let unclosed = text.matches(['(', '{']).count() > text.matches([')', '}']).count();
            let help = "close the bracket; inside `[ ]` or `{ }`, text with a comma needs double quotes";
            return (if unclosed { error.with_help(help) } else { error }, text);
        };
        let length = match first {
            _ if is_word(first) => rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
            '&' | '|' => rest.find(|c| c != first).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let found = &rest[..length];
        let error = SpecError::new(format!("unexpected `{found}`"));
        let help = match (self.negation, found) {
            (_, "=") => "equality is a single `=`",
            (_, "–" | "—" | "−") => "type a plain `-`",
            (_, "×" | "·" | "∗") => "type a plain `*`",
            (_, "$") => "`$` stands only in an item that has `each`",
            (_, "“" | "”" | "‘" | "’") => "use straight quotes, around the whole text",
            ("!", "&" | "&&" | "and" | "AND") => "`*` means and",
            ("!", "|" | "||" | "or" | "OR") => "`+` means or",
            ("!", "~") => "`!` means not",
            ("!", "-") => "write `0 - x`",
            ("!", "/") => "divide in a formula",
            _ if text[..text.len() - rest.len()].trim_end().ends_with("not") => "`!` means not",
            _ if is_word(first) => "an operator is missing before it",
            _ => return (error, found),
        };
        (error.with_help(help), found)
    }
}

/// Bounds the parser's recursion.
fn check_size(text: &str) -> Result<(), Fault<'_>> {
    if text.len() > limits::EXPRESSION_BYTES {
        return Err((SpecError::new(format!("an expression of more than {} bytes", limits::EXPRESSION_BYTES)), text));
    }
    // For each open bracket, the depth outside it; a run of negations nests as brackets do.
    let (mut outside, mut negations) = (vec![0], 0);
    for (at, c) in text.char_indices().filter(|(_, c)| !c.is_whitespace()) {
        let depth = outside.last().copied().unwrap_or(0) + negations;
        negations = if matches!(c, '!' | '-') { negations + 1 } else { 0 };
        match c {
            '(' | '{' => outside.push(depth + 1),
            ')' | '}' => drop(outside.pop()),
            _ => {}
        }
        if depth > limits::BRACKETS {
            let message = format!("brackets and negations nested more than {} deep", limits::BRACKETS);
            return Err((SpecError::new(message), &text[at..at + c.len_utf8()]));
        }
    }
    Ok(())
}

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub(crate) fn is_identifier(text: &str) -> bool {
    word(text).is_ok_and(|(rest, _)| rest.is_empty())
}

/// The word that the text begins with, after what follows it.
pub(crate) fn first_word(text: &str) -> Option<(&str, &str)> {
    word(text).ok()
}

/// What follows the arrow of an assignment, if the text begins with one.
pub(crate) fn after_arrow(text: &str) -> Option<&str> {
    ["<=", "⇐", "←", "⟸", "⟵"].into_iter().find_map(|arrow| text.trim_start().strip_prefix(arrow))
}

fn word(input: &str) -> Parsed<'_, &str> {
    recognize((satisfy(|c| c.is_ascii_alphabetic() || c == '_'), take_while(is_word))).parse(input)
}

fn blank(input: &str) -> Parsed<'_, &str> {
    take_while(char::is_whitespace).parse(input)
}

fn symbol<'a>(symbol: char) -> impl Parser<&'a str, Output = char, Error = Error<&'a str>> {
    preceded(blank, char(symbol))
}

fn operator<'a>(operators: &[&str], input: &'a str) -> Parsed<'a, &'a str> {
    let input = input.trim_start();
    let found = operators.iter().find_map(|&name| match is_identifier(name) {
        true => terminated(tag::<_, _, Error<_>>(name), not(satisfy(is_word))).parse(input).ok(),
        false => tag::<_, _, Error<_>>(name).parse(input).ok(),
    });
    found.ok_or(nom::Err::Error(Error::new(input, ErrorKind::Tag)))
}

fn number(input: &str) -> Parsed<'_, &str> {
    let exponent = (one_of("eE"), opt(one_of("+-")), digit1);
    recognize((opt(char('-')), digit1, opt((char('.'), digit1)), opt(exponent), opt(alt((unit, spaced_unit)))))
        .parse(input)
}

fn unit(input: &str) -> Parsed<'_, &str> {
    take_while1(|c: char| c.is_alphanumeric() || c == '%' || c == '_').parse(input)
}

/// A unit after a blank, unless the word is a variable such as `s` or `V` that begins the next action. Within a line,
/// a `<=` after it compares.
fn spaced_unit(input: &str) -> Parsed<'_, &str> {
    let (rest, (gap, name)) = (blank, verify(unit, |name: &str| Unit::in_a_spec(name).is_some())).parse(input)?;
    let next = rest.trim_start();
    let is_assigned = after_arrow(next).is_some() && (gap.contains('\n') || !next.starts_with("<="));
    if is_assigned || next.starts_with("++") {
        return Err(nom::Err::Error(Error::new(input, ErrorKind::Verify)));
    }
    Ok((rest, name))
}

/// A line of `remember`.
pub(crate) enum Statement<'a> {
    /// `name <= value`, with the value still to be parsed.
    Assign(&'a str, &'a str),
    /// `forget x`
    Command(&'a str, &'a str),
}

pub(crate) fn statement(text: &str) -> Option<Statement<'_>> {
    if let Some((rest, name)) = first_word(text)
        && let Some(value) = after_arrow(rest)
    {
        return Some(Statement::Assign(name, value.trim()));
    }
    let command: Parsed<'_, _> = (word, preceded(blank, word)).parse(text);
    command.ok().filter(|(rest, _)| rest.is_empty()).map(|(_, (verb, name))| Statement::Command(verb, name))
}
