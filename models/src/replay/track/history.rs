//! The past of a port in one view, kept so that it can be followed again.

use poecheck_spec::Reactions;

use super::event::{Arrival, Observed, next_in_order};
use super::measure::Measure;
use super::position::Position;
use crate::ModelError;
use crate::replay::closure::graph::{Mode, Order};
use crate::replay::closure::mark::Marks;
use crate::replay::closure::propagate::Waiver;
use crate::replay::finding::Summary;
use crate::replay::limit::Trouble;
use crate::replay::observer::view::Observer;

/// A fault is looked for among at least this many events, and at most twice as many.
const RECENT: usize = 24;
/// At this many events, the older half is dropped.
const MOST_KEPT: usize = 1024;
/// The most steps tried in following one batch of events in every order.
const MOST_TRIES: usize = 5_000;

/// The outcome of running the recent past again.
#[derive(Clone)]
pub(crate) struct Rerun {
    pub position: Position,
    pub measures: Vec<Measure>,
}

pub(crate) struct History {
    /// Where `events` begin. It holds every state that the port can have been in.
    pub origin: Position,
    /// Whether it holds no others, and no event is left out, so that a run from it does explain the log.
    pub complete: bool,
    pub events: Vec<Observed>,
    /// The index of the first recent event.
    pub recent: usize,
    /// The positions before the recent events, and before their second half.
    pub checkpoints: (Position, Option<Position>),
    /// What each half has measured. It counts only once no violation can show that the events meant something else.
    measures: [Vec<Measure>; 2],
}

impl History {
    pub fn new(origin: Position) -> Self {
        let checkpoints = (origin.clone(), None);
        Self { origin, complete: true, events: Vec::new(), recent: 0, checkpoints, measures: Default::default() }
    }

    /// Adds the event that led to `position`, and what it measured.
    pub fn push(&mut self, event: Observed, position: &Position, measures: &[Measure], summary: &mut Summary) {
        self.events.push(event);
        self.measures[usize::from(self.checkpoints.1.is_some())].extend(measures);
        if (self.events.len() - self.recent).is_multiple_of(RECENT)
            && let Some(middle) = self.checkpoints.1.replace(position.clone())
        {
            self.checkpoints.0 = middle;
            self.recent += RECENT;
            self.measures[0].drain(..).for_each(|measure| summary.record(&measure));
            self.measures.swap(0, 1);
        }
    }

    /// Adds events that led to `position` in a way that [`History::rerun`] would not find.
    pub fn skip(&mut self, events: Vec<Observed>, position: &Position) {
        self.events.extend(events);
        (self.recent, self.checkpoints) = (self.events.len(), (position.clone(), None));
    }

    /// The same history, with the latest of the recent moments whose events are not in the order in which the spec
    /// lists their kinds put in that order, which is as a rule that of time. It holds only the recent events.
    pub fn in_usual_order(&self) -> Option<Self> {
        let mut events = self.events[self.recent..].to_vec();
        let moments = events.chunk_by_mut(|first, second| first.arrival.moment == second.arrival.moment);
        let moment = moments.rev().find(|moment| !moment.is_sorted_by_key(|event| event.fact().what))?;
        // What can have gone unseen belongs to a place in the log, and not to the event that stands there.
        let unseen: Vec<(Marks, Marks)> = moment.iter().map(|event| (event.recorded, event.expected)).collect();
        moment.sort_by_key(|event| event.fact().what);
        moment.iter_mut().zip(unseen).for_each(|(event, unseen)| (event.recorded, event.expected) = unseen);
        Some(Self { events, ..Self::new(self.checkpoints.0.clone()) })
    }

    /// What the recent events have measured, which is then forgotten.
    pub fn take_measures(&mut self) -> Vec<Measure> {
        std::mem::take(&mut self.measures).concat()
    }

    /// Follows the recent events and then `last` again, with further waivers. With `excused`, the rule with the first
    /// index is not applied to the recent events from the second index on.
    pub fn rerun(
        &self,
        observer: &mut Observer,
        last: &Observed,
        extra: &[Waiver],
        excused: Option<(usize, usize)>,
    ) -> Result<Option<Rerun>, Trouble> {
        let mut position = self.checkpoints.0.clone();
        let waivers: Vec<Waiver> = position.waivers.iter().chain(extra).copied().collect();
        let mut measures = Vec::new();
        for (index, event) in self.events[self.recent..].iter().chain([last]).enumerate() {
            let excused = excused.filter(|(_, from)| index >= *from).map(|(rule, _)| rule);
            let mode = observer.usual_mode(event.fact());
            if !position.pass(observer, (event, mode), (&waivers, excused), &mut measures)? {
                return Ok(None);
            }
        }
        position.keep_needed(observer, &waivers);
        Ok(Some(Rerun { position, measures }))
    }

