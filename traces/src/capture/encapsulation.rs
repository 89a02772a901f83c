//! Peels link-layer headers, VLAN tags and ERSPAN tunnels off a frame, down to LLDP or CDP.

use std::fmt;

use pcap_parser::Linktype;

use super::container::Frame;

const LINUX_COOKED_V2: Linktype = Linktype(276);
const VLAN_TAGS: [u16; 4] = [0x8100, 0x88a8, 0x9100, 0x9200];
const LLDP: u16 = 0x88cc;
const IPV4: u16 = 0x0800;
const IPV6: u16 = 0x86dd;
const GRE: u8 = 47;
const ERSPAN_I_OR_II: u16 = 0x88be;
const ERSPAN_III: u16 = 0x22eb;
const BRIDGED_ETHERNET: u16 = 0x6558;
/// At or below this, an EtherType is a length (or Linux's code for 802.2), and an LLC header follows.
const MAX_LLC_LENGTH: u16 = 1500;
const LINUX_802_2: u16 = 4;
const SNAP: [u8; 3] = [0xaa, 0xaa, 0x03];
const SNAP_CDP: [u8; 5] = [0x00, 0x00, 0x0c, 0x20, 0x00];
const SNAP_LLDP: [u8; 5] = [0x00, 0x00, 0x00, 0x88, 0xcc];
const MAX_LAYERS: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Mac(pub [u8; 6]);

impl fmt::Display for Mac {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b, c, d, e, g] = self.0;
        write!(f, "{a:02x}:{b:02x}:{c:02x}:{d:02x}:{e:02x}:{g:02x}")
    }
}

/// Where a frame was picked up, from the widest to the narrowest: frames of one cable share a prefix of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Place {
    /// The capture's interface, and the kernel's in a cooked capture.
    pub interface: (u32, u32),
    /// The address and session of an ERSPAN mirror.
    pub mirror: (u128, u16),
    pub mirrored_port: u32,
    /// The VLAN ids, twelve bits each.
    pub vlans: u64,
}

impl Place {
    pub const DEPTH: usize = 4;

    /// How many levels, from the widest, the two places share.
    pub fn shared_depth(&self, other: &Self) -> usize {
        let same = [
            self.interface == other.interface,
            self.mirror == other.mirror,
            self.mirrored_port == other.mirrored_port,
            self.vlans == other.vlans,
        ];
        same.iter().take_while(|&&same| same).count()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Protocol {
    Lldp,
    Cdp,
}

pub(super) struct Packet<'a> {
    pub protocol: Protocol,
    pub sender: Mac,
    pub place: Place,
    pub payload: &'a [u8],
}

pub(super) fn is_supported(link_type: Linktype) -> bool {
    [Linktype::ETHERNET, Linktype::LINUX_SLL, LINUX_COOKED_V2, Linktype::RAW, Linktype::IPV4, Linktype::IPV6]
        .contains(&link_type)
}

/// The LLDP or CDP packet in a frame, if it holds one.
pub(super) fn peel<'a>(frame: &Frame<'a>) -> Option<Packet<'a>> {
    let place = Place { interface: (frame.interface, 0), ..Place::default() };
    let mut layers = Layers { rest: frame.data, sender: Mac::default(), place };
    let mut ether_type = layers.link(frame.link_type)?;
    for _ in 0..MAX_LAYERS {
        ether_type = match ether_type {
            LLDP => return Some(layers.packet(Protocol::Lldp)),
            IPV4 => layers.ipv4()?,
            IPV6 => layers.ipv6()?,
            ..=MAX_LLC_LENGTH => return layers.llc(ether_type),
            _ if VLAN_TAGS.contains(&ether_type) => {
                layers.place.vlans = layers.place.vlans << 12 | u64::from(layers.u16()? & 0xfff);
                layers.u16()?
            }
            _ => return None,
        };
    }
    None
}

/// Each method consumes one header and gives the EtherType of what follows.
struct Layers<'a> {
    rest: &'a [u8],
    sender: Mac,
    place: Place,
}

