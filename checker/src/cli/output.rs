//! Standard output and standard error. All that is written passes through here, so that no control character from a
//! spec, a log or a file's name reaches a terminal.

use std::borrow::Cow;
use std::io::{self, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use poecheck_spec::is_unprintable;
use serde::Serialize;

use crate::analysis::error::Error;
use crate::report::{BAD, coloured};

fn colour(stream: &impl IsTerminal) -> ColorChoice {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    if stream.is_terminal() && !refused { ColorChoice::Auto } else { ColorChoice::Never }
}

/// Prints text, with its styles only on a terminal.
pub(super) fn print_styled(text: &str) -> Result<(), Error> {
    write(AutoStream::new(io::stdout().lock(), colour(&io::stdout())), &coloured(text))
}

/// Prints text that has no styles.
pub(super) fn print(text: &str) -> Result<(), Error> {
    write(Guarded(io::stdout().lock()), text)
}

pub(super) fn print_json(value: &impl Serialize) -> Result<(), Error> {
    print(&(serde_json::to_string_pretty(value).expect("results have text keys") + "\n"))
}

/// Standard output, for text that is written bit by bit.
pub(super) fn stream() -> impl Write {
    Guarded(io::BufWriter::new(io::stdout().lock()))
}

/// Spells control characters out as JSON does, so that JSON keeps its meaning. Each write must be whole characters.
struct Guarded<W>(W);

impl<W: Write> Write for Guarded<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut text = String::from_utf8_lossy(bytes);
        if text.contains(is_unprintable) {
            let spelt = |c| if is_unprintable(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() };
            text = Cow::Owned(text.chars().map(spelt).collect());
        }
        self.0.write_all(text.as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// A reader that has gone away is no error: the exit status still gives the verdict.
fn write(mut out: impl Write, text: &str) -> Result<(), Error> {
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(source) if source.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::Io { what: "write the result".to_owned(), source })
        }
        _ => Ok(()),
    }
}

/// Prints a line on standard error. If that fails there is nowhere left to say so.
pub(super) fn note(text: &str) {
    let _ = writeln!(AutoStream::new(io::stderr().lock(), colour(&io::stderr())), "{}", coloured(text));
}

pub(super) fn report_error(error: &Error) {
    note(&format!("{BAD}error{BAD:#}: {}", error.to_string().trim_end()));
}
