//! The text of a file, and places in it.

use std::fmt;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::Result;
use crate::{Excerpt, Location, SpecError, limits};

/// A file that a load read.
pub struct SourceFile {
    /// As in [`Location::file`].
    pub name: Arc<str>,
    /// Decoded, with each line ending in a line feed.
    pub text: String,
}

impl fmt::Debug for SourceFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

impl SourceFile {
    /// Reads UTF-8 or UTF-16. A legacy code page cannot be told from another, so it is an error.
    pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<Arc<Self>> {
        if bytes.len() > limits::FILE_BYTES {
            return Err(SpecError::new(format!("`{name}` is larger than {} MiB", limits::FILE_BYTES >> 20)));
        }
        let (encoding, skipped) = match bytes {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return Err(SpecError::new(format!("`{name}` is UTF-32 text")).with_help("save it as UTF-8"));
            }
            [1..=0x7f, 0, 1..=0x7f, 0, ..] => (UTF_16LE, 0),
            [0, 1..=0x7f, 0, 1..=0x7f, ..] => (UTF_16BE, 0),
            _ => Encoding::for_bom(bytes).unwrap_or((UTF_8, 0)),
        };
        let (text, malformed) = encoding.decode_without_bom_handling(&bytes[skipped..]);
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
        let file = Arc::new(Self { name: name.into(), text: text.replace("\r\n", "\n").replace('\r', "\n") });
        let unreadable = |c: char| (c.is_control() && c != '\n' && c != '\t') || (malformed && c == '\u{fffd}');
        match file.text.char_indices().find(|&(_, c)| unreadable(c)) {
            None => Ok(file),
            Some((offset, found)) => Err(Mark::at_offset(&file, offset, 1).place(match found {
                '\u{fffd}' => {
                    SpecError::new(format!("this is not {} text", encoding.name())).with_help("save the file as UTF-8")
                }
                _ => SpecError::new(format!("control character U+{:04X}", found as u32)).with_help("delete it"),
            })),
        }
    }

    /// The line with this number, counted from 1.
    pub fn line(&self, line: u32) -> &str {
        self.text.lines().nth(line.saturating_sub(1) as usize).unwrap_or_default()
    }
}

/// A stretch of a file.
#[derive(Clone, Debug)]
pub(crate) struct Mark {
    pub file: Arc<SourceFile>,
    pub line: u32,
    pub column: u32,
    /// In characters. It may run over several lines.
    pub width: usize,
}

impl Mark {
    pub fn at_offset(file: &Arc<SourceFile>, offset: usize, width: usize) -> Self {
        let before = &file.text[..offset];
        let line = before.matches('\n').count() as u32 + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() as u32 + 1;
        Self { file: file.clone(), line, column, width }
    }

    pub fn location(&self) -> Location {
        Location { file: self.file.name.clone(), line: self.line, column: self.column }
    }

    /// In bytes from the start of the file.
    pub fn offset(&self) -> usize {
        let lines = self.file.text.split_inclusive('\n').take(self.line as usize - 1);
        let columns = self.file.line(self.line).chars().take(self.column as usize - 1);
        lines.map(str::len).sum::<usize>() + columns.map(char::len_utf8).sum::<usize>()
    }

    /// The place of `part`, a slice of the scalar `whole` that is written here. Quoting and folding shift offsets, so
    /// it counts occurrences. Where `each` has made the part, the whole is marked.
    pub fn narrow(&self, whole: &str, part: &str) -> Self {
        let offset = (part.as_ptr() as usize).wrapping_sub(whole.as_ptr() as usize);
        let Some(before) = whole.get(..offset).filter(|_| !part.is_empty()) else { return self.clone() };
        let start = self.offset();
        let written: String = self.file.text[start..].chars().take(self.width).collect();
        match written.match_indices(part).nth(before.matches(part).count()) {
            Some((found, _)) => Self::at_offset(&self.file, start + found, part.chars().count()),
            None => self.clone(),
        }
    }

    pub fn place(&self, error: SpecError) -> SpecError {
        error.placed(|| {
            let text = self.file.line(self.line).to_owned();
            let width = self.width.min((text.chars().count() + 1).saturating_sub(self.column as usize));
            (self.location(), Excerpt { text, line: self.line, column: self.column, width })
        })
    }
}
