//! Judging properties as states are reached.

use rustc_hash::FxHashSet;

use super::explorer::{Explorer, Halt};
use crate::search::graph::Opened;
use crate::search::loops::{looping_states, shortest_loop};
use crate::search::order::Order;
use crate::search::states::StateId;
use crate::search::store::Node;
use crate::search::watch::{Limit, Observer, Phase, Reading, Test, Watch};
use crate::search::{Cut, Violation, Witness};
use crate::{ArcRef, Cause, ModelError};

impl Explorer {
    /// Works out the steps of a discrete state that `node` is the first to reach, and judges the state.
    pub(super) fn open(&mut self, node: Node) -> Result<Opened, Halt> {
        let (slots, focus) = self.graph.slots(node.state);
        let opened = self.graph.open(&self.watched.automaton, node.state, &slots, focus)?;
        self.firsts.push(node);
        for index in 0..self.watched.properties.len() {
            let (automaton, watch) = (&self.watched.automaton, &self.watched.properties[index]);
            let judged = !(watch.settled && opened.urgent);
            let (triggered, broken) = match &watch.test {
                Test::Progress { rest } => (true, opened.edges.is_empty() && !rest.holds(automaton, &slots)?),
                Test::Invariant { when, always } if judged && when.holds(automaton, &slots)? => {
                    (true, !always.holds(automaton, &slots)?)
                }
                Test::Reachable(goal) if judged => (goal.holds(automaton, &slots)?, false),
                _ => continue,
            };
            self.findings.properties[index].triggered |= triggered;
            if broken {
                self.violate(index, node, Vec::new())?;
            }
        }
        let automaton = &self.watched.automaton;
        for timed in &mut self.timed {
            let watch = &self.watched.properties[timed.index];
            timed.readings.resize(self.graph.len(), Reading::default());
            if let Test::Timed(observer) = &watch.test
                && !(watch.settled && opened.urgent)
            {
                let reading = observer.read(automaton, &slots)?;
                timed.readings[node.state as usize] = reading;
                timed.arms |= timed.limit.advance(Phase::default(), reading).0.armed;
                self.findings.properties[timed.index].triggered |= reading.when;
            }
        }
        for ((when, show), values) in self.watched.matrices.iter().zip(&mut self.findings.matrices) {
            if !opened.urgent && when.holds(automaton, &slots)? {
                values.insert(show.value(automaton, &slots)?);
            }
        }
        Ok(opened)
    }

