//! Reads and writes YAML.
//!
//! saphyr-parser gives the events, since serde_yaml keeps neither positions nor tags and turns `1.10` into a number.
//! serde_yaml reads headers and writes YAML.

use std::collections::HashMap;
use std::sync::Arc;

use saphyr_parser::{Event, Marker, Parser, ScalarStyle, ScanError, Span, StrInput};

use super::{Map, Mark, Node, Size, SourceFile, Value, lenient};
use crate::error::Result;
use crate::{SpecError, limits};

/// How scalars are read.
#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    /// They stay as written. A tag, or a key with no colon, is taken for a condition that lacks its quotes.
    Spec,
    /// As YAML's core schema has them: `0x10` is 16, `True` is true and `NULL` is nothing.
    Core,
}

/// Reads a spec file's one document. `size` is that of the spec so far.
pub(crate) fn parse(file: &Arc<SourceFile>, size: &mut Size) -> Result<Node> {
    let empty = || SpecError::new("the file is empty").with_help("a spec begins with `format: 1`");
    document(file, size, Dialect::Spec)?.ok_or_else(|| Mark::at_offset(file, 0, 1).place(empty()))
}

fn document(file: &Arc<SourceFile>, size: &mut Size, dialect: Dialect) -> Result<Option<Node>> {
    let lines = file.text.lines().map(|line| line.chars().collect()).collect();
    let parser = Parser::new_from_str(&file.text);
    let read_to = Marker::new(0, 1, 0);
    let mut reader = Reader { file, dialect, lines, parser, anchors: HashMap::new(), size, read_to };
    let mut document = None;
    loop {
        match reader.next()? {
            (Event::StreamEnd, _) => break,
            (Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd, _) => {}
            (event, span) => match reader.node(event, span, 0)? {
                node if node.is_null() => {}
                node if document.is_none() => document = Some(node),
                node => return Err(node.error("a second YAML document").with_help("delete the `---` above it")),
            },
        }
    }
    Ok(document)
}

/// What a scalar with no quotes means in the core schema, in its plainest spelling.
fn core_scalar(text: &str) -> Value {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Value::Null,
        "True" | "TRUE" | "False" | "FALSE" => Value::Text(text.to_ascii_lowercase()),
        _ => Value::Text(match text.parse::<serde_yaml::Number>() {
            Ok(number) if number.is_f64() => number.as_f64().unwrap_or_default().to_string(),
            Ok(number) => number.to_string(),
            Err(_) => text.to_owned(),
        }),
    }
}

/// The `title` of a spec file, without loading what it includes.
pub(crate) fn title_of(text: &str) -> Option<String> {
    #[derive(serde::Deserialize)]
    struct Header {
        title: Option<String>,
    }
    serde_yaml::from_str::<Header>(text).ok()?.title
}

impl Node {
    /// Reads YAML that is no spec, such as a mapping, within the same limits. `name` is for errors.
    pub fn from_yaml(name: &str, text: &str) -> Result<Self> {
        let read = |text: String| {
            let file = Arc::new(SourceFile { name: name.into(), text });
            let mark = Mark::at_offset(&file, 0, 1);
            let nothing = Self { value: Value::Null, key: mark.clone(), mark, origin: None };
            Ok(document(&file, &mut Size::default(), Dialect::Core)?.unwrap_or(nothing))
        };
        read(text.to_owned()).or_else(|error: SpecError| lenient::mended(text).map_or(Err(error), read))
    }

    /// The value as YAML, quoted where it has to be.
    pub fn to_yaml(&self) -> String {
        serde_yaml::to_string(&self.plain()).expect("text, lists and maps with text keys can be written")
    }

    fn plain(&self) -> serde_yaml::Value {
        match &self.value {
            Value::Null => serde_yaml::Value::Null,
            Value::Text(text) => text.as_str().into(),
            Value::List(items) => items.iter().map(Node::plain).collect(),
            Value::Map(map) => {
                serde_yaml::Value::Mapping(map.iter().map(|(key, node)| (key.as_str().into(), node.plain())).collect())
            }
        }
    }
}

