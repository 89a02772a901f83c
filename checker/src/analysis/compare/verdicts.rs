//! The verdicts of several specs, searching each distinct scenario once.

use poecheck_models::{Digests, Findings, ModelError, Scenario, SearchOptions, Violation, search};
use poecheck_spec::{PropertyId, Type};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::roster::Roster;
use crate::analysis::check::{Counterexample, ScenarioName, Selection, Shortfall, StoppedBy, Verdict, check};
use crate::analysis::error::Error;

/// The fingerprints of an automaton and of a claim about it.
type Question = (u64, u64);

/// What a search found of one property in one scenario.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Answer {
    complete: bool,
    pub triggered: bool,
    pub states: u64,
    /// The number of steps to a violation.
    pub violation: Option<usize>,
    shortfall: Option<i64>,
}

/// The answers found so far. It can serve any number of reviews.
#[derive(Debug, Default)]
pub(crate) struct Memo {
    answers: FxHashMap<Question, Answer>,
}

/// The answers for one spec.
pub(crate) struct Verdicts<'a> {
    pub roster: Roster<'a>,
    /// By property index: each scenario's index, question and answer.
    answers: Vec<Vec<(usize, Question, Answer)>>,
    pub stopped_by: Option<StoppedBy>,
    /// The scenarios that had to be searched.
    pub searched: u64,
}

impl Memo {
    pub(crate) fn judge<'a>(&mut self, roster: Roster<'a>, options: &SearchOptions) -> Result<Verdicts<'a>, Error> {
        let questions = questions(&roster.scenarios)?;
        self.answers.retain(|_, answer| answer.complete);
        let mut asked = FxHashSet::default();
        let (mut scenarios, mut open) = (Vec::new(), Vec::new());
        for (scenario, questions) in roster.scenarios.iter().zip(&questions) {
            let own = scenario.properties.iter().copied().zip(questions.iter().copied());
            let new = own.filter(|(_, question)| !self.answers.contains_key(question) && asked.insert(*question));
            let (properties, questions): (Vec<_>, Vec<_>) = new.unzip();
            if !properties.is_empty() {
                scenarios.push(Scenario { properties, ..scenario.clone() });
                open.push(questions);
            }
        }
        let findings = search(&scenarios, options)?;
        self.learn(&findings, &open);
        Ok(self.verdicts(roster, questions, &findings))
    }

    /// As [`Self::judge`], but searches every scenario, and also gives the states and arcs that each reaches.
    pub(crate) fn survey<'a>(
        &mut self,
        roster: Roster<'a>,
        options: &SearchOptions,
    ) -> Result<(Verdicts<'a>, Vec<Findings>), Error> {
        let questions = questions(&roster.scenarios)?;
        let findings = search(&roster.scenarios, &SearchOptions { coverage: true, ..options.clone() })?;
        self.learn(&findings, &questions);
        Ok((self.verdicts(roster, questions, &findings), findings))
    }

    fn learn(&mut self, findings: &[Findings], questions: &[Vec<Question>]) {
        for (findings, questions) in findings.iter().zip(questions) {
            for (finding, &question) in findings.properties.iter().zip(questions) {
                let violation = finding.violation.as_ref().map(|violation| match violation {
                    Violation::Run(witness) => witness.steps(),
                    Violation::Unreachable => 0,
                });
                let (complete, triggered, shortfall) = (findings.cut.is_none(), finding.triggered, finding.shortfall);
                let answer = Answer { complete, triggered, states: findings.states, violation, shortfall };
                // Of two scenarios that put one question, the later may be the one that was cut short.
                let known = self.answers.entry(question).or_insert(answer);
                if !known.complete && (complete || violation.is_some()) {
                    *known = answer;
                }
            }
        }
    }

    fn verdicts<'a>(&self, roster: Roster<'a>, questions: Vec<Vec<Question>>, searched: &[Findings]) -> Verdicts<'a> {
        let mut answers = vec![Vec::new(); roster.subject.spec.properties.len()];
        for (index, (scenario, questions)) in roster.scenarios.iter().zip(questions).enumerate() {
            for (id, question) in scenario.properties.iter().zip(questions) {
                answers[id.0].push((index, question, self.answers[&question]));
            }
        }
        let stopped_by = searched.iter().rev().find_map(|findings| findings.cut).map(StoppedBy::from);
        Verdicts { roster, answers, stopped_by, searched: searched.len() as u64 }
    }
}