impl<'a> Layers<'a> {
    fn link(&mut self, link_type: Linktype) -> Option<u16> {
        match link_type {
            Linktype::ETHERNET => self.ethernet(),
            Linktype::LINUX_SLL => {
                self.skip(6)?;
                self.sender = Mac(self.bytes()?);
                self.skip(2)?;
                self.u16()
            }
            LINUX_COOKED_V2 => {
                let ether_type = self.u16()?;
                self.skip(2)?;
                self.place.interface.1 = u32::from_be_bytes(self.bytes()?);
                self.skip(4)?;
                self.sender = Mac(self.bytes()?);
                self.skip(2)?;
                Some(ether_type)
            }
            Linktype::RAW | Linktype::IPV4 | Linktype::IPV6 => {
                Some(if self.rest.first()? >> 4 == 6 { IPV6 } else { IPV4 })
            }
            _ => None,
        }
    }

    fn ethernet(&mut self) -> Option<u16> {
        self.skip(6)?;
        self.sender = Mac(self.bytes()?);
        self.u16()
    }

    fn llc(mut self, length: u16) -> Option<Packet<'a>> {
        if length != LINUX_802_2 {
            self.rest = self.rest.get(..usize::from(length)).unwrap_or(self.rest);
        }
        match (self.bytes()?, self.bytes()?) {
            (SNAP, SNAP_CDP) => Some(self.packet(Protocol::Cdp)),
            (SNAP, SNAP_LLDP) => Some(self.packet(Protocol::Lldp)),
            _ => None,
        }
    }

    fn ipv4(&mut self) -> Option<u16> {
        let header: [u8; 20] = self.bytes()?;
        let is_later_fragment = u16::from_be_bytes([header[6], header[7]]) & 0x1fff != 0;
        if header[9] != GRE || is_later_fragment {
            return None;
        }
        self.place.mirror.0 = u128::from(u32::from_be_bytes(*header[12..].first_chunk()?));
        self.skip((usize::from(header[0] & 0xf) * 4).checked_sub(20)?)?;
        self.gre()
    }

    fn ipv6(&mut self) -> Option<u16> {
        let header: [u8; 40] = self.bytes()?;
        if header[6] != GRE {
            return None;
        }
        self.place.mirror.0 = u128::from_be_bytes(*header[8..].first_chunk()?);
        self.gre()
    }

    fn gre(&mut self) -> Option<u16> {
        let (flags, protocol) = (self.u16()?, self.u16()?);
        let [checksum, key, sequence] = [0x8000, 0x2000, 0x1000].map(|bit| flags & bit != 0);
        self.skip(4 * (usize::from(checksum) + usize::from(key) + usize::from(sequence)))?;
        match protocol {
            // Type I has no header of its own, and is known by having no sequence number.
            ERSPAN_I_OR_II if !sequence => {}
            BRIDGED_ETHERNET => {}
            ERSPAN_I_OR_II => {
                self.erspan_session()?;
                self.place.mirrored_port = u32::from_be_bytes(self.bytes()?) & 0xf_ffff;
            }
            ERSPAN_III => {
                self.erspan_session()?;
                self.skip(6)?;
                let has_platform_header = self.u16()? & 1 != 0;
                self.skip(if has_platform_header { 8 } else { 0 })?;
            }
            _ => return None,
        }
        self.ethernet()
    }

    fn erspan_session(&mut self) -> Option<()> {
        self.place.vlans = u64::from(self.u16()? & 0xfff);
        self.place.mirror.1 = self.u16()? & 0x3ff;
        Some(())
    }

    fn packet(self, protocol: Protocol) -> Packet<'a> {
        Packet { protocol, sender: self.sender, place: self.place, payload: self.rest }
    }

    fn bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (bytes, rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        Some(*bytes)
    }

    fn u16(&mut self) -> Option<u16> {
        self.bytes().map(u16::from_be_bytes)
    }

    fn skip(&mut self, count: usize) -> Option<()> {
        self.rest = self.rest.get(count..)?;
        Some(())
    }
}
