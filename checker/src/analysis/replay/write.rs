//! Writes a run of the model as a native trace.

use poecheck_models::{ConcreteRun, Fact, ModelError, Recorder, What};
use poecheck_spec::{EventId, Spec, VariableId};
use poecheck_traces::{Directive, Event, Fields, Micros, Record, Start, TraceWriter};

use super::bind::value_of;

/// What stands above the events.
pub(crate) struct Header<'a> {
    pub comment: &'a str,
    /// The name or path of the spec.
    pub spec: &'a str,
    /// Those that a log can declare are declared.
    pub inputs: &'a [(VariableId, i64)],
    pub recorded: &'a [EventId],
}

/// The trace of a counterexample.
pub(crate) fn write_run(run: &ConcreteRun, spec: &str, comment: &str) -> Result<String, ModelError> {
    let mut recorder = Recorder::new(&run.automaton);
    let mut before = &run.initial;
    for moment in &run.moments {
        recorder.step(moment.time, before, &moment.slots)?;
        before = &moment.slots;
    }
    recorder.finish(run.end, before)?;
    let header = Header { comment, spec, inputs: &run.inputs, recorded: &recorder.recorded() };
    Ok(write_trace(run.automaton.spec(), &header, recorder.facts(), run.end))
}

/// A trace of one port, from the model's time zero to `end`.
pub(crate) fn write_trace(spec: &Spec, header: &Header<'_>, facts: &[Fact], end: i64) -> String {
    let mut declared: Vec<Directive> = Vec::new();
    for &(id, value) in header.inputs {
        let Some((own, key)) = spec[id].input.as_ref().and_then(|input| input.declared.as_ref()) else { continue };
        let field = (key.into(), value_of(spec, spec[id].ty, value));
        match declared.iter_mut().find(|each| matches!(each, Directive::Declare { subject, .. } if subject == own)) {
            Some(Directive::Declare { fields, .. }) => fields.push(field),
            _ => declared.push(Directive::Declare {
                subject: own.into(),
                port: None,
                fields: Fields::from_iter([field]),
            }),
        }
    }
    let records = Directive::Records(header.recorded.iter().map(|&id| spec[id].name.as_str().into()).collect());
    let directives = [Directive::Spec(header.spec.to_owned())].into_iter().chain(declared);
    let directives = directives.chain([Directive::Start(Start::Idle), records]);
    let events = facts.iter().filter_map(|fact| {
        let What::Event(id) = fact.what else { return None };
        let given = spec[id].fields.iter().zip(&fact.values);
        let fields =
            given.filter_map(|(field, value)| Some((field.name.as_str().into(), value_of(spec, field.ty, (*value)?))));
        let (time, uncertainty, kind) = (Micros(fact.time), Micros(fact.uncertainty), spec[id].name.as_str().into());
        Some(Record::Event(Event {
            time,
            uncertainty,
            port: "1".into(),
            kind,
            fields: fields.collect(),
            line: 0,
            source: 0,
        }))
    });
    let uncertainty = Micros(facts.last().map_or(0, |fact| fact.uncertainty));
    let later = facts.last().is_none_or(|fact| fact.time < end);
    let alive = later.then_some(Record::Alive { time: Micros(end), uncertainty, line: 0, source: 0 });
    let records =
        directives.map(|directive| Record::Directive { directive, line: 0, source: 0 }).chain(events).chain(alive);
    let mut writer = TraceWriter::new(Vec::new());
    let written = writer.comment(header.comment).and_then(|()| records.into_iter().try_for_each(|r| writer.write(&r)));
    written.expect("a vector takes any write");
    String::from_utf8_lossy(&writer.into_inner()).into_owned()
}
