//! What happens before a format is known: a look at the first bytes, and gzip.

use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use flate2::read::MultiGzDecoder;

pub(crate) type Input = Box<dyn Read + Send>;

/// The most that a gzip file may hold.
pub const MAX_DECOMPRESSED_BYTES: u64 = 4 << 30;

/// Past `RATIO_FREE_BYTES`, a gzip file may hold at most this many times its own size. Logs stay far below it.
const MAX_RATIO: u64 = 250;
const RATIO_FREE_BYTES: u64 = 16 << 20;

/// The first bytes, at least four unless the input is shorter, and the input as it was.
pub(crate) fn peek(mut input: Input) -> io::Result<(Vec<u8>, Input)> {
    let (mut head, mut length) = (vec![0; 4096], 0);
    while length < 4 {
        match input.read(&mut head[length..]) {
            Ok(0) => {
                head.truncate(length);
                return Ok((head.clone(), Box::new(Cursor::new(head))));
            }
            Ok(more) => length += more,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    head.truncate(length);
    Ok((head.clone(), Box::new(Cursor::new(head).chain(input))))
}

pub(crate) fn is_gzip(head: &[u8]) -> bool {
    head.starts_with(b"\x1f\x8b\x08")
}

/// What the file is and what to do about it, if it is of a kind that is not read.
pub(crate) fn foreign(head: &[u8]) -> Option<(&'static str, &'static str)> {
    const UNPACK: &str = "unpack it first; only gzip is read directly";
    const EXPORT: &str = "export the data as text or CSV";
    let kinds: [(&[u8], _, _); 10] = [
        (b"PK\x03\x04", "a zip archive or a spreadsheet", "unpack it, or save the sheet as CSV"),
        (b"\xd0\xcf\x11\xe0", "an Office document", EXPORT),
        (b"\xfd7zXZ", "compressed with xz", UNPACK),
        (b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK),
        (b"BZh9", "compressed with bzip2", UNPACK),
        (b"7z\xbc\xaf", "a 7z archive", UNPACK),
        (b"\x1f\x8b\x08", "compressed twice", "unpack it once"),
        (b"%PDF", "a PDF document", EXPORT),
        (b"\x89PNG", "a picture", EXPORT),
        (b"\x7fELF", "a program", "give a log, a capture or a waveform"),
    ];
    let tar = head.get(257..262).is_some_and(|magic| magic == b"ustar").then_some(("a tar archive", UNPACK));
    kinds.iter().find(|(magic, ..)| head.starts_with(magic)).map(|&(_, what, fix)| (what, fix)).or(tar)
}

/// Decompresses within the limits. Input that stops short ends the stream and sets the flag.
pub(crate) fn gunzip(input: Input) -> (Input, Arc<AtomicBool>) {
    let cut_off = Arc::new(AtomicBool::new(false));
    let decoder = MultiGzDecoder::new(Counted { input, bytes: 0 });
    (Box::new(Gunzip { decoder, produced: 0, cut_off: Arc::clone(&cut_off) }), cut_off)
}

struct Counted {
    input: Input,
    bytes: u64,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.input.read(buffer).inspect(|&length| self.bytes += length as u64)
    }
}

struct Gunzip {
    decoder: MultiGzDecoder<Counted>,
    produced: u64,
    cut_off: Arc<AtomicBool>,
}

impl Read for Gunzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = match self.decoder.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                self.cut_off.store(true, Ordering::Relaxed);
                0
            }
            result => result?,
        };
        self.produced += length as u64;
        let limit = if self.produced > MAX_DECOMPRESSED_BYTES {
            "4 GiB".to_owned()
        } else if self.produced > RATIO_FREE_BYTES.max(MAX_RATIO * self.decoder.get_ref().bytes) {
            format!("{MAX_RATIO} times its size")
        } else {
            return Ok(length);
        };
        Err(io::Error::other(format!(
            "it decompresses to more than the limit of {limit}; unpack it yourself if you trust it"
        )))
    }
}
