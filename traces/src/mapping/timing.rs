//! Where a mapped line's time is, and what it means.

use poecheck_spec::{Node, SpecError};

use super::keys::Keys;
use crate::base::error::Problem;
use crate::base::record::{Micros, Value};
use crate::base::time::{self, Clock, Date, DateOrder, SECOND, Stamp};
use crate::base::value::{MAX_MAGNITUDE, Numbers, Unit, decimal, product};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Form {
    #[default]
    Auto,
    Dated,
    TimeOfDay,
    Elapsed,
    Seconds,
    /// A counter, of which `ticks` take `micros`.
    Ticks {
        micros: i64,
        ticks: i64,
    },
}

const FORMS: &[&str] = &["auto", "iso8601", "syslog", "clock", "zephyr", "dmesg", "esp-idf", "seconds", "ticks"];

/// The `time` section of a mapping.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Timing {
    form: Form,
    /// In ticks for a counter, and otherwise in microseconds.
    period: Option<i64>,
    boot_within: Option<Micros>,
    date_order: Option<DateOrder>,
}

impl Timing {
    pub fn load(node: &Node) -> Result<Self, SpecError> {
        if let Ok(name) = node.text() {
            return Self::named(name, None).map_err(|problem| node.place(problem.into()));
        }
        let keys = Keys::of(node, &["form", "tick", "hertz", "bits", "wraps_at", "boot_within", "date_order"])?;
        let count = |text: &str| match text.parse::<i64>() {
            Ok(count @ 1..=MAX_MAGNITUDE) => Ok(count),
            _ => Err(Problem::new(format!("`{text}` is not a positive whole number"))),
        };
        let tick = keys.parse("tick", |text| match product(["1000000", text].into_iter()) {
            Ok(Value::Micros(micros @ 1..)) => Ok(Form::Ticks { micros, ticks: 1_000_000 }),
            _ => {
                Err(Problem::new(format!("`{text}` is not the length of a tick")).with_fix("write it as 1ms or 100ns"))
            }
        })?;
        let hertz = keys.parse("hertz", count)?.map(|ticks| Form::Ticks { micros: SECOND, ticks });
        let bits = keys.parse("bits", |text| match count(text)? {
            bits @ 8..=64 => Ok(1 << bits.min(59)),
            _ => Err(Problem::new("a counter has 8 to 64 bits")),
        })?;
        let (counter, wraps_at) = (tick.or(hertz), keys.parse("wraps_at", count)?);
        let mut timing = keys
            .parse("form", |name| Self::named(name, counter))?
            .unwrap_or(Self { form: counter.unwrap_or_default(), ..Self::default() });
        if tick.and(hertz).is_some() || bits.and(wraps_at).is_some() {
            return Err(node.error("give `tick` or `hertz`, and `bits` or `wraps_at`, not both"));
        }
        if (counter.is_some() || bits.or(wraps_at).is_some()) && Some(timing.form) != counter {
            return Err(node.error("a counter needs the form `ticks`, and `tick` or `hertz`"));
        }
        timing.period = bits.or(wraps_at).or(timing.period);
        timing.boot_within = keys.parse("boot_within", |text| Numbers::default().duration(text))?;
        timing.date_order = keys.parse("date_order", |text| text.parse().map_err(Problem::new))?;
        Ok(timing)
    }

    fn named(name: &str, counter: Option<Form>) -> Result<Self, Problem> {
        let (form, period) = match name.to_ascii_lowercase().as_str() {
            "auto" => (Form::Auto, None),
            "iso8601" | "syslog" => (Form::Dated, None),
            "clock" | "zephyr" => (Form::TimeOfDay, None),
            "dmesg" => (Form::Elapsed, None),
            "esp-idf" => (Form::Elapsed, Some(1000 << 32)),
            "seconds" => (Form::Seconds, None),
            "ticks" => (
                counter.ok_or_else(|| {
                    Problem::new("ticks need a length").with_fix("write `time: { tick: 1ms, bits: 32 }`")
                })?,
                None,
            ),
            _ => return Err(Problem::new(format!("unknown form of time `{name}`")).suggesting(name, FORMS)),
        };
        Ok(Self { form, period, ..Self::default() })
    }

    pub fn clock(&self, order: Option<DateOrder>) -> Clock {
        Clock::new(order.or(self.date_order), self.period)
    }

