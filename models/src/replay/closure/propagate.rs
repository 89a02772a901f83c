//! Carries zones through a plan, with the timestamps of one event.

use poecheck_spec::{End, Expiry, ParameterId, Spec};
use smallvec::SmallVec;

use super::graph::{Graph, Shape};
use super::paths::Role;
use super::plan::{Move, NOW, Plan};
use crate::replay::limit::{MOST_ZONES, Trouble};
use crate::{Run, Zone};

/// Each new zone of a block is compared with all the others, so unseen loops have to be given up long before
/// the limit on zones.
const MOST_COMPARISONS: usize = 10_000_000;

/// A bound of a parameter that the hardware is allowed to break.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Waiver {
    pub parameter: ParameterId,
    pub end: End,
    /// By how many microseconds, or [`Zone::UNBOUNDED`].
    pub by: i64,
}

impl Waiver {
    /// The end of the run's range that it lets off, if any.
    pub fn frees(self, spec: &Spec, run: &Run) -> Option<End> {
        let timer = &spec[run.id];
        let end = match (timer.expiry, self.end) {
            (Expiry::Within, end) | (Expiry::AtMin, end @ End::Min) | (Expiry::AtMax, end @ End::Max) => end,
            (Expiry::ByMin, End::Min) => End::Max,
            _ => return None,
        };
        (timer.parameter == self.parameter).then_some(end)
    }
}

/// When a run can expire, given the waivers.
fn range(spec: &Spec, run: &Run, waivers: &[Waiver]) -> (i64, i64) {
    waivers.iter().fold((run.min, run.max), |(min, max), waiver| match waiver.frees(spec, run) {
        Some(End::Min) => (min.saturating_sub(waiver.by).max(0), max),
        Some(End::Max) => (min, max.saturating_add(waiver.by)),
        None => (min, max),
    })
}

/// When the next event is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timestamp {
    /// From the latest event's timestamp.
    pub after: i64,
    pub uncertainty: i64,
}

/// A timer that ends at an event in every explanation of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ended {
    pub parameter: ParameterId,
    /// The widest of its runs' ranges.
    pub min: i64,
    pub max: i64,
    pub expiry: Expiry,
    /// The earliest and latest start, counted from the previous event's timestamp.
    pub start: (i64, i64),
}

/// Working memory, kept from one event to the next.
#[derive(Default)]
pub(crate) struct Propagator {
    zones: Vec<Zone>,
    /// For each zone in use, its block, and whether a larger one has replaced it.
    entries: Vec<(u32, bool)>,
    /// For each block, its zones that no other includes.
    held: Vec<Vec<u32>>,
    comparisons: usize,
    limits: Vec<i64>,
    guarded: Option<Zone>,
    /// For the ways to the event that need no further event, and for the others. `None` until there is such a way.
    ended: [Option<SmallVec<[Ended; 2]>>; 2],
}

impl Propagator {
    /// Finds the zones of every block. Those after the event count from its timestamp.
    pub fn run(
        &mut self,
        graph: &Graph,
        plan: &Plan,
        start: &[(u32, Zone)],
        at: Timestamp,
        waivers: &[Waiver],
    ) -> Result<(), Trouble> {
        self.entries.drain(..).for_each(|(block, _)| self.held[block as usize].clear());
        if self.held.len() < plan.blocks.len() {
            self.held.resize(plan.blocks.len(), Vec::new());
        }
        self.ended = [None, None];
        self.comparisons = 0;
        for (group, zone) in start {
            for &block in &plan.seeds[*group as usize] {
                self.set_limits(graph, plan.blocks[block as usize].group.shape, at, waivers);
                let spare = self.spare();
                let (seed, limits) = (&mut self.zones[spare], &self.limits);
                seed.clone_from(zone);
                if limits.iter().enumerate().all(|(index, &limit)| seed.at_most(NOW + index, limit)) {
                    self.enter(graph, plan, block, at, waivers);
                }
            }
        }
        let mut next = 0;
        let mut guarded = self.guarded.take().unwrap_or_else(|| Zone::zero(0));
        while let Some(&(block, replaced)) = self.entries.get(next) {
            if self.entries.len() > MOST_ZONES || self.comparisons > MOST_COMPARISONS {
                return Err(Trouble::TooLarge);
            }
            for step in plan.blocks[block as usize].moves.iter().filter(|_| !replaced) {
                self.follow(graph, plan, (next, step), (at, waivers), &mut guarded);
            }
            next += 1;
        }
        self.guarded = Some(guarded);
        Ok(())
    }

