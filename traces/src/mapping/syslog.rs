//! Where the headers of syslog name the device that sent a line.

use regex::Regex;

use super::pattern;
use crate::base::error::Problem;

/// RFC 5424: `<189>1 2026-03-02T09:00:00Z sw1 APP PROCID MSGID DATA`. A file may leave out the priority.
const RFC_5424: &str = r"(?:^|[\s>])1 (?:[0-9]{4}-[0-9]{2}-[0-9]{2}T\S+|-) (?<host>[^\s-]\S*) ";

/// RFC 3164, and the files that collectors write: a time, the host, and then `tag[pid]:`, `tag:` or a bare `:`.
/// Some put the facility and level before the host, and some keep the empty fields of RFC 5424 after it.
const RFC_3164: &str = r"(?x)
    [0-9]:[0-9]{2}:[0-9]{2} (?:[.,][0-9]+)? (?:Z|[+-][0-9:]+)? \s+
    (?:<?[a-z0-9]+\.(?:emerg|alert|crit|err|warn|notice|info|debug)[a-z]*>? \s+)?
    (?<host> [a-z0-9][a-z0-9_.-]* | [0-9a-f:]*::[0-9a-f:.]*[0-9a-f] | (?:[0-9a-f]+:){7}[0-9a-f]+ ) \s+
    (?: [a-z0-9_./-]* (?:\[[0-9]*\])? :\s | -\s-\s )";

/// Patterns that capture `host`, in the order to try them.
pub(super) fn host_patterns() -> Result<Vec<Regex>, Problem> {
    [RFC_5424, RFC_3164].into_iter().map(pattern::regex).collect()
}
