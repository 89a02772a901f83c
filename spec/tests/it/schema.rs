use poecheck_spec::{json_schema, load_str};
use serde_json::{Value, json};

/// Each kind of item in the schema, with the path of keys to one. `x` stands for a name, and `-` for a list.
fn kinds<'a>(root: &'a Value, schema: &'a Value, path: Vec<&'a str>, found: &mut Vec<(Vec<&'a str>, &'a Value)>) {
    let below = |key| [&path[..], &[key]].concat();
    if let Some(target) = schema["allOf"][0]["$ref"].as_str() {
        kinds(root, root.pointer(&target[1..]).unwrap(), path, found);
    } else if let Some(properties) = schema["properties"].as_object() {
        properties.iter().for_each(|(key, inner)| kinds(root, inner, below(key), found));
        found.push((path, schema));
    } else if schema["additionalProperties"].is_object() {
        kinds(root, &schema["additionalProperties"], below("x"), found);
    } else if schema["anyOf"][1]["items"].is_object() {
        kinds(root, &schema["anyOf"][1]["items"], below("-"), found);
    }
}

fn knows(path: &[&str], key: &str) -> bool {
    let nest = |inner, key: &&str| if *key == "-" { json!([inner]) } else { json!({ *key: inner }) };
    let mut file = path.iter().rev().fold(json!({ key: null }), nest);
    file["format"] = 1.into();
    !load_str("a.yaml", &file.to_string()).is_err_and(|error| error.message().starts_with("unknown key"))
}

#[test]
fn the_schema_and_the_loader_accept_the_same_keys() {
    let schema = json_schema();
    let mut found = Vec::new();
    kinds(&schema, &schema, Vec::new(), &mut found);
    let keys = found.iter().flat_map(|(_, kind)| kind["properties"].as_object().unwrap().keys());
    let keys: std::collections::BTreeSet<&str> = keys.map(String::as_str).chain(["nonsense"]).collect();
    assert!(found.iter().any(|(path, _)| *path == ["change", "diagrams", "x", "states", "x", "exits", "-"]));
    for (path, kind) in found.iter().filter(|(path, _)| path.len() < 2 || !["add", "change"].contains(&path[0])) {
        assert_eq!(kind["additionalProperties"], false);
        for key in &keys {
            assert_eq!(knows(path, key), kind["properties"].get(key).is_some(), "{key} under {path:?}");
        }
    }
}

#[test]
fn the_manual_names_every_key() {
    let page = |name| std::fs::read_to_string(format!("{}/../docs/{name}.md", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let manual = page("spec-language") + &page("observations");
    let schema = json_schema();
    for kind in schema["definitions"].as_object().unwrap().values().chain([&schema]) {
        for key in kind["properties"].as_object().unwrap().keys() {
            assert!(manual.contains(&format!("`{key}`")) || manual.contains(&format!("{key}:")), "{key}");
        }
    }
}
