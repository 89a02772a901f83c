//! A list of scenarios as text, one a line, so that it can be sorted.

use crate::analysis::check::Verdict;
use crate::analysis::export::{ListedScenario, Listing};
use crate::analysis::words::command_line;

pub(crate) fn render(listing: &Listing) -> String {
    let line = |scenario: &ListedScenario| {
        let violated = scenario.properties.iter().filter(|property| property.verdict == Verdict::Violated);
        let notes = violated.map(|property| format!("{} violated", property.id));
        let notes: Vec<String> = notes.chain((!scenario.complete).then(|| "cut short".to_owned())).collect();
        let notes = if notes.is_empty() { String::new() } else { format!("  # {}", notes.join(", ")) };
        format!("{:>9}  {}{notes}\n", scenario.states, command_line(&scenario.arguments))
    };
    format!("{:>9}  scenario\n{}", "states", listing.scenarios.iter().map(line).collect::<String>())
}
