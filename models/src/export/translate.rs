//! From a compiled scenario to a network of processes.

use poecheck_spec::{Comparison, Expr, Spec, Type, Urgency, VariableId};

use super::logic::{TRUE, all, any, compare, not};
use super::network::{Condition, Edge, Haste, Integer, Link, Location, Names, Network, Process, Signal};
use super::observer::observe;
use super::tables::{MOST_VALUES, Tables};
use super::ways::{Updates, Way, ways};
use crate::automaton::{DONE, IDLE, Machine, RUNNING, Transition, choice};
use crate::search::Watched;
use crate::{Automaton, Code, ModelError, Options, Scenario, Zone};

/// The greatest clock constant that a 32-bit checker takes.
const LONGEST: i64 = 1_000_000_000;

/// Processes are numbered: the scheduler, the observer, the timers in use, the diagrams.
const SCHEDULER: usize = 0;
const OBSERVER: usize = 1;

struct Translator<'a> {
    automaton: &'a Automaton,
    tables: Tables<'a>,
    /// For each diagram, the states that its arcs lead to from the first, in rising order.
    states: Vec<Vec<usize>>,
    /// For each timer, its process, unless nothing reads it.
    timers: Vec<Option<usize>>,
    network: Network,
}

pub(super) fn translate(scenario: &Scenario) -> Result<Network, ModelError> {
    // An export asks for verdicts alone, so what only a shortfall reads can go.
    let mut spec = Spec::clone(&scenario.spec);
    spec.properties.iter_mut().for_each(|property| property.shortfall = None);
    let scenario = &Scenario { spec: spec.into(), ..scenario.clone() };
    let (spec, watched) = (&*scenario.spec, Watched::new(scenario)?);
    let automaton = &watched.automaton;
    let refuse = |why: &str| ModelError::new(format!("cannot export: {why}"), &spec[scenario.family].location);
    let too_large = || refuse(&format!("a table, a formula or an arc has more than {MOST_VALUES} cases"));
    let mut translator = Translator {
        automaton,
        tables: Tables::new(automaton),
        states: automaton.machines.iter().map(connected_states).collect(),
        timers: Vec::new(),
        network: Network::default(),
    };
    let mut names = Names::default();
    for name in ["scheduler", "observer"] {
        translator.network.processes.push(Process { name: names.claim(name), ..Process::default() });
    }
    translator.declare(&mut names);
    translator.timers(&mut names);
    for index in 0..automaton.machines.len() {
        translator.diagram(index, &mut names).ok_or_else(too_large)?;
    }
    let urgent = translator.enabled(|arc| arc.urgency == Urgency::Must).ok_or_else(too_large)?;
    let running = automaton.timers.iter().filter(|timer| translator.network.integers[timer.slot].is_some());
    let running = running.map(|timer| compare(Comparison::GreaterOrEqual, Code::Slot(timer.slot), RUNNING.into()));
    let moving = any(running.chain([translator.enabled(|_| true).ok_or_else(too_large)?]));
    translator.scheduler(&urgent)?;
    let Translator { mut network, tables, .. } = translator;
    let observed = observe(scenario, &watched, &tables, [&urgent, &moving], &mut network.processes[OBSERVER]);
    network.queries = observed.ok_or_else(too_large)?;
    let observer = &mut network.processes[OBSERVER];
    observer.clock = observer.edges.iter().any(|edge| edge.resets_clock).then(|| names.claim("observer_clock"));

    let invariants = network.processes.iter().flat_map(|process| &process.locations).map(|place| &place.invariant);
    let guards = network.processes.iter().flat_map(|process| &process.edges).map(|edge| &edge.guard);
    let times: Vec<i64> = invariants.chain(guards).filter_map(|condition| Some(condition.clock?.1)).collect();
    let unit = [1000, 100, 10].into_iter().find(|unit| times.iter().all(|time| time % unit == 0)).unwrap_or(1);
    if times.iter().any(|time| time / unit > LONGEST) {
        return Err(refuse(&format!("a time is more than {LONGEST} units of {unit} us")));
    }
    let inputs =
        scenario.inputs.iter().map(|&(id, value)| format!(" {}={}", spec[id].name, spec.show(spec[id].ty, value)));
    let family = &spec[scenario.family].name;
    network.notes.insert(0, format!("{}, scenario {family}{}", spec.name, inputs.collect::<String>()));
    network.notes.insert(1, format!("Written by poecheck. One unit of time is {unit} us."));
    Ok(Network { name: names.claim(&format!("spec_{}", spec.name)), unit, ..network })
}

