//! Any one-token edit is objected to, judged by something that is named, or leaves the meaning as it is.

use poecheck_models::Dice;
use serde_json::Value;

use super::Scratch;
use super::port::{PORT, SPEC, drafts};

const EDITS: usize = 100;
/// Logs that each break one rule or limit of the spec.
const FAULTY: [&str; 7] = [
    "1.000 power_up\n1.040 power_on\n",
    "1.000 power_up\n1.060 power_on\n2.000 short\n2.080 power_off reason=fault\n",
    "1.000 power_up\n1.060 power_on\n2.000 short\n2.040 power_off reason=fault\n2.700 power_up\n",
    "1.000 power_up\n1.060 power_on\n2.000 draw power=10.1W\n",
    "1.000 power_up\n1.060 power_on\n2.000 status lamp=red\n",
    "1.000 level voltage=20.6V\n",
    "1.000 level voltage=15.4V\n",
];

/// The spec with one word, number or operator replaced or dropped.
fn edited(dice: &mut Dice) -> String {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let pieces = PORT.as_bytes().chunk_by(|a, b| is_word(a) && is_word(b));
    let mut tokens: Vec<String> = pieces.map(|piece| String::from_utf8_lossy(piece).into_owned()).collect();
    let words: Vec<String> = tokens.iter().filter(|own| own.starts_with(char::is_alphabetic)).cloned().collect();
    let at = dice.below(tokens.len());
    tokens[at] = match tokens[at].as_str() {
        "*" | "+" | "<" | ">" | "=" | "!" | "/" => (*dice.pick(&["*", "+", "<", ">", ""])).to_owned(),
        number if number.starts_with(|c: char| c.is_ascii_digit()) => format!("{}{}", dice.below(30), &number[1..]),
        word if is_word(&word.as_bytes()[0]) => dice.pick(&words).clone(),
        other => other.to_owned(),
    };
    tokens.concat()
}

/// What the spec makes of its properties, its budget and the logs, found without the gate.
fn behaviour(scratch: &Scratch) -> Vec<Value> {
    let [check, budget, replay] = ["check spec", "budget spec", "replay --spec spec logs"]
        .map(|words| scratch.run(&format!("{words} --format json")).json());
    let each = |list: &Value, key: &str| list.as_array().unwrap().iter().map(|own| own[key].clone()).collect::<Value>();
    let (properties, cases) = (&check["properties"], &budget["changes"][0]["cases"]);
    vec![each(properties, "verdict"), check["states"].clone(), each(cases, "least"), each(&replay["files"], "verdict")]
}

#[test]
fn no_one_token_edit_passes_unaccounted_for() {
    let (scratch, mut dice) = (drafts(), Dice(15));
    for (index, log) in FAULTY.iter().enumerate() {
        scratch.write(
            &format!("logs/{index}.trace"),
            &format!("@start idle\n@records power_up power_on short power_off\n{log}"),
        );
    }
    let original = behaviour(&scratch);
    assert_eq!(original[3], Value::from(vec!["violates"; FAULTY.len()]));
    let texts = std::iter::repeat_with(|| edited(&mut dice));
    let (mut objected, mut judged, mut same) = (0, 0, 0);
    for text in texts.filter(|text| text != PORT && poecheck_spec::load_str("spec.yaml", text).is_ok()).take(EDITS) {
        scratch.write(SPEC, &text);
        let line = text.lines().zip(PORT.lines()).find(|(new, old)| new != old).unwrap().0;
        let ran = scratch.run("gate spec --base old --format json");
        if ran.code == 1 {
            objected += 1;
            continue;
        }
        assert_eq!(ran.code, 0, "{line}: {}", ran.err);
        let changes = ran.json()["changes"].as_array().unwrap().clone();
        if changes.iter().all(|change| change["ruling"] == "same") {
            same += 1;
            assert_eq!(behaviour(&scratch), original, "{line}");
        } else {
            judged += 1;
            let is_named = |change: &Value| change["ruling"] == "judged" && change["by"][0].is_string();
            assert!(changes.iter().all(|change| change["ruling"] == "same" || is_named(change)), "{line}");
        }
    }
    assert!(objected >= 10 && judged >= 3 && same >= 10, "{objected} objected to, {judged} judged, {same} the same");
}
