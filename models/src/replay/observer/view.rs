//! One view compiled for one choice of inputs, with the caches that make each event cheap.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use poecheck_spec::{EventId, Expr, Spec, VariableId};
use rustc_hash::FxHashMap;

use super::binding::{EventRules, Matches, StateName, Valuation, ViewKey, shared_inputs};
use super::filter::{Filter, Partitions};
use super::state_set::{ConfigId, Configs, StateSet};
use crate::replay::closure::graph::{Graph, Mode, Order};
use crate::replay::closure::mark::{Mark, Marks, NodeId, Owner};
use crate::replay::closure::paths::{Closure, Group, Label};
use crate::replay::closure::plan::Plan;
use crate::replay::closure::propagate::{Propagator, Timestamp, Waiver};
use crate::replay::closure::start::{from_anywhere, from_idle};
use crate::replay::fact::{Fact, What};
use crate::replay::limit::Trouble;
use crate::replay::rule::CompiledRule;
use crate::{Automaton, Code, ModelError, Run, Zone};

/// The most zones that can explain a log at one event.
const MOST_HELD: usize = 20_000;

/// What a view has to say of one observation.
#[derive(Debug, Default)]
pub(crate) struct Binding {
    /// Its bit among its event's observations.
    pub bit: u64,
    pub mark: Marks,
    /// Indices into [`Observer::rules`].
    pub rules: Vec<usize>,
}

pub(crate) struct Observer {
    pub key: ViewKey,
    pub graph: Graph,
    /// By event.
    pub bindings: Vec<Vec<Binding>>,
    pub rules: Vec<CompiledRule>,
    pub configs: Configs,
    pub partitions: Partitions,
    pub propagator: Propagator,
    /// The marks of the observations that are `afresh`.
    pub afresh: Marks,
    /// The inputs that another view infers too.
    pub shared: Vec<VariableId>,
    valuations: FxHashMap<ConfigId, Rc<[Valuation]>>,
    mid_flight: Code,
    /// `(variable, event, field)` for each `logged` variable that a diagram assigns here.
    logged: Vec<(VariableId, EventId, usize)>,
    /// `None` where the unseen paths are too many.
    plans: FxHashMap<(ConfigId, Label), Option<Rc<Plan>>>,
    /// For a step and the blocks that it reached, grouped by equal zones, the configuration after it.
    outcomes: FxHashMap<(ConfigId, Label), FxHashMap<Vec<u32>, ConfigId>>,
    starts: FxHashMap<(bool, Mode), Option<StateSet>>,
    reached: Vec<u32>,
    pattern: Vec<u32>,
    /// How many blocks the plans have in all.
    blocks: usize,
}

impl Observer {
    pub fn new(
        spec: &Arc<Spec>,
        events: &[EventRules],
        state_names: &[StateName],
        key: &ViewKey,
    ) -> Result<Self, ModelError> {
        let mut automaton = Automaton::new(Arc::clone(spec), &key.inputs)?;
        let (mut marks, mut rules) = (Vec::new(), Vec::new());
        let mut add_mark = |owner: Owner, becomes: Option<Code>, from, during| {
            marks.push(Mark { owner, becomes, from, during });
            let message = format!("a view can tell at most {} observations and logged states apart", Marks::BITS);
            (1 as Marks)
                .checked_shl(marks.len() as u32 - 1)
                .ok_or_else(|| ModelError::new(message, &spec[key.view].location))
        };
        let (mut bindings, mut afresh): (Vec<Vec<Binding>>, Marks) = (Vec::new(), 0);
        for entry in events {
            let mut of_event = Vec::new();
            for (bit, &index) in entry.observations.iter().enumerate() {
                let observation = &spec.observations[index];
                if !observation.views.contains(&key.view) {
                    continue;
                }
                let mut binding = Binding { bit: 1 << bit, ..Binding::default() };
                let trigger = observation.trigger.as_ref();
                if trigger.is_some() || observation.during.is_some() {
                    let parts = [
                        trigger.map(|t| &t.becomes),
                        trigger.and_then(|t| t.from.as_ref()),
                        observation.during.as_ref(),
                    ];
                    let [becomes, from, during] = parts.map(|part| part.map(|written| automaton.watch(&written.expr)));
                    binding.mark = add_mark(Owner::Observation(index), becomes, from, during)?;
                    afresh |= if observation.afresh { binding.mark } else { 0 };
                }
                for (position, rule) in observation.rules.iter().enumerate() {
                    if CompiledRule::reads_model(spec, rule) {
                        binding.rules.push(rules.len());
                        rules.push(CompiledRule::new(spec, index, position, &mut |expr| automaton.watch(expr)));
                    }
                }
                of_event.push(binding);
            }
            bindings.push(of_event);
        }
        for &state in &key.states {
            let meant = &state_names[state.0].1;
            if meant.iter().any(|(id, _)| automaton.diagrams().any(|active| active == *id)) {
                let code =
                    automaton.watch(&Expr::Or(meant.iter().map(|&(id, state)| Expr::InState(id, state)).collect()));
                add_mark(Owner::State(state), Some(code.clone()), None, Some(code))?;
            }
        }
        let assigned = (0..spec.variables.len()).map(VariableId).filter(|&id| automaton.assigns(id));
        let logged = assigned.flat_map(|id| spec[id].logged.iter().map(move |&(event, field)| (id, event, field)));
        let logged = logged.collect();
        let shared = shared_inputs(spec, key);
        // Nothing may read such an input again in this view, and still its value has to be kept.
        shared.iter().for_each(|&id| drop(automaton.watch(&Expr::Variable(id))));
        Ok(Self {
            shared,
            valuations: FxHashMap::default(),
            key: key.clone(),
            logged,
            afresh,
            mid_flight: spec[key.view].mid_flight.as_ref().map_or(Code::Constant(1), |it| automaton.compile(&it.expr)),
            graph: Graph::new(automaton, marks, &spec[key.view]),
            bindings,
            rules,
            configs: Configs::default(),
            partitions: Partitions::default(),
            propagator: Propagator::default(),
            plans: FxHashMap::default(),
            outcomes: FxHashMap::default(),
            starts: FxHashMap::default(),
            reached: Vec::new(),
            pattern: Vec::new(),
            blocks: 0,
        })
    }

