//! Pairs senders into links.
//!
//! An LLDP frame does not name its receiver, so two ends are paired only where they are the one PSE and the one PD
//! in some place: a VLAN, a mirror session, an interface, or the whole capture.

use std::collections::HashMap;

use super::encapsulation::{Mac, Packet, Place, Protocol};
use super::message::{Message, Role};
use crate::base::record::{Micros, Name};

pub(super) const MAX_ENDS: usize = 4096;

pub(super) type EndId = usize;

struct End {
    mac: Mac,
    /// Its port id in LLDP and in CDP.
    port_ids: [Option<Vec<u8>>; 2],
    port_name: Option<Name>,
    role: Role,
    place: Place,
    first_heard: Micros,
    last_heard: Micros,
    link: Option<Name>,
    /// It has had rivals, so its silence later proves nothing.
    is_kept_apart: bool,
}

#[derive(Default)]
pub(super) struct Links {
    ends: Vec<End>,
    by_mac: HashMap<Mac, Vec<EndId>>,
}

impl Links {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn role(&self, id: EndId) -> Role {
        self.ends[id].role
    }

    pub fn first_heard(&self, id: EndId) -> Micros {
        self.ends[id].first_heard
    }

    pub fn link(&self, id: EndId) -> Option<&Name> {
        self.ends[id].link.as_ref()
    }

    /// The sender of a packet, unless it has never spoken of power.
    pub fn hear(&mut self, packet: &Packet<'_>, message: &Message, time: Micros) -> Option<EndId> {
        let slot = usize::from(packet.protocol == Protocol::Cdp);
        let known = self.by_mac.get(&packet.sender).map_or(&[][..], Vec::as_slice);
        let with_port_id = |port_id: Option<&Vec<u8>>| {
            known.iter().copied().find(|&id| {
                let end = &self.ends[id];
                end.port_ids[slot].as_ref() == port_id && message.role.is_none_or(|role| role == end.role)
            })
        };
        let id = match with_port_id(Some(&message.port_id)).or_else(|| message.role.and_then(|_| with_port_id(None))) {
            Some(id) => id,
            None => self.add(packet, message.role?, time),
        };
        let end = &mut self.ends[id];
        end.port_ids[slot].get_or_insert_with(|| message.port_id.clone());
        end.port_name = end.port_name.take().or_else(|| message.port_name.clone());
        end.last_heard = end.last_heard.max(time);
        Some(id)
    }

    fn add(&mut self, packet: &Packet<'_>, role: Role, time: Micros) -> EndId {
        self.by_mac.entry(packet.sender).or_default().push(self.ends.len());
        self.ends.push(End {
            mac: packet.sender,
            port_ids: [None, None],
            port_name: None,
            role,
            place: packet.place,
            first_heard: time,
            last_heard: time,
            link: None,
            is_kept_apart: false,
        });
        self.ends.len() - 1
    }

    /// Gives an end its link, for good, and returns any remark that the user should see.
    /// `waited` says that every sender has had time to speak since it was first heard.
    pub fn settle(&mut self, id: EndId, waited: bool) -> Option<String> {
        let end = &self.ends[id];
        let is_gone = |other: &End| {
            waited && other.role == Role::Pd && !other.is_kept_apart && other.last_heard < end.first_heard
        };
        let mut crowded = false;
        for depth in (0..=Place::DEPTH).rev() {
            let near = |other: &End| other.place.shared_depth(&end.place) >= depth;
            let (same, opposite): (Vec<_>, Vec<_>) = (0..self.ends.len())
                .filter(|&other| other != id && near(&self.ends[other]) && !is_gone(&self.ends[other]))
                .partition(|&other| self.ends[other].role == end.role);
            match (&same[..], &opposite[..]) {
                (_, []) => continue,
                ([], &[peer]) if self.is_free_for(peer, id, is_gone) => return self.pair(id, peer),
                _ => crowded = true,
            }
            break;
        }
        let name = self.fresh_name(id);
        self.ends[id].link = Some(name.clone());
        self.ends[id].is_kept_apart = crowded;
        let End { role, mac, .. } = self.ends[id];
        crowded.then(|| {
            format!(
                "several PSEs or PDs share the capture, and nothing ties the {} {mac} to one of them, so port {name} \
                 is one-sided; capture each link on its own interface, or filter by `eth.src`",
                role.word().to_uppercase()
            )
        })
    }

    /// Whether `peer` has no present partner, and no other end lies nearer to it than `id` does.
    fn is_free_for(&self, peer: EndId, id: EndId, is_gone: impl Fn(&End) -> bool) -> bool {
        let (peer, end) = (&self.ends[peer], &self.ends[id]);
        let rivals = self.ends.iter().enumerate().filter(|&(other, rival)| other != id && rival.role == end.role);
        rivals.filter(|(_, rival)| !is_gone(rival)).all(|(_, rival)| {
            (peer.link.is_none() || rival.link != peer.link)
                && rival.place.shared_depth(&peer.place) < end.place.shared_depth(&peer.place)
        })
    }

    fn pair(&mut self, id: EndId, peer: EndId) -> Option<String> {
        let End { role, mac, .. } = self.ends[id];
        let pse = if role == Role::Pse { id } else { peer };
        let name = self.ends[peer].link.clone().unwrap_or_else(|| self.fresh_name(pse));
        let earlier = self.ends.iter().rfind(|end| end.role == role && end.link.as_ref() == Some(&name));
        let remark = earlier
            .map(|earlier| format!("{mac} is taken to have replaced {}, now silent, on port {name}", earlier.mac));
        self.ends[peer].link = Some(name.clone());
        self.ends[id].link = Some(name);
        remark
    }

    /// A PSE's own name for its port, or else the MAC address.
    fn fresh_name(&self, id: EndId) -> Name {
        let end = &self.ends[id];
        let is_free = |name: &Name| self.ends.iter().all(|other| other.link.as_ref() != Some(name));
        let own = end.port_name.clone().filter(|_| end.role == Role::Pse);
        let by_mac = Name::from(end.mac.to_string());
        own.into_iter().chain([by_mac]).find(is_free).unwrap_or_else(|| format!("{}/{id}", end.mac).into())
    }
}
