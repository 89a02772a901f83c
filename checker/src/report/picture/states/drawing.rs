//! What a state diagram's picture shows, apart from where.

use poecheck_models::ArcRef;
use poecheck_spec::{Confidence, Diagram, DiagramId, Spec, Urgency};
use serde::Serialize;

use super::line::{Line, Mark, printed_actions};
use super::notes::notes;
use crate::analysis::place::Side;
use crate::analysis::replay::{Covered, ReplayReport};
use crate::report::picture::svg::one_line;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct DrawnState {
    pub name: String,
    pub about: String,
    pub actions: Vec<Line>,
    #[serde(skip_serializing_if = "Mark::is_plain")]
    pub mark: Mark,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct DrawnArc {
    pub id: String,
    /// An index into the states; `None` for a global arc.
    pub from: Option<usize>,
    pub to: usize,
    pub may: bool,
    /// The condition, then each action after a `/`.
    pub label: Vec<Line>,
    #[serde(skip_serializing_if = "Mark::is_plain")]
    pub mark: Mark,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Drawing {
    pub name: String,
    pub title: String,
    pub side: Side,
    /// The spec, the clause, and how far the diagram can be trusted.
    pub caption: String,
    /// What the colours stand for, if there are any.
    pub colouring: Option<String>,
    /// The first is where the diagram begins.
    pub states: Vec<DrawnState>,
    pub arcs: Vec<DrawnArc>,
    /// When it is active, what its timers and helper names stand for, and what it leaves out.
    pub notes: Vec<Line>,
}

impl Drawing {
    pub fn of(spec: &Spec, id: DiagramId) -> Self {
        let diagram = &spec[id];
        let states = diagram.states.iter().map(|state| DrawnState {
            name: state.name.clone(),
            about: state.about.clone(),
            actions: printed_actions(&state.actions),
            mark: Mark::Plain,
        });
        let arcs = arcs_of(spec, id).map(|at| {
            let arc = at.of(spec);
            let actions = printed_actions(&arc.actions).into_iter().map(Line::after_stroke);
            let label = std::iter::once(Line::expression(&arc.condition.text)).chain(actions).collect();
            let may = arc.urgency == Urgency::May;
            DrawnArc { id: arc.id.clone(), from: at.state, to: arc.to, may, label, mark: Mark::Plain }
        });
        let mut drawing = Self {
            name: diagram.name.clone(),
            title: one_line(if diagram.title.is_empty() { &diagram.name } else { &diagram.title }),
            side: diagram.side.into(),
            caption: caption(spec, diagram),
            colouring: None,
            states: states.collect(),
            arcs: arcs.collect(),
            notes: Vec::new(),
        };
        drawing.notes = notes(spec, diagram, drawing.lines(|_| true));
        drawing
    }

    pub fn all(spec: &Spec) -> Vec<Self> {
        (0..spec.diagrams.len()).map(|id| Self::of(spec, DiagramId(id))).collect()
    }

    /// Colours the states and arcs that a log or a run, named by `what`, went through.
    pub fn covered(
        spec: &Spec,
        id: DiagramId,
        what: &str,
        entered: impl Fn(usize) -> bool,
        taken: impl Fn(ArcRef) -> bool,
    ) -> Self {
        let mut drawing = Self::of(spec, id);
        let mark = |covered| if covered { Mark::Covered } else { Mark::Uncovered };
        drawing.states.iter_mut().enumerate().for_each(|(index, state)| state.mark = mark(entered(index)));
        drawing.arcs.iter_mut().zip(arcs_of(spec, id)).for_each(|(arc, at)| arc.mark = mark(taken(at)));
        drawing.colouring = Some(format!("Covered by {what}"));
        drawing
    }

    /// Every diagram of the spec that judged some logs, with what they went through for certain.
    pub fn replayed(report: &ReplayReport) -> Vec<Self> {
        let Some(Covered { spec, states, arcs }) = &report.covered else { return Vec::new() };
        let what = match &report.files[..] {
            [only] => format!("{} for certain", only.file),
            _ => "the logs for certain".to_owned(),
        };
        let draw =
            |id| Self::covered(spec, id, &what, |state| states.contains(&(id, state)), |arc| arcs.contains(&arc));
        (0..spec.diagrams.len()).map(DiagramId).map(draw).collect()
    }

    /// The actions of some states, and the labels of the arcs that are drawn beside them.
    pub(super) fn lines(&self, wanted: impl Fn(usize) -> bool + Copy) -> impl Iterator<Item = &Line> {
        let states = self.states.iter().enumerate().filter(move |(index, _)| wanted(*index));
        let arcs = self.arcs.iter().filter(move |arc| wanted(arc.from.unwrap_or(arc.to)));
        states.flat_map(|(_, state)| &state.actions).chain(arcs.flat_map(|arc| &arc.label))
    }

    /// Whether any state, arc or note has this mark.
    pub fn has(&self, mark: Mark) -> bool {
        self.states.iter().any(|state| state.mark == mark)
            || self.arcs.iter().any(|arc| arc.mark == mark)
            || self.notes.iter().any(|note| note.mark == mark)
    }

    pub fn is_changed(&self) -> bool {
        [Mark::Added, Mark::Changed, Mark::Removed].into_iter().any(|mark| self.has(mark))
    }
}

fn arcs_of(spec: &Spec, diagram: DiagramId) -> impl Iterator<Item = ArcRef> {
    let exits = spec[diagram].states.iter().enumerate().map(|(index, state)| (Some(index), state.exits.len()));
    let lists = std::iter::once((None, spec[diagram].global.len())).chain(exits);
    lists.flat_map(move |(state, count)| (0..count).map(move |index| ArcRef { diagram, state, index }))
}

fn caption(spec: &Spec, diagram: &Diagram) -> String {
    let provenance = &diagram.provenance;
    let trust = match provenance.confidence {
        Confidence::Reconstructed => "A reconstruction, not the standard's own figure.".to_owned(),
        Confidence::Assumed => "Assumed for the model; the standard has no such figure.".to_owned(),
        Confidence::Sourced => format!("Source: {}.", provenance.source.as_deref().unwrap_or_default()),
        confidence => format!("Confidence: {confidence}."),
    };
    let clause = provenance.clause.as_ref().map_or(String::new(), |clause| format!(" ({clause})"));
    one_line(&format!("Diagram {} of {}{clause}. {trust}", diagram.name, spec.name))
}
