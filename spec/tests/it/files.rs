use poecheck_spec::*;

use crate::{WHOLE, assert_says, load_files, whole};

#[test]
fn includes_come_first_and_are_read_once() {
    let spec = load_files(&[
        ("top/a.yaml", "format: 1\ninclude: [../parts/b.yaml, ../parts/./c.yaml]\nvariables: { a: }"),
        ("parts/b.yaml", "format: 1\nname: part\ninclude: c.yaml\nvariables: { b: }"),
        ("parts/c.yaml", "format: 1\nvariables: { c: }"),
    ])
    .unwrap();
    assert_eq!(spec.variables.iter().map(|variable| &*variable.name).collect::<Vec<_>>(), ["c", "b", "a"]);
    assert_eq!(
        spec.files.iter().map(|file| &*file.name).collect::<Vec<_>>(),
        ["top/a.yaml", "parts/b.yaml", "parts/c.yaml"]
    );
    assert_eq!(spec.name, "a");
}

#[test]
fn files_that_do_not_fit_together_are_refused() {
    let two = |a: &str, b: &str| {
        load_files(&[("a.yaml", &format!("format: 1\n{a}")), ("b.yaml", &format!("format: 1\n{b}"))])
    };
    assert_says(two("include: b.yaml", "include: a.yaml"), "cycle: a.yaml -> b.yaml -> a.yaml");
    assert_says(two("extends: b.yaml", "extends: a.yaml"), "cycle");
    assert_says(two("include: b.yaml\ninputs: { x: }", "inputs: { x: }"), "already stands at b.yaml:2");
    assert_says(two("remove: [inputs.x]", ""), "name the base under `extends`");
    assert_eq!(assert_says(two("include: c.yaml", ""), "no file `c.yaml`").location().unwrap().line, 2);
}

#[test]
fn a_directory_on_disk_stands_for_its_spec_file() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().to_str().unwrap();
    assert_says(load(path), "has no `spec.yaml`");
    std::fs::write(directory.path().join("spec.yaml"), WHOLE).unwrap();
    assert_eq!(load(path).unwrap().name, "whole");
}

#[test]
fn windows_encodings_and_line_ends_read_the_same() {
    let text = WHOLE.replace('\n', "\r\n");
    let marked = format!("\u{feff}{text}");
    let wide = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let old_mac = WHOLE.replace('\n', "\r").into_bytes();
    let forms = [wide(&marked, u16::to_le_bytes), wide(&marked, u16::to_be_bytes), wide(&text, u16::to_le_bytes)];
    for bytes in forms.into_iter().chain([marked.into_bytes(), old_mac]) {
        let spec = Loader::new(&vec![("whole.yaml", bytes)]).load("whole.yaml").unwrap();
        assert_eq!(format!("{spec:?}"), format!("{:?}", whole()));
    }
}

#[test]
fn a_legacy_code_page_or_a_nul_is_refused_at_its_line() {
    for (bytes, words) in
        [(&b"format: 1\nabout: 5 \xb5s\n"[..], "save the file as UTF-8"), (b"format: 1\n\0a: b", "U+0000")]
    {
        let error = assert_says(Loader::new(&vec![("a.yaml", bytes)]).load("a.yaml"), words);
        assert_eq!(error.location().unwrap().line, 2);
    }
}

#[test]
fn every_built_in_loads_in_any_case_and_for_either_end() {
    for Builtin { name, title, .. } in builtins() {
        let spec = load(&name.to_uppercase()).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(spec.title, title.trim());
        assert!(spec.files.iter().all(|file| builtin_file(&file.name).is_some()));
        for side in [Side::Pse, Side::Pd] {
            load_for_side(name, side).unwrap_or_else(|error| panic!("{error}"));
        }
    }
    assert_says(load("802.3zzz"), "neither a built-in spec nor a file");
}
