//! A copy of a built-in spec, in the library's own layout.

use poecheck_spec::{BUILT_IN, Builtin, Location, Spec, SpecError, builtins};

use super::{NewFile, quoted};
use crate::analysis::error::Error;
use crate::analysis::words::counted;

pub(super) fn of_builtin(from: &str, name: &str) -> Result<Vec<NewFile>, Error> {
    let all = builtins();
    let Some(builtin) = all.iter().find(|builtin| builtin.name.eq_ignore_ascii_case(from)) else {
        let names = all.iter().map(|builtin| builtin.name).chain(["empty"]);
        return Err(SpecError::unknown("edition", from, names).into());
    };
    let spec = poecheck_spec::load(builtin.name)?;
    let mut files: Vec<NewFile> = Vec::new();
    for file in &spec.files {
        let path = file.name.strip_prefix(BUILT_IN).unwrap_or(&file.name);
        // A base that is named must become the copy of that base, or edits there would have no effect.
        let text = all.iter().fold(file.text.clone(), |text, base| {
            text.replace(&format!("\nextends: {}\n", base.name), &format!("\nextends: ../{}\n", base.path))
        });
        files.push((path.to_owned(), text));
    }
    files.sort();
    files.insert(0, ("spec.yaml".to_owned(), entry(&spec, builtin, name, &files)));
    Ok(files)
}

/// `spec.yaml`, with a map of the other files.
fn entry(spec: &Spec, builtin: &Builtin, name: &str, files: &[NewFile]) -> String {
    let mut out = format!("# An editable copy of {}. Edit the files below in place.\n", builtin.name);
    out += "# `poecheck explain NAME --spec DIR` gives the file and line of any name.\n#\n";
    let width = files.iter().map(|(path, _)| path.len()).max().unwrap_or(0);
    for (path, _) in files {
        out += &format!("#   {path:width$}  {}\n", contents(spec, path));
    }
    out +=
        &format!("format: 1\nname: {}\ntitle: A copy of {}\nextends: {}\n", quoted(name), builtin.name, builtin.path);
    out
}

fn contents(spec: &Spec, path: &str) -> String {
    let here = |location: Location| location.file.strip_prefix(BUILT_IN) == Some(path);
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
    for noun in ["parameter", "scenario", "event", "observation"] {
        let count = named(&format!("{noun}s")).len() as u64;
        parts.extend((count > 0).then(|| counted(count, noun)));
    }
    let role = match path.split_once('/') {
        Some(("editions", _)) => Some("what the edition is made of"),
        Some(("proposals", _)) => Some("an overlay, which changes what it extends"),
        _ => None,
    };
    role.map(str::to_owned).into_iter().chain(parts).collect::<Vec<_>>().join("; ")
}
