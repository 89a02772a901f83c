//! From port voltage and current to events.

use poecheck_traces::{Event, NoteKind, Record, WaveformOptions};

use crate::synthetic_waveform::*;
use crate::waveform_support::*;

fn with_current() -> Bench {
    Bench { current: CurrentProbe::Amperes, interval_ms: 0.2, ..Bench::default() }
}

fn detected() -> Port {
    Port::default().idle(20.0).detect(10.0)
}

/// Benches that must all resolve 2 ms.
fn benches() -> Vec<Bench> {
    let usual = Bench::default();
    vec![
        Bench { edges: Edges::Sharp, noise_volts: 0.0, ..usual.clone() },
        Bench { noise_volts: 1.0, spikes: 0.005, ..usual.clone() },
        Bench { edges: Edges::Rc { rise_ms: 0.1, fall_ms: 1.0 }, step_volts: 0.4, ..usual.clone() },
        Bench { edges: Edges::Ramp { ms: 1.5 }, noise_volts: 0.5, gain: -1.0, ..usual.clone() },
        Bench { interval_ms: 0.5, ..usual },
    ]
}

/// The least and greatest time between two events that their stamps allow.
fn width(from: &Event, to: &Event) -> (f64, f64) {
    let (nominal, open) = (ms(to.time) - ms(from.time), ms(from.uncertainty) + ms(to.uncertainty));
    (nominal - open, nominal + open)
}

#[test]
fn every_width_is_covered_by_its_stamps_and_two_milliseconds_off_is_not() {
    let mut random = Random(7);
    for (seed, bench) in (0..).zip(benches().iter().cycle().take(40)) {
        let mut between = |low: f64, high: f64| low + (high - low) * random.uniform();
        let start_up = StartUp {
            first_class_ms: between(86.0, 107.0),
            class_ms: between(4.0, 22.0),
            mark_ms: between(4.0, 14.0),
            last_mark_ms: between(4.0, 30.0),
            class_volts: between(15.5, 20.5),
            mark_volts: between(7.0, 10.0),
            powered_ms: 40.0,
            ..StartUp::default()
        };
        let (bench, port) = (Bench { seed, ..bench.clone() }, start_up.port());
        let seen = Seen::on(&bench, &port);
        seen.assert_shows(&port, 0.5, (&bench, &start_up));
        for (steps, truth) in seen.steps()[1..].windows(2).zip(port.events()[1..].windows(2)) {
            let (truth, (least, most)) = ((truth[1].1 - truth[0].1) * 1e3, width(steps[0], steps[1]));
            let context = format!("{truth} ms as {least} to {most} after {}: {bench:?} {start_up:?}", steps[0].kind);
            assert!(least <= truth && truth <= most, "accused: {context}");
            assert!(least > truth - 2.0 && most < truth + 2.0, "unresolved: {context}");
        }
    }
}

#[test]
fn levels_are_measured_within_their_tolerance_and_out_of_range_ones_show() {
    for (class_volts, mark_volts, port_volts) in [(15.5, 10.0, 57.0), (22.0, 5.5, 42.0), (14.0, 11.0, 60.0)] {
        let port = StartUp { class_volts, mark_volts, port_volts, ..StartUp::default() }.port();
        for bench in [Bench::default(), Bench { edges: Edges::Ramp { ms: 1.0 }, step_volts: 0.4, ..Bench::default() }] {
            let seen = Seen::on(&bench, &port);
            seen.assert_shows(&port, 0.5, class_volts);
            for (kind, truth, count) in [("class", class_volts, 4), ("mark", mark_volts, 4), ("power", port_volts, 1)] {
                let levels = seen.levels(kind, "voltage");
                assert_eq!(levels.len(), count, "{kind}");
                assert!(levels.iter().all(|&(mean, open)| (mean - truth).abs() <= open && open < 0.8), "{levels:?}");
            }
        }
    }
}

#[test]
fn mains_hum_widens_the_tolerance_of_a_short_plateau() {
    let (bench, port) = (Bench { noise_volts: 0.1, ..Bench::default() }, StartUp::default().port());
    for hertz in [50.0, 60.0] {
        let hum = |time: f64| 0.8 * (std::f64::consts::TAU * hertz * time).sin();
        let samples: Vec<_> =
            bench.samples(&port).iter().map(|&(time, volts, _)| (time, volts + hum(time), 0.0)).collect();
        let seen = Seen::try_in(bench.write(&samples, Layout::Plain), options()).unwrap();
        seen.assert_shows(&port, 0.1, hertz);
        let levels = seen.levels("mark", "voltage");
        assert!(levels.len() == 4 && levels.iter().all(|&(mean, open)| (mean - 8.5).abs() <= open), "{levels:?}");
    }
}

