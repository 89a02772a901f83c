//! Items that have only changed their names.
//!
//! The earlier spec is given the new names, and is then compared as usual. That keeps its meaning whichever items are
//! paired, so a wrong guess can cost a needless objection, and can hide nothing.

use poecheck_spec::{Node, Spec};
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::items::PROSE;
use super::uses::{holds_expression, names_in};

/// The sections whose items can be renamed. An event cannot, since logs spell its name.
const SECTIONS: [(&str, &str); 14] = [
    ("parameters", "parameter"),
    ("formulas", "formula"),
    ("inputs", "input"),
    ("variables", "variable"),
    ("definitions", "definition"),
    ("functions", "function"),
    ("registers", "register"),
    ("diagrams", "diagram"),
    ("assume", "assumption"),
    ("properties", "property"),
    ("scenarios", "scenario"),
    ("matrices", "matrix"),
    ("observations", "observation"),
    ("views", "view"),
];
const IN_DIAGRAMS: [(&str, &str); 4] =
    [("variables", "variable"), ("timers", "timer"), ("functions", "function"), ("states", "state")];
/// What no expression names.
const LABELLED: [&str; 6] = ["assumption", "property", "scenario", "matrix", "observation", "view"];

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Rename {
    pub kind: &'static str,
    /// For a state, its diagram.
    pub diagram: Option<String>,
    pub from: String,
    pub to: String,
}

/// `before` under the names of `after`, and the names that differ.
pub(crate) fn renamed(before: &Spec, after: &Spec) -> (Spec, Vec<Rename>) {
    let (mut spec, mut all) = (before.clone(), Vec::new());
    // The states of a renamed diagram are paired in the second round.
    for _ in 0..2 {
        let renames = pairs(&spec, after);
        let renamer = Renamer { renames: &renames, after };
        let rewrite = |path: &[String], text: &str, is_key: bool| match is_key {
            true => renamer.key(path, text),
            false => renamer.text(path, text),
        };
        let Some(Ok(rewritten)) = (!renames.is_empty()).then(|| spec.rewritten(&rewrite)) else { break };
        spec = rewritten;
        all.extend(renames);
    }
    (spec, all)
}

struct Declared<'a> {
    kind: &'static str,
    diagram: Option<&'a str>,
    name: &'a str,
    node: &'a Node,
}

fn declared(spec: &Spec) -> Vec<Declared<'_>> {
    let section = |key| spec.section(key).into_iter().flat_map(Node::entries);
    let mut all = Vec::new();
    for (key, kind) in SECTIONS {
        all.extend(section(key).map(|(name, node)| Declared { kind, diagram: None, name, node }));
    }
    for (owner, item) in section("diagrams") {
        for (key, kind) in IN_DIAGRAMS {
            let diagram = (kind == "state").then_some(owner);
            all.extend(item.entries_of(key).map(|(name, node)| Declared { kind, diagram, name, node }));
        }
    }
    all
}

/// Pairs what is gone with what is new: by all its text, then by its text without prose, and last a diagram's only
/// lost state with its only new one.
fn pairs(before: &Spec, after: &Spec) -> Vec<Rename> {
    fn only_in<'a>(own: &'a Spec, other: &Spec) -> Vec<Declared<'a>> {
        let others: FxHashSet<_> = declared(other).iter().map(|item| (item.kind, item.diagram, item.name)).collect();
        let mut all = declared(own);
        all.retain(|item| !others.contains(&(item.kind, item.diagram, item.name)));
        // With no `event`, an observation's name is that of its event.
        all.retain(|item| item.kind != "observation" || item.node.get("event").is_some());
        all
    }
    let (mut gone, mut new) = (only_in(before, after), only_in(after, before));
    let moving: FxHashSet<&str> = gone.iter().chain(&new).map(|item| item.name).collect();
    // Such a name would take the place of the word wherever that stands.
    new.retain(|item| {
        item.kind == "state" || LABELLED.contains(&item.kind) || before.symbol_named(item.name).is_none()
    });
    let mut renames = Vec::new();
    for likeness in [Some(true), Some(false), None] {
        let outline = |item: &Declared<'_>| likeness.map(|with_prose| outline(item.node, &moving, with_prose));
        let mut outlines: Vec<_> = new.iter().map(outline).collect();
        let mut index = 0;
        while let Some(old) = gone.get(index) {
            let is_akin = |item: &Declared<'_>| (item.kind, item.diagram) == (old.kind, old.diagram);
            let is_alone = |all: &[Declared<'_>]| all.iter().filter(|item| is_akin(item)).count() == 1;
            let may_pair = likeness.is_some() || (old.kind == "state" && is_alone(&gone) && is_alone(&new));
            let own = outline(old);
            match (0..new.len()).find(|&at| may_pair && is_akin(&new[at]) && outlines[at] == own) {
                Some(at) => {
                    let (old, new) = (gone.remove(index), new.remove(at));
                    outlines.remove(at);
                    let (diagram, from, to) = (old.diagram.map(str::to_owned), old.name.into(), new.name.into());
                    renames.push(Rename { kind: old.kind, diagram, from, to });
                }
                None => index += 1,
            }
        }
    }
    renames
}

