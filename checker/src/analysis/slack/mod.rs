//! How far each timer bound can move before a property breaks, found by model checking alone.

mod bounds;
mod limit;
mod rules;

use poecheck_models::{Cut, Findings, Scenario, SearchOptions, Stop, search};
use poecheck_spec::{End, ParameterId, PropertyId, Spec};
use rayon::prelude::*;
use serde::Serialize;

use crate::analysis::check::{Micros, Plan, Rule, ScenarioName, Selection, Shard, StoppedBy, Verdict};
use crate::analysis::error::Error;
use crate::analysis::outcome::Outcome;
use crate::analysis::subject::Subject;
use bounds::Candidate;
pub(crate) use rules::TimingRule;

/// What to find the slack of. Empty lists stand for all.
#[derive(Clone, Debug, Default)]
pub(crate) struct SlackRequest {
    pub selection: Selection,
    /// Parameters such as `T_LCE`, or single bounds such as `T_LCE.min`.
    pub parameters: Vec<String>,
    pub shard: Option<Shard>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct SlackReport {
    pub spec: String,
    pub settings: Vec<String>,
    /// The families and input values that the scenarios were narrowed to.
    pub narrowed_to: Vec<String>,
    pub complete: bool,
    pub stopped_by: Option<StoppedBy>,
    /// Only those that hold have slack.
    pub properties: Vec<SlackProperty>,
    pub bounds: Vec<BoundSlack>,
    /// What the bounds' limits come to, each once, the tightest first.
    pub rules: Vec<TimingRule>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct SlackProperty {
    pub id: String,
    pub verdict: Verdict,
    pub expected: Verdict,
    /// Whether the selection left out some of its scenarios.
    pub partial: bool,
}

/// One bound's slack for one property, all others staying as they are.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct BoundSlack {
    pub property: String,
    /// As `--set` names it.
    pub parameter: String,
    #[serde(rename = "value_ms")]
    pub value: Micros,
    /// A min moving down, or a max up.
    #[serde(flatten)]
    pub outward: Limit,
    /// The other way, for a bound that is used by itself. Narrowing a range alone adds no run.
    pub inward: Option<Limit>,
    /// Whether moving it outward only adds runs, so that the limit is proved for every value up to it. Otherwise the
    /// values on the way were sampled.
    pub monotone: bool,
}

impl BoundSlack {
    /// The outward limit, and then the inward one.
    pub fn limits(&self) -> impl Iterator<Item = &Limit> {
        std::iter::once(&self.outward).chain(&self.inward)
    }
}

/// Where a moving bound breaks a property.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Limit {
    /// The last value at which it holds; `None` if it holds all the way.
    #[serde(rename = "limit_ms")]
    pub limit: Option<Micros>,
    /// A scenario in which it fails one microsecond further on.
    pub scenario: Option<ScenarioName>,
    /// The inequality that turns there.
    pub needs: Option<String>,
    #[serde(skip)]
    pub rule: Option<Rule>,
}

impl SlackProperty {
    /// The scenarios left out may hold the trigger or the expected violation.
    pub fn is_unexpected(&self) -> bool {
        let is_decided = self.verdict == Verdict::Violated || !self.partial && self.verdict != Verdict::Inconclusive;
        is_decided && self.verdict != self.expected
    }
}

impl SlackReport {
    pub fn outcome(&self) -> Outcome {
        match self.properties.iter().any(SlackProperty::is_unexpected) {
            true => Outcome::Fail,
            false if self.complete => Outcome::Pass,
            false => Outcome::Inconclusive,
        }
    }
}

/// `options.max_states` limits each search. A bound whose search is cut short is left out of the result.
pub(crate) fn slack(subject: &Subject, request: &SlackRequest, options: &SearchOptions) -> Result<SlackReport, Error> {
    let plan = Plan::new(subject, &request.selection)?;
    slack_in(subject, &plan, request, options)
}

