//! The head of a file as a table: which columns hold numbers, where they start, and what heads them.

use super::cells::{Separator, Unit, is_sample, number, quantity};

/// Tektronix's older layout gives each channel a block of columns: three of settings, time, value, and a spare.
pub(super) const BLOCK_TIME: usize = 3;
const TIME_TITLES: [&str; 10] = ["time", "t", "x", "axis", "timestamp", "source", "zeit", "temps", "tiempo", "tempo"];

type Row<'a> = Vec<&'a str>;

pub(super) struct Table<'a> {
    lines: &'a [String],
    pub separator: Separator,
    /// Without empty cells at their ends.
    pub rows: Vec<Row<'a>>,
    /// The columns that hold numbers; never none.
    pub numeric: Vec<usize>,
    /// The first row of samples.
    pub first: usize,
    /// How many cells most rows of samples have.
    pub width: usize,
    pub has_settings_beside: bool,
}

/// Whether this line, taken alone, could be the first row of samples.
pub(super) fn may_be_a_row(line: &str) -> bool {
    Separator::ALL.into_iter().any(|separator| {
        let row = cells(line, separator);
        let (numbers, filled) = (numeric_columns(&row).len(), row.iter().filter(|cell| !cell.is_empty()).count());
        is_beside(&row) || numbers > 0 && numbers == filled || separator != Separator::Spaces && numbers > 1
    })
}

pub(super) fn is_time(title: &str) -> bool {
    matches!(Unit::parse(title), Some(Unit::Seconds(_) | Unit::Index))
        || title.to_lowercase().split(|c: char| !c.is_alphabetic()).any(|word| TIME_TITLES.contains(&word))
}

/// The cell in this column, which is empty beyond the row's end.
pub(super) fn cell<'a>(row: &[&'a str], column: usize) -> &'a str {
    row.get(column).copied().unwrap_or_default()
}

fn cells(line: &str, separator: Separator) -> Row<'_> {
    let mut cells: Vec<_> = separator.split(line).collect();
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

fn numeric_columns(row: &[&str]) -> Vec<usize> {
    (0..row.len()).filter(|&column| is_sample(row[column])).collect()
}

fn is_beside(row: &[&str]) -> bool {
    cell(row, 0).eq_ignore_ascii_case("record length")
        && [BLOCK_TIME, BLOCK_TIME + 1].iter().all(|&column| number(cell(row, column)).is_some())
}

/// The value that occurs most, and the last such.
fn commonest<T: PartialEq>(mut values: Vec<T>) -> Option<T> {
    let at = (0..values.len()).max_by_key(|&at| values.iter().filter(|&other| *other == values[at]).count())?;
    Some(values.swap_remove(at))
}

impl<'a> Table<'a> {
    /// The first separator that gives rows of several numbers wins. Only sigrok writes a single column.
    pub fn find(lines: &'a [String]) -> Option<Self> {
        let with = |least| Separator::ALL.into_iter().filter_map(move |separator| Self::split(lines, separator, least));
        with(2).next().or_else(|| with(1).find(|table| table.sample_rate().is_some()))
    }

    fn split(lines: &'a [String], separator: Separator, least_numbers: usize) -> Option<Self> {
        let rows: Vec<_> = lines.iter().map(|line| cells(line, separator)).collect();
        let shapes = rows.iter().map(|row| numeric_columns(row)).filter(|shape| shape.len() >= least_numbers);
        let numeric = commonest(shapes.collect())?;
        let mut table = Self { lines, separator, rows, numeric, first: 0, width: 0, has_settings_beside: false };
        table.first = (0..lines.len()).find(|&at| is_beside(&table.rows[at]) || table.starts_at(at))?;
        table.has_settings_beside = is_beside(&table.rows[table.first]);
        table.width = commonest(table.body().map(Vec::len).collect())?;
        // A first row with a bad cell is still a row, and is reported as one.
        if let [(at, nearest), (_, next), ..] = table.rows_above()[..]
            && table.numbers_in(nearest) > 0
            && !table.names_time(nearest)
            && table.names_time(next)
        {
            table.first = at;
        }
        let with_numbers = table.body().filter(|row| table.numbers_in(row) >= least_numbers).count();
        (2 * with_numbers >= table.body().count()).then_some(table)
    }

