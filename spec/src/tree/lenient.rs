//! Mends slips that break YAML's grammar but mean one thing only, and that libyaml therefore reads: a line inside
//! brackets or quotes that is indented too little, a `#` with no space before it, and a bare `-` inside brackets.
//! Mappings may have them. Each line keeps its number.

use saphyr_parser::{Event, Parser, ScanError};

/// Each costs a reading of the text.
const MOST_SLIPS: usize = 300;
/// Deeper than any block in which brackets are opened.
const INDENT: usize = 64;

/// The text as valid YAML, if it has such slips and no other mistake.
pub(super) fn mended(text: &str) -> Option<String> {
    let mut error = first_error(text)?;
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    for _ in 0..MOST_SLIPS {
        mend(&mut lines, &error)?;
        let text = lines.join("\n") + "\n";
        match first_error(&text) {
            Some(next) => error = next,
            None => return Some(text),
        }
    }
    None
}

fn first_error(text: &str) -> Option<ScanError> {
    let mut parser = Parser::new_from_str(text);
    std::iter::from_fn(|| parser.next_event())
        .take_while(|event| !matches!(event, Ok((Event::StreamEnd, _))))
        .find_map(Result::err)
}

fn mend(lines: &mut [String], error: &ScanError) -> Option<()> {
    let (first, info) = (error.marker().line().checked_sub(1)?, error.info());
    if info.starts_with("invalid indentation") {
        // An error in a quoted text points at its opening quote.
        let mut below = lines.iter_mut().skip(first + usize::from(info.contains("quoted")));
        let indent = " ".repeat(INDENT);
        below.find(|line| !line.trim().is_empty() && !line.starts_with(&indent))?.insert_str(0, &indent);
        return Some(());
    }
    let line = lines.get_mut(first)?;
    match line.char_indices().nth(error.marker().col())? {
        (at, '#') if info.starts_with("comments") => line.insert(at, ' '),
        (at, '-') if info.starts_with("plain scalar") => line.replace_range(at..=at, "'-'"),
        _ => return None,
    }
    Some(())
}
