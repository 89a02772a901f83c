//! A flat copy of a built-in spec, in the library's own layout.

use std::path::PathBuf;

use poecheck_spec::{BUILT_IN, Disk, Loader, Location, Spec, SpecError, builtins};

use super::NewFile;
use super::flat::{flatten, same_sections};
use super::yaml::quoted;
use crate::analysis::error::Error;
use crate::analysis::words::counted;

/// Synthetic traces. A copy gets those whose PSE is of a Type that it has.
const TRACES: [(i64, &str, &str); 4] = [
    (1, "ok-type1.trace", include_str!("templates/traces/ok-type1.trace")),
    (4, "ok-class6.trace", include_str!("templates/traces/ok-class6.trace")),
    (1, "bad-early-retry.trace", include_str!("templates/traces/bad-early-retry.trace")),
    (1, "bad-late-removal.trace", include_str!("templates/traces/bad-late-removal.trace")),
];

pub(super) fn of_builtin(from: &str, name: &str) -> Result<Vec<NewFile>, Error> {
    let all = builtins();
    let Some(builtin) = all.iter().find(|builtin| builtin.name.eq_ignore_ascii_case(from)) else {
        let names = all.iter().map(|builtin| builtin.name).chain(["empty"]);
        return Err(SpecError::unknown("edition", from, names).into());
    };
    let (layers, merged) = Loader::new(&Disk).layers(builtin.name)?;
    let paths = layers.iter().map(|(file, _)| file.name.strip_prefix(BUILT_IN).unwrap_or(&file.name).to_owned());
    let mut files: Vec<NewFile> =
        paths.zip(flatten(&layers, &merged)).filter_map(|(path, text)| Some((path, text?))).collect();

    let in_memory: Vec<(PathBuf, &String)> = files.iter().map(|(path, text)| (path.into(), text)).collect();
    let copy = Loader::new(&in_memory).load_str("spec.yaml", &entry(builtin.name, name, &files, None))?;
    let original = poecheck_spec::load(builtin.name)?;
    if !copy.tree.as_ref().zip(original.tree.as_ref()).is_some_and(|(copy, original)| same_sections(copy, original)) {
        return Err(Error::Usage(format!(
            "a flat copy of {from} would differ from it; write an overlay with `extends`"
        )));
    }
    files.insert(0, ("spec.yaml".to_owned(), entry(builtin.name, name, &files, Some(&copy))));

    let types = copy.variable_named("pse_type").map_or(&[][..], |id| &copy[id].values);
    let traces = TRACES.iter().filter(|(pse_type, ..)| types.contains(pse_type));
    files.extend(traces.map(|(_, file, text)| (format!("traces/{file}"), (*text).to_owned())));
    Ok(files)
}

/// `spec.yaml`. With the spec that it loads to, it also says what each file holds.
fn entry(from: &str, name: &str, files: &[NewFile], spec: Option<&Spec>) -> String {
    let mut out =
        format!("# An editable copy of {from}. Each item stands once, as it is in force, in one of the files below.\n");
    out += "# `poecheck explain NAME --spec DIR` gives the file and line of any name.\n";
    out += "# `poecheck gate` fails an edit that changes the verdict on a log in traces/.\n";
    out += &format!("format: 1\nname: {}\ntitle: A copy of {from}\ninclude:\n", quoted(name));
    let width = files.iter().map(|(path, _)| path.len()).max().unwrap_or(0);
    for (path, _) in files {
        let holds = spec.map(|spec| contents(spec, path)).filter(|holds| !holds.is_empty());
        out += &holds.map_or_else(|| format!("  - {path}\n"), |holds| format!("  - {path:width$}  # {holds}\n"));
    }
    out
}

fn contents(spec: &Spec, path: &str) -> String {
    let here = |location: Location| *location.file == *path;
    let named = |section: &str| -> Vec<&str> {
        let items = spec.section(section).into_iter().flat_map(|section| section.entries());
        items.filter(|(_, item)| here(item.location())).map(|(name, _)| name).collect()
    };
    let mut parts = Vec::new();
    match named("diagrams")[..] {
        [] => {}
        [one] => parts.push(format!("diagram {one}")),
        ref several => parts.push(format!("diagrams {}", several.join(", "))),
    }
    match named("properties").len() {
        0 => {}
        1 => parts.push("1 property".to_owned()),
        many => parts.push(format!("{many} properties")),
    }
    for noun in ["parameter", "scenario", "input", "definition", "event", "observation", "view"] {
        let count = named(&format!("{noun}s")).len() as u64;
        parts.extend((count > 0).then(|| counted(count, noun)));
    }
    parts.join("; ")
}
