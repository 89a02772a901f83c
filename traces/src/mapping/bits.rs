//! The bits of a logged register.

use std::borrow::Cow;

use crate::base::error::Problem;

/// One step from a register's text to the number that is wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bits {
    /// `hex`: the digits are hexadecimal although they have no `0x`.
    Hex,
    /// `mask 0xf0` keeps these bits in their places. `bits 7:4` and `bit 3` also move them down.
    Keep { mask: u64, shift: u32 },
}

impl Bits {
    /// `None` if the text names no step.
    pub fn parse(text: &str) -> Result<Option<Self>, Problem> {
        let (word, argument) = text.split_once(' ').unwrap_or((text, ""));
        let step = match word.to_ascii_lowercase().as_str() {
            "hex" if argument.is_empty() => Some(Self::Hex),
            "mask" => register(argument, false).ok().map(|mask| Self::Keep { mask, shift: 0 }),
            "bit" | "bits" => Self::field(argument),
            _ => return Ok(None),
        };
        step.map(Some).ok_or_else(|| {
            Problem::new(format!("cannot read `{text}`"))
                .with_fix("write `bit 3`, `bits 7:4` or `mask 0x0f`; bits count from 0 to 63")
        })
    }

    fn field(span: &str) -> Option<Self> {
        let bit = |text: &str| text.trim().parse::<u32>().ok().filter(|&bit| bit < u64::BITS);
        let (one, other) = span.split_once(':').unwrap_or((span, span));
        let (one, other) = (bit(one)?, bit(other)?);
        let (high, low) = (one.max(other), one.min(other));
        Some(Self::Keep { mask: (u64::MAX >> (u64::BITS - 1 - high)) & (u64::MAX << low), shift: low })
    }

    /// What the steps leave of a register, in decimal. With no step, the text stays as it is.
    pub fn apply<'a>(steps: &[Self], text: &'a str) -> Result<Cow<'a, str>, Problem> {
        if steps.is_empty() {
            return Ok(text.into());
        }
        let kept = steps.iter().fold(register(text, steps.contains(&Self::Hex))?, |value, step| match *step {
            Self::Hex => value,
            Self::Keep { mask, shift } => (value & mask) >> shift,
        });
        Ok(kept.to_string().into())
    }
}

/// The places of the bits that are set in a register, from the lowest.
pub(super) fn set_bits(text: &str) -> Result<Vec<u32>, Problem> {
    let value = register(text, false)?;
    Ok((0..u64::BITS).filter(|place| (value >> place) & 1 == 1).collect())
}

fn register(text: &str, is_hex: bool) -> Result<u64, Problem> {
    let lower = text.trim().to_ascii_lowercase();
    let (digits, radix) = match (lower.strip_prefix("0x"), lower.strip_prefix("0b")) {
        (Some(digits), _) => (digits, 16),
        _ if is_hex => (lower.as_str(), 16),
        (_, Some(digits)) => (digits, 2),
        _ => (lower.as_str(), 10),
    };
    u64::from_str_radix(digits, radix).map_err(|_| {
        Problem::new(format!("`{text}` is not the value of a register of up to 64 bits"))
            .with_fix("for hexadecimal digits with no `0x`, write `{name|hex}`")
    })
}
