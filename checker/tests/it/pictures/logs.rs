use roxmltree::Document;
use serde_json::Value;
use tempfile::TempDir;

use super::timing::window_and_flag;
use super::{poecheck, texts, with};

/// Synthetic: a first class event of 112 ms, where 88 ms to 105 ms is allowed.
pub(super) const LONG_EVENT: &str = "@pse type=4
@start idle
@uncertainty 10us
0.400 port=<script> detect_done result=valid
0.500 port=<script> class_event signature=2
0.612 port=<script> mark_event
0.630 port=<script> power_up
0.690 port=<script> power_on class=2
0.900 port=<script> draw power=5W
";

fn log(text: &str) -> TempDir {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("a.trace"), text).unwrap();
    directory
}

#[test]
fn a_late_event_is_marked_beside_the_window_that_its_timer_allows() {
    let svg = poecheck(log(LONG_EVENT), "replay a.trace --format svg", 1);
    let svg = Document::parse(&svg).unwrap();
    assert_eq!(window_and_flag(&svg), ["588 ms", "605 ms", "612 ms"]);
    assert_eq!(texts(with(&svg, "data-track", "draw.power"), "title"), ["5 W"]);
    assert!(texts(svg.root(), "text").contains(&"Port <script> of a.trace".to_owned()));
}

#[test]
fn a_long_log_is_drawn_around_its_violation() {
    let open = |second| format!("{second}.000 detect_done result=open\n");
    let late = "@pse type=4\n@start idle\n".to_owned()
        + &(0..6000).map(open).collect::<String>()
        + "6000.400 detect_done result=valid\n6000.500 class_event signature=2\n6000.612 mark_event\n";
    let svg = poecheck(log(&late), "replay a.trace --format svg", 1);
    assert!(svg.contains("151 of its 6003 events, from line 5855 to line 6005"));
    assert_eq!(window_and_flag(&Document::parse(&svg).unwrap()), ["6000.588 s", "6000.605 s", "6000.612 s"]);
}

#[test]
fn coverage_marks_the_states_that_a_log_went_through() {
    let directory = log(&LONG_EVENT.replace("0.612", "0.600"));
    let drawing = poecheck(&directory, "diagram pse --coverage a.trace --format json", 0);
    let drawing: Value = serde_json::from_str(&drawing).unwrap();
    let mark = |name| {
        drawing["states"].as_array().unwrap().iter().find(|state| state["name"] == name).unwrap()["mark"].clone()
    };
    assert_eq!(
        ["CLASS_EV1_LCE", "POWER_ON", "CLASS_EV2", "BACKOFF"].map(mark),
        ["covered", "covered", "uncovered", "uncovered"]
    );
    assert!(poecheck(&directory, "diagram pse --coverage absent.trace", 2).contains("absent.trace"));
}