struct Reader<'a> {
    file: &'a Arc<SourceFile>,
    dialect: Dialect,
    lines: Vec<Vec<char>>,
    parser: Parser<'a, StrInput<'a>>,
    anchors: HashMap<usize, Node>,
    size: &'a mut Size,
    /// The end of the last key or scalar, or the start of the last list or map.
    read_to: Marker,
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Result<(Event<'a>, Span)> {
        match self.parser.next_event() {
            Some(Ok(event)) => Ok(event),
            Some(Err(error)) => Err(self.explain(&error)),
            None => Ok((Event::StreamEnd, Span::default())),
        }
    }

    fn mark(&self, span: Span) -> Mark {
        let (line, column) = (span.start.line().max(1) as u32, span.start.col() as u32 + 1);
        Mark { file: self.file.clone(), line, column, width: span.end.index().saturating_sub(span.start.index()) }
    }

    fn node(&mut self, event: Event<'a>, span: Span, depth: usize) -> Result<Node> {
        let mark = self.mark(span);
        if depth > limits::YAML_DEPTH {
            return Err(too_deep(&mark));
        }
        if let Event::Scalar(.., Some(tag)) | Event::SequenceStart(_, Some(tag)) | Event::MappingStart(_, Some(tag)) =
            &event
            && !(self.dialect == Dialect::Core && tag.is_yaml_core_schema())
        {
            return Err(self.unquoted_not(span.start));
        }
        self.read_to = if matches!(event, Event::Scalar(..)) { span.end } else { span.start };
        let bytes = if let Event::Scalar(text, ..) = &event { text.len() } else { 0 };
        self.size.grow(1, bytes).map_err(|error| mark.place(error))?;
        let (value, anchor) = match event {
            Event::Scalar(text, ScalarStyle::Plain, anchor, None) if ["", "~", "null"].contains(&&*text) => {
                (Value::Null, anchor)
            }
            Event::Scalar(text, ScalarStyle::Plain, anchor, tag)
                if self.dialect == Dialect::Core && tag.as_ref().is_none_or(|tag| tag.suffix != "str") =>
            {
                (core_scalar(&text), anchor)
            }
            Event::Scalar(text, _, anchor, _) => (Value::Text(text.into_owned()), anchor),
            Event::SequenceStart(anchor, _) => (Value::List(self.list(depth)?), anchor),
            Event::MappingStart(anchor, _) => (Value::Map(self.map(depth)?), anchor),
            Event::Alias(anchor) => {
                let inside = || mark.place(SpecError::new("an alias inside its own anchor"));
                let node = self.anchors.get(&anchor).ok_or_else(inside)?;
                let size = node.size();
                self.size.grow(size.nodes, size.bytes).map_err(|error| mark.place(error))?;
                if depth + size.depth > limits::YAML_DEPTH {
                    return Err(too_deep(&mark));
                }
                (node.value.clone(), 0)
            }
            _ => return Err(mark.place(SpecError::new("expected a value"))),
        };
        let node = Node { value, key: mark.clone(), mark, origin: None };
        if anchor != 0 {
            let size = node.size();
            self.size.grow(size.nodes, size.bytes).map_err(|error| node.place(error))?;
            self.anchors.insert(anchor, node.clone());
        }
        Ok(node)
    }

    fn list(&mut self, depth: usize) -> Result<Vec<Node>> {
        let mut items = Vec::new();
        loop {
            match self.next()? {
                (Event::SequenceEnd, _) => return Ok(items),
                (event, span) => items.push(self.node(event, span, depth + 1)?),
            }
        }
    }

    fn map(&mut self, depth: usize) -> Result<Map> {
        let mut map = Map::new();
        loop {
            let (event, key_span) = self.next()?;
            if event == Event::MappingEnd {
                return Ok(map);
            }
            let key = self.node(event, key_span, depth + 1)?;
            let name = key.as_text().ok_or_else(|| key.expected("a key"))?;
            let (event, span) = self.next()?;
            let mut node = self.node(event, span, depth + 1)?;
            let has_colon = || self.rest_of_line(key_span.end).find(|c| !c.is_whitespace()) == Some(':');
            if self.dialect == Dialect::Spec && node.is_null() && !has_colon() {
                return Err(key.error(format!("`{name}` is read as a key with no value")).with_help(
                    match name.contains(':') {
                        true => "put a space after the colon",
                        false => "inside `{ }` a comma ends a text, so put the whole text in double quotes",
                    },
                ));
            }
            if let Some(first) = map.get(name) {
                let error = key.error(format!("duplicate key `{name}`"));
                return Err(error.with_help(format!("it is first given on line {}", first.key.line)));
            }
            node.key = key.mark.clone();
            map.insert(name.to_owned(), node);
        }
    }

    fn rest_of_line(&self, from: Marker) -> impl Iterator<Item = char> {
        let line = self.lines.get(from.line().wrapping_sub(1)).and_then(|line| line.get(from.col()..));
        line.unwrap_or_default().iter().copied()
    }

    /// The first of these characters that begins a value after what has been read, up to the line of `limit`.
    fn value_beginning(&self, sigils: &[char], limit: Marker) -> Option<Mark> {
        (self.read_to.line().max(1)..=limit.line()).find_map(|number| {
            let line = self.lines.get(number - 1)?;
            let start = if number == self.read_to.line() { self.read_to.col() } else { 0 };
            let begins = |at: usize| line[..at].iter().rfind(|c| **c != ' ').is_none_or(|c| ":-,[{".contains(*c));
            let mut code = (start..line.len()).take_while(|&at| !"#\"'".contains(line[at]));
            let at = code.find(|&at| sigils.contains(&line[at]) && begins(at))?;
            let width = line[at..].iter().take_while(|c| !",]}#".contains(**c)).count();
            Some(Mark { file: self.file.clone(), line: number as u32, column: at as u32 + 1, width })
        })
    }

    fn unquoted_not(&self, near: Marker) -> SpecError {
        match self.value_beginning(&['!'], near) {
            Some(mark) => quote_it(&mark, "YAML takes an unquoted `!` for a tag"),
            None => {
                let error = SpecError::new("YAML takes an unquoted `!` for a tag");
                self.mark(Span::empty(near)).place(error.with_help("put the condition in double quotes"))
            }
        }
    }

    fn explain(&self, error: &ScanError) -> SpecError {
        let (at, info) = (*error.marker(), error.info());
        if let Some(mark) = self.value_beginning(&['!'], at) {
            return quote_it(&mark, "YAML takes an unquoted `!` for a tag");
        }
        if let Some(mark) = self.value_beginning(&['*'], at).filter(|_| info.contains("anchor")) {
            return quote_it(&mark, "YAML takes an unquoted `*` for an alias");
        }
        let mark = self.mark(Span::empty(at));
        if info.contains("recursion limit") {
            return too_deep(&mark);
        }
        let line = self.file.line(mark.line);
        let indent = &line[..line.len() - line.trim_start().len()];
        let help = if indent.contains(|c| c != ' ') {
            "indent with plain spaces, not tabs"
        } else if line.starts_with("```") {
            "delete the Markdown fence"
        } else if let Some(number) = (mark.line - 1..=mark.line).find(|&n| self.file.line(n).contains(":\u{a0}")) {
            &format!("line {number} has a no-break space after a colon; type a plain one")
        } else if info.contains("quoted scalar") {
            "check that each quote is closed, and that the quotes hold the whole text"
        } else if info.contains("flow") {
            "check the brackets, and put text that holds `,`, `: ` or brackets in double quotes"
        } else {
            "check the indentation, and put text that holds `: ` in double quotes"
        };
        mark.place(SpecError::new(format!("not valid YAML: {info}")).with_help(help))
    }
}

fn too_deep(mark: &Mark) -> SpecError {
    mark.place(SpecError::new(format!("nested more than {} deep", limits::YAML_DEPTH)))
}

fn quote_it(mark: &Mark, message: &str) -> SpecError {
    let text: String = mark.file.line(mark.line).chars().skip(mark.column as usize - 1).take(mark.width).collect();
    let whole = text.matches(['(', '{']).count() == text.matches([')', '}']).count() && text.len() < 100;
    let help = if whole { format!("quote it: \"{}\"", text.trim()) } else { "quote the whole text".to_owned() };
    mark.place(SpecError::new(message).with_help(help))
}
