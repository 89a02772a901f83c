//! A spec compiled for one choice of inputs, and the step relation that every analysis shares.
//!
//! A discrete state is a row of slots: one for each active diagram, each of their timers, each variable that they
//! assign, and each input that is still open. Guards read no clocks, so steps are worked out on slots alone; a step
//! says which timer expired and which were started, and the caller applies that to its zones.

mod branches;
mod code;
mod compile;
mod fingerprint;
mod liveness;
mod open;
mod slots;
mod step;

use std::sync::Arc;

use poecheck_spec::{DiagramId, Expr, Location, Spec, TimerId, Urgency, VariableId, Written};
use smallvec::SmallVec;

use crate::ModelError;
pub(crate) use branches::Branches;
pub(crate) use code::Log;
pub use code::{Code, Stuck};
pub(crate) use compile::{choice, junction};
pub use fingerprint::Digests;
use slots::SlotSet;
pub use slots::{ClockSet, Slots};
pub(crate) use slots::{DONE, IDLE, RUNNING, UNKNOWN};
pub use step::{Cause, Options, Step};

/// An arc of the spec.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ArcRef {
    pub diagram: DiagramId,
    /// The state that it is an exit of, or `None` for a global arc.
    pub state: Option<usize>,
    pub index: usize,
}

impl ArcRef {
    /// The arc itself.
    pub fn of(self, spec: &Spec) -> &poecheck_spec::Arc {
        let diagram = &spec[self.diagram];
        &self.state.map_or(&diagram.global, |state| &diagram.states[state].exits)[self.index]
    }
}

/// One way in which a timer can be running: under its main range or one of its cases.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    pub id: TimerId,
    /// The timer's place among those of this automaton.
    pub timer: usize,
    /// The index of the parameter's case.
    pub case: Option<usize>,
    /// It cannot expire before this many microseconds.
    pub min: i64,
    /// It has to expire by then; [`crate::Zone::UNBOUNDED`] for no limit.
    pub max: i64,
}

impl Run {
    /// Whether the time since its start matters. A timer with no bounds needs no clock.
    pub fn is_clocked(&self) -> bool {
        self.min > 0 || self.max != crate::Zone::UNBOUNDED
    }
}

/// Where the value of a variable or an input is found.
#[derive(Clone, Copy, Debug)]
enum Place {
    Fixed(i64),
    Slot(usize),
    Open(usize),
}

#[derive(Debug)]
pub(crate) enum Operation {
    Assign {
        variable: VariableId,
        slot: usize,
        choices: Vec<Code>,
        location: Location,
    },
    Start(usize),
    Stop(usize),
    /// Passes over the next `count` operations unless the condition holds. An `IF` becomes one, and its `ELSE` another
    /// whose condition is false.
    Skip {
        count: usize,
        unless: Code,
        location: Location,
    },
}

#[derive(Debug)]
pub(crate) struct Transition {
    pub arc: ArcRef,
    pub urgency: Urgency,
    pub guard: Code,
    /// The guard again.
    branches: Branches,
    pub operations: Vec<Operation>,
    pub to: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Node {
    pub entry: Vec<Operation>,
    pub exits: Vec<Transition>,
    /// The slots that this diagram may yet read before it writes them.
    pub live: SlotSet,
}

/// An active diagram. Its slot is its index.
#[derive(Debug)]
pub(crate) struct Machine {
    pub id: DiagramId,
    pub active: Code,
    /// Whether `active` reads no input that can be forgotten.
    settled: bool,
    pub global: Vec<Transition>,
    pub nodes: Vec<Node>,
}

impl Machine {
    /// The actions of all its states and arcs.
    pub fn operations(&self) -> impl Iterator<Item = &Operation> {
        let arcs = self.nodes.iter().flat_map(|node| &node.exits).chain(&self.global);
        self.nodes.iter().flat_map(|node| &node.entry).chain(arcs.flat_map(|arc| &arc.operations))
    }
}

#[derive(Debug)]
pub(crate) struct CompiledTimer {
    pub slot: usize,
    /// The first whose condition holds is the run that a start begins.
    pub runs: Vec<(Code, Run)>,
}

#[derive(Debug)]
struct OpenInput {
    id: VariableId,
    values: Vec<i32>,
    forget: Option<Code>,
}

/// A network of timed automata.
#[derive(Debug)]
pub struct Automaton {
    spec: Arc<Spec>,
    pub(crate) machines: Vec<Machine>,
    pub(crate) timers: Vec<CompiledTimer>,
    /// These take the last slots, in order.
    open: Vec<OpenInput>,
    assumptions: Vec<Code>,
    diagram_slots: Vec<Option<usize>>,
    timer_indices: Vec<Option<usize>>,
    places: Vec<Place>,
    /// The state before any action has run; also what a slot that nothing reads is set back to.
    pub(crate) blank: Slots,
    /// The slots that the caller reads.
    pub(crate) watched: SlotSet,
}

impl Automaton {
    /// The most timers that the active diagrams can have between them.
    pub const MOST_TIMERS: usize = 120;
    /// The most outcomes that the `any` actions of one step can have.
    pub const MOST_CHOICES: usize = 4096;

