//! Small random specs, as YAML text, that use every part of the diagram and property language.
//!
//! Times are a few microseconds, so that an explorer can step through them one by one. Diagram `dN` has states `S0`
//! and up; the variables are `a`, `b`, `n` and `w`; the inputs are `i` and `k`.

pub use poecheck_models::Dice;

struct Writer {
    dice: Dice,
    /// The number of states of each diagram.
    states: Vec<usize>,
    /// The timers of each diagram.
    timers: Vec<Vec<String>>,
    /// Whether actions stand inside `IF`s and functions.
    printed: bool,
}

/// The same text for the same seed. It loads, and no run of it has a fault.
pub fn random_spec(seed: u64) -> String {
    write(seed, false)
}

/// As [`random_spec`], with actions that stand inside `IF`s and functions.
pub fn random_printed_spec(seed: u64) -> String {
    write(seed, true)
}

fn write(seed: u64, printed: bool) -> String {
    let mut dice = Dice(seed);
    let diagrams = 2 + dice.below(2);
    let states = (0..diagrams).map(|_| 2 + dice.below(3)).collect();
    let timers = (0..diagrams).map(|d| (0..1 + dice.below(4 - diagrams)).map(|t| format!("t{d}{t}_timer")).collect());
    let timers = timers.collect();
    let mut writer = Writer { dice, states, timers, printed };
    let (mut parameters, mut bodies) = (String::new(), String::new());
    for diagram in 0..diagrams {
        bodies += &writer.diagram(diagram, &mut parameters);
    }
    let properties: String = (0..1 + writer.dice.below(5)).map(|index| writer.property(index)).collect();
    let counted = writer.condition(None, 0);
    format!(
        "format: 1
name: random-{seed}
parameters:
  NEXT: {{ table: {{ 0: 1, 1: 2, 2: 0 }} }}
{parameters}inputs:
  i: {{}}
  k: {{ values: 0..2, default: {} }}
variables:
  a: {{}}
  b: {{ initial: TRUE }}
  n: {{ values: 0..2 }}
  w: {{ values: [LOW, MID, HIGH] }}
functions:
  do_count: IF n + 1 <= 2 THEN n++ ELSE n <= n - 2 END
diagrams:
{bodies}properties:
{properties}scenarios:
  both: {{ for: {{ i: all }} }}
matrices:
  m: {{ scenario: both, rows: [i], columns: [k], when: \"{counted}\", show: n }}
",
        writer.dice.below(3)
    )
}

impl Writer {
    fn diagram(&mut self, diagram: usize, parameters: &mut String) -> String {
        let mut text = format!("  d{diagram}:\n    side: {}\n", ["pse", "pd", "link"][diagram]);
        if diagram > 0 && self.dice.one_in(8) {
            text += "    active: i\n";
        }
        text += "    timers:\n";
        for (index, timer) in self.timers[diagram].clone().iter().enumerate() {
            let name = format!("T{diagram}{index}");
            let min = self.dice.below(5);
            let max = min + self.dice.below(4);
            let case = format!("cases: {{ c: {{ when: \"{}\", min: {}us }} }}", self.plain(), self.dice.below(max + 1));
            let (figure, expiry) = match self.dice.below(10) {
                0 | 1 => (format!("min: {min}us"), name.clone()),
                2 => (format!("max: {max}us"), name.clone()),
                3 => (format!("min: {min}us, max: {max}us, {case}"), name.clone()),
                kind => {
                    let single = [format!("{name}.min"), format!("{name}.max"), format!("by {name}.min")];
                    (
                        format!("min: {min}us, max: {max}us"),
                        if kind == 4 { self.dice.pick(&single) } else { &name }.clone(),
                    )
                }
            };
            *parameters += &format!("  {name}: {{ {figure} }}\n");
            text += &format!("      {timer}: {expiry}\n");
        }
        if self.dice.one_in(4) {
            let (kind, condition) = (self.dice.pick(&["when", "when", "may"]), self.condition(Some(diagram), 1));
            let to = self.dice.below(self.states[diagram]);
            text += &format!("    global: [{{ {kind}: \"{condition}\", to: S{to} }}]\n");
        }
        text += "    states:\n";
        (0..self.states[diagram]).fold(text, |text, state| text + &self.state(diagram, state))
    }

    fn state(&mut self, diagram: usize, state: usize) -> String {
        let timer = self.dice.pick(&self.timers[diagram]).clone();
        let mut actions: Vec<String> = (0..self.dice.below(3)).map(|_| self.action(diagram)).collect();
        let waits = !self.dice.one_in(4);
        if waits {
            actions.push(format!("\"start {timer}\""));
        }
        let count = self.states[diagram];
        let mut exits = Vec::new();
        for index in 0..*self.dice.pick(&[0, 1, 1, 1, 1, 2, 2, 2, 3]) {
            let kind = *self.dice.pick(&["when", "when", "may"]);
            let condition = match self.dice.below(8) {
                0..5 if waits && index == 0 => format!("{timer}_done"),
                0..3 | 5 => {
                    format!("{}_done * {}", self.dice.pick(&self.timers[diagram]).clone(), self.atom(Some(diagram)))
                }
                6 if index == 2 && kind == "when" => "ELSE".to_owned(),
                _ => self.condition(Some(diagram), 2),
            };
            let to = if index == 0 { (state + 1) % count } else { self.dice.below(count) };
            let action = if self.dice.one_in(5) { format!(", do: [{}]", self.action(diagram)) } else { String::new() };
            exits.push(format!("{{ {kind}: \"{condition}\", to: S{to}{action} }}"));
        }
        format!("      S{state}:\n        do: [{}]\n        exits: [{}]\n", actions.join(", "), exits.join(", "))
    }

    /// Mostly one of the diagram's own.
    fn timer(&mut self, diagram: Option<usize>) -> String {
        let other = self.dice.below(self.timers.len());
        let owner = diagram.filter(|_| !self.dice.one_in(6)).unwrap_or(other);
        self.dice.pick(&self.timers[owner]).clone()
    }

    fn action(&mut self, diagram: usize) -> String {
        format!("\"{}\"", self.statement(diagram, if self.printed { 2 } else { 0 }))
    }

    /// `depth` is how many `IF`s may yet be nested.
    fn statement(&mut self, diagram: usize, depth: usize) -> String {
        if depth > 0 && self.dice.one_in(2) {
            let [first, second, other] = [(); 3].map(|()| self.statement(diagram, depth - 1));
            let (test, timer) = (self.atom(Some(diagram)), self.timer(Some(diagram)));
            return match self.dice.below(3) {
                0 => format!("IF {test} THEN {first}; {second} ELSE\\n{other} END"),
                1 => format!("{first} IF {test} THEN Start {timer} END"),
                _ => format!("IF {test} THEN do_count {first} END"),
            };
        }
        match self.dice.below(10) {
            0 => format!("start {}", self.timer(Some(diagram))),
            1 => format!("stop {}", self.timer(Some(diagram))),
            2 => format!("a <= {}", self.condition(Some(diagram), 1)),
            3..6 => format!("{} <= {}", self.dice.pick(&["a", "b"]), self.dice.pick(&["TRUE", "FALSE", "!b", "any"])),
            6..9 => format!(
                "n <= {}",
                self.dice.pick(&["0", "k", "NEXT(n)", "any(1, n)", "min(sum(n, 1), 2)", "if(a, 2, 1)"])
            ),
            _ => format!("w <= {}", self.dice.pick(&["LOW", "HIGH", "any(MID, HIGH)"])),
        }
    }

    /// A condition on variables and inputs.
    fn plain(&mut self) -> String {
        let atoms = ["a", "!a", "b", "!b", "i", "n = 1", "n != k", "n < 2", "n >= 1", "w = HIGH", "w in {LOW, MID}"];
        (*self.dice.pick(&atoms)).to_owned()
    }

    fn atom(&mut self, diagram: Option<usize>) -> String {
        let other = self.dice.below(self.states.len());
        match self.dice.below(12) {
            0 => format!("{}_{}", self.timer(diagram), self.dice.pick(&["done", "done", "not_done"])),
            1..3 => format!("d{other}.S{}", self.dice.below(self.states[other])),
            3..8 if diagram.is_none() => format!("d{other}.S{}", self.dice.below(self.states[other])),
            _ => self.plain(),
        }
    }

    fn condition(&mut self, diagram: Option<usize>, depth: usize) -> String {
        if depth == 0 || self.dice.one_in(2) {
            return self.atom(diagram);
        }
        let (left, right) = (self.condition(diagram, depth - 1), self.condition(diagram, depth - 1));
        format!("{}({left} {} {right})", self.dice.pick(&["", "", "!"]), self.dice.pick(&["*", "*", "+", "^"]))
    }

    fn property(&mut self, index: usize) -> String {
        let [first, second, third] = [0, 1, 0].map(|depth| self.condition(None, depth));
        let unless = if self.dice.one_in(3) { format!(", unless: \"{third}\"") } else { String::new() };
        let time = self.dice.below(9);
        let kind = self.dice.below(10);
        let mut claim = match kind {
            0 => format!("always: \"{first} + {second}\""),
            1 | 2 => format!("when: \"{first}\", always: \"{second}\""),
            3..6 => format!("when: \"{first}\", then: \"{second}\", within: {time}us{unless}"),
            6 | 7 => format!("when: \"{first}\", then: \"{second}\", not_before: {time}us{unless}"),
            8 => format!("reachable: \"{first} * {second}\""),
            _ => format!("rest: \"{second}\""),
        };
        if kind < 9 && self.dice.one_in(4) {
            claim += ", settled: true";
        }
        if kind < 8 && self.dice.one_in(4) {
            claim += ", shortfall: n";
        }
        format!("  p{index}: {{ says: random, {claim} }}\n")
    }
}
