//! What one LLDP or CDP packet says about power.

use crate::base::record::{Fields, Name, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Pse,
    Pd,
}

impl Role {
    pub fn word(self) -> &'static str {
        match self {
            Self::Pse => "pse",
            Self::Pd => "pd",
        }
    }
}

/// One power TLV, as an event with no time or port yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Statement {
    pub kind: &'static str,
    pub fields: Fields,
}

impl Statement {
    pub fn new(kind: &'static str, from: Role) -> Self {
        let mut statement = Self { kind, fields: Fields::new() };
        statement.word("from", from.word());
        statement
    }

    pub fn word(&mut self, key: &str, word: &str) {
        self.fields.push((key.into(), Value::Word(word.into())));
    }

    pub fn flag(&mut self, key: &str, bit: u32) {
        self.word(key, if bit == 0 { "no" } else { "yes" });
    }

    pub fn number(&mut self, key: &str, number: u32) {
        self.fields.push((key.into(), Value::Number(number.into())));
    }

    pub fn milliwatts(&mut self, key: &str, milliwatts: u32) {
        self.fields.push((key.into(), Value::Milliwatts(milliwatts.into())));
    }
}

#[derive(Debug, Default)]
pub(super) struct Message {
    /// The sender's port id as sent, which tells apart the ports of a switch that has one MAC address.
    pub port_id: Vec<u8>,
    /// The port id, if it is a name.
    pub port_name: Option<Name>,
    pub role: Option<Role>,
    pub statements: Vec<Statement>,
    /// An LLDP frame with a time to live of 0.
    pub shutdown: bool,
    pub findings: Vec<String>,
    /// The packet ends inside a TLV.
    pub cut_off: bool,
}

impl Message {
    /// Keeps `id` as the port's name if it is short plain text. Spaces become underscores, as a trace needs.
    pub fn name_port(&mut self, id: &[u8]) {
        let plain = |byte: &u8| byte.is_ascii_alphanumeric() || b" /.:-_".contains(byte);
        let id = id.strip_suffix(b"\0").unwrap_or(id).trim_ascii();
        if (1..=48).contains(&id.len()) && id.iter().all(plain) {
            self.port_name = Some(id.iter().map(|&byte| if byte == b' ' { '_' } else { char::from(byte) }).collect());
        }
    }
}

/// Bits `high` down to `low` of a big-endian field of up to four octets.
pub(super) fn bits(field: &[u8], high: u32, low: u32) -> u32 {
    whole(field) >> low & ((2 << (high - low)) - 1)
}

/// A big-endian field of up to four octets.
pub(super) fn whole(field: &[u8]) -> u32 {
    field.iter().fold(0, |value, &octet| value << 8 | u32::from(octet))
}
