//! What each kind of finding means, for a reader who sees it away from the report.

use poecheck_spec::LintCode;

const ACCEPT: &str = "Undo the edit or, if it is meant, pass the name that the gate gives to `--accept`.";
const MEND: &str = "Mend the edited line. `poecheck gate` shows the run or the lint behind the objection.";

/// A rule's summary, and what to do about it.
pub(super) fn explanation(command: &str, rule: &str) -> (String, &'static str) {
    if let (Ok(code), "lint") = (LintCode::named(rule), command) {
        return (code.summary().to_owned(), code.explanation());
    }
    let (summary, help) = match (command, rule) {
        (_, "complete-search") => {
            ("A search was cut short", "Raise `--timeout` or `--max-states`, or narrow the search.")
        }
        ("gate", "fault") => ("An edit makes a run meet an error in the spec", MEND),
        ("gate", "broken") => ("An edit breaks a property", MEND),
        ("gate", "vacuous") => ("After an edit, what a property speaks of never happens", MEND),
        ("gate", "lint") => ("An edit brings a lint error", MEND),
        ("gate", "outdated") => {
            ("A property that is expected to be violated holds", "Take out its `expect` and `reason`.")
        }
        ("gate", "worsened") => ("An edit makes an expected violation worse", ACCEPT),
        ("gate", "trace") => ("An edit changes a recorded trace, or the verdict on it", ACCEPT),
        ("gate", "removed") => ("An edit removes a part of the spec or a recorded trace", ACCEPT),
        ("gate", "weakened") => ("After an edit, a property or a rule asks less", ACCEPT),
        ("gate", "unreached") => ("After an edit, a state or an arc is out of reach", ACCEPT),
        ("gate", "relaxed") => ("An edit relaxes a figure that no property limits", ACCEPT),
        ("gate", "budget") => ("An edit breaks, narrows or excuses a proof of the power budget", ACCEPT),
        ("gate", "unjudged") => ("Nothing judges an edit", "Add a property that depends on it, or accept it by name."),
        ("gate", _) => ("A note on an edit", "It fails nothing."),
        ("check", "model") => {
            ("The diagrams may not mean what is intended", "`poecheck check` says where, and in which scenarios.")
        }
        ("check", "coverage") => {
            ("What is reached differs from what is marked `unreached`", "Add a scenario, or mend the mark.")
        }
        ("replay", "input" | "unreadable") => {
            ("A log cannot be read or judged in full", "`poecheck replay` gives the line and the cause.")
        }
        ("replay", _) => {
            return (
                format!("A log and the rule `{rule}`"),
                "`poecheck replay` shows what was seen and what is allowed.",
            );
        }
        ("review", "budget" | "mixed-fleet") => {
            ("What a proposal does to the budget or a mixed fleet", "`poecheck review` gives the cases.")
        }
        _ => {
            return (
                format!("The property `{rule}`"),
                "`poecheck explain` gives its claim, and `poecheck check --property` a run.",
            );
        }
    };
    (summary.to_owned(), help)
}
