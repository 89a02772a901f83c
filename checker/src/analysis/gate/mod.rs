//! Judging an edit to a spec against the version that it began from.

mod base;
mod edits;
mod git;
mod report;
mod traces;
mod unreached;
mod verdicts;
mod written;

use std::path::PathBuf;

use poecheck_models::SearchOptions;
use poecheck_spec::nearest;

use crate::analysis::compare::diff;
use crate::analysis::error::Error;
use crate::analysis::subject::Subject;
use base::Base;
use edits::Edits;
pub(crate) use report::*;

/// Objections past this many are traced to the nearest edits, without trying them.
const MOST_TRACED: usize = 30;

#[derive(Clone, Debug)]
pub(crate) struct GateRequest {
    /// A git reference or a path.
    pub base: String,
    /// By default `traces` beside the spec, if that is there.
    pub traces: Option<PathBuf>,
    pub accepted: Vec<String>,
}

struct Gate<'a> {
    base: &'a Subject,
    working: &'a Subject,
    options: &'a SearchOptions,
    edits: Edits<'a>,
    report: GateReport,
}

/// `options.max_states` limits each search by itself.
pub(crate) fn gate(working: &Subject, request: &GateRequest, options: &SearchOptions) -> Result<GateReport, Error> {
    let Base { subject: base, label, unversioned } = Base::load(working, &request.base)?;
    let traces = traces::find(working, request.traces.as_deref())?;
    let outside = |file| format!("`{file}` is outside the repository, and is taken to be unchanged");
    let report = GateReport {
        spec: working.source.clone(),
        base: label,
        unchanged: base
            .spec
            .tree
            .as_ref()
            .zip(working.spec.tree.as_ref())
            .is_some_and(|(old, new)| edits::same(old, new)),
        notes: unversioned.into_iter().map(outside).collect(),
        ..GateReport::default()
    };
    let mut gate = Gate { base: &base, working, options, edits: Edits::between(&base, working), report };
    if !gate.report.unchanged {
        gate.report.changes = diff(&base.spec, &working.spec);
        gate.removals();
        gate.weakenings()?;
        gate.lints();
        gate.traces(&traces)?;
        gate.verdicts()?;
    }
    let mut report = gate.report;
    report.complete = report.stopped_by.is_none();
    report.objections.sort_by_key(|objection| objection.kind);
    accept(&mut report, &request.accepted);
    Ok(report)
}

impl Gate<'_> {
    /// Records an objection, at the edits without which `fails` is false.
    fn object(&mut self, objection: Objection, fails: impl FnMut(&Subject) -> bool) {
        let mut edits = if self.report.objections.len() < MOST_TRACED { self.edits.causing(fails) } else { Vec::new() };
        if edits.is_empty() {
            edits = self.edits.near(&objection.location);
        }
        self.report.objections.push(objection.blaming(edits));
    }
}

fn accept(report: &mut GateReport, names: &[String]) {
    for name in names.iter().map(|name| name.trim()).filter(|name| !name.is_empty()) {
        let mut used = false;
        for objection in report.objections.iter_mut().filter(|objection| objection.accept.iter().any(|own| own == name))
        {
            (objection.accepted, used) = (true, true);
        }
        if !used {
            let why = match nearest(name, report.objections.iter().flat_map(|objection| &objection.accept)) {
                _ if report.objections.iter().any(|objection| objection.name == name) => {
                    "; that has to be mended".to_owned()
                }
                Some(near) => format!("; did you mean `{near}`?"),
                None => String::new(),
            };
            report.notes.push(format!("`--accept {name}` accepts nothing{why}"));
        }
    }
}
