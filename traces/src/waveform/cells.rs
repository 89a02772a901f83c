//! Cells of a table: how they are split, and the numbers and units in them.

/// What stands between the cells of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Byte(u8),
    Spaces,
}

impl Separator {
    /// In the order to try them: a comma may also be a decimal mark.
    pub const ALL: [Self; 5] = [Self::Byte(b'\t'), Self::Byte(b';'), Self::Byte(b'|'), Self::Byte(b','), Self::Spaces];

    /// The cells of a row, without their padding and quotes.
    pub fn split(self, row: &str) -> Cells<'_> {
        Cells { rest: Some(if self == Self::Spaces { row.trim_ascii() } else { row }), separator: self }
    }
}

pub(super) struct Cells<'a> {
    rest: Option<&'a str>,
    separator: Separator,
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let (byte, rest) = match self.separator {
            Separator::Byte(byte) => (byte, self.rest?),
            Separator::Spaces => (b' ', self.rest?.trim_ascii_start()),
        };
        let mut quoted = false;
        let end = rest.bytes().position(|next| {
            quoted ^= next == b'"';
            next == byte && !quoted
        });
        self.rest = end.map(|end| &rest[end + 1..]);
        let cell = trim(&rest[..end.unwrap_or(rest.len())]);
        Some(cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).map_or(cell, trim))
    }
}

#[inline]
fn trim(cell: &str) -> &str {
    match cell.as_bytes() {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => cell,
        _ => cell.trim(),
    }
}

/// Instruments write 9.9E+37 for a sample that they do not have.
const NO_SAMPLE: f64 = 1e30;

/// The number in a cell, with a point or a comma for its decimal mark. NaN stands for a sample that was out of range.
#[inline]
pub(super) fn number(cell: &str) -> Option<f64> {
    let value = cell.parse::<f64>().ok().or_else(|| respelt_number(cell))?;
    Some(if value.abs() < NO_SAMPLE { value } else { f64::NAN })
}

fn respelt_number(cell: &str) -> Option<f64> {
    let (sign, digits) = cell.strip_prefix('\u{2212}').map_or((1.0, cell), |digits| (-1.0, digits));
    if digits.trim_start_matches(['+', '-']) == "∞" {
        return Some(f64::NAN);
    }
    let mut buffer = [0; 64];
    let buffer = buffer.get_mut(..digits.len())?;
    for (to, from) in buffer.iter_mut().zip(digits.bytes()) {
        *to = if from == b',' { b'.' } else { from };
    }
    str::from_utf8(buffer).ok()?.parse::<f64>().ok().map(|value| sign * value)
}

/// A number that has its own unit, as in `18.2 V` or `40mA`.
pub(super) fn quantity(cell: &str) -> Option<(f64, Unit)> {
    let (digits, unit) = cell.split_at(cell.trim_end_matches(char::is_alphabetic).len());
    let value = number(digits.trim_end())?;
    let unit = Unit::parse(unit)?;
    matches!(unit, Unit::Seconds(_) | Unit::Volts(_) | Unit::Amperes(_)).then_some((value, unit))
}

/// Whether the cell is a number, with or without a unit.
pub(super) fn is_sample(cell: &str) -> bool {
    number(cell).is_some() || quantity(cell).is_some()
}

/// What a column measures, with the size of its unit in seconds, volts or amperes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unit {
    Seconds(f64),
    Volts(f64),
    Amperes(f64),
    /// A count of samples.
    Index,
    /// A column that is no analogue channel.
    Logic,
    Unstated,
}

impl Unit {
    /// A cell that is a unit and nothing else, such as `Volt`, `(ms)` or `V DC`.
    pub fn parse(cell: &str) -> Option<Self> {
        let cell = cell.trim_matches(['(', ')', '[', ']', ' ']).to_lowercase();
        let word = if cell == "vdc" { "v" } else { cell.strip_suffix(" dc").unwrap_or(&cell) };
        let base = |word: &str, size| match word {
            "s" | "sec" | "secs" | "second" | "seconds" => Some(Self::Seconds(size)),
            "v" | "volt" | "volts" => Some(Self::Volts(size)),
            "a" | "amp" | "amps" | "ampere" | "amperes" => Some(Self::Amperes(size)),
            _ => None,
        };
        const PREFIXES: [(&str, f64); 10] = [
            ("", 1.0),
            ("m", 1e-3),
            ("milli", 1e-3),
            ("u", 1e-6),
            ("\u{b5}", 1e-6),
            ("\u{3bc}", 1e-6),
            ("micro", 1e-6),
            ("n", 1e-9),
            ("nano", 1e-9),
            ("k", 1e3),
        ];
        match word {
            "sequence" | "sample" | "samples" | "index" => Some(Self::Index),
            "logic" => Some(Self::Logic),
            "value" => Some(Self::Unstated),
            _ => PREFIXES.iter().find_map(|&(prefix, size)| base(word.strip_prefix(prefix)?, size)),
        }
    }

    /// How many of `other` make one of this, if both measure the same thing.
    pub fn per(self, other: Self) -> Option<f64> {
        match (self, other) {
            (Self::Seconds(size), Self::Seconds(other))
            | (Self::Volts(size), Self::Volts(other))
            | (Self::Amperes(size), Self::Amperes(other)) => Some(size / other),
            _ => None,
        }
    }

    /// The unit without its prefix.
    pub fn base(self) -> Self {
        match self {
            Self::Seconds(_) => Self::Seconds(1.0),
            Self::Volts(_) => Self::Volts(1.0),
            Self::Amperes(_) => Self::Amperes(1.0),
            other => other,
        }
    }

    /// Parts a column's title into its name and its unit, as in `Time [ms]`, `current_mA` or `CH1V`.
    pub fn in_title(title: &str) -> (&str, Self) {
        let tail = title.trim_end_matches([')', ']']).rsplit_once(['(', '[', '_', '/', ' ', ':']);
        if let Some((name, unit)) = tail.filter(|(name, _)| !name.trim().is_empty()) {
            // `Channel A` and `Port_A` are names.
            let is_letter = unit.eq_ignore_ascii_case("a") && !title.ends_with([')', ']']);
            match Self::parse(unit) {
                Some(Self::Amperes(_)) if is_letter && !matches!(Self::implied_by(name), Self::Amperes(_)) => {}
                Some(unit) => return (name.trim(), unit),
                None => {}
            }
        }
        let name = title.trim_end_matches(['V', 'A']);
        match Self::parse(&title[name.len()..]) {
            Some(unit) if name.ends_with(|last: char| last.is_ascii_digit()) => (name, unit),
            _ => (title, Self::implied_by(title)),
        }
    }

    fn implied_by(name: &str) -> Self {
        let name = name.to_lowercase();
        let is = |words: &[&str]| name.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word));
        match Self::parse(&name) {
            Some(unit) if name != "a" => unit,
            _ if is(&["current", "amps", "i", "iport"]) => Self::Amperes(1.0),
            _ if is(&["voltage", "volts", "v", "vport"]) => Self::Volts(1.0),
            _ => Self::Unstated,
        }
    }
}
