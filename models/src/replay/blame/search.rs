//! Finds the simplest fault behind an event that no run gives.
//!
//! In order of preference, that is one timer which logged events show out of range, one report which was taken on
//! trust, one timer whose start or end is not logged, and a few timers together.

use std::collections::BTreeSet;

use poecheck_spec::{Confidence, End};

use super::charge::{Charge, Evidence};
use super::suspects::{Suspect, Suspects};
use crate::Zone;
use crate::replay::closure::propagate::Waiver;
use crate::replay::finding::Breach;
use crate::replay::limit::Trouble;
use crate::replay::observer::view::Observer;
use crate::replay::track::event::Observed;
use crate::replay::track::history::{History, Rerun};
use crate::replay::track::position::Position;

/// No timer is looked for further out than this, in microseconds.
const FURTHEST: i64 = 1 << 50;
/// The excess from which a timer whose duration is not logged is a worse explanation than a wrong report.
const FAR_OUT: f64 = 1.0;
/// If more timers than this would all have to be out of range, the event is simply out of sequence.
const LONGEST_CHAIN: usize = 3;

/// Faults that explain the log.
pub(crate) struct Explanation {
    pub breaches: Vec<Breach>,
    /// The log followed with those faults let off.
    pub rerun: Rerun,
    pub suspects: Suspects,
}

pub(crate) struct Blame<'a> {
    pub observer: &'a mut Observer,
    pub history: &'a History,
    /// Where the port stood before the event.
    pub position: &'a Position,
    pub event: &'a Observed,
}

