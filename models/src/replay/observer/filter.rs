//! Judges a rule in each state of a set, and drops the states that break it.

use std::rc::Rc;

use indexmap::IndexSet;
use poecheck_spec::Severity;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::state_set::{ConfigId, Configs, StateSet};
use crate::Slots;
use crate::automaton::UNKNOWN;
use crate::replay::closure::graph::Graph;
use crate::replay::closure::mark::NodeId;
use crate::replay::closure::paths::Group;
use crate::replay::finding::Breach;
use crate::replay::rule::{CompiledRule, Context, Ruling};

/// The nodes of a configuration, sorted by the slots that one rule reads.
struct Partition {
    /// One state for each combination of those slots.
    samples: Vec<Slots>,
    /// For each group, its nodes, split on the open inputs among those slots, each with its sample.
    groups: Vec<Vec<(NodeId, usize)>>,
}

/// A configuration without some nodes, and the new index of each group that is left.
type Sifted = (ConfigId, Rc<[Option<u32>]>);

#[derive(Default)]
pub(crate) struct Partitions {
    partitions: FxHashMap<(ConfigId, usize), Rc<Partition>>,
    sifted: FxHashMap<(ConfigId, usize, SmallVec<[u64; 2]>), Sifted>,
}

/// One rule of an observer, with what it needs to sort states.
pub(crate) struct Filter<'a> {
    pub graph: &'a mut Graph,
    pub configs: &'a mut Configs,
    pub partitions: &'a mut Partitions,
    pub rule: &'a CompiledRule,
}

impl Filter<'_> {
    /// Judges a rule. If it is broken in only some states and is no mere warning, drops those.
    pub fn judge(&mut self, set: &mut StateSet, log: &Context<'_>) -> Ruling {
        if let Some(ruling) = self.rule.blindly(self.graph.automaton.spec(), log) {
            return ruling;
        }
        let partition = self.partition(set.config);
        let (spec, rule) = (self.graph.automaton.spec(), self.rule);
        let mut broken: SmallVec<[u64; 2]> = SmallVec::from_elem(0, partition.samples.len().div_ceil(64));
        let (mut failures, mut kept, mut silent, mut undefined) = (0, false, false, None);
        for (bit, slots) in partition.samples.iter().enumerate() {
            match rule.in_state(spec, slots, log) {
                Some(Ruling::Broken) => {
                    broken[bit / 64] |= 1 << (bit % 64);
                    failures += 1;
                }
                Some(Ruling::Kept) => kept = true,
                Some(Ruling::Silent) | None => silent = true,
                fault @ Some(Ruling::Undefined(_)) => undefined = fault,
            }
        }
        // One state in which the rule has an answer and is not broken explains the log, whatever it is in the others.
        if let Some(fault) = undefined.filter(|_| !kept && !silent) {
            return fault;
        }
        if failures > 0 && failures == partition.samples.len() {
            return Ruling::Broken;
        }
        if failures > 0 && rule.severity(log) == Severity::Violation {
            let (config, moved) = self.sift(set.config, &partition, broken);
            set.config = config;
            set.zones.retain_mut(|(group, _)| moved[*group as usize].map(|new| *group = new).is_some());
        }
        if kept { Ruling::Kept } else { Ruling::Silent }
    }

    /// The breach, as it reads in the states that break the rule.
    pub fn breach(&mut self, set: &StateSet, log: &Context<'_>) -> Breach {
        let partition = self.partition(set.config);
        let spec = self.graph.automaton.spec();
        let breaks = |slots: &&Slots| self.rule.in_state(spec, slots, log) == Some(Ruling::Broken);
        self.rule.breach(spec, &Vec::from_iter(partition.samples.iter().filter(breaks).cloned()), log)
    }

    /// Whether the rule reads no more of the model than inputs, and some values of them do not break it.
    pub fn some_inputs_allow(&self, log: &Context<'_>) -> bool {
        let automaton = &self.graph.automaton;
        let only_inputs = self.rule.slots.iter().all(|&slot| automaton.blank[slot] == UNKNOWN);
        let mut waiting = Vec::from_iter(only_inputs.then(|| automaton.blank.clone()));
        while let Some(slots) = waiting.pop() {
            if let Some(&slot) = self.rule.slots.iter().find(|&&slot| slots[slot] == UNKNOWN) {
                waiting.extend(automaton.split(&slots, slot));
            } else if matches!(self.rule.in_state(automaton.spec(), &slots, log), Some(Ruling::Kept | Ruling::Silent)) {
                return true;
            }
        }
        false
    }

    fn partition(&mut self, config: ConfigId) -> Rc<Partition> {
        if let Some(partition) = self.partitions.partitions.get(&(config, self.rule.number)) {
            return Rc::clone(partition);
        }
        let (groups, read) = (self.configs.groups(config), &self.rule.slots);
        let mut seen: IndexSet<Vec<i32>, FxBuildHasher> = IndexSet::default();
        let mut partition = Partition { samples: Vec::new(), groups: Vec::new() };
        for group in groups.iter() {
            let mut nodes = Vec::new();
            for &id in &group.nodes {
                let (node, mut waiting) = (self.graph.node(id), vec![Slots::from_slice(self.graph.slots(id))]);
                while let Some(slots) = waiting.pop() {
                    if let Some(&slot) = read.iter().find(|&&slot| slots[slot] == UNKNOWN) {
                        waiting.extend(self.graph.automaton.split(&slots, slot));
                        continue;
                    }
                    let (sample, new) = seen.insert_full(read.iter().map(|&slot| slots[slot]).collect());
                    nodes.push((self.graph.intern(&slots, node.marks, node.urgent), sample));
                    partition.samples.extend(new.then_some(slots));
                }
            }
            partition.groups.push(nodes);
        }
        Rc::clone(self.partitions.partitions.entry((config, self.rule.number)).or_insert(Rc::new(partition)))
    }

    fn sift(&mut self, config: ConfigId, partition: &Partition, broken: SmallVec<[u64; 2]>) -> Sifted {
        let key = (config, self.rule.number, broken);
        if let Some(known) = self.partitions.sifted.get(&key) {
            return known.clone();
        }
        let (mut groups, mut moved) = (Vec::new(), Vec::new());
        for (old, nodes) in self.configs.groups(config).iter().zip(&partition.groups) {
            let kept = nodes.iter().filter(|(_, sample)| key.2[sample / 64] >> (sample % 64) & 1 == 0);
            let nodes: Vec<NodeId> = kept.map(|&(node, _)| node).collect();
            moved.push((!nodes.is_empty()).then_some(groups.len() as u32));
            groups.extend((!nodes.is_empty()).then_some(Group { shape: old.shape, nodes }));
        }
        let sifted: Sifted = (self.configs.intern(groups), moved.into());
        self.partitions.sifted.insert(key, sifted.clone());
        sifted
    }
}
