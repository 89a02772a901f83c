//! The lines that start with `@`. Event tables may hold them too.

use super::fields::{Body, event_name, lower, quoted, skip_blank, token};
use crate::base::error::Problem;
use crate::base::options::TextOptions;
use crate::base::record::{Directive, Micros, Name, Start, Tolerance, Value};
use crate::base::sink::Sink;
use crate::base::time::{Clock, Stamp};
use crate::base::value::{Numbers, Unit};
use crate::base::vocabulary::Vocabulary;

pub(crate) const DIRECTIVES: &[&str] = &[
    "spec",
    "pse",
    "pd",
    "declare",
    "start",
    "uncertainty",
    "records",
    "lossy",
    "gap",
    "polled_every",
    "tolerance",
    "supply",
    "reboot",
    "alive",
];

/// How the times and numbers of a file are being read.
pub(crate) struct Context {
    pub numbers: Numbers,
    pub clock: Clock,
    pub vocabulary: Vocabulary,
    /// From the command line; it wins over `declared`.
    forced: Option<Micros>,
    declared: Option<Micros>,
}

impl Context {
    pub fn new(options: &TextOptions) -> Self {
        let clock = Clock::new(options.date_order, None);
        let vocabulary = options.vocabulary.clone();
        Self { numbers: Numbers::default(), clock, vocabulary, forced: options.uncertainty, declared: None }
    }

    /// The uncertainty of a time whose last digit is worth `resolution`.
    #[inline]
    pub fn uncertainty(&self, resolution: Micros) -> Micros {
        self.forced.or(self.declared).unwrap_or(resolution)
    }

    pub fn forced(&self) -> Option<Micros> {
        self.forced
    }

    /// The time of a stamp, and what its last digit is worth.
    pub fn stamped(&mut self, stamp: &Stamp) -> Result<(Micros, Micros), Problem> {
        Ok((self.clock.time(stamp)?, Micros(stamp.resolution)))
    }

    pub fn reboot(&mut self, line: u64, sink: &mut Sink) {
        self.clock.restart();
        sink.reboot(line);
    }

    /// Reads a directive, given the text after its `@`.
    pub fn directive(&mut self, text: &str, line: u64, sink: &mut Sink) -> Result<(), Problem> {
        let (name, rest) = token(text);
        let name = lower(name);
        let argument = rest.split(" #").next().and_then(|text| text.split("\t#").next()).unwrap_or(rest).trim();
        let wants = |example: &str| {
            Problem::new(format!("cannot read `@{name} {argument}`"))
                .with_fix(format!("write it as `@{name}{example}`"))
        };
        let directive = match name.as_str() {
            "spec" if rest.starts_with('"') => match quoted(rest)? {
                (after, spec) if skip_blank(after).is_empty() => Directive::Spec(spec.into()),
                _ => return Err(wants(" 802.3bt")),
            },
            "spec" if argument.is_empty() => return Err(wants(" 802.3bt")),
            "spec" if argument.starts_with("802.") && !argument.contains('/') => {
                Directive::Spec(argument.to_lowercase())
            }
            "spec" => Directive::Spec(argument.to_owned()),
            "pse" | "pd" => self.declare(Some(name.clone()), rest)?,
            "declare" => self.declare(None, rest)?,
            "start" => Directive::Start(start(argument)?),
            "records" => Directive::Records(event_names(argument.split([' ', '\t', ',']))?),
            "lossy" => match lower(argument).as_str() {
                "" | "yes" | "true" => Directive::Lossy(true),
                "no" | "false" => Directive::Lossy(false),
                _ => return Err(wants(" yes")),
            },
            "gap" => match self.body(Some(name.clone()), rest)? {
                Body { port, fields, .. } if fields.is_empty() => Directive::Gap { port },
                _ => return Err(wants(" port=2")),
            },
            "polled_every" if argument.is_empty() => return Err(wants(" 100ms")),
            "polled_every" => Directive::PolledEvery(self.numbers.duration(argument)?),
            "tolerance" => {
                let (body, mut tolerance) = (self.body(Some(name.clone()), rest)?, Tolerance::default());
                if body.port.is_some() {
                    return Err(wants(" power=0.5W gain=2%"));
                }
                body.fields.iter().try_for_each(|(key, value)| tolerance.set(key, value))?;
                Directive::Tolerance(tolerance)
            }
            "supply" => match self.numbers.value(argument, None)? {
                Value::Milliwatts(milliwatts) if milliwatts >= 0 => Directive::Supply { milliwatts },
                _ => return Err(wants(" 600W")),
            },
            "uncertainty" if argument.is_empty() => return Err(wants(" 50us")),
            "uncertainty" => {
                let size = argument.trim_start_matches("+/-").trim_start_matches('\u{b1}').trim_start();
                self.declared = Some(self.numbers.duration(size)?);
                return Ok(());
            }
            "reboot" if !argument.is_empty() => return Err(wants("")),
            "reboot" => {
                self.reboot(line, sink);
                return Ok(());
            }
            "alive" => {
                let (time, resolution) = match crate::base::time::whole(argument) {
                    Some(stamp) => self.stamped(&stamp)?,
                    None => self.numbers.time(argument, Unit::SECOND)?,
                };
                sink.alive(time, self.uncertainty(resolution), line);
                return Ok(());
            }
            _ => return Err(Problem::new(format!("unknown directive `@{name}`")).suggesting(&name, DIRECTIVES)),
        };
        sink.directive(directive, line);
        Ok(())
    }

    fn body(&mut self, word: Option<Name>, text: &str) -> Result<Body, Problem> {
        let mut body = Body { word, ..Body::default() };
        body.parse(text, &mut self.numbers).map(|()| body)
    }

    fn declare(&mut self, subject: Option<Name>, text: &str) -> Result<Directive, Problem> {
        let body = self.body(subject, text)?;
        let missing = || Problem::new("`@declare` names no subject").with_fix("write it as `@declare channel pairs=4`");
        Ok(Directive::Declare { subject: body.word.ok_or_else(missing)?, port: body.port, fields: body.fields })
    }
}

pub(crate) fn start(word: &str) -> Result<Start, Problem> {
    match lower(word).as_str() {
        "idle" => Ok(Start::Idle),
        "any" => Ok(Start::Any),
        _ => Err(Problem::new(format!("unknown start `{word}`")).suggesting(word, &["idle", "any"])),
    }
}

fn event_names<'a>(words: impl Iterator<Item = &'a str>) -> Result<Vec<Name>, Problem> {
    words.filter(|word| !word.is_empty()).map(event_name).collect()
}
