use roxmltree::{Document, Node};

use super::{MARKUP, lamp, poecheck, texts, with};

/// The time on the axis at a position in percent.
pub(super) fn time_at(svg: &Document<'_>, percent: f64) -> String {
    let columns = with(svg, "data-track", "time").children().filter(|node| node.has_tag_name("rect"));
    let mut starting = columns.filter(|column| (number(*column, "x") - percent).abs() < 0.003);
    starting.next().map_or("the end".to_owned(), |column| texts(column, "title").concat())
}

pub(super) fn number(node: Node<'_, '_>, attribute: &str) -> f64 {
    node.attribute(attribute).unwrap().trim_end_matches('%').parse().unwrap()
}

/// When the first window opens and closes, and when the first flag stands.
pub(super) fn window_and_flag(svg: &Document<'_>) -> [String; 3] {
    let (window, flag) = (with(svg, "class", "window"), with(svg, "class", "flag"));
    [number(window, "x"), number(window, "x") + number(window, "width"), number(flag, "x1")].map(|at| time_at(svg, at))
}

#[test]
fn a_missed_deadline_is_marked_just_past_its_window() {
    let svg = poecheck(lamp(), "check lamp.yaml --format svg", 1);
    let svg = Document::parse(&svg).unwrap();
    assert_eq!(window_and_flag(&svg), ["2 s", "2.06 s", "2.060001 s"]);
    assert!(texts(svg.root(), "text").contains(&MARKUP.to_owned()));
}

#[test]
fn a_response_that_comes_too_early_is_marked_inside_the_forbidden_window() {
    let svg = poecheck(lamp(), "check lamp.yaml --property stays-on --format svg", 0);
    assert_eq!(window_and_flag(&Document::parse(&svg).unwrap()), ["2 s", "the end", "2.05 s"]);
}

#[test]
fn a_state_that_takes_no_time_is_shown_and_a_hidden_variable_is_not() {
    let text = poecheck(lamp(), "check lamp.yaml --format svg", 1);
    let svg = Document::parse(&text).unwrap();
    assert_eq!(texts(with(&svg, "data-track", "supply"), "title"), ["0 V", "30 V", "12.5 V"]);
    let lane = with(&svg, "data-track", "lamp");
    assert_eq!(texts(lane, "title"), ["DARK", "STRIKE", "LIT"]);
    assert!(lane.children().filter(|node| node.has_tag_name("rect")).all(|band| number(band, "width") > 0.5));
    assert!(!text.contains("secret"));
}

#[test]
fn a_dump_holds_the_steps_in_order() {
    let dump = poecheck(lamp(), "check lamp.yaml --format vcd", 1);
    let (header, changes) = dump.split_once("$enddefinitions $end\n").unwrap();
    for signal in ["wire 1 ! violated", "string 1 a lamp_state", "wire 1 b lit", "real 64 c supply", "real 64 d secret"]
    {
        assert!(header.contains(&format!("$var {signal} $end")), "{header}");
    }
    let expected = "#0 $dumpvars 0! sDARK a 0b r0 c r0 d $end #2000000000000 sSTRIKE a r30 c r1 d \
                    #2000000000001 sLIT a 1b r12.5 c #2060001000000 1! #";
    assert!(changes.replace('\n', " ").starts_with(expected), "{changes}");
}

#[test]
fn with_no_counterexample_there_is_no_dump() {
    assert_eq!(poecheck(lamp(), "check lamp.yaml --property lights --format vcd", 0), "");
}

#[test]
fn a_page_puts_the_verdict_first_and_refers_to_nothing_outside_it() {
    let page = poecheck(lamp(), "check lamp.yaml --format html", 1);
    assert!(page.find("1 unexpected verdict").unwrap() < page.find("<svg").unwrap());
    assert_eq!(page.matches("<script").count(), 1);
    assert_eq!(page.matches("href=\"").count(), page.matches("href=\"#").count());
    assert!(!page.contains("src=") && !page.contains("url("));
}

#[test]
fn a_shortfall_is_drawn_large_enough_to_see() {
    let directory = lamp();
    for (given, label, magnified) in [("89.998W", "0.002 W short", true), ("4W", "86 W short", false)] {
        let spec = format!(
            "format: 1
variables: {{ need: {{ type: power }}, given: {{ type: power }} }}
diagrams: {{ d: {{ states: {{ A: {{ exits: {{ may: UCT, to: B }} }}, B: {{ do: [need <= 90W, given <= {given}] }} }} }} }}
properties: {{ covers: {{ says: it covers, always: need <= given, shortfall: need - given }} }}"
        );
        std::fs::write(directory.path().join("short.yaml"), spec).unwrap();
        let svg = poecheck(&directory, "check short.yaml --format svg", 1);
        let svg = Document::parse(&svg).unwrap();
        assert!(number(with(&svg, "class", "shortfall"), "height") >= 20.0);
        let has = |text: &str| texts(svg.root(), "text").contains(&text.to_owned());
        assert_eq!((has(label), has("magnified")), (true, magnified));
    }
}
