//! TChecker's text format. Its conditions are conjunctions, so an `or` is written as a conditional term.

use poecheck_spec::Arithmetic;

use super::logic::symbol;
use super::network::{Condition, Haste, Link, Network, Process, Signal};
use crate::Code;

pub(super) fn write(network: &Network) -> String {
    let comment = |text: &str| format!("# {}", text.replace(char::is_control, " "));
    let mut lines: Vec<String> = network.notes.iter().map(|note| comment(note)).collect();
    for query in &network.queries {
        let answer = if query.wanted { "reachable" } else { "unreachable" };
        lines.push(comment(&format!("property {} holds if {answer}: -l {}", query.property, query.location)));
    }
    lines.push(format!("system:{}\nevent:tau", network.name));
    lines.extend(Signal::ALL.map(|signal| format!("event:{}", signal.name())));
    lines.extend((0..network.syncs.len()).map(|sync| format!("event:go{sync}")));
    lines.extend(
        network.integers.iter().flatten().map(|i| format!("int:1:{}:{}:{}:{}", i.min, i.max, i.initial, i.name)),
    );
    for process in &network.processes {
        lines.push(format!("\nprocess:{}", process.name));
        lines.extend(process.clock.iter().map(|clock| format!("clock:1:{clock}")));
        for (index, location) in process.locations.iter().enumerate() {
            let attributes = [
                (index == 0).then(|| "initial:".to_owned()),
                (location.haste == Haste::Urgent).then(|| "urgent:".to_owned()),
                (location.haste == Haste::Committed).then(|| "committed:".to_owned()),
                condition(network, process, &location.invariant).map(|text| format!("invariant: {text}")),
                location.labelled.then(|| format!("labels: {}", location.name)),
            ];
            lines.push(format!("location:{}:{}{}", process.name, location.name, braces(attributes)));
        }
        for edge in &process.edges {
            let event = match edge.link {
                Link::Alone => "tau".to_owned(),
                Link::Leads(sync) => format!("go{sync}"),
                Link::Follows(signal) => signal.name().to_owned(),
            };
            let updates =
                edge.updates.iter().map(|(slot, code)| format!("{}={}", network.integer(*slot), term(network, code)));
            let reset = process.clock.iter().filter(|_| edge.resets_clock).map(|clock| format!("{clock}=0"));
            let statements: Vec<String> = updates.chain(reset).collect();
            let attributes = [
                condition(network, process, &edge.guard).map(|text| format!("provided: {text}")),
                (!statements.is_empty()).then(|| format!("do: {}", statements.join("; "))),
            ];
            let [from, to] = [edge.from, edge.to].map(|location| &process.locations[location].name);
            lines.push(format!("edge:{}:{from}:{to}:{event}{}", process.name, braces(attributes)));
        }
    }
    lines.push(String::new());
    for (index, sync) in network.syncs.iter().enumerate() {
        let name = |process: usize| &network.processes[process].name;
        let followers = sync.followers.iter().map(|(process, signal)| format!(":{}@{}", name(*process), signal.name()));
        lines.push(format!("sync:{}@go{index}{}", name(sync.leader), followers.collect::<String>()));
    }
    lines.join("\n") + "\n"
}

fn braces(attributes: impl IntoIterator<Item = Option<String>>) -> String {
    format!("{{{}}}", attributes.into_iter().flatten().collect::<Vec<_>>().join(" : "))
}

/// `None` if it always holds.
fn condition(network: &Network, process: &Process, condition: &Condition) -> Option<String> {
    let integers = (condition.integers.constant() != Some(1)).then(|| test(network, &condition.integers));
    let clock = process.clock.as_ref().zip(condition.clock);
    let clock =
        clock.map(|(clock, (comparison, time))| format!("{clock}{}{}", symbol(comparison), time / network.unit));
    integers.into_iter().chain(clock).reduce(|left, right| format!("{left} && {right}"))
}

fn test(network: &Network, code: &Code) -> String {
    match code {
        Code::Is(slot, value) => {
            format!("{}=={}", network.integer(*slot), term(network, &Code::Constant((*value).into())))
        }
        Code::Compare(order, pair) => {
            format!("{}{}{}", term(network, &pair[0]), symbol(*order), term(network, &pair[1]))
        }
        Code::And(parts) => parts.iter().map(|part| test(network, part)).collect::<Vec<_>>().join(" && "),
        _ => format!("{}!=0", term(network, code)),
    }
}

fn term(network: &Network, code: &Code) -> String {
    let term = |code| term(network, code);
    match code {
        Code::Constant(value) if *value < 0 => format!("({value})"),
        Code::Constant(value) => value.to_string(),
        Code::Slot(slot) => network.integer(*slot).to_owned(),
        Code::Arithmetic(Arithmetic::Sum, pair) => format!("({}+{})", term(&pair[0]), term(&pair[1])),
        Code::Arithmetic(Arithmetic::Diff, pair) => format!("({}-{})", term(&pair[0]), term(&pair[1])),
        Code::If(parts) => {
            format!("(if {} then {} else {})", test(network, &parts[0]), term(&parts[1]), term(&parts[2]))
        }
        Code::Or(parts) => {
            let opening: String =
                parts.iter().map(|part| format!("(if {} then 1 else ", test(network, part))).collect();
            format!("{opening}0{}", ")".repeat(parts.len()))
        }
        Code::Is(..) | Code::Compare(..) | Code::And(_) => format!("(if {} then 1 else 0)", test(network, code)),
        _ => unreachable!("a network holds only lowered code"),
    }
}
