//! Enclosures and minima against plain evaluation, over random formulas.

use poecheck_spec::{Comparison, Operator, Term};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn terms() -> impl Strategy<Value = Term> {
    use Operator::*;
    let leaf =
        prop_oneof![(0..AXES).prop_map(Term::Argument), (-30..30).prop_map(|n| Term::Constant(f64::from(n) / 10.0))];
    leaf.prop_recursive(4, 24, 3, |inner| {
        let part = move || inner.clone().prop_map(Box::new);
        let operator = prop::sample::select(vec![Add, Subtract, Multiply, Divide, Min, Max, And, Or]);
        let comparison = prop::sample::select(vec![Comparison::Less, Comparison::GreaterOrEqual]);
        prop_oneof![
            6 => (operator, part(), part()).prop_map(|(operator, a, b)| Term::Binary(operator, a, b)),
            1 => part().prop_map(Term::Sqrt),
            1 => (part(), 0..4_u32).prop_map(|(base, exponent)| Term::Power(base, exponent)),
            1 => (comparison, part(), part(), part(), part())
                .prop_map(|(comparison, a, b, yes, no)| Term::If(Box::new(Term::Compare(comparison, a, b)), yes, no)),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 3000, ..ProptestConfig::default() })]

    #[test]
    fn no_point_of_a_box_lies_outside_its_enclosure_or_below_its_minimum(
        term in terms(),
        sides in [(-3.0..3.0, 0.0..2.0), (-3.0..3.0, 0.0..2.0), (-3.0..3.0, 0.0..2.0)],
        shares in prop::collection::vec([0.0..1.0, 0.0..1.0, 0.0..1.0], 20),
    ) {
        let spec = Spec::default();
        let region: Region = sides.map(|(lo, width): (f64, f64)| Interval { lo, hi: lo + width });
        let over = |region: Region| enclose(&spec, &term, &[0, 1, 2].map(|axis| Enclosure::axis(axis, region[axis])));
        let minimum = minimise(over, region, 60, |_| false);
        for share in shares {
            let share: [f64; AXES] = share;
            let at = [0, 1, 2].map(|axis| region[axis].lo + share[axis] * region[axis].width());
            let plain = value(&spec, &term, &at);
            match over(region) {
                Ok(Enclosure { value: Interval { lo, hi }, .. }) => prop_assert!(plain.is_some_and(|own| lo <= own && own <= hi)),
                Err(Gap::Certain) => prop_assert_eq!(plain, None),
                Err(Gap::Possible) => {}
            }
            match (minimum, plain) {
                (Ok(found), Some(plain)) => prop_assert!(found.proved <= plain + 1e-9 * plain.abs().max(1.0)),
                (Ok(found), None) => prop_assert_eq!(found.proved, f64::NEG_INFINITY),
                (Err(at), _) => prop_assert_eq!(value(&spec, &term, &at), None),
            }
        }
    }
}

#[test]
fn an_inexact_result_is_rounded_outward_and_an_exact_one_is_kept() {
    // The float nearest to a third lies below it, and that nearest to a tenth above.
    let [third, tenth] = [3.0, 10.0].map(|divisor| Interval::ONE.over(Interval::point(divisor)).unwrap());
    assert!(third.hi > 1.0 / 3.0 && tenth.lo < 0.1);
    assert!((Interval::ONE + Interval::point(1e-30)).hi > 1.0);
    assert_eq!(Interval::point(6.0) * Interval::point(7.0) - Interval::ONE, Interval::point(41.0));
}
