//! What every reader yields.

use compact_str::CompactString;
use smallvec::SmallVec;

/// A short piece of text: the name of a port, an event or a field.
pub type Name = CompactString;

/// The port of an event that names none.
pub(crate) const DEFAULT_PORT: Name = Name::const_new("1");

/// The `key=value` pairs of an event or a directive, in the order written.
pub type Fields = SmallVec<[(Name, Value); 2]>;

/// An instant on a log's clock, or a duration, in microseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Micros(pub i64);

/// The value of a field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// A whole number with no unit.
    Number(i64),
    Micros(i64),
    Milliwatts(i64),
    Microamps(i64),
    Millivolts(i64),
    Milliohms(i64),
    /// Anything else, as written.
    Word(Name),
}

/// Something that happened on a port.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event {
    pub time: Micros,
    /// The event happened within this much of `time`, on either side.
    pub uncertainty: Micros,
    pub port: Name,
    /// The event's name, in lower case.
    pub kind: Name,
    /// Keys are in lower case.
    pub fields: Fields,
    /// The line of a text file or the frame of a capture, counted from 1.
    pub line: u64,
    /// Which of several merged files this came from, counted from 0.
    pub source: usize,
}

/// What is known of the ports when the log begins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Start {
    Idle,
    /// The log may begin in mid-flight.
    #[default]
    Any,
}

/// How far a logged level may be from the truth, either way: an offset for each kind of level, which takes in the
/// converter's step, plus a share of the reading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tolerance {
    pub millivolts: i64,
    pub microamps: i64,
    pub milliwatts: i64,
    pub milliohms: i64,
    /// In parts per million of the reading.
    pub gain_ppm: i64,
}

/// What a log says about itself. It holds from where it stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Directive {
    /// `@spec NAME`
    Spec(String),
    /// `@pse type=4` or `@pd class=6`: `subject` is the word after the `@`. `port=` limits it to one port.
    Declare { subject: Name, port: Option<Name>, fields: Fields },
    /// `@start idle`
    Start(Start),
    /// `@records a b`: the events that are logged every time they happen. May be empty.
    Records(Vec<Name>),
    /// `@lossy yes`: any line may be missing, with no word of it.
    Lossy(bool),
    /// `@gap`: lines were lost just here. `port=` says that they were all about one port.
    Gap { port: Option<Name> },
    /// `@polled_every 100ms`: an event came up to this long before its timestamp. Zero ends the polling.
    PolledEvery(Micros),
    /// `@tolerance power=0.5W gain=2%`
    Tolerance(Tolerance),
    /// `@supply 600W`
    Supply { milliwatts: i64 },
}

/// Why a reader has something to say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoteKind {
    /// The file is damaged or odd, as with a cut-off last line.
    Warning,
    /// The device did something odd that breaks no modelled rule, as with a field out of range.
    Finding,
    /// A line that no pattern matches; the text is the line.
    Unmatched,
    /// Why the file holds nothing to judge, as with "no PoE signal".
    NothingToJudge,
}

/// A remark about the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub kind: NoteKind,
    pub text: String,
    /// 0 when the note is about the whole file.
    pub line: u64,
    pub source: usize,
}

/// One item of the stream. Event times never decrease on a port, except across a `Reboot`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Record {
    Event(Event),
    Directive {
        directive: Directive,
        line: u64,
        source: usize,
    },
    /// The logging device restarted: every port starts afresh, and the clock may jump.
    Reboot {
        line: u64,
        source: usize,
    },
    /// The recording was still running at this time, although nothing happened.
    Alive {
        time: Micros,
        uncertainty: Micros,
        line: u64,
        source: usize,
    },
    Note(Note),
}

impl Record {
    pub(crate) fn warning(line: u64, text: impl Into<String>) -> Self {
        Self::Note(Note { kind: NoteKind::Warning, text: text.into(), line, source: 0 })
    }
}
