//! Firmware that logs what a controller's ports do, in three usual ways. The mappings beside this file read them.

use std::fmt::Write;

use super::dice::Dice;
use super::hardware::{Cause, Fault, Port, Step};

pub const PORTS: usize = 2;
/// As `polled.yaml` states.
const POLL: i64 = 100_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Driver {
    /// Logs each step from an interrupt, into a buffer that can overflow and then says so.
    Interrupt,
    /// Reads latched registers every 100 ms, in the order of their addresses, and stamps them with a 16-bit tick.
    Polled,
    /// Sends the main steps to a syslog server, which some never reach.
    Syslog,
}

/// A time in microseconds since the boot, a port counted from 0, and what happened.
type Happening = (i64, usize, Step);

impl Driver {
    pub fn mapping(self) -> &'static str {
        match self {
            Self::Interrupt => include_str!("interrupt.yaml"),
            Self::Polled => include_str!("polled.yaml"),
            Self::Syslog => include_str!("syslog.yaml"),
        }
    }

    /// The log of healthy hardware over two boots. A boot may find the ports at work, and ends at any time.
    pub fn healthy_log(self, dice: &mut Dice, pse_type: usize) -> String {
        let mut log = String::new();
        for _ in 0..2 {
            let begin = if dice.one_in(2) { dice.within(0..=4_000_000) } else { 0 };
            let stretch = begin..begin + dice.within(6_000_000..=14_000_000);
            let mut all = happenings(dice, pse_type, None);
            all.retain(|(time, ..)| stretch.contains(time));
            self.print(&all, true, dice, &mut log);
        }
        log
    }

    /// A log that loses no line, of hardware whose first port has a fault.
    pub fn faulty_log(self, dice: &mut Dice, pse_type: usize, fault: Fault) -> String {
        let mut log = String::new();
        self.print(&happenings(dice, pse_type, Some(fault)), false, dice, &mut log);
        log
    }

    fn print(self, all: &[Happening], loses_lines: bool, dice: &mut Dice, log: &mut String) {
        *log += "PSE-FW v2.1 starting\n";
        match self {
            Self::Interrupt => print_interrupts(all, loses_lines, dice, log),
            Self::Polled => print_polls(all, loses_lines, dice, log),
            Self::Syslog => print_syslog(all, loses_lines, dice, log),
        }
    }
}

fn happenings(dice: &mut Dice, pse_type: usize, fault: Option<Fault>) -> Vec<Happening> {
    let mut all = Vec::new();
    for port in 0..PORTS {
        let steps = Port::run(dice, pse_type, 2, fault.filter(|_| port == 0));
        all.extend(steps.into_iter().map(|(time, step)| (time, port, step)));
    }
    all.sort_by_key(|&(time, ..)| time);
    all
}

fn message(step: Step) -> String {
    match step {
        Step::Detected { valid } => format!("DET=0x0{}", if valid { 4 } else { 6 }),
        Step::ClassEvent { signature } => format!("class finger sig={signature}"),
        Step::Mark => "mark".to_owned(),
        Step::Classified { class } => format!("CLS={class}"),
        Step::PowerEnabled => "PE=1".to_owned(),
        Step::PowerGood { class } => format!("PG=1 ACLS={class}"),
        Step::Reading { millivolts, milliamps } => format!("V={millivolts}mV I={milliamps}mA"),
        Step::Undercurrent => "undercurrent".to_owned(),
        Step::Overcurrent => "overcurrent".to_owned(),
        Step::Off(Cause::Disconnect) => "PG=0 cause=DISF".to_owned(),
        Step::Off(Cause::Overload) => "PG=0 cause=ICUT".to_owned(),
        Step::Off(Cause::Command) => "PG=0 cause=POFF".to_owned(),
    }
}

fn print_interrupts(all: &[Happening], loses_lines: bool, dice: &mut Dice, log: &mut String) {
    // One overflow a boot: each costs the replay a wide search.
    let overflow = dice.within(0..=all.len() as i64) as usize;
    let (mut rest, mut stamp) = (all.iter().enumerate(), 0);
    while let Some((index, &(time, port, step))) = rest.next() {
        if loses_lines && index == overflow {
            let more = rest.by_ref().take(dice.within(0..=5) as usize).count();
            writeln!(log, "--- {} messages dropped ---", more + 1).unwrap();
            continue;
        }
        stamp = (time + dice.within(0..=900)).max(stamp);
        let (seconds, millis, micros) = (stamp / 1_000_000, stamp / 1000 % 1000, stamp % 1000);
        writeln!(log, "[00:00:{seconds:02}.{millis:03},{micros:03}] <inf> pse: port {}: {}", port + 1, message(step))
            .unwrap();
    }
}

/// The address of the register that shows a step, and its line. Nothing latches the single class events.
fn register(port: usize, step: Step) -> Option<(u8, String)> {
    let (low, high, number) = (1 << port, 0x10 << port, port + 1);
    Some(match step {
        Step::ClassEvent { .. } | Step::Mark | Step::Undercurrent => return None,
        Step::Off(_) => (0x02, format!("OFF_EVENT={low:02X}")),
        Step::PowerGood { class } => (0x03, format!("PG_EVENT={high:02X} assigned={class}")),
        Step::PowerEnabled => (0x04, format!("PE_EVENT={low:02X}")),
        Step::Overcurrent => (0x06, format!("ICUT_EVENT={low:02X}")),
        Step::Classified { class } => (0x0b, format!("ch{number} CLASS=0x{class:X}0")),
        Step::Detected { valid } => (0x0c, format!("ch{number} STATUS=0x8{}", if valid { 4 } else { 6 })),
        Step::Reading { millivolts, milliamps } => {
            // The converter counts steps of 3.662 mV and 70.19 uA.
            (0x30, format!("ch{number} VOLT={} CURR={}", millivolts * 1000 / 3662, milliamps * 100_000 / 7019))
        }
    })
}

fn print_polls(all: &[Happening], loses_lines: bool, dice: &mut Dice, log: &mut String) {
    // The counter wraps a few seconds after the boot.
    let (first_tick, phase) = (dice.within(58_000..=64_000), dice.within(0..=POLL - 1));
    let poll_after = |time: i64| (time - phase + POLL).div_euclid(POLL) * POLL + phase;
    for seen in all.chunk_by(|one, other| poll_after(one.0) == poll_after(other.0)) {
        let mut lines: Vec<_> = seen.iter().filter_map(|&(_, port, step)| register(port, step)).collect();
        lines.sort_by_key(|(address, _)| *address);
        let mut stamp = poll_after(seen[0].0);
        for (_, text) in lines {
            // Each read takes a moment on the bus.
            stamp += dice.within(0..=400);
            match loses_lines && dice.one_in(25) {
                true => *log += "uart: 1 lines lost\n",
                false => writeln!(log, "[{:5}] {text}", (first_tick + stamp / 1000) % 65_536).unwrap(),
            }
        }
    }
}

fn print_syslog(all: &[Happening], loses_lines: bool, dice: &mut Dice, log: &mut String) {
    let mut stamp = 0;
    for &(time, port, step) in all {
        if matches!(step, Step::ClassEvent { .. } | Step::Mark) || (loses_lines && dice.one_in(8)) {
            continue;
        }
        stamp = (time / 1000 + dice.within(0..=20)).max(stamp);
        let (seconds, millis) = (stamp / 1000, stamp % 1000);
        writeln!(
            log,
            "<30>1 2026-03-02T09:00:{seconds:02}.{millis:03}Z sw1 poed 211 - - port {}: {}",
            port + 1,
            message(step)
        )
        .unwrap();
    }
}
