//! Events wait here until it is known which others may have come before them.

use std::collections::VecDeque;

use crate::replay::fact::Fact;
use crate::replay::source::Source;
use crate::replay::track::event::Arrival;

/// The most events of one file that wait. Only a file that is not sorted by time gets there.
const MOST_WAITING: usize = 4096;

/// The events of one port that have not been judged.
#[derive(Default)]
pub(crate) struct Line {
    pub waiting: VecDeque<Arrival>,
    /// How many of the first are in the order in which they will be judged.
    pub settled: usize,
    /// Where the first and the last gap stand among the moments, of those that the port has not been judged past.
    pub gaps: Option<(u64, u64)>,
    /// By file.
    files: Vec<Seen>,
}

/// What one file has last shown of a port.
#[derive(Clone, Copy, Default)]
struct Seen {
    /// The latest moment, with its first timestamp.
    moment: Option<(u64, i64)>,
    /// The file's count of gaps by then.
    gaps: u64,
    /// Whether it has lost lines of this port since.
    gap: bool,
    /// The moment of a poll that may lack some of its first lines.
    torn_poll: Option<u64>,
}

/// The gaps of one file.
#[derive(Default)]
struct Losses {
    /// How often it has lost lines of any port.
    gaps: u64,
    /// Its first timestamp after the latest gap.
    resumed: Option<i64>,
}

#[derive(Default)]
pub(crate) struct Queue {
    /// By port.
    pub lines: Vec<Line>,
    /// For a log of one file, the port of each waiting event. The ports keep their turns, as they share a supply.
    turns: VecDeque<usize>,
    files: Vec<Losses>,
    numbers: u64,
    newest: i64,
}

fn slot<T: Default>(list: &mut Vec<T>, index: usize) -> &mut T {
    if list.len() <= index {
        list.resize_with(index + 1, T::default);
    }
    &mut list[index]
}

impl Queue {
    /// A number for a batch or a moment, greater than all before.
    pub fn number(&mut self) -> u64 {
        self.numbers += 1;
        self.numbers
    }

    /// Takes note that a file has lost lines here, of one port or of any.
    ///
    /// The lines of a poll are not in the order of time. So in a polled file, a lost line can be from before the other
    /// lines of the poll that precedes the gap, or from after those of the poll that follows it.
    pub fn gap(&mut self, file: usize, port: Option<usize>) {
        match port {
            Some(port) => slot(&mut slot(&mut self.lines, port).files, file).gap = true,
            None => slot(&mut self.files, file).gaps += 1,
        }
        slot(&mut self.files, file).resumed = None;
        let here = self.number();
        for (_, line) in self.lines.iter_mut().enumerate().filter(|(index, _)| port.is_none_or(|port| port == *index)) {
            line.gaps.get_or_insert((here, here)).1 = here;
            let Some(last) = line.waiting.back().map(|last| last.moment) else { continue };
            let own = line.waiting.iter_mut().filter(|each| each.moment == last && each.fact.origin.source == file);
            own.for_each(|arrival| arrival.after_gap |= arrival.source.polled_every > 0);
        }
    }

    /// Whether a file may have lost lines of a port since its previous event. `next` is the event that has come, and
    /// `None` is the end of the log.
    pub fn take_gap(&mut self, file: usize, port: usize, next: Option<&Arrival>) -> bool {
        let (losses, seen) = (slot(&mut self.files, file), slot(&mut slot(&mut self.lines, port).files, file));
        let lost = std::mem::take(&mut seen.gap) | (std::mem::replace(&mut seen.gaps, losses.gaps) != losses.gaps);
        let lingers = seen.torn_poll.take_if(|poll| next.is_none_or(|next| next.moment != *poll)).is_some();
        if let Some(Arrival { fact, source, moment, .. }) = next {
            let resumed = *losses.resumed.get_or_insert(fact.time);
            if lost && source.polled_every > 0 && source.is_one_moment(resumed, fact.time) {
                seen.torn_poll = Some(*moment);
            }
        }
        lost || lingers
    }

    /// The moment of a port's next event in a file.
    pub fn moment(&mut self, port: usize, fact: &Fact, source: &Source) -> u64 {
        let new = (self.number(), fact.time);
        let seen = slot(&mut slot(&mut self.lines, port).files, fact.origin.source);
        seen.moment.take_if(|(_, first)| !source.is_one_moment(*first, fact.time));
        seen.moment.get_or_insert(new).0
    }

    /// Adds an event of a log that has one file.
    pub fn push(&mut self, port: usize, arrival: Arrival) {
        self.newest = arrival.fact.time;
        self.lines[port].waiting.push_back(arrival);
        self.turns.push_back(port);
    }

    /// The port whose event is next, if no more of its batch can come, or if `all` are to be judged anyway.
    pub fn next_turn(&mut self, all: bool) -> Option<usize> {
        let Line { waiting, settled, .. } = &self.lines[*self.turns.front()?];
        let (first, last) = (waiting.front()?, waiting.back()?);
        let passed = self.newest > first.fact.time && !first.source.is_one_moment(first.fact.time, self.newest);
        let closed = *settled > 0 || passed || last.moment != first.moment;
        (all || closed || self.turns.len() > MOST_WAITING).then(|| self.turns.pop_front())?
    }
}
