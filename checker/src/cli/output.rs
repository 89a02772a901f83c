//! Standard output and standard error.

use std::io::{self, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use serde::Serialize;

use crate::analysis::error::Error;
use crate::report::BAD;

fn colour(stream: &impl IsTerminal) -> ColorChoice {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    if stream.is_terminal() && !refused { ColorChoice::Auto } else { ColorChoice::Never }
}

/// Prints text, with its styles only on a terminal.
pub(super) fn print_styled(text: &str) -> Result<(), Error> {
    write(AutoStream::new(io::stdout().lock(), colour(&io::stdout())), text)
}

/// Prints text as it is.
pub(super) fn print(text: &str) -> Result<(), Error> {
    write(io::stdout().lock(), text)
}

pub(super) fn print_json(value: &impl Serialize) -> Result<(), Error> {
    print(&(serde_json::to_string_pretty(value).expect("results have text keys") + "\n"))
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
    let _ = writeln!(AutoStream::new(io::stderr().lock(), colour(&io::stderr())), "{text}");
}

pub(super) fn report_error(error: &Error) {
    note(&format!("{BAD}error{BAD:#}: {}", error.to_string().trim_end()));
}
