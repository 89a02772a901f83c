//! The properties of a link of which only one end has adopted the proposal.

use super::report::{Fleet, FleetProperty, FleetReport, Stage};
use crate::analysis::check::Verdict;
use crate::analysis::compare::{Comparison, Verdicts};
use crate::analysis::error::Error;
use crate::analysis::words::command_line;

pub(super) fn compare(comparison: &Comparison<'_>, fleet: Fleet, mixed: &Verdicts<'_>) -> Result<FleetReport, Error> {
    let subject = mixed.roster.subject;
    let is_like = |other: &Verdicts<'_>| {
        let asks_the_same = |id: &str| match (mixed.named(id), other.named(id)) {
            (Some(own), Some(id)) => mixed.questions(own) == other.questions(id),
            _ => false,
        };
        comparison.ids(other).all(asks_the_same)
    };
    let same_as = [(Stage::After, comparison.after), (Stage::Before, comparison.before)]
        .into_iter()
        .find(|(_, own)| is_like(own));
    let left_out = subject.spec.left_out.iter().filter(|item| item.section == "properties");
    let mut report = FleetReport {
        fleet,
        same_as: same_as.map(|(stage, _)| stage),
        properties: Vec::new(),
        left_out: left_out.map(|item| item.name.clone()).collect(),
        error: None,
    };
    if report.same_as == Some(Stage::After) {
        return Ok(report);
    }
    for (name, id) in comparison.ids(mixed).filter_map(|name| Some((name, mixed.named(name)?))) {
        let (before, after, here) =
            (comparison.before.verdict_of(name), comparison.after.verdict_of(name), mixed.verdict(id));
        let regression = before == Some(Verdict::Holds) && here == Verdict::Violated;
        if !regression && after == Some(here) {
            continue;
        }
        let is_news = regression && after != Some(Verdict::Violated) || !comparison.selected.is_empty();
        let mut counterexample = if is_news { mixed.counterexample(id, |_| true)? } else { None };
        if let Some(counterexample) = &mut counterexample {
            let mut words = ["poecheck", "review", &subject.source, "--property", name].map(str::to_owned).to_vec();
            let after = comparison.after.roster.subject;
            words.extend(after.settings.iter().flat_map(|setting| ["--set".to_owned(), after.show(setting)]));
            counterexample.reproduce = command_line(&words);
        }
        let (id, shortfall) = (name.to_owned(), mixed.shortfall(id));
        report.properties.push(FleetProperty { id, before, after, mixed: here, regression, shortfall, counterexample });
    }
    Ok(report)
}
