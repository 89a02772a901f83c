//! Turns the gathered tree into a [`Spec`]: all names are declared first, so any item can use any other.

mod actions;
mod diagrams;
mod expr;
mod formula;
mod names;
mod observations;
mod parameters;
mod properties;
mod sums;
mod values;

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use indexmap::IndexMap;

use crate::error::Result;
use crate::syntax::is_identifier;
use crate::*;

/// What becomes of a definition, property, matrix or observation that does not resolve.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unresolved {
    Fail,
    Drop,
}

/// What a name of the shared name space stands for.
#[derive(Clone, Copy)]
enum Meaning<'t> {
    Variable(VariableId),
    Definition(&'t Node),
    Timer,
    Parameter(ParameterId),
    Formula(FormulaId),
    Register(RegisterId),
}

struct Resolver<'t> {
    body: &'t Node,
    spec: Spec,
    names: IndexMap<String, (Meaning<'t>, Location)>,
    functions: IndexMap<&'t str, &'t Node>,
    /// The actions of the functions read so far.
    bodies: RefCell<HashMap<&'t str, Vec<Action>>>,
    /// Whether a definition is a quantity, by its name and the event in scope, as far as a `+` has asked.
    quantities: RefCell<HashMap<(String, Option<EventId>), bool>>,
    /// The values that each register may take; empty for any.
    register_values: Vec<Vec<i64>>,
    /// The terms of all expressions so far.
    terms: Cell<usize>,
    unresolved: Unresolved,
}

pub(crate) fn resolve(body: &Node, unresolved: Unresolved) -> Result<Spec> {
    let mut resolver = Resolver {
        body,
        spec: Spec::default(),
        names: IndexMap::new(),
        functions: IndexMap::new(),
        bodies: RefCell::default(),
        quantities: RefCell::default(),
        register_values: Vec::new(),
        terms: Cell::new(0),
        unresolved,
    };
    resolver.declare_parameters()?;
    resolver.declare_formulas()?;
    resolver.declare_variables()?;
    resolver.declare_diagrams()?;
    resolver.declare_events()?;
    resolver.declare_registers()?;
    for (name, item) in body.entries_of("definitions") {
        resolver.declare(name, item, Meaning::Definition(item.require("is")?))?;
    }
    resolver.declare_functions()?;
    resolver.first_states()?;
    resolver.formula_bodies()?;
    resolver.cases()?;
    resolver.definitions()?;
    resolver.variables_in_logs()?;
    resolver.function_bodies()?;
    resolver.diagram_bodies()?;
    resolver.scenarios()?;
    resolver.properties()?;
    resolver.views()?;
    resolver.observations()?;
    resolver.averages()?;
    Ok(resolver.spec)
}

const RESERVED: &[&str] =
    &["TRUE", "FALSE", "UCT", "ELSE", "any", "in", "min", "max", "sum", "diff", "if", "sqrt", "and", "or"];

impl<'t> Resolver<'t> {
    fn declare(&mut self, name: &str, item: &Node, meaning: Meaning<'t>) -> Result<()> {
        check_identifier(name, item)?;
        if RESERVED.contains(&name) {
            return Err(item.key_error(format!("`{name}` is a word of the language")).with_help("choose another name"));
        }
        if timer_test(name).is_some() {
            return Err(item
                .key_error(format!("`{name}` reads as the test of a timer"))
                .with_help("choose another name"));
        }
        match self.names.insert(name.to_owned(), (meaning, item.location())) {
            None => Ok(()),
            Some((_, first)) => Err(item.key_error(format!("`{name}` is also declared at {first}")).with_help(
                "inputs, variables, definitions, timers, parameters, formulas and registers share their names",
            )),
        }
    }

    fn meaning(&self, name: &str) -> Option<Meaning<'t>> {
        self.names.get(name).map(|(meaning, _)| *meaning)
    }

    /// Gives `None` for an item that is dropped.
    fn keep<T>(&mut self, section: &'static str, name: &str, resolved: Result<T>) -> Result<Option<T>> {
        match resolved {
            Err(error) if self.unresolved == Unresolved::Drop => {
                self.spec.left_out.push(LeftOut { section, name: name.to_owned(), reason: error.message().to_owned() });
                Ok(None)
            }
            resolved => resolved.map(Some),
        }
    }
}

