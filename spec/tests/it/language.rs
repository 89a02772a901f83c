use poecheck_spec::*;

use crate::{sections, whole};

fn expression(text: &str) -> Expr {
    let variables = "variables: { a: , b: , c: , n: { values: 0..3 }, mode: { values: [A, idle] } }";
    sections(&format!("{variables}\ndefinitions: {{ x: \"{text}\" }}")).unwrap().definitions.remove(0).value.expr
}

#[test]
fn operators_bind_as_the_table_says() {
    let [a, b, c] = [0, 1, 2].map(|index| Expr::Variable(VariableId(index)));
    assert_eq!(expression("a + !b * c"), Expr::Or(vec![a, Expr::And(vec![Expr::Not(Box::new(b)), c])]));
    for (bare, bracketed) in [
        ("a + b ^ c * a", "a + (b != (c * a))"),
        ("a * n = 1", "a * (n = 1)"),
        ("a = n < 2", "a = (n < 2)"),
        ("!a = b", "(!a) = b"),
        ("n in {1, 3} * a", "(n = 1 + n = 3) * a"),
        ("min(n, 1, 2)", "min(min(n, 1), 2)"),
        ("UCT", "TRUE"),
    ] {
        assert_eq!(expression(bare), expression(bracketed), "{bare}");
    }
}

#[test]
fn an_exact_name_wins_over_a_word_and_words_ignore_case() {
    assert_eq!(expression("a"), Expr::Variable(VariableId(0)));
    assert_eq!(expression("A"), Expr::Symbol(SymbolId(0)));
    assert_eq!(expression("IDLE"), Expr::Symbol(SymbolId(1)));
    assert_eq!(whole().symbols, ["OFF", "Low", "no", "pse", "pd"]);
}

#[test]
fn formulas_bind_as_in_arithmetic() {
    let body = |text: &str| {
        let text = format!("formulas: {{ f: {{ of: {{ x: number }}, gives: power, is: \"{text}\" }} }}");
        sections(&text).unwrap().formulas.remove(0).body
    };
    assert_eq!(body("-x^2"), Term::Negate(Box::new(Term::Power(Box::new(Term::Argument(0)), 2))));
    assert_eq!(body("1 - x -2 / x * 3"), body("(1 - x) - ((2 / x) * 3)"));
    assert_eq!(body("x < 1 or x > 2 and x < 3"), body("(x < 1) or ((x > 2) and (x < 3))"));
    assert_eq!([body("250mW"), body("25 %"), body("2.5e-1")], [0.25; 3].map(Term::Constant));
}

#[test]
fn scalars_stay_text() {
    let spec = whole();
    let clauses: Vec<_> = spec.parameters.iter().filter_map(|p| p.provenance.clause.as_deref()).collect();
    assert_eq!(clauses, ["145-14", "1.10"]);
}

#[test]
fn each_copies_an_item_in_place() {
    let spec = whole();
    let states = &spec.diagrams[1].states;
    assert_eq!(states.iter().map(|state| &*state.name).collect::<Vec<_>>(), ["IDLE", "STEP1", "STEP2"]);
    assert_eq!(states[2].actions[0].text, "load <= any(0, padded(P_CLASS(2)))");
    assert!(matches!(&states[1].actions[1].effect, Effect::Assign(_, v) if *v == [0, 1].map(Expr::Constant)));
}

#[test]
fn else_is_the_negation_of_the_other_when_exits() {
    let spec = whole();
    let exits = &spec.diagrams[1].states[1].exits;
    assert_eq!(exits[1].condition.expr, Expr::Not(Box::new(Expr::Or(vec![exits[0].condition.expr.clone()]))));
}

#[test]
fn arcs_have_unique_ids_and_their_own_lines() {
    let spec = whole();
    let exits = &spec.diagrams[0].states[1].exits;
    let seen: Vec<_> = exits.iter().map(|arc| (&*arc.id, arc.location.line, &*arc.condition.text)).collect();
    assert_eq!(seen, [("DARK", 53, "ton_timer_done"), ("DARK#2", 54, "ton_timer_not_done * (seen ^ chatty)")]);
}

#[test]
fn inputs_families_and_timers_load_as_written() {
    let spec = whole();
    let id = |name| spec.variable_named(name).unwrap();
    assert_eq!((spec[id("kind")].initial, spec[id("class")].initial), (3, 1));
    assert_eq!(spec[id("seen")].side, Side::Pd);
    let inputs = [(id("kind"), vec![2, 3, 4]), (id("class"), vec![1, 2]), (id("chatty"), vec![1])];
    assert_eq!(spec.families[0].inputs, inputs);
    assert_eq!(spec.timers.iter().map(|timer| timer.expiry).collect::<Vec<_>>(), [Expiry::Within, Expiry::ByMin]);
}

#[test]
fn observations_read_the_log_through_definitions() {
    let spec = whole();
    let rule = &spec.observations[1].rules[0];
    let mut fields = Vec::new();
    rule.when.as_ref().unwrap().expr.walk(&mut |part| {
        if let Expr::Logged(Logged::Field(index)) = part {
            fields.push(*index);
        }
    });
    assert_eq!(fields, [0, 1]);
    assert_eq!((rule.side, rule.severity), (Side::Pd, Severity::Warning));
    let pieces = rule.message.iter().map(|piece| match piece {
        Piece::Text(text) => text.clone(),
        Piece::Value(value) => format!("<{}>", value.text),
    });
    assert_eq!(pieces.collect::<String>(), "drew <event.power> {of} <I_CLASS(0).max>");
    assert_eq!(spec[spec.averages[0].high].name, "mean_high");
}

#[test]
fn a_spec_with_no_scenarios_or_views_ranges_over_every_input() {
    let spec = sections("inputs: { a: , n: { values: [0, 5W] } }").unwrap();
    let all = [(VariableId(0), vec![0, 1]), (VariableId(1), vec![0, 5000])];
    assert_eq!((&*spec.name, &*spec.families[0].name), ("test", "all"));
    assert_eq!(spec.families[0].inputs, all);
    assert_eq!(spec.views[0].inputs, all);
}
