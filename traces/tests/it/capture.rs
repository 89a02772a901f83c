//! pcap and pcapng.

use std::io::Cursor;

use poecheck_traces::{Event, InputFormat, Micros, NoteKind, ReadError, ReadOptions, Record, Value, read};

use crate::synthetic_capture::*;

const PSE: Sender = Sender::pse(1, "Gi1/0/1");
const PD: Sender = Sender::pd(1);

fn try_records(file: Vec<u8>) -> Result<Vec<Record>, ReadError> {
    let reader = read("test.pcap", Box::new(Cursor::new(file)), &ReadOptions::default())?;
    assert_eq!(reader.format(), InputFormat::Capture);
    reader.collect()
}

fn events(file: Vec<u8>) -> Vec<Event> {
    let event = |record| if let Record::Event(event) = record { Some(event) } else { None };
    try_records(file).unwrap().into_iter().filter_map(event).collect()
}

fn notes(file: Vec<u8>, kind: NoteKind) -> Vec<(u64, String)> {
    let note = |record| match record {
        Record::Note(note) if note.kind == kind => Some((note.line, note.text)),
        _ => None,
    };
    try_records(file).unwrap().into_iter().filter_map(note).collect()
}

fn spelt(event: &Event) -> String {
    let field = |(key, value): &(_, Value)| match value {
        Value::Word(word) => format!(" {key}={word}"),
        Value::Number(number) => format!(" {key}={number}"),
        Value::Milliwatts(power) => format!(" {key}={power}mW"),
        Value::Micros(time) => format!(" {key}={time}us"),
        other => panic!("no TLV holds {other:?}"),
    };
    event.kind.to_string() + &event.fields.iter().map(field).collect::<String>()
}

fn decoded(frame: Vec<u8>) -> Vec<String> {
    events(Capture::of([(0.0, frame)]).pcap()).iter().map(spelt).collect()
}

fn ports(file: Vec<u8>) -> Vec<String> {
    events(file).iter().map(|event| event.port.to_string()).collect()
}

fn negotiation() -> Capture {
    Capture::of([
        (0.0, PSE.says(130, 130)),
        (1.25, PD.says(246, 130)),
        (2.5, PSE.says(246, 246)),
        (3.125, PD.says(246, 246)),
        (4.0, PD.cdp(&[(0x10, &[0x3c, 0x28])])),
    ])
}

#[test]
fn the_seven_octet_tlv_has_no_powers() {
    assert_eq!(
        decoded(PSE.lldp(120, &[PSE.basic_tlv()])),
        ["lldp from=pse length=7 class=4 supported=yes enabled=yes pair_control=no power_pair=signal"]
    );
}

#[test]
fn the_twelve_octet_tlv_gives_type_source_priority_and_powers() {
    let tlv = vec![0x00, 0x12, 0x0f, 2, 0x00, 2, 3, 0xf5, 0x00, 0x41, 0x00, 0x3c];
    assert_eq!(
        decoded(PD.lldp(120, &[tlv])),
        ["lldp from=pd requested=6500mW allocated=6000mW length=12 class=2 supported=no enabled=no pair_control=no \
          power_pair=spare type=1 source=pse_and_local priority=critical pd_4pid=yes"]
    );
}

#[test]
fn the_twenty_nine_octet_tlv_gives_every_field() {
    let tail = [1, 0x63, 1, 0x62, 0, 0xff, 0, 0xfe, 0xc6, 0xbf, 0x03, 0x02, 0xc9, 0x06, 0x74, 0x01, 0x2c];
    assert_eq!(
        decoded(PSE.lldp(120, &[[PSE.dll_tlv(710, 510), tail.to_vec()].concat()])),
        ["lldp from=pse requested=71000mW allocated=51000mW length=29 class=4 supported=yes enabled=yes \
          pair_control=no power_pair=signal type=4 source=primary priority=low pd_4pid=no requested_a=35500mW \
          requested_b=35400mW allocated_a=25500mW allocated_b=25400mW powering=four_pair_dual pairs_ext=a class_a=5 \
          class_b=3 dual_signature=yes type_ext=1 pd_load=yes max_available=71300mW autoclass_support=yes \
          autoclass_completed=yes autoclass_request=no power_down=yes power_down_time=300000000us"]
    );
    let from_pd = &decoded(PD.lldp(120, &[PD.extended_tlv(713, 510, 8, 1)]))[0];
    for field in [" type=4 ", " class_ext=8 ", " powered=single ", " autoclass_request=yes "] {
        assert!(from_pd.contains(field), "{field} in {from_pd}");
    }
}

