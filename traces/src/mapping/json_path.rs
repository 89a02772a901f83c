//! Paths to the objects inside a JSON object.

use crate::base::error::Problem;
use crate::base::json::{Object, items};

/// How many levels of objects and arrays give their members to the object that a path leads to.
const DEEPEST_MEMBER: usize = 8;

/// Keys joined by dots, as in `ports.{port}`. An array stands for each of its items.
#[derive(PartialEq)]
pub(super) struct JsonPath(Vec<Step>);

#[derive(PartialEq)]
enum Step {
    Key(String),
    /// Every key, captured under this name.
    Each(String),
}

impl JsonPath {
    pub fn parse(text: &str) -> Result<Self, Problem> {
        let step = |step: &str| match step.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
            Some(name) if !name.is_empty() => Ok(Step::Each(name.to_owned())),
            _ if step.is_empty() || step.contains(['{', '}']) => {
                Err(Problem::new(format!("`{text}` is not a path"))
                    .with_fix("join keys with dots, as in `ports.{port}`"))
            }
            _ => Ok(Step::Key(step.to_owned())),
        };
        text.split('.').map(step).collect::<Result<_, _>>().map(Self)
    }

    /// The objects at the end of the path. Each has the captured keys as members, and so has the values inside it,
    /// under dotted names.
    pub fn find(&self, root: &Object) -> Result<Vec<Object>, Problem> {
        let mut found = Vec::new();
        descend(root, &self.0, &[], &mut found)?;
        Ok(found)
    }
}

fn descend(object: &Object, steps: &[Step], keys: &[(String, String)], found: &mut Vec<Object>) -> Result<(), Problem> {
    let Some((step, rest)) = steps.split_first() else {
        let mut members = keys.to_vec();
        object.members.iter().for_each(|(key, value)| flatten(key, value, DEEPEST_MEMBER, &mut members));
        found.push(Object { members, member_lines: Vec::new(), line: object.line });
        return Ok(());
    };
    for ((key, value), &line) in object.members.iter().zip(&object.member_lines) {
        let captured = match step {
            Step::Key(wanted) if wanted.eq_ignore_ascii_case(key) => None,
            Step::Key(_) => continue,
            Step::Each(name) => Some((name.clone(), key.clone())),
        };
        let keys: Vec<_> = keys.iter().cloned().chain(captured).collect();
        for (text, line) in items(value, line).into_iter().filter(|(text, _)| text.starts_with('{')) {
            descend(&Object::parse(text, line)?, rest, &keys, found)?;
        }
    }
    Ok(())
}

/// Adds a value under `name`. An array of plain values is joined by commas, and one of objects gives its first.
/// Empty text is no value.
fn flatten(name: &str, value: &str, depth: usize, members: &mut Vec<(String, String)>) {
    let items = items(value, 0);
    let Some(&(first, _)) = items.first().filter(|_| depth > 0) else { return };
    if first.starts_with('{')
        && let Ok(object) = Object::parse(first, 0)
    {
        object.members.iter().for_each(|(key, value)| flatten(&format!("{name}.{key}"), value, depth - 1, members));
    } else {
        let texts: Vec<&str> = items.iter().map(|(text, _)| text.trim_matches('"').trim()).collect();
        members.extend(Some((name.to_owned(), texts.join(","))).filter(|(_, text)| !text.is_empty()));
    }
}
