use roxmltree::Document;
use serde_json::{Value, json};

use super::{MARKUP, lamp, poecheck, texts, with};

#[test]
fn a_lone_name_is_a_diagram_of_the_default_edition() {
    let svg = poecheck(".", "diagram pse", 0);
    assert_eq!(svg, poecheck(".", "diagram 802.3cv --diagram pse --format svg", 0));
    let svg = Document::parse(&svg).unwrap();
    assert_eq!(texts(with(&svg, "data-state", "pse.POWER_ON"), "text")[0], "POWER_ON");
    assert!(
        texts(svg.root(), "text").iter().any(|text| text.contains("A reconstruction, not the standard's own figure"))
    );
    assert!(poecheck(".", "diagram pd_autoclas", 2).contains("pd_autoclass"));
}

#[test]
fn with_no_name_the_diagrams_are_listed_or_written_to_a_directory() {
    let directory = lamp();
    assert!(poecheck(&directory, "diagram lamp.yaml", 0).starts_with("  lamp  3 states  4 arcs"));
    poecheck(&directory, "diagram lamp.yaml --output figures --format dot", 0);
    poecheck(&directory, "diagram lamp.yaml lamp --output one.dot", 0);
    let read = |file| std::fs::read_to_string(directory.path().join(file)).unwrap();
    assert!(read("figures/lamp.dot").starts_with("digraph"));
    assert_eq!(read("figures/lamp.dot"), read("one.dot"));
    assert!(poecheck(".", "diagram --format svg", 2).contains("--output DIR"));
}

#[test]
fn only_a_may_arc_is_dashed() {
    let directory = lamp();
    let count = |format, dashed| {
        poecheck(&directory, &format!("diagram lamp.yaml --format {format}"), 0).matches(dashed).count()
    };
    assert_eq!([count("svg", "dasharray"), count("dot", "dashed"), count("mermaid", "-.->")], [1, 1, 1]);
}

#[test]
fn a_specs_text_stays_text_in_every_format_of_a_diagram() {
    let directory = lamp();
    let draw = |format| poecheck(&directory, &format!("diagram lamp.yaml lamp --format {format}"), 0);
    let svg = draw("svg");
    let svg = Document::parse(&svg).unwrap();
    assert!(texts(svg.root(), "text").contains(&MARKUP.to_owned()));
    assert_eq!(texts(svg.root(), "title"), [MARKUP]);
    assert!(draw("dot").contains("&lt;/svg&gt;&lt;script&gt;window.ran=1&lt;/script&gt;&quot;]&amp;\\\\N--&gt;$end"));
    assert!(draw("mermaid").contains("#60;/svg#62;#60;script#62;window.ran=1#60;/script#62;#34;#93;#38;#92;N#45;#45;"));
    assert!(["svg", "dot", "mermaid"].into_iter().all(|format| !draw(format).contains("<script")));
}

#[test]
fn a_proposals_changes_are_marked() {
    let directory = lamp();
    let proposal = "format: 1
extends: lamp.yaml
remove: [diagrams.lamp.states.STRIKE]
change:
  parameters: { T_ON: { max: 60ms } }
  diagrams: { lamp: { states: { DARK: { exits: [{ id: STRIKE, to: LIT }] }, LIT: { exits: [{ to: DARK, when: 'ton_timer_done * lit' }] } } } }
add:
  diagrams: { lamp: { states: { DARK: { do: ['secret <= 0V'] }, BROKEN: {} } } }
";
    std::fs::write(directory.path().join("new.yaml"), proposal).unwrap();
    let drawing: Value =
        serde_json::from_str(&poecheck(&directory, "diagram new.yaml lamp --changes --format json", 0)).unwrap();
    let listed = |list: &str, keys: &[&str]| -> Value {
        let items = drawing[list].as_array().unwrap().iter();
        items.map(|item| keys.iter().map(|&key| item[key].clone()).collect::<Value>()).collect()
    };
    let states = json!([["DARK", "changed"], ["LIT", null], ["BROKEN", "added"], ["STRIKE", "removed"]]);
    assert_eq!(listed("states", &["name", "mark"]), states);
    let arcs = json!([[0, 1, "added"], [1, 0, "changed"], [0, 3, "removed"], [3, 1, "removed"], [3, 0, "removed"]]);
    assert_eq!(listed("arcs", &["from", "to", "mark"]), arcs);
    assert_eq!(drawing["states"][0]["actions"][3], json!({ "text": "secret <= 0V", "mark": "added" }));
    let notes = json!([
        ["twait_timer: T_WAIT, 2 s", null],
        ["ton_timer: T_ON, 50 ms to 75 ms", "removed"],
        ["ton_timer: T_ON, 50 ms to 60 ms", "added"]
    ]);
    assert_eq!(listed("notes", &["text", "mark"]), notes);
    assert!(poecheck(&directory, "diagram lamp.yaml --changes", 2).contains("extends nothing"));
}

#[test]
fn a_tall_figure_is_split_into_sheets_that_each_define_their_own_helpers() {
    let sheets = ["1", "2", "3"].map(|number| poecheck(".", &format!("diagram pse --sheet {number}"), 0));
    let states = |svg: &str| svg.matches("class=\"state\"").count();
    assert_eq!(sheets.iter().map(|svg| states(svg)).sum::<usize>(), states(&poecheck(".", "diagram pse", 0)));
    for (number, svg) in (1..).zip(&sheets) {
        let height: u32 = Document::parse(svg).unwrap().root_element().attribute("height").unwrap().parse().unwrap();
        assert!(height < 1500 && svg.contains(&format!("(sheet {number} of 3)")));
        assert_eq!(svg.contains("may_reset"), svg.contains("may_reset is "));
        assert_eq!(svg.contains(">IDLE (sheet 1)<"), number > 1);
    }
    assert!(poecheck(".", "diagram pse --sheet 4", 2).contains("has 3 sheets"));
}
