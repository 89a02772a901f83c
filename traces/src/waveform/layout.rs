//! What the columns of an oscilloscope export mean: its clock and its channels.

use super::cells::{Separator, Unit, number};
use super::table::{BLOCK_TIME, Table, cell, is_time};
use crate::base::error::Problem;

/// How many of a file's first lines may be needed to recognise it.
pub(super) const HEAD_LINES: usize = 64;
const MAX_CHANNELS: usize = 32;
const BLOCK_WIDTH: usize = 6;

#[derive(Clone, Debug)]
pub(super) struct Channel {
    pub name: String,
    pub unit: Unit,
    pub column: usize,
}

/// A sample's time is `start + step * x`, where `x` is its cell in `column`, or else its count from 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    pub column: Option<usize>,
    pub start: f64,
    pub step: f64,
}

impl Clock {
    /// The unit of the cells in `column`.
    pub fn unit(self) -> Unit {
        if self.start == 0.0 { Unit::Seconds(self.step) } else { Unit::Index }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub separator: Separator,
    /// How many lines stand above the first sample.
    pub header_lines: usize,
    /// No row has a value beyond this many cells.
    pub width: usize,
    pub clock: Clock,
    /// In the order of their columns.
    pub channels: Vec<Channel>,
}

impl Layout {
    pub fn new(head: &[String]) -> Result<Self, Problem> {
        let table = Table::find(head).ok_or_else(|| {
            Problem::new(format!("there is no table of numbers in the first {HEAD_LINES} lines"))
                .with_fix("export the waveform as CSV, with a time column and a column for each channel")
        })?;
        let (clock, mut channels) = if table.has_settings_beside { beside(&table) } else { above(&table)? };
        channels.retain(|channel| matches!(channel.unit, Unit::Volts(_) | Unit::Amperes(_) | Unit::Unstated));
        if channels.len() > MAX_CHANNELS {
            return Err(Problem::new(format!("the file has more channels than the limit of {MAX_CHANNELS}")));
        }
        let width = table.width.max(table.headings().0.len());
        Ok(Self { separator: table.separator, header_lines: table.first, width, clock, channels })
    }
}

/// Settings stand beside the samples, in a block of columns for each channel.
fn beside(table: &Table<'_>) -> (Clock, Vec<Channel>) {
    let channel = |(index, block): (usize, usize)| {
        let setting = |key: &str| {
            let row = table.rows.iter().find(|row| cell(row, block).eq_ignore_ascii_case(key));
            row.map(|row| cell(row, block + 1))
        };
        Channel {
            name: setting("source").map_or_else(|| format!("CH{}", index + 1), str::to_owned),
            unit: setting("vertical units").and_then(Unit::parse).unwrap_or(Unit::Unstated),
            column: block + BLOCK_TIME + 1,
        }
    };
    let blocks = (0..table.width.saturating_sub(BLOCK_TIME + 1)).step_by(BLOCK_WIDTH);
    (Clock { column: Some(BLOCK_TIME), start: 0.0, step: 1.0 }, blocks.enumerate().map(channel).collect())
}

/// Any settings stand above the samples.
fn above(table: &Table<'_>) -> Result<(Clock, Vec<Channel>), Problem> {
    let (titles, units) = table.headings();
    if let Some((_, row)) =
        table.rows_above().first().filter(|(_, row)| titles.is_empty() && row.len() > 1 && is_time(row[0]))
    {
        return Err(Problem::new(format!("the table has {} titles but {} columns", row.len(), table.width))
            .with_fix("with decimal commas, part the cells with `;` or tabs"));
    }
    let column = |&column: &usize| {
        let (name, in_title) = Unit::in_title(cell(titles, column));
        let stated = Unit::parse(cell(units, column)).filter(|&unit| unit != Unit::Unstated);
        let unit = match stated.unwrap_or(in_title) {
            Unit::Unstated => table.unit_in_cells(column).unwrap_or(Unit::Unstated),
            unit => unit,
        };
        Channel { name: name.to_owned(), unit, column }
    };
    let mut channels: Vec<_> = table.numeric.iter().map(column).collect();
    let clock = clock(table, &channels)?;
    channels.retain(|channel| Some(channel.column) != clock.column);
    let (names, settings) = (table.listed_channels(), table.vertical_units());
    for (index, channel) in channels.iter_mut().enumerate() {
        if names.len() > index && (channel.name.is_empty() || Unit::parse(cell(titles, channel.column)).is_some()) {
            channel.name = names[index].to_owned();
        } else if channel.name.is_empty() {
            channel.name = format!("CH{}", index + 1);
        }
        // Siglent heads every column `Volt`, whatever its probe measures.
        if let Some(&unit) = settings.get(index) {
            channel.unit = unit;
        }
    }
    Ok((clock, channels))
}

fn clock(table: &Table<'_>, columns: &[Channel]) -> Result<Clock, Problem> {
    let (titles, units) = table.headings();
    // Rigol gives these below a title, or as `t0 = ...` among the titles.
    let stated = |key: &str| {
        let below = titles.iter().position(|title| title.eq_ignore_ascii_case(key)).map(|column| cell(units, column));
        let mut assigned = titles.iter().filter_map(|title| title.split_once('='));
        let assigned = assigned.find(|(name, _)| name.trim().eq_ignore_ascii_case(key)).map(|(_, value)| value.trim());
        below.or(assigned).and_then(number).filter(|value| value.is_finite())
    };
    let start = stated("start").or_else(|| stated("t0")).unwrap_or(0.0);
    let step = stated("increment").or_else(|| stated("tinc")).or_else(|| table.sample_rate().map(f64::recip));
    let step = step.filter(|&step| step > 0.0 && step.is_finite());

    let in_seconds = columns.iter().find_map(|column| match column.unit {
        Unit::Seconds(step) => Some(Clock { column: Some(column.column), start: 0.0, step }),
        _ => None,
    });
    let index = columns.iter().find(|column| column.unit == Unit::Index);
    let titled = columns.iter().find(|column| column.unit == Unit::Unstated && is_time(&column.name));
    let untitled = columns.first().filter(|column| column.name.is_empty() && step.is_none());
    match (in_seconds, step, index, titled.or(untitled)) {
        (Some(clock), ..) => Ok(clock),
        (_, Some(step), Some(index), _) => Ok(Clock { column: Some(index.column), start, step }),
        (_, Some(step), _, None) => Ok(Clock { column: None, start, step }),
        (.., Some(time)) => {
            let written =
                [cell(units, time.column), &time.name[time.name.find(['(', '[']).unwrap_or(time.name.len())..]];
            match written.into_iter().find(|unit| unit.contains(char::is_alphabetic)) {
                Some(unit) => Err(Problem::new(format!("the time column's unit, `{unit}`, is not known"))
                    .with_fix("write it as s, ms, us or ns")),
                None => Ok(Clock { column: Some(time.column), start: 0.0, step: 1.0 }),
            }
        }
        _ => Err(Problem::new("no column is the time, and no sample interval is given")
            .with_fix("export with a time column, and title it `time` if it is in seconds, or `time (ms)`")),
    }
}
