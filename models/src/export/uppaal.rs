//! UPPAAL's XML format, with the queries inside. Each sync is a broadcast channel on which its leader sends.

use poecheck_spec::{Arithmetic, Escaped};

use super::logic::symbol;
use super::network::{Condition, Haste, Link, Network, Process};
use crate::Code;

pub(super) fn write(network: &Network) -> String {
    let mut declarations: Vec<String> = network.notes.iter().map(|n| format!("// {}", n.replace('\n', " "))).collect();
    let integers = network.integers.iter().flatten();
    declarations.extend(integers.map(|i| format!("int[{},{}] {} = {};", i.min, i.max, i.name, i.initial)));
    declarations.extend(network.processes.iter().flat_map(|p| &p.clock).map(|clock| format!("clock {clock};")));
    declarations.extend((0..network.syncs.len()).map(|sync| format!("broadcast chan go{sync};")));

    let mut lines = vec![r#"<?xml version="1.0" encoding="utf-8"?>"#.to_owned(), "<nta>".to_owned()];
    lines.push(format!("<declaration>\n{}\n</declaration>", Escaped(&declarations.join("\n"))));
    let mut first_id = 0;
    for (index, process) in network.processes.iter().enumerate() {
        template(network, index, first_id, &mut lines);
        first_id += process.locations.len();
    }
    let names: Vec<&str> = network.processes.iter().map(|process| &process.name[..]).collect();
    lines.push(format!("<system>system {};</system>\n<queries>", names.join(", ")));
    for query in &network.queries {
        let formula = Escaped(format!("{} observer.{}", if query.wanted { "E<>" } else { "A[] not" }, query.location));
        lines.push(format!(
            "  <query><formula>{formula}</formula><comment>{}</comment></query>",
            Escaped(&query.property)
        ));
    }
    lines.join("\n") + "\n</queries>\n</nta>\n"
}

fn template(network: &Network, index: usize, first_id: usize, lines: &mut Vec<String>) {
    let process = &network.processes[index];
    lines.push(format!("<template>\n  <name>{}</name>", process.name));
    for (at, location) in process.locations.iter().enumerate() {
        let invariant = label("invariant", condition(network, process, &location.invariant));
        let haste = match location.haste {
            Haste::None => "",
            Haste::Urgent => "<urgent/>",
            Haste::Committed => "<committed/>",
        };
        let (id, x, y, name) = (first_id + at, at % 5 * 300, at / 5 * 200, &location.name);
        lines.push(format!(
            r#"  <location id="id{id}" x="{x}" y="{y}"><name>{name}</name>{invariant}{haste}</location>"#
        ));
    }
    lines.push(format!(r#"  <init ref="id{first_id}"/>"#));
    for edge in &process.edges {
        let channels: Vec<Option<String>> = match edge.link {
            Link::Alone => vec![None],
            Link::Leads(sync) => vec![Some(format!("go{sync}!"))],
            Link::Follows(signal) => {
                let syncs =
                    network.syncs.iter().enumerate().filter(|(_, sync)| sync.followers.contains(&(index, signal)));
                syncs.map(|(sync, _)| Some(format!("go{sync}?"))).collect()
            }
        };
        let updates =
            edge.updates.iter().map(|(slot, code)| format!("{} = {}", network.integer(*slot), term(network, code)));
        let reset = process.clock.iter().filter(|_| edge.resets_clock).map(|clock| format!("{clock} = 0"));
        let assignment = label("assignment", updates.chain(reset).reduce(|left, right| format!("{left}, {right}")));
        let guard = label("guard", condition(network, process, &edge.guard));
        let ends = format!(r#"<source ref="id{}"/><target ref="id{}"/>"#, first_id + edge.from, first_id + edge.to);
        for channel in channels {
            let channel = label("synchronisation", channel);
            lines.push(format!("  <transition>{ends}{guard}{channel}{assignment}</transition>"));
        }
    }
    lines.push("</template>".to_owned());
}

fn label(kind: &str, text: Option<String>) -> String {
    text.map_or(String::new(), |text| format!(r#"<label kind="{kind}">{}</label>"#, Escaped(&text)))
}

/// `None` if it always holds.
fn condition(network: &Network, process: &Process, condition: &Condition) -> Option<String> {
    let integers = (condition.integers.constant() != Some(1)).then(|| term(network, &condition.integers));
    let clock = process.clock.as_ref().zip(condition.clock);
    let clock =
        clock.map(|(clock, (comparison, time))| format!("{clock} {} {}", symbol(comparison), time / network.unit));
    integers.into_iter().chain(clock).reduce(|left, right| format!("{left} && {right}"))
}

fn term(network: &Network, code: &Code) -> String {
    let parts: Vec<String> = code.parts().iter().map(|part| term(network, part)).collect();
    let joined = |operator: &str| format!("({})", parts.join(&format!(" {operator} ")));
    match code {
        Code::Constant(value) => value.to_string(),
        Code::Slot(slot) => network.integer(*slot).to_owned(),
        Code::Is(slot, value) => format!("({} == {value})", network.integer(*slot)),
        Code::Compare(comparison, _) => joined(symbol(*comparison)),
        Code::And(_) => joined("&&"),
        Code::Or(_) => joined("||"),
        Code::Arithmetic(Arithmetic::Sum, _) => joined("+"),
        Code::Arithmetic(Arithmetic::Diff, _) => joined("-"),
        Code::If(_) => format!("({} ? {} : {})", parts[0], parts[1], parts[2]),
        _ => unreachable!("a network holds only lowered code"),
    }
}
