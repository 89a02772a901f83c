//! Likely mistakes that show without running the diagrams.

mod codes;
mod conditions;
mod solve;
mod usage;

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Walker};

pub use codes::{LintCode, LintLevel};

use crate::{Arc, Confidence, Diagram, Location, Node, Provenance, Spec};

/// A likely mistake.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Lint {
    pub code: LintCode,
    pub level: LintLevel,
    /// The item's dotted path, as `remove` takes it. With the code, it names a lint even when lines move.
    pub subject: String,
    pub message: String,
    pub location: Location,
    /// The other arc of an overlap, or the test of a timer that never starts.
    pub related: Option<Location>,
}

/// Every lint that no `allow` covers, by file and line.
pub fn lint(spec: &Spec) -> Vec<Lint> {
    let mut linter = Linter { spec, lints: Vec::new() };
    for diagram in &spec.diagrams {
        linter.structure(diagram);
    }
    linter.conditions();
    linter.usage();
    linter.sources();
    linter.lints.sort_by_key(|lint| (lint.location.file.clone(), lint.location.line, lint.location.column, lint.code));
    linter.lints
}

struct Linter<'a> {
    spec: &'a Spec,
    lints: Vec<Lint>,
}

/// An item, with the codes that it and the items around it allow.
#[derive(Clone)]
struct Subject<'a> {
    path: String,
    node: Option<&'a Node>,
    allowed: Vec<&'a str>,
}

impl<'a> Subject<'a> {
    fn member(&self, key: &str, name: &str) -> Self {
        self.inner(key, name, self.node.and_then(|node| node.get(key)?.get(name)))
    }

    /// An arc is found by its place, since one that only says `BEGIN` is written but is not among the diagram's.
    fn arc(&self, key: &str, arc: &Arc) -> Self {
        let is_it = |item: &&Node| item.location() == arc.location;
        self.inner(key, &arc.id, self.node.and_then(|node| node.items_of(key).iter().find(is_it)))
    }

    fn inner(&self, key: &str, name: &str, node: Option<&'a Node>) -> Self {
        let own = node.into_iter().flat_map(|node| node.items_of("allow")).filter_map(Node::as_text);
        let path = if self.path.is_empty() { format!("{key}.{name}") } else { format!("{}.{key}.{name}", self.path) };
        Self { path, node, allowed: self.allowed.iter().copied().chain(own).collect() }
    }

    fn allows(&self, code: LintCode) -> bool {
        self.allowed.contains(&code.name()) || (code == LintCode::Race && self.allows(LintCode::Overlap))
    }
}

impl<'a> Linter<'a> {
    fn subject(&self, section: &str, name: &str) -> Subject<'a> {
        Subject { path: String::new(), node: self.spec.tree.as_deref(), allowed: Vec::new() }.member(section, name)
    }

    fn report(&mut self, code: LintCode, subject: &Subject, location: &Location, message: String) {
        self.report_pair(code, subject, location, None, message);
    }

    fn report_pair(
        &mut self,
        code: LintCode,
        subject: &Subject,
        at: &Location,
        related: Option<&Location>,
        message: String,
    ) {
        if !subject.allows(code) {
            let (subject, location, related) = (subject.path.clone(), at.clone(), related.cloned());
            self.lints.push(Lint { code, level: code.level(), subject, message, location, related });
        }
    }

    fn structure(&mut self, diagram: &Diagram) {
        let mut graph = DiGraph::<(), ()>::new();
        let nodes: Vec<NodeIndex> = diagram.states.iter().map(|_| graph.add_node(())).collect();
        for (from, state) in diagram.states.iter().enumerate() {
            graph.extend_with_edges(state.exits.iter().map(|arc| (nodes[from], nodes[arc.to])));
        }
        graph.extend_with_edges(diagram.global.iter().map(|arc| (nodes[0], nodes[arc.to])));
        let mut reached = vec![false; nodes.len()];
        Dfs::new(&graph, nodes[0]).iter(&graph).for_each(|node| reached[node.index()] = true);

        let whole = self.subject("diagrams", &diagram.name);
        for (index, state) in diagram.states.iter().enumerate().filter(|(_, state)| state.unreached.is_none()) {
            let (subject, name) = (whole.member("states", &state.name), format!("{}.{}", diagram.name, state.name));
            if !reached[index] {
                let message = format!("no path leads from `{}` to `{name}`", diagram.states[0].name);
                self.report(LintCode::UnreachableState, &subject, &state.location, message);
            }
            if nodes.len() > 1 && state.exits.iter().chain(&diagram.global).all(|arc| arc.to == index) {
                self.report(LintCode::DeadEnd, &subject, &state.location, format!("no arc leaves `{name}`"));
            }
        }
    }

    fn sources(&mut self) {
        let vouched = |provenance: &Provenance| {
            let admits = matches!(provenance.confidence, Confidence::Unconfirmed | Confidence::Assumed);
            provenance.source.is_some() || (provenance.stated && admits)
        };
        let message = |name: &str| format!("`{name}` has no `source`, and does not say `confidence: unconfirmed`");
        for parameter in &self.spec.parameters {
            let subject = self.subject("parameters", &parameter.name);
            if !vouched(&parameter.provenance) {
                self.report(LintCode::NoSource, &subject, &parameter.location, message(&parameter.name));
            }
            for case in parameter.cases().iter().filter(|case| !vouched(&case.provenance)) {
                let message = message(&format!("{}.{}", parameter.name, case.name));
                self.report(LintCode::NoSource, &subject.member("cases", &case.name), &case.location, message);
            }
        }
        for formula in self.spec.formulas.iter().filter(|f| !f.provenance.stated && f.provenance.source.is_none()) {
            let subject = self.subject("formulas", &formula.name);
            self.report(LintCode::NoSource, &subject, &formula.location, message(&formula.name));
        }
    }
}