    fn follow(
        &mut self,
        graph: &Graph,
        plan: &Plan,
        (from, step): (usize, &Move),
        (at, waivers): (Timestamp, &[Waiver]),
        guarded: &mut Zone,
    ) {
        let spec = &**graph.automaton.spec();
        let role = plan.blocks[step.to as usize].role;
        let earliest = match role {
            Role::After | Role::Owing => Some(at.after - at.uncertainty),
            Role::Along => Some(at.after - at.uncertainty - graph.same_step),
            Role::Waiting | Role::Passing => None,
        };
        let expiry = step.expired.map(|(clock, run)| (clock, range(spec, &run, waivers).0));
        let zone = &self.zones[from];
        if earliest.is_some_and(|earliest| zone.greatest(NOW) < earliest)
            || expiry.is_some_and(|(clock, min)| zone.greatest(clock) < min)
        {
            return;
        }
        let mut starts: SmallVec<[(i64, i64); 2]> = SmallVec::new();
        let spare = self.spare();
        let (zones, new) = self.zones.split_at_mut(spare);
        let mut zone = &zones[from];
        if earliest.is_some() || expiry.is_some_and(|(clock, min)| zone.least(clock) < min) {
            guarded.clone_from(zone);
            if let Some(earliest) = earliest {
                guarded.at_least(NOW, earliest);
                // A start is read off before the guard applies, so that the limit cannot pass for a measurement.
                for &(clock, _) in step.measured.iter().filter(|_| role != Role::Along) {
                    starts.push((-guarded.bound(clock, NOW), guarded.bound(NOW, clock)));
                }
            }
            if expiry.is_some_and(|(clock, min)| !guarded.at_least(clock, min)) {
                return;
            }
            zone = guarded;
        }
        new[0].remap_from(zone, &step.sources);
        if earliest.is_some() {
            new[0].shift(NOW, -at.after);
            agree(&mut self.ended[usize::from(role != Role::After)], spec, step, &starts);
        }
        self.enter(graph, plan, step.to, at, waivers);
    }

    /// The timers that end at the event in every explanation. One that needs a further event counts only if all do.
    pub fn ended(&self) -> &[Ended] {
        self.ended.iter().flatten().next().map_or(&[], |ended| ended)
    }

    /// The index of storage for the next zone.
    fn spare(&mut self) -> usize {
        if self.zones.len() == self.entries.len() {
            self.zones.push(Zone::zero(0));
        }
        self.entries.len()
    }

    fn set_limits(&mut self, graph: &Graph, shape: Shape, at: Timestamp, waivers: &[Waiver]) {
        let spec = &**graph.automaton.spec();
        self.limits.clear();
        self.limits.push(at.after + at.uncertainty);
        match waivers {
            [] => self.limits.extend(graph.runs(shape).iter().map(|run| run.max)),
            _ => self.limits.extend(graph.runs(shape).iter().map(|run| range(spec, run, waivers).1)),
        }
    }

    /// Puts the spare zone into a block, unless one there includes it.
    fn enter(&mut self, graph: &Graph, plan: &Plan, block: u32, at: Timestamp, waivers: &[Waiver]) {
        let new = self.entries.len();
        if plan.blocks[block as usize].role == Role::Waiting {
            self.set_limits(graph, plan.blocks[block as usize].group.shape, at, waivers);
            self.zones[new].delay(&self.limits);
        }
        let (zones, held) = (&self.zones, &mut self.held[block as usize]);
        self.comparisons += held.len();
        if held.iter().any(|&old| zones[old as usize].includes(&zones[new])) {
            return;
        }
        held.retain(|old| {
            let replaced = zones[new].includes(&zones[*old as usize]);
            self.entries[*old as usize].1 = replaced;
            !replaced
        });
        held.push(new as u32);
        self.entries.push((block, false));
    }

    /// The zones of a block.
    pub fn zones_of(&self, block: u32) -> impl Iterator<Item = &Zone> {
        self.held[block as usize].iter().map(|&index| &self.zones[index as usize])
    }

    /// The blocks after the event that have zones, in rising order.
    pub fn reached(&self, plan: &Plan, out: &mut Vec<u32>) {
        let after = |block: &u32| plan.blocks[*block as usize].role.is_after();
        out.clear();
        out.extend(self.entries.iter().map(|&(block, _)| block).filter(after));
        out.sort_unstable();
        out.dedup();
    }
}

/// Keeps of the timers that end at the event those that this move ends too.
fn agree(agreed: &mut Option<SmallVec<[Ended; 2]>>, spec: &Spec, step: &Move, starts: &[(i64, i64)]) {
    let here = step.measured.iter().zip(starts).map(|((_, run), &start)| {
        let timer = &spec[run.id];
        Ended { parameter: timer.parameter, min: run.min, max: run.max, expiry: timer.expiry, start }
    });
    let Some(ended) = agreed else {
        *agreed = Some(here.collect());
        return;
    };
    if ended.is_empty() {
        return;
    }
    ended.retain(|old| {
        let Some(new) = here.clone().find(|new| new.parameter == old.parameter) else { return false };
        (old.min, old.max) = (old.min.min(new.min), old.max.max(new.max));
        old.start = (old.start.0.min(new.start.0), old.start.1.max(new.start.1));
        true
    });
}
