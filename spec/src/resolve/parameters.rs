//! Parameters and their cases.

use super::expr::Scope;
use super::{Links, Meaning, Resolver, check_label, check_links, prose};
use crate::error::Result;
use crate::quantity::parse_whole;
use crate::*;

const NUMBERS: [&str; 3] = ["value", "min", "max"];

impl Resolver<'_> {
    pub(super) fn declare_parameters(&mut self) -> Result<()> {
        for (name, item) in self.body.entries_of("parameters") {
            self.declare(name, item, Meaning::Parameter(ParameterId(self.spec.parameters.len())))?;
            self.spec.parameters.push(parameter(name, item)?);
        }
        Ok(())
    }

    pub(super) fn cases(&mut self) -> Result<()> {
        let items: Vec<_> = self.body.entries_of("parameters").collect();
        let mut resolved = Vec::new();
        for (&(_, item), parameter) in items.iter().zip(&self.spec.parameters) {
            let cases = item.entries_of("cases").map(|(name, case)| self.case(parameter.dimension, name, case));
            resolved.push(cases.collect::<Result<Vec<_>>>()?);
        }
        let links: Vec<Links> = resolved.iter().map(|cases| links(cases)).collect();
        check_links(&links).map_err(|(index, fault)| {
            items[index].1.key_error(format!("through the conditions of cases, `{}` {fault}", items[index].0))
        })?;
        for ((parameter, resolved), (_, item)) in self.spec.parameters.iter_mut().zip(resolved).zip(items) {
            if let Figure::Range { cases, .. } = &mut parameter.figure {
                *cases = resolved;
            }
            // The main range and the rows are in order, so the fault is a case's, unless an overlay moved the range.
            let reversed = |(_, range): &(Part, Range)| range.min.zip(range.max).is_some_and(|(min, max)| min > max);
            let mut cases = item.entries_of("cases").zip(parameter.ranges().into_iter().skip(1));
            let case = cases.find(|(_, range)| reversed(range)).map(|((_, case), _)| case);
            let moved = NUMBERS.iter().filter_map(|key| item.get(key)).any(|end| !is_beside(end, item.get("cases")));
            parameter.check_order().map_err(|error| case.filter(|_| !moved).unwrap_or(item).place_at_key(error))?;
        }
        Ok(())
    }

    fn case(&self, dimension: Dimension, name: &str, item: &Node) -> Result<Case> {
        check_label(name, item)?;
        if name == "min" || name == "max" {
            return Err(item.key_error(format!("a case cannot be called `{name}`")));
        }
        Ok(Case {
            name: name.to_owned(),
            when: self.condition(item.require("when")?, Scope::model("a case"))?,
            range: range(item, dimension)?,
            provenance: item.provenance()?,
            location: item.location(),
        })
    }
}

fn is_beside(node: &Node, other: Option<&Node>) -> bool {
    other.is_some_and(|other| other.key.file.name == node.key.file.name)
}

fn links(cases: &[Case]) -> Links {
    let mut links = Links { terms: 0, uses: Vec::new() };
    for case in cases {
        case.when.expr.walk(&mut |part| {
            links.terms += 1;
            if let Expr::Parameter { id, .. } = part {
                links.uses.push(id.0);
            }
        });
    }
    links
}

fn parameter(name: &str, item: &Node) -> Result<Parameter> {
    for (key, rivals) in [("table", &["value", "min", "max", "cases"][..]), ("value", &["cases"])] {
        if let (Some(_), Some(rival)) = (item.get(key), rivals.iter().find(|rival| item.get(rival).is_some())) {
            return Err(item.require(rival)?.key_error(format!("`{rival}` cannot stand beside `{key}`")));
        }
    }
    let rows: Vec<&Node> = item.entries_of("table").map(|(_, row)| row).collect();
    let holders = if item.get("table").is_some() { rows } else { vec![item] };
    let dimension = dimension(item, holders.iter().copied().chain(item.entries_of("cases").map(|(_, case)| case)))?;
    let figure = match item.get("table") {
        None => Figure::Range { main: range(item, dimension)?, cases: Vec::new() },
        Some(table) => Figure::Table(table_rows(table, dimension)?),
    };
    Ok(Parameter {
        name: name.to_owned(),
        about: prose(item, "about")?,
        dimension,
        side: item.side(Side::Link)?,
        figure,
        single: holders.iter().all(|holder| holder.get("value").is_some()),
        provenance: item.provenance()?,
        location: item.location(),
    })
}

