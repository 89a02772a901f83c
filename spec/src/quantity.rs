//! Numbers with units, read exactly and shown in full.

use crate::error::{Result, one_of};
use crate::unit::Unit;
use crate::{Dimension, Range, SpecError, limits};

pub(crate) fn unit_named(name: &str) -> Option<(Dimension, i64)> {
    Unit::in_a_spec(name).map(|unit| (unit.dimension, unit.size))
}

/// The number and the unit of a quantity.
fn split(text: &str) -> Result<(&str, Dimension, i64)> {
    let text = text.trim();
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let unit = digits.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let number = &text[..text.len() - unit.len()];
    if !number.contains(|c: char| c.is_ascii_digit()) || number.matches('.').count() > 1 {
        return Err(SpecError::new(format!("`{text}` is not a quantity")).with_help("write one like `88ms` or `25.5W`"));
    }
    match unit.trim_start() {
        "" => Ok((number, Dimension::Number, 1)),
        unit if unit.starts_with(',') => Err(SpecError::new(format!("`{text}` has a comma"))
            .with_help("write a decimal point, and no separator of thousands")),
        unit => match unit_named(unit) {
            Some((dimension, size)) => Ok((number, dimension, size)),
            None => Err(SpecError::unknown("unit", unit, Unit::of_specs().map(|unit| unit.symbol))),
        },
    }
}

/// Reads `88ms`, `25.5 W` or `3` as a whole number of base units. A finer value and a negative time are errors.
pub fn parse_quantity(text: &str) -> Result<(Dimension, i64)> {
    let (number, dimension, size) = split(text)?;
    let text = text.trim();
    let unsigned = number.trim_start_matches(['-', '+']);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let fraction = fraction.trim_end_matches('0');
    let too_large = || SpecError::new(format!("`{text}` is too large"));
    let too_fine = || match dimension {
        Dimension::Number => SpecError::new(format!("`{text}` is not a whole number")).with_help("give it a unit"),
        _ => SpecError::new(format!("`{text}` is finer than {}", dimension.show(1))).with_help("round it"),
    };
    if fraction.len() > 12 {
        return Err(too_fine());
    }
    let digits: i128 = format!("0{whole}{fraction}").parse().map_err(|_| too_large())?;
    let scaled = digits.checked_mul(size.into()).ok_or_else(too_large)?;
    let divisor = 10_i128.pow(fraction.len() as u32);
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
        let found = split(text)?.1;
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
