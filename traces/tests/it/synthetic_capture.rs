//! Synthetic LLDP and CDP frames, and pcap and pcapng files of them. It depends on nothing else.

#![allow(dead_code, reason = "each test binary that includes this file uses a part of it")]

/// Captures start at this many seconds after 1970.
pub const EPOCH: u64 = 1_700_000_000;

pub const ETHERNET: u16 = 1;
pub const LINUX_COOKED: u16 = 113;
pub const LINUX_COOKED_V2: u16 = 276;

/// One end of a link.
#[derive(Clone, Copy, Debug)]
pub struct Sender {
    pub is_pse: bool,
    pub mac: [u8; 6],
    pub port: &'static str,
}

impl Sender {
    pub const fn pse(number: u8, port: &'static str) -> Self {
        Self { is_pse: true, mac: [2, 0, 0, 0, 1, number], port }
    }

    pub const fn pd(number: u8) -> Self {
        Self { is_pse: false, mac: [2, 0, 0, 0, 2, number], port: "eth0" }
    }

    /// The 7-octet Power via MDI TLV, for Class 4.
    pub fn basic_tlv(self) -> Vec<u8> {
        vec![0x00, 0x12, 0x0f, 2, if self.is_pse { 0x07 } else { 0x00 }, 1, 5]
    }

    /// The 12-octet TLV of a Type 2 device. Powers are in tenths of a watt.
    pub fn dll_tlv(self, requested: u16, allocated: u16) -> Vec<u8> {
        let type_source_priority = if self.is_pse { 0x13 } else { 0x53 };
        [&self.basic_tlv()[..], &[type_source_priority], &requested.to_be_bytes(), &allocated.to_be_bytes()].concat()
    }

    /// The 29-octet TLV of a Type 4 single-signature link. `autoclass` is support 4, completed 2, request 1.
    pub fn extended_tlv(self, requested: u16, allocated: u16, class: u16, autoclass: u8) -> Vec<u8> {
        let (status, setup, available): (u16, u8, u16) = if self.is_pse { (0x8ff0, 2, 713) } else { (0x13f0, 8, 0) };
        let head = self.dll_tlv(requested, allocated);
        [&head[..], &[0; 8], &(status | class).to_be_bytes(), &[setup], &available.to_be_bytes(), &[autoclass, 0, 0, 0]]
            .concat()
    }

    /// An Ethernet frame with the 12-octet TLV.
    pub fn says(self, requested: u16, allocated: u16) -> Vec<u8> {
        self.lldp(120, &[self.dll_tlv(requested, allocated)])
    }

    /// An Ethernet frame with these organisation-specific TLVs.
    pub fn lldp(self, time_to_live: u16, tlvs: &[Vec<u8>]) -> Vec<u8> {
        let tlv = |kind: u16, value: &[u8]| [&(kind << 9 | value.len() as u16).to_be_bytes()[..], value].concat();
        let mut frame = [&[0x01, 0x80, 0xc2, 0, 0, 0x0e][..], &self.mac, &[0x88, 0xcc]].concat();
        frame.extend(tlv(1, &[&[4][..], &self.mac].concat()));
        frame.extend(tlv(2, &[&[5][..], self.port.as_bytes()].concat()));
        frame.extend(tlv(3, &time_to_live.to_be_bytes()));
        frame.extend(tlvs.iter().flat_map(|value| tlv(127, value)));
        frame.extend([0, 0]);
        frame
    }

    /// An 802.3 frame with these CDP TLVs. Its checksum is left at 0.
    pub fn cdp(self, tlvs: &[(u16, &[u8])]) -> Vec<u8> {
        let mut body = vec![0xaa, 0xaa, 0x03, 0x00, 0x00, 0x0c, 0x20, 0x00, 2, 180, 0, 0];
        for (kind, value) in [(3, self.port.as_bytes())].iter().chain(tlvs) {
            body.extend([&kind.to_be_bytes()[..], &(value.len() as u16 + 4).to_be_bytes(), value].concat());
        }
        [&[0x01, 0x00, 0x0c, 0xcc, 0xcc, 0xcc][..], &self.mac, &(body.len() as u16).to_be_bytes(), &body].concat()
    }
}

/// Puts a VLAN tag outside any that the Ethernet frame has.
pub fn tagged(frame: &[u8], tag_type: u16, vlan: u16) -> Vec<u8> {
    [&frame[..12], &tag_type.to_be_bytes(), &vlan.to_be_bytes(), &frame[12..]].concat()
}

/// Linux gives 802.2 frames the protocol number 4.
fn cooked_protocol(frame: &[u8]) -> [u8; 2] {
    if frame[12] < 6 { [0, 4] } else { [frame[12], frame[13]] }
}

pub fn cooked(frame: &[u8]) -> Vec<u8> {
    [&[0, 2, 0, 1, 0, 6][..], &frame[6..12], &[0, 0], &cooked_protocol(frame), &frame[14..]].concat()
}

pub fn cooked_v2(frame: &[u8], interface: u8) -> Vec<u8> {
    [&cooked_protocol(frame)[..], &[0, 0, 0, 0, 0, interface, 0, 1, 2, 6], &frame[6..12], &[0, 0], &frame[14..]]
        .concat()
}