fn connected_states(machine: &Machine) -> Vec<usize> {
    let mut states = vec![0];
    let mut next = 0;
    while let Some(&state) = states.get(next) {
        for arc in machine.nodes[state].exits.iter().chain(&machine.global) {
            if !states.contains(&arc.to) {
                states.push(arc.to);
            }
        }
        next += 1;
    }
    states.sort_unstable();
    states
}

impl Translator<'_> {
    /// The condition under which a slot may yet be read, leaving one diagram aside.
    fn needed(&self, slot: usize, aside: Option<usize>) -> Code {
        let diagrams = self.automaton.machines.iter().zip(&self.states).enumerate();
        let by_diagram = diagrams.filter(|(index, _)| Some(*index) != aside).map(|(index, (machine, states))| {
            let (live, dead): (Vec<usize>, _) = states.iter().partition(|&&s| machine.nodes[s].live.contains(slot));
            let is_in = |states: Vec<usize>| any(states.into_iter().map(|state| Code::Is(index, state as i32)));
            if live.len() <= dead.len() { is_in(live) } else { not(&is_in(dead)) }
        });
        any(by_diagram.chain([Code::Constant(self.automaton.watched.contains(slot).into())]))
    }

    /// Whether anything reads a slot, if only within the step that writes it.
    fn is_read(&self, slot: usize) -> bool {
        let mut is_read = self.needed(slot, None).constant() != Some(0);
        let mut note = |code: &Code| code.slots(&mut |read| is_read |= read == slot);
        // A guard can read a slot beside the test of a state that is never entered, which keeps nothing alive.
        for (machine, states) in self.automaton.machines.iter().zip(&self.states) {
            let arcs = states.iter().flat_map(|&state| &machine.nodes[state].exits).chain(&machine.global);
            arcs.for_each(|arc| note(&arc.guard));
        }
        for operation in self.automaton.machines.iter().flat_map(Machine::operations) {
            self.automaton.each_read(operation, &mut note);
        }
        is_read
    }

    fn declare(&mut self, names: &mut Names) {
        let (automaton, spec) = (self.automaton, &**self.automaton.spec());
        self.network.integers.resize_with(automaton.blank.len(), || None);
        let mut declare = |network: &mut Network, slot: usize, name: &str, min: i64, max: i64| {
            let initial = automaton.blank[slot].into();
            network.integers[slot] = Some(Integer { name: names.claim(name), min, max, initial });
        };
        let mut words = std::collections::BTreeSet::new();
        for (id, variable) in (0..).map(VariableId).zip(&spec.variables) {
            let Code::Slot(slot) = automaton.compile(&Expr::Variable(id)) else { continue };
            if self.is_read(slot) {
                let values = self.tables.slots[slot].iter().flatten().copied();
                let (min, max) = (values.clone().min().unwrap_or(i64::MIN), values.clone().max().unwrap_or(i64::MAX));
                let most = i64::from(i32::MAX);
                declare(&mut self.network, slot, &variable.name, min.max(-most), max.min(most));
                words.extend(values.filter(|_| variable.ty == Type::Symbol));
            }
        }
        for timer in &automaton.timers {
            if self.is_read(timer.slot) {
                let name = &spec[timer.runs[0].1.id].name;
                declare(&mut self.network, timer.slot, name, 0, i64::from(RUNNING) + timer.runs.len() as i64 - 1);
            }
        }
        for (slot, machine) in automaton.machines.iter().enumerate() {
            let name = format!("{}_in", spec[machine.id].name);
            declare(&mut self.network, slot, &name, 0, machine.nodes.len() as i64 - 1);
        }
        let notes = &mut self.network.notes;
        notes.push(format!("A timer's integer is {IDLE} if idle, {DONE} if done, and above that while it runs."));
        let words: Vec<String> =
            words.iter().map(|&word| format!("{word}={}", spec.show(Type::Symbol, word))).collect();
        notes.extend(words.chunks(8).map(|words| format!("Words: {}", words.join(" "))));
    }

    /// A timer is at rest or in one of its runs. Its integer says which, and the invariants make the process follow.
    fn timers(&mut self, names: &mut Names) {
        for timer in &self.automaton.timers {
            let index = self.network.processes.len();
            self.timers.push(self.network.integers[timer.slot].is_some().then_some(index));
            let Some(integer) = &self.network.integers[timer.slot] else { continue };
            let clocked = timer.runs.iter().any(|(_, run)| run.is_clocked());
            let clock = clocked.then(|| names.claim(&format!("{}_clock", integer.name)));
            let mut process =
                Process { name: names.claim(&format!("{}_p", integer.name)), clock, ..Process::default() };
            process.add(Location::new("rest", compare(Comparison::Less, Code::Slot(timer.slot), RUNNING.into())));
            let link = self.network.lead(index, vec![(SCHEDULER, Signal::Step)]);
            for (value, (_, run)) in (RUNNING..).zip(&timer.runs) {
                let mut location = Location::new(format!("run{value}"), Code::Is(timer.slot, value));
                location.invariant.clock = (run.max != Zone::UNBOUNDED).then_some((Comparison::LessOrEqual, run.max));
                let clock = (run.min > 0).then_some((Comparison::GreaterOrEqual, run.min));
                let (from, guard) = (process.add(location), Condition { integers: TRUE, clock });
                let updates = vec![(timer.slot, Code::Constant(DONE.into()))];
                process.edges.push(Edge { from, to: 0, guard, updates, link, resets_clock: false });
            }
            self.network.processes.push(process);
        }
    }

    /// The link for a step that sends these signals to timers. Adds the edges by which they follow.
    fn signal(&mut self, leader: usize, signals: Signals, mut others: Vec<(usize, Signal)>) -> Link {
        let mut followers = Vec::new();
        for (index, signal) in signals.into_iter().filter_map(|(timer, signal)| Some((self.timers[timer]?, signal))) {
            followers.push((index, signal));
            let (process, link) = (&mut self.network.processes[index], Link::Follows(signal));
            if process.edges.iter().all(|edge| edge.link != link) {
                let count = process.locations.len();
                for (from, to) in (0..count).flat_map(|from| (0..count).map(move |to| (from, to))) {
                    let resets_clock = signal == Signal::Start && process.clock.is_some();
                    if (signal == Signal::Start) == (to != 0) || (signal == Signal::Review && from == to) {
                        process.edges.push(Edge { from, to, link, resets_clock, ..Edge::default() });
                    }
                }
            }
        }
        followers.append(&mut others);
        self.network.lead(leader, followers)
    }

    /// The arcs out of a state, each with the whole condition under which it can be taken.
    fn arcs<'m>(&self, machine: &'m Machine, state: usize) -> Option<Vec<(&'m Transition, Code)>> {
        let is_held = |arc: &&Transition| arc.arc.state.is_none() && arc.urgency == Urgency::Must;
        let held = machine.global.iter().filter(is_held).map(|arc| self.tables.lower(&arc.guard));
        let free = not(&any(held.collect::<Option<Vec<Code>>>()?));
        let arcs = machine.global.iter().filter(|arc| arc.to != state).chain(&machine.nodes[state].exits);
        let guarded =
            |arc| Some((arc, if is_held(&arc) { TRUE } else { free.clone() }, self.tables.lower(&arc.guard)?));
        arcs.map(|arc| guarded(arc).map(|(arc, free, guard)| (arc, all([guard, free])))).collect()
    }

    /// The condition that some arc of a kind can be taken. The kind takes in the global `when` arcs.
    fn enabled(&self, counts: impl Fn(&Transition) -> bool) -> Option<Code> {
        let mut ways = Vec::new();
        for (index, (machine, states)) in self.automaton.machines.iter().zip(&self.states).enumerate() {
            let (mut held, mut others) = (Vec::new(), Vec::new());
            for arc in machine.global.iter().filter(|arc| counts(arc)) {
                let guard = self.tables.lower(&arc.guard)?;
                let leaves = all([not(&Code::Is(index, arc.to as i32)), guard.clone()]);
                if arc.urgency == Urgency::Must {
                    held.push(guard);
                    ways.push(leaves);
                } else {
                    others.push(leaves);
                }
            }
            for &state in states {
                let exits = machine.nodes[state].exits.iter().filter(|arc| counts(arc));
                let exits = exits.map(|arc| self.tables.lower(&arc.guard)).collect::<Option<Vec<Code>>>()?;
                others.push(all([Code::Is(index, state as i32), any(exits)]));
            }
            ways.push(all([any(others), not(&any(held))]));
        }
        Some(any(ways))
    }

    fn diagram(&mut self, index: usize, names: &mut Names) -> Option<()> {
        let (machine, states) = (&self.automaton.machines[index], self.states[index].clone());
        let diagram = &self.automaton.spec()[machine.id];
        let mut process = Process { name: names.claim(&diagram.name), ..Process::default() };
        let mut local = names.clone();
        for (from, &state) in states.iter().enumerate() {
            process.add(Location::new(local.claim(&diagram.states[state].name), TRUE));
            for (arc, guard) in self.arcs(machine, state)?.into_iter().filter(|(_, guard)| guard.constant() != Some(0))
            {
                let to = states.binary_search(&arc.to).expect("the target is connected");
                for way in self.effects(index, state, arc)? {
                    let signals = way.signals.into_iter().enumerate().filter_map(|(timer, own)| Some((timer, own?)));
                    let link =
                        self.signal(self.network.processes.len(), signals.collect(), vec![(SCHEDULER, Signal::Step)]);
                    let guard = if way.guard == TRUE { guard.clone() } else { all([guard.clone(), way.guard]) };
                    process.edges.push(Edge {
                        from,
                        to,
                        guard: guard.into(),
                        updates: way.updates,
                        link,
                        resets_clock: false,
                    });
                }
            }
        }
        self.network.processes.push(process);
        Some(())
    }

    /// The ways through an arc's actions. What no diagram will read afterwards is set back to its initial value.
    fn effects(&self, index: usize, from: usize, arc: &Transition) -> Option<Vec<Way>> {
        let (automaton, nodes) = (self.automaton, &self.automaton.machines[index].nodes);
        let declared = |slot: usize| self.network.integers[slot].is_some();
        let moves = Vec::from_iter((from != arc.to).then_some((index, Code::Constant(arc.to as i64))));
        let operations = arc.operations.iter().chain(&nodes[arc.to].entry);
        let mut ways = ways(automaton, &self.tables, operations, moves, declared)?;
        for slot in (automaton.machines.len()..automaton.blank.len()).filter(|&slot| declared(slot)) {
            let touches =
                |way: &Way| nodes[from].live.contains(slot) || way.updates.iter().any(|(own, _)| *own == slot);
            if nodes[arc.to].live.contains(slot) || !ways.iter().any(touches) {
                continue;
            }
            let needed = self.needed(slot, Some(index));
            let timer = automaton.timers.iter().position(|timer| timer.slot == slot);
            let value = choice(needed.clone(), Code::Slot(slot), Code::Constant(automaton.blank[slot].into()));
            for way in ways.iter_mut().filter(|way| touches(way)) {
                if let Some(timer) = timer {
                    way.signals[timer] = match (way.signals[timer], needed.constant()) {
                        (_, Some(0)) => Some(Signal::Stop),
                        (None, None) => Some(Signal::Review),
                        _ => continue,
                    };
                }
                if value != Code::Slot(slot) {
                    way.updates.push((slot, value.clone()));
                }
            }
        }
        Some(ways)
    }

    /// The scheduler begins by running the first states' actions.
    fn scheduler(&mut self, urgent: &Code) -> Result<(), ModelError> {
        let automaton = self.automaton;
        let mut edges = Vec::new();
        for mut slots in automaton.initial(Options::default())? {
            automaton.free_unread(&mut slots);
            let changed = (0..slots.len()).filter(|&slot| slots[slot] != automaton.blank[slot]);
            let updates: Updates = changed.map(|slot| (slot, Code::Constant(slots[slot].into()))).collect();
            let signals = automaton.running(&slots).map(|run| (run.timer, Signal::Start)).collect();
            let link = self.signal(SCHEDULER, signals, vec![(OBSERVER, Signal::Start)]);
            edges.extend([1, 2].map(|to| Edge { from: 0, to, updates: updates.clone(), link, ..Edge::default() }));
        }
        let follows = |(from, to)| Edge { from, to, link: Link::Follows(Signal::Step), ..Edge::default() };
        edges.extend([(1, 1), (1, 2), (2, 1), (2, 2)].map(follows));
        let scheduler = &mut self.network.processes[SCHEDULER];
        scheduler.edges = edges;
        scheduler.add(Location { haste: Haste::Committed, ..Location::new("begin", TRUE) });
        scheduler.add(Location::new("settled", not(urgent)));
        scheduler.add(Location { haste: Haste::Urgent, ..Location::new("reacting", urgent.clone()) });
        Ok(())
    }
}

/// What a step tells each timer.
type Signals = Vec<(usize, Signal)>;