#[test]
fn lldp_med_and_cdp_give_their_powers() {
    assert_eq!(
        decoded(PD.lldp(120, &[vec![0x00, 0x12, 0xbb, 4, 0x52, 0, 65]])),
        ["lldp_med from=pd power=6500mW source=pse priority=high"]
    );
    assert_eq!(
        decoded(PD.cdp(&[(0x10, &[0x18, 0x9c]), (0x19, &[0, 7, 0, 2, 0, 0, 0x3c, 0x28, 0, 0, 0x18, 0x9c])])),
        ["cdp from=pd requested=15400mW consumption=6300mW request_id=7 management_id=2"]
    );
    assert_eq!(
        decoded(PSE.cdp(&[(0x1a, &[0, 7, 0, 3, 0, 0, 0x3c, 0x28, 0xff, 0xff, 0xff, 0xff])])),
        ["cdp from=pse available=15400mW request_id=7 management_id=3"]
    );
}

#[test]
fn odd_fields_are_findings_given_once_and_reading_carries_on() {
    let mut class_0 = PSE.basic_tlv();
    class_0[6] = 0;
    let capture = Capture::of([
        (0.0, PSE.lldp(120, &[class_0])),
        (1.0, PD.says(0, 130)),
        (2.0, PSE.says(130, 510)),
        (3.0, PSE.says(130, 510)),
        (4.0, PSE.lldp(120, &[[PSE.dll_tlv(130, 130), vec![0; 3]].concat()])),
    ]);
    let findings = notes(capture.pcap(), NoteKind::Finding);
    let expected = [(1, "class field is 0"), (2, "requests 0 W"), (5, "has 15 octets")];
    assert_eq!(findings.len(), expected.len(), "{findings:?}");
    for ((frame, text), (expected_frame, words)) in findings.iter().zip(expected) {
        assert!(*frame == expected_frame && text.contains(words), "{frame}: {text}");
    }
    let events = events(capture.pcap());
    assert_eq!(events.len(), 5);
    assert!(!spelt(&events[0]).contains("class="));
}

#[test]
fn every_container_and_encapsulation_gives_the_same_events() {
    let plain = negotiation();
    let expected = events(plain.pcap());
    let times: Vec<_> = expected.iter().map(|event| event.time.0 - EPOCH as i64 * 1_000_000).collect();
    assert_eq!(times, [0, 1_250_000, 2_500_000, 3_125_000, 4_000_000]);
    assert!(expected.iter().all(|event| event.port == "Gi1/0/1" && event.uncertainty == Micros(10_000)));

    let mut files = Vec::new();
    for order in [Order::Little, Order::Big] {
        files.extend([false, true].map(|in_nanoseconds| plain.pcap_as(order, in_nanoseconds)));
        files.extend([3, 6, 9, 0x80 | 20].map(|resolution| plain.pcapng(order, &[resolution])));
    }
    files.push(plain.wrapped(ETHERNET, |frame| tagged(frame, 0x8100, 7)).pcap());
    files.push(plain.wrapped(ETHERNET, |frame| tagged(&tagged(frame, 0x8100, 7), 0x88a8, 9)).pcap());
    files.push(plain.wrapped(LINUX_COOKED, cooked).pcap());
    files.push(plain.wrapped(LINUX_COOKED_V2, |frame| cooked_v2(frame, 3)).pcap());
    for version in [Erspan::Type1, Erspan::Type2, Erspan::Type3, Erspan::Type3Extended] {
        files.push(plain.wrapped(ETHERNET, |frame| mirrored(&tagged(frame, 0x8100, 7), version, 1)).pcap());
        files.push(plain.wrapped(LINUX_COOKED, |frame| cooked(&mirrored(frame, version, 1))).pcap());
    }
    const RAW_IP: u16 = 101;
    let over_ipv4 = |frame: &[u8]| mirrored(frame, Erspan::Type2, 1)[14..].to_vec();
    let over_ipv6 = |frame: &[u8]| [&[0x60, 0, 0, 0, 0, 0, 47, 64][..], &[0; 32], &over_ipv4(frame)[20..]].concat();
    files.extend([plain.wrapped(RAW_IP, over_ipv4).pcap(), plain.wrapped(RAW_IP, over_ipv6).pcap()]);
    let [early, late] = [0..2, 2..5].map(|part| Capture { frames: plain.frames[part].to_vec(), ..plain.clone() });
    files.push([early.pcapng(Order::Little, &[6]), late.pcapng(Order::Big, &[9])].concat());
    for (index, file) in files.into_iter().enumerate() {
        assert_eq!(events(file), expected, "file {index}");
    }
}

