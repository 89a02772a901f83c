//! The prompts of a terminal session, which part the output of one command from that of the next.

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
