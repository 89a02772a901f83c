//! Numbers, units and the values made of them. No floating point: `0.1ms` is exactly 100 microseconds.

use std::fmt;
use std::str::FromStr;

use nom::character::complete::{digit1, one_of};
use nom::combinator::{opt, recognize};
use nom::sequence::preceded;
use nom::{IResult, Parser};
use poecheck_spec::Dimension;

use crate::base::error::Problem;
use crate::base::record::{Micros, Value};

/// The greatest magnitude of a time or a quantity, in its smallest unit. Sums of a few cannot overflow.
pub(crate) const MAX_MAGNITUDE: i64 = 1_000_000_000_000_000_000;

/// `digits` times ten to the `exponent`, as written: `1.50` keeps its last zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decimal {
    digits: i64,
    exponent: i32,
    mark: Mark,
}

/// What stands between a number's digits.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Mark {
    PointOrNone,
    Comma,
    /// As in `1,234`.
    CommaOrThousands,
    /// As in `1.234`.
    PointOrThousands,
}

/// A number, with a point or a comma and an optional exponent.
#[inline]
pub(crate) fn decimal(input: &str) -> IResult<&str, Decimal, ()> {
    let bytes = input.as_bytes();
    let signed = usize::from(matches!(bytes.first(), Some(b'-' | b'+')));
    let (mut digits, mut dropped) = (0_i64, 0);
    let mut run = |mut at: usize| {
        while let Some(digit @ 0..=9) = bytes.get(at).map(|byte| byte.wrapping_sub(b'0')) {
            if digits < MAX_MAGNITUDE / 10 {
                digits = digits * 10 + i64::from(digit)
            } else {
                dropped += 1
            }
            at += 1;
        }
        at
    };
    let whole_end = run(signed);
    let mark = matches!(bytes[whole_end..], [b'.' | b',', b'0'..=b'9', ..]).then_some(whole_end);
    let end = mark.map_or(whole_end, |at| run(at + 1));
    let exponent = dropped - mark.map_or(0, |at| i32::try_from(end - at - 1).unwrap_or(i32::MAX / 2));
    if end == signed {
        return Err(nom::Err::Error(()));
    }
    let may_group = |at: usize| end - at == 4 && (1..=3).contains(&(at - signed)) && bytes[signed] != b'0';
    let mark = match mark.map(|at| (bytes[at], may_group(at))) {
        Some((b',', true)) => Mark::CommaOrThousands,
        Some((b',', false)) => Mark::Comma,
        Some((_, true)) => Mark::PointOrThousands,
        _ => Mark::PointOrNone,
    };
    let power = preceded(one_of("eE"), recognize((opt(one_of("+-")), digit1))).map_opt(|e: &str| e.parse::<i16>().ok());
    let (rest, power) = match &input[end..] {
        rest if rest.starts_with(['e', 'E']) => opt(power).parse(rest)?,
        rest => (rest, None),
    };
    let digits = if bytes[0] == b'-' { -digits } else { digits };
    Ok((rest, Decimal { digits, exponent: exponent + i32::from(power.unwrap_or(0)), mark }))
}

impl Decimal {
    /// The number times `factor`, to the nearest whole; `None` if that is out of range.
    #[inline]
    pub fn times(self, factor: i64) -> Option<i64> {
        if self.exponent == -6 && factor == Unit::SECOND.factor {
            return Some(self.digits);
        }
        if self.exponent == 0 {
            return self.digits.checked_mul(factor).filter(|n| n.unsigned_abs() <= MAX_MAGNITUDE.unsigned_abs());
        }
        rounded(i128::from(self.digits) * i128::from(factor), self.exponent)
    }

    /// What the last digit is worth, at least 1.
    #[inline]
    pub fn last_digit(self, factor: i64) -> i64 {
        Self { digits: 1, ..self }.times(factor).unwrap_or(MAX_MAGNITUDE).max(1)
    }

    pub fn has_fraction(self) -> bool {
        self.exponent < 0
    }

    fn whole(self) -> Option<i64> {
        let exact = self.exponent >= 0
            || 10_i64.checked_pow(self.exponent.unsigned_abs()).is_some_and(|scale| self.digits % scale == 0);
        if self.exponent == 0 { Some(self.digits) } else { self.times(1).filter(|_| exact) }
    }
}

/// A unit of the spec's table, as logs spell it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit {
    pub dimension: Dimension,
    /// How many of the dimension's smallest unit it holds, once the number is shifted by `shift` places.
    factor: i64,
    shift: i32,
}

impl Unit {
    pub const SECOND: Self = Self { dimension: Dimension::Time, factor: 1_000_000, shift: 0 };

    #[inline]
    pub fn named(name: &str) -> Option<Self> {
        let unit = poecheck_spec::Unit::in_a_log(name)?;
        Some(Self { dimension: unit.dimension, factor: unit.size, shift: unit.shift })
    }

