//! The pcap and pcapng file formats: from bytes to stamped frames.

use std::io::{BufReader, ErrorKind, Read};

use pcap_parser::traits::PcapNGPacketBlock;
use pcap_parser::{Block, InterfaceDescriptionBlock, Linktype, OptionCode, PcapHeader};

use crate::base::error::ReadError;
use crate::base::record::Micros;

const MAX_BLOCK_BYTES: usize = 16 << 20;
const MAX_INTERFACES: usize = 4096;
const PCAP_MAGICS: [u32; 5] = [0xa1b2_c3d4, 0xa1b2_3c4d, 0xa1b2_cd34, 0xd4c3_b2a1, 0x4d3c_b2a1];
const SECTION_BLOCK: [u8; 4] = [0x0a, 0x0d, 0x0d, 0x0a];
const BYTE_ORDER_MAGIC: u32 = 0x1a2b_3c4d;
const OBSOLETE_PACKET_BLOCK: u32 = 2;
/// Blocks that hold no packet but that Wireshark lists as frames: a systemd journal entry, three kinds of Sysdig event,
/// and the two custom blocks.
const NUMBERED_BLOCKS: [usize; 6] = [0x9, 0x204, 0x216, 0x221, 0xbad, 0x4000_0bad];
/// The upper bits of a pcap link type tell the length of the frame check sequence.
const LINK_TYPE_MASK: i32 = 0xffff;
/// The start of the year 10000, which keeps all later arithmetic on times far from overflow.
const LAST_MICROSECOND: i128 = 253_402_300_800_000_000;

/// Whether a file that starts with these bytes is a capture. Four bytes are enough.
pub(crate) fn recognises(head: &[u8]) -> bool {
    head.first_chunk().is_some_and(|&magic| magic == SECTION_BLOCK || PCAP_MAGICS.contains(&u32::from_le_bytes(magic)))
}

pub(super) struct Frame<'a> {
    pub time: Micros,
    /// One step of the capture's clock.
    pub tick: Micros,
    pub interface: u32,
    pub link_type: Linktype,
    pub data: &'a [u8],
}

pub(super) enum Item<'a> {
    Frame(Frame<'a>),
    /// A frame in a kind of block that has no time stamp, or is obsolete.
    Unusable,
    /// A block that holds no frame.
    Other,
    CutOff,
    End,
}

#[derive(Clone, Copy)]
struct Interface {
    link_type: Linktype,
    ticks_per_second: i128,
    offset_seconds: i64,
}

impl Interface {
    /// The parser's own helpers refuse binary resolutions and misread a big-endian offset.
    fn described_by(block: &InterfaceDescriptionBlock<'_>, big_endian: bool) -> Option<Self> {
        let base: i128 = if block.if_tsresol & 0x80 == 0 { 10 } else { 2 };
        let offset = block.options.iter().find(|option| option.code == OptionCode::IfTsoffset);
        let offset = offset.and_then(|option| option.value.first_chunk().copied()).unwrap_or_default();
        Some(Self {
            link_type: block.linktype,
            ticks_per_second: base.checked_pow(u32::from(block.if_tsresol & 0x7f))?,
            offset_seconds: if big_endian { i64::from_be_bytes(offset) } else { i64::from_le_bytes(offset) },
        })
    }

    fn frame(self, interface: u32, ticks: i128, data: &[u8]) -> Option<Frame<'_>> {
        let time = ticks * 1_000_000 / self.ticks_per_second + i128::from(self.offset_seconds) * 1_000_000;
        let tick = Micros((1_000_000 / self.ticks_per_second) as i64);
        (time.abs() < LAST_MICROSECOND).then_some(Frame {
            time: Micros(time as i64),
            tick,
            interface,
            link_type: self.link_type,
            data,
        })
    }
}

enum Format {
    Unread,
    Pcap(PcapHeader),
    Pcapng { big_endian: bool },
}

/// Reads one block at a time, and never waits for input beyond its end.
pub(super) struct Container {
    name: String,
    input: BufReader<Box<dyn Read + Send>>,
    block: Vec<u8>,
    format: Format,
    interfaces: Vec<Interface>,
    frames: u64,
}

impl Container {
    pub fn new(name: &str, input: Box<dyn Read + Send>) -> Self {
        let input = BufReader::with_capacity(1 << 16, input);
        Self { name: name.to_owned(), input, block: Vec::new(), format: Format::Unread, interfaces: vec![], frames: 0 }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The next item, with the number of its frame as Wireshark counts them.
    pub fn next(&mut self) -> Result<(u64, Item<'_>), ReadError> {
        let number = self.frames + 1;
        self.block.clear();
        if !self.fill_to(4)? {
            return Ok((number, if self.block.is_empty() { Item::End } else { Item::CutOff }));
        }
        let item = match self.format {
            Format::Unread if !recognises(&self.block) => {
                return Err(ReadError::new(&self.name, 0, "the file is neither pcap nor pcapng"));
            }
            Format::Unread if self.block != SECTION_BLOCK => self.pcap_header()?,
            Format::Unread => self.pcapng_block(false)?,
            Format::Pcapng { big_endian } => self.pcapng_block(big_endian)?,
            Format::Pcap(ref header) => self.pcap_frame(&header.clone())?,
        };
        Ok((number, item))
    }

    fn pcap_header(&mut self) -> Result<Item<'_>, ReadError> {
        if !self.fill_to(24)? {
            return Ok(Item::CutOff);
        }
        let (_, header) = pcap_parser::parse_pcap_header(&self.block).map_err(|_| self.damaged("its header"))?;
        self.format = Format::Pcap(header);
        Ok(Item::Other)
    }

