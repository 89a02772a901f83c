//! The mappings that ship in the binary, and the finding of a mapping by name or path.

use std::fs::File;
use std::path::Path;
use std::sync::{Arc, LazyLock, OnceLock};

use regex::Regex;

use super::keys::{self, Keys};
use super::pattern;
use super::schema::{KEYS, Mapping};
use crate::base::error::{Problem, ReadError};
use crate::base::text::Lines;

/// The name and the YAML text of each built-in mapping.
pub const BUILT_IN_MAPPINGS: [(&str, &str); 5] = [
    ("cisco", include_str!("../../mappings/cisco.yaml")),
    ("cisco-show-power-inline", include_str!("../../mappings/cisco-show-power-inline.yaml")),
    ("aruba-aos-cx", include_str!("../../mappings/aruba-aos-cx.yaml")),
    ("mikrotik", include_str!("../../mappings/mikrotik.yaml")),
    ("ethtool", include_str!("../../mappings/ethtool.yaml")),
];

/// Each mapping's `recognise` pattern. The rest of a mapping is compiled only when it is used.
static SIGNS: LazyLock<Vec<(&str, Regex)>> = LazyLock::new(|| {
    let sign = |&(name, text)| {
        let sign = keys::load(name, text, |root| Keys::of(root, KEYS)?.parse("recognise", pattern::regex));
        Some((name, sign.ok()??))
    };
    BUILT_IN_MAPPINGS.iter().filter_map(sign).collect()
});

pub(super) fn is_comment(text: &str) -> bool {
    text.starts_with("# ") || text == "#" || text.starts_with("```")
}

/// The built-in mapping that this line calls for.
pub(crate) fn recognise(line: &str) -> Option<&'static str> {
    if is_comment(line) {
        return None;
    }
    SIGNS.iter().find(|(_, sign)| sign.is_match(line)).map(|&(name, _)| name)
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
