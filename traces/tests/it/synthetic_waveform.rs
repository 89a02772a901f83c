//! Seeded synthetic waveforms of a PoE port, written as each oscilloscope writes them. It depends on nothing else.

#![allow(dead_code, reason = "each test binary that includes this file uses a part of it")]

use std::fmt::Write;

/// What a PD draws for signatures 0 to 4, in amperes.
pub const SIGNATURE_AMPS: [f64; 5] = [0.0025, 0.0105, 0.0185, 0.028, 0.040];
const MARK_AMPS: f64 = 0.002;
const DETECTION_OHMS: f64 = 25e3;

/// A stretch of constant voltage and current.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub ms: f64,
    pub volts: f64,
    pub amps: f64,
    /// The event at its start.
    pub event: Option<&'static str>,
}

/// What a port does, with ideal edges.
#[derive(Clone, Debug, Default)]
pub struct Port(pub Vec<Stretch>);

impl Port {
    pub fn hold(mut self, event: Option<&'static str>, ms: f64, volts: f64, amps: f64) -> Self {
        self.0.push(Stretch { ms, volts, amps, event });
        self
    }

    pub fn idle(self, ms: f64) -> Self {
        self.hold(None, ms, 0.0, 0.0)
    }

    /// Two steps, then `pause_ms` at rest.
    pub fn detect(self, pause_ms: f64) -> Self {
        let steps = [4.0, 8.0].iter().fold(self, |port, volts| port.hold(None, 30.0, *volts, volts / DETECTION_OHMS));
        steps.hold(Some("detect_done"), pause_ms, 0.0, 0.0)
    }

    pub fn class(self, ms: f64, signature: usize) -> Self {
        self.hold(Some("class_event"), ms, 18.0, SIGNATURE_AMPS[signature])
    }

    pub fn mark(self, ms: f64) -> Self {
        self.hold(Some("mark_event"), ms, 8.5, MARK_AMPS)
    }

    /// Inrush, then a light load until `ms` have passed.
    pub fn power_up(self, ms: f64) -> Self {
        self.hold(Some("power_up"), 20.0, 54.0, 0.35).load(ms - 20.0, 5.4)
    }

    pub fn load(self, ms: f64, watts: f64) -> Self {
        self.hold(None, ms, 54.0, watts / 54.0)
    }

    pub fn power_off(self, ms: f64) -> Self {
        self.hold(Some("power_off"), ms, 0.0, 0.0)
    }

    /// Each event and its time in seconds.
    pub fn events(&self) -> Vec<(&'static str, f64)> {
        self.0.iter().zip(self.starts()).filter_map(|(stretch, start)| Some((stretch.event?, start))).collect()
    }

    /// When each stretch starts, and when the last ends, in seconds.
    fn starts(&self) -> Vec<f64> {
        let ends = self.0.iter().scan(0.0, |ms, stretch| {
            *ms += stretch.ms;
            Some(*ms / 1e3)
        });
        [0.0].into_iter().chain(ends).collect()
    }
}

/// A Type 3 or 4 start-up. The default conforms, for a Class 6 PD.
#[derive(Clone, Debug)]
pub struct StartUp {
    pub signatures: Vec<usize>,
    /// From the end of detection to the first class event.
    pub pause_ms: f64,
    pub first_class_ms: f64,
    /// When, in the first class event, an Autoclass PD drops to signature 0.
    pub drop_ms: Option<f64>,
    pub class_ms: f64,
    pub mark_ms: f64,
    pub last_mark_ms: f64,
    pub class_volts: f64,
    pub mark_volts: f64,
    pub port_volts: f64,
    pub powered_ms: f64,
}

impl Default for StartUp {
    fn default() -> Self {
        Self {
            signatures: vec![4, 4, 1, 1],
            pause_ms: 12.0,
            first_class_ms: 96.0,
            drop_ms: None,
            class_ms: 12.0,
            mark_ms: 9.0,
            last_mark_ms: 10.0,
            class_volts: 18.0,
            mark_volts: 8.5,
            port_volts: 54.0,
            powered_ms: 130.0,
        }
    }
}

impl StartUp {
    pub fn port(&self) -> Port {
        let mut port = Port::default().idle(20.0).detect(self.pause_ms);
        for (index, &signature) in self.signatures.iter().enumerate() {
            let ms = if index == 0 { self.first_class_ms } else { self.class_ms };
            let drop_ms = self.drop_ms.filter(|_| index == 0);
            port = port.hold(Some("class_event"), drop_ms.unwrap_or(ms), self.class_volts, SIGNATURE_AMPS[signature]);
            if let Some(drop_ms) = drop_ms {
                port = port.hold(Some("class_drop"), ms - drop_ms, self.class_volts, SIGNATURE_AMPS[0]);
            }
            let mark_ms = if index + 1 == self.signatures.len() { self.last_mark_ms } else { self.mark_ms };
            port = port.hold(Some("mark_event"), mark_ms, self.mark_volts, MARK_AMPS);
        }
        port.hold(Some("power_up"), 20.0, self.port_volts, 0.35).hold(
            None,
            self.powered_ms - 20.0,
            self.port_volts,
            0.1,
        )
    }
}

