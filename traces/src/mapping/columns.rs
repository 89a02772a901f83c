//! Tables of aligned text, whose columns are found by their headings.

use std::collections::VecDeque;
use std::ops::Range;

use regex::Regex;

/// How many lines above a ruler can hold headings.
const HEADING_LINES: usize = 3;
/// A line with more words than this is no part of a table.
const MOST_WORDS: usize = 128;

/// A column that a rule reads.
pub(super) struct Column {
    /// The name under which its cell is captured.
    pub name: String,
    pub heading: Regex,
    pub optional: bool,
}

/// A run of characters other than spaces.
pub(super) struct Word<'a> {
    pub text: &'a str,
    /// Counted in characters from the start of the line.
    pub place: Range<usize>,
}

pub(super) fn words(line: &str) -> impl Iterator<Item = Word<'_>> {
    let mut start = 0;
    line.split([' ', '\t']).filter_map(move |text| {
        let place = start..start + text.chars().count();
        start = place.end + 1;
        (!text.is_empty()).then_some(Word { text, place })
    })
}

/// The words of a line of a table, without the bars between its columns.
fn table_words(line: &str) -> impl Iterator<Item = Word<'_>> {
    words(line).filter(|word| !matches!(word.text, "|" | "+")).take(MOST_WORDS)
}

/// What a line is to a rule that reads columns.
pub(super) enum Row {
    /// The line is under no headings that the rule knows.
    Other,
    /// Its words do not stand under the headings, so no cell can be trusted.
    Misaligned,
    /// The text in each of the rule's columns, and which of them ends the line.
    Cells { cells: Vec<Option<String>>, last: Option<usize> },
}

/// The table that the latest headings began.
#[derive(Default)]
pub(super) struct Layout {
    /// The latest lines that no rule has read, with their numbers.
    above: VecDeque<(String, u64)>,
    places: Vec<Range<usize>>,
    /// For each rule that finds its headings here, the index in `places` of each of its columns.
    bound: Vec<Option<Vec<Option<usize>>>>,
}

impl Layout {
    /// Takes a ruler, or a line of headings, as the start of a table. Says whether it is one that some rule reads.
    /// `rules` gives the columns of each rule.
    pub fn begin<'a>(&mut self, line: &str, number: u64, rules: impl Iterator<Item = &'a [Column]>) -> bool {
        let words: Vec<Word<'_>> = table_words(line).collect();
        let is_ruler = words.len() > 1 && words.iter().all(|word| word.text.bytes().all(|byte| b"-=".contains(&byte)));
        let (places, headings) = if is_ruler { self.under_headings(&words, number) } else { spaced_apart(&words) };
        let bind = |columns: &[Column]| {
            let find = |column: &Column| match headings.iter().position(|heading| column.heading.is_match(heading)) {
                None if !column.optional => None,
                found => Some(found),
            };
            columns.iter().map(find).collect::<Option<Vec<_>>>().filter(|_| !columns.is_empty())
        };
        let bound: Vec<_> = rules.map(bind).collect();
        let known = bound.iter().any(Option::is_some);
        if known || is_ruler {
            (self.places, self.bound) = (places, bound);
        }
        if known && !is_ruler {
            self.pass_over(line, number);
        }
        known
    }

    /// Keeps a line that no rule has read, since a ruler may follow it.
    pub fn pass_over(&mut self, line: &str, number: u64) {
        if self.above.len() == HEADING_LINES {
            self.above.pop_front();
        }
        self.above.push_back((line.to_owned(), number));
    }

    /// The columns of a ruler, and the words above each.
    fn under_headings(&self, ruler: &[Word<'_>], number: u64) -> (Vec<Range<usize>>, Vec<String>) {
        let places: Vec<_> = ruler.iter().map(|word| word.place.clone()).collect();
        // Some pastes have a blank line after every line, so it is a wider gap that ends the headings.
        let step = self.above.back().map_or(0, |(_, last)| number.saturating_sub(*last)).min(2);
        let in_step = self.above.iter().rev().zip(1..).take_while(|((_, at), back)| at + back * step == number).count();
        let mut headings = vec![String::new(); places.len()];
        for word in self.above.iter().skip(self.above.len() - in_step).flat_map(|(line, _)| table_words(line)) {
            append(&mut headings[nearest(&places, &word.place)], word.text);
        }
        (places, headings)
    }

    pub fn row(&self, rule: usize, columns: &[Column], line: &str) -> Row {
        let Some(Some(bound)) = self.bound.get(rule) else { return Row::Other };
        if line.contains('\t') || !line.trim().contains("  ") {
            return Row::Misaligned;
        }
        let (mut texts, mut last) = (vec![String::new(); self.places.len()], 0);
        for word in table_words(line) {
            last = nearest(&self.places, &word.place);
            if self.places.iter().filter(|place| overlap(place, &word.place) > 1).count() > 1 {
                return Row::Misaligned;
            }
            append(&mut texts[last], word.text);
        }
        let cell = |index: &Option<usize>| index.map(|index| texts[index].clone()).filter(|text| !text.is_empty());
        let cells: Vec<_> = bound.iter().map(cell).collect();
        match columns.iter().zip(&cells).all(|(column, cell)| column.optional || cell.is_some()) {
            true => Row::Cells { cells, last: bound.iter().position(|index| *index == Some(last)) },
            false => Row::Misaligned,
        }
    }
}

/// The headings of a table with no ruler: those that two spaces or more keep apart.
fn spaced_apart(words: &[Word<'_>]) -> (Vec<Range<usize>>, Vec<String>) {
    let join = |heading: &[Word<'_>]| {
        let texts: Vec<&str> = heading.iter().map(|word| word.text).collect();
        (heading[0].place.start..heading[heading.len() - 1].place.end, texts.join(" "))
    };
    let (places, headings): (Vec<_>, Vec<_>) =
        words.chunk_by(|left, right| left.place.end + 1 == right.place.start).map(join).unzip();
    if places.len() > 1 { (places, headings) } else { Default::default() }
}

fn append(cell: &mut String, word: &str) {
    cell.extend([if cell.is_empty() { "" } else { " " }, word]);
}

/// How many characters two places share, or less than zero by how far they are apart.
fn overlap(a: &Range<usize>, b: &Range<usize>) -> isize {
    a.end.min(b.end) as isize - a.start.max(b.start) as isize
}

/// The index of the place that a word stands under, or is nearest to.
pub(super) fn nearest(places: &[Range<usize>], word: &Range<usize>) -> usize {
    (0..places.len()).min_by_key(|&index| -overlap(&places[index], word)).unwrap_or(0)
}