#[test]
fn any_staircase_is_read_in_time_order_without_a_panic() {
    let mut random = Random(11);
    let mut with_events = 0;
    for seed in 0..150 {
        let mut pick = |choices: &[f64]| choices[(random.uniform() * choices.len() as f64) as usize];
        let stretches = (0..pick(&[1.0, 3.0, 20.0]) as usize).map(|_| Stretch {
            ms: pick(&[0.3, 1.0, 2.5, 7.0, 30.0]),
            volts: pick(&[0.0, 2.5, 4.0, 8.5, 12.5, 18.0, 31.0, 54.0, 54.0, -20.0, 1e25]),
            amps: pick(&[0.0, 0.01, 0.04, 0.5]),
            event: None,
        });
        let port = Port(stretches.collect::<Vec<_>>()).load(pick(&[6.0, 15.0]), 1.0);
        let edges = Edges::Ramp { ms: pick(&[0.01, 3.0]) };
        let bench = Bench {
            seed,
            edges,
            interval_ms: pick(&[0.2, 1.0, 5.0]),
            noise_volts: pick(&[0.0, 3.0]),
            ..with_current()
        };
        let seen = Seen::on(&bench, &port);
        assert!(seen.events().all(|event| event.uncertainty.0 > 0), "{seen:?}");
        with_events += usize::from(seen.events().next().is_some());
    }
    assert!(with_events > 10, "{with_events}");
}

#[test]
fn a_slow_rise_to_power_and_a_slow_fall_from_it_are_no_class_events_or_marks() {
    let port = detected().class(60.0, 4).mark(40.0).power_up(200.0).power_off(300.0);
    for edges in [Edges::Slew { volts_per_ms: 1.0 }, Edges::Rc { rise_ms: 8.0, fall_ms: 5.0 }] {
        Seen::on(&Bench { edges, ..Bench::default() }, &port).assert_shows(&port, 1.0, edges);
    }
    let port = detected().power_up(300.0).power_off(900.0);
    let seen = Seen::on(&Bench { edges: Edges::Rc { rise_ms: 10.0, fall_ms: 100.0 }, ..Bench::default() }, &port);
    assert_eq!(seen.names(), ["detect_done", "power_up", "power_off"]);
    let off = seen.all("power_off")[0];
    assert!((ms(off.time) - 390.0).abs() <= ms(off.uncertainty) && ms(off.uncertainty) < 6.0, "{off:?}");
}

#[test]
fn a_single_class_event_may_lead_straight_to_power_or_through_rest() {
    let class = || detected().class(15.0, 3);
    for port in [class().power_up(100.0), class().idle(20.0).power_up(100.0), class().idle(100.0)] {
        for edges in [Edges::Sharp, Edges::Rc { rise_ms: 1.0, fall_ms: 3.0 }] {
            Seen::on(&Bench { edges, ..Bench::default() }, &port).assert_shows(&port, 0.3, edges);
        }
    }
}

#[test]
fn only_the_last_detection_before_a_class_event_is_reported() {
    let failed = Port::default().idle(10.0).hold(None, 30.0, 4.0, 0.0).hold(None, 30.0, 9.0, 0.0).idle(80.0);
    let port = failed.detect(0.0).class(96.0, 4).mark(10.0).power_up(50.0);
    Seen::on(&Bench::default(), &port).assert_shows(&port, 0.1, "no pause");
    let falling = Port::default().idle(10.0).hold(None, 30.0, 9.0, 0.0).hold(None, 30.0, 2.9, 0.0);
    let port = falling.hold(Some("detect_done"), 20.0, 0.0, 0.0).class(15.0, 2).power_up(50.0);
    Seen::on(&Bench::default(), &port).assert_shows(&port, 0.1, "a low last step");
}

#[test]
fn a_reset_is_reported_only_when_another_class_event_follows_it() {
    let probed = || detected().class(12.0, 4).mark(9.0).class(12.0, 4);
    for volts in [0.0, 2.6] {
        let port = probed().hold(Some("class_reset"), 20.0, volts, 0.0).class(96.0, 4).mark(9.0).power_up(50.0);
        Seen::on(&Bench::default(), &port).assert_shows(&port, 0.1, volts);
    }
    let port = probed().mark(9.0).idle(50.0).detect(10.0).class(96.0, 4).mark(9.0).power_up(50.0);
    Seen::on(&Bench::default(), &port).assert_shows(&port, 0.1, "denied, then detected again");
}

