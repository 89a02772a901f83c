//! The library that is embedded in the binary.

/// How the name of an embedded file begins.
pub const BUILT_IN: &str = "<built-in>/";

static LIBRARY: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// A spec that loads by its name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Builtin {
    pub name: &'static str,
    pub kind: BuiltinKind,
    pub title: String,
    /// Its path inside the library.
    pub path: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum BuiltinKind {
    Edition,
    Proposal,
}

/// The editions, then the proposals, each in the order of their names.
pub fn builtins() -> Vec<Builtin> {
    let title = |path| builtin_file(path).and_then(crate::tree::title_of).unwrap_or_default();
    named().map(|(name, kind, path)| Builtin { name, kind, title: title(path), path }).collect()
}

/// The text of an embedded file, by its path inside the library, with or without [`BUILT_IN`].
pub fn builtin_file(path: &str) -> Option<&'static str> {
    let path = path.strip_prefix(BUILT_IN).unwrap_or(path);
    LIBRARY.iter().find(|file| file.0 == path).map(|file| file.1)
}

/// The name, kind and path of each built-in spec.
pub(super) fn named() -> impl Iterator<Item = (&'static str, BuiltinKind, &'static str)> {
    LIBRARY.iter().filter_map(|&(path, _)| match path.strip_suffix(".yaml")?.split_once('/')? {
        (_, name) if name.contains('/') => None,
        ("editions", name) => Some((name, BuiltinKind::Edition, path)),
        ("proposals", name) => Some((name, BuiltinKind::Proposal, path)),
        _ => None,
    })
}
