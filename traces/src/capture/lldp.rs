//! An LLDP data unit: its sender's port, its time to live, and its power TLVs.

use super::message::{Message, Role, Statement, bits, whole};
use super::power_via_mdi::{self, MILLIWATTS_PER_UNIT};

const END: u32 = 0;
const PORT_ID: u32 = 2;
const TIME_TO_LIVE: u32 = 3;
const ORGANISATION: u32 = 127;
const POWER_VIA_MDI: [u8; 4] = [0x00, 0x12, 0x0f, 2];
const MED_POWER: [u8; 4] = [0x00, 0x12, 0xbb, 4];
/// Interface alias, port component, interface name, locally assigned.
const NAMED_PORT_SUBTYPES: [u8; 4] = [1, 2, 5, 7];

pub(super) fn decode(packet: &[u8]) -> Message {
    let mut message = Message::default();
    let mut rest = packet;
    while let Some(header) = rest.get(..2) {
        let (kind, length) = (bits(header, 15, 9), bits(header, 8, 0) as usize);
        if kind == END {
            break;
        }
        let Some(value) = rest.get(2..2 + length) else {
            message.cut_off = true;
            break;
        };
        match kind {
            PORT_ID => {
                message.port_id = value.to_vec();
                if value.first().is_some_and(|subtype| NAMED_PORT_SUBTYPES.contains(subtype)) {
                    message.name_port(&value[1..]);
                }
            }
            TIME_TO_LIVE => message.shutdown = value == [0, 0],
            ORGANISATION if value.starts_with(&POWER_VIA_MDI) => power_via_mdi::decode(value, &mut message),
            ORGANISATION if value.starts_with(&MED_POWER) => med_power(value, &mut message),
            _ => {}
        }
        rest = &rest[2 + length..];
    }
    message
}

fn med_power(tlv: &[u8], message: &mut Message) {
    let (Some(flags), Some(power)) = (tlv.get(4..5), tlv.get(5..7)) else {
        message.findings.push(format!("the LLDP-MED power TLV has {} octets, not 7; it is skipped", tlv.len()));
        return;
    };
    let (role, sources) = match bits(flags, 7, 6) {
        0 => (Role::Pse, ["unknown", "primary", "backup", "reserved"]),
        1 => (Role::Pd, ["unknown", "pse", "local", "pse_and_local"]),
        code => {
            message.findings.push(format!("the LLDP-MED power type is {code}, neither PSE nor PD; it is skipped"));
            return;
        }
    };
    let mut statement = Statement::new("lldp_med", role);
    statement.milliwatts("power", whole(power) * MILLIWATTS_PER_UNIT);
    statement.word("source", sources[bits(flags, 5, 4) as usize]);
    statement.word("priority", power_via_mdi::PRIORITIES.get(bits(flags, 3, 0) as usize).unwrap_or(&"reserved"));
    message.role.get_or_insert(role);
    message.statements.push(statement);
}
