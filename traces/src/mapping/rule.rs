//! One rule of a mapping, and how it is loaded from YAML.

use std::sync::Arc;

use poecheck_spec::{Node, SpecError};
use regex::Regex;

use super::columns::Column;
use super::json_path::JsonPath;
use super::keys::{Keys, parse};
use super::pattern;
use super::table::Table;
use super::template::{Template, field_value};
use crate::base::error::Problem;
use crate::base::fields::{event_name, is_identifier, lower};
use crate::base::record::Name;
use crate::base::value::Numbers;

/// The phase of a port that no rule has set one for.
pub(super) const UNKNOWN_PHASE: &str = "unknown";
/// What a rule with `key` captures.
pub(super) const VALUE: &str = "value";
const MAX_COLUMNS: usize = 32;

const RULE_KEYS: &[&str] = &[
    "match",
    "regex",
    "key",
    "side_by_side",
    "columns",
    "json",
    "path",
    "event",
    "part_of",
    "amends",
    "with",
    "fields",
    "port",
    "port_bits",
    "first_port",
    "same_port",
    "sender",
    "time",
    "same_time",
    "when",
    "set",
    "gap",
    "finding",
    "warning",
    "continue",
];

pub(super) enum Matcher {
    Line(Regex),
    /// A line with a value for each of several ports.
    SideBySide(Regex),
    /// A row that matches `row`, in a table that has these columns.
    Columns {
        columns: Vec<Column>,
        row: Regex,
    },
    /// A JSON object that has this key, at the top or at the end of `path`.
    Json {
        path: Option<JsonPath>,
        key: String,
    },
}

/// How much of its event a line gives.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gathering {
    Whole,
    /// Some fields. One that the event already has begins the next event.
    Part,
    /// Some fields, in place of any that the event already has.
    Amendment,
}

pub(super) struct Rule {
    pub matcher: Matcher,
    pub event: Option<Template>,
    pub gathering: Gathering,
    /// Each gives `key=value` pairs. A later one overrides an earlier, and all override `fields`.
    pub with: Vec<Template>,
    pub fields: Vec<(Name, Template)>,
    pub port: Template,
    /// The rule has a `port` of its own.
    pub names_port: bool,
    /// A register with a bit for each port that the line is about, and the number of the port of bit 0.
    pub port_bits: Option<(Template, u32)>,
    /// The line is about the port that the previous one named.
    pub same_port: bool,
    /// A part of the name of whoever sent the frame that the line belongs to.
    pub sender: Option<Template>,
    pub time: Template,
    /// With no timestamp, the line has that of the previous one.
    pub same_time: bool,
    /// The phases of the port in which the rule applies; any, if empty.
    pub when: Vec<Name>,
    pub set: Option<Name>,
    /// The line shows that an earlier one is missing.
    pub gap: bool,
    pub finding: bool,
    /// What to tell the user, once, about a file that has such a line.
    pub warning: Option<String>,
    /// Later rules are tried too.
    pub continues: bool,
}

impl Rule {
    pub fn build(node: &Node, tables: &[Arc<Table>]) -> Result<Self, SpecError> {
        let keys = Keys::of(node, RULE_KEYS)?;
        let refuse = |cause: &str| Err(node.error(cause));
        let matcher = Matcher::build(node, keys)?;
        let mut captures = match &matcher {
            Matcher::Line(regex) | Matcher::SideBySide(regex) => Some(capture_names(regex)),
            Matcher::Columns { columns, row } => {
                Some(columns.iter().map(|column| column.name.as_str()).chain(capture_names(row)).collect())
            }
            Matcher::Json { .. } => None,
        };
        let bitmap = keys.parse("port_bits", |text| Template::parse(text, captures.as_deref(), tables))?;
        let first_port = keys.parse("first_port", |text| {
            text.parse::<u16>().map_err(|_| Problem::new(format!("`{text}` is not the number of a port")))
        })?;
        match (&bitmap, &mut captures) {
            (None, _) if first_port.is_some() => return refuse("the rule has `first_port` but no `port_bits`"),
            (Some(_), Some(captures)) if captures.contains(&"port") => {
                return refuse("`port_bits` gives the port, so the pattern cannot capture one");
            }
            (Some(_), Some(captures)) => captures.push("port"),
            _ => {}
        }
        let template = |text: &str| Template::parse(text, captures.as_deref(), tables);
        let name = |text: &str| if text.contains('{') { template(text) } else { template(&event_name(text)?) };
        let mut events = Vec::new();
        for (key, gathering) in
            [("event", Gathering::Whole), ("part_of", Gathering::Part), ("amends", Gathering::Amendment)]
        {
            events.extend(keys.parse(key, name)?.map(|event| (key, event, gathering)));
        }
        let with = keys.each("with", |node| parse(node, template))?;
        let value = |text: &str| {
            // A misspelt unit shows with any number in place of the capture.
            let unit = text.strip_prefix('{').and_then(|rest| rest.split_once('}')).map(|(_, unit)| unit);
            let example = unit.map_or_else(|| text.to_owned(), |unit| format!("1{unit}"));
            if !example.contains('{') {
                field_value(&example, &mut Numbers::default())?;
            }
            template(text)
        };
        let field = |(key, node)| Ok((field_name(key, node)?, parse(node, value)?));
        let fields: Vec<_> = keys.entries("fields")?.into_iter().map(field).collect::<Result<_, SpecError>>()?;
        match &events[..] {
            [(first, ..), (second, ..), ..] => return refuse(&format!("a rule has `{first}` or `{second}`, not both")),
            [] if !fields.is_empty() => return refuse("the rule has `fields` but no `event`"),
            [] if !with.is_empty() => return refuse("the rule has `with` but no `event`"),
            _ => {}
        }
        let (event, gathering) = events.pop().map_or((None, Gathering::Whole), |(_, event, how)| (Some(event), how));
        Ok(Self {
            port_bits: bitmap.map(|bitmap| (bitmap, first_port.unwrap_or(1).into())),
            event,
            gathering,
            with,
            names_port: keys.get("port").is_some(),
            sender: keys.parse("sender", template)?,
            same_time: keys.flag("same_time")?,
            fields,
            port: keys.parse("port", template)?.unwrap_or_else(|| Template::capture("port")),
            time: keys.parse("time", template)?.unwrap_or_else(|| Template::capture("time")),
            when: keys.each("when", |node| node.text().map(lower))?,
            set: keys.parse("set", |phase| Ok(lower(phase)))?,
            same_port: keys.flag("same_port")?,
            gap: keys.flag("gap")?,
            finding: keys.flag("finding")?,
            warning: keys.parse("warning", |text| Ok(text.trim().to_owned()))?,
            continues: keys.flag("continue")?,
            matcher,
        })
    }

