//! The power TLVs of the Cisco Discovery Protocol.

use super::message::{Message, Role, Statement, whole};

const HEADER_OCTETS: usize = 4;
const PORT_ID: u32 = 0x03;
const POWER_CONSUMPTION: u32 = 0x10;
const POWER_REQUESTED: u32 = 0x19;
const POWER_AVAILABLE: u32 = 0x1a;
const NO_VALUE: u32 = u32::MAX;

pub(super) fn decode(packet: &[u8]) -> Message {
    let mut message = Message::default();
    let (mut requested, mut available, mut consumption, mut management, mut ids) = (None, None, None, None, None);
    let mut rest = packet.get(HEADER_OCTETS..).unwrap_or_default();
    while let Some(header) = rest.get(..4).filter(|header| header != &[0; 4]) {
        let length = whole(&header[2..]) as usize;
        let Some(value) = rest.get(4..length) else {
            message.cut_off = true;
            break;
        };
        let power_at = |at: usize| value.get(at..at + 4).map(whole).filter(|&power| power != NO_VALUE);
        match whole(&header[..2]) {
            PORT_ID => {
                message.port_id = value.to_vec();
                message.name_port(value);
            }
            POWER_CONSUMPTION => consumption = value.get(..2).map(whole),
            // A list of levels may follow the ids; the first is the one that the PD prefers.
            POWER_REQUESTED => (ids, requested) = (value.get(..4), power_at(4)),
            POWER_AVAILABLE => (ids, available, management) = (value.get(..4), power_at(4), power_at(8)),
            _ => {}
        }
        rest = &rest[length..];
    }
    let role = match (requested.or(consumption), available) {
        (Some(_), _) => Role::Pd,
        (None, Some(_)) => Role::Pse,
        (None, None) => return message,
    };
    let mut statement = Statement::new("cdp", role);
    let powers =
        [("requested", requested), ("available", available), ("consumption", consumption), ("management", management)];
    for (key, power) in powers {
        if let Some(milliwatts) = power {
            statement.milliwatts(key, milliwatts);
        }
    }
    if let Some(ids) = ids {
        statement.number("request_id", whole(&ids[..2]));
        statement.number("management_id", whole(&ids[2..]));
    }
    message.role = Some(role);
    message.statements.push(statement);
    message
}
