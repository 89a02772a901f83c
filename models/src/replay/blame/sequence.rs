//! Says what was wrong with an event that no lifted limit would let come.

use indexmap::IndexSet;
use poecheck_spec::Side;

use crate::replay::closure::mark::{Marks, Owner};
use crate::replay::fact::What;
use crate::replay::finding::Breach;
use crate::replay::limit::Trouble;
use crate::replay::observer::binding::StateName;
use crate::replay::observer::view::Observer;
use crate::replay::track::event::Observed;
use crate::replay::track::position::Position;

/// The violation for an event that the diagrams cannot give after `position` at any time.
pub(crate) fn out_of_sequence(
    observer: &mut Observer,
    position: &Position,
    event: &Observed,
    state_names: &[StateName],
) -> Result<Breach, Trouble> {
    let fact = event.fact();
    let mode = observer.usual_mode(fact);
    let (set, label) = position.departure(observer, event, mode)?;
    let instead = observer.closure(set.config, label)?.instead & !event.marks;
    let spec = observer.graph.automaton.spec();
    let name_of = |what: What| match what {
        What::Event(id) => spec[id].name.clone(),
        What::State(key) => format!("state {}", state_names[key.0].0),
    };
    let owners = |marks: Marks| {
        let all = observer.graph.marks.iter().enumerate();
        all.filter(move |(bit, _)| marks >> bit & 1 == 1).map(|(_, mark)| mark.owner)
    };
    let words = |owner: Owner| match owner {
        Owner::State(key) => name_of(What::State(key)),
        Owner::Observation(index) => {
            let observation = &spec.observations[index];
            let (event, same) = (&spec[observation.event], fact.what == What::Event(observation.event));
            let fields = observation.is.iter().filter(|_| same).map(|&(field, value)| {
                format!(" {}={}", event.fields[field].name, spec.show(event.fields[field].ty, value))
            });
            event.name.clone() + &fields.collect::<String>()
        }
    };
    let allowed: IndexSet<String> = owners(instead).map(words).collect();
    let allowed = if allowed.is_empty() { "nothing".to_owned() } else { Vec::from_iter(allowed).join(", ") };
    let observation = owners(event.marks).find_map(|owner| match owner {
        Owner::Observation(index) => Some(&spec.observations[index]),
        Owner::State(_) => None,
    });
    let seen = match owners(event.marks).collect::<Vec<Owner>>()[..] {
        [] => "the log goes on with an event missing".to_owned(),
        [only] => format!("{} cannot come here", words(only)),
        _ => format!("{} cannot come here", name_of(fact.what)),
    };
    let message = format!("{seen}; of the recorded events the diagrams allow {allowed}");
    let (rule, side) = observation.map_or(("sequence", Side::Link), |own| (own.rule.as_str(), own.side));
    Ok(Breach::of_the_diagrams(fact, rule, side, message))
}
