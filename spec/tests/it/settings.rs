use poecheck_spec::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::whole;

fn set(spec: &mut Spec, pairs: &[(&str, &str)]) -> Result<(), SpecError> {
    let settings = pairs.iter().map(|(name, value)| spec.setting(name, value)).collect::<Result<Vec<_>, _>>()?;
    spec.apply(&settings)
}

fn value(spec: &Spec, name: &str) -> Option<i64> {
    spec.bound_value(spec.bound(name).unwrap())
}

#[test]
fn order_is_checked_after_all_settings_and_a_refusal_changes_nothing() {
    let mut spec = whole();
    let error = set(&mut spec, &[("P_FLOOR", "5W"), ("T_ON.min", "80ms")]).unwrap_err();
    assert_eq!(error.to_string(), "the min of `T_ON`, 80 ms, is above its max, 75 ms");
    assert_eq!(value(&spec, "P_FLOOR"), Some(4000));
    assert!(set(&mut spec, &[("T_ON.min", "1ms"), ("T_ON.max", "39ms")]).unwrap_err().message().contains("T_ON.old"));
    set(&mut spec, &[("T_ON.min", "80ms"), ("T_ON.max", "0.09s")]).unwrap();
    assert_eq!([value(&spec, "T_ON.min"), value(&spec, "T_ON.old.max")], [Some(80_000), Some(90_000)]);
    let provenance = &spec.parameters[0].provenance;
    assert_eq!((provenance.confidence, &provenance.source), (Confidence::Assumed, &None));
}

#[test]
fn a_table_is_set_by_row_or_whole_and_a_single_value_by_either_end() {
    let mut spec = whole();
    set(&mut spec, &[("P_CLASS.2", "7W"), ("P_FLOOR.max", "3W")]).unwrap();
    let values = ["P_CLASS.1", "P_CLASS.2", "P_CLASS", "P_FLOOR.min"].map(|name| value(&spec, name));
    assert_eq!(values, [Some(4000), Some(7000), None, Some(3000)]);
    set(&mut spec, &[("P_CLASS", "0")]).unwrap();
    assert_eq!(value(&spec, "P_CLASS"), Some(0));
    for (name, text) in [("P_CLASS.3", "1W"), ("T_ON.min", "5"), ("T_ON.min", "-1ms"), ("T_NO.min", "1ms"), ("", "")] {
        assert!(spec.setting(name, text).is_err(), "{name}={text}");
    }
}

#[test]
fn bounds_are_the_numbers_as_written() {
    let spec = whole();
    let bounds = (0..spec.parameters.len()).flat_map(|index| spec.bounds(ParameterId(index)));
    let names: Vec<_> =
        bounds.inspect(|&b| assert_eq!(spec.bound(&spec.bound_name(b)), Ok(b))).map(|b| spec.bound_name(b)).collect();
    assert_eq!(
        names.join(" "),
        "T_ON.min T_ON.max T_ON.old.min T_REST.min T_WINDOW.min T_WINDOW.max P_FLOOR P_CLASS.1 P_CLASS.2 \
         I_CLASS.0.min I_CLASS.0.max I_CLASS.1.min I_CLASS.1.max"
    );
}

#[test]
fn quantities_are_read_exactly_and_shown_in_a_fitting_unit() {
    for (text, base, shown) in [
        ("88ms", 88_000, "88 ms"),
        ("3650 ms", 3_650_000, "3.65 s"),
        ("2min", 120_000_000, "120 s"),
        ("50µs", 50, "50 us"),
        ("25.50W", 25_500, "25.5 W"),
        ("-.3W", -300, "-0.3 W"),
        ("0.04A", 40_000, "40 mA"),
        ("12.5Ω", 12_500, "12.5 ohm"),
        ("5%", 50_000, "5 %"),
        ("10", 10, "10"),
    ] {
        let (dimension, value) = parse_quantity(text).unwrap();
        assert_eq!((value, &*dimension.show(value)), (base, shown));
    }
    for text in ["", "ms", "1.2.3s", "1e3ms", "NaN", "1.5", "99999999999999999999999999999999999999999W", "1 000ms"] {
        assert!(parse_quantity(text).is_err(), "{text}");
    }
    assert_eq!(Range { min: Some(6000), max: None }.show(Dimension::Time), "at least 6 ms");
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn what_is_shown_reads_back(index in 0..7_usize, digits in 0..100_000_i64, zeros in 0..7_u32) {
        let (dimension, value) = (Dimension::ALL[index], digits * 10_i64.pow(zeros));
        prop_assert_eq!(parse_quantity(&dimension.show(value)), Ok((dimension, value)));
    }
}