/// The timer that `x_timer_done` or `x_timer_not_done` tests, and whether for being done.
fn timer_test(name: &str) -> Option<(&str, bool)> {
    let test = name.strip_suffix("_not_done").map(|timer| (timer, false));
    test.or(name.strip_suffix("_done").map(|timer| (timer, true))).filter(|(timer, _)| timer.ends_with("_timer"))
}

/// For a name that expressions use.
fn check_identifier(name: &str, item: &Node) -> Result<()> {
    let help = "use letters, digits and `_`, and begin with a letter";
    if is_identifier(name) { Ok(()) } else { Err(bad_name(name, item, help)) }
}

/// For any other name.
fn check_label(name: &str, item: &Node) -> Result<()> {
    let fits = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
    if fits { Ok(()) } else { Err(bad_name(name, item, "use letters, digits, `_` and `-`")) }
}

fn bad_name(name: &str, item: &Node, help: &str) -> SpecError {
    let help = if name.contains('$') { "`$` stands only in an item that has `each`" } else { help };
    item.key_error(format!("`{name}` cannot be a name")).with_help(help)
}

fn prose(item: &Node, key: &str) -> Result<String> {
    Ok(item.text_of(key)?.unwrap_or_default())
}

fn choice<T: Copy>(node: &Node, options: &[T], name: fn(T) -> &'static str) -> Result<T> {
    let names = || options.iter().map(|&option| name(option));
    node.read(|text| {
        let found = options.iter().copied().find(|&option| name(option) == text);
        found.ok_or_else(|| SpecError::unknown("value", text, names()))
    })
}

impl Node {
    /// The item's `side`.
    pub fn side(&self, default: Side) -> Result<Side> {
        self.get("side").map_or(Ok(default), |node| choice(node, &[Side::Pse, Side::Pd, Side::Link], Side::name))
    }

    /// The item's `clause`, `confidence` and `source`.
    pub fn provenance(&self) -> Result<Provenance> {
        use Confidence::*;
        let all = [Sourced, Computed, Reconstructed, Assumed, Unconfirmed];
        let confidence = self.get("confidence").map(|node| choice(node, &all, Confidence::name)).transpose()?;
        let source = self.text_of("source")?.filter(|source| !source.is_empty());
        if confidence == Some(Sourced) && source.is_none() {
            let error = self.require("confidence")?.error("`sourced` needs a `source`");
            return Err(error.with_help("say where it was seen, or write `unconfirmed`"));
        }
        let (clause, stated) = (self.text_of("clause")?, confidence.is_some());
        Ok(Provenance { clause, confidence: confidence.unwrap_or_default(), source, stated })
    }
}

/// The size of something that can refer to others of its kind, and which ones it refers to.
struct Links {
    terms: usize,
    uses: Vec<usize>,
}

/// Refuses items that refer to themselves, or that expand past the limits. The error has the item's index.
fn check_links(items: &[Links]) -> Result<(), (usize, String)> {
    let mut graph = petgraph::Graph::<(), ()>::new();
    let nodes: Vec<_> = items.iter().map(|_| graph.add_node(())).collect();
    for (user, links) in items.iter().enumerate() {
        graph.extend_with_edges(links.uses.iter().map(|&used| (nodes[used], nodes[user])));
    }
    let order = petgraph::algo::toposort(&graph, None);
    let mut expanded = vec![(0, 0); items.len()];
    for index in order.map_err(|cycle| (cycle.node_id().index(), "depends on itself".to_owned()))? {
        let (index, links) = (index.index(), &items[index.index()]);
        let terms = links.terms + links.uses.iter().map(|&used| expanded[used].0).sum::<usize>();
        let depth = 1 + links.uses.iter().map(|&used| expanded[used].1).max().unwrap_or(0);
        if terms > limits::EXPRESSION_TERMS {
            return Err((index, format!("expands to more than {} terms", limits::EXPRESSION_TERMS)));
        }
        if depth > limits::CHAIN {
            return Err((index, format!("ends a chain of more than {}", limits::CHAIN)));
        }
        expanded[index] = (terms, depth);
    }
    Ok(())
}