/// The same for the properties and scenarios of a plan.
pub(crate) fn slack_in(
    subject: &Subject,
    plan: &Plan,
    request: &SlackRequest,
    options: &SearchOptions,
) -> Result<SlackReport, Error> {
    let spec = &*subject.spec;
    let wanted = request.parameters.iter().map(|name| Wanted::new(spec, name)).collect::<Result<Vec<_>, _>>()?;
    let options = SearchOptions { stop: Stop::AtViolation, coverage: false, ..options.clone() };
    let mut cuts = Vec::new();
    let mut properties = Vec::new();
    let mut candidates: Vec<Candidate> = Vec::new();
    for &id in &plan.properties {
        let own = plan.scenarios.iter().filter(|scenario| scenario.properties.contains(&id));
        let scenarios: Vec<Scenario> =
            own.map(|scenario| Scenario { properties: vec![id], ..scenario.clone() }).collect();
        let partial = plan.partial.get(id.0) == Some(&true);
        if partial && scenarios.is_empty() {
            continue;
        }
        let findings = search(&scenarios, &SearchOptions { coverage: true, ..options.clone() })?;
        let verdict = verdict(&findings);
        match verdict {
            Verdict::Holds => candidates.extend(bounds::candidates(spec, id, &scenarios, &findings)),
            Verdict::Inconclusive => cuts.extend(findings.iter().filter_map(|findings| findings.cut)),
            _ => {}
        }
        properties.push(SlackProperty { id: spec[id].id.clone(), verdict, expected: expected(spec, id), partial });
    }
    candidates.retain(|candidate| wanted.is_empty() || wanted.iter().any(|wanted| wanted.covers(spec, candidate)));
    let mine = candidates.iter().enumerate().filter(|(index, _)| request.shard.is_none_or(|shard| shard.has(*index)));
    let mine: Vec<&Candidate> = mine.map(|(_, candidate)| candidate).collect();
    let results: Vec<_> = mine.par_iter().with_max_len(1).map(|candidate| measure(spec, candidate, &options)).collect();
    cuts.extend(results.iter().filter_map(|result| result.as_ref().err()));
    let bounds: Vec<BoundSlack> = results.into_iter().flatten().collect();
    let Selection { families, inputs, .. } = &request.selection;
    let broken = bounds
        .iter()
        .flat_map(|bound| bound.limits().filter_map(|limit| Some((&*bound.property, limit.rule.as_ref()?))));
    Ok(SlackReport {
        narrowed_to: families.iter().cloned().chain(inputs.iter().map(ToString::to_string)).collect(),
        rules: rules::gather(broken),
        spec: spec.name.clone(),
        settings: subject.settings.iter().map(|setting| subject.show(setting)).collect(),
        complete: cuts.is_empty(),
        stopped_by: cuts.first().map(|&cut| cut.into()),
        properties,
        bounds,
    })
}

fn expected(spec: &Spec, id: PropertyId) -> Verdict {
    if spec[id].expect_violated.is_some() { Verdict::Violated } else { Verdict::Holds }
}

/// The verdict on the one property of some scenarios.
fn verdict(findings: &[Findings]) -> Verdict {
    let mut own = findings.iter().flat_map(|findings| &findings.properties);
    let complete = findings.iter().all(|findings| findings.cut.is_none());
    Verdict::of(own.clone().any(|own| own.violation.is_some()), complete, own.any(|own| own.triggered))
}

fn measure(spec: &Spec, candidate: &Candidate, options: &SearchOptions) -> Result<BoundSlack, Cut> {
    let towards = |end| limit::find(candidate, end, options);
    let inward = if candidate.end == End::Min { End::Max } else { End::Min };
    let two_way = !candidate.monotone && candidate.bound.end.is_some();
    Ok(BoundSlack {
        property: spec[candidate.property].id.clone(),
        parameter: candidate.name(spec),
        value: Micros(candidate.value),
        outward: towards(candidate.end)?,
        inward: two_way.then(|| towards(inward)).transpose()?,
        monotone: candidate.monotone,
    })
}

/// What a `--parameter` names.
struct Wanted<'a> {
    parameter: ParameterId,
    name: &'a str,
}

impl<'a> Wanted<'a> {
    fn new(spec: &Spec, name: &'a str) -> Result<Self, Error> {
        let parameter = spec.bound(name)?.parameter;
        if spec[parameter].dimension != poecheck_spec::Dimension::Time {
            return Err(Error::Usage(format!("`{name}` is not a time; only times have slack")));
        }
        Ok(Self { parameter, name: name.trim() })
    }

    fn covers(&self, spec: &Spec, candidate: &Candidate) -> bool {
        let own = candidate.name(spec);
        let rest = own.strip_prefix(self.name);
        candidate.bound.parameter == self.parameter && rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    }
}
