//! The events that a port's report shows: those that the spec has listed, and the timeline for pictures.

use std::collections::VecDeque;

use poecheck_models::{Fact, Origin, Situation, What};
use poecheck_spec::{EventId, Spec, VariableId};
use poecheck_traces::Event;

use super::bind::value_of;
use super::{Listed, Moment, PortReport};
use crate::analysis::check::Micros;

/// How many power-ups and the like are listed for a port.
const MOST_LISTED: usize = 20;
/// How many events of a port a timeline holds. Older ones make room until the first violation.
const MOST_MOMENTS: usize = 5000;

/// An event that is to be shown once it has been judged.
struct Asked {
    fact: Fact,
    text: String,
    for_list: bool,
}

#[derive(Default)]
pub(super) struct Listing {
    asked: VecDeque<Asked>,
    /// The latest listed event, so that two events under one name are listed once.
    last_listed: Option<EventId>,
    /// How many have been counted for the list.
    count: usize,
}

impl Listing {
    /// Takes note of an event, and says whether the report needs what is known after it.
    pub fn ask(
        &mut self,
        spec: &Spec,
        report: &mut PortReport,
        (event, fact): (&Event, &Fact),
        timeline: bool,
    ) -> bool {
        let mut for_list = false;
        if let What::Event(id) = fact.what
            && spec[id].listed.is_some()
        {
            let continues = self.last_listed.replace(id).is_some_and(|last| continues(spec, last, id));
            self.count += usize::from(!continues);
            for_list = self.count <= MOST_LISTED;
            report.more_listed += u64::from(!for_list && !continues);
        }
        let asked = for_list || (timeline && (report.timeline.len() < MOST_MOMENTS || report.violations.is_empty()));
        if asked {
            // Of two events that merged files give for one moment, only one is ever answered.
            self.asked.drain(..self.asked.len().saturating_sub(MOST_MOMENTS));
            self.asked.push_back(Asked { fact: fact.clone(), text: describe(event), for_list });
        }
        asked
    }

    /// Shows an event that has been judged. `situation` has the declared values too.
    pub fn show(
        &mut self,
        (spec, files): (&Spec, &[String]),
        report: &mut PortReport,
        (origin, what): (Origin, What),
        situation: &Situation,
        timeline: bool,
    ) {
        let position = self.asked.iter().position(|asked| (asked.fact.origin, asked.fact.what) == (origin, what));
        let Some(Asked { fact, text, for_list }) = position.and_then(|position| self.asked.remove(position)) else {
            return;
        };
        if let What::Event(id) = what
            && let Some(name) = spec[id].listed.as_ref().filter(|_| for_list)
        {
            report.listed.pop_if(|last| continues(spec, last.kind, id));
            report.listed.push(Listed {
                kind: id,
                name: name.clone(),
                file: files[origin.source].clone(),
                line: origin.line,
                time: Micros(fact.time),
                event: text.clone(),
                known: situation.values.iter().filter_map(|&(id, value)| known(spec, id, value)).collect(),
            });
        }
        if report.timeline.len() == MOST_MOMENTS && report.violations.is_empty() {
            report.timeline.drain(..MOST_MOMENTS / 2);
        }
        if timeline && report.timeline.len() < MOST_MOMENTS {
            report.timeline.push(moment(spec, &fact, text, situation));
        }
    }
}

/// Of two events with one name, as the start and the end of a power-up, the later stands for both.
fn continues(spec: &Spec, last: EventId, next: EventId) -> bool {
    last < next && spec[last].listed == spec[next].listed
}

fn moment(spec: &Spec, fact: &Fact, event: String, situation: &Situation) -> Moment {
    let variables = situation.values.iter().map(|&(id, value)| (&spec[id], value));
    let variables = variables.filter(|(variable, _)| !variable.hidden && variable.input.is_none());
    let mut values: Vec<_> = variables.map(|(variable, value)| (variable.name.clone(), variable.ty, value)).collect();
    if let What::Event(id) = fact.what {
        let given = spec[id].fields.iter().zip(&fact.values).filter_map(|(field, value)| Some((field, (*value)?)));
        values.extend(given.map(|(field, value)| (format!("{}.{}", spec[id].name, field.name), field.ty, value)));
    }
    let states = situation.states.iter().map(|(id, states)| {
        let diagram = &spec[*id];
        (diagram.name.clone(), diagram.side.into(), states.iter().map(|&s| diagram.states[s].name.clone()).collect())
    });
    Moment { line: fact.origin.line, time: Micros(fact.time), event, values, states: states.collect() }
}

fn describe(event: &Event) -> String {
    event.fields.iter().fold(event.kind.to_string(), |text, (key, value)| format!("{text} {key}={value}"))
}

/// `pse.type=4`, for an input that a log can declare.
pub(super) fn known(spec: &Spec, id: VariableId, value: i64) -> Option<String> {
    let (subject, key) = spec[id].input.as_ref()?.declared.as_ref()?;
    Some(format!("{subject}.{key}={}", value_of(spec, spec[id].ty, value)))
}
