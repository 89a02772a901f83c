//! One view compiled for one choice of inputs, with the caches that make each event cheap.

use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexSet;
use poecheck_spec::{EventId, VariableId};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::advance::{Sweep, Timestamp, Waiver};
use super::catalog::{Catalog, Reading, ViewKey};
use super::graph::{Graph, Mark, Marks, Mode, Order, Owner};
use super::plan::{Class, Label, Paths};
use super::quotient::Plan;
use super::rules::{CompiledRule, Sieves};
use super::{Fact, Trouble, What, start};
use crate::{Automaton, Code, ModelError, Zone};

/// An index into [`Tracker::configs`].
pub(super) type ConfigId = u32;

/// The most zones that can explain a log at one event.
const MOST_HELD: usize = 20_000;

/// A set of symbolic states: zones, each for all the nodes of one class of a configuration.
#[derive(Clone, Debug, Default)]
pub(super) struct Belief {
    pub config: ConfigId,
    pub zones: Vec<(u32, Zone)>,
}

/// What a view has to say of one observation.
#[derive(Debug, Default)]
pub(super) struct Binding {
    /// Its bit among its event's observations.
    pub bit: u64,
    pub mark: Marks,
    /// Indices into [`Tracker::rules`].
    pub rules: Vec<usize>,
}

pub(super) struct Tracker {
    pub key: ViewKey,
    pub graph: Graph,
    /// By event.
    pub bindings: Vec<Vec<Binding>>,
    pub rules: Vec<CompiledRule>,
    pub configs: IndexSet<Rc<[Class]>, FxBuildHasher>,
    pub sieves: Sieves,
    pub sweep: Sweep,
    /// The marks of the observations that are `afresh`.
    pub afresh: Marks,
    mid_flight: Code,
    /// `(variable, event, field)` for each `logged` variable that a diagram assigns here.
    logged: Vec<(VariableId, EventId, usize)>,
    /// `None` where the unseen paths are too many.
    plans: FxHashMap<(ConfigId, Label), Option<Rc<Plan>>>,
    /// For a step and the stages that it reached, grouped by equal zones, the configuration after it.
    outcomes: FxHashMap<(ConfigId, Label), FxHashMap<Vec<u32>, ConfigId>>,
    starts: FxHashMap<(bool, Mode), Option<Belief>>,
    reached: Vec<u32>,
    pattern: Vec<u32>,
    /// How many stages the plans have in all.
    stages: usize,
}

impl Tracker {
    pub fn new(catalog: &Catalog, key: &ViewKey) -> Result<Self, ModelError> {
        let spec = &catalog.spec;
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
        for entry in &catalog.entries {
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
            if catalog.state_keys[state.0].1.iter().any(|(id, _)| automaton.diagrams().any(|active| active == *id)) {
                let code = automaton.watch(&catalog.in_state(state));
                add_mark(Owner::State(state), Some(code.clone()), None, Some(code))?;
            }
        }
        let assigned = (0..spec.variables.len()).map(VariableId).filter(|&id| automaton.assigns(id));
        let logged = assigned.flat_map(|id| spec[id].logged.iter().map(move |&(event, field)| (id, event, field)));
        Ok(Self {
            key: key.clone(),
            logged: logged.collect(),
            afresh,
            mid_flight: spec[key.view].mid_flight.as_ref().map_or(Code::Constant(1), |it| automaton.compile(&it.expr)),
            graph: Graph::new(automaton, marks),
            bindings,
            rules,
            configs: IndexSet::default(),
            sieves: Sieves::default(),
            sweep: Sweep::default(),
            plans: FxHashMap::default(),
            outcomes: FxHashMap::default(),
            starts: FxHashMap::default(),
            reached: Vec::new(),
            pattern: Vec::new(),
            stages: 0,
        })
    }

    /// A measure of the memory that the caches take.
    pub fn size(&self) -> usize {
        self.graph.size() + self.stages
    }

    /// The marks that a fact can be.
    pub fn marks_of(&self, what: What, reading: Reading) -> Marks {
        match what {
            What::Event(id) => {
                let possible = self.bindings[id.0].iter().filter(|binding| binding.bit & reading.possible != 0);
                possible.fold(0, |marks, binding| marks | binding.mark)
            }
            What::State(key) => {
                self.graph.marks.iter().position(|mark| mark.owner == Owner::State(key)).map_or(0, |bit| 1 << bit)
            }
        }
    }

    /// The rules that apply to a fact.
    pub fn rules_of(&self, what: What, reading: Reading) -> smallvec::SmallVec<[usize; 8]> {
        let What::Event(id) = what else { return Default::default() };
        let certain = self.bindings[id.0].iter().filter(|binding| binding.bit & reading.certain != 0);
        certain.flat_map(|binding| binding.rules.iter().copied()).collect()
    }

    pub fn has_logged_variables(&self) -> bool {
        !self.logged.is_empty()
    }

    /// The way in which an event is followed first.
    pub fn usual_mode(&mut self, fact: &Fact) -> Mode {
        Mode { order: Order::Quick, domain: self.domain([fact].into_iter()) }
    }

