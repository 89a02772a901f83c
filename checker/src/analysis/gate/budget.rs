//! The budget's proofs, which an edit must not break, narrow or excuse.

use super::rulings::Reading;
use super::{Gate, Ground, Objection};
use crate::analysis::budget::{BudgetReport, BudgetRequest, CaseReport, Cover, budget};
use crate::analysis::compare::{Change, Kind, Status, Use, margin_moves};
use crate::analysis::error::Error;
use crate::analysis::words::counted;

impl Gate<'_> {
    /// The proofs are slow, so they are made only if a change bears on them.
    pub(super) fn budget(&mut self) -> Result<(), Error> {
        let (base, working, uses) = (self.base, self.working, self.uses);
        let is_proved = |own: &Use<'_>| matches!(Reading::of(own), Reading::Proof | Reading::ProofTerms);
        let bears = |change: &&Change| match change.kind {
            Kind::Budget => !change.name.starts_with("figures."),
            Kind::Parameter | Kind::Formula => uses.of(&change.name).iter().any(is_proved),
            _ => false,
        };
        let behind: Vec<&Change> = self.changes.iter().filter(bears).collect();
        let Some(first) = behind.first() else { return Ok(()) };
        let objection = |name: &str, message| {
            Objection::new(Ground::Budget, &format!("budget.{name}"), message, first.location.clone()).acceptable()
        };
        let after = match budget(working, &BudgetRequest::default()) {
            Err(Error::Model(fault)) => {
                let message = format!("the budget cannot be worked out: {}", fault.message);
                self.object_to(Objection::new(Ground::Fault, "budget", message, (&fault.location).into()), &behind);
                return Ok(());
            }
            result => result?,
        };
        let nothing = || BudgetReport { changes: Vec::new(), ..after.clone() };
        let before = self.of_base(budget(base, &BudgetRequest::default())).unwrap_or_else(nothing);
        if !(before.complete && after.complete) {
            self.report.complete = false;
            self.report.notes.push("some case of the budget is neither proved nor refuted".to_owned());
        }
        if after.tolerance_w > before.tolerance_w && !before.changes.is_empty() {
            let message =
                format!("the budget's tolerance is widened from {} W to {} W", before.tolerance_w, after.tolerance_w);
            let own: Vec<&Change> = behind.iter().copied().filter(|own| own.name == "rule.tolerance").collect();
            self.object_to(objection("rule.tolerance", message), &own);
        }
        let names = before.changes.iter().chain(&after.changes).map(|change| change.name.as_str());
        for name in names.collect::<std::collections::BTreeSet<_>>() {
            let item = format!("changes.{name}");
            let own: Vec<&Change> = behind.iter().copied().filter(|own| own.name == item).collect();
            let faults = faults(&before, &after, name, !own.is_empty());
            if !faults.is_empty() {
                let mut objection = objection(name, format!("in the budget for `{name}`, {}", faults.join("; ")));
                objection.accept.push(name.to_owned());
                self.object_to(objection, if own.is_empty() { &behind } else { &own });
            }
        }
        self.proofs = Some(after);
        Ok(())
    }
}

/// What is wrong with the cases of one change of the channel, as clauses. A range that only follows a figure is left
/// to the ruling on that figure.
fn faults(before: &BudgetReport, after: &BudgetReport, name: &str, is_edited: bool) -> Vec<String> {
    let cases = |report: &'_ BudgetReport| -> Vec<CaseReport> {
        report.cases().filter(|(change, _)| change.name == name).map(|(_, case)| case.clone()).collect()
    };
    let (old, new, moves) = (cases(before), cases(after), margin_moves(before, after).cases);
    let having = |status| moves.iter().filter(|own| own.change == name && own.status == status).count();
    let turning = |test: &dyn Fn(Option<&CaseReport>, &CaseReport) -> bool| {
        new.iter().filter(|is| test(old.iter().find(|was| was.case == is.case), is)).count()
    };
    let is_narrower = |was: &CaseReport, is: &CaseReport| {
        let ranges = [(was.pd_w, is.pd_w), (was.volts, is.volts), (was.ohms, is.ohms)];
        is_edited && ranges.iter().any(|(was, is)| is[0] > was[0] || is[1] < was[1])
    };
    let is_excused = |was: &CaseReport, is: &CaseReport| (was.expected, is.expected) == (Cover::Covered, Cover::Short);
    let is_surprise = |was: &CaseReport, is: &CaseReport| {
        !was.unexpected && (was.verdict == is.verdict || is.verdict == Cover::Covered)
    };
    let counts = [
        (having(Status::Broken), "the proof fails in"),
        (having(Status::Worsened), "the shortfall grows in"),
        (having(Status::Removed), "nothing is proved any more of"),
        (turning(&|was, is| was.is_some_and(|was| is_excused(was, is))), "`short` now excuses"),
        (turning(&|was, is| was.is_some_and(|was| is_narrower(was, is))), "the ranges are narrower in"),
        (turning(&|was, is| is.unexpected && was.is_none_or(|was| is_surprise(was, is))), "`short` is wrong about"),
    ];
    let found = counts.into_iter().filter(|(count, _)| *count > 0);
    found.map(|(count, what)| format!("{what} {}", counted(count as u64, "case"))).collect()
}
