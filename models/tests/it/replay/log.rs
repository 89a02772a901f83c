//! The log of a run, the ways in which a real log says less, and what the monitor makes of it.

use poecheck_models::{Automaton, Catalog, Declaration, Dice, Fact, Fed, LogMonitor, Origin, Profile};
use poecheck_models::{Recorder, Remark, Source, Walk, What};
use poecheck_spec::{EventId, Severity, Spec, VariableId};

pub struct Log {
    pub facts: Vec<Fact>,
    pub declared: Vec<Declaration>,
    pub recorded: Option<Vec<EventId>>,
    from_idle: bool,
    pub end: i64,
    pub uncertainty: i64,
}

/// A violation, or a stretch that was not judged, which names no rule.
pub struct Complaint {
    pub rules: Vec<String>,
    pub text: String,
}

impl Log {
    /// Everything that happens, with exact times.
    pub fn of(automaton: &Automaton, walk: &Walk) -> Self {
        let spec = automaton.spec();
        let declarable = |id: &VariableId| spec[*id].input.as_ref().is_some_and(|input| input.declared.is_some());
        let declare =
            |input| Declaration { input, value: automaton.value_of(input, &walk.initial).unwrap(), port: None };
        let mut facts = walk.facts(automaton).unwrap();
        facts.iter_mut().zip(1..).for_each(|(fact, line)| fact.origin.line = line);
        let declared = spec.inputs().filter(declarable).map(declare).collect();
        let recorded = Some(Recorder::new(automaton).recorded());
        Self { facts, declared, recorded, from_idle: true, end: walk.end, uncertainty: 0 }
    }

    /// Declares only these inputs.
    pub fn declare_only(&mut self, inputs: &[(VariableId, i64)]) {
        self.declared.retain(|declared| inputs.iter().any(|(id, _)| *id == declared.input));
    }

    pub fn forget_declarations(&mut self, dice: &mut Dice) {
        let all = dice.one_in(2);
        self.declared.retain(|_| !all && dice.one_in(2));
        self.recorded.take_if(|_| dice.one_in(2));
    }

    pub fn hide_kinds(&mut self, spec: &Spec, dice: &mut Dice) {
        let rarity = *dice.pick(&[2, 4, 8]);
        let hidden: Vec<bool> = spec.events.iter().map(|_| dice.one_in(rarity)).collect();
        self.facts.retain(|fact| !matches!(fact.what, What::Event(id) if hidden[id.0]));
        self.recorded.iter_mut().for_each(|recorded| recorded.retain(|id| !hidden[id.0]));
    }

    pub fn cut_prefix(&mut self, dice: &mut Dice) {
        self.facts.drain(..dice.below(self.facts.len().max(1)));
        self.from_idle = false;
    }

    /// Moves each timestamp by up to the uncertainty, often by all of it, and keeps them in order.
    pub fn jitter(&mut self, uncertainty: i64, dice: &mut Dice) {
        let mut previous = i64::MIN;
        let mut shift = |time: &mut i64| {
            let inside = dice.between(-uncertainty, uncertainty);
            previous = previous.max(*time + dice.pick(&[-uncertainty, uncertainty, inside]));
            *time = previous;
        };
        for fact in &mut self.facts {
            shift(&mut fact.time);
            fact.uncertainty = uncertainty;
        }
        shift(&mut self.end);
        self.uncertainty = uncertainty;
    }

    /// Shifts, drops or swaps an event, so that the log may or may not be of a run any more.
    pub fn damage(&mut self, dice: &mut Dice) {
        let (index, other) = (dice.below(self.facts.len()), dice.below(self.facts.len()));
        match dice.below(3) {
            0 if self.facts.len() > 1 => drop(self.facts.remove(index)),
            1 => (self.facts[index].time, self.facts[other].time) = (self.facts[other].time, self.facts[index].time),
            _ => {
                let by = dice.between(-4, 4);
                let count = if dice.one_in(2) { 1 } else { usize::MAX };
                self.facts[index..].iter_mut().take(count).for_each(|fact| fact.time += by);
            }
        }
        self.facts.sort_by_key(|fact| fact.time);
    }

    /// What the monitor holds against the log, warnings aside.
    pub fn complaints(&self, catalog: &mut Catalog) -> Vec<Complaint> {
        let mut profile = Profile::default();
        self.facts.iter().for_each(|fact| profile.scan(catalog, 0, fact));
        let mut monitor = LogMonitor::new(catalog, profile);
        monitor.declare(&self.declared).unwrap();
        monitor.start_idle(self.from_idle);
        if let Some(recorded) = &self.recorded {
            assert_eq!(
                monitor.set_source(0, Source { records: Some(recorded.clone()), ..Source::default() }).unwrap(),
                Fed::Judged
            );
        }
        self.facts.iter().for_each(|fact| assert_eq!(monitor.feed(0, fact, false).unwrap(), Fed::Judged));
        monitor.reach(self.end, self.uncertainty, Origin::default());
        monitor.end().unwrap();
        let complaint = |(_, remark)| match remark {
            Remark::Breach(breach) if breach.severity == Severity::Violation => Some(Complaint {
                text: format!("{} at event {}: {}", breach.rules.join("/"), breach.origin.line, breach.message),
                rules: breach.rules,
            }),
            Remark::Gap(at, reason) => {
                Some(Complaint { rules: Vec::new(), text: format!("not judged at event {}: {reason}", at.line) })
            }
            _ => None,
        };
        monitor.remarks().into_iter().filter_map(complaint).collect()
    }

    /// The log in the native format, for `poecheck replay`.
    pub fn text(&self, spec: &Spec) -> String {
        let pair = |name: &str, ty, value| format!(" {name}={}", spec.show(ty, value).replace(' ', ""));
        let start = if self.from_idle { "idle" } else { "any" };
        let mut text = format!("@start {start}\n@uncertainty {}us\n", self.uncertainty);
        for Declaration { input, value, .. } in &self.declared {
            let (subject, key) = spec[*input].input.as_ref().and_then(|input| input.declared.as_ref()).unwrap();
            text += &format!("@declare {subject}{}\n", pair(key, spec[*input].ty, *value));
        }
        if let Some(recorded) = &self.recorded {
            text += &recorded.iter().fold("@records".to_owned(), |line, id| line + " " + &spec[*id].name);
        }
        for fact in &self.facts {
            let What::Event(id) = fact.what else { continue };
            let fields = spec[id].fields.iter().zip(&fact.values);
            let fields: String = fields.filter_map(|(f, value)| Some(pair(&f.name, f.ty, (*value)?))).collect();
            text += &format!("\n{}us {}{fields} # {}", fact.time, spec[id].name, fact.origin.line);
        }
        text + &format!("\n@alive {}us\n", self.end)
    }
}
