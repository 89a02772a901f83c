//! Writes synthetic captures and waveforms into the corpus directory that is given. It needs only `rustc`.

#[path = "../../traces/tests/it/synthetic_capture.rs"]
mod capture;
#[path = "../../traces/tests/it/synthetic_waveform.rs"]
mod waveform;

use std::path::PathBuf;
use std::{env, fs, io};

use capture::{Capture, ETHERNET, Erspan, LINUX_COOKED, LINUX_COOKED_V2, Order, Sender};
use waveform::{Bench, CurrentProbe, Layout, StartUp};

fn main() -> io::Result<()> {
    let corpus = PathBuf::from(env::args_os().nth(1).ok_or_else(|| io::Error::other("name the corpus directory"))?);
    for (target, files) in [("capture", captures()), ("waveform", waveforms())] {
        for (number, file) in files.iter().enumerate() {
            fs::write(corpus.join(target).join(format!("seed-{number}")), file)?;
        }
    }
    Ok(())
}

fn captures() -> Vec<Vec<u8>> {
    let (pse, pd) = (Sender::pse(1, "Gi1/0/3"), Sender::pd(1));
    let med = vec![0x00, 0x12, 0xbb, 4, 0x53, 0, 130];
    let plain = Capture::of([
        (0.0, pse.says(130, 130)),
        (1.0, pd.lldp(120, &[pd.extended_tlv(400, 130, 5, 1), med])),
        (2.0, pse.lldp(120, &[pse.extended_tlv(400, 400, 5, 6)])),
        (40.0, pd.cdp(&[(0x10, &[0x18, 0x9c]), (0x19, &[0, 1, 0, 0, 0, 0, 0x3c, 0x28])])),
        (41.0, pse.cdp(&[(0x1a, &[0, 1, 0, 1, 0, 0, 0x3c, 0x28, 0xff, 0xff, 0xff, 0xff])])),
        (80.0, pd.lldp(0, &[])),
    ]);
    let mut all = vec![
        plain.wrapped(ETHERNET, |frame| capture::tagged(frame, 0x8100, 7)),
        plain.wrapped(LINUX_COOKED, capture::cooked),
        plain.wrapped(LINUX_COOKED_V2, |frame| capture::cooked_v2(frame, 2)),
    ];
    for version in [Erspan::Type1, Erspan::Type2, Erspan::Type3, Erspan::Type3Extended] {
        all.push(plain.wrapped(ETHERNET, |frame| capture::mirrored(frame, version, 1)));
    }
    let containers =
        [plain.pcap_as(Order::Big, true), plain.pcapng(Order::Little, &[6]), plain.pcapng(Order::Big, &[0x8a, 9])];
    all.iter().map(Capture::pcap).chain(containers).collect()
}

/// Coarse samples keep the files small.
fn waveforms() -> Vec<Vec<u8>> {
    let start = StartUp { signatures: vec![4], first_class_ms: 24.0, drop_ms: Some(16.0), ..StartUp::default() };
    let port = start.port().load(20.0, 0.0).power_off(10.0);
    let mut files = Vec::new();
    for (layout, current) in Layout::ALL.into_iter().zip([CurrentProbe::Amperes, CurrentProbe::None].iter().cycle()) {
        let bench = Bench { interval_ms: 2.0, current: *current, ..Bench::default() };
        files.extend([bench.csv(&port, layout), bench.write(&bench.samples(&port)[..12], layout)]);
    }
    files.into_iter().map(String::into_bytes).collect()
}
