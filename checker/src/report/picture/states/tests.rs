//! The geometry of state diagrams.

use poecheck_spec::{DiagramId, builtins, load};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::layout::{Area, Layout};
use super::*;
use crate::analysis::place::Side;

fn overlap(a: Area, b: Area) -> bool {
    a.x < b.right() && b.x < a.right() && a.y < b.bottom() && b.y < a.bottom()
}

fn on_edge((x, y): (i32, i32), area: Area) -> bool {
    let within = (area.x..=area.right()).contains(&x) && (area.y..=area.bottom()).contains(&y);
    within && (x == area.x || x == area.right() || y == area.y || y == area.bottom())
}

/// Nothing overlaps or leaves the picture, no lines meet, and each arc runs from its state to its target.
fn assert_legible(drawing: &Drawing) {
    let sheets = Layout::sheets(drawing);
    let mut drawn: Vec<usize> = sheets.iter().flat_map(|sheet| &sheet.boxes).map(|placed| placed.0).collect();
    drawn.sort_unstable();
    assert!(drawn.into_iter().eq(0..drawing.states.len()));
    for index in 0..drawing.arcs.len() {
        assert_eq!(sheets.iter().flat_map(|sheet| &sheet.wires).filter(|wire| wire.arc == Some(index)).count(), 1);
    }
    sheets.iter().for_each(|sheet| assert_sheet_is_legible(drawing, sheet));
}

fn assert_sheet_is_legible(drawing: &Drawing, layout: &Layout) {
    let name = &drawing.name;
    let labels = layout.wires.iter().filter(|wire| !wire.label.lines.is_empty()).map(|wire| wire.label.area);
    let tags = layout.wires.iter().filter_map(|wire| Some(wire.tag?.0));
    let solids: Vec<Area> = layout.boxes.iter().map(|(_, area, _)| *area).chain(labels).chain(tags).collect();
    for (at, &a) in solids.iter().enumerate() {
        assert!(a.x >= 0 && a.y >= 0 && a.right() <= layout.width && a.bottom() <= layout.height, "{name}: {a:?}");
        solids[..at].iter().for_each(|&b| assert!(!overlap(a, b), "{name}: {a:?} overlaps {b:?}"));
    }
    for (_, area, actions) in &layout.boxes {
        assert!(actions.area.right() < area.right() && actions.area.bottom() < area.bottom(), "{name}: {actions:?}");
    }
    let mut lines: Vec<(usize, Area)> = Vec::new();
    for (index, wire) in layout.wires.iter().enumerate() {
        for pair in wire.points.windows(2) {
            let ((x, y), (right, bottom)) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
            assert!((x == right) != (y == bottom), "{name}: {wire:?} is not orthogonal");
            let line = Area { x, y, width: right - x, height: bottom - y };
            solids.iter().for_each(|&solid| assert!(!overlap(line, solid), "{name}: {wire:?} runs through {solid:?}"));
            let thick = Area { x: x - 2, y: y - 2, width: line.width + 4, height: line.height + 4 };
            let crossed = lines.iter().find(|&&(other, line)| other != index && overlap(thick, line));
            assert!(crossed.is_none(), "{name}: {wire:?} meets {crossed:?}");
            lines.push((index, thick));
        }
    }
    let box_of = |state| layout.boxes.iter().find(|placed| placed.0 == state).unwrap().1;
    for (wire, arc) in layout.wires.iter().filter_map(|wire| Some((wire, &drawing.arcs[wire.arc?]))) {
        assert!(arc.from.is_none_or(|from| on_edge(wire.points[0], box_of(from))), "{name}: {wire:?}");
        let (end, named) = wire.tag.unwrap_or_else(|| (box_of(arc.to), arc.to));
        assert!(named == arc.to && on_edge(*wire.points.last().unwrap(), end), "{name}: {wire:?}");
    }
}

#[test]
fn nothing_overlaps_in_any_diagram_of_the_library() {
    for builtin in builtins() {
        let spec = load(builtin.name).unwrap();
        assert!(!spec.diagrams.is_empty());
        (0..spec.diagrams.len()).for_each(|id| assert_legible(&Drawing::of(&spec, DiagramId(id))));
        if let Some(base) = &spec.base {
            changes(&load(base).unwrap(), &spec).iter().for_each(assert_legible);
        }
    }
}

#[test]
fn an_added_state_follows_the_state_that_leads_to_it() {
    let drawings = changes(&load("802.3bt").unwrap(), &load("autoclass-cancel").unwrap());
    let drawing = drawings.iter().find(|drawing| drawing.name == "pd_autoclass").unwrap();
    let [sheet] = &Layout::sheets(drawing)[..] else { panic!("more than one sheet") };
    let names: Vec<&str> = sheet.boxes.iter().map(|placed| &*drawing.states[placed.0].name).collect();
    assert_eq!(names[1..4], ["WAIT_ACS", "CANCEL_ACS", "FULL_POWER"]);
}

fn lines() -> impl Strategy<Value = Vec<Line>> {
    let line = (1..60usize, 1..5usize).prop_map(|(letters, terms)| vec!["x".repeat(letters); terms].join(" * "));
    prop::collection::vec(line.prop_map(|text| Line::new(&text, Mark::Plain)), 1..3)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn nothing_overlaps_in_random_diagrams(
        states in prop::collection::vec((1..40usize, lines()), 1..14),
        arcs in prop::collection::vec((prop::option::weighted(0.9, 0..100usize), 0..100usize, lines()), 0..30),
    ) {
        let (count, mark, text) = (states.len(), Mark::Plain, String::new);
        let state = |(letters, actions)| DrawnState { name: "S".repeat(letters), about: text(), actions, mark };
        let arc = |(from, to, label): (Option<usize>, usize, _)| {
            DrawnArc { id: text(), from: from.map(|from| from % count), to: to % count, may: false, label, mark }
        };
        let (states, arcs) = (states.into_iter().map(state).collect(), arcs.into_iter().map(arc).collect());
        let (side, notes) = (Side::Link, Vec::new());
        assert_legible(&Drawing { name: text(), title: text(), side, caption: text(), colouring: None, states, arcs, notes });
    }
}
