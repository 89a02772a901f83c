//! The formats of input, and how the first lines of a text file tell which it is.

use std::fmt;
use std::str::FromStr;

use crate::base::error::{Problem, ReadError};
use crate::base::json::Framer;
use crate::base::text::Lines;
use crate::base::time::after_terminal_stamp;
use crate::base::vocabulary::Vocabulary;
use crate::mapping::TextLog;
use crate::{native, table, waveform};

/// A format of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputFormat {
    /// The native trace format.
    Trace,
    /// A text log, read through a mapping.
    Log,
    Csv,
    JsonLines,
    /// pcap or pcapng.
    Capture,
    /// An oscilloscope's CSV export.
    Waveform,
}

impl InputFormat {
    const NAMES: &[(&str, Self)] = &[
        ("trace", Self::Trace),
        ("log", Self::Log),
        ("csv", Self::Csv),
        ("jsonl", Self::JsonLines),
        ("pcap", Self::Capture),
        ("waveform", Self::Waveform),
        ("native", Self::Trace),
        ("syslog", Self::Log),
        ("json", Self::JsonLines),
        ("pcapng", Self::Capture),
        ("scope", Self::Waveform),
    ];
}

impl FromStr for InputFormat {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let known = Self::NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        known.map(|&(_, format)| format).ok_or_else(|| {
            let names: Vec<_> = Self::NAMES.iter().map(|&(name, _)| name).collect();
            Problem::new(format!("unknown input format `{text}`")).suggesting(text, &names).to_string()
        })
    }
}

impl fmt::Display for InputFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Self::NAMES.iter().find(|(_, format)| format == self).map_or(Ok(()), |(name, _)| f.write_str(name))
    }
}

/// How much is looked at before a file is taken for a text log.
const SNIFFED_LINES: usize = 200;
const SNIFFED_BYTES: usize = 4 << 20;

/// Reads lines until one decides the format. With a mapping named, lines that only resemble events decide nothing.
pub(crate) fn sniff(
    lines: &mut Lines,
    log: &TextLog,
    mapped: bool,
    vocabulary: &Vocabulary,
) -> Result<InputFormat, ReadError> {
    let (mut first, mut bytes, mut framer) = (true, 0, Framer::default());
    // Directives may also stand above a table.
    let (mut otherwise, mut header) = (InputFormat::Log, None);
    // A trace of another spec has no known event, so only the form of all its lines shows what it is.
    let mut well_formed = !mapped;
    for index in 0..SNIFFED_LINES {
        let Some(text) = lines.peek(index)?.filter(|_| bytes < SNIFFED_BYTES) else { break };
        let declared = otherwise == InputFormat::Trace;
        bytes += text.len();
        if native::is_directive(text, first && !mapped) {
            otherwise = InputFormat::Trace;
            continue;
        }
        if (declared || !mapped) && header.is_none() && native::is_event_line(text, first || declared, vocabulary) {
            return Ok(InputFormat::Trace);
        }
        if !declared && log.recognises(text) {
            return Ok(InputFormat::Log);
        }
        // A native trace may have headings too, in a comment or above lines with `port=`.
        if let Some(in_comment) = header.filter(|_| !text.trim().is_empty() && !text.starts_with('#')) {
            let names_port = text.split([' ', '\t', ';']).nth(1).is_some_and(|word| word.starts_with("port="));
            let is_native = (names_port || (in_comment && !text.contains([';', '\t'])))
                && native::is_event_line(text, true, vocabulary);
            return Ok(if is_native { InputFormat::Trace } else { InputFormat::Csv });
        }
        let bare = after_terminal_stamp(text).map_or(text, |(_, rest)| rest);
        if framer.takes(bare) {
            match framer.feed(bare, 0) {
                Ok(objects) if mapped || !objects.iter().any(|object| table::is_row(object, vocabulary)) => {}
                Err(_) if mapped || !bare.contains("\"event\"") => framer = Framer::default(),
                _ => return Ok(InputFormat::JsonLines),
            }
        } else if !mapped && table::is_header(text, vocabulary) {
            header = Some(text.starts_with('#'));
        }
        let says_nothing = text.trim().is_empty() || text.starts_with('#');
        first &= says_nothing;
        well_formed &= says_nothing || native::is_well_formed(text);
        if !mapped && waveform::recognises(lines, index)? {
            return Ok(InputFormat::Waveform);
        }
    }
    if well_formed && !first {
        return Ok(InputFormat::Trace);
    }
    Ok(header.map_or(otherwise, |_| InputFormat::Csv))
}
