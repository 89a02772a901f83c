//! Reads the rows of the table, and averages fast samples down to what the decoder needs.

use smallvec::{SmallVec, smallvec};

use super::cells::{Unit, number, quantity};
use super::layout::{Channel, Clock, Layout};
use crate::base::error::ReadError;
use crate::base::record::Record;
use crate::base::text::{Line, Lines};

/// Beyond this many seconds, a time is a misread number.
const MAX_TIME: f64 = 1e11;
/// This many lines of text may follow the last sample.
const MAX_FOOTER_LINES: u64 = 16;

type Values = SmallVec<[f64; 4]>;

/// The mean of the rows in one stretch of time.
#[derive(Clone, Debug)]
pub(super) struct Sample {
    pub time: f64,
    pub line: u64,
    /// One for each channel that is read.
    pub values: Values,
}

/// Rows being averaged. Times are summed from the first, to keep their precision.
struct Bin {
    first: Sample,
    later: f64,
    rows: f64,
}

pub(super) struct Samples {
    lines: Lines,
    parser: RowParser,
    bin_width: f64,
    bin: Option<Bin>,
    last_time: f64,
    /// The first line with no usable sample, and how many there are.
    blanks: Option<(u64, u64)>,
    /// A line that is no sample. It is an error unless it turns out to follow the table.
    stray: Option<ReadError>,
}

impl Samples {
    pub fn new(mut lines: Lines, layout: &Layout, bin_width: f64) -> Result<Self, ReadError> {
        for _ in 0..layout.header_lines {
            lines.next_line()?;
        }
        let values = smallvec![0.0; layout.channels.len()];
        let parser = RowParser { layout: layout.clone(), rows: 0, values };
        Ok(Self { lines, parser, bin_width, bin: None, last_time: f64::NEG_INFINITY, blanks: None, stray: None })
    }

    /// From now on, the other channels' cells are not read.
    pub fn read_only(&mut self, wanted: &[usize]) {
        for (index, channel) in self.parser.layout.channels.iter_mut().enumerate() {
            if !wanted.contains(&index) {
                channel.column = UNREAD;
                self.parser.values[index] = 0.0;
            }
        }
    }

    /// The next sample, or `None` at the end. Warnings go to `out`.
    pub fn next(&mut self, out: &mut impl Extend<Record>) -> Result<Option<Sample>, ReadError> {
        while let Some((time, line)) = self.next_row(out)? {
            let values = &self.parser.values;
            match &mut self.bin {
                Some(bin) if time - bin.first.time < 0.99 * self.bin_width => {
                    bin.later += time - bin.first.time;
                    bin.rows += 1.0;
                    bin.first.values.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
                }
                bin => {
                    let first = Sample { time, line, values: Values::from_slice(values) };
                    if let Some(full) = bin.replace(Bin { first, later: 0.0, rows: 1.0 }) {
                        return Ok(Some(full.mean()));
                    }
                }
            }
        }
        Ok(self.bin.take().map(Bin::mean))
    }

    fn next_row(&mut self, out: &mut impl Extend<Record>) -> Result<Option<(f64, u64)>, ReadError> {
        while let Some(line) = self.lines.next_line()? {
            let row = self.parser.parse(&line);
            // A value that is cut short but still a number is one stray sample, which the filter removes.
            let is_whole = row.as_ref().is_ok_and(|row| !matches!(row, Row::At(time) if *time < self.last_time));
            if !line.terminated && !is_whole && self.stray.is_none() {
                out.extend([Record::warning(line.number, "the last line is cut off, and is skipped")]);
                continue;
            }
            match (row, &self.stray) {
                (Ok(Row::Empty), _) => {}
                (Err(error), None) => self.stray = Some(error),
                (Err(_), Some(stray)) if line.number - stray.line < MAX_FOOTER_LINES => {}
                (_, Some(stray)) => return Err(stray.clone()),
                (Ok(Row::Blank), None) => self.blanks.get_or_insert((line.number, 0)).1 += 1,
                (Ok(Row::At(time)), None) if time < self.last_time => {
                    return Err(line
                        .error(format!("time runs backward, from {} s to {time} s", self.last_time))
                        .with_fix("keep one acquisition to a file, with its rows in time order"));
                }
                (Ok(Row::At(time)), None) => {
                    self.last_time = time;
                    return Ok(Some((time, line.number)));
                }
            }
        }
        if let Some((line, count)) = self.blanks.take() {
            out.extend([Record::warning(
                line,
                format!("{count} rows, from here on, are empty or over range, and are skipped"),
            )]);
        }
        if let Some(stray) = self.stray.take() {
            out.extend([Record::warning(stray.line, format!("the table ends here: {}", stray.cause))]);
        }
        Ok(None)
    }
}

impl Bin {
    fn mean(mut self) -> Sample {
        self.first.time += self.later / self.rows;
        self.first.values.iter_mut().for_each(|sum| *sum /= self.rows);
        self.first
    }
}

const UNREAD: usize = usize::MAX;

enum Row {
    At(f64),
    /// A time with no value for some channel.
    Blank,
    Empty,
}

struct RowParser {
    layout: Layout,
    rows: u64,
    values: Values,
}

impl RowParser {
    #[inline]
    fn parse(&mut self, line: &Line<'_>) -> Result<Row, ReadError> {
        let Layout { separator, width, clock: Clock { column: time_column, start, step }, ref channels, .. } =
            self.layout;
        let mut wanted =
            channels.iter().zip(&mut self.values).filter(|(channel, _)| channel.column != UNREAD).peekable();
        let mut position = if time_column.is_some() { f64::NAN } else { self.rows as f64 };
        let (mut is_blank, mut is_empty) = (false, true);
        let value_of = |cell: &str, unit| number(cell).map_or_else(|| unusual_value(cell, unit, line), Ok);
        for (column, cell) in separator.split(line.text).enumerate() {
            is_empty &= cell.is_empty();
            if Some(column) == time_column {
                position = value_of(cell, self.layout.clock.unit())?;
            } else if let Some((channel, value)) = wanted.next_if(|(channel, _)| channel.column == column) {
                *value = value_of(cell, channel.unit)?;
                is_blank |= value.is_nan();
            } else if column >= width && !cell.is_empty() {
                return Err(line
                    .error(format!("the row has more than the table's {width} cells"))
                    .with_fix("with decimal commas, part the cells with `;` or tabs"));
            }
        }
        if is_empty {
            return Ok(Row::Empty);
        }
        if let Some((Channel { name, .. }, _)) = wanted.next() {
            return Err(line.error(format!("the row has no cell for channel {name}")));
        }
        let time = start + step * position;
        if time.is_nan() || time.abs() > MAX_TIME {
            return Err(line.error("the row's time is missing or out of range"));
        }
        self.rows += 1;
        Ok(if is_blank { Row::Blank } else { Row::At(time) })
    }
}

/// A cell that is no plain number, in the unit of its column.
#[cold]
fn unusual_value(cell: &str, column: Unit, line: &Line<'_>) -> Result<f64, ReadError> {
    let error = |cause: &str| line.error(format!("`{}` {cause}", cell.chars().take(40).collect::<String>()));
    match quantity(cell) {
        Some((value, unit)) => unit.per(column).map(|size| value * size).ok_or_else(|| {
            error("has a unit that its column does not").with_fix("name the column's unit in its title, as `CH1 (V)`")
        }),
        None if cell.is_empty() => Ok(f64::NAN),
        None => Err(error("is not a number").with_fix("write numbers with no thousands separator")),
    }
}
