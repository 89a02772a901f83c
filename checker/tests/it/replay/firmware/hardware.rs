//! A port of a PSE controller, with the PDs that are plugged into it. It shares nothing with the library: its sequence
//! and its figures are written out here.

use super::dice::Dice;

/// What a PD of each Class may draw, in milliwatts.
const PD_POWER: [i64; 9] = [13_000, 3840, 6490, 13_000, 25_500, 40_000, 51_000, 62_000, 71_300];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    Disconnect,
    Overload,
    Command,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Detected {
        valid: bool,
    },
    ClassEvent {
        signature: usize,
    },
    Mark,
    /// The controller has read the Class that the PD asks for.
    Classified {
        class: usize,
    },
    PowerEnabled,
    PowerGood {
        class: usize,
    },
    Reading {
        millivolts: i64,
        milliamps: i64,
    },
    Undercurrent,
    Overcurrent,
    Off(Cause),
}

/// Something wrong with the PSE or the PD, in the first power cycle of a port.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    LatePower,
    LongInrush,
    LongFirstClassEvent,
    SlowDisconnect,
    SlowCut,
    WrongClass,
    ChangingSignature,
    Overdraw,
}

impl Fault {
    pub const ALL: [Self; 8] = [
        Self::LatePower,
        Self::LongInrush,
        Self::LongFirstClassEvent,
        Self::SlowDisconnect,
        Self::SlowCut,
        Self::WrongClass,
        Self::ChangingSignature,
        Self::Overdraw,
    ];
}

pub struct Port<'a> {
    dice: &'a mut Dice,
    pse_type: usize,
    fault: Option<Fault>,
    now: i64,
    steps: Vec<(i64, Step)>,
}

impl<'a> Port<'a> {
    /// The steps of some power cycles, each with its time in microseconds since the controller's reset.
    pub fn run(dice: &'a mut Dice, pse_type: usize, cycles: usize, fault: Option<Fault>) -> Vec<(i64, Step)> {
        let mut port = Self { dice, pse_type, fault, now: 0, steps: Vec::new() };
        for _ in 0..cycles {
            port.cycle();
            port.fault = None;
        }
        port.steps
    }

    fn after(&mut self, least: i64, most: i64, step: Step) {
        self.now += self.dice.millis(least, most);
        self.steps.push((self.now, step));
    }

    /// With this fault, the step takes `faulty` milliseconds.
    fn after_unless(&mut self, (least, most): (i64, i64), step: Step, fault: Fault, faulty: i64) {
        if self.fault == Some(fault) { self.after(faulty, faulty, step) } else { self.after(least, most, step) }
    }

    fn cycle(&mut self) {
        for _ in 0..self.dice.within(0..=2) {
            self.after(400, 900, Step::Detected { valid: false });
        }
        self.after(400, 900, Step::Detected { valid: true });
        let class = match self.fault {
            Some(Fault::ChangingSignature) => 4,
            Some(Fault::WrongClass | Fault::Overdraw) => 1,
            _ => self.dice.within(0..=8) as usize,
        };
        let assigned = self.classify(class);
        self.after_unless((50, 75), Step::PowerGood { class: assigned }, Fault::LongInrush, 700);
        for _ in 0..self.dice.within(1..=3) {
            let allowed = PD_POWER[assigned].min(PD_POWER[class]);
            let milliwatts =
                if self.fault == Some(Fault::Overdraw) { 12_000 } else { self.dice.within(1000..=allowed) };
            let millivolts = self.dice.within(52_000..=57_000);
            self.after(500, 1000, Step::Reading { millivolts, milliamps: milliwatts * 1000 / millivolts });
        }
        self.end();
    }

    /// From the end of detection to the power's being enabled. Gives the Class that the PSE reports as assigned.
    fn classify(&mut self, class: usize) -> usize {
        let (events, read, assigned) = match (self.pse_type, class) {
            (1 | 2, 0..=3) => (1, class, class),
            (1, _) => (1, 4, 0),
            (2, _) => (2, 4, 4),
            (_, 0) => (1, 0, 3),
            (_, 1..=3) => (1, class, class),
            (_, 4) => (3, 4, 4),
            (3, _) | (_, 5 | 6) => (4, class, class.min(6)),
            _ => (5, class, class),
        };
        let signature = |event: usize| if class <= 4 { class } else { [4, 4, class - 5][event.min(2)] };
        self.after(1, 20, Step::ClassEvent { signature: signature(0) });
        if self.pse_type <= 2 && events == 1 {
            // With one event there is no mark: the port goes from the class voltage to power.
            self.after(6, if self.pse_type == 1 { 75 } else { 30 }, Step::Classified { class: read });
            self.after_unless((0, 0), Step::PowerEnabled, Fault::LatePower, 1500);
        } else {
            let first = if self.pse_type == 2 { (6, 30) } else { (88, 105) };
            self.after_unless(first, Step::Mark, Fault::LongFirstClassEvent, 130);
            for event in 1..events {
                let shown = if self.fault == Some(Fault::ChangingSignature) { 2 } else { signature(event) };
                self.after(6, 12, Step::ClassEvent { signature: shown });
                self.after(6, if self.pse_type == 2 { 30 } else { 20 }, Step::Mark);
            }
            self.after(0, 1, Step::Classified { class: read });
            self.after_unless((6, 50), Step::PowerEnabled, Fault::LatePower, 1500);
        }
        if self.fault == Some(Fault::WrongClass) { 3 } else { assigned }
    }

    fn end(&mut self) {
        let cause = match self.fault {
            Some(Fault::SlowDisconnect) => Cause::Disconnect,
            Some(Fault::SlowCut | Fault::Overdraw) => Cause::Overload,
            _ => [Cause::Disconnect, Cause::Overload, Cause::Command][self.dice.within(0..=2) as usize],
        };
        match cause {
            Cause::Disconnect => {
                self.after(100, 900, Step::Undercurrent);
                let least = if self.pse_type <= 2 { 300 } else { 320 };
                self.after_unless((least, 400), Step::Off(cause), Fault::SlowDisconnect, 1500);
            }
            Cause::Overload => {
                self.after(100, 900, Step::Overcurrent);
                self.after_unless((50, 75), Step::Off(cause), Fault::SlowCut, 700);
            }
            Cause::Command => self.after(100, 900, Step::Off(cause)),
        }
        // Long enough for the wait after a fault, and for another PD to be plugged in.
        self.now += self.dice.millis(1500, 4000);
    }
}
