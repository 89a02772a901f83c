//! Small pieces of text layout.

use super::WIDTH;
use super::style::plain;

/// The columns that text takes, its styles aside.
fn width(text: &str) -> usize {
    plain(text).chars().count()
}

/// Joins pieces with spaces into lines of at most `most` columns, breaking none of them.
pub(super) fn fill<'a>(pieces: impl IntoIterator<Item = &'a str>, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if width(line) + 1 + width(piece) <= most => line.extend([" ", piece]),
            _ => lines.push(piece.to_owned()),
        }
    }
    lines
}

/// `lead` and then `text`, wrapped so that later lines stand under its first word. Ends in a newline.
pub(crate) fn wrap(lead: &str, text: &str) -> String {
    let lines = fill(text.split_whitespace(), WIDTH.saturating_sub(width(lead)).max(40));
    let text = format!("{lead}{}", lines.join(&format!("\n{}", " ".repeat(width(lead)))));
    format!("{}\n", text.trim_end())
}

/// Rows with their cells aligned on the left, each line indented by two.
pub(crate) fn table(rows: &[Vec<String>]) -> String {
    let column_width = |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| width(cell)).max();
    let widths: Vec<usize> = (0..).map_while(column_width).collect();
    let line = |row: &Vec<String>| {
        let cells =
            row.iter().zip(&widths).flat_map(|(cell, most)| [format!("  {cell}"), " ".repeat(most - width(cell))]);
        format!("{}\n", cells.collect::<String>().trim_end())
    };
    rows.iter().map(line).collect()
}
