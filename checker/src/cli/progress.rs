//! Signs of life on standard error during a long run.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use poecheck_models::Progress;

use crate::analysis::words::count;
use crate::report::plain;

const QUIET_FOR: Duration = Duration::from_secs(2);

/// Does `work`, showing `status` once it has taken a while: in place on a terminal, else a line now and then.
pub(super) fn showing<T>(status: impl Fn() -> String + Send, work: impl FnOnce() -> T) -> T {
    let (done, wait) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let (began, terminal) = (Instant::now(), io::stderr().is_terminal());
            let (mut pause, mut width) = (QUIET_FOR, 0);
            while wait.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                let line = format!("{} s: {}", began.elapsed().as_secs(), plain(&status()));
                width = width.max(line.len());
                let _ =
                    if terminal { write!(io::stderr(), "\r{line:width$}") } else { writeln!(io::stderr(), "{line}") };
                pause = Duration::from_millis(if terminal { 250 } else { 10_000 });
            }
            if terminal && width > 0 {
                let _ = write!(io::stderr(), "\r{:width$}\r", "");
            }
        });
        let _done = done;
        work()
    })
}

/// The status of a search, or of several that share the counts.
pub(super) fn searched(progress: &Progress) -> String {
    let [begun, all, states] =
        [&progress.scenarios_begun, &progress.scenarios, &progress.states].map(|n| n.load(Relaxed));
    format!("scenario {} of {}, {} states", count(begun), count(all), count(states))
}

/// The status of work whose number of searches is not known beforehand.
pub(super) fn so_far(progress: &Progress) -> String {
    let [begun, states] = [&progress.scenarios_begun, &progress.states].map(|number| number.load(Relaxed));
    format!("{} searches, {} states", count(begun), count(states))
}
