//! The keys of each kind of item. The loader, overlays, `each` and the JSON Schema all follow this one table.

use crate::error::Result;
use crate::tree::Value;
use crate::{LintCode, Node, SpecError};

/// What stands under a key.
#[derive(Clone, Copy)]
pub(crate) enum Shape {
    Text,
    Flag,
    Choice(&'static [&'static str]),
    /// A list of texts, or one text.
    Texts,
    Item(&'static Kind),
    /// A map from names to items.
    Named(&'static Kind),
    /// A list of items.
    Listed(&'static Kind),
    /// A map with keys of the writer's choice.
    Map(&'static Shape),
    /// Checked by whatever reads it.
    Any,
}

/// A key, its shape, and a line for editors.
pub(crate) type Key = (&'static str, Shape, &'static str);

pub(crate) struct Kind {
    pub noun: &'static str,
    groups: &'static [&'static [Key]],
    /// The key that an item written as plain text, or as a list of texts, stands for.
    pub short: Option<&'static str>,
}

use Shape::{Any, Choice, Flag, Item, Listed, Map, Named, Text, Texts};

const fn kind(noun: &'static str, groups: &'static [&'static [Key]]) -> Kind {
    Kind { noun, groups, short: None }
}

const COMMON: &[Key] = &[
    ("about", Text, "What it is."),
    ("each", Texts, "One copy a value, with $ replaced by the value."),
    ("allow", Texts, "Lint codes that do not apply here."),
];
const SIDE: &[Key] = &[("side", Choice(&["pse", "pd", "link"]), "The end of the cable that it belongs to.")];
const CONFIDENCES: &[&str] = &["sourced", "computed", "reconstructed", "assumed", "unconfirmed"];
const PROVENANCE: &[Key] = &[
    ("clause", Text, "The clause, table or figure of the standard."),
    ("confidence", Choice(CONFIDENCES), "How far it can be trusted."),
    ("source", Text, "Where it was seen."),
];
const ENDS: &[Key] = &[("min", Text, "The least value, with its unit."), ("max", Text, "The greatest value.")];
const VALUE: &[Key] = &[("value", Text, "A single value with its unit, or a range such as 100ms ± 5%.")];
const TYPES: &[&str] = &["bool", "number", "time", "power", "current", "voltage", "resistance", "ratio"];
const VALUES: &[Key] = &[("values", Texts, "Words, numbers, quantities, or a span such as 0..8.")];
const TYPE: &[Key] = &[("type", Choice(TYPES), "What it holds, if it can take any such value.")];
const INITIAL: &[Key] = &[("initial", Text, "Its value at the start.")];
const HIDDEN: &[Key] = &[("hidden", Flag, "Keeps it out of timelines.")];
const ONLY: &[Key] = &[("only", Text, "A condition on inputs that narrows the scenarios.")];
const FOR: &[Key] = &[("for", Map(&Texts), "The values of each input, or all.")];
const STEP: &[Key] = &[("do", Texts, "Actions, run in order."), ("unreached", Text, "Why no scenario gets here.")];

pub(crate) static ROW: Kind = Kind { short: Some("value"), ..kind("row", &[VALUE, ENDS]) };
static CASE: Kind = kind("case", &[&[("when", Text, "When this case holds.")], ENDS, PROVENANCE, COMMON]);
static PARAMETER: Kind = kind("parameter", &[ENDS, VALUE, PARAMETER_KEYS, SIDE, PROVENANCE, COMMON]);
const PARAMETER_KEYS: &[Key] = &[
    ("table", Named(&ROW), "Values or ranges by a whole number."),
    ("cases", Named(&CASE), "Exceptions to the range; the first that holds counts."),
];
static FORMULA: Kind = kind("formula", &[FORMULA_KEYS, SIDE, PROVENANCE, COMMON]);
const FORMULA_KEYS: &[Key] = &[
    ("of", Map(&Text), "The arguments, with their types."),
    ("gives", Text, "The type of the result."),
    ("is", Text, "Arithmetic in SI units."),
];
static INPUT: Kind = kind("input", &[VALUES, TYPE, INPUT_KEYS, HIDDEN, SIDE, COMMON]);
const INPUT_KEYS: &[Key] = &[
    ("default", Text, "Its value where a scenario does not name it."),
    ("declared", Text, "How a log declares it, as in pse.type."),
    ("forget", Text, "When a replay infers it afresh."),
];
static VARIABLE: Kind = kind("variable", &[VALUES, TYPE, INITIAL, VARIABLE_KEYS, HIDDEN, SIDE, COMMON]);
const VARIABLE_KEYS: &[Key] = &[("logged", Texts, "Event fields whose values any(…) takes in a replay.")];
static DEFINITION: Kind =
    Kind { short: Some("is"), ..kind("definition", &[&[("is", Text, "The expression.")], SIDE, COMMON]) };
static ASSUMPTION: Kind =
    Kind { short: Some("is"), ..kind("assumption", &[&[("is", Text, "A condition on inputs.")], COMMON]) };
pub(crate) static ARC: Kind = kind("arc", &[ARC_KEYS, STEP, COMMON]);
const ARC_KEYS: &[Key] = &[
    ("when", Text, "The arc fires as soon as this holds."),
    ("may", Text, "The arc can fire at any instant at which this holds."),
    ("to", Text, "The target state."),
    ("id", Text, "Tells it from another arc with the same target."),
];
static FUNCTION: Kind =
    Kind { short: Some("do"), ..kind("function", &[&[("do", Texts, "Actions, run in order.")], SIDE, COMMON]) };
static STATE: Kind = kind("state", &[STEP, &[("exits", Listed(&ARC), "The arcs that leave it.")], COMMON]);
static DIAGRAM: Kind = kind("diagram", &[DIAGRAM_KEYS, SIDE, PROVENANCE, COMMON]);
const DIAGRAM_KEYS: &[Key] = &[
    ("title", Text, "The caption."),
    ("abstracts", Text, "What it leaves out."),
    ("active", Text, "A condition on inputs; while false, the diagram does nothing."),
    ("logged_as", Text, "Another name by which a log's state events can mean it."),
    ("timers", Map(&Text), "Names ending in _timer, to T_X, T_X.min, T_X.max or by T_X.min."),
    ("variables", Named(&VARIABLE), "Variables with the diagram's side."),
    ("functions", Named(&FUNCTION), "Named lists of actions."),
    ("global", Listed(&ARC), "Open arrows."),
    ("states", Named(&STATE), "The first is where the diagram begins."),
];
static PROPERTY: Kind = kind("property", &[PROPERTY_KEYS, ONLY, SIDE, PROVENANCE, COMMON]);
const PROPERTY_KEYS: &[Key] = &[
    ("says", Text, "The claim as a sentence."),
    ("when", Text, "The trigger."),
    ("always", Text, "Holds whenever the trigger does."),
    ("then", Text, "The response to the trigger."),
    ("unless", Text, "Cancels the claim once it holds."),
    ("within", Text, "The latest time for the response."),
    ("not_before", Text, "The earliest time for the response."),
    ("reachable", Text, "Some run of each scenario gets here."),
    ("rest", Text, "Holds wherever nothing more can happen."),
    ("scenarios", Texts, "The families that it is checked in."),
    ("settled", Flag, "Judges it only once all reactions have run."),
    ("guard", Flag, "It only restates the diagrams, so the gate can be told to let it break."),
    ("expect", Choice(&["holds", "violated"]), "The verdict that the standard earns."),
    ("reason", Text, "Why it is violated."),
    ("shortfall", Text, "A quantity whose greatest value over the violating states is reported."),
];
static FAMILY: Kind = kind("scenario", &[FOR, ONLY, &[("set", Map(&Text), "Figures that differ here.")], COMMON]);
static MATRIX: Kind = kind("matrix", &[MATRIX_KEYS, ONLY, COMMON]);
const MATRIX_KEYS: &[Key] = &[
    ("scenario", Text, "The family that it tabulates."),
    ("rows", Texts, "Inputs."),
    ("columns", Texts, "Inputs."),
    ("when", Text, "The settled states that count."),
    ("show", Text, "What each cell shows."),
];
static EVENT: Kind = kind("event", &[EVENT_KEYS, COMMON]);
const EVENT_KEYS: &[Key] = &[
    ("fields", Map(&Texts), "Each field's type or values."),
    ("listed", Text, "Reports list each occurrence under this name."),
    ("split", Text, "The event counts as recorded only for the values of this field that occur."),
    ("open", Flag, "Other fields pass without a warning."),
];
static REGISTER: Kind = kind("register", &[VALUES, TYPE, INITIAL, COMMON]);
static RULE: Kind = kind("rule", &[RULE_KEYS, SIDE, PROVENANCE, COMMON]);
const RULE_KEYS: &[Key] = &[
    ("rule", Texts, "Parameters, property ids, or names of its own."),
    ("when", Text, "Narrows it."),
    ("require", Text, "What must be true."),
    ("message", Text, "What a breach says, with {expressions}."),
    ("severity", Choice(&["violation", "warning"]), "A warning is legal, but worth a look."),
    ("rank", Text, "Of a port's ranked warnings, only the highest is reported."),
    ("doubts", Texts, "Inputs whose declared values are set aside for a port that breaks it."),
];
static OBSERVATION: Kind = kind("observation", &[OBSERVATION_KEYS, SIDE, COMMON]);
const OBSERVATION_KEYS: &[Key] = &[
    ("event", Text, "By default, the observation's name."),
    ("views", Texts, "Where it applies."),
    ("becomes", Text, "Turns true in the step that it marks."),
    ("from", Text, "Held before that step."),
    ("is", Map(&Text), "Field values that it implies."),
    ("optional", Flag, "The step may go unlogged."),
    ("afresh", Flag, "Whatever came before it, the port can be taken to have come from time zero."),
    ("with", Texts, "Fields without which an event is not this observation."),
    ("while", Text, "The event can come at any time at which this holds."),
    ("rule", Text, "The rule named when the diagrams cannot take the step."),
    ("rules", Listed(&RULE), "What must be true when it is logged."),
    ("remember", Texts, "NAME <= value, or forget NAME."),
    ("shows", Map(&Text), "Field values for traces written from a run."),
    ("shown_when", Text, "Such traces hold it only where this is true."),
];
static WINDOW: Kind = kind("window", &[WINDOW_KEYS]);
const WINDOW_KEYS: &[Key] = &[
    ("after", Text, "The event that times count from."),
    ("opens", Text, "A time."),
    ("closes", Text, "A time."),
    ("when", Text, "A condition on the log."),
];
static AVERAGE: Kind = kind("average", &[AVERAGE_KEYS, COMMON]);
const AVERAGE_KEYS: &[Key] = &[
    ("of", Text, "The readings, as event.field."),
    ("only", Text, "A condition that a reading must meet."),
    ("width", Text, "The parameter that gives the widths allowed."),
    ("opens", Text, "The event that opens the window."),
    ("closes", Text, "The event that closes it."),
    ("otherwise", Item(&WINDOW), "Where the window lies in a log that does not show it."),
];
static VIEW: Kind = kind("view", &[FOR, VIEW_KEYS, COMMON]);
const VIEW_KEYS: &[Key] = &[
    ("logged", Map(&Texts), "Boolean inputs that are true when the log holds one of these."),
    ("mid_flight", Text, "The states that a log which begins in mid-flight is taken to come through."),
    ("needs", Texts, "It is used only if the log holds one of these."),
    ("unless", Texts, "It is not used if the log holds one of these."),
    ("reactions", Choice(&["atomic", "interruptible"]), "Whether a timer or a may arc can cut into a reaction."),
    ("same_step", Text, "How far apart a log may show the events of one step."),
];

/// The sections of a spec, or of `add` or `change`.
pub(crate) static BODY: Kind = kind("section", &[SECTIONS]);
const SECTIONS: &[Key] = &[
    ("parameters", Named(&PARAMETER), "Figures with units."),
    ("formulas", Named(&FORMULA), "Arithmetic on real numbers."),
    ("inputs", Named(&INPUT), "Constants that a scenario chooses."),
    ("variables", Named(&VARIABLE), "Values that diagrams assign."),
    ("definitions", Named(&DEFINITION), "Named expressions."),
    ("functions", Named(&FUNCTION), "Named lists of actions."),
    ("assume", Named(&ASSUMPTION), "Conditions on inputs that every scenario meets."),
    ("diagrams", Named(&DIAGRAM), "State diagrams."),
    ("properties", Named(&PROPERTY), "Claims about every run."),
    ("scenarios", Named(&FAMILY), "Families of input values."),
    ("matrices", Named(&MATRIX), "Tables of outcomes by inputs."),
    ("events", Named(&EVENT), "What a log can hold."),
    ("registers", Named(&REGISTER), "Values that a replay remembers for each port."),
    ("observations", Named(&OBSERVATION), "How events bind to the diagrams."),
    ("averages", Named(&AVERAGE), "Peaks of sliding averages."),
    ("views", Named(&VIEW), "Parts of the model that a log is followed through."),
    ("budget", Any, "Power budgets."),
];
pub(crate) static FILE: Kind = kind("file", &[FILE_KEYS, SECTIONS]);
const FILE_KEYS: &[Key] = &[
    ("format", Text, "The format version, 1."),
    ("name", Text, "What the spec is called."),
    ("title", Text, "The spec in a line."),
    ("about", Text, "What it is."),
    ("include", Texts, "Files whose sections are added first."),
    ("extends", Text, "The built-in spec or file that this overlay changes."),
    ("remove", Texts, "Dotted paths of what to take out."),
    ("change", Item(&BODY), "New values for what exists."),
    ("add", Item(&BODY), "New items, states, exits, actions and rules."),
];

impl Kind {
    pub fn keys(&self) -> impl Iterator<Item = &'static Key> {
        self.groups.iter().copied().flatten()
    }

    /// Whether its short form is a list.
    pub fn is_list(&self) -> bool {
        matches!(self.short.and_then(|key| self.shape_of(key)), Some(Texts))
    }

    pub fn shape_of(&self, key: &str) -> Option<Shape> {
        self.keys().find(|known| known.0 == key).map(|known| known.1)
    }
}

impl Shape {
    /// Checks keys and nesting, and writes short forms out.
    pub fn check(self, node: &mut Node) -> Result<()> {
        match self {
            Any => Ok(()),
            Text | Flag | Choice(_) if node.text()?.contains('$') => Ok(()),
            Text => Ok(()),
            Flag => node.read(crate::quantity::parse_bool).map(drop),
            Choice(words) => node.read(|word| match words.contains(&word) {
                true => Ok(()),
                false => Err(SpecError::unknown("value", word, words)),
            }),
            Texts => node.items().iter().try_for_each(|item| item.text().map(drop)),
            Map(shape) => node.map_mut()?.values_mut().try_for_each(|node| shape.check(node)),
            Named(kind) => node.map_mut()?.values_mut().try_for_each(|node| Item(kind).check(node)),
            Listed(_) if node.as_text().is_some() => Err(node.expected("a list")),
            Listed(kind) => node.list_mut().iter_mut().try_for_each(|node| Item(kind).check(node)),
            Item(kind) => {
                let is_short = node.as_text().is_some() || (kind.is_list() && matches!(node.value, Value::List(_)));
                if let Some(key) = kind.short.filter(|_| is_short) {
                    node.value = Value::Map([(key.to_owned(), node.clone())].into());
                }
                let names = || kind.keys().map(|key| key.0);
                if node.expect_map().is_err() {
                    let help = format!("give this {} keys, as in `{{ {}: … }}`", kind.noun, kind.groups[0][0].0);
                    return Err(node.expected("a map").with_help(help));
                }
                if kind.shape_of("min").is_some() {
                    crate::tolerance::write_out(node)?;
                }
                // Prose that is yet to be written is no fault.
                node.map_mut()?.retain(|key, node| {
                    !(node.is_null() && matches!(key.as_str(), "title" | "about") && kind.shape_of(key).is_some())
                });
                node.map_mut()?.iter_mut().try_for_each(|(key, node)| match kind.shape_of(key) {
                    Some(_) if key == "allow" => {
                        node.items().iter().try_for_each(|code| code.read(LintCode::named).map(drop))
                    }
                    Some(shape) => shape.check(node),
                    None if key.contains(' ') => Err(node
                        .key_error(format!("unknown key `{key}`"))
                        .with_help("if it is part of a text, put the whole text in double quotes")),
                    None => Err(node.place_at_key(SpecError::unknown("key", key, names()))),
                })
            }
        }
    }
}