    /// The values that these facts offer the `logged` variables.
    pub fn domain<'a>(&mut self, facts: impl Iterator<Item = &'a Fact>) -> u32 {
        if self.logged.is_empty() {
            return 0;
        }
        let mut values = Vec::new();
        for fact in facts {
            let fields = self.logged.iter().filter(|(_, event, _)| fact.what == What::Event(*event));
            values.extend(fields.filter_map(|&(id, _, field)| Some((id, fact.values[field]?))));
        }
        values.sort_unstable();
        values.dedup();
        self.graph.domains.insert_full(values).0 as u32
    }

    pub fn config(&mut self, mut classes: Vec<Class>) -> ConfigId {
        for class in &mut classes {
            class.nodes.sort_unstable();
            class.nodes.dedup();
        }
        self.configs.insert_full(classes.into()).0 as ConfigId
    }

    pub fn classes(&self, config: ConfigId) -> Rc<[Class]> {
        Rc::clone(&self.configs[config as usize])
    }

    /// The states before the log's first event.
    pub fn start(&mut self, idle: bool, mode: Mode) -> Result<Belief, Trouble> {
        // Every order of steps is tried from here on, but that many orders cannot be tried for all of the past.
        let mode = Mode { order: Order::Quick, ..mode };
        if let Some(belief) = self.starts.get(&(idle, mode)) {
            return belief.clone().ok_or(Trouble::TooLarge);
        }
        self.starts.insert((idle, mode), None);
        let start = if idle {
            start::idle(&mut self.graph, mode)?
        } else {
            start::anywhere(&mut self.graph, mode, &self.mid_flight)?
        };
        let (classes, zones): (Vec<Class>, Vec<Zone>) = start.into_iter().unzip();
        let belief = Belief { config: self.config(classes), zones: (0..).zip(zones).collect() };
        self.starts.insert((idle, mode), Some(belief.clone()));
        Ok(belief)
    }

    /// The states of both.
    pub fn union(&mut self, first: &Belief, second: &Belief) -> Belief {
        let (mine, theirs) = (self.classes(first.config), self.classes(second.config));
        let moved = second.zones.iter().map(|(class, zone)| (class + mine.len() as u32, zone.clone()));
        let zones = first.zones.iter().cloned().chain(moved).collect();
        Belief { config: self.config([&mine[..], &theirs].concat()), zones }
    }

    pub fn paths(&mut self, config: ConfigId, label: Label) -> Result<Paths, Trouble> {
        let classes = self.classes(config);
        Paths::explore(&mut self.graph, &classes, label)
    }

    fn plan(&mut self, config: ConfigId, label: Label) -> Result<Rc<Plan>, Trouble> {
        if let Some(plan) = self.plans.get(&(config, label)) {
            return plan.clone().ok_or(Trouble::TooLarge);
        }
        let plan = match self.paths(config, label) {
            Ok(paths) => Some(Rc::new(Plan::new(&self.graph, &paths))),
            Err(Trouble::TooLarge) => None,
            Err(other) => return Err(other),
        };
        self.stages += plan.as_ref().map_or(0, |plan| plan.stages.len());
        self.plans.insert((config, label), plan.clone());
        plan.ok_or(Trouble::TooLarge)
    }

    /// Puts into `next` the states just after an event. It has no zones if nothing explains the event.
    pub fn advance(
        &mut self,
        belief: &Belief,
        (label, at): (Label, Timestamp),
        waivers: &[Waiver],
        next: &mut Belief,
    ) -> Result<(), Trouble> {
        let plan = self.plan(belief.config, label)?;
        self.sweep.run(&self.graph, &plan, &belief.zones, at, waivers)?;
        let Self { sweep, reached, pattern, .. } = self;
        sweep.reached(&plan, reached);
        // Stages that came out with equal zones become one class. `pattern` lists each stage and then its class.
        let mut leaders: smallvec::SmallVec<[u32; 16]> = smallvec::SmallVec::new();
        pattern.clear();
        let mut count = 0;
        for &stage in reached.iter() {
            let shape = |stage: u32| plan.stages[stage as usize].class.shape;
            let same =
                |&leader: &u32| shape(leader) == shape(stage) && sweep.zones_of(leader).eq(sweep.zones_of(stage));
            let class = leaders.iter().position(same).unwrap_or_else(|| {
                for zone in sweep.zones_of(stage) {
                    match next.zones.get_mut(count) {
                        Some((class, old)) => {
                            *class = leaders.len() as u32;
                            old.clone_from(zone);
                        }
                        None => next.zones.push((leaders.len() as u32, zone.clone())),
                    }
                    count += 1;
                }
                leaders.push(stage);
                leaders.len() - 1
            });
            pattern.extend([stage, class as u32]);
        }
        next.zones.truncate(count);
        if count > MOST_HELD {
            return Err(Trouble::TooLarge);
        }
        if let Some(&config) = self.outcomes.get(&(belief.config, label)).and_then(|known| known.get(&self.pattern)) {
            next.config = config;
            return Ok(());
        }
        let empty = |&stage: &u32| Class { shape: plan.stages[stage as usize].class.shape, nodes: Vec::new() };
        let mut classes: Vec<Class> = leaders.iter().map(empty).collect();
        for pair in self.pattern.chunks_exact(2) {
            classes[pair[1] as usize].nodes.extend(&plan.stages[pair[0] as usize].class.nodes);
        }
        next.config = self.config(classes);
        self.outcomes.entry((belief.config, label)).or_default().insert(self.pattern.clone(), next.config);
        Ok(())
    }

    /// The same states in a tracker for the same key.
    pub fn carry(&self, belief: &Belief, to: &mut Self) -> Belief {
        let class = |class: &Class| {
            let nodes = class.nodes.iter().map(|&id| {
                let node = self.graph.node(id);
                to.graph.intern(self.graph.slots(id), node.marks, node.urgent)
            });
            let nodes: Vec<u32> = nodes.collect();
            Class { shape: to.graph.node(nodes[0]).shape, nodes }
        };
        let classes = self.classes(belief.config).iter().map(class).collect();
        Belief { config: to.config(classes), zones: belief.zones.clone() }
    }
}
