//! What all pictures share: escaping, colours, and text of a known size.

use poecheck_spec::Escaped;

pub(super) const INK: &str = "#1b1f24";
pub(super) const GREY: &str = "#636c76";
pub(super) const GREEN: &str = "#116329";
pub(super) const AMBER: &str = "#8a5a00";
pub(super) const RED: &str = "#c21f2b";
pub(super) const BLUE: &str = "#0a58b8";

/// Text is set in 11 px of a fixed-pitch font, so its size is known without measuring it.
pub(super) const LINE: i32 = 14;

/// Scripts from Hangul on may be set at double width.
fn cells(text: &str) -> usize {
    text.chars().map(|c| if c < '\u{1100}' || c == '…' { 1 } else { 2 }).sum()
}

/// The pixels that text takes at most: fixed-pitch fonts advance by 0.55 to 0.602 em.
pub(super) fn text_width(text: &str) -> i32 {
    (cells(text) * 67).div_ceil(10) as i32
}

pub(super) fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Breaks text into lines of at most `most` cells, after a Boolean operator where it can, and never inside a word.
pub(super) fn wrapped(text: &str, most: usize) -> Vec<String> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let mut lines: Vec<String> = Vec::new();
    for term in words.split_inclusive(|word| matches!(*word, "*" | "+")) {
        let whole = term.join(" ");
        for piece in if cells(&whole) <= most { vec![whole.as_str()] } else { term.to_vec() } {
            match lines.last_mut() {
                Some(line) if cells(line) + 1 + cells(piece) <= most => line.extend([" ", piece]),
                _ => lines.push(piece.to_owned()),
            }
        }
    }
    lines
}

/// The start of a picture on white, which can stand alone or inside a page.
pub(super) fn open(class: &str, width: i32, height: i32, title: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"{class}\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{}\" font-size=\"11\" fill=\"{INK}\" \
         font-family=\"Menlo,Consolas,'DejaVu Sans Mono','Liberation Mono',monospace\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n",
        Escaped(title)
    )
}