    /// Powers are never measured to a thousandth of this.
    fn is_milliwatt(self) -> bool {
        self.dimension == Dimension::Power && self.factor == 1
    }

    fn parse(name: &str) -> Result<Self, Problem> {
        Self::named(name).ok_or_else(|| {
            let mut symbols: Vec<_> = poecheck_spec::Unit::of_logs().map(|unit| unit.symbol).collect();
            // Of two that are as near, the one with no prefix is the likelier.
            symbols.sort_by_key(|symbol| symbol.len());
            Problem::new(format!("unknown unit `{name}`")).suggesting(name, &symbols)
        })
    }

    /// The value that is `size` of the smallest unit of this one's dimension.
    fn value(self, size: i64) -> Value {
        match self.dimension {
            Dimension::Time => Value::Micros(size),
            Dimension::Power => Value::Milliwatts(size),
            Dimension::Current => Value::Microamps(size),
            Dimension::Voltage => Value::Millivolts(size),
            Dimension::Resistance => Value::Milliohms(size),
            Dimension::Number | Dimension::Ratio => Value::Number(size),
        }
    }
}

impl Value {
    /// The value's dimension and size, if it has a unit.
    pub(crate) fn quantity(&self) -> Option<(Dimension, i64)> {
        match *self {
            Self::Micros(n) => Some((Dimension::Time, n)),
            Self::Milliwatts(n) => Some((Dimension::Power, n)),
            Self::Microamps(n) => Some((Dimension::Current, n)),
            Self::Millivolts(n) => Some((Dimension::Voltage, n)),
            Self::Milliohms(n) => Some((Dimension::Resistance, n)),
            Self::Number(_) | Self::Word(_) => None,
        }
    }
}

/// Reads the numbers of one file, and remembers whether it writes decimal commas.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Numbers {
    pub decimal_comma: bool,
}

impl Numbers {
    /// A number, a quantity or a word. A number that has no unit of its own gets `unit`.
    #[inline]
    pub fn value(&mut self, text: &str, unit: Option<Unit>) -> Result<Value, Problem> {
        let word = || Value::Word(text.into());
        let Ok((suffix, number)) = decimal(text) else { return Ok(word()) };
        let unit = match (suffix, unit) {
            ("", None) if number.mark == Mark::CommaOrThousands => return Ok(word()),
            ("", None) => return Ok(number.whole().map_or_else(word, Value::Number)),
            ("", Some(unit)) => unit,
            _ if let Some(hex) = hexadecimal(text) => return self.value(&hex.to_string(), unit),
            _ if suffix.trim_start().chars().all(char::is_alphabetic) => Unit::parse(suffix.trim_start())?,
            _ => return Ok(word()),
        };
        let (size, _) = self.scale(text, number, unit)?;
        Ok(unit.value(size))
    }

    /// A time and what its last digit is worth. A bare number is in `unit`.
    #[inline]
    pub fn time(&mut self, text: &str, unit: Unit) -> Result<(Micros, Micros), Problem> {
        let not_a_time =
            || Problem::new(format!("`{text}` is not a time")).with_fix("write seconds, as 0.453, or 453ms");
        let (suffix, number) = decimal(text).map_err(|_| not_a_time())?;
        let unit = match suffix {
            "" => unit,
            _ if suffix.trim_start().chars().all(char::is_alphabetic) => Unit::parse(suffix.trim_start())?,
            _ => return Err(not_a_time()),
        };
        if unit.dimension != Dimension::Time {
            return Err(not_a_time());
        }
        let (time, number) = self.scale(text, number, unit)?;
        Ok((Micros(time), Micros(number.last_digit(unit.factor))))
    }

    /// A time that is not negative.
    pub fn duration(&mut self, text: &str) -> Result<Micros, Problem> {
        let (duration, _) = self.time(text, Unit::SECOND)?;
        if duration.0 < 0 { Err(Problem::new(format!("`{text}` is negative"))) } else { Ok(duration) }
    }

    #[inline]
    fn scale(&mut self, text: &str, number: Decimal, unit: Unit) -> Result<(i64, Decimal), Problem> {
        // Nobody means thousands of watts, amps or volts, or groups the thousands of a time in seconds.
        let large = unit.factor >= 1_000_000
            || (unit.factor == 1000 && matches!(unit.dimension, Dimension::Power | Dimension::Voltage));
        let unclear = |mark: &str| {
            Problem::new(format!("the {mark} in `{text}` may mark decimals or thousands"))
                .with_fix("write numbers with no thousands marks, and all with a decimal point")
        };
        match number.mark {
            Mark::Comma => self.decimal_comma = true,
            Mark::CommaOrThousands if !large && !self.decimal_comma => return Err(unclear("comma")),
            Mark::PointOrThousands if !large && (self.decimal_comma || unit.is_milliwatt()) => {
                return Err(unclear("point"));
            }
            _ => {}
        }
        let number = Decimal { exponent: number.exponent + unit.shift, ..number };
        let size = number.times(unit.factor).ok_or_else(|| Problem::new(format!("`{text}` is too large")))?;
        Ok((size, number))
    }
}

