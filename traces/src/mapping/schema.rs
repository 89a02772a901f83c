//! A mapping, and how it is loaded from YAML.

use std::collections::HashSet;
use std::sync::Arc;

use poecheck_spec::{Node, SpecError};
use regex::Regex;

use super::keys::{self, Keys, entries, parse};
use super::template::{Table, Template, field_value};
use super::timing::Timing;
use super::{pattern, syslog};
use crate::base::directive;
use crate::base::error::{Problem, ReadError};
use crate::base::fields::{event_name, fold_case, is_identifier, lower};
use crate::base::record::{Directive, Micros, Name, Tolerance, Value};
use crate::base::source::Source;
use crate::base::value::Numbers;

const MAX_PATTERNS: usize = 256;
const MAX_HOST_PATTERNS: usize = 16;

/// The phase of a port that no rule has set one for.
pub(super) const UNKNOWN_PHASE: &str = "unknown";

pub(super) const KEYS: &[&str] = &[
    "format",
    "name",
    "description",
    "recognise",
    "time",
    "polled",
    "uncertainty",
    "spec",
    "pse",
    "pd",
    "start",
    "supply",
    "records",
    "records_once_seen",
    "lossy",
    "polled_every",
    "tolerance",
    "host",
    "ports",
    "tables",
    "reboot",
    "rules",
];
const RULE_KEYS: &[&str] = &[
    "match",
    "regex",
    "json",
    "event",
    "part_of",
    "fields",
    "port",
    "port_bits",
    "first_port",
    "same_port",
    "time",
    "when",
    "set",
    "gap",
    "finding",
    "continue",
];

pub(super) struct Mapping {
    pub name: String,
    pub timing: Timing,
    /// Lines have no time of their own, and lie between lines that hold only a time.
    pub polled: bool,
    /// Added to what a timestamp's last digit is worth.
    pub uncertainty: Micros,
    /// What the mapping declares of every log, but for `records`.
    pub directives: Vec<Directive>,
    pub records: Option<Vec<Name>>,
    pub records_once_seen: Vec<Name>,
    /// The first that matches a line names its device.
    pub hosts: Vec<Regex>,
    pub ports: Vec<(Regex, Template)>,
    pub reboot: Vec<Regex>,
    pub rules: Vec<Rule>,
}

pub(super) enum Matcher {
    Line(Regex),
    /// A JSON object that has this key.
    Json(String),
}

pub(super) struct Rule {
    pub matcher: Matcher,
    pub event: Option<Template>,
    /// The event is gathered from several lines.
    pub partial: bool,
    pub fields: Vec<(Name, Template)>,
    pub port: Template,
    /// A register with a bit for each port that the line is about, and the number of the port of bit 0.
    pub port_bits: Option<(Template, u32)>,
    /// The line is about the port that the previous one named.
    pub same_port: bool,
    pub time: Template,
    /// The phases of the port in which the rule applies; any, if empty.
    pub when: Vec<Name>,
    pub set: Option<Name>,
    /// The line shows that an earlier one is missing.
    pub gap: bool,
    pub finding: bool,
    /// Later rules are tried too.
    pub continues: bool,
}

impl Mapping {
    pub fn load(file: &str, text: &str) -> Result<Self, ReadError> {
        keys::load(file, text, |root| Self::build(file, root))
    }

