//! How the budget's margins and worked figures move.

use poecheck_spec::BudgetCase;
use serde::Serialize;

use super::Status;
use crate::analysis::budget::{BudgetReport, BudgetRequest, CaseReport, Cover, FigureReport, budget};
use crate::analysis::error::Error;
use crate::analysis::subject::Subject;

/// A smaller move than this, in watts, may be an effect of the search.
const NOTICED: f64 = 0.004;

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct MarginMoves {
    /// Whether every case is decided, before and after.
    pub complete: bool,
    pub unchanged: u64,
    pub cases: Vec<MarginMove>,
    pub figures: Vec<FigureMove>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct MarginMove {
    /// The change of the channel.
    pub change: String,
    #[serde(flatten)]
    pub case: BudgetCase,
    /// `unchanged` where only the spare power moves.
    pub status: Status,
    pub regression: bool,
    pub before: Option<CaseReport>,
    pub after: Option<CaseReport>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct FigureMove {
    pub before: Option<FigureReport>,
    pub after: Option<FigureReport>,
}

pub(crate) fn margins(before: &Subject, after: &Subject) -> Result<MarginMoves, Error> {
    let request = BudgetRequest::default();
    Ok(margin_moves(&budget(before, &request)?, &budget(after, &request)?))
}

/// The same from two proofs that are at hand.
pub(crate) fn margin_moves(before: &BudgetReport, after: &BudgetReport) -> MarginMoves {
    let find = |report: &BudgetReport, name: &str, case: BudgetCase| {
        report.cases().find(|(change, own)| change.name == name && own.case == case).map(|(_, own)| own.clone())
    };
    let mut moves = MarginMoves { complete: before.complete && after.complete, ..MarginMoves::default() };
    let removed = before.cases().filter(|(change, own)| find(after, &change.name, own.case).is_none());
    for (change, &CaseReport { case, .. }) in after.cases().chain(removed) {
        let (before, after) = (find(before, &change.name, case), find(after, &change.name, case));
        match status(before.as_ref(), after.as_ref()) {
            None => moves.unchanged += 1,
            Some(status) => {
                let is_surprise = status == Status::Added && after.as_ref().is_some_and(|own| own.unexpected);
                let regression = is_surprise || status <= Status::Weakened;
                moves.cases.push(MarginMove { change: change.name.clone(), case, status, regression, before, after });
            }
        }
    }
    let figure = |report: &BudgetReport, like: &FigureReport| {
        report.figures.iter().find(|own| own.name == like.name && own.row == like.row).cloned()
    };
    let removed = before.figures.iter().filter(|own| figure(after, own).is_none());
    let all = after
        .figures
        .iter()
        .chain(removed)
        .map(|own| FigureMove { before: figure(before, own), after: figure(after, own) });
    moves.figures =
        all.filter(|own| own.before.as_ref().map(|f| &f.value) != own.after.as_ref().map(|f| &f.value)).collect();
    moves
}

/// `None` if nothing moves.
fn status(before: Option<&CaseReport>, after: Option<&CaseReport>) -> Option<Status> {
    let (Some(before), Some(after)) = (before, after) else {
        return Some(if after.is_some() { Status::Added } else { Status::Removed });
    };
    let rise = |end: fn(&CaseReport) -> Option<poecheck_models::Extreme>| {
        end(before).zip(end(after)).map_or(0.0, |(before, after)| after.spare_w - before.spare_w)
    };
    let (least, most) = (rise(|own| own.least), rise(|own| own.most));
    let ranges = |own: &CaseReport| [own.pd_w, own.volts, own.ohms];
    let is_narrower = ranges(before).iter().zip(ranges(after)).any(|(was, is)| is[0] > was[0] || is[1] < was[1]);
    Some(match (before.verdict, after.verdict) {
        (Cover::Inconclusive, _) | (_, Cover::Inconclusive) => Status::Inconclusive,
        (Cover::Covered, Cover::Short) | (Cover::Covered | Cover::Short, Cover::Overloaded) => Status::Broken,
        (Cover::Short | Cover::Overloaded, Cover::Covered) => Status::Fixed,
        (Cover::Overloaded, Cover::Short) => Status::Improved,
        (Cover::Short, _) if least < -NOTICED => Status::Worsened,
        (Cover::Short, _) if least > NOTICED => Status::Improved,
        _ if least.abs().max(most.abs()) > NOTICED || is_narrower => Status::Unchanged,
        _ => return None,
    })
}
