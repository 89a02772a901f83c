//! Oscilloscope files: their layouts, channels and faults.

use poecheck_traces::{NoteKind, WaveformOptions};

use crate::reading::{lines, records};
use crate::synthetic_waveform::*;
use crate::waveform_support::*;

fn port() -> Port {
    StartUp { signatures: vec![4, 4], powered_ms: 100.0, ..StartUp::default() }.port()
}

fn bench(current: CurrentProbe) -> Bench {
    Bench { interval_ms: 0.25, current, ..Bench::default() }
}

fn plain() -> String {
    bench(CurrentProbe::None).csv(&port(), Layout::Plain)
}

/// sigrok's clock starts at the first sample.
fn slack_ms(layout: Layout) -> f64 {
    if layout == Layout::Sigrok { 0.3 } else { 0.05 }
}

#[track_caller]
fn assert_draws_signature_4(seen: &Seen, context: impl std::fmt::Debug) {
    let amps = field(seen.all("class_event")[0], "current");
    assert!(amps.is_some_and(|amps| (amps - 0.040).abs() < 0.001), "{amps:?} in {context:?}");
}

#[test]
fn every_layout_is_recognised_and_shows_the_start_up() {
    for layout in Layout::ALL {
        let seen = Seen::try_in(bench(CurrentProbe::None).csv(&port(), layout), options()).unwrap();
        seen.assert_shows(&port(), slack_ms(layout), layout);
        assert_eq!(seen.notes(NoteKind::Warning), "", "{layout:?}");
        assert_eq!(seen.recorded(), "class_event mark_event power_up power_off");
    }
}

#[test]
fn a_current_channel_is_found_by_its_unit_or_by_the_probe_s_gain() {
    for layout in Layout::ALL {
        let probes = [(CurrentProbe::AmpsPerVolt(0.1), Some(0.1)), (CurrentProbe::Amperes, None)];
        for (probe, amps_per_volt) in probes.into_iter().filter(|(_, gain)| gain.is_some() || layout != Layout::Saleae)
        {
            let seen = Seen::try_in(bench(probe).csv(&port(), layout), WaveformOptions { amps_per_volt, ..options() });
            let seen = seen.unwrap();
            assert_draws_signature_4(&seen, (layout, probe));
            assert_eq!(seen.notes(NoteKind::Warning), "", "{layout:?}");
            assert!(seen.recorded().ends_with("class_drop"));
        }
    }
}

#[test]
fn channel_names_match_loosely() {
    for (layout, voltage, current) in [
        (Layout::RigolIndexed, "1", "ch2"),
        (Layout::Keysight, "CH1", "Channel 2"),
        (Layout::TektronixBeside, "c1", "CH2"),
        (Layout::PicoScope, "A", "channel b"),
        (Layout::PicoScope, "CH1", "CH2"),
        (Layout::Saleae, "CH0", "1"),
        (Layout::Sigrok, "a0", "A1"),
        (Layout::Plain, "volts", "shunt"),
    ] {
        let (voltage, current) = (Some(voltage.into()), Some(current.into()));
        let options = WaveformOptions { voltage, current, amps_per_volt: Some(0.1), ..options() };
        let text = bench(CurrentProbe::AmpsPerVolt(0.1)).csv(&port(), layout);
        assert_draws_signature_4(&Seen::try_in(text, options).unwrap(), layout);
    }
}

#[test]
fn a_channel_that_is_absent_or_lacks_its_gain_is_an_error_with_the_fix() {
    let text = bench(CurrentProbe::AmpsPerVolt(0.1)).csv(&port(), Layout::RigolTimed);
    let error = Seen::try_in(text.clone(), WaveformOptions { voltage: Some("CH3".into()), ..options() }).unwrap_err();
    assert!(error.to_string().contains("CH1, CH2"), "{error}");
    let error = Seen::try_in(text, WaveformOptions { current: Some("CH2".into()), ..options() }).unwrap_err();
    assert!(error.to_string().contains("--amps-per-volt"), "{error}");
}

