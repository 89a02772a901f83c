//! The mappings that ship in the binary, and the finding of a mapping by name or path.

use std::fs::File;
use std::path::Path;
use std::sync::{Arc, LazyLock, OnceLock};

use regex::bytes::{RegexSet, RegexSetBuilder};

use super::keys;
use super::schema::Mapping;
use crate::base::error::{Problem, ReadError};
use crate::base::text::Lines;

macro_rules! with_text {
    ($($name:literal,)*) => { [$(($name, include_str!(concat!("../../mappings/", $name, ".yaml"))),)*] };
}

/// The name and the YAML text of each built-in mapping.
pub const BUILT_IN_MAPPINGS: [(&str, &str); 19] = with_text![
    "cisco",
    "cisco-show-power-inline",
    "aruba-aos-cx",
    "mikrotik",
    "mikrotik-monitor",
    "juniper",
    "juniper-show-poe",
    "procurve",
    "procurve-show-power",
    "unifi",
    "fastpath",
    "ethtool",
    "openwrt-ubus",
    "poemgr",
    "dent",
    "sonic",
    "snmp",
    "lldpctl",
    "tcpdump",
];

/// The `recognise` patterns of all, as one. Every line of every text file may be held against it, so it is ASCII only,
/// and is taken from its line of the YAML: the rest of a mapping is not even parsed until it is used.
static SIGNS: LazyLock<RegexSet> = LazyLock::new(|| {
    let signs = BUILT_IN_MAPPINGS.map(|(_, text)| {
        let sign = text.lines().find_map(|line| line.strip_prefix("recognise: '")?.strip_suffix('\''));
        sign.expect("a built-in mapping has `recognise`, on one line and in single quotes")
    });
    RegexSetBuilder::new(signs).case_insensitive(true).unicode(false).build().expect("the patterns are valid")
});

pub(super) fn is_comment(text: &str) -> bool {
    text.starts_with("# ") || text == "#" || text.starts_with("```")
}

/// The built-in mappings that this line calls for.
pub(super) fn recognise(line: &str) -> impl Iterator<Item = &'static str> {
    let matches = (!is_comment(line)).then(|| SIGNS.matches(line.as_bytes()));
    matches.into_iter().flatten().map(|index| BUILT_IN_MAPPINGS[index].0)
}

/// The built-in mapping of this name, or else the one in the file at this path.
pub(super) fn find(name: &str) -> Result<Arc<Mapping>, ReadError> {
    type Loaded = OnceLock<Result<Arc<Mapping>, ReadError>>;
    static LOADED: [Loaded; BUILT_IN_MAPPINGS.len()] = [const { OnceLock::new() }; BUILT_IN_MAPPINGS.len()];
    if let Some(((name, text), loaded)) =
        BUILT_IN_MAPPINGS.iter().zip(&LOADED).find(|((known, _), _)| known.eq_ignore_ascii_case(name))
    {
        return loaded.get_or_init(|| Mapping::load(name, text).map(Arc::new)).clone();
    }
    if !Path::new(name).exists() {
        let problem = Problem::new(format!("`{name}` is neither a built-in mapping nor a file"));
        return Err(problem.suggesting(name, &BUILT_IN_MAPPINGS.map(|(name, _)| name)).at(name, 0));
    }
    let file = File::open(name).map_err(|error| ReadError::io(name, 0, &error))?;
    let (mut lines, mut text) = (Lines::new(name, Box::new(file), None), String::new());
    while let Some(line) = lines.next_line()? {
        text.extend([if line.text.starts_with("```") { "" } else { line.text }, "\n"]);
        if text.len() > keys::MAX_BYTES {
            return Err(ReadError::new(name, line.number, "the mapping is larger than the limit of 256 KiB"));
        }
    }
    Mapping::load(name, &text).map(Arc::new)
}
