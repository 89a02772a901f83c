//! Several timers can each explain one fault. The events after it often tell which it was.

use crate::replay::finding::Breach;
use crate::replay::limit::Trouble;
use crate::replay::observer::view::Observer;
use crate::replay::track::event::Observed;
use crate::replay::track::position::Position;

/// How many further events are heard.
const HEARING: u8 = 16;
/// The most that a violation names.
const MOST_NAMED: usize = 3;

/// One explanation.
#[derive(Clone)]
pub(crate) struct Suspect {
    pub breach: Breach,
    /// Whether logged events show the timer out of range.
    pub measured: bool,
    /// Where it leaves the port.
    pub position: Position,
}

/// The explanations that are still open, the likeliest first.
#[derive(Clone, Default)]
pub(crate) struct Suspects {
    open: Vec<Suspect>,
    left: u8,
}

impl Suspects {
    /// There must be at least one.
    pub fn new(open: Vec<Suspect>) -> Self {
        Self { open, left: HEARING }
    }

    /// One violation that names the likeliest few, but for guesses at a side that is seen to be at fault anyway.
    pub fn breach(&self) -> Breach {
        let mut all = self.open[0].breach.clone();
        for Suspect { breach: other, measured, .. } in &self.open[1..] {
            let needless = self.open[0].measured && !measured && other.side == all.side;
            if !needless && all.rules.len() < MOST_NAMED && !all.rules.contains(&other.rules[0]) {
                all.message.push_str(&format!("; or else {}", other.message));
                all.rules.push(other.rules[0].clone());
            }
        }
        all
    }

    /// Drops those that an event rules out. If there are any, gives the violation as it was and as it now is.
    pub fn narrow(&mut self, observer: &mut Observer, event: &Observed) -> Result<Option<(Breach, Breach)>, Trouble> {
        if self.open.len() < 2 || self.left == 0 {
            return Ok(None);
        }
        self.left -= 1;
        let (old, count, mode) = (self.breach(), self.open.len(), observer.usual_mode(event.fact()));
        for mut suspect in std::mem::take(&mut self.open) {
            if suspect.position.pass_as_it_is(observer, event, mode)? {
                self.open.push(suspect);
            }
        }
        Ok((1..count).contains(&self.open.len()).then(|| (old, self.breach())))
    }
}
