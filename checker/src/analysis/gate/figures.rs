//! Changed figures. One that lets more through passes only if a property or the budget limits it.
//!
//! That the properties hold with the new value says little, since a property that names a figure moves with it. So
//! the figure is moved further the same way, and has a limit if something then breaks.

use poecheck_models::{SearchOptions, Stop};
use poecheck_spec::{Bound, End, EventId, Parameter, ParameterId, Part, Setting, Spec};

use super::rulings::Reading;
use super::slip::slip;
use super::verdicts::Survey;
use super::{Gate, Ground, Objection, Ruling};
use crate::analysis::budget::{BudgetRequest, budget};
use crate::analysis::check::{Selection, StoppedBy, Verdict};
use crate::analysis::compare::{Roster, Use, margin_moves};
use crate::analysis::subject::Subject;
use crate::analysis::words::listed;

/// How many times further a figure is moved. The second serves where the first makes no sense of the spec, and for a
/// change that looks like a slip.
const FURTHER: [i64; 2] = [10, 2];
/// Such a search may have this many times the states of the working spec, and this many more.
const GROWTH: u64 = 3;
const HEADROOM: u64 = 50_000;

/// A property or a rule that asks less only because a figure has moved.
pub(super) struct Follower {
    pub figure: String,
    /// As a sentence names it.
    pub name: String,
    /// For a rule, its event and its own name.
    pub rule: Option<(EventId, String)>,
}

/// One number of a parameter, before and after. `None` is an open end.
#[derive(Clone, Copy)]
struct Move {
    bound: Bound,
    old: Option<i64>,
    new: Option<i64>,
}

/// What the properties and the budget make of a figure that is moved further.
enum Limit {
    /// This breaks at this value.
    At(String, i64),
    None,
    /// The user's limits on the search came first.
    Unknown,
}

impl Move {
    fn all(old: &Parameter, new: &Parameter, parameter: ParameterId) -> Vec<Self> {
        let ends: &[_] = if old.single && new.single { &[None] } else { &[Some(End::Min), Some(End::Max)] };
        let mut moves = Vec::new();
        for (part, is) in new.ranges() {
            let mut earlier = old.ranges().into_iter();
            let Some((was_part, was)) = earlier.find(|own| old.part_name(own.0) == new.part_name(part)) else {
                continue;
            };
            for &end in ends {
                let at = end.unwrap_or(End::Min);
                let inherits = |own: &Parameter, part| matches!(part, Part::Case(case) if own.cases()[case].range.end(at).is_none());
                if was.end(at) != is.end(at) && !(inherits(old, was_part) && inherits(new, part)) {
                    moves.push(Self { bound: Bound { parameter, part, end }, old: was.end(at), new: is.end(at) });
                }
            }
        }
        moves
    }

    /// Whether a range takes in more. A single value has no such direction.
    fn widens(self) -> Option<bool> {
        self.bound.end.map(|end| match self.old.zip(self.new) {
            Some((old, new)) => (new > old) == (end == End::Max),
            None => self.new.is_none(),
        })
    }

    /// The value `factor` times further on, short of the range's other end.
    fn further(self, spec: &Spec, factor: i64) -> Option<i64> {
        let (old, new) = self.old.zip(self.new).filter(|&(_, new)| new > 0)?;
        let far = if new > old { new.saturating_mul(factor) } else { new / factor };
        let other = |end| spec.bound_value(Bound { end: Some(end), ..self.bound });
        Some(match self.bound.end {
            Some(End::Min) => other(End::Max).map_or(far, |max| far.min(max)),
            Some(End::Max) => other(End::Min).map_or(far, |min| far.max(min)),
            None => far,
        })
    }
}