    pub fn columns(&self) -> &[Column] {
        if let Matcher::Columns { columns, .. } = &self.matcher { columns } else { &[] }
    }
}

impl Matcher {
    fn build(node: &Node, keys: Keys<'_>) -> Result<Self, SpecError> {
        let has = |key: &str| keys.get(key).is_some();
        let has_pattern = has("match") || has("regex");
        if let Some((key, needed)) = [("path", "json"), ("side_by_side", "key")].iter().find(|(a, b)| has(a) && !has(b))
        {
            return Err(node.error(format!("the rule has `{key}` but no `{needed}`")));
        }
        if let Some(key) = keys.parse("json", |key| Ok(key.to_owned()))? {
            return match has_pattern || has("key") || has("columns") {
                true => Err(node.error("a `json` rule has no pattern")),
                false => Ok(Self::Json { path: keys.parse("path", JsonPath::parse)?, key }),
            };
        }
        let side_by_side = keys.flag("side_by_side")?;
        if let Some(regex) = keys.parse("key", |key| pattern::after_key(key, side_by_side))? {
            return match (has_pattern || has("columns"), side_by_side) {
                (true, _) => Err(node.error("a `key` rule has no other pattern")),
                (false, true) => Ok(Self::SideBySide(regex)),
                (false, false) => Ok(Self::Line(regex)),
            };
        }
        if !has("columns") {
            return line_pattern(node, keys, pattern::friendly).map(Self::Line);
        }
        let columns = keys.entries("columns")?;
        if columns.len() > MAX_COLUMNS || columns.iter().all(|(name, _)| name.ends_with('?')) {
            return Err(node.error(format!("a rule has 1 to {MAX_COLUMNS} `columns`, and at least one without `?`")));
        }
        let column = |(name, heading): (&str, &Node)| {
            let (optional, name) = (name.ends_with('?'), name.trim_end_matches('?').to_owned());
            Ok(Column { name, heading: parse(heading, pattern::regex)?, optional })
        };
        let columns = columns.into_iter().map(column).collect::<Result<_, SpecError>>()?;
        let row = match has_pattern {
            true => line_pattern(node, keys, pattern::friendly)?,
            false => pattern::regex("^").map_err(|problem| node.place(problem.into()))?,
        };
        Ok(Self::Columns { columns, row })
    }
}

pub(super) fn field_name(text: &str, value: &Node) -> Result<Name, SpecError> {
    match lower(text) {
        name if name == "port" => {
            Err(value.key_error("the port is not a field").with_help("put `port` beside `event`"))
        }
        name if is_identifier(&name) => Ok(name),
        _ => Err(value.key_error(format!("`{text}` is not a field name"))),
    }
}

pub(super) fn line_pattern(
    node: &Node,
    keys: Keys<'_>,
    plain: fn(&str) -> Result<Regex, Problem>,
) -> Result<Regex, SpecError> {
    match (keys.parse("match", plain)?, keys.parse("regex", pattern::regex)?) {
        (Some(regex), None) | (None, Some(regex)) => Ok(regex),
        _ => Err(node.error("give either `match` or `regex` here")),
    }
}

pub(super) fn capture_names(regex: &Regex) -> Vec<&str> {
    regex.capture_names().flatten().collect()
}

pub(super) fn check_phases(nodes: &Node, rules: &[Rule]) -> Result<(), SpecError> {
    let phases: Vec<_> = rules.iter().filter_map(|rule| rule.set.as_deref()).chain([UNKNOWN_PHASE]).collect();
    for node in nodes.items() {
        Keys::of(node, RULE_KEYS)?.each("when", |node| {
            parse(node, |phase| match phases.contains(&lower(phase).as_str()) {
                true => Ok(()),
                false => Err(Problem::new(format!("no rule sets the phase `{phase}`")).suggesting(phase, &phases)),
            })
        })?;
    }
    Ok(())
}
