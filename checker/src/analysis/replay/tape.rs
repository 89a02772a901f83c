//! The records of a log, which can be read again from the start.
//!
//! Files are simply reopened. Of a live input the first records are kept; once they are too many, there is no way back.

use std::sync::mpsc::{Receiver, sync_channel};
use std::time::Duration;

use poecheck_spec::Spec;
use poecheck_traces::{InputFormat, ReadError, Reader, Record, merge};

use super::{Input, Reading, open_all};
use crate::analysis::error::Error;

/// How many records of a live input are kept.
const MOST_KEPT: usize = 50_000;
/// A live input that is silent for this long has no more at hand.
const PAUSE: Duration = Duration::from_millis(200);

type Item = Result<Record, ReadError>;
type Records = Box<dyn Iterator<Item = Item> + Send>;

enum Source {
    Files { records: Records, fresh: bool },
    Live { arriving: Receiver<Item>, kept: Option<Vec<Item>>, next: usize, peeked: Option<Box<Item>> },
}

pub(super) struct Tape<'a> {
    inputs: &'a [Input],
    reading: &'a Reading,
    spec: &'a Spec,
    pub formats: Vec<InputFormat>,
    source: Source,
}

fn joined(mut readers: Vec<Reader>) -> Records {
    if readers.len() == 1 { Box::new(readers.remove(0)) } else { Box::new(merge(readers)) }
}

impl<'a> Tape<'a> {
    pub fn open(inputs: &'a [Input], reading: &'a Reading, spec: &'a Spec) -> Result<Self, Error> {
        let live = inputs.iter().find(|input| input.is_live());
        if let Some(input) = live.filter(|_| inputs.len() > 1) {
            return Err(Error::Usage(format!(
                "{} can be read only once, so it cannot be merged; save it first",
                input.name
            )));
        }
        let readers = open_all(inputs, reading, spec)?;
        let formats = readers.iter().map(Reader::format).collect();
        let mut records = joined(readers);
        let source = if live.is_some() {
            let (sender, arriving) = sync_channel(1024);
            std::thread::spawn(move || records.try_for_each(|record| sender.send(record).map_err(drop)));
            Source::Live { arriving, kept: Some(Vec::new()), next: 0, peeked: None }
        } else {
            Source::Files { records, fresh: true }
        };
        Ok(Self { inputs, reading, spec, formats, source })
    }

    pub fn names(&self) -> Vec<String> {
        self.inputs.iter().map(|input| input.name.clone()).collect()
    }

    pub fn error(&self, source: usize, line: u64, cause: String) -> Error {
        ReadError::new(&self.inputs[source].name, line, cause).into()
    }

    pub fn can_rewind(&self) -> bool {
        !matches!(self.source, Source::Live { kept: None, .. })
    }

    pub fn rewind(&mut self) -> Result<(), ReadError> {
        match &mut self.source {
            Source::Files { fresh: true, .. } => {}
            Source::Files { records, fresh } => {
                (*records, *fresh) = (joined(open_all(self.inputs, self.reading, self.spec)?), true);
            }
            Source::Live { next, .. } => *next = 0,
        }
        Ok(())
    }

    /// The next record. It waits for a live input.
    pub fn next(&mut self) -> Option<Item> {
        self.take(true)
    }

    /// The next record, if it comes at once and can be read again.
    pub fn next_at_hand(&mut self) -> Option<Item> {
        self.take(false)
    }

    /// Whether it is a live input on which nothing more comes for a while.
    pub fn falls_silent(&mut self) -> bool {
        let Source::Live { arriving, kept, next, peeked } = &mut self.source else { return false };
        if peeked.is_some() || kept.as_ref().is_some_and(|kept| *next < kept.len()) {
            return false;
        }
        *peeked = arriving.recv_timeout(PAUSE).ok().map(Box::new);
        peeked.is_none()
    }

    fn take(&mut self, wait: bool) -> Option<Item> {
        match &mut self.source {
            Source::Files { records, fresh } => {
                *fresh = false;
                records.next()
            }
            Source::Live { arriving, kept: None, peeked, .. } => {
                peeked.take().map(|item| *item).or_else(|| arriving.recv().ok())
            }
            Source::Live { arriving, kept: all @ Some(_), next, peeked } => {
                let kept = all.as_mut()?;
                if *next == MOST_KEPT {
                    return wait.then(|| {
                        all.take().and_then(|_| peeked.take().map(|item| *item).or_else(|| arriving.recv().ok()))
                    })?;
                }
                if *next == kept.len() {
                    let arrive = || if wait { arriving.recv().ok() } else { arriving.recv_timeout(PAUSE).ok() };
                    kept.push(peeked.take().map(|item| *item).or_else(arrive)?);
                }
                *next += 1;
                Some(kept[*next - 1].clone())
            }
        }
    }
}