    /// Keeps the history within its size. The origin moves up exactly where that is cheap or cannot be avoided.
    /// Otherwise what is dropped can only have ruled runs out, so no violation rests on dropping it.
    pub fn shorten(&mut self, observer: &mut Observer) -> Result<(), ModelError> {
        if self.events.len() < MOST_KEPT {
            return Ok(());
        }
        let interruptible = observer.graph.reactions == Some(Reactions::Interruptible);
        let events = &self.events;
        let mut cuts =
            (MOST_KEPT / 2..self.recent).filter(|&at| events[at - 1].arrival.batch != events[at].arrival.batch);
        let Some(half) = cuts.clone().next() else { return Ok(()) };
        if !interruptible && let Some(cut) = cuts.find(|&at| observer.is_afresh(events[at].marks)) {
            self.forget_before(cut, None);
        } else if interruptible || !self.thin(half) {
            let older = &self.events[..half];
            let order = if interruptible { Order::Interrupted } else { Order::Every };
            let origin = match older.iter().any(Observed::may_hide_more) {
                true => None,
                false => match follow(observer, &self.origin, older, order, older.len()) {
                    Err(Trouble::Spec(error)) => return Err(error),
                    found => found.ok().flatten(),
                },
            };
            self.forget_before(half, origin);
        }
        Ok(())
    }

    /// Drops the readings and other events that mark no step from the first `count`, if they are most of them.
    fn thin(&mut self, count: usize) -> bool {
        if self.events[..count].iter().filter(|event| event.marks == 0).count() < count / 2 {
            return false;
        }
        let (mut kept, mut recorded) = (Vec::new(), Marks::MAX);
        for mut event in self.events.drain(..count) {
            recorded &= event.recorded;
            if event.marks != 0 {
                event.recorded = std::mem::replace(&mut recorded, Marks::MAX);
                kept.push(event);
            }
        }
        self.events[0].recorded &= recorded;
        (self.recent, self.complete) = (self.recent - (count - kept.len()), false);
        self.events.splice(..0, kept);
        true
    }

    /// With no `origin`, the port can have been anywhere.
    fn forget_before(&mut self, mut cut: usize, origin: Option<Position>) {
        if origin.is_none() {
            self.complete = false;
            cut += self.events[cut..self.recent].iter().take_while(|event| event.marks == 0).count();
        }
        self.origin = origin.unwrap_or_else(|| Position::new(false));
        self.events.drain(..cut);
        self.recent -= cut;
    }
}

/// Where the events lead from `start`, with those of each batch in any order that their source allows. The events from
/// the index `pooled` on offer their values to each other's steps.
pub(crate) fn follow(
    observer: &mut Observer,
    start: &Position,
    events: &[Observed],
    order: Order,
    pooled: usize,
) -> Result<Option<Position>, Trouble> {
    let pool = observer.domain(events[pooled..].iter().map(Observed::fact));
    let (mut position, mut index) = (start.clone(), 0);
    for batch in events.chunk_by(|first, second| first.arrival.batch == second.arrival.batch) {
        index += batch.len();
        let domain = if index > pooled { pool } else { observer.domain(batch.iter().map(Observed::fact)) };
        let mode = Mode { order, domain };
        let passed = match batch {
            [only] => position.pass_as_it_is(observer, only, mode)?,
            _ => in_any_order(observer, &position, batch, mode)?.map(|after| position = after).is_some(),
        };
        if !passed {
            return Ok(None);
        }
    }
    Ok(Some(position))
}

fn in_any_order(
    observer: &mut Observer,
    start: &Position,
    batch: &[Observed],
    mode: Mode,
) -> Result<Option<Position>, Trouble> {
    // What may have gone unseen before one of them may have before whichever came first.
    let expected = batch.iter().fold(Marks::MAX, |all, event| all & event.expected);
    let batch: Vec<Observed> = batch.iter().map(|event| Observed { expected, ..event.clone() }).collect();
    let arrivals: Vec<&Arrival> = batch.iter().map(|event| &event.arrival).collect();
    let (mut frontier, mut tries) = (vec![(vec![false; batch.len()], start.clone())], 0);
    for _ in 0..batch.len() {
        for (done, position) in std::mem::take(&mut frontier) {
            for index in next_in_order(&arrivals, &done) {
                tries += 1;
                if tries > MOST_TRIES {
                    return Err(Trouble::TooLarge);
                }
                let (mut done, mut next) = (done.clone(), position.clone());
                done[index] = true;
                if next.pass_as_it_is(observer, &batch[index], mode)?
                    && !frontier
                        .iter()
                        .any(|(set, old)| (set, old.time, old.states()) == (&done, next.time, next.states()))
                {
                    frontier.push((done, next));
                }
            }
        }
    }
    Ok(frontier.into_iter().map(|(_, position)| position).reduce(|mut all, other| {
        all.join(observer, &other);
        all
    }))
}
