//! Reads the `budget` section: the margin rule, the changes of the channel that it has to cover, and worked figures.

use crate::error::Result;
use crate::{Budget, BudgetCase, ChannelChange, Dimension, MarginRule, Node, PlacedTerm, Spec, WorkedFigure};

/// The arguments of the terms that describe a case.
const CASE: [&str; 3] = ["pse", "class", "pairs"];
const MOST_CASES: usize = 1024;

impl Spec {
    pub(crate) fn read_budget(&self) -> Result<Budget> {
        let Some(section) = self.section("budget") else { return Ok(Budget::default()) };
        section.expect_keys(&["rule", "changes", "figures"])?;
        section.entries().try_for_each(|(_, part)| part.expect_map())?;
        let changes = section.entries_of("changes").map(|(name, item)| self.channel_change(name, item));
        let changes = changes.collect::<Result<Vec<_>>>()?;
        let rule = if changes.is_empty() { section.get("rule") } else { Some(section.require("rule")?) };
        let figures = section.entries_of("figures").map(|(name, item)| self.worked_figure(name, item));
        Ok(Budget {
            rule: rule.map(|rule| self.margin_rule(rule)).transpose()?,
            changes,
            figures: figures.collect::<Result<_>>()?,
        })
    }

    fn placed(&self, node: &Node, arguments: &[&[&str]]) -> Result<PlacedTerm> {
        let arguments: Vec<_> =
            arguments.concat().into_iter().map(|name| (name.to_owned(), Dimension::Number)).collect();
        Ok(PlacedTerm { term: self.term(node, &arguments)?, location: node.location() })
    }

    fn margin_rule(&self, item: &Node) -> Result<MarginRule> {
        item.expect_keys(&["supplied", "need", "allocation", "tolerance"])?;
        Ok(MarginRule {
            supplied: self.placed(item.require("supplied")?, &[&["p", "v", "r", "pairs"]])?,
            need: self.placed(item.require("need")?, &[&CASE, &["pairs_after", "supplied"]])?,
            allocation: self.placed(item.require("allocation")?, &[&CASE, &["pairs_after", "measured"]])?,
            tolerance: item.require("tolerance")?.read(|text| match Dimension::Power.parse(text)? {
                tolerance @ 0.. => Ok(tolerance),
                _ => Err(crate::SpecError::new("a tolerance cannot be negative")),
            })?,
        })
    }

    fn channel_change(&self, name: &str, item: &Node) -> Result<ChannelChange> {
        const RANGES: [&str; 3] = ["power", "voltage", "resistance"];
        const AFTER: [&str; 2] = ["voltage_after", "resistance_after"];
        item.expect_keys(&[&["about", "cases", "short", "reason"], &RANGES[..], &AFTER].concat())?;
        let range = |key| {
            let node = item.require(key)?;
            if node.as_text().is_none() {
                node.expect_keys(&["min", "max"])?;
            }
            let end = |end| self.placed(if node.as_text().is_some() { node } else { node.require(end)? }, &[&CASE]);
            Ok([end("min")?, end("max")?])
        };
        let after = |key| item.get(key).map(|node| self.placed(node, &[&CASE, &["v", "r"]])).transpose();
        let short = |node| Ok((self.placed(node, &[&CASE])?, item.require("reason")?.text()?.to_owned()));
        Ok(ChannelChange {
            name: name.to_owned(),
            about: item.text_of("about")?.unwrap_or_default(),
            cases: cases(item.require("cases")?)?,
            ranges: [range(RANGES[0])?, range(RANGES[1])?, range(RANGES[2])?],
            after: [after(AFTER[0])?, after(AFTER[1])?],
            short: item.get("short").map(short).transpose()?,
        })
    }

    fn worked_figure(&self, name: &str, item: &Node) -> Result<WorkedFigure> {
        item.expect_keys(&["about", "gives", "is", "for"])?;
        let rows = item.get("for").map(numbers).transpose()?.unwrap_or_default();
        Ok(WorkedFigure {
            name: name.to_owned(),
            about: item.text_of("about")?.unwrap_or_default(),
            dimension: item.require("gives")?.read(Dimension::named)?,
            value: self.placed(item.require("is")?, &[if rows.is_empty() { &[] } else { &["n"] }])?,
            rows,
        })
    }
}

fn numbers(node: &Node) -> Result<Vec<i64>> {
    let number = |(text, node): (String, &Node)| Dimension::Number.parse(&text).map_err(|error| node.place(error));
    node.spelt_out()?.into_iter().map(number).collect()
}

fn cases(list: &Node) -> Result<Vec<BudgetCase>> {
    let mut cases = Vec::new();
    for item in list.items() {
        item.expect_keys(&["pse", "class", "pairs", "pairs_after"])?;
        let count = |node: &Node| match node.quantity(Dimension::Number)? {
            pairs @ 1.. => Ok(pairs),
            _ => Err(node.error("at least one pair is powered")),
        };
        let pairs = count(item.require("pairs")?)?;
        let pairs_after = item.get("pairs_after").map_or(Ok(pairs), count)?;
        let classes = numbers(item.require("class")?)?;
        for pse_type in numbers(item.require("pse")?)? {
            cases.extend(classes.iter().map(|&class| BudgetCase { pse_type, class, pairs, pairs_after }));
            if cases.len() > MOST_CASES {
                return Err(item.error(format!("a change has more than {MOST_CASES} cases")));
            }
        }
    }
    if cases.is_empty() { Err(list.error("expected at least one case")) } else { Ok(cases) }
}
