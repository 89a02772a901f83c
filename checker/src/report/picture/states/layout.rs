//! Where each part of a state diagram goes, in pixels.
//!
//! States stand in columns, and a sheet holds two columns. Every entry and exit has a row of its own, as high as its label, and its stem stands to
//! the left of the labels beside it. So nothing overlaps, whatever the text.

use rustc_hash::FxHashMap;

use super::arrange::{Route, Routes, is_newcomer, order, route};
use super::{Drawing, DrawnState, Line, Mark};
use crate::report::picture::svg::{LINE, text_width};

pub(super) const MARGIN: i32 = 16;
pub(super) const HEADING: i32 = 20;
/// Between stems, lanes and ports.
const PITCH: i32 = 14;
const TAG_HEIGHT: i32 = 16;
const COLUMN_GAP: i32 = 30;
/// The cells after which an action or a label is wrapped.
const WRAP: usize = 48;
/// The height that a column is kept near, so that a sheet with its caption can be read on one page.
const COLUMN_HEIGHT: i32 = 900;
const COLUMNS_A_SHEET: usize = 2;
/// How much higher a column may grow to keep a changed state with its neighbours.
const LEEWAY: i32 = 250;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Area {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

impl Area {
    pub fn right(self) -> i32 {
        self.x + self.width
    }

    pub fn bottom(self) -> i32 {
        self.y + self.height
    }
}

/// Lines of text, already wrapped.
#[derive(Clone, Debug, Default)]
pub(super) struct Text {
    pub area: Area,
    pub lines: Vec<Line>,
}

impl Text {
    /// A line with no mark of its own takes `mark`, unless that is `Changed`: then it is one that stayed.
    pub fn new(x: i32, y: i32, lines: &[Line], mark: Mark, most: usize) -> Self {
        let pieces = lines.iter().flat_map(|line| {
            let mark = if line.mark.is_plain() && mark != Mark::Changed { mark } else { line.mark };
            line.rows(most).map(move |text| Line { text, mark, ..Line::default() })
        });
        let lines: Vec<Line> = pieces.collect();
        let width = lines.iter().map(|line| text_width(&line.text)).max().unwrap_or(0);
        Self { area: Area { x, y, width, height: LINE * lines.len() as i32 }, lines }
    }
}

/// An arrow, with its label and the connector at one of its ends.
#[derive(Clone, Debug, Default)]
pub(super) struct Wire {
    /// `None` for BEGIN, and for the arrow from a connector into its state.
    pub arc: Option<usize>,
    pub points: Vec<(i32, i32)>,
    pub label: Text,
    /// A connector, and the state that it names.
    pub tag: Option<(Area, usize)>,
}

/// One sheet.
#[derive(Debug, Default)]
pub(super) struct Layout {
    pub width: i32,
    pub height: i32,
    /// Each state's index, box and actions.
    pub boxes: Vec<(usize, Area, Text)>,
    pub wires: Vec<Wire>,
    /// For each state, the text of a connector to it. It names the state's sheet if that is another.
    pub tags: Vec<String>,
}

impl Layout {
    pub fn sheets(drawing: &Drawing) -> Vec<Self> {
        let single = Self::in_sheets(drawing, &[order(drawing)]).remove(0);
        if single.height <= COLUMN_HEIGHT {
            return vec![single];
        }
        let count = (single.height as usize).div_ceil(COLUMN_HEIGHT as usize).next_multiple_of(COLUMNS_A_SHEET);
        let (mut columns, mut column, mut after_newcomer) = (vec![Vec::new(); count], 0, false);
        for &(state, area, _) in &single.boxes {
            let clings = std::mem::replace(&mut after_newcomer, is_newcomer(drawing, state)) || after_newcomer;
            let bottom = (area.bottom() - if clings { LEEWAY } else { 0 }).max(0);
            column = column.max(bottom as usize * count / single.height as usize);
            columns[column].push(state);
        }
        columns.retain(|column| !column.is_empty());
        Self::in_sheets(drawing, &columns)
    }

    fn in_sheets(drawing: &Drawing, columns: &[Vec<usize>]) -> Vec<Self> {
        let routes = route(drawing, columns);
        let mut sheet_of = vec![0; drawing.states.len()];
        for (column, states) in columns.iter().enumerate() {
            states.iter().for_each(|&state| sheet_of[state] = column / COLUMNS_A_SHEET);
        }
        let sheet = |(number, columns)| {
            let tag = |(state, &own): (&DrawnState, &usize)| {
                if own == number { state.name.clone() } else { format!("{} (sheet {})", state.name, own + 1) }
            };
            Self::sheet(drawing, &routes, columns, drawing.states.iter().zip(&sheet_of).map(tag).collect())
        };
        columns.chunks(COLUMNS_A_SHEET).enumerate().map(sheet).collect()
    }

    fn sheet(drawing: &Drawing, routes: &Routes, columns: &[Vec<usize>], tags: Vec<String>) -> Self {
        let mut entries = vec![Vec::new(); drawing.states.len()];
        drawing.arcs.iter().enumerate().for_each(|(index, arc)| entries[arc.to].push(index));
        let mut layout = Self { tags, ..Self::default() };
        let mut left = MARGIN;
        for states in columns {
            let (first_box, first_wire) = (layout.boxes.len(), layout.wires.len());
            let mut column = Column { drawing, routes, layout: &mut layout, left, right: left, y: MARGIN };
            let width = states.iter().map(|&state| column.box_width(state, &entries[state])).max().unwrap_or(0);
            for &state in states {
                column.entries(state, &entries[state]);
                column.state(state, width);
                column.exits(state);
            }
            column.join(first_box, first_wire);
            let (right, bottom) = (column.right, column.y);
            (layout.width, layout.height) = (right + MARGIN, layout.height.max(bottom));
            left = right + COLUMN_GAP;
        }
        layout
    }
}

/// A column being filled from the top.
struct Column<'a> {
    drawing: &'a Drawing,
    routes: &'a Routes,
    layout: &'a mut Layout,
    left: i32,
    right: i32,
    y: i32,
}

