//! Finds the table in an oscilloscope export: where it starts, its clock, and its channels.

use super::cells::{Separator, Unit, number};
use crate::error::Problem;

/// How many of a file's first lines may be needed to recognise it.
pub(super) const HEAD_LINES: usize = 64;
const MAX_CHANNELS: usize = 32;
/// Tektronix's older layout gives each channel a block of columns: three of settings, time, value, and a spare.
const BLOCK_TIME: usize = 3;
const BLOCK_WIDTH: usize = 6;
const TIME_TITLES: [&str; 10] = ["time", "t", "x", "axis", "timestamp", "source", "zeit", "temps", "tiempo", "tempo"];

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

#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub separator: Separator,
    /// How many lines stand above the first sample.
    pub header_lines: usize,
    /// No row has a value beyond this many cells.
    pub width: usize,
    pub clock: Clock,
    pub channels: Vec<Channel>,
}

/// Whether this line, taken alone, could be the first row of samples.
pub(super) fn may_be_a_row(line: &str) -> bool {
    Separator::ALL.into_iter().any(|separator| Table::split(&[line], separator).is_some())
}

/// Whether a text file that starts with these lines is a table of samples.
pub(super) fn is_of_samples(head: &[String]) -> bool {
    Table::find(&head.iter().map(String::as_str).collect::<Vec<_>>()).is_some_and(|table| table.is_of_samples())
}

impl Layout {
    pub fn new(head: &[String]) -> Result<Self, Problem> {
        let head: Vec<_> = head.iter().map(String::as_str).collect();
        let table = Table::find(&head).ok_or_else(|| {
            Problem::new(format!("there is no table of numbers in the first {HEAD_LINES} lines"))
                .with_fix("export the waveform as CSV, with a time column and a column for each channel")
        })?;
        let (clock, mut channels) = if table.has_settings_beside { table.beside() } else { table.above()? };
        channels.retain(|channel| matches!(channel.unit, Unit::Volts(_) | Unit::Amperes(_) | Unit::Unstated));
        if channels.len() > MAX_CHANNELS {
            return Err(Problem::new(format!("the file has more channels than the limit of {MAX_CHANNELS}")));
        }
        Ok(Self { separator: table.separator, header_lines: table.first, width: table.width, clock, channels })
    }
}

fn is_time(title: &str) -> bool {
    matches!(Unit::parse(title), Some(Unit::Seconds(_) | Unit::Index))
        || title.to_lowercase().split(|c: char| !c.is_alphabetic()).any(|word| TIME_TITLES.contains(&word))
}

/// The head of a file, split into cells.
struct Table<'a> {
    lines: &'a [&'a str],
    separator: Separator,
    /// Without empty cells at their ends.
    rows: Vec<Vec<&'a str>>,
    first: usize,
    width: usize,
    has_settings_beside: bool,
}

