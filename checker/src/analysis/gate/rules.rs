//! Rules on logs that an edit takes out or weakens.

use poecheck_spec::EventId;

use super::figures::Follower;
use super::{Gate, Ground, Objection};
use crate::analysis::compare::{Change, Kind, LostRule, Witness, lost_rules, request};
use crate::analysis::replay::Replayer;

/// For how many objections a trace is sought.
const MOST_WITNESSES: usize = 3;

impl Gate<'_> {
    pub(super) fn rules(&mut self) {
        let (base, changes) = (self.base, self.changes);
        for lost in lost_rules(&base.spec, &self.working.spec, changes, self.uses) {
            let LostRule { observation, event, rule, how, through, follows_figures, stood, stands } = lost;
            let title = format!("the rule `{rule}` on `{observation}`");
            if follows_figures {
                let follower = |figure| Follower { figure, name: title.clone(), rule: Some((event, rule.clone())) };
                self.followers.extend(through.into_iter().map(follower));
                continue;
            }
            let by = if through.is_empty() { String::new() } else { format!(", through `{}`", through.join("`, `")) };
            let (name, message) = (format!("{observation}.{rule}"), format!("{title} {how}{by}"));
            let kind = if stands.is_some() { Ground::Weakened } else { Ground::Removed };
            let mut objection = Objection::new(kind, &name, message, stands.unwrap_or(stood)).acceptable();
            objection.accept.extend(through.iter().cloned());
            objection.witness = self.witness(&[event], Some(&rule));
            let is_behind = |change: &&Change| match (change.kind, &change.facet) {
                (Kind::Observation, Some(facet)) => {
                    change.name == observation && facet.split(['.', '#']).nth(1) == Some(&rule)
                }
                _ => through.contains(&change.name),
            };
            let behind: Vec<&Change> = changes.iter().filter(is_behind).collect();
            match self.edits.removing(&objection.location).filter(|_| kind == Ground::Removed) {
                Some(edit) => self.object_with(Objection { item: None, ..objection }, vec![edit]),
                None => self.object_to(objection, &behind),
            }
        }
    }

    /// A trace about one of the base's events that the two specs judge differently.
    pub(super) fn witness(&mut self, events: &[EventId], rule: Option<&str>) -> Option<Witness> {
        self.witnesses_sought += 1;
        if self.witnesses_sought > MOST_WITNESSES {
            return None;
        }
        let judging = request(self.working);
        let mut replayer = Replayer::new(&judging);
        events.iter().find_map(|&event| self.witnesses.find(&mut replayer, event, rule))
    }
}
