use crate::{assert_says, load_files, sections};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|index| line(index) + "\n").collect()
}

fn definition(text: &str) -> String {
    format!("variables: {{ a: }}\ndefinitions:\n  d0: \"{text}\"\n")
}

#[test]
fn yaml_past_a_limit_is_refused() {
    assert_says(sections(&"#".repeat(1 << 20)), "larger than 1 MiB");
    assert_says(sections(&format!("budget: {}{}", "[".repeat(40), "]".repeat(40))), "nested more than 32 deep");
    assert_says(sections(&format!("budget: {}", "[".repeat(100_000))), "nested more than 32 deep");
    assert_says(sections(&format!("budget:\n  {}a", "- ".repeat(100_000))), "nested more than 32 deep");
    let laughs = lines(25, |n| format!("  - &a{n} [*a{0}, *a{0}, *a{0}]", n - 1));
    assert_says(sections(&format!("budget:\n  - &a0 x\n{laughs}")), "more than 200000 keys and values");
}

#[test]
fn each_past_a_limit_is_refused() {
    assert_says(sections("variables: { v$: { each: 0..9223372036854775807 } }"), "more than 1024 values");
    let long = "x".repeat(20_000);
    assert_says(sections(&format!("variables: {{ v$: {{ each: 1..1000, about: {long} }} }}")), "16 MiB of text");
    assert_says(sections("diagrams: { d$: { each: 1..2, states: { S$: { each: 1..2 } } } }"), "inside another");
    assert_says(sections("variables: { v: { each: 1..2 } }"), "makes a second `v`");
}

#[test]
fn expressions_past_a_limit_are_refused() {
    let nested = |depth| format!("{}a{}", "(".repeat(depth), ")".repeat(depth));
    sections(&definition(&nested(24))).unwrap();
    assert_says(sections(&definition(&nested(25))), "nested more than 24 deep");
    assert_says(sections(&definition(&format!("{}a", "!".repeat(5000)))), "nested more than 24 deep");
    assert_says(sections(&definition(&["a"; 3000].join(" + "))), "more than 8192 bytes");
    assert_says(sections(&definition(&["a"; 1000].join(" ^ "))), "nested more than 100 deep");
    let chain = |count, body: &str| {
        definition("a") + &lines(count, |n| format!("  d{n}: \"{}\"", body.replace('@', &format!("d{}", n - 1))))
    };
    assert_says(sections(&chain(20, "@ * @")), "more than 20000 terms");
    assert_says(sections(&chain(30, "@")), "more than 24 definitions");
    assert_says(sections(&chain(20, &format!("{}@{}", "if(a, a, ".repeat(20), ")".repeat(20)))), "more than 100 deep");
    let doubling = lines(20, |n| format!("  f{n}: {{ gives: power, is: f{0} + f{0} }}", n - 1));
    assert_says(sections(&format!("formulas:\n  f0: {{ gives: power, is: 1 }}\n{doubling}")), "more than 20000 terms");
}

#[test]
fn a_long_chain_of_files_is_refused() {
    let files: Vec<_> = (0..20).map(|n| (format!("{n}.yaml"), format!("format: 1\nextends: {}.yaml", n + 1))).collect();
    let files: Vec<_> = files.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    assert_says(load_files(&files), "more than 16 files");
}
