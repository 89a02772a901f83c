//! Runs as traces, and the verdict of `replay` on each.

use std::collections::BTreeMap;
use std::rc::Rc;

use poecheck_models::{Automaton, Fact, Recorder, Scenario, Walk};
use poecheck_spec::Spec;

use super::goal::{Goal, Shown, covered, shown_expiries};
use crate::analysis::check::ScenarioName;
use crate::analysis::error::Error;
use crate::analysis::replay::{Header, Input, ReplayReport, Replayer, Request, write_trace};
use crate::analysis::subject::Subject;
use crate::analysis::words::command_line;

/// A run, with what a log shows of it and what it covers.
pub(super) struct Sample<'a> {
    pub scenario: &'a Scenario,
    pub automaton: Rc<Automaton>,
    pub walk: Walk,
    pub facts: Vec<Fact>,
    pub shown: Vec<Shown>,
    /// Each with the number of steps that it takes to cover it.
    pub goals: BTreeMap<Goal, usize>,
}

impl<'a> Sample<'a> {
    pub fn new(scenario: &'a Scenario, automaton: &Rc<Automaton>, walk: Walk) -> Result<Self, Error> {
        let facts = walk.facts(automaton)?;
        let shown = shown_expiries(automaton, &walk, &facts)?;
        let goals = covered(&scenario.spec, &walk, &shown);
        Ok(Self { scenario, automaton: Rc::clone(automaton), walk, facts, shown, goals })
    }
}

pub(super) struct Bench<'a> {
    pub spec: &'a Spec,
    /// What `@spec` says.
    source: String,
    /// The arguments that `replay` needs besides the file.
    settings: Vec<String>,
    replayer: Replayer<'a>,
}

impl<'a> Bench<'a> {
    pub fn new(subject: &'a Subject, request: &'a Request) -> Self {
        let built_in = poecheck_spec::builtins().iter().any(|own| own.name.eq_ignore_ascii_case(&subject.source));
        let path = std::fs::canonicalize(&subject.source).ok().filter(|_| !built_in);
        let source = path.map_or(subject.source.clone(), |path| path.display().to_string());
        let settings = subject.settings.iter().flat_map(|setting| ["--set".to_owned(), subject.show(setting)]);
        Self { spec: &subject.spec, source, settings: settings.collect(), replayer: Replayer::new(request) }
    }

    /// The text of a trace. `claims` are the lines of its header that say what it is for.
    pub fn text(&self, sample: &Sample<'_>, claims: &[String]) -> String {
        let mut lines = vec!["A synthetic trace, made from the model by `poecheck generate`.".to_owned()];
        lines.push(format!("Scenario: {}", ScenarioName::of(sample.scenario)));
        lines.extend((!self.settings.is_empty()).then(|| format!("Replay with: {}", command_line(&self.settings))));
        lines.extend_from_slice(claims);
        let (comment, recorded) = (lines.join("\n"), Recorder::new(&sample.automaton).recorded());
        let header =
            Header { comment: &comment, spec: &self.source, inputs: &sample.scenario.inputs, recorded: &recorded };
        write_trace(self.spec, &header, &sample.facts, sample.walk.end)
    }

    pub fn replay(&mut self, sample: &Sample<'_>) -> Result<ReplayReport, Error> {
        let text = self.text(sample, &[]);
        self.replayer.replay(&[Input::text("a generated trace", &text)], None)
    }
}