    pub fn spec(&self) -> &Arc<Spec> {
        &self.spec
    }

    /// Compiles an expression that the caller will evaluate, and keeps what it reads from being freed.
    pub fn watch(&mut self, expr: &Expr) -> Code {
        let code = self.compile(expr);
        code.slots(&mut |slot| self.watched.insert(slot));
        code
    }

    /// Calls `visit` with each piece of code that an operation evaluates.
    pub(crate) fn each_read(&self, operation: &Operation, visit: &mut impl FnMut(&Code)) {
        match operation {
            Operation::Assign { choices, .. } => choices.iter().for_each(visit),
            Operation::Start(timer) => self.timers[*timer].runs.iter().for_each(|(case, _)| visit(case)),
            Operation::Stop(_) => {}
            Operation::Skip { unless, .. } => visit(unless),
        }
    }

    /// The value of compiled code that reads nothing from a log.
    pub fn evaluate(&self, code: &Code, slots: &[i32]) -> Result<i64, Stuck> {
        code.evaluate(&self.spec, slots, &())
    }

    /// The value of an expression that reads nothing from a log. It is compiled for this one use.
    pub fn value(&self, written: &Written, slots: &[i32]) -> Result<i64, ModelError> {
        self.evaluate(&self.compile(&written.expr), slots).map_err(|stuck| stuck.at(&self.spec, &written.location))
    }

    /// The diagrams that can move.
    pub fn diagrams(&self) -> impl Iterator<Item = DiagramId> + '_ {
        self.machines.iter().map(|machine| machine.id)
    }

    /// The index of the state that a diagram is in, or `None` if it is not active.
    pub fn state_of(&self, diagram: DiagramId, slots: &[i32]) -> Option<usize> {
        self.diagram_slots[diagram.0].map(|slot| slots[slot] as usize)
    }

    /// The value of a variable or input, or `None` for an open input that has not been read.
    pub fn value_of(&self, variable: VariableId, slots: &[i32]) -> Option<i64> {
        match self.places[variable.0] {
            Place::Fixed(value) => Some(value),
            Place::Slot(slot) | Place::Open(slot) => (slots[slot] != UNKNOWN).then(|| slots[slot].into()),
        }
    }

    /// The timers that are running, in rising order of [`Run::timer`].
    pub fn running<'a>(&'a self, slots: &'a [i32]) -> impl Iterator<Item = &'a Run> + 'a {
        self.timers
            .iter()
            .filter_map(|timer| usize::try_from(slots[timer.slot] - RUNNING).ok().map(|index| &timer.runs[index].1))
    }

    /// Sets every variable and timer that can no longer be read back to its blank value, so that states which differ
    /// only in those become one, and their clocks are freed.
    pub fn free_unread(&self, slots: &mut [i32]) {
        // A diagram that open inputs have ruled out for good reads nothing.
        let idle = |machine: &Machine| machine.settled && self.evaluate(&machine.active, slots) == Ok(0);
        let ruled_out: SmallVec<[bool; 32]> =
            self.machines.iter().filter(|_| !self.open.is_empty()).map(idle).collect();
        let (states, rest) = slots.split_at_mut(self.machines.len());
        let blank = &self.blank[..];
        for word in 0..blank.len().div_ceil(64) {
            let nodes = self.machines.iter().zip(&*states).map(|(machine, &state)| &machine.nodes[state as usize]);
            let nodes =
                nodes.enumerate().filter(|(index, _)| ruled_out.get(*index) != Some(&true)).map(|(_, node)| node);
            let mut dead = !nodes.fold(self.watched.word(word), |live, node| live | node.live.word(word));
            while dead != 0 {
                let slot = word * 64 + dead.trailing_zeros() as usize;
                let Some(&value) = blank.get(slot) else { break };
                if let Some(index) = slot.checked_sub(states.len()) {
                    rest[index] = value;
                }
                dead &= dead - 1;
            }
        }
    }

    /// Whether the fixed inputs are compatible with the spec's assumptions.
    pub fn meets_assumptions(&self) -> bool {
        self.assumptions.iter().all(|code| self.evaluate(code, &self.blank) != Ok(0))
    }
}