#[test]
fn probes_into_an_open_port_are_no_class_events() {
    let open = (0..3).fold(Port::default(), |port, _| port.idle(50.0).hold(None, 150.0, 20.0, 0.0));
    let port = open.idle(50.0).detect(10.0).class(96.0, 4).mark(9.0).power_up(50.0);
    let seen = Seen::on(&Bench::default(), &port);
    seen.assert_shows(&port, 0.1, "open port");
    assert!(seen.notes(NoteKind::Warning).contains("open port"));
}

#[test]
fn a_capture_that_starts_in_mid_flight_has_no_event_for_an_edge_before_it() {
    let (bench, port) = (Bench::default(), StartUp::default().port().power_off(30.0));
    let samples = bench.samples(&port);
    for from in [0.010, 0.120, 0.191, 0.203, 0.255, 0.300] {
        let later: Vec<_> = samples.iter().copied().filter(|(time, ..)| *time >= from).collect();
        let seen = Seen::try_in(bench.write(&later, Layout::Plain), options()).unwrap();
        let expected: Vec<_> = port.events().iter().filter(|(_, time)| *time > from).map(|(name, _)| *name).collect();
        assert_eq!(seen.names(), expected, "from {from}");
    }
}

#[test]
fn a_capture_cut_anywhere_invents_nothing_and_claims_no_silence_that_it_did_not_see() {
    let bench = Bench { interval_ms: 0.25, edges: Edges::Rc { rise_ms: 1.0, fall_ms: 1.0 }, ..Bench::default() };
    let port = detected().class(20.0, 4).mark(9.0).class(12.0, 4).mark(9.0).power_up(30.0).power_off(10.0);
    let (samples, expected) = (bench.samples(&port), port.events());
    for count in (420..samples.len()).step_by(3) {
        let seen = Seen::try_in(bench.write(&samples[..count], Layout::Plain), options()).unwrap();
        let names = seen.names();
        assert!(expected.iter().map(|(name, _)| name).take(names.len()).eq(&names), "{count} samples: {names:?}");
        let Some(&Record::Alive { time, uncertainty, .. }) = seen.0.last() else { panic!("{count}: {seen:#?}") };
        let missed = expected.get(names.len()).map_or(f64::INFINITY, |(_, time)| time * 1e3);
        assert!(ms(time) - ms(uncertainty) <= missed, "{count} samples: alive past {missed}");
    }
}

#[test]
fn a_probe_mismatch_is_corrected_with_a_warning_unless_the_scale_is_given() {
    let port = StartUp::default().port();
    for (gain, words) in [(0.1, "multiplied by 10,"), (-0.1, "multiplied by 10,"), (10.0, "multiplied by 0.1,")] {
        let bench = Bench { gain, interval_ms: 0.25, ..Bench::default() };
        let seen = Seen::on(&bench, &port);
        seen.assert_shows(&port, 0.1, gain);
        assert!(seen.notes(NoteKind::Warning).contains(words));
        let told = WaveformOptions { probe_scale: Some(1.0 / gain), ..options() };
        let told = Seen::try_in(bench.csv(&port, Layout::Plain), told).unwrap();
        assert_eq!((told.names(), told.notes(NoteKind::Warning)), (seen.names(), String::new()));
    }
}

#[test]
fn coarse_samples_widen_the_stamps_and_class_events_are_no_longer_promised() {
    let seen = Seen::on(&Bench { interval_ms: 5.0, ..Bench::default() }, &StartUp::default().port());
    assert_eq!(seen.recorded(), "power_up power_off");
    assert!(seen.notes(NoteKind::Warning).contains("too coarse"));
    assert_eq!(seen.all("power_up").len(), 1);
    assert!(seen.events().all(|event| ms(event.uncertainty) >= 2.5));
}

#[test]
fn a_clipped_port_voltage_is_not_reported_as_a_level() {
    let bench = Bench::default();
    let samples = bench.samples(&StartUp::default().port());
    let clipped: Vec<_> = samples.iter().map(|&(time, volts, amps)| (time, volts.min(40.0), amps)).collect();
    let seen = Seen::try_in(bench.write(&clipped, Layout::Plain), options()).unwrap();
    assert_eq!((seen.levels("power", "voltage"), seen.levels("class", "voltage").len()), (vec![], 4));
    assert!(seen.notes(NoteKind::Warning).contains("clipped at 40.0 V"));
}