#[test]
fn the_signal_picks_the_voltage_channel_and_a_tie_is_reported() {
    let bench = bench(CurrentProbe::AmpsPerVolt(1.0));
    let with_first = |first: fn(f64, f64) -> f64| {
        let samples: Vec<_> = bench.samples(&port()).iter().map(|&(t, volts, _)| (t, first(t, volts), volts)).collect();
        Seen::try_in(bench.write(&samples, Layout::RigolTimed), options()).unwrap()
    };
    let beside_logic = with_first(|time, _| if time % 0.2 < 0.1 { 0.0 } else { 5.0 });
    beside_logic.assert_shows(&port(), 0.05, "beside a logic signal");
    assert_eq!(beside_logic.notes(NoteKind::Warning), "");
    assert!(with_first(|_, volts| volts).notes(NoteKind::Warning).contains("CH1 is read as the port voltage, but CH2"));
    assert!(with_first(|_, _| 54.0).notes(NoteKind::Warning).contains("CH2 is read as the port voltage, but CH1"));
}

#[test]
fn a_file_as_people_save_it_gives_the_same_events() {
    let stamps = |text: Vec<u8>| {
        let seen = Seen::try_in(text, options()).unwrap();
        seen.events().map(|event| (event.time, event.kind.clone(), event.fields.clone())).collect::<Vec<_>>()
    };
    let (text, expected) = (plain(), stamps(plain().into()));
    let rows = |change: &dyn Fn(&str) -> String| text.lines().map(|line| change(line) + "\n").collect::<String>();
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(stamps(utf16), expected);
    for variant in [
        text.replace(',', "\t"),
        text.replace(',', "  "),
        text.replace(',', ";").replace('.', ","),
        text.replace('\n', ",,\r\n\r\n"),
        text.to_uppercase(),
        text.trim_end().to_owned(),
        text.replace("time,volts", "time,volts\n-,V"),
        text.replace("time,volts", "Horizontal Scale,0.05\nSecond,Volt"),
        rows(&|line| format!(",{line},checked")),
        rows(&|line| line.rsplit(',').collect::<Vec<_>>().join(",")),
        format!("Port 7, second try\n2026\n\n{text}"),
        text.replace("time,volts\n", ""),
        text.replace("volts", "ADC"),
        text.replace("time,volts", "Time (s),Port voltage [V]"),
        rows(&|line| format!("\"{}\"", line.replace(',', "\",\"").replace('.', ","))),
    ] {
        assert_eq!(stamps(variant.clone().into()), expected, "{}", &variant[..80]);
    }
}

#[test]
fn a_table_with_no_time_column_takes_its_clock_from_the_header() {
    let samples = bench(CurrentProbe::None).samples(&port());
    for header in ["CH1V,CH2V,t0 = 0, tInc = 2.5e-04,\n", "; Channels (2/2): A0, A1\n; Samplerate: 4000 Hz\n"] {
        let rows: String = samples.iter().map(|(_, volts, _)| format!("{volts:.3},0.1\n")).collect();
        Seen::try_in(format!("{header}{rows}"), options()).unwrap().assert_shows(&port(), 0.3, header);
    }
    let rows: String = samples.iter().map(|(_, volts, _)| format!("{volts:.3}\n")).collect();
    let one_column = format!("; Channels (1/1): A0\n; Samplerate: 4 kHz\nV DC\n{rows}");
    Seen::try_in(one_column, options()).unwrap().assert_shows(&port(), 0.3, "one column");
}

#[test]
fn a_unit_in_a_cell_counts_whatever_its_prefix() {
    let row = |&(seconds, volts, amps): &Sample| match volts < 10.0 {
        true => format!("{:.3} ms,{:.0}mV,{:.3} mA\n", seconds * 1e3, volts * 1e3, amps * 1e3),
        false => format!("{seconds:.6}s,{volts:.3} V,{amps:.6}A\n"),
    };
    let rows: String = bench(CurrentProbe::Amperes).samples(&port()).iter().map(row).collect();
    for titles in ["", "time,CH1,CH2\n", "Time (ms),Port (mV),Load (A)\n"] {
        let seen = Seen::try_in(format!("{titles}{rows}"), options()).unwrap();
        seen.assert_shows(&port(), 0.05, titles);
        assert_draws_signature_4(&seen, titles);
    }
}