impl Column<'_> {
    fn stem(&self, from_left: usize) -> i32 {
        self.left + PITCH * (from_left as i32 + 1)
    }

    fn label(&self, arc: usize, stem: i32) -> Text {
        Text::new(stem + 6, self.y, &self.drawing.arcs[arc].label, self.drawing.arcs[arc].mark, WRAP)
    }

    fn actions(&self, state: usize) -> Text {
        let state = &self.drawing.states[state];
        let mark = if state.mark == Mark::Covered { Mark::Plain } else { state.mark };
        Text::new(self.left + 7, self.y + HEADING + 3, &state.actions, mark, WRAP)
    }

    fn tag(&self, state: usize, x: i32, y: i32) -> Option<(Area, usize)> {
        Some((Area { x, y, width: text_width(&self.layout.tags[state]) + 16, height: TAG_HEIGHT }, state))
    }

    fn box_width(&self, state: usize, entries: &[usize]) -> i32 {
        let globals = entries.iter().filter(|&&arc| self.routes.routes[arc] == Route::Global).count();
        let stems = PITCH * (self.routes.exits[state].len().max(globals + 2) as i32 + 2);
        (text_width(&self.drawing.states[state].name).max(self.actions(state).area.width) + 16).max(stems).max(130)
    }

    fn add(&mut self, wire: Wire) {
        self.right = self.right.max(wire.label.area.right()).max(wire.tag.map_or(0, |(area, _)| area.right()));
        self.layout.wires.push(wire);
    }

    /// BEGIN, the open arrows, and one connector for all the arcs that come from afar.
    fn entries(&mut self, state: usize, arcs: &[usize]) {
        let routes = &self.routes.routes;
        let routed = |route| arcs.iter().copied().filter(move |&arc| routes[arc] == route);
        let (globals, connected) = (routed(Route::Global).map(Some), routed(Route::Connector).next().is_some());
        let says_begin = |arc: usize| self.drawing.arcs[arc].label[0].names().any(|name| name == "BEGIN");
        let begins = state == 0 && !routed(Route::Global).any(says_begin);
        let open: Vec<Option<usize>> = begins.then_some(None).into_iter().chain(globals).collect();
        let mut wires = Vec::new();
        for arc in open {
            let x = self.stem(wires.len() + 1);
            let begin = || Text::new(x + 6, self.y, &[Line::new("BEGIN", Mark::Plain)], Mark::Plain, WRAP);
            let label = arc.map_or_else(begin, |arc| self.label(arc, x));
            let points = vec![(x, self.y + 2)];
            self.y = label.area.bottom() + 4;
            wires.push(Wire { arc, points, label, tag: None });
        }
        if connected {
            let x = self.stem(wires.len() + 1);
            let tag = self.tag(state, x - 7, self.y);
            wires.push(Wire { points: vec![(x, self.y + TAG_HEIGHT)], tag, ..Wire::default() });
            self.y += TAG_HEIGHT + 5;
        }
        self.y += 8;
        for mut wire in wires {
            wire.points.push((wire.points[0].0, self.y));
            self.add(wire);
        }
    }

    fn state(&mut self, state: usize, width: i32) {
        let actions = self.actions(state);
        let height = (HEADING + actions.area.height + 8).max(PITCH * (self.routes.ports[state].len() as i32 + 1));
        let area = Area { x: self.left, y: self.y, width, height };
        (self.right, self.y) = (self.right.max(area.right()), area.bottom());
        self.layout.boxes.push((state, area, actions));
    }

    /// The first exit has the rightmost stem and the highest row. [`Self::join`] completes all but the connectors.
    fn exits(&mut self, state: usize) {
        let (exits, top) = (&self.routes.exits[state], self.y);
        let leftmost = usize::from(exits.last().is_some_and(|&arc| self.routes.routes[arc] != Route::Down));
        let mut wires = Vec::new();
        self.y += 4;
        for (row, &arc) in exits.iter().enumerate() {
            let x = self.stem(leftmost + exits.len() - 1 - row);
            let label = self.label(arc, x);
            let turn = label.area.bottom() + 2;
            wires.push((arc, Wire { arc: Some(arc), points: vec![(x, top), (x, turn)], label, tag: None }));
            self.y = turn + 8;
        }
        let turning = wires.iter().filter(|(arc, _)| self.routes.routes[*arc] != Route::Down);
        let tags = turning.map(|(_, wire)| wire.label.area.right()).max().unwrap_or(0) + 12;
        for (arc, mut wire) in wires {
            let turn = wire.points[1].1;
            match self.routes.routes[arc] {
                Route::Connector => {
                    wire.points.push((tags, turn));
                    wire.tag = self.tag(self.drawing.arcs[arc].to, tags, turn - TAG_HEIGHT / 2);
                }
                // It is not above a line, so it can stand clear of the tag in the row before.
                Route::Down if exits.len() > 1 => {
                    wire.label.area.y += 4;
                    self.y += 2;
                }
                _ => {}
            }
            self.add(wire);
        }
        self.y += if leftmost == 1 || exits.is_empty() { 18 } else { 0 };
    }

    /// Leads the column's lines to their targets, now that those have their places.
    fn join(&mut self, first_box: usize, first_wire: usize) {
        let (boxes, wires) = (&self.layout.boxes[first_box..], &mut self.layout.wires[first_wire..]);
        let targets: FxHashMap<usize, Area> = boxes.iter().map(|&(state, area, _)| (state, area)).collect();
        let parts = wires.iter().flat_map(|wire| wire.tag.map(|(area, _)| area).into_iter().chain([wire.label.area]));
        let mut taken: Vec<Area> = parts.chain(targets.values().copied()).collect();
        let mut lanes = Vec::new();
        for wire in wires {
            match wire.arc.map(|arc| (arc, self.routes.routes[arc], self.drawing.arcs[arc].to)) {
                Some((_, Route::Down, to)) => wire.points[1].1 = targets[&to].y,
                Some((arc, Route::Lane(lane), to)) => lanes.push((lane, arc, to, wire)),
                _ => {}
            }
        }
        lanes.sort_by_key(|&(lane, ..)| lane);
        for (_, arc, to, wire) in lanes {
            let (target, ports, turn) = (targets[&to], &self.routes.ports[to], wire.points[1].1);
            let port = ports.iter().position(|&other| other == arc).unwrap_or(0) as i32;
            let y = target.y + target.height * (port + 1) / (ports.len() as i32 + 1);
            let (top, bottom) = (y.min(turn), y.max(turn));
            let passed = taken.iter().filter(|area| area.y < bottom + 4 && top - 4 < area.bottom());
            let x = passed.map(|area| area.right()).max().unwrap_or(0).max(target.right() + 6) + PITCH;
            wire.points.extend([(x, turn), (x, y), (target.right(), y)]);
            taken.push(Area { x, y: top, width: 0, height: bottom - top });
            self.right = self.right.max(x);
        }
    }
}