#[test]
fn blocks_that_wireshark_lists_take_a_frame_number() {
    let mut file = Capture::of([(0.0, PSE.says(130, 130))]).pcapng(Order::Little, &[6]);
    // Two custom blocks and a journal entry count; name resolution does not.
    for kind in [0xbad, 0x4000_0bad, 9, 4] {
        file.extend(Order::Little.block(kind, vec![0; 4]));
    }
    file.extend(Capture::of([(1.0, PD.says(130, 130))]).pcapng(Order::Little, &[6]));
    assert_eq!(events(file).iter().map(|event| event.line).collect::<Vec<_>>(), [1, 5]);
}

fn two_links() -> Capture {
    let (pse, pd) = (Sender::pse(1, "Gi1/0/2"), Sender::pd(2));
    Capture::of([(0.0, PD.says(130, 130)), (1.0, pse.says(65, 65)), (2.0, PSE.says(130, 130)), (3.0, pd.says(65, 65))])
}

#[test]
fn an_interface_a_vlan_or_a_mirror_session_ties_two_ends_together() {
    let apart = |link_type, wrap: fn(&[u8], u8) -> Vec<u8>| {
        let frames = two_links().frames.into_iter().zip([0, 1, 0, 1]);
        let frames = frames.map(|((time, _, frame), link)| (time, u32::from(link), wrap(&frame, link + 1))).collect();
        Capture { link_type, frames }
    };
    for file in [
        apart(ETHERNET, |frame, _| frame.to_vec()).pcapng(Order::Little, &[6, 9]),
        apart(ETHERNET, |frame, link| tagged(frame, 0x8100, link.into())).pcap(),
        apart(ETHERNET, |frame, link| mirrored(frame, Erspan::Type2, link)).pcap(),
        apart(LINUX_COOKED_V2, cooked_v2).pcap(),
    ] {
        assert_eq!(notes(file.clone(), NoteKind::Warning), []);
        assert_eq!(ports(file), ["Gi1/0/1", "Gi1/0/2", "Gi1/0/1", "Gi1/0/2"]);
    }
}

#[test]
fn ends_that_nothing_ties_together_stay_apart() {
    assert_eq!(ports(two_links().pcap()), ["02:00:00:00:02:01", "Gi1/0/2", "Gi1/0/1", "02:00:00:00:02:02"]);
    let warnings = notes(two_links().pcap(), NoteKind::Warning);
    assert!(warnings.len() == 4 && warnings.iter().all(|(_, text)| text.contains("one-sided")), "{warnings:?}");
}

#[test]
fn a_pd_does_not_win_the_pse_by_outlasting_its_rival() {
    let frames = [(0.0, PSE), (1.0, PD), (2.0, Sender::pd(2)), (60.0, PSE)];
    let capture = Capture::of(frames.map(|(time, sender)| (time, sender.says(130, 130))));
    assert_eq!(ports(capture.pcap()), ["Gi1/0/1", "02:00:00:00:02:01", "02:00:00:00:02:02", "Gi1/0/1"]);
}

#[test]
fn a_tap_with_one_direction_on_each_interface_is_one_link_in_time_order() {
    let frames = vec![(0.5, 0, PSE.says(130, 130)), (0.25, 1, PD.says(130, 130))];
    let events = events(Capture { link_type: ETHERNET, frames }.pcapng(Order::Little, &[6, 6]));
    let seen: Vec<_> = events.iter().map(|event| (event.port.as_str(), event.line)).collect();
    assert_eq!(seen, [("Gi1/0/1", 2), ("Gi1/0/1", 1)]);
}

