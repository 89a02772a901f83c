//! The order of a diagram's states, and which of its arcs are drawn as lines.

use super::{Drawing, DrawnState, Mark};

/// An arc to a state further away than this many places becomes a connector.
const REACH: usize = 5;
/// The most arcs that run side by side.
const LANES: usize = 4;

/// How an arc gets to its target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Route {
    /// An open arrow.
    Global,
    /// Straight down to the next state.
    Down,
    /// Along the right of the column, in this lane from the inside.
    Lane(usize),
    /// To a tag with the target's name.
    Connector,
}

/// Whether a proposal has brought the state into a diagram that was there before, or taken it out.
pub(super) fn is_newcomer(drawing: &Drawing, state: usize) -> bool {
    let comes_or_goes = |state: &DrawnState| matches!(state.mark, Mark::Added | Mark::Removed);
    state > 0 && comes_or_goes(&drawing.states[state]) && !drawing.states.iter().all(comes_or_goes)
}

/// The states in chains: each is followed by one that it leads to, by preference the one written next. An overlay's
/// states are written last, so each of those is put after a state that leads to it, or else before one it leads to.
pub(super) fn order(drawing: &Drawing) -> Vec<usize> {
    let count = drawing.states.len();
    let mut targets = vec![Vec::new(); count];
    drawing.arcs.iter().for_each(|arc| arc.from.into_iter().for_each(|from| targets[from].push(arc.to)));
    let mut placed: Vec<bool> = (0..count).map(|state| is_newcomer(drawing, state)).collect();
    let mut newcomers: Vec<usize> = (0..count).filter(|&state| placed[state]).collect();
    let mut order = Vec::new();
    for start in 0..count {
        let mut next = Some(start).filter(|&start| !placed[start]);
        while let Some(state) = next {
            placed[state] = true;
            order.push(state);
            let free = targets[state].iter().copied().filter(|&to| !placed[to]);
            next = free.min_by_key(|&to| (to < state, to));
        }
    }
    while !newcomers.is_empty() {
        let after_source = |&new: &usize| order.iter().rposition(|&from| targets[from].contains(&new)).map(|at| at + 1);
        let before_target = || order.iter().skip(1).position(|to| targets[newcomers[0]].contains(to)).map(|at| at + 1);
        let led_to = newcomers.iter().enumerate().find_map(|(index, new)| Some((index, after_source(new)?)));
        let (index, place) = led_to.unwrap_or_else(|| (0, before_target().unwrap_or(order.len())));
        order.insert(place, newcomers.remove(index));
    }
    order
}

/// The routes of a diagram whose states stand in columns.
pub(super) struct Routes {
    /// For each arc.
    pub routes: Vec<Route>,
    /// For each state, its exits from top to bottom.
    pub exits: Vec<Vec<usize>>,
    /// For each state, the lanes' arcs that end at its right side, from top to bottom.
    pub ports: Vec<Vec<usize>>,
}

/// A height in a column: a state's place in it, then 0 for its box or 1 and more for its exits.
type Level = (usize, usize);

/// Routes arcs so that no two lines cross: lanes nest, and an arc that would cross one becomes a connector.
pub(super) fn route(drawing: &Drawing, columns: &[Vec<usize>]) -> Routes {
    let (arcs, count) = (&drawing.arcs, drawing.states.len());
    let mut seats = vec![(0, 0); count];
    for (column, states) in columns.iter().enumerate() {
        states.iter().enumerate().for_each(|(place, &state)| seats[state] = (column, place));
    }
    let mut routes = vec![Route::Global; arcs.len()];
    let mut exits = vec![Vec::new(); count];
    arcs.iter().enumerate().for_each(|(index, arc)| arc.from.into_iter().for_each(|from| exits[from].push(index)));
    let mut near: Vec<(usize, usize, Level, Level)> = Vec::new();
    for (&(column, place), exits) in seats.iter().zip(&mut exits) {
        let target = |index: usize| seats[arcs[index].to];
        let down = exits.iter().copied().find(|&index| target(index) == (column, place + 1));
        // Arcs upward come first and arcs downward last, so that those of one state nest.
        exits.sort_by_key(|&index| {
            let (to_column, to) = target(index);
            (Some(index) == down, to_column == column, to > place, usize::MAX - to)
        });
        for (row, &index) in exits.iter().enumerate() {
            let (to_column, to) = target(index);
            routes[index] = if Some(index) == down { Route::Down } else { Route::Connector };
            if Some(index) != down && to_column == column && to.abs_diff(place) <= REACH {
                let ends = [(place, row + 1), (to, 0)];
                near.push((index, column, ends[0].min(ends[1]), ends[0].max(ends[1])));
            }
        }
    }
    // An arc comes after all that lie inside it.
    near.sort_by_key(|&(_, _, top, bottom)| (bottom.0 - top.0, std::cmp::Reverse(top), bottom));
    let mut laid: Vec<Vec<(Level, Level, usize)>> = vec![Vec::new(); columns.len()];
    let mut ports = vec![Vec::new(); count];
    for (index, column, top, bottom) in near {
        let met = laid[column].iter().filter(|other| other.0 < bottom && top < other.1);
        let lane = met.clone().map(|other| other.2 + 1).max().unwrap_or(0);
        if lane < LANES && met.clone().all(|other| top <= other.0 && other.1 <= bottom) {
            laid[column].push((top, bottom, lane));
            routes[index] = Route::Lane(lane);
            let from_above = bottom.1 == 0;
            ports[arcs[index].to].push((if from_above { lane } else { 2 * LANES - lane }, index));
        }
    }
    ports.iter_mut().for_each(|ports| ports.sort_unstable());
    let ports = ports.into_iter().map(|ports| ports.into_iter().map(|(_, index)| index).collect()).collect();
    Routes { routes, exits, ports }
}