    fn build(file: &str, root: &Node) -> Result<Self, SpecError> {
        let lacks = |key: &str, fix: &str| root.error(format!("the mapping has no `{key}`")).with_help(fix);
        let no_format = || lacks("format", "start the file with `format: 1`");
        // The version comes first: a later format may have keys that this one lacks.
        let format = root.entries().find(|(key, _)| key.eq_ignore_ascii_case("format"));
        parse(format.ok_or_else(no_format)?.1, |version| match version {
            "1" => Ok(()),
            _ => {
                Err(Problem::new(format!("unknown mapping format `{version}`")).with_fix("this version reads format 1"))
            }
        })?;
        let keys = Keys::of(root, KEYS)?;
        if ["rules", "reboot", "ports"]
            .iter()
            .filter_map(|key| keys.get(key))
            .map(|node| node.items().len())
            .sum::<usize>()
            > MAX_PATTERNS
        {
            return Err(root.error(format!("the mapping has more than the limit of {MAX_PATTERNS} patterns")));
        }
        if let Some(hosts) = keys.get("host").filter(|hosts| hosts.items().len() > MAX_HOST_PATTERNS) {
            return Err(hosts.error(format!("`host` has more than the limit of {MAX_HOST_PATTERNS} patterns")));
        }
        let tables = keys.entries("tables")?.into_iter().map(table).collect::<Result<Vec<_>, _>>()?;
        let rules = keys.each("rules", |node| Rule::build(node, &tables))?;
        check_phases(keys.get("rules").ok_or_else(|| lacks("rules", "add a rule with `match` and `event`"))?, &rules)?;
        let events = |key| keys.each(key, |node| parse(node, event_name));
        let records_once_seen = events("records_once_seen")?;
        let states_records = keys.get("records").is_some() || !records_once_seen.is_empty();
        Ok(Self {
            name: keys.parse("name", |name| Ok(name.to_owned()))?.unwrap_or_else(|| file.to_owned()),
            timing: keys.get("time").map(Timing::load).transpose()?.unwrap_or_default(),
            polled: keys.flag("polled")?,
            uncertainty: keys.parse("uncertainty", |text| Numbers::default().duration(text))?.unwrap_or_default(),
            directives: directives(keys)?,
            records: Some(events("records")?).filter(|_| states_records),
            records_once_seen,
            hosts: keys.each("host", |node| parse(node, host_patterns))?.concat(),
            ports: keys.each("ports", |node| port_name(node, &tables))?,
            reboot: keys.each("reboot", |node| match node.text() {
                Ok(_) => parse(node, pattern::anywhere),
                Err(_) => line_pattern(node, Keys::of(node, &["match", "regex"])?, pattern::anywhere),
            })?,
            rules,
        })
    }
}

