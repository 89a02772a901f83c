//! Keeps the frames of different links apart, in a listing that does not say which link each frame is on.

use rustc_hash::FxHashMap;

use crate::base::record::{Event, Name, Value};

/// How much of a sender's name is kept, in characters.
const LONGEST_NAME: usize = 60;

/// Frames share a port for as long as each end of the link, as `from` names it, has had one sender.
#[derive(Default)]
pub(super) struct Senders {
    /// The sender of the frame being read.
    current: Name,
    first: FxHashMap<(Name, Value), Name>,
    crowded: bool,
}

impl Senders {
    pub fn begin_frame(&mut self) {
        self.current.clear();
    }

    /// Adds a part to the name of the frame's sender.
    pub fn name(&mut self, part: &str) {
        let separator = if self.current.is_empty() { "" } else { "/" };
        self.current = self.current.chars().chain(separator.chars()).chain(part.chars()).take(LONGEST_NAME).collect();
    }

    /// Gives the event its port, and its `from` if the sender has had one before. Says whether it is the first event to
    /// show a second sender at one end; from then on, each sender has a port of its own.
    pub fn place(&mut self, event: &mut Event) -> bool {
        if self.current.is_empty() {
            return false;
        }
        let was_crowded = self.crowded;
        if let Some((_, end)) = event.fields.iter().find(|(key, _)| key == "from") {
            let first = self.first.entry((event.port.clone(), end.clone())).or_insert_with(|| self.current.clone());
            self.crowded |= *first != self.current;
        } else if let Some(((_, end), _)) = self.first.iter().find(|(_, sender)| **sender == self.current) {
            event.fields.push(("from".into(), end.clone()));
        }
        if self.crowded {
            event.port.clone_from(&self.current);
        }
        self.crowded && !was_crowded
    }
}
