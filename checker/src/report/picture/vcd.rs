//! A counterexample as a Value Change Dump, for waveform viewers.

use poecheck_models::ConcreteRun;
use poecheck_spec::{DiagramId, Side, Type, VariableId};

use crate::report::put;

/// The dump counts in picoseconds. Steps at one instant stand a picosecond apart, so that a viewer shows their order.
const TICKS_PER_MICROSECOND: i128 = 1_000_000;

#[derive(Clone, Copy)]
enum Signal {
    State(DiagramId),
    Variable(VariableId),
}

/// Text as one word, which cannot be taken for a keyword.
fn word(text: &str) -> String {
    text.chars().map(|c| if c.is_ascii_graphic() && !"$\\".contains(c) { c } else { '_' }).collect()
}

/// A short name for the signal with this index, in letters.
fn code(index: usize) -> String {
    let letter = char::from(b'a' + (index % 26) as u8);
    if index < 26 { letter.to_string() } else { format!("{}{letter}", code(index / 26 - 1)) }
}

/// The state of each active diagram, and each variable that the run changes or that is not hidden and not at rest.
fn signals(run: &ConcreteRun, side: Side) -> Vec<Signal> {
    let (automaton, spec) = (&run.automaton, &**run.automaton.spec());
    let states = automaton.diagrams().filter(|&id| spec[id].side == side).map(Signal::State);
    let variables = (0..spec.variables.len()).map(VariableId).filter(|&id| {
        let mut slots = std::iter::once(&run.initial).chain(run.moments.iter().map(|moment| &moment.slots));
        let used = slots.any(|slots| automaton.value_of(id, slots) != Some(spec[id].initial));
        spec[id].side == side && spec[id].input.is_none() && (used || !spec[id].hidden)
    });
    states.chain(variables.map(Signal::Variable)).collect()
}

/// A value change without its code.
fn value(run: &ConcreteRun, signal: Signal, slots: &[i32]) -> Option<String> {
    let (automaton, spec) = (&run.automaton, &**run.automaton.spec());
    Some(match signal {
        Signal::State(id) => format!("s{} ", word(&spec[id].states[automaton.state_of(id, slots)?].name)),
        Signal::Variable(id) => match (spec[id].ty, automaton.value_of(id, slots)?) {
            (Type::Bool, value) => value.to_string(),
            (Type::Symbol, value) => format!("s{} ", word(&spec.show(Type::Symbol, value))),
            (Type::Quantity(dimension), value) => format!("r{} ", value as f64 / dimension.per_si_unit() as f64),
        },
    })
}

pub(crate) fn vcd(property: &str, run: &ConcreteRun) -> String {
    let spec = &**run.automaton.spec();
    let mut out = format!("$version poecheck {} $end\n", env!("CARGO_PKG_VERSION"));
    put!(
        out,
        "$comment A counterexample to {} in {}. Quantities are in SI units. $end",
        word(property),
        word(&spec.name)
    );
    put!(out, "$timescale 1 ps $end\n$scope module run $end\n$var wire 1 ! violated $end");
    let mut all = Vec::new();
    for side in [Side::Pse, Side::Pd, Side::Link] {
        put!(out, "$scope module {} $end", side.name());
        for signal in signals(run, side) {
            let (kind, name) = match signal {
                Signal::State(id) => ("string 1", format!("{}_state", spec[id].name)),
                Signal::Variable(id) => match spec[id].ty {
                    Type::Bool => ("wire 1", spec[id].name.clone()),
                    Type::Symbol => ("string 1", spec[id].name.clone()),
                    Type::Quantity(_) => ("real 64", spec[id].name.clone()),
                },
            };
            put!(out, "$var {kind} {} {} $end", code(all.len()), word(&name));
            all.push(signal);
        }
        put!(out, "$upscope $end");
    }
    put!(out, "$upscope $end\n$enddefinitions $end");

    let mut written: Vec<Option<String>> = vec![None; all.len()];
    let mut changes = |slots: &[i32]| -> String {
        let mut lines = String::new();
        for (index, (&signal, old)) in all.iter().zip(&mut written).enumerate() {
            if let Some(new) = value(run, signal, slots).filter(|new| old.as_ref() != Some(new)) {
                put!(lines, "{new}{}", code(index));
                *old = Some(new);
            }
        }
        lines
    };
    put!(out, "#0\n$dumpvars\n0!\n{}$end", changes(&run.initial));
    let mut tick = 0;
    let mut next_tick = |micros: i64| {
        tick = (tick + 1).max(i128::from(micros) * TICKS_PER_MICROSECOND);
        tick
    };
    for moment in &run.moments {
        let lines = changes(&moment.slots);
        if !lines.is_empty() {
            out += &format!("#{}\n{lines}", next_tick(moment.time));
        }
    }
    // A viewer draws nothing past the last time, so the end gets a twentieth of the run.
    let violated = next_tick(run.end);
    put!(out, "#{violated}\n1!\n#{}", violated + violated / 20 + 1);
    out
}
