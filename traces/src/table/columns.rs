//! What a column's heading, or a JSON key, means.

use poecheck_spec::Dimension;

use crate::base::record::Name;
use crate::base::value::Unit;
use crate::base::vocabulary::{Holds, Vocabulary};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Role {
    Time,
    /// The date that goes with a time of day.
    Date,
    Port,
    Event,
    /// `key=value` pairs, or a JSON object of them.
    Fields,
    /// The event's main field.
    Value,
    Uncertainty,
    Field(Name),
    /// A remark or a row number.
    Aside,
    Unknown,
}

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub heading: String,
    /// The heading's words in lower case, without its unit.
    pub name: Name,
    pub role: Role,
    pub unit: Option<Unit>,
    /// Of several columns that could have one role, the lowest rank gets it.
    rank: usize,
}

const SYNONYMS: &[(Role, &str)] = &[
    (
        Role::Time,
        "time timestamp time_stamp t ts datetime date_time elapsed elapsed_time uptime seconds millis micros epoch",
    ),
    (Role::Date, "date day"),
    (Role::Port, "port port_name port_id port_no port_number interface ifname iface channel"),
    (Role::Event, "event event_name event_type evt ev action type message msg"),
    (Role::Fields, "fields data args params parameters details attributes"),
    (Role::Value, "value val"),
    (Role::Uncertainty, "uncertainty"),
    (Role::Aside, "comment comments note notes remark remarks description index id no row line seq level"),
];

impl Column {
    /// Reads `Time (ms)`, `power [W]`, `power_mw` or `timeMs`.
    pub fn new(heading: &str, vocabulary: &Vocabulary) -> Self {
        let words = words(heading);
        let whole = words.join("_");
        let (mut unit, (mut role, mut rank)) = (None, meaning(&whole.to_lowercase(), vocabulary));
        let mut bare = whole.to_lowercase();
        if role == Role::Unknown
            && let [name @ .., last] = words.as_slice()
        {
            let name = name.join("_").to_lowercase();
            unit = Unit::named(last);
            if unit.is_some() || ["utc", "local", "iso"].contains(&last.to_lowercase().as_str()) {
                (role, rank) = meaning(name.trim_end_matches("_in"), vocabulary);
                bare = name;
            }
        } else if role == Role::Time {
            unit = Unit::named(&whole);
        }
        if words.is_empty() {
            role = Role::Aside;
        }
        Self { heading: heading.trim().to_owned(), name: bare.into(), role, unit, rank }
    }

    /// The dimension that the column's numbers must have in a row of this event.
    pub fn dimension(&self, event: &str, vocabulary: &Vocabulary) -> Option<Dimension> {
        match &self.role {
            Role::Time | Role::Uncertainty => Some(Dimension::Time),
            Role::Field(key) if let Some(&Holds::Quantity(dimension)) = vocabulary.declared(event, key) => {
                Some(dimension)
            }
            _ => None,
        }
    }
}

fn meaning(name: &str, vocabulary: &Vocabulary) -> (Role, usize) {
    let synonym =
        |(role, names): &(Role, &str)| Some((role.clone(), names.split(' ').position(|known| known == name)?));
    let field = || vocabulary.fields().any(|field| field == name).then(|| (Role::Field(name.into()), 0));
    SYNONYMS.iter().find_map(synonym).or_else(field).unwrap_or((Role::Unknown, 0))
}

/// Splits at punctuation, and at the humps of `portName` but not of `mW`.
fn words(heading: &str) -> Vec<String> {
    let mut words = Vec::new();
    for part in heading.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty()) {
        let hump = part
            .char_indices()
            .skip(2)
            .find(|&(at, c)| c.is_ascii_uppercase() && part[..at].ends_with(|c: char| c.is_ascii_lowercase()));
        let (head, tail) = part.split_at(hump.map_or(part.len(), |(at, _)| at));
        words.extend([head, tail].into_iter().filter(|word| !word.is_empty()).map(str::to_owned));
    }
    words
}

/// The columns of these headings, if they include a time and an event.
pub(super) fn columns<'a>(headings: impl Iterator<Item = &'a str>, vocabulary: &Vocabulary) -> Option<Vec<Column>> {
    let mut columns: Vec<_> = headings.map(|heading| Column::new(heading, vocabulary)).collect();
    for role in [Role::Time, Role::Port, Role::Event] {
        let best = columns.iter().filter(|column| column.role == role).map(|column| column.rank).min();
        let worse = columns.iter_mut().filter(|column| column.role == role && Some(column.rank) != best);
        worse.for_each(|column| column.role = Role::Unknown);
    }
    if !columns.iter().any(|column| column.role == Role::Time) {
        columns.iter_mut().find(|column| column.role == Role::Date)?.role = Role::Time;
    }
    columns.iter().any(|column| column.role == Role::Event).then_some(columns)
}