#[test]
fn a_port_keeps_its_name_when_its_pd_speaks_late_or_is_swapped() {
    let frames = [(0.0, PSE), (60.0, PSE), (70.0, PD), (120.0, PSE), (200.0, Sender::pd(2)), (240.0, PSE)];
    let capture = Capture::of(frames.map(|(time, sender)| (time, sender.says(130, 130))));
    assert_eq!(ports(capture.pcap()), ["Gi1/0/1"; 6]);
    assert!(matches!(&notes(capture.pcap(), NoteKind::Warning)[..], [(5, text)] if text.contains("replaced")));
}

#[test]
fn a_mirror_s_copy_is_dropped_but_a_repeat_is_kept() {
    let frame = PSE.says(130, 130);
    let capture = Capture::of([(0.0, frame.clone()), (0.001, tagged(&frame, 0x8100, 5)), (1.0, frame)]);
    assert_eq!(events(capture.pcap()).iter().map(|event| event.line).collect::<Vec<_>>(), [1, 3]);
}

#[test]
fn a_time_to_live_of_zero_is_a_shutdown_and_the_last_frame_keeps_the_clock_running() {
    let capture = Capture::of([(0.0, PD.says(130, 130)), (1.0, PD.lldp(0, &[])), (9.0, vec![0xff; 60])]);
    assert_eq!(spelt(&events(capture.pcap())[1]), "lldp_shutdown from=pd");
    let end = Micros((EPOCH as i64 + 9) * 1_000_000);
    assert!(
        matches!(try_records(capture.pcap()).unwrap().last(), Some(&Record::Alive { time, line: 3, .. }) if time == end)
    );
}

#[test]
fn a_capture_with_no_power_tlv_holds_nothing_to_judge() {
    for capture in [Capture::of([]), Capture::of([(0.0, PSE.lldp(120, &[]))])] {
        assert_eq!(notes(capture.pcap(), NoteKind::NothingToJudge).len(), 1);
    }
    assert_eq!(notes(negotiation().pcap(), NoteKind::NothingToJudge), []);
}

#[test]
fn a_cut_off_file_or_packet_is_a_warning() {
    for mut file in [negotiation().pcap(), negotiation().pcapng(Order::Big, &[6])] {
        file.truncate(file.len() - 5);
        assert_eq!(events(file.clone()).len(), 4);
        assert!(matches!(&notes(file, NoteKind::Warning)[..], [(5, text)] if text.contains("cut off")));
    }
    let snapped = negotiation().wrapped(ETHERNET, |frame| frame[..frame.len() - 5].to_vec());
    assert!(notes(snapped.pcap(), NoteKind::Warning)[0].1.contains("snapshot length"));
}

#[test]
fn backward_time_and_absurd_lengths_are_errors_that_name_the_frame() {
    let error = try_records(Capture::of([(9.0, PSE.says(130, 130)), (2.0, PSE.says(65, 65))]).pcap()).unwrap_err();
    assert_eq!((error.file.as_str(), error.line), ("test.pcap", 2));
    assert!(error.cause.contains("backward by 7.000 s"), "{error}");

    let mut file = negotiation().pcap();
    file[35] = 0x7f;
    let error = try_records(file).unwrap_err();
    assert!(error.line == 1 && error.cause.contains("limit of 16 MiB"), "{error}");
}

#[test]
fn no_damage_to_one_byte_breaks_time_order_or_panics() {
    let mut capture = negotiation().wrapped(ETHERNET, |frame| mirrored(frame, Erspan::Type3, 1));
    capture.frames.push((5.0, 0, PSE.lldp(120, &[PSE.extended_tlv(510, 510, 6, 4)])));
    for file in [capture.pcap(), capture.pcapng(Order::Big, &[9])] {
        for (at, flip) in (4..file.len()).flat_map(|at| [(at, 0xff), (at, 0x04)]) {
            let mut damaged = file.clone();
            damaged[at] ^= flip;
            let Ok(records) = try_records(damaged) else { continue };
            let on_link = records.iter().filter_map(|record| match record {
                Record::Event(event) if event.port == "Gi1/0/1" => Some(event.time),
                _ => None,
            });
            assert!(on_link.is_sorted(), "byte {at}");
        }
    }
}
