//! Numbers with units, read exactly and shown in full.

use crate::error::{Result, one_of};
use crate::unit::Unit;
use crate::{Dimension, Range, SpecError, limits};

/// Reads a whole number, in decimal or as `0x1F`.
pub(crate) fn parse_whole(text: &str) -> Option<i64> {
    match hex_digits(text.trim()) {
        Some(digits) => i64::from_str_radix(digits, 16).ok(),
        None => text.trim().parse().ok(),
    }
}

fn hex_digits(text: &str) -> Option<&str> {
    let digits = text.strip_prefix("0x").or(text.strip_prefix("0X"))?;
    digits.chars().all(|c| c.is_ascii_hexdigit()).then_some(digits).filter(|digits| !digits.is_empty())
}

pub(crate) fn parse_bool(text: &str) -> Result<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "yes" => Ok(true),
        "false" | "no" => Ok(false),
        _ => {
            Err(SpecError::new(format!("`{text}` is not a Boolean")).with_help("write `true`, `false`, `yes` or `no`"))
        }
    }
}

/// The number and the unit of a quantity.
fn split(text: &str) -> Result<(&str, Option<&'static Unit>)> {
    let text = text.trim();
    if text.starts_with("0x") || text.starts_with("0X") {
        let error =
            || SpecError::new(format!("`{text}` is not a hex number")).with_help("write one like `0x1F`, with no unit");
        return hex_digits(text).map(|_| (text, None)).ok_or_else(error);
    }
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let unit = digits.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let number = &text[..text.len() - unit.len()];
    if !number.contains(|c: char| c.is_ascii_digit()) || number.matches('.').count() > 1 {
        return Err(SpecError::new(format!("`{text}` is not a quantity")).with_help("write one like `88ms` or `25.5W`"));
    }
    match unit.trim_start() {
        "" => Ok((number, None)),
        unit if unit.starts_with(',') => Err(SpecError::new(format!("`{text}` has a comma"))
            .with_help("write a decimal point, and no separator of thousands")),
        unit if unit.contains('±') || unit.contains("+/-") => Err(SpecError::new(format!("`{text}` is a range"))
            .with_help("a tolerance stands only in a parameter's `value`")),
        unit => Unit::in_a_spec(unit).map(|unit| (number, Some(unit))).ok_or_else(|| unknown_unit(unit)),
    }
}

/// It offers another spelling of the same unit, but never a near miss, which would be a thousand times off.
fn unknown_unit(name: &str) -> SpecError {
    let error = SpecError::new(format!("unknown unit `{name}`"));
    let meant = Unit::in_a_log(name);
    if let Some(unit) = meant.filter(|unit| Unit::in_a_spec(unit.symbol).is_some()) {
        return error.with_help(format!("did you mean `{}`?", unit.symbol));
    }
    let alike = Unit::of_specs().filter(|unit| meant.is_none_or(|meant| meant.dimension == unit.dimension));
    error.with_help(format!("convert it to {}", one_of(alike.map(|unit| unit.symbol))))
}

/// Reads `88ms`, `25.5 W`, `3` or `0x1F` as a whole number of base units. A finer value and a negative time are errors.
pub fn parse_quantity(text: &str) -> Result<(Dimension, i64)> {
    let (number, unit) = split(text)?;
    let (dimension, size, shift) =
        unit.map_or((Dimension::Number, 1, 0), |unit| (unit.dimension, unit.size, unit.shift));
    let text = text.trim();
    let unsigned = number.trim_start_matches(['-', '+']);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let fraction = fraction.trim_end_matches('0');
    let too_large = || SpecError::new(format!("`{text}` is too large"));
    let too_fine = || match dimension {
        Dimension::Number => SpecError::new(format!("`{text}` is not a whole number")).with_help("give it a unit"),
        _ => SpecError::new(format!("`{text}` is finer than {}", dimension.show(1))).with_help("round it"),
    };
    if hex_digits(number).is_some() {
        let value = parse_whole(number).filter(|&value| value <= limits::QUANTITY);
        return value.map(|value| (dimension, value)).ok_or_else(too_large);
    }
    if fraction.len() > 12 {
        return Err(too_fine());
    }
    let digits: i128 = format!("0{whole}{fraction}").parse().map_err(|_| too_large())?;
    let scaled = digits.checked_mul(size.into()).ok_or_else(too_large)?;
    let divisor = 10_i128.pow(fraction.len() as u32 + shift.unsigned_abs());
    if scaled % divisor != 0 {
        return Err(too_fine());
    }
    let value = i64::try_from(scaled / divisor).ok().filter(|&v| v <= limits::QUANTITY).ok_or_else(too_large)?;
    match number.starts_with('-') {
        true if dimension == Dimension::Time && value > 0 => {
            Err(SpecError::new(format!("`{text}` is a negative time")))
        }
        true => Ok((dimension, -value)),
        false => Ok((dimension, value)),
    }
}