/// An item's text with the names that come and go blanked out.
fn outline(node: &Node, moving: &FxHashSet<&str>, with_prose: bool) -> String {
    let blanked = |text: &str| match moving.contains(text) {
        true => "_".to_owned(),
        false => replaced(text, |_, name| moving.contains(name).then_some("_")).split_whitespace().collect(),
    };
    if node.is_list() {
        return node.items().iter().map(|item| outline(item, moving, with_prose) + ",").collect();
    }
    let entries = node.entries().filter(|(key, _)| with_prose || !PROSE.contains(key));
    let entries = entries.map(|(key, node)| format!("{}({})", blanked(key), outline(node, moving, with_prose)));
    node.as_text().map_or_else(|| entries.collect(), blanked)
}

/// `new` is given what stands before each name, and the name.
fn replaced<'a>(text: &str, new: impl Fn(&str, &str) -> Option<&'a str>) -> String {
    let (mut out, mut done) = (String::new(), 0);
    for (at, name) in names_in(text) {
        if let Some(new) = new(&text[..at], name) {
            out.extend([&text[done..at], new]);
            done = at + name.len();
        }
    }
    out + &text[done..]
}

struct Renamer<'a> {
    renames: &'a [Rename],
    after: &'a Spec,
}

impl Renamer<'_> {
    fn new_name(&self, name: &str, fits: impl Fn(&Rename) -> bool) -> Option<&str> {
        self.renames.iter().find(|own| own.from == name && fits(own)).map(|own| own.to.as_str())
    }

    fn state(&self, diagram: &str, name: &str) -> Option<&str> {
        self.new_name(name, |own| own.diagram.as_deref() == Some(diagram))
    }

    fn key(&self, path: &[String], key: &str) -> String {
        let of = |table: &[(&str, &str)], section: &str| {
            self.new_name(key, |own| table.iter().any(|&(key, kind)| key == section && kind == own.kind))
        };
        let steps: Vec<&str> = path.iter().map(String::as_str).collect();
        let new = match steps[..] {
            [section] => of(&SECTIONS, section),
            ["diagrams", diagram, "states"] => self.state(diagram, key),
            ["diagrams", _, section] => of(&IN_DIAGRAMS, section),
            ["scenarios" | "views", _, "for" | "logged" | "set"] => return self.expression(key),
            _ => None,
        };
        new.unwrap_or(key).to_owned()
    }

    fn text(&self, path: &[String], text: &str) -> String {
        // A text that the edit has left alone does not speak of what it renamed.
        let twin = (0..path.len()).fold(self.after.tree.as_deref(), |node, depth| match node {
            Some(list) if list.is_list() => list.items().get(path[depth].parse::<usize>().ok()?),
            _ => node?.get(&self.key(&path[..depth], &path[depth])),
        });
        if path[0] == "events" || twin.and_then(Node::as_text) == Some(text) {
            return text.to_owned();
        }
        let key = path.iter().rev().find(|step| step.parse::<usize>().is_err()).map_or("", String::as_str);
        let new = match key {
            "to" if path[0] == "diagrams" => self.state(&path[1], text),
            "scenario" | "scenarios" => self.new_name(text, |own| own.kind == "scenario"),
            "views" => self.new_name(text, |own| own.kind == "view"),
            "rule" => self.new_name(text, |own| matches!(own.kind, "property" | "parameter")),
            _ if holds_expression(key) => return self.expression(text),
            _ => None,
        };
        new.unwrap_or(text).to_owned()
    }

    fn expression(&self, text: &str) -> String {
        replaced(text, |before, name| match before.strip_suffix('.') {
            Some(before) => self.state(names_in(before).last()?.1, name),
            None => {
                let is_owner = text[before.len() + name.len()..].starts_with('.');
                self.new_name(name, |own| match own.kind {
                    "state" => false,
                    "diagram" => is_owner,
                    "parameter" => true,
                    kind => !is_owner && !LABELLED.contains(&kind),
                })
            }
        })
    }
}

impl Rename {
    /// Whether two lines differ by these renames alone.
    pub fn account_for(renames: &[Self], old: &str, new: &str) -> bool {
        fn pieces(line: &str) -> Vec<&str> {
            let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-".contains(byte) || !byte.is_ascii();
            let runs = line.as_bytes().chunk_by(|a, b| is_word(a) == is_word(b));
            runs.filter_map(|run| std::str::from_utf8(run).ok()).collect()
        }
        let (old, new) = (pieces(old), pieces(new));
        let is_renamed = |old: &str, new: &str| {
            let rests = renames.iter().map(|own| old.strip_prefix(&own.from).zip(new.strip_prefix(&own.to)));
            rests.flatten().any(|(a, b)| a == b && ["", "_done", "_not_done"].contains(&a))
        };
        old.len() == new.len() && old.iter().zip(new).all(|(old, new)| *old == new || is_renamed(old, new))
    }
}
