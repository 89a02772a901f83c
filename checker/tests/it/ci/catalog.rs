use super::Scratch;

#[test]
fn a_parameter_is_explained_with_its_figure_its_source_and_its_users() {
    let entries = Scratch::new().run("explain t_lce.max --format json").json()["entries"].clone();
    let entry = &entries[0];
    assert_eq!(
        [&entry["value"], &entry["clause"], &entry["confidence"]],
        ["88 ms to 105 ms", "Table 145-14", "sourced"]
    );
    assert!(entry["used_by"].as_array().unwrap().iter().any(|used| used["item"] == "diagrams.pse"));
}

#[test]
fn each_kind_of_name_is_explained() {
    let scratch = Scratch::new();
    for (name, kind) in [
        ("autoclass-window", "property"),
        ("MARK_EV_LAST", "state"),
        ("pd_autoclass", "diagram"),
        ("power_up", "event"),
        ("sequence", "rule"),
        ("never-true", "lint"),
        ("tlce_timer_done", "timer"),
    ] {
        assert_eq!(scratch.run(&format!("explain {name} --format json")).json()["entries"][0]["kind"], kind);
    }
}

#[test]
fn an_unknown_name_gets_its_near_miss_or_the_edition_that_has_it() {
    for (words, help) in
        [("explain T_MDPO", "did you mean `T_MPDO`"), ("explain P_AC_MARGIN --spec 802.3af", "--spec 802.3bt")]
    {
        let ran = Scratch::new().run(words);
        assert!(ran.code == 2 && ran.err.contains(help), "{}", ran.err);
    }
}

#[test]
fn the_list_the_completions_and_the_man_pages_name_what_there_is() {
    let scratch = Scratch::new();
    assert!(scratch.run("list").out.contains("802.3at"));
    assert!(scratch.run("completions bash").out.contains("--min-score"));
    assert!(scratch.run("man").out.contains(".TH poecheck 1"));
    scratch.run("man --output pages");
    assert!(scratch.read("pages/poecheck-gate.1").contains("accept"));
}
