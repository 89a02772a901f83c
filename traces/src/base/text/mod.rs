//! The one place that turns bytes into lines of text.

mod clean;
mod decode;

use std::collections::VecDeque;
use std::io::Read;

pub use decode::Encoding;

use crate::base::error::{Problem, ReadError};
use decode::Utf8Source;

/// The longest line that is read, in bytes.
pub const MAX_LINE_BYTES: usize = 1 << 20;

const MAX_REVERSED_BYTES: usize = 256 << 20;

/// One line, without its line end, colour codes and control characters. Tabs are kept.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<'a> {
    pub text: &'a str,
    /// Counted from 1.
    pub number: u64,
    /// False for a last line with no line end, which may have been cut off.
    pub terminated: bool,
    /// The line is not UTF-8 and no encoding was named, so it was read as Windows-1252.
    pub guessed: bool,
    pub file: &'a str,
}

impl Line<'_> {
    /// An error that points at this line and quotes it.
    pub fn error(&self, cause: impl Into<String>) -> ReadError {
        self.locate(Problem::new(cause))
    }

    pub fn locate(&self, problem: Problem) -> ReadError {
        problem.at(self.file, self.number).with_text(self.text)
    }
}

/// A line that `peek` has read and `next_line` has not yet given.
#[derive(Default)]
struct Held {
    text: String,
    number: u64,
    terminated: bool,
    guessed: bool,
}

/// A stream of lines in constant memory. It never waits for input beyond the end of the line asked for.
pub(crate) struct Lines {
    splitter: Splitter,
    ahead: VecDeque<Held>,
    current: Held,
}

impl Lines {
    /// `encoding` applies unless the input starts with a byte-order mark.
    pub fn new(name: &str, input: Box<dyn Read + Send>, encoding: Option<Encoding>) -> Self {
        let splitter = Splitter {
            name: name.to_owned(),
            source: Utf8Source::new(input, encoding),
            buffer: Vec::new(),
            plain: String::new(),
            start: 0,
            last_end: b'\n',
            blanks_owed: 0,
            number: 0,
            cleaned: String::new(),
        };
        Self { splitter, ahead: VecDeque::new(), current: Held::default() }
    }

    /// The file's name, for errors.
    pub fn name(&self) -> &str {
        &self.splitter.name
    }

    /// The next line, or `None` at the end. Refuses a line longer than [`MAX_LINE_BYTES`].
    #[inline]
    pub fn next_line(&mut self) -> Result<Option<Line<'_>>, ReadError> {
        match self.ahead.pop_front() {
            None => self.splitter.next_line(),
            Some(held) => {
                self.current = held;
                let Held { ref text, number, terminated, guessed } = self.current;
                Ok(Some(Line { text, number, terminated, guessed, file: &self.splitter.name }))
            }
        }
    }

    /// The text that `next_line` will give after `index` other lines. Lines looked at are held in memory.
    pub fn peek(&mut self, index: usize) -> Result<Option<&str>, ReadError> {
        while self.ahead.len() <= index {
            let Some(Line { text, number, terminated, guessed, .. }) = self.splitter.next_line()? else {
                return Ok(None);
            };
            self.ahead.push_back(Held { text: text.to_owned(), number, terminated, guessed });
        }
        Ok(Some(&self.ahead[index].text))
    }

    /// Reads all the rest into memory, to give the first `kept` lines as they are and the others from the last up.
    pub fn reverse(&mut self, kept: usize) -> Result<(), ReadError> {
        let (mut index, mut bytes) = (0, 0);
        while let Some(text) = self.peek(index)? {
            (index, bytes) = (index + 1, bytes + text.len() + size_of::<Held>());
            if bytes > MAX_REVERSED_BYTES {
                let cause = "the file lists its events newest first, and is larger than the limit of 256 MiB for that";
                return Err(ReadError::new(self.name(), 0, cause).with_fix("put the lines oldest first, as `tac` does"));
            }
        }
        self.ahead.make_contiguous()[kept.min(index)..].reverse();
        Ok(())
    }
}

struct Splitter {
    name: String,
    source: Utf8Source,
    buffer: Vec<u8>,
    /// A copy of `buffer` if that is all plain ASCII, and otherwise empty. It saves checking each line.
    plain: String,
    /// Where the unread part of `buffer` begins.
    start: usize,
    /// The byte that ended the previous line.
    last_end: u8,
    /// Empty lines found in a run of bare CRs and not yet given.
    blanks_owed: u64,
    number: u64,
    cleaned: String,
}

impl Splitter {
    #[inline]
    fn next_line(&mut self) -> Result<Option<Line<'_>>, ReadError> {
        if self.blanks_owed == 0 {
            self.finish_line_end()?;
        }
        if self.blanks_owed > 0 {
            self.blanks_owed -= 1;
            self.number += 1;
            return Ok(Some(Line {
                text: "",
                number: self.number,
                terminated: true,
                guessed: false,
                file: &self.name,
            }));
        }
        let mut searched = 0;
        let (length, terminated) = loop {
            let unread = &self.buffer[self.start..];
            if let Some(at) = memchr::memchr2(b'\n', b'\r', &unread[searched..]) {
                break (searched + at, true);
            }
            searched = unread.len();
            if searched > MAX_LINE_BYTES || !self.fill()? {
                break (searched, false);
            }
        };
        if length > MAX_LINE_BYTES {
            return Err(ReadError::new(&self.name, self.number + 1, "the line is longer than the limit of 1 MiB")
                .with_fix("check that this is a text log"));
        }
        if length == 0 && !terminated {
            return Ok(None);
        }
        let range = self.start..self.start + length;
        if terminated {
            self.last_end = self.buffer[self.start + length];
        }
        self.start += length + usize::from(terminated);
        self.number += 1;
        let (text, guessed) = match self.plain.get(range.clone()) {
            Some(text) => (text, false),
            None => clean::line(&self.buffer[range], &mut self.cleaned),
        };
        Ok(Some(Line { text, number: self.number, terminated, guessed, file: &self.name }))
    }

    /// Skips the rest of the previous line end: CRLF, and the CR CR LF and LF CR of serial consoles, are one each.
    #[inline]
    fn finish_line_end(&mut self) -> Result<(), ReadError> {
        let mut returns = 0;
        while self.start < self.buffer.len() || self.fill()? {
            match self.buffer[self.start] {
                b'\r' => returns += 1,
                b'\n' if self.last_end == b'\r' => (self.last_end, returns) = (b'\n', 0),
                _ => break,
            }
            self.start += 1;
        }
        if self.last_end == b'\r' {
            self.blanks_owed = returns;
        }
        Ok(())
    }

    /// Reads once more; false at the end of the input.
    fn fill(&mut self) -> Result<bool, ReadError> {
        self.buffer.drain(..self.start);
        self.start = 0;
        self.plain.clear();
        let carried = self.buffer.len();
        let more = self
            .source
            .append_to(&mut self.buffer)
            .map_err(|error| ReadError::io(&self.name, self.number + 1, &error))?;
        // A long line that trickles in would otherwise be checked again at every read.
        if self.buffer.len() >= 2 * carried {
            self.plain.push_str(clean::plain(&self.buffer).unwrap_or_default());
        }
        Ok(more)
    }
}