fn questions(scenarios: &[Scenario]) -> Result<Vec<Vec<Question>>, ModelError> {
    let mut all = Vec::new();
    for family in scenarios.chunk_by(|a, b| a.family == b.family) {
        let digests = Digests::new(&family[0].spec);
        let of = |scenario: &Scenario| {
            let automaton = scenario.automaton()?;
            let model = automaton.fingerprint(&digests);
            let claim = |&id: &PropertyId| (model, automaton.claim_fingerprint(&scenario.spec[id], &digests));
            Ok(scenario.properties.iter().map(claim).collect())
        };
        all.extend(family.par_iter().map(of).collect::<Vec<Result<Vec<_>, ModelError>>>());
    }
    all.into_iter().collect()
}

impl Verdicts<'_> {
    pub fn named(&self, id: &str) -> Option<PropertyId> {
        self.roster.subject.spec.property_named(id)
    }

    /// `None` if the spec has no such property.
    pub fn verdict_of(&self, id: &str) -> Option<Verdict> {
        self.named(id).map(|id| self.verdict(id))
    }

    pub fn verdict(&self, id: PropertyId) -> Verdict {
        let any = |test: fn(&Answer) -> bool| self.answers(id).any(|(_, answer)| test(&answer));
        Verdict::of(any(|own| own.violation.is_some()), self.is_complete(id), any(|own| own.triggered))
    }

    pub fn is_complete(&self, id: PropertyId) -> bool {
        self.answers(id).all(|(_, answer)| answer.complete)
    }

    /// Each scenario's index in the roster, with its answer.
    pub fn answers(&self, id: PropertyId) -> impl Iterator<Item = (usize, Answer)> {
        self.answers[id.0].iter().map(|&(index, _, answer)| (index, answer))
    }

    /// What is asked for a property. If that is the same in two specs, so is all that follows from it.
    pub fn questions(&self, id: PropertyId) -> FxHashSet<Question> {
        self.answers[id.0].iter().map(|&(_, question, _)| question).collect()
    }

    /// The same as [`Self::answers`], for the scenarios that put none of these questions.
    pub fn answers_beyond(&self, id: PropertyId, known: &FxHashSet<Question>) -> Vec<(usize, Answer)> {
        let new = self.answers[id.0].iter().filter(|(_, question, _)| !known.contains(question));
        new.map(|&(index, _, answer)| (index, answer)).collect()
    }

    pub fn shortfall(&self, id: PropertyId) -> Option<Shortfall> {
        let spec = &*self.roster.subject.spec;
        let all = self.answers(id).filter_map(|(index, answer)| Some((index, answer.shortfall?)));
        let (index, value) = all.min_by_key(|&(_, value)| std::cmp::Reverse(value))?;
        let ty = spec[id].shortfall.as_ref()?.ty;
        let per_unit = if let Type::Quantity(dimension) = ty { dimension.per_si_unit() } else { 1 };
        let scenario = ScenarioName::of(&self.roster.scenarios[index]);
        Some(Shortfall { value: spec.show(ty, value), si: value as f64 / per_unit as f64, scenario })
    }

    /// The shortest counterexample among the scenarios whose indices `among` accepts.
    pub fn counterexample(
        &self,
        id: PropertyId,
        among: impl Fn(usize) -> bool,
    ) -> Result<Option<Counterexample>, Error> {
        let violations = self.answers(id).filter_map(|(index, answer)| Some((answer.violation?, index)));
        let Some((_, index)) = violations.filter(|&(_, index)| among(index)).min() else { return Ok(None) };
        let (subject, name) = (self.roster.subject, ScenarioName::of(&self.roster.scenarios[index]));
        let selection = Selection { properties: vec![subject.spec[id].id.clone()], ..Selection::from(&name) };
        // The violation is known to be there, so this search needs no limit.
        let options = SearchOptions { stop: poecheck_models::Stop::AtViolation, ..SearchOptions::default() };
        Ok(check(subject, &selection, &options)?.properties.pop().and_then(|report| report.counterexample))
    }
}