/// The shape of the voltage's edges. Each starts at its event's time.
#[derive(Clone, Copy, Debug)]
pub enum Edges {
    Sharp,
    /// A straight ramp of this length, whatever its height.
    Ramp {
        ms: f64,
    },
    /// A straight ramp of this slope.
    Slew {
        volts_per_ms: f64,
    },
    /// An exponential with these time constants.
    Rc {
        rise_ms: f64,
        fall_ms: f64,
    },
}

/// How the current is recorded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CurrentProbe {
    None,
    /// The scope knows the probe, and gives amperes.
    Amperes,
    AmpsPerVolt(f64),
}

/// The instrument, and what it adds to the signal.
#[derive(Clone, Debug)]
pub struct Bench {
    pub seed: u64,
    pub interval_ms: f64,
    pub edges: Edges,
    /// Standard deviations.
    pub noise_volts: f64,
    pub noise_amps: f64,
    /// One step of the converter; 0 for none.
    pub step_volts: f64,
    /// The share of samples that jump by up to 30 V.
    pub spikes: f64,
    /// The voltage is multiplied by this: -1 for swapped leads, 0.1 for a probe that the scope was not told of.
    pub gain: f64,
    pub current: CurrentProbe,
    pub offset_amps: f64,
}

impl Default for Bench {
    fn default() -> Self {
        Self {
            seed: 1,
            interval_ms: 0.1,
            edges: Edges::Rc { rise_ms: 0.1, fall_ms: 0.2 },
            noise_volts: 0.3,
            noise_amps: 0.0005,
            step_volts: 0.0,
            spikes: 0.0,
            gain: 1.0,
            current: CurrentProbe::None,
            offset_amps: 0.0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Plain,
    RigolIndexed,
    RigolTimed,
    Siglent,
    TektronixBeside,
    TektronixAbove,
    Keysight,
    PicoScope,
    PicoScopeDecimalComma,
    Saleae,
    Sigrok,
}

impl Layout {
    pub const ALL: [Self; 11] = [
        Self::Plain,
        Self::RigolIndexed,
        Self::RigolTimed,
        Self::Siglent,
        Self::TektronixBeside,
        Self::TektronixAbove,
        Self::Keysight,
        Self::PicoScope,
        Self::PicoScopeDecimalComma,
        Self::Saleae,
        Self::Sigrok,
    ];
}

/// Seconds, the voltage channel, the current channel.
pub type Sample = (f64, f64, f64);

impl Bench {
    /// The file that this bench would save. The voltage is on the first channel, and any current on the second.
    pub fn csv(&self, port: &Port, layout: Layout) -> String {
        self.write(&self.samples(port), layout)
    }

    pub fn samples(&self, port: &Port) -> Vec<Sample> {
        let mut random = Random(self.seed);
        let (starts, interval) = (port.starts(), self.interval_ms / 1e3);
        let (mut index, mut from, mut samples) = (0, port.0[0].volts, Vec::new());
        // The sampling clock is not in step with the port.
        let phase = random.uniform() * interval;
        for count in 0.. {
            let time = count as f64 * interval;
            while index < port.0.len() && time + phase >= starts[index + 1] {
                from = self.edges.after(port.0[index].ms, from, port.0[index].volts);
                index += 1;
            }
            let Some(stretch) = port.0.get(index) else { break };
            let mut volts = self.edges.after((time + phase - starts[index]) * 1e3, from, stretch.volts);
            volts += self.noise_volts * random.normal();
            if random.uniform() < self.spikes {
                volts += 60.0 * (random.uniform() - 0.5);
            }
            if self.step_volts > 0.0 {
                volts = (volts / self.step_volts).round() * self.step_volts;
            }
            let amps = stretch.amps + self.offset_amps + self.noise_amps * random.normal();
            let reading = if let CurrentProbe::AmpsPerVolt(gain) = self.current { amps / gain } else { amps };
            samples.push((time + phase, volts * self.gain, reading));
        }
        samples
    }

    /// Saleae has no units, and sigrok starts its clock at 0.
    pub fn write(&self, samples: &[Sample], layout: Layout) -> String {
        let (start, step, count) = (samples[0].0, self.interval_ms / 1e3, samples.len());
        let second = |text: &str| if self.current == CurrentProbe::None { String::new() } else { text.to_owned() };
        let (u, unit) = if self.current == CurrentProbe::Amperes { ("A", "Ampere") } else { ("V", "Volt") };
        let (ch2, unit, short) = (second(",CH2"), second(&format!(",{unit}")), second(&format!(",{u}")));
        let mut text = match layout {
            Layout::Plain => format!("time,volts{}\n", second(if u == "A" { ",amps" } else { ",shunt" })),
            Layout::RigolIndexed => {
                format!("X,CH1{ch2},Start,Increment,\r\nSequence,Volt{unit},{:e},{step:e}\r\n", start - 600.0 * step)
            }
            Layout::RigolTimed => format!("X,CH1{ch2},\r\nSecond,Volt{unit},\r\n"),
            Layout::Siglent => format!(
                "Record Length,Analog:{count}\nSample Interval,CH1:{step:.13}\nVertical Units,CH1:V{},,\n\
                 Vertical Scale,CH1:10.00,,,\nHorizontal Units,us,,,\nHorizontal Scale,50000.0,,,\n\
                 Source,CH1{ch2}\nSecond,Volt{}\n",
                second(&format!(",CH2:{u}")),
                second(",Volt")
            ),
            Layout::TektronixBeside => String::new(),
            Layout::TektronixAbove => format!(
                "Model,SYNTHETIC\nFirmware Version,1.0\n\nWaveform Type,ANALOG\nHorizontal Units,s\n\
                 Sample Interval,{step:e}\nRecord Length,{count}\nProbe Attenuation,10\nVertical Units,V{short}\n\
                 ,,\nLabel,\nTIME,CH1{ch2}\n"
            ),
            Layout::Keysight => format!("x-axis,1{}\nsecond,Volt{unit}\n", second(",2")),
            Layout::PicoScope | Layout::PicoScopeDecimalComma => {
                format!("Time,Channel A{}\n(ms),(V){}\n\n", second(",Channel B"), second(&format!(",(m{u})")))
            }
            Layout::Saleae => format!("Time [s],Channel 0{}\n", second(",Channel 1")),
            Layout::Sigrok => format!(
                "; CSV generated by a test\n; Channels (3/3): D0, A0{}\n; Samplerate: {} kHz\nlogic,V DC{}\n",
                second(", A1"),
                1.0 / self.interval_ms,
                second(&format!(",{u} DC"))
            ),
        };
        for (index, &(time, volts, other)) in samples.iter().enumerate() {
            let (scientific, plain) = (second(&format!(",{other:.5e}")), second(&format!(",{other:.6}")));
            let _ = match layout {
                Layout::Plain | Layout::Saleae => writeln!(text, "{time:.9},{volts:.3}{plain}"),
                Layout::RigolIndexed => writeln!(text, "{},{volts:.3e}{scientific},\r", index + 600),
                Layout::RigolTimed => writeln!(text, "{time:.7e},{volts:.5e}{scientific},\r"),
                Layout::Siglent => writeln!(text, " {time:.11},{volts:.5}{plain}"),
                Layout::TektronixAbove => writeln!(text, "{time:.7e},{volts:.3}{plain}"),
                Layout::Keysight => writeln!(text, "{time:+.7E},{volts:+.5E}{scientific}"),
                Layout::Sigrok => writeln!(text, "{},{volts:.4}{plain}", index % 2),
                Layout::PicoScope | Layout::PicoScopeDecimalComma => {
                    writeln!(text, "{:.8},{volts:.8}{}", time * 1e3, second(&format!(",{:.5}", other * 1e3)))
                }
                Layout::TektronixBeside => {
                    let block = |name: &str, unit: &str, value: f64| {
                        let setting = match index {
                            0 => format!("Record Length,{:e}", count as f64),
                            1 => format!("Sample Interval,{step:e}"),
                            6 => format!("Source,{name}"),
                            7 => format!("Vertical Units,{unit}"),
                            14 => "Probe Atten,1.0e+01".to_owned(),
                            _ => ",".to_owned(),
                        };
                        format!("{setting},,{time:17.12},{value:10.5},")
                    };
                    writeln!(text, "{}{}", block("CH1", "V", volts), second(&format!(",{}", block("CH2", u, other))))
                }
            };
        }
        if layout == Layout::PicoScopeDecimalComma { text.replace(',', ";").replace('.', ",") } else { text }
    }
}

impl Edges {
    /// The voltage `ms` into an edge.
    fn after(self, ms: f64, from: f64, to: f64) -> f64 {
        let progress = match self {
            Self::Sharp => 1.0,
            Self::Ramp { ms: length } => ms / length,
            Self::Slew { volts_per_ms } => ms * volts_per_ms / (to - from).abs(),
            Self::Rc { rise_ms, fall_ms } => 1.0 - (-ms / if to > from { rise_ms } else { fall_ms }).exp(),
        };
        from + (to - from) * progress.min(1.0)
    }
}

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn uniform(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn normal(&mut self) -> f64 {
        (-2.0 * (1.0 - self.uniform()).ln()).sqrt() * (std::f64::consts::TAU * self.uniform()).cos()
    }
}
