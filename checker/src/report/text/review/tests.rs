//! The review of each built-in proposal. They share one memo, so that each edition is searched once.

use poecheck_spec::{BuiltinKind, builtins};

use crate::analysis::check::{Blame, InputChoice, Selection};
use crate::analysis::review::{Memo, Proposal, ReviewReport, ReviewRequest, Status, review};
use crate::report::text::check::Detail;
use crate::report::{plain, text};
use poecheck_models::SearchOptions;

/// The scenarios that are searched: enough to give each finding, in a fraction of the time.
fn sample(proposal: &str) -> Vec<InputChoice> {
    let choices = |text: &str| text.split(' ').map(|choice| choice.parse().unwrap()).collect();
    let own = match proposal {
        "class-codes-2006" => return choices("with_replug=FALSE with_supply=FALSE"),
        "autoclass-cancel" => "pse_type=3 pd_class=4 pd_power=full,at_class1,under_class1 pairs_wanted=4",
        "autoclass-2015" => "pse_type=4 pd_class=4,8 pd_power=full pairs_wanted=4",
        "autoclass-44000" => "pse_type=4 pd_class=1,5 with_autoclass_timing=FALSE",
        _ => "pd_class=4,6,8 with_power=TRUE with_cutoff=FALSE",
    };
    let all = "cable=hot,cold with_replug=FALSE with_mps=FALSE with_supply=FALSE";
    choices(&format!("{own} {all}"))
}

/// The text without what a faster search or an edit elsewhere in the library would alter.
fn steady(mut report: ReviewReport) -> String {
    (report.scenarios, report.searched, report.reconstructed) = (0, 0, false);
    let runs = report.properties.iter_mut().map(|own| &mut own.counterexample);
    let mixed = report.fleets.iter_mut().flat_map(|fleet| &mut fleet.properties).map(|own| &mut own.counterexample);
    for run in runs.chain(mixed).flatten() {
        (run.end, run.values, run.reproduce) = (None, Vec::new(), String::new());
    }
    let is_mixed = |id: &str| report.fleets.iter().any(|fleet| fleet.property(id).is_some());
    report.properties.retain(|own| own.status != Status::Unchanged || is_mixed(&own.id));
    report.changes.iter_mut().for_each(|change| change.location.line = 0);
    report.properties.iter_mut().flat_map(|own| &mut own.weakenings).for_each(|own| own.location.line = 0);
    let mixed = report.fleets.iter_mut().flat_map(|fleet| &mut fleet.properties).map(|own| &mut own.cause);
    for cause in report.properties.iter_mut().map(|own| &mut own.cause).chain(mixed).flatten() {
        if let Blame::Logic { arcs, timing_untried, .. } = &mut cause.blame {
            (*arcs, *timing_untried) = (Vec::new(), false);
        }
        cause.edits.iter_mut().for_each(|edit| edit.location.line = 0);
    }
    let text = plain(&text::review::render(&report, Detail::All));
    let is_kept = |line: &&str| line.trim() != "reproduce:" && !line.starts_with("Compared 0");
    text.lines().filter(is_kept).collect::<Vec<_>>().join("\n").replace(".yaml:0)", ".yaml)")
}

#[test]
fn each_built_in_proposal_has_the_review_on_record_and_expects_its_own_verdicts() {
    let mut memo = Memo::default();
    for builtin in builtins().into_iter().filter(|own| own.kind == BuiltinKind::Proposal) {
        let proposal = Proposal::load(builtin.name, &[]).unwrap();
        let selection = Selection { inputs: sample(builtin.name), ..Selection::default() };
        let request =
            ReviewRequest { selection, skip_slack: builtin.name != "autoclass-2015", ..ReviewRequest::default() };
        let report = review(&proposal, &request, &SearchOptions::default(), &mut memo).unwrap();
        assert!(report.complete, "{}", builtin.name);
        for property in report.properties.iter().filter(|own| own.status != Status::Unchanged) {
            assert_eq!(property.after, property.expected, "{}: {}", builtin.name, property.id);
        }
        for case in report.margins.iter().flat_map(|margins| &margins.cases) {
            assert!(case.after.as_ref().is_none_or(|after| !after.unexpected), "{}: {case:?}", builtin.name);
        }
        insta::assert_snapshot!(builtin.name, steady(report));
    }
}