impl Gate<'_> {
    /// Rules on all the moved numbers of a parameter that both specs have.
    pub(super) fn figure(&mut self, name: &str, mut survey: Option<&mut Survey<'_>>) -> Option<Ruling> {
        let (old, new) = (&*self.base.spec, &*self.working.spec);
        let (was, id) = (&old[old.parameter_named(name)?], new.parameter_named(name)?);
        if was.dimension != new[id].dimension {
            return None;
        }
        let moves = Move::all(was, &new[id], id);
        moves.into_iter().map(|moved| self.moved(moved, survey.as_deref_mut())).reduce(Ruling::and)
    }

    fn moved(&mut self, moved: Move, survey: Option<&mut Survey<'_>>) -> Ruling {
        let spec = &*self.working.spec;
        let (parameter, name) = (&spec[moved.bound.parameter], spec.bound_name(moved.bound));
        let show = |value: Option<i64>| value.map_or("no limit".to_owned(), |value| parameter.dimension.show(value));
        let slip = moved.old.zip(moved.new).and_then(|(old, new)| slip(old, new));
        let remark = slip.as_ref().map_or(String::new(), |slip| format!("; {slip}"));
        let step = format!("`{name}` goes from {} to {}", show(moved.old), show(moved.new));
        let edits = self
            .edits
            .causing(|tried| tried.spec.bound(&name).is_ok_and(|own| tried.spec.bound_value(own) == moved.new));

        let has_answered = |own: &Objection| match own.kind {
            Ground::Broken | Ground::Vacuous | Ground::Fault => {
                own.traced && edits.iter().any(|edit| own.edits.contains(edit))
            }
            Ground::Weakened => own.accept.contains(&parameter.name) && spec.property_named(&own.name).is_some(),
            _ => false,
        };
        if self.report.objections.iter().any(has_answered) {
            self.report.notes.extend(slip.map(|slip| format!("{step}; {slip}")));
            return Ruling::objected(step + &remark);
        }

        let mut readers = self.uses.of_end(&parameter.name, moved.bound.end);
        readers.retain(|own| Reading::of(own) != Reading::Shown);
        let is_read_as = |reading| readers.iter().any(|own| Reading::of(own) == reading);
        let own_followers = || self.followers.iter().filter(|own| own.figure == parameter.name);
        let rule = own_followers().find_map(|own| own.rule.clone());
        let mut followers: Vec<String> = own_followers().map(|own| own.name.clone()).collect();
        // The step that an observation marks is a condition on the diagrams, and moves with them.
        let (steps, unjudged): (Vec<&Use<'_>>, Vec<_>) = readers
            .iter()
            .filter(|own| Reading::of(own) == Reading::Unjudged)
            .partition(|own| ["becomes", "from", "while"].contains(&own.facet));
        followers.extend(unjudged.iter().map(|own| format!("the {} `{}`", own.kind, own.name)));
        followers.dedup();
        let in_budget = is_read_as(Reading::Proof) || is_read_as(Reading::ProofTerms);
        let lets_through = moved.widens().unwrap_or(in_budget || is_read_as(Reading::Model) || !steps.is_empty());
        if !lets_through && followers.is_empty() && slip.is_none() && !readers.is_empty() {
            let by = readers.iter().map(|own| own.name.to_owned());
            let why = format!("{step}, and nothing that reads it asks less");
            return if survey.is_some() { Ruling::judged(by, why) } else { Ruling::undecided() };
        }

        let factors = &FURTHER[usize::from(slip.is_some())..];
        match survey.map_or(Limit::Unknown, |survey| self.limit(moved, factors, in_budget, survey)) {
            Limit::Unknown => Ruling::undecided(),
            Limit::At(judge, value) => {
                let why = format!(
                    "{step}, and is limited by `{judge}`, which would fail before it came to {}",
                    show(Some(value))
                );
                Ruling::judged([judge], why + &remark)
            }
            Limit::None => {
                let follow = match followers.len() {
                    0 => String::new(),
                    1 => format!("; {} only follows it", followers[0]),
                    _ => format!("; {} only follow it", listed(&followers)),
                };
                let message = format!("{step}, and no property limits it{follow}{remark}");
                let kind = if lets_through || !followers.is_empty() { Ground::Relaxed } else { Ground::Unjudged };
                let mut objection =
                    Objection::new(kind, &name, message.clone(), (&parameter.location).into()).acceptable();
                objection.accept.extend((name != parameter.name).then(|| parameter.name.clone()));
                objection.witness = rule.and_then(|(event, rule)| self.witness(&[event], Some(&rule)));
                self.object_with(objection, edits);
                Ruling::objected(message)
            }
        }
    }

    fn limit(&mut self, moved: Move, factors: &[i64], in_budget: bool, survey: &mut Survey<'_>) -> Limit {
        let spec = &*self.working.spec;
        let holding = spec.properties.iter().map(|own| own.id.clone());
        let holding: Vec<String> =
            holding.filter(|id| survey.verdicts.verdict_of(id) == Some(Verdict::Holds)).collect();
        let allowed = survey.findings.iter().map(|own| own.states).sum::<u64>() * GROWTH + HEADROOM;
        let max_states = self.options.max_states.or(Some(allowed));
        let options = SearchOptions { stop: Stop::AtViolation, max_states, ..self.options.clone() };
        for value in factors.iter().filter_map(|&factor| moved.further(spec, factor)) {
            // As an edit, and not as a setting, so that a family keeps a value of its own.
            let mut tried = spec.clone();
            if tried.apply(&[Setting { bound: moved.bound, value }]).is_err() {
                continue;
            }
            let tried = Subject::new(&self.working.source, tried);
            if !holding.is_empty() {
                let roster = Roster::new(&tried, &Selection { properties: holding.clone(), ..Selection::default() });
                let Ok(verdicts) = roster.and_then(|roster| survey.memo.judge(roster, &options)) else { continue };
                if let Some(id) = holding.iter().find(|id| verdicts.verdict_of(id) == Some(Verdict::Violated)) {
                    return Limit::At(id.clone(), value);
                }
                match verdicts.stopped_by {
                    Some(by) if by == StoppedBy::Timeout || self.options.max_states.is_some() => {
                        self.report.stopped_by = Some(by);
                        return Limit::Unknown;
                    }
                    Some(_) => continue,
                    None => {}
                }
            }
            let Some(proofs) = self.proofs.as_ref().filter(|_| in_budget) else { break };
            let Ok(further) = budget(&tried, &BudgetRequest::default()) else { continue };
            let broken = margin_moves(proofs, &further).cases.into_iter().find(|case| case.regression);
            return broken.map_or(Limit::None, |case| Limit::At(format!("budget.{}", case.change), value));
        }
        Limit::None
    }
}
