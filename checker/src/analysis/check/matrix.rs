//! Filling in a matrix.

use std::collections::{BTreeMap, BTreeSet};

use poecheck_models::Scenario;
use poecheck_spec::{Spec, VariableId};

use super::{MatrixReport, Searched};

/// A row or a column: for each of its inputs, the place of the value among the input's own, and the value.
type Heading = Vec<(Option<usize>, i64)>;

pub(super) fn tabulate(spec: &Spec, index: usize, searched: &[Searched<'_>]) -> MatrixReport {
    let matrix = &spec.matrices[index];
    let heading = |inputs: &[VariableId], scenario: &Scenario| -> Heading {
        let values = inputs.iter().map(|&id| (id, scenario.input(id)));
        values.map(|(id, value)| (spec[id].values.iter().position(|&own| own == value), value)).collect()
    };
    let mut rows: BTreeMap<Heading, BTreeMap<Heading, BTreeSet<i64>>> = BTreeMap::new();
    let mut complete = true;
    for (scenario, findings) in searched {
        if let Some(at) = scenario.matrices.iter().position(|&own| own == index) {
            let row = rows.entry(heading(&matrix.rows, scenario)).or_default();
            row.entry(heading(&matrix.columns, scenario)).or_default().extend(&findings.matrices[at]);
            complete &= findings.cut.is_none();
        }
    }
    let columns: BTreeSet<&Heading> = rows.values().flat_map(BTreeMap::keys).collect();
    let names = |inputs: &[VariableId]| inputs.iter().map(|&id| spec[id].name.clone()).collect();
    let label = |inputs: &[VariableId], heading: &Heading| {
        inputs.iter().zip(heading).map(|(&id, &(_, value))| spec.show(spec[id].ty, value)).collect()
    };
    let cell = |values: &BTreeSet<i64>| values.iter().map(|&value| spec.show(matrix.show.ty, value)).collect();
    MatrixReport {
        name: matrix.name.clone(),
        about: matrix.about.clone(),
        shows: matrix.show.text.clone(),
        row_inputs: names(&matrix.rows),
        column_inputs: names(&matrix.columns),
        rows: rows.keys().map(|row| label(&matrix.rows, row)).collect(),
        columns: columns.iter().map(|column| label(&matrix.columns, column)).collect(),
        cells: rows.values().map(|row| columns.iter().map(|&column| row.get(column).map(cell)).collect()).collect(),
        complete,
    }
}
