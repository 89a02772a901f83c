//! Removes what terminals and editors add to a line.

use std::str::Chars;

/// The text of a line, and whether its encoding was guessed. Plain ASCII is not copied.
#[inline]
pub(super) fn line<'a>(bytes: &'a [u8], cleaned: &'a mut String) -> (&'a str, bool) {
    if let Some(text) = plain(bytes) {
        return (text, false);
    }
    match std::str::from_utf8(bytes) {
        Ok(text) => (strip(text, cleaned), false),
        Err(_) => (strip(&encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0, cleaned), true),
    }
}

/// The bytes as text, if they are all printable ASCII, tabs and line ends.
pub(super) fn plain(bytes: &[u8]) -> Option<&str> {
    let is_plain = |byte: u8| (b' '..=b'~').contains(&byte) | (byte == b'\t') | (byte == b'\n') | (byte == b'\r');
    // With no early exit, this compiles to vector instructions.
    bytes.iter().fold(true, |plain, &byte| plain & is_plain(byte)).then(|| std::str::from_utf8(bytes).ok()).flatten()
}

fn strip<'a>(text: &str, cleaned: &'a mut String) -> &'a str {
    cleaned.clear();
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        match c {
            '\t' => cleaned.push(c),
            '\x1b' => skip_escape(&mut chars),
            '\x08' => drop(cleaned.pop()),
            // Full-width letters and digits, but not punctuation, which could become a separator.
            '\u{ff10}'..='\u{ff19}' | '\u{ff21}'..='\u{ff3a}' | '\u{ff41}'..='\u{ff5a}' | '\u{ff0e}' | '\u{ff3f}' => {
                cleaned.extend(char::from_u32(u32::from(c) - 0xfee0));
            }
            '\u{2212}' => cleaned.push('-'),
            '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' => {}
            _ if c.is_control() => {}
            _ if c.is_whitespace() => cleaned.push(' '),
            _ => cleaned.push(c),
        }
    }
    cleaned
}

/// Skips what follows ESC in an ECMA-48 sequence.
fn skip_escape(chars: &mut Chars<'_>) {
    match chars.next() {
        Some('[') => drop(chars.find(|c| !(' '..='?').contains(c))),
        Some(']') => {
            let end = chars.find(|c| matches!(c, '\x07' | '\x1b'));
            if end == Some('\x1b') {
                chars.next();
            }
        }
        Some(' '..='/') => drop(chars.find(|c| !(' '..='/').contains(c))),
        _ => {}
    }
}
