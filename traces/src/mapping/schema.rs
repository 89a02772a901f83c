//! A mapping, and how it is loaded from YAML.

use std::sync::Arc;

use poecheck_spec::{Node, SpecError};
use regex::Regex;

use super::keys::{self, Keys, entries, parse};
use super::rule::{Matcher, Rule, capture_names, check_phases, field_name, line_pattern};
use super::table::{SHIPPED, Table};
use super::template::{Template, pairs};
use super::timing::Timing;
use super::{pattern, syslog};
use crate::base::directive;
use crate::base::error::{Problem, ReadError};
use crate::base::fields::{event_name, fold_case, lower};
use crate::base::record::{Directive, Fields, Micros, Name, Tolerance, Value};
use crate::base::source::Source;
use crate::base::value::Numbers;

const MAX_PATTERNS: usize = 256;
const MAX_HOST_PATTERNS: usize = 16;

const KEYS: &[&str] = &[
    "format",
    "name",
    "description",
    "recognise",
    "time",
    "polled",
    "interleaved",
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
    "unknown",
    "erase",
    "reboot",
    "rules",
];

pub(super) struct Mapping {
    pub name: String,
    pub timing: Timing,
    /// Lines have no time of their own, and lie between lines that hold only a time.
    pub polled: bool,
    /// The parts of one port's event may have those of other ports between them.
    pub interleaved: bool,
    /// Added to what a timestamp's last digit is worth.
    pub uncertainty: Micros,
    /// What the mapping declares of the devices in every log.
    pub directives: Vec<Directive>,
    /// What it states of the log itself, but for `records`.
    pub source: Source,
    pub records: Option<Vec<Name>>,
    pub records_once_seen: Vec<Name>,
    /// The first that matches a line names its device.
    pub hosts: Vec<Regex>,
    pub ports: Vec<(Regex, Template)>,
    /// The fields that mark an event with a word that its table lacks. With `None`, such a word is an error.
    pub on_unknown: Option<Fields>,
    /// What to blank out of each line before it is read.
    pub erase: Option<Regex>,
    pub reboot: Vec<Regex>,
    pub rules: Vec<Rule>,
}

impl Mapping {
    pub fn load(file: &str, text: &str) -> Result<Self, ReadError> {
        keys::load(file, text, |root| Self::build(file, root))
    }

    pub fn reads_json(&self) -> bool {
        self.rules.iter().any(|rule| matches!(rule.matcher, Matcher::Json { .. }))
    }

    /// Whether a line can depend on those above it for its meaning.
    pub fn has_long_records(&self) -> bool {
        self.polled || self.rules.iter().any(|rule| rule.same_time || !rule.columns().is_empty())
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
        let mut tables = keys.entries("tables")?.into_iter().map(Table::load).collect::<Result<Vec<_>, _>>()?;
        tables.extend(SHIPPED.iter().cloned());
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
            interleaved: keys.flag("interleaved")?,
            directives: directives(keys)?,
            source: source(keys)?,
            on_unknown: keys.parse("unknown", |text| {
                Ok(pairs(text, &mut Numbers::default())?
                    .into_iter()
                    .filter_map(|(key, value)| Some((key, value?)))
                    .collect())
            })?,
            erase: keys.parse("erase", pattern::regex)?,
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
