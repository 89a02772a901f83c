//! The example of docs/writing-an-overlay.md, as it stands there.

use super::run_with;

const GUIDE: &str = include_str!("../../../../docs/writing-an-overlay.md");

/// The guide's code blocks in a language.
fn blocks(language: &str) -> Vec<&'static str> {
    GUIDE.split("```").skip(1).step_by(2).filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

fn assert_shows(output: &str, excerpt: &str) {
    for line in excerpt.lines().filter(|line| line.trim() != "…") {
        assert!(output.contains(line.trim()), "the guide shows `{line}`, and the output is:\n{output}");
    }
}

#[test]
fn the_example_gets_the_review_that_the_guide_shows() {
    let command = blocks("sh")[0].trim().strip_prefix("poecheck ").unwrap();
    let run = run_with(&[("soft-start.yaml", blocks("yaml")[0])], command);
    assert_eq!(run.code, 0, "{}{}", run.err, run.out);
    assert_shows(&run.out, blocks("text")[0]);
}

#[test]
fn a_longer_ramp_gets_the_cause_that_the_guide_shows() {
    let overlay = blocks("yaml")[0].replace("380ms", "420ms");
    let run =
        run_with(&[("soft-start.yaml", &overlay)], "review soft-start.yaml --property autoclass-window --no-slack");
    assert_eq!(run.code, 1, "{}{}", run.err, run.out);
    assert_shows(&run.out, blocks("text")[1]);
}

#[test]
fn a_typo_gets_the_error_that_the_guide_shows() {
    let overlay = blocks("yaml")[0].replace("tramp_timer_done", "trampp_timer_done");
    let run = run_with(&[("soft-start.yaml", &overlay)], "review soft-start.yaml");
    assert_eq!(run.code, 2);
    assert_shows(&run.err, blocks("text")[2]);
}
