//! The recent past of a port in one view, which can be followed again.

use super::measure::Measure;
use super::position::{Observed, Position};
use crate::replay::closure::graph::Mode;
use crate::replay::closure::propagate::Waiver;
use crate::replay::limit::Trouble;
use crate::replay::observer::view::Observer;

/// A fault is looked for among at least this many events, and at most twice as many.
const HISTORY: usize = 24;

/// The outcome of running the recent past again.
#[derive(Clone)]
pub(crate) struct Rerun {
    pub position: Position,
    pub measures: Vec<Measure>,
}

#[derive(Clone)]
pub(crate) struct History {
    /// Where `events` begin, and where their second half does.
    checkpoints: (Position, Option<Position>),
    events: Vec<Observed>,
}

impl History {
    pub fn new(start: Position) -> Self {
        Self { checkpoints: (start, None), events: Vec::new() }
    }

    /// Adds the event that led to `position`.
    pub fn push(&mut self, event: Observed, position: &Position) {
        self.events.push(event);
        if self.events.len().is_multiple_of(HISTORY)
            && let Some(middle) = self.checkpoints.1.replace(position.clone())
        {
            self.checkpoints.0 = middle;
            self.events.drain(..HISTORY);
        }
    }

    /// The values of all of the recent past and of one more event, as a domain.
    pub fn wide_domain(&self, observer: &mut Observer, last: &Observed) -> u32 {
        let recent = self.events.iter().rev().take(3);
        observer.domain(recent.chain([last]).map(|event| &event.fact))
    }

    /// Follows the history and then `last` again with further waivers. With no `mode`, each event has its usual one.
    pub fn rerun(
        &self,
        observer: &mut Observer,
        last: &Observed,
        mode: Option<Mode>,
        extra: &[Waiver],
    ) -> Result<Option<Rerun>, Trouble> {
        let mut position = self.checkpoints.0.clone();
        let waivers: Vec<Waiver> = position.waivers.iter().chain(extra).copied().collect();
        let mut measures = Vec::new();
        for (index, event) in self.events.iter().chain([last]).enumerate() {
            let own = observer.usual_mode(&event.fact);
            let wide =
                |mode: Mode| if index + 3 < self.events.len() { Mode { domain: own.domain, ..mode } } else { mode };
            if !position.pass(observer, (event, mode.map_or(own, wide)), &waivers, &mut measures)? {
                return Ok(None);
            }
        }
        position.keep_needed(observer, &waivers);
        Ok(Some(Rerun { position, measures }))
    }
}
