//! Words and `key=value` pairs, as native lines, directives and the cells of tables write them.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag};
use nom::character::complete::{char, hex_digit1};
use nom::combinator::value;
use nom::multi::fold_many0;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use crate::base::error::Problem;
use crate::base::record::{Fields, Name, Value};
use crate::base::value::{Numbers, Unit, decimal};

/// The most fields on one line.
pub(crate) const MAX_FIELDS: usize = 256;

/// Splits where `keep` first fails, which must be at an ASCII byte or a character's first. Working on bytes is
/// what keeps the reader fast.
#[inline]
fn span(input: &str, keep: impl Fn(u8) -> bool) -> (&str, &str) {
    input.split_at(input.bytes().position(|byte| !keep(byte)).unwrap_or(input.len()))
}

/// Skips spaces, and a comment after them.
#[inline]
pub(crate) fn skip_blank(input: &str) -> &str {
    match input.as_bytes() {
        [] | [b'$'..=u8::MAX, ..] => input,
        [b' ', b'$'..=u8::MAX, ..] => &input[1..],
        _ => Some(span(input, |byte| byte <= b' ').1).filter(|rest| !rest.starts_with('#')).unwrap_or(""),
    }
}

/// The text up to the next space, and what follows the spaces after it.
#[inline]
pub(crate) fn token(input: &str) -> (&str, &str) {
    let (token, rest) = span(input, |byte| byte > b' ');
    (token, skip_blank(rest))
}

#[inline]
pub(crate) fn identifier(input: &str) -> IResult<&str, &str, ()> {
    static IN_WORD: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0_u8);
        while byte < 128 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.');
            byte += 1;
        }
        table
    };
    let (word, rest) = span(input, |byte| IN_WORD[usize::from(byte)]);
    match word.as_bytes().first() {
        Some(b'a'..=b'z' | b'A'..=b'Z' | b'_') => Ok((rest, word)),
        _ => Err(nom::Err::Error(())),
    }
}

pub(crate) fn is_identifier(text: &str) -> bool {
    matches!(identifier(text), Ok(("", _)))
}

pub(crate) fn event_name(word: &str) -> Result<Name, Problem> {
    if is_identifier(word) { Ok(lower(word)) } else { Err(Problem::new(format!("`{word}` is not an event name"))) }
}

/// Puts a word in lower case, unless it is the name of a state.
#[inline]
pub(crate) fn fold_case(key: &str, mut value: Value) -> Value {
    if let Value::Word(word) = &mut value
        && has_upper(word)
        && key != "name"
    {
        word.make_ascii_lowercase();
    }
    value
}

#[inline]
pub(crate) fn lower(word: &str) -> Name {
    if has_upper(word) { word.chars().map(|c| c.to_ascii_lowercase()).collect() } else { Name::new(word) }
}

#[inline]
fn has_upper(word: &str) -> bool {
    word.bytes().any(|byte| byte.is_ascii_uppercase())
}

/// `"text"`, in which `\"`, `\\` and `\u{a}` each stand for one character.
pub(crate) fn quoted(input: &str) -> Result<(&str, Name), Problem> {
    let code =
        delimited(tag("u{"), hex_digit1, char('}')).map_opt(|hex| char::from_u32(u32::from_str_radix(hex, 16).ok()?));
    let escape = alt((preceded(char('\\'), alt((char('"'), char('\\'), code))), value('\\', char('\\'))));
    let piece = alt((is_not("\"\\").map(Name::from), escape.map(|c| Name::from_iter([c]))));
    let text = fold_many0(piece, Name::default, |text, piece| text + &piece);
    let parsed: IResult<_, _, ()> = delimited(char('"'), text, char('"')).parse(input);
    parsed.map_err(|_| Problem::new("a quote is never closed"))
}

/// What follows the time or the directive on a line.
#[derive(Default)]
pub(crate) struct Body {
    pub port: Option<Name>,
    /// The one word that is not a field.
    pub word: Option<Name>,
    pub fields: Fields,
    pub last: Last,
}

/// What a line ends with.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Last {
    #[default]
    Word,
    Port,
    Field,
    Quote,
}

impl Body {
    /// Adds the words and `key=value` pairs of `input`.
    #[inline]
    pub fn parse(&mut self, input: &str, numbers: &mut Numbers) -> Result<(), Problem> {
        let mut rest = skip_blank(input);
        while !rest.is_empty() {
            let (after, word) = identifier(rest).map_err(|_| self.unexpected(rest))?;
            rest = match skip_blank(after).strip_prefix('=') {
                Some(value) => self.field(word, value, numbers)?,
                None if self.word.is_none() && after.bytes().next().is_none_or(|byte| byte <= b' ') => {
                    (self.word, self.last) = (Some(lower(word)), Last::Word);
                    skip_blank(after)
                }
                None => return Err(self.unexpected(rest)),
            };
        }
        Ok(())
    }

    #[inline]
    fn field<'a>(&mut self, key: &str, input: &'a str, numbers: &mut Numbers) -> Result<&'a str, Problem> {
        let is_port = key.eq_ignore_ascii_case("port");
        let start = skip_blank(input);
        if start.starts_with('"') {
            let (rest, text) = quoted(start)?;
            if is_port {
                self.set_port(text)?
            } else {
                self.push(lower(key), Value::Word(text))?
            }
            self.last = Last::Quote;
            return Ok(skip_blank(rest));
        }
        let (text, mut rest) = token(start);
        if text.is_empty() || (start.len() < input.len() && text.contains('=')) {
            return Err(Problem::new(format!("`{key}=` has no value")).with_fix("give one, or leave the field out"));
        }
        if is_port {
            self.set_port(text.into())?;
            self.last = Last::Port;
            return Ok(rest);
        }
        // A unit may stand apart from its number.
        let mut unit = None;
        if self.word.is_some() && !rest.is_empty() && matches!(decimal(text), Ok(("", _))) {
            let (next, after) = token(rest);
            if !next.contains('=')
                && let Some(named) = Unit::named(next)
            {
                (unit, rest) = (Some(named), after);
            }
        }
        let key = lower(key);
        let value = fold_case(&key, numbers.value(text, unit)?);
        self.push(key, value)?;
        self.last = Last::Field;
        Ok(rest)
    }

    #[inline]
    pub fn set_port(&mut self, port: Name) -> Result<(), Problem> {
        self.port.replace(port).map_or(Ok(()), |_| Err(repeated("port")))
    }

    #[inline]
    pub fn push(&mut self, key: Name, value: Value) -> Result<(), Problem> {
        if self.fields.iter().any(|(known, _)| *known == key) {
            return Err(repeated(&key));
        }
        if self.fields.len() == MAX_FIELDS {
            return Err(Problem::new(format!("the line has more than the limit of {MAX_FIELDS} fields")));
        }
        self.fields.push((key, value));
        Ok(())
    }

    #[cold]
    fn unexpected(&self, rest: &str) -> Problem {
        let (found, _) = token(rest);
        match &self.word {
            None => Problem::new(format!("expected an event name, found `{found}`"))
                .with_fix("a line is `TIME [port=NAME] EVENT [key=value]...`"),
            Some(word) => Problem::new(format!("expected `key=value` after `{word}`, found `{found}`"))
                .with_fix("put quotes around a value that has spaces, and `#` before a comment"),
        }
    }
}

#[cold]
fn repeated(key: &str) -> Problem {
    Problem::new(format!("`{key}` is given twice")).with_fix("keep one of them")
}
