//! A spec's files with every overlay applied in place, so that each line is in force.
//!
//! An item stays in the file that declares it. Its text, with its comments, is kept wherever no overlay has touched
//! it, and the smallest part that one has touched is written afresh.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use poecheck_spec::{Node, SourceFile};

use super::yaml;

/// The text of each file, or `None` where it declares nothing. `merged` is what the files come to together.
pub(super) fn flatten(files: &[(Arc<SourceFile>, Node)], merged: &Node) -> Vec<Option<String>> {
    let flat = |(index, (source, document)): (usize, &(Arc<SourceFile>, Node))| {
        let is_own = |section: &str, name: &str, item: &Node| {
            let owner = files.iter().position(|(_, document)| declaration(document, section, name, item).is_some());
            owner == Some(index)
        };
        Patcher { lines: source.text.lines().collect(), anchors: HashSet::new() }.file(document, merged, &is_own)
    };
    files.iter().enumerate().map(flat).collect()
}

/// A file's own sections, and those under its `add`.
fn parts(document: &Node) -> impl Iterator<Item = &Node> {
    [document].into_iter().chain(document.get("add"))
}

/// An entry as it is written. For one copy of an item with `each`, `fill` is what its `$` stands for.
#[derive(Clone, Copy)]
struct Written<'a> {
    node: &'a Node,
    fill: Option<&'a str>,
}

impl<'a> Written<'a> {
    fn filled(self, text: &str) -> String {
        self.fill.map_or_else(|| text.to_owned(), |value| text.replace('$', value))
    }

    /// The entry of this map that `item` comes from.
    fn member(self, name: &str, item: &'a Node) -> Option<Self> {
        let named =
            self.node.entries().find(|(key, _)| self.filled(key) == name).map(|(_, node)| Self { node, ..self });
        named.or_else(|| {
            item.copy_of().and_then(|(pattern, value)| Some(Self { node: self.node.get(pattern)?, fill: Some(value) }))
        })
    }

    fn says(self, other: &Node) -> bool {
        let below = |node| Self { node, ..self };
        if self.node.is_list() || other.is_list() {
            let (own, others) = (self.node.items(), other.items());
            return own.len() == others.len() && own.iter().zip(others).all(|(own, other)| below(own).says(other));
        }
        self.node.as_text().map(|text| self.filled(text)).as_deref() == other.as_text()
            && self.node.entries().count() == other.entries().count()
            && self.node.entries().zip(other.entries()).all(|(a, b)| self.filled(a.0) == b.0 && below(a.1).says(b.1))
    }
}

/// Whether two trees of sections hold the same items, in the same order.
pub(super) fn same_sections(a: &Node, b: &Node) -> bool {
    let covers = |a: &Node, b: &Node| {
        a.entries().all(|(key, node)| {
            b.get(key).map_or(node.entries().next().is_none(), |own| Written { node, fill: None }.says(own))
        })
    };
    covers(a, b) && covers(b, a)
}

/// An item as a file writes it, with the section that it stands in.
fn declaration<'a>(document: &'a Node, section: &str, name: &str, item: &'a Node) -> Option<(&'a Node, Written<'a>)> {
    let mut sections = parts(document).filter_map(|part| part.get(section));
    sections.find_map(|node| Some((node, Written { node, fill: None }.member(name, item)?)))
}

struct Patcher<'a> {
    lines: Vec<&'a str>,
    /// The anchors that stand in the text so far, with the values that they had.
    anchors: HashSet<&'a str>,
}

fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

fn says_something(line: &str) -> bool {
    !line.trim().is_empty() && !line.trim_start().starts_with('#')
}

fn line_of(node: &Node) -> usize {
    node.location().line as usize - 1
}

impl<'a> Patcher<'a> {
    fn file(&mut self, document: &Node, merged: &Node, is_own: &dyn Fn(&str, &str, &Node) -> bool) -> Option<String> {
        let (mut body, mut done) = (Vec::new(), HashSet::new());
        for (section, node) in parts(document).flat_map(Node::entries).filter(|(section, _)| done.insert(*section)) {
            let mut lines = Vec::new();
            for (name, item) in merged.entries_of(section).filter(|(name, item)| is_own(section, name, item)) {
                let (parent, written) = declaration(document, section, name, item)?;
                if !self.is_block(parent) {
                    lines.extend(yaml::entry(Some(name), item, 2));
                    continue;
                }
                let extra = indent_of(self.lines[line_of(written.node)]).saturating_sub(2);
                let own = [self.above(written.node), self.entry(Some(name), written, item)].concat();
                lines.extend(own.iter().map(|line| line[extra.min(indent_of(line))..].to_owned()));
            }
            if !lines.is_empty() {
                let above = self.above(node).into_iter().map(|line| line.trim_start().to_owned());
                body.extend((!body.is_empty()).then(String::new));
                body.extend(above.skip_while(String::is_empty).chain([format!("{section}:")]));
                body.extend(lines.into_iter().skip_while(String::is_empty));
            }
        }
        let header = self.lines.iter().take_while(|line| !says_something(line)).map(|line| (*line).to_owned());
        let is_empty = body.is_empty();
        let lines = header.chain(["format: 1".to_owned()]).chain(body);
        (!is_empty).then(|| lines.map(|line| line + "\n").collect())
    }

