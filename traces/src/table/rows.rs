//! Turns the cells of a row into an event.

use poecheck_spec::Dimension;

use super::columns::{Column, Role};
use crate::base::directive::Context;
use crate::base::error::Problem;
use crate::base::fields::{Body, event_name, fold_case, is_identifier, lower};
use crate::base::json::Object;
use crate::base::options::TextOptions;
use crate::base::record::{DEFAULT_PORT, Event, Micros, NoteKind, Value};
use crate::base::sink::Sink;
use crate::base::time::{self, SECOND};
use crate::base::value::Unit;
use crate::base::vocabulary::Holds;

/// The most unknown columns that are warned of.
const MAX_WARNINGS: usize = 20;

pub(super) struct Rows {
    pub context: Context,
    unknown: Vec<String>,
}

impl Rows {
    pub fn new(options: &TextOptions) -> Self {
        Self { context: Context::new(options), unknown: Vec::new() }
    }

    pub fn event(&mut self, cells: &[(&Column, &str)], line: u64, sink: &mut Sink) -> Result<Event, Problem> {
        let cell = |role: Role| {
            let mut found = cells.iter().filter(|(column, text)| column.role == role && !is_absent(text));
            match (found.next(), found.next()) {
                (_, Some((column, _))) => Err(Problem::new(format!("`{}` is given twice", column.heading))),
                (first, None) => Ok(first.copied()),
            }
        };
        let missing = |what: &str| Problem::new(format!("the row has no {what}"));
        let mut body = Body::default();
        match cell(Role::Event)?.ok_or_else(|| missing("event"))? {
            (_, text) if text.contains('=') => body.parse(text, &mut self.context.numbers)?,
            (_, text) => body.word = Some(event_name(&text.trim_end_matches('.').replace([' ', '-'], "_"))?),
        }
        let kind = body.word.clone().ok_or_else(|| missing("event"))?;
        let (column, text) = cell(Role::Time)?.ok_or_else(|| missing("time"))?;
        let (time, resolution) = self.time(column, text, cell(Role::Date)?.map(|(_, date)| date), sink)?;
        let vocabulary = self.context.vocabulary.clone();
        let mut uncertainty = self.context.uncertainty(resolution);
        for &(column, text) in cells.iter().filter(|(_, text)| !is_absent(text)) {
            let wanted = column.dimension(&kind, &vocabulary);
            if wanted.zip(column.unit).is_some_and(|(wanted, unit)| wanted != unit.dimension) {
                return Err(Problem::new(format!("the unit of `{}` does not suit it", column.heading)));
            }
            match &column.role {
                Role::Port => body.set_port(port(text).into())?,
                Role::Field(key) => match self.field(&mut body, key, text, column.unit) {
                    // The heading names a field of other events, and means something else here.
                    Err(_) if vocabulary.declared(&kind, key).is_none() => self.warn_of(column, line, sink),
                    read => read?,
                },
                Role::Value => {
                    let value = self.context.numbers.value(text, column.unit)?;
                    // A quantity that the main field cannot hold goes to one named for what it measures, as `current`.
                    let main = vocabulary.main_field(&kind);
                    let fits =
                        |found| main.and_then(|key| vocabulary.declared(&kind, key)) == Some(&Holds::Quantity(found));
                    let other = value.quantity().map(|(found, _)| found).filter(|&found| !fits(found));
                    let no_field = || {
                        Problem::new(format!("`{kind}` has no field for the value `{text}`"))
                            .with_fix("write `key=value` in a `fields` column")
                    };
                    let key = other.map(Dimension::name).or(main).ok_or_else(no_field)?;
                    self.field(&mut body, key, text, column.unit)?;
                }
                Role::Fields if text.starts_with('{') => {
                    for (key, text) in Object::parse(text, line)?.members {
                        let column = Column::new(&key, &vocabulary);
                        match column.role {
                            Role::Field(key) => self.field(&mut body, &key, &text, column.unit)?,
                            Role::Port => body.set_port(port(&text).into())?,
                            _ => self.field(&mut body, &event_name(&key)?, &text, None)?,
                        }
                    }
                }
                Role::Fields => body.parse(text, &mut self.context.numbers)?,
                Role::Uncertainty => {
                    let (size, _) = self.context.numbers.time(text, column.unit.unwrap_or(Unit::SECOND))?;
                    uncertainty = self.context.forced().unwrap_or(Micros(size.0.abs()));
                }
                // An open event keeps every field, as a spec passes over those that it does not use.
                Role::Unknown if vocabulary.is_open(&kind) => {
                    let (key, unit) = match is_identifier(&column.heading) {
                        true => (lower(&column.heading), None),
                        false => (column.name.clone(), column.unit),
                    };
                    if !is_identifier(&key) || self.field(&mut body, &key, text, unit).is_err() {
                        self.warn_of(column, line, sink);
                    }
                }
                Role::Unknown => self.warn_of(column, line, sink),
                Role::Time | Role::Date | Role::Event | Role::Aside => {}
            }
        }
        if body.port.is_none() && kind != "reboot" && cells.iter().any(|(column, _)| column.role == Role::Port) {
            return Err(missing("port"));
        }
        Ok(Event {
            time,
            uncertainty,
            port: body.port.unwrap_or(DEFAULT_PORT),
            kind,
            fields: body.fields,
            line,
            source: 0,
        })
    }