impl Blame<'_> {
    /// The fault behind an event whose step no state can take. The order that was chosen for the events of an earlier
    /// poll can be one that no timer mends, so their usual order is tried too.
    pub fn for_a_step_in_either_order(&mut self) -> Result<Option<Explanation>, Trouble> {
        if let Some(explanation) = self.for_a_step()? {
            return Ok(Some(explanation));
        }
        let Some(history) = self.history.in_usual_order() else { return Ok(None) };
        Blame { observer: self.observer, history: &history, position: self.position, event: self.event }.for_a_step()
    }

    fn for_a_step(&mut self) -> Result<Option<Explanation>, Trouble> {
        let candidates = self.candidates();
        let by_timers = self.rerun(&candidates)?.is_some();
        let alone = if by_timers { self.single_timers(&candidates, |_| true)? } else { Vec::new() };
        let measured = alone.iter().any(|(charge, _)| charge.measured);
        let close = alone.iter().any(|(charge, _)| charge.excess < FAR_OUT);
        if !measured && let Some(explanation) = self.a_report(!close)? {
            return Ok(Some(explanation));
        }
        match (alone.is_empty(), by_timers) {
            (false, _) => Ok(Some(self.any_of(alone))),
            (true, true) => self.a_chain(candidates),
            (true, false) => Ok(None),
        }
    }

    /// The fault behind an event whose fields break a rule in every state, if one timer between logged events is it.
    pub fn for_a_rule(&mut self) -> Result<Option<Explanation>, Trouble> {
        let candidates = self.candidates();
        if self.rerun(&candidates)?.is_none() {
            return Ok(None);
        }
        let alone = self.single_timers(&candidates, |charge| charge.span.is_some())?;
        Ok((!alone.is_empty()).then(|| self.any_of(alone)))
    }

    /// Each timer that explains the log by itself. Assumed figures count only if no other does.
    fn single_timers(
        &mut self,
        candidates: &[Waiver],
        eligible: fn(&Charge) -> bool,
    ) -> Result<Vec<(Charge, Rerun)>, Trouble> {
        let mut alone: Vec<(Charge, Rerun)> = Vec::new();
        for &waiver in candidates {
            if self.rerun(&[waiver])?.is_some() {
                let (mut charges, rerun) = self.charges(&[waiver])?;
                alone.push((charges.remove(0), rerun));
            }
        }
        alone.retain(|(charge, _)| eligible(charge));
        if alone.iter().any(|(charge, _)| !charge.assumed) {
            alone.retain(|(charge, _)| !charge.assumed);
        }
        Ok(alone)
    }

    /// A report that breaks a rule in all but some far-fetched states is put down to those. When they then run out, it
    /// is the report that was wrong, and not a timer that might have kept them alive. A reading is such a report, and
    /// with `of_steps`, so is what a device says of its own step.
    fn a_report(&mut self, of_steps: bool) -> Result<Option<Explanation>, Trouble> {
        // Where the fields of events are the values of variables, an excused report would explain anything.
        let of_steps = of_steps && !self.observer.has_logged_variables();
        let history = self.history;
        let mut hopeless = Vec::new();
        for (index, event) in history.events[history.recent..].iter().enumerate() {
            for rule in self.observer.rules_of(event.fact().what, event.arrival.matches) {
                let own = self.observer.rules[rule].is_on_its_own_side(self.observer.graph.automaton.spec());
                if hopeless.contains(&rule) || !(event.marks == 0 || of_steps && own) {
                    continue;
                }
                let Some(rerun) = history.rerun(self.observer, self.event, &[], Some((rule, index)))? else {
                    hopeless.push(rule);
                    continue;
                };
                if history.rerun(self.observer, self.event, &[], Some((rule, index + 1)))?.is_none() {
                    let breaches = vec![self.breach_at(index, rule)?];
                    return Ok(Some(Explanation { breaches, rerun, suspects: Suspects::default() }));
                }
            }
        }
        Ok(None)
    }

    /// The breach of a rule at one of the recent events.
    fn breach_at(&mut self, index: usize, rule: usize) -> Result<Breach, Trouble> {
        let recent = &self.history.events[self.history.recent..];
        let mut position = self.history.checkpoints.0.clone();
        let waivers = position.waivers.clone();
        for (at, event) in recent[..=index].iter().enumerate() {
            let (mode, excused) = (self.observer.usual_mode(event.fact()), (at == index).then_some(rule));
            position.pass(self.observer, (event, mode), (&waivers, excused), &mut Vec::new())?;
        }
        Ok(self.observer.filter(rule).breach(position.states().ok_or(Trouble::TooLarge)?, &recent[index].context()))
    }

    /// One long wait can overrun several timers at once. Finds a set of them of which none can be spared.
    fn a_chain(&mut self, mut all: Vec<Waiver>) -> Result<Option<Explanation>, Trouble> {
        for index in (0..all.len()).rev() {
            let spared = all.remove(index);
            if self.rerun(&all)?.is_none() {
                all.insert(index, spared);
            }
        }
        if !(1..=LONGEST_CHAIN).contains(&all.len()) {
            return Ok(None);
        }
        let (charges, rerun) = self.charges(&all)?;
        let breaches = charges.into_iter().map(|charge| charge.breach).collect();
        Ok(Some(Explanation { breaches, rerun, suspects: Suspects::default() }))
    }

    /// A charge for each of some waivers that together explain the log. The log is followed with each bound let off by
    /// not much more than it needs, which leaves out far-fetched readings.
    fn charges(&mut self, waivers: &[Waiver]) -> Result<(Vec<Charge>, Rerun), Trouble> {
        let least = (0..waivers.len()).map(|index| self.least_excess(waivers, index));
        let least: Vec<i64> = least.collect::<Result<_, Trouble>>()?;
        let room = 4 * self.event.fact().uncertainty + 1000;
        let snug = waivers.iter().zip(&least).map(|(waiver, least)| Waiver { by: least + least / 2 + room, ..*waiver });
        let mut rerun = match self.rerun(&snug.collect::<Vec<Waiver>>())? {
            Some(rerun) => rerun,
            None => self.rerun(waivers)?.ok_or(Trouble::TooLarge)?,
        };
        // A timer that is still overdue can go on for any time.
        rerun.position.waivers.iter_mut().for_each(|waiver| waiver.by = Zone::UNBOUNDED);
        let evidence = Evidence { observer: self.observer, fact: self.event.fact(), stamps: &self.position.stamps };
        Ok((waivers.iter().zip(least).map(|(&waiver, least)| evidence.charge(waiver, least, &rerun)).collect(), rerun))
    }

    fn rerun(&mut self, waivers: &[Waiver]) -> Result<Option<Rerun>, Trouble> {
        self.history.rerun(self.observer, self.event, waivers, None)
    }

    /// Each bound of each parameter that a timer of the view has. Those of assumed figures come last.
    fn candidates(&self) -> Vec<Waiver> {
        let spec = &**self.observer.graph.automaton.spec();
        let mut found = BTreeSet::new();
        for run in self.observer.runs() {
            let parameter = spec[run.id].parameter;
            for end in [End::Min, End::Max] {
                let bounded = match (Waiver { parameter, end, by: 0 }).frees(spec, run) {
                    Some(End::Min) => run.min > 0,
                    Some(End::Max) => run.max != Zone::UNBOUNDED,
                    None => false,
                };
                let assumed = spec[parameter].provenance.confidence == Confidence::Assumed;
                found.extend(bounded.then_some((assumed, parameter, end)));
            }
        }
        found.into_iter().map(|(_, parameter, end)| Waiver { parameter, end, by: Zone::UNBOUNDED }).collect()
    }

    /// One violation for explanations that would each do, and a position that keeps them all open.
    fn any_of(&mut self, mut explanations: Vec<(Charge, Rerun)>) -> Explanation {
        explanations.sort_by(|(a, _), (b, _)| a.excess.total_cmp(&b.excess));
        let mut rerun = explanations[0].1.clone();
        let mut open: Vec<(Charge, Position)> = Vec::new();
        for (charge, Rerun { position, .. }) in explanations {
            if !open.is_empty() {
                rerun.position.join(self.observer, &position);
            }
            // A span that overran a longer limit has overrun the shorter ones too, which adds nothing.
            if !open.iter().any(|(likelier, _)| likelier.span.is_some() && likelier.span == charge.span) {
                open.push((charge, position));
            }
        }
        let suspect =
            |(Charge { breach, measured, .. }, position): (Charge, Position)| Suspect { breach, measured, position };
        let suspects = Suspects::new(open.into_iter().map(suspect).collect());
        Explanation { breaches: vec![suspects.breach()], rerun, suspects }
    }

    /// By how little the bound can be let off for the log to be explained.
    fn least_excess(&mut self, waivers: &[Waiver], index: usize) -> Result<i64, Trouble> {
        let mut waivers = waivers.to_vec();
        let (mut too_little, mut enough) = (0, FURTHEST);
        while enough - too_little > 1 {
            // Doubling first finds the usual small excess in a few tries.
            let middle = (too_little + (enough - too_little) / 2).min(1000.max(too_little * 8));
            waivers[index].by = middle;
            match self.rerun(&waivers)? {
                Some(_) => enough = middle,
                None => too_little = middle,
            }
        }
        Ok(enough)
    }
}
