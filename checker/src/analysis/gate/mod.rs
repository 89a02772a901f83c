//! Judging an edit to a spec against the version that it began from.
//!
//! Each change is judged by something that is named, shown to mean the same, or objected to. The comparisons come
//! first, and raise an [`Objection`] for what they find: [`written`] needs no search, and [`rules`], [`traces`],
//! [`verdicts`] and [`budget`] each compare one thing. Then [`rulings`] goes through the changes, gives each its
//! [`Ruling`], and objects to those that no comparison covers. [`edits`] traces an objection to its lines, and
//! [`causes`] groups the objections that share them.

mod base;
mod budget;
mod causes;
mod edits;
mod figures;
mod git;
mod judges;
mod report;
mod rules;
mod rulings;
mod slip;
mod traces;
mod unreached;
mod verdicts;
mod written;

use std::collections::HashSet;
use std::path::PathBuf;

use poecheck_models::SearchOptions;

use crate::analysis::budget::BudgetReport;
use crate::analysis::compare::{self, Change, Rename, Uses, Witnesses, every_change, renamed};
use crate::analysis::error::Error;
use crate::analysis::subject::Subject;
use base::Base;
use edits::Edits;
use figures::Follower;
pub(crate) use report::*;

/// With several edits, objections past this many are traced to the nearest, without trying them.
const MOST_TRACED: usize = 30;

#[derive(Clone, Debug)]
pub(crate) struct GateRequest {
    /// A git reference or a path.
    pub base: String,
    /// By default `traces` beside the spec, if that is there.
    pub traces: Option<PathBuf>,
    pub accepted: Vec<String>,
    /// Whether the `Accept:` lines of the commits since the base count too.
    pub accept_commits: bool,
    /// Whether a spec that the base lacks passes. One that is only moved is compared with what it was.
    pub allow_new: bool,
}

struct Gate<'a> {
    /// The earlier spec, under the names that its items have in the working one.
    base: &'a Subject,
    working: &'a Subject,
    options: &'a SearchOptions,
    changes: &'a [Change],
    /// Of the working spec.
    uses: &'a Uses,
    edits: Edits<'a>,
    witnesses: Witnesses<'a>,
    witnesses_sought: usize,
    followers: Vec<Follower>,
    /// The states and arcs that an `unreached` objection covers.
    lost: HashSet<String>,
    /// The proofs of the working budget, if a change bears on them.
    proofs: Option<BudgetReport>,
    report: GateReport,
}

/// `options.max_states` limits each search by itself.
pub(crate) fn gate(working: &Subject, request: &GateRequest, options: &SearchOptions) -> Result<GateReport, Error> {
    let mut earlier = Base::find(working, &request.base)?;
    let (spec, label) = (working.source.clone(), earlier.label.clone());
    let entry = working.spec.files[0].name.to_string();
    let mut report = GateReport { spec, entry, base: label, complete: true, ..GateReport::default() };
    let mut accepted = request.accepted.clone();
    if request.accept_commits {
        accepted.extend(causes::accepted_in(&earlier.messages()?));
    }
    if request.allow_new {
        report.notes.extend(earlier.follow_move().map(|old| format!("the spec is moved from `{}`", old.display())));
    }
    let original = match earlier.load(working)? {
        Some(subject) => subject,
        None if request.allow_new => return Ok(GateReport { new: true, ..report }),
        None => {
            return Err(Error::Usage(format!(
                "`{}` does not exist in the base, {}, so there is nothing to compare it with; \
                 judge a new or moved spec with `poecheck lint` and `poecheck check`",
                report.entry, report.base
            )));
        }
    };
    let outside = |file| format!("`{file}` is outside the repository, and is taken to be unchanged");
    report.notes.extend(earlier.unversioned().into_iter().map(outside));
    let trees = original.spec.tree.as_ref().zip(working.spec.tree.as_ref());
    report.unchanged = trees.is_some_and(|(old, new)| edits::same(old, new));

    let (base, renames) = renamed(&original.spec, &working.spec);
    let base = Subject::new(&working.source, base);
    report.notes.extend(renames.iter().map(rename_note));
    let (changes, uses, judging) =
        (every_change(&base.spec, &working.spec), Uses::new(&working.spec), compare::request(&base));
    let mut gate = Gate {
        base: &base,
        working,
        options,
        changes: &changes,
        uses: &uses,
        edits: Edits::between(&base, working, &renames),
        witnesses: Witnesses::new(&base, &judging, options.deadline),
        witnesses_sought: 0,
        followers: Vec::new(),
        lost: HashSet::new(),
        proofs: None,
        report: GateReport { renames, ..report },
    };
    gate.traces(&earlier, &original, request.traces.as_deref())?;
    if !gate.report.unchanged {
        gate.removals();
        gate.weakenings()?;
        gate.lints();
        gate.rules();
        let survey = gate.verdicts()?;
        gate.budget()?;
        gate.rulings(survey)?;
    }
    let mut report = gate.report;
    report.complete &= report.stopped_by.is_none();
    causes::group(&mut report);
    causes::accept(&mut report, &accepted);
    Ok(report)
}

fn rename_note(Rename { kind, diagram, from, to }: &Rename) -> String {
    match diagram {
        Some(diagram) => format!("the {kind} `{diagram}.{from}` is renamed `{diagram}.{to}`"),
        None => format!("the {kind} `{from}` is renamed `{to}`"),
    }
}

impl Gate<'_> {
    /// Records an objection, at the edits without which `fails` is false.
    fn object(&mut self, objection: Objection, fails: impl FnMut(&Subject) -> bool) {
        let is_tried = self.report.objections.len() < MOST_TRACED || self.edits.is_single();
        let edits = if is_tried { self.edits.causing(fails) } else { Vec::new() };
        self.object_with(objection, edits);
    }

    /// With no `edits`, the nearest are shown.
    fn object_with(&mut self, objection: Objection, edits: Vec<EditedLines>) {
        let traced = !edits.is_empty();
        let edits = if traced { edits } else { self.edits.near(&objection.location) };
        self.report.objections.push(Objection { traced, ..objection.blaming(edits) });
    }

    /// Records an objection at the edits that make these changes.
    fn object_to(&mut self, objection: Objection, changes: &[&Change]) {
        let base = self.base;
        self.object(objection, |subject| {
            let made = every_change(&base.spec, &subject.spec);
            let is_like =
                |a: &Change, b: &Change| (a.kind, &a.name, &a.facet, &a.after) == (b.kind, &b.name, &b.facet, &b.after);
            changes.iter().all(|change| made.iter().any(|own| is_like(own, change)))
        });
    }
}
