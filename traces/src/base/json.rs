//! Finds the JSON objects in a stream of lines: one a line, indented, or the items of one array.

use serde::de::IgnoredAny;

use crate::base::error::Problem;
use crate::base::text::MAX_LINE_BYTES;

const MAX_DEPTH: usize = 32;
const MAX_MEMBERS: usize = 1024;

/// An object's members in order. Strings are decoded, `null` is left out, and the rest stays as written, so that
/// `0.450` keeps its last digit.
pub(crate) struct Object {
    pub members: Vec<(String, String)>,
    /// The line on which each member's value begins.
    pub member_lines: Vec<u64>,
    /// The line on which it opens.
    pub line: u64,
}

impl Object {
    pub fn parse(text: &str, line: u64) -> Result<Self, Problem> {
        let invalid = |error: serde_json::Error| {
            let message = error.to_string();
            Problem::new(format!("invalid JSON: {}", message.split(" at line ").next().unwrap_or(&message)))
        };
        serde_json::from_str::<IgnoredAny>(text).map_err(invalid)?;
        let mut members: Vec<(String, String)> = Vec::new();
        let (mut member_lines, mut counter) = (Vec::new(), LineCounter { text, counted: 0, line });
        let mut rest = text.trim_start().strip_prefix('{').ok_or_else(|| Problem::new("expected a JSON object"))?;
        while !rest.trim_start().starts_with('}') {
            let key: String = serde_json::from_str(next_value(&mut rest)).map_err(invalid)?;
            if members.iter().any(|(known, _)| *known == key) {
                return Err(Problem::new(format!("`{key}` is given twice")).with_fix("keep one of them"));
            }
            if members.len() == MAX_MEMBERS {
                return Err(Problem::new(format!("the object has more than the limit of {MAX_MEMBERS} members")));
            }
            let value = next_value(&mut rest);
            match value {
                "null" => continue,
                string if string.starts_with('"') => {
                    members.push((key, serde_json::from_str(string).map_err(invalid)?))
                }
                other => members.push((key, other.to_owned())),
            }
            member_lines.push(counter.line_of(value, rest));
        }
        Ok(Self { members, member_lines, line })
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.members.iter().find(|(name, _)| name.eq_ignore_ascii_case(key)).map(|(_, value)| value.as_str())
    }
}

/// The items of an array that begins on `line`, each with its own line. Any other value is a list of one.
pub(crate) fn items(text: &str, line: u64) -> Vec<(&str, u64)> {
    let is_valid = |_: &&str| serde_json::from_str::<IgnoredAny>(text).is_ok();
    let Some(mut rest) = text.strip_prefix('[').filter(is_valid) else { return vec![(text, line)] };
    let (mut items, mut counter) = (Vec::new(), LineCounter { text, counted: 0, line });
    while !rest.trim_start().starts_with(']') {
        let item = next_value(&mut rest);
        items.push((item, counter.line_of(item, rest)));
    }
    items
}

/// Finds the lines of the values in a text, from first to last.
struct LineCounter<'a> {
    text: &'a str,
    counted: usize,
    line: u64,
}

impl LineCounter<'_> {
    /// `rest` is what follows the value.
    fn line_of(&mut self, value: &str, rest: &str) -> u64 {
        let start = self.text.len() - rest.len() - value.len();
        self.line += memchr::memchr_iter(b'\n', &self.text.as_bytes()[self.counted..start]).count() as u64;
        self.counted = start;
        self.line
    }
}

/// Takes the next key or value from the inside of a valid object.
fn next_value<'a>(rest: &mut &'a str) -> &'a str {
    let text = rest.trim_start_matches([',', ':', ' ', '\t', '\n', '\r']);
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    values.next();
    let (value, after) = text.split_at(values.byte_offset());
    *rest = after;
    value
}

/// Collects objects from lines.
#[derive(Default)]
pub(crate) struct Framer {
    text: String,
    depth: usize,
    opened_at: u64,
}

impl Framer {
    /// Whether the line continues an object, starts one, or is the punctuation of an array around them.
    pub fn takes(&self, line: &str) -> bool {
        let inner = line.trim_start_matches(is_between_objects);
        let opens = inner
            .strip_prefix('{')
            .is_some_and(|rest| rest.trim_start().chars().next().is_none_or(|c| c == '"' || c == '}'));
        self.depth > 0 || opens || inner.is_empty()
    }

    /// The line on which an unfinished object opened.
    pub fn unfinished(&self) -> Option<u64> {
        (self.depth > 0).then_some(self.opened_at)
    }

    /// The objects that this line completes.
    pub fn feed(&mut self, line: &str, number: u64) -> Result<Vec<Object>, Problem> {
        if self.depth > 0 && line.starts_with("{\"") && !self.text.trim_end().ends_with(['[', ',', ':']) {
            return Err(Problem::new(format!("the object on line {} is never closed", self.opened_at)));
        }
        let (mut objects, mut in_string, mut escaped) = (Vec::new(), false, false);
        for c in line.chars() {
            match c {
                _ if escaped => escaped = false,
                '\\' if in_string => escaped = true,
                '"' if self.depth > 0 => in_string = !in_string,
                _ if in_string => {}
                '{' if self.depth == 0 => (self.depth, self.opened_at) = (1, number),
                _ if self.depth == 0 && is_between_objects(c) => continue,
                _ if self.depth == 0 => {
                    return Err(Problem::new(format!("invalid JSON: expected an object, found `{c}`")));
                }
                '{' | '[' if self.depth == MAX_DEPTH => {
                    return Err(Problem::new(format!("the JSON is nested deeper than the limit of {MAX_DEPTH}")));
                }
                '{' | '[' => self.depth += 1,
                '}' | ']' => {
                    self.depth -= 1;
                    // A comma after the last item is a slip of hand editing, and means one thing only.
                    if let Some(kept) = self.text.trim_end().strip_suffix(',') {
                        self.text.truncate(kept.len());
                    }
                }
                _ => {}
            }
            self.text.push(c);
            if self.depth == 0 {
                objects.push(Object::parse(&std::mem::take(&mut self.text), self.opened_at)?);
            }
        }
        if self.depth > 0 {
            self.text.push('\n');
        }
        if self.text.len() > MAX_LINE_BYTES {
            return Err(Problem::new(format!(
                "the object on line {} is longer than the limit of 1 MiB",
                self.opened_at
            )));
        }
        Ok(objects)
    }
}

fn is_between_objects(c: char) -> bool {
    matches!(c, '[' | ']' | ',' | ' ' | '\t' | '\x1e')
}
