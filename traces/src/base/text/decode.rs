//! Turns UTF-16 and named code pages into UTF-8 as the bytes arrive.

use std::io::{self, Read};
use std::str::FromStr;

use encoding_rs::{Decoder, UTF_8, UTF_16BE, UTF_16LE};

const CHUNK_BYTES: usize = 64 << 10;

/// A text encoding, by any of its usual names: `utf-16le`, `windows-1251`, `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = String;

    fn from_str(label: &str) -> Result<Self, String> {
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
            .map(Self)
            .ok_or_else(|| format!("unknown encoding `{label}`; try utf-8, utf-16le, windows-1252, gbk or shift_jis"))
    }
}

pub(super) struct Utf8Source {
    input: Box<dyn Read + Send>,
    named: Option<Encoding>,
    chunk: Vec<u8>,
    /// `None` while bytes pass through as they are.
    decoder: Option<Decoder>,
    started: bool,
    ended: bool,
}

impl Utf8Source {
    pub fn new(input: Box<dyn Read + Send>, named: Option<Encoding>) -> Self {
        Self { input, named, chunk: vec![0; CHUNK_BYTES], decoder: None, started: false, ended: false }
    }

    /// Appends what one read gives; false when nothing more will come.
    pub fn append_to(&mut self, out: &mut Vec<u8>) -> io::Result<bool> {
        let before = out.len();
        while out.len() == before && !self.ended {
            let mut length = self.read_at(0)?;
            if !self.started {
                while length < 4 && !self.ended {
                    length += self.read_at(length)?;
                }
                self.decoder = choose(&self.chunk[..length], self.named)?.map(encoding_rs::Encoding::new_decoder);
                self.started = true;
            }
            let bytes = &self.chunk[..length];
            match &mut self.decoder {
                None => out.extend_from_slice(bytes),
                Some(decoder) => {
                    out.resize(before + decoder.max_utf8_buffer_length(length).unwrap_or(4 * CHUNK_BYTES), 0);
                    let (_, _, written, _) = decoder.decode_to_utf8(bytes, &mut out[before..], self.ended);
                    out.truncate(before + written);
                }
            }
        }
        Ok(out.len() > before)
    }

    fn read_at(&mut self, offset: usize) -> io::Result<usize> {
        loop {
            match self.input.read(&mut self.chunk[offset..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result.inspect(|&length| self.ended = length == 0),
            }
        }
    }
}

/// The encoding to convert from, given the first bytes.
fn choose(head: &[u8], named: Option<Encoding>) -> io::Result<Option<&'static encoding_rs::Encoding>> {
    if head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff") {
        return Err(io::Error::other("it is UTF-32 text; save it as UTF-8"));
    }
    if let Some((marked, _)) = encoding_rs::Encoding::for_bom(head) {
        return Ok((marked != UTF_8).then_some(marked));
    }
    if let Some(Encoding(named)) = named {
        return Ok(Some(named));
    }
    // Mostly ASCII text in UTF-16 has a zero in every other byte, which stray NULs do not.
    let units = || head.chunks_exact(2).take(256);
    let mostly =
        |zero: usize| 2 * units().filter(|unit| unit[zero] == 0 && unit[1 - zero] != 0).count() > units().len();
    Ok([(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(zero, _)| mostly(zero)).map(|(_, encoding)| encoding))
}