/// Multiplies numbers by one quantity, as in `1024 * 30.5uA`, or by a voltage and a current. It rounds only once.
pub(crate) fn product<'a>(factors: impl Iterator<Item = &'a str> + Clone) -> Result<Value, Problem> {
    let refused = |why: &str| Problem::new(format!("`{}` {why}", factors.clone().collect::<Vec<_>>().join(" * ")));
    let (mut digits, mut exponent, mut units) = (Some(1_i128), 0_i32, Vec::new());
    for text in factors.clone().map(str::trim) {
        let (suffix, number) = match hexadecimal(text) {
            Some(count) => ("", Decimal { digits: count.into(), exponent: 0, mark: Mark::PointOrNone }),
            None => decimal(text).map_err(|_| Problem::new(format!("`{text}` is not a number")))?,
        };
        let unit = Some(suffix.trim()).filter(|name| !name.is_empty()).map(Unit::parse).transpose()?;
        if number.mark == Mark::CommaOrThousands && unit.is_none() {
            return Err(Problem::new(format!("the comma in `{text}` may mark decimals or thousands")));
        }
        let (factor, shift) = unit.map_or((1, 0), |unit| (unit.factor, unit.shift));
        digits = digits.and_then(|digits| digits.checked_mul(i128::from(number.digits) * i128::from(factor)));
        exponent = exponent.saturating_add(number.exponent + shift);
        units.extend(unit);
    }
    let scaled = |exponent| digits.and_then(|digits| rounded(digits, exponent)).ok_or_else(|| refused("is too large"));
    match (units.as_slice(), units.iter().map(|unit| unit.dimension).collect::<Vec<_>>().as_slice()) {
        ([unit], _) => scaled(exponent).map(|size| unit.value(size)),
        // A millivolt times a microamp is a millionth of a milliwatt.
        (_, [Dimension::Voltage, Dimension::Current] | [Dimension::Current, Dimension::Voltage]) => {
            scaled(exponent.saturating_sub(6)).map(Value::Milliwatts)
        }
        _ => Err(refused("is no quantity").with_fix("give one factor a unit, or multiply a voltage by a current")),
    }
}

/// `digits` times ten to the `exponent`, to the nearest whole; `None` if that is out of range.
#[inline]
fn rounded(digits: i128, exponent: i32) -> Option<i64> {
    let scaled = match (10_i128.checked_pow(exponent.unsigned_abs()), exponent >= 0) {
        (scale, true) => digits.checked_mul(scale?)?,
        (Some(scale), false) => digits.checked_add(digits.signum() * (scale / 2))? / scale,
        (None, false) => 0,
    };
    i64::try_from(scaled).ok().filter(|n| n.unsigned_abs() <= MAX_MAGNITUDE.unsigned_abs())
}

fn hexadecimal(text: &str) -> Option<u32> {
    let digits = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))?;
    u32::from_str_radix(digits, 16).ok()
}

/// Reads one value as a trace writes it: `4`, `1ms`, `600W`, `valid`.
impl FromStr for Value {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Numbers::default().value(text.trim(), None).map_err(|problem| problem.to_string())
    }
}

/// Reads a time such as `1ms` or `-2.5`; a bare number is in seconds.
impl FromStr for Micros {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Numbers::default().time(text.trim(), Unit::SECOND).map(|(time, _)| time).map_err(|problem| problem.to_string())
    }
}

/// Writes the value exactly, in its usual unit. A word is written as it is, with no quotes.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (size, places, unit) = match *self {
            Self::Word(ref word) => return f.write_str(word),
            Self::Number(n) => (n, 0, ""),
            Self::Micros(n) if n.unsigned_abs() < 1000 => (n, 0, "us"),
            Self::Micros(n) if n.unsigned_abs() < 1_000_000 => (n, 3, "ms"),
            Self::Micros(n) => (n, 6, "s"),
            Self::Milliwatts(n) => (n, 3, "W"),
            Self::Microamps(n) => (n, 3, "mA"),
            Self::Millivolts(n) => (n, 3, "V"),
            Self::Milliohms(n) if n.unsigned_abs() < 1_000_000 => (n, 3, "ohm"),
            Self::Milliohms(n) => (n, 6, "kohm"),
        };
        let (sign, scale) = (if size < 0 { "-" } else { "" }, 10_u64.pow(places));
        let fraction = format!(".{:01$}", size.unsigned_abs() % scale, places as usize);
        let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
        write!(f, "{sign}{}{fraction}{unit}", size.unsigned_abs() / scale)
    }
}
