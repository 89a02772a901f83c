//! Names and changes single numbers of parameters, as `--set` does.

use crate::error::Result;
use crate::*;

impl Spec {
    /// Reads `T_X.min`, `T_X.CASE.max`, `P_X`, `P_X.7` and the like.
    pub fn bound(&self, name: &str) -> Result<Bound> {
        let mut parts: Vec<&str> = name.trim().split('.').collect();
        let id = self.find_parameter(parts.remove(0))?;
        let parameter = &self[id];
        let end = [End::Min, End::Max].into_iter().find(|end| parts.last() == Some(&end.name()));
        let part = match (&parts[..parts.len() - usize::from(end.is_some())], &parameter.figure) {
            ([], _) => Some(Part::Main),
            ([case], Figure::Range { cases, .. }) => cases.iter().position(|c| c.name == *case).map(Part::Case),
            ([key], Figure::Table(rows)) => {
                rows.iter().find(|row| key.parse() == Ok(row.0)).map(|row| Part::Row(row.0))
            }
            _ => None,
        };
        let part = part.ok_or_else(|| {
            let error = SpecError::new(format!("`{name}` names no number of `{}`", parameter.name));
            error.suggesting(name, self.bounds(id).into_iter().map(|bound| self.bound_name(bound)))
        })?;
        Ok(Bound { parameter: id, part, end: end.filter(|_| !parameter.single) })
    }

    /// Reads the two sides of `--set NAME=VALUE`.
    pub fn setting(&self, name: &str, value: &str) -> Result<Setting> {
        let bound = self.bound(name)?;
        Ok(Setting { bound, value: self[bound.parameter].dimension.parse(value)? })
    }

    /// Makes all the changes or, if a min would end above its max, none. A changed figure counts as assumed.
    pub fn apply(&mut self, settings: &[Setting]) -> Result<()> {
        for (id, parameter) in self.changed_by(settings)? {
            self.parameters[id.0] = parameter;
        }
        Ok(())
    }

    pub(crate) fn changed_by(&self, settings: &[Setting]) -> Result<Vec<(ParameterId, Parameter)>> {
        let mut changed = indexmap::IndexMap::new();
        for setting in settings {
            let id = setting.bound.parameter;
            changed.entry(id).or_insert_with(|| self[id].clone()).set(*setting)?;
        }
        changed.values().try_for_each(Parameter::check_order)?;
        Ok(changed.into_iter().collect())
    }

    /// The name that [`Spec::bound`] reads.
    pub fn bound_name(&self, bound: Bound) -> String {
        let parameter = &self[bound.parameter];
        let part = parameter.part_name(bound.part);
        bound.end.map_or_else(|| part.clone(), |end| format!("{part}.{}", end.name()))
    }

    /// `None` if that end is open, or if the bound names several numbers that differ.
    pub fn bound_value(&self, bound: Bound) -> Option<i64> {
        let parameter = &self[bound.parameter];
        let all_rows = bound.part == Part::Main && matches!(parameter.figure, Figure::Table(_));
        let ranges = parameter.ranges().into_iter().filter(|(part, _)| all_rows || *part == bound.part);
        let mut values = ranges.flat_map(|(_, range)| bound.end.map_or([range.min, range.max], |e| [range.end(e); 2]));
        let first = values.next()?;
        first.filter(|_| values.all(|value| value == first))
    }

    /// Each number that is written for a parameter.
    pub fn bounds(&self, id: ParameterId) -> Vec<Bound> {
        let parameter = &self[id];
        let mut bounds = Vec::new();
        for (part, range) in parameter.ranges() {
            let written = if let Part::Case(case) = part { parameter.cases()[case].range } else { range };
            let ends: &[_] = if parameter.single { &[None] } else { &[Some(End::Min), Some(End::Max)] };
            let ends = ends.iter().filter(|end| end.is_none_or(|end| written.end(end).is_some()));
            bounds.extend(ends.map(|&end| Bound { parameter: id, part, end }));
        }
        bounds
    }
}

impl Parameter {
    /// The main range and the range in force under each case, or else the rows.
    pub fn ranges(&self) -> Vec<(Part, Range)> {
        match &self.figure {
            Figure::Table(rows) => rows.iter().map(|&(key, range)| (Part::Row(key), range)).collect(),
            Figure::Range { main, cases } => {
                let cases = cases.iter().enumerate().map(|(index, case)| (Part::Case(index), case.over(*main)));
                [(Part::Main, *main)].into_iter().chain(cases).collect()
            }
        }
    }

    /// `T_X`, `T_X.CASE` or `P_X.7`.
    pub fn part_name(&self, part: Part) -> String {
        match part {
            Part::Main => self.name.clone(),
            Part::Case(index) => format!("{}.{}", self.name, self.cases().get(index).map_or("?", |case| &case.name)),
            Part::Row(key) => format!("{}.{key}", self.name),
        }
    }

    pub(crate) fn check_order(&self) -> Result<()> {
        self.ranges().into_iter().try_for_each(|(part, range)| match (range.min, range.max) {
            (Some(min), Some(max)) if min > max => {
                let (name, min, max) = (self.part_name(part), self.dimension.show(min), self.dimension.show(max));
                Err(SpecError::new(format!("the min of `{name}`, {min}, is above its max, {max}")))
            }
            _ => Ok(()),
        })
    }

    fn set(&mut self, Setting { bound, value }: Setting) -> Result<()> {
        if self.dimension == Dimension::Time && value < 0 {
            return Err(SpecError::new(format!("`{}` cannot be a negative time", self.name)));
        }
        let (ranges, provenance): (Vec<&mut Range>, _) = match (&mut self.figure, bound.part) {
            (Figure::Range { main, .. }, Part::Main) => (vec![main], &mut self.provenance),
            (Figure::Range { cases, .. }, Part::Case(index)) if index < cases.len() => {
                let case = &mut cases[index];
                (vec![&mut case.range], &mut case.provenance)
            }
            (Figure::Table(rows), part) => {
                let rows = rows.iter_mut().filter(|row| part == Part::Main || part == Part::Row(row.0));
                (rows.map(|row| &mut row.1).collect(), &mut self.provenance)
            }
            _ => (Vec::new(), &mut self.provenance),
        };
        if ranges.is_empty() {
            return Err(SpecError::new(format!("`{}` has no such case or row", self.name)));
        }
        for range in ranges {
            let before = *range;
            match bound.end.filter(|_| !self.single) {
                Some(End::Min) => range.min = Some(value),
                Some(End::Max) => range.max = Some(value),
                None => *range = Range { min: Some(value), max: Some(value) },
            }
            if *range != before {
                (provenance.confidence, provenance.source, provenance.stated) = (Confidence::Assumed, None, true);
            }
        }
        Ok(())
    }
}
