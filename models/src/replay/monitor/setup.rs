//! Gives a port its views, and keeps them up to date with what the log has turned out to hold.

use std::rc::Rc;

use poecheck_spec::EventId;

use super::port::{PortMonitor, PortState};
use super::view::{Recording, ViewState};
use crate::ModelError;
use crate::replay::closure::mark::{Marks, Owner};
use crate::replay::observer::binding::ViewKey;
use crate::replay::observer::catalog::Catalog;
use crate::replay::observer::profile::Profile;
use crate::replay::source::Source;

/// An observer's caches are emptied when they pass this size, which is about 300 MB.
const LARGEST_OBSERVER: usize = 600_000;

/// Gives a port a state for each of these views, and says whether any has other events recorded than it had.
pub(crate) fn set_views(
    monitor: &mut PortMonitor<'_>,
    keys: &[ViewKey],
    sources: &[Rc<Source>],
    idle: bool,
) -> Result<bool, ModelError> {
    let PortMonitor { catalog, shared, port, index } = monitor;
    let (mut old, mut changed) = (std::mem::take(&mut port.views), false);
    for key in keys {
        let observer = catalog.observer_for(key)?;
        let mut view = match old.iter().position(|view| view.observer == observer) {
            Some(position) => old.swap_remove(position),
            None => ViewState::new(observer, idle),
        };
        for (file, source) in sources.iter().enumerate().take(shared.profile.source_count()) {
            let shown = |listed| marks_shown(catalog, &shared.profile, observer, (file, listed), *index);
            let stated = shown(source.records.as_deref());
            let (now, usual) = (if source.lossy { 0 } else { stated }, if stated == 0 { shown(None) } else { stated });
            match view.recordings.get_mut(file) {
                Some(recording) => {
                    changed |= recording.now != now || (source.lossy && recording.usual != usual);
                    *recording = Recording { now, since: recording.since & now, usual };
                }
                None => view.recordings.push(Recording { now, since: now, usual }),
            }
        }
        port.views.push(view);
    }
    old.iter_mut().for_each(|view| view.confirm_measures(&mut shared.summary));
    Ok(changed)
}

/// The marks of an observer that a file, with its list of recorded events if it has one, shows on a port.
fn marks_shown(
    catalog: &Catalog,
    profile: &Profile,
    observer: usize,
    file: (usize, Option<&[EventId]>),
    port: usize,
) -> Marks {
    let shown = catalog.observers[observer].graph.marks.iter().enumerate().filter(|(_, mark)| match mark.owner {
        Owner::Observation(index) => profile.records(catalog, file, port, &catalog.spec.observations[index]),
        Owner::State(key) => profile.records_state(file.0, key),
    });
    shown.fold(0, |marks, (bit, _)| marks | 1 << bit)
}

/// Replaces each observer of a port that has grown too large by an empty one.
pub(crate) fn trim_caches(catalog: &mut Catalog, ports: &mut [PortState], port: usize) -> Result<(), ModelError> {
    for position in 0..ports[port].views.len() {
        let index = ports[port].views[position].observer;
        let old = &catalog.observers[index];
        if old.size() <= LARGEST_OBSERVER {
            continue;
        }
        let mut new = catalog.new_observer(&old.key)?;
        for view in ports.iter_mut().flat_map(|port| &mut port.views).filter(|view| view.observer == index) {
            view.carry(old, &mut new);
        }
        catalog.observers[index] = new;
    }
    Ok(())
}