    /// The comments and blank lines above an entry.
    fn above(&self, node: &Node) -> Vec<String> {
        let before = &self.lines[..line_of(node)];
        let start = before.iter().rposition(|line| says_something(line)).map_or(before.len(), |at| at + 1);
        before[start..].iter().map(|line| (*line).to_owned()).collect()
    }

    /// The lines of an entry that begins its line.
    fn span(&self, node: &Node) -> Range<usize> {
        let (start, is_item) = (line_of(node), |line: &str| line.trim_start().starts_with("- "));
        let (first, rest) =
            (self.lines[start], (start + 1..self.lines.len()).filter(|&at| says_something(self.lines[at])));
        let belongs = |line: &str| {
            indent_of(line) > indent_of(first)
                || (indent_of(line) == indent_of(first) && is_item(line) && !is_item(first))
        };
        start..rest.take_while(|&at| belongs(self.lines[at])).last().unwrap_or(start) + 1
    }

    /// Whether each of its members begins a line of its own, and is no alias's.
    fn is_block(&self, node: &Node) -> bool {
        let members: Vec<&Node> =
            if node.is_list() { node.items().iter().collect() } else { node.entries().map(|own| own.1).collect() };
        let begins = |member: &&Node| {
            let line = self.lines[line_of(member)];
            if node.is_list() {
                line.trim_start().starts_with("- ")
            } else {
                indent_of(line) + 1 == member.location().column as usize
            }
        };
        let starts: Vec<usize> = [node].iter().chain(&members).map(|own| line_of(own)).collect();
        !members.is_empty()
            && starts.is_sorted_by(|a, b| a < b)
            && members.iter().all(begins)
            && !self.lines[starts[0]..starts[1]].iter().any(|line| says_something(line) && line.contains(['{', '[']))
    }

    /// The lines that say `merged`, in place of those of `written`.
    fn entry(&mut self, key: Option<&str>, written: Written<'_>, merged: &Node) -> Vec<String> {
        let span = self.span(written.node);
        let marked = |sigil: char| {
            let words = self.lines[span.clone()].iter().flat_map(|&line| line.split([' ', ',', '[', ']', '{', '}']));
            words
                .filter_map(|word| word.strip_prefix(sigil))
                .filter(|name| name.starts_with(char::is_alphabetic))
                .collect::<Vec<&'a str>>()
        };
        let (anchors, aliases) = (marked('&'), marked('*'));
        if written.says(merged) && aliases.iter().all(|alias| self.anchors.contains(alias) || anchors.contains(alias)) {
            self.anchors.extend(anchors);
            return self.lines[span].iter().map(|line| written.filled(line)).collect();
        }
        let members: Vec<(Option<&str>, &Node)> = match merged.is_list() {
            true => merged.items().iter().map(|item| (None, item)).collect(),
            false => merged.entries().map(|(key, node)| (Some(key), node)).collect(),
        };
        if members.is_empty() || written.node.is_list() != merged.is_list() || !self.is_block(written.node) {
            return yaml::entry(key, merged, indent_of(self.lines[span.start]));
        }
        let first = written.node.entries().next().map_or_else(|| &written.node.items()[0], |own| own.1);
        let indent = indent_of(self.lines[line_of(first)]);
        let mut lines = vec![written.filled(self.lines[span.start])];
        for (index, &(key, member)) in members.iter().enumerate() {
            let mut items = written.node.items().iter().map(|node| Written { node, ..written });
            let own = match key {
                Some(key) => written.member(key, member),
                None if items.len() == members.len() => items.nth(index),
                None => items.find(|item| item.says(member)),
            };
            match own {
                Some(own) => lines.extend([self.above(own.node), self.entry(key, own, member)].concat()),
                None => lines.extend(yaml::entry(key, member, indent)),
            }
        }
        lines
    }
}