    fn pcap_frame(&mut self, header: &PcapHeader) -> Result<Item<'_>, ReadError> {
        let header_bytes = if header.is_modified_format() { 24 } else { 16 };
        if !self.fill_to(header_bytes)?
            || !self.fill_to(header_bytes.saturating_add(self.length_at(8, header.is_bigendian())))?
        {
            return Ok(Item::CutOff);
        }
        let parsed = match (header.is_modified_format(), header.is_bigendian()) {
            (true, _) => pcap_parser::parse_pcap_frame_modified(&self.block),
            (false, true) => pcap_parser::parse_pcap_frame_be(&self.block),
            (false, false) => pcap_parser::parse_pcap_frame(&self.block),
        };
        let (_, packet) = parsed.map_err(|_| self.damaged("a frame's header"))?;
        let ticks_per_second = if header.is_nanosecond_precision() { 1_000_000_000 } else { 1_000_000 };
        let link_type = Linktype(header.network.0 & LINK_TYPE_MASK);
        let ticks = i128::from(packet.ts_sec) * ticks_per_second + i128::from(packet.ts_usec);
        let frame = Interface { link_type, ticks_per_second, offset_seconds: 0 }.frame(0, ticks, packet.data);
        let frame = frame.ok_or_else(|| self.damaged("a time stamp"))?;
        self.frames += 1;
        Ok(Item::Frame(frame))
    }

    fn pcapng_block(&mut self, mut big_endian: bool) -> Result<Item<'_>, ReadError> {
        if !self.fill_to(12)? {
            return Ok(Item::CutOff);
        }
        if self.block.starts_with(&SECTION_BLOCK) {
            big_endian = self.block[8..] == BYTE_ORDER_MAGIC.to_be_bytes();
            self.format = Format::Pcapng { big_endian };
            self.interfaces.clear();
        }
        if !self.fill_to(self.length_at(4, big_endian))? {
            return Ok(Item::CutOff);
        }
        let parse = if big_endian { pcap_parser::parse_block_be } else { pcap_parser::parse_block_le };
        let (_, block) = parse(&self.block).map_err(|_| self.damaged("a block"))?;
        match block {
            Block::InterfaceDescription(_) if self.interfaces.len() == MAX_INTERFACES => {
                let cause = format!("the capture has more interfaces than the limit of {MAX_INTERFACES}");
                Err(ReadError::new(&self.name, self.frames + 1, cause))
            }
            Block::InterfaceDescription(description) => {
                let interface = Interface::described_by(&description, big_endian);
                self.interfaces.push(interface.ok_or_else(|| self.damaged("an interface's time resolution"))?);
                Ok(Item::Other)
            }
            Block::EnhancedPacket(packet) => {
                let interface = self.interfaces.get(packet.if_id as usize);
                let interface = interface.ok_or_else(|| self.damaged("a frame's interface number"))?;
                let ticks = i128::from(packet.ts_high) << 32 | i128::from(packet.ts_low);
                let data = &packet.data[..packet.packet_data().len()];
                let frame = interface.frame(packet.if_id, ticks, data).ok_or_else(|| self.damaged("a time stamp"))?;
                self.frames += 1;
                Ok(Item::Frame(frame))
            }
            _ if matches!(block, Block::SimplePacket(_))
                || self.length_at(0, big_endian) == OBSOLETE_PACKET_BLOCK as usize =>
            {
                self.frames += 1;
                Ok(Item::Unusable)
            }
            _ => {
                self.frames += u64::from(NUMBERED_BLOCKS.contains(&self.length_at(0, big_endian)));
                Ok(Item::Other)
            }
        }
    }

    fn length_at(&self, at: usize, big_endian: bool) -> usize {
        let bytes = [self.block[at], self.block[at + 1], self.block[at + 2], self.block[at + 3]];
        (if big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) }) as usize
    }

    /// Reads until the block has `length` bytes; false if the input ends first.
    fn fill_to(&mut self, length: usize) -> Result<bool, ReadError> {
        if length > MAX_BLOCK_BYTES {
            let cause = format!("a frame claims {length} bytes, over the limit of 16 MiB");
            return Err(ReadError::new(&self.name, self.frames + 1, cause).with_fix(DAMAGE_FIX));
        }
        let missing = length.saturating_sub(self.block.len());
        match self.input.by_ref().take(missing as u64).read_to_end(&mut self.block) {
            Ok(read) => Ok(read == missing),
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => Ok(false),
            Err(error) => Err(ReadError::io(&self.name, self.frames + 1, &error)),
        }
    }

    fn damaged(&self, part: &str) -> ReadError {
        ReadError::new(&self.name, self.frames + 1, format!("the capture is damaged: {part} makes no sense"))
            .with_fix(DAMAGE_FIX)
    }
}

const DAMAGE_FIX: &str = "copy the file again in binary mode, or keep the frames before this one with `editcap -r`";
