//! Sets of symbolic states.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::Zone;
use crate::replay::closure::paths::Group;

/// An index into [`Configs`].
pub(crate) type ConfigId = u32;

/// A set of symbolic states: zones, each for all the nodes of one group of a configuration.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct StateSet {
    pub config: ConfigId,
    pub zones: Vec<(u32, Zone)>,
}

/// The discrete parts of the state sets met so far.
#[derive(Default)]
pub(crate) struct Configs(IndexSet<Rc<[Group]>, FxBuildHasher>);

impl Configs {
    pub fn intern(&mut self, mut groups: Vec<Group>) -> ConfigId {
        for group in &mut groups {
            group.nodes.sort_unstable();
            group.nodes.dedup();
        }
        self.0.insert_full(groups.into()).0 as ConfigId
    }

    pub fn groups(&self, config: ConfigId) -> Rc<[Group]> {
        Rc::clone(&self.0[config as usize])
    }
}
