//! How much of a total over all ports is certain when an event comes.
//!
//! Each port is judged by itself, in the order of the file. But another port may have given up its share in a line that
//! was lost, or in one that stands later in the same poll.

use super::order::LONGEST_BATCH;
use super::port::{PortState, remember};
use super::queue::Line;
use crate::replay::fact::What;
use crate::replay::observer::catalog::Catalog;
use crate::replay::track::event::Arrival;

/// What the other ports may no longer hold at a port's next event, as amounts to take off the totals of registers.
pub(crate) fn in_doubt(
    catalog: &Catalog,
    (lines, ports): (&[Line], &[PortState]),
    port: usize,
    supply: Option<i64>,
) -> Vec<(usize, i64)> {
    let Some(next) = lines[port].waiting.front() else { return Vec::new() };
    let is_with_it = |other: &&Arrival| next.source.is_one_moment(next.fact.time, other.fact.time);
    let mut totalled: Vec<usize> = Vec::new();
    for own in lines[port].waiting.iter().take_while(is_with_it).take(LONGEST_BATCH) {
        if let What::Event(id) = own.fact.what {
            totalled.extend(&catalog.events[id.0].totalled);
        }
    }
    totalled.sort_unstable();
    totalled.dedup();
    let mut doubtful = Vec::new();
    for &register in &totalled {
        let share = |registers: &[Option<i64>]| registers.get(register).copied().flatten().unwrap_or(0);
        for (_, (line, other)) in lines.iter().zip(ports).enumerate().filter(|(index, _)| *index != port) {
            let held = share(&other.registers);
            let mut least = held;
            if line.gaps.is_some_and(|(first, _)| first < next.moment || next.after_gap) {
                least = least.min(0);
            } else if held > 0 && line.waiting.front().as_ref().is_some_and(is_with_it) {
                let (mut registers, mut totals) = (other.registers.clone(), vec![0; other.registers.len()]);
                for arrival in line.waiting.iter().take_while(is_with_it) {
                    remember(catalog, arrival, (&mut registers, &mut totals), supply);
                    least = least.min(share(&registers));
                }
            }
            doubtful.extend((least < held).then(|| (register, held.wrapping_sub(least))));
        }
    }
    doubtful
}