#[derive(Clone, Copy, Debug)]
pub enum Erspan {
    Type1,
    Type2,
    Type3,
    /// With the optional platform header.
    Type3Extended,
}

/// The frame as a mirror delivers it, in GRE over IPv4.
pub fn mirrored(frame: &[u8], version: Erspan, session: u8) -> Vec<u8> {
    let third = |last| [0x10, 0, 0x22, 0xeb, 0, 0, 0, 1, 0x20, 0, 0, session, 0, 0, 0, 0, 0, 0, 0, last];
    let tunnel = match version {
        Erspan::Type1 => vec![0, 0, 0x88, 0xbe],
        Erspan::Type2 => vec![0x10, 0, 0x88, 0xbe, 0, 0, 0, 1, 0x10, 0, 0, session, 0, 0, 0, 0],
        Erspan::Type3 => third(0).to_vec(),
        Erspan::Type3Extended => [&third(1)[..], &[0x0c, 0, 0, 0, 0, 0, 0, 0]].concat(),
    };
    let length = (20 + tunnel.len() + frame.len()) as u16;
    let ip = [&[0x45, 0][..], &length.to_be_bytes(), &[0, 0, 0, 0, 64, 47, 0, 0, 192, 0, 2, 1, 192, 0, 2, 2]].concat();
    [&[2, 0, 0, 0, 3, 1, 2, 0, 0, 0, 3, 2, 0x08, 0x00][..], &ip, &tunnel, frame].concat()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Little,
    Big,
}

impl Order {
    /// Each value in its number of octets.
    fn pack(self, values: &[(u64, usize)]) -> Vec<u8> {
        let octets = |&(value, size): &(u64, usize)| match self {
            Self::Little => value.to_le_bytes()[..size].to_vec(),
            Self::Big => value.to_be_bytes()[8 - size..].to_vec(),
        };
        values.iter().flat_map(octets).collect()
    }

    pub fn block(self, kind: u64, mut body: Vec<u8>) -> Vec<u8> {
        body.resize(body.len().next_multiple_of(4), 0);
        let length = (body.len() as u64 + 12, 4);
        [self.pack(&[(kind, 4), length]), body, self.pack(&[length])].concat()
    }
}

/// Frames, each with its time in seconds after [`EPOCH`] and its interface.
#[derive(Clone, Debug)]
pub struct Capture {
    pub link_type: u16,
    pub frames: Vec<(f64, u32, Vec<u8>)>,
}

impl Capture {
    /// Ethernet frames on one interface.
    pub fn of(frames: impl IntoIterator<Item = (f64, Vec<u8>)>) -> Self {
        Self { link_type: ETHERNET, frames: frames.into_iter().map(|(time, frame)| (time, 0, frame)).collect() }
    }

    /// The same frames, each passed through `wrap`.
    pub fn wrapped(&self, link_type: u16, wrap: impl Fn(&[u8]) -> Vec<u8>) -> Self {
        Self { link_type, frames: self.frames.iter().map(|(time, at, frame)| (*time, *at, wrap(frame))).collect() }
    }

    /// The usual pcap: little-endian, in microseconds.
    pub fn pcap(&self) -> Vec<u8> {
        self.pcap_as(Order::Little, false)
    }

    pub fn pcap_as(&self, order: Order, in_nanoseconds: bool) -> Vec<u8> {
        let (magic, ticks) = if in_nanoseconds { (0xa1b2_3c4d, 1e9) } else { (0xa1b2_c3d4, 1e6) };
        let mut file = order.pack(&[(magic, 4), (2, 2), (4, 2), (0, 8), (65535, 4), (self.link_type.into(), 4)]);
        for (time, _, frame) in &self.frames {
            let length = (frame.len() as u64, 4);
            file.extend(order.pack(&[
                (EPOCH + *time as u64, 4),
                ((time.fract() * ticks).round() as u64, 4),
                length,
                length,
            ]));
            file.extend(frame);
        }
        file
    }

    /// One interface for each of `resolutions`, which are coded as `if_tsresol`. [`EPOCH`] is their `if_tsoffset`.
    pub fn pcapng(&self, order: Order, resolutions: &[u8]) -> Vec<u8> {
        let mut file = order.block(0x0a0d_0d0a, order.pack(&[(0x1a2b_3c4d, 4), (1, 2), (0, 2), (u64::MAX, 8)]));
        for &resolution in resolutions {
            let head = order.pack(&[(self.link_type.into(), 2), (0, 2), (65535, 4), (9, 2), (1, 2)]);
            let offset = order.pack(&[(14, 2), (8, 2), (EPOCH, 8), (0, 4)]);
            file.extend(order.block(1, [head, vec![resolution, 0, 0, 0], offset].concat()));
        }
        for (time, interface, frame) in &self.frames {
            let resolution = resolutions[*interface as usize];
            let base: f64 = if resolution < 0x80 { 10.0 } else { 2.0 };
            let ticks = (time * base.powi(i32::from(resolution & 0x7f))).round() as u64;
            let length = (frame.len() as u64, 4);
            let head = order.pack(&[((*interface).into(), 4), (ticks >> 32, 4), (ticks, 4), length, length]);
            file.extend(order.block(6, [&head[..], frame].concat()));
        }
        file
    }
}
