//! What shows without a search: new lint errors, removals and weakenings.

use poecheck_spec::{Lint, LintLevel, Location, Spec, lint};

use super::figures::Follower;
use super::{Gate, Ground, Objection};
use crate::analysis::check::Selection;
use crate::analysis::compare::{self, Change, Roster, Weakening, WeakeningKind, diff};
use crate::analysis::error::Error;
use crate::analysis::subject::Subject;

/// A diagram, state or arc.
pub(super) struct Part<'a> {
    pub noun: &'static str,
    /// `pse`, `pse.IDLE`, or for an arc `pse.IDLE.START_DETECT`, with its id or target last.
    pub name: String,
    pub location: &'a Location,
    pub marked_unreached: bool,
    /// The parts without which it cannot be.
    needs: Vec<String>,
}

pub(super) fn parts(spec: &Spec) -> Vec<Part<'_>> {
    let mut parts = Vec::new();
    for diagram in &spec.diagrams {
        let named = |state: &str| format!("{}.{state}", diagram.name);
        let part = |noun, name, location, marked_unreached, mut needs: Vec<String>| {
            needs.extend((noun != "diagram").then(|| diagram.name.clone()));
            Part { noun, name, location, marked_unreached, needs }
        };
        parts.push(part("diagram", diagram.name.clone(), &diagram.location, false, Vec::new()));
        let states = diagram.states.iter();
        parts.extend(
            states
                .clone()
                .map(|own| part("state", named(&own.name), &own.location, own.unreached.is_some(), Vec::new())),
        );
        let exits = states.flat_map(|state| state.exits.iter().map(move |arc| (Some(state), arc)));
        for (from, arc) in diagram.global.iter().map(|arc| (None, arc)).chain(exits) {
            // A state's reason also stands for the arcs into and out of it.
            let excused = from.into_iter().chain([&diagram.states[arc.to]]).any(|state| state.unreached.is_some());
            let from = from.map_or("global", |state| &state.name);
            let needs = vec![named(from), named(&diagram.states[arc.to].name)];
            parts.push(part(
                "arc",
                format!("{}.{}", named(from), arc.id),
                &arc.location,
                excused || arc.unreached.is_some(),
                needs,
            ));
        }
    }
    parts
}

/// The name that `--accept` takes for a changed item.
pub(super) fn name_of(change: &Change) -> String {
    part_name(&change.name)
}

/// An arc `pse.A -> B (id)` as [`parts`] names it. Any other name stays as it is.
pub(super) fn part_name(name: &str) -> String {
    let Some((from, to)) = name.split_once(" -> ") else { return name.to_owned() };
    let id = to.split_once(" (").map_or(to, |(_, id)| id.strip_suffix(')').unwrap_or(id));
    format!("{}.{id}", from.replace(".*", ".global"))
}

fn weakenings(before: &Subject, after: &Subject) -> Result<Vec<Weakening>, Error> {
    let whole = |subject| Roster::new(subject, &Selection::default());
    Ok(compare::weakenings(&whole(before)?, &whole(after)?, &diff(&before.spec, &after.spec)))
}

fn lint_errors(subject: &Subject) -> Vec<Lint> {
    lint(&subject.spec).into_iter().filter(|lint| lint.level == LintLevel::Error).collect()
}

impl Gate<'_> {
    pub(super) fn lints(&mut self) {
        let has =
            |all: &[Lint], lint: &Lint| all.iter().any(|own| own.code == lint.code && own.subject == lint.subject);
        let old = lint_errors(self.base);
        for lint in lint_errors(self.working).iter().filter(|lint| !has(&old, lint)) {
            let message = format!("new lint error `{}`: {}", lint.code, lint.message);
            let objection = Objection::new(Ground::Lint, &lint.subject, message, (&lint.location).into());
            self.object(objection, |subject| has(&lint_errors(subject), lint));
        }
    }

    /// The diagrams, states and arcs that are gone. One that goes with its state or diagram needs no word of its own.
    pub(super) fn removals(&mut self) {
        let has = |spec: &Spec, name: &str| parts(spec).iter().any(|part| part.name == name);
        let kept: std::collections::HashSet<String> =
            parts(&self.working.spec).into_iter().map(|part| part.name).collect();
        let gone: Vec<Part<'_>> =
            parts(&self.base.spec).into_iter().filter(|part| !kept.contains(&part.name)).collect();
        for part in gone.iter().filter(|part| !gone.iter().any(|other| part.needs.contains(&other.name))) {
            let message = format!("the {} `{}` is removed", part.noun, part.name);
            let objection = Objection::new(Ground::Removed, &part.name, message, part.location.into());
            self.object_to_removal(objection, |subject| !has(&subject.spec, &part.name));
        }
    }

    pub(super) fn weakenings(&mut self) -> Result<(), Error> {
        let (base, working) = (self.base, self.working);
        for Weakening { property: id, kind, message, through, follows_design, location } in weakenings(base, working)? {
            let by = if through.is_empty() { String::new() } else { format!(", through `{}`", through.join("`, `")) };
            // A limit that follows a figure of the PSE or the PD stands or falls with that figure.
            if follows_design && through.iter().all(|name| working.spec.parameter_named(name).is_some()) {
                let follower = |figure| Follower { figure, name: format!("`{id}`"), rule: None };
                self.followers.extend(through.into_iter().map(follower));
            } else if kind == WeakeningKind::Removed {
                let stood = (&base.spec[base.spec.find_property(&id)?].location).into();
                let objection = Objection::new(Ground::Removed, &id, format!("the property `{id}` is removed"), stood);
                self.object_to_removal(objection, |subject| subject.spec.property_named(&id).is_none());
            } else {
                let item = (&working.spec[working.spec.find_property(&id)?].location).into();
                let mut objection =
                    Objection::new(Ground::Weakened, &id, format!("`{id}` asks less: {message}{by}"), item)
                        .acceptable();
                objection.accept.extend(through);
                // The comparison has traced it to a line already. Trying the edits is needed only if that line is as it was.
                let found = self.edits.near(&location).into_iter().find(|edit| {
                    edit.location.file == location.file && edit.added.iter().any(|(line, _)| *line == location.line)
                });
                objection.location = location;
                match found {
                    Some(edit) => self.object_with(objection, vec![edit]),
                    None => self.object(objection, |subject| {
                        let same = |own: &Weakening| own.property == id && own.kind == kind;
                        !diff(&base.spec, &subject.spec).is_empty()
                            && weakenings(base, subject).is_ok_and(|all| all.iter().any(same))
                    }),
                }
            }
        }
        Ok(())
    }

    /// `objection` comes with the item's place in the base.
    fn object_to_removal(&mut self, objection: Objection, is_gone: impl FnMut(&Subject) -> bool) {
        let message = format!("{} (line {} in the base)", objection.message, objection.location.line);
        let objection = Objection { item: None, message, ..objection.acceptable() };
        match self.edits.removing(&objection.location) {
            Some(edit) => self.report.objections.push(Objection {
                location: edit.location.clone(),
                edits: vec![edit],
                traced: true,
                ..objection
            }),
            None => self.object(objection, is_gone),
        }
    }
}