impl<'a> Table<'a> {
    /// The separator that gives rows of several numbers wins; only sigrok writes a single column.
    fn find(lines: &'a [&'a str]) -> Option<Self> {
        let tables = Separator::ALL.into_iter().filter_map(|separator| Self::split(lines, separator));
        let (wide, narrow): (Vec<_>, Vec<_>) = tables.partition(|table| table.width > 1);
        wide.into_iter().next().or_else(|| narrow.into_iter().next().filter(|table| table.sample_rate().is_some()))
    }

    fn split(lines: &'a [&'a str], separator: Separator) -> Option<Self> {
        let cells = |line| {
            let mut cells: Vec<_> = separator.split(line).collect();
            cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
            cells
        };
        let rows: Vec<_> = lines.iter().copied().map(cells).collect();
        let is_number = |cell: &&str| number(cell).is_some();
        let is_beside = |row: &[&str]| {
            row.first().is_some_and(|key| key.eq_ignore_ascii_case("record length"))
                && row.get(BLOCK_TIME..BLOCK_TIME + 2).is_some_and(|sample| sample.iter().all(is_number))
        };
        let is_sample =
            |row: &[&str]| row.first().is_some_and(is_number) && row.iter().all(|c| c.is_empty() || is_number(c));
        let continues = |at: usize| {
            let next = rows[at + 1..].iter().find(|row| !row.is_empty());
            next.is_none_or(|row| row.first().is_some_and(is_number))
        };
        let first = (0..rows.len()).find(|&at| is_beside(&rows[at]) || is_sample(&rows[at]) && continues(at))?;
        // The width that most rows have, so that an odd row is the one reported.
        let widths: Vec<_> = rows[first..].iter().map(Vec::len).filter(|&width| width > 0).collect();
        let width = widths.iter().copied().max_by_key(|&w| (widths.iter().filter(|&&other| other == w).count(), w))?;
        Some(Self { lines, separator, first, width, has_settings_beside: is_beside(&rows[first]), rows })
    }

    /// Tells a waveform from a table of events that happens to be all numbers.
    fn is_of_samples(&self) -> bool {
        let names_events = |cell: &&str| ["event", "port"].iter().any(|word| cell.eq_ignore_ascii_case(word));
        let rows = self.rows[self.first..].iter().filter(|row| !row.is_empty());
        let numeric = rows.clone().filter(|row| row.iter().all(|c| c.is_empty() || number(c).is_some())).count();
        self.has_settings_beside || 2 * numeric > rows.count() && !self.headings().0.iter().any(names_events)
    }

    fn beside(&self) -> (Clock, Vec<Channel>) {
        let channel = |(index, block): (usize, usize)| {
            let setting = |key: &str| {
                let row = self.rows.iter().find(|row| row.get(block).is_some_and(|c| c.eq_ignore_ascii_case(key)));
                row?.get(block + 1).copied()
            };
            Channel {
                name: setting("source").map_or_else(|| format!("CH{}", index + 1), str::to_owned),
                unit: setting("vertical units").and_then(Unit::parse).unwrap_or(Unit::Unstated),
                column: block + BLOCK_TIME + 1,
            }
        };
        let blocks = (0..self.width.saturating_sub(BLOCK_TIME + 1)).step_by(BLOCK_WIDTH);
        (Clock { column: Some(BLOCK_TIME), start: 0.0, step: 1.0 }, blocks.enumerate().map(channel).collect())
    }

    fn above(&self) -> Result<(Clock, Vec<Channel>), Problem> {
        let (titles, units) = self.headings();
        let nearest = self.rows[..self.first].iter().rfind(|row| !row.is_empty());
        if let Some(row) =
            nearest.filter(|row| titles.is_empty() && units.is_empty() && row.len() > 1 && is_time(row[0]))
        {
            return Err(Problem::new(format!("the table has {} titles but {} columns", row.len(), self.width))
                .with_fix("with decimal commas, part the cells with `;` or tabs"));
        }
        let column = |column: usize| {
            let (name, in_title) = Unit::in_title(titles.get(column).copied().unwrap_or_default());
            let stated = units.get(column).copied().and_then(Unit::parse).filter(|&unit| unit != Unit::Unstated);
            Channel { name: name.to_owned(), unit: stated.unwrap_or(in_title), column }
        };
        let mut channels: Vec<_> = (0..self.width).map(column).collect();
        let clock = self.clock(&channels, titles, units)?;
        channels.drain(..clock.column.map_or(0, |column| column + 1));
        let (names, settings) = (self.listed_channels(), self.vertical_units());
        for (index, channel) in channels.iter_mut().enumerate() {
            if names.len() > index && (channel.name.is_empty() || Unit::parse(&channel.name).is_some()) {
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

    fn clock(&self, columns: &[Channel], titles: &[&str], units: &[&str]) -> Result<Clock, Problem> {
        let stated = |key: &str| {
            let below = titles.iter().position(|title| title.eq_ignore_ascii_case(key));
            let assigned = titles.iter().filter_map(|title| title.split_once('='));
            let assigned = assigned.filter(|(name, _)| name.trim().eq_ignore_ascii_case(key));
            let cell = below.and_then(|at| units.get(at).copied()).or(assigned.map(|(_, value)| value.trim()).next());
            cell.and_then(number).filter(|value| value.is_finite())
        };
        let start = stated("start").or_else(|| stated("t0")).unwrap_or(0.0);
        let step = stated("increment").or_else(|| stated("tinc")).or_else(|| self.sample_rate().map(f64::recip));
        let step = step.filter(|&step| step > 0.0 && step.is_finite());
        let timed = |column: &Channel| match column.unit {
            Unit::Seconds(step) => Clock { column: Some(column.column), start: 0.0, step },
            _ => Clock { column: Some(column.column), start: 0.0, step: 1.0 },
        };
        let first = &columns[0];
        let timer = columns.iter().take(2).find(|column| matches!(column.unit, Unit::Seconds(_)));
        match (timer, first.unit, step) {
            (Some(column), ..) => Ok(timed(column)),
            (_, Unit::Index, Some(step)) => Ok(Clock { column: Some(0), start, step }),
            (_, _, Some(step)) if !is_time(&first.name) => Ok(Clock { column: None, start, step }),
            (_, Unit::Unstated, _) if first.name.is_empty() || is_time(&first.name) => Ok(timed(first)),
            _ => columns.iter().take(2).skip(1).find(|column| is_time(&column.name)).map(timed).ok_or_else(|| {
                Problem::new(format!("the first column, `{}`, is no time, and no sample interval is given", first.name))
                    .with_fix("export with a time column, and title it `time` if it is in seconds, or `time (ms)`")
            }),
        }
    }

    /// The row of column titles and the row of units, where they stand just above the samples.
    fn headings(&self) -> (&[&'a str], &[&'a str]) {
        let is_comment = |at: usize| self.lines[at].trim_start_matches('"').starts_with("; ");
        let above = (0..self.first).rev().filter(|&at| !self.rows[at].is_empty() && !is_comment(at));
        let mut above = above.map(|at| &self.rows[at][..]).filter(|row| row.len() >= self.width).take(2);
        let is_units = |row: &[&str]| {
            let known = row[..self.width].iter().filter(|cell| Unit::parse(cell).is_some()).count();
            Unit::parse(row[0]).is_some() && (2 * known > self.width || row[0].starts_with('('))
        };
        match (above.next(), above.next()) {
            (Some(units), Some(titles)) if is_units(units) => (titles, units),
            (Some(units), None) if is_units(units) && self.sample_rate().is_some() => (&[], units),
            (titles, _) => (titles.unwrap_or_default(), &[]),
        }
    }

    /// Siglent's `Vertical Units,CH1:V CH2:A` and Tektronix's `Vertical Units,V,A`.
    fn vertical_units(&self) -> Vec<Unit> {
        let is_key = |cell: &&str| cell.eq_ignore_ascii_case("vertical units");
        let row = self.rows[..self.first].iter().find(|row| row.first().is_some_and(is_key));
        let words = row.into_iter().flatten().filter(|cell| !is_key(cell)).flat_map(|cell| cell.split_whitespace());
        words.map_while(|word| Unit::parse(word.rsplit(':').next()?)).collect()
    }

    /// What follows the colon on the header line that holds `key`.
    fn comment(&self, key: &str) -> Option<&'a str> {
        self.lines[..self.first].iter().find_map(|line| {
            let (name, value) = line.split_once(':')?;
            name.to_lowercase().contains(key).then(|| value.trim_matches([' ', '"', ',', ';', '\t']))
        })
    }

    /// sigrok's `; Channels (2/9): A0, A1`.
    fn listed_channels(&self) -> Vec<&'a str> {
        let names = self.comment("channels").into_iter().flat_map(|list| list.split([',', ';', '\t']));
        names.map(|name| name.trim_matches([' ', '"'])).collect()
    }

    /// sigrok's `; Samplerate: 8 MHz`, in hertz.
    fn sample_rate(&self) -> Option<f64> {
        let rate = self.comment("samplerate")?.to_lowercase();
        let digits = rate.trim_end_matches(char::is_alphabetic);
        let size = match &rate[digits.len()..] {
            "" | "hz" => 1.0,
            "khz" => 1e3,
            "mhz" => 1e6,
            "ghz" => 1e9,
            _ => return None,
        };
        Some(number(digits.trim())? * size)
    }
}
