//! Writing a value as YAML in the library's style: on one line where it fits.

use poecheck_spec::Node;

const WIDTH: usize = 130;

/// Text as a YAML scalar.
pub(super) fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Bare where that is plain to read.
fn scalar(text: &str) -> String {
    let is_bare = text.starts_with(char::is_alphanumeric)
        && text.chars().all(|c| c.is_alphanumeric() || " _-.$%'()".contains(c))
        && text != "null";
    if is_bare { text.to_owned() } else { quoted(text) }
}

/// The entries of a map. A row of a table is its bare value.
fn entries<'a>(key: Option<&str>, map: &'a Node) -> Vec<(&'a str, &'a Node)> {
    let bare = |row: &'a Node| row.get("value").filter(|_| key == Some("table")).unwrap_or(row);
    map.entries().map(|(key, node)| (key, bare(node))).collect()
}

fn flow(key: Option<&str>, node: &Node) -> String {
    if let Some(text) = node.as_text() {
        return scalar(text);
    }
    if node.is_list() {
        return format!("[{}]", node.items().iter().map(|item| flow(None, item)).collect::<Vec<_>>().join(", "));
    }
    let entries =
        entries(key, node).into_iter().map(|(key, node)| format!("{}: {}", scalar(key), flow(Some(key), node)));
    match entries.collect::<Vec<_>>().join(", ") {
        inside if inside.is_empty() => "{}".to_owned(),
        inside => format!("{{ {inside} }}"),
    }
}

/// The lines of a map's entry or, with no key, of a list's.
pub(super) fn entry(key: Option<&str>, node: &Node, indent: usize) -> Vec<String> {
    let margin = " ".repeat(indent);
    let head = key.map_or(format!("{margin}-"), |key| format!("{margin}{}:", scalar(key)));
    let line = format!("{head} {}", flow(key, node));
    let holds_list =
        node.entries().any(|(_, own)| own.is_list() && own.items().iter().any(|item| item.as_text().is_none()));
    if line.len() <= WIDTH && !holds_list {
        return vec![line];
    }
    if let Some(text) = node.as_text() {
        if text.contains("  ") || text.contains(char::is_control) {
            return vec![line];
        }
        let mut lines = vec![format!("{head} >-")];
        for (index, word) in text.split(' ').enumerate() {
            match lines.last_mut().filter(|line| index > 0 && line.len() + word.len() < WIDTH) {
                Some(line) => line.extend([" ", word]),
                None => lines.push(format!("{margin}  {word}")),
            }
        }
        return lines;
    }
    let mut lines: Vec<String> = match node.is_list() {
        true => node.items().iter().flat_map(|item| entry(None, item, indent + 2)).collect(),
        false => entries(key, node).into_iter().flat_map(|(key, node)| entry(Some(key), node, indent + 2)).collect(),
    };
    match lines.first_mut() {
        None => return vec![line],
        Some(first) if key.is_none() => first.replace_range(..=indent, &head),
        Some(_) => lines.insert(0, head),
    }
    lines
}