    /// A row of samples, with another after it; a lone number may be a title.
    fn starts_at(&self, at: usize) -> bool {
        let is_sound =
            |&column: &usize| Some(cell(&self.rows[at], column)).is_some_and(|c| c.is_empty() || is_sample(c));
        let next = self.rows[at + 1..].iter().find(|row| !row.is_empty());
        self.numbers_in(&self.rows[at]) > 0
            && self.numeric.iter().all(is_sound)
            && next.is_none_or(|next| self.numbers_in(next) > 0 && !self.names_time(next))
    }

    fn numbers_in(&self, row: &[&str]) -> usize {
        self.numeric.iter().filter(|&&column| is_sample(cell(row, column))).count()
    }

    fn names_time(&self, row: &[&str]) -> bool {
        self.numeric.iter().any(|&column| is_time(cell(row, column)))
    }

    fn body(&self) -> impl Iterator<Item = &Row<'a>> {
        self.rows[self.first..].iter().filter(|row| !row.is_empty())
    }

    /// What the column measures, if its cells have units of their own.
    pub fn unit_in_cells(&self, column: usize) -> Option<Unit> {
        self.body().find_map(|row| quantity(cell(row, column))).map(|(_, unit)| unit.base())
    }

    /// The rows that may head the table, nearest first.
    pub fn rows_above(&self) -> Vec<(usize, &[&'a str])> {
        let is_comment = |at: usize| self.lines[at].trim_start_matches('"').starts_with("; ");
        let above = (0..self.first).rev().filter(|&at| !self.rows[at].is_empty() && !is_comment(at));
        above.map(|at| (at, &self.rows[at][..])).collect()
    }

    /// Tells a waveform from a log, or a table of events, that has numbers in it.
    pub fn is_of_samples(&self) -> bool {
        let (titles, _) = self.headings();
        let names_events =
            titles.iter().any(|title| ["event", "port"].iter().any(|word| title.eq_ignore_ascii_case(word)));
        let all_numbers = self.body().filter(|row| row.iter().all(|c| c.is_empty() || is_sample(c))).count();
        let is_headed = self.names_time(titles) || self.sample_rate().is_some();
        self.has_settings_beside || !names_events && (is_headed || 2 * all_numbers > self.body().count())
    }

    /// The row of column titles and the row of units. Either may be empty.
    pub fn headings(&self) -> (&[&'a str], &[&'a str]) {
        let spans_table = |row: &&[&str]| self.numeric.iter().all(|&column| column < row.len());
        let mut above = self.rows_above().into_iter().map(|(_, row)| row).filter(spans_table);
        let is_units = |row: &[&str]| {
            let is_unit = |text: &str| Unit::parse(text).is_some() || text.starts_with('(') && text.ends_with(')');
            2 * self.numeric.iter().filter(|&&column| is_unit(cell(row, column))).count() > self.numeric.len()
                && !row.iter().any(|text| is_time(text) && Unit::parse(text).is_none())
        };
        match (above.next(), above.next()) {
            (Some(units), Some(titles)) if self.names_time(titles) && !self.names_time(units) => (titles, units),
            (Some(units), Some(titles))
                if is_units(units) && (self.names_time(titles) || self.numbers_in(titles) == 0) =>
            {
                (titles, units)
            }
            (titles, _) => (titles.unwrap_or_default(), &[]),
        }
    }

    /// Siglent's `Vertical Units,CH1:V CH2:A` and Tektronix's `Vertical Units,V,A`.
    pub fn vertical_units(&self) -> Vec<Unit> {
        let is_key = |cell: &&str| cell.eq_ignore_ascii_case("vertical units");
        let row = self.rows[..self.first].iter().find(|row| row.iter().any(is_key));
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
    pub fn listed_channels(&self) -> Vec<&'a str> {
        let names = self.comment("channels").into_iter().flat_map(|list| list.split([',', ';', '\t']));
        names.map(|name| name.trim_matches([' ', '"'])).collect()
    }

    /// sigrok's `; Samplerate: 8 MHz`, in hertz.
    pub fn sample_rate(&self) -> Option<f64> {
        let rate = self.comment("samplerate")?.to_lowercase();
        let (digits, unit) = rate
            .split_once("hz")
            .map_or((rate.as_str(), ""), |(before, _)| before.split_at(before.trim_end_matches(['k', 'm', 'g']).len()));
        let size = match unit {
            "" => 1.0,
            "k" => 1e3,
            "m" => 1e6,
            "g" => 1e9,
            _ => return None,
        };
        Some(number(digits.trim())? * size)
    }
}