    pub fn give(&mut self, event: Event, sink: &mut Sink) -> Result<(), Problem> {
        if event.kind == "reboot" {
            self.context.reboot(event.line, sink);
            return Ok(());
        }
        sink.event(event, "put a row with the event `reboot` before this one")
    }

    fn time(
        &mut self,
        column: &Column,
        text: &str,
        date: Option<&str>,
        sink: &Sink,
    ) -> Result<(Micros, Micros), Problem> {
        let dated = date.and_then(|date| time::whole(&format!("{date} {text}")));
        if let Some(stamp) = dated.or_else(|| time::whole(text)) {
            return self.context.stamped(&stamp);
        }
        let time = self.context.numbers.time(&ungroup(text), column.unit.unwrap_or(Unit::SECOND));
        if column.unit.is_none() && !text.ends_with(char::is_alphabetic) {
            let heading = &column.heading;
            let seconds = time.as_ref().map_or(0, |(time, _)| time.0 / SECOND);
            // Seconds since 1970 pass 10^11 only in the year 5138; spreadsheets count days since 1900.
            let not_seconds = seconds >= 100_000_000_000 || time.as_ref().is_err_and(Problem::is_too_large);
            let named_as_date = ["date", "stamp"].iter().any(|word| heading.to_lowercase().contains(word));
            if not_seconds
                || (named_as_date
                    && sink.events == 0
                    && (43_000..55_000).contains(&seconds)
                    && text.contains(['.', ',']))
            {
                return Err(Problem::new(format!("the time `{text}` may not be in seconds")).with_fix(format!(
                    "name the unit, as `{heading}_s` or `{heading}_ms`; export a spreadsheet's dates as text"
                )));
            }
        }
        time
    }

    fn field(&mut self, body: &mut Body, key: &str, text: &str, unit: Option<Unit>) -> Result<(), Problem> {
        let holds = self.context.vocabulary.holds(body.word.as_deref().unwrap_or_default(), key);
        let value = match holds {
            Some(Holds::AnyWord) => Value::Word(text.into()),
            Some(Holds::OneOf(_)) => Value::Word(text.trim_end_matches('.').into()),
            None | Some(Holds::AnyValue) if text.eq_ignore_ascii_case("true") => Value::Word("yes".into()),
            None | Some(Holds::AnyValue) if text.eq_ignore_ascii_case("false") => Value::Word("no".into()),
            _ => self.context.numbers.value(&ungroup(text), unit)?,
        };
        match holds {
            Some(Holds::Digit) if !matches!(value, Value::Number(_)) => {
                Err(Problem::new(format!("{key} `{text}` is not a whole number")))
            }
            Some(&Holds::Quantity(dimension)) if value.quantity().is_none_or(|found| found.0 != dimension) => {
                let unit = usual_unit(dimension);
                Err(Problem::new(format!("{key} `{text}` is not a number with a unit such as {unit}"))
                    .with_fix(format!("put the unit after the number, or in the heading, as `{key} ({unit})`")))
            }
            _ => body.push(key.into(), fold_case(key, value)),
        }
    }

    fn warn_of(&mut self, column: &Column, line: u64, sink: &mut Sink) {
        if self.unknown.len() == MAX_WARNINGS || self.unknown.contains(&column.heading) {
            return;
        }
        self.unknown.push(column.heading.clone());
        let known: Vec<_> = self.context.vocabulary.fields().chain(["port"]).collect();
        let mut problem = Problem::new(format!("`{}` is not a known column and was left out", column.heading))
            .suggesting(&column.heading, &known);
        if !problem.fix.as_ref().is_some_and(|fix| fix.ends_with('?')) {
            problem = problem.with_fix("other fields go in `fields`, as key=value");
        }
        sink.note(NoteKind::Warning, problem.to_string(), line);
    }
}

pub(super) fn is_absent(text: &str) -> bool {
    ["", "-", "n/a", "na", "nan", "null"].iter().any(|blank| blank.eq_ignore_ascii_case(text))
}

fn usual_unit(dimension: Dimension) -> &'static str {
    match dimension {
        Dimension::Power => "W",
        Dimension::Current => "mA",
        Dimension::Voltage => "V",
        Dimension::Resistance => "kohm",
        _ => "s",
    }
}

/// A spreadsheet may have made `3.0` of port 3.
fn port(text: &str) -> &str {
    text.strip_suffix(".0").filter(|whole| whole.bytes().all(|byte| byte.is_ascii_digit())).unwrap_or(text)
}

/// Drops the thousands marks of `1,234.5`, `1.234,5` and `1 234,5`, where they cannot be decimal marks.
fn ungroup(text: &str) -> std::borrow::Cow<'_, str> {
    let end = text.rfind(|c: char| c.is_ascii_digit()).map_or(0, |at| at + 1);
    let marks: Vec<_> = text[..end].match_indices(['.', ',', ' ', '\'']).collect();
    let grouping = match marks.as_slice() {
        [(_, first @ (" " | "'")), ..] | [(_, first), _, ..] => *first,
        _ => return text.into(),
    };
    let mut groups = text[..end].split(grouping).skip(1);
    if groups.all(|group| group.bytes().take_while(u8::is_ascii_digit).count() == 3) {
        format!("{}{}", text[..end].replace(grouping, ""), &text[end..]).into()
    } else {
        text.into()
    }
}