/// Reads a constant of a formula, in SI units.
pub(crate) fn parse_real(text: &str) -> Result<f64> {
    let value = match text.parse::<f64>() {
        Ok(value) => value,
        Err(_) => {
            let (dimension, value) = parse_quantity(text)?;
            value as f64 / dimension.per_si_unit() as f64
        }
    };
    if value.is_finite() { Ok(value) } else { Err(SpecError::new(format!("`{text}` is too large"))) }
}

impl Dimension {
    pub const ALL: [Self; 7] =
        [Self::Number, Self::Time, Self::Power, Self::Current, Self::Voltage, Self::Resistance, Self::Ratio];

    /// As `type` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Time => "time",
            Self::Power => "power",
            Self::Current => "current",
            Self::Voltage => "voltage",
            Self::Resistance => "resistance",
            Self::Ratio => "ratio",
        }
    }

    pub fn named(name: &str) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|dimension| dimension.name() == name);
        found.ok_or_else(|| SpecError::unknown("type", name, Self::ALL.map(Self::name)))
    }

    /// Reads a quantity of this dimension. A bare `0` fits any.
    pub fn parse(self, text: &str) -> Result<i64> {
        let found = split(text)?.1.map_or(Self::Number, |unit| unit.dimension);
        if found == self {
            return Ok(parse_quantity(text)?.1);
        }
        if parse_quantity(text) == Ok((Self::Number, 0)) {
            return Ok(0);
        }
        let error = SpecError::new(format!("`{}` is a {}, but a {} is needed", text.trim(), found.name(), self.name()));
        Err(error.with_help(match self {
            Self::Number => "leave out the unit".to_owned(),
            _ => {
                let units = Unit::of_specs().filter(|unit| unit.dimension == self);
                format!("give it in {}", one_of(units.map(|unit| unit.symbol)))
            }
        }))
    }

    /// `88 ms`, `3.65 s`, `25.5 W`: exact, so [`parse_quantity`] reads it back.
    pub fn show(self, value: i64) -> String {
        let size = value.unsigned_abs();
        let (unit, decimals) = match self {
            Self::Number => return value.to_string(),
            Self::Time if size >= 1_000_000 => ("s", 6),
            Self::Time if size >= 1_000 || size == 0 => ("ms", 3),
            Self::Time => ("us", 0),
            Self::Power => ("W", 3),
            Self::Current if size >= 1_000_000 => ("A", 6),
            Self::Current => ("mA", 3),
            Self::Voltage => ("V", 3),
            Self::Resistance if size >= 1_000_000 => ("kohm", 6),
            Self::Resistance => ("ohm", 3),
            Self::Ratio => ("%", 4),
        };
        let one = 10_u64.pow(decimals as u32);
        let fraction = format!(".{:0decimals$}", size % one);
        let sign = if value < 0 { "-" } else { "" };
        format!("{sign}{}{} {unit}", size / one, fraction.trim_end_matches('0').trim_end_matches('.'))
    }
}

impl Range {
    /// `88 ms to 105 ms`, `at least 6 ms`, `at most 400 ms`, `4 W`.
    pub fn show(self, dimension: Dimension) -> String {
        match (self.min, self.max) {
            (Some(min), Some(max)) if min == max => dimension.show(min),
            (Some(min), Some(max)) => format!("{} to {}", dimension.show(min), dimension.show(max)),
            (Some(min), None) => format!("at least {}", dimension.show(min)),
            (None, Some(max)) => format!("at most {}", dimension.show(max)),
            (None, None) => "any".to_owned(),
        }
    }
}
