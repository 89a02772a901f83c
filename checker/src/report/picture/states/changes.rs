//! The diagrams of a proposal laid over those of its base.

use poecheck_spec::{DiagramId, Spec};

use super::{Drawing, DrawnArc, Line, Mark};

/// Every diagram of either spec, with what `after` adds, changes and removes marked.
pub(crate) fn changes(before: &Spec, after: &Spec) -> Vec<Drawing> {
    let mut drawings = Vec::new();
    for (id, diagram) in (0..).map(DiagramId).zip(&after.diagrams) {
        let new = Drawing::of(after, id);
        drawings.push(match before.diagram_named(&diagram.name) {
            Some(old) => merge(Drawing::of(before, old), new),
            None => all(new, Mark::Added),
        });
    }
    let gone = (0..).map(DiagramId).zip(&before.diagrams).filter(|(_, old)| after.diagram_named(&old.name).is_none());
    drawings.extend(gone.map(|(id, _)| all(Drawing::of(before, id), Mark::Removed)));
    drawings.iter_mut().for_each(|drawing| drawing.colouring = Some(format!("Changes from {}", before.name)));
    drawings
}

fn all(mut drawing: Drawing, mark: Mark) -> Drawing {
    drawing.states.iter_mut().for_each(|state| state.mark = mark);
    drawing.arcs.iter_mut().for_each(|arc| arc.mark = mark);
    drawing
}

fn merge(old: Drawing, mut new: Drawing) -> Drawing {
    new.states.iter_mut().for_each(|state| state.mark = Mark::Added);
    new.arcs.iter_mut().for_each(|arc| arc.mark = Mark::Added);
    let mut places = Vec::new();
    for mut state in old.states {
        let place = new.states.iter().position(|kept| kept.name == state.name);
        places.push(place.unwrap_or(new.states.len()));
        if let Some(place) = place {
            let kept = &mut new.states[place];
            kept.mark = if kept.actions == state.actions { Mark::Plain } else { Mark::Changed };
            kept.actions = merge_lines(&state.actions, &kept.actions);
        } else {
            state.mark = Mark::Removed;
            new.states.push(state);
        }
    }
    let placed = |arc: DrawnArc| DrawnArc { from: arc.from.map(|from| places[from]), to: places[arc.to], ..arc };
    let mut arcs: Vec<DrawnArc> = old.arcs.into_iter().map(placed).collect();
    // Equal arcs are paired first, since removing one of two arcs to a target renumbers the other.
    let pairings: [fn(&DrawnArc, &DrawnArc) -> bool; 2] =
        [|a, b| a.label == b.label && a.may == b.may, |a, b| a.id == b.id];
    for same in pairings {
        arcs.retain(|arc| {
            let mut free = new.arcs.iter_mut().filter(|kept| kept.mark == Mark::Added);
            let Some(kept) = free.find(|kept| (kept.from, kept.to) == (arc.from, arc.to) && same(kept, arc)) else {
                return true;
            };
            kept.mark = if pairings[0](kept, arc) { Mark::Plain } else { Mark::Changed };
            kept.label = merge_lines(&arc.label, &kept.label);
            false
        });
    }
    new.arcs.extend(arcs.into_iter().map(|arc| DrawnArc { mark: Mark::Removed, ..arc }));
    // A name that comes into use or goes out of it has not changed for that. Its note is there for the labels.
    let explains = |notes: &[Line], note: &Line| notes.iter().any(|other| other.subject == note.subject);
    let mut notes = merge_lines(&old.notes, &new.notes);
    for note in notes.iter_mut().filter(|note| note.subject.is_some()) {
        if !explains(&old.notes, note) || !explains(&new.notes, note) {
            note.mark = Mark::Plain;
        }
    }
    new.notes = notes;
    if places[0] != 0 {
        new.notes.push(Line::new(&format!("Begins in {}", new.states[places[0]].name), Mark::Removed));
    }
    new
}

/// Both lists in one. A line that has moved is removed in one place and added in another.
fn merge_lines(mut old: &[Line], new: &[Line]) -> Vec<Line> {
    let marked = |line: &Line, mark| Line { mark, ..line.clone() };
    let (mut merged, mut added) = (Vec::new(), Vec::new());
    for line in new {
        match old.iter().position(|kept| kept == line) {
            Some(at) => {
                merged.extend(old[..at].iter().map(|line| marked(line, Mark::Removed)));
                merged.append(&mut added);
                merged.push(line.clone());
                old = &old[at + 1..];
            }
            None => added.push(marked(line, Mark::Added)),
        }
    }
    merged.extend(old.iter().map(|line| marked(line, Mark::Removed)));
    merged.extend(added);
    merged
}