    /// A measure of the memory that the caches take.
    pub fn size(&self) -> usize {
        self.graph.size() + self.blocks
    }

    /// The marks that a fact can be.
    pub fn marks_of(&self, what: What, matches: Matches) -> Marks {
        match what {
            What::Event(id) => {
                let possible = self.bindings[id.0].iter().filter(|binding| binding.bit & matches.possible != 0);
                possible.fold(0, |marks, binding| marks | binding.mark)
            }
            What::State(key) => {
                self.graph.marks.iter().position(|mark| mark.owner == Owner::State(key)).map_or(0, |bit| 1 << bit)
            }
        }
    }

    /// The rules that apply to a fact.
    pub fn rules_of(&self, what: What, matches: Matches) -> smallvec::SmallVec<[usize; 8]> {
        let What::Event(id) = what else { return Default::default() };
        let certain = self.bindings[id.0].iter().filter(|binding| binding.bit & matches.certain != 0);
        certain.flat_map(|binding| binding.rules.iter().copied()).collect()
    }

    /// Whether a port of which nothing is known can be taken to have come from time zero to an event with these marks.
    pub fn is_afresh(&self, marks: Marks) -> bool {
        marks != 0 && marks & !self.afresh == 0
    }

    /// Each way in which a timer of the view can be running.
    pub fn runs(&self) -> impl Iterator<Item = &Run> {
        self.graph.automaton.timers.iter().flat_map(|timer| &timer.runs).map(|(_, run)| run)
    }

    pub fn has_logged_variables(&self) -> bool {
        !self.logged.is_empty()
    }

    /// The way in which an event is followed first.
    pub fn usual_mode(&mut self, fact: &Fact) -> Mode {
        Mode { order: Order::One, domain: self.domain([fact].into_iter()) }
    }

