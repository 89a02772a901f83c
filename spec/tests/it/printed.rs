//! Figures typed as the standard prints them. Each is compared with the same thing in the plainer notation.

use poecheck_spec::*;

use crate::{assert_says, load_files, marked, sections};

const NAMES: &str = "parameters: { T: { min: 1ms, max: 2ms }, P: { value: 3W } }
variables: { a: , b: , n: { values: 0..3 }, m: { values: 0..3 }, load: { type: power }, s: { values: 0..3 } }
definitions: { next: n + 1, either: a + b }
functions: { do_count: [n++, Start t_timer], do_twice: do_count; do_count() }";

fn state(actions: &str) -> Result<Spec, SpecError> {
    sections(&format!(
        "{NAMES}\ndiagrams: {{ d: {{ timers: {{ t_timer: T }}, states: {{ S: {{ do: {actions} }} }} }} }}"
    ))
}

fn actions(text: &str) -> Vec<Action> {
    state(text).unwrap_or_else(|error| panic!("{error}")).diagrams.remove(0).states.remove(0).actions
}

fn effects(text: &str) -> Vec<Effect> {
    let effects = actions(text).into_iter().map(|action| action.effect);
    effects.filter(|effect| !matches!(effect, Effect::Call | Effect::Return)).collect()
}

fn range(value: &str) -> Result<String, SpecError> {
    let parameter = sections(&format!("parameters: {{ X: {{ value: \"{value}\" }} }}"))?.parameters.remove(0);
    Ok(parameter.ranges()[0].1.show(parameter.dimension))
}

