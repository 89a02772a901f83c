//! A JSON Schema of spec files, for editors.

use serde_json::{Map, Value, json};

use crate::shape::{FILE, Kind, Shape};
use crate::{LintCode, limits};

/// The keys and nesting that the loader accepts (draft 7). An overlay gives items in part, so only `format` is required.
pub fn json_schema() -> Value {
    let mut definitions = Map::new();
    let mut schema = json!({ "$schema": "http://json-schema.org/draft-07/schema#", "title": "poecheck spec" });
    schema["type"] = "object".into();
    schema["required"] = json!(["format"]);
    schema["additionalProperties"] = false.into();
    schema["properties"] = properties(&FILE, &mut definitions);
    schema["definitions"] = definitions.into();
    schema
}

fn properties(kind: &Kind, definitions: &mut Map<String, Value>) -> Value {
    let property = |&(key, shape, description)| {
        let mut schema = match key {
            "format" => json!({ "enum": [limits::FORMAT] }),
            "allow" => one_or_more(json!({ "enum": LintCode::ALL.map(LintCode::name) })),
            _ => of_shape(shape, definitions),
        };
        schema["description"] = Value::from(description);
        (String::from(key), schema)
    };
    Value::Object(kind.keys().map(property).collect())
}

fn one_or_more(one: Value) -> Value {
    json!({ "anyOf": [one, { "type": ["array", "null"], "items": one }] })
}

fn of_shape(shape: Shape, definitions: &mut Map<String, Value>) -> Value {
    let map_of = |values: Value| json!({ "type": ["object", "null"], "additionalProperties": values });
    let or_each = |words: Value| json!({ "anyOf": [{ "enum": words }, { "type": "string", "pattern": "\\$" }] });
    match shape {
        // An editor's YAML reader takes `3` for a number and `TRUE` for a Boolean.
        Shape::Text => json!({ "type": ["string", "number", "boolean"] }),
        Shape::Flag => or_each(json!([true, false, "yes", "no"])),
        Shape::Choice(words) => or_each(json!(words)),
        Shape::Texts => one_or_more(of_shape(Shape::Text, definitions)),
        Shape::Map(values) => map_of(of_shape(*values, definitions)),
        Shape::Named(kind) => map_of(of_shape(Shape::Item(kind), definitions)),
        Shape::Listed(kind) => one_or_more(of_shape(Shape::Item(kind), definitions)),
        Shape::Any => json!({}),
        Shape::Item(kind) => {
            if !definitions.contains_key(kind.noun) {
                let short: &[&str] = if kind.short.is_some() { &["string", "number", "boolean"] } else { &[] };
                let list: &[&str] = if kind.is_list() { &["array"] } else { &[] };
                let types = [&["object", "null"], short, list].concat();
                let properties = properties(kind, definitions);
                let schema = json!({ "type": types, "properties": properties, "additionalProperties": false });
                definitions.insert(kind.noun.to_owned(), schema);
            }
            json!({ "allOf": [{ "$ref": format!("#/definitions/{}", kind.noun) }] })
        }
    }
}