    /// The stamp that starts in `line[..before]`. A counter's stamp is in ticks.
    pub fn find(&self, line: &str, before: usize) -> Option<Stamp> {
        let last = |wanted: fn(Date) -> bool| time::last_in(line, before, wanted);
        let after_terminal = time::after_terminal_stamp(line).map_or(0, |(_, rest)| line.len() - rest.len());
        let own = line.get(after_terminal..before).unwrap_or("");
        let number = own.find(|c: char| c.is_ascii_digit()).map(|at| &own[at..]);
        let seconds = |text: &str| {
            decimal(text).ok().and_then(|(rest, number)| {
                let unit = Unit::named(rest.split(|c: char| !c.is_alphabetic()).next()?).unwrap_or(Unit::SECOND);
                let (time, resolution) =
                    Numbers { decimal_comma: true }.time(&text[..text.len() - rest.len()], unit).ok()?;
                let plain = number.has_fraction() || unit != Unit::SECOND || self.form == Form::Seconds;
                (plain && !rest.starts_with(['.', '/', '-'])).then_some(Stamp::elapsed(time.0, resolution.0))
            })
        };
        match self.form {
            Form::Auto => last(|_| true).or_else(|| seconds(own.trim_start_matches([' ', '[', '(']))),
            Form::Dated => last(|date| !matches!(date, Date::Absent | Date::Elapsed)),
            Form::TimeOfDay => last(|date| date == Date::Absent),
            Form::Elapsed => last(|date| date == Date::Elapsed),
            Form::Seconds => last(|date| date == Date::Elapsed).or_else(|| seconds(number?)),
            Form::Ticks { .. } => {
                let digits = number?.split(|c: char| !c.is_ascii_alphanumeric()).next()?;
                let count = match digits.strip_prefix("0x") {
                    Some(hex) => i64::from_str_radix(hex, 16),
                    None => digits.trim_end_matches(['m', 'u', 'n', 's']).parse(),
                };
                count.ok().filter(|&count| count <= MAX_MAGNITUDE).map(|count| Stamp::elapsed(count, 1))
            }
        }
    }

    /// The stamp in text that a pattern captured as the time. There, a bare number is in seconds.
    pub fn captured(&self, text: &str) -> Result<Stamp, Problem> {
        let bare = Self { form: Form::Seconds, ..*self };
        let is_number = self.form == Form::Auto && matches!(decimal(text.trim()), Ok(("", _)));
        let stamp = self.find(text, text.len()).or_else(|| bare.find(text, text.len()).filter(|_| is_number));
        stamp.ok_or_else(|| {
            Problem::new(format!("`{text}` is not a timestamp")).with_fix("check the pattern and the mapping's `time`")
        })
    }

    /// Whether the stamp shows that the device has just restarted.
    pub fn shows_boot(&self, stamp: &Stamp, clock: &Clock, slack: Micros) -> bool {
        let in_ticks = |span: Micros| match self.form {
            Form::Ticks { micros, ticks } => Micros(scale(span.0, ticks, micros).unwrap_or(MAX_MAGNITUDE)),
            _ => span,
        };
        self.boot_within.is_some_and(|window| clock.fell_to_boot(stamp, in_ticks(window), in_ticks(slack)))
    }

    /// The time of a stamp, and what its last digit is worth.
    pub fn time(&self, stamp: &Stamp, clock: &mut Clock) -> Result<(Micros, Micros), Problem> {
        let Form::Ticks { micros, ticks } = self.form else {
            return Ok((clock.time(stamp)?, Micros(stamp.resolution)));
        };
        if self.period.is_some_and(|period| stamp.micros >= period) {
            return Err(Problem::new(format!("the count {} is past where the counter wraps", stamp.micros))
                .with_fix("check the mapping's `bits`"));
        }
        let time = scale(clock.time(stamp)?.0, micros, ticks).ok_or_else(|| Problem::new("the time is too large"))?;
        Ok((Micros(time), Micros((micros + ticks - 1) / ticks)))
    }
}

fn scale(count: i64, times: i64, over: i64) -> Option<i64> {
    i64::try_from(i128::from(count) * i128::from(times) / i128::from(over)).ok().filter(|n| n.abs() <= MAX_MAGNITUDE)
}