impl Rule {
    fn build(node: &Node, tables: &[Arc<Table>]) -> Result<Self, SpecError> {
        let keys = Keys::of(node, RULE_KEYS)?;
        let refuse = |cause: &str| Err(node.error(cause));
        let matcher = match keys.parse("json", |key| Ok(key.to_owned()))? {
            Some(_) if keys.get("match").or(keys.get("regex")).is_some() => {
                return refuse("a `json` rule has no pattern");
            }
            Some(key) => Matcher::Json(key),
            None => Matcher::Line(line_pattern(node, keys, pattern::friendly)?),
        };
        let mut captures = match &matcher {
            Matcher::Line(regex) => Some(capture_names(regex)),
            Matcher::Json(_) => None,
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
        let (event, part_of) = (keys.parse("event", name)?, keys.parse("part_of", name)?);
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
        match (&event, &part_of) {
            (Some(_), Some(_)) => return refuse("a rule has `event` or `part_of`, not both"),
            (None, None) if !fields.is_empty() => return refuse("the rule has `fields` but no `event`"),
            _ => {}
        }
        Ok(Self {
            port_bits: bitmap.map(|bitmap| (bitmap, first_port.unwrap_or(1).into())),
            partial: part_of.is_some(),
            event: event.or(part_of),
            fields,
            port: keys.parse("port", template)?.unwrap_or_else(|| Template::capture("port")),
            time: keys.parse("time", template)?.unwrap_or_else(|| Template::capture("time")),
            when: keys.each("when", |node| node.text().map(lower))?,
            set: keys.parse("set", |phase| Ok(lower(phase)))?,
            same_port: keys.flag("same_port")?,
            gap: keys.flag("gap")?,
            finding: keys.flag("finding")?,
            continues: keys.flag("continue")?,
            matcher,
        })
    }
}

fn field_name(text: &str, value: &Node) -> Result<Name, SpecError> {
    match lower(text) {
        name if name == "port" => {
            Err(value.key_error("the port is not a field").with_help("put `port` beside `event`"))
        }
        name if is_identifier(&name) => Ok(name),
        _ => Err(value.key_error(format!("`{text}` is not a field name"))),
    }
}

fn line_pattern(node: &Node, keys: Keys<'_>, plain: fn(&str) -> Result<Regex, Problem>) -> Result<Regex, SpecError> {
    match (keys.parse("match", plain)?, keys.parse("regex", pattern::regex)?) {
        (Some(regex), None) | (None, Some(regex)) => Ok(regex),
        _ => Err(node.error("give either `match` or `regex` here")),
    }
}

fn host_patterns(source: &str) -> Result<Vec<Regex>, Problem> {
    if source.eq_ignore_ascii_case("syslog") {
        return syslog::host_patterns();
    }
    match pattern::regex(source)? {
        regex if capture_names(&regex).contains(&"host") => Ok(vec![regex]),
        _ => {
            Err(Problem::new("the pattern captures no `host`")
                .with_fix("add a group `(?<host>...)`, or write `syslog`"))
        }
    }
}

fn capture_names(regex: &Regex) -> Vec<&str> {
    regex.capture_names().flatten().collect()
}

fn check_phases(nodes: &Node, rules: &[Rule]) -> Result<(), SpecError> {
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

fn table((name, node): (&str, &Node)) -> Result<Arc<Table>, SpecError> {
    let (mut table, mut seen) = (Table { name: name.to_owned(), entries: Vec::new() }, HashSet::new());
    for (key, value) in entries(node)? {
        let key = Table::key(key);
        if !seen.insert(key.clone()) {
            return Err(value.key_error(format!("`{key}` is given twice")));
        }
        table.entries.push((key, if value.is_null() { None } else { Some(value.untrimmed_text()?.to_owned()) }));
    }
    Ok(Arc::new(table))
}

fn port_name(node: &Node, tables: &[Arc<Table>]) -> Result<(Regex, Template), SpecError> {
    let keys = Keys::of(node, &["match", "regex", "name"])?;
    let regex = line_pattern(node, keys, pattern::friendly)?;
    let name = keys.parse("name", |text| Template::parse(text, Some(&capture_names(&regex)), tables))?;
    let whole = pattern::regex(&format!("^(?:{})$", regex.as_str())).map_err(|problem| node.place(problem.into()))?;
    Ok((whole, name.ok_or_else(|| node.error("give the port's new `name`"))?))
}

fn directives(keys: Keys<'_>) -> Result<Vec<Directive>, SpecError> {
    let mut directives = Vec::new();
    directives.extend(keys.parse("spec", |spec| Ok(Directive::Spec(spec.to_owned())))?);
    for subject in ["pse", "pd"] {
        let Some(node) = keys.get(subject) else { continue };
        let field = |(key, value)| {
            let key = field_name(key, value)?;
            let value = parse(value, |text| match text {
                "true" => Ok(Value::Word("yes".into())),
                "false" => Ok(Value::Word("no".into())),
                _ => Numbers::default().value(text, None),
            })?;
            Ok((key.clone(), fold_case(&key, value)))
        };
        let fields = entries(node)?.into_iter().map(field).collect::<Result<_, SpecError>>()?;
        directives.push(Directive::Declare { subject: subject.into(), port: None, fields });
    }
    directives.extend(keys.parse("start", directive::start)?.map(Directive::Start));
    directives.extend(keys.parse("supply", |text| match Numbers::default().value(text, None)? {
        Value::Milliwatts(milliwatts @ 0..) => Ok(Directive::Supply { milliwatts }),
        _ => Err(Problem::new(format!("`{text}` is not a power")).with_fix("write it as 600W")),
    })?);
    directives.extend(source(keys)?.changes_from(&Source::default()));
    Ok(directives)
}

/// What the mapping states of its logs. What they record is left out, as it can change from line to line.
fn source(keys: Keys<'_>) -> Result<Source, SpecError> {
    let mut tolerance = Tolerance::default();
    for (key, node) in keys.entries("tolerance")? {
        parse(node, |text| tolerance.set(&lower(key), &Numbers::default().value(text, None)?))?;
    }
    let period = keys.parse("polled_every", |text| Numbers::default().duration(text))?;
    Ok(Source {
        records: None,
        lossy: keys.flag("lossy")?,
        polled_every: period.filter(|period| period.0 > 0),
        tolerance,
    })
}