    /// Judges what needs the whole discrete graph, after the first pass. A loop is real even if that was cut short.
    pub(super) fn conclude(&mut self, complete: bool) -> Result<(), Halt> {
        let minds = |watch: &Watch| {
            matches!(watch.test, Test::Progress { .. } | Test::Timed(Observer { limit: Limit::Within(_), .. }))
        };
        if self.options.coverage || self.watched.properties.iter().any(minds) {
            self.looping = looping_states(&self.graph, |_| true);
        }
        let first_loop = self.firsts.iter().find(|node| self.looping.get(node.state as usize) == Some(&true));
        let first_loop = first_loop.map(|&node| (node, shortest_loop(&self.graph, &self.looping, node.state)));
        if let Some((node, cycle)) = first_loop.as_ref().filter(|_| self.options.coverage) {
            self.findings.stops_time = self.first_arc(node.state, cycle)?;
        }
        for index in 0..self.watched.properties.len() {
            let finding = &mut self.findings.properties[index];
            match self.watched.properties[index].test {
                Test::Reachable(_) if complete && !finding.triggered => {
                    finding.violation = Some(Violation::Unreachable);
                    self.stop_if_asked(index)?;
                }
                Test::Progress { .. } => {
                    if let Some((node, cycle)) = first_loop.clone() {
                        self.violate(index, node, cycle)?;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The first arc along the choices of a loop.
    fn first_arc(&self, mut state: StateId, cycle: &[u32]) -> Result<Option<ArcRef>, ModelError> {
        for &choice in cycle {
            let ((slots, focus), mut causes) = (self.graph.slots(state), Vec::new());
            Order::arcs(&self.watched.automaton, &slots, focus, &mut |step, _| causes.push(step.cause))?;
            if let Some(&Cause::Arc(arc, _)) = causes.get(choice as usize) {
                return Ok(Some(arc));
            }
            state = self.graph.edges(state)[choice as usize].target;
        }
        Ok(None)
    }

    /// Judges a deadline after its pass. Where time stops the limit is never passed, but the answer never comes either.
    pub(super) fn conclude_deadline(&mut self, pass: usize) -> Result<(), Halt> {
        let Some(timed) = self.timed.get(pass).filter(|timed| matches!(timed.limit, Limit::Within(_))) else {
            return Ok(());
        };
        let (index, automaton) = (timed.index, &self.watched.automaton);
        let Test::Timed(observer) = &self.watched.properties[index].test else { return Ok(()) };
        if self.findings.properties[index].violation.is_some() || !self.looping.contains(&true) {
            return Ok(());
        }
        let on_loop = |node: &&Node| self.looping.get(node.state as usize) == Some(&true);
        // A `settled` deadline is not started in a loop, since no state of it is judged.
        let unjudged = |node: &&Node| {
            let asks = |reading: Reading| reading.when && !reading.then && !reading.unless;
            !timed.readings[node.state as usize].judged
                && observer.read(automaton, &self.graph.slots(node.state).0).is_ok_and(asks)
        };
        let armed: Vec<&Node> = self.store.nodes.iter().filter(|node| node.phase.armed).filter(on_loop).collect();
        let unjudged: Vec<&Node> = self.store.nodes.iter().filter(on_loop).filter(unjudged).collect();
        for nodes in [armed, unjudged] {
            let waiting: FxHashSet<StateId> = nodes.iter().map(|node| node.state).collect();
            let looping = looping_states(&self.graph, |state| waiting.contains(&state));
            if let Some(&&node) = nodes.iter().find(|node| looping[node.state as usize]) {
                let (choices, cycle) = (self.store.choices(node), shortest_loop(&self.graph, &looping, node.state));
                let witness = Witness { choices, cycle, reductions: self.options.reductions };
                self.findings.properties[index].violation = Some(Violation::Run(witness));
                return self.stop_if_asked(index);
            }
        }
        Ok(())
    }

    /// Records a violation of the property that this pass follows, and stops following it if there is no shortfall to
    /// measure.
    pub(super) fn break_timed(&mut self, index: usize, node: Node) -> Result<(), Halt> {
        self.violate(index, node, Vec::new())?;
        if self.watched.properties[index].shortfall.is_none() {
            self.following = None;
            if !self.first_pass {
                return Err(Halt::Decided);
            }
        }
        Ok(())
    }

    fn violate(&mut self, index: usize, node: Node, cycle: Vec<u32>) -> Result<(), Halt> {
        let finding = &mut self.findings.properties[index];
        if let Some(shortfall) = &self.watched.properties[index].shortfall {
            let value = shortfall.value(&self.watched.automaton, &self.graph.slots(node.state).0)?;
            finding.shortfall = finding.shortfall.max(Some(value));
        }
        if !matches!(&finding.violation, Some(Violation::Run(known)) if known.steps() <= node.depth as usize) {
            let witness = Witness { choices: self.store.choices(node), cycle, reductions: self.options.reductions };
            finding.violation = Some(Violation::Run(witness));
        }
        self.stop_if_asked(index)
    }

    fn stop_if_asked(&self, index: usize) -> Result<(), Halt> {
        if self.stops[index] { Err(Halt::Cut(Cut::Stopped)) } else { Ok(()) }
    }

    /// Gives the reason why a timed property's `unless` or `then` has no value in a state.
    pub(super) fn report_fault(&self, index: usize, state: StateId) -> Result<(), ModelError> {
        if let Test::Timed(observer) = &self.watched.properties[index].test {
            for probe in [&observer.unless, &observer.then] {
                probe.value(&self.watched.automaton, &self.graph.slots(state).0)?;
            }
        }
        Ok(())
    }
}