    /// The values that these facts offer the `logged` variables.
    pub fn domain<'a>(&mut self, facts: impl Iterator<Item = &'a Fact>) -> u32 {
        if self.logged.is_empty() {
            return 0;
        }
        let mut values: Vec<(VariableId, i64)> = facts.flat_map(|fact| self.offered_by(fact)).collect();
        values.sort_unstable();
        values.dedup();
        self.graph.domains.insert_full(values).0 as u32
    }

    /// The values that one fact offers to the `logged` variables.
    pub fn offered_by(&self, fact: &Fact) -> impl Iterator<Item = (VariableId, i64)> {
        let fields = self.logged.iter().filter(move |(_, event, _)| fact.what == What::Event(*event));
        fields.filter_map(move |&(id, _, field)| Some((id, fact.values[field]?)))
    }

    pub fn groups(&self, config: ConfigId) -> Rc<[Group]> {
        self.configs.groups(config)
    }

    /// What the states of a configuration know of the shared inputs.
    pub fn valuations(&mut self, config: ConfigId) -> Rc<[Valuation]> {
        let Self { graph, configs, shared, valuations, .. } = self;
        Rc::clone(valuations.entry(config).or_insert_with(|| {
            let of = |&node: &NodeId| -> Valuation {
                shared.iter().filter_map(|&id| Some((id, graph.automaton.value_of(id, graph.slots(node))?))).collect()
            };
            let all: BTreeSet<Valuation> =
                configs.groups(config).iter().flat_map(|group| &group.nodes).map(of).collect();
            all.into_iter().collect()
        }))
    }

    /// The rule with this index, ready to judge states.
    pub fn filter(&mut self, rule: usize) -> Filter<'_> {
        Filter {
            graph: &mut self.graph,
            configs: &mut self.configs,
            partitions: &mut self.partitions,
            rule: &self.rules[rule],
        }
    }

    /// The states before the log's first event.
    pub fn start(&mut self, idle: bool, mode: Mode) -> Result<StateSet, Trouble> {
        if let Some(set) = self.starts.get(&(idle, mode)) {
            return set.clone().ok_or(Trouble::TooLarge);
        }
        self.starts.insert((idle, mode), None);
        let start = if idle {
            from_idle(&mut self.graph, mode)?
        } else {
            from_anywhere(&mut self.graph, mode, &self.mid_flight)?
        };
        let (groups, zones): (Vec<Group>, Vec<Zone>) = start.into_iter().unzip();
        let set = StateSet { config: self.configs.intern(groups), zones: (0..).zip(zones).collect() };
        self.starts.insert((idle, mode), Some(set.clone()));
        Ok(set)
    }

    /// The states of both, whose zones count from the same timestamp.
    pub fn union(&mut self, first: &StateSet, second: &StateSet) -> StateSet {
        let (mine, theirs) = (self.groups(first.config), self.groups(second.config));
        let moved = second.zones.iter().map(|(group, zone)| (group + mine.len() as u32, zone.clone()));
        let zones = first.zones.iter().cloned().chain(moved).collect();
        StateSet { config: self.configs.intern([&mine[..], &theirs].concat()), zones }
    }

    pub fn closure(&mut self, config: ConfigId, label: Label) -> Result<Closure, Trouble> {
        let groups = self.groups(config);
        Closure::explore(&mut self.graph, &groups, label)
    }

    fn plan(&mut self, config: ConfigId, label: Label) -> Result<Rc<Plan>, Trouble> {
        if let Some(plan) = self.plans.get(&(config, label)) {
            return plan.clone().ok_or(Trouble::TooLarge);
        }
        let plan = match self.closure(config, label) {
            Ok(closure) => Some(Rc::new(Plan::new(&self.graph, &closure))),
            Err(Trouble::TooLarge) => None,
            Err(other) => return Err(other),
        };
        self.blocks += plan.as_ref().map_or(0, |plan| plan.blocks.len());
        self.plans.insert((config, label), plan.clone());
        plan.ok_or(Trouble::TooLarge)
    }

    /// Puts into `next` the states just after an event. It has no zones if nothing explains the event.
    pub fn advance(
        &mut self,
        set: &StateSet,
        (label, at): (Label, Timestamp),
        waivers: &[Waiver],
        next: &mut StateSet,
    ) -> Result<(), Trouble> {
        let plan = self.plan(set.config, label)?;
        self.propagator.run(&self.graph, &plan, &set.zones, at, waivers)?;
        let Self { propagator, reached, pattern, .. } = self;
        propagator.reached(&plan, reached);
        // Blocks that came out with equal zones become one group. `pattern` lists each block and then its group.
        let mut leaders: smallvec::SmallVec<[u32; 16]> = smallvec::SmallVec::new();
        pattern.clear();
        let mut count = 0;
        for &block in reached.iter() {
            let shape = |block: u32| plan.blocks[block as usize].group.shape;
            let same = |&leader: &u32| {
                shape(leader) == shape(block) && propagator.zones_of(leader).eq(propagator.zones_of(block))
            };
            let group = leaders.iter().position(same).unwrap_or_else(|| {
                for zone in propagator.zones_of(block) {
                    match next.zones.get_mut(count) {
                        Some((group, old)) => {
                            *group = leaders.len() as u32;
                            old.clone_from(zone);
                        }
                        None => next.zones.push((leaders.len() as u32, zone.clone())),
                    }
                    count += 1;
                }
                leaders.push(block);
                leaders.len() - 1
            });
            pattern.extend([block, group as u32]);
        }
        next.zones.truncate(count);
        if count > MOST_HELD {
            return Err(Trouble::TooLarge);
        }
        if let Some(&config) = self.outcomes.get(&(set.config, label)).and_then(|known| known.get(&self.pattern)) {
            next.config = config;
            return Ok(());
        }
        let empty = |&block: &u32| Group { shape: plan.blocks[block as usize].group.shape, nodes: Vec::new() };
        let mut groups: Vec<Group> = leaders.iter().map(empty).collect();
        for pair in self.pattern.chunks_exact(2) {
            groups[pair[1] as usize].nodes.extend(&plan.blocks[pair[0] as usize].group.nodes);
        }
        next.config = self.configs.intern(groups);
        self.outcomes.entry((set.config, label)).or_default().insert(self.pattern.clone(), next.config);
        Ok(())
    }

    /// The same states in an observer for the same key.
    pub fn carry(&self, set: &StateSet, to: &mut Self) -> StateSet {
        let group = |group: &Group| {
            let nodes = group.nodes.iter().map(|&id| {
                let node = self.graph.node(id);
                to.graph.intern(self.graph.slots(id), node.marks, node.urgent)
            });
            let nodes: Vec<u32> = nodes.collect();
            Group { shape: to.graph.node(nodes[0]).shape, nodes }
        };
        let groups = self.groups(set.config).iter().map(group).collect();
        StateSet { config: to.configs.intern(groups), zones: set.zones.clone() }
    }
}
