//! Grouping the objections that have one cause, and lifting those that the user accepts.

use poecheck_spec::nearest;

use super::{GateReport, Objection};
use crate::analysis::compare::Edit;

/// Numbers the causes, the gravest first. Objections of one kind and cause get a name that accepts them all.
pub(super) fn group(report: &mut GateReport) {
    let GateReport { objections, changes, .. } = report;
    objections.sort_by_key(|objection| objection.kind);
    let mut causes = 0;
    for index in 0..objections.len() {
        let earlier = objections[..index].iter().find(|other| share_cause(other, &objections[index]));
        let known = earlier.map(|other| other.group);
        causes += u32::from(known.is_none());
        objections[index].group = known.unwrap_or(causes);
    }
    for first in 0..objections.len() {
        let lead = &objections[first];
        let is_akin = |own: &Objection| (own.group, own.kind) == (lead.group, lead.kind) && !own.accept.is_empty();
        let akin: Vec<usize> = (0..objections.len()).filter(|&index| is_akin(&objections[index])).collect();
        let is_shared = |name: &String| akin.iter().all(|&index| objections[index].accept.contains(name));
        if akin.len() < 2 || akin[0] != first || lead.accept.iter().any(is_shared) {
            continue;
        }
        let edited =
            changes.iter().map(|own| &own.change).find(|own| lead.blames(&own.location, own.edit == Edit::Removed));
        let name = format!("{}:{}", lead.kind, edited.map_or(lead.name.clone(), super::written::name_of));
        akin.into_iter().for_each(|index| objections[index].accept.push(name.clone()));
    }
}

fn share_cause(a: &Objection, b: &Objection) -> bool {
    let same_edits = a.edits.len() == b.edits.len() && a.edits.iter().all(|edit| b.edits.contains(edit));
    (a.traced && b.traced && same_edits) || (a.shares.is_some() && a.shares == b.shares)
}

pub(super) fn accept(report: &mut GateReport, names: &[String]) {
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

/// The names on the `Accept:` lines of commit messages. A line can stand anywhere, and a squash may have indented it
/// or made it an entry of a list.
pub(super) fn accepted_in(messages: &str) -> Vec<String> {
    let lines = messages.lines().filter_map(|line| line.trim_start_matches([' ', '\t', '*', '-']).split_once(':'));
    let lists = lines.filter(|(key, _)| key.eq_ignore_ascii_case("accept")).map(|(_, names)| names);
    lists.flat_map(|names| names.split(',')).map(|name| bare(name).to_owned()).collect()
}

/// A name without the backticks in which a report gives it, or the full stop of a sentence.
fn bare(name: &str) -> &str {
    name.trim().trim_end_matches('.').trim_matches('`')
}

#[test]
fn an_accept_line_counts_wherever_a_squash_or_a_hasty_author_puts_it() {
    let messages = "Relax\nAccept: a\n\nSquashed:\n\n    Widen\n\n    Accept: b, trace:T_X\n* Other\n* accept: c.trace\r\n\
                    We do not Accept: d\nAccepted: e\nAccept: `f`, `T_Y.max`.\n\nSigned-off-by: someone\n";
    assert_eq!(accepted_in(messages), ["a", "b", "trace:T_X", "c.trace", "f", "T_Y.max"]);
}
