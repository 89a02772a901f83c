//! The Power via MDI TLV (IEEE 802.3, 79.3.2). Offsets count from the start of its information string.

use super::message::{Message, Role, Statement, bits, whole};
use crate::base::record::Value;

pub(super) const MILLIWATTS_PER_UNIT: u32 = 100;
pub(super) const PRIORITIES: [&str; 4] = ["unknown", "critical", "high", "low"];

const BASIC_OCTETS: usize = 7;
const DLL_OCTETS: usize = 12;
const EXTENDED_OCTETS: usize = 29;
const POWER_DOWN: u32 = 0x1d;

pub(super) fn decode(octets: &[u8], message: &mut Message) {
    let length = octets.len();
    let form = [EXTENDED_OCTETS, DLL_OCTETS, BASIC_OCTETS].into_iter().find(|&form| form <= length);
    if form != Some(length) {
        let outcome = form.map_or("it is skipped".to_owned(), |form| format!("its first {form} are read"));
        message.findings.push(format!("the Power via MDI TLV has {length} octets, not 7, 12 or 29; {outcome}"));
    }
    let Some(form) = form else { return };
    let octets = &octets[..form];
    let role = role(octets, &mut message.findings);
    let mut tlv = Tlv { octets, role, out: Statement::new("lldp", role), findings: &mut message.findings };
    if form >= DLL_OCTETS {
        tlv.negotiation();
    }
    tlv.out.number("length", form as u32);
    tlv.basic();
    if form >= DLL_OCTETS {
        tlv.type_source_priority();
    }
    if form == EXTENDED_OCTETS {
        tlv.extended();
    }
    message.statements.push(tlv.out);
    message.role = Some(role);
}

/// Two fields name the sender. PDs that copy a PSE's value into one of them are common; the reverse is not.
fn role(octets: &[u8], findings: &mut Vec<String>) -> Role {
    let pd_by_port_class = octets[4] & 1 == 0;
    let pd_by_type = octets.get(7).map_or(pd_by_port_class, |octet| octet & 0x40 != 0);
    if pd_by_port_class != pd_by_type {
        findings.push("the port class and the power type disagree on PSE or PD; the sender is taken for a PD".into());
    }
    if pd_by_port_class || pd_by_type { Role::Pd } else { Role::Pse }
}

struct Tlv<'a> {
    octets: &'a [u8],
    role: Role,
    out: Statement,
    findings: &'a mut Vec<String>,
}

impl Tlv<'_> {
    fn negotiation(&mut self) {
        self.power("requested", 8);
        self.power("allocated", 10);
        // A dual-signature PD may ask for each pairset instead.
        let asks_by_pairset = self.octets.get(12..16).is_some_and(|modes| whole(modes) != 0);
        if self.role == Role::Pd && whole(&self.octets[8..10]) == 0 && !asks_by_pairset {
            self.findings.push("the PD requests 0 W".into());
        }
    }

    fn basic(&mut self) {
        match self.octets[6] {
            code @ 1..=5 => self.out.number("class", u32::from(code) - 1),
            code => self.findings.push(format!("the power class field is {code}; Class 0 to 4 are coded 1 to 5")),
        }
        for (key, bit) in [("supported", 1), ("enabled", 2), ("pair_control", 3)] {
            self.out.flag(key, bits(&self.octets[4..5], bit, bit));
        }
        match self.octets[5] {
            1 => self.out.word("power_pair", "signal"),
            2 => self.out.word("power_pair", "spare"),
            0 if self.role == Role::Pd => {}
            code => self.findings.push(format!("the PSE power pair field is {code}, not 1 or 2")),
        }
    }

    fn type_source_priority(&mut self) {
        let octet = &self.octets[7..8];
        let extended = self.octets.get(22..23).map(|setup| bits(setup, 3, 1));
        let device_type = match (extended, self.role) {
            (Some(0), Role::Pse) | (Some(2 | 3), Role::Pd) => Some(3),
            (Some(1), Role::Pse) | (Some(4 | 5), Role::Pd) => Some(4),
            (None, _) => Some(2 - bits(octet, 7, 7)),
            (Some(code), role) => {
                let role = role.word().to_uppercase();
                self.findings.push(format!("the power type ext field is {code}, which names no Type of {role}"));
                None
            }
        };
        if let Some(device_type) = device_type {
            self.out.number("type", device_type);
        }
        let sources = match self.role {
            Role::Pse => ["unknown", "primary", "backup", "reserved"],
            Role::Pd => ["unknown", "pse", "reserved", "pse_and_local"],
        };
        self.out.word("source", sources[bits(octet, 5, 4) as usize]);
        self.out.word("priority", PRIORITIES[bits(octet, 1, 0) as usize]);
        self.out.flag("pd_4pid", bits(octet, 2, 2));
    }

    fn extended(&mut self) {
        for (key, at) in [("requested_a", 12), ("requested_b", 14), ("allocated_a", 16), ("allocated_b", 18)] {
            self.power(key, at);
        }
        let status = &self.octets[20..22];
        for (key, low, words) in [
            ("powering", 14, ["two_pair", "four_pair_single", "four_pair_dual"]),
            ("powered", 12, ["single", "two_pair_dual", "four_pair_dual"]),
            ("pairs_ext", 10, ["a", "b", "both"]),
        ] {
            if let Some(index) = bits(status, low + 1, low).checked_sub(1) {
                self.out.word(key, words[index as usize]);
            }
        }
        for (key, low) in [("class_a", 7), ("class_b", 4)] {
            if let class @ 1..=5 = bits(status, low + 2, low) {
                self.out.number(key, class);
            }
        }
        match bits(status, 3, 0) {
            0 => {}
            class @ 1..=8 => self.out.number("class_ext", class),
            15 => self.out.flag("dual_signature", 1),
            code => self.findings.push(format!("the power class ext field is {code}, not 1 to 8 or 15")),
        }
        let setup = &self.octets[22..23];
        self.out.number("type_ext", bits(setup, 3, 1));
        self.out.flag("pd_load", bits(setup, 0, 0));
        self.power("max_available", 23);
        for (key, bit) in [("autoclass_support", 2), ("autoclass_completed", 1), ("autoclass_request", 0)] {
            self.out.flag(key, bits(&self.octets[25..26], bit, bit));
        }
        let power_down = &self.octets[26..29];
        self.out.flag("power_down", u32::from(bits(power_down, 23, 18) == POWER_DOWN));
        let seconds = i64::from(bits(power_down, 17, 0));
        self.out.fields.push(("power_down_time".into(), Value::Micros(seconds * 1_000_000)));
    }

    fn power(&mut self, key: &str, at: usize) {
        self.out.milliwatts(key, whole(&self.octets[at..at + 2]) * MILLIWATTS_PER_UNIT);
    }
}