#[test]
fn printed_actions_mean_what_the_plain_ones_do() {
    for (printed, plain) in [
        ("[a ← TRUE, b ⇐ a]", "[a <= TRUE, b <= a]"),
        ("[Start t_timer, STOP t_timer]", "[start t_timer, stop t_timer]"),
        ("[n++, m --]", r#"["n <= sum(n, 1)", "m <= diff(m, 1)"]"#),
        (
            "[n <= n + 1, n <= n-1, n <= 3 – m + 1]",
            r#"["n <= sum(n, 1)", "n <= diff(n, 1)", "n <= sum(diff(3, m), 1)"]"#,
        ),
        ("[load <= P + load - 1W]", r#"["load <= diff(sum(P, load), 1W)"]"#),
        ("[n <= 0x3]", "[n <= 3]"),
        (r#""n <= 1\ns <= 2 s ⇐ 3 s++""#, "[n <= 1, s <= 2, s <= 3, s++]"),
        ("[a <= 1 s <= T.max]", "[a <= (1s <= T.max)]"),
        (r#""a <= b\nb <= a; n++ start t_timer""#, r#"[a <= b, b <= a, "n <= sum(n, 1)", start t_timer]"#),
        ("do_twice", r#"["n <= sum(n, 1)", start t_timer, "n <= sum(n, 1)", start t_timer]"#),
    ] {
        assert_eq!(effects(printed), effects(plain), "{printed}");
    }
}

#[test]
fn a_plus_adds_only_where_the_types_leave_no_doubt() {
    for (printed, plain) in [
        ("n + 1 < 3", "sum(n, 1) < 3"),
        ("n + 1 = m + 2", "sum(n, 1) = sum(m, 2)"),
        ("a + n + 1 >= m * b + a", "a + (sum(n, 1) >= m * b) + a"),
        ("n = m + 1 + either", "(n = sum(m, 1)) + either"),
        ("next + (m + 1) in {2}", "sum(sum(n, 1), sum(m, 1)) in {2}"),
        ("n = 1 + m = 2", "(n = 1) + (m = 2)"),
        ("n = 1 + m - 1 = 2", "(n = 1) + (diff(m, 1) = 2)"),
        ("n = (1 + m) + 1 = m", "(n = sum(1, m)) + (1 = m)"),
    ] {
        assert_eq!(effects(&format!("\"a <= {printed}\"")), effects(&format!("\"a <= {plain}\"")), "{printed}");
    }
    assert_says(state("a <= n = 1 + m + 1 = 3"), "not clear which `+` adds");
    assert_says(state("n <= n + a"), "adds only between two quantities");
    assert_says(state("load <= load + 1"), "a power is needed");
    assert_says(state("a <= a - b"), "`-` needs quantities");
}

#[test]
fn an_if_is_the_same_on_one_line_on_several_and_as_a_list() {
    let [a, b, n] = [0, 1, 2].map(VariableId);
    let set = |value| Effect::Assign(n, vec![Expr::Constant(value)]);
    let [if_a, if_b] = [a, b].map(|id| Effect::If(Expr::Variable(id)));
    let expected = [if_a, set(1), Effect::Else, if_b, set(2), Effect::Else, set(3), Effect::End, Effect::End, set(0)];
    for text in [
        "IF a THEN n <= 1 ELSE IF b THEN n <= 2 ELSE n <= 3 END END n <= 0",
        "IF (a) THEN n <= 1 ELSE IF (b) THEN n <= 2 ELSE n <= 3 END n <= 0",
        "if a then n <= 1 elseif b then n <= 2 else n <= 3 endif; n <= 0",
        r#""IF a\nTHEN\n  n <= 1\nELSE\n  IF b THEN n <= 2\n  ELSE n <= 3\n  END\nEND\nn <= 0""#,
        "[IF a THEN, n <= 1, ELSE, IF b, THEN n <= 2, ELSE n <= 3, END IF, END, n <= 0]",
    ] {
        assert_eq!(effects(text), expected, "{text}");
    }
}

#[test]
fn the_lines_are_kept_as_typed() {
    let actions = actions("IF a THEN do_count ELSE IF b THEN n ← 2 END m++");
    let typed: Vec<(usize, &str)> =
        Action::typed(&actions).into_iter().map(|(depth, own)| (depth, &*own.text)).collect();
    assert_eq!(typed, [(0, "IF a THEN"), (1, "do_count"), (0, "ELSE IF b THEN"), (1, "n ← 2"), (0, "END"), (0, "m++")]);
    assert_eq!(Action::one_line(&actions), "IF a THEN do_count { n++; Start t_timer } ELSE IF b THEN n ← 2 END; m++");
}

#[test]
fn a_slip_in_a_box_is_shown_where_it_is() {
    for (text, mark, words) in [
        ("IF a THEN n++", "IF a", "has no `END`"),
        ("[IF a THEN n++, ELSE, IF b THEN m++, END]", "IF a", "has no `END`"),
        ("IF a n++ END", "IF a", "`THEN` is missing"),
        ("n++ END", "END", "closes no `IF`"),
        ("n++ ELSE m++", "ELSE", "follows no `IF`"),
        ("IF a THEN n++ ELSE m++ Else n-- END", "Else", "a second `ELSE`"),
        ("IF n THEN m++ END", "n", "a condition is needed"),
        ("IF a and b THEN m++ END", "and", "`*` means and"),
        ("a <= b a", "a", "an operator is missing"),
        ("do_cuont", "do_cuont", "did you mean `do_count`?"),
        ("IF a THEN do_detection END", "do_detection", "under `functions`"),
        ("a <= do_count_done", "do_count_done", "takes no time"),
        ("a++", "a", "only a number can count"),
        ("a <= BEGIN", "BEGIN", "stands only in the `when` of a global arc"),
    ] {
        assert_eq!(marked(&assert_says(state(text), words)), mark, "{text}");
    }
}

#[test]
fn a_function_cannot_call_itself_or_grow_without_bound() {
    assert_says(sections("functions: { f: g, g: f }"), "`f` calls itself: f -> g -> f");
    assert_says(sections("functions: { End: [] }"), "a word of the language");
    assert_says(sections("functions: { unused: x <= 1 }"), "unknown variable `x`");
    let doubling: String = (1..20).map(|n| format!("  f{n}: f{0} f{0}\n", n - 1)).collect();
    assert_says(sections(&format!("functions:\n  f0: []\n{doubling}")), "more than 4096 actions");
}

#[test]
fn an_overlay_changes_a_function_for_every_state_that_calls_it() {
    let base = include_str!("printed.yaml");
    let with = |edit: &str| {
        load_files(&[("new.yaml", &format!("format: 1\nextends: base.yaml\n{edit}")), ("base.yaml", base)])
    };
    let spec = with("change: { functions: { do_detection: [Start tdet_timer] } }").unwrap();
    assert_eq!(Action::one_line(&spec.diagrams[0].states[1].actions), "do_detection { Start tdet_timer }; tries++");
    assert_says(with("add: { functions: { do_detection: [tries++] } }"), "already stands");
    assert_says(with("remove: functions.do_detection"), "is removed, but still used");
    let spec = with("change: { parameters: { T_DET: { min: 95ms } } }").unwrap();
    assert_eq!(spec.parameters[0].ranges()[0].1, Range { min: Some(95_000), max: Some(110_000) });
}

#[test]
fn begin_marks_the_first_state() {
    let diagram = |global: &str| {
        let states = "states: { A: { exits: { may: UCT, to: B } }, B: { exits: { may: UCT, to: A } } }";
        sections(&format!("inputs: {{ reset: }}\ndiagrams: {{ d: {{ global: [{global}], {states} }} }}"))
    };
    let alone = diagram("{ when: BEGIN, to: B }").unwrap().diagrams.remove(0);
    assert_eq!((&*alone.states[0].name, alone.states[0].exits[0].to, alone.global.len()), ("B", 1, 0));
    let joined = diagram("{ when: reset + BEGIN, to: B }").unwrap().diagrams.remove(0);
    assert_eq!(joined.global[0].condition.expr, Expr::Or(vec![Expr::Variable(VariableId(0)), Expr::Constant(0)]));
    assert_says(diagram("{ when: BEGIN, to: B }, { when: BEGIN, to: A }"), "leads to two states");
    assert_says(diagram("{ when: BEGIN * reset, to: B }"), "alone or joined by `+`");
    let allowed = diagram("{ when: BEGIN, to: B }, { when: FALSE * reset, to: A, allow: never-true }").unwrap();
    assert_eq!(lint(&allowed), []);
}

#[test]
fn a_spec_may_use_the_new_words_as_names() {
    let spec = sections(
        "variables: { BEGIN: , IF: , THEN: , END: , Start: , ns: , phase: { values: [begin, end] } }
diagrams:
  d:
    global: { when: BEGIN, to: B }
    states:
      A: { do: [IF <= THEN, END <= IF * END, Start <= ns, phase <= end, \"BEGIN <= IF\\n + END\"] }
      B:",
    );
    let diagram = spec.unwrap().diagrams.remove(0);
    let assigned = |action: &Action| if let Effect::Assign(id, _) = action.effect { id.0 } else { usize::MAX };
    assert_eq!(diagram.states[0].actions.iter().map(assigned).collect::<Vec<_>>(), [1, 3, 4, 6, 0]);
    assert_eq!((&diagram.global[0].condition.expr, diagram.global[0].to), (&Expr::Variable(VariableId(0)), 1));
}

#[test]
fn what_an_if_assigns_is_not_taken_for_certain() {
    let exits = "exits: { when: '!a', to: S }";
    let lints = |actions: &str| {
        let spec = sections(&format!(
            "inputs: {{ i: }}\nvariables: {{ a: }}\ndiagrams: {{ d: {{ states: {{ S: {{ do: {actions}, {exits} }} }} }} }}"
        ));
        lint(&spec.unwrap()).into_iter().map(|lint| lint.code).collect::<Vec<_>>()
    };
    assert_eq!(lints("IF i THEN a <= TRUE END"), []);
    assert_eq!(lints("IF i THEN a <= FALSE END a <= TRUE"), [LintCode::NeverTrue]);
}

#[test]
fn tolerances_hex_and_nanoseconds_are_read_exactly() {
    for (printed, read) in [
        ("100ms ± 5ms", "95 ms to 105 ms"),
        ("1 s ± 10 %", "900 ms to 1.1 s"),
        ("25 ± 1.25 kohm", "23.75 kohm to 26.25 kohm"),
        ("50% +/- 5%", "45 % to 55 %"),
        ("-2V ± 50%", "-3 V to -1 V"),
        ("0x1F", "31"),
        ("2000 ns", "2 us"),
    ] {
        assert_eq!(range(printed).as_deref(), Ok(read));
    }
    for (printed, words) in [
        ("330ns", "finer than 1 us"),
        ("330ps", "convert it to"),
        ("5nA", "convert it to"),
        ("2Mohm", "convert it to `mohm`, `ohm` or `kohm`"),
        ("1ms ± 2ms", "negative time"),
        ("1ms ± 1W", "a time is needed"),
        ("15.4W ± 0.1%", "no multiple of 0.001 W"),
        ("0x1G", "not a hex number"),
        ("0xFFFFFFFFFFFFFFFFF", "too large"),
    ] {
        let error = range(printed).unwrap_err().to_string();
        assert!(error.contains(words) && !error.contains("did you mean"), "{error}");
    }
    let spec =
        sections("parameters: { X: { table: { 0x10: 4W ± 1W } } }\nvariables: { v: { values: 0xE..0x10 } }").unwrap();
    assert_eq!(spec.variables[0].values, [14, 15, 16]);
    assert_eq!(spec.parameters[0].ranges(), [(Part::Row(16), Range { min: Some(3000), max: Some(5000) })]);
}
