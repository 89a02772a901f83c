//! Changes of a figure that look like slips of the hand.

use crate::analysis::words::count;

/// What a change from `old` to `new` looks like, as a clause.
pub(super) fn slip(old: i64, new: i64) -> Option<String> {
    let (least, most) = (old.min(new), old.max(new));
    if least <= 0 {
        return None;
    }
    let factor = if most % least == 0 { most / least } else { 0 };
    let times = format!("{} times {}", count(factor.unsigned_abs()), if new > old { "more" } else { "less" });
    if [1_000, 60_000, 1_000_000].contains(&factor) {
        return Some(format!("at {times}, it looks like a slip of the unit"));
    }
    if [10, 100, 10_000].contains(&factor) {
        return Some(format!("at {times}, it looks like a slip of a digit or of the decimal point"));
    }
    // A small step, or one between round numbers, is what a figure takes on purpose.
    if most - least < least / 5 || old.to_string().trim_end_matches('0').len() < 2 {
        return None;
    }
    let [short, long] = [least, most].map(|value| value.to_string().into_bytes());
    let differing: Vec<usize> = (0..short.len()).filter(|&at| short[at] != long[at]).collect();
    let what = match (long.len() - short.len(), &differing[..]) {
        (0, [_]) => "one digit is mistyped",
        (0, &[a, b]) if a + 1 == b && (short[a], short[b]) == (long[b], long[a]) => "two digits are swapped",
        (1, &[at, ..]) if short[at..] == long[at + 1..] => "a digit is added or lost",
        _ => return None,
    };
    Some(format!("it looks like a slip in which {what}"))
}

#[test]
fn slips_of_unit_and_digit_are_told_from_steps_taken_on_purpose() {
    for (old, new, expected) in [
        (75_000, 75_000_000, "slip of the unit"),
        (750_000, 75_000, "10 times less"),
        (20_500, 29_500, "one digit"),
        (105_000, 150_000, "swapped"),
        (75_000, 775_000, "added or lost"),
    ] {
        assert!(slip(old, new).is_some_and(|said| said.contains(expected)), "{old} to {new}");
    }
    for (old, new) in [(330_000, 340_000), (1_000_000, 2_000_000), (75_000, 110_000), (0, 5), (6_000, 0)] {
        assert_eq!(slip(old, new), None, "{old} to {new}");
    }
}
