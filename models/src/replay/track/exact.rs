//! The complete search that has to fail before anything is held against a log.
//!
//! A monitor follows only some of the runs: one order of simultaneous steps, one order of the events of a batch, and
//! nothing unseen where the source is vague. Those are real runs, so an event that they give needs no more work. For one
//! that they do not give, the history is followed again with nothing left out.

use std::collections::BTreeSet;

use poecheck_spec::Reactions;

use super::event::Observed;
use super::history::{History, follow};
use super::position::Position;
use crate::ModelError;
use crate::replay::closure::graph::Order;
use crate::replay::limit::Trouble;
use crate::replay::observer::view::Observer;

/// The last few events offer their values to the `logged` variables of each other's steps.
const LOOKAHEAD: usize = 4;
/// Earlier events join them as long as they show no more different values than this between them.
const MOST_POOLED: usize = 4;

/// What a complete search comes to.
pub(crate) enum Outcome {
    /// A run explains the events.
    Run(Found),
    NoRun,
    /// The search met a limit, or found only runs that may not fit the part of the log that is forgotten.
    CutShort,
}

pub(crate) struct Found {
    pub position: Position,
    /// Whether it holds all the states that explain the log.
    pub exact: bool,
    /// Whether the run may need events that the log would as a rule have shown.
    pub needs_unseen: bool,
}

/// Looks for a run that explains the history and then `pending`. `present` is where the monitor stood before those.
pub(crate) fn search(
    observer: &mut Observer,
    history: &History,
    present: &Position,
    pending: &[Observed],
) -> Result<Outcome, ModelError> {
    let recent = [&history.events[history.recent..], pending].concat();
    let vague = recent.iter().any(Observed::may_hide_more);
    // Some small searches find most runs that the monitor has missed.
    let unordered = recent.windows(2).any(|pair| pair[0].arrival.batch == pair[1].arrival.batch);
    if (unordered || observer.has_logged_variables())
        && let Some(Some(position)) = try_from(observer, &history.checkpoints.0, (&recent, pending), Order::One)?
    {
        return Ok(Outcome::Run(Found { position, exact: false, needs_unseen: false }));
    }
    if vague && let Some(position) = with_unseen_events(observer, history, present, pending)? {
        return Ok(Outcome::Run(Found { position, exact: false, needs_unseen: true }));
    }
    let search = Search::new(history, pending, vague);
    if search.fails_near_the_end(observer)? {
        search.interrupted(observer, Outcome::NoRun)
    } else {
        search.whole(observer)
    }
}

/// A run with events that the log does not show: just before `pending` if its source allows that, or else at the
/// latest place where it does.
fn with_unseen_events(
    observer: &mut Observer,
    history: &History,
    present: &Position,
    pending: &[Observed],
) -> Result<Option<Position>, ModelError> {
    let recent = [&history.events[history.recent..], pending].concat();
    let here = pending.iter().any(Observed::may_hide_more);
    let (start, events) = if here { (present, pending) } else { (&history.checkpoints.0, &recent[..]) };
    let latest = events.iter().rposition(Observed::may_hide_more);
    // It is far less work to suppose that the port did not begin afresh unseen, or that it did nothing else.
    let afresh = observer.afresh;
    for shown in [afresh, !afresh, 0] {
        let mut guess = events.to_vec();
        latest.iter().for_each(|&at| guess[at].expected = guess[at].recorded | (guess[at].expected & shown));
        if let Some(Some(position)) = try_from(observer, start, (&guess, pending), Order::One)? {
            return Ok(Some(position));
        }
    }
    Ok(None)
}

/// All the states that explain the history.
pub(crate) fn all_states(observer: &mut Observer, history: &History) -> Result<Option<Position>, ModelError> {
    let search = Search::new(history, &[], false);
    let order =
        if observer.graph.reactions == Some(Reactions::Interruptible) { Order::Interrupted } else { Order::Every };
    Ok(if let Outcome::Run(found) = search.in_order(observer, order)? { Some(found.position) } else { None })
}

/// The outer `None` is for a search that met a limit. `events` end with `pending`.
fn try_from(
    observer: &mut Observer,
    start: &Position,
    (events, pending): (&[Observed], &[Observed]),
    order: Order,
) -> Result<Option<Option<Position>>, ModelError> {
    let mut values = BTreeSet::new();
    let too_many = events.iter().rposition(|event| {
        values.extend(observer.offered_by(event.fact()).map(|(_, value)| value));
        values.len() > MOST_POOLED
    });
    let pooled = too_many.map_or(0, |at| (at + 1).min((events.len() + 1).saturating_sub(pending.len() + LOOKAHEAD)));
    match follow(observer, start, events, order, pooled) {
        Ok(position) => Ok(Some(position)),
        Err(Trouble::TooLarge) => Ok(None),
        Err(Trouble::Spec(error)) => Err(error),
    }
}

struct Search<'a> {
    history: &'a History,
    pending: &'a [Observed],
    /// Both, as their sources state them.
    events: Vec<Observed>,
    vague: bool,
}

impl<'a> Search<'a> {
    fn new(history: &'a History, pending: &'a [Observed], vague: bool) -> Self {
        let events = history.events.iter().chain(pending).map(Observed::as_stated).collect();
        Self { history, pending, events, vague }
    }

    /// Whether the last events have no run from any state at all, which is quicker to show than for the whole history.
    fn fails_near_the_end(&self, observer: &mut Observer) -> Result<bool, ModelError> {
        let events = &self.events;
        let opens_batch = |&at: &usize| events[at - 1].arrival.batch != events[at].arrival.batch;
        let mut starts = (1..self.history.events.len()).rev().filter(opens_batch);
        // A timer that has been let off is in no state of the model, so it rules out a start in mid-flight.
        let anywhere = self.vague && self.history.origin.waivers.is_empty();
        let latest = starts.clone().find(|&at| events[at].marks != 0).filter(|_| anywhere);
        let afresh = starts.find(|&at| observer.is_afresh(events[at].marks));
        for start in latest.into_iter().chain(afresh) {
            let found = try_from(observer, &Position::new(false), (&events[start..], self.pending), Order::Every)?;
            if matches!(found, Some(None)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn whole(&self, observer: &mut Observer) -> Result<Outcome, ModelError> {
        match self.in_order(observer, Order::Every)? {
            run @ Outcome::Run(_) => Ok(run),
            other => self.interrupted(observer, other),
        }
    }

    /// The outcome for the view, given that with `atomic` reactions no run was found.
    fn interrupted(&self, observer: &mut Observer, atomic: Outcome) -> Result<Outcome, ModelError> {
        Ok(match observer.graph.reactions {
            Some(Reactions::Atomic) => atomic,
            Some(Reactions::Interruptible) => self.in_order(observer, Order::Interrupted)?,
            None => match self.in_order(observer, Order::Interrupted)? {
                Outcome::CutShort => atomic,
                decided => decided,
            },
        })
    }

    fn in_order(&self, observer: &mut Observer, order: Order) -> Result<Outcome, ModelError> {
        // A `logged` variable can already hold a value that only a later event will show.
        let exact = (order == Order::Interrupted || observer.graph.reactions == Some(Reactions::Atomic))
            && !observer.has_logged_variables();
        Ok(match try_from(observer, &self.history.origin, (&self.events, self.pending), order)? {
            Some(None) => Outcome::NoRun,
            Some(Some(position)) if self.history.complete => {
                Outcome::Run(Found { position, exact, needs_unseen: self.vague })
            }
            _ => Outcome::CutShort,
        })
    }
}
