mod errors;
mod files;
mod language;
mod limits;
mod lints;
mod overlays;
mod printed;
mod schema;
mod settings;

use poecheck_spec::{Loader, Spec, SpecError};

const WHOLE: &str = include_str!("whole.yaml");

fn whole() -> Spec {
    poecheck_spec::load_str("whole.yaml", WHOLE).unwrap_or_else(|error| panic!("{error}"))
}

/// Loads sections that begin on line 2.
fn sections(text: &str) -> Result<Spec, SpecError> {
    poecheck_spec::load_str("test.yaml", &format!("format: 1\n{text}"))
}

/// Loads the first of these files.
fn load_files(files: &[(&str, &str)]) -> Result<Spec, SpecError> {
    Loader::new(&files.to_vec()).load(files[0].0)
}

/// The text under an error's carets.
fn marked(error: &SpecError) -> String {
    let excerpt = error.excerpt().unwrap_or_else(|| panic!("no place: {error}"));
    excerpt.text.chars().skip(excerpt.column as usize - 1).take(excerpt.width).collect()
}

#[track_caller]
fn assert_says(result: Result<Spec, SpecError>, words: &str) -> SpecError {
    let Err(error) = result else { panic!("it loads, but should say: {words}") };
    assert!(error.to_string().lines().next().unwrap().contains(words), "should say: {words}\n{error}");
    error
}
