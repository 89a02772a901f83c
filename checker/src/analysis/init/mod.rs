//! Writing an editable spec, with what editors and CI systems need for it.

mod copy;
mod flat;
mod yaml;

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use serde::Serialize;

use crate::analysis::error::Error;
use crate::analysis::real_path::real_path;
use yaml::quoted;

pub(crate) const GITHUB: &str = ".github/workflows/poecheck.yml";
pub(crate) const GITLAB: &str = ".gitlab-ci.yml";
const SCHEMA: &str = "spec.schema.json";

#[derive(Clone, Debug, Serialize)]
pub(crate) struct InitReport {
    /// In a form that the other commands take.
    pub directory: String,
    pub from: String,
    /// Relative to the directory.
    pub files: Vec<String>,
    /// Where the directory lies, if it is below the root of a git repository.
    pub path_in_repository: Option<String>,
    /// The git URL that the CI files have for poecheck.
    pub install_from: Option<String>,
}

/// Where the CI files get poecheck from.
#[derive(Clone, Debug)]
pub(crate) struct Install {
    pub git: Option<String>,
    pub rev: Option<String>,
}

/// A path inside the directory, and its text.
type NewFile = (String, String);

/// Writes a copy of the built-in spec `from`, or a starter for `empty`. If any file is in the way, it writes none.
pub(crate) fn init(directory: &Path, from: &str, install: &Install) -> Result<InitReport, Error> {
    let failed = |path: &Path, source| Error::Io { what: format!("write `{}`", path.display()), source };
    let absolute = real_path(directory).map_err(|source| failed(directory, source))?;
    let name = absolute.file_name().map_or("spec".into(), |name| name.to_string_lossy());
    let mut files = if from.eq_ignore_ascii_case("empty") { starter(&name) } else { copy::of_builtin(from, &name)? };
    for (path, text) in files.iter_mut().filter(|(path, _)| path.ends_with(".yaml")) {
        let up = "../".repeat(path.matches('/').count());
        text.insert_str(0, &format!("# yaml-language-server: $schema={up}{SCHEMA}\n"));
    }
    files.push((SCHEMA.to_owned(), format!("{:#}\n", poecheck_spec::json_schema())));

    let root = absolute.ancestors().find(|ancestor| ancestor.join(".git").exists()).unwrap_or(&absolute);
    let inside =
        absolute.strip_prefix(root).expect("an ancestor").to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let spec = quoted(&if inside.is_empty() { ".".to_owned() } else { format!("./{inside}") });
    let [git, rev] = [&install.git, &install.rev].map(|text| quoted(text.as_deref().unwrap_or_default()));
    for (path, template) in
        [(GITHUB, include_str!("templates/github.yml")), (GITLAB, include_str!("templates/gitlab.yml"))]
    {
        files.push((path.to_owned(), template.replace("@GIT@", &git).replace("@REV@", &rev).replace("@SPEC@", &spec)));
    }

    let blocked = |path: &&Path| {
        let is_file = |above: &Path| directory.join(above).metadata().is_ok_and(|found| !found.is_dir());
        directory.join(path).symlink_metadata().is_ok() || path.ancestors().any(is_file)
    };
    if directory.is_file() {
        return Err(Error::Usage(format!("`{}` is a file; name a directory", directory.display())));
    }
    if let Some(path) = files.iter().map(|(path, _)| Path::new(path)).find(blocked) {
        let path = directory.join(path);
        return Err(Error::Usage(format!(
            "`{}` is already there, or a file is in its way, so nothing was written; name a new directory",
            path.display()
        )));
    }
    for (path, text) in &files {
        let path = directory.join(path);
        let created = fs::create_dir_all(path.with_file_name("")).and_then(|()| File::create_new(&path));
        created.and_then(|mut file| file.write_all(text.as_bytes())).map_err(|source| failed(&path, source))?;
    }
    let shown = directory.display().to_string();
    let shadowed = poecheck_spec::builtins().iter().any(|builtin| builtin.name.eq_ignore_ascii_case(&shown));
    Ok(InitReport {
        directory: if shadowed { format!("./{shown}") } else { shown },
        from: from.to_owned(),
        files: files.into_iter().map(|(path, _)| path).collect(),
        path_in_repository: Some(inside).filter(|inside| !inside.is_empty()),
        install_from: install.git.clone(),
    })
}

fn starter(name: &str) -> Vec<NewFile> {
    vec![
        ("spec.yaml".to_owned(), include_str!("templates/starter.yaml").replace("@NAME@", &quoted(name))),
        ("traces/example.trace".to_owned(), include_str!("templates/starter.trace").to_owned()),
    ]
}