/// That of the first number with a unit. An overlay's numbers come last, so that they are blamed for a clash.
fn dimension<'t>(item: &Node, holders: impl Iterator<Item = &'t Node>) -> Result<Dimension> {
    let mut numbers: Vec<_> =
        holders.flat_map(|holder| NUMBERS.into_iter().filter_map(|key| holder.get(key))).collect();
    numbers.sort_by_key(|number| is_beside(number, Some(item)));
    for number in numbers {
        if number.text()?.parse::<f64>().is_err() && parse_whole(number.text()?).is_none() {
            return Ok(number.read(parse_quantity)?.0);
        }
    }
    Ok(Dimension::Number)
}

fn range(item: &Node, dimension: Dimension) -> Result<Range> {
    let [value, min, max] = NUMBERS.map(|key| item.get(key).map(|node| node.quantity(dimension)).transpose());
    match (value?, min?, max?) {
        (None, None, None) => Err(item.key_error("no figure is given").with_help("give `min`, `max` or `value`")),
        (None, Some(min), Some(max)) if min > max => {
            // An overlay's end is the one to blame.
            let [low, high] = [item.require("min")?, item.require("max")?];
            let blamed = if is_beside(low, Some(item)) { low } else { high };
            Err(blamed.error(format!("the min, {}, is above the max, {}", dimension.show(min), dimension.show(max))))
        }
        (None, min, max) => Ok(Range { min, max }),
        (value, None, None) => Ok(Range { min: value, max: value }),
        _ => Err(item.require("value")?.key_error("`value` cannot stand beside `min` or `max`")),
    }
}

fn table_rows(table: &Node, dimension: Dimension) -> Result<Vec<(i64, Range)>> {
    let mut rows = std::collections::BTreeMap::new();
    for (key, row) in table.entries() {
        let key =
            parse_whole(key).ok_or_else(|| row.key_error(format!("a row's key is a whole number, not `{key}`")))?;
        if rows.insert(key, range(row, dimension)?).is_some() {
            return Err(row.key_error(format!("a second row {key}")));
        }
    }
    if rows.is_empty() { Err(table.key_error("the table has no rows")) } else { Ok(rows.into_iter().collect()) }
}

impl Parameter {
    /// The end that `NAME`, `NAME.min` or `NAME(key).max` reads. `row` is the key, if that is a constant.
    pub(super) fn end_read(&self, member: Option<&str>, arguments: Option<usize>, row: Option<i64>) -> Result<End> {
        let name = &self.name;
        match (&self.figure, arguments) {
            (Figure::Table(_), Some(1)) | (Figure::Range { .. }, None) => {}
            (Figure::Table(_), _) => {
                return Err(SpecError::new(format!("`{name}` is a table")).with_help(format!("write `{name}(row)`")));
            }
            _ => return Err(SpecError::new(format!("`{name}` is not a table"))),
        }
        let end = match member {
            Some("min") => End::Min,
            Some("max") => End::Max,
            Some(other) => return Err(SpecError::unknown("end", other, ["min", "max"])),
            None if self.single => End::Min,
            None => return Err(SpecError::new(format!("`{name}` is a range")).with_help("add `.min` or `.max`")),
        };
        let mut ranges = self.ranges();
        if let Some(row) = row {
            ranges.retain(|(part, _)| *part == Part::Row(row));
            if ranges.is_empty() {
                return Err(SpecError::new(format!("`{name}` has no row {row}")));
            }
        }
        match ranges.iter().find(|(_, range)| range.end(end).is_none()) {
            Some((part, _)) => Err(SpecError::new(format!("`{}` has no {}", self.part_name(*part), end.name()))),
            None => Ok(end),
        }
    }
}