#[test]
fn absurd_samples_give_no_quantity_that_a_trace_cannot_hold() {
    let mut samples = bench(CurrentProbe::Amperes).samples(&port());
    samples.iter_mut().rev().take(80).for_each(|(_, _, amps)| *amps = 1e25);
    let seen = Seen::try_in(bench(CurrentProbe::Amperes).write(&samples, Layout::RigolTimed), options()).unwrap();
    let most = seen.all("draw").into_iter().filter_map(|event| field(event, "power")).fold(0.0, f64::max);
    assert_eq!(most, 1e15);
    let written = lines(&seen.0);
    assert_eq!(lines(&records(written.join("\n") + "\n")), written);
}

#[test]
fn a_bad_row_is_an_error_that_names_its_line() {
    for (row, cause) in [
        ("0.0247,high", "`high` is not a number"),
        ("0.0247,4 mA", "`4 mA` has a unit that its column does not"),
        ("0.0247", "no cell for channel volts"),
        ("0,0247,4,0", "more than the table's 2 cells"),
        ("0.001,4.0", "time runs backward"),
    ] {
        let text = plain();
        let mut lines: Vec<_> = text.lines().collect();
        lines[99] = row;
        let error = Seen::try_in(lines.join("\n"), options()).unwrap_err();
        assert!(error.line == 100 && error.cause.contains(cause), "{error}");
    }
    let error = Seen::try_in(plain().replacen("volts\n", "volts\nn/a,0.1\n", 1), options()).unwrap_err();
    assert!(error.line == 2 && error.cause.contains("`n/a` is not a number"), "{error}");
    for heading in ["time (ticks),volts", "time,volts\n(ticks),(V)"] {
        let error = Seen::try_in(plain().replace("time,volts", heading), options()).unwrap_err();
        assert!(error.cause.contains("`(ticks)`, is not known"), "{error}");
    }
    let error = Seen::try_in(plain().replace('.', ","), options()).unwrap_err();
    assert!(error.cause.contains("2 titles but 4 columns"), "{error}");
}

#[test]
fn a_cut_off_end_a_footer_and_over_range_samples_are_warnings() {
    for (ending, words) in [("0.9", "cut off"), ("End of data\n", "table ends here"), ("0.9,∞\n0.91,\n", "2 rows")] {
        let seen = Seen::try_in(plain() + ending, options()).unwrap();
        seen.assert_shows(&port(), 0.05, ending);
        assert!(seen.notes(NoteKind::Warning).contains(words), "{ending}: {}", seen.notes(NoteKind::Warning));
    }
}

#[test]
fn a_gap_in_the_samples_withdraws_the_claim_to_show_everything() {
    let bench = bench(CurrentProbe::None);
    let mut samples = bench.samples(&port());
    samples.retain(|(time, ..)| !(0.195..0.212).contains(time));
    let seen = Seen::try_in(bench.write(&samples, Layout::Plain), options()).unwrap();
    assert!(seen.notes(NoteKind::Warning).contains("have no sample"));
    let is_withdrawal = |record: &_| {
        use poecheck_traces::{Directive::Records, Record::Directive};
        matches!(record, Directive { directive: Records(names), .. } if names.is_empty())
    };
    assert!(seen.0.iter().any(is_withdrawal));
}

#[test]
fn other_signals_are_no_poe_signal() {
    let square = |high: f64| move |time: f64| if time % 0.4 < 0.2 { 0.0 } else { high };
    let sine = |peak: f64, hertz: f64| move |time: f64| peak * (std::f64::consts::TAU * hertz * time).sin();
    let signals: [&dyn Fn(f64) -> f64; 11] = [
        &|_| 0.0,
        &|_| 5.0,
        &|_| 24.0,
        &square(1.8),
        &square(3.3),
        &square(5.0),
        &square(18.0),
        &sine(2.0, 5.0),
        &sine(20.0, 50.0),
        &sine(55.0, 10.0),
        &sine(325.0, 50.0),
    ];
    for (index, signal) in signals.iter().enumerate() {
        let samples: Vec<_> = (0..2000).map(|n| f64::from(n) * 5e-4).map(|time| (time, signal(time), 0.0)).collect();
        let seen = Seen::try_in(Bench::default().write(&samples, Layout::Plain), options()).unwrap();
        assert!(seen.notes(NoteKind::NothingToJudge).contains("no PoE signal"), "signal {index}: {seen:#?}");
        assert_eq!(seen.events().count(), 0);
    }
}
