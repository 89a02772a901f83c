//! What a state diagram's picture shows, apart from where.

use poecheck_models::ArcRef;
use poecheck_spec::{Action, Confidence, Diagram, DiagramId, Expiry, Figure, Range, Spec, Timer, Urgency};
use serde::Serialize;

use crate::analysis::place::Side;
use crate::analysis::replay::{Covered, ReplayReport};
use crate::report::picture::svg::{AMBER, BLUE, GREEN, GREY, INK, RED, one_line};

/// Why a part is coloured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mark {
    #[default]
    Plain,
    Added,
    Changed,
    Removed,
    Covered,
    Uncovered,
}

impl Mark {
    pub(super) fn is_plain(&self) -> bool {
        *self == Self::Plain
    }

    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Plain => "",
            Self::Added => "added",
            Self::Changed => "changed",
            Self::Removed => "removed",
            Self::Covered => "covered",
            Self::Uncovered => "not covered",
        }
    }

    /// The colour of lines and text, and that of a state's heading.
    pub(super) fn colours(self) -> (&'static str, &'static str) {
        match self {
            Self::Plain => (INK, "#eef1f4"),
            Self::Added => (GREEN, "#d3f5dc"),
            Self::Changed => (AMBER, "#fff0b8"),
            Self::Removed => (RED, "#ffe0e0"),
            Self::Covered => (BLUE, "#d6e9ff"),
            Self::Uncovered => (GREY, "#ffffff"),
        }
    }
}

/// An action, a condition or a note.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Line {
    pub text: String,
    #[serde(skip_serializing_if = "Mark::is_plain")]
    pub mark: Mark,
}

impl Line {
    pub(super) fn new(text: &str, mark: Mark) -> Self {
        Self { text: one_line(text), mark }
    }
}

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
    /// When it is active, its timers, and what it leaves out.
    pub notes: Vec<Line>,
}

impl Drawing {
    pub fn of(spec: &Spec, id: DiagramId) -> Self {
        let diagram = &spec[id];
        let plain = |text: &str| Line::new(text, Mark::Plain);
        let states = diagram.states.iter().map(|state| DrawnState {
            name: state.name.clone(),
            about: state.about.clone(),
            actions: state.actions.iter().map(|action| plain(&action.text)).collect(),
            mark: Mark::Plain,
        });
        let arcs = arcs_of(spec, id).map(|at| {
            let (arc, action) = (at.of(spec), |action: &Action| plain(&format!("/ {}", action.text)));
            let label = std::iter::once(plain(&arc.condition.text)).chain(arc.actions.iter().map(action)).collect();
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
            notes: diagram.active.iter().map(|active| plain(&format!("Active if {}", active.text))).collect(),
        };
        let used = |timer: &&Timer| drawing.mentions(&timer.name) || drawing.mentions(&format!("{}_done", timer.name));
        let timers: Vec<Line> = spec.timers.iter().filter(used).map(|timer| plain(&timer_note(spec, timer))).collect();
        drawing.notes.extend(timers);
        if !diagram.abstracts.is_empty() {
            drawing.notes.push(plain(&format!("Simplified: {}", diagram.abstracts)));
        }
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

    /// Whether a name stands in an action or a condition.
    pub(super) fn mentions(&self, name: &str) -> bool {
        let actions = self.states.iter().flat_map(|state| &state.actions);
        actions
            .chain(self.arcs.iter().flat_map(|arc| &arc.label))
            .any(|line| crate::report::picture::names(&line.text, name))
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

fn timer_note(spec: &Spec, timer: &Timer) -> String {
    let parameter = &spec[timer.parameter];
    let (lead, end) = match timer.expiry {
        Expiry::Within => ("", ""),
        Expiry::AtMin => ("", ".min"),
        Expiry::AtMax => ("", ".max"),
        Expiry::ByMin => ("by ", ".min"),
    };
    let show = |range: Range| {
        let used = match timer.expiry {
            Expiry::Within => range,
            Expiry::AtMin | Expiry::ByMin => Range { max: range.min, ..range },
            Expiry::AtMax => Range { min: range.max, ..range },
        };
        used.show(parameter.dimension)
    };
    let mut note = format!("{}: {lead}{}{end}", timer.name, parameter.name);
    if let Figure::Range { main, cases } = &parameter.figure {
        note += &format!(", {}", show(*main));
        note.extend(cases.iter().map(|case| format!("; {} if {}", show(case.over(*main)), case.when.text)));
    }
    note
}