#[test]
fn class_and_inrush_currents_are_read_whatever_the_probe_s_zero_and_direction() {
    let port = StartUp { signatures: vec![4, 3, 2, 1, 0], drop_ms: Some(81.0), ..StartUp::default() }.port();
    for (gain, offset_amps) in [(0.1, 0.0), (-0.1, 0.007)] {
        let bench = Bench { current: CurrentProbe::AmpsPerVolt(gain), offset_amps, ..Bench::default() };
        let options = WaveformOptions { amps_per_volt: Some(0.1), ..options() };
        let seen = Seen::try_in(bench.csv(&port, Layout::Plain), options).unwrap();
        seen.assert_shows(&port, 0.05, gain);
        let readings = seen.all("class_event").into_iter().zip(seen.levels("class", "current"));
        assert_eq!(readings.len(), 5);
        for ((event, (mean, tolerance)), truth) in readings.zip(SIGNATURE_AMPS.iter().rev()) {
            assert_eq!(field(event, "current"), Some(mean));
            assert!((mean - truth).abs() <= tolerance && tolerance < 0.001, "{mean} for {truth}");
        }
        assert!(matches!(seen.levels("inrush", "current")[..], [(mean, open)] if (mean - 0.35).abs() <= open));
    }
}

#[test]
fn a_drop_is_seen_until_half_a_millisecond_before_the_mark_and_the_mark_is_no_drop() {
    for seed in 0..6 {
        for drop_ms in [None, Some(20.0), Some(87.5)] {
            let port = StartUp { first_class_ms: 88.0, drop_ms, powered_ms: 30.0, ..StartUp::default() }.port();
            Seen::on(&Bench { seed, interval_ms: 0.05, ..with_current() }, &port).assert_shows(&port, 0.05, seed);
        }
    }
}

#[test]
fn a_current_too_noisy_for_signatures_gives_none_and_no_mps() {
    let port = StartUp::default().port().load(400.0, 0.0).power_off(20.0);
    let seen = Seen::on(&Bench { noise_amps: 0.02, ..with_current() }, &port);
    seen.assert_shows(&port, 0.1, "noisy current");
    assert!(seen.all("class_event").iter().all(|event| event.fields.is_empty()));
    assert!(!seen.recorded().contains("class_drop"));
}

#[test]
fn draws_follow_the_load_and_are_repeated_while_it_stands() {
    let port = StartUp { powered_ms: 1000.0, ..StartUp::default() }.port().load(6000.0, 31.9).load(500.0, 12.0);
    let step = port.events().last().unwrap().1 * 1e3 + 1000.0;
    let seen = Seen::on(&Bench { interval_ms: 0.5, ..with_current() }, &port);
    let draws = seen.all("draw");
    assert!((74..100).contains(&draws.len()), "{}", draws.len());
    assert!(draws.windows(2).all(|pair| (9.9..100.1).contains(&(ms(pair[1].time) - ms(pair[0].time)))));
    for draw in draws {
        let load_at = |time: f64| [5.4, 31.9, 12.0][usize::from(time > step) + usize::from(time > step + 6000.0)];
        let [a, b]: [f64; 2] = [-1.0, 1.0].map(|side| load_at(ms(draw.time) + side * ms(draw.uncertainty)));
        assert!((a.min(b) - 0.2..a.max(b) + 0.2).contains(&field(draw, "power").unwrap()), "{draw:?}");
    }
}

#[test]
fn the_mps_is_followed_through_pulses_until_power_is_removed() {
    let absent = |port: Port, ms| port.hold(Some("mps_absent"), ms, 54.0, 0.001);
    let port = absent(StartUp::default().port(), 200.0).hold(Some("mps_present"), 8.0, 54.0, 0.02);
    let port = absent(port, 100.0).hold(None, 3.0, 54.0, 0.02).hold(None, 250.0, 54.0, 0.001).power_off(30.0);
    let seen = Seen::on(&with_current(), &port);
    seen.assert_shows(&port, 0.05, "pulses");
    let (least, most) = width(seen.all("mps_absent")[0], seen.all("power_off")[0]);
    assert!(least > 559.0 && most < 563.0, "{least} to {most}");
}

#[test]
fn a_start_up_after_a_long_silence_is_found_whole() {
    for idle_ms in [12_200.0, 16_300.0] {
        let port = Port(Port::default().idle(idle_ms).0.into_iter().chain(StartUp::default().port().0).collect());
        Seen::on(&Bench { interval_ms: 0.25, ..Bench::default() }, &port).assert_shows(&port, 0.1, idle_ms);
    }
}

#[test]
fn fast_samples_are_averaged_without_moving_an_edge() {
    let port = detected().class(12.0, 4).mark(9.0).power_up(25.0);
    let seen =
        Seen::on(&Bench { interval_ms: 0.004, noise_volts: 2.0, edges: Edges::Sharp, ..Bench::default() }, &port);
    seen.assert_shows(&port, 0.01, "250 kHz");
    assert!(seen.steps().iter().all(|event| ms(event.uncertainty) < 0.2));
}
