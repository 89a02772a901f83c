//! What a terminal session adds to the output of commands: the prompts between them, and a pager's marks within them.

use std::sync::LazyLock;

use regex::bytes::Regex;

use crate::base::record::Name;
use crate::base::time::after_terminal_stamp;

/// `sw7#`, `sw7(config)#`, `ops@sw7>`, `root@sw7:~#`, `[admin@sw7] >`, `(sw7) #` or a bare `$`, and then a command.
static PROMPT: LazyLock<Regex> = LazyLock::new(|| {
    let source = r"(?x-u) ^\s* (?:
        \[? [\w.-]+ @ ([\w.-]+) [^\#>$]{0,40} [\#>$]
        | \( ([\w\ .-]+) \) \s* (?:\([\w-]+\))? [\#>]
        | ([A-Za-z][\w.-]*) (?:\([\w-]+\))? [\#>]
        | \$ \s
        ) \s* (?: [/.]*[a-z] | $ )";
    Regex::new(source).expect("the pattern is valid")
});

/// `--More--`, `---(more 45%)---` and their kin, with the spaces that wiped them off the screen.
static PAGING_MARK: LazyLock<Regex> = LazyLock::new(|| {
    let source = r"(?xi-u) ^\s* (?: <?-{2,}\ ?\(?more(?:\ [0-9]+%)?\)?\ ?-{2,}>? (?: \ or\ \(q\)uit | ,\ next\ page.*?Control-C )?
        | More:\ <space>.*?<return> ) (?: \s | \^H )*";
    Regex::new(source).expect("the pattern is valid")
});

/// The line as its command printed it. A paste that has lost its backspaces has the first row of a page behind the pager's mark.
pub(super) fn without_paging_mark(line: &str) -> &str {
    PAGING_MARK.find(line.as_bytes()).map_or(line, |mark| &line[mark.end()..])
}

/// The line without the `> ` that a mail or a forum puts before what it quotes.
pub(super) fn unquoted(line: &str) -> &str {
    line.trim_start_matches("> ")
}

pub(super) struct Prompt {
    /// The device or computer that it names.
    pub host: Option<Name>,
}

impl Prompt {
    pub fn starting(line: &str) -> Option<Self> {
        memchr::memchr3(b'#', b'>', b'$', line.as_bytes())?;
        let captures = PROMPT.captures(after_terminal_stamp(line).map_or(line, |(_, rest)| rest).as_bytes())?;
        let host = captures.iter().skip(1).flatten().next();
        Some(Self { host: host.map(|host| Name::from_utf8_lossy(host.as_bytes())) })
    }
}
