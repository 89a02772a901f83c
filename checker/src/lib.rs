//! Model checking and log conformance for Power over Ethernet.

mod budget;
mod catalog;
mod check;
mod ci;
mod cli;
mod error;
mod export;
mod gate;
mod init;
mod lint;
mod mutate;
mod outcome;
mod picture;
mod place;
mod real_path;
mod render;
mod replay;
mod review;
mod slack;
mod startup;
mod subject;

/// Runs the command line of this process.
#[doc(hidden)]
pub fn run() -> std::process::ExitCode {
    cli::run()
}
